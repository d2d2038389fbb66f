//! Answers a drawn problem, and decides whether it is fit to be set.

use rustc_hash::FxHashSet;

use super::REPEAT;
use super::draw::{Draw, Drawn, Failure};
use super::grammar::{ANSWER, IRRATIONAL, PROBLEM, ROOTS, Step};
use super::measure::{fingerprint, size};
use crate::error::Result;
use crate::expr::{Expr, Op, Relation};
use crate::{Operation, Outcome, Request, Solution, Verdict};

pub enum Solved {
    Formula(Expr),
    Roots {
        /// The exact value of each real root, if it has one.
        values: Vec<Option<Expr>>,
        /// Whether there are roots, and all of them are rational, the complex ones too.
        are_rational: bool,
    },
}

impl<'a> Draw<'a> {
    /// The cheap checks come first, for most draws fail one.
    pub fn vetted_problem(&mut self, seen: &mut FxHashSet<String>) -> Drawn<(Expr, Solved)> {
        let (grammar, start) = (self.grammar, self.place);
        let problem = self.problem()?;
        if size(&problem) > grammar.most_nodes {
            return Err(self.too_large());
        }
        let print = fingerprint(&problem);
        if seen.contains(&print) {
            return Err(Failure::Miss(REPEAT.into()));
        }
        self.name(PROBLEM, problem.clone());
        grammar.checks.iter().filter(|check| !check.needs_answer()).try_for_each(|check| self.require(check))?;

        self.place = start;
        let solved = self.solve(&problem)?;
        if is_solved_already(&problem, &solved) {
            return Err(self.miss("the problem is solved already"));
        }
        match &solved {
            Solved::Formula(answer) => self.name(ANSWER, answer.clone()),
            Solved::Roots { are_rational: false, .. }
                if self.values.get(IRRATIONAL).is_none_or(|&value| value == 0) =>
            {
                return Err(self.miss("the roots are not all rational"));
            }
            Solved::Roots { values, .. } => self.name(ROOTS, Expr::integer(values.len() as i64)),
        }
        grammar.checks.iter().filter(|check| check.needs_answer()).try_for_each(|check| self.require(check))?;
        seen.insert(print);
        Ok((problem, solved))
    }

    fn solve(&self, problem: &Expr) -> Drawn<Solved> {
        if self.grammar.task != Operation::Solve && matches!(problem.op(), Op::Relation(_) | Op::List | Op::Define) {
            return Err(self.fault(format!("this gives `{problem:.60}`, but only `task: solve` takes equations")));
        }
        self.pay_engine(problem)?;
        let solved = self.outcome(self.grammar.task, problem).and_then(|outcome| match outcome {
            Outcome::Solution(solution) => Ok(roots(solution)),
            other => other.try_into().map(Solved::Formula),
        });
        solved.map_err(|error| self.failure(problem, &error))
    }

    pub fn outcome(&self, operation: Operation, line: &Expr) -> Result<Outcome> {
        Ok(self.session.ask(&Request::new(operation).conditions(false), line)?.result)
    }

    /// The grammar's own working. A step that is shown to be wrong is a fault.
    pub fn steps(&mut self, solved: &Solved) -> Result<Vec<crate::Step>> {
        let steps = self.grammar.steps.iter().filter_map(|step| self.step(step, solved).transpose());
        steps.collect::<Drawn<_>>().map_err(|failure| match failure {
            Failure::Miss(reason) => crate::Error::file(reason),
            Failure::Fault(error) => error,
        })
    }

    fn step(&mut self, step: &'a Step, solved: &Solved) -> Drawn<Option<crate::Step>> {
        self.place = &step.place;
        if !self.applies(step.condition.as_ref())? {
            return Ok(None);
        }
        let formula = self.formula(&step.formula)?;
        let is_wrong = match solved {
            Solved::Formula(answer) => {
                let operation = if self.grammar.task == Operation::Eval { Operation::Eval } else { Operation::Convert };
                let value = self.outcome(operation, &formula).and_then(Expr::try_from);
                let verdict =
                    value.and_then(|value| self.session.equal(&value.related(Relation::Equal, answer.clone())));
                matches!(verdict.map_err(|error| self.fault(error))?.result, Verdict::False(_))
            }
            Solved::Roots { values, .. } => {
                !matches!(self.solve(&formula)?, Solved::Roots { values: found, .. } if found == *values)
            }
        };
        if is_wrong {
            return Err(self.fault(format!("the step `{formula:.60}` does not agree with the answer")));
        }
        Ok(Some(crate::Step::new(formula, "", &step.words)))
    }
}

fn roots(solution: Solution) -> Solved {
    let is_plain = matches!(&solution.cases[..], [case] if case.free.is_empty() && case.intervals.is_empty())
        && !solution.omits_complex
        && solution.searched.is_empty();
    let values = Vec::from_iter(solution.cases.into_iter().flat_map(|case| case.roots).map(|root| root.exact));
    let are_rational = is_plain && values.iter().all(|value| value.as_ref().and_then(Expr::as_rational).is_some());
    Solved::Roots { values, are_rational }
}

fn is_solved_already(problem: &Expr, solved: &Solved) -> bool {
    let gives = |name: &Expr, value: &Expr| name.as_variable().is_some() && value.is_constant();
    match (solved, problem.op(), problem.args()) {
        (Solved::Formula(answer), ..) => fingerprint(answer) == fingerprint(problem),
        (_, Op::List, equations) => equations.iter().all(|equation| is_solved_already(equation, solved)),
        (_, Op::Relation(_), [left, right]) => gives(left, right) || gives(right, left),
        _ => problem.as_variable().is_some(),
    }
}
