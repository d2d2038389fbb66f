//! Factoring a sum: the common factor first, and then a pattern or grouping.

use super::rewrite::line;
use super::term::{Term, falling, is_alike, is_sum, multiplied, read_terms};
use super::{Lines, Place, School};
use crate::algebra::{Form, Ring, sum};
use crate::expr::{Expr, Rational};

/// The terms of a sum by falling degree, if none is zero or divides by a letter.
fn polynomial(expr: &Expr) -> Option<Vec<Term>> {
    let all: Vec<Term> = falling(Some(expr).filter(|expr| is_sum(expr))?).iter().map(Term::of).collect();
    let is_whole = |term: &Term| term.powers.iter().all(|(_, count)| count.is_integer() && count.is_positive());
    all.iter().all(|term| is_whole(term) && !term.number.is_zero()).then_some(all)
}

/// What all the terms share, with the sign of the first, and what that leaves of each.
fn shared(all: &[Term]) -> (Term, Vec<Term>) {
    let mut common = all.iter().fold(all[0].clone(), |common, term| common.gcd(term));
    if all[0].number.is_negative() {
        common.number = -&common.number;
    }
    let rest = all.iter().map(|term| term.over(&common)).collect();
    (common, rest)
}

fn to(base: Expr, count: i64) -> Expr {
    base.pow(Expr::integer(count))
}

impl School {
    fn times_bracket(&self, outside: &Term, bracket: Expr) -> Expr {
        let size = Term { number: outside.number.abs(), ..outside.clone() };
        multiplied(outside.number.is_negative(), [self.write(&size), bracket])
    }

    /// Four terms in two pairs that leave the same bracket.
    fn by_pairs(&self, all: &[Term]) -> Option<Lines> {
        let ((first, left), (second, right)) = (shared(&all[..2]), shared(&all[2..]));
        let bracket = Some(self.write_sum(&left)).filter(|left| is_alike(left, &self.write_sum(&right)))?;
        let pair = |outside: &Term| self.times_bracket(outside, bracket.clone());
        Some(vec![
            (
                sum([if first.is_one() { Expr::integer(1) * bracket.clone() } else { pair(&first) }, pair(&second)]),
                "Take the common factor out of each pair.".into(),
            ),
            (self.write_sum(&[first, second]) * bracket.clone(), format!("Take out the common bracket {bracket}.")),
        ])
    }

    fn difference_of_squares(&self, a: Expr, b: Expr) -> Lines {
        vec![
            (to(a.clone(), 2) - to(b.clone(), 2), "Write it as a difference of two squares.".into()),
            ((a.clone() - b.clone()) * (a + b), "Use a^2 - b^2 = (a - b)*(a + b).".into()),
        ]
    }

    /// The two terms whose sum has these three for its square.
    fn square_root_of(&self, [first, middle, last]: [&Term; 3]) -> Option<[Term; 2]> {
        let (a, b) = (first.root(2)?, last.root(2)?);
        let ratio = middle.over(&a.times(&b).scaled(&2.into()));
        (ratio.powers.is_empty() && ratio.number.abs().is_one()).then(|| [a, b.scaled(&ratio.number)])
    }
}

pub fn common_factor(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let all = polynomial(expr)?;
    let (common, rest) = shared(&all);
    if common.is_one() || (school.decimals && common.powers.is_empty()) {
        return None;
    }
    let words = format!("Take out the common factor {}.", school.write(&common));
    line(school.times_bracket(&common, school.write_sum(&rest)), words)
}

pub fn two_terms(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let [first, second] = &polynomial(expr).filter(|_| !expr.is_constant())?[..] else { return None };
    if let (Some(a), Some(b)) = (first.root(2), second.scaled(&Rational::MINUS_ONE).root(2)) {
        return Some(school.difference_of_squares(school.write(&a), school.write(&b)));
    }
    let (a, b) = (first.root(3)?, second.root(3)?);
    let (name, pattern) = match b.number.is_negative() {
        true => ("difference", "Use a^3 - b^3 = (a - b)*(a^2 + a*b + b^2)."),
        false => ("sum", "Use a^3 + b^3 = (a + b)*(a^2 - a*b + b^2)."),
    };
    let size = to(school.write(&Term { number: b.number.abs(), ..b.clone() }), 3);
    let cubes = sum([to(school.write(&a), 3), multiplied(b.number.is_negative(), [size])]);
    let long = school.write_sum(&[a.to(2), a.times(&b).scaled(&Rational::MINUS_ONE), b.to(2)]);
    Some(vec![
        (cubes, format!("Write it as a {name} of two cubes.")),
        (school.write_sum(&[a, b]) * long, pattern.into()),
    ])
}

