//! The answer of `diff`.

use super::definitions::{Point, at_point, function_given};
use super::{Answer, Request, dispatch};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Function, Name, Op, Relation};
use crate::ops::{self, calculus};
use crate::{Error, ErrorKind, Note, Step};

/// The derivative by each variable: of the formula in `y = ...`, of each side of another relation, or of each member of a list.
/// The values of the point go into the result.
pub fn answer(engine: &Engine, request: &Request, line: &Expr, point: &Point) -> Result<Answer> {
    let variables = &request.variables[..];
    let parameter = function_given(line).and_then(|(_, mut names)| names.pop().filter(|_| names.is_empty()));
    let line = &match line.op() {
        Op::List => {
            line.with_args(&Vec::from_iter(line.args().iter().map(|member| subject(member, variables).clone())))
        }
        _ => subject(line, variables).clone(),
    };
    let default = variables.is_empty().then(|| parameter.clone().unwrap_or_else(|| calculus::default_variable(line)));
    let members = if *line.op() == Op::List { line.args() } else { std::slice::from_ref(line) };
    let calls: Vec<Expr> = members
        .iter()
        .flat_map(|member| variables.iter().chain(&default).map(move |name| diff_call(member, name)))
        .collect();
    let whole = if let [only] = &calls[..] { only.clone() } else { Expr::new(Op::List, calls.iter().cloned()) };
    let whole = if point.is_empty() { whole } else { taken_at(engine, &whole, point)? };
    let mut answer = dispatch::simplify(engine, &request.clone().steps(false), &whole)?;
    if members.iter().any(is_relation) && line.variables().len() > 1 {
        let message = "each side is differentiated by itself, with the other variables held constant".into();
        answer.notes.push(Note { topic: "sides", message });
    }
    if parameter.is_none() && default.is_some_and(|name| !line.mentions(&name)) && !line.variables().is_empty() {
        let message = "the derivative is by x, which the formula lacks; choose a variable with --for".into();
        answer.notes.push(Note { topic: "default variable", message });
    }
    if request.steps {
        let sides =
            calls.iter().flat_map(|call| if is_relation(call) { call.args() } else { std::slice::from_ref(call) });
        answer.steps = sides.map(|call| diff_steps(engine, call)).collect::<Result<Vec<_>>>()?.concat();
        answer.steps.extend((!point.is_empty()).then(|| Step::new(whole, "", "Put the values in.")));
    }
    Ok(answer)
}

/// The derivatives with the values put in. It is an error if one does not exist there.
fn taken_at(engine: &Engine, call: &Expr, point: &Point) -> Result<Expr> {
    let (Op::Call(Function::Diff), [body, variable]) = (call.op(), call.args()) else {
        let parts = call.args().iter().map(|part| taken_at(engine, part, point));
        return Ok(call.with_args(&parts.collect::<Result<Vec<_>>>()?));
    };
    let lacking = |error: Error| match error.kind() {
        ErrorKind::Undefined => Error::undefined(format!("there is no derivative at this point: {error}")),
        _ => error,
    };
    let body = ops::resolve(engine, body)?.expr;
    let value = at_point(engine, &body, point)?;
    ops::simplify(engine, &value, false).map_err(lacking)?;
    // The table gives `abs` a slope at its corner, and `floor` one at its jumps.
    let (own, others): (Point, Point) =
        point.iter().cloned().partition(|(name, _)| variable.as_variable() == Some(name));
    if let Some((_, place)) = own.first().filter(|_| body.any(may_break)) {
        let quotient = (at_point(engine, &body, &others)? - value) / (variable.clone() - place.clone());
        match ops::resolve(engine, &Expr::call(Function::Limit, [quotient, variable.clone(), place.clone()])) {
            Ok(slope) if slope.expr.has_infinity() => return Err(lacking(Error::undefined("the slope is infinite"))),
            Ok(slope) => return Ok(slope.expr),
            Err(error) if error.kind() == ErrorKind::Undefined => return Err(lacking(error)),
            Err(_) => {}
        }
    }
    at_point(engine, &ops::simplify(engine, call, false)?.result, point)
}

fn may_break(part: &Expr) -> bool {
    use Function::{Abs, Acot, Arg, Atan2, Ceil, Floor, Heaviside, Hypot, Max, Min, Mod, Piecewise, Relu, Round, Sign};
    matches!(part.op(), Op::Call(Abs | Sign | Floor | Ceil | Round | Min | Max | Mod | Relu | Heaviside | Piecewise))
        || matches!(part.op(), Op::Call(Function::Sqrt | Hypot | Atan2 | Arg | Acot))
}

/// The formula to which an equation such as `y = x^2` or `f(x) = x^2` gives a name, or else the whole line.
fn subject<'a>(line: &'a Expr, variables: &[Name]) -> &'a Expr {
    let (Op::Relation(Relation::Equal), [left, right]) = (line.op(), line.args()) else { return line };
    let names = |side: &Expr, formula: &Expr| {
        side.as_variable().is_some_and(|name| !formula.mentions(name) && !variables.contains(name))
    };
    match function_given(line) {
        Some((name, _)) if !right.any(|part| *part.op() == Op::Apply(name.clone())) => right,
        _ if names(left, right) => right,
        _ if names(right, left) => left,
        _ => line,
    }
}

fn is_relation(expr: &Expr) -> bool {
    matches!(expr.op(), Op::Relation(_))
}

fn diff_call(formula: &Expr, name: &Name) -> Expr {
    if is_relation(formula) {
        return formula.with_args(&formula.args().iter().map(|side| diff_call(side, name)).collect::<Vec<_>>());
    }
    Expr::call(Function::Diff, [formula.clone(), Expr::variable(name.clone())])
}

/// The steps of `diff(f, x)`, from the call to its simplified answer.
fn diff_steps(engine: &Engine, call: &Expr) -> Result<Vec<Step>> {
    let step = |result: &Expr, rule: &str, description: &str| Step::new(result.clone(), rule, description);
    let variable = &call.args()[1];
    let mut inside = engine.clone();
    inside.assumptions.retain(|fact| fact.variables().is_disjoint(&variable.variables()));
    let body = ops::resolve(&inside, &call.args()[0])?.expr;
    let mut last = call.with_args(&[body.clone(), variable.clone()]);
    let mut steps = vec![step(call, "", "")];
    if last != *call {
        steps.push(step(&last, "", "Carry out the inner operations."));
    }
    for taken in calculus::derivative_steps(&inside, &body, variable)? {
        steps.push(step(&taken.result, &taken.rule.name, &taken.rule.description));
        last = taken.result;
    }
    let result = ops::simplify(engine, call, false)?.result;
    steps.extend(ops::tidying(engine, &last, &result));
    Ok(steps)
}
