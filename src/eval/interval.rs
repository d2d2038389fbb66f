//! Intervals of floats that certainly hold a term's value. Every bound is rounded outwards.
//!
//! They are coarse, but over a wide range they keep the sign and the order of size that a ball loses.

use std::cmp::Ordering;

use crate::expr::{Expr, Op, Rational, Relation, Shape};

const INFINITY: f64 = f64::INFINITY;
/// Generous for any maths library, and far below what a proof of sign needs.
const LIBRARY_ERROR: f64 = 1e-13;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    /// Zero is left out even if it lies between the bounds.
    pub nonzero: bool,
}

impl Interval {
    pub const ALL: Self = Self::between(-INFINITY, INFINITY);
    pub const NONZERO: Self = Self { nonzero: true, ..Self::ALL };
    pub const NON_NEGATIVE: Self = Self::between(0.0, INFINITY);
    pub const POSITIVE: Self = Self { nonzero: true, ..Self::NON_NEGATIVE };

    pub const fn between(low: f64, high: f64) -> Self {
        Self { low, high, nonzero: low > 0.0 || high < 0.0 }
    }

    pub fn of(value: &Rational) -> Self {
        let float = value.to_f64();
        if value.is_integer() && float.abs() < 1e15 {
            return Self::between(float, float);
        }
        Self::around(float, float).meet(if value.is_positive() { Self::POSITIVE } else { Self::POSITIVE.negated() })
    }

    /// Bounds that were computed inexactly.
    pub fn around(low: f64, high: f64) -> Self {
        let below = |bound: f64| match bound {
            _ if bound.is_nan() => -INFINITY,
            INFINITY => f64::MAX / 2.0,
            _ => bound - bound.abs() * LIBRARY_ERROR - f64::MIN_POSITIVE,
        };
        Self::between(below(low), -below(-high))
    }

    /// The values that stand in this relation to some value of `other`.
    pub fn related_to(relation: Relation, other: Self) -> Self {
        match relation {
            Relation::Equal => other,
            Relation::NotEqual => Self { nonzero: other.is_zero(), ..Self::ALL },
            Relation::GreaterOrEqual => Self::between(other.low, INFINITY).without_zero_if(other.is_positive()),
            Relation::Greater => Self::between(other.low, INFINITY).without_zero_if(other.low >= 0.0),
            Relation::Less | Relation::LessOrEqual => Self::related_to(relation.mirrored(), other.negated()).negated(),
        }
    }

    fn without_zero_if(self, nonzero: bool) -> Self {
        Self { nonzero: self.nonzero || nonzero, ..self }
    }

    pub fn is_zero(self) -> bool {
        self.low == 0.0 && self.high == 0.0
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high || (self.nonzero && self.is_zero())
    }

    pub fn is_positive(self) -> bool {
        self.low >= 0.0 && self.nonzero
    }

    pub fn is_negative(self) -> bool {
        self.high <= 0.0 && self.nonzero
    }

    /// Whether the value may be negative, zero and positive.
    pub fn signs(self) -> [bool; 3] {
        [self.low < 0.0, !self.nonzero, self.high > 0.0]
    }

    /// Whether every value stands in this relation to zero.
    pub fn proves(self, relation: Relation) -> bool {
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        self.signs().into_iter().zip(orders).all(|(possible, order)| !possible || relation.admits(order))
    }

