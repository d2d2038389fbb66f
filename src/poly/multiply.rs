//! Products and powers.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::ops::AddAssign;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::integers::{bits, product_work};
use super::{Monomial, Poly, Var};
use crate::Error;
use crate::expr::Rational;
use crate::expr::integer::{to_integer, to_rational};
use crate::limits::{self, EXPANSION_TERMS, NUMBER_DIGITS};
use crate::work::{Budget, Spent};

/// Up to this many products of terms are simply listed and sorted.
const FEW_PRODUCTS: usize = 100;
/// What a term takes while it is collected in a table and then listed, and what each of its powers adds.
const TERM_BYTES: f64 = 200.0;
const POWER_BYTES: f64 = 16.0;

impl Poly {
    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self, Spent> {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if short.len() > 1 && short.len().saturating_mul(long.len()) > FEW_PRODUCTS {
            return short.mul_large(long, budget);
        }
        budget.spend(1 + short.len() as u64 * long.work() + long.len() as u64 * short.work())?;
        // One long term is copied into every term of the other factor.
        if long.len() > FEW_PRODUCTS {
            check_size(long.len() as f64, short.most_powers(), short.bits() as f64, budget)?;
        }
        let mut terms = Vec::with_capacity(short.len() * long.len());
        for a in &short.terms {
            for b in &long.terms {
                terms.push((a.0.mul(&b.0)?, &a.1 * &b.1));
            }
        }
        Ok(if short.len() == 1 { Self { terms } } else { Self::from_terms(terms) })
    }

    pub fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self, Spent> {
        match (exponent, self.terms()) {
            (0, _) => return Ok(Self::one()),
            (1, _) | (_, []) => return budget.spend(self.work()).map(|()| self.clone()),
            (_, [(monomial, coefficient)]) => {
                budget.spend(2 + monomial.work())?;
                if monomial.powers().iter().any(|power| power.1.checked_mul(exponent).is_none()) {
                    return Err(Spent);
                }
                let monomial = monomial.map_exponents(|_, degree| degree * exponent);
                return Ok(Self::term(monomial, number_power(coefficient, exponent, budget)?));
            }
            (2, _) => return self.mul(self, budget),
            _ => {}
        }
        let (content, base) = self.paid_primitive(budget)?;
        let extent = Extent::of_product(&[(&base, exponent)])?;
        let terms = extent.terms().min(multisets(base.len() as u64 - 1, exponent.into()));
        let length = f64::from(exponent) * ((base.bits() - 1) as f64 + (base.len() as f64).log2());
        check_size(terms, extent.degrees.len().min(base.most_powers() * exponent as usize), length, budget)?;
        let power = if extent.is_packable() && exponent > 3 {
            base.pow_by_recurrence(exponent, &extent, budget)?
        } else {
            (1..exponent).try_fold(base.clone(), |power, _| power.mul(&base, budget))?
        };
        power.rescaled(&number_power(&content, exponent, budget)?, budget)
    }

    /// As [`Poly::mul`], with an error that names the limit.
    pub fn checked_mul(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        self.mul(other, budget).map_err(|_| limit_passed(&[(self, 1), (other, 1)], budget))
    }

    /// As [`Poly::pow`], with an error that names the limit.
    pub fn checked_pow(&self, exponent: u32, budget: &Budget) -> Result<Self, Error> {
        self.pow(exponent, budget).map_err(|_| limit_passed(&[(self, exponent)], budget))
    }

    /// The memory that it takes to form a product of so many terms, each with so many variables.
    pub fn working_bytes(terms: f64, powers: f64, coefficient_bits: f64) -> f64 {
        terms * (TERM_BYTES + POWER_BYTES * powers + coefficient_bits / 4.0)
    }

    /// The most variables in one term.
    fn most_powers(&self) -> usize {
        self.terms.iter().map(|term| term.0.powers().len()).max().unwrap_or(0)
    }

    fn rescaled(self, factor: &Rational, budget: &Budget) -> Result<Self, Spent> {
        if factor.is_one() { Ok(self) } else { self.mul(&Self::constant(factor.clone()), budget) }
    }

