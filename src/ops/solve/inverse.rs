//! The inverse of a function: `f(x) = y`, solved for `x`.

use super::demand::Demand;
use super::{Case, Problem, difference, solution};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Name, Op, Relation};
use crate::ops::common::main_variable;
use crate::{Error, ErrorKind};

/// The inverse of a function, for the arguments of `inverse`, and what a value needs in order to be in its range.
pub fn inverse(engine: &Engine, args: &[Expr]) -> Result<(Expr, Vec<Expr>)> {
    let (function, name) = (&args[0], main_variable(&args[..1], args.get(1))?);
    let taken = function.variables();
    let mut names = (0..).map(|index| Name::from(format!("y{index}")));
    let value = names.find(|other| {
        *other != name && !taken.contains(other) && !engine.assumptions.iter().any(|fact| fact.mentions(other))
    });
    let value = value.expect("there is no end of names");
    let equation = function.clone().related(Relation::Equal, Expr::variable(value.clone()));
    let refusal = |cause: &str| Error::unsupported(format!("{function:.60} cannot be inverted: {cause}"));
    let differences = &[difference(&equation)?];
    let problem = Problem { line: &equation, differences, domains: differences };
    let solution =
        solution(engine, problem, std::slice::from_ref(&name), false).map_err(|error| match error.kind() {
            ErrorKind::Unsupported => refusal(&error.to_string().replace(&*value, "y")),
            _ => error,
        })?;
    let is_general =
        |case: &&Case| case.conditions.iter().all(|condition| *condition.op() != Op::Relation(Relation::Equal));
    let general: Vec<&Case> = solution.cases.iter().filter(is_general).collect();
    let renamed = |expr: &Expr| expr.with_value(&value, &Expr::variable(name.clone()));
    let is_family = |root: &Expr| root.variables().iter().any(|other| *other != value && !taken.contains(other));
    match general[..] {
        [Case { roots, conditions, .. }] if roots.len() == 1 && !is_family(&roots[0].value()) => {
            let root = roots[0].exact.as_ref().ok_or_else(|| refusal("the inverse has no closed form"))?;
            Ok((
                renamed(root),
                conditions
                    .iter()
                    .filter_map(|condition| Demand::of(condition)?.witness())
                    .map(|witness| renamed(&witness))
                    .collect(),
            ))
        }
        [] => Err(refusal("it is constant")),
        _ => Err(refusal("solving it gives several branches")),
    }
}
