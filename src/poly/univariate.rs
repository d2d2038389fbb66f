//! Factoring in one variable over the integers: factor modulo a prime, lift, and recombine.

use dashu_int::IBig;

use super::dense::{Dense, trimmed};
use super::field::{Field, RandomPoint};
use super::integers::{bits, product_work, symmetric};
use super::modular_factor::DegreeSplit;
use super::{Monomial, Poly, Var};
use crate::expr::integer::{to_integer, to_rational};
use crate::work::{Budget, Spent};

/// Modular factoring holds a square matrix of the degree's size.
pub const MAX_DEGREE: u32 = 1 << 12;
const MOST_PRIMES: usize = 12;

impl Poly {
    /// The irreducible factors of a primitive square-free polynomial in `var` alone.
    pub(super) fn factor_univariate(&self, var: Var, budget: &Budget) -> Result<Vec<Self>, Spent> {
        if self.degree_in(var) > MAX_DEGREE {
            return Err(Spent);
        }
        let (split, possible) = self.choose_prime(var, budget)?;
        if !possible[1..possible.len() - 1].contains(&true) {
            return Ok(vec![self.clone()]);
        }
        self.lift(var, split.field, &split.factors()?)?.recombine(self.clone(), &possible, budget)
    }

    /// The image with the fewest factors, and for each degree whether all images allow a factor of it.
    fn choose_prime<'a>(&self, var: Var, budget: &'a Budget) -> Result<(DegreeSplit<'a>, Vec<bool>), Spent> {
        let mut possible = vec![true; self.degree_in(var) as usize + 1];
        let mut field = Field::large(budget);
        let mut best: Option<DegreeSplit> = None;
        let mut tried = 0;
        loop {
            let image = field.image(self, var, RandomPoint::new(0))?;
            if image.len() == possible.len() && field.is_square_free(&image)? {
                let split = DegreeSplit::new(field, &field.monic(image)?)?;
                let mut sums = vec![false; possible.len()];
                sums[0] = true;
                for degree in split.degrees() {
                    (degree..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
                }
                possible.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
                let fewest = best.filter(|best| best.degrees().count() <= split.degrees().count()).unwrap_or(split);
                tried += 1;
                // Another prime pays off only while there are many subsets to try.
                if tried == MOST_PRIMES || fewest.degrees().count() <= 8 + tried {
                    return Ok((fewest, possible));
                }
                best = Some(fewest);
            }
            field.advance()?;
        }
    }

    /// Hensel lifting, one digit at a time, until the modulus passes Mignotte's bound on any factor.
    fn lift(&self, var: Var, field: Field, images: &[Dense]) -> Result<Lifted, Spent> {
        let degree = u64::from(self.degree_in(var));
        let needed_bits = self.bits() + degree + u64::from(degree.ilog2()) + 3;
        let mut target = vec![IBig::ZERO; degree as usize + 1];
        for (monomial, coefficient) in self.terms() {
            target[monomial.degree_in(var) as usize] = to_integer(coefficient);
        }
        let image = field.image(self, var, RandomPoint::new(0))?;
        let numerators = field.partial_fractions(&image, images)?.expect("a square-free image has coprime factors");
        let factors = images.iter().map(|image| image.iter().map(|&digit| digit.into()).collect()).collect();
        let mut lifted = Lifted { var, factors, modulus: field.prime.into() };
        while bits(&lifted.modulus) <= needed_bits {
            let next = &lifted.modulus * field.prime;
            let product = product(&target[degree as usize], &lifted.factors, &next, field.budget)?;
            let digits = target.iter().zip(product).map(|(wanted, found)| (wanted - found) / &lifted.modulus);
            let error = trimmed(digits.map(|digit| field.integer_residue(&digit)).collect());
            for ((factor, image), numerator) in lifted.factors.iter_mut().zip(images).zip(&numerators) {
                for (coefficient, digit) in factor.iter_mut().zip(field.product_modulo(&error, numerator, image)?) {
                    *coefficient += &lifted.modulus * digit;
                }
            }
            lifted.modulus = next;
        }
        Ok(lifted)
    }
}

