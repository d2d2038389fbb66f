//! Tests in a program, and the choices that are made by them.

use super::{Parser, Rank, Type, Value};
use crate::error::Result;
use crate::expr::{Cases, Expr, Function, Relation};
use crate::syntax::dialect::{Logic, Operator};
use crate::syntax::lexer::{Kind, Token};

const LIST: [Kind; 2] = [Kind::Fence(Function::Piecewise), Kind::EndFence(Function::Piecewise)];

fn test(expr: Expr) -> Value {
    Value { expr, of: Type::Test }
}

fn always() -> Expr {
    Expr::integer(0).related(Relation::Equal, Expr::integer(0))
}

/// A number holds unless it is zero.
fn condition(value: Value) -> Expr {
    if value.of == Type::Test { value.expr } else { value.expr.related(Relation::NotEqual, Expr::integer(0)) }
}

impl Parser<'_> {
    /// The value where `token` wants a number.
    pub(super) fn number(&self, value: Value, token: Token) -> Result<Value> {
        match value.of {
            Type::Test if self.dialect().tests_are_numbers => {
                let cases = Cases { tested: vec![(Expr::integer(1), value.expr)], otherwise: Some(Expr::integer(0)) };
                Ok(Value { expr: cases.into_expr()?, of: Type::Integer })
            }
            Type::Test => Err(token.error("a test stands where a number is wanted")),
            _ => Ok(value),
        }
    }

    /// An operand of "and", "or" or "not". Of numbers, Python's give one of the numbers, or work on its bits.
    fn logical(&self, value: Value, token: Token) -> Result<Expr> {
        if value.of != Type::Test && !self.dialect().numbers_are_tests {
            return Err(
                token.error(format!("{} can be read only with comparisons, each in parentheses", token.quoted()))
            );
        }
        Ok(condition(value))
    }

    pub(super) fn negated(&self, value: Value, token: Token) -> Result<Value> {
        Ok(test(self.logical(value, token)?.opposite()))
    }

    pub(super) fn joined(&self, needs_all: bool, values: Vec<Value>, token: Token) -> Result<Value> {
        let tests = values.into_iter().map(|value| self.logical(value, token)).collect::<Result<Vec<_>>>()?;
        let function = if needs_all { Function::And } else { Function::Or };
        let joined = tests.into_iter().reduce(|all, next| Expr::call(function, [all, next]));
        joined.map(test).ok_or_else(|| token.error(format!("{} takes at least 1 argument", token.quoted())))
    }

    /// The rest of `p ? a : b` or `a if p else b`, after its first word.
    pub(super) fn choice(&mut self, first: Value, mark: Token) -> Result<Value> {
        let is_question = mark.kind == Kind::Operator(Operator::Question);
        let second = self.nested(if is_question { Rank::Choice } else { Rank::Or })?;
        let (other, word) = if is_question { (Operator::Colon, ":") } else { (Operator::Else, "else") };
        if !self.take(Kind::Operator(other))? {
            return Err(mark.error(format!("this {} has no `{word}`", mark.quoted())));
        }
        let otherwise = self.nested(Rank::Choice)?;
        let (test, value) = if is_question { (first, second) } else { (second, first) };
        self.cases(vec![(value, test)], Some(otherwise), mark)
    }

    fn cases(&self, pairs: Vec<(Value, Value)>, otherwise: Option<Value>, token: Token) -> Result<Value> {
        let (mut cases, mut of) = (Cases::default(), Type::Integer);
        for (value, test) in pairs.into_iter().chain(otherwise.map(|value| (value, test(always())))) {
            let (value, test) = (self.number(value, token)?, condition(test));
            of = of.max(value.of);
            if test == always() {
                cases.otherwise.get_or_insert(value.expr);
            } else if cases.otherwise.is_none() {
                cases.tested.push((value.expr, test));
            }
        }
        Ok(Value { expr: cases.into_expr()?, of })
    }

    pub(super) fn logical_call(&self, logic: Logic, mut args: Vec<Value>, token: Token) -> Result<Value> {
        match (logic, args.len()) {
            (Logic::True, 0) => Ok(test(always())),
            (Logic::False, 0) => Ok(test(always().opposite())),
            (Logic::And | Logic::Or, _) => self.joined(logic == Logic::And, args, token),
            (Logic::Not, 1) => self.negated(args.remove(0), token),
            (Logic::If(position), 3) => {
                let (test, value) = (args.remove(position), args.remove(0));
                self.cases(vec![(value, test)], args.pop(), token)
            }
            (Logic::Compare(relation), 2) => {
                let (left, right) = (self.number(args.remove(0), token)?, self.number(args.remove(0), token)?);
                Ok(test(left.expr.related(relation, right.expr)))
            }
            _ => Err(token.error(format!("{} cannot be read with these arguments", token.quoted()))),
        }
    }

    /// The arguments of `Piecewise((a, p), (b, q))`, or of `Piecewise[{{a, p}, {b, q}}, c]`. A missing `c` is 0.
    pub(super) fn pairs(&mut self) -> Result<Value> {
        let token = self.last;
        if self.next.kind != LIST[0] {
            return self.list_of_pairs().and_then(|pairs| self.cases(pairs, None, token));
        }
        let pairs = self.bracketed(LIST[1], Self::list_of_pairs)?;
        let zero = Value { expr: Expr::integer(0), of: Type::Integer };
        let otherwise = if self.take(Kind::Comma)? { self.whole_expression()? } else { zero };
        self.cases(pairs, Some(otherwise), token)
    }

    fn list_of_pairs(&mut self) -> Result<Vec<(Value, Value)>> {
        let [open, close] = if self.dialect().juxtaposes { LIST } else { [Kind::Open, Kind::Close] };
        let mut pairs = Vec::new();
        while pairs.is_empty() || self.take(Kind::Comma)? {
            let start = self.next;
            let members = if start.kind == open { self.bracketed(close, Self::values)? } else { Vec::new() };
            let pair = <[Value; 2]>::try_from(members).map_err(|_| start.error("a case is a value and its test"))?;
            pairs.push(pair.into());
        }
        Ok(pairs)
    }
}
