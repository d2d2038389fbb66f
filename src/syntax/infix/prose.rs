//! Words between values: `mod`, which is an operator, and those that are read as variables but seldom meant so.

use super::Parser;
use crate::syntax::lexer::Kind;
use crate::syntax::unknown::{self, NO_INTEGRATION};

const COMMANDS: [&str; 10] =
    ["solve", "simplify", "expand", "factor", "diff", "differentiate", "derivative", "eval", "evaluate", "plot"];
const SMALL_WORDS: [&str; 18] = [
    "of", "to", "from", "with", "when", "where", "if", "as", "is", "and", "or", "by", "plus", "minus", "times", "over",
    "squared", "wrt",
];

impl Parser<'_> {
    /// Whether the `mod` of `7 mod 3` comes next. In `2 mod(7, 3)` it is called.
    pub(super) fn is_at_mod(&self) -> bool {
        self.next.text == "mod"
            && !self.builder.is_value("mod")
            && self.lexer.clone().tokens().next().is_some_and(|after| match after.kind {
                Kind::Open | Kind::Brace => !self.outline().tuples.contains(&after.start),
                _ => true,
            })
    }

    /// For two factors that stand side by side, the second of which comes next.
    pub(super) fn note_prose(&mut self) {
        let is_parted = self.last.end() < self.next.start;
        for word in [self.last.text, self.next.text] {
            let advice = match word {
                "deg" | "degrees" => "an angle is written 30°",
                _ if !is_parted => continue,
                "x" if self.next.kind == Kind::Number => "the sign for times is *",
                _ if word.len() == 1 => continue,
                "choose" => "write binomial(n, k)",
                "multiplicity" => "what solve prints about a root is not part of a formula",
                "for" | "at" => "a line may end in `for x` or in `at x = 2`",
                _ if unknown::is_integral(word) => NO_INTEGRATION,
                _ if COMMANDS.contains(&word) => "a command is not part of a formula",
                _ if SMALL_WORDS.contains(&word) => "a formula uses symbols in place of words",
                _ => continue,
            };
            if !self.reader.is_variable(word) {
                self.notes.add("prose", || format!("`{word}` is read as a variable that multiplies; {advice}"));
            }
        }
    }
}
