//! Answers with structure: reading them, comparing one with its key, and converting one.

use super::definitions::Context;
use super::{Answer, Input, Outcome, Request, dispatch};
use crate::error::Result;
use crate::expr::{Expr, Op, Rational, Relation};
use crate::ops::answers::{self, Strictness};
use crate::syntax::answer::{self, Commas, Item, Joint};
use crate::syntax::{self, Printer};
use crate::{Error, ErrorKind, InputNotation, Note, Reading, Verdict};

/// An answer that is more than a formula: a tuple, an interval, a set, a matrix, a quantity with a unit, or words.
///
/// ```
/// # use whittle::{Notation, Operation, Outcome, Request, Session};
/// let session = Session::new();
/// let outcome = session.ask(&Request::new(Operation::Convert), "[0, inf)")?.result;
/// assert!(matches!(outcome, Outcome::Structure(_)));
/// assert_eq!(session.print(outcome, Notation::Latex)?, r"\left[0, \infty\right)");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Structure {
    item: Item,
    /// The line as a plain formula, for the notations that have nothing else.
    formula: Option<Expr>,
}

impl Structure {
    pub(super) fn printed(&self, printer: &Printer) -> Result<String> {
        match &self.formula {
            Some(formula) if !printer.writes_answers() => printer.formula(formula),
            _ => printer.answer(&self.item),
        }
    }
}

impl Request {
    fn strictness(&self) -> Result<Strictness> {
        let exact = |share: f64| {
            let value = syntax::parse(&format!("{share:e}")).ok().and_then(|number| number.as_rational());
            value.filter(|value: &Rational| !value.is_negative())
        };
        let refusal = || Error::unsupported("a tolerance is a number such as 0.01, and not negative");
        let tolerance = self.tolerance.map(|share| exact(share).ok_or_else(refusal)).transpose()?;
        Ok(Strictness { tolerance, same_domain: self.same_domain })
    }

    /// Whether more is asked than the plain test of `A = B`.
    pub(super) fn marks(&self) -> bool {
        self.key.is_some() || self.tolerance.is_some() || self.same_domain
    }
}

impl Context<'_> {
    pub(super) fn read_answer(&self, input: Input, commas: Commas) -> Result<(Item, Vec<Note>)> {
        let formula = |input: Input| {
            let reading = self.read(input)?;
            Ok(Reading { expr: self.written_out(&reading.expr)?, ..reading })
        };
        match (input, self.reader.notation) {
            (Input::Text(text), notation @ (InputNotation::Text | InputNotation::Latex)) => {
                answer::read(text, notation == InputNotation::Latex, commas, &|text| formula(text.into()))
            }
            _ => formula(input).map(|reading| (Item::from(&reading.expr), reading.notes)),
        }
    }

    /// Compares the input with the key, or else the left of an equation with its right.
    pub(super) fn mark(&self, input: Input) -> Result<Answer> {
        let (key, answer, mut notes) = match (self.request.key.as_deref(), input) {
            (None, _) => {
                let Reading { expr, notes } = self.read(input)?;
                let line = self.written_out(&expr)?;
                let (Op::Relation(Relation::Equal), [left, right]) = (line.op(), line.args()) else {
                    return Ok(Answer { notes, ..dispatch::answer(self.engine, self.request, &line)? });
                };
                (right.into(), left.into(), notes)
            }
            (Some(key), _) => match (self.with_key(key, input), input) {
                (Err(error), Input::Text(text)) if error.kind() == ErrorKind::Syntax && is_copy(text, key) => {
                    let message = format!("the line is written just as the key is, but was not read ({error})");
                    let notes = vec![Note { topic: "copy", message }];
                    return Ok(Answer { notes, ..Answer::new(Verdict::True(Vec::new())) });
                }
                (read, _) => read?,
            },
        };
        let marked = answers::mark(self.engine, &self.request.strictness()?, &key, &answer);
        let (verdict, remarks) = marked.map_err(|error| crate::ops::advising_effort(self.engine, error))?;
        notes.extend(remarks);
        let conditions = if let Verdict::True(conditions) = &verdict { conditions.clone() } else { Vec::new() };
        Ok(Answer { conditions, notes, ..Answer::new(verdict) })
    }

    fn with_key(&self, key: &str, input: Input) -> Result<(Item, Item, Vec<Note>)> {
        let read = |commas| -> Result<_> {
            let (key, of_key) = self.read_answer(key.into(), commas).map_err(|error| error.within("the key"))?;
            let (answer, mut notes) = self.read_answer(input, commas)?;
            let of_key =
                Vec::from_iter(of_key.into_iter().filter(|note| notes.iter().all(|it| it.topic != note.topic)));
            notes.extend(of_key);
            Ok((key, answer, notes))
        };
        let count = |item: &Item| if matches!(item, Item::Joined(..) | Item::Set(_)) { item.parts().len() } else { 1 };
        let first = read(Commas::PartThousands)?;
        if count(&first.0) == count(&first.1) {
            return Ok(first);
        }
        // Against a list of two, `100,200` is one too.
        Ok(read(Commas::PartMembers).ok().filter(|(key, answer, _)| count(key) == count(answer)).unwrap_or(first))
    }

    /// The line as an answer with structure, if that is how it is to be converted, given what it is as a formula.
    pub(super) fn as_structure(&self, input: Input, plain: &Result<Reading>) -> Option<Answer> {
        let (Input::Text(text), notation) = (input, self.reader.notation) else { return None };
        let is_latex = notation == InputNotation::Latex;
        // As a formula, `5 \text{ cm}` is a product, `\{5\}` is 5, and `50\%` and `30°` are quotients.
        let marks: &[&str] = if is_latex { &["\\text", "\\{", "\\%", "\\circ", "°"] } else { &["°"] };
        let may_be_misread = marks.iter().any(|mark| text.contains(mark));
        if !(is_latex || notation == InputNotation::Text) || (plain.is_ok() && !may_be_misread) {
            return None;
        }
        let (item, notes) = answer::read(text, is_latex, Commas::PartThousands, &|text| self.read(text.into())).ok()?;
        let formula = plain.as_ref().ok().map(|reading| reading.expr.clone());
        let result = match (item.as_line(), &item) {
            (Some(line), _) if !is_latex || formula.as_ref() == Some(&line) => return None,
            (Some(line), _) => Outcome::Formula(line),
            // A bare `NaN` or `sin` is a slip, though a key could make a word of it.
            (None, _) if has_bare_word(&item, text) => return None,
            // In text, `1,5` may hold a decimal comma.
            (None, Item::Joined(Joint::Comma, members)) if !is_latex && members[0].formula().is_some() => return None,
            (None, _) => Outcome::Structure(Structure { item, formula }),
        };
        Some(Answer { notes, ..Answer::new(result) })
    }
}

fn has_bare_word(item: &Item, text: &str) -> bool {
    match item {
        Item::Word(word, None) => word.chars().all(char::is_alphabetic) && !text.contains(['"', '{']),
        _ => item.parts().iter().any(|part| has_bare_word(part, text)),
    }
}

fn is_copy(text: &str, key: &str) -> bool {
    !key.trim().is_empty() && text.split_whitespace().eq(key.split_whitespace())
}
