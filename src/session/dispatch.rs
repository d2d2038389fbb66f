//! From an operation and a line, with its definitions written out, to the answer.

use super::{Answer, Comparison, Form, Operation, Request, derivative};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Function, Op};
use crate::{Cost, Error, ErrorKind, Note, Step, Verdict, ops, syntax};

pub fn answer(engine: &Engine, request: &Request, line: &Expr) -> Result<Answer> {
    let engine = &engine.for_line(line);
    let called = |line: &Expr| match request.operation {
        Operation::Expand => ops::called_on(Function::Expand, line),
        Operation::Factor => ops::called_on(Function::Factor, line),
        _ => line.clone(),
    };
    match (request.operation, line.args()) {
        (Operation::Convert, _) => Ok(Answer::new(line.clone())),
        // The operations of a definition wait for its use, when the names have their values.
        (_, [left, body]) if *line.op() == Op::Define => {
            let waits = body.has_operations() || body.has_infinity();
            let body = if waits { body.clone() } else { ops::simplify(engine, &called(body), false)?.result };
            Ok(Answer::new(line.with_args(&[left.clone(), body])))
        }
        (Operation::Simplify, _) if request.forms > 0 => {
            let forms = best_forms(engine, line, std::slice::from_ref(&engine.cost), request.forms)?.forms;
            Ok(Answer { forms, ..simplify(engine, request, line)? })
        }
        (Operation::Simplify | Operation::Expand | Operation::Factor, _) => simplify(engine, request, &called(line)),
        (Operation::Diff, _) => derivative::answer(engine, request, line, &Vec::new()),
        (Operation::Eval, _) => evaluate(engine, request, line).map_err(|error| match error.kind() {
            ErrorKind::Limit => error,
            _ => with_remark(error, syntax::run_together(line)),
        }),
        (Operation::Solve, _) => solve(engine, request, line)
            .map_err(|error| ops::advising_effort(engine, error))
            .map_err(|error| with_remark(error, syntax::hiding_variable(line, &request.variables))),
        (Operation::Equal, _) => {
            let verdict = ops::equal(engine, line)?;
            let conditions = if let Verdict::True(conditions) = &verdict { conditions.clone() } else { Vec::new() };
            Ok(Answer { conditions, ..Answer::new(verdict) })
        }
        (Operation::Prove, _) => {
            let attempt = ops::prove(engine, line, request.steps)?;
            let verdict = if attempt.is_proved { Verdict::True(Vec::new()) } else { Verdict::Unknown };
            // A search that has reached its goal did not run out of anything.
            let stop = Some(attempt.stop).filter(|_| !attempt.is_proved);
            Ok(Answer { steps: attempt.steps, stop, extent: Some(attempt.extent), ..Answer::new(verdict) })
        }
        (Operation::Compare, _) => {
            let costs = if request.costs.is_empty() { Cost::built_in().collect() } else { request.costs.clone() };
            best_forms(engine, line, &costs, request.forms)
        }
    }
}

/// A line that fails has no notes, so one that may explain the failure goes into the error.
fn with_remark(error: Error, note: Option<Note>) -> Error {
    note.map_or(error.clone(), |note| error.adding(&note.message))
}

pub fn simplify(engine: &Engine, request: &Request, line: &Expr) -> Result<Answer> {
    let found = ops::simplify(engine, line, request.conditions)?;
    let steps =
        || ops::working_for(engine, line)?.into_steps().map_or_else(|| ops::steps(engine, line, &found.result), Ok);
    Ok(Answer {
        steps: if request.steps { steps()? } else { Vec::new() },
        notes: Vec::from_iter(unworked_decimals(engine, &found.result)),
        conditions: found.conditions,
        cost_before: Some(found.cost_before),
        cost_after: Some(found.cost_after),
        stop: Some(found.stop),
        extent: Some(found.extent),
        ..Answer::new(found.result)
    })
}

/// Decimals are exact, so a quotient of two that does not end stays a quotient, and a product keeps all its digits.
fn unworked_decimals(engine: &Engine, result: &Expr) -> Option<Note> {
    let is_decimal = |part: &Expr| matches!(part.op(), Op::Number(value) if !value.is_integer());
    let has = |side: &Expr| side.factors().iter().any(|(factor, _)| is_decimal(factor));
    let is_long =
        |part: &Expr| matches!(part.op(), Op::Number(value) if !value.is_integer() && value.literal_size() > 1);
    let is_unworked = |part: &Expr| is_long(part) || (*part.op() == Op::Div && part.args().iter().all(has));
    let message = "the decimals are kept exact; --digits N rounds them".into();
    (engine.digits.is_none() && result.has_decimals() && result.any(is_unworked))
        .then_some(Note { topic: "digits", message })
}

fn evaluate(engine: &Engine, request: &Request, line: &Expr) -> Result<Answer> {
    let value = ops::evaluate(engine, line)?;
    let steps = if request.steps { ops::evaluation_steps(engine, line)? } else { Vec::new() };
    Ok(Answer { steps: steps.into_iter().map(|formula| Step::new(formula, "", "")).collect(), ..Answer::new(value) })
}

fn solve(engine: &Engine, request: &Request, line: &Expr) -> Result<Answer> {
    let mut solution = ops::solve(engine, line, &request.variables, request.steps)?;
    let note = |topic, message: &str| Note { topic, message: message.into() };
    let complex =
        solution.omits_complex.then(|| note("complex roots", "there are complex roots; --complex shows them"));
    let searched = (!solution.searched.is_empty()).then(|| {
        note("search", "there may be roots where none was looked for; bounds given with --assume set the range")
    });
    Ok(Answer {
        steps: std::mem::take(&mut solution.working).into_steps().unwrap_or_default(),
        conditions: solution.cases.first().map_or(Vec::new(), |first| first.conditions.clone()),
        notes: complex.into_iter().chain(searched).collect(),
        ..Answer::new(solution)
    })
}

fn best_forms(engine: &Engine, line: &Expr, costs: &[Cost], form_count: usize) -> Result<Answer> {
    let input = ops::resolve(engine, ops::formula_of(line))?.expr;
    let best = engine.best_forms(&input, costs, form_count)?;
    let winners = Vec::from_iter(best.winners.into_iter().map(|winner| Form::scored(winner, costs)));
    let input = Form::scored(input, costs);
    Ok(Answer {
        forms: best.forms.into_iter().map(|(_, form)| Form::scored(form, costs)).collect(),
        cost_before: Some(input.scores[0]),
        cost_after: Some(winners[0].scores[0]),
        ..Answer::new(Comparison { costs: costs.to_vec(), winners, input })
    })
}
