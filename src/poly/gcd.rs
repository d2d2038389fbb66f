//! Greatest common divisors.

use num_integer::gcd;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::dense::Dense;
use super::field::{Field, RandomPoint};
use super::interpolate::{self, Bivariate, Problem};
use super::occurrence::{Occurrence, find};
use super::{Poly, Var};
use crate::expr::Rational;
use crate::limits;
use crate::work::{Budget, Spent};

/// From this degree on, it pays to look for a common divisor of the exponents.
const HIGH_DEGREE: u32 = 32;

impl Poly {
    /// The primitive gcd, with a positive leading term. It is zero only if both are.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self, Spent> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }.paid_primitive(budget)?.1);
        }
        if self.len() == 1 || other.len() == 1 {
            budget.spend(2 + self.work() + other.work())?;
            let terms = self.terms.iter().chain(&other.terms);
            let common = terms.fold(other.terms[0].0.gcd(&self.terms[0].0), |common, term| common.gcd(&term.0));
            return Ok(Self::term(common, Rational::ONE));
        }
        let (mut a, mut b) = (self.paid_primitive(budget)?.1, other.paid_primitive(budget)?.1);
        let common = a.take_monomial_content().gcd(&b.take_monomial_content());
        let rest = if a == b { a } else { limits::recurse(|| reduced_gcd(&a, &b, budget))? };
        if common.is_one() { Ok(rest) } else { rest.mul(&Self::term(common, Rational::ONE), budget) }
    }

    /// The largest primitive factor that is free of `var`.
    pub(super) fn content_in(&self, var: Var, budget: &Budget) -> Result<Self, Spent> {
        common_content(&[self], var, budget)
    }

    /// The primitive product of the factors that have `var`.
    pub(super) fn primitive_in(&self, var: Var, budget: &Budget) -> Result<Self, Spent> {
        let (content, (_, part)) = (self.content_in(var, budget)?, self.paid_primitive(budget)?);
        if content.is_constant() { Ok(part) } else { part.cofactor(&content, budget) }
    }
}

/// The gcd of all the coefficients in `var`.
fn common_content(polys: &[&Poly], var: Var, budget: &Budget) -> Result<Poly, Spent> {
    budget.spend(polys.iter().map(|poly| 4 + 2 * poly.work()).sum())?;
    let mut coefficients: Vec<_> = polys.iter().flat_map(|poly| poly.coefficients_in(var)).collect();
    coefficients.sort_by_key(|(_, coefficient)| coefficient.len());
    let mut content = Poly::zero();
    for (index, (_, coefficient)) in coefficients.iter().enumerate() {
        // The gcd of the first two is mostly that of all.
        if index < 2 || content.len() == 1 || coefficient.div_exact(&content, budget)?.is_none() {
            content = content.gcd(coefficient, budget)?;
        }
        if content.is_constant() {
            break;
        }
    }
    Ok(content)
}

