//! The sign of a real value within a case: from its factors, from what their atoms are, or else by a split.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::tower::{Halt, Kind, PI, Quotient, Step, Tower, linear_in};
use crate::eval;
use crate::expr::Rational;
use crate::limits::recurse;
use crate::poly::{Factored, Monomial, Poly, Var};

/// A value that is not zero, as its sign, a positive number, and powers of positive polynomials.
pub struct Positives {
    pub sign: Ordering,
    pub number: Rational,
    pub factors: Vec<(Poly, i64)>,
}

pub fn product(a: Ordering, b: Ordering) -> Ordering {
    (a as i8 * b as i8).cmp(&0)
}

impl Tower<'_> {
    pub fn sign(&mut self, value: &Quotient) -> Step<Ordering> {
        Ok(self.positives(value)?.map_or(Equal, |parts| parts.sign))
    }

    pub fn sign_of_poly(&mut self, poly: &Poly) -> Step<Ordering> {
        recurse(|| self.sign(&poly.clone().into()))
    }

    /// There are none if the value is zero. Its atoms must be real.
    pub fn positives(&mut self, value: &Quotient) -> Step<Option<Positives>> {
        let mut parts = Positives { sign: Greater, number: Rational::ONE, factors: Vec::new() };
        for (poly, side) in [(&value.bottom, -1), (&value.top, 1)] {
            let zero = || if side < 0 { Err(Halt::Empty) } else { Ok(None) };
            let poly = self.reduced(poly.clone())?;
            if poly.is_zero() {
                return zero();
            }
            let factored = self.factored(&poly)?;
            parts.sign = product(parts.sign, factored.unit.sign());
            parts.number = &parts.number * &factored.unit.abs().pow(side);
            for (factor, times) in factored.factors {
                let sign = self.sign_of_factor(&factor)?;
                if sign.is_eq() {
                    return zero();
                }
                parts.sign = if times % 2 == 1 { product(parts.sign, sign) } else { parts.sign };
                let size = if sign.is_lt() { factor.neg() } else { factor };
                parts.factors.push((size, i64::from(side) * i64::from(times)));
            }
        }
        Ok(Some(parts))
    }

    /// Some factors show only when all terms have one degree in a sine and its cosine: `1 + 2*s*c` is `(s + c)^2`.
    fn factored(&self, poly: &Poly) -> Step<Factored> {
        let mut level = poly.clone();
        for sine in poly.variables().into_iter().filter(|var| matches!(self.atom(*var).kind, Kind::Sine(..))) {
            let degree = |monomial: &Monomial| monomial.degree_in(sine) + monomial.degree_in(sine + 1);
            let highest = level.terms().iter().map(|(monomial, _)| degree(monomial)).max().unwrap_or(0);
            if level.terms().iter().all(|(monomial, _)| degree(monomial) % 2 == highest % 2) {
                let one = Poly::var_power(sine, 2).add(&Poly::var_power(sine + 1, 2));
                let mut terms = Vec::new();
                for (monomial, coefficient) in level.terms() {
                    let filler = one.pow((highest - degree(monomial)) / 2, self.budget)?;
                    let term = filler.mul(&Poly::term(monomial.clone(), coefficient.clone()), self.budget)?;
                    terms.extend_from_slice(term.terms());
                }
                level = Poly::from_terms(terms);
            }
        }
        let coarse = level.factor(self.budget)?;
        if level == *poly {
            return Ok(coarse);
        }
        let mut fine = Factored { unit: coarse.unit, factors: Vec::new() };
        for (factor, times) in coarse.factors {
            let factor = self.reduced(factor)?;
            if factor.is_zero() {
                return Ok(poly.factor(self.budget)?);
            }
            let parts = factor.factor(self.budget)?;
            fine.unit = &fine.unit * &parts.unit.pow(times as i32);
            fine.factors.extend(parts.factors.into_iter().map(|(part, count)| (part, count * times)));
        }
        Ok(fine)
    }

    /// The factor is irreducible and primitive.
    fn sign_of_factor(&mut self, factor: &Poly) -> Step<Ordering> {
        if self.is_constant(factor) {
            return match eval::sign(&self.write_poly(factor), self.budget) {
                Some(sign) => Ok(sign),
                None => self.vanishes(factor)?.then_some(Equal).ok_or(Halt::GaveUp),
            };
        }
        for (fact, sign) in &self.facts {
            let (content, fact) = self.reduced(fact.clone())?.primitive();
            if fact == *factor {
                return Ok(product(content.sign(), *sign));
            }
        }
        let is_positive = |(monomial, coefficient): &(Monomial, Rational)| {
            coefficient.is_positive() && monomial.powers().iter().all(|(var, _)| self.is_positive(*var))
        };
        if factor.terms().iter().all(is_positive) {
            return Ok(Greater);
        }
        for var in factor.variables().into_iter().rev() {
            if let Kind::Root(radicand, 2) = self.atom(var).kind.clone()
                && !self.is_constant(&radicand)
            {
                return self.sign_with_root(linear_in(factor, var), &radicand);
            }
            // An atom whose square the case has fixed is the root of that, up to its sign.
            if let Some((2, square)) = self.atom(var).relation.clone()
                && square.as_constant().is_some_and(|square| square.is_positive())
                && !self.is_constant(&Poly::var(var))
                && *factor != Poly::var(var)
            {
                let ([a, b], sign) = (linear_in(factor, var), self.sign_of_poly(&Poly::var(var))?);
                return self.sign_with_root([a, b.scale(&(sign as i64).into())], &square);
            }
        }
        if let Some(inner) = self.without_rising_function(factor)? {
            return recurse(|| self.sign(&inner));
        }
        self.sign_of_quadratic(factor)?.ok_or_else(|| Halt::Split(factor.clone()))
    }

    /// Something of the same sign, if this is a difference of two values of `exp`, `ln` or `atan`.
    fn without_rising_function(&self, factor: &Poly) -> Step<Option<Quotient>> {
        let sides = match factor.terms() {
            [(first, _)] => return Ok(self.argument_of_ln(first).map(|argument| argument.sub(&Poly::one()).into())),
            [(first, plus), (second, minus)] if plus.is_one() && (-minus).is_one() => [first, second],
            _ => return Ok(None),
        };
        if let [Some(a), Some(b)] = sides.map(|side| self.argument_of_ln(side)) {
            return Ok(Some(a.sub(b).into()));
        }
        if let [Some(Kind::Atan(a)), Some(Kind::Atan(b))] = sides.map(|side| self.kind_of(side)) {
            return self.sub(a, b).map(Some);
        }
        let mut exponent = Quotient::from(Rational::ZERO);
        for (side, sign) in sides.into_iter().zip([1, -1]) {
            for &(var, times) in side.powers() {
                let Kind::Exp(unit, index) = &self.atom(var).kind else { return Ok(None) };
                exponent =
                    self.add(&exponent, &unit.scale(&Rational::new(sign * i64::from(times), (*index).into())))?;
            }
        }
        Ok(Some(exponent))
    }

    fn kind_of(&self, monomial: &Monomial) -> Option<&Kind> {
        if let [(var, 1)] = monomial.powers() { Some(&self.atom(*var).kind) } else { None }
    }

    fn argument_of_ln(&self, monomial: &Monomial) -> Option<&Poly> {
        if let Some(Kind::Ln(argument)) = self.kind_of(monomial) { Some(argument) } else { None }
    }

    /// Of `a*x^2 + b*x + c`, if its discriminant is a number or is plainly not positive.
    fn sign_of_quadratic(&mut self, poly: &Poly) -> Step<Option<Ordering>> {
        let Some(var) = poly.variables().into_iter().rfind(|var| !self.is_constant(&Poly::var(*var))) else {
            return Ok(None);
        };
        let slope = poly.derivative(var);
        let Some(bend) = slope.derivative(var).as_constant().filter(|bend| !bend.is_zero()) else { return Ok(None) };
        let discriminant = slope.mul(&slope, self.budget)?.sub(&poly.scale(&(&bend + &bend)));
        let is_minus_square = |(monomial, coefficient): &(Monomial, Rational)| {
            coefficient.is_negative() && monomial.powers().iter().all(|(_, exponent)| exponent % 2 == 0)
        };
        if discriminant.as_constant().is_none() && !discriminant.terms().iter().all(is_minus_square) {
            return Ok(None);
        }
        let root = match self.sign_of_poly(&discriminant)? {
            Less => return Ok(Some(bend.sign())),
            Equal => Poly::zero(),
            Greater if discriminant.as_constant().is_some() => self.sqrt(&discriminant.into())?.top,
            Greater => return Ok(None),
        };
        let sides = product(self.sign_of_poly(&slope.sub(&root))?, self.sign_of_poly(&slope.add(&root))?);
        Ok(Some(product(bend.sign(), sides)))
    }

    /// Of `a + b*sqrt(radicand)`: where the terms pull apart, the one with the larger square wins.
    fn sign_with_root(&mut self, [a, b]: [Poly; 2], radicand: &Poly) -> Step<Ordering> {
        let (of_a, of_b) = (self.sign_of_poly(&a)?, self.sign_of_poly(&b)?);
        if product(of_a, of_b) != Less {
            return Ok(of_a.then(of_b));
        }
        let gap = self.times(&a, &a)?.sub(&self.times(&self.times(&b, &b)?, radicand)?);
        Ok(product(of_a, self.sign_of_poly(&gap)?))
    }

    pub fn is_positive(&self, var: Var) -> bool {
        let atom = self.atom(var);
        let is_of_positive_kind =
            matches!(atom.kind, Kind::Root(..) | Kind::Exp(..) | Kind::Atan(_) | Kind::Chord(3..));
        atom.is_real && (is_of_positive_kind || var == PI)
    }
}
