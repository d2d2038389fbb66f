//! The shunting-yard algorithm, which turns infix into reverse Polish notation, shown a token at a time.

use serde::Serialize;

use super::lexer::{Kind, Lexer, Token};
use super::{Notation, Reader, print, rpn};
use crate::error::{Error, Result};
use crate::expr::Expr;

/// Each row repeats the output so far, so the table grows with the square of this.
const MOST_TOKENS: usize = 1000;

/// The state after one token.
#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub token: String,
    pub action: String,
    pub output: String,
    pub stack: String,
}

/// How tightly an entry of the stack holds its operands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Bracket,
    Function,
    List,
    Relation,
    Sum,
    Product,
    Sign,
    Power,
}

struct Entry<'a> {
    text: &'a str,
    rank: Rank,
    operands: usize,
}

#[derive(Default)]
struct Yard<'a> {
    output: Vec<String>,
    stack: Vec<Entry<'a>>,
    actions: Vec<String>,
}

/// The table for the formula as it is printed in text.
pub fn table(expr: &Expr) -> Result<Vec<Row>> {
    let (text, reader) = (print(expr, Notation::Text)?, Reader::default());
    let tokens: Vec<_> = Lexer::new(&text, &reader).tokens().take(MOST_TOKENS + 1).collect();
    if tokens.len() > MOST_TOKENS {
        return Err(Error::limit("the formula is longer than the limit of 1,000 tokens for a shunting-yard table"));
    }
    let (mut yard, mut rows, mut at) = (Yard::default(), Vec::new(), 0);
    while let Some(mut token) = tokens.get(at).copied() {
        let kind = |offset: usize| tokens.get(at + offset).map(|token| token.kind);
        let after_value = at > 0 && matches!(tokens[at - 1].kind, Kind::Number | Kind::Name | Kind::Close);
        let is_sign = token.kind == Kind::Minus && !after_value;
        if is_sign && kind(1) == Some(Kind::Number) && kind(2) != Some(Kind::Caret) && tokens[at + 1].text != "0" {
            token = Token { kind: Kind::Number, text: &text[token.start..tokens[at + 1].end()], ..token };
            at += 1;
            yard.take(token, false);
        } else if is_sign {
            yard.push("neg", Rank::Sign, 1);
        } else {
            yard.take(token, kind(1) == Some(Kind::Open));
        }
        rows.push(yard.row(token.text));
        at += 1;
    }
    yard.pop_while(|_| true);
    rows.push(yard.row("end"));
    Ok(rows)
}

impl<'a> Yard<'a> {
    fn take(&mut self, token: Token<'a>, before_bracket: bool) {
        let rank = match token.kind {
            Kind::Name if before_bracket => return self.push(token.text, Rank::Function, 1),
            Kind::Name | Kind::Number => {
                self.output.push(rpn::word(token.text, 0).into());
                return self.actions.push("output".into());
            }
            Kind::Open => return self.push("(", Rank::Bracket, 0),
            Kind::Close => return self.close(),
            Kind::Comma => return self.comma(),
            Kind::Caret => return self.push("^", Rank::Power, 2),
            Kind::Times | Kind::Slash => Rank::Product,
            Kind::Plus | Kind::Minus => Rank::Sum,
            _ => Rank::Relation,
        };
        self.pop_while(|top| top >= rank);
        self.push(token.text, rank, 2);
    }

    fn close(&mut self) {
        self.pop_while(|top| top > Rank::Bracket);
        self.stack.pop();
        self.actions.push("drop (".into());
        self.pop_while(|top| top == Rank::Function);
    }

    fn comma(&mut self) {
        self.pop_while(|top| top > Rank::List);
        match self.stack.iter_mut().rfind(|entry| entry.rank != Rank::Bracket) {
            Some(owner) => {
                owner.operands += 1;
                self.actions.push("count one more".into());
            }
            None => self.push(",", Rank::List, 2),
        }
    }

    fn push(&mut self, text: &'a str, rank: Rank, operands: usize) {
        self.stack.push(Entry { text, rank, operands });
        self.actions.push(format!("push {text}"));
    }

    fn pop_while(&mut self, test: impl Fn(Rank) -> bool) {
        while let Some(Entry { text, operands, .. }) = self.stack.pop_if(|top| test(top.rank)) {
            self.output.push(rpn::word(text, operands).into());
            self.actions.push(format!("pop {text}"));
        }
    }

    fn row(&mut self, token: &str) -> Row {
        Row {
            token: token.into(),
            action: std::mem::take(&mut self.actions).join(", "),
            output: self.output.join(" "),
            stack: Vec::from_iter(self.stack.iter().map(|entry| entry.text)).join(" "),
        }
    }
}

/// The rows under a heading, in aligned columns.
pub fn lines(rows: &[Row]) -> Vec<String> {
    let cells = rows.iter().map(|row| [&row.token, &row.action, &row.output, &row.stack].map(String::as_str));
    let cells: Vec<_> = std::iter::once(["token", "action", "output", "stack"]).chain(cells).collect();
    let width = |column: usize| cells.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(200);
    let [a, b, c] = [0, 1, 2].map(width);
    let line = |[token, action, output, stack]: &[&str; 4]| format!("{token:a$}  {action:b$}  {output:c$}  {stack}");
    cells.iter().map(|row| line(row).trim_end().into()).collect()
}
