//! Whether two expressions are equal: proved, refuted at a point, or left open.
//!
//! What neither expanding nor the engine proves goes to [`cases`], which works in a [`tower`] of related atoms.

mod angles;
mod cases;
mod exponentials;
mod feasible;
mod gamma;
mod powers;
mod read;
mod signs;
#[cfg(test)]
mod tests;
mod tower;
mod zero;

use std::collections::BTreeSet;

use super::{polynomial, resolve};
use crate::algebra::{Form, Ring, product, sum};
use crate::engine::{Effort, Engine};
use crate::error::Result;
use crate::eval::{self, Comparison, Field, Value};
use crate::expr::{Constant, Expr, Name, Op, Rational, Relation};
use crate::work::Budget;
use crate::{Error, ErrorKind};

const PROOF_WORK: u64 = 40_000_000;
const CASES_WORK: u64 = 20_000_000;
const SEARCH_WORK: u64 = 40_000_000;
const POINT_WORK: u64 = 1_000_000;
/// How many of a line's own numbers suggest values to try.
const LANDMARKS: usize = 12;
/// The trial values that are small integers and halves.
const SIMPLE_VALUES: usize = 9;
/// How many points are tried at which the variables take unrelated values.
const MIXED_POINTS: usize = 150;

type Assignment = Vec<(Name, Value)>;

/// Whether two sides are equal.
///
/// ```
/// let verdict = whittle::Session::new().equal("sqrt(x^2) = x")?.result;
/// assert!(matches!(verdict, whittle::Verdict::False(point) if &*point[0].0 == "x"));
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// Equal wherever both sides have a value. The conditions are those that only one side needs.
    True(Vec<Expr>),
    /// Both sides have a value at this point, and they are proved different.
    False(Vec<(Name, Expr)>),
    /// Neither was proved.
    Unknown,
}

pub fn equal(engine: &Engine, line: &Expr) -> Result<Verdict> {
    let (Op::Relation(Relation::Equal), [left, right]) = (line.op(), line.args()) else {
        return Err(Error::unsupported("equal needs one equation, as in A = B"));
    };
    let mut engine = engine.exact_for(line);
    let (left, right) = (resolve(&engine, left)?, resolve(&engine, right)?);
    let (left_domain, right_domain) = (left.domain(), right.domain());
    let (left, right) = (left.expr, right.expr);
    let difference = left.clone() - right.clone();

    let mut is_proved = left == right || expands_to_zero(&engine, &difference)?;
    if !is_proved {
        // A side that has a value only in part of its argument's domain is compared only there.
        let within = |side: &Expr, domain: &Expr| match side == domain {
            true => side.clone(),
            false => side.clone() + Expr::integer(0) * domain.clone(),
        };
        let simplified = super::cases::simplify(&engine, &difference)?.result;
        is_proved = expands_to_zero(&engine, &simplified)?;
        let sides = [within(&left, &left_domain), within(&right, &right_domain)];
        let agrees = match if is_proved { Ok(true) } else { search(&engine, &sides, &simplified) } {
            Ok(agrees) => agrees,
            Err(point) => {
                return Ok(Verdict::False(point.into_iter().map(|(name, value)| (name, written(&value))).collect()));
            }
        };
        is_proved = is_proved || [&difference, &simplified].into_iter().any(|form| is_zero_by_cases(&engine, form));
        if !is_proved && agrees && engine.effort != Effort::Max {
            engine.effort = Effort::Max;
            is_proved = expands_to_zero(&engine, &engine.simplify(&difference)?.result)?;
        }
    }
    if !is_proved {
        return Ok(Verdict::Unknown);
    }
    // This fails if the sides have a value nowhere, or nowhere together.
    if engine.conditions(&(left_domain.clone() - right_domain.clone()), &Expr::integer(0))?.is_empty() {
        return Ok(Verdict::True(Vec::new()));
    }
    let mut conditions = engine.conditions(&left_domain, &right_domain)?;
    conditions.extend(engine.conditions(&right_domain, &left_domain)?);
    Ok(Verdict::True(conditions))
}

fn expands_to_zero(engine: &Engine, difference: &Expr) -> Result<bool> {
    let budget = Budget::new(PROOF_WORK);
    let attempt = || {
        let expanded = polynomial::expand(engine, difference, &budget)?;
        Ok(Ring::of(engine, Form::Quotient, &expanded, &budget)?.1.is_zero())
    };
    attempt().or_else(|error: Error| if error.kind() == ErrorKind::Undefined { Err(error) } else { Ok(false) })
}

fn is_zero_by_cases(engine: &Engine, difference: &Expr) -> bool {
    cases::is_zero(difference, &bearing_on(engine, difference).1, engine.field(), &Budget::new(CASES_WORK))
}

/// The variables and the assumptions that bear on a formula. An assumption may tie its variables to others.
fn bearing_on<'e>(engine: &'e Engine, formula: &Expr) -> (BTreeSet<Name>, Vec<&'e Expr>) {
    let mut names = formula.variables();
    let mut facts: Vec<&Expr> = Vec::new();
    while let Some(fact) =
        engine.assumptions.iter().find(|fact| !facts.contains(fact) && names.iter().any(|name| fact.mentions(name)))
    {
        names.extend(fact.variables());
        facts.push(fact);
    }
    (names, facts)
}

