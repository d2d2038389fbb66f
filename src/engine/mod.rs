//! The simplifier proper: an expression goes into an e-graph, the rules saturate it, and the best form comes out.
//!
//! One invariant makes it sound: every term in the graph has a value wherever the input has one.

mod algebra;
mod explain;
mod extract;
mod graph;
mod joint;
mod matcher;
mod procedures;
mod search;
#[cfg(test)]
mod tests;
mod theory;

use std::sync::{Arc, OnceLock};

pub use explain::Step;
pub use explain::picture::Picture;
pub use explain::why::{Fate, Place, Why};
pub use search::Stop;
pub use search::effort::Effort;
pub use search::limits::{Extent, Limits};
pub use search::prove::Attempt;
pub use search::stats::RuleStats;

use crate::Error;
use crate::cost::{Cost, Score, Style};
use crate::error::Result;
use crate::expr::{Expr, Op, Rational, Relation};
use crate::rules::RuleSet;
use graph::Graph;
use graph::analysis::Mode;
use matcher::program::Program;
use search::Runner;

/// The spelling of a longer line is not followed in what is made of it: each of many small formulas would read it again.
const LONGEST_FOLLOWED: u64 = 500;

/// Rules and settings. Cloning is cheap, so a caller that needs other settings changes a clone.
#[derive(Clone, Debug)]
pub struct Engine {
    rules: Arc<Compiled>,
    pub cost: Cost,
    pub effort: Effort,
    pub limits: Limits,
    /// Comparisons, and `integer(n)`. Add them with [`Engine::assume`].
    pub assumptions: Vec<Expr>,
    /// The constants of a line with decimals are rounded to so many digits.
    pub digits: Option<u32>,
    pub complex: bool,
    /// What the user typed, if the engine is also given formulas that an operation has made of it.
    pub line: Option<Expr>,
}

#[derive(Debug)]
struct Compiled {
    rules: RuleSet,
    /// For the reals and for the complex numbers.
    programs: [OnceLock<Program>; 2],
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub result: Expr,
    pub after: Score,
    pub stop: Stop,
    pub extent: Extent,
}

impl Engine {
    pub fn new(rules: RuleSet) -> Self {
        let rules = Arc::new(Compiled { rules, programs: Default::default() });
        Self {
            rules,
            cost: Cost::default(),
            effort: Effort::default(),
            limits: Limits::default(),
            assumptions: Vec::new(),
            digits: None,
            complex: false,
            line: None,
        }
    }

    pub fn for_line(&self, line: &Expr) -> Self {
        let is_short = line.size() <= LONGEST_FOLLOWED || line.subterm_count() <= LONGEST_FOLLOWED;
        Self { line: is_short.then(|| line.clone()), ..self.clone() }
    }

    pub fn rules(&self) -> &RuleSet {
        &self.rules.rules
    }

    /// Takes a comparison, `integer(n)` or `real(z)`, or several joined by commas, as facts.
    pub fn assume(&mut self, facts: &Expr) -> Result<()> {
        for fact in if *facts.op() == Op::List { facts.args() } else { std::slice::from_ref(facts) } {
            match (fact.op(), fact.args()) {
                (Op::Relation(Relation::Equal), _) => {
                    return Err(Error::unsupported(format!("`{fact}` gives a value; an assumption is an inequality")));
                }
                (Op::Relation(_), _) => {}
                (Op::Apply(test), [_]) if matches!(&**test, "integer" | "real") => {}
                _ => {
                    return Err(Error::unsupported(format!(
                        "`{fact}` is no assumption; write a comparison such as x > 0, or integer(n)"
                    )));
                }
            }
            self.assumptions.push(fact.clone());
        }
        self.graph_for(facts, false).map(drop)
    }

    /// The best form of an expression that has no relation at its top. Calls of operations are left as they are.
    pub fn simplify(&self, expr: &Expr) -> Result<Outcome> {
        let mut runner = Runner::load(self, expr, false)?;
        let (mut winners, stop) = runner.solve(std::slice::from_ref(&self.cost))?;
        let (after, result) = winners.remove(0);
        Ok(Outcome { result, after, stop, extent: runner.extent() })
    }

    /// The fraction that an expression folds to, even where its best form is a shorter one such as `factorial(50)`.
    pub fn value(&self, expr: &Expr) -> Result<Option<Rational>> {
        let runner = Runner::load(self, expr, false)?;
        Ok(runner.graph.value(runner.root).cloned())
    }

    /// What must hold for `input` to have a value, beyond what `result` needs.
    pub fn conditions(&self, input: &Expr, result: &Expr) -> Result<Vec<Expr>> {
        let exact = Self { digits: None, ..self.clone() };
        let mut graph = exact.graph_for(input, false)?;
        graph.plan = Effort::Normal.plans()[0];
        let conditions = graph.lost_conditions(input, result)?;
        // Past a limit, some may have gone unwritten.
        graph.check_limits().map(|()| conditions)
    }

    fn graph_for(&self, expr: &Expr, explains: bool) -> Result<Graph<'_>> {
        let decimals = expr.has_decimals();
        let mode = Mode {
            complex: self.complex || expr.has_imaginary_unit(),
            decimals,
            rounding: self.digits.filter(|_| decimals),
            style: self
                .line
                .as_ref()
                .filter(|line| *line != expr)
                .map_or_else(|| Style::of(expr), |line| Style::within(expr, line)),
        };
        let program =
            self.rules.programs[usize::from(mode.complex)].get_or_init(|| Program::compile(self.rules(), mode.complex));
        let size = expr.subterm_count();
        let mut graph = Graph::new(program, mode, explains, size, search::effort::loading_work(size));
        self.assumptions.iter().try_for_each(|fact| graph.assume(fact))?;
        Ok(graph)
    }
}
