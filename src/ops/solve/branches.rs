//! Functions that are one formula here and another there, such as `max` and `piecewise`.

use super::period::with_calls;
use super::{Candidate, Condition, Solver, equals_zero};
use crate::Error;
use crate::error::Result;
use crate::expr::Function::{And, Heaviside, Max, Min, Or, Piecewise, Relu, Sign};
use crate::expr::Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
use crate::expr::{Cases, Expr, Op, Rational};
use crate::limits::recurse;

const MOST_WAYS: usize = 256;

/// A formula, with conditions under which another is that.
pub type Branch = (Expr, Vec<Condition>);

/// The ways in which a test can hold, or all the tests of a list. Each way is comparisons that must all hold.
pub fn ways(test: &Expr) -> Result<Vec<Vec<Expr>>> {
    let of_parts = || test.args().iter().map(|part| recurse(|| ways(part)));
    let within_limit = |count: usize| match count <= MOST_WAYS {
        true => Ok(()),
        false => Err(Error::limit("the comparisons can hold in more ways than the solver's limit of 256")),
    };
    match test.op() {
        Op::Call(Or) => {
            let all = of_parts().collect::<Result<Vec<_>>>()?.concat();
            within_limit(all.len()).map(|()| all)
        }
        Op::Call(And) | Op::List => of_parts().try_fold(vec![Vec::new()], |all: Vec<Vec<Expr>>, next| {
            let next = next?;
            within_limit(all.len() * next.len())?;
            Ok(all.iter().flat_map(|way| next.iter().map(move |more| [&way[..], more].concat())).collect())
        }),
        _ => Ok(vec![vec![test.clone()]]),
    }
}

/// The difference of the sides of a comparison. A formula alone is set to zero.
pub fn as_condition(comparison: &Expr) -> Condition {
    match (comparison.op(), comparison.args()) {
        (Op::Relation(relation), [left, right]) => (left.clone() - right.clone(), *relation),
        _ => (comparison.clone(), Equal),
    }
}

fn of_call(call: &Expr) -> Result<Vec<Branch>> {
    let (args, zero) = (call.args(), Expr::integer(0));
    let extremes = |args: &[Expr], relation| {
        let beats_all = |best: &Expr| {
            let others = args.iter().filter(|other| *other != best);
            (best.clone(), others.map(|other| (best.clone() - other.clone(), relation)).collect())
        };
        args.iter().map(beats_all).collect()
    };
    let by_sign = |values: [Rational; 3]| {
        let cases = values.iter().zip([Less, Equal, Greater]);
        cases.map(|(value, relation)| (Expr::number(value), vec![(args[0].clone(), relation)])).collect()
    };
    Ok(match (call.op(), Cases::of(call)) {
        (_, Some(Cases { tested, otherwise })) => {
            let (mut branches, mut failed) = (Vec::new(), Vec::new());
            let tested = tested.into_iter().map(|(value, test)| (value, Some(test)));
            for (value, test) in tested.chain(otherwise.map(|value| (value, None))) {
                for way in ways(&Expr::list(failed.iter().chain(&test).cloned()))? {
                    branches.push((value.clone(), way.iter().map(as_condition).collect()));
                }
                failed.extend(test.map(|test| test.opposite()));
            }
            branches
        }
        (Op::Call(Max), _) => extremes(args, GreaterOrEqual),
        (Op::Call(Min), _) => extremes(args, LessOrEqual),
        (Op::Call(Relu), _) => extremes(&[args[0].clone(), zero], GreaterOrEqual),
        (Op::Call(Sign), _) => by_sign([Rational::MINUS_ONE, Rational::ZERO, Rational::ONE]),
        _ => by_sign([Rational::ZERO, Rational::HALF, Rational::ONE]),
    })
}

impl Solver<'_> {
    /// The formula with each branch of one such function in its place, if it has one of the unknown.
    pub(super) fn branches(&self, expr: &Expr) -> Result<Option<Vec<Branch>>> {
        let mut outermost = None;
        expr.for_each(|part| {
            let has_branches = matches!(part.op(), Op::Call(Max | Min | Relu | Sign | Heaviside | Piecewise));
            if has_branches && !self.engine.complex && part.mentions(&self.unknown) {
                outermost = Some(part.clone());
            }
        });
        let Some(call) = outermost else { return Ok(None) };
        let with = |value: &Expr| with_calls(expr, std::slice::from_ref(&call), |_| value.clone());
        Ok(Some(of_call(&call)?.into_iter().map(|(value, conditions)| (with(&value), conditions)).collect()))
    }

    pub(super) fn by_branches(&mut self, expr: &Expr) -> Result<Option<Vec<Candidate>>> {
        let Some(branches) = self.branches(expr)? else { return Ok(None) };
        let mut candidates = Vec::new();
        for (branch, conditions) in branches {
            self.budget.spend(20_000)?;
            let words = conditions.iter().map(|(gap, relation)| format!("{} {} 0", gap.tidied(), relation.symbol()));
            if self.solution.working.is_wanted() {
                self.note(&format!("the case {}", Vec::from_iter(words).join(" and ")), || {
                    equals_zero(branch.tidied())
                });
            }
            let case = Candidate { conditions, multiplicity: None, ..Candidate::every_value() };
            candidates.extend(self.derived(&branch)?.into_iter().map(|candidate| candidate.within(&case)));
        }
        Ok(Some(candidates))
    }
}
