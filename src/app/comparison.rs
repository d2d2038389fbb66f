//! Each cost's winner scored under every cost, as a table or as JSON: for one line, and in total.

use serde_json::{Map, Value, json};

use super::reply::number;
use super::table::aligned;
use crate::error::Result;
use crate::syntax::Printer;
use crate::{Comparison, Cost, Form};

const INPUT: &str = "input";
/// Scores are whole thousandths, and added as such their total does not depend on the order of the lines.
const PARTS: f64 = 1000.0;

fn by_name(costs: &[Cost], values: impl IntoIterator<Item = Value>) -> Value {
    costs.iter().map(|cost| cost.name().to_owned()).zip(values).collect()
}

/// A row for each label, with a column for each cost and then the row's own last cell.
fn table(costs: &[Cost], corners: [&str; 2], rows: impl Iterator<Item = (String, Vec<f64>, String)>) -> String {
    let heading = [corners[0]].into_iter().chain(costs.iter().map(Cost::name)).chain([corners[1]]).map(String::from);
    let rows = rows.map(|(label, cells, last)| {
        [label].into_iter().chain(cells.iter().map(f64::to_string)).chain([last]).collect()
    });
    aligned(&Vec::from_iter([heading.collect()].into_iter().chain(rows)))
}

fn labels(costs: &[Cost]) -> impl Iterator<Item = String> {
    costs.iter().map(Cost::name).chain([INPUT]).map(String::from)
}

/// The result to print, and the JSON fields that go with it.
pub fn printed(
    found: &Comparison,
    forms: &[Form],
    printer: &Printer,
    is_json: bool,
) -> Result<(String, Map<String, Value>)> {
    let Comparison { costs, winners, input } = found;
    if !is_json {
        let labels = labels(costs).chain((1..).map(|rank| format!("form {rank}")));
        let rows = labels.zip(winners.iter().chain([input]).chain(forms));
        let rows = rows.map(|(label, form)| Ok((label, form.scores.clone(), printer.formula(&form.formula)?)));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        return Ok((table(costs, ["winner of", "form"], rows.into_iter()) + "\n", Map::new()));
    }
    let scores = |form: &Form| by_name(costs, form.scores.iter().copied().map(number));
    let entry = |form: &Form| Ok(json!({"result": printer.formula(&form.formula)?, "scores": scores(form)}));
    let mut entries = winners.iter().map(entry).collect::<Result<Vec<Value>>>()?;
    entries.iter_mut().zip(costs).for_each(|(entry, cost)| entry["cost"] = cost.name().into());
    let mut fields = Map::from_iter([("winners".into(), entries.into()), ("input_scores".into(), scores(input))]);
    if !forms.is_empty() {
        fields.insert("forms".into(), forms.iter().map(entry).collect::<Result<_>>()?);
    }
    Ok((printer.formula(&winners[0].formula)?, fields))
}

pub struct Totals {
    costs: Vec<Cost>,
    lines: u64,
    /// The lines on which some two costs chose different forms.
    disputed: u64,
    /// For each winner and then the input, the sum of its scores under each cost.
    scores: Vec<Vec<f64>>,
    /// For each pair of costs, the lines on which they chose different forms.
    differences: Vec<Vec<f64>>,
}

impl Totals {
    pub fn new(costs: Vec<Cost>) -> Self {
        let rows = |count| vec![vec![0.0; costs.len()]; count];
        Self { lines: 0, disputed: 0, scores: rows(costs.len() + 1), differences: rows(costs.len()), costs }
    }

    pub fn add(&mut self, Comparison { winners, input, .. }: &Comparison) {
        self.lines += 1;
        self.disputed += u64::from(winners.iter().any(|winner| winner.formula != winners[0].formula));
        let scores = winners.iter().chain([input]).flat_map(|form| &form.scores);
        self.scores.iter_mut().flatten().zip(scores).for_each(|(total, score)| *total += (score * PARTS).round());
        for (row, winner) in self.differences.iter_mut().zip(winners) {
            row.iter_mut().zip(winners).for_each(|(count, other)| *count += f64::from(winner.formula != other.formula));
        }
    }

    /// The totals of the lines so far, if there was more than one or `is_wanted`.
    pub fn summary(&self, is_wanted: bool, is_json: bool) -> Option<String> {
        let Self { costs, lines, disputed, differences, .. } = self;
        if *lines < 2 && !is_wanted {
            return None;
        }
        let scores = self.scores.iter().map(|row| Vec::from_iter(row.iter().map(|total| total / PARTS)));
        if is_json {
            let row = |row: Vec<f64>| by_name(costs, row.into_iter().map(number));
            let scores: Value = labels(costs).zip(scores.map(row)).collect();
            let differences = by_name(costs, differences.iter().cloned().map(row));
            let totals =
                json!({"lines": lines, "disagreements": disputed, "scores": scores, "differences": differences});
            return Some(json!({"totals": totals}).to_string() + "\n");
        }
        let row = |(label, cells)| (label, cells, String::new());
        let scores = table(costs, ["total of", ""], labels(costs).zip(scores).map(row));
        let counts = table(costs, ["", ""], labels(costs).zip(differences.iter().cloned()).map(row));
        Some(format!("{scores}\n\nThe costs disagree on {disputed} of {lines} formulas. By pairs:\n{counts}\n"))
    }
}
