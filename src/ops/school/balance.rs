//! The same thing done to both sides of an equation, and the ways to finish a polynomial one.

use super::fractions::{is_fraction, parts};
use super::inverses::MAY_ADD;
use super::rewrite::line;
use super::term::{Term, as_power, factors, falling, is_sum, multiplied, number, read_terms, terms};
use super::{Aim, FACTORING, Lines, Place, School, factoring};
use crate::algebra::sum;
use crate::expr::{Expr, Function, Op, Rational, Relation};

pub fn equal(left: Expr, right: Expr) -> Expr {
    left.related(Relation::Equal, right)
}

pub fn sides(expr: &Expr) -> Option<(&Expr, &Expr)> {
    if let (Op::Relation(_), [left, right]) = (expr.op(), expr.args()) { Some((left, right)) } else { None }
}

fn taking_away(part: &Expr) -> String {
    part.without_minus()
        .map_or_else(|| format!("Subtract {part} from both sides."), |size| format!("Add {size} to both sides."))
}

impl School {
    fn unknown(&self) -> Option<Expr> {
        if let Aim::Roots(name) = &self.aim { Some(Expr::variable(name.clone())) } else { None }
    }

    pub(super) fn is_unknown(&self, expr: &Expr) -> bool {
        matches!(&self.aim, Aim::Roots(name) if expr.as_variable() == Some(name))
    }

    /// How often the unknown is written.
    pub(super) fn count(&self, expr: &Expr) -> usize {
        expr.fold(|part, counts| usize::from(self.is_unknown(part)) + counts.iter().sum::<usize>())
    }

    pub(super) fn varies(&self, expr: &Expr) -> bool {
        self.count(expr) > 0
    }

    /// Takes some terms from both sides.
    pub(super) fn subtract(&self, (left, right): (&Expr, &Expr), taken: &[Expr]) -> Option<Lines> {
        let taken: Vec<Expr> = taken.iter().filter(|term| **term != Expr::integer(0)).cloned().collect();
        let words = (!taken.is_empty()).then(|| taking_away(&sum(taken.clone())))?;
        let less = |side: &Expr| sum(terms(side).into_iter().chain(taken.iter().map(Expr::negated)));
        let is_plain = *right == Expr::integer(0);
        let (left, right) = (less(left), less(right));
        let collected = equal(self.collected(&left), self.collected(&right));
        if is_plain {
            return line(collected, words);
        }
        Some(vec![(equal(left, right), words), (collected, "Combine like terms.".into())])
    }

    /// Leaves the terms of the left side that are wanted there alone, and then divides by their number.
    pub(super) fn isolate(&self, (left, right): (&Expr, &Expr), stays: impl Fn(&Expr) -> bool) -> Option<Lines> {
        if is_sum(left) {
            return self.subtract((left, right), &Vec::from_iter(terms(left).into_iter().filter(|term| !stays(term))));
        }
        let (mut scale, mut rest) = (Term::of(left), Term::new(Rational::ONE));
        (rest.powers, scale.powers) = scale.powers.into_iter().partition(|(base, _)| self.varies(base));

        let by = (!scale.is_one() && !scale.number.is_zero()).then(|| self.write(&scale))?;
        let proviso = if by.is_constant() { String::new() } else { format!(", where {by} is not zero") };
        let rest = self.write(&rest);
        if scale.powers.is_empty() && scale.number == Rational::MINUS_ONE {
            return line(equal(rest, sum(terms(right).iter().map(Expr::negated))), "Multiply both sides by -1.");
        }
        if is_fraction(&by) {
            let by = self.write(&scale.to(-1));
            return line(equal(rest, by.clone() * right.clone()), format!("Multiply both sides by {by}{proviso}."));
        }
        line(equal(rest, right.clone() / by.clone()), format!("Divide both sides by {by}{proviso}."))
    }

    /// The power of the unknown in each term, with its coefficient, if the side is a polynomial.
    fn degrees(&self, side: &Expr) -> Option<Vec<(i64, Expr)>> {
        let degree = |mut term: Term| {
            let own: Vec<_> = term.powers.extract_if(.., |(base, _)| self.varies(base)).collect();
            match &own[..] {
                [] => Some((0, self.write(&term))),
                [(base, count)] if self.is_unknown(base) && count.is_positive() => {
                    Some((count.to_i64()?, self.write(&term)))
                }
                _ => None,
            }
        };
        read_terms(side).into_iter().map(degree).collect()
    }
}

pub fn swap(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, right) = sides(expr).filter(|(left, right)| !school.varies(left) && school.varies(right))?;
    line(equal(right.clone(), left.clone()), "Swap the sides.")
}

pub fn zero_product(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, zero) = sides(expr).filter(|(_, right)| **right == Expr::integer(0))?;
    let (varying, fixed): (Vec<_>, Vec<_>) = factors(left).1.into_iter().partition(|factor| school.varies(factor));
    let is_nonzero = |factor: &Expr| number(factor).is_some_and(|value| !value.is_zero());
    if !fixed.iter().all(is_nonzero)
        || varying.iter().any(|factor| is_fraction(factor) || !as_power(factor).1.is_positive())
    {
        return None;
    }
    let mut cases = varying.iter().map(|factor| equal(as_power(factor).0, zero.clone()));
    match &varying[..] {
        [only] if as_power(only).0 != *only => line(cases.next()?, "A power is zero only where its base is."),
        [_, _, ..] => line(Expr::new(Op::List, cases), "A product is zero where one of its factors is."),
        _ => None,
    }
}

