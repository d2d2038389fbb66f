//! Roots as a textbook leaves them: `sqrt(50*x^3)/5` as `x*sqrt(2*x)`.

use egg::Id;

use super::radical::HIGHEST_INDEX;
use crate::algebra::primes::{prime_powers, product};
use crate::engine::graph::Graph;
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::node::{Args, Head, Node};
use crate::expr::{Function, Rational};

/// The most bits that a radicand's number may come to.
const LONGEST_RADICAND: u64 = 1 << 12;
const HIGHEST_POWER: i64 = 1000;

/// All that goes under one root, above or below the line.
struct Radical {
    index: i64,
    divides: bool,
    radicand: Monomial,
}

/// What stands outside the roots.
struct Outside {
    plain: Monomial,
    /// Factors that count only by their size.
    absolute: Monomial,
}

pub fn reduce_roots(graph: &mut Graph, node: &Node) -> Option<Id> {
    let whole = match (&node.head, &node.args[..]) {
        (Head::Mul, factors) => graph.monomial_of(factors),
        (Head::Pow, &[base, exponent]) => power_of(graph.representative(base), graph.value(exponent)?.clone()),
        _ => return None,
    };
    if whole.powers.iter().all(|(_, exponent)| exponent.is_integer()) || !graph.afford(40 * whole.powers.len() as u64) {
        return None;
    }
    let mut outside = Outside { plain: Monomial::number(whole.coefficient), absolute: Monomial::number(Rational::ONE) };
    let mut radicals: Vec<Radical> = Vec::new();
    for (base, exponent) in whole.powers {
        match Radical::of(graph, base, &exponent) {
            Some(radical) => radicals.push(radical),
            None => outside.include(graph, base, exponent),
        }
    }
    let mut roots = Args::new();
    for mut radical in joined(radicals) {
        radical.give_up_powers(graph, &mut outside);
        let radicand = graph.product_of(&radical.radicand);
        if graph.value(radicand).is_none_or(|value| !value.is_one()) {
            roots.push(graph.raised(radicand, &Rational::new(if radical.divides { -1 } else { 1 }, radical.index)));
        }
    }
    let mut factors = outside.factors(graph);
    factors.extend(roots);
    // Built, the product would take the powers back under their roots.
    Some(if factors.is_empty() {
        graph.number(Rational::ONE)
    } else {
        graph.offer(Node { head: Head::Mul, args: factors })
    })
}

fn power_of(base: Id, exponent: Rational) -> Monomial {
    Monomial { coefficient: Rational::ONE, powers: smallvec::smallvec![(base, exponent)] }
}

fn raised(monomial: &Monomial, power: i64) -> Monomial {
    let powers = monomial.powers.iter().map(|(base, exponent)| (*base, exponent * &power.into()));
    Monomial { coefficient: monomial.coefficient.pow(power as i32), powers: powers.collect() }
}

/// Puts roots of one index together, and the root of a number with one whose index is a multiple of its own.
fn joined(mut radicals: Vec<Radical>) -> Vec<Radical> {
    radicals.sort_by_key(|radical| -radical.index);
    let mut joined: Vec<Radical> = Vec::new();
    for radical in radicals {
        let is_number = radical.radicand.powers.is_empty() && radical.radicand.coefficient.is_positive();
        let takes = |other: &&mut Radical| {
            let has_number = is_number && !other.radicand.coefficient.is_one() && other.index % radical.index == 0;
            other.divides == radical.divides && (other.index == radical.index || has_number)
        };
        match joined.iter_mut().find(takes) {
            Some(other) => {
                other.radicand = raised(&radical.radicand, other.index / radical.index).times(&other.radicand)
            }
            None => joined.push(radical),
        }
    }
    joined
}

impl Radical {
    /// There is none for a whole power, nor for a power of a sum, which has nothing to give up.
    fn of(graph: &Graph, base: Id, exponent: &Rational) -> Option<Self> {
        let (power, index) = exponent.as_small().filter(|(_, index)| (2..=HIGHEST_INDEX).contains(index))?;
        let inner = graph.monomial(base);
        let is_small =
            |(_, exponent): &(Id, Rational)| exponent.to_i64().is_some_and(|count| count.abs() <= HIGHEST_POWER);
        let is_in_reach =
            power.abs() <= HIGHEST_POWER && inner.coefficient.bits() * power.unsigned_abs() <= LONGEST_RADICAND;
        let is_open = graph.shape(base).head != Head::Add && !inner.coefficient.is_zero();
        (is_open && is_in_reach && inner.powers.iter().all(is_small)).then(|| Self {
            index,
            divides: power < 0,
            radicand: raised(&inner, power.abs()),
        })
    }

