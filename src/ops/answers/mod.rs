//! Whether an answer is the one that a key gives. The key always comes first.

mod equations;
mod formulas;
mod lists;
mod regions;
mod sets;
mod tidy;
mod tolerance;
mod units;

use std::cell::RefCell;

use super::{Verdict, budget};
use crate::Note;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Rational, Relation};
use crate::syntax::answer::{Item, spelling};
use crate::work::Budget;

const WORK_PER_PAIR: u64 = 200;
const FALSE: Verdict = Verdict::False(Vec::new());

/// What is asked of equal formulas, beyond or short of being equal wherever both have a value.
#[derive(Clone, Debug, Default)]
pub struct Strictness {
    /// The error that is allowed, as a share of the key.
    pub tolerance: Option<Rational>,
    pub same_domain: bool,
}

struct Marker<'a> {
    engine: &'a Engine,
    strictness: &'a Strictness,
    budget: Budget,
    notes: RefCell<Vec<Note>>,
}

pub fn mark(engine: &Engine, strictness: &Strictness, key: &Item, answer: &Item) -> Result<(Verdict, Vec<Note>)> {
    let marker = Marker { engine, strictness, budget: budget(engine.effort), notes: RefCell::default() };
    let verdict = marker.items(&tidy::tidied(key), &tidy::tidied(answer))?;
    Ok((verdict, marker.notes.into_inner()))
}

impl Marker<'_> {
    fn items(&self, key: &Item, answer: &Item) -> Result<Verdict> {
        self.budget.spend(WORK_PER_PAIR)?;
        let either = |test: fn(&Item) -> bool| test(key) || test(answer);
        match (key, answer) {
            (Item::Word(a, one), Item::Word(b, other)) if one.is_none() || other.is_none() => {
                Ok(verdict(spelling(a) == spelling(b)))
            }
            _ if key.formula().is_some() && answer.formula().is_some() => self.with_units(key, answer, Self::values),
            _ if either(sets::is_condition) => self.sets(key, answer),
            _ if either(lists::is_collection) => self.collections(key, answer),
            _ if either(is_equation) => self.equations(key, answer),
            (Item::Tuple(a, one), Item::Tuple(b, other)) if one == other => self.in_order(a, b),
            (Item::Matrix(a), Item::Matrix(b)) if a.len() == b.len() => self.in_order(&entries(a), &entries(b)),
            (Item::Matrix(rows), Item::Tuple(b, [left, right])) if is_vector(rows) && left == right => {
                self.in_order(&entries(rows), b)
            }
            (Item::Tuple(a, [left, right]), Item::Matrix(rows)) if is_vector(rows) && left == right => {
                self.in_order(a, &entries(rows))
            }
            _ => Ok(FALSE),
        }
    }

    fn values(&self, key: &Item, answer: &Item) -> Result<Verdict> {
        key.formula().zip(answer.formula()).map_or(Ok(FALSE), |(key, answer)| self.formulas(key, answer))
    }

    fn in_order(&self, keys: &[Item], answers: &[Item]) -> Result<Verdict> {
        if keys.len() != answers.len() {
            return Ok(FALSE);
        }
        all(keys.iter().zip(answers).map(|(key, answer)| self.items(key, answer)))
    }

    fn note(&self, topic: &'static str, message: String) {
        let mut notes = self.notes.borrow_mut();
        if notes.iter().all(|note| note.topic != topic) {
            notes.push(Note { topic, message });
        }
    }
}

fn is_equation(item: &Item) -> bool {
    matches!(item, Item::Chain(_, relations) if relations.iter().all(|relation| *relation == Relation::Equal))
}

fn is_vector(rows: &[Vec<Expr>]) -> bool {
    rows.len() == 1 || rows[0].len() == 1
}

fn entries(rows: &[Vec<Expr>]) -> Vec<Item> {
    rows.iter().flatten().cloned().map(Item::Formula).collect()
}

fn verdict(is_true: bool) -> Verdict {
    if is_true { Verdict::True(Vec::new()) } else { FALSE }
}

fn is_true(verdict: &Verdict) -> bool {
    matches!(verdict, Verdict::True(_))
}

/// True if all are, under all their conditions.
fn all(verdicts: impl IntoIterator<Item = Result<Verdict>>) -> Result<Verdict> {
    let (mut conditions, mut is_open) = (Vec::new(), false);
    for verdict in verdicts {
        match verdict? {
            Verdict::True(mut more) => {
                more.retain(|condition| !conditions.contains(condition));
                conditions.append(&mut more);
            }
            Verdict::Unknown => is_open = true,
            refuted => return Ok(refuted),
        }
    }
    Ok(if is_open { Verdict::Unknown } else { Verdict::True(conditions) })
}

/// True if one is, and false if all are.
fn any(verdicts: impl IntoIterator<Item = Result<Verdict>>) -> Result<Verdict> {
    let mut outcome = FALSE;
    for verdict in verdicts {
        match verdict? {
            Verdict::False(_) => {}
            Verdict::Unknown => outcome = Verdict::Unknown,
            proved => return Ok(proved),
        }
    }
    Ok(outcome)
}
