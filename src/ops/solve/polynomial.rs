//! The roots of a polynomial that does not factor: by formula, by substitution, or else to many digits.

use super::{Candidate, Finish, SPARE_DIGITS, Solver, complex_roots, equals_zero, real_roots};
use crate::Error;
use crate::algebra::{Fraction, Ring, product, radical, sum};
use crate::error::Result;
use crate::eval::{self, Approximation};
use crate::expr::integer::gcd_u64;
use crate::expr::{Expr, Name, Op, Rational, Relation};
use crate::poly::{Poly, Var};

/// The non-zero coefficients with their exponents, highest first.
pub type Coefficients = [(u32, Poly)];

/// Up to this degree, a shift of the unknown is tried in search of a substitution.
const HIGHEST_SHIFTED: u32 = 64;
const HIGHEST_ISOLATED: u32 = 1 << 12;

/// All the coefficients, highest first.
fn dense(coefficients: &Coefficients) -> Vec<Fraction> {
    let degree = coefficients[0].0 as usize;
    let mut all = vec![Fraction::from(Rational::ZERO); degree + 1];
    coefficients.iter().for_each(|(exponent, value)| all[degree - *exponent as usize] = value.clone().into());
    all
}

fn common_exponent(coefficients: &Coefficients) -> u32 {
    coefficients.iter().fold(0, |common, (exponent, _)| gcd_u64(common, (*exponent).into())) as u32
}

pub fn assembled(ring: &Ring, coefficients: &Coefficients, var: Var) -> Result<Poly> {
    let add = |sum: Poly, (exponent, value): &(u32, Poly)| {
        Ok(sum.add(&value.mul(&Poly::var_power(var, *exponent), ring.budget)?))
    };
    coefficients.iter().try_fold(Poly::zero(), add)
}

/// The polynomial in another variable than the ring's.
fn written_in(ring: &Ring, coefficients: &Coefficients, variable: &Expr) -> Expr {
    let term = |(exponent, value): &(u32, Poly)| {
        let power = (*exponent > 0).then(|| radical(variable.clone(), &i64::from(*exponent).into()));
        let number = value.as_constant();
        let factors = number.is_none().then(|| ring.write_poly(value)).into_iter().chain(power);
        product(&number.unwrap_or(Rational::ONE), factors.map(|factor| (factor, false)).collect(), false)
    };
    sum(coefficients.iter().map(term))
}

