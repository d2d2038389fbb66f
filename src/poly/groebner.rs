//! Gröbner bases by Buchberger's algorithm, and linear algebra on the remainders that they leave.
//!
//! The order is by degree and then reverse lexicographic, which keeps a basis small. That is the lexicographic order of
//! the partial sums of the exponents, so a monomial carries those in front of its own, and [`Poly`] does the arithmetic.

use super::{Monomial, Poly, Term, Var};
use crate::error::Result;
use crate::expr::Rational;
use crate::work::Budget;

/// The polynomials that vanish because some given ones do.
pub struct Ideal<'a> {
    /// Ascending.
    vars: Vec<Var>,
    basis: Vec<Row>,
    budget: &'a Budget,
}

/// The powers of one polynomial modulo an ideal. In what comes out, variable 0 stands for that polynomial.
pub struct Powers {
    /// In echelon form.
    rows: Vec<Row>,
    /// The least polynomial that it is a root of.
    pub minimal: Poly,
}

/// A graded polynomial, and what it is congruent to in other terms. Both have integer coefficients.
#[derive(Clone)]
struct Row {
    value: Poly,
    origin: Poly,
}

/// The least common multiple of two leading monomials, and their places in the basis.
type Pair = (Monomial, usize, usize);

impl<'a> Ideal<'a> {
    pub fn new(generators: &[Poly], budget: &'a Budget) -> Result<Self> {
        let mut vars: Vec<Var> = generators.iter().flat_map(Poly::variables).collect();
        vars.sort_unstable();
        vars.dedup();
        let mut ideal = Self { vars, basis: Vec::new(), budget };
        let mut pairs = Vec::new();
        for generator in generators {
            ideal.admit(Row { value: ideal.graded(&generator.primitive().1)?, origin: Poly::zero() }, &mut pairs)?;
        }
        while let Some((multiple, first, second)) = pairs.pop() {
            let [first, second] = [&ideal.basis[first], &ideal.basis[second]];
            let shift = multiple.div(&first.lead().0).expect("it is a multiple");
            let raised = first.value.mul(&Poly::term(shift, Rational::ONE), budget)?;
            let row = Row { value: raised, origin: Poly::zero() }.without_term(0, second, budget)?;
            ideal.admit(row, &mut pairs)?;
        }
        Ok(ideal)
    }

    /// Whether the generators have finitely many common zeros, complex ones included.
    pub fn has_finite_zeros(&self) -> bool {
        let leads: Vec<Vec<u32>> = self.basis.iter().map(|row| self.exponents(&row.lead().0)).collect();
        let is_power_of = |lead: &[u32], place| lead.iter().enumerate().all(|(at, &power)| at == place || power == 0);
        (0..self.vars.len()).all(|place| leads.iter().any(|lead| is_power_of(lead, place)))
    }

    /// The zeros must be finitely many, and the coefficients of `base` integers.
    pub fn powers_of(&self, base: &Poly) -> Result<Powers> {
        let (base, mut rows) = (self.graded(base)?, Vec::new());
        let mut power = Row { value: Poly::one(), origin: Poly::one() };
        loop {
            let row = self.remainder(power, &rows)?;
            if row.value.is_zero() {
                return Ok(Powers { rows, minimal: row.origin });
            }
            power =
                Row { value: row.value.mul(&base, self.budget)?, origin: row.origin.mul(&Poly::var(0), self.budget)? };
            self.budget.keep(row.value.bytes() + row.origin.bytes())?;
            rows.push(row);
        }
    }

    /// A variable as a sum of the powers, if it is one.
    pub fn in_powers(&self, var: Var, powers: &Powers) -> Result<Option<Poly>> {
        let row = self.remainder(Row { value: self.graded(&Poly::var(var))?, origin: Poly::var(1) }, &powers.rows)?;
        let slope = row.origin.derivative(1).as_constant().expect("it is linear in the variable");
        Ok(row.value.is_zero().then(|| Poly::var(1).sub(&row.origin.scale(&slope.recip()))))
    }

