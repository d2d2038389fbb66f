//! Each cost's winner scored under every cost, for one line and in total.

use std::sync::Mutex;

use serde_json::{Value, json};

use super::table::aligned;
use super::task::{Answer, Content};
use crate::cost::{Cost, Score};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::Expr;
use crate::ops;
use crate::syntax::{self, Notation};

const INPUT: &str = "input";

#[derive(Debug)]
pub struct Comparison {
    costs: Vec<Cost>,
    form_count: usize,
    notation: Notation,
    /// The tables are then given as fields, and not as text.
    is_json: bool,
    totals: Mutex<Totals>,
}

#[derive(Debug)]
struct Totals {
    lines: u64,
    /// The lines on which some two costs chose different forms.
    disputed: u64,
    /// For each winner and then the input, the sum of its scores under each cost.
    scores: Vec<Vec<Score>>,
    /// For each pair of costs, the lines on which they chose different forms.
    differences: Vec<Vec<u64>>,
}

impl Comparison {
    /// With no costs given, all the built-in ones.
    pub fn new(costs: Vec<Cost>, form_count: usize, notation: Notation, is_json: bool) -> Self {
        let costs: Vec<Cost> = if costs.is_empty() { Cost::built_in().collect() } else { costs };
        let count = costs.len();
        let totals = Totals {
            lines: 0,
            disputed: 0,
            scores: vec![vec![Score::default(); count]; count + 1],
            differences: vec![vec![0; count]; count],
        };
        Self { costs, form_count, notation, is_json, totals: Mutex::new(totals) }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.costs.iter().map(Cost::name)
    }

    fn by_name(&self, values: impl IntoIterator<Item = Value>) -> Value {
        self.names().map(String::from).zip(values).collect::<serde_json::Map<_, _>>().into()
    }

    /// A row for each label, with a column for each cost and then the row's own last cell.
    fn table<'a>(
        &self,
        corner: &str,
        last: &str,
        rows: impl Iterator<Item = (&'a str, Vec<String>, String)>,
    ) -> String {
        let heading = [corner].into_iter().chain(self.names()).chain([last]).map(String::from).collect();
        let rows = rows.map(|(label, cells, last)| [label.into()].into_iter().chain(cells).chain([last]).collect());
        aligned(&[heading].into_iter().chain(rows).collect::<Vec<_>>())
    }

    pub fn answer(&self, engine: &Engine, line: &Expr) -> Result<Answer> {
        let input = ops::resolve(engine, ops::formula_of(line))?.expr;
        let survey = engine.survey(&input, &self.costs, self.form_count)?;
        let forms: Vec<&Expr> = survey.winners.iter().chain([&input]).collect();
        let score = |form: &Expr| self.costs.iter().map(|cost| cost.score(form)).collect::<Vec<_>>();
        let scores: Vec<Vec<Score>> = forms.iter().map(|form| score(form)).collect();
        self.totals.lock().expect("nothing panics while it is held").add(&survey.winners, &scores);

        let print = |form: &Expr| syntax::print(form, self.notation);
        let texts = forms.iter().map(|form| print(form)).collect::<Result<Vec<_>>>()?;
        let listed =
            survey.forms.iter().map(|(_, form)| Ok((score(form), print(form)?))).collect::<Result<Vec<_>>>()?;
        let mut answer = Answer::new(survey.winners[0].clone());
        (answer.cost_before, answer.cost_after) =
            (Some(scores[self.costs.len()][0].value()), Some(scores[0][0].value()));
        if self.is_json {
            let entry = |text: &str, scores: &[Score]| json!({"result": text, "scores": self.by_name(scores.iter().copied().map(Score::to_json))});
            let winners = self.names().zip(texts.iter().zip(&scores)).map(|(name, (text, scores))| {
                let mut entry = entry(text, scores);
                entry["cost"] = name.into();
                entry
            });
            answer.extra.insert("winners".into(), winners.collect());
            answer.extra.insert(
                "input_scores".into(),
                self.by_name(scores[self.costs.len()].iter().copied().map(Score::to_json)),
            );
            answer.extra.extend(
                (self.form_count > 0)
                    .then(|| ("forms".into(), listed.iter().map(|(scores, text)| entry(text, scores)).collect())),
            );
            return Ok(answer);
        }
        let ranks: Vec<String> = (1..=listed.len()).map(|rank| format!("form {rank}")).collect();
        let winners = self
            .names()
            .chain([INPUT])
            .zip(&scores)
            .zip(texts)
            .map(|((name, scores), text)| (name, cells(scores), text));
        let listed = ranks.iter().zip(listed).map(|(rank, (scores, text))| (rank.as_str(), cells(&scores), text));
        answer.result = Content::Words(self.table("winner of", "form", winners.chain(listed)) + "\n");
        Ok(answer)
    }

    /// The totals of the lines so far, if there was more than one or `is_wanted`.
    pub fn summary(&self, is_wanted: bool) -> Option<String> {
        let totals = self.totals.lock().expect("nothing panics while it is held");
        let Totals { lines, disputed, scores, differences } = &*totals;
        if *lines < 2 && !is_wanted {
            return None;
        }
        let labels = || self.names().chain([INPUT]);
        if self.is_json {
            let scores: serde_json::Map<_, _> = labels()
                .zip(scores)
                .map(|(name, row)| (name.into(), self.by_name(row.iter().copied().map(Score::to_json))))
                .collect();
            let differences =
                self.by_name(differences.iter().map(|row| self.by_name(row.iter().map(|count| json!(count)))));
            return Some(json!({"totals": {"lines": lines, "disagreements": disputed, "scores": scores, "differences": differences}}).to_string() + "\n");
        }
        let scores =
            self.table("total of", "", labels().zip(scores).map(|(name, row)| (name, cells(row), String::new())));
        let counts = self
            .names()
            .zip(differences)
            .map(|(name, row)| (name, row.iter().map(u64::to_string).collect(), String::new()));
        Some(format!(
            "{scores}\n\nThe costs disagree on {disputed} of {lines} formulas. By pairs:\n{}\n",
            self.table("", "", counts)
        ))
    }
}

impl Totals {
    fn add(&mut self, winners: &[Expr], scores: &[Vec<Score>]) {
        self.lines += 1;
        self.disputed += u64::from(winners.iter().any(|winner| *winner != winners[0]));
        for (total, score) in self.scores.iter_mut().flatten().zip(scores.iter().flatten()) {
            *total = total.plus(*score);
        }
        for (row, winner) in self.differences.iter_mut().zip(winners) {
            row.iter_mut().zip(winners).for_each(|(count, other)| *count += u64::from(winner != other));
        }
    }
}

fn cells(scores: &[Score]) -> Vec<String> {
    scores.iter().map(|score| score.value().to_string()).collect()
}
