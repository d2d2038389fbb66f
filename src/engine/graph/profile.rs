//! What a form looks like: its rough printed size, its place in the order of terms, and what it holds.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::analysis::{EGraph, Mode};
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
        let mode = egraph.analysis.mode;
        let mut classes: SmallVec<[_; 8]> = SmallVec::new();
        let (mut operands, mut heaviest, mut variables, mut polynomial) = (0u32, 0, 0, true);
        for arg in &node.args {
            let class = egraph.analysis.class(*arg);
            (operands, heaviest) = (operands.saturating_add(class.profile.weight), heaviest.max(class.profile.weight));
            (variables, polynomial) = (variables | class.profile.variables, polynomial && class.profile.polynomial);
            classes.push(class);
        }
        let classes = &classes[..];
        let args = || classes.iter().map(|class| &class.profile);
        let value = |index: usize| classes[index].facts.value.as_ref();
        let count = |kind: Kind| args().filter(|arg| arg.kind == kind).count() as u32;
        let chain = operands.saturating_add(SYMBOL * (node.args.len() as u32).saturating_sub(1));
        let hash = || scramble((&node.head, args().fold(0, |sum: u32, arg| sum.wrapping_add(arg.fingerprint()))));
        let mut profile = Self { weight: operands.saturating_add(SYMBOL), variables, polynomial, ..Self::HEAVIEST };
        match &node.head {
            Head::Number(number) => {
                profile.weight = number_weight(number, mode);
                profile.negative = number.is_negative();
                let is_unit_fraction =
                    profile.weight == 3 * SYMBOL && number.as_small().is_some_and(|(top, _)| top.abs() == 1);
                profile.kind = if is_unit_fraction { Kind::Reciprocal } else { Kind::Plain };
            }
            Head::Variable(number) => {
                profile.rank = Rank::of_name(egraph.analysis.names.name(*number));
                profile.variables = 1 << (number % 63);
            }
            Head::Constant(_) => profile.rank.hash = hash(),
            Head::Add => {
                let leader = args().max_by(|a, b| a.rank.compare(&b.rank)).unwrap_or(&Self::HEAVIEST);
                (profile.rank, profile.negative) = (Rank { hash: hash(), ..leader.rank }, leader.negative);
                profile.weight = chain.saturating_sub(MINUS * count(Kind::Negation));
            }
            Head::Mul => {
                let coefficient = (0..classes.len()).find_map(value);
                profile.rank = args().fold(Rank::NUMBER, |rank, arg| rank.times(arg.rank));
                profile.negative = coefficient.is_some_and(Rational::is_negative);
                let divisors = count(Kind::Reciprocal).min(node.args.len() as u32 - 1);
                profile.weight = chain.saturating_sub(2 * SYMBOL * divisors);
                if coefficient == Some(&Rational::MINUS_ONE) {
                    (profile.weight, profile.kind) =
                        (profile.weight.saturating_sub(2 * SYMBOL - MINUS), Kind::Negation);
                }
            }
            Head::Pow => profile.describe_power(&classes[0].profile, &classes[1].profile, value(1), &classes[0].shape),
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
        profile.weight = profile.weight.max(heaviest.saturating_add(1));
        profile
    }

    fn describe_power(&mut self, base: &Self, exponent: &Self, value: Option<&Rational>, base_node: &Node) {
        let scale = value.map_or(0.0, |value| value.to_f64().clamp(-1e9, 1e9));
        self.rank = Rank {
            // Adding zero turns -0 into 0, which a total order would tell apart.
            degree: base.rank.degree * scale as f32 + 0.0,
            letters: base.rank.letters * scale.abs().max(1.0) + exponent.rank.letters,
            hash: scramble((base.fingerprint(), exponent.fingerprint(), value.and_then(Rational::as_small))),
        };
        self.polynomial =
            self.is_constant() || (base.polynomial && value.is_some_and(|value| value.is_integer() && scale > 0.0));
        let symbols_beside_base = match value.and_then(Rational::as_small) {
            _ if base_node.head == Head::Constant(Constant::E) => {
                return self.weight = exponent.weight.saturating_add(SYMBOL);
            }
            Some((1, 2 | 3)) => 1,
            Some((1, _) | (-1, 1)) => 2,
            Some((_, 2 | 3)) => 3,
            _ => return,
        };
        self.weight = base.weight.saturating_add(symbols_beside_base * SYMBOL);
        if value.and_then(Rational::as_small).is_some_and(|(top, bottom)| top == -1 && bottom <= 3) {
            self.kind = Kind::Reciprocal;
        }
    }

    fn fingerprint(&self) -> u32 {
        scramble((self.rank.hash, self.negative))
    }

    /// Whether no variable of `other` is among these.
    pub fn is_free_of(&self, other: &Self) -> bool {
        self.variables & other.variables & !UNKNOWN_FUNCTION == 0
    }
}

pub fn number_weight(number: &Rational, mode: Mode) -> u32 {
    const BITS_PER_SYMBOL: u64 = 57;
    if mode.rounding.is_some() {
        return SYMBOL;
    }
    let length = SYMBOL * (number.bits().min(1 << 30) / BITS_PER_SYMBOL + 1) as u32;
    if number.is_integer() || (mode.decimals && number.terminates()) { length } else { length + 2 * SYMBOL }
}
