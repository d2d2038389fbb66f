//! Every built-in function in terms of the few that series and integrals know.
//!
//! These are definitions, not rewrites that a user may choose, so they are no rule file.

use std::sync::LazyLock;

use super::pattern::{Bindings, in_pairs};
use crate::expr::{Expr, Function, Op};
use crate::syntax::parse_pattern;

/// What these leave with corners, jumps or a real branch is `abs`, `sign`, `floor` and powers.
const PIECEWISE: &[&str] = &[
    "cbrt(?a) = ?a^(1/3)",
    "root(?a, ?n) = ?a^(1/?n)",
    "ceil(?a) = -floor(-?a)",
    "round(?a) = sign(?a)*floor(abs(?a) + 1/2)",
    "mod(?a, ?b) = ?a - ?b*floor(?a/?b)",
    "max(?a, ?b) = (?a + ?b + abs(?a - ?b))/2",
    "min(?a, ?b) = (?a + ?b - abs(?a - ?b))/2",
];

const SMOOTH: &[&str] = &[
    "sqrt(?a) = ?a^(1/2)",
    "e^?a = exp(?a)",
    "log(?a, ?b) = ln(?a)/ln(?b)",
    "log2(?a) = ln(?a)/ln(2)",
    "log10(?a) = ln(?a)/ln(10)",
    "tan(?a) = sin(?a)/cos(?a)",
    "cot(?a) = cos(?a)/sin(?a)",
    "sec(?a) = 1/cos(?a)",
    "csc(?a) = 1/sin(?a)",
    "tanh(?a) = sinh(?a)/cosh(?a)",
    "coth(?a) = cosh(?a)/sinh(?a)",
    "sech(?a) = 1/cosh(?a)",
    "csch(?a) = 1/sinh(?a)",
    "acos(?a) = pi/2 - asin(?a)",
    "asec(?a) = acos(1/?a)",
    "acsc(?a) = asin(1/?a)",
    "asinh(?a) = ln(?a + sqrt(?a^2 + 1))",
    "acosh(?a) = ln(?a + sqrt(?a - 1)*sqrt(?a + 1))",
    "atanh(?a) = (ln(1 + ?a) - ln(1 - ?a))/2",
    "acoth(?a) = atanh(1/?a)",
    "asech(?a) = acosh(1/?a)",
    "acsch(?a) = asinh(1/?a)",
];

static IDENTITIES: LazyLock<Vec<Expr>> =
    LazyLock::new(|| PIECEWISE.iter().chain(SMOOTH).map(|text| read(text)).collect());

fn read(pattern: &str) -> Expr {
    parse_pattern(pattern).expect("the patterns are tested")
}

/// The pattern with `argument` for `?a`.
pub fn instance(pattern: &str, argument: &Expr) -> Expr {
    read(pattern).substitute(|_| Some(argument.clone()))
}

/// Constants are left as they are.
pub fn unfolded(expr: &Expr) -> Expr {
    expr.fold(|node, args| unfold(node.with_args(args), &IDENTITIES))
}

pub fn with_pieces_unfolded(expr: &Expr) -> Expr {
    expr.fold(|node, args| unfold(node.with_args(args), &IDENTITIES[..PIECEWISE.len()]))
}

/// One node, whose arguments are unfolded already.
fn unfold(node: Expr, identities: &[Expr]) -> Expr {
    match (node.op(), node.args()) {
        _ if node.is_constant() => return node,
        (Op::Call(Function::Min | Function::Max), [only]) => return only.clone(),
        (Op::Call(function @ (Function::Min | Function::Max)), [_, _, _, ..]) => {
            let halves = in_pairs(*function, node.args());
            let halves =
                halves.args().iter().map(|half| half.fold(|node, args| unfold(node.with_args(args), identities)));
            return unfold(Expr::call(*function, halves), identities);
        }
        _ => {}
    }
    let rewritten = identities.iter().find_map(|identity| {
        let mut bindings = Bindings::default();
        bindings.fit(&identity.args()[0], &node).then(|| {
            identity.args()[1].fold(|part, args| match part.as_variable().and_then(|hole| bindings.get(hole)) {
                Some(bound) => bound.clone(),
                None => unfold(part.with_args(args), identities),
            })
        })
    });
    rewritten.unwrap_or(node)
}
