//! What may follow `if` in a rule.

use std::fmt;

use crate::expr::{Expr, Op, Rational, Relation};

/// `T` is how operands are held: as written, or compiled.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition<T = Expr> {
    Compare(Relation, [T; 2]),
    Test(Test, [T; 1]),
    /// The first does not depend on the variables of the second.
    Free([T; 2]),
    /// Of a test or of `free`. The negation of a comparison is the opposite comparison.
    Not(Box<Self>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Number,
    Integer,
    Even,
    Odd,
    Fraction,
    OddNumerator,
    EvenNumerator,
    OddDenominator,
    Constant,
    Rounded,
    Variable,
    Real,
    Angle,
}

const TESTS: [(&str, Test); 13] = [
    ("number", Test::Number),
    ("integer", Test::Integer),
    ("even", Test::Even),
    ("odd", Test::Odd),
    ("fraction", Test::Fraction),
    ("odd_numerator", Test::OddNumerator),
    ("even_numerator", Test::EvenNumerator),
    ("odd_denominator", Test::OddDenominator),
    ("constant", Test::Constant),
    ("rounded", Test::Rounded),
    ("variable", Test::Variable),
    ("real", Test::Real),
    ("angle", Test::Angle),
];

impl Test {
    fn name(self) -> &'static str {
        TESTS[self as usize].0
    }

    /// Whether only a rational number can pass.
    pub fn needs_number(self) -> bool {
        matches!(self, Self::Number | Self::Fraction | Self::OddNumerator | Self::EvenNumerator | Self::OddDenominator)
    }

    /// Whether it is about how a term is written, and not about its value.
    pub fn is_of_form(self) -> bool {
        !matches!(self, Self::Integer | Self::Even | Self::Odd | Self::Real)
    }

    /// Whether a term with this value can pass. Tests of a term's form say nothing against any value.
    pub fn admits(self, value: &Rational) -> bool {
        match self {
            Self::Integer => value.is_integer(),
            Self::Even => value.is_integer() && value.has_even_numerator(),
            Self::Odd => value.is_integer() && !value.has_even_numerator(),
            Self::Fraction => !value.is_integer(),
            Self::OddNumerator => !value.has_even_numerator(),
            Self::EvenNumerator => value.has_even_numerator(),
            Self::OddDenominator => !value.has_even_denominator(),
            Self::Number | Self::Constant | Self::Rounded | Self::Variable | Self::Real | Self::Angle => true,
        }
    }
}

impl<T> Condition<T> {
    pub fn operands(&self) -> &[T] {
        match self {
            Self::Compare(_, operands) | Self::Free(operands) => operands,
            Self::Test(_, operand) => operand,
            Self::Not(condition) => condition.operands(),
        }
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Condition<U> {
        match self {
            Self::Compare(relation, sides) => Condition::Compare(*relation, sides.each_ref().map(convert)),
            Self::Test(test, operand) => Condition::Test(*test, operand.each_ref().map(convert)),
            Self::Free(operands) => Condition::Free(operands.each_ref().map(convert)),
            Self::Not(condition) => Condition::Not(Box::new(condition.map(convert))),
        }
    }
}

impl Condition {
    /// Reads one condition, or several joined by commas.
    pub fn list(written: &Expr) -> Result<Vec<Self>, String> {
        let members = if *written.op() == Op::List { written.args() } else { std::slice::from_ref(written) };
        members.iter().map(Self::one).collect()
    }

    /// As [`Condition::list`], from infix text in which `not` may stand before each condition.
    pub fn read(text: &str, parse: &impl Fn(&str) -> Result<Expr, String>) -> Result<Vec<Self>, String> {
        if !text.contains("not") {
            return Self::list(&parse(text)?);
        }
        members(text).map(|member| Self::read_one(member, parse)).collect()
    }

    fn read_one(text: &str, parse: &impl Fn(&str) -> Result<Expr, String>) -> Result<Self, String> {
        let Some(rest) = text.trim().strip_prefix("not").filter(|rest| rest.starts_with([' ', '\t', '('])) else {
            return Self::one(&parse(text)?);
        };
        let bare = rest.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        match bare.and_then(|bare| Self::one(&parse(bare).ok()?).ok()) {
            Some(condition) => Ok(condition.negated()),
            // In `not(?a) = ?b` it is a function of the user's.
            None if rest.starts_with('(') => Self::one(&parse(text)?),
            None => Ok(Self::one(&parse(rest)?)?.negated()),
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::Compare(relation, sides) => {
                let opposite = relation.opposite();
                Self::Compare(opposite, sides)
            }
            Self::Not(condition) => *condition,
            test => Self::Not(Box::new(test)),
        }
    }

    fn one(written: &Expr) -> Result<Self, String> {
        let condition = match (written.op(), written.args()) {
            (Op::Apply(name), [condition]) if &**name == "not" => Some(Self::one(condition)?.negated()),
            (Op::Relation(relation), [left, right]) => Some(Self::Compare(*relation, [left.clone(), right.clone()])),
            (Op::Apply(name), [term, variable]) if &**name == "free" => {
                Some(Self::Free([term.clone(), variable.clone()]))
            }
            (Op::Apply(name), [operand]) => {
                TESTS.iter().find(|(known, _)| *known == &**name).map(|(_, test)| Self::Test(*test, [operand.clone()]))
            }
            _ => None,
        };
        condition.ok_or_else(|| {
            let tests = TESTS.map(|(name, _)| name).join(", ");
            format!("`{written}` is not a condition; use a comparison, free(?a, ?x), or a test of one term: {tests}")
        })
    }
}

/// The parts between the commas that are in no bracket.
fn members(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |letter| {
        depth += i32::from(matches!(letter, '(' | '[' | '{')) - i32::from(matches!(letter, ')' | ']' | '}'));
        letter == ',' && depth == 0
    })
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(relation, [left, right]) => write!(f, "{left} {} {right}", relation.symbol()),
            Self::Test(test, [operand]) => write!(f, "{}({operand})", test.name()),
            Self::Free([term, variable]) => write!(f, "free({term}, {variable})"),
            Self::Not(condition) => write!(f, "not {condition}"),
        }
    }
}
