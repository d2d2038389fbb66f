//! Patterns in the e-graph's flat language.

use super::laws::Laws;
use crate::engine::graph::node::{Head, Names};
use crate::expr::{Constant, Expr, Function, Name, Op, Rational};
use crate::rules::{Test, is_hole};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pattern {
    Node(Head, Vec<Pattern>),
    /// A pattern variable, by number.
    Hole(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Hole {
    /// The tests on it alone, which rule a binding out early.
    pub tests: Vec<Test>,
    pub must_be_number: bool,
    pub repeats: bool,
    /// Nothing reads it, so the term that it stands for need not be built.
    pub unused: bool,
}

/// Translates the sides and conditions of one rule, numbering its holes as it goes.
pub struct Translator<'a> {
    pub names: &'a mut Names,
    pub holes: Vec<Name>,
    pub laws: &'a Laws,
}

impl Translator<'_> {
    pub fn pattern(&mut self, expr: &Expr) -> Pattern {
        let mut args: Vec<Pattern> = expr.args().iter().map(|arg| self.pattern(arg)).collect();
        let mut last = || args.pop().expect("the parser checks arity");
        let number = |top, bottom| Pattern::number(Rational::new(top, bottom));
        match expr.op() {
            Op::Number(value) => Pattern::number(value.clone()),
            Op::Variable(name) if is_hole(name) => Pattern::Hole(self.hole(name)),
            Op::Variable(name) => Pattern::Node(Head::Variable(self.names.number(name)), args),
            Op::Constant(constant) => Pattern::Node(Head::Constant(*constant), args),
            Op::Neg => self.node(Head::Mul, vec![number(-1, 1), last()]),
            Op::Add => self.node(Head::Add, args),
            Op::Mul => self.node(Head::Mul, args),
            Op::Sub => {
                let subtracted = self.node(Head::Mul, vec![number(-1, 1), last()]);
                self.node(Head::Add, vec![last(), subtracted])
            }
            Op::Div => match (self.divisor(last()), last()) {
                (divisor, one) if one == number(1, 1) => divisor,
                (divisor, dividend) => self.node(Head::Mul, vec![dividend, divisor]),
            },
            Op::Pow => Pattern::Node(Head::Pow, args),
            Op::Call(Function::Sqrt) => last().raised_to(number(1, 2)),
            Op::Call(Function::Cbrt) => last().raised_to(number(1, 3)),
            Op::Call(Function::Exp) => Pattern::Node(Head::Constant(Constant::E), Vec::new()).raised_to(last()),
            Op::Call(Function::Root) => {
                let exponent = last().reciprocal();
                last().raised_to(exponent)
            }
            Op::Call(function) => self.node(Head::Call(*function), args),
            Op::Apply(name) => {
                let head = Head::Apply(self.names.number(name));
                self.node(head, args)
            }
            Op::Relation(_) | Op::Define | Op::List => unreachable!("rules are validated"),
        }
    }

    /// Only a product that commutes is inverted factor by factor.
    fn divisor(&self, bottom: Pattern) -> Pattern {
        let stays_whole = matches!(bottom, Pattern::Node(Head::Mul, _)) && !self.laws.of(&Head::Mul).commutative;
        if stays_whole { bottom.raised_to(Pattern::number(Rational::MINUS_ONE)) } else { bottom.reciprocal() }
    }

    pub fn hole(&mut self, name: &Name) -> usize {
        self.holes.iter().position(|known| known == name).unwrap_or_else(|| {
            self.holes.push(name.clone());
            self.holes.len() - 1
        })
    }

    fn node(&self, head: Head, args: Vec<Pattern>) -> Pattern {
        let opens = self.laws.of(&head).associative;
        let mut flat: Vec<Pattern> = Vec::new();
        for arg in args {
            match arg {
                Pattern::Node(inner, members) if opens && inner == head => flat.extend(members),
                other => flat.push(other),
            }
        }
        // `-1*2*?a` and `3/4` are how `-2*?a` and a fraction come to be written, not products to look for.
        if head == Head::Mul && flat.iter().filter_map(Pattern::as_number).count() > 1 {
            let coefficient =
                flat.iter().filter_map(Pattern::as_number).fold(Rational::ONE, |product, next| &product * next);
            flat.retain(|member| member.as_number().is_none());
            return Pattern::scaled(coefficient, flat);
        }
        Pattern::Node(head, flat)
    }
}

impl Pattern {
    pub fn number(value: Rational) -> Self {
        Self::Node(Head::Number(value), Vec::new())
    }

    pub fn as_number(&self) -> Option<&Rational> {
        match self {
            Self::Node(Head::Number(value), _) => Some(value),
            _ => None,
        }
    }

    /// The base and exponent of a power of a number.
    pub fn as_power(&self) -> Option<(&Self, &Rational)> {
        match self {
            Self::Node(Head::Pow, args) => Some((&args[0], args[1].as_number()?)),
            _ => None,
        }
    }

