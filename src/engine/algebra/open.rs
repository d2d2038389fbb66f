//! Algebra that sees into special functions: by their `unfold` rules, and by the recurrence of gamma.

use egg::Id;

use super::product::{Factor, Product};
use super::{Ring, Worked, within};
use crate::engine::graph::node::{Head, Node};
use crate::expr::{Function, Rational};
use crate::poly::Var;

/// An atom that is `gamma(rest + shift)`.
struct Shifted {
    atom: Var,
    rest: Id,
    shift: Rational,
}

impl Ring<'_, '_> {
    pub fn open(&mut self, node: &Node) -> Worked<()> {
        let style = self.graph.mode().style;
        if !Function::ALL.iter().any(|function| style.has(*function) && is_special(*function)) {
            return Ok(());
        }
        let plain = self.convert_form(node)?;
        let is_call = |atom| matches!(self.graph.shape(self.class_of(atom)).head, Head::Call(call) if is_special(call));
        if self.degrees(&plain).into_iter().any(|(atom, _)| is_call(atom)) {
            self.results = within(self.graph, self.subject, true, |ring| ring.propose_opened(node));
        }
        Ok(())
    }

    /// Writes each gamma by the lowest one that differs from it by a whole number. That one is there, so it has a value.
    fn propose_opened(&mut self, node: &Node) -> Worked<()> {
        let mut product = self.convert_form(node)?;
        let mut gammas: Vec<_> = self.degrees(&product).iter().filter_map(|(atom, _)| self.shifted(*atom)).collect();
        gammas.sort_by(|a, b| a.shift.cmp(&b.shift));
        for (place, gamma) in gammas.iter().enumerate() {
            self.budget.spend(place as u64)?;
            let is_kin = |other: &&Shifted| {
                self.graph.same(other.rest, gamma.rest) && (&gamma.shift - &other.shift).is_integer()
            };
            if let Some(lowest) = gammas[..place].iter().find(is_kin) {
                let [own, other] = [gamma, lowest].map(|gamma| product.exponent(Factor::Atom(gamma.atom)));
                self.graph.state_mut(self.subject).cancels |= own.signum() * other.signum() < 0;
                let value = self.stepped_up(lowest, &gamma.shift)?;
                product = self.without_power(&product, gamma.atom, 1, &value)?;
            }
        }
        self.propose(&product)
    }

    fn shifted(&mut self, atom: Var) -> Option<Shifted> {
        let node = self.graph.shape(self.class_of(atom));
        let mut shift = match node.head {
            Head::Call(Function::Gamma) => Rational::ZERO,
            Head::Call(Function::Factorial) => Rational::ONE,
            _ => return None,
        };
        let mut terms = self.graph.operands(&Head::Add, node.args[0]);
        terms.retain(|term| self.graph.value(*term).inspect(|number| shift = &shift + number).is_none());
        let rest =
            if terms.is_empty() { self.graph.number(Rational::ZERO) } else { self.graph.chain(Head::Add, terms) };
        Some(Shifted { atom, rest, shift })
    }

    fn stepped_up(&mut self, lowest: &Shifted, to: &Rational) -> Worked<Product> {
        let (rest, mut shift) = (self.convert(lowest.rest)?, lowest.shift.clone());
        let mut factors = vec![self.convert(self.class_of(lowest.atom))?];
        while shift < *to {
            self.budget.spend(20 + factors.len() as u64)?;
            factors.push(self.add(&[rest.clone(), Product::number(shift.clone())])?);
            shift = &shift + &Rational::ONE;
        }
        self.multiply(&factors)
    }
}

pub fn is_special(function: Function) -> bool {
    function.entry().yields || matches!(function, Function::Gamma | Function::Factorial)
}