/// Whether the sides agree at some point; or the first point at which they differ.
fn search(engine: &Engine, [left, right]: &[Expr; 2], difference: &Expr) -> Result<bool, Assignment> {
    let both = left.clone() - right.clone();
    let (names, facts) = bearing_on(engine, &both);
    let field = engine.field();
    let values = trial_values(facts.iter().copied().chain([&both]), field);
    let (budget, mut agrees) = (Budget::new(SEARCH_WORK), false);
    let compare = |point: &Assignment| {
        budget.share(POINT_WORK, |budget| {
            // A comparison may give up before it has looked at every variable, but the point has been built.
            budget.spend(point.len() as u64).ok()?;
            let is_allowed = facts.iter().all(|fact| holds_at(fact, point, budget));
            is_allowed.then(|| match eval::compare_at(left, right, point, field, budget) {
                // Sides that agree to thirty digits may still miss each other.
                Comparison::Agree => match eval::compare_with_zero(difference, point, field, budget) {
                    Comparison::Differ => Comparison::Differ,
                    _ => Comparison::Agree,
                },
                comparison => comparison,
            })
        })
    };
    for mut point in points(&names, &values).take_while(|_| !budget.is_spent()) {
        match compare(&point) {
            Some(Comparison::Differ) => {
                // A reader wants to check the point, so each coordinate is made as simple as it can be.
                for place in 0..point.len().min(SIMPLE_VALUES) {
                    let with = |value: &Value| {
                        [&point[..place], &[(point[place].0.clone(), value.clone())], &point[place + 1..]].concat()
                    };
                    let simpler = values.iter().take(SIMPLE_VALUES).take_while(|value| **value != point[place].1);
                    point = simpler
                        .map(with)
                        .find(|other| compare(other) == Some(Comparison::Differ))
                        .unwrap_or(point.clone());
                }
                return Err(point);
            }
            Some(Comparison::Agree) => agrees = true,
            _ => {}
        }
    }
    Ok(agrees)
}

/// Simple values first, then those near the formulas' own numbers, then far and tiny ones.
fn trial_values<'a>(formulas: impl Iterator<Item = &'a Expr>, field: Field) -> Vec<Value> {
    let simple = [(0, 1), (1, 1), (2, 1), (3, 1), (1, 2), (5, 1), (1, 3), (7, 2), (10, 1), (13, 7), (100, 1)];
    let mut sizes: Vec<Rational> = simple.map(|(top, bottom)| Rational::new(top, bottom)).into();
    let mut landmarks = BTreeSet::new();
    for formula in formulas {
        formula.for_each(|part| {
            landmarks.extend(part.as_rational().filter(|_| landmarks.len() < LANDMARKS).map(|value| value.abs()));
        });
    }
    let landmarks = Vec::from_iter(landmarks);
    sizes.extend(landmarks.iter().flat_map(|mark| [mark.clone(), mark + &Rational::ONE, mark + &Rational::HALF]));
    sizes.extend(landmarks.windows(2).map(|pair| &(&pair[0] + &pair[1]) * &Rational::HALF));
    sizes.extend(
        [3, 6, 12, 40, 150].into_iter().flat_map(|power| [power, -power]).map(|power| Rational::from(10).pow(power)),
    );
    let mut seen = BTreeSet::new();
    let mut values: Vec<Value> = sizes
        .iter()
        .flat_map(|size| [size.clone(), -size])
        .filter(|real| seen.insert(real.clone()))
        .map(Value::from)
        .collect();
    if field == Field::Complex {
        let off_axis = [(0, 1), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -2), (-2, 5), (3, -7)];
        values.splice(5..5, off_axis.map(|(real, imaginary)| Value { real: real.into(), imaginary: imaginary.into() }));
    }
    values
}

/// Each value for all the variables; neighbouring values; then mixtures drawn from ever more of the values.
fn points<'a>(names: &'a BTreeSet<Name>, values: &'a [Value]) -> impl Iterator<Item = Assignment> + 'a {
    let count = match names.len() {
        0 => 1,
        1 => values.len(),
        _ => 2 * values.len() + MIXED_POINTS,
    };
    let mut state = 1u64;
    (0..count).map(move |turn| {
        let mut choose = |place: usize| match turn.checked_sub(2 * values.len()) {
            _ if names.len() == 1 => turn,
            None => (turn / 2 + place * (turn % 2)) % values.len(),
            Some(mixture) => {
                state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                (state >> 33) as usize % values.len().min(5 + mixture)
            }
        };
        names.iter().enumerate().map(|(place, name)| (name.clone(), values[choose(place)].clone())).collect()
    })
}

/// Whether an assumption is proved at a point.
fn holds_at(fact: &Expr, point: &Assignment, budget: &Budget) -> bool {
    let mentioned = || point.iter().filter(|(name, _)| fact.mentions(name));
    if mentioned().any(|(_, value)| !value.imaginary.is_zero()) {
        return false;
    }
    let fact =
        fact.substitute(|name| point.iter().find(|entry| entry.0 == *name).map(|entry| Expr::number(&entry.1.real)));
    match (fact.op(), fact.args()) {
        (Op::Relation(relation), [left, right]) => {
            eval::sign(&(left.clone() - right.clone()), budget).is_some_and(|sign| relation.admits(sign))
        }
        (Op::Apply(test), [operand]) if &**test == "integer" => {
            let fraction = operand.clone() - Expr::call(crate::expr::Function::Round, [operand.clone()]);
            eval::sign(&fraction, budget).is_some_and(|sign| sign.is_eq())
        }
        (_, operands) => operands.iter().all(|operand| eval::sign(operand, budget).is_some()),
    }
}

fn written(Value { real, imaginary }: &Value) -> Expr {
    let times_i = (!imaginary.is_zero()).then(|| product(imaginary, vec![(Expr::constant(Constant::I), false)], false));
    sum([Expr::number(real)].into_iter().chain(times_i))
}
