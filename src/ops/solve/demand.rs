//! What a solution asks of the variables: the conditions of methods, the assumptions, and the equation's domain.

use rustc_hash::FxHashMap;

use super::check::{Substitute, if_defined};
use super::powers::has_power_of_minus_one;
use super::{Condition, Solver};
use crate::algebra::plus_first;
use crate::error::Result;
use crate::expr::{Domain, Expr, Function, Name, Op, Rational, Relation};

/// An expression that must have a value, and pass a test.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Demand {
    pub expr: Expr,
    pub test: Test,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Test {
    /// A comparison with zero.
    Sign(Relation),
    Integer,
    Real,
    Defined,
}

const NAMED_TESTS: [(&str, Test); 3] = [("integer", Test::Integer), ("real", Test::Real), ("defined", Test::Defined)];

impl From<Condition> for Demand {
    fn from((expr, relation): Condition) -> Self {
        Self { expr, test: Test::Sign(relation) }
    }
}

impl Demand {
    /// Reads a comparison, or a test such as `integer(n)`.
    pub fn of(fact: &Expr) -> Option<Self> {
        match (fact.op(), fact.args()) {
            (Op::Relation(relation), [left, right]) => Some((left.clone() - right.clone(), *relation).into()),
            (Op::Apply(name), [operand]) => NAMED_TESTS
                .iter()
                .find(|(known, _)| *known == &**name)
                .map(|(_, test)| Self { expr: operand.clone(), test: *test }),
            _ => None,
        }
    }

    pub fn bound(name: &Name, relation: Relation, bound: Expr) -> Self {
        (Expr::variable(name.clone()) - bound, relation).into()
    }

    /// The constant that a lone variable is compared with.
    pub fn as_bound(&self) -> Option<&Expr> {
        match (self.test, self.expr.op(), self.expr.args()) {
            (Test::Sign(_), Op::Sub, [name, bound]) if name.as_variable().is_some() && bound.is_constant() => {
                Some(bound)
            }
            _ => None,
        }
    }

    pub fn in_words(&self) -> Expr {
        match (self.test, self.as_bound()) {
            (Test::Sign(relation), Some(bound)) => self.expr.args()[0].clone().related(relation, plus_first(bound)),
            (Test::Sign(relation), None) if *self.expr.op() == Op::Sub && has_power_of_minus_one(&self.expr) => {
                self.expr.args()[0].clone().related(relation, self.expr.args()[1].clone())
            }
            (Test::Sign(relation), None) => plus_first(&self.expr).related(relation, Expr::integer(0)),
            (test, _) => {
                let (name, _) = NAMED_TESTS.iter().find(|(_, named)| *named == test).expect("the rest have names");
                Expr::new(Op::Apply((*name).into()), [self.expr.clone()])
            }
        }
    }

    /// An expression that has a value just where the demand is met, if there is a plain one.
    pub fn witness(self) -> Option<Expr> {
        match self.test {
            Test::Sign(Relation::Equal) | Test::Integer | Test::Real => None,
            Test::Sign(Relation::NotEqual) => Some(Expr::integer(1) / self.expr),
            Test::Sign(Relation::Greater) => Some(Expr::call(Function::Ln, [self.expr])),
            Test::Sign(Relation::GreaterOrEqual) => Some(Expr::call(Function::Sqrt, [self.expr])),
            Test::Sign(relation) => Self::from((-self.expr, relation.mirrored())).witness(),
            Test::Defined => Some(self.expr),
        }
    }
}

/// Whether the variables are only added and multiplied.
pub fn is_polynomial(expr: &Expr) -> bool {
    let is_count = |count: Rational| count.is_integer() && count.is_positive();
    !expr.any(|part| match (part.op(), part.args()) {
        (Op::Div, [_, divisor]) => !divisor.is_constant(),
        (Op::Pow, [_, exponent]) => !exponent.as_rational().is_some_and(is_count) && !part.is_constant(),
        (Op::Call(_), _) => !part.is_constant(),
        (op, _) => matches!(op, Op::Apply(_)),
    })
}

