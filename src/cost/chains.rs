//! The faults that show only when the factors of a product, or the terms of a bracket, are seen together.

use smallvec::SmallVec;

use super::faults::{Fault, Style, as_root};
use super::marking::charge;
use crate::expr::{Expr, Function, Op, Rational};
use crate::poly::{Poly, Var};
use crate::work::Budget;

/// What may be spent on finding whether one fraction is in lowest terms.
const GCD_WORK: u64 = 20_000;
const HIGHEST_DEGREE: i64 = 64;

/// A product as it is written: its numbers multiplied together, and its other factors.
pub struct Term<'a> {
    pub number: Rational,
    pub factors: SmallVec<[Factor<'a>; 4]>,
    pub has_divisor: bool,
}

pub struct Factor<'a> {
    pub base: &'a Expr,
    /// Whole, and negative below the line.
    pub exponent: Rational,
    pub divides: bool,
}

fn unsigned(expr: &Expr) -> &Expr {
    if *expr.op() == Op::Neg { &expr.args()[0] } else { expr }
}

fn is_sum(expr: &Expr) -> bool {
    matches!(expr.op(), Op::Add | Op::Sub)
}

fn is_factorial(expr: &Expr) -> bool {
    matches!(expr.op(), Op::Call(Function::Factorial | Function::Gamma))
}

impl<'a> Term<'a> {
    pub fn of(product: &'a Expr) -> Self {
        let mut term = Self { number: Rational::ONE, factors: SmallVec::new(), has_divisor: false };
        if *product.op() == Op::Neg {
            term.number = Rational::MINUS_ONE;
        }
        for (written, divides) in unsigned(product).factors() {
            let (factor, side) = (unsigned(written), Rational::from(if divides { -1 } else { 1 }));
            term.has_divisor |= divides;
            term.number = if *written.op() == Op::Neg { -&term.number } else { term.number };
            let whole = factor.args().get(1).filter(|_| *factor.op() == Op::Pow).and_then(Expr::as_rational);
            match (factor.op(), whole.filter(Rational::is_integer)) {
                (Op::Number(value), _) if divides && value.is_zero() => {}
                (Op::Number(value), _) => {
                    term.number = if divides { &term.number / value } else { &term.number * value }
                }
                (_, Some(count)) => {
                    term.factors.push(Factor { base: &factor.args()[0], exponent: &count * &side, divides })
                }
                _ => term.factors.push(Factor { base: factor, exponent: side, divides }),
            }
        }
        term
    }

    pub fn is_monomial(&self) -> bool {
        self.factors.iter().all(|factor| factor.base.args().is_empty())
    }
}

/// Whether it is printed with a minus in front.
pub fn has_minus(mut expr: &Expr) -> bool {
    while matches!(expr.op(), Op::Mul | Op::Div) {
        expr = &expr.args()[0];
    }
    *expr.op() == Op::Neg || matches!(expr.op(), Op::Number(value) if value.is_negative())
}

pub fn is_all_negative(sum: &Expr) -> bool {
    sum.terms().into_iter().all(|(term, is_subtracted)| has_minus(term) != is_subtracted)
}

/// The whole number that divides all the terms, and whether a power does too.
fn common_factor(sum: &Expr) -> (Rational, bool) {
    let terms = Vec::from_iter(sum.terms().into_iter().map(|(term, _)| Term::of(term)));
    let is_whole = terms.iter().all(|term| term.number.is_integer());
    let content = terms.iter().fold(Rational::ZERO, |common, term| common.gcd(&term.number));
    let is_in = |term: &Term, base: &Expr| term.factors.iter().any(|other| other.base == base && !other.divides);
    let has_power = terms[0].factors.iter().any(|factor| terms.iter().all(|term| is_in(term, factor.base)));
    (if is_whole && !content.is_zero() { content } else { Rational::ONE }, has_power)
}

/// Whether a bracket in one term of a polynomial has a variable in common with another term.
pub fn may_hide_like_terms(terms: &[(&Expr, bool)]) -> bool {
    let is_polynomial = |term: &Expr| !term.any(|part| matches!(part.op(), Op::Call(_) | Op::Apply(_) | Op::Div));
    let is_shared = |(place, (term, _)): (usize, &(&Expr, bool))| {
        let others = || terms.iter().enumerate().filter(|(other, _)| *other != place).map(|(_, (other, _))| other);
        term.any(is_sum) && term.variables().iter().any(|name| others().any(|other| other.mentions(name)))
    };
    terms.iter().enumerate().any(is_shared) && terms.iter().all(|(term, _)| is_polynomial(term))
}

/// The degrees of the terms, if they are powers of one variable.
pub fn degrees(terms: &[(&Expr, bool)]) -> Option<Vec<Rational>> {
    let mut variable = None;
    let degree = |(term, _): &(&Expr, bool)| match &Term::of(term).factors[..] {
        [] => Some(Rational::ZERO),
        [power] if power.base.as_variable().is_some() && *variable.get_or_insert(power.base.clone()) == *power.base => {
            Some(power.exponent.clone())
        }
        _ => None,
    };
    terms.iter().map(degree).collect()
}

/// Whether the terms are powers of one variable, in neither order of degree.
pub fn is_out_of_order(terms: &[(&Expr, bool)]) -> bool {
    degrees(terms).is_some_and(|degrees| !degrees.is_sorted() && !degrees.is_sorted_by(|a, b| a >= b))
}

