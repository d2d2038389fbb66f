//! Matching among the factors of a product, where numbers and powers can be taken in part.

use std::ops::ControlFlow::Continue;

use smallvec::SmallVec;

use super::pattern::Pattern;
use super::pool::{Done, Fit, Pool};
use super::{Flow, Matcher};
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::node::Head;
use crate::expr::Rational;

/// Whether a reader would see `part` in `whole`: 2 in 6, 1/2 in 3/4, -1 in -5.
pub fn shows_in(part: &Rational, whole: &Rational) -> bool {
    if part.is_zero() || part.is_one() || whole.is_zero() {
        return part == whole;
    }
    if let (Some((a, b)), Some((c, d))) = (part.as_small(), whole.as_small()) {
        return (a > 0 || c < 0) && c % a == 0 && d % b == 0;
    }
    (part.is_positive() || whole.is_negative())
        && (&whole.numerator() / &part.numerator()).is_integer()
        && (&whole.denominator() / &part.denominator()).is_integer()
}

impl Matcher<'_, '_> {
    pub(super) fn factor(&mut self, pattern: &Pattern, pool: &Pool, done: Done<Self>) -> Flow {
        if let Some(wanted) = pattern.as_number() {
            return self.coefficient(wanted, pool, done);
        }
        if let Some(hole) = pattern.as_divisor_hole() {
            return self.divisor(hole, pool, done);
        }
        let one = Rational::ONE;
        let (wanted_base, wanted) = pattern.as_power().unwrap_or((pattern, &one));
        let may_split = wanted.is_integer() && !wanted.is_zero() && !matches!(wanted_base, Pattern::Node(Head::Pow, _));
        self.each_candidate(pattern, pool, &mut |matcher, position, member| {
            matcher.term(pattern, member, &mut |matcher| done(matcher, &pool.without(position)))?;
            let (base, exponent) = matcher.graph.base_and_exponent(member);
            if !may_split
                || !exponent.is_integer()
                || exponent.sign() != wanted.sign()
                || exponent.abs() <= wanted.abs()
            {
                return Continue(());
            }
            matcher.term(wanted_base, base, &mut |matcher| {
                let mut pool = pool.without(position);
                pool.leftover.powers.push((base, &exponent - wanted));
                done(matcher, &pool)
            })
        })
    }

    /// The pool with its number, if it has one, moved to what is left over.
    fn with_number_loose<'m>(&self, pool: &Pool<'m>) -> (Pool<'m>, bool) {
        let number = pool.free().find_map(|(position, member)| Some((position, self.graph.value(member)?)));
        let Some((position, value)) = number else { return (pool.clone(), false) };
        let mut pool = pool.without(position);
        pool.leftover.coefficient = &pool.leftover.coefficient * value;
        (pool, true)
    }

    fn coefficient(&mut self, wanted: &Rational, pool: &Pool, done: Done<Self>) -> Flow {
        let (mut pool, has_number) = self.with_number_loose(pool);
        // `2*sin(?a)*cos(?a)` is found with any coefficient, but `2*?a` would then be found everywhere.
        let is_anchored =
            pool.members.fit != Fit::Exact && pool.members.patterns.iter().any(|other| other.leading_call().is_some());
        let is_shown = has_number && shows_in(wanted, &pool.leftover.coefficient);
        let is_implied = (is_anchored || pool.members.fit == Fit::Term) && !wanted.is_zero();
        if !is_shown && !is_implied {
            return Continue(());
        }
        pool.leftover.coefficient = if wanted.is_zero() { Rational::ONE } else { &pool.leftover.coefficient / wanted };
        done(self, &pool)
    }

    pub(super) fn coefficient_hole(&mut self, hole: usize, pool: &Pool, done: Done<Self>) -> Flow {
        let (mut pool, has_number) = self.with_number_loose(pool);
        let coefficient = std::mem::replace(&mut pool.leftover.coefficient, Rational::ONE);
        let is_anchored = pool.members.patterns.iter().any(|other| !matches!(other, Pattern::Hole(_)));
        if !has_number && coefficient.is_one() && (pool.members.fit == Fit::Root || !is_anchored) {
            return Continue(());
        }
        self.bind_built(hole, |graph| graph.number(coefficient), &mut |matcher| done(matcher, &pool))
    }

    /// `/?b` takes the whole denominator, or any one factor of it.
    fn divisor(&mut self, hole: usize, pool: &Pool, done: Done<Self>) -> Flow {
        self.graph.afford(pool.members.ids.len() as u64 / 2);
        let mut parts: SmallVec<[(usize, Monomial, Rational); 2]> = SmallVec::new();
        for (position, member) in pool.free() {
            match (self.graph.value(member), self.graph.base_and_exponent(member)) {
                (Some(value), _) if !value.is_integer() => {
                    parts.push((position, Monomial::number(value.denominator()), value.numerator()))
                }
                (None, (base, exponent)) if exponent.is_negative() => {
                    let part = Monomial { coefficient: Rational::ONE, powers: smallvec::smallvec![(base, -&exponent)] };
                    parts.push((position, part, Rational::ONE));
                }
                _ => {}
            }
        }
        let singles = parts.chunks(1).filter(|_| parts.len() > 1);
        for chosen in std::iter::once(&parts[..]).chain(singles).filter(|chosen| !chosen.is_empty()) {
            let (mut pool, mut divisor) = (pool.clone(), Monomial::number(Rational::ONE));
            for (position, part, numerator) in chosen {
                pool.taken.push(*position);
                pool.leftover.coefficient = &pool.leftover.coefficient * numerator;
                divisor.coefficient = &divisor.coefficient * &part.coefficient;
                divisor.powers.extend(part.powers.iter().cloned());
            }
            self.bind_built(hole, |graph| graph.product_of(&divisor), &mut |matcher| done(matcher, &pool))?;
        }
        Continue(())
    }
}
