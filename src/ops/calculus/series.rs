//! Arithmetic on series in a small positive quantity. Exponents may be any real numbers.

use std::cmp::Ordering;

use super::asymptotics::Asymptotics;
use super::scalar::Scalar;
use crate::error::Result;

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub exponent: Scalar,
    pub coefficient: Scalar,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    /// By rising exponent.
    pub terms: Vec<Term>,
    /// The exponent from which on nothing is known. An exact series has none.
    pub order: Option<Scalar>,
}

/// Terms on their way to a series: for each exponent, the products that add up to its coefficient.
type Pending<'s> = Vec<(Scalar, Vec<[&'s Scalar; 2]>)>;

impl Series {
    pub fn monomial(coefficient: Scalar, exponent: Scalar) -> Self {
        let term = (!coefficient.is_zero()).then_some(Term { exponent, coefficient });
        Self { terms: Vec::from_iter(term), order: None }
    }

    pub fn constant(value: Scalar) -> Self {
        Self::monomial(value, Scalar::ZERO)
    }

    /// The lowest exponent that may have a term. An exact zero has none.
    pub fn lowest(&self) -> Option<&Scalar> {
        self.terms.first().map(|term| &term.exponent).or(self.order.as_ref())
    }

    pub fn without_first(&self) -> Self {
        Self { terms: self.terms[1..].to_vec(), order: self.order.clone() }
    }
}

impl Asymptotics {
    /// The sum of the series, each times its weight.
    pub fn combine(&mut self, parts: &[(&Scalar, &Series)], mut order: Option<Scalar>) -> Result<Series> {
        for (_, series) in parts {
            order = self.lower(order, series.order.clone())?;
        }
        let mut pending = Pending::new();
        for (weight, series) in parts {
            for term in &series.terms {
                self.file(&mut pending, term.exponent.clone(), [weight, &term.coefficient], &order)?;
            }
        }
        self.collect(pending, order, usize::MAX)
    }

    /// The product, of which nothing is kept from the exponent `order` on or beyond `most_terms`.
    pub fn multiply(&mut self, a: &Series, b: &Series, mut order: Option<Scalar>, most_terms: usize) -> Result<Series> {
        for (blurred, other) in [(a, b), (b, a)] {
            if let (Some(unknown), Some(lowest)) = (&blurred.order, other.lowest()) {
                let reached = self.plus(unknown, lowest)?;
                order = self.lower(order, Some(reached))?;
            }
        }
        let mut pending = Pending::new();
        for left in &a.terms {
            for right in &b.terms {
                let exponent = self.plus(&left.exponent, &right.exponent)?;
                if !self.file(&mut pending, exponent, [&left.coefficient, &right.coefficient], &order)? {
                    break;
                }
            }
        }
        self.collect(pending, order, most_terms)
    }

    /// The sum of `coefficients[k]*small^k`, for a series that tends to zero. Further coefficients are not known.
    pub fn compose(&mut self, coefficients: &[Scalar], small: &Series) -> Result<Series> {
        let count = coefficients.len();
        let beyond = small.lowest().map(|lowest| self.times(lowest, &Scalar::ratio(count as i64, 1)));
        let mut order = beyond.transpose()?;
        // An error in `small` first shows in the first power that counts.
        let first = coefficients.iter().skip(1).position(|coefficient| !coefficient.is_zero());
        if let (Some(first), Some(unknown), Some(lowest)) = (first, &small.order, small.lowest()) {
            let reached = self.dot(&[[unknown, &Scalar::ONE], [lowest, &Scalar::ratio(first as i64, 1)]])?;
            order = self.lower(order, Some(reached))?;
        }
        let mut powers = vec![Series::constant(Scalar::ONE)];
        for last in 0..count - 1 {
            powers.push(self.multiply(&powers[last], small, order.clone(), 2 * count + 2)?);
        }
        let parts: Vec<_> = coefficients.iter().zip(&powers).filter(|(weight, _)| !weight.is_zero()).collect();
        self.combine(&parts, order)
    }

    fn lower(&mut self, a: Option<Scalar>, b: Option<Scalar>) -> Result<Option<Scalar>> {
        Ok(match (a, b) {
            (Some(a), Some(b)) => Some(if self.compare(&a, &b)?.is_le() { a } else { b }),
            (a, b) => a.or(b),
        })
    }

    /// Adds a product to its exponent's list, and tells whether that exponent is below `order`.
    fn file<'s>(
        &mut self,
        pending: &mut Pending<'s>,
        exponent: Scalar,
        product: [&'s Scalar; 2],
        order: &Option<Scalar>,
    ) -> Result<bool> {
        self.budget.spend(8)?;
        if order.as_ref().map(|order| self.compare(&exponent, order)).transpose()?.is_some_and(Ordering::is_ge) {
            return Ok(false);
        }
        let (mut low, mut high) = (0, pending.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.compare(&exponent, &pending[middle].0)? {
                Ordering::Less => high = middle,
                Ordering::Greater => low = middle + 1,
                Ordering::Equal => {
                    pending[middle].1.push(product);
                    return Ok(true);
                }
            }
        }
        pending.insert(low, (exponent, vec![product]));
        Ok(true)
    }

    fn collect(&mut self, pending: Pending, order: Option<Scalar>, most_terms: usize) -> Result<Series> {
        let mut terms = Vec::new();
        for (exponent, products) in pending {
            if terms.len() == most_terms {
                return Ok(Series { terms, order: Some(exponent) });
            }
            let coefficient = self.dot(&products)?;
            if !coefficient.is_zero() {
                terms.push(Term { exponent, coefficient });
            }
        }
        Ok(Series { terms, order })
    }
}
