//! Algebra modulo the `unfold` rules, which define some functions by others and relate their squares.

use egg::Id;

use super::arithmetic::with_power_replaced;
use super::open::is_special;
use super::product::{Factor, Product};
use super::{Ring, Worked, within};
use crate::engine::graph::features;
use crate::engine::graph::node::{Head, Node};
use crate::engine::matcher::Bindings;
use crate::engine::matcher::pattern::Pattern;
use crate::engine::matcher::program::{Action, Stage};
use crate::engine::procedures;
use crate::poly::{Poly, Var};
use crate::rules::Procedure;

impl Ring<'_, '_> {
    pub fn unfold(&mut self, node: &Node) -> Worked<()> {
        if self.graph.features_below(node) & (features::SUM | procedures::needs_one_of(Procedure::Unfold)) == 0 {
            return Ok(());
        }
        let plain = self.convert_form(node)?;
        if self.has_related_atoms(&plain) {
            self.results = within(self.graph, self.subject, true, |ring| ring.propose_unfolded(node));
        }
        Ok(())
    }

    /// Each atom with its highest degree.
    pub(super) fn degrees(&self, product: &Product) -> Vec<(Var, u32)> {
        let mut degrees: Vec<(Var, u32)> =
            product.atoms().map(|(atom, exponent)| (atom, exponent.unsigned_abs())).collect();
        for (sum, _) in product.sums() {
            degrees.extend(self.algebra.sums[sum as usize].terms().iter().flat_map(|(monomial, _)| monomial.powers()));
        }
        degrees.sort_unstable_by_key(|(atom, degree)| (*atom, std::cmp::Reverse(*degree)));
        degrees.dedup_by_key(|(atom, _)| *atom);
        degrees
    }

    /// Whether unfolding could bring anything together: that takes two calls on like arguments, or a square in a sum.
    fn has_related_atoms(&self, product: &Product) -> bool {
        let graph = &*self.graph;
        let (mut earlier_variables, mut earlier_constant) = (0, false);
        self.degrees(product).into_iter().any(|(atom, _)| {
            let class = self.class_of(atom);
            let head = &graph.shape(class).head;
            if !graph.program.unfolds(head, graph.egraph.analysis.heads)
                || matches!(head, Head::Call(function) if is_special(*function))
            {
                return false;
            }
            let variables = graph.profile(class).variables;
            let is_related = earlier_variables & variables != 0 || (earlier_constant && variables == 0);
            earlier_variables |= variables;
            earlier_constant |= variables == 0;
            is_related || product.sums().map(|(sum, _)| u64::from(self.poly(sum).degree_in(atom))).sum::<u64>() > 1
        })
    }

    /// Removes one kind of square after another, as long as that makes the product lighter.
    fn propose_unfolded(&mut self, node: &Node) -> Worked<()> {
        let mut best = self.convert_form(node)?;
        let passed_over = loop {
            let mut options = Vec::new();
            for (atom, _) in self.degrees(&best) {
                let Some(square) = self.square_of(atom)? else { continue };
                options.extend(self.without_power(&best, atom, 2, &square).ok().filter(|option| *option != best));
            }
            options.sort_by_key(|option| self.weight(option));
            if options.first().is_none_or(|lightest| self.weight(lightest) >= self.weight(&best)) {
                break options;
            }
            best = options.remove(0);
        };
        // The patterns that fold things up again may do better on a heavier form.
        std::iter::once(best).chain(passed_over.into_iter().take(2)).try_for_each(|product| self.propose(&product))
    }

    /// The product with `value` in the place of a power of an atom.
    pub(super) fn without_power(
        &mut self,
        product: &Product,
        atom: Var,
        power: u32,
        value: &Product,
    ) -> Worked<Product> {
        let times = product.exponent(Factor::Atom(atom)) / power as i32;
        let mut result = with_power_replaced(product, atom, times, power, value)?;
        // Factors such as 1 - cos(x) and 1 + cos(x) show their square only once multiplied.
        let mut sums: Vec<(i32, u32)> = product
            .sums()
            .filter(|(sum, _)| self.poly(*sum).degree_in(atom) > 0)
            .map(|(sum, exponent)| (exponent, sum))
            .collect();
        sums.sort_unstable();
        for group in sums.chunk_by(|a, b| a.0 == b.0) {
            let poly = group.iter().try_fold(Poly::one(), |poly, (_, sum)| poly.mul(&self.poly(*sum), &self.budget))?;
            if poly.degree_in(atom) >= power {
                let (outside, reduced) = self.substituted(&poly, atom, power, value)?;
                let old = group
                    .iter()
                    .try_fold(Product::one(), |old, (_, sum)| old.times(&Product::of(Factor::Sum(*sum), -1)))?;
                result = result.times(&self.factored(&reduced)?.times(&outside)?.times(&old)?.pow(group[0].0)?)?;
            }
        }
        Ok(result)
    }

    fn square_of(&mut self, atom: Var) -> Worked<Option<Product>> {
        if let Some(known) = &self.algebra.atoms[atom as usize].square {
            return Ok(known.clone());
        }
        let class = self.class_of(atom);
        let node = Node::new(Head::Pow, [class, self.graph.number(2.into())]);
        let square = self.unfolded(class, &node)?;
        self.algebra.atoms[atom as usize].square = Some(square.clone());
        Ok(square)
    }

    /// What the first `unfold` rule to match makes of a node.
    pub(super) fn unfolded(&mut self, class: Id, node: &Node) -> Worked<Option<Product>> {
        for rewrite in self.graph.candidates(Stage::Unfold, node) {
            if let (Action::Build(to), Pattern::Node(..)) = (&rewrite.to, &rewrite.from)
                && let Some(found) = self.graph.matches(rewrite, Some(class), node).first()
            {
                self.graph.count_match(rewrite);
                return self.convert_pattern(to, &found.bindings).map(Some);
            }
        }
        Ok(None)
    }

    // Only the atoms are built, so that no rule can fold the rest up again.
    fn convert_pattern(&mut self, pattern: &Pattern, bindings: &Bindings) -> Worked<Product> {
        if let Some((base, exponent)) = pattern.as_power()
            && let Some(exponent) = exponent.to_i64().and_then(|exponent| i32::try_from(exponent).ok())
        {
            let base = self.convert_pattern(base, bindings)?;
            return self.whole_power(&base, exponent);
        }
        let Pattern::Node(head @ (Head::Add | Head::Mul), args) = pattern else {
            let class = self.graph.instantiate(pattern, bindings);
            return self.convert(class);
        };
        let parts = args.iter().map(|arg| self.convert_pattern(arg, bindings)).collect::<Worked<Vec<_>>>()?;
        if *head == Head::Add { self.add(&parts) } else { self.multiply(&parts) }
    }
}
