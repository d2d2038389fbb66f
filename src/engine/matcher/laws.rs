//! Rules that are compiled into how an operator is stored, matched and printed.

use super::pattern::{Pattern, Translator};
use crate::engine::graph::node::{Head, Names};
use crate::expr::{Expr, Op, Rational};
use crate::rules::{Listed, Parity, Procedure, Right, Rule, Symbol, Top};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Law {
    /// Operands are sorted, and matched in any order.
    pub commutative: bool,
    /// Nested uses are flattened into one node.
    pub associative: bool,
    /// `f(-a)` is `-f(a)`, so a minus sign may be printed on either side.
    pub odd: bool,
    pub even: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Laws {
    sum: Law,
    product: Law,
    /// By the number of the function.
    built_in: Vec<Law>,
    own: Vec<Law>,
}

impl Laws {
    #[inline]
    pub fn of(&self, head: &Head) -> Law {
        match head {
            Head::Add => self.sum,
            Head::Mul => self.product,
            Head::Call(function) => self.built_in.get(*function as usize).copied().unwrap_or_default(),
            Head::Apply(name) => self.own.get(*name as usize).copied().unwrap_or_default(),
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
        let plain = |laws: &[Law]| laws.iter().map(|law| Law { odd: false, even: false, ..*law }).collect();
        Self { built_in: plain(&self.built_in), own: plain(&self.own), ..*self }
    }

    fn entry(&mut self, head: &Head) -> &mut Law {
        let (laws, number) = match head {
            Head::Call(function) => (&mut self.built_in, *function as usize),
            Head::Apply(name) => (&mut self.own, *name as usize),
            Head::Add => return &mut self.sum,
            _ => return &mut self.product,
        };
        laws.resize(laws.len().max(number + 1), Law::default());
        &mut laws[number]
    }

    /// As [`Laws::absorb`], without reading a built-in rule whose outline says enough.
    pub fn absorb_listed(&mut self, rule: &Listed, names: &mut Names) -> bool {
        let Some(outline) = rule.outline().filter(|outline| !outline.both_ways) else {
            return self.absorb(rule, names);
        };
        if let (Some(parity), Top::Symbol(Symbol::Function(function))) = (outline.parity, outline.top) {
            let law = self.entry(&Head::Call(function));
            *(if parity == Parity::Odd { &mut law.odd } else { &mut law.even }) = true;
        }
        false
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
