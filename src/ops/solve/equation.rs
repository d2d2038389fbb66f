//! One equation: its numerator is factored, and each factor goes to the method that fits its atoms.

use std::collections::BTreeMap;

use super::polynomial::assembled;
use super::reach::Search;
use super::{Candidate, Solver, equals_zero};
use crate::algebra::{Fraction, Ring, product, radical};
use crate::error::Result;
use crate::expr::{Expr, Name, Relation};
use crate::limits::recurse;
use crate::poly::{Factored, Monomial, Poly, Var};
use crate::{Error, ErrorKind};

/// How many equations may be derived one from another. Simplifying their parts could otherwise lead in a circle.
const DEEPEST: u32 = 100;

/// It gives no list of candidates if it does not fit.
type Method<'m, 'a> = &'m dyn Fn(&mut Solver<'a>) -> Result<Option<Vec<Candidate>>>;

impl<'a> Solver<'a> {
    /// The candidates for `expr = 0`, by algebra if that can find them, and else by a search if one may be made.
    pub(super) fn candidates(&mut self, expr: &Expr) -> Result<Vec<Candidate>> {
        let (before, search) = (self.solution.clone(), self.reach.search);
        let refusal = match self.equation(expr) {
            Err(error) if error.kind() == ErrorKind::Unsupported => error,
            outcome => return outcome,
        };
        // An identity that the ring does not know may leave something that can be solved.
        self.solution = before.clone();
        let simplified = self.engine.simplify(expr)?.result;
        if let Ok(candidates) = self.equation(&simplified) {
            return Ok(candidates);
        }
        if search != Search::AsLastResort {
            return Err(refusal);
        }
        (self.solution, self.reach.search) = (before, Search::Now);
        let outcome = self.equation(expr);
        self.reach.search = search;
        outcome
    }

    pub(super) fn equation(&mut self, expr: &Expr) -> Result<Vec<Candidate>> {
        let (ring, value) = self.best_ring_of(expr)?;
        let top = value.top;
        let clears = !ring.vars_with(&value.bottom, &self.unknown).is_empty();
        let words = if clears { "clear the denominators: standard form" } else { "standard form" };
        self.solution.working.note_change(words, || {
            let whole = if ring.decimals { top.clone() } else { top.scale(&top.primitive().0.denominator()) };
            equals_zero(ring.write_poly(&if ring.leads_with_minus(&whole) { whole.neg() } else { whole }))
        });
        self.zeros(&ring, &top)
    }

    /// To a ring `ln(6)` has nothing to do with `ln(2)` and `ln(3)`, so logarithms are split where that shows more factors.
    fn best_ring_of(&self, expr: &Expr) -> Result<(Ring<'a>, Fraction)> {
        let (whole, split) = (self.ring_of(expr)?, self.with_prime_logarithms(expr)?);
        if split == *expr {
            return Ok(whole);
        }
        let count = |(ring, value): &(Ring, Fraction)| -> Result<u32> {
            let factors = value.top.factor(self.budget)?.factors.into_iter();
            Ok(factors
                .filter(|(factor, _)| !ring.vars_with(factor, &self.unknown).is_empty())
                .map(|(_, times)| times)
                .sum())
        };
        let split = self.ring_of(&split)?;
        Ok(if !whole.1.is_zero() && !split.1.is_zero() && count(&split)? > count(&whole)? { split } else { whole })
    }

    /// The candidates of an equation that the solver made, which has none if it is undefined.
    pub(super) fn derived(&mut self, expr: &Expr) -> Result<Vec<Candidate>> {
        match self.deeper(|solver| solver.equation(expr)) {
            Err(error) if error.kind() == ErrorKind::Undefined => Ok(Vec::new()),
            outcome => outcome,
        }
    }

