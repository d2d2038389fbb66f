//! Roots without end: a value that holds an integer, the counter, stands for a whole family.
//!
//! A family with a fixed step is split until the circular functions in the line are constant on each part, so that one
//! member goes through the gate for all. The parts that pass are joined again. What else is asked bounds the counter.

use super::check::{Substitute, if_defined};
use super::demand::{Demand, Test};
use super::gate::Claim;
use super::lattice::Lattice;
use super::period::{is_only_in, with_calls};
use super::roots::Accepted;
use super::{Candidate, Finish, Solver};
use crate::Error;
use crate::error::Result;
use crate::expr::{Expr, Name, Rational, Relation};

const MOST_PARTS: i64 = 720;
/// A family that bounds leave with no more members than this is written out.
const MOST_LISTED: i64 = 1000;

/// The integers between two, or without end on a side, but for some.
#[derive(Clone, Default)]
struct Counts {
    ends: [Option<Rational>; 2],
    holes: Vec<Rational>,
}

impl Solver<'_> {
    /// What is left of the candidates that hold the counter.
    pub(super) fn families(&mut self, all: Vec<Candidate>, counter: &Name, claim: &Claim) -> Result<Vec<Accepted>> {
        let (mut accepted, mut groups) = (Vec::new(), Vec::<(Vec<Demand>, Vec<Lattice>)>::new());
        for candidate in all {
            let Some(lattice) = self.lattice_of(&candidate, counter)? else {
                let demands = [candidate.demands(), claim.asked_of(&self.unknown)].concat();
                accepted.extend(self.counted(&candidate, demands, counter, claim)?);
                continue;
            };
            for (demands, part) in self.passing_parts(&lattice, &candidate, claim)? {
                match groups.iter_mut().find(|group| group.0 == demands) {
                    Some(group) => group.1.push(part),
                    None => groups.push((demands, vec![part])),
                }
            }
        }
        for (demands, parts) in groups {
            for lattice in self.joined(parts)? {
                let finish = if lattice.start.is_exact { Finish::Done(None) } else { Finish::Round };
                let value = lattice.member(self.plainly(&(lattice.step.clone() * Expr::variable(counter.clone())))?);
                let candidate = Candidate { multiplicity: None, ..Candidate::new(value, finish) };
                accepted.extend(self.counted(&candidate, demands.clone(), counter, claim)?);
            }
        }
        Ok(accepted)
    }

    fn lattice_of(&self, candidate: &Candidate, counter: &Name) -> Result<Option<Lattice>> {
        let is_counted = candidate.demands().iter().any(|demand| demand.expr.mentions(counter));
        let Some(value) = candidate.value.as_ref().filter(|_| !is_counted) else { return Ok(None) };
        let Some([step, start]) = self.as_linear(value, counter)? else { return Ok(None) };
        let start = Substitute { expr: start, is_exact: candidate.is_exact() };
        Ok(Some(Lattice { start, step: self.unsigned(step)? }))
    }

    /// The parts of a family that pass the gate, each with what is still asked of it.
    fn passing_parts(
        &mut self,
        lattice: &Lattice,
        candidate: &Candidate,
        claim: &Claim,
    ) -> Result<Vec<(Vec<Demand>, Lattice)>> {
        let (unknown, mut claim) = (self.unknown.clone(), claim.asking(candidate.demands()));
        let asked = Expr::list(claim.asked_of(&unknown).into_iter().map(|demand| demand.expr));
        let (waves, count) = self.in_step(&asked, &unknown, &lattice.step)?;
        let too_many = || Error::limit("the periods in the equation have too large a common multiple");
        let count = count.to_i64().filter(|count| *count <= MOST_PARTS).ok_or_else(too_many)?;
        let others = claim.without(|demand| !is_only_in(&waves, &demand.expr, &unknown));
        let (step, mut parts) = (Expr::integer(count) * lattice.step.clone(), Vec::new());
        for place in 0..count {
            let start = lattice.member(Expr::integer(place) * lattice.step.clone());
            let Some(start) = if_defined(self.plainly(&start))? else { continue };
            let start = Substitute { expr: start, ..lattice.start };
            let regions = self.gate(&claim, &[(unknown.clone(), start.clone())], Vec::new())?;
            if regions.is_empty() {
                let words = "rejected, with all that differ from it by a period: the equation does not hold there";
                self.show_value(words, || Expr::variable(unknown.clone()), &candidate.map(|_| start.expr.clone()));
            }
            for region in regions {
                let fixed = |demand: &Demand| {
                    let expr = with_calls(&demand.expr, &waves, |wave| wave.with_value(&unknown, &start.expr));
                    Demand { expr, test: demand.test }
                };
                let settled = region.in_words(&[]);
                let demands = settled.iter().filter_map(Demand::of).chain(others.iter().map(fixed)).collect();
                let start = Substitute { expr: self.with_forced(start.expr.clone(), &region)?, ..start };
                parts.push((demands, Lattice { start, step: self.with_forced(step.clone(), &region)? }));
            }
        }
        Ok(parts)
    }

    /// The members of a family that meet some demands: one by one if they are few, and else by bounds on the counter.
    fn counted(
        &mut self,
        candidate: &Candidate,
        mut demands: Vec<Demand>,
        counter: &Name,
        claim: &Claim,
    ) -> Result<Vec<Accepted>> {
        if let Some(value) = &candidate.value {
            demands.iter_mut().for_each(|demand| demand.expr = demand.expr.with_value(&self.unknown, value));
        }
        let (mut edges, mut own, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for demand in demands.iter().cloned() {
            let is_own = demand.expr.only_variable().as_ref() == Some(counter);
            match is_own.then(|| self.aside(counter, |solver| solver.edges_of(&demand, 0))).flatten() {
                Some(found) => {
                    edges.extend(found.into_iter().map(|edge| edge.rounded));
                    own.push(demand);
                }
                None if is_own && self.over_a_period(&demand, counter)?.is_some_and(|met| !met.contains(&false)) => {}
                None => others.push(demand),
            }
        }
        let mut accepted = Vec::new();
        for counts in self.counts(&own, &edges, counter)? {
            if let Some(few) = counts.listed() {
                for count in few {
                    let at = |expr: &Expr| expr.with_value(counter, &Expr::number(&count));
                    let asked = demands.iter().map(|demand| Demand { expr: at(&demand.expr), test: demand.test });
                    let member = Candidate { conditions: Vec::new(), given: Vec::new(), ..candidate.map(|it| at(&it)) };
                    accepted.extend(self.accept(member, &claim.asking(asked.collect()))?);
                }
                continue;
            }
            let mut family = candidate.clone();
            let Some(value) = if_defined(self.finished(&family))? else { continue };
            family.value = value;
            for region in self.gate(&claim.facts_apart_from(&self.unknown), &[], others.clone())? {
                let Some(mut each) = if_defined(self.in_region(family.clone(), region))? else { continue };
                each.conditions.splice(..0, counts.demands(counter).iter().map(Demand::in_words));
                let unknown = Expr::variable(self.unknown.clone());
                self.show_value(&format!("roots, where {counter} is an integer"), || unknown, &each.candidate);
                accepted.push(each);
            }
        }
        Ok(accepted)
    }

    /// If a demand repeats itself after some integers, whether each of those meets it.
    pub(super) fn over_a_period(&self, demand: &Demand, counter: &Name) -> Result<Option<Vec<bool>>> {
        if demand.test == Test::Integer
            && let Some(parts) = self.as_linear(&demand.expr, counter)?
            && parts.iter().all(|part| part.as_rational().is_some_and(|part| part.is_integer()))
        {
            return Ok(Some(vec![true]));
        }
        let (waves, count) = self.in_step(&demand.expr, counter, &Expr::integer(1))?;
        let count = count.to_i64().filter(|count| *count <= MOST_PARTS && is_only_in(&waves, &demand.expr, counter));
        let is_met = |count| self.holds_at(demand, counter, &Substitute::exact(Expr::integer(count)));
        count.map(|count| (0..count).map(is_met).collect()).transpose()
    }

    /// The integers that meet demands with these edges. Those next to an edge are tried, and speak for the rest.
    fn counts(&self, demands: &[Demand], edges: &[Rational], counter: &Name) -> Result<Vec<Counts>> {
        let beside = |edge: &Rational| [-1, 0, 1].map(|offset| &edge.round() + &offset.into());
        let mut tried: Vec<Rational> = edges.iter().flat_map(beside).chain([Rational::ZERO]).collect();
        tried.sort();
        tried.dedup();
        let (mut runs, mut is_running) = (Vec::<Counts>::new(), false);
        for (place, count) in tried.iter().enumerate() {
            let mut is_met = true;
            for demand in demands {
                is_met = is_met && self.holds_at(demand, counter, &Substitute::exact(Expr::number(count)))?;
            }
            let end = tried.get(place + 1).map(|next| next - &Rational::ONE);
            let before = count - &Rational::ONE;
            match runs.last_mut().filter(|_| is_met) {
                Some(run) if is_running => run.ends[1] = end,
                Some(run) if run.ends[1] == Some(&before - &Rational::ONE) => {
                    run.holes.push(before);
                    run.ends[1] = end;
                }
                _ if is_met => runs.push(Counts { ends: [(place > 0).then(|| count.clone()), end], holes: Vec::new() }),
                _ => {}
            }
            is_running = is_met;
        }
        Ok(runs)
    }

    /// The count at which a family has a value, if it is seen to have it.
    pub(super) fn count_for(&self, family: &Candidate, value: &Expr) -> Result<Option<(Name, Expr)>> {
        let (Some(counter), Some(members)) = (&self.reach.counter, &family.value) else { return Ok(None) };
        if !members.mentions(counter) || value.mentions(counter) {
            return Ok(None);
        }
        let Some([step, start]) = self.as_linear(members, counter)? else { return Ok(None) };
        let count = self.fraction(&Substitute { expr: (value.clone() - start) / step, is_exact: family.is_exact() })?;
        Ok(count.map(|count| (counter.clone(), Expr::number(&count))))
    }
}

impl Counts {
    fn listed(&self) -> Option<Vec<Rational>> {
        let [Some(first), Some(last)] = &self.ends else { return None };
        let more = (last - first).to_i64().filter(|more| *more < MOST_LISTED)?;
        Some((0..=more).map(|offset| first + &offset.into()).filter(|count| !self.holes.contains(count)).collect())
    }

    fn demands(&self, counter: &Name) -> Vec<Demand> {
        let ends = self.ends.iter().zip([Relation::GreaterOrEqual, Relation::LessOrEqual]);
        let ends = ends.filter_map(|(end, relation)| Some((end.as_ref()?, relation)));
        let bounds = ends.chain(self.holes.iter().map(|hole| (hole, Relation::NotEqual)));
        let bounds = bounds.map(|(count, relation)| Demand::bound(counter, relation, Expr::number(count)));
        [Demand { expr: Expr::variable(counter.clone()), test: Test::Integer }].into_iter().chain(bounds).collect()
    }
}
