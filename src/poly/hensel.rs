//! Factoring in several variables: factor an image in one, and bring the others back by sparse Hensel lifting.

use dashu_int::IBig;

use super::dense::Dense;
use super::field::{Field, RandomPoint};
use super::integers::product_work;
use super::interpolate::{self, Bivariate, Problem};
use super::{Monomial, Poly, Var, dense, univariate};
use crate::expr::integer::{to_integer, to_rational};
use crate::work::{Budget, Spent};

impl Poly {
    /// The irreducible factors of a square-free polynomial that is primitive in `main`.
    pub(super) fn factor_multivariate(&self, main: Var, budget: &Budget) -> Result<Vec<Self>, Spent> {
        let degree = self.degree_in(main);
        if degree > univariate::MAX_DEGREE {
            return Err(Spent);
        }
        let mut field = Field::large(budget);
        let mut attempt = 0;
        // By Hilbert's irreducibility theorem, ever fewer points split a factor as the points get larger.
        loop {
            let anchor = RandomPoint::with_bits(attempt.into(), (7 + 2 * attempt).min(30));
            attempt += 1;
            let modular = field.image(self, main, anchor)?;
            if modular.len() <= degree as usize || !field.is_square_free(&modular)? {
                field.advance()?;
                continue;
            }
            let images = self.integer_image(main, anchor, budget)?.factor_univariate(main, budget)?;
            if images.len() == 1 {
                return Ok(vec![self.clone()]);
            }
            let problem = ScaledFactors { inputs: [self], main, anchor, images, budget };
            if let Some(factors) = interpolate::solve(&problem, main, anchor, &mut field)? {
                return Ok(factors);
            }
        }
    }

    /// The primitive part of what is left when every variable but `main` is set to `point`.
    fn integer_image(&self, main: Var, point: RandomPoint, budget: &Budget) -> Result<Self, Spent> {
        let mut sums = vec![IBig::ZERO; self.degree_in(main) as usize + 1];
        for (monomial, coefficient) in self.terms() {
            if monomial.total_degree() > dense::MAX_DEGREE as u64 {
                return Err(Spent);
            }
            let length = monomial.total_degree() * u64::from(point.bits);
            budget.spend(2 * monomial.powers().len() as u64 * product_work(length, length) + coefficient.work())?;
            let others = monomial.powers().iter().filter(|power| power.0 != main);
            let powers = others.map(|&(var, exponent)| IBig::from(point.coordinate(var)).pow(exponent as usize));
            sums[monomial.degree_in(main) as usize] += powers.product::<IBig>() * to_integer(coefficient);
        }
        let terms = sums.iter().zip(0..).map(|(sum, degree)| (Monomial::one().with(main, degree), to_rational(sum)));
        Ok(Self::from_terms(terms.collect()).paid_primitive(budget)?.1)
    }
}

/// The factors, each scaled to have the leading coefficient of the whole: their own are not known beforehand.
struct ScaledFactors<'a> {
    inputs: [&'a Poly; 1],
    main: Var,
    anchor: RandomPoint,
    /// The irreducible factors at the anchor. The whole has no more factors than these.
    images: Vec<Poly>,
    budget: &'a Budget,
}

