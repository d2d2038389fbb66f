//! Inequalities, intervals and their unions, which are the same if they hold the same numbers.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::formulas::points;
use super::regions::Slice;
use super::{FALSE, Marker, Verdict, all, is_equation, is_true, lists};
use crate::ErrorKind;
use crate::error::Result;
use crate::eval::sample::Sample;
use crate::expr::{Constant, Expr, Name, Op, Relation};
use crate::ops::solve::{Line, Region};
use crate::syntax::answer::{Item, Joint};

/// How many variables are let run, and along how many lines each, to find where two sets differ.
const MOST_DIRECTIONS: usize = 4;
const LINES: usize = 4;

/// Whether it is an inequality, or a set that is not given by a list of members.
pub fn is_condition(item: &Item) -> bool {
    match item {
        Item::Chain(_, _) => !is_equation(item) || item.parts().iter().any(is_condition),
        Item::Joined(Joint::Comma | Joint::Or | Joint::And | Joint::Signs, members) => members.iter().any(is_condition),
        _ => matches!(item, Item::Member(..) | Item::SuchThat(..) | Item::Joined(..)),
    }
}

impl Marker<'_> {
    pub(super) fn sets(&self, key: &Item, answer: &Item) -> Result<Verdict> {
        // As in `D = (0, 1) ∪ (1, 2)`.
        if is_equation(key) && is_condition(key) || is_equation(answer) && is_condition(answer) {
            return self.equations(key, answer);
        }
        let by_parts = match (key, answer) {
            (Item::Joined(one, keys), Item::Joined(other, answers)) if one == other => match one {
                Joint::Without => self.in_order(keys, answers)?,
                _ => self.in_any_order(keys, answers, |key, answer| self.items(key, answer))?,
            },
            _ => FALSE,
        };
        if is_true(&by_parts) { Ok(by_parts) } else { self.with_units(key, answer, Self::plain_sets) }
    }

    fn plain_sets(&self, key: &Item, answer: &Item) -> Result<Verdict> {
        if let Some(((name, one), (other_name, other))) = as_set(key).zip(as_set(answer))
            && name.zip(other_name).is_none_or(|(name, other)| name == other)
            && (one != *key || other != *answer)
            && let verdict @ Verdict::True(_) = self.items(&one, &other)?
        {
            return Ok(verdict);
        }
        let (of_key, of_answer) = (variables(key), variables(answer));
        let names = &of_key | &of_answer;
        let mut unknowns = match (is_statement(key), is_statement(answer)) {
            (true, true) => names.clone(),
            (true, false) => &of_key - &of_answer,
            (false, true) => &of_answer - &of_key,
            (false, false) => BTreeSet::new(),
        };
        if unknowns.is_empty() {
            unknowns.insert("any number".into());
        }
        let by_numbers = self.along_lines(&names, &unknowns, |line, point, unknown| {
            let slice = Slice { line, point, unknown };
            Ok(slice.region(key)?.zip(slice.region(answer)?).map(Into::into))
        })?;
        match (&by_numbers, links(key).zip(links(answer))) {
            (Verdict::Unknown, Some((keys, answers))) => {
                let verdict = self.in_any_order(&keys, &answers, |key, answer| self.same_link(key, answer))?;
                Ok(if is_true(&verdict) { verdict } else { by_numbers })
            }
            _ => Ok(by_numbers),
        }
    }

    /// Whether one inequality is a multiple of the other, and they have values in the same places.
    fn same_link(&self, (key, one): &(Expr, Relation), (answer, other): &(Expr, Relation)) -> Result<Verdict> {
        let sign = match one {
            _ if one != other && one.mirrored() != *other => return Ok(FALSE),
            Relation::Equal | Relation::NotEqual => None,
            _ => Some(if one == other { Ordering::Greater } else { Ordering::Less }),
        };
        Ok(match self.multiples(&self.in_variables(key)?, &self.in_variables(answer)?, sign)? {
            Verdict::True(conditions) if !conditions.is_empty() => Verdict::Unknown,
            verdict => verdict,
        })
    }

    /// Compares two sets along lines on which one unknown runs and the other variables are fixed. With no others that
    /// settles it, and with some it can only refute. `regions` gives none for what is no set of numbers.
    pub(super) fn along_lines(
        &self,
        names: &BTreeSet<Name>,
        unknowns: &BTreeSet<Name>,
        regions: impl Fn(Line, &Sample, &Name) -> Result<Option<[Region; 2]>>,
    ) -> Result<Verdict> {
        let mut engine = self.engine.exact_for(&Expr::integer(0));
        let facts = std::mem::take(&mut engine.assumptions);
        engine.complex = false;
        let line = Line { engine: &engine, budget: &self.budget };
        let compare = |point: &Sample, unknown: &Name| {
            let Some(mut regions) = regions(line, point, unknown)? else { return Ok(FALSE) };
            for fact in facts.iter().filter(|fact| names.iter().any(|name| fact.mentions(name))) {
                let (Op::Relation(relation), [left, right]) = (fact.op(), fact.args()) else {
                    return Ok(Verdict::Unknown);
                };
                let allowed = line.solutions(&point.put_in(left), *relation, &point.put_in(right), unknown)?;
                for region in &mut regions {
                    *region = line.combined(region, &allowed, |a, b| a && b)?;
                }
            }
            let [key, answer] = regions;
            let cuts = key.cuts.iter().zip(&answer.cuts).map(|(key, answer)| self.formulas(key, answer));
            if key.holds == answer.holds { all(cuts) } else { Ok(FALSE) }
        };
        for unknown in unknowns.iter().take(MOST_DIRECTIONS) {
            let others = BTreeSet::from_iter(names.iter().filter(|name| *name != unknown).cloned());
            for point in points(&others).take(if others.is_empty() { 1 } else { LINES }) {
                match compare(&point, unknown) {
                    Ok(verdict) if others.is_empty() || matches!(verdict, Verdict::False(_)) => return Ok(verdict),
                    Err(error) if !matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Undefined) => {
                        return Err(error);
                    }
                    _ => {}
                }
            }
        }
        Ok(Verdict::Unknown)
    }
}

