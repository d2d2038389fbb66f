//! Finds the code among comments and strings, a line at a time, and tells where a statement ends.

use super::{Dialect, Flow};

/// In fixed-form Fortran, code starts after so many columns, the last of which marks a continuation.
const MARGIN: usize = 6;

/// What a line is to the statement before it.
#[derive(PartialEq, Eq)]
pub enum Next {
    Part,
    Apart,
    /// A comment or an empty line: the one after it decides.
    Undecided,
}

pub struct Scanner {
    dialect: &'static Dialect,
    /// The lines so far, with spaces for line breaks, comments, continuation marks and the insides of strings.
    code: String,
    /// The length of `code` less the spaces at its end.
    filled: usize,
    lines: usize,
    /// The marks of the block comment that is open, and how many deep it is.
    comment: Option<((&'static str, &'static str), usize)>,
    brackets: usize,
    is_marked: bool,
    /// Whether the continuation mark touched a name or a number.
    may_cut_word: bool,
    has_margin: bool,
    assigns: bool,
}

impl Scanner {
    pub fn new(dialect: &'static Dialect) -> Self {
        Self {
            dialect,
            code: String::new(),
            filled: 0,
            lines: 0,
            comment: None,
            brackets: 0,
            is_marked: false,
            may_cut_word: false,
            has_margin: false,
            assigns: false,
        }
    }

    /// Of a whole text. Each piece of code keeps its place.
    pub fn of(dialect: &'static Dialect, text: &str) -> Self {
        let mut scanner = Self::new(dialect);
        text.split('\n').for_each(|line| scanner.feed(line));
        scanner
    }

    pub fn code(&self) -> &str {
        &self.code
    }

    fn is_in_comment(&self) -> bool {
        self.comment.is_some()
    }

    /// Whether the text stops where its comment or its continuation mark says that it goes on.
    pub fn is_cut_short(&self) -> bool {
        self.is_in_comment() || self.is_marked
    }

    pub fn feed(&mut self, line: &str) {
        if self.lines > 0 {
            let cuts_word = self.may_cut_word && line.starts_with(|c: char| c.is_alphanumeric() || c == '.');
            // The halves must not pass for two words.
            self.code.push(if cuts_word { '\\' } else { ' ' });
        }
        let (start, filled, margin) = (self.code.len(), self.filled, self.margin(line));
        (self.lines, self.may_cut_word) = (self.lines + 1, false);
        self.blank(margin);
        let mut is_marked = false;
        while let Some(rest) = line.get(self.code.len() - start..).filter(|rest| !rest.is_empty()) {
            is_marked |= self.take(line, rest);
        }
        self.is_marked = is_marked || (self.is_marked && self.filled == filled);
    }

