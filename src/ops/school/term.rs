//! Reading a formula as it is written: its terms, its factors, and what it is apart from their order.

use super::School;
use crate::algebra::{product, sum};
use crate::expr::order::{factor_key, term_key};
use crate::expr::{Expr, Function, Op, Rational};

const EXPONENT_BITS: u64 = 24;

/// A number times powers. Those with a negative exponent divide.
#[derive(Clone)]
pub struct Term {
    pub number: Rational,
    pub powers: Vec<(Expr, Rational)>,
}

impl Term {
    pub fn new(number: Rational) -> Self {
        Self { number, powers: Vec::new() }
    }

    /// Like bases are merged.
    pub fn of(expr: &Expr) -> Self {
        match (expr.op(), expr.args()) {
            (Op::Number(value), _) => Self::new(value.clone()),
            (Op::Neg, [inner]) => Self::of(inner).scaled(&Rational::MINUS_ONE),
            (Op::Mul, [left, right]) => Self::of(left).times(&Self::of(right)),
            (Op::Div, [top, bottom]) => match Self::of(bottom) {
                below if below.number.is_zero() => {
                    Self { number: Rational::ONE, powers: vec![(expr.clone(), Rational::ONE)] }
                }
                below => Self::of(top).over(&below),
            },
            _ => Self { number: Rational::ONE, powers: vec![as_power(expr)] },
        }
    }

    pub fn scaled(&self, by: &Rational) -> Self {
        Self { number: &self.number * by, powers: self.powers.clone() }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut all = self.scaled(&other.number);
        for (base, exponent) in &other.powers {
            match all.powers.iter_mut().find(|(own, _)| is_alike(own, base)) {
                Some((_, own)) => *own = &*own + exponent,
                None => all.powers.push((base.clone(), exponent.clone())),
            }
        }
        all.powers.retain(|(_, exponent)| !exponent.is_zero());
        all
    }

    /// The other's number is not zero.
    pub fn over(&self, other: &Self) -> Self {
        self.times(&other.to(-1))
    }

    pub fn to(&self, count: i32) -> Self {
        let powers = self.powers.iter().map(|(base, exponent)| (base.clone(), exponent * &i64::from(count).into()));
        Self { number: self.number.pow(count), powers: powers.collect() }
    }

    /// The term with whole exponents whose power of this index it is.
    pub fn root(&self, index: u32) -> Option<Self> {
        let share = |(base, exponent): &(Expr, Rational)| {
            Some((base.clone(), Some(exponent / &i64::from(index).into()).filter(Rational::is_integer)?))
        };
        Some(Self { number: self.number.root(index)?, powers: self.powers.iter().map(share).collect::<Option<_>>()? })
    }

    pub fn gcd(&self, other: &Self) -> Self {
        let shared = |(base, own): &(Expr, Rational)| {
            let (_, theirs) = other.powers.iter().find(|(theirs, _)| is_alike(theirs, base))?;
            Some((base.clone(), own.min(theirs).clone())).filter(|(_, lower)| lower.is_positive())
        };
        Self { number: self.number.gcd(&other.number), powers: self.powers.iter().filter_map(shared).collect() }
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.times(&other.over(&self.gcd(other)))
    }

    pub fn is_one(&self) -> bool {
        self.number.is_one() && self.powers.is_empty()
    }

    /// Whether only the numbers differ.
    pub fn is_like(&self, other: &Self) -> bool {
        let has = |(base, exponent): &(Expr, Rational)| {
            other.powers.iter().any(|(theirs, count)| count == exponent && is_alike(theirs, base))
        };
        self.powers.len() == other.powers.len() && self.powers.iter().all(has)
    }

    pub fn has_brackets(&self) -> bool {
        self.powers.iter().any(|(base, _)| is_sum(base))
    }
}

impl School {
    pub(super) fn write(&self, term: &Term) -> Expr {
        if term.number.is_zero() {
            return Expr::integer(0);
        }
        let power = |(base, exponent): &(Expr, Rational)| (power(base, &exponent.abs()), exponent.is_negative());
        let mut factors: Vec<_> = term.powers.iter().map(power).collect();
        factors.sort_by_cached_key(|(factor, _)| {
            // Brackets keep their order.
            let is_bracket = is_sum(&as_power(factor).0);
            (is_bracket, (!is_bracket).then(|| factor_key(factor)))
        });
        product(&term.number, factors, self.decimals && !term.number.is_integer())
    }

    pub(super) fn write_sum(&self, terms: &[Term]) -> Expr {
        sum(terms.iter().map(|term| self.write(term)))
    }
}

pub fn power(base: &Expr, exponent: &Rational) -> Expr {
    if exponent.is_one() { base.clone() } else { base.clone().pow(Expr::number(exponent)) }
}

/// A base and its exponent, which is 1 unless it is a short number.
pub fn as_power(expr: &Expr) -> (Expr, Rational) {
    if let (Op::Pow, [base, exponent]) = (expr.op(), expr.args())
        && let Some(exponent) = number(exponent).filter(|exponent| exponent.bits() <= EXPONENT_BITS)
    {
        return (base.clone(), exponent);
    }
    (expr.clone(), Rational::ONE)
}