    pub fn meet(self, other: Self) -> Self {
        Self::between(self.low.max(other.low), self.high.min(other.high)).without_zero_if(self.nonzero || other.nonzero)
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high), nonzero: self.nonzero && other.nonzero }
    }

    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    pub fn abs(self) -> Self {
        Self { low: self.low.max(-self.high).max(0.0), high: self.high.max(-self.low), ..self }
    }

    pub fn plus(self, other: Self) -> Self {
        let sum = Self::between(sum_below(self.low, other.low), -sum_below(-self.high, -other.high));
        let same_side = (self.low >= 0.0 && other.low >= 0.0) || (self.high <= 0.0 && other.high <= 0.0);
        sum.without_zero_if(same_side && (self.nonzero || other.nonzero))
    }

    pub fn times(self, other: Self) -> Self {
        let nonzero = self.nonzero && other.nonzero;
        let is_unbounded = |range: Self| range.low == -INFINITY && range.high == INFINITY;
        if is_unbounded(self) || is_unbounded(other) {
            return Self { nonzero, ..Self::ALL };
        }
        let lowest = |a: Self| {
            let beside = |x: f64| product_below(x, if x < 0.0 { other.high } else { other.low });
            beside(a.low).min(beside(a.high))
        };
        Self::between(lowest(self), -lowest(self.negated())).without_zero_if(nonzero)
    }

    /// The real power, where it is defined. `exact` is the exponent's value, if that is rational.
    pub fn power(self, exponent: Self, exact: Option<&Rational>) -> Self {
        let size = self.abs();
        let corners = [size.low, size.high].map(|base| {
            [exponent.low, exponent.high].map(|power| match (base.abs(), power) {
                (base, 2.0) => base * base,
                (base, -1.0) => base.recip(),
                (base, power) => base.powf(power),
            })
        });
        let corners = corners.as_flattened().iter().copied();
        let (low, high) = corners.fold((INFINITY, 0.0), |(low, high), value| (value.min(low), value.max(high)));
        let size =
            Self::around(low, high).meet(Self::NON_NEGATIVE).without_zero_if(self.nonzero || exponent.high <= 0.0);
        match exact {
            _ if self.low >= 0.0 => size,
            Some(exact) if exact.has_even_numerator() => size,
            Some(exact) if exact.has_even_denominator() => Self { low: 0.0, ..size },
            Some(_) if self.high <= 0.0 => size.negated(),
            _ => size.hull(size.negated()),
        }
    }

    /// A function of this shape, at these arguments.
    pub fn through(self, shape: Shape) -> Self {
        match shape {
            Shape::Rising(function) => self.rising(function),
            Shape::Falling(function) => Self::around(function(self.high), function(self.low)).meet(Self::NON_NEGATIVE),
            Shape::Climb(function, top) => {
                Self::around(function(self.low), function(self.high)).meet(Self { high: top, ..Self::POSITIVE })
            }
            Shape::Bowl(function) => self.abs().rising(function).meet(Self::between(function(0.0), INFINITY)),
            Shape::Stairs(function) => Self::between(function(self.low), function(self.high)),
            Shape::Wave(function) if self.high - self.low < 2.0 => {
                let (start, drift) = (function(self.low), self.high - self.low + LIBRARY_ERROR);
                Self::around(start - drift, start + drift).meet(Self::between(-1.0, 1.0))
            }
            Shape::Wave(_) => Self::between(-1.0, 1.0),
            Shape::Within(low, high) => Self::between(low, high),
            Shape::SignOfArgument => self.signs_only().without_zero_if(true),
            Shape::NonZero => Self::NONZERO,
            Shape::Unknown | Shape::Operation => Self::ALL,
        }
    }

    fn rising(self, function: fn(f64) -> f64) -> Self {
        let values = Self::around(function(self.low), function(self.high));
        // Rounding outwards would lose the sign where a bound is the function's zero.
        match [0.0, 1.0].into_iter().find(|point| function(*point) == 0.0) {
            Some(zero) => values.meet(self.plus(Self::between(-zero, -zero)).signs_only()),
            None => values,
        }
    }

    pub fn signs_only(self) -> Self {
        let low = if self.low >= 0.0 { 0.0 } else { -INFINITY };
        Self { low, high: if self.high <= 0.0 { 0.0 } else { INFINITY }, ..self }
    }
}

/// Bounds on the values wherever the only variable is between two ends. There are none unless each is seen to exist.
pub fn bounds(expr: &Expr, [from, to]: [f64; 2]) -> Option<Interval> {
    let minus_one = Rational::MINUS_ONE;
    let step = |node: &Expr, args: &[Interval]| match (node.op(), args) {
        (Op::Variable(_), _) => Some(Interval::around(from.min(to), from.max(to))),
        (Op::Number(value), _) => Some(Interval::of(value)),
        (Op::Constant(constant), _) => constant.float().map(|value| Interval::around(value, value)),
        (Op::Neg, [a]) => Some(a.negated()),
        (Op::Add, &[a, b]) => Some(a.plus(b)),
        (Op::Sub, &[a, b]) => Some(a.plus(b.negated())),
        (Op::Mul, &[a, b]) => Some(a.times(b)),
        (Op::Div, &[a, b]) if b.nonzero => Some(a.times(b.power(Interval::of(&minus_one), Some(&minus_one)))),
        (Op::Pow, &[base, exponent]) => {
            let count = node.args()[1].as_rational().filter(|count| count.is_integer() && count.is_positive());
            (base.low > 0.0 || count.is_some()).then(|| base.power(exponent, count.as_ref()))
        }
        (Op::Call(function), [argument]) => {
            let (shape, at) = (function.shape(), function.shape().float()?);
            // The lower end moves past zero, where a logarithm has a float but no value.
            let is_defined = !at(argument.low - f64::MIN_POSITIVE).is_nan() && !at(argument.high).is_nan();
            (is_defined || matches!(shape, Shape::Wave(_))).then(|| argument.through(shape))
        }
        _ => None,
    };
    expr.try_fold(|node, args| step(node, args).ok_or(())).ok()
}

fn sum_below(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum - a == b && sum - b == a { sum } else { sum.next_down() }
}

fn product_below(a: f64, b: f64) -> f64 {
    let product = a * b;
    if a == 0.0 || b == 0.0 {
        0.0
    } else if a.abs() == 1.0 || b.abs() == 1.0 || (product == 0.0 && product.is_sign_positive()) {
        product.min(f64::MAX)
    } else {
        product.next_down()
    }
}
