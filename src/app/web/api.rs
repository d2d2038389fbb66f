//! The JSON routes that answer a question about a formula.

use std::time::Duration;

use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value, json};

use super::rules::{self, Files};
use super::typeset::Typesetter;
use crate::app::reply::{details, number};
use crate::error::Result;
use crate::expr::Op;
use crate::plot::{self, Plot, Range};
use crate::session::Takes;
use crate::{Cost, Error, Expr, Operation, Reading, Request, Session, Stop, syntax};

const TIMEOUT: Duration = Duration::from_secs(5);
const FORMULA_BYTES: usize = 8 << 10;
const PLOT_WIDTHS: [u16; 2] = [240, 2000];

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Question {
    formula: String,
    #[serde(deserialize_with = "operation")]
    operation: Option<Operation>,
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

fn operation<'de, D: Deserializer<'de>>(field: D) -> Result<Option<Operation>, D::Error> {
    let name = String::deserialize(field)?;
    let known = Operation::named(&name).or((name == "none").then_some(Operation::Convert));
    known.map(Some).ok_or_else(|| serde::de::Error::custom(format!("unknown operation `{name}`")))
}

/// The fields of a reply. Those that were found before an error are sent with it.
type Fields = Map<String, Value>;
type Route = fn(&Session, &Question, &mut Fields) -> Result<()>;

pub fn route(path: &str) -> Option<Route> {
    match path {
        "/api/answer" => Some(answer),
        "/api/costs" => Some(costs),
        "/api/plot" => Some(plot),
        "/api/check" => Some(check),
        _ => None,
    }
}

pub fn reply(route: Route, built_in: &Session, question: &Question) -> Value {
    let mut fields = Fields::new();
    match Request::new(Operation::Simplify).timeout(TIMEOUT).guarded(|| route(built_in, question, &mut fields)) {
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
    session: Session,
    request: Request,
    written: Reading,
}

impl Problem {
    fn new(built_in: &Session, question: &Question) -> Result<Self> {
        if [&question.formula, &question.at, &question.assume].iter().any(|text| text.len() > FORMULA_BYTES) {
            return Err(Error::limit("the formula is longer than the page's limit of 8 KiB"));
        }
        let cost = question.cost.as_deref().map_or(Ok(Cost::default()), Cost::named);
        let cost = cost.map_err(|_| Error::unsupported("cost: expected the name of a built-in cost"))?;
        let mut session = rules::edited(built_in, &question.rules)?.cost(cost).complex(question.complex);
        if !question.assume.trim().is_empty() {
            session = session.assume(&question.assume).map_err(|error| error.within("assume"))?;
        }
        let operation = question.operation.unwrap_or(Operation::Simplify);
        let names = question.variables.split(',').map(str::trim);
        let names = Vec::from_iter(names.filter(|name| !name.is_empty() && operation.takes(Takes::Variables)));
        if !names.iter().all(|name| syntax::is_name(name)) {
            return Err(Error::unsupported("for: expected names such as x, or x, y"));
        }
        let request = Request::new(operation).variables(names).steps(question.steps);
        let (request, formula) = session.with_clauses(&request, &question.formula);
        let written = session.read(&request, formula)?;
        Ok(Self { session, request, written })
    }

    /// What the plot and the costs are about: the derivative if one is asked for, and otherwise the formula.
    fn subject(&self) -> Result<Expr> {
        match self.request.operation {
            Operation::Diff => self.session.ask(&self.request, &self.written.expr)?.result.try_into(),
            _ => Ok(self.written.expr.clone()),
        }
    }
}

fn answer(built_in: &Session, question: &Question, fields: &mut Fields) -> Result<()> {
    let (Problem { mut session, request, written }, mut typesetter) =
        (Problem::new(built_in, question)?, Typesetter::default());
    add(fields, json!({"reading": typesetter.set(written.expr)?}));
    if request.operation.takes(Takes::Values) && !question.at.trim().is_empty() {
        session = session.at(&question.at).map_err(|error| error.within("at"))?;
    }
    let answer = session.ask(&request, &question.formula)?;
    fields.extend(details(&answer));
    let result = typesetter.set(answer.result.sentence())?;
    let conditions: Vec<_> = answer.conditions.into_iter().map(|part| typesetter.set(part)).collect::<Result<_>>()?;
    let notes: Vec<_> = answer.notes.iter().map(|note| &note.message).collect();
    let steps = answer.steps.into_iter().map(|step| {
        Ok(json!({"result": typesetter.set(step.expr)?, "rule": step.rule, "description": step.description}))
    });
    let (steps, stop) = (steps.collect::<Result<Vec<_>>>()?, answer.stop.map(Stop::name));
    add(fields, json!({"result": result, "conditions": conditions, "notes": notes, "steps": steps, "stop": stop}));
    Ok(())
}

fn costs(built_in: &Session, question: &Question, fields: &mut Fields) -> Result<()> {
    let (problem, mut typesetter) = (Problem::new(built_in, question)?, Typesetter::default());
    let subject = problem.subject()?;
    let names_a_formula = matches!(subject.op(), Op::Relation(_)) && subject.args()[0].as_variable().is_some();
    if matches!(subject.op(), Op::Relation(_) | Op::List | Op::Define) && !names_a_formula {
        return Err(Error::unsupported("costs are compared on one expression, not on an equation or a list"));
    }
    let comparison = problem.session.compare(&subject)?.result;
    let names = Vec::from_iter(comparison.costs.iter().map(Cost::name));
    let rows =
        names.iter().copied().zip(comparison.winners).chain([("input", comparison.input)]).map(|(name, form)| {
            let scores = Vec::from_iter(form.scores.into_iter().map(number));
            Ok(json!({"name": name, "form": typesetter.set(form.formula)?, "scores": scores}))
        });
    add(fields, json!({"costs": names, "rows": rows.collect::<Result<Vec<_>>>()?}));
    Ok(())
}

fn plot(built_in: &Session, question: &Question, fields: &mut Fields) -> Result<()> {
    // An edited rule may be false, and must not move a root.
    let plot = Plot::new(built_in, &Problem::new(built_in, question)?.subject()?, question.range)?;
    let width = question.width.unwrap_or(plot::DEFAULT_WIDTH).clamp(PLOT_WIDTHS[0], PLOT_WIDTHS[1]);
    let roots: Vec<_> = plot.roots.iter().map(|root| json!({"value": root, "label": plot.root_label(*root)})).collect();
    let formula = Typesetter::default().set(plot.formula.clone())?;
    add(fields, json!({"svg": plot.to_svg(width), "formula": formula, "range": plot.across, "roots": roots}));
    Ok(())
}

fn check(built_in: &Session, question: &Question, fields: &mut Fields) -> Result<()> {
    add(fields, json!({"findings": rules::check(built_in.rules(), &question.rules)?}));
    Ok(())
}
