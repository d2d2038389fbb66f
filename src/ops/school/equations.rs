//! The working for one equation. A line with several equations lists cases, any one of which may hold.

use super::balance::{self, equal, sides};
use super::rewrite::members;
use super::{Aim, FINISHING, Move, OPENING, School, TIDYING, fits, inverses, key};
use crate::engine::{Engine, Step};
use crate::eval::{Comparison, compare_at, sample};
use crate::expr::{Expr, Name, Op, Relation};
use crate::ops::solve::Solution;

/// These come before any bracket is multiplied out.
const UNWRAPPING: &[Move] = &[
    balance::swap,
    balance::factor_further,
    balance::zero_product,
    balance::solve_each,
    inverses::join_logarithms,
    inverses::undo,
    balance::around_unknown,
    balance::clear_denominators,
];
const POLYNOMIAL: &[Move] = &[inverses::isolate_root, balance::gather, balance::factor, balance::quadratic_formula];

/// There is none unless the moves come to just the solutions that the solver found.
pub fn solving(engine: &Engine, line: &Expr, unknown: &Name, solution: &Solution) -> Option<Vec<Step>> {
    let school = School::new(engine, line, Aim::Roots(unknown.clone()));
    let is_nonzero =
        |condition: &Expr| *condition.op() == Op::Relation(Relation::NotEqual) && !condition.mentions(unknown);
    let (general, special) = solution.cases.split_at(solution.cases.len().min(1));
    let is_plain = solution.open_cases.is_empty()
        && solution.searched.is_empty()
        && general.iter().flat_map(|case| &case.conditions).all(is_nonzero)
        && special.iter().all(|case| case.roots.is_empty() && !case.conditions.is_empty());
    if !is_plain || !fits(engine, line) || line.has_operations() || school.engine.complex || *line.op() == Op::List {
        return None;
    }
    let start = if sides(line).is_some() { line.clone() } else { equal(line.clone(), Expr::integer(0)) };
    let mut steps = vec![Step::new(start.clone(), "", "")];
    school.follow(&[TIDYING, UNWRAPPING, OPENING, FINISHING, POLYNOMIAL].concat(), &mut steps, None);
    let last = steps[steps.len() - 1].expr.clone();
    if general.iter().any(|case| !case.free.is_empty()) {
        sides(&last).filter(|(left, right)| key(left) == key(right))?;
        remark(&mut steps, &last, "This is true for every value.");
        return Some(steps);
    }
    let roots = general.iter().flat_map(|case| &case.roots).map(|root| root.exact.clone());
    let roots = roots.collect::<Option<Vec<_>>>()?;
    let (mut is_found, mut is_as_answered) = (vec![false; roots.len()], members(&last).len() == roots.len());
    let reasons: Vec<_> = members(&last).iter().map(|case| inverses::impossibility(&school, case)).collect();
    if let [Some(reason), rest @ ..] = &reasons[..]
        && rest.iter().all(|other| *other == Some(reason))
    {
        remark(&mut steps, &last, reason);
        return roots.is_empty().then_some(steps);
    }
    let is_checked = steps.iter().any(|step| step.description.ends_with(inverses::MAY_ADD));
    for (case, reason) in members(&last).iter().zip(reasons) {
        if let Some(reason) = reason {
            remark(&mut steps, case, reason);
            continue;
        }
        let (_, value) = sides(case).filter(|(left, right)| school.is_unknown(left) && !school.varies(right))?;
        match roots.iter().position(|root| school.compare(root, value) == Comparison::Agree) {
            Some(place) => {
                (is_found[place], is_as_answered) = (true, is_as_answered && key(&roots[place]) == key(value))
            }
            None => remark(&mut steps, case, &school.rejection(&start, unknown, value)?),
        }
    }

    if !roots.is_empty() && (is_checked || !is_as_answered) {
        let mut answer = roots.iter().map(|root| equal(Expr::variable(unknown.clone()), root.clone()));
        let answer = if roots.len() == 1 { answer.next()? } else { Expr::new(Op::List, answer) };
        let words = match (is_checked, roots.len()) {
            (true, 1) => "Check: this satisfies the first equation.",
            (true, _) => "Check: these satisfy the first equation.",
            (false, 1) => "The solution.",
            (false, _) => "The solutions.",
        };
        remark(&mut steps, &answer, words);
    }
    for case in special {
        steps.push(Step::new(
            Expr::new(Op::List, case.conditions.iter().cloned()),
            "",
            "In this case every value is a solution.",
        ));
    }
    is_found.iter().all(|found| *found).then_some(steps)
}

/// Words about the last line join its own.
fn remark(steps: &mut Vec<Step>, subject: &Expr, words: &str) {
    match steps.last_mut().filter(|last| last.expr == *subject && !last.description.is_empty()) {
        Some(last) => last.description = format!("{} {words}", last.description),
        None => steps.push(Step::new(subject.clone(), "", words)),
    }
}

impl School {
    /// Letters besides the unknown get ordinary values, at all of which the two must agree.
    fn compare(&self, a: &Expr, b: &Expr) -> Comparison {
        let names = (a.clone() + b.clone()).variables();
        let at = |point: sample::Sample| {
            compare_at(&point.put_in(a), &point.put_in(b), &[], self.engine.field(), &self.budget)
        };
        let mut outcomes = sample::ordinary(&names).take(if names.is_empty() { 1 } else { usize::MAX }).map(at);
        outcomes.find(|outcome| *outcome != Comparison::Agree).unwrap_or(Comparison::Agree)
    }

    /// Why a candidate is no solution, if the equation itself shows that.
    fn rejection(&self, equation: &Expr, unknown: &Name, value: &Expr) -> Option<String> {
        let (left, right) = sides(equation).filter(|_| equation.only_variable().is_some())?;
        let [left, right] = [left, right].map(|side| side.with_value(unknown, value));
        match self.compare(&left, &right) {
            Comparison::LeftUndefined | Comparison::RightUndefined => {
                Some("This is rejected: the first equation is undefined there.".into())
            }
            Comparison::Differ => {
                let [left, right] =
                    [left, right].map(|side| self.engine.simplify(&side).map_or(side, |found| found.result));
                Some(format!("This is rejected: the sides of the first equation are {left} and {right} there."))
            }
            _ => None,
        }
    }
}
