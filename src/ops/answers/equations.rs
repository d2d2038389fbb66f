//! Equations, which are the same if one is a multiple of the other, and values that are given a name.

use std::cmp::Ordering;

use super::formulas::points;
use super::{FALSE, Marker, Verdict, all, any, is_equation, is_true};
use crate::algebra::{Form, Ring};
use crate::error::Result;
use crate::eval::{self, Comparison};
use crate::expr::{Expr, Op, Relation};
use crate::ops::resolve;
use crate::syntax::answer::Item;

/// The name and the value of an equation such as `x = 5`, `5 = x`, `f(x) = 2x` or `(x, y) = (1, 2)`.
pub fn named(item: &Item) -> Option<(&Item, &Item)> {
    let ([left, right], true) = (item.parts(), is_equation(item)) else { return None };
    let names = |name: &Item, value: &Item| match (name, name.formula()) {
        (Item::Tuple(names, _), _) => names.iter().all(|name| name.formula().and_then(Expr::as_variable).is_some()),
        (_, Some(name)) if matches!(name.op(), Op::Variable(_) | Op::Apply(_)) => {
            !value.formula().is_some_and(|value| value.any(|part| part.op() == name.op()))
        }
        _ => false,
    };
    let is_reversed = || left.formula().is_some_and(Expr::is_constant) && names(right, left);
    if names(left, right) { Some((left, right)) } else { is_reversed().then_some((right, left)) }
}

/// `y = 2, x = 1` as `(x, y) = (1, 2)`.
pub fn as_point(values: &[Item]) -> Option<Item> {
    let coordinate = |value| named(value).and_then(|(name, value)| Some((name.formula()?.as_variable()?, value)));
    let mut coordinates = values.iter().map(coordinate).collect::<Option<Vec<_>>>()?;
    coordinates.sort_by_key(|(name, _)| *name);
    if coordinates.len() < 2 || coordinates.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return None;
    }
    let written =
        coordinates.into_iter().map(|(name, value)| (Item::Formula(Expr::variable(name.clone())), value.clone()));
    let (names, values) = written.unzip();
    Some(Item::Chain([names, values].map(|parts| Item::Tuple(parts, [false; 2])).into(), vec![Relation::Equal]))
}

