//! Reads the structure of an answer, from the loosest joint inwards.

use super::cut::cut;
use super::pieces::{Bracket, Mark, Piece, outermost, split, unwrapped};
use super::{Item, Joint};
use crate::error::{Error, Result};
use crate::expr::{Expr, Op, Relation};
use crate::syntax::{Note, Reading};

/// Structure is looked for only so deep. Below that a run of pieces must be a formula.
const DEEPEST: usize = 32;
const MOST_FREE_SIGNS: usize = 3;
/// No answer is longer. It bounds the memory that the pieces take.
const LONGEST: usize = 1 << 20;

/// What a bare comma before three digits does, outside brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Commas {
    PartThousands,
    PartMembers,
}

pub(super) struct Parser<'r> {
    pub is_latex: bool,
    pub read_formula: &'r dyn Fn(&str) -> Result<Reading>,
    pub notes: Vec<Note>,
    length: usize,
}

/// Reads LaTeX or infix text.
pub fn read(
    line: &str,
    is_latex: bool,
    commas: Commas,
    read_formula: &dyn Fn(&str) -> Result<Reading>,
) -> Result<(Item, Vec<Note>)> {
    if line.len() > LONGEST {
        return read_formula(line).map(|reading| (Item::from(&reading.expr), reading.notes));
    }
    let mut parser = Parser { is_latex, read_formula, notes: Vec::new(), length: line.len() };
    let item = parser.item(&cut(line, is_latex, commas))?;
    Ok((item, parser.notes))
}

