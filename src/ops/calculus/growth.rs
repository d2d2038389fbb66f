//! Ball arithmetic for a whole tail: how a function grows, with a proof for every `s` from some power of two on.

use std::f64::consts::{LN_2, LOG2_E};

use crate::eval::{self, Ball};
use crate::expr::{Expr, Function, Rational};
use crate::work::Budget;

/// More than the relative error of the few float operations behind a bound.
const SLACK: f64 = 1e-9;
/// Bounds, as powers of two, are kept within this size.
const LARGEST_BITS: f64 = (1u64 << 30) as f64;

/// The functions `exp(rate(s)) * s^power * ln(s)^logs * c(s)`, where `c(s)` stays in `coefficient`.
#[derive(Clone)]
pub struct Growth {
    rate: Option<Box<Growth>>,
    power: Rational,
    logs: Rational,
    coefficient: Ball,
}

impl From<Ball> for Growth {
    fn from(coefficient: Ball) -> Self {
        Self { rate: None, power: Rational::ZERO, logs: Rational::ZERO, coefficient }
    }
}

impl Growth {
    pub fn is_zero(&self) -> bool {
        self.coefficient.sign().is_some_and(|sign| sign.is_eq())
    }

    /// Whether it bounds the function's size from below too.
    pub fn is_sharp(&self) -> bool {
        self.coefficient.sign().is_some()
    }

    pub fn times(self, factor: &Ball) -> Self {
        Self { coefficient: self.coefficient * factor, ..self }
    }

    pub fn times_power(self, power: &Rational) -> Self {
        Self { power: &self.power + power, ..self }
    }

    pub fn negated(self) -> Self {
        Self { coefficient: -&self.coefficient, ..self }
    }

    pub fn abs(self) -> Self {
        let [_, largest] = self.coefficient.either_way().ends();
        match self.sign() {
            Some(-1) => self.negated(),
            Some(_) => self,
            None => Self { coefficient: largest.hull(&Ball::integer(0, largest.precision())), ..self },
        }
    }

    pub fn sign(&self) -> Option<i64> {
        self.coefficient.sign().map(|sign| sign as i64)
    }
}

/// All `s` from `2^start` on. An operation on it gives nothing where it finds no proof.
pub struct Beyond<'a> {
    /// At least 2, so that `ln(s)` is over 1.
    pub start: i32,
    pub precision: usize,
    pub budget: &'a Budget,
}

