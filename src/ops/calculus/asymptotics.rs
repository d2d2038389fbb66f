//! How a formula behaves as one variable grows without bound, by Gruntz's algorithm.
//!
//! The parts that change fastest are written as powers of one small quantity, and the formula is expanded in it.
//! The first term's exponent settles the limit, or else its coefficient does, which is a formula that changes more slowly.

use std::cmp::Ordering;
use std::fmt::Display;

use rustc_hash::FxHashMap;

use super::scalar::Scalar;
use super::series::Term;
use super::signs::Told;
use crate::engine::{Effort, Engine};
use crate::error::Result;
use crate::expr::{Expr, Function, Op, Relation};
use crate::limits::recurse;
use crate::work::Budget;
use crate::{Error, ErrorKind};

// Names that cannot be typed.
pub const LARGE: &str = "large'";
pub const SMALL: &str = "small'";
const SWING: &str = "swing'";

const DEEPEST_QUESTION: usize = 60;
const SERIES_LENGTHS: [usize; 6] = [2, 4, 8, 16, 32, 64];

pub fn large() -> Expr {
    Expr::variable(LARGE)
}

pub fn small() -> Expr {
    Expr::variable(SMALL)
}

pub fn undecided(reason: impl Display) -> Error {
    Error::unsupported(reason.to_string())
}

#[derive(Clone, Debug, PartialEq)]
pub enum Limit {
    Finite(Scalar),
    /// With this sign.
    Infinite(Ordering),
}

pub struct Asymptotics {
    pub engine: Engine,
    pub budget: Budget,
    /// Formulas in the parameters that were taken not to be zero.
    pub provisos: Vec<Expr>,
    pub scalars: FxHashMap<Expr, Scalar>,
    pub signs: FxHashMap<Expr, Told>,
    pub prepared: FxHashMap<Expr, Expr>,
    leading_terms: FxHashMap<Expr, Option<Term>>,
    /// The parts that a swinging parameter stands for, by its number.
    pub swinging: Vec<Expr>,
    depth: usize,
}

impl Asymptotics {
    pub fn new(engine: &Engine, formula: &Expr, work: u64) -> Self {
        let mut engine = engine.exact_for(formula);
        engine.effort = Effort::Normal;
        engine.assumptions.push(large().related(Relation::Greater, Expr::integer(0)));
        Self {
            engine,
            budget: Budget::new(work),
            provisos: Vec::new(),
            scalars: FxHashMap::default(),
            signs: FxHashMap::default(),
            prepared: FxHashMap::default(),
            leading_terms: FxHashMap::default(),
            swinging: Vec::new(),
            depth: 0,
        }
    }

    /// A parameter in [-1, 1] that stands for a bounded part with no limit. Nothing is taken for granted about it,
    /// so what is found holds for all its values at once.
    pub fn swing(&mut self, part: &Expr) -> Expr {
        let known = self.swinging.iter().position(|other| other == part);
        let swing = Expr::variable(format!("{SWING}{}", known.unwrap_or(self.swinging.len())));
        if known.is_none() {
            for (relation, bound) in [(Relation::GreaterOrEqual, -1), (Relation::LessOrEqual, 1)] {
                self.engine.assumptions.push(swing.clone().related(relation, Expr::integer(bound)));
            }
            self.swinging.push(part.clone());
        }
        swing
    }

    pub fn swings(&self, expr: &Expr) -> bool {
        expr.any(|part| part.as_variable().is_some_and(|name| name.starts_with(SWING)))
    }

    /// Every question is asked of a prepared formula.
    pub fn limit(&mut self, expr: &Expr) -> Result<Limit> {
        if !expr.mentions(LARGE) {
            return Ok(Limit::Finite(self.scalar(expr)?));
        }
        self.deeper(|at| {
            let Some(first) = at.leading_term(expr, true)? else { return Ok(Limit::Finite(Scalar::ZERO)) };
            let direction = at.compare(&first.exponent, &Scalar::ZERO)?;
            if direction.is_gt() {
                return Ok(Limit::Finite(Scalar::ZERO));
            }
            let coefficient = at.prepare(&first.coefficient.expr())?;
            if direction.is_eq() {
                return at.limit(&coefficient);
            }
            Ok(Limit::Infinite(at.sign_of_coefficient(&coefficient)?))
        })
    }

    /// The sign that the formula has from some point on.
    pub fn sign(&mut self, expr: &Expr) -> Result<Ordering> {
        if self.engine.complex {
            return Err(undecided("over the complex numbers, it takes a function that is smooth or has a pole there"));
        }
        if !expr.mentions(LARGE) {
            return self.fixed_sign(expr);
        }
        if *expr.op() == Op::Call(Function::Exp) {
            return Ok(Ordering::Greater);
        }
        self.deeper(|at| {
            let Some(first) = at.leading_term(expr, false)? else { return Ok(Ordering::Equal) };
            let coefficient = at.prepare(&first.coefficient.expr())?;
            at.sign_of_coefficient(&coefficient)
        })
    }

    fn sign_of_coefficient(&mut self, coefficient: &Expr) -> Result<Ordering> {
        Some(self.sign(coefficient)?).filter(|sign| sign.is_ne()).ok_or_else(cancels)
    }

