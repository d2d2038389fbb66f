//! What is proved about a term's value, wherever the input is defined.

use super::node::Head;
use crate::eval::Interval;
use crate::expr::{Constant, Domain, Function, Rational, Shape};

#[derive(Clone, Debug)]
pub struct Facts {
    pub value: Option<Rational>,
    /// Of a term that may not be real, this only tells whether it is non-zero.
    pub range: Interval,
    pub integer: bool,
    pub real: bool,
}

impl Facts {
    pub fn real_in(range: Interval) -> Self {
        Self { value: None, range, integer: false, real: true }
    }

    pub fn complex(nonzero: bool) -> Self {
        Self { real: false, ..Self::real_in(Interval { nonzero, ..Interval::ALL }) }
    }

    pub fn of(head: &Head, args: &[&Facts], complex: bool) -> Self {
        if complex && !stays_real(head, args) {
            if let Head::Call(Function::Re | Function::Im | Function::Arg) = head {
                return Self::real_in(Interval::ALL);
            }
            return Self::complex(match head {
                Head::Constant(_) => true,
                Head::Mul => args.iter().all(|arg| arg.range.nonzero),
                Head::Pow => args[0].range.nonzero || args[1].range.is_negative(),
                _ => false,
            });
        }
        let all_integers = args.iter().all(|arg| arg.integer);
        let ranges = args.iter().map(|arg| arg.range);
        let (range, integer) = match head {
            Head::Number(value) => {
                return Self {
                    value: Some(value.clone()),
                    range: Interval::of(value),
                    integer: value.is_integer(),
                    real: true,
                };
            }
            Head::Constant(constant) => (constant.float().map_or(Interval::ALL, |at| Interval::around(at, at)), false),
            Head::Variable(_) | Head::Apply(_) => (Interval::ALL, false),
            Head::Add => (ranges.reduce(Interval::plus).unwrap_or(Interval::ALL), all_integers),
            Head::Mul => (ranges.reduce(Interval::times).unwrap_or(Interval::ALL), all_integers),
            Head::Pow => {
                (args[0].range.power(args[1].range, args[1].value.as_ref()), all_integers && args[1].range.low >= 0.0)
            }
            Head::Call(Function::Min | Function::Max) => (extremum(head, ranges), all_integers),
            Head::Call(Function::Mod) => (Interval::between(0.0, 0.0).hull(args[1].range), all_integers),
            Head::Call(Function::Binomial) if all_integers && args[0].range.low >= 0.0 => {
                (Interval::NON_NEGATIVE, true)
            }
            Head::Call(Function::Hypot) => {
                (Interval { nonzero: args.iter().any(|arg| arg.range.nonzero), ..Interval::NON_NEGATIVE }, false)
            }
            Head::Call(function) => {
                let integer = matches!(function.shape(), Shape::Stairs(_)) || *function == Function::Factorial;
                (args[0].range.through(function.shape()), integer)
            }
        };
        Self { integer, ..Self::real_in(range) }
    }

    /// Adds what `other` knows, and tells whether that matters to the terms above.
    ///
    /// Mere tightening does not count: round a cycle of the graph it could go on for ever.
    pub fn learn(&mut self, other: &Self) -> bool {
        let before = self.summary();
        self.range = self.range.meet(other.range);
        self.integer |= other.integer;
        self.real |= other.real;
        if self.value.is_none() {
            self.value.clone_from(&other.value);
        }
        self.summary() != before
    }

    pub fn summary(&self) -> impl PartialEq + use<> {
        (self.range.signs(), self.integer, self.real, self.value.is_some())
    }

    pub fn contradicts(&self, other: &Self) -> bool {
        let different_values = self.value.as_ref().zip(other.value.as_ref()).is_some_and(|(a, b)| a != b);
        different_values || self.range.meet(other.range).is_empty()
    }
}

fn extremum(head: &Head, ranges: impl Iterator<Item = Interval>) -> Interval {
    let pick = if *head == Head::Call(Function::Min) { f64::min } else { f64::max };
    let both = |a: Interval, b: Interval| Interval::between(pick(a.low, b.low), pick(a.high, b.high));
    ranges.reduce(both).unwrap_or(Interval::ALL)
}

/// Whether the principal value is sure to be the real one.
fn stays_real(head: &Head, args: &[&Facts]) -> bool {
    args.iter().all(|arg| arg.real)
        && match head {
            Head::Variable(_) | Head::Apply(_) | Head::Constant(Constant::I) => false,
            Head::Pow => args[1].integer || args[0].range.low >= 0.0,
            Head::Call(Function::Ln) => args[0].range.is_positive(),
            Head::Call(function) => (0..args.len()).all(|at| function.domain_at(at, false) == Domain::All),
            _ => true,
        }
}
