//! Polynomial systems over the rationals that have finitely many solutions.
//!
//! A Gröbner basis gives each unknown an equation of its own, so that its values are written as simply as any root.
//! To tell which belong together, all the unknowns are written as polynomials in one sum of them: each root of that sum's
//! equation is then one solution, and a real one just if the root is real.

use super::super::check::Substitute;
use super::super::{SPARE_DIGITS, Solver, equals_zero};
use crate::Error;
use crate::algebra::Ring;
use crate::error::Result;
use crate::eval::Approximation;
use crate::expr::{Name, Rational};
use crate::poly::{Ideal, Monomial, Poly, Var};

/// The precisions at which values are matched, until each is told from its neighbours.
const MATCHING_DIGITS: [u32; 4] = [40, 160, 640, 2560];

/// A value for each unknown.
type Point = Vec<(Name, Substitute)>;

/// One unknown.
struct Coordinate {
    name: Name,
    /// It has each of these values in some solution, and no other.
    values: Vec<Substitute>,
    /// The coefficients of the unknown as a polynomial in the separating sum, highest first.
    in_sum: Vec<Rational>,
}

impl<'a> Solver<'a> {
    /// The common zeros, unless there is no end of them. Those at which one of `nonzero` vanishes may be left out.
    pub(super) fn points(&mut self, ring: &Ring, polys: &[Poly], nonzero: &[Poly]) -> Result<Option<Vec<Point>>> {
        let vars = Vec::from_iter(polys.iter().flat_map(Poly::variables).collect::<std::collections::BTreeSet<_>>());
        let Some((ideal, equations)) = self.radical_ideal(polys, nonzero, &vars)? else { return Ok(None) };
        let (equation, in_sum) = separated(&ideal, &vars)?;
        let factors: Vec<_> = equation.factor(self.budget)?.factors.iter().map(|(factor, _)| dense(factor)).collect();
        if factors.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let mut coordinates = Vec::new();
        for ((var, equation), in_sum) in vars.iter().zip(&equations).zip(&in_sum) {
            let name = Name::from(ring.atom(*var).as_variable().expect("it is an unknown"));
            let equation = ring.write_poly(equation);
            self.note(&format!("eliminate all but {name}"), || equals_zero(equation.clone()));
            let mut values = Vec::new();
            for root in self.solved_for_one(&equation, &name)? {
                values.extend(root.as_value());
            }
            coordinates.push(Coordinate { name, values, in_sum: dense(in_sum) });
        }
        for digits in MATCHING_DIGITS {
            if let Some(points) = self.matched(&factors, &coordinates, digits)? {
                self.solution.omits_complex |= nonzero.is_empty() && points.len() < equation.degree_in(0) as usize;
                return Ok(Some(points));
            }
        }
        Err(Error::unsupported("the solutions of the system lie too close together to be told apart"))
    }

    /// The ideal with each zero once, and the equation that it gives each variable.
    fn radical_ideal(&self, polys: &[Poly], nonzero: &[Poly], vars: &[Var]) -> Result<Option<(Ideal<'a>, Vec<Poly>)>> {
        let mut generators = polys.to_vec();
        let mut ideal = Ideal::new(&generators, self.budget)?;
        // Clearing a denominator may add a whole curve of poles. It goes once that denominator has a reciprocal.
        let is_own = |poly: &&Poly| poly.variables().iter().all(|var| vars.contains(var));
        for (spare, divisor) in (vars[vars.len() - 1] + 1..).zip(nonzero.iter().filter(is_own)) {
            if !ideal.has_finite_zeros() {
                generators.push(divisor.mul(&Poly::var(spare), self.budget)?.sub(&Poly::one()));
                ideal = Ideal::new(&generators, self.budget)?;
            }
        }
        if !ideal.has_finite_zeros() {
            return Ok(None);
        }
        let (mut equations, mut has_repeats) = (Vec::new(), false);
        for var in vars {
            let minimal = ideal.powers_of(&Poly::var(*var))?.minimal;
            let repeated = minimal.gcd(&minimal.derivative(0), self.budget)?;
            has_repeats |= repeated.as_constant().is_none();
            let terms = minimal.cofactor(&repeated, self.budget)?.primitive().1.terms().to_vec();
            let renamed =
                terms.into_iter().map(|(power, number)| (Monomial::one().with(*var, power.degree_in(0)), number));
            equations.push(Poly::from_terms(renamed.collect()));
        }
        if has_repeats {
            ideal = Ideal::new(&[&equations[..], &generators].concat(), self.budget)?;
        }
        Ok(Some((ideal, equations)))
    }

