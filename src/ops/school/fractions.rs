//! Adding, multiplying, dividing and cancelling fractions.

use super::rewrite::line;
use super::term::{Term, factors, falling, is_sum, key, multiplied, number, read_terms, terms};
use super::{Aim, Lines, Place, School};
use crate::algebra::sum;
use crate::expr::{Expr, Op, Rational};
use crate::ops::polynomial::factor;

pub fn is_fraction(expr: &Expr) -> bool {
    factors(expr).1.iter().any(|factor| *factor.op() == Op::Div)
}

/// Whether a term is negated, and what stands above and below its bar.
pub fn parts(term: &Expr) -> (bool, Expr, Expr) {
    let (is_negative, all) = factors(term);
    let side = |at: usize| {
        let is_quotient = |factor: &&Expr| *factor.op() == Op::Div;
        let part = |factor: &Expr| Some(factor).filter(is_quotient).map(|quotient| quotient.args()[at].clone());
        multiplied(false, all.iter().filter_map(|factor| part(factor).or_else(|| (at == 0).then(|| factor.clone()))))
    };
    (is_negative, side(0), side(1))
}

/// Whether a bracket holds fractions, which are added first.
fn has_sum_of_fractions(expr: &Expr) -> bool {
    expr.any(|part| is_sum(part) && terms(part).iter().any(is_fraction))
}

pub fn divide(_: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (Op::Div, [top, bottom], false) = (expr.op(), expr.args(), has_sum_of_fractions(expr)) else { return None };
    if is_fraction(bottom) {
        let (is_negative, above, below) = parts(bottom);
        let turned = if above == Expr::integer(1) { below } else { below / above };
        let turned = multiplied(is_negative, [turned]);
        let product = if *top == Expr::integer(1) { turned } else { top.clone() * turned };
        return line(product, "To divide by a fraction, multiply by its reciprocal.");
    }
    let (is_negative, above, below) = Some(top).filter(|top| is_fraction(top)).map(parts)?;
    let whole = multiplied(is_negative, [above]) / multiplied(false, [below, bottom.clone()]);
    line(whole, "To divide a fraction, multiply its denominator.")
}

pub fn multiply(_: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (_, all) = factors(expr);
    if all.len() < 2 || !is_fraction(expr) || has_sum_of_fractions(expr) {
        return None;
    }
    // A fraction in front of letters or a bracket is their coefficient.
    let letters: Vec<_> = all.iter().filter(|factor| number(factor).is_none()).collect();
    if number(&all[0]).is_some() && !letters.is_empty() && letters.iter().all(|factor| *factor.op() != Op::Div) {
        return None;
    }
    let (is_negative, above, below) = parts(expr);
    let words = match all.iter().filter(|factor| *factor.op() == Op::Div).count() {
        1 => "To multiply a fraction, multiply its numerator.",
        _ => "Multiply the numerators, and multiply the denominators.",
    };
    line(multiplied(is_negative, [above]) / below, words)
}

impl School {
    /// A product with each of its brackets factored, and none starting with a minus.
    pub(super) fn factored(&self, expr: &Expr) -> Option<Term> {
        let written = Term::of(expr);
        let mut all = Term::new(written.number.clone());
        for (base, exponent) in &written.powers {
            let count = exponent.to_i64().filter(|count| count.abs() <= 12 && is_sum(base));
            let Some(count) = count else {
                all = all.times(&Term { number: Rational::ONE, powers: vec![(base.clone(), exponent.clone())] });
                continue;
            };
            if base.is_constant() {
                let inner = read_terms(base);
                let common = inner
                    .iter()
                    .map(|term| term.number.abs())
                    .reduce(|a, b| a.gcd(&b))
                    .filter(Rational::is_positive)?;
                let rest = self.write_sum(&inner.iter().map(|term| term.scaled(&common.recip())).collect::<Vec<_>>());
                all = all.times(&Term { number: common, powers: vec![(rest, Rational::ONE)] }.to(count as i32));
                continue;
            }
            let mut split = factor(&self.engine, base, &self.budget).ok()?;
            let is_polynomial = super::is_short(&split, super::LONGEST_START)
                && Term::of(&split).has_brackets()
                && Term::of(&split).powers.iter().all(|(_, count)| count.is_positive());
            if !is_polynomial {
                split = base.clone();
            }
            if is_sum(&split) && falling(&split)[0].without_minus().is_some() {
                split = -sum(falling(&split).iter().map(Expr::negated));
            }
            all = all.times(&Term::of(&split).to(count as i32));
        }
        Some(all).filter(|all| !all.number.is_zero())
    }

