//! Reads infix notation, as plain text or as LaTeX, by recursive descent.

mod calls;
mod cases;
mod leibniz;
mod notes;
mod outline;
mod percent;
mod program;
mod prose;
mod tex;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::build::{self, Builder, DECIMAL_COMMA};
use super::lexer::{Kind, LIMIT_SPELLING, Lexer, Token};
use super::{InputNotation, Reader, Reading, Role, letters};
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Function, Op};
use crate::limits;
use notes::Notes;
use outline::Outline;

const RECENT_LEAVES: usize = 32;
/// A note spells out the reading only of so many bytes.
const NOTED_BYTES: usize = 120;

pub fn read(line: &str, reader: &Reader, role: Role) -> Result<Reading> {
    let mut lexer = Lexer::new(line, reader);
    let mut parser = Parser {
        line,
        reader,
        role,
        builder: Builder::new(reader, role),
        last: Token { kind: Kind::End, text: "", start: 0 },
        next: lexer.next_token()?,
        lexer,
        brackets: 0,
        exponents: 0,
        inside_bars: false,
        is_in_test: false,
        outline: OnceCell::new(),
        variables: OnceCell::new(),
        names_beside_signs: OnceCell::new(),
        defined: OnceCell::new(),
        leaves: [const { None }; RECENT_LEAVES],
        commas_in_numbers: 0,
        exponent_could_go_on: false,
        raising: None,
        notes: Notes::default(),
    };
    let expr = if reader.notation.dialect().is_some() { parser.statement() } else { parser.whole_line() }?;
    Ok(Reading { expr, notes: parser.notes.finish(line) })
}

