//! The built-in constants, and the one table of functions.

use std::f64::consts::{E, FRAC_PI_2, LN_2, PI};
use std::ops::RangeInclusive;

use super::{Domain, Shape};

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

    /// The nearest float, if it is a real number.
    pub(crate) fn float(self) -> Option<f64> {
        match self {
            Self::Pi => Some(PI),
            Self::E => Some(E),
            Self::Phi => Some(1.618_033_988_749_895),
            Self::I | Self::Infinity => None,
        }
    }
}

/// A language that code is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Python,
    C,
    Rust,
    NumPy,
    Matlab,
    Fortran,
}

/// All that the code knows of a function. Formulas call its arguments `x`, `y` and `z`.
pub struct Entry {
    arity: RangeInclusive<usize>,
    /// Of each argument, over the reals. The last is also that of any further ones.
    domains: &'static [Domain],
    /// Of every argument, where that does not follow from the real domain.
    complex_domain: Option<Domain>,
    shape: Shape,
    /// Its value wherever the formula has one. Floats, balls, series and code use it unless they have a better way.
    pub definition: Option<&'static str>,
    /// For floats and code, where the definition will not do.
    pub float_formula: Option<&'static str>,
    /// Whether a language with no template has it in its mathematics library, under its first name.
    pub is_standard: bool,
    /// `$0` is the first argument, and `#0` is the same in brackets unless it is an atom.
    pub templates: &'static [(Target, &'static str)],
    /// A round figure for the cycles that it takes on doubles.
    pub flops: u64,
    /// Whether its name is free for a variable, and for a function that rules or definitions give.
    pub yields: bool,
}

const fn special(domains: &'static [Domain], shape: Shape) -> Entry {
    let (arity, complex_domain, definition, float_formula) = (domains.len()..=domains.len(), None, None, None);
    Entry {
        arity,
        domains,
        complex_domain,
        shape,
        definition,
        float_formula,
        is_standard: false,
        templates: &[],
        flops: 80,
        yields: false,
    }
}

const fn standard(domains: &'static [Domain], shape: Shape) -> Entry {
    Entry { is_standard: true, ..special(domains, shape) }
}

const fn operation(arity: RangeInclusive<usize>) -> Entry {
    special(&[Domain::All], Shape::Operation).arity(arity)
}

impl Entry {
    const fn arity(self, arity: RangeInclusive<usize>) -> Self {
        Self { arity, ..self }
    }

    const fn complex(self, domain: Domain) -> Self {
        Self { complex_domain: Some(domain), ..self }
    }

    const fn is(self, definition: &'static str) -> Self {
        Self { definition: Some(definition), ..self }
    }

    const fn in_floats(self, formula: &'static str) -> Self {
        Self { float_formula: Some(formula), ..self }
    }

    const fn code(self, templates: &'static [(Target, &'static str)]) -> Self {
        Self { templates, ..self }
    }

    const fn yielding(self) -> Self {
        Self { yields: true, ..self }
    }

    const fn flops(self, flops: u64) -> Self {
        Self { flops, ..self }
    }
}

