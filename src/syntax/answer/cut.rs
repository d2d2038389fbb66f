//! Cuts an answer into pieces.

use std::borrow::Cow;
use std::ops::Range;

use super::pieces::{Bracket, Mark, Piece};
use super::{Commas, Joint, numbers};
use crate::syntax::latex_lexer::{self, command, group_length};
use crate::syntax::lexer::{self, Kind};

/// Commands whose argument is words.
pub const TEXTS: [&str; 8] = ["text", "textrm", "textbf", "textit", "textsf", "textnormal", "mbox", "hbox"];
/// Commands whose argument is a name, or perhaps a unit.
pub const FONTS: [&str; 4] = ["mathrm", "mathit", "mathbf", "operatorname"];
const MATRICES: [&str; 6] = ["pmatrix", "bmatrix", "Bmatrix", "matrix", "smallmatrix", "array"];
const DEGREES: [&str; 7] = ["^\\circ", "^{\\circ}", "{}^\\circ", "{}^{\\circ}", "^°", "°", "º"];
const LONGEST_WORDS: usize = 1024;

struct Cutter<'a> {
    line: &'a str,
    position: usize,
    is_latex: bool,
    commas: Commas,
    pieces: Vec<Piece<'a>>,
    open: Vec<Open>,
    follows_space: bool,
    has_comma: bool,
    has_rows: bool,
}

struct Open {
    bracket: Bracket,
    /// Whether a comma in it parts members.
    lists: bool,
}

pub fn cut(line: &str, is_latex: bool, commas: Commas) -> Vec<Piece<'_>> {
    let Range { start, end } = if is_latex { latex_lexer::formula(line) } else { 0..line.len() };
    let (line, pieces, open) = (&line[..end], Vec::new(), Vec::new());
    let mut cutter = Cutter {
        line,
        position: start,
        is_latex,
        commas,
        pieces,
        open,
        follows_space: false,
        has_comma: false,
        has_rows: line.contains(r"\\"),
    };
    while let Some(first) = line[cutter.position..].chars().next().filter(|first| *first != '#') {
        cutter.take_piece(first);
    }
    cutter.pieces
}

