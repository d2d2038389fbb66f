//! Polynomials in the sines and cosines of independent angles, and their sums of harmonics.
//!
//! Variable `2*j` is the sine of angle `j`, and `2*j + 1` its cosine. Later variables are coefficients.

use std::collections::BTreeMap;

use crate::expr::Rational;
use crate::poly::{Monomial, Poly, Var};
use crate::work::{Budget, Spent};

/// The sine or cosine of a sum of whole multiples of the angles, the first of them positive.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Harmonic {
    pub multiples: Vec<i32>,
    pub is_sine: bool,
}

pub fn sine(angle: usize) -> Var {
    2 * angle as Var
}

pub fn cosine(angle: usize) -> Var {
    sine(angle) + 1
}

/// The sine and the cosine of a sum of multiples of angles.
pub fn of_sum(multiples: &[(usize, i64)], budget: &Budget) -> Result<[Poly; 2], Spent> {
    let [mut sin, mut cos] = [Poly::zero(), Poly::one()];
    for &(angle, times) in multiples {
        let (step_sin, step_cos) = (Poly::var(sine(angle)).scale(&times.signum().into()), Poly::var(cosine(angle)));
        for _ in 0..times.abs() {
            (sin, cos) = (
                sin.mul(&step_cos, budget)?.add(&cos.mul(&step_sin, budget)?),
                cos.mul(&step_cos, budget)?.sub(&sin.mul(&step_sin, budget)?),
            );
        }
    }
    Ok([sin, cos])
}

/// With no square of a cosine. Equal polynomials have the same such form.
pub fn reduced(mut poly: Poly, angles: usize, budget: &Budget) -> Result<Poly, Spent> {
    for angle in 0..angles {
        budget.spend(poly.len() as u64 / 4)?;
        while poly.degree_in(cosine(angle)) > 1 {
            let mut terms = Vec::with_capacity(2 * poly.len());
            for (monomial, coefficient) in poly.terms() {
                let Some(degree) = monomial.degree_in(cosine(angle)).checked_sub(2) else {
                    terms.push((monomial.clone(), coefficient.clone()));
                    continue;
                };
                let lowered = monomial.without(cosine(angle)).with(cosine(angle), degree);
                terms.push((
                    lowered.without(sine(angle)).with(sine(angle), monomial.degree_in(sine(angle)) + 2),
                    -coefficient,
                ));
                terms.push((lowered, coefficient.clone()));
            }
            budget.spend(poly.work() + terms.len() as u64)?;
            poly = Poly::from_terms(terms);
        }
    }
    Ok(poly)
}

/// Each harmonic with its coefficient.
///
/// With `z` for `exp(i*t)`, the cosine is `(z + 1/z)/2` and `i` times the sine is `(z - 1/z)/2`. Going one angle at a
/// time lets terms cancel before the next angle doubles them.
pub fn harmonics(poly: &Poly, angles: usize, budget: &Budget) -> Result<BTreeMap<Harmonic, Poly>, Spent> {
    let mut terms: BTreeMap<(Harmonic, Monomial), Rational> = BTreeMap::new();
    for (monomial, coefficient) in poly.terms() {
        let sines: u32 = (0..angles).map(|angle| monomial.degree_in(sine(angle))).sum();
        let harmonic = Harmonic { multiples: Vec::new(), is_sine: sines % 2 == 1 };
        terms.insert((harmonic, monomial.clone()), if sines % 4 < 2 { coefficient.clone() } else { -coefficient });
    }
    for angle in 0..angles {
        for ((harmonic, monomial), coefficient) in std::mem::take(&mut terms) {
            let [sines, cosines] = [sine(angle), cosine(angle)].map(|var| monomial.degree_in(var));
            let rest = monomial.without(sine(angle)).without(cosine(angle));
            budget.spend(u64::from(sines + cosines + 2).pow(2) * coefficient.work())?;
            for (index, share) in powers_of_z(sines, cosines).iter().enumerate() {
                let mut harmonic = harmonic.clone();
                harmonic.multiples.push((sines + cosines) as i32 - 2 * index as i32);
                let total = terms.entry((harmonic, rest.clone())).or_insert(Rational::ZERO);
                *total = &*total + &(share * &coefficient);
            }
        }
        terms.retain(|_, coefficient| !coefficient.is_zero());
    }
    // Each harmonic stands there twice, once with its multiples negated.
    let mut found: BTreeMap<Harmonic, Vec<_>> = BTreeMap::new();
    for ((harmonic, monomial), coefficient) in terms {
        let copies = harmonic.multiples.iter().find(|multiple| **multiple != 0).map_or(1, |first| 1 + first.signum());
        if copies > 0 {
            found.entry(harmonic).or_default().push((monomial, &coefficient * &i64::from(copies).into()));
        }
    }
    Ok(found.into_iter().map(|(harmonic, terms)| (harmonic, Poly::from_terms(terms))).collect())
}

/// The coefficients of `((z - 1/z)/2)^sines*((z + 1/z)/2)^cosines`, from the highest power down in steps of two.
fn powers_of_z(sines: u32, cosines: u32) -> Vec<Rational> {
    let zero = Rational::ZERO;
    (0..sines + cosines).fold(vec![Rational::ONE], |row, factor| {
        let above = row.iter().chain([&zero]);
        let below = [&zero].into_iter().chain(&row);
        above.zip(below).map(|(a, b)| &(if factor < sines { a - b } else { a + b }) * &Rational::HALF).collect()
    })
}
