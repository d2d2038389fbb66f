//! Takes a common factor out of a sum, or multiplies one in. Which is cheaper depends on what else holds the products.

use std::collections::BTreeMap;

use super::pool::{Part, Pool, Signed};

/// A longer sum is not multiplied out.
const LONGEST_DISTRIBUTED: usize = 4;

#[derive(Clone, Copy)]
pub enum Move {
    /// From all the terms that have it.
    TakeOut { sum: usize, factor: usize },
    /// The term is a product with the sum `inner` among its factors.
    MultiplyIn { sum: usize, term: usize, inner: usize },
}

impl Pool {
    fn factors_of(&self, term: usize) -> Vec<usize> {
        match &self.parts[term] {
            Part::Product(factors) => factors.iter().map(|factor| factor.0).collect(),
            _ => vec![term],
        }
    }

    pub fn moves(&self) -> Vec<Move> {
        let mut moves = Vec::new();
        for (sum, part) in self.parts.iter().enumerate() {
            let Part::Sum(terms) = part else { continue };
            let mut holders = BTreeMap::<usize, usize>::new();
            for &(term, _) in terms {
                let mut factors = self.factors_of(term);
                factors.dedup();
                for factor in factors {
                    *holders.entry(factor).or_default() += 1;
                    if matches!(&self.parts[factor], Part::Sum(inner) if inner.len() <= LONGEST_DISTRIBUTED) {
                        moves.push(Move::MultiplyIn { sum, term, inner: factor });
                    }
                }
            }
            moves.extend(
                holders.into_iter().filter(|(_, count)| *count > 1).map(|(factor, _)| Move::TakeOut { sum, factor }),
            );
        }
        moves
    }

    pub fn make(&mut self, change: Move) {
        let (Move::TakeOut { sum, .. } | Move::MultiplyIn { sum, .. }) = change;
        let mut terms = self.terms_of(sum);
        match change {
            Move::TakeOut { factor, .. } => {
                let holders = Vec::from_iter(terms.extract_if(.., |term| self.factors_of(term.0).contains(&factor)));
                let inner = holders.into_iter().map(|(term, sign)| (self.replaced(term, factor, None), sign)).collect();
                let inner = self.added(Part::Sum(inner));
                terms.push((self.added(Part::Product(vec![(factor, false), (inner, false)])), false));
            }
            Move::MultiplyIn { term, inner, .. } => {
                let (_, sign) = terms.remove(terms.iter().position(|held| held.0 == term).expect("the sum holds it"));
                for (member, own_sign) in self.terms_of(inner) {
                    terms.push((self.replaced(term, inner, Some(member)), sign != own_sign));
                }
            }
        }
        self.parts[sum] = Part::Sum(terms);
    }

    fn terms_of(&self, sum: usize) -> Vec<Signed> {
        let Part::Sum(terms) = &self.parts[sum] else { unreachable!("a move names sums") };
        terms.clone()
    }

    /// The term with one factor left out, or exchanged for another.
    fn replaced(&mut self, term: usize, old: usize, new: Option<usize>) -> usize {
        let mut factors = self.factors_of(term);
        factors.remove(factors.iter().position(|factor| *factor == old).expect("the term holds it"));
        self.added(Part::Product(factors.into_iter().chain(new).map(|factor| (factor, false)).collect()))
    }

    fn added(&mut self, part: Part) -> usize {
        self.parts.push(part);
        self.parts.len() - 1
    }
}
