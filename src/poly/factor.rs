//! Complete factoring: splitting off what is easy, and choosing a method for the rest.

use super::occurrence::Occurrence;
use super::{Poly, Var};
use crate::expr::Rational;
use crate::work::{Budget, Spent};

/// Past this length, lifting is cheaper than the discriminant of a quadratic.
const FORMULA_TERMS: usize = 60;

/// A number times powers of coprime primitive polynomials with positive leading terms, the shortest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factored {
    pub unit: Rational,
    pub factors: Vec<(Poly, u32)>,
}

impl Poly {
    /// The factors that are irreducible over the rationals.
    pub fn factor(&self, budget: &Budget) -> Result<Factored, Spent> {
        let (unit, mut rest) = self.paid_primitive(budget)?;
        let common = rest.take_monomial_content();
        let mut factors: Vec<_> = common.powers().iter().map(|&(var, exponent)| (Self::var(var), exponent)).collect();
        let mut pending = Vec::new();
        let mut next = (!rest.is_constant()).then_some(Piece { poly: rest, multiplicity: 1, is_square_free: false });
        while let Some(piece) = next {
            let multiplicity = piece.multiplicity;
            piece.split(&mut pending, |factor| factors.push((factor, multiplicity)), budget)?;
            next = pending.pop();
        }
        factors.sort_by(|(a, _), (b, _)| a.len().cmp(&b.len()).then_with(|| b.cmp(a)));
        factors.dedup_by(|next, kept| {
            let is_repeat = next.0 == kept.0;
            if is_repeat {
                kept.1 += next.1;
            }
            is_repeat
        });
        Ok(Factored { unit, factors })
    }

    /// The factor that is free of `main`, and the rest. No variable divides the polynomial.
    fn split_content(self, main: &Occurrence, budget: &Budget) -> Result<(Self, Self), Spent> {
        let content = if main.has_lone_coefficient { Self::one() } else { self.content_in(main.var, budget)? };
        let part = if content.is_constant() { self } else { self.cofactor(&content, budget)? };
        Ok((content, part))
    }

    /// Yun's algorithm, for a polynomial that is primitive in `var`.
    fn square_free_in(self, var: Var, budget: &Budget) -> Result<Vec<(Self, u32)>, Spent> {
        let slope = self.derivative(var);
        let repeated = self.gcd(&slope, budget)?;
        if repeated.is_constant() {
            return Ok(vec![(self, 1)]);
        }
        let (mut rest, mut slope) = (self.cofactor(&repeated, budget)?, slope.cofactor(&repeated, budget)?);
        let (mut factors, mut multiplicity) = (Vec::new(), 1);
        while !rest.is_constant() {
            let excess = slope.sub(&rest.derivative(var));
            let factor = rest.gcd(&excess, budget)?;
            (rest, slope) = (rest.cofactor(&factor, budget)?, excess.cofactor(&factor, budget)?);
            if !factor.is_constant() {
                factors.push((factor, multiplicity));
            }
            multiplicity += 1;
        }
        Ok(factors)
    }
}

/// A primitive factor, not constant and divisible by no variable, that may split further.
struct Piece {
    poly: Poly,
    multiplicity: u32,
    is_square_free: bool,
}

impl Piece {
    /// Passes irreducible factors to `found` and smaller pieces to `pending`, trying the cheapest methods first.
    fn split(self, pending: &mut Vec<Self>, mut found: impl FnMut(Poly), budget: &Budget) -> Result<(), Spent> {
        let Self { poly, multiplicity, is_square_free } = self;
        let piece = |poly| Self { poly, multiplicity, is_square_free };
        budget.spend(4 + 2 * poly.work())?;
        let occurrences = poly.occurrences();
        if poly.has_irreducible_shape(&occurrences) {
            found(poly);
            return Ok(());
        }
        if let Some(factors) = poly.factor_cyclotomic(budget)? {
            factors.into_iter().for_each(found);
            return Ok(());
        }
        if poly.len() == 2 {
            match poly.binomial_divisor(budget)? {
                Some(divisor) => pending.extend([poly.cofactor(&divisor, budget)?, divisor].map(piece)),
                None => found(poly),
            }
            return Ok(());
        }
        let lowest = occurrences.iter().min_by_key(|each| (each.degree, !each.has_lone_coefficient));
        let lowest = lowest.expect("a piece has a variable");
        let (content, poly) = poly.split_content(lowest, budget)?;
        if !content.is_constant() {
            pending.extend([content, poly].map(piece));
            return Ok(());
        }
        if lowest.degree == 1 || poly.has_irreducible_images(lowest, budget)? {
            found(poly);
            return Ok(());
        }
        if lowest.degree == 2 && poly.len() <= FORMULA_TERMS {
            poly.factor_quadratic(lowest.var, budget)?.into_iter().for_each(found);
            return Ok(());
        }
        let main = main_variable(&occurrences);
        let (content, poly) = poly.split_content(main, budget)?;
        if !content.is_constant() {
            pending.extend([content, poly].map(piece));
            return Ok(());
        }
        let mut parts = if is_square_free { vec![(poly, 1)] } else { poly.square_free_in(main.var, budget)? };
        match parts.as_mut_slice() {
            [(poly, 1)] if occurrences.len() == 1 => {
                poly.factor_univariate(main.var, budget)?.into_iter().for_each(found)
            }
            [(poly, 1)] => poly.factor_multivariate(main.var, budget)?.into_iter().for_each(found),
            _ => pending.extend(parts.into_iter().map(|(poly, times)| Self {
                poly,
                multiplicity: multiplicity * times,
                is_square_free: true,
            })),
        }
        Ok(())
    }
}

/// Lifting multiplies every factor by the leading coefficient, so a short one matters most, unless the degree is high.
fn main_variable(occurrences: &[Occurrence]) -> &Occurrence {
    let cost = |each: &&Occurrence| each.leading_terms as u64 * (u64::from(each.degree) + 16);
    occurrences.iter().min_by_key(cost).expect("the polynomial is not constant")
}
