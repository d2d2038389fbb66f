//! Bit sets of the kinds of term near the top of a node, by which most rules are ruled out without matching.

use super::node::Head;
use crate::expr::{Constant, Rational};

pub const SUM: u64 = 1;
pub const PRODUCT: u64 = 1 << 1;
pub const POWER: u64 = 1 << 2;
pub const ROOT: u64 = 1 << 3;
pub const DIVISOR: u64 = 1 << 4;
pub const NUMBER: u64 = 1 << 5;
pub const ZERO: u64 = 1 << 6;
pub const ONE: u64 = 1 << 7;
pub const OWN_FUNCTION: u64 = 1 << 8;
/// A power whose exponent is not a number.
pub const SYMBOLIC_POWER: u64 = 1 << 9;
const FIRST_CONSTANT: usize = 10;
const FIRST_FUNCTION: usize = FIRST_CONSTANT + Constant::ALL.len();

pub const CALLS: u64 = u64::MAX << FIRST_FUNCTION;
/// What shows through a power of a term, or a product with it.
pub const CARRIED: u64 = !(NUMBER | ZERO | ONE);

pub fn of_head(head: &Head) -> u64 {
    match head {
        Head::Number(value) if value.is_zero() => NUMBER | ZERO,
        Head::Number(value) if value.is_one() => NUMBER | ONE,
        Head::Number(_) => NUMBER,
        Head::Variable(_) => 0,
        Head::Constant(constant) => 1 << (FIRST_CONSTANT + *constant as usize),
        Head::Add => SUM,
        Head::Mul => PRODUCT,
        Head::Pow => POWER,
        Head::Call(function) => 1 << (FIRST_FUNCTION + *function as usize % (64 - FIRST_FUNCTION)),
        Head::Apply(_) => OWN_FUNCTION,
    }
}

pub fn of_exponent(exponent: &Rational) -> u64 {
    (if exponent.is_integer() { 0 } else { ROOT }) | (if exponent.is_negative() { DIVISOR } else { 0 })
}

/// What the operands of a node have, or must have.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spread {
    pub anywhere: u64,
    /// In two operands or more.
    pub twice: u64,
}

impl Spread {
    pub const ALL: Self = Self { anywhere: u64::MAX, twice: u64::MAX };

    pub fn of(operands: impl Iterator<Item = u64>) -> Self {
        operands.fold(Self::default(), |Self { anywhere, twice }, operand| Self {
            anywhere: anywhere | operand,
            twice: twice | (anywhere & operand),
        })
    }

    pub fn covers(self, needs: Self) -> bool {
        (needs.anywhere & !self.anywhere) | (needs.twice & !self.twice) == 0
    }
}
