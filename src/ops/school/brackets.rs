//! Multiplying out. Each move takes a whole sum, so that the new terms join the old with their signs.

use super::rewrite::{joined, line};
use super::term::{Term, as_power, as_root, factors, is_sum, key, multiplied, terms};
use super::{Aim, Lines, Place, School};
use crate::algebra::{plus_first, sum};
use crate::expr::{Expr, Op, Rational};

const MOST_PRODUCTS: usize = 30;

/// A term's forms in turn, each as the terms that take its place, with its reason.
type Opened = Vec<(Vec<Expr>, &'static str)>;

/// Opens the first term that can be, and all others that are opened for the same reasons.
fn in_terms(school: &School, expr: &Expr, place: Place, open: impl Fn(&Expr) -> Option<Opened>) -> Option<Lines> {
    // A product in a fraction may yet cancel, unless it is one of complex numbers.
    let may_cancel = place == Place::Fraction && !(expr.is_constant() && expr.has_imaginary_unit());
    if !is_sum(expr) && (school.aim == Aim::Factors || may_cancel || matches!(place, Place::Term | Place::Factor)) {
        return None;
    }
    let all = terms(expr);
    let opened: Vec<_> =
        all.iter().map(|term| open(term).filter(|_| !school.is_kept(term) || is_bracket(term))).collect();
    let reasons = |forms: &Opened| forms.iter().map(|(_, words)| *words).collect::<Vec<_>>();
    let first = reasons(opened.iter().flatten().next()?);
    let at = |turn: usize| {
        sum(all.iter().zip(&opened).flat_map(|(term, forms)| match forms {
            Some(forms) if reasons(forms) == first => forms[turn].0.clone(),
            _ => vec![term.clone()],
        }))
    };
    Some(first.iter().enumerate().map(|(turn, words)| (at(turn), words.to_string())).collect())
}

fn is_bracket(term: &Expr) -> bool {
    matches!(&factors(term).1[..], [only] if is_sum(only))
}

pub fn remove(school: &School, expr: &Expr, place: Place) -> Option<Lines> {
    let has_minus = terms(expr).iter().any(|term| is_bracket(term) && factors(term).0);
    let words =
        if has_minus { "Remove the brackets; a minus in front changes every sign." } else { "Remove the brackets." };
    in_terms(school, expr, place, |term| {
        let (is_negative, all) = factors(term);
        let signed = |inner: &Expr| if is_negative { inner.negated() } else { inner.clone() };
        is_bracket(term).then(|| vec![(terms(&all[0]).iter().map(signed).collect(), words)])
    })
}

/// The terms as one bracket among the other factors, if there are any.
fn among(is_negative: bool, before: &[Expr], inner: Vec<Expr>, after: &[Expr]) -> Vec<Expr> {
    if !is_negative && before.is_empty() && after.is_empty() {
        return inner;
    }
    vec![multiplied(is_negative, [before, &[sum(inner)], after].concat())]
}

/// Two terms multiplied as they stand, with the sign in front.
fn side_by_side(a: &Expr, b: &Expr) -> Expr {
    let unsigned = |term: &Expr| term.without_minus().unwrap_or_else(|| term.clone());
    multiplied(a.without_minus().is_some() != b.without_minus().is_some(), [unsigned(a), unsigned(b)])
}

impl School {
    /// Products as they are written, and then worked out. Roots and brackets are left for moves of their own.
    fn worked(&self, products: &[Expr]) -> Vec<Expr> {
        let is_plain =
            |product: &Expr| factors(product).1.iter().filter(|factor| as_root(factor).is_some()).count() < 2;
        products.iter().map(|each| if is_plain(each) { self.write(&Term::of(each)) } else { each.clone() }).collect()
    }

    fn in_two_turns(&self, products: Vec<Expr>, words: &'static str, put: impl Fn(Vec<Expr>) -> Vec<Expr>) -> Opened {
        let worked = self.worked(&products);
        if key(&sum(worked.clone())) == key(&sum(products.clone())) {
            return vec![(put(worked), words)];
        }
        vec![(put(products), words), (put(worked), "Work out each product.")]
    }
}

pub fn distribute(school: &School, expr: &Expr, place: Place) -> Option<Lines> {
    in_terms(school, expr, place, |term| {
        let (is_negative, mut all) = factors(term);
        let brackets: Vec<usize> = (0..all.len()).filter(|at| is_sum(&all[*at])).collect();
        if let [first, second, ..] = brackets[..] {
            let (left, right) = (terms(&all[first]), terms(&all.remove(second)));
            let put = |inner| among(is_negative, &all[..first], inner, &all[first + 1..]);
            if let ([a, b], [c, d]) = (&left[..], &right[..])
                && a == c
                && *b == d.negated()
            {
                let squares =
                    [a, b].map(|each| each.without_minus().unwrap_or_else(|| each.clone()).pow(Expr::integer(2)));
                let inner = vec![squares[0].clone(), -squares[1].clone()];
                return Some(vec![(put(inner), "A sum times a difference: (a + b)*(a - b) = a^2 - b^2.")]);
            }
            let products: Vec<_> = left.iter().flat_map(|a| right.iter().map(move |b| side_by_side(a, b))).collect();
            let words = "Multiply each term of one bracket by each term of the other.";
            return (products.len() <= MOST_PRODUCTS).then(|| school.in_two_turns(products, words, put));
        }
        let bracket = all.remove(*brackets.first()?);
        if all.is_empty() || all.iter().any(|factor| is_sum(&as_power(factor).0)) {
            return None;
        }
        let outside = multiplied(is_negative, all);
        let product = |inner: &Expr| match inner.without_minus() {
            Some(_) if is_negative => joined(outside.clone(), inner),
            _ => side_by_side(&outside, inner),
        };
        let products = terms(&bracket).iter().map(product).collect();
        Some(school.in_two_turns(products, "Multiply each term in the bracket by the factor outside.", |inner| inner))
    })
}

pub fn power(school: &School, expr: &Expr, place: Place) -> Option<Lines> {
    in_terms(school, expr, place, |term| {
        let (is_negative, all) = factors(term);
        let (at, base, count) = all.iter().enumerate().find_map(|(at, factor)| {
            let (base, count) = as_power(factor);
            let count = count.to_i64().filter(|count| (2..=10).contains(count) && is_sum(&base))?;
            (!school.is_kept(factor)).then_some((at, base, count))
        })?;
        let put = |inner| among(is_negative, &all[..at], inner, &all[at + 1..]);
        let [a, b] = &terms(&base)[..] else {
            let inner = terms(&base);
            let products: Vec<_> = inner.iter().flat_map(|a| inner.iter().map(move |b| side_by_side(a, b))).collect();
            let words = "To square a bracket, multiply each of its terms by each.";
            return (count == 2 && products.len() <= MOST_PRODUCTS).then(|| school.in_two_turns(products, words, put));
        };
        let (is_difference, b) = b.without_minus().map_or((false, b.clone()), |b| (true, b));
        let (mut written, mut worked, mut ways) = (Vec::new(), Vec::new(), 1);
        for taken in 0..=count {
            let parts = [(a, count - taken), (&b, taken)].into_iter().filter(|(_, times)| *times > 0);
            let sign = is_difference && taken % 2 == 1;
            let powers = parts.clone().map(|(part, times)| super::term::power(part, &times.into()));
            written.push(multiplied(sign, [Expr::integer(ways)].into_iter().chain(powers)));
            let start = Term::new(Rational::from(if sign { -ways } else { ways }));
            worked.push(
                school.write(&parts.fold(start, |all, (part, times)| all.times(&Term::of(part).to(times as i32)))),
            );
            ways = ways * (count - taken) / (taken + 1);
        }
        let words = match (count, is_difference) {
            (2, false) => "The square of a sum: (a + b)^2 = a^2 + 2*a*b + b^2.",
            (2, true) => "The square of a difference: (a - b)^2 = a^2 - 2*a*b + b^2.",
            _ => "Use the binomial theorem.",
        };
        Some(vec![(put(written), words), (put(worked), "Work out each term.")])
    })
}

/// A bracket that the result has the other way round.
pub fn turn(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (true, above, below) = super::fractions::parts(expr) else { return None };
    let turned = |side: &Expr| {
        let mut all = factors(side).1;
        let opposite = |bracket: &Expr| plus_first(&sum(terms(bracket).iter().map(Expr::negated)));
        let bracket =
            all.iter_mut().find(|each| is_sum(each) && school.is_kept(&opposite(each)) && !school.is_kept(each))?;
        *bracket = opposite(bracket);
        Some(multiplied(false, all))
    };
    let (above, below) =
        turned(&above).map(|above| (above, below.clone())).or_else(|| Some((above, turned(&below)?)))?;
    line(
        if below == Expr::integer(1) { above } else { above / below },
        "Take the minus into a bracket, changing its signs.",
    )
}

/// A numerator or a denominator that the result has multiplied out.
pub fn in_fraction(school: &School, expr: &Expr, place: Place) -> Option<Lines> {
    if place != Place::Fraction || !matches!(expr.op(), Op::Mul | Op::Pow | Op::Neg) {
        return None;
    }
    let whole = crate::ops::polynomial::expand(&school.engine, expr, &school.budget).ok()?;
    let is_wanted = super::is_short(&whole, super::LONGEST_START) && is_sum(&whole);
    line((is_wanted && school.kept.contains(&key(&whole))).then_some(whole)?, "Multiply out.")
}
