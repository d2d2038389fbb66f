//! Demands in any number of variables, put in a plain form and decided as far as algebra and ranges go.

use super::check::if_defined;
use super::demand::{Demand, Test, is_polynomial};
use super::equation::solved_for;
use super::powers::has_power_of_minus_one;
use super::{Condition, Solver};
use crate::algebra::Ring;
use crate::error::Result;
use crate::expr::Relation::{Equal, LessOrEqual, NotEqual};
use crate::expr::{Expr, Op, Relation};
use crate::poly::Poly;

impl Solver<'_> {
    /// The same demands, without those on constants and without repeats; none if one is seen to fail.
    pub(super) fn plain(&self, demands: &[Demand]) -> Result<Option<Vec<Demand>>> {
        let (constant, varying): (Vec<_>, Vec<_>) = demands.iter().partition(|demand| demand.expr.is_constant());
        let (mut plain, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for demand in constant.into_iter().chain(varying) {
            let Some(parts) = if_defined(self.parts_of(demand))? else { return Ok(None) };
            for part in parts.into_iter().filter(|part| seen.insert(part.clone())) {
                if !part.expr.is_constant() {
                    plain.push(part);
                } else if !self.holds(&part)? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(plain))
    }

    fn parts_of(&self, demand: &Demand) -> Result<Vec<Demand>> {
        let Demand { expr, test } = demand;
        match (*test, expr.op(), expr.args()) {
            _ if expr.is_constant() || demand.as_bound().is_some() => Ok(vec![demand.clone()]),
            (Test::Sign(_), ..) if has_power_of_minus_one(expr) => Ok(vec![demand.clone()]),
            (Test::Sign(relation), ..) => self.comparisons(expr, relation),
            (Test::Real, ..) if !self.engine.complex => Ok(Vec::new()),
            (Test::Defined, Op::Pow, [base, exponent]) => {
                match self.of_power(&self.simplified(base)?, &self.simplified(exponent)?)? {
                    Some(Demand { expr, test: Test::Sign(relation) }) => self.comparisons(&expr, relation),
                    other => Ok(Vec::from_iter(other)),
                }
            }
            (Test::Defined, ..) => Ok(vec![demand.clone()]),
            (test, ..) => Ok(vec![Demand { expr: self.simplified(expr)?, test }]),
        }
    }

    /// A quotient is zero where its numerator is, and a product is not where no factor is.
    fn comparisons(&self, expr: &Expr, relation: Relation) -> Result<Vec<Demand>> {
        let expr = if is_polynomial(expr) { expr.clone() } else { self.simplified(expr)? };
        let is_order = !matches!(relation, Equal | NotEqual);
        if expr.is_constant() || (is_order && !is_polynomial(&expr)) {
            return Ok(vec![(expr, relation).into()]);
        }
        let (ring, value) = self.ring_of(&expr)?;
        if is_order && !value.is_polynomial() {
            return Ok(vec![(expr, relation).into()]);
        }
        if is_order || ring.is_constant(&value.top) {
            return Ok(vec![comparison(&ring, &value.top, relation)]);
        }
        let factors = value.top.factor(self.budget)?.factors;
        if relation == NotEqual {
            return Ok(factors.iter().map(|(factor, _)| comparison(&ring, factor, relation)).collect());
        }
        let mut product = Poly::one();
        for (factor, _) in &factors {
            if self.may_vanish(&ring.write_poly(factor))? {
                product = product.mul(factor, self.budget)?;
            }
        }
        Ok(vec![comparison(&ring, &product, relation)])
    }

    /// The demands without those that follow from the others; none if they contradict each other.
    pub(super) fn independent(&self, mut demands: Vec<Demand>) -> Result<Option<Vec<Demand>>> {
        if !self.are_consistent(&comparisons_among(&demands, |_| true))? {
            return Ok(None);
        }
        for place in (0..demands.len()).rev() {
            let demand = demands.remove(place);
            let opposite = match (demand.test, demand.expr.op()) {
                (Test::Sign(relation), _) if relation == NotEqual || !self.engine.complex => {
                    Some((demand.expr.clone(), relation.opposite()))
                }
                (Test::Defined, Op::Pow) if !self.engine.complex => {
                    // If -1 has this power, so has every base but zero.
                    let of_minus_one = Expr::integer(-1).pow(demand.expr.args()[1].clone());
                    let is_known = demands.iter().any(|other| other.expr.any(|part| *part == of_minus_one));
                    Some((demand.expr.args()[0].clone(), if is_known { Equal } else { LessOrEqual }))
                }
                _ => None,
            };
            // A premise with a domain of its own could stand in for the very demand that gives it a value.
            let is_quotient = |expr: &Expr| *expr.op() == Op::Div && expr.args().iter().all(is_polynomial);
            let is_premise =
                |it: &Demand| is_polynomial(&it.expr) || (demand.test == Test::Defined && is_quotient(&it.expr));
            let premises = || comparisons_among(&demands, is_premise);
            let follows = match opposite {
                Some(opposite) => !self.are_consistent(&[premises(), vec![opposite]].concat())?,
                None => self.engine.assumptions.contains(&demand.in_words()),
            };
            if !follows {
                demands.insert(place, demand);
            }
        }
        Ok(Some(demands))
    }
}

/// Bounds come first, since the ranges of the others are worked out from them.
fn comparisons_among(demands: &[Demand], is_wanted: impl Fn(&Demand) -> bool) -> Vec<Condition> {
    let mut demands: Vec<_> = demands.iter().filter(|demand| is_wanted(demand)).collect();
    demands.sort_by_key(|demand| demand.as_bound().is_none());
    let comparison = |demand: &Demand| match demand.test {
        Test::Sign(relation) => Some((demand.expr.clone(), relation)),
        _ => None,
    };
    demands.into_iter().filter_map(comparison).collect()
}

/// A polynomial compared with zero, without a common number, and solved for its variable if it is linear in just one.
fn comparison(ring: &Ring, poly: &Poly, relation: Relation) -> Demand {
    if ring.is_constant(poly) {
        return (ring.write_poly(poly), relation).into();
    }
    let lone = poly.variables().into_iter().find_map(|var| Some((var, solved_for(ring, poly, var)?)));
    if let Some((var, (name, bound))) = lone.filter(|(_, (_, bound))| bound.is_constant()) {
        let falls = poly.derivative(var).as_constant().is_some_and(|slope| slope.is_negative());
        return Demand::bound(&name, if falls { relation.mirrored() } else { relation }, bound);
    }
    let poly = poly.scale(&poly.primitive().0.abs().recip());
    let turns = match relation {
        Equal | NotEqual => ring.leads_with_minus(&poly),
        _ => poly.terms().iter().all(|(_, coefficient)| coefficient.is_negative()),
    };
    let (poly, relation) = if turns { (poly.neg(), relation.mirrored()) } else { (poly, relation) };
    (ring.write_poly(&poly), relation).into()
}
