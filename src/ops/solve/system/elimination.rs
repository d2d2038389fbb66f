//! Systems that are not linear, an unknown at a time. Each move splits a system into others that have just its solutions.
//!
//! A polynomial system over the rationals goes to [`points`](super::points) as soon as it has finitely many.

use super::super::check::{Substitute, if_defined};
use super::super::demand::{Demand, Test, is_polynomial};
use super::super::equation::with_given;
use super::super::gate::Claim;
use super::super::reach::{Reach, Search};
use super::super::{Candidate, Condition, Finish, Solver, equals_zero};
use super::reading::{Choice, Rank, Reading};
use super::{General, Proposal};
use crate::algebra::{Form, Ring};
use crate::error::Result;
use crate::expr::{Expr, Name, Op, Relation};
use crate::poly::Poly;
use crate::{Error, ErrorKind};

/// A part of the solutions: those of some equations, together with what was found on the way to them.
#[derive(Clone, Default)]
struct Branch {
    /// What must be zero.
    equations: Vec<Expr>,
    /// Rational functions of the remaining unknowns that the gate will not let be zero. They only save work.
    nonzero: Vec<Expr>,
    found: Proposal,
    /// Formulas with all the names that a counter cannot have.
    taken: Vec<Expr>,
}

impl<'a> Solver<'a> {
    /// `typed` are the equations before any coefficient was given a value.
    pub(super) fn by_elimination(&mut self, equations: Vec<Expr>, typed: &[Expr], claim: &Claim) -> Result<General> {
        self.solution.is_real_only = !self.engine.complex;
        // An equation that never has a value is an error. A branch that has none is only empty.
        Ring::over(self.engine, Form::Quotient, &equations, self.budget)?;
        let mut whole = Branch { taken: typed.to_vec(), ..Branch::default() };
        whole.taken.extend(whole.asked(claim).into_iter().map(|demand| demand.expr));
        whole.taken.extend(claim.unknowns.iter().cloned().map(Expr::variable));
        for equation in &equations {
            let divisors =
                self.restrictions(equation)?.into_iter().filter(|it| it.test == Test::Sign(Relation::NotEqual));
            whole.nonzero.extend(divisors.map(|divisor| divisor.expr).filter(is_rational));
        }
        let (mut general, mut pending) = (General::default(), vec![Branch { equations, ..whole }]);
        while let Some(branch) = pending.pop() {
            self.budget.spend(20_000)?;
            if branch.equations.is_empty() {
                general.proposals.push(branch.found);
            } else {
                let parts = if_defined(self.split(branch, claim, &mut general.nonzero))?;
                pending.extend(parts.into_iter().flatten().rev());
            }
        }
        Ok(general)
    }

    /// One move. `general` gains the formulas in the coefficients that it takes not to be zero.
    fn split(&mut self, mut branch: Branch, claim: &Claim, general: &mut Vec<Expr>) -> Result<Vec<Branch>> {
        let Some(reading) = self.read(&mut branch, &claim.unknowns, general)? else { return Ok(Vec::new()) };
        if reading.polys.is_empty() {
            return Ok(vec![branch]);
        }
        if reading.polys.len() > 1
            && reading.is_over_rationals()
            && let Some(points) = self.points(&reading.ring, &reading.polys, &reading.nonzero)?
        {
            let solved = Branch { equations: Vec::new(), ..branch };
            return points
                .iter()
                .filter_map(|point| if_defined(self.with_values(&solved, point)).transpose())
                .collect();
        }
        if let Some(parts) = self.by_factors(&branch, &reading)? {
            return Ok(parts);
        }
        let mut refusal = None;
        for Choice { rank, equation, unknown, .. } in reading.choices() {
            if rank == Rank::Shared
                && let Some(parts) = self.by_remainder(&branch, &reading)?
            {
                return Ok(parts);
            }
            match self.by_substitution(&branch, equation, &claim.unknowns[unknown], claim) {
                Err(error) if error.kind() == ErrorKind::Unsupported => refusal = refusal.or(Some(error)),
                outcome => return outcome,
            }
        }
        Err(refusal.expect("each equation has an unknown"))
    }

