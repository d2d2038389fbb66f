//! An answer as it is printed: as lines of text, or as the fields of a JSON object.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::comparison;
use crate::error::Result;
use crate::syntax::Printer;
use crate::{Answer, Bound, Case, Expr, Extent, Interval, Note, Outcome, Root, Solution, Stop, Verdict};

#[derive(Default, Serialize)]
pub struct Reply {
    pub result: String,
    pub conditions: Vec<String>,
    cost_before: Option<Value>,
    cost_after: Option<Value>,
    stop: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<PrintedStep>,
    /// Other forms of the result, printed below it.
    #[serde(skip)]
    alternatives: Vec<String>,
    /// Whether the result holds its conditions already, as a solution does.
    #[serde(skip)]
    states_conditions: bool,
    #[serde(skip)]
    pub notes: Vec<Note>,
    #[serde(flatten)]
    pub details: Map<String, Value>,
}

#[derive(Default, Serialize)]
pub struct PrintedStep {
    pub result: String,
    pub rule: String,
    pub description: String,
}

impl Reply {
    /// About how many bytes of formulas it has.
    pub fn length(&self) -> usize {
        let steps = self.steps.iter().map(|step| &step.result);
        steps.chain(&self.conditions).chain(&self.alternatives).chain([&self.result]).map(String::len).sum()
    }

    /// Without `is_json`, what only JSON would show is left out.
    pub fn new(answer: &Answer, printer: &Printer, is_json: bool) -> Result<Self> {
        let (result, mut details) = match &answer.result {
            Outcome::Comparison(found) => comparison::printed(found, &answer.forms, printer, is_json)?,
            other => (other.printed(printer)?, Map::new()),
        };
        let mut alternatives = Vec::new();
        if matches!(answer.result, Outcome::Formula(_)) && !answer.forms.is_empty() {
            alternatives =
                answer.forms[1..].iter().map(|form| printer.formula(&form.formula)).collect::<Result<_>>()?;
        }
        details.extend(is_json.then(|| self::details(answer)).into_iter().flatten());
        if let Some(Extent { rounds, classes, nodes }) = answer.extent.filter(|_| is_json) {
            details.extend(
                [("rounds", rounds), ("classes", classes), ("nodes", nodes)]
                    .map(|(name, count)| (name.into(), count.into())),
            );
        }
        let step = |step: &crate::Step| {
            let (rule, description) = (step.rule.clone(), step.description.clone());
            Ok(PrintedStep { result: printer.formula(&step.expr)?, rule, description })
        };
        Ok(Self {
            result,
            conditions: answer
                .conditions
                .iter()
                .map(|condition| printer.condition(condition))
                .collect::<Result<_>>()?,
            cost_before: answer.cost_before.map(number),
            cost_after: answer.cost_after.map(number),
            stop: answer.stop.map(Stop::name),
            steps: answer.steps.iter().map(step).collect::<Result<_>>()?,
            alternatives,
            states_conditions: matches!(answer.result, Outcome::Solution(_)),
            notes: answer.notes.clone(),
            details,
        })
    }

    /// Whether the timeout cut the work short, so that another run may give another result.
    pub fn timed_out(&self) -> bool {
        self.stop == Some(Stop::Timeout.name())
    }

    /// The conditions that a reader has not seen in the result, if there are any.
    pub fn provisos(&self, separator: &str) -> Option<String> {
        (!self.conditions.is_empty() && !self.states_conditions).then(|| self.conditions.join(separator))
    }

    /// The steps, the result and its other forms.
    pub fn lines(&self) -> String {
        let steps = self.steps.iter().map(|step| match (step.rule.as_str(), step.description.as_str()) {
            ("", "") => format!("  {}\n", step.result),
            (reason, "") | ("", reason) => format!("  {}    # {reason}\n", step.result),
            (rule, description) => format!("  {}    # {rule}: {description}\n", step.result),
        });
        let forms = std::iter::once(&self.result).chain(&self.alternatives);
        forms.fold(steps.collect(), |lines: String, form| lines + form + "\n")
    }
}

/// A whole cost is written `7`, not `7.0`.
pub fn number(cost: f64) -> Value {
    if cost == (cost as u64) as f64 { (cost as u64).into() } else { cost.into() }
}

/// The JSON fields that an answer of this kind has to itself. Formulas in them are always text.
pub fn details(answer: &Answer) -> Vec<(String, Value)> {
    let (name, value) = match &answer.result {
        Outcome::Solution(solution) => return solution_fields(solution),
        Outcome::Verdict(Verdict::False(point)) if !point.is_empty() => {
            ("point", point.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect())
        }
        Outcome::Formula(_) if !answer.forms.is_empty() => {
            let forms = answer.forms.iter();
            (
                "forms",
                forms.map(|form| json!({"result": form.formula.to_string(), "cost": number(form.scores[0])})).collect(),
            )
        }
        _ => return Vec::new(),
    };
    vec![(name.into(), value)]
}

/// `roots`, and those of the other lists that are not empty.
fn solution_fields(solution: &Solution) -> Vec<(String, Value)> {
    let cases = || solution.cases.iter();
    let roots = cases().flat_map(|case| case.roots.iter().map(|root| root_fields(root, case)));
    let intervals = cases().flat_map(|case| case.intervals.iter().map(|interval| interval_fields(interval, case)));
    let lists: [(&str, Vec<Value>); 3] =
        [("roots", roots.collect()), ("intervals", intervals.collect()), ("searched", texts(&solution.searched))];
    let shown = lists.into_iter().filter(|(name, list)| *name == "roots" || !list.is_empty());
    shown.map(|(name, list)| (name.into(), list.into())).collect()
}

fn texts(formulas: &[Expr]) -> Vec<Value> {
    formulas.iter().map(|formula| formula.to_string().into()).collect()
}

fn interval_fields(interval: &Interval, case: &Case) -> Value {
    let fields = |Bound { at, is_included }: &Bound| {
        json!({
            "value": at.value().to_string(),
            "approx": at.approx().map(|approx| approx.to_string()),
            "exact": at.exact.is_some(),
            "included": is_included,
        })
    };
    json!({
        "variable": &*interval.unknown,
        "from": interval.from.as_ref().map(fields),
        "to": interval.to.as_ref().map(fields),
        "conditions": texts(&case.conditions),
    })
}

fn root_fields(root: &Root, case: &Case) -> Value {
    json!({
        "variable": &*root.unknown,
        "value": root.value().to_string(),
        "multiplicity": root.multiplicity,
        "approx": root.approx().map(|approx| approx.to_string()),
        "exact": root.exact.is_some(),
        "conditions": texts(&case.conditions),
    })
}