macro_rules! functions {
    ($($variant:ident $names:tt $entry:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Function { $($variant),* }

        impl Function {
            pub const ALL: &[Function] = &[$(Function::$variant),*];
        }

        static TABLE: &[(&[&str], Entry)] = {
            use Shape::{Bowl, Climb, Falling, Rising, SignOfArgument, Stairs, Unknown, Wave, Within};
            use {Domain::*, Function::{Cos, Cosh, Sin, Sinh}, Target::*};
            &[$((&$names, $entry)),*]
        };
    };
}

const MANY: usize = usize::MAX;

// The first name is the one printed. A function with no definition needs a method in `eval::functions`, and one in
// `eval::float` unless its shape names it.
functions! {
    Sqrt ["sqrt"] standard(&[NonNegative], Rising(f64::sqrt)).is("x^(1/2)").flops(18);
    Cbrt ["cbrt"] standard(&[All], Rising(f64::cbrt)).is("x^(1/3)")
        .code(&[(Python, "math.copysign(abs($0)**(1/3), $0)")]);
    Root ["root"] special(&[All, All], Unknown).is("x^(1/y)");
    Exp ["exp"] standard(&[All], Rising(f64::exp)).flops(40);
    Ln ["ln"] standard(&[Positive], Rising(f64::ln)).flops(40).code(&[(Python, "math.log($0)"), (C, "log($0)")]);
    Log ["log"] special(&[Positive, Base], Unknown).is("ln(x)/ln(y)");
    Log2 ["log2"] standard(&[Positive], Rising(f64::log2)).is("ln(x)/ln(2)").flops(40);
    Log10 ["log10"] standard(&[Positive], Rising(f64::log10)).is("ln(x)/ln(10)").flops(40);
    Abs ["abs"] standard(&[All], Bowl(f64::abs)).flops(1).code(&[(Python, "abs($0)"), (C, "fabs($0)")]);
    Sign ["sign", "sgn"] special(&[All], Stairs(sign)).flops(1).code(&[
        (Python, "(int($0 > 0) - int($0 < 0))"),
        (C, "($0 == 0.0 ? 0.0 : copysign(1.0, $0))"),
        (Rust, "(if $0 == 0.0 { 0.0 } else { f64::signum($0) })")]);
    Floor ["floor"] standard(&[All], Stairs(f64::floor)).flops(4);
    Ceil ["ceil", "ceiling"] standard(&[All], Stairs(f64::ceil)).is("-floor(-x)").flops(4);
    Round ["round"] standard(&[All], Stairs(f64::round)).is("sign(x)*floor(abs(x) + 1/2)").flops(4)
        .code(&[(Python, "(math.trunc($0) + math.trunc(2*math.fmod($0, 1)))")]);
    Min ["min"] standard(&[All], Unknown).arity(1..=MANY).complex(Real).is("(x + y - abs(x - y))/2").flops(4)
        .code(&[(Python, "min($0, $1)"), (C, "fmin($0, $1)")]);
    Max ["max"] standard(&[All], Unknown).arity(1..=MANY).complex(Real).is("(x + y + abs(x - y))/2").flops(4)
        .code(&[(Python, "max($0, $1)"), (C, "fmax($0, $1)")]);
    Mod ["mod"] special(&[All, All], Unknown).complex(Real).is("x - y*floor(x/y)").code(&[
        (Python, "(#0 % #1)"),
        (C, "(fmod($0, $1) + (fmod($0, $1)*copysign(1.0, $1) < 0.0 ? $1 : 0.0))"),
        (Rust, "(#0 % #1 + if #0 % #1*f64::signum($1) < 0.0 { $1 } else { 0.0 })")]);
    Factorial ["factorial", "fac"] special(&[Natural], Within(1.0, f64::INFINITY)).in_floats("gamma(x + 1)");
    // Rust's own is not stable, but its standard library links the one of C.
    Gamma ["gamma"] standard(&[AwayFromPoles], Shape::NonZero).code(&[
        (C, "tgamma($0)"),
        (Rust, "({ unsafe extern \"C\" { safe fn tgamma(x: f64) -> f64; } tgamma })($0)")]);
    Polygamma ["polygamma"] special(&[Natural, AwayFromPoles], Unknown);
    Sin ["sin"] standard(&[All], Wave(f64::sin)).flops(50);
    Cos ["cos"] standard(&[All], Wave(f64::cos)).flops(50);
    Tan ["tan"] standard(&[AwayFromZerosOf(Cos)], Unknown).is("sin(x)/cos(x)");
    Cot ["cot"] special(&[AwayFromZerosOf(Sin)], Unknown).is("cos(x)/sin(x)").in_floats("1/tan(x)");
    Sec ["sec"] special(&[AwayFromZerosOf(Cos)], Shape::NonZero).is("1/cos(x)");
    Csc ["csc"] special(&[AwayFromZerosOf(Sin)], Shape::NonZero).is("1/sin(x)");
    Asin ["asin", "arcsin"] standard(&[Unit], Rising(f64::asin));
    Acos ["acos", "arccos"] standard(&[Unit], Falling(f64::acos)).is("pi/2 - asin(x)");
    Atan ["atan", "arctan"] standard(&[All], Rising(f64::atan)).complex(AwayFromRootsOf(-1));
    Acot ["acot", "arccot"] special(&[All], Within(-FRAC_PI_2.next_up(), FRAC_PI_2.next_up()))
        .complex(AwayFromRootsOf(-1)).is("atan(1/x)").code(&[
        (Python, "(math.atan(1/#0) if $0 else math.pi/2)"),
        (C, "($0 == 0.0 ? 1.5707963267948966 : atan(1.0/#0))"),
        (Rust, "(if $0 == 0.0 { std::f64::consts::FRAC_PI_2 } else { f64::atan(1.0/#0) })")]);
    Asec ["asec", "arcsec"] special(&[BeyondUnit], Within(0.0, PI.next_up())).is("acos(1/x)");
    Acsc ["acsc", "arccsc"] special(&[BeyondUnit], SignOfArgument).is("asin(1/x)");
    Sinh ["sinh"] standard(&[All], Rising(f64::sinh)).is("(exp(x) - exp(-x))/2");
    Cosh ["cosh"] standard(&[All], Bowl(f64::cosh)).is("(exp(x) + exp(-x))/2");
    Tanh ["tanh"] standard(&[All], Rising(f64::tanh)).complex(AwayFromZerosOf(Cosh)).is("sinh(x)/cosh(x)");
    Coth ["coth"] special(&[NonZero], SignOfArgument).complex(AwayFromZerosOf(Sinh)).is("cosh(x)/sinh(x)")
        .in_floats("1/tanh(x)");
    Sech ["sech"] special(&[All], Within(0.0, 1.0)).complex(AwayFromZerosOf(Cosh)).is("1/cosh(x)");
    Csch ["csch"] special(&[NonZero], SignOfArgument).complex(AwayFromZerosOf(Sinh)).is("1/sinh(x)");
    Asinh ["asinh", "arcsinh", "arsinh"] standard(&[All], Rising(asinh)).is("ln(x + sqrt(x^2 + 1))");
    Acosh ["acosh", "arccosh", "arcosh"] standard(&[FromOne], Within(0.0, f64::INFINITY))
        .is("ln(x + sqrt(x - 1)*sqrt(x + 1))");
    Atanh ["atanh", "arctanh", "artanh"] standard(&[InsideUnit], Rising(atanh)).complex(AwayFromRootsOf(1))
        .is("(ln(1 + x) - ln(1 - x))/2");
    Acoth ["acoth", "arccoth", "arcoth"] special(&[OutsideUnit], SignOfArgument).complex(AwayFromRootsOf(1))
        .is("atanh(1/x)");
    Asech ["asech", "arcsech", "arsech"] special(&[UpToOne], Within(0.0, f64::INFINITY)).is("acosh(1/x)");
    Acsch ["acsch", "arccsch", "arcsch"] special(&[NonZero], SignOfArgument).is("asinh(1/x)");
    Atan2 ["atan2", "arctan2"] standard(&[All, All], Within(-PI.next_up(), PI.next_up())).complex(Real).yielding()
        .is("2*atan(x/(sqrt(x^2 + y^2) + y))")
        // Adding zero turns -0.0, whose angle is -pi, into 0.0.
        .code(&[(Python, "math.atan2($0 + 0.0, $1)"), (C, "atan2($0 + 0.0, $1)"), (Rust, "f64::atan2($0 + 0.0, $1)")]);
    Hypot ["hypot"] standard(&[All, All], Within(0.0, f64::INFINITY)).complex(Real).yielding().is("sqrt(x^2 + y^2)")
        .flops(30);
    Erf ["erf"] standard(&[All], Rising(libm::erf)).yielding()
        .code(&[(Rust, "({ unsafe extern \"C\" { safe fn erf(x: f64) -> f64; } erf })($0)")]);
    Erfc ["erfc"] standard(&[All], Falling(libm::erfc)).yielding().is("1 - erf(x)")
        .code(&[(Rust, "({ unsafe extern \"C\" { safe fn erfc(x: f64) -> f64; } erfc })($0)")]);
    Lgamma ["lgamma"] standard(&[AwayFromPoles], Unknown).yielding().is("ln(abs(gamma(x)))")
        .code(&[(Rust, "({ unsafe extern \"C\" { safe fn lgamma(x: f64) -> f64; } lgamma })($0)")]);
    Binomial ["binomial"] special(&[All, All], Unknown).yielding().is("gamma(x + 1)/(gamma(y + 1)*gamma(x - y + 1))")
        .in_floats(BINOMIAL).flops(240);
    Relu ["relu"] special(&[All], Within(0.0, f64::INFINITY)).complex(Real).yielding().is("max(x, 0)").flops(4);
    Heaviside ["heaviside"] special(&[All], Within(0.0, 1.0)).complex(Real).yielding().is("(1 + sign(x))/2").flops(4);
    Sigmoid ["sigmoid"] special(&[All], Climb(sigmoid, 1.0)).complex(Real).yielding().is("1/(1 + exp(-x))")
        .in_floats("exp(min(x, 0))/(1 + exp(-abs(x)))").flops(58);
    Softplus ["softplus"] special(&[All], Climb(softplus, f64::INFINITY)).complex(Real).yielding().is("ln(1 + exp(x))")
        .code(&[
        (Python, "(max($0, 0) + math.log1p(math.exp(-abs($0))))"),
        (C, "(fmax($0, 0.0) + log1p(exp(-fabs($0))))"),
        (Rust, "(f64::max($0, 0.0) + f64::ln_1p(f64::exp(-f64::abs($0))))")]);
    Re ["re"] special(&[All], Unknown).yielding().in_floats("x").flops(1);
    Im ["im"] special(&[All], Unknown).yielding().in_floats("0*x").flops(1);
    Conj ["conj", "conjugate"] special(&[All], Unknown).yielding().in_floats("x").flops(1);
    Arg ["arg"] special(&[NonZero], Within(0.0, PI.next_up())).yielding().in_floats("atan2(0, x)");
    // Cases are carried out as operations are, as far as they can be. See `expr::cases`.
    Piecewise ["piecewise"] operation(2..=MANY).yielding().flops(2);
    And ["&&"] operation(2..=2).flops(1);
    Or ["||"] operation(2..=2).flops(1);
    Gcd ["gcd"] operation(2..=MANY);
    Lcm ["lcm"] operation(2..=MANY);
    Expand ["expand"] operation(1..=1);
    Factor ["factor"] operation(1..=1);
    Quo ["quo"] operation(2..=3);
    Rem ["rem"] operation(2..=3);
    IntegerQuo ["iquo"] operation(2..=3);
    IntegerRem ["irem"] operation(2..=3);
    Content ["content"] operation(1..=2);
    Degree ["degree"] operation(1..=2);
    Diff ["diff"] operation(1..=MANY);
    Taylor ["taylor"] operation(4..=4);
    Limit ["limit"] operation(3..=4);
    Inverse ["inverse"] operation(1..=2);
    Nintegrate ["nintegrate"] operation(4..=4);
    Apart ["apart"] operation(1..=2).yielding();
    Together ["together"] operation(1..=1).yielding();
    Collect ["collect"] operation(1..=2).yielding();
    Coeff ["coeff"] operation(2..=3).yielding();
    Subs ["subs"] operation(3..=3).yielding();
    Sum ["sum"] operation(4..=4).yielding();
    Product ["product"] operation(4..=4).yielding();
}

/// Logarithms keep the gammas in range, and rounding makes a whole result exact. A pole below the line gives zero.
const BINOMIAL: &str = "piecewise(\
    0, y == floor(y) && y < 0 || x - y == floor(x - y) && x < y && (x >= 0 || x != floor(x)), \
    round(exp(lgamma(x + 1) - lgamma(y + 1) - lgamma(x - y + 1))), x == floor(x) && y == floor(y) && x >= 0, \
    cos(pi*y)*round(exp(lgamma(y - x) - lgamma(y + 1) - lgamma(-x))), x == floor(x) && y == floor(y), \
    (-1)^(min(floor(x + 1), 0) + min(floor(y + 1), 0) + min(floor(x - y + 1), 0))\
    *exp(lgamma(x + 1) - lgamma(y + 1) - lgamma(x - y + 1)))";

fn sigmoid(value: f64) -> f64 {
    value.min(0.0).exp() / (1.0 + (-value.abs()).exp())
}

fn softplus(value: f64) -> f64 {
    value.max(0.0) + (-value.abs()).exp().ln_1p()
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
    pub fn entry(self) -> &'static Entry {
        &TABLE[self as usize].1
    }

    /// `log` is [`Function::Log`], which takes a base; with one argument a reader makes it [`Function::Ln`].
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| function.names().contains(&name))
    }

    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    pub fn names(self) -> &'static [&'static str] {
        TABLE[self as usize].0
    }

    pub fn arity(self) -> RangeInclusive<usize> {
        self.entry().arity.clone()
    }

    pub fn domain(self) -> Domain {
        self.entry().domains[0]
    }

    /// What the argument at this position must be.
    pub fn domain_at(self, position: usize, complex: bool) -> Domain {
        let Entry { domains, complex_domain, .. } = self.entry();
        let real = domains[position.min(domains.len() - 1)];
        if complex { complex_domain.unwrap_or(real.over_complex_numbers()) } else { real }
    }

    /// Whether rounding the argument at this position could leave the function with no value, or make it another.
    pub fn needs_exact(self, position: usize) -> bool {
        (self, position) == (Self::Root, 1) || matches!(self.domain_at(position, false), Domain::Natural | Domain::Base)
    }

    pub fn shape(self) -> Shape {
        self.entry().shape
    }

    pub fn is_operation(self) -> bool {
        matches!(self.shape(), Shape::Operation)
    }

    /// Whether it is `piecewise`, or joins two of its tests.
    pub fn is_of_cases(self) -> bool {
        matches!(self, Self::Piecewise | Self::And | Self::Or)
    }

    /// The message for a first argument outside the domain.
    pub fn domain_error(self) -> crate::Error {
        self.domain().error(self)
    }
}
