//! How a caller outside the crate builds an expression and takes one apart.

use num_rational::BigRational;

use super::{Cases, Constant, Expr, Function, Op, Rational, Relation};
use crate::Error;

/// What stands at the top of an [`Expr`]. The operands are its [`args`](Expr::args).
///
/// ```
/// # use whittle::{ExprKind, parse};
/// let formula = parse("sin(x)/2")?;
/// assert_eq!((formula.kind(), formula.args()[0].kind()), (ExprKind::Quotient, ExprKind::Function("sin")));
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExprKind<'a> {
    /// An integer or a decimal, with its sign. A fraction is a quotient of two.
    Number(BigRational),
    /// A variable, by name.
    Variable(&'a str),
    /// A constant that has a name.
    Constant(Constant),
    /// `-a`
    Negation,
    /// `a + b`
    Sum,
    /// `a - b`
    Difference,
    /// `a*b`
    Product,
    /// `a/b`
    Quotient,
    /// `a^b`
    Power,
    /// A call of a built-in function, by the name that is printed.
    Function(&'a str),
    /// A call of any other function.
    UserFunction(&'a str),
    /// An equation or an inequality.
    Relation(Relation),
    /// `a := b`
    Definition,
    /// `a, b, c`
    List,
}

impl Expr {
    /// What stands at the top.
    pub fn kind(&self) -> ExprKind<'_> {
        match self.op() {
            Op::Number(value) => ExprKind::Number(value.to_big().into_owned()),
            Op::Variable(name) => ExprKind::Variable(name),
            Op::Constant(constant) => ExprKind::Constant(*constant),
            Op::Neg => ExprKind::Negation,
            Op::Add => ExprKind::Sum,
            Op::Sub => ExprKind::Difference,
            Op::Mul => ExprKind::Product,
            Op::Div => ExprKind::Quotient,
            Op::Pow => ExprKind::Power,
            Op::Call(function) => ExprKind::Function(function.name()),
            Op::Apply(name) => ExprKind::UserFunction(name),
            Op::Relation(relation) => ExprKind::Relation(*relation),
            Op::Define => ExprKind::Definition,
            Op::List => ExprKind::List,
        }
    }

    /// An integer of any size, or a quotient of two.
    pub fn rational(value: &BigRational) -> Self {
        Self::number(&Rational::ratio(value.numer().clone(), value.denom().clone()))
    }

    /// As [`Expr::rational`], but written as a decimal if that ends.
    ///
    /// ```
    /// let eighth = whittle::Expr::in_decimals(&num_rational::BigRational::new(1.into(), 8.into()));
    /// assert!(eighth.has_decimals() && eighth.to_string() == "0.125");
    /// ```
    pub fn in_decimals(value: &BigRational) -> Self {
        Self::number_in(&Rational::ratio(value.numer().clone(), value.denom().clone()), true)
    }

    /// `left := body`, which [`Session::define`](crate::Session::define) takes.
    pub fn definition(left: Expr, body: Expr) -> Self {
        Self::new(Op::Define, [left, body])
    }

    /// A call of the built-in function of this name, or else of a user's. Fails on a wrong number of arguments.
    pub fn function(name: &str, args: impl IntoIterator<Item = Expr>) -> Result<Self, Error> {
        let args = Vec::from_iter(args);
        let fits = |function: &Function| match function {
            Function::Piecewise => args.len() > 1 && Cases::of_arguments(&args).is_some(),
            Function::Sum | Function::Product => args.len() == 4 && super::Binding::is_plain_in(&args),
            _ => !function.entry().yields || function.arity().contains(&args.len()),
        };
        match Function::named(name).filter(fits) {
            Some(Function::Log) if args.len() == 1 => Ok(Self::call(Function::Ln, args)),
            Some(function) if function.arity().contains(&args.len()) => Ok(Self::call(function, args)),
            None if !args.is_empty() => Ok(Self::new(Op::Apply(name.into()), args)),
            _ => Err(Error::unsupported(format!("{name} cannot take {} arguments", args.len()))),
        }
    }

    /// Formulas joined by commas, such as the equations of a system.
    pub fn list(members: impl IntoIterator<Item = Expr>) -> Self {
        Self::new(Op::List, members)
    }

    /// Fails if a relation, definition or list stands where a value must. No text is read so, but a caller can build it.
    pub(crate) fn check_nesting(&self) -> Result<(), Error> {
        let rank = |expr: &Expr| match expr.op() {
            Op::List | Op::Define => 2,
            _ if expr.is_test() => 1,
            _ => 0,
        };
        let holds_too_much = |part: &Expr| {
            let joins_tests = matches!(part.op(), Op::Call(Function::And | Function::Or));
            if joins_tests || *part.op() == Op::Call(Function::Piecewise) {
                return part.args().iter().any(|arg| rank(arg) > 1 || (joins_tests && !arg.is_test()));
            }
            let most = u8::from(*part.op() == Op::List);
            part.args().iter().any(|arg| rank(arg) > most) || (part.args().is_empty() && rank(part) > 0)
        };
        match self.any(holds_too_much) {
            true => Err(Error::unsupported("an equation or a list cannot be part of a formula, nor a list be empty")),
            false => Ok(()),
        }
    }
}