    fn mul_large(&self, other: &Self, budget: &Budget) -> Result<Self, Spent> {
        let ((a_content, a), (b_content, b)) = (self.paid_primitive(budget)?, other.paid_primitive(budget)?);
        let extent = Extent::of_product(&[(&a, 1), (&b, 1)])?;
        let (a_len, b_len) = (a.len() as u64, b.len() as u64);
        let terms = extent.terms().min((a_len * b_len) as f64);
        let length = a.bits() + b.bits() + u64::from(a_len.ilog2()) + 1;
        check_size(terms, extent.degrees.len().min(a.most_powers() + b.most_powers()), length as f64, budget)?;
        let unpacking = if extent.is_packable() { extent.degrees.len() as u64 / 3 } else { 0 };
        budget.spend((a_len + b_len + terms as u64) * (5 + unpacking))?;
        let row_work = b_len * product_work(a.bits(), b.bits());

        let packed = |monomial: &Monomial| extent.pack(monomial);
        let unpacked = |key| extent.unpack(key);
        let terms = if !extent.is_packable() {
            let row_work = row_work + 2 * (b.work() + b_len * a.work() / a_len);
            let (a, b) = (a.recoded(Monomial::clone, to_integer), b.recoded(Monomial::clone, to_integer));
            let sums = convolve(&a, &b, row_work, budget, |a, b| Ok((a.0.mul(&b.0)?, &a.1 * &b.1)))?;
            sums.into_iter().map(|(monomial, sum)| (monomial, to_rational(&sum))).collect()
        } else if let Some((a, b)) = a.in_words(&extent).zip(b.in_words(&extent)).filter(|_| length < 127) {
            let sums =
                convolve(&a, &b, 1 + row_work / 3, budget, |a, b| Ok((a.0 + b.0, i128::from(a.1) * i128::from(b.1))))?;
            sums.into_iter().map(|(key, sum)| (unpacked(key), to_rational(&sum.into()))).collect()
        } else {
            let (a, b) = (a.recoded(packed, to_integer), b.recoded(packed, to_integer));
            let sums = convolve(&a, &b, row_work, budget, |a, b| Ok((a.0 + b.0, &a.1 * &b.1)))?;
            sums.into_iter().map(|(key, sum)| (unpacked(key), to_rational(&sum))).collect()
        };
        Self { terms }.rescaled(&(&a_content * &b_content), budget)
    }

    /// With the monomials packed, `g = f^n` satisfies `f g' = n f' g`, which gives each term of `g` from earlier ones.
    fn pow_by_recurrence(&self, exponent: u32, extent: &Extent, budget: &Budget) -> Result<Self, Spent> {
        let base = self.recoded(|monomial| extent.pack(monomial), to_integer);
        let (lead_key, lead) = &base[0];
        let top = lead_key * u128::from(exponent);
        let weight_bits = self.bits() + u64::from(top.ilog2());
        let mut next = Some((top, to_integer(&number_power(&self.terms[0].1, exponent, budget)?)));
        let mut pending = BTreeMap::<u128, IBig>::new();
        let mut terms = Vec::new();
        while let Some((key, coefficient)) = next {
            let step = 2 + product_work(bits(&coefficient), weight_bits);
            budget.spend((base.len() as u64 + 3) * step + extent.degrees.len() as u64 / 2)?;
            if !coefficient.is_zero() {
                for (base_key, base_coefficient) in &base[1..] {
                    let Some(target) = key.checked_sub(lead_key - base_key) else { break };
                    let weight = (base_key * u128::from(exponent)) as i128 - key as i128;
                    *pending.entry(target).or_default() += &coefficient * (base_coefficient * weight);
                }
                terms.push((extent.unpack(key), to_rational(&coefficient)));
            }
            next = pending.pop_last().map(|(key, sum)| (key, -sum / (lead * (top - key))));
        }
        Ok(Self { terms })
    }

    fn recoded<K, C>(&self, key: impl Fn(&Monomial) -> K, coefficient: impl Fn(&Rational) -> C) -> Vec<(K, C)> {
        self.terms.iter().map(|term| (key(&term.0), coefficient(&term.1))).collect()
    }

    fn in_words(&self, extent: &Extent) -> Option<Vec<(u128, i64)>> {
        self.terms.iter().map(|term| Some((extent.pack(&term.0), term.1.to_i64()?))).collect()
    }
}

/// The non-zero sums of the products of all pairs, by descending key.
fn convolve<T, K: Hash + Ord, C: AddAssign + Default + PartialEq>(
    a: &[T],
    b: &[T],
    row_work: u64,
    budget: &Budget,
    product: impl Fn(&T, &T) -> Result<(K, C), Spent>,
) -> Result<Vec<(K, C)>, Spent> {
    // Paying by the row lets a timeout in, but a product that cannot be afforded should not start.
    if a.len() as u64 * row_work >= budget.left() {
        budget.spend(budget.left())?;
    }
    let mut sums = FxHashMap::<K, C>::with_capacity_and_hasher(2 * (a.len() + b.len()), Default::default());
    for a in a {
        budget.spend(row_work)?;
        for b in b {
            let (key, coefficient) = product(a, b)?;
            *sums.entry(key).or_default() += coefficient;
        }
    }
    let mut sums: Vec<_> = sums.into_iter().filter(|(_, sum)| *sum != C::default()).collect();
    sums.sort_unstable_by(|a, b| b.0.cmp(&a.0));
    Ok(sums)
}

