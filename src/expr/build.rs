//! Constructors. They write down what they are given and simplify nothing.

use super::{Constant, Expr, Function, Op, Rational, Relation};

impl Expr {
    /// A whole number.
    pub fn integer(value: i64) -> Self {
        Self::new(Op::Number(value.into()), [])
    }

    /// An integer, or a quotient of two.
    pub(crate) fn number(value: &Rational) -> Self {
        let top = Self::new(Op::Number(value.numerator()), []);
        if value.is_integer() { top } else { top / Self::new(Op::Number(value.denominator()), []) }
    }

    /// As [`Expr::number`], but a decimal if `decimals` is set and the decimal ends.
    pub(crate) fn number_in(value: &Rational, decimals: bool) -> Self {
        if decimals && value.terminates() { Self::decimal(value.clone()) } else { Self::number(value) }
    }

    /// A variable. Any name will do, though only a plain one reads back from text.
    pub fn variable(name: impl Into<std::sync::Arc<str>>) -> Self {
        Self::new(Op::Variable(name.into()), [])
    }

    /// A constant that has a name.
    pub fn constant(constant: Constant) -> Self {
        Self::new(Op::Constant(constant), [])
    }

    pub(crate) fn call(function: Function, args: impl IntoIterator<Item = Expr>) -> Self {
        Self::new(Op::Call(function), args)
    }

    /// This to a power.
    pub fn pow(self, exponent: Expr) -> Self {
        Self::new(Op::Pow, [self, exponent])
    }

    /// An equation or an inequality, with this as its left side.
    pub fn related(self, relation: Relation, right: Expr) -> Self {
        Self::new(Op::Relation(relation), [self, right])
    }

    /// A binomial coefficient as a product, if its lower index is a small whole number.
    pub(crate) fn binomial_as_product(&self) -> Option<Self> {
        // The last number whose factorial an `i64` holds.
        const MOST_FACTORS: i64 = 20;
        let (Op::Call(Function::Binomial), [top, count]) = (self.op(), self.args()) else { return None };
        let count = count.as_rational()?.to_i64().filter(|count| (1..=MOST_FACTORS).contains(count))?;
        let product = (1..count).fold(top.clone(), |product, step| product * (top.clone() - Self::integer(step)));
        Some(product / Self::integer((1..=count).product()))
    }

    /// The same operator over other arguments.
    pub(crate) fn with_args(&self, args: &[Expr]) -> Self {
        let unchanged = args.iter().map(Expr::address).eq(self.args().iter().map(Expr::address));
        if unchanged { self.clone() } else { Self::new(self.op().clone(), args.iter().cloned()) }
    }
}

macro_rules! binary_operators {
    ($($operator:ident $method:ident),*) => {$(
        impl std::ops::$operator for Expr {
            type Output = Expr;

            fn $method(self, right: Expr) -> Expr {
                Expr::new(Op::$operator, [self, right])
            }
        }
    )*};
}

binary_operators!(Add add, Sub sub, Mul mul, Div div);

impl std::ops::Neg for Expr {
    type Output = Expr;

    /// The sign of a positive literal becomes part of it.
    fn neg(self) -> Expr {
        match self.op() {
            Op::Number(value) if value.is_positive() && self.has_decimals() => Expr::decimal(-value),
            Op::Number(value) if value.is_positive() => Expr::number(&-value),
            _ => Expr::new(Op::Neg, [self]),
        }
    }
}
