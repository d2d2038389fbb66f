//! Roots, powers and logarithms, taken of each positive factor on its own.

use std::cmp::Ordering;

use super::signs::Positives;
use super::tower::{Halt, I, Kind, PI, Quotient, Step, Tower, linear_in};
use crate::algebra::primes;
use crate::eval::Field;
use crate::expr::integer::gcd_u64;
use crate::expr::{Expr, Function, Op, Rational};
use crate::poly::Poly;

/// No unit is cut into more parts.
const LARGEST_INDEX: u64 = 5000;

/// The least multiple of an index that makes `share` a whole number of parts, and that number.
pub fn finer_index(index: u32, share: &Rational) -> Step<(u32, Rational)> {
    let (index, bottom) = (u64::from(index), share.as_small().ok_or(Halt::GaveUp)?.1.unsigned_abs());
    let finer = (index / gcd_u64(index, bottom)).saturating_mul(bottom);
    if finer > LARGEST_INDEX { Err(Halt::GaveUp) } else { Ok((finer as u32, share * &(finer as i64).into())) }
}

impl Tower<'_> {
    pub fn sqrt(&mut self, radicand: &Quotient) -> Step<Quotient> {
        self.power(radicand, &Rational::HALF.into())
    }

    pub fn power(&mut self, base: &Quotient, exponent: &Quotient) -> Step<Quotient> {
        let fraction = exponent.as_rational();
        if let Some(count) = fraction.as_ref().filter(|count| count.is_integer()) {
            return self.whole_power(base, count);
        }
        if !self.has_real_atoms(base) {
            return self.principal_power(base, exponent);
        }
        let Some(parts) = self.positives(base)? else {
            let is_undefined = fraction.is_some_and(|fraction| fraction.is_negative());
            return if is_undefined { Err(Halt::Empty) } else { Ok(Rational::ZERO.into()) };
        };
        match (parts.sign, fraction) {
            (Ordering::Less, _) if self.field == Field::Complex => self.power_by_logarithm(base, exponent),
            (Ordering::Less, Some(fraction)) if fraction.has_even_denominator() => Err(Halt::Empty),
            (Ordering::Less, None) => {
                let whole = exponent.constant_term().floor();
                let rest = self.opaque(Op::Pow, &[base.clone(), exponent.plus(&-&whole)])?;
                self.mul(&rest, &self.whole_power(base, &whole)?)
            }
            (sign, Some(fraction)) => {
                let is_negative = sign.is_lt() && !fraction.has_even_numerator();
                let mut value = Quotient::from(if is_negative { Rational::MINUS_ONE } else { Rational::ONE });
                for (factor, times) in self.with_primes(parts)? {
                    let root = self.root(&factor, &(&fraction * &times.into()))?;
                    value = self.mul(&value, &root)?;
                }
                Ok(value)
            }
            (_, None) => self.power_by_logarithm(base, exponent),
        }
    }

    fn power_by_logarithm(&mut self, base: &Quotient, exponent: &Quotient) -> Step<Quotient> {
        let logarithm = self.ln(base)?;
        self.exp(&self.mul(&logarithm, exponent)?)
    }

    /// Of a base that need not be real.
    fn principal_power(&mut self, base: &Quotient, exponent: &Quotient) -> Step<Quotient> {
        if let (Some(fraction), true) = (exponent.as_rational(), base.bottom == Poly::one()) {
            let size = base.top.primitive().0.abs();
            let (outside, inside) = (self.power(&size.clone().into(), exponent)?, base.top.scale(&size.recip()));
            let root = self.root(&inside, &fraction)?;
            return self.mul(&outside, &root);
        }
        match self.polar(base)? {
            Some(_) => self.power_by_logarithm(base, exponent),
            None => self.opaque(Op::Pow, &[base.clone(), exponent.clone()]),
        }
    }

    /// A power of a polynomial with whole coefficients, which is positive if its atoms are real.
    pub fn root(&mut self, radicand: &Poly, exponent: &Rational) -> Step<Quotient> {
        if exponent.is_integer() {
            return self.whole_power(&radicand.clone().into(), exponent);
        }
        if let [var] = radicand.variables()[..]
            && *radicand == Poly::var(var)
            && self.atom(var).is_real
        {
            match self.atom(var).kind.clone() {
                Kind::Root(inner, index) => return self.root(&inner, &(exponent / &i64::from(index).into())),
                Kind::Exp(unit, index) => return self.exp(&unit.scale(&(exponent / &i64::from(index).into()))),
                _ => {}
            }
        }
        let known = self.find(|kind| match kind {
            Kind::Root(other, index) => Ok(self.reduced(other.sub(radicand))?.is_zero().then_some(*index)),
            _ => Ok(None),
        })?;
        let (index, count) = finer_index(known.map_or(1, |(_, index)| index), exponent)?;
        let var = match known {
            Some((var, old)) if old == index => var,
            _ => {
                let written = self.write_poly(radicand).pow(Expr::number(&Rational::new(1, index.into())));
                let var = self.add_atom(Kind::Root(radicand.clone(), index), written, self.is_real(radicand));
                self.relate(var, index, radicand.clone());
                known.inspect(|(coarse, old)| self.replace(*coarse, Poly::var_power(var, index / old)));
                var
            }
        };
        self.whole_power(&Poly::var(var).into(), &count)
    }

    fn with_primes(&self, Positives { number, mut factors, .. }: Positives) -> Step<Vec<(Poly, i64)>> {
        let primes = primes::quick_factors(&number, self.budget)?;
        factors.extend(primes.into_iter().map(|(prime, times)| (Poly::constant(prime), times)));
        Ok(factors)
    }

    pub fn ln(&mut self, argument: &Quotient) -> Step<Quotient> {
        if self.has_real_atoms(argument) {
            match self.positives(argument)? {
                Some(parts) if parts.sign.is_gt() => return self.ln_of_positive(parts),
                Some(_) if self.field == Field::Complex => {}
                _ => return Err(Halt::Empty),
            }
        }
        let Some((square, angle)) = self.polar(argument)? else {
            return self.opaque(Op::Call(Function::Ln), std::slice::from_ref(argument));
        };
        let size = self.ln(&square)?.scale(&Rational::HALF);
        self.add(&size, &self.mul(&angle, &Poly::var(I).into())?)
    }

    fn ln_of_positive(&mut self, parts: Positives) -> Step<Quotient> {
        let mut sum = Quotient::from(Rational::ZERO);
        for (factor, times) in self.with_primes(parts)? {
            let only = factor.variables().first().copied().filter(|var| factor == Poly::var(*var));
            let (logarithm, index) = match only.map(|var| self.atom(var).kind.clone()) {
                Some(Kind::Exp(unit, index)) => (unit, index),
                Some(Kind::Root(radicand, index)) => (self.ln(&radicand.into())?, index),
                _ => {
                    let written = Expr::call(Function::Ln, [self.write_poly(&factor)]);
                    (self.intern(Kind::Ln(factor), written, true)?, 1)
                }
            };
            sum = self.add(&sum, &logarithm.scale(&Rational::new(times, index.into())))?;
        }
        Ok(sum)
    }

    /// The square of the size and the principal angle, if the value is not zero and its two parts can be told apart.
    pub fn polar(&mut self, value: &Quotient) -> Step<Option<(Quotient, Quotient)>> {
        let [real, imaginary] = linear_in(&value.bottom, I);
        let conjugate = real.sub(&self.times(&imaginary, &Poly::var(I))?);
        let [x, y] = linear_in(&self.times(&value.top, &conjugate)?, I);
        if ![&real, &imaginary, &x, &y].iter().all(|part| self.is_real(part)) {
            return Ok(None);
        }
        let bottom = self.times(&value.bottom, &conjugate)?;
        let (x, y) = (self.quotient(x, bottom.clone())?, self.quotient(y, bottom)?);
        let half_turns = |count: Rational| Quotient::from(Poly::var(PI).scale(&count));
        let angle = match (self.sign(&x)?, self.sign(&y)?) {
            (Ordering::Equal, Ordering::Equal) => return Ok(None),
            (Ordering::Equal, up) => half_turns(Rational::new(up as i64, 2)),
            (right, up) => {
                let turn = if right.is_gt() { 0 } else { up.then(Ordering::Greater) as i64 };
                let slope = self.atan(&self.div(&y, &x)?)?;
                self.add(&slope, &half_turns(turn.into()))?
            }
        };
        Ok(Some((self.add(&self.mul(&x, &x)?, &self.mul(&y, &y)?)?, angle)))
    }
}
