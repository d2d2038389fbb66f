//! Solutions of a system that come in families, which integers count.

use super::super::Solver;
use super::super::check::Substitute;
use super::super::demand::Demand;
use super::super::gate::Region;
use super::super::lattice::Lattice;
use crate::error::Result;
use crate::expr::{Expr, Name};

impl Solver<'_> {
    /// Writes each value that rises in even steps as its start plus those.
    pub(super) fn as_families(
        &self,
        mut values: Vec<(Name, Substitute)>,
        counters: &[Name],
    ) -> Result<Vec<(Name, Substitute)>> {
        for (_, value) in &mut values {
            if let Some(counter) = counters.iter().find(|counter| value.expr.mentions(counter))
                && let Some([step, start]) = self.as_linear(&value.expr, counter)?
            {
                let steps = self.plainly(&(step.clone() * Expr::variable(counter.clone())))?;
                value.expr = Lattice { start: Substitute { expr: start, ..*value }, step }.member(steps);
            }
        }
        Ok(values)
    }

    /// The region without the periodic conditions that every count meets. There is none if no count meets one of them.
    pub(super) fn at_integers(&self, region: Region, counters: &[Name]) -> Result<Option<Region>> {
        let mut conditions = Vec::new();
        for condition in region.conditions {
            // Every count meets `integer(n)` too, but that is what makes it a count.
            let is_declaration = matches!(condition.args(), [only] if only.as_variable().is_some());
            let counter = condition.only_variable().filter(|name| !is_declaration && counters.contains(name));
            let met = counter.zip(Demand::of(&condition)).map(|(counter, it)| self.over_a_period(&it, &counter));
            match met.transpose()?.flatten() {
                Some(met) if !met.contains(&true) => return Ok(None),
                Some(met) if !met.contains(&false) => {}
                _ => conditions.push(condition),
            }
        }
        Ok(Some(Region { conditions, ..region }))
    }
}
