//! Moves numbers between a product and its brackets: `2.5*y*(4*x + 3)` needs one fewer as `y*(10*x + 7.5)`.

use egg::Id;
use smallvec::SmallVec;

use super::weigh::Company;
use crate::engine::graph::Graph;
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::node::{Head, Node};
use crate::expr::Rational;

const HIGHEST_POWER: i64 = 16;
const MOST_BRACKETS: usize = 12;

struct Bracket {
    position: usize,
    sum: Id,
    power: i32,
    terms: Vec<Monomial>,
}

impl Bracket {
    fn at(graph: &Graph, position: usize, factor: Id) -> Option<Self> {
        let (sum, exponent) = graph.base_and_exponent(factor);
        let power = exponent.to_i64().filter(|power| (1..=HIGHEST_POWER).contains(&power.abs()))? as i32;
        let node = graph.shape(sum);
        let is_open = node.head == Head::Add && graph.afford(4 * node.args.len() as u64);
        is_open.then(|| Self {
            position,
            sum,
            power,
            terms: node.args.iter().map(|term| graph.monomial(*term)).collect(),
        })
    }

    fn coefficients(&self, graph: &Graph) -> SmallVec<[(&Rational, Company); 8]> {
        let mut terms: SmallVec<[&Monomial; 8]> = self.terms.iter().collect();
        // A term with a bracket of its own may absorb its number there, so another should lose its number first.
        terms.sort_by_key(|term| term.powers.iter().any(|(base, _)| graph.shape(*base).head == Head::Add));
        terms.into_iter().map(|term| (&term.coefficient, Company::of(term))).collect()
    }
}

pub fn absorb(graph: &mut Graph, node: &Node) -> Option<Id> {
    let (Head::Mul, factors) = (&node.head, &node.args) else { return None };
    let product = graph.monomial_of(factors);
    let brackets = factors.iter().enumerate().filter_map(|(position, factor)| Bracket::at(graph, position, *factor));
    let brackets: Vec<Bracket> = brackets.take(MOST_BRACKETS).collect();
    let scales = best_scales(graph, &product, &brackets)?;

    let mut args = factors.clone();
    for (bracket, scale) in brackets.iter().zip(&scales).filter(|(_, scale)| !scale.is_one()) {
        let sum = graph.scaled_terms(bracket.sum, &scale.recip());
        args[bracket.position] = graph.raised(sum, &i64::from(bracket.power).into());
    }
    let mut was_number = factors.iter().map(|factor| graph.value(*factor).is_some());
    args.retain(|_| was_number.next() == Some(false));
    let coefficient = coefficient_after(&product, &brackets, &scales);
    args.extend((!coefficient.is_one()).then(|| graph.number(coefficient)));
    Some(graph.offer(Node { head: Head::Mul, args }))
}

fn coefficient_after(product: &Monomial, brackets: &[Bracket], scales: &[Rational]) -> Rational {
    let moved = brackets.iter().zip(scales).filter(|(_, scale)| !scale.is_one());
    moved.fold(product.coefficient.clone(), |coefficient, (bracket, scale)| &coefficient * &scale.pow(bracket.power))
}

/// The number to take out of each bracket, if that makes the product lighter.
fn best_scales(graph: &Graph, product: &Monomial, brackets: &[Bracket]) -> Option<Vec<Rational>> {
    let numbers = brackets.iter().flat_map(|bracket| &bracket.terms).chain([product]).map(|term| &term.coefficient);
    if brackets.is_empty() || numbers.into_iter().any(|number| number.is_zero() || number.bits() > 1024) {
        return None;
    }
    let coefficients: Vec<_> = brackets.iter().map(|bracket| bracket.coefficients(graph)).collect();
    let weight = |scales: &[Rational]| {
        let outside = coefficient_after(product, brackets, scales);
        graph.afford(outside.work() * brackets.len() as u64);
        let inside: u32 = coefficients.iter().zip(scales).map(|(terms, scale)| graph.scaled_weight(terms, scale)).sum();
        inside + graph.coefficient_weight(&outside, &Rational::ONE, Company::of(product))
    };
    let unchanged = vec![Rational::ONE; brackets.len()];
    let lightest: Vec<Rational> = coefficients.iter().map(|terms| graph.best_scale(terms, |_| 0).0).collect();
    let mut options = vec![unchanged.clone()];
    for start in if lightest == unchanged { vec![unchanged] } else { vec![unchanged, lightest] } {
        // One bracket takes in all that stands outside.
        let outside = coefficient_after(product, brackets, &start).abs();
        for (index, bracket) in brackets.iter().enumerate() {
            let root = if bracket.power.abs() == 1 {
                Some(outside.clone())
            } else {
                outside.root(bracket.power.unsigned_abs())
            };
            let Some(root) = root else { continue };
            let mut scales = start.clone();
            scales[index] = &scales[index] * &root.pow(-bracket.power.signum());
            options.push(scales);
        }
        options.push(start);
    }
    options.into_iter().min_by_key(|scales| weight(scales)).filter(|scales| scales.iter().any(|scale| !scale.is_one()))
}
