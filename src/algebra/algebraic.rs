//! Greatest common divisors of polynomials whose coefficients hold `i` or roots of numbers.
//!
//! Those atoms are numbers here and not variables, so that `x - i` divides `x^2 + 1`.

use super::Ring;
use crate::Error;
use crate::error::Result;
use crate::limits::recurse;
use crate::poly::{Poly, Var};

impl Ring<'_> {
    pub fn gcd(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        let (plain, rests) = self.without_plain_gcd(a, b)?;
        Ok(self.times(&plain, &self.hidden_gcd(&rests)?)?.primitive().1)
    }

    pub fn lcm(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        let (_, rests) = self.without_plain_gcd(a, b)?;
        let hidden = self.hidden_gcd(&rests)?;
        if hidden.as_constant().is_some() {
            return Ok(a.mul(&rests[1], self.budget)?);
        }
        Ok(self.times(a, &self.exact_quotient(rests[1].clone(), &hidden)?)?.primitive().1)
    }

    /// The gcd that shows when every atom is a variable, and what it leaves of each.
    fn without_plain_gcd(&self, a: &Poly, b: &Poly) -> Result<(Poly, [Poly; 2])> {
        let plain = a.gcd(b, self.budget)?;
        let rests = [a.cofactor(&plain, self.budget)?, b.cofactor(&plain, self.budget)?];
        Ok((plain, rests))
    }

    /// The gcd of polynomials that have no plain one.
    fn hidden_gcd(&self, [a, b]: &[Poly; 2]) -> Result<Poly> {
        if self.last_root(a).or(self.last_root(b)).is_none() { Ok(Poly::one()) } else { self.euclid(a, b) }
    }

    /// Euclid's algorithm on pseudo-remainders in one variable, with the contents found in the others.
    fn euclid(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        let (Some(first), Some(second)) = (self.last_unknown(a), self.last_unknown(b)) else { return Ok(Poly::one()) };
        let var = first.max(second);
        let ((a_content, mut a), (b_content, mut b)) = (self.split_content(a, var)?, self.split_content(b, var)?);
        loop {
            while !a.is_zero() && a.degree_in(var) >= b.degree_in(var) {
                let [of_a, of_b] = self.cancelling_multipliers(&a, &b, var)?;
                a = self.times(&a, &of_a)?.sub(&self.times(&b, &of_b)?);
            }
            if a.is_zero() {
                return self.times(&b, &recurse(|| self.euclid(&a_content, &b_content))?);
            }
            (a, b) = (b, self.split_content(&a, var)?.1);
        }
    }

    /// The gcd of the coefficients of the powers of `var`, and the rest, whose first coefficient is made rational.
    fn split_content(&self, poly: &Poly, var: Var) -> Result<(Poly, Poly)> {
        let mut coefficients = poly.coefficients_in(var).into_iter().map(|(_, coefficient)| coefficient);
        let first = coefficients.next().expect("the polynomial is not zero");
        let content = coefficients.try_fold(first, |content, next| recurse(|| self.euclid(&content, &next)))?;
        let rest = self.exact_quotient(poly.clone(), &content)?;
        let mut number = rest.clone();
        for var in rest.variables().into_iter().filter(|var| !self.is_root_of_number(*var)) {
            self.budget.spend(number.work())?;
            number = leading(&number, var).1;
        }
        Ok((content, self.exact_quotient(rest, &number)?.primitive().1))
    }

    /// What `a` and `b` are multiplied by to get the same leading term in `var`. The degree of `b` is not higher.
    fn cancelling_multipliers(&self, a: &Poly, b: &Poly, var: Var) -> Result<[Poly; 2]> {
        let ((a_degree, a_leading), (b_degree, b_leading)) = (leading(a, var), leading(b, var));
        Ok([b_leading, a_leading.mul(&Poly::var_power(var, a_degree - b_degree), self.budget)?])
    }

    fn exact_quotient(&self, mut rest: Poly, divisor: &Poly) -> Result<Poly> {
        let Some(var) = self.last_unknown(divisor) else { return self.times(&rest, &self.inverse(divisor)?) };
        let ((degree, below), mut quotient) = (leading(divisor, var), Poly::zero());
        while !rest.is_zero() {
            let (top, above) = leading(&rest, var);
            let shift = Poly::var_power(var, top.checked_sub(degree).ok_or_else(dependent_roots)?);
            let term = recurse(|| self.exact_quotient(above, &below))?.mul(&shift, self.budget)?;
            self.budget.spend(rest.work() + quotient.work())?;
            (rest, quotient) = (rest.sub(&self.times(&term, divisor)?), quotient.add(&term));
        }
        Ok(quotient)
    }

    /// The reciprocal of a number, by the extended Euclidean algorithm in its last root.
    fn inverse(&self, number: &Poly) -> Result<Poly> {
        let Some(var) = self.last_root(number) else {
            let value = number.as_constant().filter(|value| !value.is_zero()).ok_or_else(dependent_roots)?;
            return Ok(Poly::constant(value.recip()));
        };
        let (period, _) = self.atom(var).period().expect("a root has a relation");
        let wrap = Poly::var_power(var, period - number.degree_in(var));
        // Each pair is a multiple of the number, and its multiplier.
        let (mut a, mut b) = ((self.times(number, &wrap)?, wrap), (number.clone(), Poly::one()));
        loop {
            if a.0.degree_in(var) < b.0.degree_in(var) {
                std::mem::swap(&mut a, &mut b);
            }
            if b.0.degree_in(var) == 0 {
                return self.times(&b.1, &recurse(|| self.inverse(&b.0))?);
            }
            let [of_a, of_b] = self.cancelling_multipliers(&a.0, &b.0, var)?;
            let step = |a: &Poly, b: &Poly| Ok::<_, Error>(self.times(a, &of_a)?.sub(&self.times(b, &of_b)?));
            a = (step(&a.0, &b.0)?, step(&a.1, &b.1)?);
        }
    }

    /// A product, with the powers of roots lowered.
    fn times(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        let product = a.checked_mul(b, self.budget)?;
        let mut roots = product.variables().into_iter().filter(|var| self.is_root_of_number(*var));
        roots.try_fold(product, |product, var| Ok(self.reduce(product, var, 0)?.0))
    }

    fn last_root(&self, poly: &Poly) -> Option<Var> {
        poly.variables().into_iter().rfind(|var| self.is_root_of_number(*var))
    }

    fn last_unknown(&self, poly: &Poly) -> Option<Var> {
        poly.variables().into_iter().rfind(|var| !self.is_root_of_number(*var))
    }
}

/// The highest power of `var` in a polynomial that is not zero, and its coefficient.
fn leading(poly: &Poly, var: Var) -> (u32, Poly) {
    poly.coefficients_in(var).swap_remove(0)
}

fn dependent_roots() -> Error {
    Error::unsupported("the roots among the coefficients depend on each other in a way that could not be used")
}
