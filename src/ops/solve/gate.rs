//! The last gate, which every case of every method passes.
//!
//! A method proposes values for some of the unknowns, under conditions. The values are put into the line as typed, into
//! its domain and into the assumptions. What that asks of the other variables is decided where it can be, and comes
//! out in a plain form. An unknown that is given no value is one of those variables.

use super::Solver;
use super::chart::Piece;
use super::check::{Substitute, if_defined};
use super::demand::{Demand, Test, is_polynomial};
use super::equation::solved_for;
use crate::error::Result;
use crate::eval::{self, Comparison, sample};
use crate::expr::{Expr, Name, Relation};

/// What is asked of a solution, with the values that are known so far put in.
#[derive(Clone, Default)]
pub struct Claim {
    /// They are solved for in preference to coefficients.
    pub unknowns: Vec<Name>,
    /// What must be zero.
    differences: Vec<Expr>,
    demands: Vec<Demand>,
    /// The assumptions on variables that have no value yet. They need not be said again.
    facts: Vec<Demand>,
    /// The values that the demands have forced.
    forced: Vec<(Name, Expr)>,
    /// The variables whose own demands are as plain as they can be.
    charted: Vec<Name>,
}

/// One set on which a proposal is a solution.
pub struct Region {
    /// Variables that can have only one value here.
    pub forced: Vec<(Name, Expr)>,
    pub conditions: Vec<Expr>,
}

impl Solver<'_> {
    /// What every solution must meet. `domains` have values just where the line as typed has one.
    pub(super) fn claim(&self, differences: &[Expr], domains: &[Expr]) -> Result<Claim> {
        let mut claim = Claim { unknowns: vec![self.unknown.clone()], ..Claim::default() };
        // Nothing is cleared from a polynomial, so it gains no false root.
        claim.differences.extend(differences.iter().filter(|difference| !is_polynomial(difference)).cloned());
        for domain in domains {
            claim.demands.extend(self.restrictions(domain)?);
        }
        for fact in self.engine.assumptions.iter().filter_map(Demand::of) {
            claim.facts.extend(self.restrictions(&fact.expr)?);
            claim.facts.push(fact);
        }
        Ok(claim)
    }

    /// Where the values, under these conditions, are a solution. There is no region if they never are.
    pub(super) fn gate(
        &self,
        claim: &Claim,
        values: &[(Name, Substitute)],
        conditions: Vec<Demand>,
    ) -> Result<Vec<Region>> {
        let mut claim = claim.asking(conditions);
        if !values.is_empty() && if_defined(self.fix(&mut claim, values))?.is_none() {
            return Ok(Vec::new());
        }
        self.decide(claim)
    }

    fn fix(&self, claim: &mut Claim, values: &[(Name, Substitute)]) -> Result<()> {
        let is_affected = |expr: &Expr| values.iter().any(|(name, _)| expr.mentions(name));
        claim.demands.extend(claim.facts.extract_if(.., |fact| is_affected(&fact.expr)));
        for demand in &mut claim.demands {
            demand.expr = self.put_all(&demand.expr, values)?;
        }
        // A rounded root leaves a remainder, which no test could tell from a miss.
        if values.iter().any(|(_, value)| !value.is_exact) {
            claim.differences.clear();
        }
        for difference in &mut claim.differences {
            *difference = values.iter().fold(difference.clone(), |it, (name, value)| it.with_value(name, &value.expr));
        }
        for (_, earlier) in claim.forced.iter_mut().filter(|(_, earlier)| is_affected(earlier)) {
            *earlier = self.simplified(&self.put_all(earlier, values)?)?;
        }
        claim.charted.clear();
        Ok(())
    }

    fn decide(&self, mut claim: Claim) -> Result<Vec<Region>> {
        let Some(demands) = self.plain(&claim.demands)? else { return Ok(Vec::new()) };
        claim.demands = demands;
        for demand in claim.demands.iter().filter(|demand| demand.test == Test::Sign(Relation::Equal)) {
            if let Some((name, value)) = self.value_from(&demand.expr, &claim.unknowns)? {
                return self.force(claim, name, value);
            }
        }
        self.by_charts(claim)
    }

    fn force(&self, mut claim: Claim, name: Name, value: Expr) -> Result<Vec<Region>> {
        if if_defined(self.fix(&mut claim, &[(name.clone(), Substitute::exact(value.clone()))]))?.is_none() {
            return Ok(Vec::new());
        }
        claim.forced.push((name, value));
        self.decide(claim)
    }

    /// The value that `expr = 0` gives a variable with no division. A coefficient is never written in an unknown.
    fn value_from(&self, expr: &Expr, unknowns: &[Name]) -> Result<Option<(Name, Expr)>> {
        let (ring, value) = self.ring_of(expr)?;
        let has_unknown = unknowns.iter().any(|name| expr.mentions(name));
        let solved = value.top.variables().into_iter().filter_map(|var| solved_for(&ring, &value.top, var));
        let usable = solved.filter(|(name, value)| (!has_unknown || unknowns.contains(name)) && is_polynomial(value));
        Ok(usable.min_by(|a, b| a.0.cmp(&b.0)))
    }

    /// Decides the demands that are on one variable alone, a variable at a time.
    fn by_charts(&self, mut claim: Claim) -> Result<Vec<Region>> {
        let next = claim
            .demands
            .iter()
            .filter_map(|demand| demand.expr.only_variable())
            .find(|name| !claim.charted.contains(name));
        let Some(name) = next.filter(|_| !self.engine.complex) else { return self.confirm(claim) };
        let is_own = |demand: &Demand| demand.expr.only_variable().as_ref() == Some(&name);
        let [own, facts] = [&claim.demands, &claim.facts]
            .map(|demands| demands.iter().filter(|demand| is_own(demand)).cloned().collect::<Vec<_>>());
        let place = claim.demands.iter().position(is_own).unwrap_or_default();
        claim.charted.push(name.clone());
        let mut regions = Vec::new();
        for piece in self.pieces(&name, &own, &facts) {
            let mut claim = claim.clone();
            regions.extend(match piece {
                Piece::Point(value) => self.force(claim, name.clone(), value)?,
                Piece::Where(plain) => {
                    claim.demands.retain(|demand| !is_own(demand));
                    claim.demands.splice(place..place, plain);
                    self.by_charts(claim)?
                }
            });
        }
        Ok(regions)
    }

    /// Tries the equations themselves. One that fails where the demands are met becomes a demand.
    fn confirm(&self, mut claim: Claim) -> Result<Vec<Region>> {
        if let Some(place) = claim.differences.iter().position(|difference| self.is_refuted(difference, &claim)) {
            let difference = claim.differences.remove(place);
            claim.demands.push((difference, Relation::Equal).into());
            claim.charted.clear();
            return self.decide(claim);
        }
        for difference in claim.differences.iter().filter(|difference| !difference.is_constant()) {
            if !self.may_vanish(difference)? {
                return Ok(Vec::new());
            }
        }
        let Some(demands) = self.independent(claim.demands)? else { return Ok(Vec::new()) };
        Ok(vec![Region { forced: claim.forced, conditions: demands.iter().map(Demand::in_words).collect() }])
    }

    fn is_refuted(&self, difference: &Expr, claim: &Claim) -> bool {
        let demands = || claim.demands.iter().chain(&claim.facts);
        let mut names = difference.variables();
        names.extend(demands().flat_map(|demand| demand.expr.variables()));
        sample::ordinary(&names).take(if difference.is_constant() { 1 } else { usize::MAX }).any(|point| {
            let is_met = |demand: &Demand| {
                self.holds(&Demand { expr: point.put_in(&demand.expr), test: demand.test }).unwrap_or(false)
            };
            let value = point.put_in(difference);
            eval::compare_at(&value, &Expr::integer(0), &[], self.engine.field(), self.budget) == Comparison::Differ
                && (difference.is_constant() || demands().all(is_met))
        })
    }
}

