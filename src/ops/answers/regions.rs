//! The numbers that an interval, an inequality or a list stands for.

use super::{equations, is_equation, sets};
use crate::Error;
use crate::error::Result;
use crate::eval::sample::Sample;
use crate::expr::{Expr, Name, Relation};
use crate::ops::resolve;
use crate::ops::solve::{Line, Region};
use crate::syntax::answer::{Item, Joint};

/// One unknown runs along the line, and the point fixes the other variables.
#[derive(Clone, Copy)]
pub struct Slice<'a> {
    pub line: Line<'a>,
    pub point: &'a Sample,
    pub unknown: &'a Name,
}

impl Slice<'_> {
    /// There is none for what is no set of numbers, such as a word or the pair `(2, 1)`.
    pub fn region(&self, item: &Item) -> Result<Option<Region>> {
        self.region_of(&Expr::variable(self.unknown.clone()), item)
    }

    /// Where a statement holds, or where `subject` is in a set.
    fn region_of(&self, subject: &Expr, item: &Item) -> Result<Option<Region>> {
        let formulas = item.parts().iter().map(Item::formula).collect::<Option<Vec<_>>>();
        match (item, formulas.as_deref()) {
            (Item::Member(name, set), _) => self.region_of(name, set),
            (Item::SuchThat(name, condition), _) => {
                let unknown = name.as_variable().filter(|_| subject.as_variable() == Some(self.unknown));
                let unknown = unknown.ok_or_else(|| Error::unsupported("the set is not one of a plain variable"))?;
                let others = self.point.0.iter().filter(|(name, _)| *name != unknown);
                let point = Sample(others.map(|(name, value)| (name.clone(), value.clone())).collect());
                Slice { line: self.line, point: &point, unknown }.region(condition)
            }
            (Item::Tuple(_, closed), Some(&[low, high])) => self.interval(subject, [low, high], *closed),
            (Item::Chain(_, relations), Some(sides)) => {
                let links =
                    sides.windows(2).zip(relations).map(|(pair, relation)| self.link(pair[0], *relation, pair[1]));
                self.line.intersection(&links.collect::<Result<Vec<_>>>()?).map(Some)
            }
            (Item::Set(_) | Item::Joined(..), _) => self.joined(subject, item),
            _ => item.formula().map(|value| self.link(subject, Relation::Equal, value)).transpose(),
        }
    }

    fn fixed(&self, formula: &Expr) -> Result<Expr> {
        if formula.infinite_sign() != 0 {
            return Ok(formula.clone());
        }
        Ok(self.point.put_in(&resolve(self.line.engine, formula)?.expr))
    }

    fn link(&self, left: &Expr, relation: Relation, right: &Expr) -> Result<Region> {
        self.line.solutions(&self.fixed(left)?, relation, &self.fixed(right)?, self.unknown)
    }

    fn interval(&self, subject: &Expr, [low, high]: [&Expr; 2], closed: [bool; 2]) -> Result<Option<Region>> {
        let has_closed_infinity = closed[0] && low.has_infinity() || closed[1] && high.has_infinity();
        let is_fixed = low.is_constant() && high.is_constant();
        if has_closed_infinity || is_fixed && self.link(low, Relation::Less, high)?.is_empty() {
            return Ok(None);
        }
        let [from, to] = closed.map(|closed| if closed { Relation::LessOrEqual } else { Relation::Less });
        self.line.intersection(&[self.link(low, from, subject)?, self.link(subject, to, high)?]).map(Some)
    }

    fn joined(&self, subject: &Expr, item: &Item) -> Result<Option<Region>> {
        let joint = if let Item::Joined(joint, _) = item { Some(*joint) } else { None };
        let members = item.parts();
        if joint.is_none() && members.iter().any(|member| member.formula().is_none()) {
            return Ok(None);
        }
        // In `x != 1, 2` the relation is meant for each value.
        let member = |member: &Item| match (&members[0], member.formula(), joint) {
            (Item::Chain(sides, relations), Some(_), Some(Joint::Comma | Joint::Or | Joint::And))
                if sides.len() == 2 =>
            {
                self.region_of(subject, &Item::Chain(vec![sides[0].clone(), member.clone()], relations.clone()))
            }
            _ => self.region_of(subject, member),
        };
        let Some(regions) = members.iter().map(member).collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        let is_piece = |member: &Item| matches!(member, Item::Tuple(..)) || equations::named(member).is_some();
        Ok(Some(match joint {
            None | Some(Joint::Or | Joint::Union) => self.line.union(&regions)?,
            Some(Joint::And | Joint::Intersection) => self.line.intersection(&regions)?,
            Some(Joint::Without) => {
                self.line.combined(&regions[0], &self.line.union(&regions[1..])?, |a, b| a && !b)?
            }
            Some(_) if sets::is_system(item) && !members.iter().all(is_equation) => self.line.intersection(&regions)?,
            Some(_) if members.iter().any(is_piece) => self.line.union(&regions)?,
            // A comma means "and", unless nothing would be left.
            Some(_) => match self.line.intersection(&regions)? {
                common if common.is_empty() => self.line.union(&regions)?,
                common => common,
            },
        }))
    }
}
