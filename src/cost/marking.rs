//! Finds the faults of a formula as it is printed, in time that follows its size.

use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;

use super::chains::{self, Term};
use super::faults::{CIRCULAR, Fault, Style, as_root, may_be_known};
use crate::expr::{Constant, Expr, Function, Op, Rational};

/// What is known of a subterm.
#[derive(Clone, Copy, Default)]
struct Marked {
    price: u64,
    /// What its sums add if the whole formula turns out to be rational.
    price_if_rational: u64,
    size: u64,
    /// It is a product or quotient with a fraction bar.
    is_fraction: bool,
    /// A bracket in it, outside any function or root, holds a fraction.
    holds_fraction: bool,
    /// It is made of variables and constants by the four operations and whole powers.
    is_rational: bool,
    /// It is made of numbers and `i` by those operations and roots.
    is_numeric: bool,
    /// It is numeric and irrational, or has such a factor.
    has_surd: bool,
}

/// A product with more symbols than this is not looked into as a whole. No one would read it.
const LARGEST_PRODUCT: u64 = 400;

/// The price of all the faults.
pub fn price(formula: &Expr, style: Style) -> u64 {
    let whole = formula.fold(|expr, args: &[Marked]| {
        let mut marked = described(expr, args);
        marked.price = marked.price.saturating_add(own_faults(expr, args, style));
        // A chain is judged once, from what holds it.
        for (arg, part) in expr.args().iter().zip(args).filter(|(arg, _)| chain_of(arg) != chain_of(expr)) {
            marked.add_chain(arg, part, style);
        }
        marked
    });
    let mut total = whole;
    total.add_chain(formula, &whole, style);
    total.price.saturating_add(if whole.is_rational { total.price_if_rational } else { 0 })
}

fn chain_of(expr: &Expr) -> Option<Op> {
    match expr.op() {
        Op::Add | Op::Sub => Some(Op::Add),
        Op::Mul | Op::Div => Some(Op::Mul),
        _ => None,
    }
}

fn is_sum(expr: &Expr) -> bool {
    chain_of(expr) == Some(Op::Add)
}

fn whole_exponent(expr: &Expr) -> Option<Rational> {
    expr.args().get(1).filter(|_| *expr.op() == Op::Pow)?.as_rational().filter(Rational::is_integer)
}

impl Marked {
    fn add_chain(&mut self, chain: &Expr, marked: &Self, style: Style) {
        let (always, if_rational) = match chain_of(chain) {
            Some(Op::Add) => sum_faults(chain, marked.size),
            Some(_) if marked.size <= LARGEST_PRODUCT => (chains::product_faults(chain, style), 0),
            _ => (0, 0),
        };
        self.price = self.price.saturating_add(always);
        self.price_if_rational = self.price_if_rational.saturating_add(if_rational);
    }
}

fn described(expr: &Expr, args: &[Marked]) -> Marked {
    let total = |part: fn(&Marked) -> u64| args.iter().map(part).fold(0, u64::saturating_add);
    let (all, any) =
        (|test: fn(&Marked) -> bool| args.iter().all(test), |test: fn(&Marked) -> bool| args.iter().any(test));
    let is_product = matches!(expr.op(), Op::Mul | Op::Div | Op::Neg);
    let is_bracket = is_sum(expr) || whole_exponent(expr).is_some();
    let is_root = as_root(expr).is_some();
    let is_unit = *expr.op() == Op::Constant(Constant::I);
    let is_numeric = matches!(expr.op(), Op::Number(_))
        || is_unit
        || ((is_product || is_bracket || is_root) && all(|arg| arg.is_numeric));
    Marked {
        price: total(|arg| arg.price),
        price_if_rational: total(|arg| arg.price_if_rational),
        size: total(|arg| arg.size).saturating_add(1),
        is_fraction: *expr.op() == Op::Div || (is_product && any(|arg| arg.is_fraction)),
        holds_fraction: (is_product || is_bracket) && any(|arg| arg.holds_fraction)
            || (is_bracket && any(|arg| arg.is_fraction)),
        is_rational: expr.is_constant()
            || expr.as_variable().is_some()
            || ((is_product || is_bracket) && all(|arg| arg.is_rational)),
        is_numeric,
        has_surd: (is_numeric && (is_root || is_unit)) || ((is_numeric || is_product) && any(|arg| arg.has_surd)),
    }
}

pub(super) fn charge(faults: impl IntoIterator<Item = (Fault, bool)>) -> u64 {
    faults.into_iter().filter(|(_, is_there)| *is_there).map(|(fault, _)| fault.price()).sum()
}

/// The faults of one operator with its operands.
fn own_faults(expr: &Expr, args: &[Marked], style: Style) -> u64 {
    let has_fraction = |arg: &Marked| arg.is_fraction || arg.holds_fraction;
    match (expr.op(), expr.args(), args) {
        (Op::Neg, [inner], _) => charge([(Fault::Bracket, is_sum(inner)), (Fault::Sign, chains::has_minus(inner))]),
        (Op::Add | Op::Sub, [_, right], _) => {
            charge([(Fault::Bracket, is_sum(right)), (Fault::Sign, chains::has_minus(right))])
        }
        (Op::Mul, _, [a, b]) => {
            charge([(Fault::NestedFraction, (a.is_fraction && has_fraction(b)) || (b.is_fraction && has_fraction(a)))])
        }
        (Op::Div, _, [top, bottom]) => charge([
            (Fault::NestedFraction, has_fraction(top) || has_fraction(bottom)),
            (Fault::RootBelow, bottom.has_surd),
        ]),
        (Op::Pow | Op::Call(_), [base, ..], [inner, ..]) => match (as_root(expr), expr.op()) {
            (Some((_, exponent)), _) => root_faults(expr, &exponent, inner, style),
            (None, Op::Call(function)) => call_faults(*function, base, style),
            _ => power_faults(expr, inner),
        },
        _ => 0,
    }
}

