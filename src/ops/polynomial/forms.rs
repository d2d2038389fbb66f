//! The multiplied-out and the factored form of an expression.

use std::collections::BTreeMap;

use crate::Error;
use crate::algebra::{Form, Ring, primes, product, radical};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::order::factor_key;
use crate::expr::{Expr, Op, Rational};
use crate::poly::Poly;
use crate::work::{Budget, Spent};

/// A product is taken apart only so far; a longer one is multiplied out.
const MOST_PARTS: usize = 4096;

pub fn expand(engine: &Engine, expr: &Expr, budget: &Budget) -> Result<Expr> {
    let (ring, value) = Ring::of(engine, Form::Expanded, expr, budget)?;
    ring.paid_write(&value)
}

/// One quotient in lowest terms, with its numerator multiplied out and its denominator factored.
pub fn together(engine: &Engine, expr: &Expr, budget: &Budget) -> Result<Expr> {
    let (ring, value) = Ring::of(engine, Form::Quotient, expr, budget)?;
    let (content, top) = value.top.primitive();
    if value.top.len() < 2 {
        return if value.is_polynomial() { ring.paid_write(&value) } else { factor(engine, expr, budget) };
    }
    let number = Expr::number(&content.denominator());
    let (top, below) = match value.is_polynomial() {
        true if ring.decimals || content.is_integer() => return ring.paid_write(&value),
        true => (top.scale(&content.numerator()), number),
        false => {
            let below = factor(engine, &(number * ring.paid_write(&value.bottom.into())?), budget)?;
            let positive = below.without_minus();
            let top = top.scale(&content.numerator());
            positive.map_or((top.clone(), below), |below| (top.neg(), below))
        }
    };
    Ok(ring.paid_write(&top.into())? / below)
}

/// The irreducible factors over the rationals; for a number, its primes.
pub fn factor(engine: &Engine, expr: &Expr, budget: &Budget) -> Result<Expr> {
    let (parts, exponents): (Vec<Expr>, Vec<i32>) = visible_factors(expr).into_iter().unzip();
    let (mut ring, values) = Ring::over(engine, Form::Quotient, &parts, budget)?;
    ring.decimals = expr.has_decimals();
    let mut unit = Rational::ONE;
    let mut factors = BTreeMap::<Poly, i64>::new();
    for (value, exponent) in values.iter().zip(exponents) {
        if value.is_zero() && exponent < 0 {
            return Err(Error::undefined("division by zero"));
        }
        for (side, exponent) in [(&value.top, exponent), (&value.bottom, -exponent)] {
            let factored = side.factor(budget).map_err(incomplete)?;
            unit = &unit * &number_power(&factored.unit, exponent.into(), budget)?;
            for (factor, times) in factored.factors {
                *factors.entry(factor).or_default() += i64::from(times) * i64::from(exponent);
            }
        }
    }
    factors.retain(|_, times| *times != 0 && !unit.is_zero());
    // Roots from different parts may multiply to a number.
    let (roots, mut factors): (BTreeMap<_, _>, BTreeMap<_, _>) =
        factors.into_iter().partition(|(factor, _)| ring.is_constant(factor) && has_only_roots(&ring, factor));
    let mut constant = unit.into();
    for (root, times) in roots {
        let power = ring.pow(&root.into(), u32::try_from(times.unsigned_abs()).map_err(|_| Spent)?)?;
        constant = if times < 0 { ring.div(&constant, &power)? } else { ring.mul(&constant, &power)? };
    }
    let (top, bottom) = (constant.top.factor(budget)?, constant.bottom.factor(budget)?);
    factors.extend(top.factors.into_iter().map(|(factor, times)| (factor, times.into())));
    for (factor, times) in bottom.factors {
        *factors.entry(factor).or_default() -= i64::from(times);
    }
    if factors.is_empty() && !ring.decimals {
        return factor_number(&top.unit, budget);
    }
    write_factors(&ring, top.unit, factors)
}

fn has_only_roots(ring: &Ring, poly: &Poly) -> bool {
    poly.variables().iter().all(|var| ring.atom(*var).relation.is_some())
}

fn incomplete(spent: Spent) -> Error {
    Error::limit(format!("the factoring could not be completed: {}", Error::from(spent)))
}

