//! Systems of equations. A method solves one for coefficients in general position; the special values follow, as systems of their own.

mod counted;
mod elimination;
mod linear;
mod points;
mod reading;
#[cfg(test)]
mod tests;

use super::check::{Substitute, if_defined};
use super::demand::{Demand, Test};
use super::equation::with_given;
use super::gate::{Claim, Region, as_demands};
use super::{Case, Condition, Root, Solver, equals_zero};
use crate::ErrorKind;
use crate::error::Result;
use crate::expr::order::Alphabetical;
use crate::expr::{Expr, Name, Relation};

/// Beyond so many special cases, they are summed up as not solved.
const MOST_SPECIAL: usize = 6;
/// Solutions are put in order by so many digits, however few are printed.
const ORDER_DIGITS: u32 = 100;

/// Values for some of the unknowns, which solve the system if the conditions hold and it is defined there.
#[derive(Clone, Default)]
struct Proposal {
    /// They mention only unknowns that have none.
    values: Vec<(Name, Substitute)>,
    conditions: Vec<Condition>,
    /// The integers that count the members of a family of solutions.
    counters: Vec<Name>,
}

/// All the solutions, as long as none of some formulas in the coefficients is zero.
#[derive(Default)]
struct General {
    proposals: Vec<Proposal>,
    nonzero: Vec<Expr>,
}

/// Values of coefficients, to be put in one after another.
type Given = Vec<(Name, Expr)>;

/// Which coefficients are meant.
#[derive(Default)]
struct Special {
    given: Given,
    /// Their zeros belong to earlier cases.
    nonzero: Vec<Expr>,
}

