//! From candidates to the answer: checked, tidied, merged, and put in order.

use std::cmp::Ordering;

use super::check::{as_condition, coarsened, if_defined, is_restricted};
use super::equation::with_given;
use super::{Candidate, Case, Finish, Root, Solver};
use crate::error::Result;
use crate::eval::Approximation;
use crate::expr::{Expr, Name, Rational, Relation};
use crate::operations::ring::plus_first;

/// A candidate that has passed, with its conditions in words.
struct Accepted {
    candidate: Candidate,
    approx: Option<Approximation>,
    conditions: Vec<Expr>,
}

impl Solver<'_> {
    /// `domain` has a value just where the equation as typed has one.
    pub(super) fn cases(&mut self, candidates: Vec<Candidate>, domain: &Expr) -> Result<Vec<Case>> {
        let domain = Some(domain).filter(|domain| is_restricted(domain));
        let mut accepted: Vec<Accepted> = Vec::new();
        for candidate in candidates {
            let Some(new) = self.accept(candidate, domain)? else { continue };
            let mut twin = None;
            for (place, old) in accepted.iter().enumerate() {
                twin = twin.or(self.is_same(old, &new)?.then_some(place));
            }
            match twin.map(|place| &mut accepted[place].candidate.multiplicity) {
                Some(old) => *old = old.zip(new.candidate.multiplicity).map(|(a, b)| a.saturating_add(b)),
                None => accepted.push(new),
            }
        }
        if let Some(all) = accepted.iter().position(|each| each.candidate.value.is_none() && each.conditions.is_empty())
        {
            accepted = vec![accepted.swap_remove(all)];
        }
        let mut groups: Vec<Vec<Accepted>> = Vec::new();
        for each in accepted {
            let belongs = |first: &Accepted| {
                first.conditions == each.conditions && first.candidate.value.is_some() && each.candidate.value.is_some()
            };
            match groups.iter_mut().find(|group| belongs(&group[0])) {
                Some(group) => group.push(each),
                None => groups.push(vec![each]),
            }
        }
        groups.sort_by_key(|group| (group[0].candidate.value.is_none(), !group[0].conditions.is_empty()));
        groups.into_iter().map(|group| self.case(group)).collect()
    }

    fn accept(&mut self, mut candidate: Candidate, domain: Option<&Expr>) -> Result<Option<Accepted>> {
        let Some(value) = if_defined(self.finished(&candidate))? else { return Ok(None) };
        candidate.value = value;
        let bound = || [&self.unknown].into_iter().filter(|_| candidate.value.is_some());
        let bound: Vec<&Name> = bound().chain(candidate.given.iter().map(|(name, _)| name)).collect();
        let facts = self.engine.assumptions.iter().filter(|fact| bound.iter().any(|name| fact.mentions(name)));
        let wanted: Vec<_> = candidate.conditions.iter().cloned().chain(facts.filter_map(as_condition)).collect();
        let at = |expr: &Expr| self.at(&with_given(expr, &candidate.given), &candidate);
        let check = || {
            let wanted =
                wanted.iter().map(|(expr, relation)| Ok((at(expr)?, *relation))).collect::<Result<Vec<_>>>()?;
            self.conditions(&wanted, domain.map(at).transpose()?.as_ref())
        };
        let unknown = Expr::variable(self.unknown.clone());
        let Some(conditions) = if_defined(check())?.flatten() else {
            self.show_value("rejected: the equation does not hold there", || unknown, &candidate);
            return Ok(None);
        };
        self.show_value("a root", || unknown, &candidate);
        let approx = match (&candidate.finish, &candidate.value) {
            (Finish::Done(Some(approx)), _) => Some(approx.clone()),
            (_, Some(value)) => self.digits_of(value)?,
            _ => None,
        };
        Ok(Some(Accepted { conditions: [given_in_words(&candidate.given), conditions].concat(), candidate, approx }))
    }

    fn finished(&self, candidate: &Candidate) -> Result<Option<Expr>> {
        let Some(value) = &candidate.value else { return Ok(None) };
        if !matches!(candidate.finish, Finish::Tidy) {
            return Ok(Some(value.clone()));
        }
        self.budget.spend(20_000)?;
        Ok(Some(plus_first(&self.engine.simplify(value)?.result)))
    }

    pub(super) fn digits_of(&self, value: &Expr) -> Result<Option<Approximation>> {
        match value.as_rational() {
            Some(number) => {
                Ok(Some(Approximation { real: number.round_to_digits(self.digits), imaginary: Rational::ZERO }))
            }
            None => value.is_constant().then(|| self.approximation(value, self.digits)).transpose(),
        }
    }

    fn is_same(&self, a: &Accepted, b: &Accepted) -> Result<bool> {
        self.budget.spend(1)?;
        if a.approx != b.approx || a.conditions != b.conditions {
            return Ok(false);
        }
        let coarse =
            |each: &Accepted, value: &Expr| if each.candidate.is_exact() { value.clone() } else { coarsened(value) };
        match (&a.candidate.value, &b.candidate.value) {
            (Some(x), Some(y)) if x != y && a.approx.is_some() => {
                self.tends_to_zero(&(x.clone() - y.clone()), &(coarse(a, x) - coarse(b, y)))
            }
            (x, y) => Ok(x == y),
        }
    }

    /// Real roots ascending, then complex ones, then symbolic ones.
    fn case(&self, mut group: Vec<Accepted>) -> Result<Case> {
        let conditions = group[0].conditions.clone();
        if group[0].candidate.value.is_none() {
            return Ok(Case { roots: Vec::new(), free: vec![self.unknown.clone()], conditions });
        }
        let key = |each: &Accepted| {
            let parts = each.approx.clone().map(|approx| (!approx.imaginary.is_zero(), approx.real, approx.imaginary));
            (parts.is_none(), parts)
        };
        group.sort_by_cached_key(key);
        // Roots that print alike are told apart by their difference.
        for start in 1..group.len() {
            for place in (1..=start).rev() {
                let [before, after] = [&group[place - 1], &group[place]];
                let gap = || before.candidate.value.clone().zip(after.candidate.value.clone()).map(|(a, b)| a - b);
                let Some(gap) = (before.approx == after.approx).then(gap).flatten() else { break };
                if self.real_sign(&gap)? != Some(Ordering::Greater) {
                    break;
                }
                group.swap(place - 1, place);
            }
        }
        let root = |Accepted { candidate, approx, .. }| Root {
            unknown: self.unknown.clone(),
            multiplicity: candidate.multiplicity.unwrap_or(1),
            exact: candidate.value.clone().filter(|_| candidate.is_exact() || approx.is_none()),
            approx,
        };
        Ok(Case { roots: group.into_iter().map(root).collect(), free: Vec::new(), conditions })
    }

    /// A line of the working that gives something the value of a candidate.
    pub(super) fn show_value(&mut self, words: &str, subject: impl FnOnce() -> Expr, candidate: &Candidate) {
        let Some(value) = candidate.value.as_ref().filter(|_| self.solution.working.is_wanted()) else { return };
        let (words, shown) = match candidate.finish {
            Finish::Round => {
                (format!("{words}, rounded"), self.approximation(value, self.digits).map(|value| value.to_expr()).ok())
            }
            _ => (words.into(), self.finished(candidate).ok().flatten()),
        };
        self.note(&words, || subject().related(Relation::Equal, shown.unwrap_or_else(|| value.clone())));
    }
}

pub(super) fn given_in_words(given: &[(Name, Expr)]) -> Vec<Expr> {
    given.iter().map(|(name, value)| Expr::variable(name.clone()).related(Relation::Equal, value.clone())).collect()
}
