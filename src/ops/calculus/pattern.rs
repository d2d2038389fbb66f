//! Patterns matched against terms as they are written, and terms built without idle zeros and ones.

use crate::expr::{Expr, Function, Name, Op, Rational};
use crate::rules::is_hole;

/// Longer numbers are left for the engine to fold.
const FOLDED_BITS: u64 = 4096;

#[derive(Clone, Default)]
pub struct Bindings(Vec<(Name, Expr)>);

impl Bindings {
    pub fn get(&self, hole: &str) -> Option<&Expr> {
        self.0.iter().find(|(name, _)| **name == *hole).map(|(_, term)| term)
    }

    /// Binds the holes of `pattern` so that it reads as `term`, if that can be done.
    pub fn fit(&mut self, pattern: &Expr, term: &Expr) -> bool {
        match pattern.as_variable().filter(|name| is_hole(name)) {
            Some(hole) => self.get(hole).map(|bound| bound == term).unwrap_or_else(|| {
                self.0.push((hole.clone(), term.clone()));
                true
            }),
            None => {
                pattern.op() == term.op()
                    && pattern.args().len() == term.args().len()
                    && pattern.args().iter().zip(term.args()).all(|(pattern, term)| self.fit(pattern, term))
            }
        }
    }

    /// One node of a pattern, over arguments that are filled in already.
    pub fn fill_node(&self, node: &Expr, args: &[Expr]) -> Expr {
        node.as_variable().and_then(|hole| self.get(hole)).cloned().unwrap_or_else(|| tidy(node, args))
    }

    pub fn fill(&self, pattern: &Expr) -> Expr {
        pattern.fold(|node, args| self.fill_node(node, args))
    }
}

/// The operator of `node` over `args`. A term with a factor of zero is dropped whole: in `0*ln(x)` the engine would
/// read that `x` is positive.
pub fn tidy(node: &Expr, args: &[Expr]) -> Expr {
    let number = |index: usize| args.get(index)?.as_rational().filter(|value| value.bits() < FOLDED_BITS);
    let is = |index: usize, whole: i64| number(index) == Some(whole.into());
    let folded = |value: Rational| Expr::number_in(&value, args.iter().any(Expr::has_decimals));
    match (node.op(), number(0), number(1)) {
        (Op::Neg, Some(a), _) => folded(-&a),
        (Op::Add, Some(a), Some(b)) => folded(&a + &b),
        (Op::Sub, Some(a), Some(b)) => folded(&a - &b),
        (Op::Mul, Some(a), Some(b)) => folded(&a * &b),
        (Op::Mul | Op::Div, ..) if is(0, 0) && !is(1, 0) => Expr::integer(0),
        (Op::Mul, ..) if is(1, 0) => Expr::integer(0),
        (Op::Add | Op::Sub, ..) if is(1, 0) => args[0].clone(),
        (Op::Mul | Op::Div | Op::Pow, ..) if is(1, 1) => args[0].clone(),
        (Op::Add, ..) if is(0, 0) => args[1].clone(),
        (Op::Sub, ..) if is(0, 0) => -args[1].clone(),
        (Op::Mul, ..) if is(0, 1) => args[1].clone(),
        (Op::Pow, None, _) if is(1, 0) => Expr::integer(1),
        _ => node.with_args(args),
    }
}

/// `min` or `max` as calls of two arguments, which is how patterns state them.
pub fn in_pairs(function: Function, args: &[Expr]) -> Expr {
    match args {
        [only] => only.clone(),
        _ => {
            let (left, right) = args.split_at(args.len() / 2);
            Expr::call(function, [in_pairs(function, left), in_pairs(function, right)])
        }
    }
}
