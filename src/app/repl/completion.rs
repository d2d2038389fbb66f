//! What Tab offers.

use rustyline::completion::{Completer, FilenameCompleter};

use super::settings::{self, COMMANDS};
use crate::Operation;
use crate::expr::{Constant, Function};

pub struct Completion {
    /// The names that the user's definitions and rules have brought in.
    own_names: Vec<String>,
}

impl Completion {
    pub fn new(own_names: Vec<String>) -> Self {
        Self { own_names }
    }

    /// Where the word that ends `typed` starts, and what it may become.
    fn candidates(&self, typed: &str) -> (usize, Vec<String>) {
        let lead = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        // The 2 of `2si` is a factor.
        let start = typed.len() - typed[lead.len()..].trim_start_matches(|c: char| c.is_ascii_digit()).len();
        let mut words = match typed[..start].trim() {
            ":" => COMMANDS.iter().map(|[name, ..]| name[1..].into()).collect(),
            ":forget" => self.own_names.clone(),
            command if command.starts_with(':') && !command.starts_with(":assume") => settings::choices(command),
            before => {
                let functions = Function::ALL.iter().flat_map(|function| function.names().iter().copied());
                let functions = functions.filter(|name| crate::syntax::is_name(name));
                let operations = Operation::ALL
                    .iter()
                    .map(|operation| operation.name())
                    .chain([super::plot::WORD])
                    .filter(|_| before.is_empty());
                let built_in = functions.chain(Constant::ALL.map(Constant::name)).chain(operations);
                built_in.map(String::from).chain(self.own_names.iter().cloned()).collect()
            }
        };
        words.retain(|word| word.starts_with(&typed[start..]));
        words.sort();
        words.dedup();
        (start, words)
    }
}

impl Completer for Completion {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, _: &rustyline::Context) -> rustyline::Result<(usize, Vec<String>)> {
        if !line[..at].starts_with(":rules ") {
            return Ok(self.candidates(&line[..at]));
        }
        let (start, paths) = FilenameCompleter::new().complete_path(line, at)?;
        Ok((start, paths.into_iter().map(|path| path.replacement).collect()))
    }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completion {}
impl rustyline::validate::Validator for Completion {}
impl rustyline::Helper for Completion {}

#[cfg(test)]
mod tests {
    use super::Completion;

    #[test]
    fn the_last_word_is_completed_to_suit_its_place() {
        let completion = Completion::new(vec!["speed".into(), "θmax".into()]);
        let rows = [
            ("1 + sq", 4, "sqrt"),
            ("2sp", 1, "speed"),
            ("√θ", 3, "θmax"),
            ("sol", 0, "solve"),
            ("1 + sol", 4, ""),
            (":co", 1, "complex cost"),
            (":cost f", 6, "factored flops"),
            (":to la", 4, "latex"),
            (":forget s", 8, "speed"),
        ];
        for (typed, start, words) in rows {
            let (found_start, found) = completion.candidates(typed);
            assert_eq!((found_start, found.join(" ").as_str()), (start, words), "{typed}");
        }
    }
}
