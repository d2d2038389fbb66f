//! What the table of functions says of their arguments and of their values.

use super::{Function, Relation};
use crate::Error;

/// The values that an argument of a function may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    All,
    Positive,
    NonNegative,
    NonZero,
    /// From -1 to 1, ends included.
    Unit,
    /// From -1 to 1, ends left out.
    InsideUnit,
    /// At least 1 in size.
    BeyondUnit,
    /// More than 1 in size.
    OutsideUnit,
    FromOne,
    /// Above 0, up to 1.
    UpToOne,
    /// Where this other function is not zero.
    AwayFromZerosOf(Function),
    Natural,
    /// All but zero and the negative integers.
    AwayFromPoles,
    /// All but the two square roots of this number.
    AwayFromRootsOf(i8),
    /// All that a logarithm's argument may be, but for 1.
    Base,
    /// Of the sum of the squares of two arguments.
    OffOrigin,
    Real,
}

impl Domain {
    /// What is left of a real domain once principal values fill its gaps.
    pub(super) fn over_complex_numbers(self) -> Self {
        match self {
            Self::Positive | Self::BeyondUnit | Self::UpToOne => Self::NonZero,
            Self::NonNegative | Self::Unit | Self::FromOne => Self::All,
            other => other,
        }
    }

    /// The comparisons with whole numbers that a real argument must pass, or its size must, where the flag is set.
    pub fn bounds(self) -> (bool, &'static [(Relation, i64)]) {
        use Relation::{Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        match self {
            Self::Positive => (false, &[(Greater, 0)]),
            Self::NonNegative | Self::Natural => (false, &[(GreaterOrEqual, 0)]),
            Self::NonZero | Self::OffOrigin => (false, &[(NotEqual, 0)]),
            Self::Unit => (false, &[(GreaterOrEqual, -1), (LessOrEqual, 1)]),
            Self::InsideUnit => (false, &[(Greater, -1), (Less, 1)]),
            Self::BeyondUnit => (true, &[(GreaterOrEqual, 1)]),
            Self::OutsideUnit => (true, &[(Greater, 1)]),
            Self::FromOne => (false, &[(GreaterOrEqual, 1)]),
            Self::UpToOne => (false, &[(Greater, 0), (LessOrEqual, 1)]),
            Self::Base => (false, &[(NotEqual, 1)]),
            Self::All | Self::Real | Self::AwayFromPoles | Self::AwayFromZerosOf(_) | Self::AwayFromRootsOf(_) => {
                (false, &[])
            }
        }
    }

    /// The message for an argument outside this domain.
    pub fn error(self, function: Function) -> Error {
        Error::undefined(format!("{} is undefined here: its argument must be {}", function.name(), self.description()))
    }

    /// Completes the sentence "the argument must be ...".
    fn description(self) -> String {
        match self {
            Self::All => "a number",
            Self::Positive => "positive",
            Self::NonNegative => "zero or positive",
            Self::NonZero => "other than zero",
            Self::Unit => "in [-1, 1]",
            Self::InsideUnit => "in (-1, 1)",
            Self::BeyondUnit => "outside (-1, 1)",
            Self::OutsideUnit => "outside [-1, 1]",
            Self::FromOne => "at least 1",
            Self::UpToOne => "in (0, 1]",
            Self::AwayFromZerosOf(other) => return format!("a point where {} is not zero", other.name()),
            Self::Natural => "a non-negative integer",
            Self::AwayFromPoles => "other than zero or a negative integer",
            Self::AwayFromRootsOf(1) => "other than 1 and -1",
            Self::AwayFromRootsOf(_) => "other than i and -i",
            Self::Base => "a base other than 1",
            Self::OffOrigin => "a point other than (0, 0)",
            Self::Real => "real",
        }
        .into()
    }
}

/// What is known of a function's real values without working them out exactly.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// Strictly increasing; the float function is right to a few units in the last place.
    Rising(fn(f64) -> f64),
    Falling(fn(f64) -> f64),
    /// Rising and positive, and at most this bound.
    Climb(fn(f64) -> f64, f64),
    /// Between two bounds, and changing no faster than its argument.
    Wave(fn(f64) -> f64),
    /// Rising with the size of its argument, whatever the sign.
    Bowl(fn(f64) -> f64),
    /// Integer-valued and never falling.
    Stairs(fn(f64) -> f64),
    Within(f64, f64),
    /// Never zero, with its argument's sign.
    SignOfArgument,
    NonZero,
    Unknown,
    /// Not a function of values: it works on the formulas that it is given.
    Operation,
}

impl Shape {
    /// The function in floats, if the shape names it.
    pub fn float(self) -> Option<fn(f64) -> f64> {
        match self {
            Self::Rising(at) | Self::Falling(at) | Self::Wave(at) | Self::Bowl(at) | Self::Stairs(at) => Some(at),
            Self::Climb(at, _) => Some(at),
            _ => None,
        }
    }
}