/// Monic factors modulo a power of a prime, with their coefficients by ascending degree.
struct Lifted {
    var: Var,
    factors: Vec<Vec<IBig>>,
    modulus: IBig,
}

impl Lifted {
    /// Finds the subsets whose products are true factors, smallest first so that each is irreducible.
    fn recombine(mut self, mut rest: Poly, possible: &[bool], budget: &Budget) -> Result<Vec<Poly>, Spent> {
        let mut found = Vec::new();
        let mut subset = vec![0];
        while 2 * subset.len() <= self.factors.len() {
            budget.spend(1 + subset.len() as u64 / 4)?;
            let degree: usize = subset.iter().map(|&index| self.factors[index].len() - 1).sum();
            if possible[degree]
                && let Some(candidate) = self.candidate(&subset, &rest, budget)?
                && let Some(quotient) = rest.div_exact(&candidate, budget)?
            {
                rest = quotient;
                found.push(candidate);
                subset.iter().rev().for_each(|&index| drop(self.factors.remove(index)));
                subset = (0..subset.len()).collect();
            } else if !advance(&mut subset, self.factors.len()) {
                subset = (0..=subset.len()).collect();
            }
        }
        found.push(rest);
        Ok(found)
    }

    /// The factor that a subset would be, unless its constant term already rules it out.
    fn candidate(&self, subset: &[usize], poly: &Poly, budget: &Budget) -> Result<Option<Poly>, Spent> {
        let length = bits(&self.modulus);
        budget.spend(2 * (subset.len() as u64 + 2) * product_work(length, length))?;
        let chosen = || subset.iter().map(|&index| &self.factors[index]);
        let (lead, last) = (to_integer(&poly.terms[0].1), &poly.terms[poly.len() - 1]);
        if last.0.is_one() {
            let constant = chosen().fold(lead.clone(), |product, factor| product * &factor[0] % &self.modulus);
            if constant.is_zero() || !(&lead * to_integer(&last.1) % symmetric(constant, &self.modulus)).is_zero() {
                return Ok(None);
            }
        }
        let coefficients = product(&lead, chosen(), &self.modulus, budget)?.into_iter().zip(0..);
        let terms = coefficients.map(|(value, degree)| (Monomial::one().with(self.var, degree), to_rational(&value)));
        Ok(Some(Poly::from_terms(terms.collect()).paid_primitive(budget)?.1))
    }
}

/// `lead` times the factors, in residues of least size.
fn product<'a>(
    lead: &IBig,
    factors: impl IntoIterator<Item = &'a Vec<IBig>>,
    modulus: &IBig,
    budget: &Budget,
) -> Result<Vec<IBig>, Spent> {
    let work = product_work(bits(modulus), bits(modulus));
    factors.into_iter().try_fold(vec![lead.clone()], |so_far, factor| {
        budget.spend((so_far.len() as u64 + 3) * (factor.len() as u64 + 3) * work)?;
        let mut sums = vec![IBig::ZERO; so_far.len() + factor.len() - 1];
        for (shift, a) in so_far.iter().enumerate() {
            sums[shift..].iter_mut().zip(factor).for_each(|(sum, b)| *sum += a * b);
        }
        Ok(sums.into_iter().map(|sum| symmetric(sum, modulus)).collect())
    })
}

/// Steps to the next subset of `0..count` of the same size, if there is one.
fn advance(subset: &mut [usize], count: usize) -> bool {
    let Some(place) = (0..subset.len()).rfind(|&place| subset[place] + subset.len() - place < count) else {
        return false;
    };
    let start = subset[place] + 1;
    subset[place..].iter_mut().zip(start..).for_each(|(index, next)| *index = next);
    true
}
