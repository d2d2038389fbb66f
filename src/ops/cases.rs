//! Simplifies definitions by cases. The engine cannot look into them, since it takes all that it holds to have a value.

use std::convert::Infallible;

use rustc_hash::FxHashMap;

use crate::engine::{Engine, Outcome};
use crate::error::Result;
use crate::expr::{Cases, Expr, Function, Op, Relation};
use crate::limits::recurse;
use crate::work::Budget;
use crate::{ErrorKind, eval};

/// What starting the engine counts for, and each subterm that it loads.
const WORK_PER_RUN: u64 = 2000;
const WORK_PER_SUBTERM: u64 = 400;

/// What is round the cases is moved into them only if that makes at most so many cases, inner ones included.
const MOST_JOINT_CASES: usize = 128;

/// Simplifies each case knowing that its test holds and that the earlier ones fail, and drops those that cannot hold.
pub fn settled(engine: &Engine, expr: &Expr) -> Result<Expr> {
    if !expr.has_cases() {
        return Ok(expr.clone());
    }
    let budget = &super::budget(engine.effort);
    let mut exact = engine.exact_for(expr);
    exact.cost = engine.cost.clone();
    let settled = Knowledge { engine: exact, budget }.within(expr, &mut FxHashMap::default());
    // Cases that are too many to go through are right as they stand.
    settled.or_else(|error| if budget.is_spent() { Ok(expr.clone()) } else { Err(error) })
}

/// The best form of a settled formula: as the engine leaves it, or with what is round the cases moved into them.
pub fn simplify(engine: &Engine, expr: &Expr) -> Result<Outcome> {
    if !expr.has_cases() {
        return engine.simplify(expr);
    }
    let outside = engine.simplify(&rounded(engine, expr))?;
    let Some(joint) = lifted(expr, &mut MOST_JOINT_CASES.clone()).filter(|joint| joint != expr) else {
        return Ok(outside);
    };
    let inside = settled(engine, &joint).and_then(|joint| engine.simplify(&rounded(engine, &joint)));
    Ok(inside.ok().filter(|inside| inside.after < outside.after).unwrap_or(outside))
}

/// The value of each case, rounded if the engine rounds.
fn rounded(engine: &Engine, expr: &Expr) -> Expr {
    let round = |value: &Expr| Ok::<_, Infallible>(engine.simplify(value).map_or(value.clone(), |found| found.result));
    if engine.digits.is_none() || !expr.has_decimals() {
        return expr.clone();
    }
    expr.fold(|part, args| {
        let part = part.with_args(args);
        Cases::of(&part).and_then(|cases| cases.try_map_values(round).ok()?.into_expr().ok()).unwrap_or(part)
    })
}

/// The formula as cases within cases, whose values hold none. There is none if more than `room` are needed.
fn lifted(expr: &Expr, room: &mut usize) -> Option<Expr> {
    *room = room.checked_sub(1)?;
    if !expr.has_cases() {
        return Some(expr.clone());
    }
    let mut call = expr;
    while !matches!(call.op(), Op::Call(function) if function.is_operation()) {
        call = call.args().iter().find(|arg| arg.has_cases())?;
    }
    let with = |value: &Expr| expr.fold(|part, args| if part == call { value.clone() } else { part.with_args(args) });
    let cases = Cases::of(call)?.try_map_values(|value| recurse(|| lifted(&with(value), room)).ok_or(()));
    cases.ok()?.into_expr().ok()
}

/// What is assumed in one part of a formula.
#[derive(Clone)]
struct Knowledge<'a> {
    engine: Engine,
    budget: &'a Budget,
}

enum Truth {
    Known(bool),
    /// With what is left of the test.
    Open(Expr),
}

