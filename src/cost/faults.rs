//! What a textbook would mark. `readable` is the size of a form plus the prices of its faults.

use crate::expr::integer::trial_division;
use crate::expr::{Expr, Function, Op, Rational};

macro_rules! faults {
    ($($variant:ident $price:literal $description:literal $marked:literal $mended:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Fault { $(#[doc = $description] $variant),* }

        impl Fault {
            /// In symbols. A fault is mended unless that makes the form longer by so many.
            pub const fn price(self) -> u64 {
                match self { $(Self::$variant => $price),* }
            }

            /// Each fault with its description, an example and what becomes of that. The manual's table is tested against it.
            #[cfg(test)]
            pub const ALL: &[(Self, [&str; 3])] = &[$((Self::$variant, [$description, $marked, $mended])),*];
        }
    };
}

faults! {
    Unfinished 4 "work left undone: like terms or factors, arithmetic, `1*`, `+ 0`" "z + 4 + z" "2*z + 4",
    Unreduced 8 "a fraction that is not in lowest terms" "(t^3 - 27)/(t^2 - 9)" "(t^2 + 3*t + 9)/(t + 3)",
    KnownValue 7 "a trigonometric function, its inverse, `gamma` or `heaviside` of an exact constant; a trigonometric function of an inverse one" "tan(acos(5/13))" "12/5",
    NegativeExponent 7 "a negative number as an exponent" "r^-2/3" "1/(3*r^2)",
    MonomialPower 7 "a power of a bare product or quotient" "(2*x*y)^3" "8*x^3*y^3",
    NestedFraction 6 "a fraction inside a fraction, or inside a bracket of one" "(1/x + 2)/y" "(2*x + 1)/(x*y)",
    SplitFraction 7 "in a rational formula, a sum of fractions with a variable in a denominator" "4/x + 3/y" "(3*x + 4*y)/(x*y)",
    SplitTerms 3 "in a rational formula, a sum with just one such fraction, or several over numbers" "x/3 + 1/4" "(4*x + 3)/12",
    UnreducedRoot 10 "each factor that can come out of a root; a power of a root, or a root of a reciprocal" "sqrt(8*x^3)" "2*x*sqrt(2*x)",
    RootBelow 6 "a root of numbers in a denominator" "1/(sqrt(3) - 1)" "(sqrt(3) + 1)/2",
    CommonFactor 3 "a common factor left in a bracket that is a factor" "x*(63*x - 3)" "3*x*(21*x - 1)",
    Sign 2 "a needless minus at the start of a sum, in a denominator, or all through a bracket" "-2*x + 13" "13 - 2*x",
    Bracket 1 "a bracket with only a sign or a whole number before it, or that may hide like terms" "2*(x + 3)" "2*x + 6",
    Disorder 1 "a polynomial in one variable whose terms are not in order of degree" "x + 4 + x^2" "x^2 + x + 4",
    Respelled 5 "a root where the input has only fractional exponents, or the reverse" "x^(1/2)*x^(1/3)" "x^(5/6)",
    NewFunction 4 "a function unrelated to any in the input" "e + 1/e" "e + 1/e",
    LongFraction 8 "a fraction of long integers, where the input has decimals" "1.2345*x/0.7654" "1.2345*x/0.7654",
}

impl Fault {
    /// The fault of a sum in a rational formula, so many of whose terms are fractions over variables and over constants.
    pub fn of_split(over_variables: usize, over_constants: usize) -> Option<Self> {
        match (over_variables, over_variables + over_constants) {
            (0, 0 | 1) => None,
            (0, _) | (_, 1) => Some(Self::SplitTerms),
            _ => Some(Self::SplitFraction),
        }
    }
}

/// From here on, the integers of a fraction are long.
const LONG_INTEGER: i64 = 1000;
const MOST_ZEROS: usize = 3;
/// A longer number is not searched for factors.
const LONGEST_RADICAND: u64 = 1 << 12;

/// How the input is written, which its result should follow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    has_roots: bool,
    has_fractional_exponents: bool,
    pub has_decimals: bool,
    /// An operation made it, so that no one expects to see it again.
    pub is_derived: bool,
    /// A bit for each function.
    functions: u128,
}

const _: () = assert!(Function::ALL.len() <= u128::BITS as usize);

/// Any function of one of these suggests the others.
const KIN: &[&[Function]] = {
    use Function::*;
    &[
        CIRCULAR,
        INVERSE_CIRCULAR,
        &[Sinh, Cosh, Tanh, Coth, Sech, Csch],
        &[Asinh, Acosh, Atanh, Acoth, Asech, Acsch],
        &[Floor, Ceil],
        &[Min, Max],
        &[Gamma, Factorial, Binomial, Lgamma],
        &[Erf, Erfc],
        &[Re, Im, Conj],
        &[Abs, Sign, Hypot, Relu, Heaviside],
    ]
};
pub(super) const CIRCULAR: &[Function] = {
    use Function::*;
    &[Sin, Cos, Tan, Cot, Sec, Csc]
};
const INVERSE_CIRCULAR: &[Function] = {
    use Function::*;
    &[Asin, Acos, Atan, Acot, Asec, Acsc, Atan2, Arg]
};

/// Whether a call is of a kind that has exact values: `is_exact` tells whether its argument is an exact constant, and
/// `inner` names the function that its argument is a call of.
pub fn may_be_known(function: Function, is_exact: bool, inner: Option<Function>) -> bool {
    match CIRCULAR.contains(&function) {
        true => is_exact || inner.is_some_and(|inner| INVERSE_CIRCULAR.contains(&inner)),
        false => {
            is_exact
                && (matches!(function, Function::Gamma | Function::Heaviside) || INVERSE_CIRCULAR.contains(&function))
        }
    }
}

impl Style {
    pub fn of(input: &Expr) -> Self {
        let mut style = Self { has_decimals: input.has_decimals(), ..Self::default() };
        input.for_each(|part| match (part.op(), as_root(part)) {
            (Op::Pow, Some(_)) => style.has_fractional_exponents = true,
            (_, Some(_)) => style.has_roots = true,
            (Op::Call(function), _) => style.functions |= 1 << *function as usize,
            _ => {}
        });
        style
    }

    /// The style of a part of a line, or of what was made from the line. Its roots are written as the line's are.
    pub fn within(formula: &Expr, line: &Expr) -> Self {
        let Self { has_roots, has_fractional_exponents, .. } = Self::of(line);
        Self { has_roots, has_fractional_exponents, is_derived: !line.any(|part| part == formula), ..Self::of(formula) }
    }

    pub fn wants_roots(self) -> bool {
        self.has_roots && !self.has_fractional_exponents
    }

    pub fn wants_exponents(self) -> bool {
        self.has_fractional_exponents && !self.has_roots
    }

    pub fn has(self, function: Function) -> bool {
        self.functions >> function as usize & 1 == 1
    }

    /// Absolute values, exponentials, natural logarithms and roots with a number for an index are at home anywhere.
    pub fn suggests(self, function: Function) -> bool {
        let kin = KIN.iter().find(|kin| kin.contains(&function));
        matches!(function, Function::Abs | Function::Exp | Function::Ln | Function::Sqrt | Function::Cbrt)
            || self.has(function)
            || kin.is_some_and(|kin| kin.iter().any(|other| self.has(*other)))
    }

    pub fn is_long_fraction(self, value: &Rational) -> bool {
        let is_long = |mut integer: Rational| {
            // Zeros at the end make no number hard to read. Past these, it is long in any case.
            for _ in 0..MOST_ZEROS {
                integer = Some(&integer / &10.into()).filter(Rational::is_integer).unwrap_or(integer);
            }
            integer >= LONG_INTEGER.into()
        };
        self.has_decimals && !value.is_integer() && (is_long(value.numerator().abs()) || is_long(value.denominator()))
    }

    /// Whether some of a number under a root can come out of it, a denominator or a sign included.
    pub fn comes_out_of_root(self, number: &Rational, index: i64) -> bool {
        let size = number.abs();
        match size.is_integer() {
            _ if number.is_negative() && index % 2 == 1 => true,
            true if size.bits() > LONGEST_RADICAND || size.is_zero() || size.is_one() => false,
            true => trial_division(&size).0.iter().any(|(_, count)| *count >= index),
            false => !self.has_decimals,
        }
    }
}

/// The base and the exponent of a root, or of a power whose exponent is a fraction.
pub fn as_root(expr: &Expr) -> Option<(&Expr, Rational)> {
    let exponent = match (expr.op(), expr.args()) {
        (Op::Call(Function::Sqrt), _) => Rational::HALF,
        (Op::Call(Function::Cbrt), _) => Rational::new(1, 3),
        (Op::Call(Function::Root), [_, index]) => index.as_rational().filter(Rational::is_positive)?.recip(),
        (Op::Pow, [_, exponent]) if *exponent.op() == Op::Neg => -&exponent.args()[0].as_rational()?,
        (Op::Pow, [_, exponent]) => exponent.as_rational()?,
        _ => return None,
    };
    (!exponent.is_integer()).then(|| (&expr.args()[0], exponent))
}

#[cfg(test)]
mod tests {
    use super::Fault;

    #[test]
    fn the_manual_prints_the_list() {
        let row = |(fault, [description, marked, mended]): &(Fault, [&str; 3])| {
            format!("| {description} | {} | `{marked}` | `{mended}` |\n", fault.price())
        };
        let table: String = Fault::ALL.iter().map(row).collect();
        assert!(include_str!("../../docs/costs.md").contains(&format!("---|\n{table}\n")), "{table}");
    }
}
