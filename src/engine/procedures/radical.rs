//! Roots and powers of numbers, and of products.

use egg::Id;
use num_integer::Integer;

use crate::algebra::primes::{LONGEST_FACTORED, as_power, prime_powers, product};
use crate::engine::graph::Graph;
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::node::{Args, Head, Node};
use crate::expr::{Function, Rational};

/// Under a higher index the radicand would grow out of all proportion.
pub const HIGHEST_INDEX: i64 = 12;

pub fn radical(graph: &mut Graph, node: &Node) -> Option<Id> {
    let (Head::Pow, &[base, exponent]) = (&node.head, &node.args[..]) else { return None };
    let (top, index) = graph.value(exponent)?.as_small().filter(|(_, index)| *index > 1)?;
    let (coefficient, factors) = graph.split_coefficient(base);
    let size = coefficient.abs();
    // Nothing comes out of `10^7.3` that anyone would write.
    if size.is_one() || size.is_zero() || (graph.mode().decimals && index % 5 == 0 && factors.is_empty()) {
        return None;
    }
    if graph.mode().rounding.is_some() && !factors.is_empty() {
        // Any constant is one number in the end, so all of it can come out and join the others.
        let parts =
            [graph.times(&coefficient / &size, factors), graph.number(size)].map(|part| graph.power(part, exponent));
        return Some(graph.chain(Head::Mul, Args::from_slice(&parts)));
    }
    let is_in_reach = index <= HIGHEST_INDEX && size.bits().saturating_mul(top.unsigned_abs()) <= LONGEST_FACTORED;
    if !is_in_reach || (graph.mode().decimals && !size.is_integer()) || !graph.afford(40 * size.work()) {
        return None;
    }
    let powers = prime_powers(&size);
    if factors.is_empty() && coefficient.is_positive() {
        let common = powers.iter().fold(index, |common, (_, count)| common.gcd(&(count * top).rem_euclid(index)));
        let outside = product(&powers, |count| (count * top).div_euclid(index));
        let inside = product(&powers, |count| (count * top).rem_euclid(index) / common);
        if outside.is_one() && inside == size {
            return None;
        }
        let inside = graph.number(inside);
        let root = graph.raised(inside, &Rational::new(common, index));
        return Some(graph.times(outside, smallvec::smallvec![root]));
    }
    let outside = Some(product(&powers, |count| count / index)).filter(|outside| !outside.is_one())?;
    let inside = graph.times(&coefficient / &outside.pow(index as i32), factors);
    let root = graph.power(inside, exponent);
    Some(graph.times(outside.pow(top as i32), smallvec::smallvec![root]))
}

/// `ln(8)` as `3*ln(2)`, and `4^x` as `2^(2*x)`.
pub fn perfect_power(graph: &mut Graph, node: &Node) -> Option<Id> {
    let number = graph.value(*node.args.first()?).filter(|number| number.is_positive() && !number.is_one())?;
    let is_symbolic_power = node.head == Head::Pow && graph.value(node.args[1]).is_none();
    let applies = is_symbolic_power || (node.head == Head::Call(Function::Ln) && graph.mode().rounding.is_none());
    if !applies || number.bits() > LONGEST_FACTORED || !graph.afford(40 * number.work()) {
        return None;
    }
    // `ln(2/3)` is left as it is, where `ln(1/3)` gives up its sign.
    let (root, count) =
        Some(as_power(number)).filter(|(root, count)| count.abs() > 1 || (*count < 0 && root.is_integer()))?;
    let root = graph.number(root);
    Some(if is_symbolic_power {
        let exponent = graph.scaled(node.args[1], &count.into());
        graph.power(root, exponent)
    } else {
        let logarithm = graph.build(Node::new(node.head.clone(), [root]));
        graph.scaled(logarithm, &count.into())
    })
}

/// `x^2*y^2/z^2` as `(x*y/z)^2`.
pub fn group_powers(graph: &mut Graph, node: &Node) -> Option<Id> {
    let whole_power = |factor: &Id| graph.base_and_exponent(*factor).1.numerator().abs();
    let mut factors: Vec<(Rational, Id)> = node.args.iter().map(|factor| (whole_power(factor), *factor)).collect();
    factors.sort();
    let are_alike = |a: &(Rational, Id), b: &(Rational, Id)| a.0 == b.0 && !a.0.is_one() && !a.0.is_zero();
    if node.head != Head::Mul || !factors.windows(2).any(|pair| are_alike(&pair[0], &pair[1])) {
        return None;
    }
    let mut grouped = Args::new();
    for alike in factors.chunk_by(are_alike) {
        if let [(_, only)] = alike {
            grouped.push(*only);
            continue;
        }
        let roots = alike.iter().map(|(power, factor)| {
            let (base, exponent) = graph.base_and_exponent(*factor);
            (base, &exponent / power)
        });
        let base = graph.product_of(&Monomial { coefficient: Rational::ONE, powers: roots.collect() });
        grouped.push(graph.raised(base, &alike[0].0));
    }
    Some(graph.offer(Node { head: Head::Mul, args: grouped }))
}