    /// Adds a row's remainder to the basis. Gebauer and Möller's criteria leave out the pairs that would add nothing.
    fn admit(&mut self, row: Row, pairs: &mut Vec<Pair>) -> Result<()> {
        let row = self.remainder(row, &[])?;
        let Some((lead, _)) = row.value.terms().first() else { return Ok(()) };
        self.budget.keep(row.value.bytes())?;
        self.budget.spend((self.basis.len().pow(2) + pairs.len()) as u64 * (1 + lead.work()))?;
        let multiples = self.basis.iter().map(|old| self.lcm(&old.lead().0, lead)).collect::<Result<Vec<_>>>()?;
        pairs.retain(|(multiple, first, second)| {
            multiple.div(lead).is_none() || multiples[*first] == *multiple || multiples[*second] == *multiple
        });
        for (place, multiple) in multiples.iter().enumerate() {
            let is_coprime = self.basis[place].lead().0.mul(lead)? == *multiple;
            let covers = |(at, other): (usize, &Monomial)| {
                if other == multiple { at < place } else { multiple.div(other).is_some() }
            };
            if !is_coprime && !multiples.iter().enumerate().any(covers) {
                pairs.push((multiple.clone(), place, self.basis.len()));
            }
        }
        pairs.sort_by(|a, b| b.cmp(a));
        self.basis.push(row);
        Ok(())
    }

    /// A multiple of what is left of a row by the basis, and by constant multiples of some more rows.
    fn remainder(&self, mut row: Row, more: &[Row]) -> Result<Row> {
        let mut place = 0;
        while let Some((monomial, _)) = row.value.terms().get(place) {
            self.budget.spend((1 + self.basis.len() + more.len()) as u64)?;
            let divisors = self.basis.iter().filter(|divisor| monomial.div(&divisor.lead().0).is_some());
            let divisor = divisors.min_by_key(|divisor| (divisor.lead().1.bits(), divisor.value.len()));
            match divisor.or_else(|| more.iter().find(|other| other.lead().0 == *monomial)) {
                Some(divisor) => row = row.without_term(place, divisor, self.budget)?,
                None => place += 1,
            }
        }
        Ok(row)
    }

    fn graded(&self, poly: &Poly) -> Result<Poly> {
        self.budget.spend((poly.len() * self.vars.len()) as u64)?;
        let term = |(monomial, coefficient): &Term| {
            Ok((graded(self.vars.iter().map(|var| monomial.degree_in(*var)).collect())?, coefficient.clone()))
        };
        Ok(Poly::from_terms(poly.terms().iter().map(term).collect::<Result<_>>()?))
    }

    fn exponents(&self, graded: &Monomial) -> Vec<u32> {
        let count = self.vars.len() as Var;
        (count..2 * count).map(|var| graded.degree_in(var)).collect()
    }

    fn lcm(&self, a: &Monomial, b: &Monomial) -> Result<Monomial> {
        graded(self.exponents(a).into_iter().zip(self.exponents(b)).map(|(a, b)| a.max(b)).collect())
    }
}

/// The monomial with these exponents, behind their partial sums from the longest down.
fn graded(exponents: Vec<u32>) -> Result<Monomial> {
    let (mut sums, mut sum) = (Vec::new(), 0u32);
    for exponent in &exponents {
        sum = sum.checked_add(*exponent).ok_or(crate::work::Spent)?;
        sums.push(sum);
    }
    Ok(Monomial::from_powers((0..).zip(sums.into_iter().rev().chain(exponents))))
}

impl Row {
    fn lead(&self) -> &Term {
        &self.value.terms()[0]
    }

    /// Cancels one term by a multiple of the divisor, without fractions or a common factor.
    fn without_term(&self, place: usize, divisor: &Self, budget: &Budget) -> Result<Self> {
        let ((monomial, coefficient), (lead, leading)) = (&self.value.terms()[place], divisor.lead());
        let ratio = coefficient * &leading.recip();
        let ours = Poly::constant(ratio.denominator());
        let theirs = Poly::term(monomial.div(lead).expect("the divisor fits"), ratio.numerator());
        let combined = |a: &Poly, b: &Poly| -> Result<Poly> { Ok(a.mul(&ours, budget)?.sub(&b.mul(&theirs, budget)?)) };
        let (value, origin) = (combined(&self.value, &divisor.value)?, combined(&self.origin, &divisor.origin)?);
        budget.spend(4 * (value.work() + origin.work()))?;
        let mut content = Rational::ZERO;
        for (_, coefficient) in value.terms().iter().chain(origin.terms()) {
            content = content.gcd(coefficient);
            if content.is_one() {
                break;
            }
        }
        let scale = if content.is_zero() { Rational::ONE } else { content.recip() };
        Ok(Self { value: value.scale(&scale), origin: origin.scale(&scale) })
    }
}
