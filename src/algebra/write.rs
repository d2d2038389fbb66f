//! From the ring back to expressions, in the order in which a person writes them.

use super::{Form, Fraction, Ring};
use crate::error::Result;
use crate::expr::order::{factor_key, term_key};
use crate::expr::{Constant, Expr, Function, Op, Rational};
use crate::poly::{Monomial, Poly, Var};

/// Powers of numbers join under one exponent, as in `sqrt(6)` and `4^x`, while the base stays this short.
const JOINED_BITS: u64 = 4096;

/// What it costs to write out and sort one factor of a term.
const FACTOR_WORK: u64 = 20;
const FACTOR_BYTES: u64 = 160;

/// `base^exponent` for a positive exponent, by name if it is a root.
pub fn radical(base: Expr, exponent: &Rational) -> Expr {
    match exponent.as_small() {
        Some((1, 1)) => base,
        Some((1, 2)) => Expr::call(Function::Sqrt, [base]),
        Some((1, 3)) => Expr::call(Function::Cbrt, [base]),
        _ => base.pow(Expr::number(exponent)),
    }
}

/// A number times factors, in the order given. Those marked `true` divide.
pub fn product(coefficient: &Rational, factors: Vec<(Expr, bool)>, decimals: bool) -> Expr {
    let (top, bottom) = match decimals && coefficient.terminates() {
        true => (coefficient.clone(), Rational::ONE),
        false => (coefficient.numerator(), coefficient.denominator()),
    };
    let side = |number: &Rational, divides: bool| {
        let mut members = factors.iter().filter(|factor| factor.1 == divides).map(|factor| factor.0.clone());
        let literal = Expr::number_in(number, decimals);
        let first = match number.to_i64() {
            Some(1) => members.next()?,
            Some(-1) => members.next().map_or(literal, |first| -first),
            _ => literal,
        };
        Some(members.fold(first, |product, member| product * member))
    };
    let above = side(&top, false).unwrap_or_else(|| Expr::number_in(&Rational::ONE, decimals));
    side(&bottom, true).into_iter().fold(above, |above, below| above / below)
}

/// The terms added in the order given; one with a minus in front is subtracted.
pub fn sum(terms: impl IntoIterator<Item = Expr>) -> Expr {
    let add = |sum: Expr, term: Expr| match term.without_minus() {
        Some(positive) => sum - positive,
        None => sum + term,
    };
    let terms = terms.into_iter().filter(|term| !matches!(term.op(), Op::Number(value) if value.is_zero()));
    terms.reduce(add).unwrap_or_else(|| Expr::integer(0))
}

/// The terms of a sum, each with its own sign.
pub fn signed_terms(sum: &Expr) -> impl Iterator<Item = Expr> {
    sum.terms().into_iter().map(|(term, subtracted)| if subtracted { -term.clone() } else { term.clone() })
}

/// The expression with each sum of two terms turned so that it starts without a minus: `b^2 - 4*a*c`.
pub fn plus_first(expr: &Expr) -> Expr {
    let turned = |part: &Expr, is_alone: bool| match (part.op(), part.args()) {
        (Op::Add, [first, second]) if is_alone && reads_better_swapped(first, second) => {
            sum([second.clone(), first.clone()])
        }
        _ => part.clone(),
    };
    let inner = expr.fold(|part, args: &[Expr]| {
        let is_sum = matches!(part.op(), Op::Add | Op::Sub);
        part.with_args(&args.iter().map(|arg| turned(arg, !is_sum)).collect::<Vec<_>>())
    });
    turned(&inner, true)
}

fn reads_better_swapped(first: &Expr, second: &Expr) -> bool {
    first.without_minus().is_some() && second.without_minus().is_none() && !second.has_imaginary_unit()
}

