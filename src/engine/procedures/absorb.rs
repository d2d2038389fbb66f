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
/// In bits.
const LONGEST_NUMBER: u64 = 1024;

struct Bracket {
    position: usize,
    power: i32,
    terms: Vec<Monomial>,
}

impl Bracket {
    fn at(graph: &mut Graph, position: usize, factor: Id) -> Option<Self> {
        let (sum, power) = bracket_of(graph, graph.base_and_exponent(factor))?;
        let terms = graph.operands(&Head::Add, sum);
        graph.afford(4 * terms.len() as u64).then(|| Self {
            position,
            power,
            terms: terms.into_iter().map(|term| with_number_in_front(graph, term)).collect(),
        })
    }

    fn coefficients(&self, graph: &Graph) -> SmallVec<[(&Rational, Company); 8]> {
        let mut terms: SmallVec<[&Monomial; 8]> = self.terms.iter().collect();
        // A term with a bracket of its own may absorb its number there, so another should lose its number first.
        terms.sort_by_key(|term| term.powers.iter().any(|(base, _)| graph.shape(*base).head == Head::Add));
        terms.into_iter().map(|term| (&term.coefficient, company(graph, term))).collect()
    }
}

pub fn absorb(graph: &mut Graph, node: &Node) -> Option<Id> {
    let (Head::Mul, factors) = (&node.head, &node.args) else { return None };
    if graph.mode().rounding.is_some() && !has_spare_number(graph, factors) {
        return None;
    }
    let product = graph.monomial_of(factors);
    let brackets = factors.iter().enumerate().filter_map(|(position, factor)| Bracket::at(graph, position, *factor));
    let brackets: Vec<Bracket> = brackets.take(MOST_BRACKETS).collect();
    let scales = best_scales(graph, &product, &brackets)?;

    let mut args = factors.clone();
    for (bracket, scale) in brackets.iter().zip(&scales).filter(|(_, scale)| !scale.is_one()) {
        let scale = Monomial::number(scale.recip());
        let terms = bracket.terms.iter().map(|term| graph.product_of(&term.clone().times(&scale))).collect();
        let sum = graph.chain(Head::Add, terms);
        args[bracket.position] = graph.raised(sum, &i64::from(bracket.power).into());
    }
    let mut was_number = factors.iter().map(|factor| graph.value(*factor).is_some());
    args.retain(|_| was_number.next() == Some(false));
    let coefficient = coefficient_after(&product, &brackets, &scales);
    args.extend((!coefficient.is_one()).then(|| graph.number(coefficient)));
    Some(graph.offer(Node { head: Head::Mul, args }))
}

/// The sum and the whole power of a factor that has them.
fn bracket_of(graph: &Graph, (base, exponent): (Id, Rational)) -> Option<(Id, i32)> {
    let power = exponent.to_i64().filter(|power| (1..=HIGHEST_POWER).contains(&power.abs()))?;
    (graph.shape(base).head == Head::Add).then_some((base, power as i32))
}

/// A constant that will be rounded prints as the term's number, whatever the coefficient is.
fn company(graph: &Graph, term: &Monomial) -> Company {
    let has_constant = || term.powers.iter().any(|(base, _)| graph.profile(*base).is_constant());
    if graph.mode().rounding.is_some() && has_constant() { Company::Alone } else { Company::of(term) }
}

fn has_number(graph: &Graph, term: &Monomial) -> bool {
    !term.coefficient.has_size_of(&Rational::ONE) || company(graph, term) == Company::Alone
}

/// Where all numbers weigh the same: the place of a bracket that can hand one to its term at no cost, with the number.
fn number_to_hand_out(graph: &Graph, term: &Monomial) -> Option<(usize, Rational)> {
    let mut powers =
        term.powers.iter().enumerate().take_while(|_| graph.mode().rounding.is_some() && !has_number(graph, term));
    powers.find_map(|(place, power)| {
        let inner = || graph.shape(power.0).args.iter().map(|term| graph.monomial(*term));
        bracket_of(graph, power.clone()).filter(|_| inner().all(|term| has_number(graph, &term)))?;
        Some((place, inner().find(|term| company(graph, term) == Company::Factors)?.coefficient.abs()))
    })
}

/// `(2.5*x + 4)^2` as `6.25*(x + 1.6)^2`, whose number can then join others.
fn with_number_in_front(graph: &mut Graph, term: Id) -> Monomial {
    let mut term = graph.monomial(term);
    if let Some((place, number)) =
        number_to_hand_out(graph, &term).filter(|(_, number)| !number.is_zero() && number.bits() <= LONGEST_NUMBER)
        && let Some((sum, power)) = bracket_of(graph, term.powers[place].clone())
    {
        term.powers[place].0 = graph.scaled_terms(sum, &number.recip());
        term.coefficient = &term.coefficient * &number.pow(power);
    }
    term
}

/// Where all numbers weigh the same, one can go only if two factors could each take up a change of scale.
fn has_spare_number(graph: &Graph, factors: &[Id]) -> bool {
    let is_scaled = |term: &Id| {
        let term = graph.monomial(*term);
        has_number(graph, &term) || number_to_hand_out(graph, &term).is_some()
    };
    let takes_scale = |factor: &&Id| match (graph.value(**factor), graph.shape(graph.base_and_exponent(**factor).0)) {
        (Some(value), _) => !value.has_size_of(&Rational::ONE),
        (None, bracket) => bracket.head == Head::Add && bracket.args.iter().all(is_scaled),
    };
    factors.iter().filter(takes_scale).nth(1).is_some()
}

fn coefficient_after(product: &Monomial, brackets: &[Bracket], scales: &[Rational]) -> Rational {
    let moved = brackets.iter().zip(scales).filter(|(_, scale)| !scale.is_one());
    moved.fold(product.coefficient.clone(), |coefficient, (bracket, scale)| &coefficient * &scale.pow(bracket.power))
}

/// The number to take out of each bracket, if that makes the product lighter.
fn best_scales(graph: &Graph, product: &Monomial, brackets: &[Bracket]) -> Option<Vec<Rational>> {
    let numbers = brackets.iter().flat_map(|bracket| &bracket.terms).chain([product]).map(|term| &term.coefficient);
    if brackets.is_empty() || numbers.into_iter().any(|number| number.is_zero() || number.bits() > LONGEST_NUMBER) {
        return None;
    }
    let coefficients: Vec<_> = brackets.iter().map(|bracket| bracket.coefficients(graph)).collect();
    let weight = |scales: &[Rational]| {
        let outside = coefficient_after(product, brackets, scales);
        graph.afford(outside.work() * brackets.len() as u64);
        let inside: u32 = coefficients.iter().zip(scales).map(|(terms, scale)| graph.scaled_weight(terms, scale)).sum();
        inside + graph.coefficient_weight(&outside, &Rational::ONE, company(graph, product))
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
