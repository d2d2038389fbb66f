//! The laws of exponents, and products and quotients of single terms.

use super::rewrite::line;
use super::term::{Term, as_power, factors, is_alike, key, multiplied, number, power, root};
use super::{Lines, Place, School};
use crate::algebra::sum;
use crate::expr::{Expr, Op, Rational};

fn as_written_power(expr: &Expr) -> Option<(Expr, Rational)> {
    Some(as_power(expr)).filter(|(base, _)| base != expr)
}

pub fn idle(_: &School, expr: &Expr, _: Place) -> Option<Lines> {
    match as_written_power(expr)? {
        (base, exponent) if exponent.is_one() => line(base, "A first power is its base."),
        (base, exponent) if exponent.is_zero() && number(&base).is_none_or(|base| !base.is_zero()) => {
            line(Expr::integer(1), "Anything but zero, to the power 0, is 1.")
        }
        _ => None,
    }
}

pub fn of_power(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (inner, outer) = as_written_power(expr).filter(|(_, outer)| outer.is_integer() || !school.engine.complex)?;
    let (mut base, own) = as_written_power(&inner)?;
    let total = &own * &outer;
    if outer.has_even_denominator() && own.has_even_numerator() {
        base = school.size_to(&base, &total).0;
    }
    Some(vec![
        (
            base.clone().pow(Expr::number(&own) * Expr::number(&outer)),
            "A power of a power: multiply the exponents.".into(),
        ),
        (power(&base, &total), "Work out the exponent.".into()),
    ])
}

pub fn of_product(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (base, exponent) = as_written_power(expr).filter(|(_, outer)| outer.is_integer() || !school.engine.complex)?;
    // A product of numbers is worked out first.
    if base.small_value().is_some() && (number(&base).is_none() || exponent.is_positive()) {
        return None;
    }
    let raised = |part: &Expr| part.clone().pow(expr.args()[1].clone());
    let may_part = |parts: &[Expr]| {
        let unsure = || parts.iter().filter(|part| !school.is_nonnegative(part)).count();
        // A factor that is zero would hide a negative one beside it.
        let has_one_unknown =
            || parts.iter().filter(|part| number(part).is_none_or(|value| !value.is_positive())).count() == 1;
        !exponent.has_even_denominator() || unsure() == 0 || has_one_unknown()
    };
    if let (Op::Div, [top, bottom]) = (base.op(), base.args()) {
        if exponent.is_negative() {
            let turned = if *top == Expr::integer(1) { bottom.clone() } else { bottom.clone() / top.clone() };
            return line(power(&turned, &exponent.abs()), "A negative exponent turns the fraction over.");
        }
        let words = "Raise the numerator and the denominator to the power.";
        return line(may_part(base.args()).then(|| raised(top) / raised(bottom))?, words);
    }
    let (is_negative, mut parts) = factors(&base);
    if number(&base).is_some() || (parts.len() == 1 && !is_negative) {
        return None;
    }
    match number(&parts[0]) {
        Some(_) if is_negative => parts[0] = parts[0].negated(),
        None if is_negative => parts.insert(0, Expr::integer(-1)),
        _ => {}
    }
    let is_sound = may_part(&parts) && !(is_negative && exponent.has_even_denominator());
    line(is_sound.then(|| multiplied(false, parts.iter().map(raised)))?, "Raise each factor to the power.")
}

/// All the powers of a product or a fraction cross the bar in one move.
pub fn negative(_: &School, expr: &Expr, place: Place) -> Option<Lines> {
    if matches!(place, Place::Factor | Place::Fraction) {
        return None;
    }
    let words = "A negative exponent means a reciprocal.";
    let (top, bottom) = match (expr.op(), expr.args()) {
        (Op::Div, [top, bottom]) => (top, bottom.clone()),
        _ => (expr, Expr::integer(1)),
    };
    let ((first, above), (second, below)) = (factors(top), factors(&bottom));
    let crosses = |factor: &Expr| as_power(factor).1.is_negative();
    let side = |stay: &[Expr], cross: &[Expr]| {
        let crossed = cross.iter().filter(|factor| crosses(factor)).map(as_power);
        let stayed = stay.iter().filter(|factor| !crosses(factor)).cloned();
        multiplied(false, stayed.chain(crossed.map(|(base, exponent)| power(&base, &exponent.abs()))))
    };
    above.iter().chain(&below).find(|factor| crosses(factor))?;
    let (top, bottom) = (multiplied(first != second, [side(&above, &below)]), side(&below, &above));
    line(if bottom == Expr::integer(1) { top } else { top / bottom }, words)
}

pub fn fractional(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (base, exponent) = as_written_power(expr).filter(|_| !school.engine.complex)?;
    let index = exponent.denominator().to_i64().filter(|index| (2..=12).contains(index) && exponent.is_positive())?;
    number(&base)?.root(index as u32)?;
    line(
        power(&root(base, index as u32), &exponent.numerator()),
        "The denominator of an exponent is the index of a root.",
    )
}

