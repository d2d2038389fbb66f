//! Every built-in function in terms of the few that series and integrals know.

use super::pattern::in_pairs;
use crate::expr::Function::{self, Abs, Acot, Atan2, Cbrt, Cosh, Exp, Floor, Max, Min, Root, Sign, Sinh};
use crate::expr::{Constant, Domain, Expr, Op};
use crate::syntax::formulas::{argument, definition};
use crate::syntax::{parse_pattern, with_built_ins};

/// The pattern with `argument` for `?a`.
pub fn instance(pattern: &str, argument: &Expr) -> Expr {
    with_built_ins(&parse_pattern(pattern).expect("the patterns are tested")).substitute(|_| Some(argument.clone()))
}

/// Constants are left as they are. So are `sinh` and `cosh`, which have series, and `acot` and `atan2`, whose definitions have gaps.
pub fn unfolded(expr: &Expr) -> Expr {
    unfolded_where(expr, |function| !matches!(function, Sinh | Cosh | Acot | Atan2))
}

/// What this leaves with corners, jumps or a real branch is `abs`, `sign`, `floor` and powers.
pub fn with_pieces_unfolded(expr: &Expr) -> Expr {
    unfolded_where(&expr.fold(|node, args| on_real_line(node.with_args(args))), has_pieces)
}

/// `re`, `im`, `conj` and `arg` of a real number, which have no such definitions among the complex ones.
pub fn on_real_line(node: Expr) -> Expr {
    match (node.op(), node.args()) {
        (Op::Call(Function::Re | Function::Conj), [a]) => a.clone(),
        (Op::Call(Function::Im), [a]) => instance("0*?a", a),
        (Op::Call(Function::Arg), [a]) => instance("pi*(1 - ?a/abs(?a))/2", a),
        _ => node,
    }
}

fn has_pieces(function: Function) -> bool {
    let is_piecewise = |part: &Expr| matches!(part.op(), Op::Call(inner) if has_pieces(*inner));
    matches!(function, Abs | Sign | Floor | Cbrt | Root)
        || function.domain_at(0, true) == Domain::Real
        || definition(function).is_some_and(|it| it.any(is_piecewise))
}

/// Puts in the definitions of the functions chosen. If `exp` is one, powers of `e` become calls of it.
pub fn unfolded_where(expr: &Expr, chosen: fn(Function) -> bool) -> Expr {
    expr.fold(|node, args| unfold(node.with_args(args), chosen))
}

/// One node, whose arguments are unfolded already.
fn unfold(node: Expr, chosen: fn(Function) -> bool) -> Expr {
    let node = node.binomial_as_product().unwrap_or(node);
    match (node.op(), node.args()) {
        _ if node.is_constant() => node,
        (Op::Pow, [base, exponent]) if *base.op() == Op::Constant(Constant::E) && chosen(Exp) => {
            Expr::call(Exp, [exponent.clone()])
        }
        (Op::Call(Min | Max), [only]) => only.clone(),
        (Op::Call(function @ (Min | Max)), args @ [_, _, _, ..]) => unfolded_where(&in_pairs(*function, args), chosen),
        (Op::Call(function), args) if chosen(*function) => {
            let Some(formula) = definition(*function) else { return node };
            formula.fold(|part, below| match part.as_variable().and_then(|name| argument(name, args)) {
                Some(bound) => bound,
                None => unfold(part.with_args(below), chosen),
            })
        }
        _ => node,
    }
}
