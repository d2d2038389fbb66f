//! Which column of a table, or field of an object, holds the formula.

use std::sync::Arc;

use crate::syntax::excerpt;

const USUAL_NAMES: [&str; 3] = ["equation", "expression", "formula"];

#[derive(Clone, Default)]
pub struct Columns {
    /// The name given with `--column`.
    pub chosen: Option<Arc<str>>,
    /// The name given with `--against-column`.
    pub key: Option<Arc<str>>,
}

impl Columns {
    /// It is an error if several would do.
    pub fn find(&self, names: &[String]) -> Result<Option<usize>, String> {
        let matching =
            |test: &dyn Fn(&str) -> bool| Vec::from_iter((0..names.len()).filter(|&at| test(names[at].trim())));
        let found = match self.chosen.as_deref().map(str::trim) {
            None => matching(&is_usual_name),
            Some(chosen) => Some(matching(&|name| name == chosen))
                .filter(|exact| !exact.is_empty())
                .unwrap_or_else(|| matching(&|name| name.to_lowercase() == chosen.to_lowercase())),
        };
        match found[..] {
            [first, second, ..] => {
                let (first, second) = (excerpt(&names[first]), excerpt(&names[second]));
                Err(format!("both `{first}` and `{second}` could hold the formula; choose one with --column"))
            }
            _ => Ok(found.first().copied()),
        }
    }

    /// The place of the column, if it is given by its number.
    pub fn position(&self) -> Option<usize> {
        self.chosen.as_deref()?.trim().parse::<usize>().ok()?.checked_sub(1)
    }

    /// Whether these cells are a header in which that number is a name, as in `0,1,2` and `model,1,2`.
    pub fn is_named_in(&self, cells: &[String]) -> bool {
        let is_title = |cell: &str| {
            let is_words = cell.len() > 1 && cell.chars().all(|c| c.is_alphabetic() || c == ' ' || c == '_');
            is_words || cell.chars().all(|c| c.is_ascii_digit())
        };
        self.find(cells) != Ok(None) && cells.iter().all(|cell| is_title(cell.trim()))
    }

    /// Where the key is, if one is asked for.
    pub fn find_key(&self, names: &[String], kind: &str) -> Result<Option<usize>, String> {
        let Some(name) = &self.key else { return Ok(None) };
        let column = Self { chosen: Some(name.clone()), key: None };
        let found = column.find(names).map_err(|_| format!("more than one {kind} is named `{name}`"))?;
        let numbered = column.position().filter(|&at| kind == "column" && at < names.len());
        found.or(numbered).map(Some).ok_or_else(|| column.missing(kind))
    }

    /// `kind` is "column" or "field".
    pub fn missing(&self, kind: &str) -> String {
        match &self.chosen {
            Some(chosen) => format!("no {kind} is named `{chosen}`"),
            None => format!("no {kind} is named equation, expression or formula; name one with --column"),
        }
    }
}

pub fn is_usual_name(name: &str) -> bool {
    USUAL_NAMES.iter().any(|usual| usual.eq_ignore_ascii_case(name.trim()))
}

/// What to put after `result` and `error` so that they are new names: nothing, or `_2` and so on.
pub fn free_suffix(names: &[String]) -> String {
    suffix_beyond(&["result", "error", "steps"], names)
}

/// What to put after each of these stems so that it is none of the names.
pub fn suffix_beyond(stems: &[&str], names: &[String]) -> String {
    let ours = |name: &String| {
        let name = name.trim().to_ascii_lowercase();
        match stems.iter().find_map(|stem| name.strip_prefix(stem))? {
            "" => Some(1),
            suffix => suffix.strip_prefix('_')?.parse::<u32>().ok(),
        }
    };
    names.iter().filter_map(ours).max().map_or(String::new(), |last| format!("_{}", u64::from(last) + 1))
}
