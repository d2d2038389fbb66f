//! The order in which a person writes terms and factors.

use std::cmp::{Ordering, Reverse};

use smallvec::SmallVec;

use super::{Constant, Expr, Function, Name, Op, Rational};

/// Keys look only so far into a term, so that sorting stays linear in the size of what is sorted.
const HORIZON: usize = 24;

/// A name in alphabetical order, with `x2` before `x10`.
#[derive(Clone, PartialEq, Eq)]
pub struct Alphabetical(pub Name);

impl Ord for Alphabetical {
    fn cmp(&self, other: &Self) -> Ordering {
        fn stem(name: &str) -> impl Iterator<Item = u8> {
            name.trim_end_matches(|c: char| c.is_ascii_digit()).bytes().map(|byte| byte.to_ascii_lowercase())
        }
        let (a, b) = (&*self.0, &*other.0);
        stem(a).cmp(stem(b)).then(a.len().cmp(&b.len())).then(a.cmp(b))
    }
}

impl PartialOrd for Alphabetical {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    Variable(Alphabetical),
    Number(Rational),
    Constant(Constant),
    Call(Function),
    Apply(Name),
    Operator(u8),
}

/// The first symbols, in reading order.
fn opening(expr: &Expr) -> Vec<Symbol> {
    fn read(expr: &Expr, depth: usize, symbols: &mut Vec<Symbol>) {
        if symbols.len() >= HORIZON || depth >= HORIZON {
            return;
        }
        let mut args = expr.args();
        let symbol = match expr.op() {
            Op::Variable(name) => Symbol::Variable(Alphabetical(name.clone())),
            Op::Number(value) => Symbol::Number(value.clone()),
            Op::Constant(constant) => Symbol::Constant(*constant),
            Op::Call(function) => Symbol::Call(*function),
            Op::Apply(name) => Symbol::Apply(name.clone()),
            operator => {
                if let [left, rest @ ..] = args {
                    read(left, depth + 1, symbols);
                    args = rest;
                }
                Symbol::Operator(
                    [Op::Sub, Op::Add, Op::Mul, Op::Div, Op::Pow].iter().take_while(|known| *known != operator).count()
                        as u8,
                )
            }
        };
        symbols.push(symbol);
        args.iter().take(HORIZON).for_each(|arg| read(arg, depth + 1, symbols));
    }
    let mut symbols = Vec::new();
    read(expr, 0, &mut symbols);
    symbols
}

/// A power or root as its base and exponent, where the exponent is a number.
fn base_and_exponent(factor: &Expr) -> (&Expr, Rational) {
    let (base, exponent) = match (factor.op(), factor.args()) {
        (Op::Pow, [base, exponent]) => (base, exponent.as_rational()),
        (Op::Call(Function::Sqrt), [base]) => (base, Some(Rational::HALF)),
        (Op::Call(Function::Cbrt), [base]) => (base, Some(Rational::new(1, 3))),
        (Op::Call(Function::Root), [base, index]) => {
            (base, index.as_rational().filter(Rational::is_positive).map(|index| index.recip()))
        }
        _ => (factor, None),
    };
    exponent.map_or((factor, Rational::ONE), |exponent| (base, exponent))
}

/// Numbers, their roots and named constants, variables by name, their symbolic powers, brackets, roots, then the rest.
pub fn factor_key(factor: &Expr) -> impl Ord + use<> {
    let base = base_and_exponent(factor).0;
    let is_root = matches!(factor.op(), Op::Call(_)) && base != factor;
    let kind = match base.op() {
        _ if matches!(factor.op(), Op::Number(_)) => 0,
        Op::Constant(Constant::I) => 2,
        Op::Number(_) | Op::Constant(_) => 1,
        _ if is_root && !base.is_constant() => 7,
        Op::Variable(_) => 3,
        Op::Pow if base.args()[0].args().is_empty() => 4,
        Op::Add | Op::Sub => 5,
        Op::Call(Function::Abs) => 6,
        _ => 8,
    };
    let name = base.as_variable().cloned().map(Alphabetical);
    let opening = if name.is_some() || kind == 0 { Vec::new() } else { opening(base) };
    (kind, name, opening)
}

type Powers = SmallVec<[(Alphabetical, Reverse<Rational>); 2]>;

/// Falling degree, then alphabetical; then constants, numbers and imaginary parts.
pub fn term_key(term: &Expr) -> impl Ord + use<> {
    let mut powers = Powers::new();
    let mut others = Vec::new();
    note_powers(term, &Rational::ONE, 0, &mut powers, &mut others);
    powers.sort();
    let degree = powers.iter().fold(Rational::ZERO, |degree, (_, exponent)| &degree + &exponent.0);
    let kind = match term.is_constant() {
        false => 0,
        true if term.has_imaginary_unit() => 3,
        true if others.is_empty() => 2,
        true => 1,
    };
    (kind, Reverse(degree), powers.is_empty(), powers, others)
}

/// The powers of variables in a product, taking a bracket for its first term.
fn note_powers(expr: &Expr, exponent: &Rational, depth: usize, powers: &mut Powers, others: &mut Vec<Symbol>) {
    if depth >= HORIZON || powers.len() + others.len() >= HORIZON {
        return;
    }
    let mut note = |part: &Expr, exponent: &Rational| note_powers(part, exponent, depth + 1, powers, others);
    match (expr.op(), expr.args()) {
        (Op::Number(_), _) => {}
        (Op::Variable(name), _) => powers.push((Alphabetical(name.clone()), Reverse(exponent.clone()))),
        (Op::Neg | Op::Add | Op::Sub, [first, ..]) if !expr.is_constant() || *expr.op() == Op::Neg => {
            note(first, exponent)
        }
        (Op::Mul | Op::Div, [left, right]) => {
            note(left, exponent);
            note(right, &if *expr.op() == Op::Div { -exponent } else { exponent.clone() });
        }
        _ => match base_and_exponent(expr) {
            (base, inner) if !inner.is_one() && !base.is_constant() && inner.bits() < 64 => {
                note(base, &(exponent * &inner))
            }
            _ => others.extend(opening(expr)),
        },
    }
}
