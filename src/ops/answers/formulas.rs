//! Two formulas, by the cheapest test that settles it; and whether they have values in the same places.

use std::collections::BTreeSet;

use super::{FALSE, Marker, Verdict, is_true, verdict};
use crate::ErrorKind;
use crate::error::Result;
use crate::eval::sample::{self, Sample};
use crate::eval::{self, Comparison, Field};
use crate::expr::{Expr, Name, Relation};
use crate::ops::{equal, resolve};

const PRIMES: [i64; 8] = [2, 3, 5, 7, 11, 13, 17, 19];
const POINT_WORK: u64 = 100_000;
/// How many points are tried for one where only one side has a value.
const DOMAIN_POINTS: usize = 200;

/// First a point that is easy to check by hand.
pub fn points(names: &BTreeSet<Name>) -> impl Iterator<Item = Sample> {
    let primes = names.iter().cloned().zip(PRIMES.into_iter().cycle().map(Expr::integer));
    std::iter::once(Sample(primes.collect())).chain(sample::ordinary(names))
}

impl Marker<'_> {
    pub(super) fn formulas(&self, key: &Expr, answer: &Expr) -> Result<Verdict> {
        if key.infinite_sign() != 0 || answer.infinite_sign() != 0 {
            let sign = |side: &Expr| match side.has_operations() {
                true => resolve(self.engine, side).map(|side| side.expr.infinite_sign()),
                false => Ok(side.infinite_sign()),
            };
            return Ok(verdict(sign(key)? == sign(answer)?));
        }
        let verdict = match (self.exactly(key, answer)?, &self.strictness.tolerance) {
            (verdict, Some(tolerance)) if !is_true(&verdict) && self.is_near(key, answer, tolerance) => {
                Verdict::True(self.lone_conditions(key, answer)?)
            }
            (verdict, _) => verdict,
        };
        self.with_domains(key, answer, verdict)
    }

    pub(super) fn exactly(&self, key: &Expr, answer: &Expr) -> Result<Verdict> {
        if let Some((key, answer)) = key.as_rational().zip(answer.as_rational()) {
            return Ok(verdict(key == answer));
        }
        let line = key.clone().related(Relation::Equal, answer.clone());
        let field = if line.has_imaginary_unit() { Field::Complex } else { self.engine.field() };
        if self.engine.assumptions.is_empty() && !line.has_operations() {
            let point = points(&line.variables()).next().expect("there is a first");
            match self.at(&point, key, answer, field) {
                Comparison::Differ => return Ok(Verdict::False(point.0.into_iter().collect())),
                Comparison::Agree if key == answer => return Ok(verdict(true)),
                _ => {}
            }
        }
        let mut engine = self.engine.for_line(&line);
        let mut outcome = equal(&engine, &line);
        let is_undefined =
            |outcome: &Result<Verdict>| outcome.as_ref().is_err_and(|it| it.kind() == ErrorKind::Undefined);
        // Whoever writes `sqrt(-4)` means a complex number.
        if is_undefined(&outcome) && line.is_constant() {
            engine.complex = true;
            outcome = equal(&engine, &line);
        }
        // An answer with no value is wrong, but a key with none is a fault.
        if is_undefined(&outcome) { engine.simplify(&resolve(&engine, key)?.expr).map(|_| FALSE) } else { outcome }
    }

    fn at(&self, point: &Sample, a: &Expr, b: &Expr, field: Field) -> Comparison {
        self.budget.share(POINT_WORK, |budget| eval::compare_at(&point.put_in(a), &point.put_in(b), &[], field, budget))
    }

    /// What only one of the two needs in order to have a value.
    pub(super) fn lone_conditions(&self, a: &Expr, b: &Expr) -> Result<Vec<Expr>> {
        if a.is_constant() && b.is_constant() {
            return Ok(Vec::new());
        }
        let (a, b) = (resolve(self.engine, a)?.domain(), resolve(self.engine, b)?.domain());
        Ok([self.engine.conditions(&a, &b)?, self.engine.conditions(&b, &a)?].concat())
    }

    /// The verdict, once it is asked that the two have values in the same places.
    pub(super) fn with_domains(&self, key: &Expr, answer: &Expr, verdict: Verdict) -> Result<Verdict> {
        let is_in_doubt = match &verdict {
            Verdict::True(conditions) => !conditions.is_empty(),
            other => matches!(other, Verdict::Unknown),
        };
        if !self.strictness.same_domain || !is_in_doubt {
            return Ok(verdict);
        }
        let (key, answer) = (resolve(self.engine, key)?.domain(), resolve(self.engine, answer)?.domain());
        let both = key.clone() + answer.clone();
        let names = both.variables();
        let same = match self.engine.exact_for(&both).field() {
            Field::Real => self.along_lines(&names, &names, |line, point, unknown| {
                Ok(Some([line.domain(&point.put_in(&key), unknown)?, line.domain(&point.put_in(&answer), unknown)?]))
            })?,
            Field::Complex => Verdict::Unknown,
        };
        Ok(match same {
            Verdict::True(_) if is_true(&verdict) => same,
            Verdict::False(_) => FALSE,
            _ if self.has_lone_value(&key, &answer) => FALSE,
            _ => Verdict::Unknown,
        })
    }

    /// Whether a point is found at which only one of the two has a value.
    fn has_lone_value(&self, a: &Expr, b: &Expr) -> bool {
        let both = a.clone() + b.clone();
        let field = self.engine.exact_for(&both).field();
        let (names, values) = (both.variables(), sample::special_values(field));
        let is_lone = |point: Sample| {
            [(a, b), (b, a)].iter().any(|(one, other)| self.at(&point, one, other, field) == Comparison::RightUndefined)
        };
        self.engine.assumptions.is_empty() && sample::thorough(&names, &values).take(DOMAIN_POINTS).any(is_lone)
    }
}
