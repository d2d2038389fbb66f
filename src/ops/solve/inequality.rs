//! Where an inequality in one variable holds, as a set that can be compared with others.

use super::chart::samples;
use super::demand::{Demand, Test};
use super::{Line, Region, Solver};
use crate::Error;
use crate::error::Result;
use crate::expr::{Expr, Name, Relation};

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
        let unsolved = || Error::unsupported(format!("where {:.60} changes sign could not be found", demand.expr));
        let is_other = |part: &Expr| part.as_variable().is_some_and(|name| name != unknown);
        if demand.expr.any(is_other) || demand.expr.has_imaginary_unit() || demand.expr.has_infinity() {
            return Err(unsolved());
        }
        let mut solver = Solver::new(self.engine, self.budget, unknown.clone()).for_edges();
        let edges = solver.all_edges(std::slice::from_ref(&demand), None)?;
        if edges.iter().any(|edge| !edge.value.is_exact) {
            return Err(unsolved());
        }
        let met = samples(&edges).iter().map(|at| solver.holds_at(&demand, unknown, at)).collect::<Result<Vec<_>>>()?;
        let mut region = Region::all_or_none(met[0]);
        for (edge, cells) in edges.iter().zip(met[1..].chunks(2)) {
            region.push(&edge.value.expr, cells[0], cells[1]);
        }
        Ok(region)
    }
}