impl Solver<'_> {
    /// With no unknowns named, they are all the variables; or else `x`, `y` and `z`, if the others look like coefficients.
    pub(super) fn system(
        &mut self,
        differences: &[Expr],
        named: &[Name],
        domains: &[Expr],
        mut claim: Claim,
    ) -> Result<Vec<Case>> {
        let mut unknowns = named.to_vec();
        if named.is_empty() {
            unknowns.extend(domains.iter().flat_map(Expr::variables).collect::<std::collections::BTreeSet<_>>());
            unknowns.sort_by_key(|name| Alphabetical(name.clone()));
            let usual: Vec<Name> =
                unknowns.iter().filter(|name| matches!(&***name, "x" | "y" | "z")).cloned().collect();
            let has_coefficients = !usual.is_empty() && unknowns.len() > differences.len();
            if has_coefficients && !matches!(self.matrix(differences, &unknowns), Ok(Some(_))) {
                unknowns = usual;
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        unknowns.retain(|name| seen.insert(name.clone()));
        claim.unknowns = unknowns;
        let (cases, open) = self.special_system(differences, &claim, &Special::default())?;
        self.solution.open_cases.extend(open.into_iter().reduce(|product, factor| product * factor).map(equals_zero));
        Ok(cases)
    }

    /// The cases, and the formulas at whose zeros the system was not solved.
    fn special_system(
        &mut self,
        differences: &[Expr],
        claim: &Claim,
        special: &Special,
    ) -> Result<(Vec<Case>, Vec<Expr>)> {
        let equations: Vec<Expr> = differences.iter().map(|each| with_given(each, &special.given)).collect();
        let General { proposals, nonzero } = match self.matrix(&equations, &claim.unknowns)? {
            Some(matrix) => self.linear_system(matrix)?,
            None => self.by_elimination(equations, differences, claim)?,
        };
        let factors = self.vanishing_factors(&nonzero, special)?;
        let mut cases = self.gated(proposals, claim, &special.given, &[&nonzero[..], &special.nonzero].concat())?;
        let (general, mut open) = (cases.len(), Vec::new());
        for (place, (factor, more)) in factors.iter().enumerate() {
            let earlier = factors[..place].iter().map(|(factor, _)| factor);
            let inner = Special {
                given: [&special.given[..], more].concat(),
                nonzero: special.nonzero.iter().chain(earlier).cloned().collect(),
            };
            let found = if more.is_empty() { None } else { self.all_cases(differences, claim, &inner, factor)? };
            match found {
                Some(found) => cases.extend(found),
                None => open.push(factor.clone()),
            }
            if cases[general..].chunk_by(|a, b| a.conditions == b.conditions).count() > MOST_SPECIAL {
                cases.truncate(general);
                return Ok((cases, factors.into_iter().map(|(factor, _)| factor).collect()));
            }
            // What is open within a special case leaves all of that open.
            if !open.is_empty() && !special.given.is_empty() {
                break;
            }
        }
        Ok((cases, open))
    }

    /// The cases where a factor is zero, unless some are left open.
    fn all_cases(
        &mut self,
        differences: &[Expr],
        claim: &Claim,
        special: &Special,
        factor: &Expr,
    ) -> Result<Option<Vec<Case>>> {
        self.note("a special case", || equals_zero(factor.clone()));
        match self.deeper(|solver| solver.special_system(differences, claim, special)) {
            Ok((cases, open)) => Ok(open.is_empty().then_some(cases)),
            Err(error) if error.kind() == ErrorKind::Undefined => Ok(Some(Vec::new())),
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// The distinct factors that may be zero here, each with the value that this gives a coefficient, if that is plain.
    fn vanishing_factors(&self, exprs: &[Expr], special: &Special) -> Result<Vec<(Expr, Given)>> {
        let mut found = Vec::new();
        let (ring, product) = self.ring_of(&exprs.iter().cloned().fold(Expr::integer(1), |a, b| a * b))?;
        'factors: for (factor, _) in product.top.factor(self.budget)?.factors {
            let more = self.case_of_zero(&ring, &factor).given;
            for excluded in &special.nonzero {
                let excluded = with_given(&with_given(excluded, &special.given), &more);
                if if_defined(self.ring_of(&excluded))?.is_some_and(|(_, value)| value.is_zero()) {
                    continue 'factors;
                }
            }
            let written = ring.write_poly(&if ring.leads_with_minus(&factor) { factor.neg() } else { factor });
            if self.may_vanish(&written)? {
                found.push((written, more));
            }
        }
        Ok(found)
    }

    /// What passes the gate, once each and in order.
    fn gated(
        &self,
        proposals: Vec<Proposal>,
        claim: &Claim,
        given: &[(Name, Expr)],
        nonzero: &[Expr],
    ) -> Result<Vec<Case>> {
        let mut passed: Vec<(Vec<Substitute>, Case)> = Vec::new();
        for Proposal { values, conditions, counters } in proposals {
            let values = self.as_families(values, &counters)?;
            let conditions = nonzero.iter().map(|expr| (expr.clone(), Relation::NotEqual)).chain(conditions);
            let counts = counters.iter().map(|name| Demand { expr: Expr::variable(name.clone()), test: Test::Integer });
            let demands = as_demands(given).chain(counts).chain(conditions.map(Into::into)).collect();
            'regions: for region in self.gate(claim, &values, demands)? {
                let Some(region) = self.at_integers(region, &counters)? else { continue };
                let Some(new) = if_defined(self.solved_in(&region, &claim.unknowns, &values))? else { continue };
                for old in &passed {
                    if self.is_same_solution(old, &new)? {
                        continue 'regions;
                    }
                }
                passed.push(new);
            }
        }
        self.in_ascending_order(passed)
    }

    /// Real solutions come first, then complex ones, then symbolic ones.
    fn in_ascending_order(&self, solutions: Vec<(Vec<Substitute>, Case)>) -> Result<Vec<Case>> {
        let (mut keyed, is_alone) = (Vec::new(), solutions.len() == 1);
        for (values, case) in solutions {
            let is_placed = !is_alone && case.free.is_empty() && values.iter().all(|value| value.expr.is_constant());
            let mut parts = Vec::new();
            for value in values.iter().filter(|_| is_placed) {
                let digits = self.approximation(&value.expr, ORDER_DIGITS)?;
                parts.push((digits.real, digits.imaginary));
            }
            keyed.push(((!is_placed, parts.iter().any(|(_, imaginary)| !imaginary.is_zero()), parts), case));
        }
        keyed.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(keyed.into_iter().map(|(_, case)| case).collect())
    }

    fn is_same_solution(&self, a: &(Vec<Substitute>, Case), b: &(Vec<Substitute>, Case)) -> Result<bool> {
        self.budget.spend(1 + a.0.len() as u64)?;
        let prints_alike = a.1.roots.iter().zip(&b.1.roots).all(|(a, b)| a.approx == b.approx);
        if !prints_alike || a.1.free != b.1.free || a.1.conditions != b.1.conditions {
            return Ok(false);
        }
        for (a, b) in a.0.iter().zip(&b.0) {
            if a.expr != b.expr && !(a.expr.is_constant() && self.coincide(a, b)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The values in a region, and the case that they make.
    fn solved_in(
        &self,
        region: &Region,
        unknowns: &[Name],
        values: &[(Name, Substitute)],
    ) -> Result<(Vec<Substitute>, Case)> {
        let mut case =
            Case { roots: Vec::new(), free: Vec::new(), intervals: Vec::new(), conditions: region.in_words(unknowns) };
        let forced = region.forced.iter().map(|(name, value)| (name.clone(), Substitute::exact(value.clone())));
        let mut known: rustc_hash::FxHashMap<_, _> = values.iter().cloned().chain(forced).collect();
        let mut found = Vec::new();
        for unknown in unknowns.iter().cloned() {
            let Some(mut value) = known.remove(&unknown) else {
                case.free.push(unknown);
                continue;
            };
            value.expr = self.with_forced(value.expr, region)?;
            case.roots.push(Root { unknown, ..self.root(&value, self.digits_of(&value.expr)?, 1)? });
            found.push(value);
        }
        Ok((found, case))
    }
}
