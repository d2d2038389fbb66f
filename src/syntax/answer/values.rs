//! Reads what has no members: a formula, perhaps with a unit, a number in another base, or words.

use super::pieces::{Bracket, Mark, Piece, joined, outermost};
use super::read::Parser;
use super::{Item, Unit, numbers, units};
use crate::error::Result;
use crate::expr::{Constant, Expr, Function, Op};
use crate::syntax::{Reading, build};

const PROSE: &str = "these words are not a unit: give the answer alone, as whittle does not look for it in prose";

impl Parser<'_> {
    pub(super) fn formula(&mut self, pieces: &[Piece]) -> Result<Expr> {
        let Reading { expr, notes } = (self.read_formula)(&joined(pieces, |piece| &piece.text)).map_err(|error| {
            let span = self.fault(pieces, "").span();
            span.into_iter().fold(error, crate::Error::at)
        })?;
        notes.into_iter().for_each(|note| self.note(note));
        match expr.op() {
            Op::List | Op::Relation(_) | Op::Define => Err(self.fault(pieces, "one value is expected here")),
            _ => Ok(expr),
        }
    }

    pub(super) fn value(&mut self, pieces: &[Piece]) -> Result<Item> {
        let all = |marks: &[Mark]| pieces.iter().all(|piece| marks.contains(&piece.mark));
        let words = joined(pieces, Piece::content);
        // A time of day, or a ratio.
        let has_colon = outermost(pieces).any(|(_, piece)| piece.text == ":") && pieces[0].mark == Mark::Number;
        if has_colon || all(&[Mark::Words]) {
            let letter = (words.len() == 1).then(|| self.formula(pieces).ok());
            return Ok(Item::Word(words, letter.flatten()));
        }
        if all(&[Mark::Letters, Mark::Font]) {
            return Ok(Item::Word(words, self.formula(pieces).ok()));
        }
        if let Some(numeral) = numbers::numeral(&words) {
            return Ok(numeral);
        }
        let (number, unit) = pieces.split_at(unit_start(pieces).unwrap_or(pieces.len()));
        let unit = unit_text(unit);
        let Some((multiple, unit)) = units::after_number(&unit) else { return Ok(Item::Word(words, None)) };
        if number.iter().any(|piece| piece.mark == Mark::Words && piece.depth == number[0].depth && is_prose(piece)) {
            return Err(self.fault(pieces, PROSE));
        }
        let (value, sign) = self.with_sign_of_unit(number)?;
        let value = multiple.into_iter().fold(value, |value, multiple| value * Expr::integer(multiple));
        Ok(match format!("{sign} {unit}").trim() {
            "" => Item::Formula(value),
            unit => Item::Quantity(value, Unit(unit.into())),
        })
    }

    /// A formula, and the sign of money, degrees or percent that belongs to all of it.
    fn with_sign_of_unit(&mut self, pieces: &[Piece]) -> Result<(Expr, String)> {
        let signs = pieces.iter().filter(|piece| matches!(piece.mark, Mark::Currency | Mark::Degree | Mark::Percent));
        let signs = Vec::from_iter(signs);
        let Some(first) = signs.first().filter(|first| signs.iter().all(|sign| sign.text == first.text)) else {
            return Ok((self.formula(pieces)?, String::new()));
        };
        let rest = Vec::from_iter(pieces.iter().filter(|piece| piece.mark != first.mark).cloned());
        let is_term = outermost(pieces).all(|(place, piece)| place == 0 || piece.mark != Mark::Sign);
        let is_last = signs.len() == 1 && pieces[pieces.len() - 1].mark == first.mark;
        if first.mark == Mark::Percent && !(is_term && is_last) {
            return Ok((self.formula(pieces)?, String::new()));
        }
        let value = self.formula(&rest)?;
        let has_call = value.any(|part| matches!(part.op(), Op::Call(function) if *function != Function::Sqrt));
        Ok(match first.mark {
            Mark::Degree if has_call => (self.in_radians(pieces)?, String::new()),
            Mark::Percent if has_call => (self.formula(pieces)?, String::new()),
            Mark::Degree => (value, "°".into()),
            Mark::Percent => (value, "%".into()),
            _ => (value, first.text.to_string()),
        })
    }

    /// In `\sin 30^\circ` the degrees are part of the formula.
    fn in_radians(&mut self, pieces: &[Piece]) -> Result<Expr> {
        let mut plain: Vec<Piece> = Vec::new();
        for piece in pieces {
            match plain.last_mut() {
                _ if piece.mark != Mark::Degree => plain.push(piece.clone()),
                Some(angle) if angle.mark == Mark::Number || (angle.mark == Mark::Letters && angle.text.len() == 1) => {
                    angle.text = format!("({}*{}/180)", angle.text, if self.is_latex { "\\pi" } else { "pi" }).into();
                }
                _ => return Err(self.fault(pieces, "in a function, a degree sign must follow a number or a letter")),
            }
        }
        self.formula(&plain)
    }
}

/// In a formula, `\text{rate}` is a name, but words with spaces are not.
fn is_prose(words: &Piece) -> bool {
    words.content().contains(' ') && build::built_in(words.content().trim()).is_none()
}

/// Where the unit at the end of a value starts.
fn unit_start(pieces: &[Piece]) -> Option<usize> {
    let starts_unit = |place: usize, piece: &Piece| {
        let (before, word) = (&pieces[place - 1], piece.content().trim());
        let is_known = || units::symbol(word.split(['/', '^']).next().unwrap_or(word)).is_some();
        match piece.mark {
            Mark::Words | Mark::Font | Mark::Letters if before.mark == Mark::Degree && matches!(word, "C" | "F") => {
                true
            }
            Mark::Words => is_known() || (word.len() > 1 && Constant::named(word).is_none()),
            Mark::Font => is_known(),
            Mark::Letters => before.mark == Mark::Number && piece.follows_space && units::is_bare_unit(word),
            _ => false,
        }
    };
    let (start, _) = outermost(pieces).skip(1).find(|(place, piece)| starts_unit(*place, piece))?;
    let before = &pieces[start - 1];
    let follows_value = match before.mark {
        Mark::Number | Mark::Letters | Mark::Close(_) | Mark::Degree | Mark::Percent => true,
        _ => matches!(&*before.text, "\\pi" | "π"),
    };
    let goes_on_unit = |pair: &[Piece]| match pair[1].mark {
        Mark::Words | Mark::Font | Mark::Open(Bracket::Unseen) | Mark::Close(Bracket::Unseen) => true,
        Mark::Number | Mark::Sign => pair[0].text == "^" || pair[1].depth > pieces[0].depth,
        Mark::Letters => pair[0].text == "/" && units::symbol(&pair[1].text).is_some(),
        _ => matches!(&*pair[1].text, "/" | "^" | "\\cdot" | "²" | "³"),
    };
    (follows_value && pieces[start..].windows(2).all(goes_on_unit)).then_some(start)
}

fn unit_text(pieces: &[Piece]) -> String {
    let text = joined(pieces, Piece::content).replace(['{', '}'], "");
    let text = text.replace("\\cdot", " ").replace('²', "^2").replace('³', "^3");
    Vec::from_iter(text.split_whitespace()).join(" ").replace("^ ", "^")
}
