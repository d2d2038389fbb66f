//! Writes a drawn formula as a teacher would, without doing any of the pupil's work.

use crate::expr::{Expr, Op, Rational};

/// Drops `1*`, `^1`, `/1` and terms that are zero, and moves signs out: `a + -3*b` is `a - 3*b`.
pub fn tidy(expr: &Expr) -> Expr {
    expr.fold(|expr, args: &[Expr]| match (expr.op(), args) {
        (Op::Neg, [a]) => negated(a),
        (Op::Add, [a, b]) => sum(a, b),
        (Op::Sub, [a, b]) if is(a, 0) => negated(b),
        (Op::Sub, [a, b]) if is(b, 0) => a.clone(),
        (Op::Sub, [a, b]) => without_minus(b).map_or_else(|| expr.with_args(args), |b| a.clone() + b),
        (Op::Mul, [a, b]) => product(a, b),
        (Op::Div | Op::Pow, [a, b]) if is(b, 1) => a.clone(),
        (Op::Div, [a, b]) => without_minus(b).map_or_else(|| expr.with_args(args), |b| negated(a) / b),
        (Op::Pow, [a, b]) if is(b, 0) && !is(a, 0) => Expr::integer(1),
        _ => expr.with_args(args),
    })
}

fn is(expr: &Expr, number: i64) -> bool {
    matches!(expr.op(), Op::Number(value) if *value == Rational::from(number))
}

fn sum(a: &Expr, b: &Expr) -> Expr {
    match without_minus(b) {
        _ if is(a, 0) => b.clone(),
        _ if is(b, 0) => a.clone(),
        Some(b) => a.clone() - b,
        None => a.clone() + b.clone(),
    }
}

fn product(a: &Expr, b: &Expr) -> Expr {
    match without_minus(b) {
        _ if is(a, 0) || is(b, 1) => a.clone(),
        _ if is(b, 0) || is(a, 1) => b.clone(),
        _ if is(a, -1) => negated(b),
        Some(b) => product(&negated(a), &b),
        None => a.clone() * b.clone(),
    }
}

/// The first factor of a product or quotient, which carries its sign.
fn first_factor(mut expr: &Expr) -> &Expr {
    while matches!(expr.op(), Op::Mul | Op::Div) {
        expr = &expr.args()[0];
    }
    expr
}

fn without_minus(expr: &Expr) -> Option<Expr> {
    let first = first_factor(expr);
    let has_minus = *first.op() == Op::Neg || matches!(first.op(), Op::Number(value) if value.is_negative());
    has_minus.then(|| negated(expr))
}

fn negated(expr: &Expr) -> Expr {
    match (expr.op(), expr.args()) {
        (Op::Number(value), _) => Expr::number_in(&-value, expr.has_decimals()),
        (Op::Neg, [inner]) => inner.clone(),
        (Op::Mul | Op::Div, [left, right]) => {
            expr.with_args(&[crate::limits::recurse(|| negated(left)), right.clone()])
        }
        _ => -expr.clone(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_formula_is_written_as_a_teacher_would() {
        for (drawn, written) in [
            ("1*x^2 + (-3)*x^1 + (-1)*x^0", "x^2 - 3*x - 1"),
            ("0*x^2 + (-1)*x + 0 = 0", "-x = 0"),
            ("x - (-2)*(x - (-1))", "x + 2*(x + 1)"),
            ("5 + (-1)*(x + 2)", "5 - (x + 2)"),
            ("0 - (x + 1)/1", "-(x + 1)"),
            ("x*(-2) + x/(-3) + (-1)/x", "-x*2 - x/3 - 1/x"),
            ("(-2)^2 + 2*3 + x + x", "(-2)^2 + 2*3 + x + x"),
        ] {
            assert_eq!(super::tidy(&crate::parse(drawn).unwrap()).to_string(), written);
        }
    }
}