/// The parts that an expression is a product of as it stands, with their exponents. These need no multiplying out.
fn visible_factors(expr: &Expr) -> Vec<(Expr, i32)> {
    let (mut parts, mut pending) = (Vec::new(), vec![(expr, 1i32)]);
    while let Some((part, exponent)) = pending.pop() {
        let times = |power: &Expr| {
            let power = i32::try_from(power.as_rational()?.to_i64()?).ok()?;
            power.checked_mul(exponent).filter(|total| power > 0 && *total != i32::MIN)
        };
        match (part.op(), part.args()) {
            _ if parts.len() + pending.len() >= MOST_PARTS => parts.push((part.clone(), exponent)),
            (Op::Mul, [left, right]) => pending.extend([(right, exponent), (left, exponent)]),
            (Op::Div, [left, right]) if exponent > 0 => pending.extend([(right, -exponent), (left, exponent)]),
            (Op::Neg, [operand]) => {
                parts.push((Expr::integer(-1), exponent));
                pending.push((operand, exponent));
            }
            (Op::Pow, [base, power]) => match times(power) {
                Some(total) => pending.push((base, total)),
                None => parts.push((part.clone(), exponent)),
            },
            _ => parts.push((part.clone(), exponent)),
        }
    }
    parts
}

fn number_power(base: &Rational, exponent: i64, budget: &Budget) -> Result<Rational> {
    let count = u32::try_from(exponent.unsigned_abs()).map_err(|_| Spent)?;
    let power = Poly::constant(base.clone()).checked_pow(count, budget)?.as_constant().expect("a power of a number");
    Ok(if exponent < 0 { power.recip() } else { power })
}

fn factor_number(value: &Rational, budget: &Budget) -> Result<Expr> {
    if value.is_zero() {
        return Ok(Expr::integer(0));
    }
    let primes = primes::factors(&value.abs(), budget).map_err(incomplete)?;
    let powers = primes.iter().map(|(prime, times)| (radical(Expr::number(prime), &times.abs().into()), *times < 0));
    Ok(product(&(value / &value.abs()), powers.collect(), false))
}

fn write_factors(ring: &Ring, mut unit: Rational, factors: BTreeMap<Poly, i64>) -> Result<Expr> {
    let (atoms, sums): (Vec<_>, Vec<_>) = factors.into_iter().partition(|(factor, _)| factor.len() == 1);
    let written = ring.write_powers(atoms.iter().map(|(atom, times)| (atom.variables()[0], *times)));
    let mut brackets = Vec::new();
    for (factor, times) in sums {
        let mut divisor = if ring.leads_with_minus(&factor) { Rational::MINUS_ONE } else { Rational::ONE };
        // A line with decimals gets `x - 0.5` for `2*x - 1`.
        let leading = factor.terms()[0].1.abs();
        if ring.decimals && !unit.is_integer() && leading.recip().terminates() {
            divisor = &divisor * &leading;
        }
        unit = &unit * &number_power(&divisor, times, ring.budget)?;
        brackets.push((factor.scale(&divisor.recip()), times));
    }
    // `1 - x` is smaller than `-(x - 1)`.
    if let ([], [(only, 1)]) = (&written[..], &brackets[..])
        && unit == Rational::MINUS_ONE
    {
        return Ok(ring.write_poly(&only.neg()));
    }
    let degree = |factor: &Poly| factor.terms().iter().map(|term| term.0.total_degree()).max();
    let mut ranked: Vec<_> = written.into_iter().map(|factor| (None, factor)).collect();
    for (factor, times) in brackets {
        ranked.push((
            degree(&factor),
            (radical(ring.paid_write(&factor.clone().into())?, &times.abs().into()), times < 0),
        ));
    }
    ranked.sort_by_cached_key(|(_, (factor, _))| factor_key(factor));
    // The brackets stand together now, and those of lower degree go first.
    for run in ranked.chunk_by_mut(|a, b| a.0.is_some() == b.0.is_some()) {
        run.sort_by_key(|(degree, _)| *degree);
    }
    let written = ranked.into_iter().map(|(_, factor)| factor).collect();
    Ok(product(&unit, written, ring.decimals))
}
