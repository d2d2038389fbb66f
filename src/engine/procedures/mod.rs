//! The algorithms that rule files call by name. Each gives terms that equal the node, and the cost chooses among them.

mod absorb;
mod collect;
mod fold;
mod gather;
mod harmonics;
mod radical;
mod roots;
mod spread;
mod weigh;

use egg::Id;

pub use fold::fold_numbers;
pub use weigh::exponent_weight;

use super::algebra;
use super::graph::Graph;
use super::graph::features::{self, CALLS, DIVISOR, NUMBER, OWN_FUNCTION, POWER, SUM};
use super::graph::node::{Head, Node};
use super::matcher::rewriting::Results;
use crate::expr::{Constant, Function};
use crate::rules::Procedure;

/// What the operands of a sum, product or power must have for a procedure to give anything.
pub fn needs(procedure: Procedure, head: &Head) -> features::Spread {
    use Procedure::*;
    let (anywhere, twice) = match (procedure, head) {
        (Fold, Head::Add | Head::Mul | Head::Pow) => (NUMBER, NUMBER),
        (Radical, Head::Pow) => (NUMBER, 0),
        (Distribute, Head::Mul) => (NUMBER | SUM, 0),
        (Expand | Spread | Tuck | Absorb, _) => (SUM, 0),
        (Divide, _) => (SUM | DIVISOR, SUM),
        (GroupPowers, _) => (POWER, POWER),
        _ => (0, 0),
    };
    features::Spread { anywhere, twice }
}

/// The features of the heads of which a graph must hold one for a procedure to give anything.
pub fn needs_one_of(procedure: Procedure) -> u64 {
    let with_call = |all: u64, function: &Function| all | features::of_head(&Head::Call(*function));
    match procedure {
        Procedure::Open => Function::ALL.iter().filter(|function| algebra::is_special(**function)).fold(0, with_call),
        Procedure::Harmonics => with_call(0, &Function::Sin),
        Procedure::Unfold => CALLS | OWN_FUNCTION | features::of_head(&Head::Constant(Constant::Phi)),
        _ => 0,
    }
}

impl Graph<'_> {
    /// A procedure that is given a node of the wrong kind gives nothing.
    pub fn run(&mut self, procedure: Procedure, form: Option<Id>, node: &Node) -> Results {
        let one =
            |result: Option<Id>| result.map_or_else(Results::new, |result| Results::from_buf_and_len([result; 2], 1));
        match procedure {
            Procedure::Fold => one(fold::fold(self, node)),
            Procedure::Collect => one(collect::collect(self, node)),
            Procedure::Distribute => one(collect::distribute(self, node)),
            Procedure::Content => one(collect::content(self, node)),
            Procedure::OverNumber => one(collect::over_number(self, node)),
            Procedure::Radical => one(radical::radical(self, node)),
            Procedure::ReduceRoots => one(roots::reduce_roots(self, node)),
            Procedure::PerfectPower => one(radical::perfect_power(self, node)),
            Procedure::GroupPowers => one(radical::group_powers(self, node)),
            Procedure::Spread => spread::spread(self, node),
            Procedure::Tuck => one(spread::into_bracket(self, node, spread::Fractions::Any)),
            Procedure::Gather => gather::gather(self, node, gather::Pull::NonPolynomials),
            Procedure::Nest => gather::gather(self, node, gather::Pull::Anything),
            Procedure::Absorb => one(absorb::absorb(self, node)),
            Procedure::Harmonics => harmonics::harmonics(self, form),
            Procedure::Expand => algebra::run(self, form, |ring| ring.expand(node)),
            Procedure::Factor => algebra::run(self, form, |ring| ring.factor(node)),
            Procedure::Together => algebra::run(self, form, |ring| ring.together(node)),
            Procedure::Cancel => algebra::run(self, form, |ring| ring.cancel(node)),
            Procedure::Divide => algebra::run(self, form, |ring| ring.divide()),
            Procedure::Unfold => algebra::run(self, form, |ring| ring.unfold(node)),
            Procedure::Open => algebra::run(self, form, |ring| ring.open(node)),
            Procedure::Denest => algebra::run(self, form, |ring| ring.denest(node)),
            Procedure::CompleteSquare => algebra::run(self, form, |ring| ring.complete_square(node)),
        }
    }
}
