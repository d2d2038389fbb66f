//! Gammas whose arguments differ by whole numbers, as multiples of one.
//!
//! The atom is `1/gamma` at the highest of the arguments. The others are polynomials times it even at the poles, so no
//! step divides by what may be zero.

use std::collections::BTreeSet;

use super::tower::{Halt, Kind, PI, Quotient, Step, Tower};
use crate::expr::{Expr, Function, Name, Op, Rational};
use crate::poly::{Poly, Var};

/// Arguments further apart are not related.
const MOST_STEPS: i64 = 200;
/// `gamma(n*x)` is written as `n` gammas up to this `n`.
const LARGEST_MULTIPLE: i64 = 6;

fn steps(gap: &Rational) -> Option<i64> {
    gap.to_i64().filter(|steps| (-MOST_STEPS..=MOST_STEPS).contains(steps))
}

/// A variable of the upper argument of a binomial, in which the formula is continuous wherever it has a value.
///
/// A binomial is a quotient of gammas but for a negative integer above, and there it is their limit.
pub fn continuous_variable(formula: &Expr) -> Option<Name> {
    let mut names = BTreeSet::new();
    formula.for_each(|part| {
        if let (Op::Call(Function::Binomial), [above, _]) = (part.op(), part.args()) {
            names.extend(above.variables());
        }
    });
    names.into_iter().find(|name| {
        let varies = formula.try_fold(|part, varies: &[bool]| {
            let is_number = |place: usize, test: fn(&Rational) -> bool| {
                part.args()[place].as_rational().is_some_and(|value| test(&value))
            };
            match (part.op(), varies) {
                (Op::Variable(other), _) => Ok(other == name),
                _ if !varies.contains(&true) => Ok(false),
                (Op::Neg | Op::Add | Op::Sub | Op::Mul | Op::Div, _)
                | (Op::Call(Function::Gamma | Function::Factorial), _)
                | (Op::Call(Function::Binomial), [_, false]) => Ok(true),
                (Op::Pow, _) if is_number(0, Rational::is_positive) || is_number(1, Rational::is_integer) => Ok(true),
                _ => Err(()),
            }
        });
        varies.is_ok()
    })
}

