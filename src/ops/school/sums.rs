//! Signs and like terms.

use super::rewrite::line;
use super::term::{Term, is_sum, key, terms};
use super::{Lines, Place, School};
use crate::algebra::sum;
use crate::expr::order::term_key;
use crate::expr::{Expr, Op, Rational};

pub fn signs(_: &School, expr: &Expr, _: Place) -> Option<Lines> {
    if let (Op::Neg, [inner]) = (expr.op(), expr.args()) {
        return line(inner.without_minus()?, "Two minus signs make a plus.");
    }
    let mut rest = expr;
    while let (true, [before, last]) = (is_sum(rest), rest.args()) {
        let words = match (last.without_minus(), rest.op()) {
            (Some(_), Op::Sub) => "To subtract a negative is to add.",
            (Some(_), _) => "To add a negative is to subtract.",
            _ => {
                rest = before;
                continue;
            }
        };
        return line(sum(terms(expr)), words);
    }
    None
}

/// The terms in groups of like ones. Brackets stay apart, to be multiplied out.
fn groups(expr: &Expr) -> Vec<Vec<(Expr, Term)>> {
    let mut groups: Vec<Vec<(Expr, Term)>> = Vec::new();
    for written in terms(expr) {
        let term = Term::of(&written);
        let is_bracket = term.powers.iter().any(|(base, exponent)| is_sum(base) && exponent.is_one());
        match groups.iter_mut().find(|group| !is_bracket && group[0].1.is_like(&term)) {
            Some(group) => group.push((written, term)),
            None => groups.push(vec![(written, term)]),
        }
    }
    groups
}

impl School {
    fn total(&self, group: &[(Expr, Term)]) -> Expr {
        let number = group.iter().fold(Rational::ZERO, |total, (_, term)| &total + &term.number);
        if let [(only, _)] = group { only.clone() } else { self.write(&Term { number, ..group[0].1.clone() }) }
    }

    pub(super) fn collected(&self, expr: &Expr) -> Expr {
        sum(groups(expr).iter().map(|group| self.total(group)))
    }
}

pub fn collect(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let mut groups = Some(expr).filter(|expr| is_sum(expr)).map(groups)?;
    if groups.iter().all(|group| group.len() == 1) {
        return line(sum(terms(expr)), "Adding zero changes nothing.");
    }
    // A bracket that is still to be opened may bring more like terms.
    let is_bracket = |term: &Term| term.has_brackets() && term.powers.iter().all(|(_, power)| power.is_positive());
    let waits = |(written, term): &(Expr, Term)| is_bracket(term) && !school.is_kept(written);
    if groups.iter().any(|group| group.len() == 1 && waits(&group[0])) {
        return None;
    }
    let side_by_side = |groups: &[Vec<(Expr, Term)>]| sum(groups.iter().flatten().map(|(written, _)| written.clone()));
    let mut lines = Vec::new();
    if side_by_side(&groups) != *expr && terms(expr).len() > 3 {
        groups.sort_by_cached_key(|group| term_key(&group[0].0));
        lines.push((side_by_side(&groups), "Put like terms side by side.".into()));
    }
    let has_fractions = |group: &[(Expr, Term)]| {
        !school.decimals && group.len() > 1 && group.iter().any(|(_, term)| !term.number.is_integer())
    };
    if !groups.iter().any(|group| has_fractions(group)) {
        let are_numbers = groups.iter().all(|group| group.len() == 1 || group[0].1.powers.is_empty());
        let words = if are_numbers { "Combine the numbers." } else { "Combine like terms." };
        lines.push((sum(groups.iter().map(|group| school.total(group))), words.into()));
        return Some(lines);
    }
    let over_common = |group: &Vec<(Expr, Term)>| {
        if !has_fractions(group) {
            return group.iter().map(|(written, _)| written.clone()).collect();
        }
        let common = group.iter().fold(Rational::ONE, |common, (_, term)| common.gcd(&term.number)).recip();
        let over = |(_, term): &(Expr, Term)| school.write(&term.scaled(&common)) / Expr::number(&common);
        group.iter().map(over).collect::<Vec<_>>()
    };
    let brought = sum(groups.iter().flat_map(over_common));
    if key(&brought) != key(expr) {
        lines.push((brought, "Give like terms a common denominator.".into()));
    }
    lines.push((sum(groups.iter().map(|group| school.total(group))), "Combine like terms.".into()));
    Some(lines)
}