    pub(super) fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= DEEPEST {
            return Err(Error::limit("the equation is nested deeper than the solver's limit of 100 levels"));
        }
        self.depth += 1;
        let outcome = recurse(|| work(self));
        self.depth -= 1;
        outcome
    }

    pub(super) fn zeros(&mut self, ring: &Ring, poly: &Poly) -> Result<Vec<Candidate>> {
        if ring.is_zero(poly)? {
            return Ok(vec![Candidate::every_value()]);
        }
        // The factors of `x^n - c` would hide that all its complex roots have a closed form.
        if let ([var], true) = (&ring.vars_with(poly, &self.unknown)[..], ring.complex)
            && matches!(&poly.coefficients_in(*var)[..], [(5.., a), (0, b)] if ring.is_constant(a) && ring.is_constant(b))
        {
            return self.in_one_atom(ring, poly, *var);
        }
        let factored = poly.factor(self.budget)?;
        // Those of `x^5 - a^5` would hide it too, since one has no formula.
        if let [var] = ring.vars_with(poly, &self.unknown)[..]
            && matches!(&poly.coefficients_in(var)[..], [(_, a), (0, b)] if !ring.is_constant(a) || !ring.is_constant(b))
            && factored.factors.iter().any(|(factor, _)| factor.coefficients_in(var).len() > 4)
        {
            return self.in_one_atom(ring, poly, var);
        }
        self.show_factors(ring, poly, &factored)?;
        let (mut candidates, mut multipliers) = (Vec::new(), Vec::new());
        for (factor, times) in &factored.factors {
            let found = match ring.vars_with(factor, &self.unknown)[..] {
                [] => {
                    multipliers.push(factor);
                    continue;
                }
                ref vars => self.zeros_of_factor(ring, factor, vars).or_else(|error| match error.kind() {
                    ErrorKind::Unsupported => self.by_search(&ring.write_poly(factor))?.ok_or(error),
                    _ => Err(error),
                })?,
            };
            candidates.extend(found.into_iter().map(|candidate| candidate.times(*times)));
        }
        for multiplier in &multipliers {
            let condition = (ring.write_poly(multiplier), Relation::NotEqual);
            candidates.iter_mut().for_each(|candidate| candidate.conditions.insert(0, condition.clone()));
        }
        candidates.extend(multipliers.iter().map(|multiplier| self.case_of_zero(ring, multiplier)));
        Ok(candidates)
    }

    fn zeros_of_factor(&mut self, ring: &Ring, factor: &Poly, vars: &[Var]) -> Result<Vec<Candidate>> {
        let parts = by_powers_of(vars, factor);
        let methods: [Method<'_, 'a>; 3] = [
            &|solver| solver.by_branches(&ring.write_poly(factor)),
            &|solver| solver.by_logarithms(ring, &parts, vars),
            &|solver| solver.by_one_power(ring, &parts),
        ];
        if let Some(candidates) = self.by_first_of(&methods)? {
            return Ok(candidates);
        }
        if let [var] = *vars {
            return self.in_one_atom(ring, factor, var).or_else(|error| match error.kind() {
                ErrorKind::Unsupported => self.by_definitions(ring, factor, vars)?.ok_or(error),
                _ => Err(error),
            });
        }
        if let Some(var) = vars.iter().rfind(|var| ring.atom(**var).relation.is_some()) {
            return self.without_radical(ring, factor, *var);
        }
        let methods: [Method<'_, 'a>; 4] = [
            &|solver| solver.on_circle(ring, factor, vars),
            &|solver| solver.by_multiples(ring, factor, vars),
            &|solver| solver.by_arguments(ring, factor),
            &|solver| solver.by_definitions(ring, factor, vars),
        ];
        self.by_first_of(&methods)?.ok_or_else(|| {
            let [a, b] = [vars[0], vars[1]].map(|var| ring.write_poly(&Poly::var(var)));
            Error::unsupported(format!(
                "cannot solve for {}: the equation mixes {a:.60} and {b:.60}, and no substitution makes it a polynomial",
                self.unknown
            ))
        })
    }

    fn by_first_of(&mut self, methods: &[Method<'_, 'a>]) -> Result<Option<Vec<Candidate>>> {
        methods.iter().find_map(|method| method(self).transpose()).transpose()
    }

    /// A polynomial in the unknown, or in one function of it.
    fn in_one_atom(&mut self, ring: &Ring, factor: &Poly, var: Var) -> Result<Vec<Candidate>> {
        let mut coefficients = ring.coefficients(factor, var)?;
        while let Some((_, leading)) = coefficients.first()
            && ring.is_constant(leading)
            && leading.len() > 1
            && self.vanishes(&ring.write_poly(leading))?
        {
            coefficients.remove(0);
        }
        let (degree, leading) = match coefficients.first() {
            None => return Ok(vec![Candidate::every_value()]),
            Some((0, constant)) => return self.deeper(|solver| solver.zeros(ring, constant)),
            // Without the terms that are zero it may have factors, which the methods below do not expect.
            Some(_) if coefficients.len() < factor.coefficients_in(var).len() => {
                let rest = assembled(ring, &coefficients, var)?;
                return self.deeper(|solver| solver.zeros(ring, &rest));
            }
            Some(first) => first,
        };
        let mut candidates = self.roots(ring, &coefficients, var)?;
        if ring.atom(var).as_variable().is_none() {
            let undone = candidates.iter().map(|root| self.undo(ring.atom(var), root)).collect::<Result<Vec<_>>>()?;
            candidates = undone.concat();
        } else if self.depth == 0 && !ring.complex && coefficients.iter().all(|(_, each)| ring.is_constant(each)) {
            self.solution.omits_complex |= self.count(&candidates)? < u64::from(*degree);
        }
        if ring.is_constant(leading) {
            return Ok(candidates);
        }
        let condition = (ring.write_poly(leading), Relation::NotEqual);
        candidates.iter_mut().for_each(|candidate| candidate.conditions.insert(0, condition.clone()));
        for (vanishing, _) in leading.factor(self.budget)?.factors {
            let case = self.case_of_zero(ring, &vanishing);
            if !self.may_vanish(&ring.write_poly(&vanishing))? {
                continue;
            }
            let mut kept = Vec::new();
            for term in &coefficients[1..] {
                kept.extend(term.1.div_exact(&vanishing, self.budget)?.is_none().then(|| term.clone()));
            }
            let rest = assembled(ring, &kept, var)?;
            self.note("the case of a leading coefficient of zero", || equals_zero(ring.write_poly(&vanishing)));
            let found = self.derived(&with_given(&ring.write_poly(&rest), &case.given))?;
            candidates.extend(found.into_iter().map(|candidate| candidate.within(&case)));
        }
        Ok(candidates)
    }

    /// How many of a polynomial's candidates are roots, with their multiplicities.
    fn count(&self, candidates: &[Candidate]) -> Result<u64> {
        let mut count = 0;
        for candidate in candidates {
            let holds = self.may_hold(&candidate.conditions)?;
            count += u64::from(holds) * u64::from(candidate.multiplicity.unwrap_or(1));
        }
        Ok(count)
    }

    /// Every value, given that an irreducible polynomial in the coefficients is zero: solved for one, if that is plain.
    pub(super) fn case_of_zero(&self, ring: &Ring, poly: &Poly) -> Candidate {
        match poly.variables().into_iter().filter_map(|var| solved_for(ring, poly, var)).min_by(|a, b| a.0.cmp(&b.0)) {
            Some(given) => Candidate { given: vec![given], ..Candidate::every_value() },
            None => Candidate::every_value().provided(ring.write_poly(poly), Relation::Equal),
        }
    }

    fn show_factors(&mut self, ring: &Ring, poly: &Poly, factored: &Factored) -> Result<()> {
        if !self.solution.working.is_wanted() || matches!(factored.factors[..], [] | [(_, 1)]) {
            return Ok(());
        }
        if let [var] = ring.vars_with(poly, &self.unknown)[..]
            && matches!(poly.degree_in(var), 2 | 3)
            && factored.factors.iter().all(|(factor, _)| factor.degree_in(var) < poly.degree_in(var))
        {
            self.show_coefficients(ring, &poly.coefficients_in(var))?;
        }
        let power =
            |(factor, times): &(Poly, u32)| (radical(ring.write_poly(factor), &i64::from(*times).into()), false);
        self.note("factor: a product is zero where a factor is", || {
            equals_zero(product(&factored.unit, factored.factors.iter().map(power).collect(), ring.decimals))
        });
        Ok(())
    }
}

