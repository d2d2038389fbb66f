//! A formula arranged by one variable: `collect`, `coeff` and `apart`.

use std::collections::BTreeMap;

use super::division::{Coefficients, Over, Univariate};
use super::forms::factor;
use crate::Error;
use crate::algebra::{Form, Fraction, Ring, signed_terms, sum};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::order::term_key;
use crate::expr::{Expr, Name, Op};
use crate::ops::common::{Working, main_variable};
use crate::poly::{Monomial, Poly};
use crate::work::Budget;

/// Multiplied out, with one term for each product of the parts that hold the variable.
pub fn collect(engine: &Engine, args: &[Expr], budget: &Budget) -> Result<Expr> {
    let name = main_variable(&args[..1], args.get(1))?;
    let (ring, value) = Ring::of(engine, Form::Expanded, &args[0], budget)?;
    let varying = [&value.top, &value.bottom].map(|side| ring.vars_with(side, &name)).concat();
    let split = |monomial: &Monomial| {
        let (with, without): (Vec<_>, Vec<_>) = monomial.powers().iter().partition(|(var, _)| varying.contains(var));
        [with, without].map(Monomial::from_powers)
    };
    let mut groups = BTreeMap::<Monomial, Vec<_>>::new();
    for (monomial, number) in value.top.terms() {
        let [with, without] = split(monomial);
        groups.entry(with).or_default().push((without, number.clone()));
    }
    let mut terms = Vec::new();
    for (monomial, coefficient) in groups {
        // In this form only a product of atoms divides.
        let [below, fixed] = split(&value.bottom.terms()[0].0).map(|part| Poly::term(part, 1.into()));
        let power = ring.quotient(Poly::term(monomial, 1.into()), below)?;
        let coefficient = ring.quotient(Poly::from_terms(coefficient), fixed)?;
        terms.push((term_key(&ring.write(&power)), power.as_rational().is_some(), times(&ring, &coefficient, &power)?));
    }
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    let opened = |(_, is_free, term): (_, bool, Expr)| if is_free { signed_terms(&term).collect() } else { vec![term] };
    Ok(sum(terms.into_iter().flat_map(opened)))
}

/// The coefficient first, in brackets if it is a sum.
fn times(ring: &Ring, coefficient: &Fraction, power: &Fraction) -> Result<Expr> {
    let is_negative = coefficient.top.terms().iter().all(|(_, number)| number.is_negative());
    if coefficient.top.len() == 1 || power.as_rational().is_some() {
        return ring.paid_write(&ring.mul(coefficient, power)?);
    }
    let bracket = ring.paid_write(&if is_negative { coefficient.neg() } else { coefficient.clone() })?;
    let written = ring.write(power);
    let factors = written.factors().into_iter().filter(|(factor, _)| !matches!(factor.op(), Op::Number(_)));
    let first = if is_negative { -bracket } else { bracket };
    Ok(factors
        .fold(first, |product, (next, divides)| if divides { product / next.clone() } else { product * next.clone() }))
}

/// The coefficient of a power of the variable: of the first, if none is named.
pub fn coeff(engine: &Engine, args: &[Expr], budget: &Budget) -> Result<Expr> {
    let power = args.get(2).map_or(Ok(Some(1.into())), |power| engine.value(power))?;
    let power = power.filter(|power| power.is_integer() && !power.is_negative());
    let power = power.ok_or_else(|| Error::unsupported("the power in coeff must be a whole number, 0 or more"))?;
    let (main, polys) = Univariate::over(engine, &args[..1], &main_variable(args, args.get(1))?, budget)?;
    let found = power.to_i64().and_then(|power| polys[0].get(&u32::try_from(power).ok()?));
    found.map_or(Ok(Expr::integer(0)), |coefficient| main.ring.paid_write(coefficient))
}

/// A polynomial, and one fraction for each power of each irreducible factor of the denominator.
pub fn apart(engine: &Engine, args: &[Expr], budget: &Budget) -> Result<Expr> {
    let name = main_variable(&args[..1], args.get(1))?;
    let (main, value) = Univariate::of_quotient(engine, &args[0], &name, budget)?;
    let ring = &main.ring;
    let (whole, remainder) = divided(&main, &value.top.into(), &value.bottom.clone().into())?;
    let mut terms: Vec<Expr> = signed_terms(&main.write(&main.split(&whole)?)).collect();
    for (prime, count) in factors_in(ring, &value.bottom, &name)? {
        let others = ring.div(&value.bottom.clone().into(), &ring.pow(&prime, count)?)?;
        let (inverse, mut top) = (inverse_modulo(&main, &others, &prime)?, remainder.clone());
        let first = terms.len();
        for power in (1..=count).rev() {
            let (_, part) = divided(&main, &ring.mul(&divided(&main, &top, &prime)?.1, &inverse)?, &prime)?;
            top = ring.div(&ring.sub(&top, &ring.mul(&part, &others)?)?, &prime)?;
            if !part.is_zero() {
                let below = ring.paid_write(&prime)?.pow(Expr::integer(power.into()));
                terms.insert(first, factor(engine, &(ring.paid_write(&part)? / below), budget)?);
            }
        }
    }
    // With no polynomial to lead, a fraction that has no minus does.
    if whole.is_zero()
        && let Some(first) = terms.iter().position(|term| term.without_minus().is_none() && *term != Expr::integer(0))
    {
        terms[..=first].rotate_right(1);
    }
    Ok(sum(terms))
}

/// The irreducible factors that hold the variable, with how often each divides.
fn factors_in(ring: &Ring, poly: &Poly, name: &Name) -> Result<Vec<(Fraction, u32)>> {
    let factors = poly.factor(ring.budget)?.factors.into_iter();
    let varying = factors.filter(|(factor, _)| !ring.vars_with(factor, name).is_empty());
    Ok(varying.map(|(factor, count)| (factor.into(), count)).collect())
}

/// The quotient and the remainder.
fn divided(main: &Univariate, dividend: &Fraction, divisor: &Fraction) -> Result<(Fraction, Fraction)> {
    let (quotient, remainder): (Coefficients, Coefficients) =
        main.divide(main.split(dividend)?, &main.split(divisor)?, Over::Fractions, &mut Working::default())?;
    Ok((main.joined(&quotient)?, main.joined(&remainder)?))
}

/// By Euclid's algorithm.
fn inverse_modulo(main: &Univariate, value: &Fraction, modulus: &Fraction) -> Result<Fraction> {
    let ring = &main.ring;
    // Each remainder, with the multiple of the value that leaves it.
    let mut last = (modulus.clone(), Fraction::from(Poly::zero()));
    let mut next = (divided(main, value, modulus)?.1, Fraction::from(Poly::one()));
    while main.split(&next.0)?.keys().any(|degree| *degree > 0) {
        let (quotient, remainder) = divided(main, &last.0, &next.0)?;
        let multiple = ring.sub(&last.1, &ring.mul(&quotient, &next.1)?)?;
        last = std::mem::replace(&mut next, (remainder, multiple));
    }
    if next.0.is_zero() {
        return Err(Error::unsupported(
            "two factors of the denominator share a root; write it with that root factored out",
        ));
    }
    ring.div(&next.1, &next.0)
}
