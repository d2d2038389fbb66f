//! Roots of real numbers.

use super::rewrite::{joined, line};
use super::term::{Term, as_power, as_root, factors, is_sum, multiplied, number, power, root, terms};
use super::{Lines, Place, School};
use crate::algebra::{primes, sum};
use crate::expr::{Expr, Op, Rational};
use crate::ops::polynomial::expand;

impl School {
    fn real_root<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, u32)> {
        as_root(expr).filter(|(radicand, _)| !self.engine.complex || number(radicand).is_some_and(|n| n.is_positive()))
    }

    /// The largest power of this index that divides a whole number, as its root.
    fn largest_root(&self, whole: &Rational, index: u32) -> Option<Rational> {
        let primes = primes::quick_factors(&Some(whole.abs()).filter(Rational::is_positive)?, &self.budget).ok()?;
        Some(primes::product(&primes, |times| times / i64::from(index)))
    }
}

fn name_of_power(index: u32) -> String {
    match index {
        2 => "square".into(),
        3 => "cube".into(),
        _ => format!("{index}th power"),
    }
}

pub fn power_of_root(_: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (base, exponent) = as_power(expr);
    let (radicand, index) = as_root(&base)?;
    let (count, index) = (exponent.to_i64().filter(|count| *count >= index.into())?, i64::from(index));
    let parts = [(radicand, count / index), (&base, count % index)].into_iter().filter(|(_, count)| *count > 0);
    let words = format!("The {} undoes the root.", name_of_power(index as u32));
    line(multiplied(false, parts.map(|(base, count)| power(base, &count.into()))), words)
}

pub fn join(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    if let (Op::Div, [top, bottom]) = (expr.op(), expr.args()) {
        let ((above, index), (below, other)) = (school.real_root(top)?, school.real_root(bottom)?);
        let cancels = index == other && !Term::of(above).gcd(&Term::of(below)).is_one();
        return line(
            cancels.then(|| root(above.clone() / below.clone(), index))?,
            "Write the quotient under one root.",
        );
    }
    let (is_negative, all) = factors(expr);
    let (_, index) = all.iter().find_map(|factor| school.real_root(factor))?;
    let (roots, rest): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|factor| school.real_root(factor).is_some_and(|(_, own)| own == index));
    let (one, words) = match &roots[..] {
        [_] => return None,
        [a, b] if a == b && index == 2 => (a.args()[0].clone(), "A square root times itself is what stands under it."),
        _ => {
            let inside = roots.iter().map(|each| each.args()[0].clone()).reduce(|a, b| joined(a, &b))?;
            (root(inside, index), "Write the product under one root.")
        }
    };
    line(multiplied(is_negative, rest.into_iter().chain([one])), words)
}

pub fn take_out(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (radicand, index) = school.real_root(expr)?;
    let (term, size) = (Term::of(radicand), Rational::from(i64::from(index)));
    if !term.number.is_integer() || term.powers.iter().any(|(_, count)| !count.is_integer() || count.is_negative()) {
        return None;
    }
    let is_even = index.is_multiple_of(2);
    let mut outside = Term::new(school.largest_root(&term.number, index)?);
    if term.number.is_negative() && !is_even {
        outside.number = -&outside.number;
    }
    let shares = term.powers.iter().map(|(base, count)| (base.clone(), (count / &size).floor()));
    outside.powers = shares.filter(|(_, count)| count.is_positive()).collect();
    let perfect = Some(outside.to(index as i32)).filter(|perfect| !perfect.is_one())?;
    let inside = term.over(&perfect);
    if is_even {
        // Where the other factors are zero, a negative one may hide under the root.
        let is_alone = term.powers.len() == 1 && term.number.is_positive();
        let is_odd = |base: &Expr| term.powers.iter().any(|(own, count)| own == base && !count.has_even_numerator());
        let hides = |(base, _): &(Expr, Rational)| !inside.powers.iter().any(|(own, _)| own == base);
        let is_sure = inside.number.is_positive()
            && inside.powers.iter().all(|(base, count)| count.has_even_numerator() || school.is_nonnegative(base));
        if !is_sure && outside.powers.iter().any(hides) {
            outside.powers.clear();
            return taken_out(school, &term, &outside, &outside, index);
        }
        let sized = |(base, count): &(Expr, Rational)| match is_alone && is_odd(base) {
            true => (base.clone(), count.clone()),
            false => school.size_to(base, count),
        };
        let sizes = Term { number: outside.number.clone(), powers: outside.powers.iter().map(sized).collect() };
        return taken_out(school, &term, &outside, &sizes, index);
    }
    taken_out(school, &term, &outside, &outside, index)
}