fn call_faults(function: Function, argument: &Expr, style: Style) -> u64 {
    let is_exact = argument.is_constant() && !style.has_decimals;
    let inner = if let Op::Call(inner) = argument.op() { Some(*inner) } else { None };
    let is_circular = CIRCULAR.contains(&function);
    charge([
        (Fault::NewFunction, !style.suggests(function)),
        (Fault::KnownValue, may_be_known(function, is_exact, inner)),
        (Fault::Sign, (is_circular || function == Function::Abs) && chains::has_minus(argument)),
    ])
}

fn power_faults(power: &Expr, base_marks: &Marked) -> u64 {
    let (base, exponent) = (&power.args()[0], whole_exponent(power));
    let is_small = base_marks.size <= LARGEST_PRODUCT;
    let is_compound = matches!(base.op(), Op::Mul | Op::Div | Op::Neg) || whole_exponent(base).is_some();
    let is_trivial = exponent.as_ref().is_some_and(|exponent| exponent.is_zero() || exponent.is_one());
    let is_whole = exponent.is_some();
    charge([
        (Fault::NegativeExponent, exponent.is_some_and(|exponent| exponent.is_negative())),
        (Fault::Unfinished, is_trivial || (is_whole && base_marks.is_numeric) || *base.op() == Op::Pow),
        (Fault::MonomialPower, is_compound && is_small && !base.is_constant() && Term::of(base).is_monomial()),
        (Fault::UnreducedRoot, is_whole && as_root(base).is_some()),
        (Fault::Sign, is_whole && is_small && is_sum(base) && chains::is_all_negative(base)),
    ])
}

fn root_faults(root: &Expr, exponent: &Rational, base_marks: &Marked, style: Style) -> u64 {
    let (base, is_power) = (&root.args()[0], *root.op() == Op::Pow);
    let index = exponent.denominator().to_i64().unwrap_or(i64::MAX);
    let radicand = (base_marks.size <= LARGEST_PRODUCT).then(|| Term::of(base));
    let reducible = radicand.map_or(0, |Term { number, factors, .. }| {
        let is_reciprocal = !factors.is_empty() && factors.iter().all(|factor| factor.divides);
        let powers = factors.iter().filter(|factor| factor.exponent.abs() >= index.into());
        powers.count() + usize::from(is_reciprocal || style.comes_out_of_root(&number, index))
    });
    // No one writes `(x + 1)^(3/2)` with a root.
    let needs_power = is_sum(base) && !exponent.numerator().abs().is_one();
    reducible as u64 * Fault::UnreducedRoot.price()
        + charge([
            (Fault::NegativeExponent, exponent.is_negative()),
            (Fault::Respelled, if is_power { style.wants_roots() && !needs_power } else { style.wants_exponents() }),
        ])
}

/// The faults of a sum, and those that count only in a rational formula.
fn sum_faults(sum: &Expr, size: u64) -> (u64, u64) {
    let terms = sum.terms();
    let has_minus = |(term, is_subtracted): &(&Expr, bool)| chains::has_minus(term) != *is_subtracted;
    // A polynomial in one variable keeps its order rather than start from the middle.
    let must_start_so =
        || terms.last().is_some_and(has_minus) && size <= LARGEST_PRODUCT && chains::degrees(&terms).is_some();
    let starts_badly =
        has_minus(&terms[0]) && !terms.iter().all(has_minus) && !sum.has_imaginary_unit() && !must_start_so();
    let mut price = charge([(Fault::Sign, starts_badly)]);
    if size / terms.len() as u64 > LARGEST_PRODUCT {
        return (price, 0);
    }
    let (mut kinds, mut over_numbers, mut over_variables) = (FxHashSet::default(), 0, 0);
    for (written, _) in &terms {
        let term = Term::of(written);
        let factors = term.factors.iter().map(|factor| FxBuildHasher.hash_one((factor.base, &factor.exponent)));
        // Mixed first, so that their sum does not depend on their order and seldom meets another.
        let kind = factors.map(|hash| (hash ^ hash >> 29).wrapping_mul(hash | 1)).fold(0, u64::wrapping_add);
        price += charge([(Fault::Unfinished, !kinds.insert(kind) || term.number.is_zero())]);
        let has_variable_below = term.factors.iter().any(|factor| factor.divides && !factor.base.is_constant());
        over_variables += usize::from(has_variable_below);
        over_numbers += usize::from(term.has_divisor && !has_variable_below);
    }
    price += charge([(Fault::Bracket, size <= LARGEST_PRODUCT && chains::may_hide_like_terms(&terms))]);
    price += charge([(Fault::Disorder, size <= LARGEST_PRODUCT && chains::is_out_of_order(&terms))]);
    (price, Fault::of_split(over_variables, over_numbers).map_or(0, Fault::price))
}
