//! Rules that are compiled into how an operator is stored, matched and printed.

use super::pattern::{Pattern, Translator};
use crate::engine::graph::node::{Head, Names};
use crate::expr::{Expr, Op, Rational};
use crate::rules::{Procedure, Right, Rule};

#[derive(Clone, Copy, Debug, Default)]
pub struct Law {
    /// Operands are sorted, and matched in any order.
    pub commutative: bool,
    /// Nested uses are flattened into one node.
    pub associative: bool,
    /// `f(-a)` is `-f(a)`, so a minus sign may be printed on either side.
    pub odd: bool,
    pub even: bool,
}

#[derive(Debug, Default)]
pub struct Laws {
    sum: Law,
    product: Law,
    functions: Vec<(Head, Law)>,
}

impl Laws {
    pub fn of(&self, head: &Head) -> Law {
        match head {
            Head::Add => self.sum,
            Head::Mul => self.product,
            Head::Call(_) | Head::Apply(_) => {
                self.functions.iter().find(|(known, _)| known == head).map_or_else(Law::default, |(_, law)| *law)
            }
            _ => Law::default(),
        }
    }

    /// Whether sums and products may be reordered and regrouped at will.
    pub fn are_of_a_ring(&self) -> bool {
        [self.sum, self.product].iter().all(|law| law.commutative && law.associative)
    }

    /// Whether a procedure may be run on this operator. Most take the laws of a ring for granted.
    pub fn allow(&self, procedure: Procedure, left: &Op) -> bool {
        match procedure {
            _ if self.are_of_a_ring() => true,
            Procedure::Fold | Procedure::Collect | Procedure::PerfectPower => true,
            Procedure::Distribute | Procedure::Radical if *left != Op::Mul => self.product.commutative,
            Procedure::Distribute => true,
            _ => false,
        }
    }

    pub fn without_parity(&self) -> Self {
        let functions =
            self.functions.iter().map(|(head, law)| (head.clone(), Law { odd: false, even: false, ..*law }));
        Self { functions: functions.collect(), ..*self }
    }

    fn entry(&mut self, head: &Head) -> &mut Law {
        match head {
            Head::Add => &mut self.sum,
            Head::Mul => &mut self.product,
            _ => {
                let position = self.functions.iter().position(|(known, _)| known == head).unwrap_or_else(|| {
                    self.functions.push((head.clone(), Law::default()));
                    self.functions.len() - 1
                });
                &mut self.functions[position].1
            }
        }
    }

    /// Notes the law that a rule states, if any. Tells whether that leaves the rule nothing to do.
    pub fn absorb(&mut self, rule: &Rule, names: &mut Names) -> bool {
        let (Right::Pattern(right), []) = (&rule.right, &rule.conditions[..]) else { return false };
        // Every law has one operator at the top of both sides, apart from a minus sign.
        let top = |side: &Expr| if *side.op() == Op::Neg { side.args()[0].op().clone() } else { side.op().clone() };
        if top(&rule.left) != top(right) {
            return false;
        }
        let mut translator = Translator { names, holes: Vec::new(), laws: &Self::default() };
        let (left, right) = (translator.pattern(&rule.left), translator.pattern(right));
        let Pattern::Node(head @ (Head::Add | Head::Mul | Head::Call(_) | Head::Apply(_)), _) = &left else {
            return false;
        };

        // Holes are numbered as they first occur, so each law has one spelling.
        let [a, b, c] = [0, 1, 2].map(Pattern::Hole);
        let apply = |args: &[&Pattern]| Pattern::Node(head.clone(), args.iter().copied().cloned().collect());
        let minus = |arg: &Pattern| Pattern::Node(Head::Mul, vec![Pattern::number(Rational::MINUS_ONE), arg.clone()]);
        let states = |one: Pattern, other: Pattern| (left == one && right == other) || (left == other && right == one);
        if states(apply(&[&a, &b]), apply(&[&b, &a])) {
            self.entry(head).commutative = true;
            return true;
        }
        if states(apply(&[&apply(&[&a, &b]), &c]), apply(&[&a, &apply(&[&b, &c])])) {
            self.entry(head).associative = true;
            return true;
        }
        if states(apply(&[&minus(&a)]), minus(&apply(&[&a]))) {
            self.entry(head).odd = true;
        } else if states(apply(&[&minus(&a)]), apply(&[&a])) {
            self.entry(head).even = true;
        }
        false
    }
}