fn number_power(base: &Rational, exponent: u32, budget: &Budget) -> Result<Rational, Spent> {
    if base.abs().is_one() {
        return Ok(if exponent.is_multiple_of(2) { Rational::ONE } else { base.clone() });
    }
    check_size(1.0, 0, (base.bits() - 1) as f64 * f64::from(exponent), budget)?;
    let length = base.bits() * u64::from(exponent);
    budget.spend(product_work(length / 2, length / 2))?;
    Ok(base.pow(exponent as i32))
}

/// Why a product of powers could not be formed.
fn limit_passed(powers: &[(&Poly, u32)], budget: &Budget) -> Error {
    let choices = powers.iter().map(|(base, exponent)| multisets(base.len().max(1) as u64 - 1, (*exponent).into()));
    match Extent::of_product(powers) {
        _ if budget.is_spent() => Spent.into(),
        Err(Spent) => Error::limit("a degree is higher than the limit of 4,294,967,295"),
        Ok(extent) if extent.terms().min(choices.product()) > EXPANSION_TERMS as f64 => limits::expansion_too_large(),
        Ok(_) if powers.iter().all(|(base, _)| base.len() == 1) => limits::number_too_long(),
        Ok(_) => {
            Error::limit("the expansion is larger than the limit: 1,000,000 digits a coefficient, 2 GiB of memory")
        }
    }
}

fn check_size(terms: f64, powers: usize, coefficient_bits: f64, budget: &Budget) -> Result<(), Spent> {
    let fits = terms <= EXPANSION_TERMS as f64
        && coefficient_bits <= NUMBER_DIGITS as f64 * std::f64::consts::LOG2_10
        && budget.has_room_for(Poly::working_bytes(terms, powers as f64, coefficient_bits));
    if fits { Ok(()) } else { Err(Spent) }
}

/// How many monomials in `variables` variables have at most this total degree; infinite if vast.
fn multisets(variables: u64, degree: u64) -> f64 {
    let (few, many) = (variables.min(degree), variables.max(degree));
    (1..=few).fold(1.0, |count, index| count * (many + index) as f64 / index as f64)
}

/// The degrees of a product that is yet to be formed.
struct Extent {
    degrees: Vec<(Var, u32)>,
    total_degree: u64,
}

impl Extent {
    fn of_product(powers: &[(&Poly, u32)]) -> Result<Self, Spent> {
        let (mut corner, mut total_degree) = (Monomial::one(), 0);
        for &(base, exponent) in powers {
            let occurrences = base.occurrences();
            let degrees = occurrences.iter().map(|each| Some((each.var, each.degree.checked_mul(exponent)?)));
            corner = corner.mul(&Monomial::from_powers(degrees.collect::<Option<Vec<_>>>().ok_or(Spent)?))?;
            total_degree +=
                base.terms.iter().map(|term| term.0.total_degree()).max().unwrap_or(0) * u64::from(exponent);
        }
        Ok(Self { degrees: corner.powers().to_vec(), total_degree })
    }

    /// An upper bound on the number of terms.
    fn terms(&self) -> f64 {
        let in_box: f64 = self.degrees.iter().map(|&(_, degree)| f64::from(degree) + 1.0).product();
        in_box.min(multisets(self.degrees.len() as u64, self.total_degree))
    }

    fn is_packable(&self) -> bool {
        self.degrees.iter().map(|&(_, degree)| u64::from(width(degree))).sum::<u64>() < 127
    }

    /// The exponents side by side in one number: keys then add and compare as monomials multiply and compare.
    fn pack(&self, monomial: &Monomial) -> u128 {
        self.degrees.iter().fold(0, |key, &(var, degree)| key << width(degree) | u128::from(monomial.degree_in(var)))
    }

    fn unpack(&self, mut key: u128) -> Monomial {
        Monomial::from_powers(self.degrees.iter().rev().map(|&(var, degree)| {
            let exponent = key & ((1 << width(degree)) - 1);
            key >>= width(degree);
            (var, exponent as u32)
        }))
    }
}

fn width(degree: u32) -> u32 {
    u32::BITS - degree.leading_zeros()
}
