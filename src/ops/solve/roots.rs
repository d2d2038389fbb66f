//! From candidates to the answer: checked, tidied, merged, and put in order.

use std::cmp::Ordering;

use super::check::{Substitute, if_defined};
use super::demand::Demand;
use super::equation::with_given;
use super::gate::{Claim, Region};
use super::{Candidate, Case, Condition, Finish, Root, SPARE_DIGITS, Solver};
use crate::Error;
use crate::error::Result;
use crate::eval::Approximation;
use crate::expr::{Expr, Name, Op, Rational, Relation};

/// A candidate that has passed, with its conditions in words.
pub struct Accepted {
    pub candidate: Candidate,
    approx: Option<Approximation>,
    pub conditions: Vec<Expr>,
    /// The values that those conditions give to variables.
    forced: Vec<(Name, Expr)>,
}

impl Solver<'_> {
    pub(super) fn cases(&mut self, candidates: Vec<Candidate>, claim: &Claim) -> Result<Vec<Case>> {
        let counter = self.reach.counter.clone();
        let (families, single): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|candidate| counter.iter().any(|counter| candidate.mentions(counter)));
        let mut passed =
            single.into_iter().map(|candidate| self.accept(candidate, claim)).collect::<Result<Vec<_>>>()?;
        passed.extend(counter.map(|counter| self.families(families, &counter, claim)).transpose()?);
        let mut accepted: Vec<Accepted> = Vec::new();
        for new in passed.into_iter().flatten() {
            let mut twin = None;
            for (place, old) in accepted.iter().enumerate() {
                twin = twin.or(self.is_same(old, &new)?.then_some(place));
            }
            match twin.map(|place| &mut accepted[place].candidate.multiplicity) {
                Some(old) => *old = old.zip(new.candidate.multiplicity).map(|(a, b)| a.saturating_add(b)),
                None => accepted.push(new),
            }
        }
        for place in (0..accepted.len()).rev() {
            let special = accepted.remove(place);
            // Where that cannot be told, a root is only said twice.
            if !accepted.iter().any(|general| self.covers(general, &special).unwrap_or(false)) {
                accepted.insert(place, special);
            }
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

    pub(super) fn accept(&mut self, mut candidate: Candidate, claim: &Claim) -> Result<Vec<Accepted>> {
        let Some(value) = if_defined(self.finished(&candidate))? else { return Ok(Vec::new()) };
        candidate.value = value;
        let values = Vec::from_iter(candidate.as_value().map(|value| (self.unknown.clone(), value)));
        let mut accepted = Vec::new();
        for region in self.gate(claim, &values, candidate.demands())? {
            accepted.extend(if_defined(self.in_region(candidate.clone(), region))?);
        }
        let words = if accepted.is_empty() { "rejected: the equation does not hold there" } else { "a root" };
        let unknown = Expr::variable(self.unknown.clone());
        self.show_value(words, || unknown, &candidate);
        Ok(accepted)
    }

    pub(super) fn in_region(&self, mut candidate: Candidate, region: Region) -> Result<Accepted> {
        if let Some((_, only)) = region.forced.iter().find(|(name, _)| *name == self.unknown) {
            candidate = Candidate { multiplicity: None, ..Candidate::new(only.clone(), Finish::Done(None)) };
        }
        candidate.value = candidate.value.map(|value| self.with_forced(value, &region)).transpose()?;
        let approx = match (&candidate.finish, &candidate.value) {
            (Finish::Done(Some(approx)), _) => Some(approx.clone()),
            (_, Some(value)) => self.digits_of(value)?,
            _ => None,
        };
        let conditions = region.in_words(std::slice::from_ref(&self.unknown));
        Ok(Accepted { candidate, approx, conditions, forced: region.forced })
    }

    pub(super) fn with_forced(&self, mut value: Expr, region: &Region) -> Result<Expr> {
        for (name, forced) in &region.forced {
            if value.mentions(name) {
                value = self.simplified(&self.put(&value, name, &Substitute::exact(forced.clone()))?)?;
            }
        }
        Ok(value)
    }

    /// Whether one case says all that another does.
    fn covers(&self, general: &Accepted, special: &Accepted) -> Result<bool> {
        let mut known = special.forced.clone();
        let count = special.candidate.value.as_ref().map(|value| self.count_for(&general.candidate, value));
        let count = count.transpose()?.flatten();
        known.extend(count.clone());
        match (&general.candidate.value, &special.candidate.value) {
            _ if count.is_some() => {}
            (None, root) => known.extend(root.clone().map(|root| (self.unknown.clone(), root))),
            (Some(_), None) => return Ok(false),
            (Some(_), Some(_)) if special.conditions.is_empty() || special.candidate.multiplicity > Some(1) => {
                return Ok(false);
            }
            (Some(a), Some(b)) => {
                let gap = with_given(a, &known) - b.clone();
                if a != b && !(gap.is_constant() && self.vanishes(&gap)?) {
                    return Ok(false);
                }
            }
        }
        for condition in general.conditions.iter().filter(|condition| !special.conditions.contains(condition)) {
            match Demand::of(&with_given(condition, &known)) {
                Some(demand) if special.candidate.is_exact() && demand.expr.is_constant() && self.holds(&demand)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Says that the equation was not solved where a condition holds.
    pub(super) fn leave_open(&mut self, condition: Condition) -> Result<()> {
        let demand = Demand::from(condition);
        let regions = self.gate(&self.claim(&[], &[])?, &[], vec![demand.clone()])?;
        let open = match &regions.iter().map(|region| region.in_words(&[])).collect::<Vec<_>>()[..] {
            [] => return Ok(()),
            [words] if words.is_empty() => {
                return Err(Error::unsupported(format!(
                    "cannot solve for {} where {:.60}",
                    self.unknown,
                    demand.in_words()
                )));
            }
            [words] if words.len() == 1 => words[0].clone(),
            _ => demand.in_words(),
        };
        if !self.solution.open_cases.contains(&open) {
            self.solution.open_cases.push(open);
        }
        Ok(())
    }

    pub(super) fn finished(&self, candidate: &Candidate) -> Result<Option<Expr>> {
        match (&candidate.value, &candidate.finish) {
            (Some(value), Finish::Tidy) => self.simplified(value).map(Some),
            (value, _) => Ok(value.clone()),
        }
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
        match (a.candidate.as_value(), b.candidate.as_value()) {
            (Some(x), Some(y)) if a.approx.is_some() => self.coincide(&x, &y),
            _ => Ok(a.candidate.value == b.candidate.value),
        }
    }

    /// Real roots ascending, then complex ones, then symbolic ones.
    fn case(&self, mut group: Vec<Accepted>) -> Result<Case> {
        let conditions = group[0].conditions.clone();
        if group[0].candidate.value.is_none() {
            return Ok(Case { roots: Vec::new(), free: vec![self.unknown.clone()], intervals: Vec::new(), conditions });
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
        let root = |Accepted { candidate, approx, .. }| {
            self.root(
                &candidate.as_value().expect("all in the group have one"),
                approx,
                candidate.multiplicity.unwrap_or(1),
            )
        };
        let roots = group.into_iter().map(root).collect::<Result<_>>()?;
        Ok(Case { roots, free: Vec::new(), intervals: Vec::new(), conditions })
    }

    pub(super) fn root(&self, value: &Substitute, approx: Option<Approximation>, multiplicity: u32) -> Result<Root> {
        let rounded = (!value.is_exact && approx.is_none()).then(|| self.rounded(&value.expr)).transpose()?;
        let exact = value.is_exact.then(|| value.expr.clone());
        Ok(Root { unknown: self.unknown.clone(), exact, approx, rounded, multiplicity })
    }

    /// The formula with each constant that is made from long decimals cut to the digits that are printed.
    fn rounded(&self, expr: &Expr) -> Result<Expr> {
        let is_long = |part: &Expr| matches!(part.op(), Op::Number(number) if number.bits() > SPARE_DIGITS.into());
        if expr.is_constant() {
            return Ok(self.approximation(expr, self.digits)?.to_expr());
        }
        let short =
            |arg: &Expr| if arg.is_constant() && arg.any(is_long) { self.rounded(arg) } else { Ok(arg.clone()) };
        expr.try_fold(|part, args: &[Expr]| match part.is_constant() {
            true => Ok(part.clone()),
            false => Ok(part.with_args(&args.iter().map(short).collect::<Result<Vec<_>>>()?)),
        })
    }

    /// A line of the working that gives something the value of a candidate.
    pub(super) fn show_value(&mut self, words: &str, subject: impl FnOnce() -> Expr, candidate: &Candidate) {
        let Some(value) = candidate.value.as_ref().filter(|_| self.solution.working.is_wanted()) else { return };
        let (words, shown) = match candidate.finish {
            Finish::Round => (format!("{words}, rounded"), self.rounded(value).ok()),
            _ => (words.into(), self.finished(candidate).ok().flatten()),
        };
        self.note(&words, || subject().related(Relation::Equal, shown.unwrap_or_else(|| value.clone())));
    }
}