impl Problem for ScaledFactors<'_> {
    type Answer = Vec<Poly>;

    fn inputs(&self) -> &[&Poly] {
        &self.inputs
    }

    fn start(&self, field: Field) -> Result<Option<Vec<Dense>>, Spent> {
        let whole = field.image(self.inputs[0], self.main, self.anchor)?;
        let Some(&lead) = whole.get(self.inputs[0].degree_in(self.main) as usize) else { return Ok(None) };
        let scaled = |image| field.product(&field.monic(field.image(image, self.main, self.anchor)?)?, &[lead]);
        self.images.iter().map(scaled).collect::<Result<_, _>>().map(Some)
    }

    fn extend(
        &self,
        field: Field,
        inputs: &[Bivariate],
        known: &[Dense],
        at: u64,
    ) -> Result<Option<Vec<Bivariate>>, Spent> {
        let mut whole = shift(field, inputs[0].clone(), at)?;
        let degree: usize = self.images.iter().map(|image| image.degree_in(self.main) as usize).sum();
        if whole[0].len() != degree + 1 || known.iter().any(|factor| factor.last() != whole[0].last()) {
            return Ok(None);
        }
        // True factors end before this extra row, and the series of false ones go on.
        whole.push(Dense::new());
        let lead: Bivariate = whole.iter().map(|row| row.get(degree).copied().into_iter().collect()).collect();
        let monic = known.iter().map(|factor| field.monic(factor.clone())).collect::<Result<Vec<_>, _>>()?;
        let Some(series) = lift(field, &whole, &lead, &monic)? else { return Ok(None) };
        let scale = |series: &Bivariate| {
            let rows = (0..whole.len()).map(|order| product_row(field, &lead, series, order));
            let mut factor = rows.collect::<Result<Bivariate, _>>()?;
            let has_ended = factor.last().is_some_and(Dense::is_empty);
            while factor.pop_if(|row| row.is_empty()).is_some() {}
            has_ended.then(|| shift(field, factor, field.neg(at))).transpose()
        };
        series.iter().map(scale).collect()
    }

    fn verify(&self, candidates: &[Poly]) -> Result<Option<Vec<Poly>>, Spent> {
        let mut rest = self.inputs[0].clone();
        let mut factors = Vec::new();
        for candidate in &candidates[1..] {
            let factor = candidate.primitive_in(self.main, self.budget)?;
            let Some(quotient) = rest.div_exact(&factor, self.budget)? else { return Ok(None) };
            rest = quotient;
            factors.push(factor);
        }
        factors.push(rest);
        Ok(factors.iter().all(|factor| !factor.is_constant()).then_some(factors))
    }
}

/// Power series in the second variable that start as `monic`, and whose product with `lead` is `whole`.
fn lift(field: Field, whole: &Bivariate, lead: &Bivariate, monic: &[Dense]) -> Result<Option<Vec<Bivariate>>, Spent> {
    let mut series: Vec<Bivariate> = monic.iter().map(|factor| vec![factor.clone()]).collect();
    // The products of `lead` with the first none, one, two... of the series.
    let mut products = vec![lead.clone()];
    for (index, factor) in monic.iter().enumerate() {
        products.push(vec![field.product(&products[index][0], factor)?]);
    }
    let numerators = field.partial_fractions(&whole[0], monic)?;
    let Some(numerators) = numerators.filter(|_| products[monic.len()][0] == whole[0]) else { return Ok(None) };
    for (order, wanted) in whole.iter().enumerate().skip(1) {
        for (index, series) in series.iter().enumerate() {
            let row = product_row(field, &products[index], series, order)?;
            products[index + 1].push(row);
        }
        let error = field.difference(wanted.clone(), &products[monic.len()][order])?;
        let mut change = Dense::new();
        for (index, (factor, numerator)) in monic.iter().zip(&numerators).enumerate() {
            let correction = field.product_modulo(&field.remainder(error.clone(), factor)?, numerator, factor)?;
            change = field.product(&change, factor)?;
            field.add_product(&mut change, &products[index][0], &correction)?;
            field.add_product(&mut products[index + 1][order], &change, &[1])?;
            series[index].push(correction);
        }
    }
    Ok(Some(series))
}

/// One row of a product. `a` reaches that far; `b` need not.
fn product_row(field: Field, a: &Bivariate, b: &Bivariate, order: usize) -> Result<Dense, Spent> {
    let mut sum = Dense::new();
    for (a, b) in a[..=order].iter().rev().zip(b) {
        field.add_product(&mut sum, b, a)?;
    }
    Ok(sum)
}

/// Replaces the second variable `y` by `y + by`.
fn shift(field: Field, mut poly: Bivariate, by: u64) -> Result<Bivariate, Spent> {
    for done in 1..poly.len() {
        for order in (done..poly.len()).rev() {
            let (lower, upper) = poly.split_at_mut(order);
            field.add_product(&mut lower[order - 1], &upper[0], &[by])?;
        }
    }
    Ok(poly)
}