impl Parser<'_> {
    pub(super) fn fault(&self, pieces: &[Piece], message: impl Into<String>) -> Error {
        let ends = pieces.first().zip(pieces.last());
        Error::syntax(message, ends.map_or(0..self.length, |(first, last)| first.span.start..last.span.end))
    }

    pub(super) fn note(&mut self, note: Note) {
        if self.notes.iter().all(|other| other.topic != note.topic) {
            self.notes.push(note);
        }
    }

    fn items(&mut self, runs: &[&[Piece]]) -> Result<Vec<Item>> {
        runs.iter().map(|run| self.item(run)).collect()
    }

    /// The first of these joints that is there, with what it joins.
    fn joined(&mut self, pieces: &[Piece], joints: [Joint; 3]) -> Result<Option<Item>> {
        let found = joints.map(|joint| (joint, split(pieces, |mark| mark == Mark::Joint(joint))));
        let Some((joint, runs)) = found.into_iter().find(|(_, runs)| runs.len() > 1) else { return Ok(None) };
        Ok(Some(Item::Joined(joint, self.items(&runs)?)))
    }

    fn item(&mut self, pieces: &[Piece]) -> Result<Item> {
        if pieces.first().is_none_or(|first| first.depth > DEEPEST) {
            return self.formula(pieces).map(Item::Formula);
        }
        if let Some(list) = self.joined(pieces, [Joint::Comma, Joint::Or, Joint::And])? {
            return Ok(list);
        }
        let has = |test: fn(Mark) -> bool| pieces.iter().any(|piece| test(piece.mark));
        // In a set, each member has its own signs.
        if has(is_double_sign) && !has(|mark| mark == Mark::Open(Bracket::Curly)) {
            return self.with_each_sign(pieces);
        }
        if let [name, set] = split(pieces, |mark| mark == Mark::In)[..] {
            return Ok(Item::Member(self.formula(name)?, self.item(set)?.into()));
        }
        if outermost(pieces).any(|(_, piece)| matches!(piece.mark, Mark::Relation(_))) {
            return self.chain(pieces);
        }
        let is_there = |joint| outermost(pieces).any(|(_, piece)| piece.mark == Mark::Joint(joint));
        if is_there(Joint::Without) && (is_there(Joint::Union) || is_there(Joint::Intersection)) {
            return Err(self.fault(pieces, "brackets must show what is taken from which set"));
        }
        if let Some(set) = self.joined(pieces, [Joint::Union, Joint::Intersection, Joint::Without])? {
            return Ok(set);
        }
        match (pieces, unwrapped(pieces)) {
            (_, Some((brackets, inside))) => self.bracketed(pieces, brackets, inside),
            ([only], _) if only.mark == Mark::Reals => Ok(Item::real_line()),
            ([only], _) if only.mark == Mark::Empty => Ok(Item::Set(Vec::new())),
            ([reals, minus, set @ ..], _) if reals.mark == Mark::Reals && minus.text == "-" => {
                Ok(Item::Joined(Joint::Without, vec![Item::real_line(), self.item(set)?]))
            }
            _ if has(|mark| mark == Mark::Open(Bracket::Matrix)) => self.scaled_matrix(pieces),
            _ => self.value(pieces),
        }
    }

    /// The signs go together if there is a `∓` among them, and otherwise each is free.
    fn with_each_sign(&mut self, pieces: &[Piece]) -> Result<Item> {
        let are_tied = pieces.iter().any(|piece| piece.mark == Mark::MinusPlus);
        let free = if are_tied { 1 } else { pieces.iter().filter(|piece| is_double_sign(piece.mark)).count() };
        if free > MOST_FREE_SIGNS {
            return Err(self.fault(pieces, format!("one value may have at most {MOST_FREE_SIGNS} signs ±")));
        }
        if free > 1 {
            self.note(Note { topic: "signs", message: "each ± is read as independent of the others".into() });
        }
        let reading = |choice: usize| {
            let mut pieces = pieces.to_vec();
            for (place, sign) in pieces.iter_mut().filter(|piece| is_double_sign(piece.mark)).enumerate() {
                let is_minus = (choice >> (place % free) & 1 == 1) != (sign.mark == Mark::MinusPlus);
                (sign.mark, sign.text) = (Mark::Sign, if is_minus { "-" } else { "+" }.into());
            }
            self.item(&pieces)
        };
        Ok(Item::Joined(Joint::Signs, (0..1 << free).map(reading).collect::<Result<_>>()?))
    }

    fn chain(&mut self, pieces: &[Piece]) -> Result<Item> {
        let relation = |mark| if let Mark::Relation(relation) = mark { Some(relation) } else { None };
        let relations = Vec::from_iter(outermost(pieces).filter_map(|(_, piece)| relation(piece.mark)));
        let runs = split(pieces, |mark| relation(mark).is_some());
        let mut sides = self.items(&runs)?;
        // In `P(x) = x + 1` the left side is no product.
        if let ([name, open, argument, _], [Relation::Equal]) = (runs[0], &relations[..])
            && [name.mark, open.mark, argument.mark] == [Mark::Letters, Mark::Open(Bracket::Round), Mark::Letters]
            && let Some(product) = sides[0].formula().filter(|left| *left.op() == Op::Mul)
            && let [Some(name), Some(argument)] = [0, 1].map(|place| product.args()[place].as_variable())
            && sides[1].formula().is_some_and(|right| right.mentions(argument) && !right.mentions(name))
            && name != argument
        {
            sides[0] = Item::Formula(Expr::new(Op::Apply(name.clone()), [product.args()[1].clone()]));
        }
        Ok(Item::Chain(sides, relations))
    }

    fn bracketed(&mut self, whole: &[Piece], brackets: [Bracket; 2], inside: &[Piece]) -> Result<Item> {
        use Bracket::{Angle, Curly, Environment, Matrix, Round, Square, Unseen};
        let members = split(inside, is_comma);
        let rows = members.iter().map(|row| unwrapped(row).filter(|(brackets, _)| *brackets == [Square; 2]));
        match (brackets, members.len(), rows.collect::<Option<Vec<_>>>()) {
            ([Square, Square], _, Some(rows)) => {
                self.matrix(whole, rows.iter().map(|(_, row)| split(row, is_comma)).collect())
            }
            ([Matrix, Matrix], ..) => {
                if inside.iter().any(|piece| piece.mark == Mark::Row && piece.text == "\\ ") {
                    let message = r"a lone \ is read as the end of a row; in a shell, single quotes keep \\".into();
                    self.note(Note { topic: "row", message });
                }
                let mut rows = split(inside, |mark| mark == Mark::Row);
                rows.retain(|row| !row.is_empty());
                self.matrix(whole, rows.iter().map(|row| split(row, |mark| mark == Mark::Cell)).collect())
            }
            ([Curly, Curly], ..) => self.set(inside),
            ([Unseen, Unseen], ..) | ([Round, Round] | [Square, Square], 1, _) => self.item(inside),
            ([Round | Square, Round | Square], 2, _) => {
                Ok(Item::Tuple(self.items(&members)?, brackets.map(|bracket| bracket == Square)))
            }
            ([Round, Round] | [Square, Square] | [Angle, Angle], ..) => {
                Ok(Item::Tuple(self.items(&members)?, [false; 2]))
            }
            ([Environment, Environment], ..) => self.value(whole),
            _ => Err(self.fault(whole, "these brackets do not match, and an interval has two ends")),
        }
    }

    fn set(&mut self, inside: &[Piece]) -> Result<Item> {
        let states = |pieces: &[Piece]| pieces.iter().any(|piece| matches!(piece.mark, Mark::Relation(_) | Mark::In));
        let divider = outermost(inside).find(|(_, piece)| piece.mark == Mark::Divider).map(|(place, _)| place);
        match divider.map(|place| (&inside[..place], &inside[place + 1..])) {
            _ if inside.is_empty() => Ok(Item::Set(Vec::new())),
            Some((head @ [_, ..], condition)) if states(condition) => {
                let name = match head {
                    [name @ .., is_in, set] if [is_in.mark, set.mark] == [Mark::In, Mark::Reals] => name,
                    name => name,
                };
                Ok(Item::SuchThat(self.formula(name)?, self.item(condition)?.into()))
            }
            _ => Ok(Item::Set(self.items(&split(inside, is_comma))?)),
        }
    }

    fn matrix(&mut self, whole: &[Piece], rows: Vec<Vec<&[Piece]>>) -> Result<Item> {
        if rows.is_empty() || rows.iter().any(|row| row.len() != rows[0].len()) {
            return Err(self.fault(whole, "a matrix needs rows, all of one length"));
        }
        let entries = rows.iter().map(|row| row.iter().map(|entry| self.formula(entry)).collect());
        Ok(Item::Matrix(entries.collect::<Result<_>>()?))
    }

    /// A factor before a matrix goes into each entry.
    fn scaled_matrix(&mut self, pieces: &[Piece]) -> Result<Item> {
        let start = outermost(pieces).filter(|(_, piece)| matches!(piece.mark, Mark::Open(_))).last();
        let (before, matrix) = pieces.split_at(start.map_or(0, |(place, _)| place));
        let is_sum = outermost(before).any(|(place, piece)| place > 0 && piece.mark == Mark::Sign);
        let is_alone = !is_sum && before.iter().all(|piece| piece.mark != Mark::Open(Bracket::Matrix));
        let Some(Item::Matrix(rows)) =
            (is_alone && unwrapped(matrix).is_some()).then(|| self.item(matrix)).transpose()?
        else {
            return Err(self.fault(pieces, "a matrix must be closed, and may only have a factor before it"));
        };
        let factor = match before {
            [sign] if sign.mark == Mark::Sign => Expr::integer(if sign.text == "+" { 1 } else { -1 }),
            [factor @ .., times] if matches!(&*times.text, "*" | "\\cdot" | "\\times") => self.formula(factor)?,
            factor => self.formula(factor)?,
        };
        let scaled = |row: Vec<Expr>| row.into_iter().map(|entry| factor.clone() * entry).collect();
        Ok(Item::Matrix(rows.into_iter().map(scaled).collect()))
    }
}

fn is_comma(mark: Mark) -> bool {
    mark == Mark::Joint(Joint::Comma)
}

fn is_double_sign(mark: Mark) -> bool {
    matches!(mark, Mark::PlusMinus | Mark::MinusPlus)
}
