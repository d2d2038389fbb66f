//! What other programs call whittle's operators and functions.

use super::build::check_arity;
use crate::error::Result;
use crate::expr::{Expr, Function, Op};

type Meaning = fn(&[Expr]) -> Expr;

const MANY: usize = usize::MAX;

/// The names, the least and the most arguments, and the meaning.
const ALIASES: &[(&[&str], usize, usize, Meaning)] = &[
    (&["square", "sqr"], 1, 1, |args| args[0].clone().pow(Expr::integer(2))),
    (&["cube"], 1, 1, |args| args[0].clone().pow(Expr::integer(3))),
    (&["neg"], 1, 1, |args| -args[0].clone()),
    (&["inv"], 1, 1, |args| Expr::integer(1) / args[0].clone()),
    (&["pow", "power"], 2, 2, |args| chain(Op::Pow, args)),
    (&["add"], 2, MANY, |args| chain(Op::Add, args)),
    (&["sub", "subtract"], 2, 2, |args| chain(Op::Sub, args)),
    (&["mul", "multiply"], 2, MANY, |args| chain(Op::Mul, args)),
    (&["div", "divide"], 2, 2, |args| chain(Op::Div, args)),
    (&["log1p"], 1, 1, |args| Expr::call(Function::Ln, [Expr::integer(1) + args[0].clone()])),
    (&["expm1"], 1, 1, |args| Expr::call(Function::Exp, args.to_vec()) - Expr::integer(1)),
    (&["fabs", "absolute"], 1, 1, |args| Expr::call(Function::Abs, args.to_vec())),
    (&["minimum"], 2, 2, |args| Expr::call(Function::Min, args.to_vec())),
    (&["maximum"], 2, 2, |args| Expr::call(Function::Max, args.to_vec())),
];

fn chain(op: Op, args: &[Expr]) -> Expr {
    args[1..].iter().fold(args[0].clone(), |left, right| Expr::new(op.clone(), [left, right.clone()]))
}

fn find(name: &str) -> Option<&'static (&'static [&'static str], usize, usize, Meaning)> {
    ALIASES.iter().find(|(names, ..)| names.iter().any(|alias| alias.eq_ignore_ascii_case(name)))
}

/// The fewest arguments that the alias takes, if `name` is one.
pub fn least_arguments(name: &str) -> Option<usize> {
    find(name).map(|alias| alias.1)
}

/// A call of the alias, and what it means unless rules take the name over.
pub fn usual_meaning(name: &str) -> Option<(Expr, Expr)> {
    let args: Vec<Expr> =
        ('a'..='z').take(least_arguments(name)?).map(|letter| Expr::variable(letter.to_string())).collect();
    let meaning = expand(name, &args)?.ok()?;
    Some((Expr::new(Op::Apply(name.into()), args), meaning))
}

/// What the call means, if `name` is an alias or a logarithm with its base, such as `log_3`.
pub fn expand(name: &str, args: &[Expr]) -> Option<Result<Expr>> {
    if let Some(base) = name.strip_prefix("log_").and_then(|base| base.parse().ok()) {
        let logarithm = |()| Expr::call(Function::Log, [args[0].clone(), Expr::integer(base)]);
        return Some(check_arity(name, 1..=1, args.len()).map(logarithm));
    }
    let &(_, least, most, meaning) = find(name)?;
    Some(check_arity(name, least..=most, args.len()).map(|()| meaning(args)))
}