impl Solver<'_> {
    /// The values of `var` at which the polynomial is zero, if its leading coefficient is not.
    pub(super) fn roots(&mut self, ring: &Ring, coefficients: &Coefficients, var: Var) -> Result<Vec<Candidate>> {
        let (degree, step) = (coefficients[0].0, common_exponent(coefficients));
        if step > 1 && degree > 2 {
            let reduced: Vec<_> =
                coefficients.iter().map(|(exponent, value)| (exponent / step, value.clone())).collect();
            let power = || ring.write_poly(&Poly::var_power(var, step));
            if self.solution.working.is_wanted() && reduced[0].0 > 1 {
                let spare = self.spare_variable();
                self.note(&format!("substitute {spare} = {}", power()), || {
                    equals_zero(written_in(ring, &reduced, &spare))
                });
            }
            let mut roots = Vec::new();
            for root in self.roots(ring, &reduced, var)? {
                self.show_value("a value of the power", power, &root);
                roots.extend(self.nth_roots(&root, step)?);
            }
            return Ok(roots);
        }
        if degree > HIGHEST_ISOLATED {
            return Err(Error::limit("a factor's degree is higher than the solver's limit of 4,096"));
        }
        let all = dense(coefficients);
        let numbers: Option<Vec<Rational>> = all.iter().map(Fraction::as_rational).collect();
        let is_constant = coefficients.iter().all(|(_, value)| ring.is_constant(value));
        if degree == 2 || degree == 3 {
            self.show_coefficients(ring, coefficients)?;
        }
        if degree == 3
            && is_constant
            && numbers.is_none()
            && let Some(roots) = self.by_deflation(ring, coefficients, var)?
        {
            return Ok(roots);
        }
        let mut roots = match &all[..] {
            [a, b] => return Ok(vec![self.linear(ring, a, b)?]),
            [a, b, c] => self.quadratic(ring, [a, b, c])?,
            [a, b, c, d] => self.cubic(ring, [a, b, c, d])?,
            _ => return self.beyond_cubic(ring, coefficients, var, numbers, is_constant),
        };
        // Refining a root of the polynomial is far quicker than evaluating its closed form.
        if let Some(numbers) = numbers.filter(|_| roots.iter().all(|root| matches!(root.finish, Finish::Done(_)))) {
            for (root, real) in roots.iter_mut().zip(real_roots::rounded(&numbers, self.digits, self.budget)?) {
                root.finish = Finish::Done(Some(Approximation { real, imaginary: Rational::ZERO }));
            }
        }
        Ok(roots)
    }

    fn beyond_cubic(
        &mut self,
        ring: &Ring,
        coefficients: &Coefficients,
        var: Var,
        numbers: Option<Vec<Rational>>,
        is_constant: bool,
    ) -> Result<Vec<Candidate>> {
        let degree = coefficients[0].0;
        if let Some(roots) = self.by_shift(ring, coefficients, var)? {
            return Ok(roots);
        }
        if !is_constant {
            return Err(Error::unsupported(format!(
                "cannot solve for {}: a factor of degree {degree} has symbolic coefficients, and formulas end at degree 3",
                self.unknown
            )));
        }
        let poly = assembled(ring, coefficients, var)?;
        self.note("no formula fits this factor, so its roots are isolated and refined", || ring.write_poly(&poly));
        let found = match numbers {
            Some(numbers) => self.approximate_roots(&numbers, self.digits + SPARE_DIGITS)?,
            None => match self.rational_multiple(ring, &poly, var)? {
                Some(multiple) => return self.roots_among(ring, &poly, var, &multiple, u32::MAX),
                None => self.with_rounded_coefficients(ring, coefficients)?,
            },
        };
        Ok(found.iter().map(|root| Candidate::new(root.to_expr(), Finish::Round)).collect())
    }

    pub(super) fn approximate_roots(&self, numbers: &[Rational], digits: u32) -> Result<Vec<Approximation>> {
        let real = real_roots::rounded(numbers, digits, self.budget)?;
        let mut roots: Vec<_> =
            real.into_iter().map(|real| Approximation { real, imaginary: Rational::ZERO }).collect();
        let missing = numbers.len() - 1 - roots.len();
        if self.engine.complex && missing > 0 {
            roots.extend(complex_roots::non_real(numbers, missing, digits, self.budget)?);
        }
        Ok(roots)
    }

    /// Moves the mean of the roots to zero, which turns `(x - 1)^4 - 2` into a polynomial in a power.
    fn by_shift(&mut self, ring: &Ring, coefficients: &Coefficients, var: Var) -> Result<Option<Vec<Candidate>>> {
        let degree = coefficients[0].0;
        // The ring would apply an atom's relation to its powers.
        let is_shiftable = degree <= HIGHEST_SHIFTED && ring.atom(var).relation.is_none();
        if !is_shiftable || coefficients.get(1).is_none_or(|second| second.0 != degree - 1) {
            return Ok(None);
        }
        let all = dense(coefficients);
        let mean = ring.div(&all[1], &all[0].scale(&(-i64::from(degree)).into()))?;
        let moved = ring.sum([Poly::var(var).into(), mean.clone()])?;
        let mut shifted = Fraction::from(Rational::ZERO);
        for coefficient in all {
            shifted = ring.sum([ring.mul(&shifted, &moved)?, coefficient])?;
        }
        let shifted = shifted.top.coefficients_in(var);
        if common_exponent(&shifted) < 2 {
            return Ok(None);
        }
        let mean = ring.write(&mean);
        self.note("shift the unknown by the mean of the roots", || mean.clone());
        let roots = self.roots(ring, &shifted, var)?;
        Ok(Some(roots.iter().map(|root| root.map(|value| sum([mean.clone(), value]))).collect()))
    }

    /// A multiple with rational coefficients, if the polynomial's own are made of radicals.
    fn rational_multiple(&self, ring: &Ring, poly: &Poly, var: Var) -> Result<Option<Poly>> {
        if ring.atom(var).relation.is_some() {
            return Ok(None);
        }
        let mut multiple = poly.clone();
        while let Some(radical) = multiple.variables().into_iter().rfind(|other| *other != var) {
            match super::radicals::norm(ring, &multiple, radical)? {
                Some(norm) if !norm.is_zero() => multiple = norm,
                _ => return Ok(None),
            }
        }
        Ok(Some(multiple))
    }

    /// The roots of `poly` among those of its multiple's factors, up to a degree.
    fn roots_among(
        &mut self,
        ring: &Ring,
        poly: &Poly,
        var: Var,
        multiple: &Poly,
        most: u32,
    ) -> Result<Vec<Candidate>> {
        let mut roots = Vec::new();
        let unknown = Expr::variable(self.unknown.clone());
        let working = std::mem::take(&mut self.solution.working);
        for (factor, _) in
            multiple.factor(self.budget)?.factors.iter().filter(|(factor, _)| factor.degree_in(var) <= most)
        {
            for root in self.roots(ring, &factor.coefficients_in(var), var)? {
                if !self.may_hold(&root.conditions)? {
                    continue;
                }
                let (mut derivative, mut multiplicity) = (poly.clone(), 0);
                while self.is_root(&written_in(ring, &derivative.coefficients_in(var), &unknown), &root)? {
                    (derivative, multiplicity) = (derivative.derivative(var), multiplicity + 1);
                }
                roots.extend((multiplicity > 0).then(|| root.times(multiplicity)));
            }
        }
        self.solution.working = working;
        Ok(roots)
    }

    /// A cubic with radicals in its coefficients may have a root as simple as they are. Dividing it out leaves a quadratic.
    fn by_deflation(&mut self, ring: &Ring, coefficients: &Coefficients, var: Var) -> Result<Option<Vec<Candidate>>> {
        let poly = assembled(ring, coefficients, var)?;
        let Some(multiple) = self.rational_multiple(ring, &poly, var)? else { return Ok(None) };
        let Some(known) = self.roots_among(ring, &poly, var, &multiple, 2)?.pop() else { return Ok(None) };
        let root = known.value.clone().expect("a root has a value");
        self.note("a root, found by trial; divide it out", || root.clone());
        let (mut coefficient, mut quotient) = (Expr::integer(0), Expr::integer(0));
        for next in &dense(coefficients)[..3] {
            coefficient = coefficient * root.clone() + ring.write(next);
            quotient = quotient * Expr::variable(self.unknown.clone()) + coefficient.clone();
        }
        let mut roots = self.derived(&quotient)?;
        roots.push(Candidate { multiplicity: Some(1), ..known });
        Ok(Some(roots))
    }

    /// Real roots, for coefficients such as `pi`. A multiple root would split or vanish as the constant term is nudged.
    fn with_rounded_coefficients(&self, ring: &Ring, coefficients: &Coefficients) -> Result<Vec<Approximation>> {
        let unsure = || Error::unsupported("the roots of a factor with these coefficients could not be isolated");
        let digits = self.digits + SPARE_DIGITS;
        let mut numbers = Vec::new();
        for coefficient in dense(coefficients) {
            let value = eval::to_digits(&ring.write(&coefficient), 2 * digits, self.engine.field(), self.budget)?;
            numbers.push(Some(value.real).filter(|_| value.imaginary.is_zero()).ok_or_else(unsure)?);
        }
        let nudge = Rational::from(10).pow(-(digits as i32 + 20));
        let [low, high] = [&Rational::ONE - &nudge, &Rational::ONE + &nudge].map(|scale| {
            let mut nudged = numbers.clone();
            nudged.last_mut().into_iter().for_each(|constant| *constant = &*constant * &scale);
            self.approximate_roots(&nudged, digits)
        });
        let (low, high) = (low?, high?);
        let real =
            |roots: &[Approximation]| roots.iter().filter(|root| root.imaginary.is_zero()).cloned().collect::<Vec<_>>();
        if real(&low) == real(&high) { Ok(low) } else { Err(unsure()) }
    }

    pub(super) fn show_coefficients(&mut self, ring: &Ring, coefficients: &Coefficients) -> Result<()> {
        if !self.solution.working.is_wanted() {
            return Ok(());
        }
        let all = dense(coefficients);
        let written: Vec<Expr> = all.iter().map(|value| ring.write(value)).collect();
        // Capitals keep the names apart from the equation's own.
        let is_taken = written.iter().any(|value| !value.is_constant()) || "abcd".contains(&*self.unknown);
        let names = if is_taken { ["A", "B", "C", "D"] } else { ["a", "b", "c", "d"] };
        let named = names
            .iter()
            .zip(&written)
            .map(|(name, value)| Expr::variable(*name).related(Relation::Equal, value.clone()));
        self.note("the coefficients", || Expr::new(Op::List, named));
        let formula =
            if all.len() == 3 { "b^2 - 4*a*c" } else { "b^2*c^2 - 4*a*c^3 - 4*b^3*d - 27*a^2*d^2 + 18*a*b*c*d" };
        let formula = crate::syntax::parse(&if is_taken { formula.to_uppercase() } else { formula.into() })?;
        let value_of =
            |name: &Name| names.iter().position(|other| **other == **name).map(|place| written[place].clone());
        let value = crate::ops::polynomial::expand(self.engine, &formula.substitute(value_of), self.budget)?;
        let meaning =
            match (self.real_sign(&value)?.filter(|_| !written.iter().any(Expr::has_imaginary_unit)), all.len()) {
                (None, _) => "",
                (Some(sign), _) if sign.is_eq() => " is zero: a root is repeated",
                (Some(sign), 3) if sign.is_gt() => " is positive: two real roots",
                (Some(_), 3) => " is negative: no real root",
                (Some(sign), _) if sign.is_gt() => " is positive: three real roots",
                (Some(_), _) => " is negative: one real root",
            };
        self.note(&format!("the discriminant{meaning}"), || formula.related(Relation::Equal, value));
        Ok(())
    }
}