impl Tower<'_> {
    pub fn binomial(&mut self, n: &Quotient, k: &Quotient) -> Step<Quotient> {
        let (above, below) = (n.plus(&Rational::ONE), k.plus(&Rational::ONE));
        let rest = self.sub(&above, k)?;
        let top = match k.as_rational().as_ref().and_then(steps) {
            Some(..0) => return Ok(Rational::ZERO.into()),
            Some(count) => self.rising(&rest, count)?,
            None if self.is_no_pole(&above)? => {
                let (whole, part) = (self.gamma(&above)?, self.over_gamma(&rest, false)?);
                self.mul(&whole, &part)?
            }
            None => return self.opaque(Op::Call(Function::Binomial), &[n.clone(), k.clone()]),
        };
        let divisor = self.over_gamma(&below, false)?;
        self.mul(&top, &divisor)
    }

    /// Whether gamma has a value there, but perhaps at isolated values of the generic variable.
    fn is_no_pole(&mut self, x: &Quotient) -> Step<bool> {
        let is_generic = |var| self.generic.is_some() && self.atom(var).written.as_variable() == self.generic.as_ref();
        let (moving, fixed): (Vec<_>, Vec<_>) = x.top.variables().into_iter().partition(|var| is_generic(*var));
        let is_fixed = |var: &Var| self.generic.as_ref().is_none_or(|name| !self.atom(*var).written.mentions(name));
        let moves_evenly = moving.iter().any(|var| x.top.derivative(*var).as_constant().is_some());
        Ok((moves_evenly && x.bottom == Poly::one() && fixed.iter().all(is_fixed))
            || x.as_rational().is_some_and(|number| !number.is_integer())
            || (self.has_real_atoms(x) && self.sign(x)?.is_gt()))
    }

    pub fn gamma(&mut self, argument: &Quotient) -> Step<Quotient> {
        let reciprocal = self.over_gamma(argument, true)?;
        self.div(&Rational::ONE.into(), &reciprocal)
    }

    /// `x*(x + 1)*...`, of so many factors.
    fn rising(&self, x: &Quotient, count: i64) -> Step<Quotient> {
        (0..count).try_fold(Rational::ONE.into(), |product, step| self.mul(&product, &x.plus(&step.into())))
    }

    /// `sin(pi*x)/pi`, which is `1/(gamma(x)*gamma(1 - x))`.
    fn reflection(&mut self, x: &Quotient) -> Step<Quotient> {
        let pi = Quotient::from(Poly::var(PI));
        let [_, sine] = self.cos_and_sin(&self.mul(x, &pi)?)?;
        self.div(&sine, &pi)
    }

    /// `is_nonzero` says that the argument is known to be no pole.
    fn over_gamma(&mut self, x: &Quotient, is_nonzero: bool) -> Step<Quotient> {
        if let Some(number) = x.as_rational() {
            return self.over_gamma_of_number(&number);
        }
        // The unit is the finest multiple of the varying part that occurs.
        let varying = |x: &Quotient| x.plus(&-&x.constant_term()).top.primitive();
        let (content, direction) = varying(x);
        let mut unit = content.gcd(&Rational::ONE);
        for atom in &self.atoms {
            if let Kind::OverGamma { argument, .. } = &atom.kind
                && let (other, along) = varying(argument)
                && along == direction
            {
                unit = unit.gcd(&other);
            }
        }
        let multiple = (&content / &unit).abs().to_i64();
        match multiple.filter(|multiple| (2..=LARGEST_MULTIPLE).contains(multiple) && x.bottom == Poly::one()) {
            Some(multiple) => self.by_multiplication(x, multiple, is_nonzero),
            None => self.by_shifting(x, is_nonzero),
        }
    }

    fn over_gamma_of_number(&mut self, number: &Rational) -> Step<Quotient> {
        // Between zero and one, with one included.
        let base = &(number + &(-number).floor()) + &Rational::ONE;
        let count = steps(&(number - &base)).ok_or(Halt::GaveUp)?;
        let at_base = if base.is_one() {
            base.clone().into()
        } else if base == Rational::HALF {
            self.root(&Poly::var(PI), &Rational::new(-1, 2))?
        } else if base > Rational::HALF {
            let mirrored = self.over_gamma_of_number(&(&Rational::ONE - &base))?;
            let product = self.reflection(&base.clone().into())?;
            self.div(&product, &mirrored)?
        } else if base.has_even_denominator() && !(&base + &base).has_even_denominator() {
            // Legendre's formula leads to odd denominators.
            let (double, next) = (&base + &base, &base + &Rational::HALF);
            let (double_value, next) = (self.over_gamma_of_number(&double)?, self.over_gamma_of_number(&next)?);
            let scale = self.multiplication_factor(&double.into(), 2)?;
            self.div(&double_value, &self.mul(&scale, &next)?)?
        } else {
            self.by_shifting(&base.clone().into(), true)?
        };
        let raised = self.div(&at_base, &self.rising(&base.into(), count)?)?;
        self.mul(&raised, &self.rising(&number.clone().into(), -count)?)
    }

    /// `(2*pi)^((n - 1)/2)*n^(1/2 - x)`
    fn multiplication_factor(&mut self, x: &Quotient, n: i64) -> Step<Quotient> {
        let circle = self.power(&Poly::var(PI).scale(&2.into()).into(), &Rational::new(n - 1, 2).into())?;
        let scale = self.power(&Rational::from(n).into(), &x.neg().plus(&Rational::HALF))?;
        self.mul(&circle, &scale)
    }

    /// Gauss's formula: `1/gamma(x)` is that factor over the gammas of `(x + j)/n`.
    fn by_multiplication(&mut self, x: &Quotient, n: i64, is_nonzero: bool) -> Step<Quotient> {
        (0..n).try_fold(self.multiplication_factor(x, n)?, |product, j| {
            let factor = self.by_shifting(&x.plus(&j.into()).scale(&Rational::new(1, n)), is_nonzero)?;
            self.mul(&product, &factor)
        })
    }

    fn by_shifting(&mut self, x: &Quotient, is_nonzero: bool) -> Step<Quotient> {
        let gap = |a: &Quotient, b: &Quotient| Ok(self.sub(a, b)?.as_rational().as_ref().and_then(steps));
        let shifted = self.find(|kind| match kind {
            Kind::OverGamma { argument, .. } => gap(argument, x),
            _ => Ok(None),
        })?;
        let mirrored = self.find(|kind| match kind {
            Kind::OverGamma { argument, is_nonzero: true } => gap(&argument.neg().plus(&Rational::ONE), x),
            _ => Ok(None),
        })?;
        if let (None, Some((_, count @ ..0))) = (shifted, mirrored) {
            let lower = x.plus(&count.into());
            let divisor = self.rising(&lower, -count)?;
            if self.has_real_atoms(&divisor) && self.sign(&divisor)?.is_ne() {
                let value = self.by_shifting(&lower, false)?;
                return self.div(&value, &divisor);
            }
        }
        match (shifted, mirrored) {
            (Some((var, count @ 0..)), _) => self.mul(&self.rising(x, count)?, &Poly::var(var).into()),
            (None, Some((var, count @ 0..))) => {
                let product = self.reflection(&x.plus(&count.into()))?;
                self.mul(&self.rising(x, count)?, &self.div(&product, &Poly::var(var).into())?)
            }
            _ => {
                let written = Expr::integer(1) / Expr::call(Function::Gamma, [self.write(x)]);
                let var =
                    self.add_atom(Kind::OverGamma { argument: x.clone(), is_nonzero }, written, self.has_real_atoms(x));
                // What was read before may be a multiple of this one.
                self.is_stale = true;
                Ok(Poly::var(var).into())
            }
        }
    }
}
