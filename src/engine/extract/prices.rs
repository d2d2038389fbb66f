//! A cost as whole numbers: its weights first, then size, then the small preferences that break ties.

use crate::cost::{Cost, Fault, Kind};
use crate::engine::graph::node::{Head, Names};
use crate::expr::{Op, Rational};

pub type Price = u64;
pub const INFINITE: Price = Price::MAX;

const WEIGHT: Price = 1 << 22;
const SYMBOL: Price = 1 << 16;

/// Each of these is far less than a symbol.
pub mod tie {
    use super::Price;

    pub const BRACKET: Price = 1 << 10;
    /// A spelling other than the input's.
    pub const UNTYPED: Price = 256;
    pub const REPEATED_FACTOR: Price = 128;
    pub const NEGATIVE_EXPONENT: Price = 96;
    pub const NOT_NORMAL: Price = 32;
    pub const DIVISOR: Price = 24;
    pub const MINUS: Price = 16;
    /// A sum whose leading term is negative, as in `1 - x`.
    pub const NEGATIVE_LEAD: Price = 8;
    /// Makes every form dearer than its arguments, so that choices form no cycle.
    pub const NODE: Price = 1;
}

pub fn add(a: Price, b: Price) -> Price {
    a.saturating_add(b)
}

/// Whether the difference is more than a matter of taste.
pub fn is_plainly_less(a: Price, b: Price) -> bool {
    add(a, SYMBOL / 2) < b
}

pub fn of_weight(weight: u64) -> Price {
    add(weight.saturating_mul(WEIGHT), SYMBOL)
}

/// Under a cost whose symbols all weigh 1.
pub const fn of_symbols(count: u64) -> Price {
    count.saturating_mul(1000 * WEIGHT + SYMBOL)
}

/// The price of the faults that are there. On a tie, a fault is mended.
pub fn of_faults(faults: impl IntoIterator<Item = (Fault, bool)>) -> Price {
    faults.into_iter().filter(|(_, is_there)| *is_there).map(|(fault, _)| of_symbols(fault.price()) + SYMBOL / 4).sum()
}

pub struct Prices<'a> {
    pub cost: &'a Cost,
    pub is_textbook: bool,
    pub plus: Price,
    pub subtract: Price,
    pub times: Price,
    pub divide: Price,
    pub minus: Price,
    /// What a polynomial nested in a sum adds, where that is unwanted.
    pub nesting: Price,
    /// What a sum as a factor adds.
    pub bracket: Price,
    one: Price,
    /// The price of every symbol, if they are all alike.
    uniform: Option<Price>,
}

impl<'a> Prices<'a> {
    pub fn new(cost: &'a Cost) -> Self {
        let of = |op: Op| of_weight(cost.weight(&op));
        Self {
            cost,
            is_textbook: cost.is_textbook(),
            plus: of(Op::Add),
            subtract: of(Op::Sub),
            times: of(Op::Mul),
            divide: of(Op::Div),
            minus: of(Op::Neg) + tie::MINUS,
            nesting: 1000 * of(Op::Add),
            bracket: if *cost.kind() == Kind::Expanded { 1000 * of(Op::Add) } else { 0 },
            one: of(Op::Number(Rational::ONE)),
            uniform: cost.is_uniform().then(|| of(Op::Add)),
        }
    }

    pub fn of(&self, op: &Op) -> Price {
        self.uniform.unwrap_or_else(|| of_weight(self.cost.weight(op)))
    }

    pub fn of_head(&self, head: &Head, names: &Names) -> Price {
        self.uniform.unwrap_or_else(|| self.of(&head.op(names)))
    }

    pub fn literal(&self, value: &Rational, is_exponent: bool) -> Price {
        let each = self.uniform.unwrap_or_else(|| {
            let op = Op::Number(value.clone());
            of_weight(if is_exponent { self.cost.exponent_weight(&op) } else { self.cost.weight(&op) })
        });
        add(each.saturating_mul(value.literal_size()), if value.is_negative() { tie::MINUS } else { 0 })
    }

    pub fn power(&self, exponent: Option<&Rational>) -> Price {
        self.uniform.unwrap_or_else(|| of_weight(self.cost.power_weight(exponent)))
    }

    pub fn one_over(&self, negative: bool) -> Price {
        self.one + self.divide + tie::DIVISOR + if negative { tie::MINUS } else { 0 }
    }
}
