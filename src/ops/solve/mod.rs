//! Equations and inequalities, solved by algebra on polynomials. The e-graph only tidies the answers and words their conditions.
//!
//! Each method gives candidates, with the conditions under which they are roots, and loses no root.
//! The candidates then pass one gate, which checks them against the equation as it was typed.

mod branches;
mod chart;
mod check;
mod circular;
mod comparisons;
mod complex_roots;
mod demand;
mod equation;
mod families;
mod formulas;
mod gate;
#[cfg(test)]
mod gate_tests;
#[cfg(test)]
mod grid_tests;
mod inequality;
mod intervals;
mod inverse;
mod isolate;
mod lattice;
mod numeric;
mod period;
mod plain;
mod polynomial;
mod powers;
mod radicals;
mod reach;
mod real_roots;
mod recognise;
mod region;
mod rewrite;
mod roots;
mod slopes;
mod solution;
mod system;
mod tails;
#[cfg(test)]
mod tests;
mod turns;
mod undo;

pub use comparisons::{has_inequality, with_inequalities};
pub use inverse::inverse;
pub use region::{Line, Region};
pub use solution::{Bound, Case, Interval, Root, Solution};
pub use undo::as_logarithm;

use crate::algebra::{Form, Fraction, Ring, plus_first};
use crate::engine::Engine;
use crate::error::Result;
use crate::eval::{Approximation, DEFAULT_DIGITS};
use crate::expr::{Expr, Name, Op, Relation};
use crate::ops::common::{Working, budget, main_variable};
use crate::work::Budget;
use crate::{Error, ErrorKind};

/// A root with no closed form is worked out to so many digits more than are printed, so that it can be checked.
const SPARE_DIGITS: u32 = 200;

/// An expression, and how it must compare with zero.
type Condition = (Expr, Relation);

/// A value that is a root if its conditions hold and the equation is defined there.
#[derive(Clone)]
struct Candidate {
    /// There is none if every value will do.
    value: Option<Expr>,
    /// There is none where it has no meaning, as at the edge of a square root's domain.
    multiplicity: Option<u32>,
    /// They may mention the unknown.
    conditions: Vec<Condition>,
    /// Values of coefficients that this candidate is a special case for.
    given: Vec<(Name, Expr)>,
    finish: Finish,
}

/// What a candidate's value needs before it is printed.
#[derive(Clone)]
enum Finish {
    /// Nothing; its digits may be known too.
    Done(Option<Approximation>),
    Tidy,
    /// The value is made from long decimals that stand for roots, and only its first digits are printed.
    Round,
}

struct Solver<'a> {
    /// Exact, whatever `--digits`.
    engine: &'a Engine,
    budget: &'a Budget,
    unknown: Name,
    digits: u32,
    decimals: bool,
    /// How many equations this one was derived through.
    depth: u32,
    reach: reach::Reach,
    solution: Solution,
}

/// A line to solve, whose calls are carried out.
pub struct Problem<'a> {
    pub line: &'a Expr,
    /// For each equation, what must be zero.
    pub differences: &'a [Expr],
    /// They have values just where the line as typed has one.
    pub domains: &'a [Expr],
}

pub fn solution(engine: &Engine, problem: Problem, unknowns: &[Name], shows_steps: bool) -> Result<Solution> {
    let Problem { line, differences, domains } = problem;
    let (digits, engine) = (engine.digits.unwrap_or(DEFAULT_DIGITS), engine.exact_for(line));
    let is_system = differences.len() > 1 || unknowns.len() > 1;
    let mut solver = Solver {
        engine: &engine,
        budget: &budget(engine.effort),
        unknown: match unknowns.first() {
            Some(name) => name.clone(),
            None if is_system => "x".into(),
            None => {
                main_variable(differences, None).map_err(|error| Error::unsupported(format!("{error}, with --for")))?
            }
        },
        digits,
        decimals: line.has_decimals(),
        depth: 0,
        reach: Default::default(),
        solution: Solution {
            working: Working::new(shows_steps),
            is_real_only: !is_system && !engine.complex,
            ..Solution::default()
        },
    };
    solver.solution.working.note(if is_system { "the system" } else { "the equation" }, || line.clone());
    let claim = solver.claim(differences, domains)?;
    solver.solution.cases = if is_system {
        solver.system(differences, unknowns, domains, claim)?
    } else {
        solver.one_equation(line, &differences[0], &claim)?
    };
    Ok(solver.solution)
}

