//! Multiplies into one bracket and leaves the others alone.

use egg::Id;

use super::weigh::Company;
use crate::engine::graph::Graph;
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::node::{Args, Head, Node};
use crate::engine::graph::profile::SYMBOL;
use crate::engine::matcher::rewriting::Results;
use crate::expr::Rational;

const LONGEST_CHAIN: usize = 128;

/// Whether a bracket may gain fractions, as in `(x - 36/x)/(x + 1)`, which no textbook would print.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fractions {
    NoMore,
    Any,
}

pub fn spread(graph: &mut Graph, node: &Node) -> Results {
    match node.head {
        _ if node.args.len() > LONGEST_CHAIN || !graph.has_bracket(node) => Results::new(),
        Head::Add => in_sum(graph, node),
        Head::Mul => into_bracket(graph, node, Fractions::NoMore).into_iter().collect(),
        _ => Results::new(),
    }
}

/// The terms of a bracket, each times `factor`.
fn products(graph: &Graph, bracket: Id, factor: &Monomial) -> Option<Vec<Monomial>> {
    let inner = graph.shape(bracket);
    let is_open = inner.head == Head::Add && graph.afford(inner.args.len() as u64 * (3 + factor.coefficient.work()));
    is_open.then(|| inner.args.iter().map(|term| graph.monomial(*term).times(factor)).collect())
}

/// Opens each bracket whose terms then cancel against its own factor, or join other terms.
fn in_sum(graph: &mut Graph, node: &Node) -> Results {
    let mut results = Results::new();
    let terms: Vec<Monomial> = node.args.iter().map(|term| graph.monomial(*term)).collect();
    for (index, term) in terms.iter().enumerate() {
        let others = || (0..terms.len()).filter(|other| *other != index);
        for (position, (bracket, _)) in term.powers.iter().enumerate().filter(|(_, (_, exponent))| exponent.is_one()) {
            if graph.shape(*bracket).head != Head::Add {
                continue;
            }
            let mut outside = term.clone();
            outside.powers.remove(position);
            let Some(products) = products(graph, *bracket, &outside) else { continue };
            graph.afford((products.len() * terms.len()) as u64);
            let added =
                products.iter().map(|product| weight_among(graph, product, others().map(|other| &terms[other])));
            if added.fold(0, u32::saturating_add) <= graph.term_weight(term) {
                let mut args: Args = products.iter().map(|product| graph.product_of(product)).collect();
                args.extend(others().map(|other| node.args[other]));
                results.push(graph.chain(Head::Add, args));
            }
        }
    }
    results
}

/// What a term adds to a sum: nothing beside a like term, and less where a later gathering can pull factors out.
fn weight_among<'t>(graph: &Graph, term: &Monomial, others: impl Iterator<Item = &'t Monomial>) -> u32 {
    let shares = |other: &Monomial| {
        let shared = term.powers.iter().filter(|power| other.powers.contains(power)).count();
        (shared, shared == term.powers.len() && shared == other.powers.len())
    };
    match others.map(shares).max() {
        Some((_, true)) => 0,
        Some((shared, false)) => graph.term_weight(term).saturating_sub(2 * SYMBOL * shared as u32),
        None => graph.term_weight(term),
    }
}

/// Moves into a bracket the one factor that saves most there: `x*(x^2 - 1)` is smaller as `x^3 - x`.
pub fn into_bracket(graph: &mut Graph, node: &Node, fractions: Fractions) -> Option<Id> {
    if node.head != Head::Mul || node.args.len() > LONGEST_CHAIN || !graph.has_bracket(node) {
        return None;
    }
    let count_fractions = |terms: &[Monomial]| {
        terms.iter().filter(|term| term.powers.iter().any(|(_, exponent)| exponent.is_negative())).count()
    };
    let product = Some(graph.monomial_of(&node.args)).filter(|product| product.powers.len() > 1)?;
    let mut best = (0, None);
    for (place, (bracket, side)) in product.powers.iter().enumerate() {
        let weight = |terms: &[Monomial]| terms.iter().map(|term| i64::from(graph.term_weight(term))).sum::<i64>();
        let unchanged = side
            .has_size_of(&Rational::ONE)
            .then(|| products(graph, *bracket, &Monomial::number(Rational::ONE)))
            .flatten();
        let Some(unchanged) = unchanged else { continue };
        let (before, fractions_before) = (weight(&unchanged), count_fractions(&unchanged));
        // A factor saves something only where it meets its like, or takes the place of a 1.
        let may_save = |base: Id| {
            unchanged.iter().any(|term| {
                term.exponent_of(base).is_some()
                    || (Company::of(term) == Company::Alone && term.coefficient.has_size_of(&Rational::ONE))
            })
        };
        for (position, (base, exponent)) in product.powers.iter().enumerate().filter(|(position, _)| *position != place)
        {
            // A factor that goes into a divisor comes to divide.
            if !may_save(*base) || (side.is_negative() && !graph.facts(*base).range.nonzero) {
                continue;
            }
            let factor = Monomial { coefficient: Rational::ONE, powers: smallvec::smallvec![(*base, exponent * side)] };
            let terms = products(graph, *bracket, &factor)?;
            let gain = before + i64::from(graph.powers_weight(&factor)) - weight(&terms);
            if gain > best.0 && (fractions == Fractions::Any || count_fractions(&terms) <= fractions_before) {
                best = (gain, Some((place, position, terms)));
            }
        }
    }
    let (place, position, terms) = best.1?;
    let terms = terms.iter().map(|term| graph.product_of(term)).collect();
    let mut result = product;
    result.powers[place].0 = graph.chain(Head::Add, terms);
    result.powers.remove(position);
    Some(graph.product_of(&result))
}