/// The lines in which the power of `base` leaves the root of `term` as `outside`.
fn taken_out(school: &School, term: &Term, base: &Term, outside: &Term, index: u32) -> Option<Lines> {
    let perfect = Some(base.to(index as i32)).filter(|perfect| !perfect.is_one())?;
    let (inside, name) = (term.over(&perfect), name_of_power(index));
    let bars = if outside.is_like(base) { "" } else { "; an even root is never negative" };
    if inside.is_one() {
        return Some(vec![
            (root(school.write(base).pow(Expr::integer(index.into())), index), format!("Write it as a {name}.")),
            (school.write(outside), format!("The root undoes the {name}{bars}.")),
        ]);
    }
    let left = root(school.write(&inside), index);
    Some(vec![
        (root(school.write(&perfect) * school.write(&inside), index), format!("Split off the largest perfect {name}.")),
        (school.write(&outside.times(&Term::of(&left))), format!("Take the {name} out of the root{bars}.")),
    ])
}

pub fn of_fraction(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (radicand, index) = school.real_root(expr)?;
    let (Op::Div, [top, bottom]) = (radicand.op(), radicand.args()) else { return None };
    let below = Term::of(bottom);
    let is_positive = below.number.is_positive()
        && below.powers.iter().all(|(base, count)| count.has_even_numerator() || school.is_nonnegative(base));
    let parted = (is_positive || index % 2 == 1).then(|| root(top.clone(), index) / root(bottom.clone(), index))?;
    line(parted, "Take the root of the numerator and of the denominator.")
}

pub fn rationalise(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (Op::Div, [top, bottom]) = (expr.op(), expr.args()) else { return None };
    let (by, cleared, name) = if is_sum(bottom) {
        let has_root =
            |term: &Expr| term.has_imaginary_unit() || term.any(|part| matches!(as_root(part), Some((_, 2))));
        let [a, b] = &terms(bottom)[..] else { return None };
        // With a variable in it, the conjugate could be zero.
        let by = (bottom.is_constant() && has_root(bottom)).then(|| sum([a.clone(), b.negated()]))?;
        let cleared = expand(&school.engine, &(bottom.clone() * by.clone()), &school.budget).ok()?;
        number(&cleared).filter(|value| !value.is_zero())?;
        (by, cleared, "the conjugate ")
    } else {
        let found = factors(bottom).1.into_iter().find(|factor| school.real_root(factor).is_some())?;
        let (radicand, index) = as_root(&found)?;
        let mut missing = Some(Term::of(radicand)).filter(|term| term.number.is_integer())?.to(index as i32 - 1);
        missing.number = &missing.number / &school.largest_root(&missing.number, index)?.pow(index as i32);
        let whole = Term::of(radicand).times(&missing).root(index)?;
        if index % 2 == 0 && (missing.number.is_negative() || (index > 2 && number(radicand).is_none())) {
            return None;
        }
        let cleared = school.write(&Term::of(bottom).over(&Term::of(&found)).times(&whole));
        (root(school.write(&missing), index), cleared, "")
    };
    let top = if number(top).is_some_and(|top| top.abs().is_one()) {
        multiplied(top.without_minus().is_some(), [by.clone()])
    } else {
        top.clone() * by.clone()
    };
    let words = format!("Rationalise: multiply the numerator and the denominator by {name}{by}.");
    let reason = if name.is_empty() { "" } else { ": (a + b)*(a - b) = a^2 - b^2" };
    Some(vec![
        (top.clone() / (bottom.clone() * by), words),
        (top / cleared, format!("Multiply out the denominator{reason}.")),
    ])
}
