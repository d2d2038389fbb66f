//! Partial forms of a sum: a common factor pulled from some of its terms, or one bracket multiplied out.

use egg::Id;
use smallvec::SmallVec;

use super::weigh::Company;
use crate::engine::graph::Graph;
use crate::engine::look::SYMBOL;
use crate::engine::monomial::{Monomial, Powers};
use crate::engine::node::{Args, Head, Node};
use crate::engine::rewriting::Results;
use crate::expr::Rational;

/// Some terms of a sum, a bit for each. Longer sums are left flat.
type Subset = u128;
/// How many first moves are played out to the end.
const MOVES_TRIED: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pull {
    Anything,
    /// Only where the result is no polynomial nested in part.
    NonPolynomials,
}

/// `common*(inside) + rest`.
struct Split {
    subset: Subset,
    common: Monomial,
    inside: Vec<Monomial>,
    gain: i64,
}

fn chosen<T>(terms: &[T], subset: Subset) -> impl Iterator<Item = &T> + Clone {
    terms.iter().enumerate().filter(move |(index, _)| subset >> index & 1 == 1).map(|(_, term)| term)
}

/// Offers the best first split. Its parts are classes like any other, and get their own turn.
pub fn gather(graph: &mut Graph, node: &Node, pull: Pull) -> Option<Id> {
    let may_pull =
        |subset: Subset| pull == Pull::Anything || chosen(&node.args, subset).any(|term| !graph.look(*term).polynomial);
    if node.head != Head::Add || node.args.len() > Subset::BITS as usize || !may_pull(Subset::MAX) {
        return None;
    }
    let terms: Vec<Monomial> = node.args.iter().map(|term| graph.monomial(*term)).collect();
    let moves = splits(graph, &terms).into_iter().filter(|split| may_pull(split.subset)).take(MOVES_TRIED);
    let played_out = moves.map(|split| (total_gain(graph, &terms, &split), split));
    let (_, best) = played_out.filter(|(gain, _)| *gain > 0).min_by_key(|(gain, _)| -gain)?;

    let inside = best.inside.iter().map(|term| graph.product_of(term)).collect();
    let mut factors: Args = smallvec::smallvec![graph.chain(Head::Add, inside)];
    factors.extend(best.common.powers.iter().map(|(base, exponent)| graph.raised(*base, exponent)));
    factors.extend((!best.common.coefficient.is_one()).then(|| graph.number(best.common.coefficient.clone())));
    let mut parts: Args = smallvec::smallvec![graph.build(Node { head: Head::Mul, args: factors })];
    let rest: Args = chosen(&node.args, !best.subset).copied().collect();
    if !rest.is_empty() {
        parts.push(graph.chain(Head::Add, rest));
    }
    Some(graph.offer(Node { head: Head::Add, args: parts }))
}

/// What a split saves in all, if each later move is the greediest.
fn total_gain(graph: &Graph, terms: &[Monomial], split: &Split) -> i64 {
    let rest: Vec<Monomial> = chosen(terms, !split.subset).cloned().collect();
    let further =
        |terms: &[Monomial]| splits(graph, terms).first().map_or(0, |split| total_gain(graph, terms, split).max(0));
    split.gain + further(&split.inside) + further(&rest)
}

/// The ways to pull something from two or more terms, best first.
fn splits(graph: &Graph, terms: &[Monomial]) -> Vec<Split> {
    let mut subsets: SmallVec<[Subset; 8]> = SmallVec::new();
    let mut consider = |has: &dyn Fn(&Monomial) -> bool| {
        let subset =
            terms.iter().enumerate().fold(0, |subset: Subset, (index, term)| subset | Subset::from(has(term)) << index);
        if subset.count_ones() > 1 && !subsets.contains(&subset) {
            subsets.push(subset);
        }
    };
    for term in terms
        .iter()
        .take_while(|term| terms.len() > 1 && graph.afford((terms.len() * (1 + term.powers.len()) / 2) as u64))
    {
        for (base, exponent) in &term.powers {
            consider(&|other| other.exponent_of(*base).is_some_and(|other| reaches(other, exponent)));
        }
        let (size, denominator) = (term.coefficient.abs(), term.coefficient.denominator());
        if !size.is_one() {
            consider(&|other| other.coefficient.abs() == size);
        }
        if !denominator.is_one() && !graph.mode().decimals {
            consider(&|other| other.coefficient.denominator() == denominator);
            consider(&|_| true);
        }
    }
    let affordable = subsets.into_iter().take_while(|subset| graph.afford(8 * u64::from(subset.count_ones())));
    let mut splits: Vec<Split> = affordable.filter_map(|subset| split(graph, terms, subset)).collect();
    splits.sort_by_key(|split| (-split.gain, std::cmp::Reverse(split.subset.count_ones())));
    splits
}

