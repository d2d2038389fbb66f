//! A unit on one side only is ignored. Two different units never match.

use super::{FALSE, Marker, Verdict, is_true};
use crate::error::Result;
use crate::syntax::answer::{Item, Unit};

impl Marker<'_> {
    /// `compare` sees no units.
    pub(super) fn with_units(
        &self,
        key: &Item,
        answer: &Item,
        compare: fn(&Self, &Item, &Item) -> Result<Verdict>,
    ) -> Result<Verdict> {
        let (of_key, of_answer) = (units(key), units(answer));
        let mut both = of_key.iter().chain(&of_answer);
        let Some(unit) = both.next() else { return compare(self, key, answer) };
        if let Some(other) = both.find(|other| *other != unit) {
            self.note("units", format!("the units `{}` and `{}` differ, and none is converted", unit.0, other.0));
            return Ok(FALSE);
        }
        let ignoring = compare(self, &without_units(key, false), &without_units(answer, false))?;
        if !of_key.is_empty() && !of_answer.is_empty() {
            return Ok(ignoring);
        }
        // 25% is also a quarter, and 90° half of pi.
        if !is_true(&ignoring) && unit.value().is_some() {
            let as_number = compare(self, &without_units(key, true), &without_units(answer, true))?;
            if !matches!(as_number, Verdict::False(_)) {
                return Ok(as_number);
            }
        }
        self.note("unit", format!("only one side has the unit `{}`, so it is ignored", unit.0));
        Ok(ignoring)
    }
}

fn units(item: &Item) -> Vec<&Unit> {
    match item {
        Item::Quantity(_, unit) => vec![unit],
        _ => item.parts().iter().flat_map(units).collect(),
    }
}

fn without_units(item: &Item, as_numbers: bool) -> Item {
    match item {
        Item::Quantity(size, unit) => {
            Item::Formula(unit.value().filter(|_| as_numbers).into_iter().fold(size.clone(), |size, one| size * one))
        }
        _ => item.with_parts(|part| without_units(part, as_numbers)),
    }
}