    /// The least common denominator of some terms, and the denominator of each in factors.
    pub(super) fn denominators(&self, all: &[Expr]) -> Option<(Term, Vec<Term>)> {
        let each = all.iter().map(|term| self.factored(&parts(term).2)).collect::<Option<Vec<_>>>()?;
        let is_plain =
            |below: &Term| below.number.is_integer() && below.powers.iter().all(|(_, count)| count.is_positive());
        let common = each.iter().fold(Term::new(Rational::ONE), |common, below| common.lcm(below));
        let common = Term { number: common.number.abs(), ..common };
        (each.iter().all(is_plain) && !common.is_one()).then_some((common, each))
    }

    /// A numerator times what its denominator lacks. A bracket is not opened.
    pub(super) fn extended(&self, above: &Expr, by: &Term) -> Expr {
        if by.is_one() { above.clone() } else { self.write(&Term::of(above).times(by)) }
    }
}

pub fn add_numbers(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    (is_sum(expr) && terms(expr).iter().all(|term| number(term).is_some())).then(|| added(school, expr))?
}

pub fn add(school: &School, expr: &Expr, place: Place) -> Option<Lines> {
    let all = Some(expr).filter(|expr| is_sum(expr)).map(terms)?;
    let divides_by_letters = all.iter().any(|term| !parts(term).2.is_constant());
    let is_wanted = match (&school.aim, place) {
        (_, Place::Fraction) => true,
        (Aim::Expansion | Aim::Roots(_), _) => false,
        (Aim::Sum, Place::Top) => {
            divides_by_letters && !all.iter().any(|term| is_fraction(term) && school.is_kept(term))
        }
        (_, Place::Top) => all.iter().all(|term| is_fraction(term) || !Term::of(term).has_brackets()),
        _ => divides_by_letters,
    };
    (is_wanted && !all.iter().any(has_sum_of_fractions)).then(|| added(school, expr))?
}

fn added(school: &School, expr: &Expr) -> Option<Lines> {
    let all = terms(expr);
    let (common, each) = school.denominators(&all)?;
    let split: Vec<_> = all.iter().map(parts).collect();
    let signed = |is_negative: bool, part: Expr| if is_negative { part.negated() } else { part };
    let mut lines = Vec::new();
    let (mut below, mut tops) = (split[0].2.clone(), Vec::new());
    if split.iter().all(|(.., own)| key(own) == key(&below)) {
        tops.extend(split.iter().map(|(is_negative, above, _)| signed(*is_negative, above.clone())));
    } else {
        if split.iter().zip(&each).any(|((.., own), factored)| key(own) != key(&school.write(factored))) {
            let over = |((is_negative, above, _), own): (&(bool, Expr, Expr), &Term)| {
                signed(*is_negative, if own.is_one() { above.clone() } else { above.clone() / school.write(own) })
            };
            lines.push((sum(split.iter().zip(&each).map(over)), "Factor the denominators.".into()));
        }
        below = school.write(&common);
        for ((is_negative, above, _), own) in split.iter().zip(&each) {
            let by = common.over(own);
            let top = school.extended(above, &Term { number: by.number.abs(), ..by.clone() });
            tops.push(signed(*is_negative != by.number.is_negative(), top));
        }
        let words = format!("Write each term over the least common denominator, {below}.");
        lines.push((sum(tops.iter().map(|top| top.clone() / below.clone())), words));
    }
    lines.push((sum(tops) / below, "Combine the numerators over the common denominator.".into()));
    Some(lines)
}

pub fn cancel(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (Op::Div, [top, bottom], false) = (expr.op(), expr.args(), has_sum_of_fractions(expr)) else { return None };
    if !Term::of(expr).has_brackets()
        || (!matches!(school.aim, Aim::Product | Aim::Factors) && bottom.is_constant() && !top.is_constant())
    {
        return None;
    }
    let (above, below) = (school.factored(top)?, school.factored(bottom)?);
    let common = Some(above.gcd(&below)).filter(|common| !common.is_one())?;
    let (new_top, new_bottom) = (school.write(&above), school.write(&below));
    let words = match (key(&new_top) == key(top), key(&new_bottom) == key(bottom)) {
        (false, true) => "Factor the numerator.",
        (true, false) => "Factor the denominator.",
        _ => "Factor the numerator and the denominator.",
    };
    Some(vec![
        (new_top / new_bottom, words.into()),
        (school.write(&above.over(&below)), format!("Cancel the common factor {}.", school.write(&common))),
    ])
}

pub fn split(school: &School, expr: &Expr, place: Place) -> Option<Lines> {
    let is_wanted = matches!(school.aim, Aim::Sum | Aim::Expansion) && matches!(place, Place::Top | Place::Term);
    let (is_negative, above, below) = Some(expr).filter(|expr| is_wanted && *expr.op() == Op::Div).map(parts)?;
    if !is_sum(&above) || Term::of(&below).has_brackets() {
        return None;
    }
    let each = terms(&above).into_iter().map(|term| multiplied(is_negative, [term / below.clone()]));
    line(sum(each), "Divide each term of the numerator by the denominator.")
}
