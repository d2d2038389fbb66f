//! Products of powers of variables.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::work::Spent;

pub type Var = u32;

/// A product of powers. The order is lexicographic, and a lower variable is more significant.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(SmallVec<[(Var, u32); 4]>);

impl Monomial {
    pub fn one() -> Self {
        Self::default()
    }

    /// The variables are distinct, and may come in any order.
    pub fn from_powers(powers: impl IntoIterator<Item = (Var, u32)>) -> Self {
        let mut monomial = Self(powers.into_iter().filter(|&(_, exponent)| exponent > 0).collect());
        monomial.0.sort_unstable();
        monomial
    }

    /// The positive exponents, by ascending variable.
    pub fn powers(&self) -> &[(Var, u32)] {
        &self.0
    }

    pub fn degree_in(&self, var: Var) -> u32 {
        self.0.binary_search_by_key(&var, |power| power.0).map_or(0, |index| self.0[index].1)
    }

    pub fn total_degree(&self) -> u64 {
        self.0.iter().map(|power| u64::from(power.1)).sum()
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// What one pass over the powers costs, in the units of a work budget.
    pub(super) fn work(&self) -> u64 {
        self.0.len() as u64 / 3
    }

    pub(super) fn map_exponents(&self, mut change: impl FnMut(Var, u32) -> u32) -> Self {
        let mut changed = Self::one();
        for &(var, exponent) in self.powers() {
            let exponent = change(var, exponent);
            if exponent > 0 {
                changed.0.push((var, exponent));
            }
        }
        changed
    }

    pub fn without(&self, dropped: Var) -> Self {
        self.map_exponents(|var, exponent| if var == dropped { 0 } else { exponent })
    }

    /// The product with a power of a variable that does not occur yet.
    pub fn with(&self, var: Var, exponent: u32) -> Self {
        let mut product = self.clone();
        if exponent > 0 {
            product.0.insert(self.0.partition_point(|power| power.0 < var), (var, exponent));
        }
        product
    }

    /// Fails if an exponent overflows.
    pub(super) fn mul(&self, other: &Self) -> Result<Self, Spent> {
        let mut product = Self::one();
        let mut rest = other.powers();
        for &(var, mut exponent) in self.powers() {
            while let Some((&power, later)) = rest.split_first().filter(|(power, _)| power.0 <= var) {
                if power.0 == var {
                    exponent = exponent.checked_add(power.1).ok_or(Spent)?;
                } else {
                    product.0.push(power);
                }
                rest = later;
            }
            product.0.push((var, exponent));
        }
        rest.iter().for_each(|&power| product.0.push(power));
        Ok(product)
    }

    pub fn div(&self, divisor: &Self) -> Option<Self> {
        let mut quotient = Self::one();
        let mut rest = divisor.powers();
        for &(var, mut exponent) in self.powers() {
            if let Some((power, later)) = rest.split_first().filter(|(power, _)| power.0 == var) {
                exponent = exponent.checked_sub(power.1)?;
                rest = later;
            }
            if exponent > 0 {
                quotient.0.push((var, exponent));
            }
        }
        rest.is_empty().then_some(quotient)
    }

    pub(super) fn gcd(&self, other: &Self) -> Self {
        self.map_exponents(|var, exponent| exponent.min(other.degree_in(var)))
    }
}

// The derived clone copies power by power.
impl Clone for Monomial {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let (ours, theirs) = (self.powers(), other.powers());
        match ours.iter().zip(theirs).find(|(a, b)| a != b) {
            Some((a, b)) => b.0.cmp(&a.0).then(a.1.cmp(&b.1)),
            None => ours.len().cmp(&theirs.len()),
        }
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
