//! Costs: what makes one form of an expression better than another.

mod balance;
mod chains;
mod faults;
mod file;
mod marking;
mod measure;
mod sharing;

use std::path::Path;

pub use balance::balanced;
pub use faults::{Fault, Style, may_be_known};
pub use measure::Score;
pub use sharing::Liberties;

use crate::Error;
use crate::expr::{Op, Rational};

/// Weights are kept in thousandths, so that sums of them are exact.
const UNIT: u64 = 1000;

/// What the simplifier makes least.
///
/// ```
/// let session = whittle::Session::new().cost(whittle::Cost::named("expanded")?);
/// assert_eq!(session.simplify("(x + 1)*(x - 1)")?.result.to_string(), "x^2 - 1");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cost {
    name: String,
    kind: Kind,
    /// A user's, in place of the kind's own.
    weights: Option<file::Weights>,
    /// Whether a repeated subterm is paid for once.
    is_shared: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Readable,
    Size,
    Depth,
    Flops,
    Expanded,
    Factored,
    Constants,
}

const BUILT_IN: [(&str, Kind); 7] = [
    ("readable", Kind::Readable),
    ("size", Kind::Size),
    ("depth", Kind::Depth),
    ("flops", Kind::Flops),
    ("expanded", Kind::Expanded),
    ("factored", Kind::Factored),
    ("constants", Kind::Constants),
];

impl Default for Cost {
    /// The `readable` cost.
    fn default() -> Self {
        Self::of(Kind::Readable)
    }
}

impl Cost {
    /// A built-in cost: `readable`, `size`, `depth`, `flops`, `expanded`, `factored` or `constants`.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::built_in().find(|cost| cost.name == name).ok_or_else(|| {
            let names = BUILT_IN.map(|(name, _)| name).join(", ");
            Error::file(format!("there is no cost named `{name}`; there are {names}, or give a .json file of weights"))
        })
    }

    /// A JSON file of weights, such as `{"default": 1, "weights": {"^": 100}}`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::from_json(path, &crate::syntax::text_file::read(path)?)
    }

    /// As [`Cost::load`], given the file's text.
    pub fn from_json(file_name: impl AsRef<Path>, text: &str) -> Result<Self, Error> {
        let path = file_name.as_ref();
        let cost = file::read(text).map_err(|cause| Error::file(format!("{}{cause}", path.display())))?;
        Ok(Self { name: path.file_name().unwrap_or_default().to_string_lossy().into(), ..cost })
    }

    pub(crate) fn named_or_loaded(name: &str) -> Result<Self, Error> {
        let path = Path::new(name);
        Self::named(name).or_else(|unknown| {
            if path.extension().is_some() || path.is_file() { Self::load(path) } else { Err(unknown) }
        })
    }

    /// All the built-in costs.
    pub fn built_in() -> impl Iterator<Item = Self> {
        BUILT_IN.into_iter().map(|(name, kind)| Self {
            name: name.into(),
            kind,
            weights: None,
            is_shared: kind == Kind::Flops,
        })
    }

    pub(crate) fn of(kind: Kind) -> Self {
        Self::built_in().find(|cost| cost.kind == kind).expect("each kind is built in")
    }

    /// The name of a built-in cost, or of the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.kind
    }

    /// Whether only forms that a textbook would print will do.
    pub(crate) fn is_textbook(&self) -> bool {
        matches!(self.kind, Kind::Readable | Kind::Expanded | Kind::Factored)
    }

    /// Whether the cost of a form is the sum of its symbols' weights, so that extraction is exact.
    pub(crate) fn is_additive(&self) -> bool {
        !self.is_shared && !matches!(self.kind, Kind::Depth | Kind::Expanded | Kind::Factored)
    }

    pub(crate) fn is_built_in(&self) -> bool {
        self.weights.is_none() && self.is_shared == (self.kind == Kind::Flops)
    }

    pub(crate) fn is_shared(&self) -> bool {
        self.is_shared
    }

    pub(crate) fn has_own_weights(&self) -> bool {
        self.weights.is_some()
    }

    /// Whether every symbol weighs 1.
    pub(crate) fn is_uniform(&self) -> bool {
        self.weights.is_none() && !matches!(self.kind, Kind::Flops | Kind::Constants)
    }

    /// The weight of one symbol, in thousandths.
    pub(crate) fn weight(&self, op: &Op) -> u64 {
        self.own_weight_of(op).unwrap_or_else(|| match self.kind {
            Kind::Flops => UNIT * latency(op),
            Kind::Constants => {
                UNIT * u64::from(matches!(op, Op::Number(value) if !value.abs().is_one() && !value.is_zero()))
            }
            _ => UNIT,
        })
    }

    fn own_weight_of(&self, op: &Op) -> Option<u64> {
        self.weights.as_ref()?.of(op)
    }

    /// The weight of a number that is an exponent or the index of a root.
    pub(crate) fn exponent_weight(&self, op: &Op) -> u64 {
        if self.kind == Kind::Constants { 0 } else { self.weight(op) }
    }

    /// The weight of `^`. Under `flops`, a whole power is worked out by squaring and multiplying.
    pub(crate) fn power_weight(&self, exponent: Option<&Rational>) -> u64 {
        let is_by_squaring = self.kind == Kind::Flops && self.own_weight_of(&Op::Pow).is_none();
        match exponent.and_then(Rational::to_i64).filter(|power| *power != 0 && is_by_squaring) {
            Some(power) => {
                let products = power.unsigned_abs().ilog2() + power.unsigned_abs().count_ones() - 1;
                u64::from(products) * self.weight(&Op::Mul) + if power < 0 { self.weight(&Op::Div) } else { 0 }
            }
            None => self.weight(&Op::Pow),
        }
    }
}

/// Round figures for the cycles that an operation on doubles takes.
fn latency(op: &Op) -> u64 {
    match op {
        Op::Number(_) | Op::Variable(_) | Op::Constant(_) | Op::Relation(_) | Op::Define | Op::List => 0,
        Op::Neg => 1,
        Op::Add | Op::Sub | Op::Mul => 4,
        Op::Div => 14,
        Op::Call(function) => function.entry().flops,
        Op::Pow | Op::Apply(_) => 80,
    }
}
