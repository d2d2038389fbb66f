//! Classes as quotients of polynomials over opaque atoms, kept in factored form so that cancelling is free.

mod arithmetic;
mod convert;
mod denest;
mod forms;
mod open;
mod product;
mod roots;
mod unfold;
mod write;

use std::rc::Rc;

use egg::Id;
use rustc_hash::FxHashMap;

pub use open::is_special;

use super::graph::Graph;
use super::matcher::rewriting::Results;
use crate::poly::{Poly, Var};
use crate::work::{Budget, Spent};
use product::Product;

type Worked<T> = Result<T, Spent>;

/// What has been worked out for one graph.
#[derive(Default)]
pub struct Algebra {
    atoms: Vec<Atom>,
    atom_of: FxHashMap<Id, Var>,
    /// Polynomials of two or more terms, primitive and as a rule irreducible.
    sums: Vec<Rc<Poly>>,
    sum_of: FxHashMap<Rc<Poly>, u32>,
    /// Of all the sums so far.
    bytes: u64,
    /// By representative.
    known: FxHashMap<Id, Product>,
}

struct Atom {
    class: Id,
    /// For a root: the power that undoes it, and what that gives.
    root: Option<(u32, Product)>,
    /// What an `unfold` rule makes of its square, once that has been looked up.
    square: Option<Option<Product>>,
}

/// One procedure's use of the algebra.
pub struct Ring<'g, 'p> {
    graph: &'g mut Graph<'p>,
    algebra: Box<Algebra>,
    /// Whether atoms are first rewritten by the `unfold` rules.
    unfolds: bool,
    budget: Budget,
    /// The class that is being rewritten.
    subject: Id,
    results: Results,
}

pub fn run(graph: &mut Graph, subject: Option<Id>, procedure: impl FnOnce(&mut Ring) -> Worked<()>) -> Results {
    subject.map_or_else(Results::new, |subject| within(graph, subject, false, procedure))
}

fn within(graph: &mut Graph, subject: Id, unfolds: bool, procedure: impl FnOnce(&mut Ring) -> Worked<()>) -> Results {
    let algebra = graph.algebras[usize::from(unfolds)].take().unwrap_or_default();
    let mut ring = Ring { graph, algebra, unfolds, budget: Budget::new(0), subject, results: Results::new() };
    // Running out of work only means that there are fewer results.
    let _ = ring.with_share_for(subject, procedure);
    ring.graph.algebras[usize::from(unfolds)] = Some(ring.algebra);
    ring.results
}

impl Ring<'_, '_> {
    /// Runs a part on a budget that follows the weight of a class: what needs much more would not come out smaller.
    fn with_share_for<T>(&mut self, class: Id, part: impl FnOnce(&mut Self) -> Worked<T>) -> Worked<T> {
        let share = self.graph.plan.algebra_work(self.graph.profile(class).weight).min(self.graph.budget.left() / 2);
        let outer = std::mem::replace(&mut self.budget, Budget::new(share));
        let outcome = part(self);
        let used = share - std::mem::replace(&mut self.budget, outer).left();
        self.graph.afford(used);
        outcome
    }

    fn poly(&self, sum: u32) -> Rc<Poly> {
        self.algebra.sums[sum as usize].clone()
    }

    fn class_of(&self, atom: Var) -> Id {
        self.algebra.atoms[atom as usize].class
    }

    fn root_of(&self, atom: Var) -> Option<&(u32, Product)> {
        self.algebra.atoms[atom as usize].root.as_ref()
    }
}