struct Parser<'a> {
    line: &'a str,
    reader: &'a Reader,
    role: Role,
    builder: Builder<'a>,
    lexer: Lexer<'a>,
    last: Token<'a>,
    next: Token<'a>,
    /// The nesting is counted apart for brackets and exponents, so that `x^(...)` is one level.
    brackets: usize,
    exponents: usize,
    /// Whether the innermost bracket is a `|`, which the next `|` after a value then closes.
    inside_bars: bool,
    is_in_test: bool,
    outline: OnceCell<Outline>,
    /// The names that stand somewhere on the line with no `(` after them.
    variables: OnceCell<FxHashSet<&'a str>>,
    /// The names that stand outside signs such as `d/dx`.
    names_beside_signs: OnceCell<FxHashSet<&'a str>>,
    /// The function that the line defines, if any, and the operator that does it.
    defined: OnceCell<Option<(&'a str, Kind)>>,
    /// Sharing the numbers and names that recur halves the memory of a long line.
    leaves: [Option<(&'a str, Expr)>; RECENT_LEAVES],
    /// How many commas between arguments had a digit on both sides.
    commas_in_numbers: usize,
    /// Whether the power just read may have been meant to take in what follows, as in `e^2x`.
    exponent_could_go_on: bool,
    /// The operator whose exponent is being read, and how many brackets it is in.
    raising: Option<(&'a str, usize)>,
    notes: Notes,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>> {
        self.last = std::mem::replace(&mut self.next, self.lexer.next_token()?);
        Ok(self.last)
    }

    fn take(&mut self, kind: Kind) -> Result<bool> {
        Ok(self.next.kind == kind && self.advance().map(|_| true)?)
    }

    fn is_latex(&self) -> bool {
        self.reader.notation == InputNotation::Latex
    }

    /// Takes a comma, and tells whether it touches a number on both sides.
    fn comma(&mut self) -> Result<bool> {
        let (before, comma) = (self.last, self.advance()?);
        let touches = before.end() == comma.start && comma.end() == self.next.start;
        Ok(touches && [before.kind, self.next.kind] == [Kind::Number; 2])
    }

    fn whole_line(&mut self) -> Result<Expr> {
        let start = self.next.start;
        let first = self.comparison()?;
        let left_side = start..self.last.end();
        let expr = match self.next.kind {
            Kind::Comma => self.list(first)?,
            Kind::Define => {
                self.advance()?;
                build::definition(first, self.value()?).map_err(|error| error.at(left_side))?
            }
            _ => first,
        };
        if self.next.kind == Kind::End { Ok(expr) } else { Err(self.misplaced()) }
    }

    fn list(&mut self, first: Expr) -> Result<Expr> {
        let mut members = vec![first];
        while self.next.kind == Kind::Comma {
            let (comma, in_number) = (self.next, self.comma()?);
            members.push(self.comparison()?);
            let is_relation = |member: &Expr| matches!(member.op(), Op::Relation(_));
            if in_number && !members[members.len() - 2..].iter().all(is_relation) {
                return Err(comma.error(DECIMAL_COMMA));
            }
        }
        Ok(Expr::new(Op::List, members))
    }

    fn comparison(&mut self) -> Result<Expr> {
        let left = self.value()?;
        let Kind::Relation(relation) = self.next.kind else { return Ok(left) };
        self.advance()?;
        let right = self.value()?;
        if matches!(self.next.kind, Kind::Relation(_)) {
            return Err(self.next.error("comparisons cannot be chained: write each in full, joined by commas"));
        }
        Ok(left.related(relation, right))
    }

    /// A sum, or a comparison if it is in a rule or the rules have such terms.
    fn term(&mut self) -> Result<Expr> {
        let left = self.value()?;
        match self.next.kind {
            Kind::Relation(relation)
                if self.role == Role::Pattern || self.reader.functions.contains(relation.symbol()) =>
            {
                self.advance()?;
                Ok(super::as_term(left.related(relation, self.sum()?)))
            }
            _ => Ok(left),
        }
    }

    fn sum(&mut self) -> Result<Expr> {
        let start = self.next.start;
        let mut sum = self.product()?;
        loop {
            let op = match self.next.kind {
                Kind::Plus => Op::Add,
                Kind::Minus => Op::Sub,
                _ => return Ok(sum),
            };
            self.advance()?;
            sum = Expr::new(op, [sum, self.product()?]);
            self.note_added_percentage(start, &sum);
        }
    }

    fn product(&mut self) -> Result<Expr> {
        let start = self.next.start;
        // On paper, the `mod` of `a + b mod n` takes the whole sum, and that of `a = b mod n` the whole line.
        let (follows_more, mut has_mod) =
            (matches!(self.last.kind, Kind::Plus | Kind::Minus | Kind::Relation(_)), false);
        let mut product = self.signed()?;
        let (mut after_divisor, mut ambiguous) = (false, false);
        let mut has_loose_power = false;
        loop {
            has_loose_power |= std::mem::take(&mut self.exponent_could_go_on);
            let (op, written) = match self.next.kind {
                Kind::Times => (Op::Mul, true),
                Kind::Slash => (Op::Div, true),
                Kind::Percent => (Op::Call(Function::Mod), true),
                Kind::Name if self.is_at_mod() => (Op::Call(Function::Mod), true),
                Kind::Number if self.last.kind == Kind::Number => {
                    return Err(self.next.error("an operator is missing between two numbers"));
                }
                _ if self.ends_comparison() && !self.inside_bars => break,
                Kind::Number
                | Kind::Name
                | Kind::Open
                | Kind::Brace
                | Kind::Fence(_)
                | Kind::Fraction
                | Kind::Binomial => (Op::Mul, false),
                Kind::Bar if !self.inside_bars => (Op::Mul, false),
                _ => break,
            };
            let operator = if written { self.advance()?.text } else { "" };
            if !written && self.is_latex() {
                self.note_split_number();
            } else if !written {
                self.note_prose();
            }
            has_mod |= operator == "mod";
            ambiguous |= after_divisor && !written;
            after_divisor = op != Op::Mul;
            let factor = self.signed()?;
            let literal = if operator == "\\times" { self.scientific(&product, &factor) } else { None };
            product = literal.unwrap_or_else(|| Expr::new(op, [product, factor]));
        }
        if ambiguous {
            self.note_reading("juxtaposition", start, &product, "use parentheses to divide by a product");
        }
        if has_mod && (follows_more || matches!(self.next.kind, Kind::Plus | Kind::Minus)) {
            self.note_reading("mod", start, &product, "mod gives a remainder, and binds as tightly as a product");
        }
        if has_loose_power {
            self.note_reading(
                "exponent's end",
                start,
                &product,
                "^ takes one number or name; bracket a longer exponent",
            );
        }
        Ok(product)
    }

    /// Shows how the text from `start` to the last token was read.
    fn note_reading(&mut self, topic: &'static str, start: usize, reading: &Expr, advice: &str) {
        let (is_short, line) = (self.last.end() - start <= NOTED_BYTES, self.line);
        let typed = &line[start..self.last.end()];
        self.notes.add(topic, || match is_short {
            true => format!("{typed} is read as {reading}; {advice}"),
            false => format!("{} can be read in two ways; {advice}", build::excerpt(typed)),
        });
    }

    fn signed(&mut self) -> Result<Expr> {
        let mut minuses = 0;
        while matches!(self.next.kind, Kind::Plus | Kind::Minus) {
            minuses += usize::from(self.advance()?.kind == Kind::Minus);
            within_limit(minuses, self.last)?;
        }
        let negated =
            if self.next.kind == Kind::Fraction && minuses == 1 { tex::negated_fraction } else { |a: Expr| -a };
        Ok((0..minuses).fold(self.power()?, |expr, _| negated(expr)))
    }

    fn power(&mut self) -> Result<Expr> {
        let base = self.operand()?;
        self.raised(base)
    }

    /// The value with the signs and the exponent that follow it.
    fn raised(&mut self, mut base: Expr) -> Result<Expr> {
        if self.take(Kind::Bang)? {
            if self.next.kind == Kind::Bang {
                return Err(self.next.error("there is no double factorial: write (n!)! for a factorial taken twice"));
            }
            base = Expr::call(Function::Factorial, [base]);
        }
        base = self.percentage(base)?;
        base = self.angle(base)?;
        if !matches!(self.next.kind, Kind::Caret | Kind::Superscript) {
            return Ok(base);
        }
        let exponent = self.exponent()?;
        self.exponent_could_go_on |= self.could_raise_more(&base);
        Ok(base.pow(exponent))
    }

    /// Whether the bare exponent just read is like those of `e^2x`, `x^2n` and `x^1/2`. `x^2y` and `e^x sin x` are plain.
    fn could_raise_more(&self, base: &Expr) -> bool {
        let is_exponential = match base.op() {
            Op::Variable(name) => matches!(&**name, "e" | "E"),
            op => matches!(op, Op::Number(_) | Op::Constant(Constant::E)),
        };
        let is_raised = || self.lexer.clone().tokens().next().is_some_and(|after| after.kind == Kind::Caret);
        match (self.last.kind, self.next.kind) {
            (Kind::Number, Kind::Slash) => self.last.text == "1" && self.line[..self.last.start].ends_with(['^', '*']),
            (Kind::Number, Kind::Open) => is_exponential,
            (Kind::Number, Kind::Name) if !is_exponential => {
                matches!(self.next.text, "n" | "k") && self.last.end() == self.next.start && !is_raised()
            }
            (Kind::Number | Kind::Name, Kind::Name) => {
                is_exponential && self.goes_on_argument() && (self.last.kind == Kind::Number || !is_raised())
            }
            _ => false,
        }
    }

    /// Takes a superscript, or `^` and what it raises.
    fn exponent(&mut self) -> Result<Expr> {
        let token = self.advance()?;
        if token.kind == Kind::Superscript {
            let level: String = token.text.chars().filter_map(letters::lowered).collect();
            let reader = Reader { letters: true, symbols: self.reader.symbols.clone(), ..Reader::default() };
            return Ok(read(&level, &reader, self.role).map_err(|error| error.at(token.span()))?.expr);
        }
        if self.is_latex() {
            self.check_one_digit()?;
            if matches!(self.next.kind, Kind::Brace | Kind::Name) {
                return self.tex_argument();
            }
        }
        self.exponents += 1;
        within_limit(self.exponents, token)?;
        let outer = self.raising.replace((token.text, self.brackets));
        if outer.is_some_and(|(sign, brackets)| brackets == self.brackets && [sign, token.text].contains(&".^")) {
            return Err(token.error("a power of a power needs parentheses here; --from matlab groups it to the left"));
        }
        let exponent = limits::recurse(|| self.signed())?;
        self.raising = outer;
        self.exponents -= 1;
        Ok(exponent)
    }

    fn operand(&mut self) -> Result<Expr> {
        if let Some(derivative) = self.derivative()? {
            return Ok(derivative);
        }
        match self.next.kind {
            Kind::Number => self.mixed_number(),
            Kind::Name => self.named(),
            Kind::Open => self.bracketed(Kind::Close, Self::term),
            Kind::Bar => Ok(Expr::call(Function::Abs, [self.bracketed(Kind::Bar, Self::sum)?])),
            Kind::Brace => self.bracketed(Kind::EndBrace, Self::sum),
            Kind::Fence(Function::Piecewise) => {
                self.bracketed(Kind::EndFence(Function::Piecewise), Self::rows_of_cases)
            }
            Kind::Binomial => {
                self.advance()?;
                Ok(Expr::call(Function::Binomial, [self.tex_argument()?, self.tex_argument()?]))
            }
            Kind::Fence(function) => Ok(Expr::call(function, [self.bracketed(Kind::EndFence(function), Self::sum)?])),
            Kind::Fraction => self.fraction(),
            _ => Err(self.missing_value()),
        }
    }

    fn bracketed<T>(&mut self, close: Kind, inside: fn(&mut Self) -> Result<T>) -> Result<T> {
        let open = self.advance()?;
        self.brackets += 1;
        within_limit(self.brackets, open)?;
        let outer = std::mem::replace(&mut self.inside_bars, close == Kind::Bar);
        let content = limits::recurse(|| inside(self))?;
        self.inside_bars = outer;
        self.brackets -= 1;
        match self.next.kind {
            kind if kind == close => self.advance().map(|_| content),
            Kind::End | Kind::Close if close != Kind::Close => {
                Err(open.error(format!("this {} is never closed", open.quoted())))
            }
            Kind::End => Err(open.error("this parenthesis is never closed")),
            _ => Err(self.misplaced()),
        }
    }

    fn missing_value(&self) -> Error {
        match (self.last.kind, self.next.kind) {
            (Kind::End, Kind::End) => self.next.error("there is no formula"),
            (Kind::Open, Kind::End) => self.last.error("this parenthesis is never closed"),
            (Kind::Open, Kind::Close) => self.next.error("the parentheses are empty"),
            (Kind::Minus, _) if self.line[self.last.start..].starts_with("->") => {
                self.last.error(format!("unexpected `->`: {LIMIT_SPELLING}"))
            }
            (Kind::Relation(_), Kind::Relation(_)) => self.next.error("the comparisons are =, !=, <, <=, > and >="),
            (_, Kind::End) => self.last.error(format!("a value is missing after {}", self.last.quoted())),
            _ => self.next.error(format!("a value is missing before {}", self.next.quoted())),
        }
    }

    /// The error for a token that follows a whole value and cannot go on from it.
    fn misplaced(&self) -> Error {
        self.next.error(match self.next.kind {
            Kind::Close => "this parenthesis was never opened".into(),
            Kind::Comma => {
                "unexpected comma: only a function takes several arguments, and decimals have a point".into()
            }
            Kind::Relation(_) | Kind::Define => format!("{} belongs at the top of a line, once", self.next.quoted()),
            _ => format!("unexpected {}", self.next.quoted()),
        })
    }
}

fn within_limit(depth: usize, token: Token) -> Result<()> {
    if depth > limits::NESTING { Err(limits::nested_too_deep().at(token.span())) } else { Ok(()) }
}
