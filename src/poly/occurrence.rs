//! How each variable occurs in a polynomial: what the algorithms choose their main variable by.

use smallvec::SmallVec;

use super::{Poly, Var};

#[derive(Clone, Copy)]
pub struct Occurrence {
    pub var: Var,
    pub degree: u32,
    /// How many terms have the variable.
    pub terms: usize,
    /// How many terms have it to the full degree.
    pub leading_terms: usize,
    /// Some power of the variable has a one-term coefficient, so any factor free of it is a monomial.
    pub has_lone_coefficient: bool,
}

pub type Occurrences = SmallVec<[Occurrence; 10]>;

impl Poly {
    /// One entry for each variable, ascending.
    pub(super) fn occurrences(&self) -> Occurrences {
        let mut powers = SmallVec::<[u64; 64]>::new();
        for (monomial, _) in &self.terms {
            for &(var, exponent) in monomial.powers() {
                powers.push(u64::from(var) << 32 | u64::from(exponent));
            }
        }
        powers.sort_unstable();
        let describe = |powers: &[u64]| {
            let highest = powers[powers.len() - 1];
            Occurrence {
                var: (highest >> 32) as Var,
                degree: highest as u32,
                terms: powers.len(),
                leading_terms: powers.iter().rev().take_while(|&&power| power == highest).count(),
                has_lone_coefficient: powers.len() + 1 == self.len()
                    || powers.chunk_by(|a, b| a == b).any(|like| like.len() == 1),
            }
        };
        powers.chunk_by(|a, b| a >> 32 == b >> 32).map(describe).collect()
    }
}

pub fn find(occurrences: &[Occurrence], var: Var) -> Option<&Occurrence> {
    occurrences.binary_search_by_key(&var, |occurrence| occurrence.var).ok().map(|index| &occurrences[index])
}
