//! Cuts a program into statements: continued lines are joined, and a line that holds several is parted.

use std::collections::VecDeque;
use std::io;

use super::input::{Line, Source};
use crate::limits;
use crate::syntax::{Dialect, Next, Scanner};

/// The rest of a statement is looked for beyond only so many comments and empty lines.
const MOST_LINES_BETWEEN: usize = 1000;

pub struct Statements {
    dialect: &'static Dialect,
    /// Someone who types a whole statement must not have to type the next before it is answered.
    looks_ahead: bool,
    /// Lines that were looked at, and are no part of the statement before them.
    ahead: VecDeque<Line>,
    ready: VecDeque<Line>,
}

impl Statements {
    pub fn new(dialect: &'static Dialect, looks_ahead: bool) -> Self {
        Self { dialect, looks_ahead, ahead: VecDeque::new(), ready: VecDeque::new() }
    }

    pub fn next(&mut self, source: &mut Source) -> io::Result<Option<Line>> {
        if self.ready.is_empty()
            && let Some(first) = self.ahead.pop_front().map_or_else(|| source.line(), |line| Ok(Some(line)))?
        {
            let (mut whole, scanner) = self.joined(first, source)?;
            let mut statements = self.dialect.statements(scanner.code());
            // A line past the limit is cut short, and stays whole to be refused.
            if let Some(last) = statements.pop().filter(|last| last.start > 0 && whole.text.len() <= limits::LINE_BYTES)
            {
                let text = std::mem::take(&mut whole.text);
                self.ready.extend(statements.into_iter().map(|statement| whole.part(&text[statement])));
                whole.text = text[last].into();
            }
            self.ready.push_back(whole);
        }
        Ok(self.ready.pop_front())
    }

    fn joined(&mut self, mut whole: Line, source: &mut Source) -> io::Result<(Line, Scanner)> {
        let mut scanner = Scanner::of(self.dialect, &whole.text);
        while whole.text.len() <= limits::LINE_BYTES && scanner.may_go_on(self.looks_ahead) {
            let Some(last) = self.next_part(&scanner, source)? else { break };
            for line in self.ahead.drain(..=last) {
                scanner.feed(&line.text);
                whole.text.extend(["\n", &line.text]);
                whole.consumed += line.consumed;
                whole.is_legacy |= line.is_legacy;
                whole.last_at_hand = line.last_at_hand;
            }
        }
        Ok((whole, scanner))
    }

    /// The place in `ahead` of the next line that goes on with the statement.
    fn next_part(&mut self, scanner: &Scanner, source: &mut Source) -> io::Result<Option<usize>> {
        for at in 0..MOST_LINES_BETWEEN {
            if at == self.ahead.len() {
                self.ahead.extend(source.line()?);
            }
            match self.ahead.get(at).map(|line| scanner.next(&line.text)) {
                Some(Next::Part) => return Ok(Some(at)),
                Some(Next::Undecided) => {}
                Some(Next::Apart) | None => break,
            }
        }
        Ok(None)
    }
}