/// Whether `exponent` is at least as far from zero as `least`, on the same side.
fn reaches(exponent: &Rational, least: &Rational) -> bool {
    if least.is_positive() { exponent >= least } else { exponent <= least }
}

fn split(graph: &Graph, terms: &[Monomial], subset: Subset) -> Option<Split> {
    let members = chosen(terms, subset);
    let mut powers: Powers = members.clone().next()?.powers.clone();
    powers.retain(|(base, least)| {
        members.clone().all(|term| match term.exponent_of(*base) {
            Some(exponent) if exponent.sign() == least.sign() && !exponent.is_zero() => {
                if reaches(least, exponent) {
                    *least = exponent.clone();
                }
                true
            }
            _ => false,
        })
    });
    let mut common = Monomial { coefficient: Rational::ONE, powers };
    let mut inside: Vec<Monomial> = members.clone().map(|term| term.over(&common)).collect::<Option<_>>()?;
    let coefficients: SmallVec<[_; 8]> = inside.iter().map(|term| (&term.coefficient, Company::of(term))).collect();
    let (scale, numbers) =
        graph.best_scale(&coefficients, |scale| graph.coefficient_weight(scale, &Rational::ONE, Company::Factors));
    drop(coefficients);
    if !scale.is_one() {
        inside.iter_mut().for_each(|term| term.coefficient = &term.coefficient / &scale);
    }
    common.coefficient = scale;
    let before: i64 = members.map(|term| i64::from(graph.term_weight(term))).sum();
    let after = i64::from(numbers)
        + inside.iter().chain([&common]).map(|term| i64::from(graph.powers_weight(term))).sum::<i64>();
    // A move that neither gains nor moves a power could be undone by the next, for ever.
    (before > after || !common.powers.is_empty()).then_some(Split { subset, common, inside, gain: before - after })
}

/// Multiplies out each bracket whose terms then cancel against its own factor, or join other terms.
pub fn spread(graph: &mut Graph, node: &Node) -> Results {
    let mut results = Results::new();
    if node.head != Head::Add || node.args.len() > Subset::BITS as usize || !graph.has_bracket(node) {
        return results;
    }
    let terms: Vec<Monomial> = node.args.iter().map(|term| graph.monomial(*term)).collect();
    for (index, term) in terms.iter().enumerate() {
        for (bracket, _) in term.powers.iter().filter(|(_, exponent)| exponent.is_one()) {
            if let Some(products) = spread_if_light(graph, &terms, index, *bracket) {
                let mut args: Args = products.iter().map(|product| graph.product_of(product)).collect();
                args.extend(chosen(&node.args, !(1 << index)).copied());
                results.push(graph.chain(Head::Add, args));
            }
        }
    }
    results
}

fn spread_if_light(graph: &Graph, terms: &[Monomial], index: usize, bracket: Id) -> Option<Vec<Monomial>> {
    let inner = graph.shape(bracket);
    if inner.head != Head::Add || !graph.afford((inner.args.len() * (4 + terms.len())) as u64) {
        return None;
    }
    let mut outside = terms[index].clone();
    outside.powers.remove(outside.powers.iter().position(|(base, exponent)| *base == bracket && exponent.is_one())?);
    let products: Vec<Monomial> = inner.args.iter().map(|term| graph.monomial(*term).times(&outside)).collect();
    let shares = |product: &Monomial, other: &Monomial| {
        product.powers.iter().filter(|power| other.powers.contains(power)).count()
    };
    let added = |product: &Monomial| {
        let others = chosen(terms, !(1 << index)).map(|other| (shares(product, other), other.powers.len()));
        match others.max_by_key(|(shared, all)| (*shared, shared == all)) {
            Some((shared, all)) if shared == product.powers.len() && shared == all => 0,
            // Another term shares factors with it, which a later gathering can pull out.
            Some((shared, _)) => graph.term_weight(product).saturating_sub(2 * SYMBOL * shared as u32),
            None => graph.term_weight(product),
        }
    };
    (products.iter().map(added).fold(0, u32::saturating_add) <= graph.term_weight(&terms[index])).then_some(products)
}
