//! The series of a prepared formula in the small quantity.

use std::cmp::Ordering;

use super::asymptotics::{Asymptotics, SMALL, small, undecided};
use super::derivative::derivative;
use super::identities::unfolded;
use super::scalar::Scalar;
use super::series::{Series, Term};
use crate::Error;
use crate::error::Result;
use crate::expr::{Expr, Function, Op, Rational};
use crate::limits::recurse;

/// Why there is no series.
enum Stuck {
    /// All the known terms of a part cancelled.
    NeedsMoreTerms,
    Failed(Error),
}

impl From<Error> for Stuck {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

struct Expansion<'a> {
    at: &'a mut Asymptotics,
    /// The logarithm of the small quantity. It changes so slowly that it can be part of a coefficient.
    logarithm: &'a Expr,
    /// How many terms of each function's own series are used.
    length: usize,
}

impl Asymptotics {
    /// The series, unless `length` terms of each function are too few to find one.
    pub fn series(&mut self, expr: &Expr, logarithm: &Expr, length: usize) -> Result<Option<Series>> {
        match (Expansion { at: self, logarithm, length }).whole(expr) {
            Ok(series) => Ok(Some(series)),
            Err(Stuck::NeedsMoreTerms) => Ok(None),
            Err(Stuck::Failed(error)) => Err(error),
        }
    }
}

