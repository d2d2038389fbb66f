//! Exact arithmetic.

use egg::Id;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

use crate::algebra::primes::as_power;
use crate::engine::graph::Graph;
use crate::engine::graph::node::{Args, Head, Node};
use crate::expr::{Function, Rational};
use crate::work::Budget;

/// A power or factorial with many more bits than this is left as it is written.
const LONGEST_POWER: u64 = 1 << 18;
/// The limit on a number's digits, in bits.
const LONGEST_PRODUCT: u64 = crate::limits::NUMBER_DIGITS * 10 / 3;

pub fn fold(graph: &mut Graph, node: &Node) -> Option<Id> {
    let values: SmallVec<[Rational; 4]> = node.args.iter().filter_map(|arg| graph.value(*arg).cloned()).collect();
    let has_others = values.len() < node.args.len();
    if has_others && matches!(node.head, Head::Call(Function::Floor | Function::Ceil | Function::Round)) {
        return rounded_range(graph, node);
    }
    let may_fold_part =
        matches!(node.head, Head::Add | Head::Mul | Head::Call(Function::Min | Function::Max)) && values.len() > 1;
    if has_others && !may_fold_part {
        return None;
    }
    if has_others && node.head != Head::Mul && !graph.program.laws.of(&node.head).commutative {
        return fold_neighbours(graph, node);
    }
    let value = fold_numbers(&node.head, &values, graph.mode().complex, &graph.budget)?;
    let is_identity = (node.head == Head::Add && value.is_zero()) || (node.head == Head::Mul && value.is_one());
    let mut args: Args = node.args.iter().copied().filter(|arg| graph.value(*arg).is_none()).collect();
    if !is_identity {
        args.insert(0, graph.number(value));
    }
    Some(graph.chain(node.head.clone(), args))
}

/// The whole number that the argument rounds to, if that is the same from one end of its range to the other.
fn rounded_range(graph: &mut Graph, node: &Node) -> Option<Id> {
    let range = Some(graph.facts(node.args[0])).filter(|facts| facts.real)?.range;
    let [low, high] = [range.low, range.high].map(match node.head {
        Head::Call(Function::Floor) => f64::floor,
        Head::Call(Function::Ceil) => f64::ceil,
        _ => f64::round,
    });
    let whole = low.to_i64().filter(|_| low == high)?;
    Some(graph.number(whole.into()))
}

/// Folds the numbers that stand side by side in a chain whose order must be kept.
fn fold_neighbours(graph: &mut Graph, node: &Node) -> Option<Id> {
    let are_numbers = |a: &Id, b: &Id| graph.value(*a).is_some() && graph.value(*b).is_some();
    let runs: Vec<&[Id]> = node.args.chunk_by(are_numbers).collect();
    let args = (runs.len() < node.args.len())
        .then(|| runs.iter().map(|run| graph.chain(node.head.clone(), Args::from_slice(run))).collect::<Args>())?;
    Some(graph.chain(node.head.clone(), args))
}

/// Pays for arithmetic, unless it would take so much that too little is left for the rest of the line.
fn pay(budget: &Budget, work: u64) -> Option<()> {
    (work < budget.left() / 2).then(|| budget.spend(work).ok())?
}

