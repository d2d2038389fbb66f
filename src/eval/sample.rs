//! The points at which formulas are tried. They are the same on every run.

use std::collections::{BTreeMap, BTreeSet};

use super::Field;
use crate::expr::{Expr, Name, Rational};
use crate::syntax::parse;

/// The simplest come first, so that a counterexample is easy to follow.
const REAL_VALUES: &[&str] = &[
    "1", "-1", "0", "2", "-2", "1/2", "-1/2", "3", "-3", "1/3", "-1/3", "2/3", "3/2", "-3/2", "4", "1/4", "-2/3",
    "5/2", "3/4", "-4", "8", "7/10", "-13/10", "29/10", "-1/10", "10", "-25/4", "pi/2", "-pi", "pi/4",
];
const COMPLEX_VALUES: &[&str] = &["i", "-i", "1 + i", "-1 + i/2", "-2 - 3*i", "i/2", "4*i", "1/3 - 7*i"];

const POINTS_TRIED: usize = 3_000;
const SEVENTHS: [i64; 7] = [3, -2, 11, -13, 26, -31, 75];

/// A constant for each of some variables.
#[derive(Debug)]
pub struct Sample(pub BTreeMap<Name, Expr>);

impl Sample {
    fn new(names: &BTreeSet<Name>, value_at: impl FnMut(usize) -> Expr) -> Self {
        Self(names.iter().cloned().zip((0..).map(value_at)).collect())
    }

    pub fn put_in(&self, expr: &Expr) -> Expr {
        expr.substitute(|name| self.0.get(name).cloned())
    }
}

/// A few points of either sign, at which nothing special is likely to happen.
pub fn ordinary(names: &BTreeSet<Name>) -> impl Iterator<Item = Sample> {
    let value = |turn: usize| Expr::number(&Rational::new(SEVENTHS[turn % SEVENTHS.len()], 7));
    (0..SEVENTHS.len()).map(move |turn| Sample::new(names, |position| value(turn + 2 * position)))
}

/// Values at which formulas tend to break, among others.
pub fn special_values(field: Field) -> Vec<Expr> {
    let complex = if field == Field::Complex { COMPLEX_VALUES } else { &[] };
    let written = [&REAL_VALUES[..3], complex, &REAL_VALUES[3..]].concat();
    written.iter().map(|text| parse(text).expect("the values are well formed")).collect()
}

/// Every combination of the first values, and then a spread of all.
pub fn thorough(names: &BTreeSet<Name>, values: &[Expr]) -> impl Iterator<Item = Sample> {
    let first = [values.len(), values.len(), 5, 3].get(names.len()).copied().unwrap_or(2);
    let count = first.checked_pow(names.len() as u32).map_or(POINTS_TRIED, |count| count.min(POINTS_TRIED));
    let combination = move |mut rest: usize| {
        Sample::new(names, |_| {
            let digit = rest % first;
            rest /= first;
            values[digit].clone()
        })
    };
    (0..count).map(combination).chain(spread(names, values).take(if names.len() > 1 { POINTS_TRIED } else { 0 }))
}

/// Endless points whose coordinates are drawn from the values.
pub fn spread(names: &BTreeSet<Name>, values: &[Expr]) -> impl Iterator<Item = Sample> {
    let mut random = fastrand::Rng::with_seed(0);
    std::iter::repeat_with(move || Sample::new(names, |_| values[random.u32(..values.len() as u32) as usize].clone()))
}
