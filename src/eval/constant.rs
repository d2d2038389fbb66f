//! Where a constant lies beside zero.

use std::cmp::Ordering;

use super::{Comparison, Field, Point, compare_at, sign};
use crate::expr::Expr;
use crate::work::Budget;

/// A power of two, about 180 digits.
const MAGNIFICATION: i64 = 600;

/// The sign of a real constant, where exact or ball arithmetic proves it. A fraction costs nothing.
pub fn proved_sign(expr: &Expr, budget: &Budget) -> Option<Ordering> {
    expr.as_rational().map(|value| value.sign()).or_else(|| expr.is_constant().then(|| sign(expr, budget))?)
}

/// Compares with zero far more finely than [`compare_at`] does, by magnifying the value first.
pub fn compare_with_zero(expr: &Expr, point: &Point, field: Field, budget: &Budget) -> Comparison {
    let magnified = expr.clone() * Expr::integer(2).pow(Expr::integer(MAGNIFICATION));
    compare_at(&magnified, &Expr::integer(0), point, field, budget)
}
