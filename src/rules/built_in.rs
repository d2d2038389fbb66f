//! The built-in rules. Reading them all would take longer than most runs, so each is read when it is first needed.

use std::sync::{LazyLock, OnceLock};

use smallvec::SmallVec;

use super::native::{self, Statement};
use super::{Rule, Timing};
use crate::expr::{Constant, Function};
use crate::syntax::any_built_in;

macro_rules! embed {
    ($($name:literal),* $(,)?) => { &[$((concat!($name, ".rules"), include_str!(concat!("../../rules/", $name, ".rules")))),*] };
}

/// The built-in files, each with its text.
pub const BUILT_IN: &[(&str, &str)] = embed![
    "arithmetic",
    "commutativity",
    "complex",
    "derivatives",
    "fractions",
    "hyperbolic",
    "identities",
    "logarithms",
    "polynomials",
    "powers",
    "radicals",
    "signs",
    "special",
    "textbook",
    "trigonometry",
];

/// For so many rules. Growing the list would touch twice the memory, which shows in a short run.
const ROOM: usize = 700;

pub static OUTLINES: LazyLock<Vec<Outline>> = LazyLock::new(|| {
    let mut outlines = Vec::with_capacity(ROOM);
    outlines.extend(BUILT_IN.iter().flat_map(|(path, text)| native::statements(path, text, true)).map(Outline::of));
    outlines
});

/// What a glance at a built-in rule's line tells. The tests hold it against the rule as it is read.
#[derive(Debug)]
pub struct Outline {
    pub complex: bool,
    pub timing: Timing,
    /// The functions and constants on the left side. A root is none, and `exp` is a power of `e`.
    pub symbols: SmallVec<[Symbol; 4]>,
    /// What stands at the top of the left side. A difference is a sum, and a quotient a product.
    pub top: Top,
    /// Whether it runs both ways, as those do that let an operator commute or associate.
    pub both_ways: bool,
    /// Set if it says that the function at the top is odd or even.
    pub parity: Option<Parity>,
    statement: Statement<'static>,
    rule: OnceLock<Box<Rule>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Function(Function),
    Constant(Constant),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Top {
    Symbol(Symbol),
    Power,
    Product,
    Sum,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parity {
    Odd,
    Even,
}

impl Outline {
    fn of(statement: Statement<'static>) -> Self {
        let (label, body) = native::split_at(b':', statement.text).expect("a built-in rule has a name");
        let (complex, timing) = native::read_label(label).expect("the built-in rules are tested").1;
        let (left, right) = native::split_at(b'=', body).expect("a rule has an arrow");
        let (mut symbols, mut depth, mut top) = (SmallVec::new(), 0, None);
        let (bytes, mut at) = (left.as_bytes(), 0);
        while let Some(byte) = bytes.get(at) {
            let start = at;
            at += 1;
            match byte {
                b'(' => depth += 1,
                b')' => depth -= 1,
                b'+' | b'-' if depth == 0 && bytes.get(at) == Some(&b' ') => top = Some(Top::Sum),
                b'*' | b'/' if depth == 0 && top != Some(Top::Sum) => top = Some(Top::Product),
                b'^' if depth == 0 => top = top.or(Some(Top::Power)),
                // The name of a hole is one letter.
                b'?' => at += 1,
                b'a'..=b'z' => {
                    at += bytes[at..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
                    symbols.extend(Symbol::named(&left[start..at]).filter(|symbol| !symbols.contains(symbol)));
                }
                _ => {}
            }
        }
        let left = left.trim_ascii();
        let is_call = symbols.first().is_some_and(|first| *first != Symbol::Constant(Constant::E));
        let top = top.unwrap_or_else(|| if is_call { Top::Symbol(symbols[0]) } else { Top::Power });
        let (both_ways, parity) = (left.ends_with('<'), Parity::of(left, right[1..].trim_ascii()));
        Self { complex, timing, symbols, top, both_ways, parity, statement, rule: OnceLock::new() }
    }

    pub fn rule(&self) -> &Rule {
        self.rule.get_or_init(|| Box::new(self.statement.read().expect("the built-in rules are tested")))
    }

    /// Whether the left side calls an operation, such as `diff`.
    pub fn has_operations(&self) -> bool {
        self.symbols.iter().any(|symbol| matches!(symbol, Symbol::Function(function) if function.is_operation()))
    }
}

impl Symbol {
    fn named(name: &str) -> Option<Self> {
        match name {
            "sqrt" | "cbrt" | "root" => None,
            "exp" => Some(Self::Constant(Constant::E)),
            _ => any_built_in(name).map(Self::Function).or_else(|| Constant::named(name).map(Self::Constant)),
        }
    }
}

impl Parity {
    fn of(left: &str, right: &str) -> Option<Self> {
        let (name, given) = (left.strip_suffix("(-?a)")?, right.strip_suffix("(?a)")?);
        if given == name { Some(Self::Even) } else { (given.strip_prefix('-')? == name).then_some(Self::Odd) }
    }
}
