//! One form for the several ways to write a list or to name a set.

use super::{equations, lists, sets};
use crate::expr::Relation;
use crate::syntax::answer::{Item, Joint};

const EMPTY: [&str; 3] = ["no solution", "no solutions", "empty set"];
const REAL_LINE: [&str; 2] = ["all real numbers", "all reals"];

pub fn tidied(item: &Item) -> Item {
    let says =
        |words: &str, phrases: &[&str]| phrases.iter().any(|it| it.eq_ignore_ascii_case(words.trim_end_matches('.')));
    match item.with_parts(tidied) {
        Item::Word(words, _) if says(&words, &EMPTY) => Item::Set(Vec::new()),
        Item::Word(words, _) if says(&words, &REAL_LINE) => Item::real_line(),
        Item::Set(members) => Item::Set(flattened(members)),
        Item::Member(name, set) => match *set {
            Item::Set(values) if !values.is_empty() => {
                let equation = |value| Item::Chain(vec![Item::Formula(name.clone()), value], vec![Relation::Equal]);
                Item::Joined(Joint::Comma, values.into_iter().map(equation).collect())
            }
            set => Item::Member(name, set.into()),
        },
        list @ Item::Joined(..) if sets::is_condition(&list) => list,
        // In `x = 1 and y = 2 or x = 3 and y = 4` the values go in pairs.
        Item::Joined(Joint::Or, members) => {
            let whole = |member: Item| equations::as_point(lists::members(&member)).unwrap_or(member);
            Item::Joined(Joint::Comma, flattened(members.into_iter().map(whole).collect()))
        }
        Item::Joined(_, members) => Item::Joined(Joint::Comma, flattened(members)),
        other => other,
    }
}

fn flattened(members: Vec<Item>) -> Vec<Item> {
    let opened = |member| if let Item::Joined(Joint::Comma, inner) = member { inner } else { vec![member] };
    members.into_iter().flat_map(opened).collect()
}