pub fn trinomial(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let all = polynomial(expr).filter(|all| all.len() == 3 && !expr.is_constant())?;
    let mut orders = [[0, 1, 2], [1, 0, 2], [0, 2, 1]].into_iter().map(|order| order.map(|at| &all[at]));
    let [first, middle, last] = orders.find(|[first, middle, last]| middle.to(2).is_like(&first.times(last)))?;
    if let Some([a, b]) = school.square_root_of([first, middle, last]) {
        let (left, right) = (school.write(&a), school.write(&Term { number: b.number.abs(), ..b.clone() }));
        let twice = multiplied(b.number.is_negative(), [Expr::integer(2) * left.clone() * right.clone()]);
        let sign = if b.number.is_negative() { '-' } else { '+' };
        return Some(vec![
            (
                sum([to(left, 2), twice, to(right, 2)]),
                "Two terms are squares, and the third is twice the product.".into(),
            ),
            (to(school.write_sum(&[a, b]), 2), format!("A perfect square: a^2 {sign} 2*a*b + b^2 = (a {sign} b)^2.")),
        ]);
    }
    let (product, total) = (&first.number * &last.number, &middle.number);
    let gap = (&(total * total) - &(&product * &4.into())).root(2)?;
    let [p, q] = [total - &gap, total + &gap].map(|twice| &twice * &Rational::HALF);
    let [small, large, times, plus] = [&p, &q, &product, total].map(|value| school.number(value));
    let found = format!("{small} and {large} have the product {times} and the sum {plus}");
    let [p, q] = [p, q].map(|number| Term { number, ..middle.clone() });
    if let Some(lead) = first.root(2).filter(|lead| lead.number.is_one()) {
        let [left, right] = [p, q].map(|part| school.write_sum(&[lead.clone(), part.over(&lead)]));
        return line(left * right, format!("The numbers {found}."));
    }
    let four = [first.clone(), p, q, last.clone()];
    Some(
        [vec![(school.write_sum(&four), format!("Split the middle term: {found}."))], school.by_pairs(&four)?].concat(),
    )
}

pub fn grouping(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let all = polynomial(expr).filter(|all| all.len() == 4 && shared(all).0.is_one()).map(|_| read_terms(expr))?;
    [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [0, 1, 3, 2]].into_iter().find_map(|order| {
        let four = order.map(|at| all[at].clone());
        let pairs = school.by_pairs(&four)?;
        let moved =
            (order != [0, 1, 2, 3]).then(|| (school.write_sum(&four), "Pair the terms that share a factor.".into()));
        Some(moved.into_iter().chain(pairs).collect())
    })
}

/// Three terms that make a square, less a fourth that is one.
pub fn square_less_square(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let all = polynomial(expr).filter(|all| all.len() == 4)?;
    (0..4).find_map(|odd| {
        let b = all[odd].scaled(&Rational::MINUS_ONE).root(2)?;
        let rest: Vec<&Term> = (0..4).filter(|at| *at != odd).map(|at| &all[at]).collect();
        let a = school.square_root_of([rest[0], rest[1], rest[2]])?;
        let mut lines = school.difference_of_squares(school.write_sum(&a), school.write(&b));
        lines[0].1 = "Three terms make a perfect square, which leaves a difference of two squares.".into();
        Some(lines)
    })
}

/// The factor theorem.
pub fn by_root(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let name = polynomial(expr).filter(|all| !all.iter().any(Term::has_brackets)).and(expr.only_variable())?;
    let found = school.factored(expr)?;
    let (linear, zero) = found.powers.iter().find_map(|(base, _)| match &polynomial(base)?[..] {
        [slope, rest] if rest.powers.is_empty() && slope.is_like(&Term::of(&Expr::variable(name.clone()))) => {
            Some((base, -&(&rest.number / &slope.number)))
        }
        _ => None,
    })?;
    let (ring, rest) =
        Ring::of(&school.engine, Form::Quotient, &(expr.clone() / linear.clone()), &school.budget).ok()?;
    let rest = Some(ring.write(&rest)).filter(is_sum)?;
    line(linear.clone() * rest, format!("It is zero at {name} = {zero}, so {linear} is a factor; divide by it."))
}