/// Each base with all its exponents.
fn by_base(powers: impl IntoIterator<Item = (Expr, Rational)>) -> Vec<(Expr, Vec<Rational>)> {
    let mut all: Vec<(Expr, Vec<Rational>)> = Vec::new();
    for (base, exponent) in powers {
        match all.iter_mut().find(|(own, _)| is_alike(own, &base)) {
            Some((_, exponents)) => exponents.push(exponent),
            None => all.push((base, vec![exponent])),
        }
    }
    all
}

pub fn multiply(school: &School, expr: &Expr, place: Place) -> Option<Lines> {
    let (is_negative, all) = Some(expr).filter(|expr| *expr.op() == Op::Mul && place != Place::Factor).map(factors)?;
    let (numbers, rest): (Vec<_>, Vec<_>) = all.into_iter().partition(|factor| number(factor).is_some());
    if rest.is_empty() || rest.iter().any(|factor| *factor.op() == Op::Div) {
        return None;
    }
    let (bases, term) = (by_base(rest.iter().map(as_power)), Term::of(expr));
    let worked = if term.powers.iter().any(|(_, exponent)| exponent.is_negative()) {
        let powers = term.powers.iter().map(|(base, exponent)| power(base, exponent));
        multiplied(term.number.is_negative(), [school.number(&term.number.abs())].into_iter().chain(powers))
    } else {
        school.write(&term)
    };
    if bases.len() == rest.len() {
        let words = match &numbers[..] {
            _ if term.number.is_zero() => "A product with a factor of zero is zero.",
            [_, _, ..] => "Multiply the numbers.",
            [only] if *only == Expr::integer(1) => "A factor of 1 changes nothing.",
            _ if expr.factors()[1..].iter().any(|(factor, _)| factor.without_minus().is_some()) => {
                "Multiply the signs."
            }
            _ => return None,
        };
        return line(worked, words);
    }
    if rest.iter().all(|factor| as_power(factor).1.is_one()) {
        return line(worked, "Multiply, and write a repeated factor as a power.");
    }
    let added = bases.iter().map(|(base, exponents)| match &exponents[..] {
        [only] => power(base, only),
        _ => base.clone().pow(sum(exponents.iter().map(Expr::number))),
    });
    Some(vec![
        (
            multiplied(is_negative, numbers.into_iter().chain(added)),
            "To multiply powers of one base, add the exponents.".into(),
        ),
        (worked, "Work out the numbers.".into()),
    ])
}

/// Cancels what stands above and below the bar as it is written.
pub fn divide(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (Op::Div, [top, bottom], None) = (expr.op(), expr.args(), number(expr)) else { return None };
    let (above, below) = (Term::of(top), Term::of(bottom));
    if below.number.is_zero() || [top, bottom].iter().any(|side| super::fractions::is_fraction(side)) {
        return None;
    }
    let worked = school.write(&above.over(&below));
    let under = |base: &Expr| below.powers.iter().find(|(other, _)| is_alike(other, base)).map(|(_, count)| count);
    let shared: Vec<_> = above.powers.iter().filter_map(|(base, own)| Some((base, own, under(base)?))).collect();
    if above.has_brackets() || below.has_brackets() || shared.iter().all(|(_, own, other)| own == other) {
        let common = above.gcd(&below);
        if !shared.is_empty() && common.powers.is_empty() {
            return None;
        }
        let words = match () {
            () if below.is_one() => "Dividing by 1 changes nothing.".into(),
            () if shared.is_empty() && school.decimals && key(&worked) != key(expr) => "Divide the numbers.".into(),
            () if !common.is_one() && !school.decimals || !shared.is_empty() => {
                format!("Cancel the common factor {}.", school.write(&common))
            }
            () if below.number.is_negative() => "Put the sign in front of the fraction.".into(),
            () => return None,
        };
        return line(worked, words);
    }
    let subtracted = above.powers.iter().map(|(base, own)| match under(base) {
        Some(other) => base.clone().pow(Expr::number(own) - Expr::number(other)),
        None => power(base, own),
    });
    let top =
        multiplied(above.number.is_negative(), [school.number(&above.number.abs())].into_iter().chain(subtracted));
    let mut rest = below.clone();
    rest.powers.retain(|(base, _)| !shared.iter().any(|(other, ..)| is_alike(other, base)));
    let turns = shared.iter().any(|(_, own, other)| own < other);
    let words =
        if turns { "Work out the numbers; a negative exponent means a reciprocal." } else { "Work out the numbers." };
    Some(vec![
        (
            if rest.is_one() { top } else { top / school.write(&rest) },
            "To divide powers of one base, subtract the exponents.".into(),
        ),
        (worked, words.into()),
    ])
}