/// The gcd of primitive polynomials that no variable divides.
fn reduced_gcd(a: &Poly, b: &Poly, budget: &Budget) -> Result<Poly, Spent> {
    budget.spend(4 + a.work() + b.work())?;
    let (in_a, in_b) = (a.occurrences(), b.occurrences());
    let unshared = in_a.iter().filter(|each| find(&in_b, each.var).is_none());
    let unshared = unshared.chain(in_b.iter().filter(|each| find(&in_a, each.var).is_none()));
    if let Some(absent) = unshared.max_by_key(|each| each.has_lone_coefficient) {
        return if absent.has_lone_coefficient { Ok(Poly::one()) } else { common_content(&[a, b], absent.var, budget) };
    }
    if in_a.iter().chain(&in_b).any(|each| each.degree >= HIGH_DEGREE)
        && let Some(divisor) = deflated_gcd(a, b, budget)?
    {
        return Ok(divisor);
    }

    let mut shared: Vec<(&Occurrence, &Occurrence)> = in_a.iter().zip(&in_b).collect();
    let is_lone = |a: &Occurrence, b: &Occurrence| a.has_lone_coefficient || b.has_lone_coefficient;
    shared.sort_by_key(|(a, b)| (a.degree.max(b.degree) >= HIGH_DEGREE, !is_lone(a, b), a.degree.min(b.degree)));
    let with_content = |part: Poly, in_a: &Occurrence, in_b: &Occurrence| {
        if is_lone(in_a, in_b) { Ok(part) } else { part.mul(&common_content(&[a, b], in_a.var, budget)?, budget) }
    };
    // An image may show that the part with some variable is trivial, or is all that one of the two has.
    for &(in_a, in_b) in shared.iter().take(4) {
        let degrees = [in_a.degree, in_b.degree];
        let Some(image) = image_gcd([a, b], degrees, in_a.var, RandomPoint::new(0), Field::large(budget))? else {
            continue;
        };
        if image.len() == 1 {
            return with_content(Poly::one(), in_a, in_b);
        }
        if image.len() == in_a.degree.min(in_b.degree) as usize + 1 {
            let (low, high) = if (in_a.degree, a.len()) <= (in_b.degree, b.len()) { (a, b) } else { (b, a) };
            let part = low.primitive_in(in_a.var, budget)?;
            if high.div_exact(&part, budget)?.is_some() {
                return with_content(part, in_a, in_b);
            }
        }
    }
    let simplest_lead = shared.iter().min_by_key(|(a, b)| a.leading_terms.min(b.leading_terms));
    let &(in_a, in_b) = simplest_lead.expect("a polynomial of several terms has a variable");
    with_content(modular_gcd(a, b, in_a.var, budget)?, in_a, in_b)
}

/// The gcd by way of lower degrees, if some variable occurs only in powers of a power.
fn deflated_gcd(a: &Poly, b: &Poly, budget: &Budget) -> Result<Option<Poly>, Spent> {
    budget.spend(2 * (a.work() + b.work()))?;
    let mut strides = FxHashMap::<Var, u32>::default();
    for &(var, exponent) in a.terms.iter().chain(&b.terms).flat_map(|term| term.0.powers()) {
        strides.entry(var).and_modify(|stride| *stride = gcd(*stride, exponent)).or_insert(exponent);
    }
    if strides.values().all(|&stride| stride == 1) {
        return Ok(None);
    }
    let deflate = |poly: &Poly| poly.map_exponents(|var, exponent| exponent / strides[&var]);
    let divisor = reduced_gcd(&deflate(a), &deflate(b), budget)?;
    Ok(Some(divisor.map_exponents(|var, exponent| exponent * strides[&var])))
}

/// The gcd of two images, unless both lost degree. Its degree is at least that of the true gcd.
fn image_gcd(
    polys: [&Poly; 2],
    degrees: [u32; 2],
    main: Var,
    at: RandomPoint,
    field: Field,
) -> Result<Option<Dense>, Spent> {
    let (a, b) = (field.image(polys[0], main, at)?, field.image(polys[1], main, at)?);
    let keeps_degree = a.len() > degrees[0] as usize || b.len() > degrees[1] as usize;
    keeps_degree.then(|| field.gcd(a, b)).transpose()
}

/// The part of the gcd that is primitive in `main`.
fn modular_gcd(a: &Poly, b: &Poly, main: Var, budget: &Budget) -> Result<Poly, Spent> {
    let (a_lead, b_lead) = (a.leading_coefficient_in(main), b.leading_coefficient_in(main));
    let number = a_lead.paid_primitive(budget)?.0.gcd(&b_lead.paid_primitive(budget)?.0);
    let lead = a_lead.gcd(&b_lead, budget)?.scale(&number);
    let degrees = [a.degree_in(main), b.degree_in(main)];
    let mut field = Field::large(budget);
    loop {
        let anchor = RandomPoint::new(field.prime);
        match image_gcd([a, b], degrees, main, anchor, field)?.map(|image| image.len() - 1) {
            None => field.advance()?,
            Some(0) => return Ok(Poly::one()),
            Some(degree) => {
                let problem = ScaledGcd { inputs: [a, b, &lead], main, anchor, degree, budget };
                if let Some(divisor) = interpolate::solve(&problem, main, anchor, &mut field)? {
                    return Ok(divisor);
                }
            }
        }
    }
}