    /// How much of the line's start is no code, by the rules of Fortran.
    fn margin(&mut self, line: &str) -> usize {
        if self.dialect.layout.flow != Flow::Columns {
            return 0;
        }
        let text = line.trim_start();
        if self.lines == 0 {
            let is_label = |label: &str| label.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit());
            self.has_margin = line.get(..MARGIN).is_some_and(|label| is_label(label) && label.ends_with(' '));
        }
        match self.is_marked {
            true if text.starts_with('&') => line.len() - text.len() + 1,
            true => 0,
            false if is_column_comment(line) => line.len(),
            false if self.lines > 0 && self.has_margin && is_column_continuation(line) => MARGIN,
            false => 0,
        }
    }

    /// Takes a piece from the start of `rest`, and tells whether it was the continuation mark.
    fn take(&mut self, line: &str, rest: &str) -> bool {
        let layout = &self.dialect.layout;
        let is_mark = |mark: &str| rest.starts_with(mark) && (!layout.blocks_stand_alone || line.trim() == mark);
        let is_comment = |text: &str| layout.comments.iter().any(|mark| text.starts_with(mark));
        let ends_line = |after: &str| after.trim_start().is_empty() || is_comment(after.trim_start());
        let first = rest.chars().next().unwrap_or_default();
        if let Some((marks @ (open, close), depth)) = self.comment {
            let (length, depth) = match is_mark(close) {
                true => (close.len(), depth - 1),
                false if layout.comments_nest && is_mark(open) => (open.len(), depth + 1),
                false => (first.len_utf8(), depth),
            };
            self.comment = (depth > 0).then_some((marks, depth));
            self.blank(length);
        } else if first.is_alphanumeric() || first == ' ' {
            self.keep(first);
        } else if let Some(&marks) = layout.block_comments.iter().find(|(open, _)| is_mark(open)) {
            self.comment = Some((marks, 1));
            self.blank(marks.0.len());
        } else if is_comment(rest) {
            self.blank(rest.len());
        } else if layout
            .continuation
            .is_some_and(|mark| rest.strip_prefix(mark).is_some_and(|after| mark == "..." || ends_line(after)))
        {
            self.may_cut_word =
                self.dialect.juxtaposes && self.code.ends_with(|c: char| c.is_alphanumeric() || c == '.');
            self.blank(rest.len());
            return true;
        } else if first == '"' || (first == '\'' && !ends_in_value(&self.code)) {
            let mut is_escaped = false;
            let inside = rest[1..].bytes().position(|byte| {
                let ends = byte == first as u8 && !is_escaped;
                is_escaped = byte == b'\\' && !is_escaped && layout.continuation == Some("\\");
                ends
            });
            self.keep(first);
            self.blank(inside.unwrap_or(rest.len() - 1));
            inside.inspect(|_| self.keep(first));
        } else {
            self.count(first);
            self.keep(first);
        }
        false
    }

    fn count(&mut self, sign: char) {
        let braces_are_blocks = self.dialect.layout.flow == Flow::Semicolons;
        match sign {
            '{' | '}' if braces_are_blocks => {}
            '(' | '[' | '{' => self.brackets += 1,
            ')' | ']' | '}' => self.brackets = self.brackets.saturating_sub(1),
            '=' if self.brackets == 0 => self.assigns = true,
            _ => {}
        }
    }

    fn keep(&mut self, character: char) {
        self.code.push(character);
        if !character.is_whitespace() {
            self.filled = self.code.len();
        }
    }

    fn blank(&mut self, bytes: usize) {
        self.code.extend(std::iter::repeat_n(' ', bytes));
    }

    /// Whether the next line has to be looked at. Without `looks_ahead`, only an unfinished statement waits.
    pub fn may_go_on(&self, looks_ahead: bool) -> bool {
        let (flow, code) = (self.dialect.layout.flow, &self.code[..self.filled]);
        let may_be_whole = match flow {
            Flow::Columns => self.has_margin && !code.is_empty(),
            Flow::Semicolons => self.assigns && !code.ends_with([';', '{', '}']),
            _ => false,
        };
        self.is_cut_short() || self.is_unfinished() || (looks_ahead && may_be_whole)
    }

    fn is_unfinished(&self) -> bool {
        let (flow, code) = (self.dialect.layout.flow, &self.code[..self.filled]);
        let ends_in_operator = code.ends_with(['+', '-', '*', '/', '^', '=', ',', '?', '&', '|', '<'])
            || (self.assigns && code.ends_with([':', '>']));
        let is_closed = flow == Flow::Semicolons && code.ends_with([';', '{']) && self.assigns;
        (flow >= Flow::Brackets && self.brackets > 0 && !is_closed) || (flow >= Flow::Operators && ends_in_operator)
    }

    /// Of the line after a statement that may go on.
    pub fn next(&self, line: &str) -> Next {
        if self.is_cut_short() {
            return Next::Part;
        }
        let alone = Self::of(self.dialect, line);
        let Some(first) = alone.code.trim_start().chars().next() else {
            return if alone.is_in_comment() { Next::Part } else { Next::Undecided };
        };
        let goes_on = match self.dialect.layout.flow {
            Flow::Columns => is_column_continuation(line),
            // A bracket that was left open by mistake must not take in all the formulas below it.
            _ if self.is_unfinished() => {
                let is_whole = ends_in_value(self.code[..self.filled].trim_end_matches(';'));
                !(is_whole && line.starts_with(char::is_alphanumeric))
            }
            _ => "+-*/%?:&|<>=;(,".contains(first),
        };
        if goes_on { Next::Part } else { Next::Apart }
    }
}

fn ends_in_value(code: &str) -> bool {
    code.ends_with(|c: char| c.is_alphanumeric() || "_.)]}'".contains(c))
}

/// `c = 1` and `c - x` are formulas.
fn is_column_comment(line: &str) -> bool {
    let Some(text) = line.strip_prefix(['c', 'C']) else { return line.starts_with('*') };
    let is_rule = ["--", "==", "***", ".."].iter().any(|rule| text.trim_start().starts_with(rule));
    let is_prose = text.starts_with([' ', '\t']) && text.trim_start().starts_with(char::is_alphanumeric);
    let is_comparison = text.trim_start().starts_with("==") && !text.contains("===");
    (is_rule && !is_comparison) || is_prose || text.trim().is_empty()
}

fn is_column_continuation(line: &str) -> bool {
    match line.strip_prefix("     ").map(str::as_bytes) {
        Some([mark, b' ', after @ ..]) if mark.is_ascii_alphabetic() => !after.trim_ascii_start().starts_with(b"="),
        Some([mark, ..]) => mark.is_ascii_graphic() && !mark.is_ascii_alphabetic() && !b"0!".contains(mark),
        _ => false,
    }
}
