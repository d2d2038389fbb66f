//! Lists and sets, whose members may come in any order. In a list it counts how often each does.

use rustc_hash::FxHashMap;

use super::{FALSE, Marker, Verdict, all, any, equations, is_equation, is_true};
use crate::error::Result;
use crate::limits::recurse;
use crate::syntax::answer::{Item, Joint};

pub fn is_collection(item: &Item) -> bool {
    matches!(item, Item::Set(_) | Item::Joined(Joint::Comma, _))
}

pub fn members(item: &Item) -> &[Item] {
    if is_collection(item) { item.parts() } else { std::slice::from_ref(item) }
}

impl Marker<'_> {
    pub(super) fn collections(&self, key: &Item, answer: &Item) -> Result<Verdict> {
        let (keys, answers) = (members(key), members(answer));
        if gives_coordinates(keys, answer) {
            return self.coordinates(keys, |point| self.items(point, &as_tuple(answer)));
        }
        if gives_coordinates(answers, key) {
            return self.coordinates(answers, |point| self.items(&as_tuple(key), point));
        }
        // `S = {1, 2}` names the whole set.
        let names_whole = |item| equations::named(item).is_some_and(|(_, value)| is_collection(value));
        if names_whole(key) || names_whole(answer) {
            return self.equations(key, answer);
        }
        let is_set = |item: &Item| matches!(item, Item::Set(_));
        let same = |key: &Item, answer: &Item| match is_set(key) == is_set(answer) {
            true => self.items(key, answer),
            false => Ok(FALSE),
        };
        if !is_set(key) && !is_set(answer) {
            return self.in_any_order(keys, answers, same);
        }
        let are_given = keys.iter().map(|key| any(answers.iter().map(|answer| same(key, answer))));
        all(are_given.chain(answers.iter().map(|answer| any(keys.iter().map(|key| same(key, answer))))))
    }

    /// `x = 1, y = 2` is the point `(1, 2)`, and so is `y = 2, x = 1`.
    fn coordinates(&self, values: &[Item], compare: impl Fn(&Item) -> Result<Verdict>) -> Result<Verdict> {
        equations::as_point(values).map_or(Ok(FALSE), |point| compare(&point))
    }

    /// Whether the members can be paired off.
    pub(super) fn in_any_order<T>(
        &self,
        keys: &[T],
        answers: &[T],
        same: impl Fn(&T, &T) -> Result<Verdict>,
    ) -> Result<Verdict> {
        if keys.len() != answers.len() {
            return Ok(FALSE);
        }
        let mut known = FxHashMap::<_, Verdict>::default();
        let mut verdict = |key: usize, answer: usize| -> Result<Verdict> {
            self.budget.spend(10)?;
            if let Some(verdict) = known.get(&(key, answer)) {
                return Ok(verdict.clone());
            }
            let verdict = same(&keys[key], &answers[answer])?;
            known.insert((key, answer), verdict.clone());
            Ok(verdict)
        };
        if let Some(partners) = pairing(keys.len(), &mut |key, answer| Ok(is_true(&verdict(key, answer)?)))? {
            return all(partners.into_iter().enumerate().map(|(answer, key)| verdict(key, answer)));
        }
        let possible = pairing(keys.len(), &mut |key, answer| Ok(!matches!(verdict(key, answer)?, Verdict::False(_))))?;
        Ok(possible.map_or(FALSE, |_| Verdict::Unknown))
    }
}

/// Whether the members give values to different things, while the other side does not name each.
/// `x_1 = 1, x_2 = 2` may be two roots.
fn gives_coordinates(values: &[Item], other: &Item) -> bool {
    let name = |value| Some(equations::named(value)?.0.formula()?.as_variable()?.clone());
    let Some(names) = values.iter().map(name).collect::<Option<Vec<_>>>() else { return false };
    let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').to_owned();
    match is_collection(other) {
        true => names.iter().any(|name| stem(name) != stem(&names[0])) && !members(other).iter().any(is_equation),
        false => names.iter().any(|name| *name != names[0]),
    }
}

fn as_tuple(item: &Item) -> Item {
    if let Item::Joined(_, members) = item { Item::Tuple(members.clone(), [false; 2]) } else { item.clone() }
}

type Fits<'a> = &'a mut dyn FnMut(usize, usize) -> Result<bool>;

/// A key for each answer. With a tolerance a key may fit several, so one that is placed may have to move.
fn pairing(count: usize, fits: Fits) -> Result<Option<Vec<usize>>> {
    let mut partners = vec![None; count];
    for key in 0..count {
        if !place(key, &mut partners, &mut vec![false; count], fits)? {
            return Ok(None);
        }
    }
    Ok(partners.into_iter().collect())
}

fn place(key: usize, partners: &mut [Option<usize>], tried: &mut [bool], fits: Fits) -> Result<bool> {
    for answer in (key..partners.len()).chain(0..key) {
        if !tried[answer] && fits(key, answer)? {
            tried[answer] = true;
            if partners[answer].map_or(Ok(true), |other| recurse(|| place(other, partners, tried, fits)))? {
                partners[answer] = Some(key);
                return Ok(true);
            }
        }
    }
    Ok(false)
}