impl Claim {
    /// The claim with more demands, which come first.
    pub fn asking(&self, demands: Vec<Demand>) -> Self {
        Self { demands: [demands, self.demands.clone()].concat(), ..self.clone() }
    }

    /// The demands and the assumptions that a value for a variable must meet.
    pub fn asked_of(&self, name: &Name) -> Vec<Demand> {
        self.demands.iter().chain(self.facts.iter().filter(|fact| fact.expr.mentions(name))).cloned().collect()
    }

    /// Takes some demands and assumptions out. The equations need not hold without them, and so go too.
    pub fn without(&mut self, is_taken: impl Fn(&Demand) -> bool) -> Vec<Demand> {
        let all = [&mut self.demands, &mut self.facts].into_iter();
        let taken: Vec<Demand> = all.flat_map(|all| Vec::from_iter(all.extract_if(.., |it| is_taken(it)))).collect();
        if !taken.is_empty() {
            self.differences.clear();
        }
        taken
    }

    /// Only what is assumed of the other variables.
    pub fn facts_apart_from(&self, name: &Name) -> Self {
        let facts = self.facts.iter().filter(|fact| !fact.expr.mentions(name)).cloned().collect();
        Self { unknowns: self.unknowns.clone(), facts, ..Self::default() }
    }
}

impl Region {
    /// The conditions, after the values of those variables that are not unknowns.
    pub fn in_words(&self, unknowns: &[Name]) -> Vec<Expr> {
        let given = self.forced.iter().filter(|(name, _)| !unknowns.contains(name));
        let given = given.map(|(name, value)| Expr::variable(name.clone()).related(Relation::Equal, value.clone()));
        given.chain(self.conditions.iter().cloned()).collect()
    }
}

/// The values of a special case, as demands.
pub fn as_demands(given: &[(Name, Expr)]) -> impl Iterator<Item = Demand> {
    given.iter().map(|(name, value)| Demand::bound(name, Relation::Equal, value.clone()))
}
