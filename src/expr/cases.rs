//! Definitions by cases. `piecewise(a, p, b, q, c)` is `a` if `p` holds, else `b` if `q` does, and else `c`.
//!
//! A test is a comparison, or two tests joined by `&&` or `||`. Only what is reached, from the left, needs a value.

use rustc_hash::FxHashMap;

use super::{Expr, Function, Op, Relation};
use crate::Error;
use crate::limits::recurse;

/// A call of `piecewise`, taken apart.
#[derive(Default)]
pub struct Cases {
    /// Each value with its test.
    pub tested: Vec<(Expr, Expr)>,
    /// Without it there is no value where no test holds.
    pub otherwise: Option<Expr>,
}

impl Cases {
    pub fn of(expr: &Expr) -> Option<Self> {
        (*expr.op() == Op::Call(Function::Piecewise)).then(|| Self::of_arguments(expr.args()))?
    }

    /// None unless values and tests take turns.
    pub fn of_arguments(args: &[Expr]) -> Option<Self> {
        let (pairs, rest) = args.as_chunks();
        let tested = pairs.iter().map(|[value, test]| (value.clone(), test.clone())).collect();
        let take_turns = args.iter().enumerate().all(|(at, arg)| arg.is_test() == (at % 2 == 1));
        take_turns.then(|| Self { tested, otherwise: rest.first().cloned() })
    }

    pub fn try_map_values<E>(self, mut change: impl FnMut(&Expr) -> Result<Expr, E>) -> Result<Self, E> {
        let tested = self.tested.into_iter().map(|(value, test)| Ok((change(&value)?, test)));
        let tested = tested.collect::<Result<_, E>>()?;
        Ok(Self { tested, otherwise: self.otherwise.as_ref().map(change).transpose()? })
    }

    /// Fails if no case is left.
    pub fn into_expr(self) -> Result<Expr, Error> {
        if self.tested.is_empty() {
            return self.otherwise.ok_or_else(no_case);
        }
        let args = self.tested.into_iter().flat_map(|(value, test)| [value, test]);
        Ok(Expr::call(Function::Piecewise, args.chain(self.otherwise)))
    }
}

fn no_case() -> Error {
    Error::undefined("piecewise is undefined here: none of its cases holds")
}

impl Expr {
    pub(crate) fn is_test(&self) -> bool {
        matches!(self.op(), Op::Relation(_) | Op::Call(Function::And | Function::Or))
    }

    /// The test that holds where this one fails.
    pub(crate) fn opposite(&self) -> Self {
        let parts = || self.args().iter().map(|part| recurse(|| part.opposite()));
        match self.op() {
            Op::Relation(relation) => Self::new(Op::Relation(relation.opposite()), self.args().iter().cloned()),
            Op::Call(Function::And) => Self::call(Function::Or, parts()),
            _ => Self::call(Function::And, parts()),
        }
    }

    /// The formula with each `piecewise` replaced by the case that holds. `holds` compares a formula with zero.
    pub(crate) fn with_cases_decided<E: From<Error>>(
        &self,
        holds: impl FnMut(&Expr, Relation) -> Result<bool, E>,
    ) -> Result<Self, E> {
        Decider { holds, known: FxHashMap::default() }.value(self)
    }
}

struct Decider<F> {
    holds: F,
    known: FxHashMap<Expr, Expr>,
}

impl<E: From<Error>, F: FnMut(&Expr, Relation) -> Result<bool, E>> Decider<F> {
    fn value(&mut self, expr: &Expr) -> Result<Expr, E> {
        if !expr.has_cases() {
            return Ok(expr.clone());
        }
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        let decided = recurse(|| match Cases::of(expr) {
            Some(cases) => self.chosen(cases).and_then(|value| self.value(&value)),
            None => Ok(expr.with_args(&expr.args().iter().map(|arg| self.value(arg)).collect::<Result<Vec<_>, E>>()?)),
        })?;
        self.known.insert(expr.clone(), decided.clone());
        Ok(decided)
    }

    fn chosen(&mut self, cases: Cases) -> Result<Expr, E> {
        for (value, test) in cases.tested {
            if self.passes(&test)? {
                return Ok(value);
            }
        }
        Ok(cases.otherwise.ok_or_else(no_case)?)
    }

    fn passes(&mut self, test: &Expr) -> Result<bool, E> {
        let [left, right] = [&test.args()[0], &test.args()[1]];
        recurse(|| match test.op() {
            Op::Relation(relation) => {
                let difference = self.value(left)? - self.value(right)?;
                (self.holds)(&difference, *relation)
            }
            Op::Call(Function::And) => Ok(self.passes(left)? && self.passes(right)?),
            _ => Ok(self.passes(left)? || self.passes(right)?),
        })
    }
}
