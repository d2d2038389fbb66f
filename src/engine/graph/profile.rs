//! What a form looks like: its rough printed size, its place in the order of terms, and what it holds.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::analysis::{Algebraic, Class, EGraph, Mode};
use super::node::{Head, Node};
use crate::expr::{Constant, Rational};

/// The weight of one printed symbol.
pub const SYMBOL: u32 = 16;
/// A minus sign is often free.
const MINUS: u32 = SYMBOL / 2;
const UNKNOWN_FUNCTION: u64 = 1 << 63;

#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// More than the weight of any argument, so that representatives form no cycle.
    pub weight: u32,
    pub rank: Rank,
    /// A bit for each variable. Variables may share a bit, so a clear bit is proof and a set bit is not.
    pub variables: u64,
    /// Whether the coefficient, or that of a sum's leading term, is negative.
    pub negative: bool,
    pub polynomial: bool,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Plain,
    /// A product with coefficient -1, whose sign is free in a sum.
    Negation,
    /// `1/a`, whose `1/` is free in a product.
    Reciprocal,
}

/// Orders terms by structure, coefficients aside: by degree, then alphabetically. The greatest leads its sum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rank {
    degree: f32,
    letters: f64,
    hash: u32,
}

impl Rank {
    const NUMBER: Self = Self { degree: 0.0, letters: 0.0, hash: 0 };

    pub fn compare(&self, other: &Self) -> Ordering {
        let has_letters = |rank: &Self| rank.letters != 0.0;
        (has_letters(self).cmp(&has_letters(other)))
            .then(self.degree.total_cmp(&other.degree))
            .then(self.letters.total_cmp(&other.letters))
            .then(self.hash.cmp(&other.hash))
    }

    fn of_name(name: &str) -> Self {
        // Each letter of the alphabet weighs about a third of the one before.
        let position = name.bytes().take(7).rev().fold(0.0, |rest, byte| f64::from(byte) + rest / 128.0);
        let letters = (1.0 - position.fract() * 0.6) / 3f64.powi(position as i32);
        Self { degree: 1.0, letters, hash: scramble(name) }
    }

    fn times(self, other: Self) -> Self {
        Self {
            degree: self.degree + other.degree,
            letters: self.letters + other.letters,
            hash: self.hash.wrapping_add(other.hash),
        }
    }
}

fn scramble(value: impl std::hash::Hash) -> u32 {
    (FxBuildHasher.hash_one(value).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32 | 1
}

impl Profile {
    pub const HEAVIEST: Self = Self {
        weight: u32::MAX,
        rank: Rank::NUMBER,
        variables: 0,
        negative: false,
        polynomial: true,
        kind: Kind::Plain,
    };

    pub fn is_constant(&self) -> bool {
        self.variables == 0
    }

    pub fn of(egraph: &EGraph, node: &Node) -> Self {
        let analysis = &egraph.analysis;
        let args = || node.args.iter().map(|arg| &analysis.class(*arg).profile);
        let (variables, polynomial) =
            args().fold((0, true), |(variables, all), arg| (variables | arg.variables, all && arg.polynomial));
        let (weight, kind) = weighed(analysis, node);
        let hash = || scramble((&node.head, args().fold(0, |sum: u32, arg| sum.wrapping_add(arg.fingerprint()))));
        let mut profile = Self { weight, kind, variables, polynomial, ..Self::HEAVIEST };
        match &node.head {
            Head::Number(number) => profile.negative = number.is_negative(),
            Head::Variable(number) => {
                profile.rank = Rank::of_name(analysis.names.name(*number));
                profile.variables = 1 << (number % 63);
            }
            Head::Constant(_) => profile.rank.hash = hash(),
            Head::Add => {
                let leader = Self::of_leader(egraph, node);
                (profile.rank, profile.negative) = (Rank { hash: hash(), ..leader.rank }, leader.negative);
            }
            Head::Mul => {
                profile.rank = args().fold(Rank::NUMBER, |rank, arg| rank.times(arg.rank));
                profile.negative = coefficient(analysis, node).is_some_and(Rational::is_negative);
            }
            Head::Pow => {
                let (base, exponent) = (analysis.class(node.args[0]), analysis.class(node.args[1]));
                profile.describe_power(&base.profile, &exponent.profile, exponent.facts.value.as_ref());
            }
            Head::Call(_) | Head::Apply(_) => {
                profile.rank =
                    Rank { degree: 0.0, letters: args().next().map_or(0.0, |arg| arg.rank.letters), hash: hash() };
                profile.polynomial = profile.is_constant();
                if matches!(node.head, Head::Apply(_)) {
                    // Without arguments it is an opaque call, which may hold any variable.
                    profile.variables |= if node.args.is_empty() { u64::MAX } else { UNKNOWN_FUNCTION };
                    profile.polynomial = false;
                }
            }
        }
        profile
    }

    /// That of the term which leads a sum.
    pub fn of_leader<'g>(egraph: &'g EGraph, sum: &Node) -> &'g Self {
        let terms = sum.args.iter().map(|arg| &egraph.analysis.class(*arg).profile);
        terms.max_by(|a, b| a.rank.compare(&b.rank)).unwrap_or(&Self::HEAVIEST)
    }

    pub fn weight_of(egraph: &EGraph, node: &Node) -> u32 {
        weighed(&egraph.analysis, node).0
    }

    fn describe_power(&mut self, base: &Self, exponent: &Self, value: Option<&Rational>) {
        let scale = value.map_or(0.0, |value| value.to_f64().clamp(-1e9, 1e9));
        self.rank = Rank {
            // Adding zero turns -0 into 0, which a total order would tell apart.
            degree: base.rank.degree * scale as f32 + 0.0,
            letters: base.rank.letters * scale.abs().max(1.0) + exponent.rank.letters,
            hash: scramble((base.fingerprint(), exponent.fingerprint(), value.and_then(Rational::as_small))),
        };
        self.polynomial =
            self.is_constant() || (base.polynomial && value.is_some_and(|value| value.is_integer() && scale > 0.0));
    }

    fn fingerprint(&self) -> u32 {
        scramble((self.rank.hash, self.negative))
    }

    /// Whether no variable of `other` is among these.
    pub fn is_free_of(&self, other: &Self) -> bool {
        self.variables & other.variables & !UNKNOWN_FUNCTION == 0
    }
}

