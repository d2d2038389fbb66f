//! Factoring in one variable modulo a prime, after Cantor and Zassenhaus.

use smallvec::smallvec;

use super::dense::{Dense, trimmed};
use super::field::{Field, RandomPoint};
use crate::work::Spent;

/// A monic square-free polynomial, split by the degrees of its irreducible factors.
pub struct DegreeSplit<'a> {
    pub field: Field<'a>,
    /// Each degree that occurs, with the product of the factors that have it.
    parts: Vec<(usize, Dense)>,
    /// The powers of `x^p` modulo the polynomial: the matrix that raises to the power `p`.
    frobenius: Vec<Dense>,
}

impl<'a> DegreeSplit<'a> {
    pub fn new(field: Field<'a>, poly: &Dense) -> Result<Self, Spent> {
        let mut split = Self { field, parts: Vec::new(), frobenius: Vec::with_capacity(poly.len()) };
        let mut power = field.power_modulo(&[0, 1], field.prime, poly)?;
        split.frobenius.extend([smallvec![1], power.clone()]);
        let mut rest = poly.clone();
        let mut degree = 1;
        while 2 * degree < rest.len() {
            if degree > 1 {
                while split.frobenius.len() + 1 < poly.len() {
                    let last = &split.frobenius[split.frobenius.len() - 1];
                    split.frobenius.push(field.product_modulo(last, &split.frobenius[1], poly)?);
                }
                power = split.raise(&power)?;
            }
            // The irreducible factors of `x^(p^d) - x` are those whose degree divides `d`.
            let part = field.gcd(rest.clone(), field.difference(power.clone(), &[0, 1])?)?;
            if part.len() > 1 {
                let part = field.monic(part)?;
                rest = field.quotient(&rest, &part)?;
                split.parts.push((degree, part));
            }
            degree += 1;
        }
        if rest.len() > 1 {
            split.parts.push((rest.len() - 1, rest));
        }
        Ok(split)
    }

    /// The degree of each irreducible factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
    }

    /// The monic irreducible factors.
    pub fn factors(&self) -> Result<Vec<Dense>, Spent> {
        let field = self.field;
        let (mut pending, mut factors) = (self.parts.clone(), Vec::new());
        let mut seed = 0;
        while let Some((degree, part)) = pending.pop() {
            if part.len() == degree + 1 {
                factors.push(part);
                continue;
            }
            // The trace of a random element is a number modulo each factor, and a square for about half of them.
            seed += 1;
            let point = RandomPoint::new(seed);
            let mut conjugate = trimmed((1..part.len() as u32).map(|at| field.reduce(point.coordinate(at))).collect());
            let mut trace = conjugate.clone();
            for _ in 1..degree {
                conjugate = field.remainder(self.raise(&conjugate)?, &part)?;
                field.add_product(&mut trace, &conjugate, &[1])?;
            }
            let character = field.power_modulo(&trace, field.prime / 2, &part)?;
            let half = field.monic(field.gcd(part.clone(), field.difference(character, &[1])?)?)?;
            let other = field.quotient(&part, &half)?;
            pending.extend([half, other].into_iter().filter(|half| half.len() > 1).map(|half| (degree, half)));
        }
        Ok(factors)
    }

    fn raise(&self, element: &[u64]) -> Result<Dense, Spent> {
        let mut power = Dense::new();
        for (row, &coefficient) in self.frobenius.iter().zip(element) {
            self.field.add_product(&mut power, row, &[coefficient])?;
        }
        Ok(power)
    }
}
