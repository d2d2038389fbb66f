//! The driver of every printer. A notation lays out one node at a time, and nothing recurses.

use std::fmt::{Display, Write};

use crate::error::{Error, Result};
use crate::expr::{Expr, Op, Rational};

const MOST_BYTES: u64 = 1 << 30;
/// The whole length is worked out only once a text has grown this long, which few do.
const UNMEASURED_BYTES: usize = 1 << 16;

/// Beside an integer as long as this, one with an exponent would stand out.
const LONG_INTEGER: i64 = 10_000;

/// A notation for output.
pub trait Layout {
    /// What a node must know of its surroundings, such as whether it needs brackets. The default is the top.
    type Place: Copy + Default;

    /// Puts the node's own text and its arguments on the page, from left to right.
    fn lay_out<'a>(&self, expr: &'a Expr, place: Self::Place, page: &mut Page<'a, Self::Place>);
}

pub struct Page<'a, Place> {
    written: String,
    /// What is still to be written, last first, and above `node_start` the current node's pieces in order.
    pending: Vec<Piece<'a, Place>>,
    node_start: usize,
    whole: &'a Expr,
    /// Whether long round integers are written in full, once that has been asked.
    spells_out: Option<bool>,
}

enum Piece<'a, Place> {
    Text(&'a str),
    Owned(Box<str>),
    Part(&'a Expr, Place),
}

impl<'a, Place> Page<'a, Place> {
    pub fn text(&mut self, text: &'a str) -> &mut Self {
        if self.pending.len() == self.node_start {
            self.written.push_str(text);
        } else {
            self.pending.push(Piece::Text(text));
        }
        self
    }

    pub fn display(&mut self, value: impl Display) -> &mut Self {
        if self.pending.len() == self.node_start {
            write!(self.written, "{value}").expect("a string takes any text");
        } else {
            self.pending.push(Piece::Owned(value.to_string().into()));
        }
        self
    }

    pub fn number(&mut self, value: &Rational) -> &mut Self {
        if let Some(small) = value.to_i64().filter(|&small| i32::try_from(small).is_ok()) {
            return self.display(small);
        }
        let text = self.spelled(value);
        self.display(text)
    }

    /// A round integer gets an exponent only among decimals, or if all the long integers beside it do too.
    pub fn spelled(&mut self, value: &Rational) -> String {
        let is_plain = |part: &Expr| {
            let Op::Number(other) = part.op() else { return false };
            other.abs() >= LONG_INTEGER.into() && other.to_decimal().is_some_and(|digits| !digits.is_scientific())
        };
        let whole = self.whole;
        match value.to_decimal() {
            Some(digits) if !digits.is_scientific() || whole.has_decimals() => digits.to_string(),
            Some(_) if *self.spells_out.get_or_insert_with(|| whole.any(is_plain)) => value.to_string(),
            Some(digits) => digits.to_string(),
            None => format!("({value})"),
        }
    }

    pub fn part(&mut self, expr: &'a Expr, place: Place) -> &mut Self {
        self.pending.push(Piece::Part(expr, place));
        self
    }

    pub fn parts(&mut self, exprs: &'a [Expr], separator: &'a str, place: Place) -> &mut Self
    where
        Place: Copy,
    {
        for (index, expr) in exprs.iter().enumerate() {
            if index > 0 {
                self.text(separator);
            }
            self.part(expr, place);
        }
        self
    }
}

pub fn print<L: Layout>(expr: &Expr, layout: &L) -> Result<String> {
    let mut page = Page {
        written: String::with_capacity(128),
        pending: Vec::with_capacity(32),
        node_start: 0,
        whole: expr,
        spells_out: None,
    };
    let mut measured = false;
    page.part(expr, L::Place::default());
    while let Some(piece) = page.pending.pop() {
        match piece {
            Piece::Text(text) => page.written.push_str(text),
            Piece::Owned(text) => page.written.push_str(&text),
            Piece::Part(part, place) => {
                if measured {
                    crate::work::proceed(2)?;
                }
                page.node_start = page.pending.len();
                layout.lay_out(part, place, &mut page);
                page.pending[page.node_start..].reverse();
            }
        }
        if !measured && page.written.len() > UNMEASURED_BYTES {
            if rough_length(expr) > MOST_BYTES {
                return Err(too_long());
            }
            measured = true;
        }
        if page.written.len() as u64 > 2 * MOST_BYTES {
            return Err(too_long());
        }
    }
    Ok(page.written)
}

fn too_long() -> Error {
    Error::limit("the text of the result is longer than the limit of 1 GiB")
}

/// About how many bytes the text takes, found in time that follows the DAG and not the text.
pub fn rough_length(expr: &Expr) -> u64 {
    expr.fold(|expr, args: &[u64]| {
        let own = match expr.op() {
            Op::Number(value) => value.bits() * 3 / 10 + 1,
            Op::Variable(name) | Op::Apply(name) => name.len() as u64,
            Op::Call(function) => function.name().len() as u64,
            _ => 1,
        };
        args.iter().fold(own, |length, arg| length.saturating_add(*arg).saturating_add(1))
    })
}
