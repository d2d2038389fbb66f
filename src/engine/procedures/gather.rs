//! Pulls a common factor from some of the terms of a sum.

use egg::Id;
use smallvec::SmallVec;

use super::weigh::Company;
use crate::engine::graph::Graph;
use crate::engine::graph::monomial::{Monomial, Powers};
use crate::engine::graph::node::{Args, Head, Node};
use crate::engine::graph::profile::SYMBOL;
use crate::engine::matcher::rewriting::Results;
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

/// Offers the best first splits. Their parts are classes like any other, and get their own turn.
pub fn gather(graph: &mut Graph, node: &Node, pull: Pull) -> Results {
    if node.head != Head::Add || node.args.len() > Subset::BITS as usize {
        return Results::new();
    }
    let terms: Vec<Monomial> = node.args.iter().map(|term| with_shifts_split(graph, *term)).collect();
    let is_polynomial = |term: &Id| graph.profile(*term).polynomial && !graph.profile(*term).is_constant();
    let is_flat_polynomial = |subset: Subset| chosen(&node.args, subset).all(is_polynomial);
    let has_other_terms = node.args.iter().any(|term| !graph.profile(*term).polynomial);
    let may_pull = |subset: Subset| {
        let is_whole = subset.count_ones() as usize == terms.len();
        let shares_number = || {
            chosen(&terms, subset)
                .all(|term| chosen(&terms, subset).all(|other| other.coefficient.has_size_of(&term.coefficient)))
        };
        pull == Pull::Anything || is_whole || !is_flat_polynomial(subset) || (has_other_terms && shares_number())
    };
    let moves = splits(graph, &terms, may_pull);
    if let [only] = &moves[..]
        && only.gain > 0
    {
        return smallvec::smallvec![offer(graph, node, only)];
    }
    let moves = moves.into_iter().take(MOVES_TRIED);
    let mut moves: Vec<(i64, Split)> = moves.map(|split| (total_gain(graph, &terms, &split), split)).collect();
    moves.sort_by_key(|(gain, _)| -gain);
    // The estimate cannot see what factoring or grouping will make of the parts, so a near miss is offered too.
    let enough = moves.first().map_or(0, |(gain, _)| (gain - 2 * i64::from(SYMBOL)).max(1));
    moves
        .iter()
        .filter(|(gain, _)| *gain >= enough)
        .take(graph.plan.splits_offered)
        .map(|(_, split)| offer(graph, node, split))
        .collect()
}

/// A term with `x^(n - 1)` as `x^n` over `x`, so that it shares a factor with `x^n`.
fn with_shifts_split(graph: &mut Graph, term: Id) -> Monomial {
    let mut monomial = graph.monomial(term);
    for (power, _) in monomial.powers.clone().into_iter().filter(|(_, exponent)| exponent.is_one()) {
        let (Head::Pow, &[base, exponent]) = (&graph.shape(power).head, &graph.shape(power).args[..]) else { continue };
        let mut parts = graph.operands(&Head::Add, exponent);
        let shift = parts.iter().position(|part| graph.value(*part).is_some_and(Rational::is_integer));
        let Some(shift) = shift.filter(|_| graph.facts(base).range.nonzero && !graph.profile(base).is_constant())
        else {
            continue;
        };
        let shift = graph.value(parts.remove(shift)).cloned().unwrap_or(Rational::ZERO);
        let exponent = graph.chain(Head::Add, parts);
        let unshifted = graph.power(base, exponent);
        let powers = [
            (power, Rational::MINUS_ONE),
            (graph.representative(unshifted), Rational::ONE),
            (graph.representative(base), shift),
        ];
        monomial = monomial.times(&Monomial { coefficient: Rational::ONE, powers: powers.into_iter().collect() });
    }
    monomial
}

fn offer(graph: &mut Graph, node: &Node, split: &Split) -> Id {
    let inside = split.inside.iter().map(|term| graph.product_of(term)).collect();
    let mut factors: Args = smallvec::smallvec![graph.chain(Head::Add, inside)];
    factors.extend(split.common.powers.iter().map(|(base, exponent)| graph.raised(*base, exponent)));
    factors.extend((!split.common.coefficient.is_one()).then(|| graph.number(split.common.coefficient.clone())));
    let mut parts: Args = smallvec::smallvec![graph.build(Node { head: Head::Mul, args: factors })];
    let rest: Args = chosen(&node.args, !split.subset).copied().collect();
    if !rest.is_empty() {
        parts.push(graph.chain(Head::Add, rest));
    }
    graph.offer(Node { head: Head::Add, args: parts })
}

/// What a split saves in all, if each later move is the greediest.
fn total_gain(graph: &Graph, terms: &[Monomial], split: &Split) -> i64 {
    let has_rest = terms.len() > split.inside.len() + 1;
    let rest: Vec<Monomial> = chosen(terms, !split.subset).filter(|_| has_rest).cloned().collect();
    let further = |terms: &[Monomial]| {
        splits(graph, terms, |_| true).first().map_or(0, |split| total_gain(graph, terms, split).max(0))
    };
    split.gain + further(&split.inside) + further(&rest)
}

/// The ways to pull something from two or more terms, best first.
fn splits(graph: &Graph, terms: &[Monomial], may_pull: impl Fn(Subset) -> bool) -> Vec<Split> {
    let mut subsets: SmallVec<[Subset; 8]> = SmallVec::new();
    let mut consider = |has: &dyn Fn(&Monomial) -> bool| {
        let subset =
            terms.iter().enumerate().fold(0, |subset: Subset, (index, term)| subset | Subset::from(has(term)) << index);
        if subset.count_ones() > 1 && !subsets.contains(&subset) && may_pull(subset) {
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
        if !term.coefficient.has_size_of(&Rational::ONE) {
            consider(&|other| other.coefficient.has_size_of(&term.coefficient));
        }
        if !term.coefficient.is_integer() && !graph.mode().decimals {
            let denominator = term.coefficient.denominator();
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
    let whole = split_by(graph, terms, subset, powers.clone())?;
    // `G*(M/a - M/b)` is smaller than `G*M*(1/a - 1/b)`.
    let needs_a_one = |term: &&Monomial| Company::of(term) == Company::Alone && !term.powers.is_empty();
    let lightest = powers
        .iter()
        .enumerate()
        .filter(|(_, (_, exponent))| exponent.is_positive())
        .min_by_key(|(_, (base, _))| graph.profile(*base).weight);
    let Some((left_inside, _)) = lightest.filter(|_| whole.inside.iter().filter(needs_a_one).count() > 1) else {
        return Some(whole);
    };
    powers.remove(left_inside);
    split_by(graph, terms, subset, powers).into_iter().chain([whole]).max_by_key(|split| split.gain)
}

fn split_by(graph: &Graph, terms: &[Monomial], subset: Subset, powers: Powers) -> Option<Split> {
    let members = chosen(terms, subset);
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