/// The products of powers of some variables that a polynomial has, each with its coefficient.
fn by_powers_of(vars: &[Var], poly: &Poly) -> Vec<(Monomial, Poly)> {
    let mut parts = BTreeMap::<Monomial, Vec<_>>::new();
    for (monomial, coefficient) in poly.terms() {
        let (varying, rest): (Vec<_>, Vec<_>) = monomial.powers().iter().partition(|(var, _)| vars.contains(var));
        parts
            .entry(Monomial::from_powers(varying))
            .or_default()
            .push((Monomial::from_powers(rest), coefficient.clone()));
    }
    parts.into_iter().map(|(key, terms)| (key, Poly::from_terms(terms))).collect()
}

/// The value of a variable at which a polynomial is zero, if it is linear in that with a number for its slope.
pub(super) fn solved_for(ring: &Ring, poly: &Poly, var: Var) -> Option<(Name, Expr)> {
    let name = ring.atom(var).as_variable().filter(|name| ring.vars_with(poly, name) == [var])?;
    let coefficients = poly.coefficients_in(var);
    let slope = coefficients[0].1.as_constant().filter(|_| coefficients[0].0 == 1)?;
    let rest = coefficients.get(1).map_or_else(Poly::zero, |(_, rest)| rest.scale(&-&slope.recip()));
    Some((Name::from(name), ring.write_poly(&rest)))
}

/// The expression with the values of a special case put in, one after another.
pub(super) fn with_given(expr: &Expr, given: &[(Name, Expr)]) -> Expr {
    given.iter().fold(expr.clone(), |expr, (name, value)| expr.with_value(name, value))
}
