//! The grammar of programs: operators by rank, with the spellings and meanings of a [`Dialect`].
//!
//! Nothing is guessed here, as it is on paper, and each value has a type, since `1/2` and `1.0/2` may differ.

mod calls;
mod logic;

use super::{Parser, within_limit};
use crate::error::Result;
use crate::expr::{Expr, Op, Relation};
use crate::limits;
use crate::syntax::dialect::{Dialect, Operator, filled};
use crate::syntax::indexed;
use crate::syntax::lexer::{Kind, Token};

/// Each holds for a sum or product only if it does for both parts, so the greater of two types is that of the whole.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Type {
    Test,
    Integer,
    /// An integer by the first letter of a name, unless a declaration that was not seen says otherwise.
    Implicit,
    Real,
}

struct Value {
    expr: Expr,
    of: Type,
}

/// How tightly an operator holds its operands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Choice,
    Or,
    And,
    Comparison,
    BitOr,
    BitAnd,
    Sum,
    Product,
    Sign,
    Power,
    Postfix,
}

/// The rank of an operator that follows a value, and the least that binds within its right operand.
fn ranks(operator: Operator, dialect: &Dialect) -> Option<(Rank, Rank)> {
    Some(match operator {
        Operator::Question | Operator::If => (Rank::Choice, Rank::Choice),
        Operator::Or => (Rank::Or, Rank::And),
        Operator::And => (Rank::And, Rank::Comparison),
        Operator::Compare(_) => (Rank::Comparison, Rank::BitOr),
        Operator::BitOr => (Rank::BitOr, Rank::BitAnd),
        Operator::BitAnd => (Rank::BitAnd, Rank::Sum),
        Operator::Add | Operator::Subtract => (Rank::Sum, Rank::Product),
        Operator::Multiply | Operator::Divide | Operator::Like(_) => (Rank::Product, Rank::Sign),
        Operator::Power => (Rank::Power, if dialect.powers_group_left { Rank::Postfix } else { Rank::Power }),
        Operator::Postfix(_) => (Rank::Postfix, Rank::Postfix),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    fn dialect(&self) -> &'static Dialect {
        self.reader.notation.dialect().expect("only a language is read so")
    }

    /// A formula or an assignment.
    pub(super) fn statement(&mut self) -> Result<Expr> {
        self.parameters()?;
        let start = self.next;
        // A program can give a value even to a name such as `pi`.
        let is_assigned =
            self.lexer.clone().next_token().is_ok_and(|after| after.kind == Kind::Operator(Operator::Assign));
        let name = self.dialect().spelled(start.text, self.reader);
        let first = if start.kind == Kind::Name && is_assigned && self.dialect().library.constant(&name).is_some() {
            self.advance().map(|_| real(Expr::variable(&*name)))?
        } else {
            self.expression(Rank::Choice)?
        };
        let expr = match self.next.kind {
            Kind::End if matches!(first.expr.op(), Op::Relation(_)) => first.expr,
            Kind::End => self.number(first, start)?.expr,
            Kind::Operator(_) => self.assignment(first, start)?,
            _ => return Err(self.unexpected()),
        };
        if self.next.kind == Kind::End { Ok(expr) } else { Err(self.unexpected()) }
    }

    fn assignment(&mut self, target: Value, start: Token) -> Result<Expr> {
        let update = self.is_update().then(|| self.advance()).transpose()?;
        if !self.take(Kind::Operator(Operator::Assign))? {
            return Err(self.unexpected());
        }
        if !matches!(target.expr.op(), Op::Variable(_) | Op::Apply(_)) {
            return Err(start.error("only a variable can be given a value"));
        }
        let sign = self.last;
        let parameters = if update.is_none() { self.parameters()? } else { Vec::new() };
        let name = match target.expr.as_variable() {
            _ if parameters.is_empty() => target.expr.clone(),
            Some(name) if indexed(name).is_none() => Expr::new(Op::Apply(name.clone()), parameters),
            _ => return Err(start.error("only a plain name can be given a function")),
        };
        let (value, of) = (self.expression(Rank::Choice)?, target.of);
        let value = match update {
            Some(token @ Token { kind: Kind::Operator(operator), .. }) => {
                self.combined(target, operator, token, value)?
            }
            _ => self.number(value, sign)?,
        };
        if (of, value.of) == (Type::Implicit, Type::Real) {
            let message = "an undeclared name from i to n is taken as real; an integer would cut off the fraction";
            self.notes.add("implicit target", || message.into());
        }
        if (of, value.of) == (Type::Integer, Type::Real) {
            return Err(sign.error(format!("`{name:.40}` is an integer, so this would cut off the value's fraction")));
        }
        Ok(name.related(Relation::Equal, value.expr))
    }

    /// Takes the `@(x, y)` that starts a function, if it comes next.
    fn parameters(&mut self) -> Result<Vec<Expr>> {
        let mark = self.next;
        if !self.take(Kind::Operator(Operator::Lambda))? {
            return Ok(Vec::new());
        }
        let values = if self.next.kind == Kind::Open { self.bracketed(Kind::Close, Self::values)? } else { Vec::new() };
        if values.is_empty() || values.iter().any(|value| value.expr.as_variable().is_none()) {
            return Err(mark.error("`@` is read only with the names of variables, as in @(x, y) x*y"));
        }
        Ok(values.into_iter().map(|value| value.expr).collect())
    }

    /// Whether `+=` or its like comes next.
    fn is_update(&self) -> bool {
        use Operator::{Add, Divide, Like, Multiply, Power, Subtract};
        matches!(self.next.kind, Kind::Operator(Add | Subtract | Multiply | Divide | Like(_) | Power))
            && self.line[self.next.end()..].starts_with('=')
    }

    fn unexpected(&self) -> crate::Error {
        match self.next.kind {
            Kind::Name | Kind::Number | Kind::Open => {
                self.next.error(format!("an operator is missing before {}", self.next.quoted()))
            }
            _ => self.misplaced(),
        }
    }

    /// A value, with the operators after it that have at least this rank.
    fn expression(&mut self, least: Rank) -> Result<Value> {
        let (dialect, mut left) = (self.dialect(), self.prefixed(least)?);
        let mut has_compared = false;
        loop {
            let token = self.next;
            let operator = match token.kind {
                Kind::Operator(operator) if !self.is_update() => operator,
                Kind::Name | Kind::Number | Kind::Open if dialect.juxtaposes => Operator::Multiply,
                Kind::Name | Kind::Number | Kind::Open => return Err(self.unexpected()),
                _ => return Ok(left),
            };
            let Some((rank, inner)) = ranks(operator, dialect).filter(|(rank, _)| *rank >= least) else {
                return Ok(left);
            };
            self.take(Kind::Operator(operator))?;
            if rank == Rank::Comparison && std::mem::replace(&mut has_compared, true) {
                return Err(token.error("comparisons cannot be chained: write each in full, or use parentheses"));
            }
            left = match operator {
                Operator::Question | Operator::If => self.choice(left, token)?,
                Operator::Postfix(meaning) => real(filled(meaning, &[self.number(left, token)?.expr])),
                _ => {
                    let is_signed = matches!(self.next.kind, Kind::Operator(_));
                    let right = if rank == Rank::Power { self.nested(inner)? } else { self.expression(inner)? };
                    // MATLAB and Octave group `a^-b^c` differently.
                    if is_signed && rank == Rank::Power && self.next.kind == token.kind && !dialect.sign_binds_first {
                        return Err(self.next.error("a power after a signed exponent needs parentheses"));
                    }
                    self.combined(left, operator, token, right)?
                }
            };
        }
    }

    /// An operand that can hold another of its kind with no bracket between.
    fn nested(&mut self, least: Rank) -> Result<Value> {
        self.exponents += 1;
        within_limit(self.exponents, self.last)?;
        let value = limits::recurse(|| self.expression(least))?;
        self.exponents -= 1;
        Ok(value)
    }

    /// An operand, with the signs and casts before it.
    fn prefixed(&mut self, least: Rank) -> Result<Value> {
        let token = self.next;
        let signed = if self.dialect().sign_binds_first { Rank::Postfix } else { least.max(Rank::Power) };
        match token.kind {
            Kind::Operator(operator @ (Operator::Add | Operator::Subtract)) => {
                let value = self.advance().and_then(|_| self.nested(signed))?;
                let Value { expr, of } = self.number(value, token)?;
                Ok(Value { expr: if operator == Operator::Add { expr } else { -expr }, of })
            }
            Kind::Operator(operator @ (Operator::Negate | Operator::Not)) => {
                self.advance()?;
                let value = self.nested(if operator == Operator::Not { Rank::Comparison } else { signed })?;
                self.negated(value, token)
            }
            Kind::Number => {
                let (expr, is_integer) =
                    self.dialect().number(token.text, &self.builder).map_err(|error| error.at(token.span()))?;
                self.advance()?;
                Ok(Value { expr, of: if is_integer { Type::Integer } else { Type::Real } })
            }
            // `a**b` is likelier a slip than a product with what `b` points to.
            Kind::Operator(Operator::Multiply) if self.dialect().has_casts() && self.last.kind != token.kind => {
                self.pointed_to()
            }
            Kind::Name => self.program_name(),
            Kind::Open => match self.cast_to(Kind::Close)? {
                Some(is_integer) => self.nested(Rank::Sign).and_then(|value| self.cast(value, is_integer, token)),
                None => self.bracketed(Kind::Close, Self::whole_expression),
            },
            _ => Err(self.missing_value()),
        }
    }

    fn whole_expression(&mut self) -> Result<Value> {
        self.expression(Rank::Choice)
    }

    fn combined(&mut self, left: Value, operator: Operator, token: Token, right: Value) -> Result<Value> {
        if let Operator::And | Operator::BitAnd | Operator::Or | Operator::BitOr = operator {
            return self.joined(matches!(operator, Operator::And | Operator::BitAnd), vec![left, right], token);
        }
        let (left, right) = (self.number(left, token)?, self.number(right, token)?);
        let (of, left, right) = (left.of.max(right.of), left.expr, right.expr);
        let is_negative = || *right.op() == Op::Neg || right.as_rational().is_some_and(|value| value.is_negative());
        if operator == Operator::Divide || (operator == Operator::Power && is_negative()) {
            self.check_division(of, &left, &right, token)?;
        }
        let expr = match operator {
            Operator::Compare(relation) => return Ok(Value { expr: left.related(relation, right), of: Type::Test }),
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Divide => left / right,
            Operator::Power => left.pow(right),
            // C's `%` takes only integers, whatever is known of them.
            Operator::Like(meaning) if self.dialect().divides_integers => {
                return Ok(Value { expr: filled(meaning, &[left, right]), of: Type::Integer });
            }
            Operator::Like(meaning) => filled(meaning, &[left, right]),
            _ => left * right,
        };
        Ok(Value { expr, of })
    }

    /// A quotient of integers is refused, unless it is plain that nothing is left over.
    fn check_division(&mut self, of: Type, left: &Expr, right: &Expr, token: Token) -> Result<()> {
        let is_exact = || match (left.as_rational(), right.as_rational()) {
            (Some(top), Some(bottom)) => {
                token.text == "/" && !bottom.is_zero() && (&top * &bottom.recip()).is_integer()
            }
            _ => false,
        };
        match of {
            Type::Integer if self.dialect().divides_integers && !is_exact() => Err(token
                .error("this is integer division, which drops the remainder: write one side as a real, as in 1.0/2")),
            Type::Implicit => {
                let message = "an undeclared name from i to n is taken as real; integer division would differ";
                self.notes.add("implicit integer", || message.into());
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

fn real(expr: Expr) -> Value {
    Value { expr, of: Type::Real }
}
