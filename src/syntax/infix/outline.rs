//! What a term will turn out to be. A test starts as any value does, so one pass over the tokens looks ahead.

use rustc_hash::FxHashSet;

use crate::syntax::lexer::{Kind, Token};

/// SymPy's functions that give a test.
pub const TEST_NAMES: [&str; 9] = ["And", "Or", "Not", "Eq", "Ne", "Lt", "Le", "Gt", "Ge"];

/// Each set holds the positions of first tokens.
#[derive(Default)]
pub struct Outline {
    /// Terms like `p ? a : b`.
    pub choices: FxHashSet<usize>,
    pub tests: FxHashSet<usize>,
    /// Brackets that hold just a test.
    pub bracketed_tests: FxHashSet<usize>,
    /// Brackets that hold a comma.
    pub tuples: FxHashSet<usize>,
}

/// A bracket, and the term that is open in it.
#[derive(Default)]
struct Level {
    bracket: usize,
    start: Option<usize>,
    is_test: bool,
}

impl Outline {
    pub fn of<'a>(tokens: impl Iterator<Item = Token<'a>>) -> Self {
        let (mut outline, mut outer, mut level) = (Self::default(), Vec::new(), Level::default());
        let mut last = "";
        for token in tokens {
            level.is_test |= TEST_NAMES.contains(&std::mem::replace(&mut last, token.text)) && token.kind == Kind::Open;
            let start = *level.start.get_or_insert(token.start);
            match token.kind {
                Kind::Open | Kind::Brace | Kind::Fence(_) => {
                    outer.push(std::mem::replace(&mut level, Level { bracket: token.start, ..Level::default() }));
                }
                Kind::Close | Kind::EndBrace | Kind::EndFence(_) => {
                    let holds_test = outline.end_term(&mut level) && !outline.tuples.contains(&level.bracket);
                    let holds_test = holds_test && token.kind == Kind::Close;
                    outline.bracketed_tests.extend(holds_test.then_some(level.bracket));
                    level = outer.pop().unwrap_or_default();
                    level.is_test |= holds_test;
                }
                Kind::Question => {
                    outline.choices.insert(start);
                    (level.start, level.is_test) = (None, false);
                }
                Kind::Comma if !outer.is_empty() => {
                    outline.tuples.insert(level.bracket);
                    outline.end_term(&mut level);
                }
                Kind::Comma | Kind::Colon | Kind::Define => _ = outline.end_term(&mut level),
                // In `y = p ? a : b` the first sign gives a name its value.
                Kind::Relation(_) if token.text == "=" && outer.is_empty() => _ = outline.end_term(&mut level),
                Kind::Relation(_) | Kind::And | Kind::Or | Kind::Not => level.is_test = true,
                _ => {}
            }
        }
        outline
    }

    /// Tells whether it was a test.
    fn end_term(&mut self, level: &mut Level) -> bool {
        let (start, is_test) = (level.start.take(), std::mem::take(&mut level.is_test));
        self.tests.extend(start.filter(|_| is_test));
        is_test
    }
}
