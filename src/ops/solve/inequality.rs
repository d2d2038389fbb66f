//! Where an inequality in one variable holds.
//!
//! A continuous function keeps its sign between its roots and the edges of its domain, so one point tells for each gap.

use super::check::{Substitute, if_defined};
use super::demand::{Demand, Test};
use super::{Line, Problem, Region, Solution, Solver, equals_zero, solution};
use crate::Error;
use crate::error::Result;
use crate::eval::DEFAULT_DIGITS;
use crate::expr::{Expr, Function, Name, Op, Relation};

/// How many equations may be solved to find the edges.
const MOST_EQUATIONS: usize = 64;

/// The engine of the line must be real, and free of assumptions. A side may be infinite.
impl Line<'_> {
    /// Where both sides have a value and compare so. It is an error if an edge has no closed form.
    pub fn solutions(&self, left: &Expr, relation: Relation, right: &Expr, unknown: &Name) -> Result<Region> {
        let is_unknown = |side: &Expr| side.as_variable() == Some(unknown);
        match (left.infinite_sign(), right.infinite_sign()) {
            (0, 0) if is_unknown(left) && right.as_rational().is_some() => Ok(Region::beside(relation, right.clone())),
            (0, 0) if is_unknown(right) && left.as_rational().is_some() => {
                Ok(Region::beside(relation.mirrored(), left.clone()))
            }
            (0, 0) => self.meeting((left.clone() - right.clone(), relation).into(), unknown),
            (a, b) if !relation.admits(a.cmp(&b)) => Ok(Region::all_or_none(false)),
            (0, _) => self.domain(left, unknown),
            (_, 0) => self.domain(right, unknown),
            _ => Ok(Region::all_or_none(true)),
        }
    }

    /// Where an expression has a value.
    pub fn domain(&self, expr: &Expr, unknown: &Name) -> Result<Region> {
        self.meeting(Demand { expr: expr.clone(), test: Test::Defined }, unknown)
    }

    fn meeting(&self, demand: Demand, unknown: &Name) -> Result<Region> {
        let solver = Solver {
            engine: self.engine,
            budget: self.budget,
            unknown: unknown.clone(),
            digits: DEFAULT_DIGITS,
            decimals: false,
            depth: 0,
            solution: Solution::default(),
        };
        let holds_at = |value: Expr| match if_defined(solver.put(&demand.expr, unknown, &Substitute::exact(value)))? {
            Some(expr) => solver.holds(&Demand { expr, test: demand.test }),
            None => Ok(false),
        };
        let (edges, one) = (self.edges(&solver, &demand)?, || Expr::integer(1));
        let mut region = Region::all_or_none(holds_at(edges.first().map_or_else(one, |first| first.clone() - one()))?);
        for (place, edge) in edges.iter().enumerate() {
            let beyond = match edges.get(place + 1) {
                Some(next) => (edge.clone() + next.clone()) / Expr::integer(2),
                None => edge.clone() + one(),
            };
            region.push(edge, holds_at(edge.clone())?, holds_at(beyond)?);
        }
        Ok(region)
    }

    /// Every point at which the demand may begin or cease to be met, ascending.
    fn edges(&self, solver: &Solver, demand: &Demand) -> Result<Vec<Expr>> {
        let unsolved = || Error::unsupported(format!("where {:.60} changes sign could not be found", demand.expr));
        let bounding = |demand: Option<Demand>| match demand {
            Some(Demand { expr, test: Test::Sign(_) }) => Ok(expr),
            _ => Err(unsolved()),
        };
        if !is_continuous_in(&demand.expr, &solver.unknown) {
            return Err(unsolved());
        }
        let mut zeros = Vec::from_iter((demand.test != Test::Defined).then(|| demand.expr.clone()));
        for restriction in solver.restrictions(&demand.expr)? {
            zeros.push(bounding(Some(restriction))?);
        }
        let (mut edges, mut solved) = (Vec::new(), Vec::new());
        while let Some(zero) = zeros.pop() {
            if zero.is_constant() || solved.contains(&zero) {
                continue;
            }
            solved.push(zero.clone());
            let sides = std::slice::from_ref(&zero);
            let problem = Problem { line: &equals_zero(zero.clone()), differences: sides, domains: sides };
            let found = solution(self.engine, problem, std::slice::from_ref(&solver.unknown), false);
            let found = if_defined(found)?.unwrap_or_default();
            if !found.open_cases.is_empty() || solved.len() > MOST_EQUATIONS {
                return Err(unsolved());
            }
            for case in found.cases {
                // A whole stretch of roots ends where its conditions do.
                for condition in &case.conditions {
                    zeros.push(bounding(Demand::of(condition))?);
                }
                for root in case.roots {
                    self.insert(&mut edges, root.exact.filter(Expr::is_constant).ok_or_else(unsolved)?)?;
                }
            }
        }
        Ok(edges)
    }

    fn insert(&self, ascending: &mut Vec<Expr>, new: Expr) -> Result<()> {
        for place in 0..ascending.len() {
            let order = self.order(&new, &ascending[place])?;
            if order.is_le() {
                ascending.splice(place..place, order.is_lt().then_some(new));
                return Ok(());
            }
        }
        ascending.push(new);
        Ok(())
    }
}

/// Whether it is real, has no other variable, and neither jumps nor repeats itself.
fn is_continuous_in(expr: &Expr, unknown: &Name) -> bool {
    use Function::{
        Abs, Acos, Asin, Asinh, Atan, Cbrt, Cosh, Exp, Ln, Log, Log2, Log10, Max, Min, Root, Sinh, Sqrt, Tanh,
    };
    const STEADY: [Function; 18] =
        [Sqrt, Cbrt, Root, Exp, Ln, Log, Log2, Log10, Abs, Min, Max, Sinh, Cosh, Tanh, Asin, Acos, Atan, Asinh];
    let breaks = |part: &Expr| match part.op() {
        Op::Variable(name) => name != unknown,
        Op::Call(function) => !part.is_constant() && !STEADY.contains(function),
        op => matches!(op, Op::Apply(_)),
    };
    !expr.has_imaginary_unit() && !expr.has_infinity() && !expr.any(breaks)
}