impl Marker<'_> {
    /// At least one of the two is an equation.
    pub(super) fn equations(&self, key: &Item, answer: &Item) -> Result<Verdict> {
        let are_both = is_equation(key) && is_equation(answer);
        let sides = |item: &Item| if is_equation(item) { item.parts().len() } else { 0 };
        if let Some(((name, key), (other, answer))) = named(key).zip(named(answer))
            && is_true(&self.items(name, other)?)
        {
            return self.items(key, answer);
        }
        let side_by_side = || {
            let swapped = Vec::from_iter(answer.parts().iter().rev().cloned());
            any([answer.parts(), &swapped].into_iter().map(|sides| self.in_order(key.parts(), sides)))
        };
        let as_written = if are_both { side_by_side()? } else { FALSE };
        match (named(key), named(answer)) {
            _ if is_true(&as_written) => Ok(as_written),
            _ if sides(key) > 2 => self.with_outcome(key, |key| self.items(key, answer)),
            _ if sides(answer) > 2 => self.with_outcome(answer, |answer| self.items(key, answer)),
            _ if are_both => any([Ok(as_written), self.with_units(key, answer, Self::rearranged)]),
            (Some((_, key)), _) => self.items(key, answer),
            (_, Some((_, answer))) => self.items(key, answer),
            _ => Ok(FALSE),
        }
    }

    /// `x = 2/4 = 0.5` says that `x = 0.5`, if its working is right.
    fn with_outcome(&self, chain: &Item, compare: impl Fn(&Item) -> Result<Verdict>) -> Result<Verdict> {
        let [first, working @ .., last] = chain.parts() else { return Ok(FALSE) };
        match all(working.iter().map(|step| self.items(last, step)))? {
            Verdict::True(_) => compare(&Item::Chain(vec![first.clone(), last.clone()], vec![Relation::Equal])),
            Verdict::False(point) if point.is_empty() => Ok(FALSE),
            _ => Ok(Verdict::Unknown),
        }
    }

    /// Whether one equation is the other times a constant, as they stand or once cleared of fractions.
    fn rearranged(&self, key: &Item, answer: &Item) -> Result<Verdict> {
        let difference = |item: &Item| Some(item.parts()[0].formula()?.clone() - item.parts()[1].formula()?.clone());
        let Some((key, answer)) = difference(key).zip(difference(answer)) else { return Ok(FALSE) };
        // Statements such as 2^3 = 8 and 3^2 = 9 are not one equation, though both say that 0 = 0.
        if [&key, &answer].iter().any(|side| side.is_constant() || side.has_infinity()) {
            return Ok(FALSE);
        }
        let (key, answer) = (self.in_variables(&key)?, self.in_variables(&answer)?);
        let verdict = self.in_proportion(key.clone(), answer.clone())?;
        let field = self.engine.exact_for(&(key.clone() + answer.clone())).field();
        // Where one has no value, the other must have no root: `(x - 1)^2/(x - 1) = 0` is not `x = 1`.
        let hides_root = |condition: &Expr| match (condition.op(), condition.args()) {
            (Op::Relation(Relation::NotEqual), [name, place]) if let Some(name) = name.as_variable() => {
                let value = |side: &Expr| side.with_value(name, place);
                let beside_zero = |side| eval::compare_at(&value(side), &Expr::integer(0), &[], field, &self.budget);
                place.is_constant()
                    && [&key, &answer]
                        .into_iter()
                        .any(|side| value(side).is_constant() && beside_zero(side) == Comparison::Agree)
            }
            _ => false,
        };
        Ok(if matches!(&verdict, Verdict::True(conditions) if conditions.iter().any(hides_root)) {
            FALSE
        } else {
            verdict
        })
    }

    /// The same for two formulas that are to be zero, wherever both have a value.
    fn in_proportion(&self, key: Expr, answer: Expr) -> Result<Verdict> {
        let verdict = self.multiples(&key, &answer, None)?;
        let both = key.clone() + answer.clone();
        let engine = self.engine.exact_for(&both);
        let ring = || Ring::over(&engine, Form::Quotient, &[key.clone(), answer.clone()], &self.budget).ok();
        let cleared = (!is_true(&verdict)).then(ring).flatten();
        let Some((ring, values)) = cleared.filter(|(_, values)| values.iter().any(|value| !value.is_polynomial()))
        else {
            return Ok(verdict);
        };
        if !is_true(&self.multiples(&ring.write_poly(&values[0].top), &ring.write_poly(&values[1].top), None)?) {
            return Ok(verdict);
        }
        self.with_domains(&key, &answer, Verdict::True(self.lone_conditions(&key, &answer)?))
    }

    /// The formula with its operations carried out, and a variable for each value of an unknown function.
    pub(super) fn in_variables(&self, formula: &Expr) -> Result<Expr> {
        Ok(resolve(self.engine, formula)?.expr.fold(|part, args| match part.op() {
            Op::Apply(_) => Expr::variable(part.to_string()),
            _ => part.with_args(args),
        }))
    }

    /// Whether one is the other times a constant that is not zero, and has this sign if one is given.
    pub(super) fn multiples(&self, key: &Expr, answer: &Expr, sign: Option<Ordering>) -> Result<Verdict> {
        let both = key.clone() + answer.clone();
        let field = self.engine.exact_for(&both).field();
        let beside_zero = |value: &Expr| eval::compare_at(value, &Expr::integer(0), &[], field, &self.budget);
        let mut outcome = Verdict::Unknown;
        for point in points(&both.variables()) {
            let (at_key, at_answer) = (point.put_in(key), point.put_in(answer));
            match [&at_key, &at_answer].map(beside_zero) {
                [Comparison::Differ, Comparison::Differ] => {}
                [Comparison::Differ, Comparison::Agree] | [Comparison::Agree, Comparison::Differ] => return Ok(FALSE),
                // Two identities, it may be, which have no factor to tell them by.
                [Comparison::Agree, Comparison::Agree] => {
                    outcome = FALSE;
                    continue;
                }
                _ => continue,
            }
            if sign.is_some() && eval::sign(&(at_key.clone() * at_answer.clone()), &self.budget) != sign {
                return Ok(FALSE);
            }
            let (key, answer) = (key.clone() * at_answer, answer.clone() * at_key);
            return self.with_domains(&key, &answer, self.exactly(&key, &answer)?);
        }
        Ok(outcome)
    }
}
