//! A whole program as a run of assignments: what frames them is skipped, where that cannot change their meaning.

use rustc_hash::FxHashSet;

use super::{Dialect, Scanner};
use crate::error::{Error, Result};
use crate::syntax::Reader;
use crate::syntax::build::name_length;

/// What the statements so far mean for the next.
#[derive(Default)]
pub struct Listing {
    has_assigned: bool,
    has_ended: bool,
    /// How many `#if` are open.
    conditions: usize,
    /// The macros and the matrices, which are no variables.
    taken: FxHashSet<String>,
    assigned: FxHashSet<String>,
}

/// A statement that assigns nothing, and does not choose or repeat the assignments.
enum Frame<'c> {
    Idle,
    /// It is idle only before the first assignment, as `clear` is.
    Preamble,
    /// A function starts or ends.
    Boundary,
    /// It returns a formula that has no name.
    Formula,
    Macro(&'c str),
    If,
    EndIf,
}

impl Listing {
    /// The assignments that stand for the next statement, unless it is to be read as it is.
    pub fn take(&mut self, reader: &Reader, text: &str) -> Result<Option<Vec<String>>> {
        let Some(dialect) = reader.notation.dialect() else { return Ok(None) };
        let scanner = Scanner::of(dialect, text);
        let code = scanner.code().trim();
        if reader.passes_through(text) {
            return self.skip(dialect.frame(code)).map(|()| Some(Vec::new()));
        }
        if self.has_ended || self.conditions > 0 {
            let place = if self.has_ended { "after the end of the first function" } else { "inside an #if" };
            return Err(Error::unsupported(format!("this statement stands {place}")));
        }
        if let Some(name) = words(code).find(|word| self.taken.contains(*word)) {
            return Err(Error::unsupported(format!("{name} is a macro or a matrix, and so not a variable")));
        }
        self.has_assigned = true;
        let target = &code[..name_length(code)];
        let is_new = self.assigned.insert(target.into());
        let elements = (is_new && dialect.has_matrices).then(|| dialect.elements(text, code)).flatten();
        self.taken.extend(elements.is_some().then(|| target.into()));
        Ok(elements)
    }

    fn skip(&mut self, frame: Option<Frame>) -> Result<()> {
        match frame {
            Some(Frame::Idle) => {}
            Some(Frame::Preamble | Frame::Formula) if !self.has_assigned => {}
            Some(Frame::Boundary) => self.has_ended = self.has_assigned,
            Some(Frame::Macro(name)) => _ = self.taken.insert(name.into()),
            Some(Frame::If) => self.conditions += 1,
            Some(Frame::EndIf) => self.conditions = self.conditions.saturating_sub(1),
            Some(Frame::Formula) => {
                return Err(Error::unsupported("the results are the assigned names, so give this formula one"));
            }
            Some(Frame::Preamble) | None => {
                return Err(Error::unsupported("this statement is no assignment, and may change what those mean"));
            }
        }
        Ok(())
    }
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

fn has_only_names(code: &str, signs: &str) -> bool {
    code.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || c == '_' || signs.contains(c))
}

impl Dialect {
    fn frame<'c>(&self, code: &'c str) -> Option<Frame<'c>> {
        let ((word, after), layout) = (self.first_word(code), &self.layout);
        // A header may have its body on the same line. MATLAB's has one `=` of its own.
        let mut depth = 0;
        let assignments = code.chars().filter(|&c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == '=' && depth == 0
        });
        let assigns = assignments.count() > usize::from(word == "function" && self.has_matrices);
        let is_typed = || self.is_integer_type(&word).is_some() && !code.to_ascii_lowercase().contains("complex");
        Some(match &*word {
            "#" => self.directive(after)?,
            "return" if has_only_names(after, "[];,") || is_bracketed_list(after) => Frame::Boundary,
            "return" => Frame::Formula,
            // MATLAB works out only the results that are asked for.
            "if" if self.has_matrices && words(after).next() == Some("nargout") && asks_for_more(after) => Frame::Idle,
            _ if assigns => {
                let value = self.library.unqualified(code[self.assignment(code)? + 1..].trim_start());
                let declares = layout.declarers.has(&value[..name_length(value)]) && value.contains(['"', '\'']);
                (declares && value.trim_end_matches(';').ends_with(')')).then_some(Frame::Preamble)?
            }
            "{" | "}" if !after.trim_matches([' ', ';']).is_empty() => return None,
            _ if layout.boundaries.has(&word) => Frame::Boundary,
            _ if layout.idle.has(&word) => Frame::Idle,
            _ if layout.preamble.has(&word) => Frame::Preamble,
            _ if layout.keywords.has(&word) => return None,
            _ if self.has_casts() => {
                let (head, parameters) = code.split_once('(').unwrap_or((code, ""));
                let is_declaration = has_only_names(head, "*&,[];:") && words(head).nth(1).is_some();
                match is_declaration && !words(code).any(|word| word == "complex") {
                    true if parameters.is_empty() => Frame::Idle,
                    true if head.trim_end().contains(' ') && !parameters.ends_with(';') => Frame::Boundary,
                    true if head.trim_end().contains(' ') => Frame::Preamble,
                    _ => return None,
                }
            }
            _ => is_typed().then_some(Frame::Idle)?,
        })
    }

    fn directive<'c>(&self, text: &'c str) -> Option<Frame<'c>> {
        let mut words = words(text);
        Some(match (words.next()?, words.next().unwrap_or_default()) {
            ("include" | "pragma" | "else" | "elif" | "undef", _) => Frame::Idle,
            ("if" | "ifdef" | "ifndef", _) => Frame::If,
            ("endif", _) => Frame::EndIf,
            // These only supply what a compiler may lack.
            ("define", name) if self.library.constant(name).is_some() || self.is_integer_type(name).is_some() => {
                Frame::Idle
            }
            ("define", name) => Frame::Macro(name),
            _ => return None,
        })
    }
}

/// `(a, b)`, which calls nothing.
fn is_bracketed_list(text: &str) -> bool {
    text.trim_start().strip_prefix('(').is_some_and(|list| has_only_names(list, ",);"))
}

/// `nargout > 1`, with no statement after it.
fn asks_for_more(test: &str) -> bool {
    test.split_once('>').is_some_and(|(_, count)| count.trim_matches([' ', '=', ')']).parse::<u32>().is_ok())
}
