//! Kinds of polynomial that factor by formula, much faster than by lifting.

use num_integer::gcd;

use super::{Monomial, Poly, Var};
use crate::expr::Rational;
use crate::work::{Budget, Spent};

impl Poly {
    /// The irreducible factors, repeats included, of a polynomial that is primitive in `var` and of degree two.
    pub(super) fn factor_quadratic(&self, var: Var, budget: &Budget) -> Result<Vec<Self>, Spent> {
        let mut coefficients = [Self::zero(), Self::zero(), Self::zero()];
        for (degree, coefficient) in self.coefficients_in(var) {
            coefficients[degree as usize] = coefficient;
        }
        let [c, b, a] = coefficients;
        let discriminant = b.mul(&b, budget)?.sub(&a.mul(&c, budget)?.scale(&4.into()));
        let Some(root) = discriminant.square_root(budget)? else { return Ok(vec![self.clone()]) };
        let factor = self.derivative(var).add(&root).primitive_in(var, budget)?;
        Ok(vec![self.cofactor(&factor, budget)?, factor])
    }

    /// The square root of a polynomial with integer coefficients, found term by term.
    fn square_root(&self, budget: &Budget) -> Result<Option<Self>, Spent> {
        let Some((monomial, coefficient)) = self.terms.first() else { return Ok(Some(Self::zero())) };
        budget.spend(10 * coefficient.work() + self.work())?;
        let is_square = monomial.powers().iter().all(|power| power.1 % 2 == 0);
        let Some(size) = coefficient.root(2).filter(|_| is_square) else { return Ok(None) };
        let lead = monomial.map_exponents(|_, exponent| exponent / 2);
        let highest = Monomial::from_powers(self.occurrences().iter().map(|each| (each.var, each.degree / 2)));
        let inverse = &Rational::HALF / &size;
        let mut root = Self::term(lead.clone(), size);
        let mut rest = Self { terms: self.terms[1..].to_vec() };
        while let Some((monomial, coefficient)) = rest.terms.first() {
            budget.spend(4 + rest.work() + 2 * root.work())?;
            let coefficient = coefficient * &inverse;
            let monomial = monomial.div(&lead).filter(|next| highest.div(next).is_some() && coefficient.is_integer());
            let Some(next) = monomial.map(|monomial| Self::term(monomial, coefficient)) else { return Ok(None) };
            let longer = root.add(&next);
            rest = rest.sub(&longer.add(&root).mul(&next, budget)?);
            root = longer;
        }
        Ok(Some(root))
    }

    /// The cyclotomic factors, if this is a sum or a difference of two coprime monomials.
    pub(super) fn factor_cyclotomic(&self, budget: &Budget) -> Result<Option<Vec<Self>>, Spent> {
        let [first, second] = self.terms() else { return Ok(None) };
        if !first.1.is_one() || !second.1.abs().is_one() {
            return Ok(None);
        }
        let mut order = self.exponent_gcd();
        if second.1.is_positive() {
            order >>= order.trailing_zeros();
        }
        budget.spend(4 + u64::from(order.isqrt()) / 8)?;
        let inflate = |poly: &Self, by: u32| budget.spend(poly.work()).map(|()| poly.map_exponents(|_, old| old * by));
        let mut factors = vec![self.map_exponents(|_, exponent| exponent / order)];
        // For a new prime p, the polynomial of order n*p is that of order n at x^p over itself at x.
        while order > 1 {
            let prime = least_prime_factor(order);
            let raise = |factor| inflate(factor, prime)?.cofactor(factor, budget);
            let mut newest = factors.iter().map(raise).collect::<Result<Vec<_>, _>>()?;
            order /= prime;
            while order.is_multiple_of(prime) {
                let next = newest.iter().map(|factor| inflate(factor, prime)).collect::<Result<_, _>>()?;
                factors.extend(std::mem::replace(&mut newest, next));
                order /= prime;
            }
            factors.extend(newest);
        }
        Ok(Some(factors))
    }

    /// A proper factor of a primitive sum of two coprime terms. By Capelli's theorem there is none unless the sum is
    /// `u^p - v^p` for a prime `p`, or `u^4 + 4*v^4` up to a number.
    pub(super) fn binomial_divisor(&self, budget: &Budget) -> Result<Option<Self>, Spent> {
        let ((first, lead), (second, tail)) = (&self.terms[0], &self.terms[1]);
        let order = self.exponent_gcd();
        let root_work = 16 * self.work() * u64::from(self.bits().ilog2() / 2 + 1);
        budget.spend(root_work + u64::from(order.isqrt()) / 8)?;
        let ratio = tail / lead;
        let root = |monomial: &Monomial, index: u32| monomial.map_exponents(|_, exponent| exponent / index);
        let primitive = |terms| Ok(Some(Self::from_terms(terms).primitive().1));
        let mut untried = order;
        while untried > 1 {
            let prime = least_prime_factor(untried);
            while untried.is_multiple_of(prime) {
                untried /= prime;
            }
            budget.spend(root_work / 2)?;
            if let Some(size) = (-&ratio).root(prime) {
                return primitive(vec![(root(first, prime), Rational::MINUS_ONE), (root(second, prime), size)]);
            }
        }
        if order.is_multiple_of(4)
            && let Some(size) = (&ratio * &4.into()).root(4)
        {
            let last = (root(second, 2), &size.pow(2) * &Rational::HALF);
            return primitive(vec![(root(first, 2), Rational::ONE), (root(&first.mul(second)?, 4), size), last]);
        }
        Ok(None)
    }

    fn exponent_gcd(&self) -> u32 {
        self.terms.iter().flat_map(|term| term.0.powers()).fold(0, |common, power| gcd(common, power.1))
    }
}

fn least_prime_factor(value: u32) -> u32 {
    (2..=value.isqrt()).find(|&divisor| value.is_multiple_of(divisor)).unwrap_or(value)
}