    /// The solution at each root of the factors, if so many digits leave just one value for each unknown.
    fn matched(
        &self,
        factors: &[Vec<Rational>],
        coordinates: &[Coordinate],
        digits: u32,
    ) -> Result<Option<Vec<Point>>> {
        let mut sums = Vec::new();
        for factor in factors {
            match &factor[..] {
                [a, b] => sums.push(Approximation { real: -&(b / a), imaginary: Rational::ZERO }),
                _ => sums.extend(self.approximate_roots(factor, digits)?),
            }
        }
        let mut points = vec![Point::new(); sums.len()];
        let known_digits = digits.min(SPARE_DIGITS);
        for Coordinate { name, values, in_sum } in coordinates {
            let rounded = values.iter().map(|value| self.approximation(&value.expr, known_digits));
            let rounded = rounded.collect::<Result<Vec<_>>>()?;
            for (sum, point) in sums.iter().zip(&mut points) {
                self.budget.spend(u64::from(digits) * 10 * (in_sum.len() + values.len()) as u64)?;
                let (found, error) = value_at(in_sum, sum, digits);
                let mut near = values.iter().zip(&rounded).filter(|(_, value)| {
                    let gap = &(&value.real - &found.real).abs() + &(&value.imaginary - &found.imaginary).abs();
                    gap <= &error + &(&size(value) * &last_place(known_digits))
                });
                let (Some((value, _)), None) = (near.next(), near.next()) else { return Ok(None) };
                point.push((name.clone(), value.clone()));
            }
        }
        Ok(Some(points))
    }
}

/// The equation of a sum of the variables that differs from zero to zero, and each variable as a polynomial in that sum.
/// All but finitely many of the weights that are tried give one.
fn separated(ideal: &Ideal, vars: &[Var]) -> Result<(Poly, Vec<Poly>)> {
    let mut weight = Rational::ZERO;
    loop {
        let sum = vars.iter().fold(Poly::zero(), |sum, var| sum.scale(&weight).add(&Poly::var(*var)));
        let powers = ideal.powers_of(&sum)?;
        if let Some(in_sum) = vars.iter().map(|var| ideal.in_powers(*var, &powers)).collect::<Result<_>>()? {
            return Ok((powers.minimal, in_sum));
        }
        weight = &(&weight + &weight) + &Rational::from(3);
    }
}

/// All the coefficients of a polynomial in variable 0, highest first.
fn dense(poly: &Poly) -> Vec<Rational> {
    let mut all = vec![Rational::ZERO; poly.degree_in(0) as usize + 1];
    poly.terms().iter().for_each(|(power, number)| all[power.degree_in(0) as usize] = number.clone());
    all.reverse();
    all
}

/// A polynomial at a number that is known to so many digits, and a bound on the error.
fn value_at(coefficients: &[Rational], at: &Approximation, digits: u32) -> (Approximation, Rational) {
    let (mut real, mut imaginary, mut bound) = (Rational::ZERO, Rational::ZERO, Rational::ZERO);
    for coefficient in coefficients.iter().map(|coefficient| coefficient.round_to_digits(digits)) {
        (real, imaginary) = (
            (&(&(&real * &at.real) - &(&imaginary * &at.imaginary)) + &coefficient).round_to_digits(digits),
            (&(&real * &at.imaginary) + &(&imaginary * &at.real)).round_to_digits(digits),
        );
        bound = (&(&bound * &size(at)) + &coefficient.abs()).round_to_digits(digits);
    }
    let steps = Rational::from(coefficients.len() as i64);
    (Approximation { real, imaginary }, &(&bound * &steps) * &last_place(digits))
}

fn size(number: &Approximation) -> Rational {
    &number.real.abs() + &number.imaginary.abs()
}

/// Well over the relative error of rounding to so many digits.
fn last_place(digits: u32) -> Rational {
    Rational::from(10).pow(3 - digits as i32)
}