    /// The factors of a product, or else the pattern alone.
    pub fn factors(&self) -> &[Self] {
        match self {
            Self::Node(Head::Mul, factors) => factors,
            other => std::slice::from_ref(other),
        }
    }

    /// The hole of `1/?b`, which stands for a whole denominator.
    pub fn as_divisor_hole(&self) -> Option<usize> {
        match self.as_power()? {
            (Self::Hole(hole), exponent) if *exponent == Rational::MINUS_ONE => Some(*hole),
            _ => None,
        }
    }

    fn raised_to(self, exponent: Self) -> Self {
        Self::Node(Head::Pow, vec![self, exponent])
    }

    fn scaled(coefficient: Rational, mut factors: Vec<Self>) -> Self {
        if !coefficient.is_one() || factors.is_empty() {
            factors.insert(0, Self::number(coefficient));
        }
        if factors.len() == 1 { factors.remove(0) } else { Self::Node(Head::Mul, factors) }
    }

    fn reciprocal(self) -> Self {
        if let Some((base, exponent)) = self.as_power() {
            return base.clone().raised_to(Self::number(-exponent));
        }
        match self {
            Self::Node(Head::Number(value), _) if !value.is_zero() => Self::number(value.recip()),
            Self::Node(Head::Mul, factors) => {
                Self::Node(Head::Mul, factors.into_iter().map(Self::reciprocal).collect())
            }
            other => other.raised_to(Self::number(Rational::MINUS_ONE)),
        }
    }

    pub fn has_like_operands(&self) -> bool {
        let args = self.args();
        let repeats = |(index, arg): (usize, &Self)| arg.as_number().is_none() && args[..index].contains(arg);
        (matches!(self, Self::Node(Head::Add | Head::Mul, _)) && args.iter().enumerate().any(repeats))
            || args.iter().any(Self::has_like_operands)
    }

    /// The pattern as the graph would hold it once like terms are collected: `f(?a) + f(?a)` as `2*f(?a)`.
    pub fn collected(&self) -> Self {
        let Self::Node(head @ (Head::Add | Head::Mul), args) = self else {
            return self.with_args(Self::collected);
        };
        let mut counts: Vec<(Self, i64)> = Vec::new();
        for arg in args.iter().map(Self::collected) {
            match counts.iter_mut().find(|(known, _)| *known == arg && arg.as_number().is_none()) {
                Some((_, count)) => *count += 1,
                None => counts.push((arg, 1)),
            }
        }
        let repeated = |(member, count): (Self, i64)| match head {
            _ if count == 1 => member,
            Head::Add => Self::scaled(count.into(), member.factors().to_vec()),
            _ => member.raised_to(Self::number(count.into())),
        };
        let mut members: Vec<Self> = counts.into_iter().map(repeated).collect();
        if members.len() == 1 { members.remove(0) } else { Self::Node(head.clone(), members) }
    }

    fn with_args(&self, convert: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Node(head, args) => Self::Node(head.clone(), args.iter().map(convert).collect()),
            hole => hole.clone(),
        }
    }

    pub fn args(&self) -> &[Self] {
        match self {
            Self::Node(_, args) => args,
            Self::Hole(_) => &[],
        }
    }

    pub fn size(&self) -> usize {
        1 + self.args().iter().map(Self::size).sum::<usize>()
    }

    pub fn occurrences(&self, hole: usize) -> usize {
        usize::from(*self == Self::Hole(hole)) + self.args().iter().map(|arg| arg.occurrences(hole)).sum::<usize>()
    }

    pub fn all_holes(&self, test: &impl Fn(usize) -> bool) -> bool {
        match self {
            Self::Hole(hole) => test(*hole),
            Self::Node(_, args) => args.iter().all(|arg| arg.all_holes(test)),
        }
    }

    /// Whether it has a value whatever its holes stand for, so that building it breaks no promise of the graph.
    pub fn is_polynomial(&self) -> bool {
        match self {
            Self::Hole(_) | Self::Node(Head::Number(_) | Head::Constant(_), _) => true,
            Self::Node(Head::Add | Head::Mul, args) => args.iter().all(Self::is_polynomial),
            _ => self.as_power().is_some_and(|(base, exponent)| {
                base.is_polynomial() && exponent.is_integer() && exponent.is_positive()
            }),
        }
    }

    /// Whether it is a polynomial in holes, names and the user's functions, of which nothing is presumed.
    pub fn is_safe_to_build(&self) -> bool {
        match self {
            Self::Node(Head::Add | Head::Mul | Head::Apply(_) | Head::Variable(_), args) => {
                args.iter().all(Self::is_safe_to_build)
            }
            _ => self.is_polynomial(),
        }
    }

    /// The first call among the factors or their bases.
    pub fn leading_call(&self) -> Option<&Self> {
        match self {
            Self::Node(Head::Call(_) | Head::Apply(_), _) => Some(self),
            Self::Node(Head::Pow, args) => args[0].leading_call(),
            Self::Node(Head::Mul, factors) => factors.iter().find_map(Self::leading_call),
            _ => None,
        }
    }
}
