//! The JSON routes that answer a question about a formula.

use std::time::Duration;

use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value, json};

use super::controls::{self, without_flags};
use super::lines::lines;
use super::rules::{self, Files};
use super::typeset::Typesetter;
use crate::app::reply::{details, number};
use crate::error::Result;
use crate::expr::Op;
use crate::plot::{self, Plot, Range};
use crate::session::{Sentence, Takes};
use crate::{Cost, Error, Expr, Operation, Reading, Request, Session, Stop, syntax};

const TIMEOUT: Duration = Duration::from_secs(5);
const FORMULA_BYTES: usize = 8 << 10;
const MOST_DIGITS: u32 = 1000;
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
    from: Option<String>,
    letters: bool,
    log10: bool,
    symbols: String,
    effort: Option<String>,
    digits: Option<u32>,
    complex: bool,
    steps: bool,
    rules: Files,
    range: Option<Range>,
    width: Option<u16>,
}

impl Question {
    fn operation(&self) -> Operation {
        self.operation.unwrap_or(Operation::Simplify)
    }

    fn session(&self, built_in: &Session) -> Result<Session> {
        let cost = self.cost.as_deref().map_or(Ok(Cost::default()), Cost::named);
        let cost = cost.map_err(|_| Error::unsupported("cost: expected the name of a built-in cost"))?;
        let mut session = rules::edited(built_in, &self.rules)?.cost(cost).complex(self.complex);
        session = session.letters(self.letters).log10(self.log10).symbols(names("symbols", &self.symbols)?);
        session = controls::chosen("from", &self.from)?.into_iter().fold(session, Session::notation);
        session = controls::chosen("effort", &self.effort)?.into_iter().fold(session, Session::effort);
        if self.digits.is_some_and(|digits| !(1..=MOST_DIGITS).contains(&digits)) {
            return Err(Error::unsupported(format!("digits: expected a number from 1 to {MOST_DIGITS}")));
        }
        session = self.digits.into_iter().fold(session, Session::digits);
        match self.assume.trim() {
            "" => Ok(session),
            facts => session.assume(facts).map_err(|error| error.within("assume")),
        }
    }
}

fn names<'a>(field: &str, text: &'a str) -> Result<Vec<&'a str>> {
    let names = Vec::from_iter(text.split(',').map(str::trim).filter(|name| !name.is_empty()));
    match names.iter().all(|name| syntax::is_name(name)) {
        true => Ok(names),
        false => Err(Error::unsupported(format!("{field}: expected names such as x, or x, y"))),
    }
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
            add(&mut fields, json!({"error": without_flags(&error.to_string(), question.operation()), "span": span}));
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
        let (session, operation) = (question.session(built_in)?, question.operation());
        let names = if operation.takes(Takes::Variables) { names("for", &question.variables)? } else { Vec::new() };
        let request = Request::new(operation).variables(names).steps(question.steps);
        let (request, formula) = session.with_clauses(&request, &question.formula);
        let written = session.read(&request, formula)?;
        Ok(Self { session, request, written })
    }

    /// What the plot and the costs are about: the derivative if one is asked for, and otherwise the formula.
    fn subject(&self) -> Result<Expr> {
        match self.request.operation {
            Operation::Diff => {
                let mut everywhere = self.request.clone();
                everywhere.values = None;
                self.session.ask(&everywhere, &self.written.expr)?.result.try_into()
            }
            _ => Ok(self.written.expr.clone()),
        }
    }
}

fn answer(built_in: &Session, question: &Question, fields: &mut Fields) -> Result<()> {
    let (Problem { mut session, request, written }, mut typesetter) =
        (Problem::new(built_in, question)?, Typesetter::default());
    let mut reading = Sentence::from(written.expr);
    reading.0.extend(request.values.iter().map(|values| syntax::Part::Words(format!(" at {}", values.trim()))));
    add(fields, json!({"reading": typesetter.set(reading)?}));
    if request.operation.takes(Takes::Values) && !question.at.trim().is_empty() {
        session = session.at(&question.at).map_err(|error| error.within("at"))?;
    }
    let answer = session.ask(&request, &question.formula)?;
    fields.extend(details(&answer));
    let result = typesetter.set(answer.result.sentence())?;
    let mut line_setter = Typesetter::default();
    let lines: Vec<_> = lines(&answer.result).into_iter().map(|line| line_setter.set(line)).collect::<Result<_>>()?;
    add(fields, json!({"lines": lines}));
    let conditions: Vec<_> = answer.conditions.into_iter().map(|part| typesetter.set(part)).collect::<Result<_>>()?;
    let notes: Vec<_> = answer.notes.iter().map(|note| without_flags(&note.message, request.operation)).collect();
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
    let problem = Problem::new(built_in, question)?;
    let mut subject = problem.subject()?;
    // The `at` of `a*x at a = 2` leaves a curve, and that of `x^2 at x = 3` would leave a number.
    if subject.variables().len() > 1 {
        subject = problem.session.written_out(&problem.request, &subject)?;
    }
    // An edited rule may be false, and must not move a root.
    let plot = Plot::new(built_in, &subject, question.range)?;
    let width = question.width.unwrap_or(plot::DEFAULT_WIDTH).clamp(PLOT_WIDTHS[0], PLOT_WIDTHS[1]);
    let roots =
        plot.graphs.iter().enumerate().flat_map(|(curve, graph)| graph.roots.iter().map(move |root| (curve, *root)));
    let roots = Vec::from_iter(
        roots.map(|(curve, root)| json!({"value": root, "label": plot.root_label(root), "curve": curve})),
    );
    let formulas = plot.graphs.iter().map(|graph| graph.formula.clone());
    let formula = Typesetter::default().set(Sentence::default().listing("", formulas.clone(), ", "))?;
    let mut typesetter = Typesetter::default();
    add(fields, json!({"curves": formulas.map(|formula| typesetter.set(formula)).collect::<Result<Vec<_>>>()?}));
    add(fields, json!({"svg": plot.to_svg(width), "formula": formula, "range": plot.across, "roots": roots}));
    Ok(())
}

fn check(built_in: &Session, question: &Question, fields: &mut Fields) -> Result<()> {
    add(fields, json!({"findings": rules::check(built_in.rules(), &question.rules)?}));
    Ok(())
}