/// Whether it says something of a variable, where a set has none of its own.
fn is_statement(item: &Item) -> bool {
    match item {
        Item::Joined(_, members) => members.iter().any(is_statement),
        _ => matches!(item, Item::Chain(..) | Item::Member(..)),
    }
}

/// Whether commas join statements about several variables, which must then all hold.
pub fn is_system(item: &Item) -> bool {
    matches!(item, Item::Joined(Joint::Comma, members) if members.iter().all(is_statement)) && variables(item).len() > 1
}

fn variables(item: &Item) -> BTreeSet<Name> {
    let mut names = BTreeSet::from_iter(item.parts().iter().flat_map(variables));
    match item {
        Item::SuchThat(name, _) => names.retain(|other| !name.mentions(other)),
        Item::Member(name, _) => names.extend(name.variables()),
        _ => names.extend(item.formula().into_iter().flat_map(Expr::variables)),
    }
    names
}

/// The set, and the variable that is said to be in it, if nothing has to be solved. Its ends may be symbolic.
fn as_set(item: &Item) -> Option<(Option<&Expr>, Item)> {
    match item {
        Item::Member(name, set) => Some((Some(name), (**set).clone())),
        Item::SuchThat(name, condition) => as_set(condition).filter(|it| it.0 == Some(name)).map(|it| (None, it.1)),
        Item::Chain(sides, relations) => as_interval(sides, relations).map(|(name, set)| (Some(name), set)),
        Item::Joined(Joint::Or, members) => {
            let (names, sets): (Vec<_>, _) =
                members.iter().map(as_set).collect::<Option<Vec<_>>>()?.into_iter().unzip();
            names.iter().all(|name| *name == names[0]).then(|| (names[0], Item::Joined(Joint::Union, sets)))
        }
        _ => (!is_statement(item) && !lists::is_collection(item)).then(|| (None, item.clone())),
    }
}

fn as_interval<'a>(sides: &'a [Item], relations: &[Relation]) -> Option<(&'a Expr, Item)> {
    let sides = sides.iter().map(Item::formula).collect::<Option<Vec<_>>>()?;
    let place = usize::from(sides.len() > 2 || sides[0].as_variable().is_none());
    let name = sides[place].as_variable()?;
    let mut ends = [None, None];
    for (link, relation) in relations.iter().enumerate() {
        let (relation, bound) =
            if link < place { (relation.mirrored(), sides[link]) } else { (*relation, sides[link + 1]) };
        let end = match relation {
            Relation::Greater | Relation::GreaterOrEqual => &mut ends[0],
            Relation::Less | Relation::LessOrEqual => &mut ends[1],
            _ => return None,
        };
        if link > place
            || bound.mentions(name)
            || end.replace((bound.clone(), relation.admits(Ordering::Equal))).is_some()
        {
            return None;
        }
    }
    let ([low, high], infinity) = (ends, Expr::constant(Constant::Infinity));
    let (low, high) = (low.unwrap_or((-infinity.clone(), false)), high.unwrap_or((infinity, false)));
    Some((sides[place], Item::Tuple(vec![Item::Formula(low.0), Item::Formula(high.0)], [low.1, high.1])))
}

/// Each comparison that must hold, as one with zero.
fn links(item: &Item) -> Option<Vec<(Expr, Relation)>> {
    match item {
        Item::Chain(sides, relations) => {
            let link = |(pair, relation): (&[Item], &Relation)| {
                let difference = pair[0].formula()?.clone() - pair[1].formula()?.clone();
                (!difference.has_infinity()).then_some((difference, *relation))
            };
            sides.windows(2).zip(relations).map(link).collect()
        }
        Item::Joined(joint, members) if *joint == Joint::And || is_system(item) => {
            members.iter().map(links).collect::<Option<Vec<_>>>().map(|it| it.concat())
        }
        _ => None,
    }
}
