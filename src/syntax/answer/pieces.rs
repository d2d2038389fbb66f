//! The marks of an answer's structure and the bits of formulas between them, and runs of these.

use std::borrow::Cow;
use std::ops::Range;

use super::Joint;
use crate::expr::Relation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Open(Bracket),
    Close(Bracket),
    Joint(Joint),
    Relation(Relation),
    In,
    /// A colon or a bar, which may mean "such that".
    Divider,
    PlusMinus,
    MinusPlus,
    /// A plus or a minus.
    Sign,
    Cell,
    Row,
    Reals,
    Empty,
    Words,
    Font,
    Degree,
    Percent,
    Currency,
    Number,
    Letters,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Angle,
    /// The braces of TeX, which are not printed.
    Unseen,
    Matrix,
    Environment,
}

#[derive(Clone, Debug)]
pub struct Piece<'a> {
    pub mark: Mark,
    /// As the reader of formulas takes it.
    pub text: Cow<'a, str>,
    pub span: Range<usize>,
    /// How many brackets are around it. A bracket is not inside itself.
    pub depth: usize,
    pub follows_space: bool,
}

impl Piece<'_> {
    /// The text without the command or the quotes around it.
    pub fn content(&self) -> &str {
        match self.mark {
            Mark::Words | Mark::Font => {
                &self.text[self.text.find(['{', '"']).map_or(0, |at| at + 1)..self.text.len() - 1]
            }
            _ => &self.text,
        }
    }
}

/// The runs of pieces between those outermost marks that pass the test.
pub fn split<'p, 'a>(pieces: &'p [Piece<'a>], test: impl Fn(Mark) -> bool) -> Vec<&'p [Piece<'a>]> {
    pieces.split(|piece| piece.depth == pieces[0].depth && test(piece.mark)).collect()
}

/// The pieces that are in no bracket of this run, with their places.
pub fn outermost<'p, 'a>(pieces: &'p [Piece<'a>]) -> impl Iterator<Item = (usize, &'p Piece<'a>)> {
    pieces.iter().enumerate().filter(|(_, piece)| piece.depth == pieces[0].depth)
}

/// The two brackets that are around all the rest, and the rest.
pub fn unwrapped<'p, 'a>(pieces: &'p [Piece<'a>]) -> Option<([Bracket; 2], &'p [Piece<'a>])> {
    let [first, inside @ .., last] = pieces else { return None };
    let (Mark::Open(open), Mark::Close(close)) = (first.mark, last.mark) else { return None };
    (last.depth == first.depth && inside.iter().all(|piece| piece.depth > first.depth))
        .then_some(([open, close], inside))
}

pub fn joined<'p, 'a>(pieces: &'p [Piece<'a>], text: impl Fn(&'p Piece<'a>) -> &'p str) -> String {
    let spaced = pieces.iter().flat_map(|piece| [if piece.follows_space { " " } else { "" }, text(piece)]);
    spaced.collect::<String>().trim().into()
}
