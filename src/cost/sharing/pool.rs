//! A formula as distinct parts: flat, sorted sums and products with their signs taken out.

use rustc_hash::FxHashMap;

use super::Liberties;
use crate::expr::{Expr, Op, Rational};
use crate::syntax::dag;

/// A repeated chain, or a whole power, is opened into another only if it has no more members than this.
const LONGEST_OPENED: usize = 12;

/// A part by its position, and whether it is negated.
pub type Signed = (usize, bool);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Part {
    /// Not negative.
    Number(Rational),
    Sum(Vec<Signed>),
    /// No member is negated.
    Product(Vec<Signed>),
    Reciprocal(usize),
    Other(Op, Vec<Signed>),
}

#[derive(Clone)]
pub struct Pool {
    pub parts: Vec<Part>,
    /// Whether numbers are written as decimals where they end.
    pub decimals: bool,
    positions: FxHashMap<Part, usize>,
}

/// A subterm that may still be opened into the chain that holds it.
#[derive(Clone)]
struct Open {
    part: Part,
    is_negated: bool,
}

impl Pool {
    /// The pool, and the whole formula in it.
    pub fn of(formula: &Expr, opens_repeats: bool, liberties: Liberties) -> (Self, Signed) {
        let decimals = liberties.decimals || formula.has_decimals();
        let mut pool = Self { parts: Vec::new(), decimals, positions: FxHashMap::default() };
        let nodes = dag::nodes(formula);
        let mut uses = vec![0; nodes.len()];
        nodes.iter().flat_map(|node| &node.args).for_each(|arg| uses[*arg] += 1);
        let mut values: Vec<Option<Open>> = Vec::with_capacity(nodes.len());
        for node in &nodes {
            let mut operand = |arg: &usize| {
                // A chain is moved, not copied, so that a long one is flattened in linear time.
                let value = if uses[*arg] == 1 { values[*arg].take() } else { values[*arg].clone() };
                let value = value.expect("it has a use left");
                let is_short =
                    matches!(&value.part, Part::Sum(all) | Part::Product(all) if all.len() <= LONGEST_OPENED);
                (value, uses[*arg] == 1 || (opens_repeats && is_short))
            };
            let operands = node.args.iter().map(&mut operand).collect();
            values.push(Some(pool.applied(&node.op, operands, liberties)));
        }
        let root = pool.closed(values.pop().flatten().expect("a formula has a node"));
        (pool, root)
    }

    /// Each operand comes with whether it may be opened.
    fn applied(&mut self, op: &Op, mut operands: Vec<(Open, bool)>, liberties: Liberties) -> Open {
        let number = |(operand, _): &(Open, bool)| match &operand.part {
            Part::Number(size) => Some(if operand.is_negated { -size } else { size.clone() }),
            _ => None,
        };
        let numbers: Vec<Option<Rational>> = operands.iter().map(number).collect();
        match (op, &numbers[..]) {
            (Op::Number(value), _) => Open::of(value),
            (Op::Div, [Some(top), Some(bottom)]) if !bottom.is_zero() => Open::of(&(top / bottom)),
            (Op::Neg, _) => operands.remove(0).0.negated(),
            (Op::Add | Op::Sub, _) => {
                let (right, opens) = operands.remove(1);
                let mut terms = self.terms(operands.remove(0));
                terms.extend(self.terms((if *op == Op::Sub { right.negated() } else { right }, opens)));
                Open { part: Part::Sum(terms), is_negated: false }
            }
            (Op::Mul | Op::Div, _) => {
                let (right, is_right_negated) = self.factors(operands.remove(1));
                let (mut factors, is_negated) = self.factors(operands.remove(0));
                factors.extend(if *op == Op::Div { self.inverted(right) } else { right });
                Open { part: Part::Product(factors), is_negated: is_negated != is_right_negated }
            }
            (Op::Pow, [None, Some(exponent)]) if let Some(count) = repeats(exponent) => {
                let (base, is_negated) = self.closed(operands.remove(0).0);
                let factors = vec![(base, false); count];
                let factors = if exponent.is_negative() { self.inverted(factors) } else { factors };
                Open { part: Part::Product(factors), is_negated: is_negated && count % 2 == 1 }
            }
            (Op::Call(function), [_]) if let Some(is_odd) = (liberties.is_odd)(*function) => {
                let (argument, is_negated) = self.closed(operands.remove(0).0);
                Open { part: Part::Other(op.clone(), vec![(argument, false)]), is_negated: is_negated && is_odd }
            }
            _ => {
                let args = operands.into_iter().map(|(operand, _)| self.closed(operand)).collect();
                Open { part: Part::Other(op.clone(), args), is_negated: false }
            }
        }
    }

    fn terms(&mut self, (operand, opens): (Open, bool)) -> Vec<Signed> {
        match operand.part {
            Part::Sum(mut terms) if opens => {
                terms.iter_mut().take_while(|_| operand.is_negated).for_each(|term| term.1 ^= true);
                terms
            }
            _ => vec![self.closed(operand)],
        }
    }

    /// The factors and their sign.
    fn factors(&mut self, (operand, opens): (Open, bool)) -> (Vec<Signed>, bool) {
        match operand.part {
            Part::Product(factors) if opens => (factors, operand.is_negated),
            Part::Number(size) if size.is_one() => (Vec::new(), operand.is_negated),
            _ => {
                let (position, is_negated) = self.closed(operand);
                (vec![(position, false)], is_negated)
            }
        }
    }

    fn inverted(&mut self, factors: Vec<Signed>) -> Vec<Signed> {
        let inverse = |(factor, _): Signed| match &self.parts[factor] {
            Part::Reciprocal(divisor) => (*divisor, false),
            Part::Number(size) if self.decimals && is_short_decimal_inverse(size) => {
                (self.position(Part::Number(size.recip())), false)
            }
            _ => (self.position(Part::Reciprocal(factor)), false),
        };
        factors.into_iter().map(inverse).collect()
    }

    fn closed(&mut self, Open { mut part, mut is_negated }: Open) -> Signed {
        if let Part::Sum(members) | Part::Product(members) = &mut part {
            members.sort_unstable();
            let turns = members.first().is_some_and(|first| first.1);
            members.iter_mut().for_each(|member| member.1 ^= turns);
            is_negated ^= turns;
        }
        (self.position(part), is_negated)
    }

    fn position(&mut self, part: Part) -> usize {
        *self.positions.entry(part).or_insert_with_key(|part| {
            self.parts.push(part.clone());
            self.parts.len() - 1
        })
    }
}

impl Open {
    fn of(value: &Rational) -> Self {
        Self { part: Part::Number(value.abs()), is_negated: value.is_negative() }
    }

    fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

/// How many times a small whole exponent repeats its base.
fn repeats(exponent: &Rational) -> Option<usize> {
    usize::try_from(exponent.abs().to_i64()?).ok().filter(|count| (1..=LONGEST_OPENED).contains(count))
}

fn is_short_decimal_inverse(number: &Rational) -> bool {
    !number.is_zero() && number.recip().terminates() && number.recip().literal_size() == 1
}
