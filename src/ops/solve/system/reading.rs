//! The equations of a system as polynomials, and which of them to work on next.

use crate::algebra::Ring;
use crate::expr::Name;
use crate::poly::{Poly, Var};

/// Each of the polynomials has an unknown.
pub struct Reading<'a, 'u> {
    pub ring: Ring<'a>,
    pub unknowns: &'u [Name],
    pub polys: Vec<Poly>,
    /// Irreducible factors that are not zero at a solution.
    pub nonzero: Vec<Poly>,
}

/// An equation to solve and an unknown to solve it for, by their places. The fields before those say how good they are.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice {
    pub rank: Rank,
    unknown_count: usize,
    degree: u32,
    pub unknown: usize,
    pub equation: usize,
}

/// How good an equation is for giving an unknown, from the best down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// It is linear in it, with a constant slope.
    Outright,
    /// The slope has coefficients, but no unknown.
    Linear,
    /// No other equation has the unknown.
    Alone,
    Shared,
}

impl<'u> Reading<'_, 'u> {
    pub fn unknowns_in(&self, poly: &Poly) -> impl Iterator<Item = &'u Name> {
        self.unknowns.iter().filter(|name| !self.ring.vars_with(poly, name).is_empty())
    }

    pub fn place_of(&self, name: &Name) -> Option<usize> {
        self.unknowns.iter().position(|other| other == name)
    }

    pub fn is_over_rationals(&self) -> bool {
        let is_unknown = |var| self.unknowns.iter().any(|name| self.ring.atom(var).as_variable() == Some(name));
        self.polys.iter().flat_map(Poly::variables).all(is_unknown)
    }

    /// Each equation with each of its unknowns, best first.
    pub fn choices(&self) -> Vec<Choice> {
        let mut choices = Vec::new();
        for (equation, poly) in self.polys.iter().enumerate() {
            for (unknown, name) in self.unknowns.iter().enumerate() {
                let (degree, slope) = match self.ring.vars_with(poly, name)[..] {
                    [] => continue,
                    [var] if self.ring.atom(var).as_variable().is_some() => {
                        (poly.degree_in(var), Some(poly.derivative(var)))
                    }
                    _ => (u32::MAX, None),
                };
                let holders = self.polys.iter().filter(|other| !self.ring.vars_with(other, name).is_empty());
                let rank = match slope {
                    Some(slope) if self.ring.is_constant(&slope) => Rank::Outright,
                    Some(slope) if self.unknowns_in(&slope).next().is_none() => Rank::Linear,
                    _ if holders.count() == 1 => Rank::Alone,
                    _ => Rank::Shared,
                };
                choices.push(Choice { rank, unknown_count: self.unknowns_in(poly).count(), degree, unknown, equation });
            }
        }
        choices.sort();
        choices
    }

    /// An atom that holds all of one unknown, and the places of a divisor and a dividend that have it.
    /// The lowest degree is taken, and then the fewest equations; each step lowers one of those, so the steps end.
    pub fn division(&self) -> Option<(Var, usize, usize)> {
        let of_unknown = |name: &Name| {
            let mut vars = self.polys.iter().flat_map(|poly| self.ring.vars_with(poly, name));
            let var = vars.next().filter(|var| vars.all(|other| other == *var))?;
            let mut holders: Vec<_> = self.polys.iter().enumerate().filter(|(_, it)| it.degree_in(var) > 0).collect();
            holders.sort_by_key(|(_, poly)| (poly.degree_in(var), poly.len()));
            let [(divisor, lowest), (dividend, _), ..] = holders[..] else { return None };
            Some(((lowest.degree_in(var), holders.len()), (var, divisor, dividend)))
        };
        self.unknowns.iter().filter_map(of_unknown).min().map(|(_, division)| division)
    }
}
