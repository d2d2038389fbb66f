//! Real numbers, exact or enclosed, and their arithmetic.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::Ball;
use super::evaluator::{Evaluator, Failure, Outcome};
use super::multiple::Multiple;
use crate::expr::Rational;
use crate::{Error, limits};

/// Values stay between two to this power and its reciprocal, so that no step can overflow an exponent.
const RANGE: i64 = 1 << 36;

#[derive(Clone)]
pub struct Real<'a> {
    pub evaluator: &'a Evaluator<'a>,
    form: Form,
}

#[derive(Clone)]
enum Form {
    Fraction(Rational),
    Irrational(Ball, Multiple),
    Enclosed(Ball),
}

impl<'a> Evaluator<'a> {
    pub fn integer(&'a self, value: i64) -> Real<'a> {
        Real { evaluator: self, form: Form::Fraction(value.into()) }
    }

    /// The fraction itself, or a ball around it if it is too long to work with.
    pub fn exact(&'a self, value: Rational) -> Real<'a> {
        if value.bits() > self.exact_bits() {
            self.charge(value.bits() / 64);
            return self.inexact(Ball::rational(&value, self.precision));
        }
        self.charge(value.work());
        Real { evaluator: self, form: Form::Fraction(value) }
    }

    pub fn inexact(&'a self, ball: Ball) -> Real<'a> {
        self.charge(self.product_work());
        Real { evaluator: self, form: Form::Enclosed(ball) }
    }

    /// A number that may be known exactly. Its ball is worked out unless it is a fraction.
    pub fn number(&'a self, known: Option<Multiple>, ball: impl FnOnce() -> Outcome<Ball>) -> Outcome<Real<'a>> {
        match known {
            Some(Multiple { factor, unit: None }) => Ok(self.exact(factor)),
            known => Ok(self.enclosed(known, ball()?)),
        }
    }

    fn enclosed(&'a self, known: Option<Multiple>, ball: Ball) -> Real<'a> {
        match known {
            Some(Multiple { factor, unit: None }) => self.exact(factor),
            Some(multiple) if multiple.bits() <= self.exact_bits() => {
                self.charge(self.product_work() + multiple.factor.work() + multiple.bits() / 2);
                Real { evaluator: self, form: Form::Irrational(ball, multiple) }
            }
            _ => self.inexact(ball),
        }
    }
}

pub fn division_by_zero() -> Failure {
    Error::undefined("division by zero").into()
}

impl<'a> Real<'a> {
    pub fn fraction(&self) -> Option<&Rational> {
        match &self.form {
            Form::Fraction(value) => Some(value),
            _ => None,
        }
    }

    pub fn known(&self) -> Option<Multiple> {
        match &self.form {
            Form::Fraction(value) => Some(value.clone().into()),
            Form::Irrational(_, multiple) => Some(multiple.clone()),
            Form::Enclosed(_) => None,
        }
    }

    pub fn ball(&self) -> Cow<'_, Ball> {
        match &self.form {
            Form::Fraction(value) => Cow::Owned(Ball::rational(value, self.evaluator.precision)),
            Form::Irrational(ball, _) | Form::Enclosed(ball) => Cow::Borrowed(ball),
        }
    }

    /// The same number as a ball, for long calculations whose fractions would only grow. Zero stays exact.
    pub fn approximate(&self) -> Self {
        if self.is_zero() { self.clone() } else { self.evaluator.inexact(self.ball().into_owned()) }
    }

    /// Whether it is known to be exactly zero.
    pub fn is_zero(&self) -> bool {
        self.fraction().is_some_and(Rational::is_zero)
    }

    pub fn sign(&self) -> Option<Ordering> {
        self.fraction().map_or_else(|| self.ball().sign(), |value| Some(value.sign()))
    }

    pub fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    /// Refuses a huge number, and blurs a minute one.
    pub fn in_range(self) -> Outcome<Self> {
        let (Form::Irrational(ball, _) | Form::Enclosed(ball)) = &self.form else { return Ok(self) };
        match ball.top() {
            _ if ball.sign() == Some(Ordering::Equal) => Ok(self.evaluator.integer(0)),
            top if top < -RANGE => Ok(self.evaluator.inexact(Ball::around_zero(-RANGE, self.evaluator.precision))),
            top if top > RANGE => Err(self.too_large(RANGE / 2)),
            _ => Ok(self),
        }
    }

    /// The failure for a number that may be too large, and is so if it exceeds two to this power.
    pub fn too_large(&self, exponent: i64) -> Failure {
        if self.ball().exceeds(exponent) {
            limits::number_too_long().into()
        } else {
            Failure::Doubt("a number is too large")
        }
    }

    pub fn half(&self) -> Self {
        self * self.evaluator.exact(Rational::HALF)
    }

    pub fn divide(&self, divisor: &Self) -> Outcome<Self> {
        const DOUBT: Failure = Failure::Doubt("there is a division by zero");
        if divisor.sign().ok_or(DOUBT)?.is_eq() {
            return Err(division_by_zero());
        }
        if self.is_zero() {
            return Ok(self.clone());
        }
        let known = self.known().zip(divisor.known()).and_then(|(a, b)| a.over(&b));
        self.evaluator.number(known, || self.ball().divide(&divisor.ball()).ok_or(DOUBT))
    }

    pub fn abs(&self) -> Self {
        match self.sign() {
            Some(Ordering::Less) => -self,
            Some(_) => self.clone(),
            None => self.evaluator.inexact(self.ball().either_way()),
        }
    }

    pub fn max(&self, other: &Self) -> Self {
        let difference = self - other;
        match difference.sign() {
            Some(Ordering::Less) => other.clone(),
            Some(_) => self.clone(),
            None => (self + other + difference.abs()).half(),
        }
    }

    /// The value of a function that rises by steps to integers, and is constant on each side of zero near it.
    pub fn step(&self, function: fn(&Rational) -> Rational) -> Outcome<Self> {
        if let Some(value) = self.fraction() {
            return Ok(self.evaluator.exact(function(value)));
        }
        let ball = self.ball();
        if ball.top() > self.evaluator.precision as i64 {
            // The step moves so large a number by less than is known of it.
            return Ok(self.evaluator.inexact(&*ball + Ball::around_zero(0, self.evaluator.precision)));
        }
        self.evaluator.budget.spend(20 * self.evaluator.product_work())?;
        let [low, high] = ball.clone().into_owned().scaled((-4 - ball.top()).max(0)).bounds().map(|end| function(&end));
        if low == high {
            Ok(self.evaluator.exact(low))
        } else {
            Err(Failure::Doubt("a value is on a step of floor, ceil, round or mod"))
        }
    }

    /// The value if it is an integer, or `None` if it is proved to be none.
    pub fn whole(&self) -> Outcome<Option<Rational>> {
        match &self.form {
            Form::Fraction(value) => Ok(value.is_integer().then(|| value.clone())),
            Form::Irrational(..) => Ok(None),
            Form::Enclosed(_) => match self.step(Rational::floor) {
                Ok(floor) if (self - &floor).is_positive() => Ok(None),
                Ok(_) | Err(Failure::Doubt(_)) => Err(Failure::Doubt("a value is an integer")),
                Err(failure) => Err(failure),
            },
        }
    }
}

impl<'a> Add for &Real<'a> {
    type Output = Real<'a>;

    fn add(self, other: Self) -> Real<'a> {
        match (self.fraction(), other.fraction()) {
            _ if other.is_zero() => self.clone(),
            _ if self.is_zero() => other.clone(),
            (Some(a), Some(b)) => self.evaluator.exact(a + b),
            _ => {
                let known = self.known().zip(other.known()).and_then(|(a, b)| a.plus(&b));
                self.evaluator.enclosed(known, &*self.ball() + &*other.ball())
            }
        }
    }
}

impl<'a> Mul for &Real<'a> {
    type Output = Real<'a>;

    fn mul(self, other: Self) -> Real<'a> {
        match (self.fraction(), other.fraction()) {
            _ if self.is_zero() || other.is_zero() => self.evaluator.integer(0),
            (Some(a), Some(b)) => self.evaluator.exact(a * b),
            _ => {
                let known = self.known().zip(other.known()).and_then(|(a, b)| a.times(&b));
                self.evaluator.enclosed(known, &*self.ball() * &*other.ball())
            }
        }
    }
}

impl<'a> Neg for &Real<'a> {
    type Output = Real<'a>;

    fn neg(self) -> Real<'a> {
        let form = match &self.form {
            Form::Fraction(value) => Form::Fraction(-value),
            Form::Irrational(ball, multiple) => Form::Irrational(-ball, multiple.scaled(&Rational::MINUS_ONE)),
            Form::Enclosed(ball) => Form::Enclosed(-ball),
        };
        Real { evaluator: self.evaluator, form }
    }
}

impl<'a> Sub for &Real<'a> {
    type Output = Real<'a>;

    fn sub(self, other: Self) -> Real<'a> {
        self.add(other.neg())
    }
}

by_value_too!(Real<'a>: Add add, Sub sub, Mul mul);