pub fn difference(equation: &Expr) -> Result<Expr> {
    match (equation.op(), equation.args()) {
        (Op::Relation(Relation::Equal), [left, right]) => Ok(left.clone() - right.clone()),
        (Op::Relation(_), _) => Err(Error::unsupported("solve takes equations, not inequalities")),
        (Op::Define, _) => Err(Error::unsupported("a definition cannot be solved")),
        _ => Ok(equation.clone()),
    }
}

impl<'a> Solver<'a> {
    /// A solver for a question on the way, which keeps no working.
    fn new(engine: &'a Engine, budget: &'a Budget, unknown: Name) -> Self {
        let (reach, solution) = Default::default();
        Self { engine, budget, unknown, digits: DEFAULT_DIGITS, decimals: false, depth: 0, reach, solution }
    }

    fn one_equation(&mut self, line: &Expr, difference: &Expr, claim: &gate::Claim) -> Result<Vec<Case>> {
        if !demand::is_polynomial(difference) {
            let (counter, window) = (self.free_counter(line), self.window_of(&claim.asked_of(&self.unknown)));
            self.reach = reach::Reach { counter: Some(counter), window, search: reach::Search::AsLastResort };
        }
        let candidates = self.candidates(difference).or_else(|error| match error.kind() {
            // It is the assumptions that leave the equation without a value.
            ErrorKind::Undefined if self.is_defined_without_facts(difference) => Ok(Vec::new()),
            _ => Err(error),
        })?;
        self.cases(candidates, claim)
    }

    fn ring_of(&self, expr: &Expr) -> Result<(Ring<'a>, Fraction)> {
        let (mut ring, value) = Ring::of(self.engine, Form::Quotient, expr, self.budget)?;
        ring.decimals = self.decimals;
        Ok((ring, value))
    }

    fn engine_without_facts(&self) -> Engine {
        let mut engine = self.engine.clone();
        engine.assumptions.clear();
        engine
    }

    fn is_defined_without_facts(&self, expr: &Expr) -> bool {
        !self.engine.assumptions.is_empty() && self.engine_without_facts().simplify(expr).is_ok()
    }

    fn simplified(&self, expr: &Expr) -> Result<Expr> {
        self.budget.spend(20_000)?;
        Ok(plus_first(&self.engine.simplify(expr)?.result))
    }

    /// A name for the working to substitute.
    fn spare_variable(&self) -> Expr {
        Expr::variable(if &*self.unknown == "u" { "w" } else { "u" })
    }

    fn note(&mut self, words: &str, formula: impl FnOnce() -> Expr) {
        self.solution.working.note(words, formula);
    }
}

impl Candidate {
    fn new(value: Expr, finish: Finish) -> Self {
        Self { value: Some(value), multiplicity: Some(1), conditions: Vec::new(), given: Vec::new(), finish }
    }

    fn every_value() -> Self {
        Self { value: None, ..Self::new(Expr::integer(0), Finish::Done(None)) }
    }

    fn provided(mut self, expr: Expr, relation: Relation) -> Self {
        self.conditions.push((expr, relation));
        self
    }

    fn times(self, multiplicity: u32) -> Self {
        Self { multiplicity: self.multiplicity.and_then(|own| own.checked_mul(multiplicity)), ..self }
    }

    fn is_exact(&self) -> bool {
        !matches!(self.finish, Finish::Round)
    }

    fn mentions(&self, name: &Name) -> bool {
        self.value.iter().any(|value| value.mentions(name)) || self.demands().iter().any(|it| it.expr.mentions(name))
    }

    fn demands(&self) -> Vec<demand::Demand> {
        gate::as_demands(&self.given).chain(self.conditions.iter().cloned().map(Into::into)).collect()
    }

    fn as_value(&self) -> Option<check::Substitute> {
        self.value.clone().map(|expr| check::Substitute { expr, is_exact: self.is_exact() })
    }

    /// The candidate with a value that is made from its own.
    fn map(&self, change: impl FnOnce(Expr) -> Expr) -> Self {
        let finish = if self.is_exact() { Finish::Tidy } else { Finish::Round };
        Self { value: self.value.clone().map(change), finish, ..self.clone() }
    }

    /// A root of an equation that was derived from `outer`, as a root of the first equation.
    fn within(self, outer: &Self) -> Self {
        Self {
            value: self.value,
            multiplicity: self.multiplicity.zip(outer.multiplicity).and_then(|(a, b)| a.checked_mul(b)),
            conditions: [&outer.conditions[..], &self.conditions].concat(),
            given: [&outer.given[..], &self.given].concat(),
            finish: if outer.is_exact() { self.finish } else { Finish::Round },
        }
    }
}

fn equals_zero(expr: Expr) -> Expr {
    expr.related(Relation::Equal, Expr::integer(0))
}
