//! Cheap proofs of irreducibility, for primitive polynomials that no variable divides.

use num_integer::gcd;

use super::field::{Field, RandomPoint};
use super::modular_factor::DegreeSplit;
use super::occurrence::Occurrence;
use super::{Monomial, Poly};
use crate::work::{Budget, Spent};

/// Small enough to find roots by trying every value, large enough that few images are degenerate.
const SMALL_PRIMES: [u64; 10] = [7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
const MAX_IMAGE_DEGREE: u32 = 16;

impl Poly {
    /// Whether the exponents alone rule out a factor.
    pub(super) fn has_irreducible_shape(&self, occurrences: &[Occurrence]) -> bool {
        occurrences.iter().any(|each| each.degree == 1 && each.has_lone_coefficient)
            || occurrences.iter().find(|each| each.terms == 1).is_some_and(|apex| self.is_prime_pyramid(apex))
    }

    /// A variable in one term only makes the Newton polytope a pyramid. Those of any factors would be smaller
    /// copies with whole corners, and there are none if the edges from the apex have coprime coordinates.
    fn is_prime_pyramid(&self, tip: &Occurrence) -> bool {
        let monomials = || self.terms.iter().map(|term| &term.0);
        let Some(apex) = monomials().find(|monomial| monomial.degree_in(tip.var) > 0) else { return false };
        let edge = |corner: &Monomial| {
            let powers = apex.powers().iter().chain(corner.powers());
            powers.fold(0, |common, &(var, _)| gcd(common, apex.degree_in(var).abs_diff(corner.degree_in(var))))
        };
        // The first and the last of the base are certain to be corners.
        let mut base = monomials().filter(|&monomial| monomial != apex);
        gcd(base.next().map_or(0, edge), base.next_back().map_or(0, edge)) == 1
    }

    /// Whether images modulo small primes leave no degree in `main` that a proper factor could have.
    /// This says nothing about factors that are free of `main`.
    pub(super) fn has_irreducible_images(&self, main: &Occurrence, budget: &Budget) -> Result<bool, Spent> {
        if main.degree > MAX_IMAGE_DEGREE {
            return Ok(false);
        }
        // Bit `d` is set while a factor of degree `d` is possible.
        let mut possible: u32 = (1 << main.degree) - 2;
        for prime in SMALL_PRIMES {
            let field = Field::new(prime, budget);
            let image = field.image(self, main.var, RandomPoint::new(prime))?;
            if image.len() != main.degree as usize + 1 {
                continue;
            }
            if main.degree <= 3 {
                field.pay(prime as usize * image.len() / 2)?;
                if (0..prime).all(|at| field.value(&image, at) != 0) {
                    return Ok(true);
                }
            } else if field.is_square_free(&image)? {
                let split = DegreeSplit::new(field, &field.monic(image)?)?;
                possible &= split.degrees().fold(1, |sums, degree| sums | sums << degree);
                if possible == 0 {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
