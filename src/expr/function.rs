//! The built-in constants, and the one table of functions.

use std::f64::consts::{FRAC_PI_2, LN_2, PI};
use std::ops::RangeInclusive;

/// A constant that has a name. [`Expr`](crate::Expr) has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Constant {
    /// `pi`
    Pi,
    /// `e`, the base of natural logarithms.
    E,
    /// `phi`, the golden ratio.
    Phi,
    /// `i`, the imaginary unit.
    I,
    /// `inf`, which can only be a limit, or where a limit or an integral is taken.
    Infinity,
}

impl Constant {
    pub(crate) const ALL: [Self; 5] = [Self::Pi, Self::E, Self::Phi, Self::I, Self::Infinity];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Pi => "pi",
            Self::E => "e",
            Self::Phi => "phi",
            Self::I => "i",
            Self::Infinity => "inf",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|constant| constant.name() == name)
    }
}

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
    Real,
}

impl Domain {
    /// Completes the sentence "the argument must be ...".
    pub fn description(self) -> String {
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

struct Row {
    names: &'static [&'static str],
    arity: RangeInclusive<usize>,
    domain: Domain,
    shape: Shape,
}

macro_rules! functions {
    ($($variant:ident $names:tt $arity:expr, $domain:expr, $shape:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Function { $($variant),* }

        impl Function {
            pub const ALL: &[Function] = &[$(Function::$variant),*];
        }

        static TABLE: &[Row] = {
            use {Domain::*, Shape::{Bowl, Falling, Operation, Rising, SignOfArgument, Stairs, Unknown, Wave, Within}};
            &[$(Row { names: &$names, arity: $arity, domain: $domain, shape: $shape }),*]
        };
    };
}

const MANY: usize = usize::MAX;

// The first name is the one printed. `acot`, `asec` and their like are the inverse at the reciprocal: `atan(1/x)`.
functions! {
    Sqrt ["sqrt"] 1..=1, NonNegative, Rising(f64::sqrt);
    Cbrt ["cbrt"] 1..=1, All, Rising(f64::cbrt);
    Root ["root"] 2..=2, All, Unknown;
    Exp ["exp"] 1..=1, All, Rising(f64::exp);
    Ln ["ln"] 1..=1, Positive, Rising(f64::ln);
    Log ["log"] 2..=2, Positive, Unknown;
    Log2 ["log2"] 1..=1, Positive, Rising(f64::log2);
    Log10 ["log10"] 1..=1, Positive, Rising(f64::log10);
    Abs ["abs"] 1..=1, All, Bowl(f64::abs);
    Sign ["sign", "sgn"] 1..=1, All, Stairs(sign);
    Floor ["floor"] 1..=1, All, Stairs(f64::floor);
    Ceil ["ceil", "ceiling"] 1..=1, All, Stairs(f64::ceil);
    Round ["round"] 1..=1, All, Stairs(f64::round);
    Min ["min"] 1..=MANY, All, Unknown;
    Max ["max"] 1..=MANY, All, Unknown;
    Mod ["mod"] 2..=2, All, Unknown;
    Factorial ["factorial", "fac"] 1..=1, Natural, Within(1.0, f64::INFINITY);
    Gamma ["gamma"] 1..=1, AwayFromPoles, Shape::NonZero;
    Polygamma ["polygamma"] 2..=2, Natural, Unknown;
    Sin ["sin"] 1..=1, All, Wave(f64::sin);
    Cos ["cos"] 1..=1, All, Wave(f64::cos);
    Tan ["tan"] 1..=1, AwayFromZerosOf(Function::Cos), Unknown;
    Cot ["cot"] 1..=1, AwayFromZerosOf(Function::Sin), Unknown;
    Sec ["sec"] 1..=1, AwayFromZerosOf(Function::Cos), Shape::NonZero;
    Csc ["csc"] 1..=1, AwayFromZerosOf(Function::Sin), Shape::NonZero;
    Asin ["asin", "arcsin"] 1..=1, Unit, Rising(f64::asin);
    Acos ["acos", "arccos"] 1..=1, Unit, Falling(f64::acos);
    Atan ["atan", "arctan"] 1..=1, All, Rising(f64::atan);
    Acot ["acot", "arccot"] 1..=1, All, Within(-FRAC_PI_2.next_up(), FRAC_PI_2.next_up());
    Asec ["asec", "arcsec"] 1..=1, BeyondUnit, Within(0.0, PI.next_up());
    Acsc ["acsc", "arccsc"] 1..=1, BeyondUnit, SignOfArgument;
    Sinh ["sinh"] 1..=1, All, Rising(f64::sinh);
    Cosh ["cosh"] 1..=1, All, Bowl(f64::cosh);
    Tanh ["tanh"] 1..=1, All, Rising(f64::tanh);
    Coth ["coth"] 1..=1, NonZero, SignOfArgument;
    Sech ["sech"] 1..=1, All, Within(0.0, 1.0);
    Csch ["csch"] 1..=1, NonZero, SignOfArgument;
    Asinh ["asinh", "arcsinh", "arsinh"] 1..=1, All, Rising(asinh);
    Acosh ["acosh", "arccosh", "arcosh"] 1..=1, FromOne, Within(0.0, f64::INFINITY);
    Atanh ["atanh", "arctanh", "artanh"] 1..=1, InsideUnit, Rising(atanh);
    Acoth ["acoth", "arccoth", "arcoth"] 1..=1, OutsideUnit, SignOfArgument;
    Asech ["asech", "arcsech", "arsech"] 1..=1, UpToOne, Within(0.0, f64::INFINITY);
    Acsch ["acsch", "arccsch", "arcsch"] 1..=1, NonZero, SignOfArgument;
    Gcd ["gcd"] 2..=MANY, All, Operation;
    Lcm ["lcm"] 2..=MANY, All, Operation;
    Expand ["expand"] 1..=1, All, Operation;
    Factor ["factor"] 1..=1, All, Operation;
    Quo ["quo"] 2..=3, All, Operation;
    Rem ["rem"] 2..=3, All, Operation;
    IntegerQuo ["iquo"] 2..=3, All, Operation;
    IntegerRem ["irem"] 2..=3, All, Operation;
    Content ["content"] 1..=2, All, Operation;
    Degree ["degree"] 1..=2, All, Operation;
    Diff ["diff"] 1..=MANY, All, Operation;
    Taylor ["taylor"] 4..=4, All, Operation;
    Limit ["limit"] 3..=4, All, Operation;
    Inverse ["inverse"] 1..=2, All, Operation;
    Nintegrate ["nintegrate"] 4..=4, All, Operation;
}

fn sign(value: f64) -> f64 {
    if value == 0.0 { 0.0 } else { value.signum() }
}

// The standard library's overflows near the largest float.
fn asinh(value: f64) -> f64 {
    if value.abs() < 1e150 { value.asinh() } else { (value.abs().ln() + LN_2).copysign(value) }
}

// The standard library's loses accuracy near -1.
fn atanh(value: f64) -> f64 {
    value.abs().atanh().copysign(value)
}

impl Function {
    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    /// `log` is [`Function::Log`], which takes a base; with one argument a reader makes it [`Function::Ln`].
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| function.names().contains(&name))
    }

    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    pub fn names(self) -> &'static [&'static str] {
        self.row().names
    }

    pub fn arity(self) -> RangeInclusive<usize> {
        self.row().arity.clone()
    }

    pub fn domain(self) -> Domain {
        self.row().domain
    }

    /// What the argument at this position must be.
    pub fn domain_at(self, position: usize, complex: bool) -> Domain {
        use Domain::*;
        use Function::*;
        let real = match (self, position) {
            (_, 0) => self.domain(),
            (Log, _) => Base,
            (Polygamma, _) => AwayFromPoles,
            _ => All,
        };
        match (self, real) {
            _ if !complex => real,
            (Tanh | Sech, _) => AwayFromZerosOf(Cosh),
            (Coth | Csch, _) => AwayFromZerosOf(Sinh),
            (Atan | Acot, _) => AwayFromRootsOf(-1),
            (Atanh | Acoth, _) => AwayFromRootsOf(1),
            (Min | Max | Mod, _) => Real,
            (_, Positive | BeyondUnit | UpToOne) => NonZero,
            (_, NonNegative | Unit | FromOne) => All,
            _ => real,
        }
    }

    /// Whether rounding the argument at this position could leave the function with no value, or make it another.
    pub fn needs_exact(self, position: usize) -> bool {
        (self, position) == (Self::Root, 1) || matches!(self.domain_at(position, false), Domain::Natural | Domain::Base)
    }

    pub fn shape(self) -> Shape {
        self.row().shape
    }

    pub fn is_operation(self) -> bool {
        matches!(self.shape(), Shape::Operation)
    }

    /// The message for an argument outside the domain.
    pub fn domain_error(self) -> crate::Error {
        crate::Error::undefined(format!(
            "{} is undefined here: its argument must be {}",
            self.name(),
            self.domain().description()
        ))
    }
}
