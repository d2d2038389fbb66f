//! Pi, exp, ln, sin, cos and atan of balls. `dashu-float` gives the value at the middle, and the slope bounds the rest.
//!
//! Extreme arguments never reach the library. A function gives `None` where the ball is too wide or too large for it.

use std::cmp::Ordering;
use std::sync::LazyLock;

use dashu_float::round::mode::HalfEven;
use dashu_float::{Context, FBig, FpResult, Repr};
use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::Ball;

/// Exponentials are taken of numbers below two to this power.
pub const LARGEST_EXPONENT: i64 = 35;

type Float = FBig<HalfEven, 2>;

impl Ball {
    pub fn pi(precision: usize) -> Self {
        const KEPT: usize = 2048;
        static PI: LazyLock<Float> = LazyLock::new(|| Float::pi(KEPT));
        if precision <= KEPT { Self::rounded(&PI, precision) } else { Self::rounded(&Float::pi(precision), precision) }
    }

    /// The ball around a float that was rounded to at least this precision.
    fn rounded(value: &Float, precision: usize) -> Self {
        let (middle, exponent) = value.repr().clone().into_parts();
        let shift = (precision + 1).saturating_sub(middle.bit_len());
        Self::new(middle << shift, UBig::from(4u8), exponent as i64 - shift as i64, precision)
    }

    fn at_middle(&self, function: impl FnOnce(Context<HalfEven>, &Repr<2>) -> FpResult<Float>) -> Option<Self> {
        let (middle, exponent) = self.middle();
        let exponent = if middle.is_zero() { 0 } else { exponent.try_into().ok()? };
        let value = function(Context::new(self.precision()), &Repr::new(middle.clone(), exponent)).ok()?.value();
        Some(if value.repr().significand().is_zero() { self.whole(0) } else { Self::rounded(&value, self.precision()) })
    }

    fn whole(&self, value: i64) -> Self {
        Self::integer(value, self.precision())
    }

    /// Whether the square is lost when it is added to one.
    pub fn is_tiny(&self) -> bool {
        self.top() < -(self.precision() as i64) / 2
    }

    /// At a tiny ball, the value of any function that is within `x^3` of `x`.
    pub fn nearly_itself(&self) -> Self {
        self + (self * self * self).either_way()
    }

    pub fn exp(&self) -> Option<Self> {
        if self.is_tiny() {
            return Some(self.whole(1) + self + (self * self).either_way());
        }
        if self.top() > LARGEST_EXPONENT {
            let vanishes = self.sign() == Some(Ordering::Less) && self.exceeds(LARGEST_EXPONENT - 1);
            return vanishes.then(|| Self::around_zero(-1 << (LARGEST_EXPONENT - 1), self.precision()));
        }
        if self.radius_top() > -2 {
            let [low, high] = self.ends();
            return Some(low.exp()?.hull(&high.exp()?));
        }
        Some(self.at_middle(|context, x| context.exp(x, None))? * (self.whole(1) + self.spread().scaled(1)))
    }

    pub fn ln(&self) -> Option<Self> {
        if self.sign() != Some(Ordering::Greater) {
            return None;
        }
        Some(self.at_middle(|context, x| context.ln(x, None))? + self.spread().divide(self)?)
    }

    pub fn sin(&self) -> Option<Self> {
        if self.is_tiny() {
            return Some(self.nearly_itself());
        }
        self.wave(|context, x| context.sin(x, None))
    }

    pub fn cos(&self) -> Option<Self> {
        if self.is_tiny() {
            return Some(self.whole(1) + (self * self).either_way());
        }
        self.wave(|context, x| context.cos(x, None))
    }

    fn wave(&self, function: impl FnOnce(Context<HalfEven>, &Repr<2>) -> FpResult<Float>) -> Option<Self> {
        if self.radius_top() > 0 || self.top() > self.precision() as i64 {
            return Some(Self::around_zero(0, self.precision()));
        }
        Some(self.at_middle(function)? + self.spread())
    }

    pub fn atan(&self) -> Option<Self> {
        if self.is_tiny() {
            return Some(self.nearly_itself());
        }
        if self.exceeds(2) {
            let quarter_turn = Self::pi(self.precision()).scaled(-1);
            let limit = if self.sign()?.is_gt() { quarter_turn } else { -&quarter_turn };
            return Some(limit - self.whole(1).divide(self)?.small_atan()?);
        }
        self.small_atan()
    }

    fn small_atan(&self) -> Option<Self> {
        if self.is_tiny() {
            Some(self.nearly_itself())
        } else if self.radius_top() > 1 {
            Some(Self::around_zero(1, self.precision()))
        } else {
            Some(self.at_middle(|context, x| context.atan(x, None))? + self.spread())
        }
    }
}