/// The value of an operator on numbers, if it is rational and of a size worth writing down.
pub fn fold_numbers(head: &Head, values: &[Rational], complex: bool, budget: &Budget) -> Option<Rational> {
    let combine = |step: fn(&Rational, &Rational) -> Rational| {
        values[1..].iter().try_fold(values[0].clone(), |total, next| {
            pay(budget, total.work() + next.work())?;
            Some(step(&total, next)).filter(|result| result.bits() <= LONGEST_PRODUCT)
        })
    };
    match (head, values) {
        (_, []) => None,
        (Head::Add, _) => combine(|a, b| a + b),
        (Head::Mul, _) => combine(|a, b| a * b),
        (Head::Pow, [base, exponent]) if !(complex && base.is_negative()) || exponent.is_integer() => {
            power(base, exponent, budget)
        }
        (Head::Call(Function::Min), _) => combine(|a, b| a.min(b).clone()),
        (Head::Call(Function::Max), _) => combine(|a, b| a.max(b).clone()),
        (Head::Call(Function::Gcd), _) => combine(|a, b| a.gcd(b)),
        (Head::Call(Function::Lcm), _) => {
            combine(|a, b| if a.is_zero() { Rational::ZERO } else { (&(a * b) / &a.gcd(b)).abs() })
        }
        (Head::Call(Function::Abs), [value]) => Some(value.abs()),
        (Head::Call(Function::Sign), [value]) => Some((value.sign() as i64).into()),
        (Head::Call(Function::Floor), [value]) => Some(value.floor()),
        (Head::Call(Function::Ceil), [value]) => Some(-&(-value).floor()),
        (Head::Call(Function::Round), [value]) => Some(value.round()),
        (Head::Call(Function::Mod), [_, modulus]) if !modulus.is_zero() => combine(|a, b| a - &(b * &(a / b).floor())),
        (Head::Call(Function::Factorial), [value]) => factorial(value.to_i64()?, budget),
        (Head::Call(Function::Gamma), [value]) => factorial(value.to_i64()? - 1, budget),
        (Head::Call(Function::Binomial), [top, count]) => binomial(top, count, budget),
        (Head::Call(Function::Log), [value, base]) => logarithm(value, base),
        _ => None,
    }
}

fn power(base: &Rational, exponent: &Rational, budget: &Budget) -> Option<Rational> {
    if base.is_zero() {
        return exponent.is_positive().then_some(Rational::ZERO);
    }
    if base.abs().is_one() && (base.is_one() || !exponent.has_even_denominator()) {
        return Some(if exponent.has_even_numerator() { Rational::ONE } else { base.clone() });
    }
    let (count, index) = exponent.as_small()?;
    let bits = base.bits().div_ceil(index as u64).saturating_mul(count.unsigned_abs());
    if (count.abs() > 1 && bits > 2 * LONGEST_POWER)
        || (index > 1 && (index as u64 > base.bits() || base.bits() > LONGEST_POWER))
    {
        return None;
    }
    pay(budget, if index > 1 { 8 * base.work() } else { 0 } + bits / 16)?;
    let root = if index == 1 { base.clone() } else { base.root(index as u32)? };
    Some(root.pow(i32::try_from(count).ok()?))
}

fn factorial(number: i64, budget: &Budget) -> Option<Rational> {
    let bits = u64::try_from(number).ok()?.saturating_mul(u64::from(number.max(1).ilog2()));
    pay(budget, Some(bits).filter(|bits| *bits <= LONGEST_POWER)? / 4)?;
    Some(product_of_range(1, number))
}

fn binomial(top: &Rational, count: &Rational, budget: &Budget) -> Option<Rational> {
    let rest = top - count;
    let count = if top.is_integer() && !rest.is_negative() { count.min(&rest) } else { count };
    let count = u64::try_from(count.to_i64()?).ok()?;
    let bits = count.saturating_mul(top.bits() + u64::from(count.max(1).ilog2()));
    pay(budget, Some(bits).filter(|bits| *bits <= LONGEST_POWER)? * count / 64)?;
    Some(
        (0..count as i64).fold(Rational::ONE, |product, step| &(&product * &(top - &step.into())) / &(step + 1).into()),
    )
}

// Halving keeps the operands of each product alike in length.
fn product_of_range(first: i64, last: i64) -> Rational {
    if first >= last {
        return first.into();
    }
    let middle = first.midpoint(last);
    &product_of_range(first, middle) * &product_of_range(middle + 1, last)
}

fn logarithm(value: &Rational, base: &Rational) -> Option<Rational> {
    if !value.is_positive() || !base.is_positive() || base.is_one() {
        return None;
    }
    if value.is_one() {
        return Some(Rational::ZERO);
    }
    let ((root, count), (base_root, base_count)) = (as_power(value), as_power(base));
    (root == base_root).then(|| Rational::new(count, base_count))
}