impl Knowledge<'_> {
    fn within(&self, expr: &Expr, known: &mut FxHashMap<Expr, Expr>) -> Result<Expr> {
        if let Some(known) = known.get(expr) {
            return Ok(known.clone());
        }
        let settled = recurse(|| match Cases::of(expr) {
            Some(cases) => self.of_cases(cases),
            // The variables of another operation are not those that the facts are about.
            None if !expr.has_cases() || matches!(expr.op(), Op::Call(call) if call.is_operation()) => Ok(expr.clone()),
            None => {
                let args = expr.args().iter().map(|arg| self.within(arg, known));
                Ok(expr.with_args(&args.collect::<Result<Vec<_>>>()?))
            }
        })?;
        known.insert(expr.clone(), settled.clone());
        Ok(settled)
    }

    fn run<T>(&self, expr: &Expr, work: impl FnOnce(&Engine) -> Result<T>) -> Result<T> {
        let subterms = expr.subterm_count() + 4 * self.engine.assumptions.len() as u64;
        self.budget.spend(WORK_PER_RUN + WORK_PER_SUBTERM * subterms)?;
        self.budget.pay_for(|| work(&self.engine))?
    }

    /// None if it is seen to have no value here.
    fn simplest(&self, expr: &Expr) -> Result<Option<Expr>> {
        let settled = self.within(expr, &mut FxHashMap::default());
        match settled.and_then(|expr| self.run(&expr, |engine| engine.simplify(&expr))) {
            Err(error) if error.kind() == ErrorKind::Undefined => Ok(None),
            outcome => Ok(Some(outcome?.result)),
        }
    }

    fn given(&self, test: &Expr) -> Self {
        let (mut given, mut pending) = (self.clone(), vec![test]);
        while let Some(test) = pending.pop() {
            match test.op() {
                Op::Call(Function::And) => pending.extend(test.args().iter().rev()),
                Op::Relation(Relation::Equal) | Op::Call(_) => {}
                _ => given.engine.assumptions.push(test.clone()),
            }
        }
        given
    }

    fn of_cases(&self, cases: Cases) -> Result<Expr> {
        let (mut rest, mut kept, mut otherwise) = (self.clone(), Vec::new(), cases.otherwise);
        for (value, test) in cases.tested {
            match rest.truth(&test)? {
                Truth::Known(false) => {}
                Truth::Known(true) => {
                    otherwise = Some(value);
                    break;
                }
                Truth::Open(test) => {
                    let (value, after) = (at_point(&value, &test), rest.given(&test.opposite()));
                    let value = rest.given(&test).simplest(&value)?.unwrap_or(value);
                    kept.push((value, test, std::mem::replace(&mut rest, after)));
                }
            }
        }
        if let Some(value) = &mut otherwise {
            let point = kept.last().map_or(value.clone(), |(_, test, _)| at_point(value, &test.opposite()));
            *value = rest.simplest(&point)?.unwrap_or(point);
        }
        while let (Some((value, test, before)), Some(last)) = (kept.last(), &otherwise)
            && let Some(joint) = before.joined(value, test, last)?
        {
            otherwise = Some(joint);
            kept.pop();
        }
        let mut tested: Vec<_> = kept.into_iter().map(|(value, test, _)| (value, test)).collect();
        if let Some(last) = otherwise.as_ref().and_then(Cases::of) {
            tested.extend(last.tested);
            otherwise = last.otherwise;
        }
        Cases { tested, otherwise }.into_expr()
    }

    /// One formula for the last two cases, if there is a plain one.
    fn joined(&self, value: &Expr, test: &Expr, otherwise: &Expr) -> Result<Option<Expr>> {
        let both = [value.clone(), otherwise.clone()];
        let sizes = both.clone().map(|value| Expr::call(Function::Abs, [value]));
        let extremes = [Function::Max, Function::Min].map(|function| Expr::call(function, both.clone()));
        let sides =
            [(value, test.clone()), (otherwise, test.opposite())].map(|(value, test)| (value, self.given(&test), test));
        'candidates: for joint in both.into_iter().chain(sizes).chain(extremes) {
            for (value, side, test) in &sides {
                if !side.agrees(&at_point(&joint, test), value)? {
                    continue 'candidates;
                }
            }
            return Ok(Some(joint));
        }
        Ok(None)
    }

    /// Whether `other` has a value wherever `value` has one here, and the same.
    fn agrees(&self, other: &Expr, value: &Expr) -> Result<bool> {
        if other == value {
            return Ok(true);
        }
        Ok(!other.has_operations()
            && self.simplest(other)?.as_ref() == Some(value)
            && self.run(other, |engine| engine.conditions(other, value)).is_ok_and(|needs| needs.is_empty()))
    }

    fn truth(&self, test: &Expr) -> Result<Truth> {
        let [left, right] = [&test.args()[0], &test.args()[1]];
        if let Op::Relation(relation) = test.op() {
            return self.compared(left, *relation, right);
        }
        // The second test is reached only where the first has this outcome.
        let goes_on = *test.op() == Op::Call(Function::And);
        recurse(|| match self.truth(left)? {
            Truth::Known(first) if first == goes_on => self.truth(right),
            Truth::Known(first) => Ok(Truth::Known(first)),
            Truth::Open(first) => {
                Ok(match self.given(&if goes_on { first.clone() } else { first.opposite() }).truth(right)? {
                    Truth::Known(second) if second == goes_on => Truth::Open(first),
                    Truth::Known(second) => Truth::Known(second),
                    Truth::Open(second) => Truth::Open(test.with_args(&[first, second])),
                })
            }
        })
    }

    fn compared(&self, left: &Expr, relation: Relation, right: &Expr) -> Result<Truth> {
        let Some(difference) = self.simplest(&(left.clone() - right.clone()))? else {
            return Ok(Truth::Open(left.clone().related(relation, right.clone())));
        };
        if let Some(sign) = difference.is_constant().then(|| eval::proved_sign(&difference, self.budget)).flatten() {
            return Ok(Truth::Known(relation.admits(sign)));
        }
        for (claim, truth) in [(relation, false), (relation.opposite(), true)] {
            let mut supposed = self.clone();
            supposed.engine.assumptions.push(difference.clone().related(claim, Expr::integer(0)));
            let outcome = supposed.run(&difference, |engine| engine.value(&Expr::integer(0)));
            if outcome.is_err_and(|error| error.kind() == ErrorKind::Undefined) {
                return Ok(Truth::Known(truth));
            }
        }
        let side = |side: &Expr| Ok::<_, crate::Error>(self.simplest(side)?.unwrap_or_else(|| side.clone()));
        Ok(Truth::Open(side(left)?.related(relation, side(right)?)))
    }
}

/// The value with a number for its variable, if the test is like `x = 0`.
fn at_point(value: &Expr, test: &Expr) -> Expr {
    let is_bound = |part: &Expr| matches!(part.op(), Op::Call(call) if call.is_operation() && !call.is_of_cases());
    match (test.op(), test.args()) {
        (Op::Relation(Relation::Equal), [left, right]) if !value.any(is_bound) => [(left, right), (right, left)]
            .into_iter()
            .find_map(|(name, point)| {
                Some(value.with_value(name.as_variable().filter(|_| point.is_constant())?, point))
            })
            .unwrap_or_else(|| value.clone()),
        _ => value.clone(),
    }
}