impl Expansion<'_> {
    fn whole(&mut self, expr: &Expr) -> Result<Series, Stuck> {
        // The parts without the small quantity are coefficients, and are not taken apart.
        let series = expr.try_fold(|node, args: &[Option<Series>]| {
            if *node == small() {
                return Ok(Some(Series::monomial(Scalar::ONE, Scalar::ONE)));
            }
            if args.iter().all(Option::is_none) {
                return Ok(None);
            }
            let filled = node.args().iter().zip(args).map(|(arg, series)| self.or_constant(series.clone(), arg));
            let args = filled.collect::<Result<Vec<_>>>()?;
            self.operate(node, &args).map(Some)
        })?;
        Ok(self.or_constant(series, expr)?)
    }

    fn or_constant(&mut self, series: Option<Series>, expr: &Expr) -> Result<Series> {
        series.map_or_else(|| self.at.scalar(expr).map(Series::constant), Ok)
    }

    fn operate(&mut self, node: &Expr, args: &[Series]) -> Result<Series, Stuck> {
        let (one, minus_one) = (&Scalar::ONE, &Scalar::ratio(-1, 1));
        Ok(match (node.op(), args) {
            (Op::Neg, [a]) => self.at.combine(&[(minus_one, a)], None)?,
            (Op::Add, [a, b]) => self.at.combine(&[(one, a), (one, b)], None)?,
            (Op::Sub, [a, b]) => self.at.combine(&[(one, a), (minus_one, b)], None)?,
            (Op::Mul, [a, b]) => self.multiply(a, b)?,
            (Op::Div, [a, b]) => {
                let reciprocal = self.power(b, minus_one)?;
                self.multiply(a, &reciprocal)?
            }
            (Op::Pow, [base, _]) if !node.args()[1].mentions(SMALL) => {
                let exponent = self.at.scalar(&node.args()[1])?;
                self.power(base, &exponent)?
            }
            (Op::Call(Function::Ln), [a]) => self.ln(a)?,
            _ => self.smooth_call(node, args)?,
        })
    }

    fn multiply(&mut self, a: &Series, b: &Series) -> Result<Series> {
        self.at.multiply(a, b, None, 2 * self.length)
    }

    /// The series as its first term times `1 + rest`.
    fn factored(&mut self, series: &Series) -> Result<(Term, Series), Stuck> {
        let first = series.terms.first().ok_or(Stuck::NeedsMoreTerms)?.clone();
        self.at.require_nonzero(&first.coefficient.expr())?;
        let reciprocal = self.power_of_term(&first, &Scalar::ratio(-1, 1))?;
        Ok((first, self.multiply(&series.without_first(), &reciprocal)?))
    }

    fn power_of_term(&mut self, term: &Term, exponent: &Scalar) -> Result<Series> {
        let coefficient = match (&term.coefficient, exponent.fraction().and_then(Rational::to_i64)) {
            (one, _) if *one == Scalar::ONE => Scalar::ONE,
            (Scalar::Fraction(value), Some(count @ -8..=8)) => Scalar::Fraction(value.pow(count as i32)),
            (coefficient, _) => self.at.scalar(&coefficient.expr().pow(exponent.expr()))?,
        };
        Ok(Series::monomial(coefficient, self.at.times(&term.exponent, exponent)?))
    }

    fn power(&mut self, base: &Series, exponent: &Scalar) -> Result<Series, Stuck> {
        // Multiplying asks nothing of the first term.
        if let Some(count @ 1..=64) = exponent.fraction().and_then(Rational::to_i64).filter(|_| base.terms.len() != 1) {
            let mut power = base.clone();
            for bit in (0..count.ilog2()).rev() {
                power = self.multiply(&power, &power)?;
                if count >> bit & 1 == 1 {
                    power = self.multiply(&power, base)?;
                }
            }
            return Ok(power);
        }
        if let ([only], None) = (&base.terms[..], &base.order)
            && exponent.fraction().is_some_and(Rational::is_positive)
        {
            return Ok(self.power_of_term(only, exponent)?);
        }
        let (first, rest) = self.factored(base)?;
        let mut binomials = vec![Scalar::ONE];
        for k in 1..self.length_for(&rest) {
            let factor = self.at.minus(exponent, &Scalar::ratio(k as i64 - 1, 1))?;
            let factor = self.at.times(&factor, &Scalar::ratio(1, k as i64))?;
            binomials.push(self.at.times(&binomials[k - 1], &factor)?);
        }
        let (first, rest) = (self.power_of_term(&first, exponent)?, self.at.compose(&binomials, &rest)?);
        Ok(self.multiply(&first, &rest)?)
    }

    fn length_for(&self, small: &Series) -> usize {
        if small.terms.is_empty() { 1 } else { self.length }
    }

    fn ln(&mut self, series: &Series) -> Result<Series, Stuck> {
        let (first, rest) = self.factored(series)?;
        let constant = Expr::call(Function::Ln, [first.coefficient.expr()]);
        let mut coefficients = vec![self.at.scalar(&(constant + first.exponent.expr() * self.logarithm.clone()))?];
        coefficients
            .extend((1..self.length_for(&rest) as i64).map(|k| Scalar::ratio(if k % 2 == 1 { 1 } else { -1 }, k)));
        Ok(self.at.compose(&coefficients, &rest)?)
    }

    /// A function of one varying argument, which tends to a point where the function is smooth.
    fn smooth_call(&mut self, node: &Expr, args: &[Series]) -> Result<Series, Stuck> {
        let varying: Vec<_> = (0..args.len()).filter(|&index| node.args()[index].mentions(SMALL)).collect();
        let [position] = varying[..] else { return Err(no_series(node).into()) };
        let argument = &args[position];
        let lowest =
            argument.lowest().map_or(Ok(Ordering::Greater), |lowest| self.at.compare(lowest, &Scalar::ZERO))?;
        let (centre, rest) = match (lowest, argument.terms.first()) {
            (Ordering::Greater, _) => (Scalar::ZERO, argument.clone()),
            (_, None) => return Err(Stuck::NeedsMoreTerms),
            (Ordering::Equal, Some(first)) => (first.coefficient.clone(), argument.without_first()),
            (Ordering::Less, Some(_)) => return Err(no_series(node).into()),
        };
        let call_at = |place: Expr| {
            let mut args = node.args().to_vec();
            args[position] = place;
            node.with_args(&args)
        };
        let length = self.length_for(&rest);
        let coefficients = match node.op() {
            Op::Call(function @ (Function::Exp | Function::Sin | Function::Cos | Function::Sinh | Function::Cosh)) => {
                self.cyclic_coefficients(*function, &centre, length)?
            }
            _ => {
                let value = self.at.scalar(&call_at(centre.expr()))?;
                recurse(|| self.integrated_coefficients(value, &call_at(centre.expr() + small()), length))?
            }
        };
        Ok(self.at.compose(&coefficients, &rest)?)
    }

    /// For the functions whose second derivative is themselves or their negative.
    fn cyclic_coefficients(&mut self, function: Function, centre: &Scalar, length: usize) -> Result<Vec<Scalar>> {
        let call = |function| Expr::call(function, [centre.expr()]);
        let (slope, sign) = match function {
            Function::Sin => (call(Function::Cos), -1),
            Function::Cos => (-call(Function::Sin), -1),
            Function::Sinh => (call(Function::Cosh), 1),
            Function::Cosh => (call(Function::Sinh), 1),
            _ => (call(function), 1),
        };
        let mut coefficients = vec![self.at.scalar(&call(function))?, self.at.scalar(&slope)?];
        for k in 2..length {
            coefficients.push(self.at.times(&coefficients[k - 2], &Scalar::ratio(sign, (k * (k - 1)) as i64))?);
        }
        Ok(coefficients)
    }

    /// From the series of the derivative, which needs one term less.
    fn integrated_coefficients(&mut self, value: Scalar, call: &Expr, length: usize) -> Result<Vec<Scalar>, Stuck> {
        let mut coefficients = vec![value];
        if length == 1 {
            return Ok(coefficients);
        }
        let slope = derivative(&self.at.engine, call, &small(), &self.at.budget)?;
        if slope.has_operations() {
            return Err(no_series(call).into());
        }
        let slope = self.at.series(&unfolded(&slope), self.logarithm, length - 1)?.ok_or(Stuck::NeedsMoreTerms)?;
        let place = |exponent: &Scalar| {
            let whole = exponent.fraction().and_then(Rational::to_i64).and_then(|whole| usize::try_from(whole).ok());
            whole.map(|whole| whole + 1).ok_or_else(|| no_series(call))
        };
        coefficients.resize(slope.order.as_ref().map_or(Ok(length), place)?.min(length), Scalar::ZERO);
        for term in &slope.terms {
            let place = place(&term.exponent)?;
            if place < coefficients.len() {
                coefficients[place] = self.at.times(&term.coefficient, &Scalar::ratio(1, place as i64))?;
            }
        }
        Ok(coefficients)
    }
}

pub fn no_series(call: &Expr) -> Error {
    let name = match call.op() {
        Op::Call(function) => function.name(),
        Op::Apply(name) => name,
        _ => "a power",
    };
    undecided(format!("no series is known for {name} there"))
}