/// What stands under a root, and the index.
pub fn as_root(expr: &Expr) -> Option<(&Expr, u32)> {
    match (expr.op(), expr.args()) {
        (Op::Call(Function::Sqrt), [radicand]) => Some((radicand, 2)),
        (Op::Call(Function::Cbrt), [radicand]) => Some((radicand, 3)),
        (Op::Call(Function::Root), [radicand, index]) => {
            Some((radicand, number(index)?.to_i64().filter(|index| (2..=12).contains(index))? as u32))
        }
        _ => None,
    }
}

pub fn root(radicand: Expr, index: u32) -> Expr {
    match index {
        2 => Expr::call(Function::Sqrt, [radicand]),
        3 => Expr::call(Function::Cbrt, [radicand]),
        _ => Expr::call(Function::Root, [radicand, Expr::integer(index.into())]),
    }
}

/// The value of a literal or a plain fraction, with any sign.
pub fn number(expr: &Expr) -> Option<Rational> {
    if *expr.op() == Op::Neg { number(&expr.args()[0]).map(|value| -&value) } else { expr.as_rational() }
}

pub fn is_sum(expr: &Expr) -> bool {
    matches!(expr.op(), Op::Add | Op::Sub)
}

/// The terms, each with its sign. A bracket is one term.
pub fn terms(expr: &Expr) -> Vec<Expr> {
    let (true, [rest, last]) = (is_sum(expr), expr.args()) else { return vec![expr.clone()] };
    let mut all = terms(rest);
    all.push(if *expr.op() == Op::Sub { last.negated() } else { last.clone() });
    all
}

pub fn read_terms(expr: &Expr) -> Vec<Term> {
    terms(expr).iter().map(Term::of).collect()
}

/// The terms by falling degree.
pub fn falling(expr: &Expr) -> Vec<Expr> {
    let mut all = terms(expr);
    all.sort_by_cached_key(term_key);
    all
}

/// Whether a product is negated, and its factors without their signs. A fraction is one factor.
pub fn factors(expr: &Expr) -> (bool, Vec<Expr>) {
    match (expr.op(), expr.args()) {
        (Op::Mul, [left, right]) => {
            let ((first, left), (second, right)) = (factors(left), factors(right));
            (first != second, [left, right].concat())
        }
        _ => match expr.without_minus().map(|positive| factors(&positive)) {
            Some((is_negative, all)) => (!is_negative, all),
            None => (false, vec![expr.clone()]),
        },
    }
}

/// The factors multiplied as they stand, but for ones.
pub fn multiplied(is_negative: bool, factors: impl IntoIterator<Item = Expr>) -> Expr {
    let factors = factors.into_iter().filter(|factor| *factor != Expr::integer(1));
    let all = factors.reduce(|left, right| super::rewrite::joined(left, &right)).unwrap_or_else(|| Expr::integer(1));
    if is_negative { all.negated() } else { all }
}

pub fn is_alike(a: &Expr, b: &Expr) -> bool {
    a == b || (!a.args().is_empty() && !b.args().is_empty() && key(a) == key(b))
}

/// A text that is the same for formulas that differ only in the order of terms and factors, and in where a sign stands.
pub fn key(expr: &Expr) -> String {
    let sorted = |mut keys: Vec<String>| {
        keys.sort();
        keys.join(" ")
    };
    if let Some((radicand, index)) = as_root(expr) {
        return format!("root{index}({})", key(radicand));
    }
    match expr.op() {
        Op::Add | Op::Sub => format!("sum({})", sorted(terms(expr).iter().map(key).collect())),
        Op::Number(value) if !value.is_negative() => value.to_string(),
        Op::Number(_) | Op::Neg | Op::Mul | Op::Div => {
            let (mut signs, mut parts) = (0, Vec::new());
            note_factors(expr, "", &mut signs, &mut parts);
            format!("product{signs}({})", sorted(parts))
        }
        op => format!("{op:?}({})", expr.args().iter().map(key).collect::<Vec<_>>().join(" ")),
    }
}

fn note_factors(expr: &Expr, bars: &str, signs: &mut usize, parts: &mut Vec<String>) {
    match (expr.op(), expr.args()) {
        (Op::Mul, args) => {
            // A product of fractions is a move away from the one fraction that it makes.
            parts.extend(args.iter().any(|arg| *arg.op() == Op::Div && number(arg).is_none()).then(|| "apart".into()));
            args.iter().for_each(|arg| note_factors(arg, bars, signs, parts));
        }
        (Op::Div, [top, bottom]) => {
            if number(top).is_some_and(|top| top.abs().is_one()) {
                *signs += usize::from(top.without_minus().is_some());
            } else {
                note_factors(top, bars, signs, parts);
            }
            note_factors(bottom, &format!("{bars}/"), signs, parts);
        }
        _ => match expr.without_minus() {
            Some(positive) => {
                *signs += 1;
                note_factors(&positive, bars, signs, parts);
            }
            None => parts.push(format!("{bars}{}", key(expr))),
        },
    }
}