    /// Leaves the branch with one equation for each polynomial. There is no reading if it has no solution in general.
    fn read<'u>(
        &self,
        branch: &mut Branch,
        unknowns: &'u [Name],
        general: &mut Vec<Expr>,
    ) -> Result<Option<Reading<'a, 'u>>> {
        let exprs = [&branch.equations[..], &branch.nonzero].concat();
        let (mut ring, values) = Ring::over(self.engine, Form::Quotient, &exprs, self.budget)?;
        ring.decimals = self.decimals;
        let (equations, nonzero) = values.split_at(branch.equations.len());
        let mut reading = Reading { ring, unknowns, polys: Vec::new(), nonzero: Vec::new() };
        for value in nonzero {
            if value.is_zero() {
                return Ok(None);
            }
            reading.nonzero.extend(value.top.factor(self.budget)?.factors.into_iter().map(|(factor, _)| factor));
        }
        for poly in equations.iter().map(|value| value.top.primitive().1) {
            if reading.polys.contains(&poly) || reading.ring.is_zero(&poly)? {
                continue;
            }
            if reading.unknowns_in(&poly).next().is_some() {
                reading.polys.push(poly);
                continue;
            }
            let (ring, written) = (&reading.ring, reading.ring.write_poly(&poly));
            if !self.may_vanish(&written)? {
                return Ok(None);
            }
            // A zero that gives a coefficient a value is a special case, and any other a condition.
            let factors = poly.factor(self.budget)?.factors;
            if factors.iter().all(|(factor, _)| !self.case_of_zero(ring, factor).given.is_empty()) {
                general.push(written);
                return Ok(None);
            }
            branch.found.conditions.push((written, Relation::Equal));
        }
        branch.equations = reading.polys.iter().map(|poly| reading.ring.write_poly(poly)).collect();
        Ok(Some(reading))
    }

    /// A product is zero where its first factor is, or else its second, and so on.
    fn by_factors(&mut self, branch: &Branch, reading: &Reading) -> Result<Option<Vec<Branch>>> {
        for (place, poly) in reading.polys.iter().enumerate() {
            let mut factors = poly.factor(self.budget)?.factors;
            let is_irreducible = matches!(factors[..], [(_, 1)]);
            factors.retain(|(factor, _)| !reading.nonzero.contains(factor));
            if is_irreducible && !factors.is_empty() {
                continue;
            }
            factors.sort_by_key(|(factor, _)| reading.unknowns_in(factor).next().map(|name| reading.place_of(name)));
            // In one unknown the factors have only points in common, which need no condition to part them.
            let has_curves = reading.unknowns_in(poly).count() > 1;
            let (mut parts, mut rest) = (Vec::new(), branch.clone());
            for (factor, _) in &factors {
                rest.equations[place] = reading.ring.write_poly(factor);
                parts.push(rest.clone());
                if has_curves {
                    rest.require((reading.ring.write_poly(factor), Relation::NotEqual));
                }
            }
            return Ok(Some(parts));
        }
        Ok(None)
    }

    /// A step of Euclid's algorithm, which ends in a resultant. Where the divisor's leading coefficient is zero, it is shorter.
    fn by_remainder(&mut self, branch: &Branch, reading: &Reading) -> Result<Option<Vec<Branch>>> {
        let Some((var, divisor, dividend)) = reading.division() else { return Ok(None) };
        let (ring, budget, by) = (&reading.ring, self.budget, &reading.polys[divisor]);
        let (degree, leading) = by.coefficients_in(var).swap_remove(0);
        let mut rest = reading.polys[dividend].clone();
        while rest.degree_in(var) >= degree {
            let (top, above) = rest.coefficients_in(var).swap_remove(0);
            let multiple = above.mul(&Poly::var_power(var, top - degree), budget)?.checked_mul(by, budget)?;
            rest = rest.checked_mul(&leading, budget)?.sub(&multiple);
        }
        let (mut divided, mut shorter) = (branch.clone(), branch.clone());
        divided.equations[dividend] = ring.paid_write(&rest.into())?;
        divided.require((ring.write_poly(&leading), Relation::NotEqual));
        let words = format!("combine two equations to lower the power of {}", ring.write_poly(&Poly::var(var)));
        self.note(&words, || equals_zero(divided.equations[dividend].clone()));
        shorter.equations[divisor] = ring.write_poly(&by.sub(&leading.mul(&Poly::var_power(var, degree), budget)?));
        shorter.equations.insert(0, ring.write_poly(&leading));
        Ok(Some(vec![divided, shorter]))
    }

    /// Solves one equation for one unknown, and puts each root into the others.
    fn by_substitution(&mut self, branch: &Branch, place: usize, name: &Name, claim: &Claim) -> Result<Vec<Branch>> {
        let (before, mut rest) = (self.solution.clone(), branch.clone());
        let equation = rest.equations.remove(place);
        let is_shared = rest.equations.iter().any(|other| other.mentions(name));
        self.unknown = name.clone();
        self.reach = self.reach_for(&equation, is_shared, branch, claim);
        let roots = self.solved_for_one(&equation, name);
        let counter = std::mem::take(&mut self.reach).counter;
        let roots = roots.and_then(|roots| {
            let all = &claim.unknowns;
            let is_open = self.solution.open_cases.iter().any(|case| all.iter().any(|name| case.mentions(name)));
            // In another equation, nothing could tell the error of a rounded root from a miss.
            match is_open || (is_shared && !roots.iter().all(Candidate::is_exact)) {
                true => Err(Error::unsupported(format!("no equation of the system gives {name} in closed form"))),
                false => Ok(roots),
            }
        });
        let mut parts = Vec::new();
        for root in roots.inspect_err(|_| self.solution = before)? {
            let mut part = rest.clone();
            let counter = counter.as_ref().filter(|counter| root.mentions(counter));
            part.found.counters.extend(counter.cloned());
            part.taken.extend(counter.cloned().map(Expr::variable));
            let given = root.given.iter().map(|(name, value)| Expr::variable(name.clone()) - value.clone());
            for (expr, relation) in given.map(|gap| (gap, Relation::Equal)).chain(root.conditions.iter().cloned()) {
                match relation {
                    Relation::Equal if !counter.into_iter().chain([name]).any(|it| expr.mentions(it)) => {
                        part.equations.push(expr);
                    }
                    _ => part.require((expr, relation)),
                }
            }
            self.show_value(&format!("solve for {name}"), || Expr::variable(name.clone()), &root);
            let value = Vec::from_iter(root.as_value().map(|value| (name.clone(), value)));
            parts.extend(if_defined(self.with_values(&part, &value))?);
        }
        Ok(parts)
    }

    /// Neither a family of roots nor a rounded one can go into another equation.
    fn reach_for(&self, equation: &Expr, is_shared: bool, branch: &Branch, claim: &Claim) -> Reach {
        let has_others = claim.unknowns.iter().any(|name| *name != self.unknown && equation.mentions(name));
        if is_polynomial(equation) || (has_others && branch.equations.len() > 1) {
            return Reach::default();
        }
        Reach {
            counter: (!is_shared).then(|| self.free_counter(&Expr::list(branch.taken.iter().cloned()))),
            window: self.window_of(&branch.asked(claim)),
            search: if is_shared { Search::Never } else { Search::AsLastResort },
        }
    }

    /// The candidates for one unknown, tidied. The others count as coefficients.
    pub(super) fn solved_for_one(&mut self, equation: &Expr, name: &Name) -> Result<Vec<Candidate>> {
        self.unknown = name.clone();
        let mut roots = Vec::new();
        for root in if_defined(self.deeper(|solver| solver.candidates(equation)))?.into_iter().flatten() {
            if self.may_hold(&root.conditions)?
                && let Some(value) = if_defined(self.finished(&root))?
            {
                let finish = if root.is_exact() { Finish::Done(None) } else { Finish::Round };
                roots.push(Candidate { value, finish, ..root });
            }
        }
        Ok(roots)
    }

    fn with_values(&self, branch: &Branch, values: &[(Name, Substitute)]) -> Result<Branch> {
        let mut branch = branch.clone();
        for (name, value) in values {
            if !value.is_exact || !is_rational(&value.expr) {
                branch.nonzero.retain(|expr| !expr.mentions(name));
            }
            for expr in branch.equations.iter_mut().chain(&mut branch.nonzero) {
                *expr = expr.with_value(name, &value.expr);
            }
        }
        for (_, earlier) in &mut branch.found.values {
            let used = values.iter().filter(|(name, _)| earlier.expr.mentions(name));
            if let Some(is_exact) = used.map(|(_, value)| value.is_exact).min() {
                let expr = self.put_all(&earlier.expr, values)?;
                earlier.is_exact &= is_exact;
                earlier.expr = if earlier.is_exact { self.simplified(&expr)? } else { expr };
            }
        }
        branch.found.values.extend_from_slice(values);
        Ok(branch)
    }
}

impl Branch {
    /// The domain and the assumptions, in the unknowns that are left.
    fn asked(&self, claim: &Claim) -> Vec<Demand> {
        let exact = self.found.values.iter().filter(|(_, value)| value.is_exact);
        let given: Vec<_> = exact.map(|(name, value)| (name.clone(), value.expr.clone())).collect();
        let demands = claim.unknowns.iter().flat_map(|name| claim.asked_of(name));
        demands.map(|Demand { expr, test }| Demand { expr: with_given(&expr, &given), test }).collect()
    }

    fn require(&mut self, (expr, relation): Condition) {
        if relation == Relation::NotEqual && is_rational(&expr) {
            self.nonzero.push(expr.clone());
        }
        self.found.conditions.push((expr, relation));
    }
}

/// Whether the variables are only added, multiplied and divided.
fn is_rational(expr: &Expr) -> bool {
    !expr.any(|part| match part.op() {
        Op::Pow => !part.args()[1].as_rational().is_some_and(|power| power.is_integer()) && !part.is_constant(),
        Op::Call(_) | Op::Apply(_) => !part.is_constant(),
        _ => false,
    })
}
