//! The steps to a normal form of sums and products.

use egg::Id;
use smallvec::SmallVec;

use crate::engine::graph::Graph;
use crate::engine::graph::node::{Args, Head, Node};
use crate::engine::graph::profile::Profile;
use crate::expr::Rational;

pub fn collect(graph: &mut Graph, node: &Node) -> Option<Id> {
    graph.afford(2 * node.args.len() as u64);
    match node.head {
        Head::Add => like_terms(graph, &node.args),
        Head::Mul => like_factors(graph, &node.args),
        _ => None,
    }
}

fn like_terms(graph: &mut Graph, args: &[Id]) -> Option<Id> {
    let split = |term: &Id| {
        let (coefficient, mut factors) = graph.split_coefficient(*term);
        if graph.program.laws.of(&Head::Mul).commutative {
            factors.sort_unstable();
        }
        (factors, coefficient, *term)
    };
    let mut terms: SmallVec<[_; 6]> = args.iter().map(split).collect();
    if graph.program.laws.of(&Head::Add).commutative {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
    }
    if terms.windows(2).all(|pair| pair[0].0 != pair[1].0) {
        return None;
    }
    let mut collected = Args::new();
    for like in terms.chunk_by(|a, b| a.0 == b.0) {
        let mut total = Rational::ZERO;
        for (_, coefficient, _) in like {
            graph.afford(total.work() + coefficient.work()).then(|| total = &total + coefficient)?;
        }
        match like {
            [(.., only)] => collected.push(*only),
            _ if total.is_zero() => {}
            _ => collected.push(graph.times(total, like[0].0.clone())),
        }
    }
    Some(graph.chain(Head::Add, collected))
}

/// Whether a base that may be negative has a root by a number and one by a variable: `x^(1/3)*x^(1/n)`.
///
/// Floats can take each of those, but nothing tells them that the sum of the two exponents is an odd root.
fn are_unlike_roots(graph: &Graph, base: Id, mut exponents: impl Iterator<Item = Id> + Clone) -> bool {
    let has_variable_index =
        |exponent: Id| graph.monomial(exponent).powers.iter().any(|(_, power)| power.is_negative());
    !graph.mode().complex
        && graph.facts(base).range.low < 0.0
        && exponents.clone().any(|exponent| graph.value(exponent).is_some_and(|value| !value.is_integer()))
        && exponents.any(has_variable_index)
}

fn like_factors(graph: &mut Graph, args: &[Id]) -> Option<Id> {
    // A number is no power of itself here, or `2*sqrt(2)` would not stay as it is.
    let split = |factor: &Id| match graph.shape(*factor) {
        Node { head: Head::Pow, args } => (Some(graph.representative(args[0])), Some(args[1]), *factor),
        _ => (graph.value(*factor).is_none().then(|| graph.representative(*factor)), None, *factor),
    };
    let mut factors: SmallVec<[_; 6]> = args.iter().map(split).collect();
    if graph.program.laws.of(&Head::Mul).commutative {
        factors.sort_by_key(|(base, ..)| *base);
    }
    for like in factors.chunk_by_mut(|a, b| a.0.is_some() && a.0 == b.0).filter(|like| like.len() > 1) {
        if like[0].0.is_some_and(|base| are_unlike_roots(graph, base, like.iter().filter_map(|factor| factor.1))) {
            like.iter_mut().for_each(|factor| factor.0 = None);
        }
    }
    let are_like = |a: &(Option<Id>, _, _), b: &(Option<Id>, _, _)| a.0.is_some() && a.0 == b.0;
    if !factors.windows(2).any(|pair| are_like(&pair[0], &pair[1])) {
        return None;
    }
    let mut collected = Args::new();
    for like in factors.chunk_by(are_like) {
        let (Some(base), true) = (like[0].0, like.len() > 1) else {
            collected.push(like[0].2);
            continue;
        };
        let exponents: Args =
            like.iter().map(|(_, exponent, _)| exponent.unwrap_or_else(|| graph.number(Rational::ONE))).collect();
        let total = graph.chain(Head::Add, exponents);
        match graph.value(total) {
            Some(value) if value.is_zero() => {}
            Some(value) if value.is_one() => collected.push(base),
            _ => collected.push(graph.power(base, total)),
        }
    }
    Some(graph.chain(Head::Mul, collected))
}

pub fn distribute(graph: &mut Graph, node: &Node) -> Option<Id> {
    match (&node.head, &node.args[..]) {
        (Head::Mul, &[a, b]) => {
            let (scale, sum) = graph.value(a).map(|scale| (scale, b)).or_else(|| Some((graph.value(b)?, a)))?;
            let scale = scale.clone();
            (graph.shape(sum).head == Head::Add).then(|| graph.scaled_terms(sum, &scale))
        }
        (Head::Pow, &[base, exponent]) if graph.shape(base).head == Head::Mul && graph.facts(exponent).integer => {
            let powers =
                graph.operands(&Head::Mul, base).into_iter().map(|factor| graph.power(factor, exponent)).collect();
            Some(graph.chain(Head::Mul, powers))
        }
        _ => None,
    }
}

/// `x/3 + 1/4` as `(4*x + 3)/12`.
pub fn over_number(graph: &mut Graph, node: &Node) -> Option<Id> {
    let is_open = node.head == Head::Add && !graph.mode().decimals && graph.afford(4 * node.args.len() as u64);
    let coefficients = node.args.iter().map(|term| graph.coefficient(*term)).take_while(|_| is_open);
    let content = coefficients.fold(Rational::ZERO, |common, coefficient| common.gcd(&coefficient));
    if content.is_integer() || !graph.afford(content.work() * node.args.len() as u64) {
        return None;
    }
    let terms = node.args.iter().map(|term| graph.scaled(*term, &content.recip())).collect();
    let factors = [graph.chain(Head::Add, terms), graph.number(content)];
    Some(graph.offer(Node::new(Head::Mul, factors)))
}

pub fn content(graph: &mut Graph, node: &Node) -> Option<Id> {
    match (&node.head, &node.args[..]) {
        (Head::Pow, &[base, exponent]) if graph.value(exponent)?.is_integer() => {
            let powers = content_and_rest(graph, base)?.map(|part| graph.power(part, exponent));
            Some(graph.chain(Head::Mul, Args::from_slice(&powers)))
        }
        (Head::Mul, factors) => {
            let mut parts = Args::new();
            for factor in factors {
                match content_and_rest(graph, *factor) {
                    Some(both) => parts.extend(both),
                    None => parts.push(*factor),
                }
            }
            (parts.len() > factors.len()).then(|| graph.chain(Head::Mul, parts))
        }
        _ => None,
    }
}

/// A sum as a number times a sum with a positive leading term, and whole coefficients made coprime.
fn content_and_rest(graph: &mut Graph, sum: Id) -> Option<[Id; 2]> {
    let node = graph.shape(sum);
    if node.head != Head::Add || !graph.afford(node.args.len() as u64) {
        return None;
    }
    let mut content = Rational::ZERO;
    for term in &node.args {
        let coefficient = graph.coefficient(*term);
        content = if coefficient.is_integer() && graph.afford(coefficient.work()) {
            content.gcd(&coefficient)
        } else {
            Rational::ONE
        };
        if content.is_one() {
            break;
        }
    }
    if Profile::of_leader(&graph.egraph, node).negative {
        content = -&content;
    }
    if content.is_one() || content.is_zero() {
        return None;
    }
    let rest = graph.scaled_terms(sum, &content.recip());
    graph.class_mut(rest).was_typed_negated |= content.is_negative() && graph.is_loading();
    Some([rest, graph.number(content)])
}
