//! A user's own operators, such as `&`, and comparisons as terms. Each is a call whose name is its symbol.

use super::{build, letters, lexer};
use crate::expr::{Expr, Op};

const COMPARISONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];
/// Made of signs that infix notation knows, yet never to be taken for arithmetic.
const UNMISTAKABLE: [&str; 8] = ["|", "||", "->", "<->", "=>", "<=>", "<<", ">>"];

/// How infix notation writes a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Call,
    Comparison,
    Between,
    Before,
    /// As a call with its name in backquotes, since `a ++ b` and `bit-and(a, b)` would read as arithmetic.
    Quoted,
}

/// Whether a word that is no name can stand at the head of an s-expression.
pub fn is_operator(word: &str) -> bool {
    let is_number = build::number_length(word.trim_start_matches(['+', '-'])) > 0;
    let is_hole = word.starts_with('?') && build::name_length(word) > 0;
    let is_visible = |c: char| !c.is_control() && !lexer::is_space(c) && !"(),;#\"\u{fffd}".contains(c);
    build::name_length(word) < word.len() && !is_number && !is_hole && word.chars().all(is_visible)
}

/// A comparison as a term that rules can rewrite. Anything else stays as it is.
pub fn as_term(expr: Expr) -> Expr {
    match expr.op() {
        Op::Relation(relation) => Expr::new(Op::Apply(relation.symbol().into()), expr.args().iter().cloned()),
        _ => expr,
    }
}

pub fn spelling(name: &str, arguments: usize) -> Spelling {
    if build::name_length(name) == name.len() {
        return Spelling::Call;
    }
    let is_foreign = name.char_indices().any(|(at, _)| lexer::symbol(&name[at..]).is_none());
    let is_sign = !name.contains(letters::is_in_name) && (is_foreign || UNMISTAKABLE.contains(&name));
    match arguments {
        2 if COMPARISONS.contains(&name) => Spelling::Comparison,
        2 if is_sign => Spelling::Between,
        1 if is_sign && is_foreign && name != "." => Spelling::Before,
        _ => Spelling::Quoted,
    }
}
