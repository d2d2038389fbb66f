//! The JSON routes that answer a question about a formula.

use std::time::Duration;

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::rules::{self, Files};
use super::typeset::Typesetter;
use crate::app::batch::action::{Action, Extras};
use crate::app::batch::task::{Answer, Content, guarded};
use crate::cost::Cost;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Name, Op};
use crate::plot::{self, Plot, Range};
use crate::syntax::{self, Reader, Reading};
use crate::{Error, ops};

const TIMEOUT: Duration = Duration::from_secs(5);
const FORMULA_BYTES: usize = 8 << 10;
const PLOT_WIDTHS: [u16; 2] = [240, 2000];

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Question {
    formula: String,
    operation: Operation,
    cost: Option<String>,
    #[serde(rename = "for")]
    variables: String,
    at: String,
    assume: String,
    complex: bool,
    steps: bool,
    rules: Files,
    range: Option<Range>,
    width: Option<u16>,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Operation {
    #[default]
    Simplify,
    Expand,
    Factor,
    Diff,
    Solve,
    Eval,
    None,
}

/// The fields of a reply. Those that were found before an error are sent with it.
type Fields = Map<String, Value>;
type Route = fn(&Engine, &Question, &mut Fields) -> Result<()>;

pub fn route(path: &str) -> Option<Route> {
    match path {
        "/api/answer" => Some(answer),
        "/api/costs" => Some(costs),
        "/api/plot" => Some(plot),
        "/api/check" => Some(check),
        _ => None,
    }
}

pub fn reply(route: Route, built_in: &Engine, question: &Question) -> Value {
    let mut fields = Fields::new();
    match guarded(Some(TIMEOUT), || route(built_in, question, &mut fields)) {
        Ok(((), timed_out)) => fields.extend(timed_out.then(|| ("stop".into(), "timeout".into()))),
        Err(error) => {
            let characters = |bytes| Some(question.formula.get(..bytes)?.chars().count());
            let span = error.span().and_then(|span| Some([characters(span.start)?, characters(span.end)?]));
            add(&mut fields, json!({"error": error.to_string(), "span": span}));
        }
    }
    fields.into()
}

fn add(fields: &mut Fields, more: Value) {
    if let Value::Object(more) = more {
        fields.extend(more);
    }
}

/// A question, understood.
struct Problem {
    engine: Engine,
    action: Option<Action>,
    written: Reading,
    /// With the given values put in.
    line: Expr,
}

impl Problem {
    fn new(built_in: &Engine, question: &Question) -> Result<Self> {
        if [&question.formula, &question.at, &question.assume].iter().any(|text| text.len() > FORMULA_BYTES) {
            return Err(Error::limit("the formula is longer than the page's limit of 8 KiB"));
        }
        let mut engine = rules::edited(built_in, &question.rules)?;
        engine.cost = question.cost.as_deref().map_or(Ok(Cost::default()), built_in_cost)?;
        engine.complex = question.complex;
        let mut reader = Reader::default();
        reader.functions.extend(engine.rules().own_functions());
        if !question.assume.trim().is_empty() {
            let mut reader = reader.clone();
            reader.functions.extend(["integer".into(), "real".into()]);
            reader.read(&question.assume).and_then(|facts| engine.assume(&facts.expr)).map_err(within("assume"))?;
        }
        let action = question.action()?;
        let mut definitions = action.as_ref().unwrap_or(&Action::Simplify).definitions(&engine);
        let written = definitions.read(&reader, &question.formula)?;
        let mut line = written.expr.clone();
        if question.operation == Operation::Eval && !question.at.trim().is_empty() {
            definitions.give_values(&reader, &question.at).map_err(within("at"))?;
            line = definitions.read(&reader, &question.formula)?.expr;
        }
        Ok(Self { engine, action, written, line })
    }

    fn answer(&self, extras: Extras) -> Result<Answer> {
        match &self.action {
            Some(action) => action.answer(&self.engine, extras, &self.line),
            None => Ok(Answer::new(self.line.clone())),
        }
    }

    /// What the plot and the costs are about: the derivative if one is asked for, and otherwise the formula.
    fn subject(&self) -> Result<Expr> {
        if matches!(self.action, Some(Action::Diff(_)))
            && let Content::Formula(derivative) = self.answer(Extras::default())?.result
        {
            return Ok(derivative);
        }
        Ok(self.written.expr.clone())
    }
}

impl Question {
    fn action(&self) -> Result<Option<Action>> {
        let name = |text: &str| match syntax::is_name(text) {
            true => Ok(Name::from(text)),
            false => Err(Error::unsupported("for: expected names such as x, or x, y")),
        };
        let names = || self.variables.split(',').map(str::trim).filter(|text| !text.is_empty()).map(name);
        Ok(Some(match self.operation {
            Operation::Simplify => Action::Simplify,
            Operation::Expand => Action::Expand,
            Operation::Factor => Action::Factor,
            Operation::Diff => Action::Diff(names().collect::<Result<_>>()?),
            Operation::Solve => Action::Solve(names().collect::<Result<_>>()?),
            Operation::Eval => Action::Eval,
            Operation::None => return Ok(None),
        }))
    }
}

fn built_in_cost(name: &str) -> Result<Cost> {
    Cost::named(name).map_err(|_| Error::unsupported("cost: expected the name of a built-in cost"))
}

/// Names the field that an error is in, and drops its span, which would be taken for one in the formula.
fn within(field: &str) -> impl Fn(Error) -> Error {
    move |error| Error::new(error.kind(), format!("{field}: {error}"))
}

fn answer(built_in: &Engine, question: &Question, fields: &mut Fields) -> Result<()> {
    let (problem, mut typesetter) = (Problem::new(built_in, question)?, Typesetter::default());
    add(fields, json!({"reading": typesetter.set(problem.written.expr.clone())?}));
    let answer = problem.answer(Extras { conditions: true, steps: question.steps })?;
    let result = typesetter.set(answer.result)?;
    let conditions: Vec<_> = answer.conditions.into_iter().map(|part| typesetter.set(part)).collect::<Result<_>>()?;
    let notes: Vec<_> = problem.written.notes.iter().chain(&answer.notes).map(|note| &note.message).collect();
    let steps = answer.steps.into_iter().flatten().map(|step| {
        Ok(json!({"result": typesetter.set(step.result)?, "rule": step.rule, "description": step.description}))
    });
    let steps: Vec<_> = steps.collect::<Result<_>>()?;
    fields.extend(answer.extra);
    add(
        fields,
        json!({"result": result, "conditions": conditions, "notes": notes, "steps": steps, "stop": answer.stop}),
    );
    Ok(())
}

fn costs(built_in: &Engine, question: &Question, fields: &mut Fields) -> Result<()> {
    let (problem, mut typesetter) = (Problem::new(built_in, question)?, Typesetter::default());
    let subject = problem.subject()?;
    let formula = ops::formula_of(&subject);
    if matches!(formula.op(), Op::Relation(_) | Op::List | Op::Define) {
        return Err(Error::unsupported("costs are compared on one expression, not on an equation or a list"));
    }
    let input = ops::resolve(&problem.engine, formula)?.expr;
    let costs: Vec<Cost> = Cost::built_in().collect();
    let winners = problem.engine.survey(&input, &costs, 0)?.winners;
    let rows = costs.iter().map(Cost::name).zip(winners).chain([("input", input)]).map(|(name, form)| {
        let scores: Vec<_> = costs.iter().map(|cost| cost.score(&form).to_json()).collect();
        Ok(json!({"name": name, "form": typesetter.set(form)?, "scores": scores}))
    });
    let rows: Vec<_> = rows.collect::<Result<_>>()?;
    add(fields, json!({"costs": costs.iter().map(Cost::name).collect::<Vec<_>>(), "rows": rows}));
    Ok(())
}

fn plot(built_in: &Engine, question: &Question, fields: &mut Fields) -> Result<()> {
    // An edited rule may be false, and must not move a root.
    let plot = Plot::new(built_in, &Problem::new(built_in, question)?.subject()?, question.range)?;
    let width = question.width.unwrap_or(plot::DEFAULT_WIDTH).clamp(PLOT_WIDTHS[0], PLOT_WIDTHS[1]);
    let roots: Vec<_> = plot.roots.iter().map(|root| json!({"value": root, "label": plot.root_label(*root)})).collect();
    let formula = Typesetter::default().set(plot.formula.clone())?;
    add(fields, json!({"svg": plot.to_svg(width), "formula": formula, "range": plot.across, "roots": roots}));
    Ok(())
}

fn check(built_in: &Engine, question: &Question, fields: &mut Fields) -> Result<()> {
    add(fields, json!({"findings": rules::check(built_in.rules(), &question.rules)?}));
    Ok(())
}
