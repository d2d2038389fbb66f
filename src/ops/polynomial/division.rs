//! Long division of polynomials in one variable, whose coefficients may be symbolic.

use std::collections::BTreeMap;

use crate::Error;
use crate::algebra::{Form, Fraction, Ring, signed_terms, sum};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Name, Rational};
use crate::ops::common::{Working, main_variable};
use crate::poly::{Poly, Var};
use crate::work::Budget;

/// What the coefficients of a quotient may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Over {
    Fractions,
    Integers,
}

/// The non-zero coefficients of the powers of the main variable.
pub type Coefficients = BTreeMap<u32, Fraction>;

/// A ring with a main variable.
pub struct Univariate<'a> {
    pub ring: Ring<'a>,
    var: Var,
}

/// The quotient and the remainder for the arguments of `quo` or `rem`.
pub fn divide(engine: &Engine, args: &[Expr], over: Over, working: &mut Working, budget: &Budget) -> Result<[Expr; 2]> {
    let name = main_variable(&args[..2], args.get(2))?;
    let (main, polys) = Univariate::over(engine, &args[..2], &name, budget)?;
    let (dividend, divisor) = (&polys[0], &polys[1]);
    if over == Over::Integers && !polys.iter().flat_map(BTreeMap::values).all(is_integral) {
        return Err(Error::unsupported("iquo and irem need integer coefficients"));
    }
    let number = |poly: &Coefficients| match poly.last_key_value() {
        None => Some(Rational::ZERO),
        Some((degree, value)) => value.as_rational().filter(|_| *degree == 0),
    };
    let are_numbers = over == Over::Integers || (args.len() == 2 && args.iter().all(Expr::is_constant));
    if let (true, Some(a), Some(b)) = (are_numbers && !divisor.is_empty(), number(dividend), number(divisor)) {
        let quotient = (&a / &b).floor();
        let remainder = &a - &(&quotient * &b);
        return Ok([quotient, remainder].map(|value| Expr::number_in(&value, main.ring.decimals)));
    }
    working.note("the dividend", || main.write(dividend));
    let (quotient, remainder) = main.divide(dividend.clone(), divisor, over, working)?;
    let (quotient, remainder) = (main.write(&quotient), main.write(&remainder));
    working.note("divisor times quotient, plus remainder", || {
        sum([main.write(divisor) * quotient.clone(), remainder.clone()])
    });
    Ok([quotient, remainder])
}

fn is_integral(value: &Fraction) -> bool {
    value.is_polynomial() && value.top.terms().iter().all(|term| term.1.is_integer())
}

impl<'a> Univariate<'a> {
    /// An error unless each expression is a polynomial in `name`.
    pub fn over(
        engine: &'a Engine,
        exprs: &[Expr],
        name: &Name,
        budget: &'a Budget,
    ) -> Result<(Self, Vec<Coefficients>)> {
        let (main, values) = Self::with_values(engine, exprs, name, budget)?;
        let mut polys = Vec::new();
        for (expr, value) in exprs.iter().zip(&values) {
            if !main.is_polynomial(&value.top, name) || !main.ring.vars_with(&value.bottom, name).is_empty() {
                return Err(Error::unsupported(format!("{expr:.60} is not a polynomial in {name}")));
            }
            polys.push(main.split(value)?);
        }
        Ok((main, polys))
    }

    /// An error unless the expression is a quotient of two polynomials in `name`.
    pub fn of_quotient(engine: &'a Engine, expr: &Expr, name: &Name, budget: &'a Budget) -> Result<(Self, Fraction)> {
        let (main, mut values) = Self::with_values(engine, std::slice::from_ref(expr), name, budget)?;
        let value = values.remove(0);
        match main.is_polynomial(&value.top, name) && main.is_polynomial(&value.bottom, name) {
            true => Ok((main, value)),
            false => Err(Error::unsupported(format!("{expr:.60} is not a quotient of polynomials in {name}"))),
        }
    }

    fn with_values(
        engine: &'a Engine,
        exprs: &[Expr],
        name: &Name,
        budget: &'a Budget,
    ) -> Result<(Self, Vec<Fraction>)> {
        let all = [&[Expr::variable(name.clone())], exprs].concat();
        let (ring, mut values) = Ring::over(engine, Form::Quotient, &all, budget)?;
        Ok((Self { ring, var: values.remove(0).top.variables()[0] }, values))
    }

    fn is_polynomial(&self, poly: &Poly, name: &Name) -> bool {
        self.ring.vars_with(poly, name).iter().all(|var| *var == self.var && self.ring.atom(*var).index == 1)
    }

    /// The coefficients of a value whose denominator is free of the main variable.
    pub fn split(&self, value: &Fraction) -> Result<Coefficients> {
        let over_bottom = |(exponent, top)| Ok((exponent, self.ring.quotient(top, value.bottom.clone())?));
        self.ring.coefficients(&value.top, self.var)?.into_iter().map(over_bottom).collect()
    }

    pub fn joined(&self, poly: &Coefficients) -> Result<Fraction> {
        self.ring.sum(poly.iter().map(|(exponent, coefficient)| self.times_power(coefficient, *exponent)))
    }

    fn times_power(&self, coefficient: &Fraction, exponent: u32) -> Fraction {
        let terms = coefficient.top.terms().iter();
        let top = terms.map(|(monomial, number)| (monomial.with(self.var, exponent), number.clone())).collect();
        Fraction { top: Poly::from_terms(top), bottom: coefficient.bottom.clone() }
    }

    /// Over the integers, the division stops at the first leading coefficient that the divisor's does not go into.
    pub fn divide(
        &self,
        mut rest: Coefficients,
        divisor: &Coefficients,
        over: Over,
        working: &mut Working,
    ) -> Result<(Coefficients, Coefficients)> {
        let (degree, leading) = divisor.last_key_value().ok_or_else(|| Error::undefined("division by zero"))?;
        let mut quotient = Coefficients::new();
        while let Some((top, coefficient)) = rest.last_key_value().filter(|(top, _)| *top >= degree) {
            let (shift, multiple) = (top - degree, self.ring.div(coefficient, leading)?);
            if over == Over::Integers && !is_integral(&multiple) {
                break;
            }
            rest.pop_last();
            for (exponent, coefficient) in divisor.range(..degree) {
                self.ring.budget.spend(40)?;
                let taken = self.ring.mul(coefficient, &multiple)?.neg();
                let left = self.ring.sum(rest.remove(&(exponent + shift)).into_iter().chain([taken]))?;
                rest.extend((!left.is_zero()).then_some((exponent + shift, left)));
            }
            if working.is_wanted() {
                self.ring.budget.spend(1000 * (rest.len() + divisor.len()) as u64)?;
                let subtracted = self.write(&[(shift, multiple.clone())].into()) * self.write(divisor);
                working.note(format!("subtract {subtracted}"), || self.write(&rest));
            }
            quotient.insert(shift, multiple);
        }
        Ok((quotient, rest))
    }

    pub fn write(&self, poly: &Coefficients) -> Expr {
        let times_power = |(exponent, coefficient): (&u32, &Fraction)| self.times_power(coefficient, *exponent);
        let parts: Vec<Fraction> = poly.iter().rev().map(times_power).collect();
        if parts.iter().all(Fraction::is_polynomial) {
            let terms = parts.iter().flat_map(|part| part.top.terms()).cloned().collect();
            return self.ring.write_poly(&Poly::from_terms(terms));
        }
        let written: Vec<Expr> = parts.iter().map(|part| self.ring.write(part)).collect();
        sum(written.iter().flat_map(signed_terms))
    }
}