    fn give_up_powers(&mut self, graph: &mut Graph, outside: &mut Outside) {
        let (index, side) = (self.index, if self.divides { -1 } else { 1 });
        let number = self.radicand.coefficient.clone();
        if number.is_integer() || !graph.mode().decimals {
            let size = product(&prime_powers(&number.abs()), |count| count.div_euclid(index));
            let root = if number.is_negative() && index % 2 == 1 { -&size } else { size };
            self.radicand.coefficient = &number / &root.pow(index as i32);
            outside.plain.coefficient = &outside.plain.coefficient * &root.pow(side);
        }
        let count = |exponent: &Rational| exponent.to_i64().expect("it is small and whole");
        let typed = self.radicand.powers.clone();
        self.radicand.powers.iter_mut().for_each(|(_, exponent)| *exponent = (count(exponent) % index).into());
        self.radicand.powers.retain(|(_, exponent)| !exponent.is_zero());
        let rest = graph.product_of(&self.radicand);
        let is_rest_safe = index % 2 == 1 || graph.facts(rest).range.low >= 0.0;
        let mut unknown = self.radicand.powers.iter().filter(|(base, _)| !graph.facts(*base).range.is_positive());
        // The one factor of unknown sign that is left under an even root is not negative.
        let signed = unknown.next().filter(|(_, exponent)| unknown.next().is_none() && count(exponent) % 2 != 0);
        let mut signed = signed.filter(|_| self.radicand.coefficient.is_positive()).map(|(base, _)| *base);
        // Where a factor that leaves for good is zero, the rest may be negative although the whole is not.
        let must_stay = |(base, exponent): &(Id, Rational)| {
            !is_rest_safe && count(exponent) % index == 0 && !graph.facts(*base).range.nonzero
        };
        if typed.iter().any(must_stay) {
            signed = None;
        }
        for power @ (base, exponent) in &typed {
            let taken = Rational::from(count(exponent) / index * i64::from(side));
            if must_stay(power) {
                self.radicand.powers.push(power.clone());
            } else if index % 2 == 1 || signed == Some(*base) {
                outside.include(graph, *base, taken);
            } else {
                outside.absolute = power_of(*base, taken).times(&outside.absolute);
            }
        }
    }
}

impl Outside {
    fn include(&mut self, graph: &Graph, base: Id, exponent: Rational) {
        match (graph.shape(base), exponent.to_i64().filter(|count| count.abs() <= HIGHEST_POWER)) {
            (Node { head: Head::Call(Function::Abs), args }, Some(count)) => {
                let inner = Monomial { coefficient: Rational::ONE, ..graph.monomial(args[0]) };
                let is_plain =
                    graph.coefficient(args[0]).is_one() && inner.powers.iter().all(|(_, power)| power.is_integer());
                match is_plain {
                    true => self.absolute = raised(&inner, count).times(&self.absolute),
                    false => self.plain = power_of(base, exponent).times(&self.plain),
                }
            }
            _ => self.plain = power_of(base, exponent).times(&self.plain),
        }
    }

    fn factors(mut self, graph: &mut Graph) -> Args {
        let mut sides = [(); 2].map(|()| Monomial::number(Rational::ONE));
        for (base, exponent) in self.absolute.powers {
            if exponent.has_even_numerator() || graph.facts(base).range.low >= 0.0 {
                self.plain = power_of(base, exponent).times(&self.plain);
            } else {
                sides[usize::from(exponent.is_negative())].powers.push((base, exponent.abs()));
            }
        }
        let mut factors: Args =
            self.plain.powers.iter().map(|(base, exponent)| graph.raised(*base, exponent)).collect();
        for (side, exponent) in
            sides.iter().zip([Rational::ONE, Rational::MINUS_ONE]).filter(|(side, _)| !side.powers.is_empty())
        {
            let inside = graph.product_of(side);
            let size = graph.build(Node::new(Head::Call(Function::Abs), [inside]));
            factors.push(graph.raised(size, &exponent));
        }
        factors.extend((!self.plain.coefficient.is_one()).then(|| graph.number(self.plain.coefficient)));
        factors
    }
}