impl Ring<'_> {
    /// As [`Ring::write`], for a value that may be far larger than the input.
    pub fn paid_write(&self, value: &Fraction) -> Result<Expr> {
        let terms = value.top.terms().iter().chain(value.bottom.terms());
        let factors: u64 = terms.map(|(monomial, _)| 2 + monomial.powers().len() as u64).sum();
        self.budget.keep(FACTOR_BYTES * factors + value.bytes())?;
        self.budget.spend(FACTOR_WORK * factors)?;
        Ok(self.write(value))
    }

    pub fn write(&self, value: &Fraction) -> Expr {
        match value.bottom.terms() {
            [(below, _)] if self.form == Form::Expanded || value.top.len() == 1 || value.is_polynomial() => {
                self.write_terms(&value.top, below)
            }
            _ => {
                let (content, top) = value.top.primitive();
                let (top, bottom) = (top.scale(&content.numerator()), value.bottom.scale(&content.denominator()));
                let turns = self.leads_with_minus(&bottom) && (bottom.len() != 2 || self.leads_with_minus(&top));
                let (top, bottom) = if turns { (top.neg(), bottom.neg()) } else { (top, bottom) };
                self.write_poly(&top) / self.write_poly(&bottom)
            }
        }
    }

    pub fn write_poly(&self, poly: &Poly) -> Expr {
        self.write_terms(poly, &Monomial::one())
    }

    /// Whether the term of highest rank is negative.
    pub fn leads_with_minus(&self, poly: &Poly) -> bool {
        let rank = |monomial| term_key(&self.write_term(&Rational::ONE, monomial, &Monomial::one()));
        poly.terms().iter().min_by_key(|(monomial, _)| rank(monomial)).is_some_and(|term| term.1.is_negative())
    }

    fn write_terms(&self, poly: &Poly, below: &Monomial) -> Expr {
        let mut terms: Vec<Expr> =
            poly.terms().iter().map(|(monomial, coefficient)| self.write_term(coefficient, monomial, below)).collect();
        terms.sort_by_cached_key(term_key);
        if matches!(&terms[..], [first, second] if reads_better_swapped(first, second)) {
            terms.swap(0, 1);
        }
        if terms.is_empty() { Expr::number_in(&Rational::ZERO, self.decimals) } else { sum(terms) }
    }

    fn write_term(&self, coefficient: &Rational, above: &Monomial, below: &Monomial) -> Expr {
        let signed = |&(var, exponent): &(Var, u32)| (var, i64::from(exponent) - i64::from(below.degree_in(var)));
        let only_below = below.powers().iter().filter(|(var, _)| above.degree_in(*var) == 0);
        let powers = above.powers().iter().map(signed).chain(only_below.map(|&(var, power)| (var, -i64::from(power))));
        let mut factors = self.write_powers(powers);
        factors.sort_by_cached_key(|(factor, _)| factor_key(factor));
        product(coefficient, factors, self.decimals)
    }

    /// Powers of atoms as factors, each with whether it divides.
    pub fn write_powers(&self, powers: impl IntoIterator<Item = (Var, i64)>) -> Vec<(Expr, bool)> {
        let mut factors = Vec::new();
        let mut exponents_of_e = Vec::new();
        let mut numbers: Vec<(Option<&Expr>, i64, Rational)> = Vec::new();
        for (var, count) in powers.into_iter().filter(|(_, count)| *count != 0) {
            let atom = self.atom(var);
            let (exponent, unit) = (Rational::new(count, atom.index.into()), atom.unit.as_ref());
            let (top, bottom) = exponent.as_small().expect("both parts fit");
            match (atom.base.op(), unit) {
                (Op::Constant(Constant::E), _) => exponents_of_e.push(self.multiple(&exponent, unit)),
                (Op::Number(base), _) if base.is_positive() && base.bits() * top.unsigned_abs() <= JOINED_BITS => {
                    let power = base.pow(top as i32);
                    match numbers.iter_mut().find(|other| (other.0, other.1) == (unit, bottom)) {
                        Some(other) => other.2 = &other.2 * &power,
                        None => numbers.push((unit, bottom, power)),
                    }
                }
                (_, None) => factors.push((radical(atom.base.clone(), &exponent.abs()), count < 0)),
                _ => factors.push((atom.base.clone().pow(self.multiple(&exponent.abs(), unit)), count < 0)),
            }
        }
        for (unit, index, base) in numbers {
            let (divides, exponent) = (base.numerator().is_one(), Rational::new(1, index));
            let base = Expr::number_in(&if divides { base.recip() } else { base }, self.decimals);
            let power =
                if unit.is_some() { base.pow(self.multiple(&exponent, unit)) } else { radical(base, &exponent) };
            factors.push((power, divides));
        }
        exponents_of_e.sort_by_cached_key(term_key);
        match &exponents_of_e[..] {
            [] => {}
            [only] if *only == Expr::integer(1) => factors.push((Expr::constant(Constant::E), false)),
            _ => factors.push((Expr::call(Function::Exp, [sum(exponents_of_e)]), false)),
        }
        factors
    }

    fn multiple(&self, coefficient: &Rational, unit: Option<&Expr>) -> Expr {
        let mut coefficient = coefficient.clone();
        let mut factors = Vec::new();
        for (factor, divides) in unit.map(Expr::factors).unwrap_or_default() {
            match factor.op() {
                Op::Number(value) if !divides => coefficient = &coefficient * value,
                _ => factors.push((factor.clone(), divides)),
            }
        }
        product(&coefficient, factors, self.decimals)
    }
}
