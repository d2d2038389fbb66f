//! Lines with an inequality: one, a chain, several joined by `and` and `or`, or an equation with bounds beside it.

use super::branches::{as_condition, ways};
use super::demand::{Demand, Test};
use super::{Case, Solution, Solver};
use crate::Error;
use crate::engine::Engine;
use crate::error::Result;
use crate::eval::{self, DEFAULT_DIGITS, Field};
use crate::expr::{Expr, Name, Op, Relation};
use crate::ops::common::{Working, budget, main_variable};

pub fn has_inequality(line: &Expr) -> bool {
    let members = if *line.op() == Op::List { line.args() } else { std::slice::from_ref(line) };
    members.iter().any(|member| member.is_test() && *member.op() != Op::Relation(Relation::Equal))
}

/// `carried_out` gives a formula that has a value just where another has one, and that other with its calls carried out.
pub fn with_inequalities(
    engine: &Engine,
    line: &Expr,
    unknowns: &[Name],
    shows_steps: bool,
    carried_out: impl Fn(&Expr) -> Result<[Expr; 2]>,
) -> Result<Solution> {
    let unknown = match unknowns {
        _ if line.has_imaginary_unit() => {
            return Err(Error::unsupported("an inequality is solved only over the reals"));
        }
        [] => main_variable(std::slice::from_ref(line), None)
            .map_err(|error| Error::unsupported(format!("{error}, with --for")))?,
        [only] => only.clone(),
        _ => return Err(Error::unsupported("an inequality is solved for one unknown only")),
    };
    let (digits, mut engine) = (engine.digits.unwrap_or(DEFAULT_DIGITS), engine.exact_for(line));
    engine.complex = false;
    let budget = budget(engine.effort);
    let solution = Solution { working: Working::new(shows_steps), is_real_only: true, ..Solution::default() };
    let mut solver =
        Solver { digits, decimals: line.has_decimals(), solution, ..Solver::new(&engine, &budget, unknown) };
    solver.note("what must hold", || line.clone());
    let mut all = Vec::new();
    for way in ways(line)? {
        let (mut restrictions, mut comparisons) = (Vec::new(), Vec::new());
        for (difference, relation) in way.iter().map(as_condition) {
            let [domain, difference] = carried_out(&difference)?;
            solver.check_constants(&domain)?;
            restrictions.extend(solver.restrictions(&domain)?);
            comparisons.push((difference, relation).into());
        }
        all.push([restrictions, comparisons].concat());
    }
    solver.solution.cases = solver.meeting(all, line)?;
    Ok(solver.solution)
}

impl Solver<'_> {
    /// A constant with no value is a slip, and not a reason to say that there is no solution.
    fn check_constants(&self, expr: &Expr) -> Result<()> {
        let mut fault = expr.has_infinity().then(|| Error::unsupported("inf cannot be a side of an inequality"));
        expr.for_each(|part| {
            if fault.is_none() && !expr.has_cases() && part.is_constant() && !part.args().is_empty() {
                fault = eval::why_undefined(part, Field::Real, self.budget);
            }
        });
        fault.map_or(Ok(()), Err)
    }

    fn meeting(&mut self, ways: Vec<Vec<Demand>>, line: &Expr) -> Result<Vec<Case>> {
        let is_equation = |demand: &&Demand| demand.test == Test::Sign(Relation::Equal);
        let is_plain = |demand: &Demand| demand.expr.is_constant() || self.is_on_unknown_alone(demand);
        match (&ways[..], &Vec::from_iter(ways[0].iter().filter(is_equation))[..]) {
            ([way], [equation]) => {
                let others = way.iter().filter(|demand| !is_equation(demand)).cloned().collect();
                let claim = self.claim(std::slice::from_ref(&equation.expr), &[])?.asking(others);
                self.one_equation(line, &equation.expr, &claim)
            }
            _ if ways.iter().flatten().all(is_plain) => self.intervals(ways, line),
            ([_], [_, ..]) => Err(Error::unsupported("a system takes equations; give inequalities with --assume")),
            _ => Ok(ways.iter().map(|way| self.by_slopes(way)).collect::<Result<Vec<_>>>()?.concat()),
        }
    }
}
