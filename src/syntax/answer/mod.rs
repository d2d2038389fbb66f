//! Answers as people write them: formulas within tuples, sets, intervals and matrices, with units, or words.
//!
//! Only the structure is read here. Each formula in it goes to the reader of formulas.

mod cut;
mod numbers;
mod pieces;
mod print;
mod read;
mod units;
mod values;

pub use read::{Commas, read};
pub use units::{Unit, spelling};

use crate::expr::{Constant, Expr, Op, Relation};

/// An answer, or a part of one.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Formula(Expr),
    Quantity(Expr, Unit),
    /// A whole number in another base.
    Numeral {
        digits: String,
        base: u32,
        value: Expr,
    },
    /// Bare letters may be a word or a product, and so have a formula too.
    Word(String, Option<Expr>),
    /// A tuple, or with two members perhaps an interval. The flags tell which brackets are square.
    Tuple(Vec<Item>, [bool; 2]),
    Matrix(Vec<Vec<Expr>>),
    Set(Vec<Item>),
    /// `{x | condition}`
    SuchThat(Expr, Box<Item>),
    /// `x ∈ set`
    Member(Expr, Box<Item>),
    /// Sides, with a relation between each two.
    Chain(Vec<Item>, Vec<Relation>),
    Joined(Joint, Vec<Item>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Comma,
    Or,
    And,
    /// The readings of something with `±` in it.
    Signs,
    Union,
    Intersection,
    Without,
}

impl Item {
    pub fn real_line() -> Self {
        let infinity = Expr::constant(Constant::Infinity);
        Self::Tuple(vec![Self::Formula(-infinity.clone()), Self::Formula(infinity)], [false; 2])
    }

    /// The formula that this is, whatever its unit.
    pub fn formula(&self) -> Option<&Expr> {
        match self {
            Self::Formula(value) | Self::Quantity(value, _) | Self::Numeral { value, .. } => Some(value),
            Self::Word(_, formula) => formula.as_ref(),
            _ => None,
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Tuple(parts, _) | Self::Set(parts) | Self::Chain(parts, _) | Self::Joined(_, parts) => parts,
            Self::SuchThat(_, part) | Self::Member(_, part) => std::slice::from_ref(part),
            _ => &[],
        }
    }

    pub fn with_parts(&self, change: impl FnMut(&Self) -> Self) -> Self {
        let mut parts = Vec::from_iter(self.parts().iter().map(change));
        match self {
            Self::Tuple(_, square) => Self::Tuple(parts, *square),
            Self::Set(_) => Self::Set(parts),
            Self::Chain(_, relations) => Self::Chain(parts, relations.clone()),
            Self::Joined(joint, _) => Self::Joined(*joint, parts),
            Self::SuchThat(name, _) => Self::SuchThat(name.clone(), parts.remove(0).into()),
            Self::Member(name, _) => Self::Member(name.clone(), parts.remove(0).into()),
            leaf => leaf.clone(),
        }
    }

    /// The line that says the same, if an expression can.
    pub fn as_line(&self) -> Option<Expr> {
        let value = |item: &Self| item.as_line().filter(|line| !matches!(line.op(), Op::List | Op::Relation(_)));
        match self {
            Self::Formula(formula) | Self::Word(_, Some(formula)) => Some(formula.clone()),
            Self::Chain(sides, relations) if relations.len() == 1 => {
                Some(value(&sides[0])?.related(relations[0], value(&sides[1])?))
            }
            Self::Joined(Joint::Comma, members) => {
                let member = |member: &Self| member.as_line().filter(|line| *line.op() != Op::List);
                members.iter().map(member).collect::<Option<Vec<_>>>().map(Expr::list)
            }
            _ => None,
        }
    }
}

impl From<&Expr> for Item {
    fn from(line: &Expr) -> Self {
        let parts = || line.args().iter().map(Self::from).collect();
        match line.op() {
            Op::List => Self::Joined(Joint::Comma, parts()),
            Op::Relation(relation) => Self::Chain(parts(), vec![*relation]),
            _ => Self::Formula(line.clone()),
        }
    }
}