fn coefficient<'a>(analysis: &'a Algebraic, product: &Node) -> Option<&'a Rational> {
    product.args.iter().find_map(|arg| analysis.class(*arg).facts.value.as_ref())
}

fn weighed(analysis: &Algebraic, node: &Node) -> (u32, Kind) {
    let (mut operands, mut heaviest, mut negations, mut reciprocals) = (0u32, 0, 0, 0);
    for Profile { weight, kind, .. } in node.args.iter().map(|arg| &analysis.class(*arg).profile) {
        (operands, heaviest) = (operands.saturating_add(*weight), heaviest.max(*weight));
        negations += u32::from(*kind == Kind::Negation);
        reciprocals += u32::from(*kind == Kind::Reciprocal);
    }
    let links = (node.args.len() as u32).saturating_sub(1);
    let (chain, call) = (operands.saturating_add(SYMBOL * links), (operands.saturating_add(SYMBOL), Kind::Plain));
    let (weight, kind) = match &node.head {
        Head::Number(number) => {
            let weight = number_weight(number, analysis.mode);
            let is_unit_fraction = weight == 3 * SYMBOL && number.as_small().is_some_and(|(top, _)| top.abs() == 1);
            (weight, if is_unit_fraction { Kind::Reciprocal } else { Kind::Plain })
        }
        Head::Add => (chain.saturating_sub(MINUS * negations), Kind::Plain),
        Head::Mul => {
            let weight = chain.saturating_sub(2 * SYMBOL * reciprocals.min(links));
            if coefficient(analysis, node) == Some(&Rational::MINUS_ONE) {
                (weight.saturating_sub(2 * SYMBOL - MINUS), Kind::Negation)
            } else {
                (weight, Kind::Plain)
            }
        }
        Head::Pow => weighed_as_spelt(analysis.class(node.args[0]), analysis.class(node.args[1])).unwrap_or(call),
        _ => call,
    };
    (weight.max(heaviest.saturating_add(1)), kind)
}

/// A power that is printed as `exp`, a root or a reciprocal.
fn weighed_as_spelt(base: &Class, exponent: &Class) -> Option<(u32, Kind)> {
    if base.shape.head == Head::Constant(Constant::E) {
        return Some((exponent.profile.weight.saturating_add(SYMBOL), Kind::Plain));
    }
    let (top, index) = exponent.facts.value.as_ref()?.as_small()?;
    let symbols_beside_base = match (top, index) {
        (1, 2 | 3) => 1,
        (1, _) | (-1, 1) => 2,
        (_, 2 | 3) => 3,
        _ => return None,
    };
    let kind = if top == -1 { Kind::Reciprocal } else { Kind::Plain };
    Some((base.profile.weight.saturating_add(symbols_beside_base * SYMBOL), kind))
}

pub fn number_weight(number: &Rational, mode: Mode) -> u32 {
    const BITS_PER_SYMBOL: u64 = 57;
    if mode.rounding.is_some() {
        return SYMBOL;
    }
    let length = SYMBOL * (number.bits().min(1 << 30) / BITS_PER_SYMBOL + 1) as u32;
    if number.is_integer() || (mode.decimals && number.terminates()) { length } else { length + 2 * SYMBOL }
}