impl<'a> Cutter<'a> {
    fn rest(&self) -> &'a str {
        &self.line[self.position..]
    }

    fn skip(&mut self, length: usize) {
        (self.position, self.follows_space) = (self.position + length, true);
    }

    fn take(&mut self, mark: Mark, length: usize) {
        self.take_as(mark, length, &self.rest()[..length]);
    }

    fn take_as(&mut self, mark: Mark, length: usize, text: impl Into<Cow<'a, str>>) {
        match mark {
            Mark::Close(_) => drop(self.open.pop()),
            Mark::Joint(Joint::Comma) => self.has_comma = true,
            // As in `1, 2, and 3`.
            Mark::Joint(Joint::Or | Joint::And) => {
                drop(self.pieces.pop_if(|last| last.mark == Mark::Joint(Joint::Comma)))
            }
            _ => {}
        }
        let (span, follows_space) = (self.position..self.position + length, std::mem::take(&mut self.follows_space));
        self.pieces.push(Piece { mark, text: text.into(), span, depth: self.open.len(), follows_space });
        self.position += length;
        if let Mark::Open(bracket) = mark {
            let lists = self.is_within_list() || !matches!(bracket, Bracket::Unseen | Bracket::Matrix);
            self.open.push(Open { bracket, lists });
        }
    }

    fn is_within_list(&self) -> bool {
        self.open.last().is_some_and(|open| open.lists)
    }

    fn take_piece(&mut self, first: char) {
        let rest = self.rest();
        if let Some(degree) = DEGREES.iter().find(|degree| rest.starts_with(**degree)) {
            return self.take_as(Mark::Degree, degree.len(), "°");
        }
        let brace = if self.is_latex { Bracket::Unseen } else { Bracket::Curly };
        let mark = match first {
            _ if lexer::is_space(first) => return self.skip(first.len_utf8()),
            '$' | '~' if self.is_latex => return self.skip(1),
            '\\' if self.is_latex => return self.take_command(),
            '0'..='9' => return self.take_number(),
            '.' if rest[1..].starts_with(|c: char| c.is_ascii_digit() || c == '\\') => return self.take_number(),
            'a'..='z' | 'A'..='Z' => return self.take_letters(),
            '"' if rest[1..].contains('"') => return self.take(Mark::Words, rest[1..].find('"').unwrap_or(0) + 2),
            '{' if rest.starts_with("{,}") => return self.take(Mark::Other, 3),
            '(' => Mark::Open(Bracket::Round),
            ')' => Mark::Close(Bracket::Round),
            '[' => Mark::Open(Bracket::Square),
            ']' => Mark::Close(Bracket::Square),
            '{' => Mark::Open(brace),
            '}' => Mark::Close(brace),
            '⟨' => Mark::Open(Bracket::Angle),
            '⟩' => Mark::Close(Bracket::Angle),
            ',' | ';' => Mark::Joint(Joint::Comma),
            '∪' => Mark::Joint(Joint::Union),
            '∩' => Mark::Joint(Joint::Intersection),
            '∖' => Mark::Joint(Joint::Without),
            '∈' => Mark::In,
            '±' => Mark::PlusMinus,
            '∓' => Mark::MinusPlus,
            'ℝ' => Mark::Reals,
            '∅' => Mark::Empty,
            '&' => Mark::Cell,
            '%' => return self.take_as(Mark::Percent, 1, if self.is_latex { "\\%" } else { "%" }),
            '$' | '€' | '£' => Mark::Currency,
            ':' | '|' if !rest.starts_with(":=") => Mark::Divider,
            _ => match lexer::symbol(rest) {
                Some((Kind::Relation(relation), length)) => return self.take(Mark::Relation(relation), length),
                Some((Kind::Plus | Kind::Minus, _)) => Mark::Sign,
                Some((_, length)) => return self.take(Mark::Other, length),
                None => Mark::Other,
            },
        };
        self.take(mark, first.len_utf8());
    }

    fn take_number(&mut self) {
        let before = &self.line[..self.position];
        let goes_on_list = before.strip_suffix(',').is_some_and(|list| list.ends_with(|c: char| c.is_ascii_digit()));
        let stands_alone = !goes_on_list && !before.ends_with(|c: char| c.is_alphabetic() || "^_".contains(c));
        let is_money = self.pieces.last().is_some_and(|last| last.mark == Mark::Currency);
        let takes_commas = is_money || (self.commas == Commas::PartThousands && stands_alone && !self.is_within_list());
        let (number, length) = numbers::number(self.rest(), takes_commas);
        self.take_as(Mark::Number, length, number);
    }

    fn take_letters(&mut self) {
        let (word, after) = self.rest().split_at(self.rest().bytes().take_while(u8::is_ascii_alphabetic).count());
        let is_between = self.follows_space && !self.pieces.is_empty() && after.starts_with(' ');
        let opens = after.trim_start().starts_with(['(', '[', '{', '\\', 'ℝ']);
        let follows_set = self.pieces.last().is_some_and(|last| match last.mark {
            Mark::Close(bracket) => self.has_comma || bracket == Bracket::Curly,
            _ => false,
        });
        let mark = match word {
            "or" if is_between => Mark::Joint(Joint::Or),
            "and" if is_between => Mark::Joint(Joint::And),
            "in" if is_between && opens => Mark::In,
            "U" if follows_set && opens => Mark::Joint(Joint::Union),
            _ => Mark::Letters,
        };
        self.take(mark, word.len());
    }

    fn take_command(&mut self) {
        let (name, after) = command(self.rest());
        let length = 1 + name.len();
        let argument = after.trim_start();
        let group = group_length(argument, LONGEST_WORDS).map(|group| &argument[1..group - 1]);
        let whole = length + after.len() - argument.len() + group.map_or(0, |group| group.len() + 2);
        let mark = match (name, group) {
            ("left" | "right", _) if after.starts_with('|') => return self.take(Mark::Other, length + 1),
            ("left" | "right", _) if after.starts_with('.') => return self.skip(length + 1),
            ("middle", _) => return self.skip(length),
            (" ", _) if self.may_have_lost_backslash() => Mark::Row,
            _ if latex_lexer::is_unseen(name) => return self.skip(length),
            (_, Some(content)) if TEXTS.contains(&name) || FONTS.contains(&name) => {
                return self.take_words(name, content, whole);
            }
            ("mathbb", Some("R")) => return self.take(Mark::Reals, whole),
            ("begin" | "end", Some(kind)) => {
                let bracket = if MATRICES.contains(&kind) { Bracket::Matrix } else { Bracket::Environment };
                let columns = group_length(&self.rest()[whole..], LONGEST_WORDS).filter(|_| kind == "array");
                return match name {
                    "begin" => self.take(Mark::Open(bracket), whole + columns.unwrap_or(0)),
                    _ => self.take(Mark::Close(bracket), whole),
                };
            }
            ("{" | "lbrace", _) => return self.take_as(Mark::Open(Bracket::Curly), length, "\\{"),
            ("}" | "rbrace", _) => return self.take_as(Mark::Close(Bracket::Curly), length, "\\}"),
            ("$", _) => return self.take_as(Mark::Currency, length, "$"),
            ("langle", _) => Mark::Open(Bracket::Angle),
            ("rangle", _) => Mark::Close(Bracket::Angle),
            ("cup", _) => Mark::Joint(Joint::Union),
            ("cap", _) => Mark::Joint(Joint::Intersection),
            ("setminus" | "backslash", _) => Mark::Joint(Joint::Without),
            ("lor" | "vee", _) => Mark::Joint(Joint::Or),
            ("land" | "wedge", _) => Mark::Joint(Joint::And),
            ("in", _) => Mark::In,
            ("mid" | "colon", _) => Mark::Divider,
            ("pm", _) => Mark::PlusMinus,
            ("mp", _) => Mark::MinusPlus,
            ("emptyset" | "varnothing", _) => Mark::Empty,
            ("degree", _) => return self.take_as(Mark::Degree, length, "°"),
            ("%", _) => Mark::Percent,
            // As in `\\[2pt]`.
            ("\\", _) if after.starts_with('[') => {
                let spacing = after.bytes().take(LONGEST_WORDS).position(|byte| byte == b']');
                let spacing =
                    spacing.filter(|&end| ["pt", "em", "ex", "mm"].iter().any(|unit| after[..end].ends_with(unit)));
                return self.take_as(Mark::Row, length + spacing.map_or(0, |end| end + 1), "\\\\");
            }
            ("\\", _) => Mark::Row,
            _ => match latex_lexer::operator(name) {
                Some(Kind::Relation(relation)) => Mark::Relation(relation),
                _ => Mark::Other,
            },
        };
        self.take(mark, length);
    }

    /// Between double quotes a shell makes `\` of `\\`, and the rows of a matrix would run together.
    fn may_have_lost_backslash(&self) -> bool {
        let ends_entry =
            |last: &Piece| matches!(last.mark, Mark::Number | Mark::Letters | Mark::Close(_)) || last.text == "\\pi";
        !self.has_rows
            && self.follows_space
            && self.open.last().is_some_and(|open| open.bracket == Bracket::Matrix)
            && self.pieces.last().is_some_and(ends_entry)
    }

    fn take_words(&mut self, font: &str, content: &str, length: usize) {
        let content =
            ["~", "\\,", "\\ ", "\\;"].iter().fold(content.to_owned(), |text, space| text.replace(space, " "));
        let words = content.trim();
        let (number, digits) = numbers::number(words, true);
        let is_text = TEXTS.contains(&font) || (font != "operatorname" && content.contains(' '));
        match words {
            "" => self.skip(length),
            "or" | ", or" => self.take(Mark::Joint(Joint::Or), length),
            "and" | ", and" => self.take(Mark::Joint(Joint::And), length),
            "," => self.take(Mark::Joint(Joint::Comma), length),
            // A font makes no word of mathematics: its braces are then a group like any other.
            _ if !words.contains(|c: char| c.is_alphabetic() || c == ':') => self.skip(1 + font.len()),
            _ if digits > 0 && words[digits..].starts_with(' ') => {
                self.take_as(Mark::Number, 0, number);
                self.take_as(Mark::Words, length, format!("\\text{{{}}}", &words[digits..]));
            }
            _ if is_text => self.take_as(Mark::Words, length, format!("\\text{{{content}}}")),
            _ if font == "mathbf" => self.take_as(Mark::Font, length, format!("\\mathrm{{{content}}}")),
            _ => self.take(Mark::Font, length),
        }
    }
}
