//! Expressions as they are written, exact numbers, and the table of functions.

mod arithmetic;
mod binding;
mod build;
mod cases;
mod decimal;
mod domain;
mod function;
#[cfg(test)]
pub mod function_tests;
pub mod integer;
mod kind;
pub mod order;
#[cfg(test)]
pub mod random;
mod rational;
mod tidy;
mod walk;

use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;
use std::sync::Arc;

use rustc_hash::{FxHashSet, FxHasher};
use smallvec::SmallVec;

pub use binding::Binding;
pub use cases::Cases;
pub use decimal::DIGITS_PER_NODE;
pub use domain::{Domain, Shape};
pub use function::{Constant, Function, Target};
pub use kind::ExprKind;
pub use rational::Rational;

pub type Name = Arc<str>;

/// A formula, exactly as it is written. Cloning is cheap, and clones share their subterms.
///
/// It is built with [`parse`](crate::parse), or with `+`, `-`, `*`, `/` and the functions below, which simplify nothing.
///
/// ```
/// # use whittle::{Constant, Expr, Relation};
/// let wave = Expr::function("sin", [Expr::constant(Constant::Pi) * Expr::variable("t")])?.pow(Expr::integer(2));
/// let half = Expr::rational(&num_rational::BigRational::new(1.into(), 2.into()));
/// assert_eq!(Expr::list([wave.related(Relation::Less, half)]).to_string(), "sin(pi*t)^2 < 1/2");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone)]
pub struct Expr(Arc<Node>);

struct Node {
    op: Op,
    args: SmallVec<[Expr; 2]>,
    hash: u64,
    contains: u8,
    /// None if it has a long number, or is huge.
    size: Option<NonZeroU32>,
}

/// What stands at the top of an expression. The arithmetic operators are binary.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// One literal, with its sign: an integer or a decimal that ends. A fraction is a `Div`.
    Number(Rational),
    /// In a rule, a name that starts with `?` is a pattern variable.
    Variable(Name),
    Constant(Constant),
    Neg,
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Call(Function),
    /// A call of a function that is not built in.
    Apply(Name),
    /// Only at the top of a line, of a member of a `List`, or of a test in `piecewise`.
    Relation(Relation),
    /// `left := right`, only at the top of a line.
    Define,
    /// Members joined by commas, only at the top of a line.
    List,
}

impl Op {
    pub(crate) fn size(&self) -> u64 {
        if let Self::Number(value) = self { value.literal_size() } else { 1 }
    }

    /// Whether rounding the argument at this position could change where the term has a value.
    pub(crate) fn needs_exact(&self, position: usize) -> bool {
        match self {
            Self::Pow => position == 1,
            Self::Call(function) => function.needs_exact(position),
            _ => false,
        }
    }
}

/// How the two sides of an equation or an inequality compare. [`Expr`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }

    /// The relation that holds once the sides are swapped, or both are negated.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            symmetric => symmetric,
        }
    }

    /// The relation that holds where this one fails.
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// Whether the relation holds when the left side compares so with the right.
    pub(crate) fn admits(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
        }
    }
}

const DECIMALS: u8 = 1;
const UNKNOWNS: u8 = 2;
const IMAGINARY: u8 = 4;
const OPERATIONS: u8 = 8;
const INFINITY: u8 = 16;
const CASES: u8 = 32;
const YIELDING: u8 = 64;

impl Expr {
    pub(crate) fn new(op: Op, args: impl IntoIterator<Item = Expr>) -> Self {
        let contains = match &op {
            Op::Number(value) if !value.is_integer() => DECIMALS,
            Op::Variable(_) | Op::Apply(_) => UNKNOWNS,
            Op::Constant(Constant::I) => IMAGINARY,
            Op::Constant(Constant::Infinity) => INFINITY,
            Op::Call(function) => {
                let flag = |holds: bool, flag: u8| if holds { flag } else { 0 };
                flag(function.is_operation(), OPERATIONS)
                    | flag(*function == Function::Piecewise, CASES)
                    | flag(function.entry().yields, YIELDING)
            }
            _ => 0,
        };
        let mut operands = SmallVec::new();
        args.into_iter().for_each(|arg| operands.push(arg));
        Self::containing(contains, op, operands)
    }

    /// A literal written with a point or an exponent. It equals the plain literal, but marks its line as decimal.
    pub(crate) fn decimal(value: Rational) -> Self {
        Self::containing(DECIMALS, Op::Number(value), SmallVec::new())
    }