/// The multiple of the gcd of two inputs that has the third as its leading coefficient.
struct ScaledGcd<'a> {
    inputs: [&'a Poly; 3],
    main: Var,
    anchor: RandomPoint,
    /// A proved upper bound, so a common divisor that reaches it is the greatest.
    degree: usize,
    budget: &'a Budget,
}

impl ScaledGcd<'_> {
    fn of_images(&self, field: Field, image: impl Fn(usize) -> Result<Dense, Spent>) -> Result<Option<Dense>, Spent> {
        let (divisor, lead) = (field.gcd(image(0)?, image(1)?)?, image(2)?);
        if lead.is_empty() || divisor.len() != self.degree + 1 {
            return Ok(None);
        }
        field.product(&divisor, &[field.mul(lead[0], field.inverse(divisor[self.degree])?)]).map(Some)
    }
}

impl Problem for ScaledGcd<'_> {
    type Answer = Poly;

    fn inputs(&self) -> &[&Poly] {
        &self.inputs
    }

    fn start(&self, field: Field) -> Result<Option<Vec<Dense>>, Spent> {
        let image = self.of_images(field, |which| field.image(self.inputs[which], self.main, self.anchor))?;
        Ok(image.map(|image| vec![image]))
    }

    /// Newton's interpolation, until one more point changes nothing or the inputs' degree is reached.
    fn extend(
        &self,
        field: Field,
        inputs: &[Bivariate],
        known: &[Dense],
        at: u64,
    ) -> Result<Option<Vec<Bivariate>>, Spent> {
        let mut fitted: Bivariate = known.to_vec();
        let mut vanishing: Dense = smallvec![field.neg(at), 1];
        for index in 1..inputs[0].len().min(inputs[1].len()) {
            let node = self.anchor.derive(at ^ field.prime << 32).coordinate(index as Var);
            let Some(image) = self.of_images(field, |which| field.row_at(&inputs[which], node))? else {
                return Ok(None);
            };
            let error = field.difference(image, &field.row_at(&fitted, node)?)?;
            let weight = field.value(&vanishing, node);
            if weight == 0 {
                return Ok(None);
            }
            if error.is_empty() {
                break;
            }
            let inverse = field.inverse(weight)?;
            fitted.push(Dense::new());
            for (row, &factor) in fitted.iter_mut().zip(&vanishing) {
                field.add_product(row, &error, &[field.mul(factor, inverse)])?;
            }
            vanishing = field.product(&vanishing, &[field.neg(node), 1])?;
        }
        Ok(Some(vec![fitted]))
    }

    fn verify(&self, candidates: &[Poly]) -> Result<Option<Poly>, Spent> {
        if candidates[0].degree_in(self.main) as usize != self.degree {
            return Ok(None);
        }
        let divisor = candidates[0].primitive_in(self.main, self.budget)?;
        let divides = |input: &Poly| Ok(input.div_exact(&divisor, self.budget)?.is_some());
        Ok((divides(self.inputs[0])? && divides(self.inputs[1])?).then_some(divisor))
    }
}

impl Field<'_> {
    /// The polynomial in the main variable that is left when the second is `at`.
    fn row_at(self, poly: &Bivariate, at: u64) -> Result<Dense, Spent> {
        let (mut sum, mut power) = (Dense::new(), 1);
        for row in poly {
            self.add_product(&mut sum, row, &[power])?;
            power = self.mul(power, at);
        }
        Ok(sum)
    }
}
