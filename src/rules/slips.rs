//! Warnings of rules that can be read, but hardly say what their author meant.

use std::collections::{BTreeMap, BTreeSet};

use super::native::USE_BUILT_INS;
use super::{Rule, is_hole};
use crate::expr::{Expr, Name};
use crate::syntax;

/// A name that so many rules use is no slip of the finger.
const USES_OF_A_MEANT_NAME: usize = 3;

/// The warnings for each rule, in order. A function is spoken of only where it first occurs.
pub fn slips<'r>(rules: impl IntoIterator<Item = &'r Rule>) -> Vec<Vec<String>> {
    let rules = Vec::from_iter(rules);
    let mut uses: BTreeMap<Name, usize> = BTreeMap::new();
    rules.iter().flat_map(|rule| rule.own_functions()).for_each(|name| *uses.entry(name).or_default() += 1);
    let mut seen = BTreeSet::new();
    let slips_of = |rule: &Rule| {
        let functions = rule.own_functions().into_iter().filter(|name| seen.insert(name.clone()));
        let of_functions = functions.filter_map(|name| taken_over(&name).or_else(|| misspelt(&name, &uses)));
        let of_notation =
            rule.looks_prefix.then(|| format!("it is read as {rule}; in prefix form, write `==>` or `<==>`"));
        of_notation.into_iter().chain(forgotten_marks(rule)).chain(of_functions).collect()
    };
    rules.into_iter().map(slips_of).collect()
}

/// A name that is a pattern variable elsewhere in the rule, or is one small letter. Constants have longer names, or capitals.
fn forgotten_marks(rule: &Rule) -> Vec<String> {
    let names: BTreeSet<Name> = rule.patterns().flat_map(Expr::variables).collect();
    let is_letter =
        |name: &str| matches!(name.trim_end_matches(|c: char| c.is_ascii_digit()).as_bytes(), [b'a'..=b'z']);
    let doubtful =
        names.iter().filter(|name| !is_hole(name) && (is_letter(name) || names.contains(&*format!("?{name}"))));
    doubtful
        .map(|name| format!("`{name}` stands only for the variable {name}; ?{name} would stand for any term"))
        .collect()
}

fn taken_over(name: &str) -> Option<String> {
    if syntax::yielding_function(name).is_some() {
        return Some(format!("`{name}` is taken over from the built-in one; the line `{USE_BUILT_INS}` keeps that"));
    }
    let (call, meaning) = syntax::usual_meaning(name)?;
    Some(format!("`{name}` is taken over from the built-in one: with these rules, {call} is not read as {meaning}"))
}

fn misspelt(name: &str, uses: &BTreeMap<Name, usize>) -> Option<String> {
    // Most words of three letters are one letter away from some function: `dot` and `not` from `cot`.
    let is_likely = |meant: &&str| name.len() > 3 || name.chars().all(|letter| meant.contains(letter));
    let is_near = |other: &&Name| uses[name] == 1 && uses[*other] > 1 && strsim::osa_distance(other, name) == 1;
    let own = || uses.keys().filter(is_near).map(|other| &**other).find(is_likely);
    let is_doubtful = name.len() > 2 && syntax::is_name(name) && uses[name] < USES_OF_A_MEANT_NAME;
    let meant = is_doubtful.then(|| syntax::function_near(name).filter(is_likely).or_else(own))??;
    Some(format!("`{name}` is an unknown function; did you mean `{meant}`?"))
}