/// Where the unknown is written once, what stands around it is taken away from the outside in.
pub fn around_unknown(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, right) = sides(expr).filter(|(left, _)| school.count(left) == 1 && school.count(expr) == 1)?;
    let divides = terms(left).iter().any(|term| school.varies(&parts(term).2));
    let is_linear = terms(left)
        .iter()
        .any(|term| !is_fraction(term) && factors(term).1.iter().any(|factor| is_sum(factor) && school.varies(factor)));
    school.isolate((left, right), |term| school.varies(term)).filter(|_| !divides && !is_linear)
}

pub fn clear_denominators(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, right) = sides(expr).filter(|(left, right)| !school.is_unknown(left) || school.varies(right))?;
    let (all, count) = ([terms(left), terms(right)].concat(), terms(left).len());
    let (common, each) = school.denominators(&all)?;
    let by = school.write(&common);
    if !school.varies(&by) && school.count(expr) == 1 {
        return None;
    }
    let cleared = |(term, own): (&Expr, &Term)| {
        let (is_negative, above, _) = parts(term);
        multiplied(is_negative, [school.extended(&above, &common.over(own))])
    };
    let cleared: Vec<Expr> = all.iter().zip(&each).map(cleared).collect();
    let warning = if by.is_constant() { "" } else { MAY_ADD };
    let words = format!("Clear the denominators: multiply every term by {by}.{warning}");
    line(equal(sum(cleared[..count].to_vec()), sum(cleared[count..].to_vec())), words)
}

/// A linear equation gets the unknown on the left, and any other polynomial one gets zero on the right.
pub fn gather(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, right) = sides(expr).filter(|_| school.varies(expr))?;
    let highest = [school.degrees(left)?, school.degrees(right)?].concat().iter().map(|(degree, _)| *degree).max()?;
    if highest == 1 {
        let varying: Vec<_> = terms(right).into_iter().filter(|term| school.varies(term)).collect();
        let isolated = || school.isolate((left, right), |term| school.varies(term));
        let taken_out = || {
            let coefficients =
                school.degrees(left).filter(|_| is_sum(left))?.into_iter().map(|(_, coefficient)| coefficient);
            let unknown = school.unknown()?;
            line(
                equal(sum(coefficients) * unknown.clone(), right.clone()),
                format!("Take out the common factor {unknown}."),
            )
        };
        return school.subtract((left, right), &varying).or_else(isolated).or_else(taken_out);
    }
    if school.count(expr) == 1 {
        return None;
    }
    if *right != Expr::integer(0) {
        let moved = sum(terms(left).into_iter().chain(terms(right).iter().map(Expr::negated)));
        return line(equal(moved, Expr::integer(0)), taking_away(right));
    }
    let ordered = falling(left);
    if ordered[0].without_minus().is_some() {
        return line(equal(sum(ordered.iter().map(Expr::negated)), right.clone()), "Multiply both sides by -1.");
    }
    line(equal(sum(ordered), right.clone()), "Write the terms in descending powers.")
}

pub fn factor(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, zero) = sides(expr).filter(|(left, right)| **right == Expr::integer(0) && school.count(left) > 1)?;
    school.degrees(left)?;
    let lines = FACTORING.iter().find_map(|each| school.everywhere(*each, left))?;
    let (end, _) = lines.last()?;
    if let [scale, rest] = &factors(end).1[..]
        && number(scale).is_some()
    {
        return line(equal(rest.clone(), zero.clone()), format!("Divide both sides by {scale}."));
    }
    Some(lines.into_iter().map(|(left, words)| (equal(left, zero.clone()), words)).collect())
}

/// The brackets of a product that is zero are factored before it is taken apart.
pub fn factor_further(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, zero) = sides(expr).filter(|(left, right)| **right == Expr::integer(0) && *left.op() == Op::Mul)?;
    let lines =
        [factoring::two_terms, factoring::trinomial].into_iter().find_map(|each| school.everywhere(each, left))?;
    Some(lines.into_iter().map(|(left, words)| (equal(left, zero.clone()), words)).collect())
}

/// The linear factors of a product are solved in one line.
pub fn solve_each(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let solved = |case: &Expr| {
        let (left, _) = sides(case).filter(|(_, right)| **right == Expr::integer(0))?;
        let ([(1, slope), (0, rest)] | [(0, rest), (1, slope)]) = &school.degrees(left)?[..] else { return None };
        let slope = number(slope).filter(|slope| !slope.is_zero())?;
        Some(equal(school.unknown()?, school.write(&Term::of(rest).scaled(&-&slope.recip()))))
    };
    let cases = Some(expr).filter(|expr| *expr.op() == Op::List)?.args().iter();
    line(
        Expr::new(Op::List, cases.map(|case| solved(case).unwrap_or_else(|| case.clone()))),
        "Solve each linear equation.",
    )
}

pub fn quadratic_formula(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, _) = sides(expr).filter(|(_, right)| **right == Expr::integer(0))?;
    let (unknown, [(2, a), (1, b), (0, c)]) = (school.unknown()?, &school.degrees(left)?[..]) else { return None };
    number(a)?;
    let discriminant = b.clone().pow(Expr::integer(2)) - Expr::integer(4) * a.clone() * c.clone();
    let (root, opposite) = (Expr::call(Function::Sqrt, [discriminant]), -b.clone());
    let tops = [opposite.clone() - root.clone(), opposite + root];
    let roots = tops.map(|top| equal(unknown.clone(), top / (Expr::integer(2) * a.clone())));
    let words = format!("Use the quadratic formula, (-b ± sqrt(b^2 - 4*a*c))/(2*a), with a = {a}, b = {b}, c = {c}.");
    line(Expr::new(Op::List, roots), words)
}