impl Beyond<'_> {
    pub fn number(&self, value: &Rational) -> Ball {
        Ball::rational(value, self.precision)
    }

    pub fn one(&self) -> Growth {
        self.number(&Rational::ONE).into()
    }

    /// The values of a formula in one variable.
    pub fn value(&self, formula: impl FnOnce(Expr) -> Expr, argument: &Ball) -> Option<Ball> {
        let argument = argument.clone().with_precision(self.precision);
        eval::values_on(&formula(Expr::variable("x")), &argument, self.budget).ok()?
    }

    pub fn sum(&self, a: &Growth, b: &Growth) -> Option<Growth> {
        if a.is_zero() || b.is_zero() {
            return Some(if a.is_zero() { b } else { a }.clone());
        }
        let led_by = |a: &Growth, b: &Growth| {
            let scale = Growth { coefficient: self.number(&Rational::ONE), ..a.clone() };
            let rest = self.values(&self.quotient(b, &scale)?)?;
            Some(Growth { coefficient: &a.coefficient + rest, ..scale })
        };
        let either = |a: &Growth, b: &Growth| led_by(a, b).or_else(|| led_by(b, a));
        // Two exponentials may be too alike to be compared.
        either(a, b).or_else(|| either(&self.as_power(a)?, &self.as_power(b)?))
    }

    pub fn product(&self, a: &Growth, b: &Growth) -> Option<Growth> {
        self.budget.spend(100).ok()?;
        let exponential = match (&a.rate, &b.rate) {
            (Some(a), Some(b)) => self.exp(&self.sum(a, b)?)?,
            (a, b) => Growth { rate: a.clone().or(b.clone()), ..self.one() },
        };
        let (power, logs) = (&a.power + &b.power, &a.logs + &b.logs);
        Some(Growth { power, logs, ..exponential.times(&a.coefficient).times(&b.coefficient) })
    }

    pub fn quotient(&self, a: &Growth, b: &Growth) -> Option<Growth> {
        self.product(a, &self.power(b, &Rational::MINUS_ONE)?)
    }

    pub fn power(&self, base: &Growth, exponent: &Rational) -> Option<Growth> {
        let (ball, raised) = (&base.coefficient, |x: Expr| x.pow(Expr::number(exponent)));
        let coefficient = if !base.is_sharp() && exponent.is_positive() && !exponent.has_even_denominator() {
            let [_, largest] = ball.either_way().ends();
            let most = self.value(raised, &largest)?;
            if exponent.has_even_numerator() { most.hull(&self.number(&Rational::ZERO)) } else { most.either_way() }
        } else if (ball - self.number(&Rational::ONE)).sign().is_some_and(|sign| sign.is_eq()) {
            // It stays exact, so that rates can cancel.
            ball.clone()
        } else {
            self.value(raised, ball)?
        };
        let rate = base.rate.clone().map(|rate| Box::new(rate.times(&self.number(exponent))));
        Some(Growth { rate, power: &base.power * exponent, logs: &base.logs * exponent, coefficient })
    }

    pub fn exp(&self, argument: &Growth) -> Option<Growth> {
        Some(match self.values(argument) {
            _ if argument.is_zero() => self.one(),
            Some(values) => self.value(|x| Expr::call(Function::Exp, [x]), &values)?.into(),
            None => Growth { rate: Some(Box::new(argument.clone())), ..self.one() },
        })
    }

    pub fn ln(&self, argument: &Growth) -> Option<Growth> {
        let constant = self.value(|x| Expr::call(Function::Ln, [x]), &argument.coefficient)?;
        self.sum(&self.ln_of_scale(argument)?, &constant.into())
    }

    fn ln_of_scale(&self, growth: &Growth) -> Option<Growth> {
        let of_power = Growth { logs: Rational::ONE, ..self.number(&growth.power).into() };
        // `ln(ln(s))` is smaller than `sqrt(ln(s))`.
        let of_logs = Growth { logs: Rational::HALF, ..self.number(&growth.logs).either_way().into() };
        let slow = self.sum(&of_power, &of_logs)?;
        growth.rate.as_ref().map_or(Some(slow.clone()), |rate| self.sum(rate, &slow))
    }

    /// A ball that holds every value.
    pub fn values(&self, growth: &Growth) -> Option<Ball> {
        if growth.is_zero() || (growth.rate.is_none() && growth.power.is_zero() && growth.logs.is_zero()) {
            return Some(growth.coefficient.clone());
        }
        let bits = self.bits_of_scale(growth).filter(|&bits| bits < LARGEST_BITS)?.max(-LARGEST_BITS);
        let scale = Ball::around_zero(bits.ceil() as i64, self.precision);
        Some(&growth.coefficient * scale)
    }

    /// No less than the binary logarithm of the function without its coefficient.
    fn bits_of_scale(&self, growth: &Growth) -> Option<f64> {
        if growth.rate.is_some() {
            // Where the logarithm is negative, its reciprocal tells how far it stays from zero.
            let logarithm = self.ln_of_scale(growth).filter(|logarithm| logarithm.sign() == Some(-1))?;
            let reciprocal = self.values(&self.power(&logarithm, &Rational::MINUS_ONE)?)?;
            return Some(-(-reciprocal.top() as f64).exp2() * LOG2_E * (1.0 - SLACK));
        }
        let (power, logs, start) = (growth.power.to_f64(), growth.logs.to_f64(), f64::from(self.start));
        let falls = !growth.power.is_positive() && power * start * LN_2 * (1.0 - SLACK) + logs <= 0.0;
        let terms = [power * start, logs * (start * LN_2).log2()];
        falls.then(|| terms.iter().map(|term| term + term.abs() * SLACK).sum())
    }

    /// The same functions, under a bare power of `s`. Room for logarithms is taken from the way to `1/s`.
    fn as_power(&self, growth: &Growth) -> Option<Growth> {
        let under = |power: Rational| {
            let rest = self.values(&growth.clone().times_power(&-&power))?;
            Some(Growth::from(rest).times_power(&power))
        };
        match growth.rate {
            None if growth.logs.is_zero() => Some(growth.clone()),
            None => under(&(&growth.power - &Rational::ONE) * &Rational::HALF),
            Some(_) => under(Rational::from(-16)).or_else(|| under(Rational::new(-129, 128))),
        }
    }

    /// The integral from `s` to infinity.
    pub fn integral(&self, integrand: &Growth) -> Option<Growth> {
        if integrand.is_zero() {
            return Some(integrand.clone());
        }
        let raised = self.as_power(integrand)?.times_power(&Rational::ONE);
        let fall = Some(-&raised.power).filter(Rational::is_positive)?;
        Some(raised.times(&self.number(&fall.recip())))
    }

    /// The integral over all of the tail.
    pub fn whole_integral(&self, integrand: &Growth) -> Option<Ball> {
        let Growth { power, coefficient, .. } = self.integral(integrand)?;
        let bits = (&power * &Rational::from(i64::from(self.start))).max(Rational::from(-LARGEST_BITS as i64));
        let scale = self.value(|x| Expr::integer(2).pow(x), &self.number(&bits))?;
        let is_cut_off = bits.to_f64() <= -LARGEST_BITS;
        Some(coefficient * if is_cut_off { scale.either_way() } else { scale })
    }
}
