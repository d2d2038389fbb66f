//! Powers whose exponents are not whole numbers, as whole powers of atoms.

use super::read::Calls;
use super::{Form, Fraction, Ring, primes};
use crate::Error;
use crate::error::Result;
use crate::expr::integer::gcd_u64;
use crate::expr::{Constant, Expr, Op, Rational};
use crate::poly::{Poly, Var};

/// An exponent with a larger numerator or denominator is not taken apart: the degrees would be vast.
const SIMPLE_EXPONENT: i64 = 1000;
/// Each of so many nested powers is simplified with all that it holds. Those further in are simplified in one go.
const MOST_OPEN_POWERS: u32 = 3;
const LARGEST_INDEX: u64 = 1 << 20;

fn is_simple(exponent: &Rational) -> bool {
    exponent.as_small().is_some_and(|(top, bottom)| top.abs() <= SIMPLE_EXPONENT && bottom <= SIMPLE_EXPONENT)
}

impl Ring<'_> {
    /// The value of `whole`, which is `base^exponent` however it is spelled.
    pub(super) fn read_power(&mut self, whole: &Expr, base: &Expr, exponent: &Expr, calls: Calls) -> Result<Fraction> {
        if calls == Calls::Simplified || exponent.as_rational().is_some_and(|count| count.is_integer()) {
            return self.take_apart(whole, base, exponent, calls);
        }
        if self.open_powers == MOST_OPEN_POWERS {
            return self.read_simplified(whole);
        }
        self.open_powers += 1;
        let value = self.take_apart(whole, base, exponent, calls);
        self.open_powers -= 1;
        value
    }

    fn take_apart(&mut self, whole: &Expr, base: &Expr, exponent: &Expr, calls: Calls) -> Result<Fraction> {
        let power = self.read(exponent, calls)?;
        let number = power.as_rational();
        if let Some(count) = number.as_ref().and_then(Rational::to_i64).filter(|count| count.abs() < 1 << 32) {
            let base = self.read(base, calls)?;
            if count == 0 && base.is_zero() {
                return Err(Error::undefined("0^0 is undefined"));
            }
            let raised = self.pow(&base, count.unsigned_abs() as u32)?;
            return if count < 0 { self.divide(Rational::ONE.into(), raised) } else { Ok(raised) };
        }
        let value = self.read(base, calls)?;
        let is_e = *base.op() == Op::Constant(Constant::E);
        let has_logarithm = || exponent.any(|part| matches!(part.op(), Op::Call(_) | Op::Constant(Constant::I)));
        match (value.as_rational(), number) {
            (Some(base), Some(exponent)) if is_simple(&exponent) && self.has_plain_root(&base, &exponent) => {
                self.root_of_number(&base, &exponent)
            }
            (_, Some(exponent)) if is_simple(&exponent) && (is_e || base.as_variable().is_some()) => {
                let var = self.var_for(base, None, None);
                self.atom_power(var, &exponent)
            }
            (_, None) if calls == Calls::Raw && has_logarithm() => self.read_simplified(whole),
            (_, None) if is_e => self.exponential(&[(base.clone(), 1)], &power),
            (Some(base), None) if base.is_positive() => {
                let primes = primes::quick_factors(&base, self.budget)?;
                let bases: Vec<_> = primes.iter().map(|(prime, times)| (Expr::number(prime), *times)).collect();
                self.exponential(&bases, &power)
            }
            _ if calls == Calls::Raw => self.read_simplified(whole),
            (_, Some(exponent)) if is_simple(&exponent) => {
                let written = if self.form == Form::Expanded { self.paid_write(&value)? } else { base.clone() };
                let is_atom = self
                    .vars
                    .get(&(written.clone(), None))
                    .is_some_and(|var| value == Fraction::from(Poly::var_power(*var, self.atom(*var).index)));
                let var = self.var_for(&written, None, (!is_atom).then_some((1, value)));
                self.atom_power(var, &exponent)
            }
            (_, Some(count)) if count.is_integer() && value.top.len() > 1 && self.form == Form::Expanded => {
                Err(crate::limits::expansion_too_large())
            }
            // The base may be negative or zero, so the exponent cannot be split.
            _ => {
                let (base, unit) = (self.argument(base)?, self.argument(exponent)?);
                let var = self.var_for(&base, Some(unit), None);
                self.atom_power(var, &Rational::ONE)
            }
        }
    }

    fn has_plain_root(&self, base: &Rational, exponent: &Rational) -> bool {
        let is_square_root = exponent.denominator().to_i64() == Some(2);
        base.is_positive()
            || (base.is_negative() && if self.complex { is_square_root } else { !exponent.has_even_denominator() })
    }

    fn root_of_number(&mut self, base: &Rational, exponent: &Rational) -> Result<Fraction> {
        let mut value = Fraction::from(Rational::ONE);
        if base.is_negative() {
            let i = Expr::constant(Constant::I);
            let unit = if self.complex { self.read(&i, Calls::Simplified)? } else { value.neg() };
            value = self.pow(&unit, exponent.numerator().to_i64().map_or(0, |top| top.rem_euclid(4) as u32))?;
        }
        for (prime, times) in primes::quick_factors(&base.abs(), self.budget)? {
            let var = self.var_for(&Expr::number(&prime), None, Some((1, prime.into())));
            let factor = self.atom_power(var, &(exponent * &times.into()))?;
            value = self.mul(&value, &factor)?;
        }
        Ok(value)
    }

    /// A product of powers of positive bases, raised to a sum: each term of the sum gives its own atoms.
    fn exponential(&mut self, bases: &[(Expr, i64)], exponent: &Fraction) -> Result<Fraction> {
        let mut parts = Vec::new();
        if exponent.bottom.len() == 1 {
            for (monomial, coefficient) in exponent.top.terms() {
                let unit = self.quotient(Poly::term(monomial.clone(), Rational::ONE), exponent.bottom.clone())?;
                parts.push((coefficient.clone(), unit));
            }
        } else {
            let (content, top) = exponent.top.primitive();
            parts.push((content, Fraction { top, bottom: exponent.bottom.clone() }));
        }
        let mut value = Fraction::from(Rational::ONE);
        for (mut coefficient, mut unit) in parts {
            if !is_simple(&coefficient) {
                unit = unit.scale(&coefficient.abs());
                coefficient = &coefficient / &coefficient.abs();
            }
            let unit = unit.as_rational().is_none_or(|unit| !unit.is_one()).then(|| self.write(&unit));
            for (base, times) in bases {
                let relation = base.as_rational().filter(|_| unit.is_none()).map(|prime| (1, prime.into()));
                let var = self.var_for(base, unit.clone(), relation);
                let factor = self.atom_power(var, &(&coefficient * &(*times).into()))?;
                value = self.mul(&value, &factor)?;
            }
        }
        Ok(value)
    }

    /// The atom's base to `exponent` times its unit. The index grows until that is a whole power of the atom.
    fn atom_power(&mut self, var: Var, exponent: &Rational) -> Result<Fraction> {
        let too_fine = || Error::limit("the exponents have too large a common denominator");
        let (top, bottom) = exponent.as_small().ok_or_else(too_fine)?;
        let (old, bottom) = (u64::from(self.atom(var).index), bottom.unsigned_abs());
        let index = Some(old / gcd_u64(old, bottom) * bottom).filter(|index| *index <= LARGEST_INDEX);
        let index = index.ok_or_else(too_fine)?;
        self.is_stale |= index != old;
        self.atoms[var as usize].index = index as u32;
        let count = u32::try_from(top.unsigned_abs().saturating_mul(index / bottom)).map_err(|_| too_fine())?;
        let power = Poly::var_power(var, count);
        if top < 0 { self.quotient(Poly::one(), power) } else { self.quotient(power, Poly::one()) }
    }
}
