//! The answers of `diff` and `eval`, and to a line that defines.

use super::action::{Action, Extras};
use super::task::{Answer, Step};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Function, Name, Op, Relation};
use crate::session::definitions::function_given;
use crate::syntax::Note;
use crate::{ops, ops::calculus};

/// The derivative by each variable: of the formula in `y = ...`, of each side of another relation, or of each member of a list.
pub fn diff(engine: &Engine, extras: Extras, line: &Expr, variables: &[Name]) -> Result<Answer> {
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
    let mut answer = Action::Simplify.answer(engine, Extras { steps: false, ..extras }, &whole)?;
    if members.iter().any(is_relation) && line.variables().len() > 1 {
        let message = "each side is differentiated by itself, with the other variables held constant".into();
        answer.notes.push(Note { topic: "sides", message });
    }
    if parameter.is_none() && default.is_some_and(|name| !line.mentions(&name)) && !line.variables().is_empty() {
        let message = "the derivative is by x, which the formula lacks; choose a variable with --for".into();
        answer.notes.push(Note { topic: "default variable", message });
    }
    if extras.steps {
        let sides =
            calls.iter().flat_map(|call| if is_relation(call) { call.args() } else { std::slice::from_ref(call) });
        answer.steps = Some(sides.map(|call| diff_steps(engine, call)).collect::<Result<Vec<_>>>()?.concat());
    }
    Ok(answer)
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
    let step = |result: &Expr, rule: &str, description: &str| Step {
        result: result.clone().into(),
        rule: rule.into(),
        description: description.into(),
    };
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
    if result != last {
        steps.push(step(&result, "", "Simplify."));
    }
    Ok(steps)
}

pub fn eval(engine: &Engine, extras: Extras, line: &Expr) -> Result<Answer> {
    let mut answer = Answer::new(ops::evaluate(engine, line)?);
    if extras.steps {
        let step = |result: Expr| Step { result: result.into(), rule: String::new(), description: String::new() };
        answer.steps = Some(ops::evaluation_steps(engine, line)?.into_iter().map(step).collect());
    }
    Ok(answer)
}

/// A definition is shown with its body simplified, expanded or factored. Its operations wait for its use, when the names have their values.
pub fn definition(action: &Action, engine: &Engine, line: &Expr) -> Result<Answer> {
    let [left, body] = [&line.args()[0], &line.args()[1]];
    if body.has_operations() || body.has_infinity() {
        return Ok(Answer::new(line.clone()));
    }
    let body = match action {
        Action::Expand => ops::called_on(Function::Expand, body),
        Action::Factor => ops::called_on(Function::Factor, body),
        _ => body.clone(),
    };
    Ok(Answer::new(line.with_args(&[left.clone(), ops::simplify(engine, &body, false)?.result])))
}