impl Solver<'_> {
    /// Whether a demand on a constant is met.
    pub(super) fn holds(&self, Demand { expr, test }: &Demand) -> Result<bool> {
        let outcome = match *test {
            Test::Sign(Relation::Equal) => self.vanishes(expr),
            Test::Sign(Relation::NotEqual) => self.vanishes(expr).map(|is_zero| !is_zero),
            Test::Sign(relation) => self.real_sign(expr).map(|sign| sign.is_some_and(|sign| relation.admits(sign))),
            Test::Integer => self.vanishes(&(expr.clone() - Expr::call(Function::Round, [expr.clone()]))),
            Test::Real => self.real_sign(expr).map(|sign| sign.is_some()),
            Test::Defined => self.vanishes(expr).map(|_| true),
        };
        Ok(if_defined(outcome)?.unwrap_or(false))
    }

    pub(super) fn holds_at(&self, demand: &Demand, name: &Name, value: &Substitute) -> Result<bool> {
        let expr = if_defined(self.put(&demand.expr, name, value))?;
        expr.map_or(Ok(false), |expr| self.holds(&Demand { expr, test: demand.test }))
    }

    /// All that an expression needs in order to have a value, inner parts first.
    pub(super) fn restrictions(&self, expr: &Expr) -> Result<Vec<Demand>> {
        if expr.has_cases() {
            return self.restrictions_around_cases(expr);
        }
        let mut demands = Vec::new();
        expr.try_fold(|part, args: &[bool]| -> Result<bool> {
            let varies = part.as_variable().is_some() || args.contains(&true);
            match (part.op(), part.args()) {
                _ if !varies => {}
                (Op::Div, [_, divisor]) if args[1] => demands.push((divisor.clone(), Relation::NotEqual).into()),
                (Op::Pow, [base, exponent]) => demands.extend(self.of_power(base, exponent)?),
                (Op::Call(Function::Root), [base, index]) => {
                    demands.push((index.clone(), Relation::NotEqual).into());
                    demands.extend(self.of_power(base, &(Expr::integer(1) / index.clone()))?);
                }
                (Op::Call(function), operands) if function.domain() != Domain::All || operands.len() > 1 => {
                    demands.extend(self.of_call(*function, operands)?);
                }
                _ => {}
            }
            Ok(varies)
        })?;
        Ok(demands)
    }

    /// What one case needs, the whole does not. So cases are hidden behind names, and must only have a value.
    fn restrictions_around_cases(&self, expr: &Expr) -> Result<Vec<Demand>> {
        let mut hidden: FxHashMap<Name, Expr> = FxHashMap::default();
        let mut is_total = true;
        let mut inside = Vec::new();
        let outside = expr.fold(|part, args| {
            if *part.op() != Op::Call(Function::Piecewise) {
                return part.with_args(args);
            }
            is_total &= args.len() % 2 == 1;
            inside.extend_from_slice(args);
            let name = Name::from(format!("case'{}", hidden.len()));
            hidden.insert(name.clone(), part.clone());
            Expr::variable(name)
        });
        let mut demands = self.restrictions(&outside)?;
        if !is_total || !self.restrictions(&Expr::list(inside))?.is_empty() {
            let names = outside.variables().into_iter().filter(|name| hidden.contains_key(name));
            demands.splice(..0, names.map(|name| Demand { expr: Expr::variable(name), test: Test::Defined }));
        }
        let shown = |Demand { expr, test }| Demand { expr: expr.substitute(|name| hidden.get(name).cloned()), test };
        Ok(demands.into_iter().map(shown).collect())
    }

    /// Which powers a negative base has turns on the exponent's denominator, so no sign settles a symbolic one.
    pub(super) fn of_power(&self, base: &Expr, exponent: &Expr) -> Result<Option<Demand>> {
        let on_base = |relation| Some((base.clone(), relation).into());
        let number = match exponent.as_rational() {
            None if exponent.is_constant() => self.engine.simplify(exponent)?.result.as_rational(),
            number => number,
        };
        Ok(match (number, self.real_sign(base)?) {
            (_, Some(sign)) if sign.is_gt() => None,
            (Some(number), _) => match (number.has_even_denominator() && !self.engine.complex, number.is_positive()) {
                (true, true) => on_base(Relation::GreaterOrEqual),
                (true, false) => on_base(Relation::Greater),
                (false, true) => None,
                (false, false) => on_base(Relation::NotEqual),
            },
            (None, Some(sign)) if sign.is_eq() && !self.engine.complex => {
                Some((exponent.clone(), Relation::Greater).into())
            }
            (None, _) if self.needs_base_of_one_sign(exponent) && !self.engine.complex => {
                let is_positive = self.real_sign(exponent)?.is_some_and(|sign| sign.is_gt());
                on_base(if is_positive { Relation::GreaterOrEqual } else { Relation::Greater })
            }
            (None, _) => Some(Demand { expr: base.clone().pow(exponent.clone()), test: Test::Defined }),
        })
    }

    /// The engine is asked about plain names, so that it can leave nothing out for what it knows of the arguments.
    fn of_call(&self, function: Function, args: &[Expr]) -> Result<Vec<Demand>> {
        self.budget.spend(2000)?;
        let names: Vec<Name> = (0..args.len()).map(|place| format!("t{place}").into()).collect();
        let call = Expr::call(function, names.iter().cloned().map(Expr::variable));
        let argument = |name: &Name| names.iter().position(|other| other == name).map(|place| args[place].clone());
        let conditions = self.engine_without_facts().conditions(&call, &Expr::integer(0))?;
        Ok(conditions.iter().filter_map(|condition| Demand::of(&condition.substitute(argument))).collect())
    }
}
