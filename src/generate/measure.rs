//! What a check can ask about a formula as it is written.

use std::collections::BTreeSet;

use crate::expr::{Expr, Op, Rational, Relation};

/// The value of `size`, `terms` or `unlike`.
pub fn measure(name: &str, formula: &Expr) -> Option<i64> {
    let count = match name {
        "size" => size(formula) as usize,
        "terms" => terms(formula).len(),
        "unlike" => BTreeSet::from_iter(terms(formula).into_iter().map(without_coefficient)).len(),
        _ => return None,
    };
    count.try_into().ok()
}

/// The numbers, names, operators and functions.
pub fn size(formula: &Expr) -> u32 {
    formula.fold(|_, args: &[u32]| args.iter().fold(1, |sum, arg| sum.saturating_add(*arg)))
}

/// The terms of all sides. A lone zero is none.
fn terms(formula: &Expr) -> Vec<&Expr> {
    match formula.op() {
        Op::Relation(_) | Op::List => formula.args().iter().flat_map(terms).collect(),
        Op::Number(value) if value.is_zero() => Vec::new(),
        _ => formula.terms().into_iter().map(|(term, _)| term).collect(),
    }
}

fn without_coefficient(term: &Expr) -> BTreeSet<(String, bool)> {
    let factors = term.factors().into_iter().filter(|(factor, _)| !matches!(factor.op(), Op::Number(_)));
    let unsigned = |factor: &Expr| fingerprint(if *factor.op() == Op::Neg { &factor.args()[0] } else { factor });
    factors.map(|(factor, divides)| (unsigned(factor), divides)).collect()
}

/// The numbers written, each with the sign before it; `-x` has -1. Exponents and zeros are left out.
pub fn coefficients(formula: &Expr) -> Vec<Rational> {
    let (mut found, mut pending) = (Vec::new(), vec![(formula, false)]);
    while let Some((expr, has_minus)) = pending.pop() {
        match (expr.op(), expr.args()) {
            (Op::Number(value), _) => {
                found.extend((!value.is_zero()).then(|| if has_minus { -value } else { value.clone() }))
            }
            (Op::Mul | Op::Div, [left, right]) => pending.extend([(left, has_minus), (right, false)]),
            _ if has_minus => {
                found.push(Rational::MINUS_ONE);
                pending.push((expr, false));
            }
            (Op::Neg, [inner]) => pending.push((inner, true)),
            (Op::Sub, [left, right]) => pending.extend([(left, false), (right, true)]),
            (Op::Pow, [base, _]) => pending.push((base, false)),
            (_, args) => pending.extend(args.iter().map(|arg| (arg, false))),
        }
    }
    found
}

/// A text that is the same for formulas that differ only in the order of their terms, factors or sides.
pub fn fingerprint(formula: &Expr) -> String {
    let (has_minus, text) = signed_fingerprint(formula);
    format!("{}{text}", if has_minus { "-" } else { "" })
}

fn signed_fingerprint(formula: &Expr) -> (bool, String) {
    let sorted = |mut members: Vec<String>, separator| {
        members.sort();
        format!("({})", members.join(separator))
    };
    let args = || Vec::from_iter(formula.args().iter().map(fingerprint));
    crate::limits::recurse(|| match formula.op() {
        Op::Number(value) => (value.is_negative(), value.abs().to_string()),
        Op::Neg => {
            let (has_minus, text) = signed_fingerprint(&formula.args()[0]);
            (!has_minus, text)
        }
        Op::Add | Op::Sub => {
            let terms = formula.terms().into_iter().map(|(term, is_subtracted)| {
                let (has_minus, text) = signed_fingerprint(term);
                format!("{}{text}", if has_minus == is_subtracted { '+' } else { '-' })
            });
            (false, sorted(terms.collect(), ""))
        }
        Op::Mul | Op::Div => {
            let mut is_negative = false;
            let factors = Vec::from_iter(formula.factors().into_iter().map(|(factor, divides)| {
                let (has_minus, text) = signed_fingerprint(factor);
                is_negative ^= has_minus;
                format!("{}{text}", if divides { '/' } else { '*' })
            }));
            (is_negative, sorted(factors, ""))
        }
        Op::Relation(Relation::Equal) => (false, sorted(args(), "=")),
        _ if formula.args().is_empty() => (false, formula.to_string()),
        op => (false, format!("{op:?}({})", args().join(","))),
    })
}