pub fn product_faults(product: &Expr, style: Style) -> u64 {
    let (written, term) = (product.factors(), Term::of(product));
    let side =
        |below: bool| written.iter().filter(move |(_, divides)| *divides == below).map(|(factor, _)| unsigned(factor));
    let numbers = |below| side(below).filter_map(Expr::as_rational).map(|number| number.abs());
    let brackets = || term.factors.iter().filter(|factor| is_sum(factor.base));
    let is_alone = |factor: &Factor| side(factor.divides).count() == 1 && factor.exponent.abs().is_one();
    let content = |below: bool| {
        let inside = brackets().filter(|factor| factor.divides == below).map(|factor| common_factor(factor.base).0);
        numbers(below).chain(inside).fold(Rational::ONE, |product, number| &product * &number)
    };
    let (top, bottom) = (content(false), content(true));
    let is_reducible = match top.is_integer() && bottom.is_integer() {
        _ if top.is_zero() || bottom.is_zero() => false,
        true => !top.gcd(&bottom).is_one(),
        false => !top.is_one() && !bottom.is_one() && (&top / &bottom).terminates(),
    };
    let is_idle = |below| {
        numbers(below).any(|number| number.is_zero() || (number.is_one() && (below || side(false).count() > 1)))
    };
    let is_late = |below| side(below).skip(1).any(|factor| matches!(factor.op(), Op::Number(_)));
    let are_like = |a: &Factor, b: &Factor| {
        let index =
            |factor: &Factor| as_root(factor.base).filter(|(base, _)| base.as_rational().is_some()).map(|root| root.1);
        a.base == b.base || (index(a).is_some() && index(a) == index(b))
    };
    let repeats =
        term.factors.iter().enumerate().any(|(place, a)| term.factors[..place].iter().any(|b| are_like(a, b)));
    let is_surd = |factor: &Expr| !factor.any(|part| part.args().is_empty() && !matches!(part.op(), Op::Number(_)));
    let above = || term.factors.iter().filter(|factor| !factor.divides);
    let multiplies_surds = above().count() > 1 && above().all(|factor| is_surd(factor.base)) && brackets().count() > 0;
    let keeps_factor = |factor: &Factor| {
        !is_alone(factor) && !matches!(common_factor(factor.base), (number, false) if number.is_one())
    };
    let is_scaled_sum = matches!(&term.factors[..], [only] if is_sum(only.base) && only.exponent.is_one());
    charge([
        (
            Fault::Unfinished,
            [false, true].into_iter().any(|below| is_idle(below) || is_late(below)) || repeats || multiplies_surds,
        ),
        (Fault::Unreduced, is_reducible || shares_factor(&term).unwrap_or(false)),
        (Fault::Sign, written.iter().skip(1).any(|(factor, _)| has_minus(factor))),
        (Fault::Sign, brackets().any(|factor| factor.exponent.abs().is_one() && is_all_negative(factor.base))),
        (Fault::CommonFactor, !style.has_decimals && brackets().any(keeps_factor)),
        (Fault::Bracket, is_scaled_sum && !term.has_divisor),
        (
            Fault::LongFraction,
            top.is_integer() && bottom.is_integer() && !bottom.is_zero() && style.is_long_fraction(&(&top / &bottom)),
        ),
    ])
}

/// Whether a bracket or a factorial has a factor in common with something on the other side of the line.
fn shares_factor(term: &Term) -> Option<bool> {
    let (budget, mut atoms) = (Budget::new(GCD_WORK), Vec::new());
    let side =
        |below: bool| term.factors.iter().filter(move |factor| factor.divides == below).map(|factor| factor.base);
    for (top, bottom) in side(false).flat_map(|top| side(true).map(move |bottom| (top, bottom))) {
        if is_factorial(top) && is_factorial(bottom) {
            let [top, bottom] = [top, bottom].map(|call| polynomial(&call.args()[0], &mut atoms, &budget));
            if top?.sub(&bottom?).as_constant().is_some_and(|distance| distance.is_integer()) {
                return Some(true);
            }
        } else if is_sum(top) || is_sum(bottom) {
            let [top, bottom] = [top, bottom].map(|part| polynomial(part, &mut atoms, &budget));
            if top?.gcd(&bottom?, &budget).ok()?.as_constant().is_none() {
                return Some(true);
            }
        }
    }
    Some(false)
}

/// What is no sum, product or whole power counts as a variable.
fn polynomial(expr: &Expr, atoms: &mut Vec<Expr>, budget: &Budget) -> Option<Poly> {
    let mut part = |place: usize| polynomial(&expr.args()[place], atoms, budget);
    let degree = || expr.args()[1].as_rational()?.to_i64().filter(|degree| (1..=HIGHEST_DEGREE).contains(degree));
    match expr.op() {
        Op::Number(value) => Some(Poly::constant(value.clone())),
        Op::Neg => Some(part(0)?.neg()),
        Op::Add => Some(part(0)?.add(&part(1)?)),
        Op::Sub => Some(part(0)?.sub(&part(1)?)),
        Op::Mul => part(0)?.mul(&part(1)?, budget).ok(),
        Op::Pow if degree().is_some() => part(0)?.pow(degree()? as u32, budget).ok(),
        _ => {
            let place = atoms.iter().position(|atom| atom == expr).unwrap_or(atoms.len());
            atoms.extend((place == atoms.len()).then(|| expr.clone()));
            Some(Poly::var(place as Var))
        }
    }
}