    /// Shows that from some point on the formula, prepared or not, is not zero.
    pub fn require_nonzero(&mut self, expr: &Expr) -> Result<()> {
        if !expr.mentions(LARGE) {
            return self.require_fixed_nonzero(expr);
        }
        self.deeper(|at| {
            let expr = at.prepare(expr)?;
            if !expr.mentions(LARGE) {
                return at.require_fixed_nonzero(&expr);
            }
            if *expr.op() == Op::Call(Function::Exp) {
                return Ok(());
            }
            let first = at.leading_term(&expr, false)?.ok_or_else(|| Error::undefined("division by zero"))?;
            at.require_nonzero(&first.coefficient.expr())
        })
    }

    fn deeper<T>(&mut self, question: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == DEEPEST_QUESTION {
            return Err(cancels());
        }
        self.depth += 1;
        let answer = recurse(|| question(self));
        self.depth -= 1;
        answer
    }

    /// None for zero, and with `may_vanish` also for a formula that is only seen to tend to zero.
    fn leading_term(&mut self, expr: &Expr, may_vanish: bool) -> Result<Option<Term>> {
        if let Some(known) = self.leading_terms.get(expr) {
            return Ok(known.clone());
        }
        let (rewritten, logarithm) = self.in_small_quantity(expr)?;
        for length in SERIES_LENGTHS {
            let series = self.series(&rewritten, &logarithm, length)?;
            let first = match series.map(|series| (series.terms.into_iter().next(), series.order)) {
                Some((first @ Some(_), _) | (first, None)) => first,
                Some((None, Some(order))) if may_vanish && self.compare(&order, &Scalar::ZERO)?.is_gt() => {
                    return Ok(None);
                }
                _ if length == SERIES_LENGTHS[1] && self.scalar(expr)?.is_zero() => None,
                _ => continue,
            };
            self.leading_terms.insert(expr.clone(), first.clone());
            return Ok(first);
        }
        Err(cancels())
    }

    /// The formula with its fastest parts as powers of the small quantity, and the logarithm of that quantity.
    fn in_small_quantity(&mut self, expr: &Expr) -> Result<(Expr, Expr)> {
        let (mut expr, mut fastest) = (expr.clone(), self.fastest_parts(expr)?);
        if fastest.contains(&large()) {
            expr = one_scale_up(&expr);
            fastest = fastest.iter().map(one_scale_up).collect();
        }
        // Parts are found from the leaves up, so the first holds none of the others.
        let pace = fastest[0].args()[0].clone();
        let grows = pace == large() || self.limit(&pace)? == Limit::Infinite(Ordering::Greater);
        let logarithm = if grows { -pace.clone() } else { pace.clone() };
        let rewritten = expr.try_fold(|node, args: &[Expr]| {
            if !fastest.contains(node) {
                return Ok(node.with_args(args));
            }
            if node.args()[0] == pace {
                return Ok(if grows { Expr::integer(1) / small() } else { small() });
            }
            let Limit::Finite(power) = self.limit(&(node.args()[0].clone() / logarithm.clone()))? else {
                return Err(cancels());
            };
            let rest = Expr::call(Function::Exp, [args[0].clone() - power.expr() * logarithm.clone()]);
            Ok(rest * small().pow(power.expr()))
        })?;
        Ok((rewritten, logarithm))
    }

    /// The variable or the exponentials whose logarithms grow fastest. The formula holds the variable.
    fn fastest_parts(&mut self, expr: &Expr) -> Result<Vec<Expr>> {
        let mut candidates = Vec::new();
        let _: bool = expr.try_fold(|node, args: &[bool]| {
            self.budget.spend(10)?;
            let varies = args.contains(&true);
            if varies && *node.op() == Op::Call(Function::Exp) && !candidates.contains(node) {
                self.budget.spend(candidates.len() as u64)?;
                candidates.push(node.clone());
            }
            Ok::<_, Error>(varies || *node == large())
        })?;
        let mut fastest = vec![large()];
        for candidate in candidates {
            let pace = &candidate.args()[0];
            match self.limit(pace) {
                Ok(Limit::Finite(_)) => continue,
                // Which way it goes need not be known to tell how fast.
                Err(error) if error.kind() != ErrorKind::Unsupported => return Err(error),
                _ => {}
            }
            let best = fastest[0].args().first().cloned().unwrap_or_else(|| Expr::call(Function::Ln, [large()]));
            match self.limit(&(pace.clone() / best))? {
                Limit::Infinite(_) => fastest = vec![candidate],
                Limit::Finite(ratio) if ratio.is_zero() => {}
                Limit::Finite(ratio) => {
                    // A parameter may make the ratio zero: the part is then that power of the small quantity.
                    if ratio.expr().is_constant() || self.swings(&ratio.expr()) {
                        self.require_fixed_nonzero(&ratio.expr())?;
                    }
                    fastest.push(candidate);
                }
            }
        }
        Ok(fastest)
    }
}

pub fn cancels() -> Error {
    undecided("its terms cancel as far as they were worked out")
}

/// The formula at `exp(x)` for `x`, which has the same limit.
fn one_scale_up(expr: &Expr) -> Expr {
    expr.fold(|node, args| match (node.op(), node.args()) {
        (Op::Call(Function::Ln), [argument]) if *argument == large() => large(),
        _ if *node == large() => Expr::call(Function::Exp, [large()]),
        _ => node.with_args(args),
    })
}