    fn containing(mut contains: u8, op: Op, args: SmallVec<[Expr; 2]>) -> Self {
        let mut hasher = FxHasher::default();
        op.hash(&mut hasher);
        let mut size = match &op {
            Op::Number(value) => value.as_small().and_then(|_| NonZeroU32::new(value.literal_size() as u32)),
            _ => Some(NonZeroU32::MIN),
        };
        for arg in &args {
            arg.hash(&mut hasher);
            size = size.zip(arg.0.size).and_then(|(size, more)| size.checked_add(more.get()));
            contains |= arg.0.contains;
        }
        Self(Arc::new(Node { op, args, hash: hasher.finish(), contains, size }))
    }

    /// The numbers, names, operators and functions printed. A long number counts for several.
    pub(crate) fn size(&self) -> u64 {
        let counted =
            || self.fold(|expr, args: &[u64]| args.iter().copied().fold(expr.op().size(), u64::saturating_add));
        self.0.size.map_or_else(counted, |size| size.get().into())
    }

    pub(crate) fn op(&self) -> &Op {
        &self.0.op
    }

    /// The operands or arguments, from left to right.
    pub fn args(&self) -> &[Expr] {
        &self.0.args
    }

    /// Whether some number is written as a decimal, as `0.5` and `2.0` are.
    pub fn has_decimals(&self) -> bool {
        self.0.contains & DECIMALS != 0
    }

    /// Whether there is no variable and no unknown function.
    pub(crate) fn is_constant(&self) -> bool {
        self.0.contains & UNKNOWNS == 0
    }

    pub(crate) fn has_imaginary_unit(&self) -> bool {
        self.0.contains & IMAGINARY != 0
    }

    pub(crate) fn has_infinity(&self) -> bool {
        self.0.contains & INFINITY != 0
    }

    /// 1 for `inf`, -1 for `-inf`, and 0 for anything else.
    pub(crate) fn infinite_sign(&self) -> i8 {
        let is_infinity = |expr: &Expr| *expr.op() == Op::Constant(Constant::Infinity);
        i8::from(is_infinity(self)) - i8::from(*self.op() == Op::Neg && is_infinity(&self.args()[0]))
    }

    /// Whether there is a call such as `diff` or `expand`.
    pub(crate) fn has_operations(&self) -> bool {
        self.0.contains & OPERATIONS != 0
    }

    pub(crate) fn has_cases(&self) -> bool {
        self.0.contains & CASES != 0
    }

    /// Whether there is a call of a built-in function whose name rules and definitions can take over.
    pub(crate) fn has_yielding_calls(&self) -> bool {
        self.0.contains & YIELDING != 0
    }

    /// The name that this calls, if rules and definitions can give it a meaning.
    pub(crate) fn free_name(&self) -> Option<&str> {
        match self.op() {
            Op::Apply(name) => Some(name),
            Op::Call(function) if function.entry().yields => Some(function.name()),
            _ => None,
        }
    }

    /// The value of a literal or of a quotient of two literals.
    pub(crate) fn as_rational(&self) -> Option<Rational> {
        match (self.op(), self.args()) {
            (Op::Number(value), _) => Some(value.clone()),
            (Op::Div, [top, bottom]) => match (top.op(), bottom.op()) {
                (Op::Number(top), Op::Number(bottom)) if !bottom.is_zero() => Some(top / bottom),
                _ => None,
            },
            _ => None,
        }
    }

    pub(crate) fn as_variable(&self) -> Option<&Name> {
        match self.op() {
            Op::Variable(name) => Some(name),
            _ => None,
        }
    }

    fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Whether a traversal may come to this subterm more than once.
    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1 && !self.args().is_empty()
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        let mut pending: SmallVec<[(&Expr, &Expr); 8]> = smallvec::smallvec![(self, other)];
        let mut compared = FxHashSet::default();
        while let Some((a, b)) = pending.pop() {
            if a.address() == b.address() {
                continue;
            }
            if a.0.hash != b.0.hash || a.op() != b.op() || a.args().len() != b.args().len() {
                return false;
            }
            if !a.is_shared() || compared.insert((a.address(), b.address())) {
                pending.extend(a.args().iter().zip(b.args()));
            }
        }
        true
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Drop for Node {
    // A long sum is a deep chain, which the derived, recursive drop would overflow the stack on.
    fn drop(&mut self) {
        while let Some(arg) = self.args.pop() {
            if let Some(mut orphan) = Arc::into_inner(arg.0) {
                while let Some(inner) = orphan.args.pop() {
                    self.args.push(inner);
                }
            }
        }
    }
}
