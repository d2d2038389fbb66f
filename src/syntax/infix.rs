//! Reads infix notation, by recursive descent.

use std::cell::OnceCell;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::build::{self, Builder};
use super::lexer::{Kind, Lexer, Token};
use super::{Note, Reader, Reading, Role};
use crate::error::{Error, Result};
use crate::expr::{Expr, Function, Op};
use crate::limits;

const RECENT_LEAVES: usize = 32;
/// A note spells out the reading of a product only up to this many bytes.
const NOTED_PRODUCT_BYTES: usize = 120;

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
        variables: OnceCell::new(),
        defined: OnceCell::new(),
        leaves: [const { None }; RECENT_LEAVES],
        notes: Vec::new(),
    };
    Ok(Reading { expr: parser.whole_line()?, notes: parser.notes })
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
    /// The names that stand somewhere on the line with no `(` after them.
    variables: OnceCell<FxHashSet<&'a str>>,
    /// The name that the line defines, if any.
    defined: OnceCell<Option<&'a str>>,
    /// Sharing the numbers and names that recur halves the memory of a long line.
    leaves: [Option<(&'a str, Expr)>; RECENT_LEAVES],
    notes: Vec<Note>,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>> {
        self.last = std::mem::replace(&mut self.next, self.lexer.next_token()?);
        Ok(self.last)
    }

    fn take(&mut self, kind: Kind) -> Result<bool> {
        Ok(self.next.kind == kind && self.advance().map(|_| true)?)
    }

    fn whole_line(&mut self) -> Result<Expr> {
        let start = self.next.start;
        let first = self.comparison()?;
        let left_side = start..self.last.end();
        let expr = match self.next.kind {
            Kind::Comma => self.list(first)?,
            Kind::Define => {
                self.advance()?;
                build::definition(first, self.sum()?).map_err(|error| error.at(left_side))?
            }
            _ => first,
        };
        if self.next.kind == Kind::End { Ok(expr) } else { Err(self.misplaced()) }
    }

    fn list(&mut self, first: Expr) -> Result<Expr> {
        let mut members = vec![first];
        while self.next.kind == Kind::Comma {
            let before = self.last;
            let comma = self.advance()?;
            let in_number = [before.kind, self.next.kind] == [Kind::Number; 2] && before.end() + 1 == self.next.start;
            members.push(self.comparison()?);
            let is_relation = |member: &Expr| matches!(member.op(), Op::Relation(_));
            if in_number && !members[members.len() - 2..].iter().all(is_relation) {
                return Err(
                    comma.error("a comma inside a number: write decimals with a point, and 1000 without a mark")
                );
            }
        }
        Ok(Expr::new(Op::List, members))
    }

    fn comparison(&mut self) -> Result<Expr> {
        let left = self.sum()?;
        let Kind::Relation(relation) = self.next.kind else { return Ok(left) };
        self.advance()?;
        let right = self.sum()?;
        if matches!(self.next.kind, Kind::Relation(_)) {
            return Err(self.next.error("comparisons cannot be chained: write each in full, joined by commas"));
        }
        Ok(left.related(relation, right))
    }

    fn sum(&mut self) -> Result<Expr> {
        let mut sum = self.product()?;
        loop {
            let op = match self.next.kind {
                Kind::Plus => Op::Add,
                Kind::Minus => Op::Sub,
                _ => return Ok(sum),
            };
            self.advance()?;
            sum = Expr::new(op, [sum, self.product()?]);
        }
    }

    fn product(&mut self) -> Result<Expr> {
        let start = self.next.start;
        let mut product = self.signed()?;
        let (mut after_divisor, mut ambiguous) = (false, false);
        loop {
            let (op, written) = match self.next.kind {
                Kind::Times => (Op::Mul, true),
                Kind::Slash => (Op::Div, true),
                Kind::Percent => (Op::Call(Function::Mod), true),
                Kind::Number if self.last.kind == Kind::Number => {
                    return Err(self.next.error("an operator is missing between two numbers"));
                }
                Kind::Number | Kind::Name | Kind::Open => (Op::Mul, false),
                Kind::Bar if !self.inside_bars => (Op::Mul, false),
                _ => break,
            };
            if written {
                self.advance()?;
            }
            ambiguous |= after_divisor && !written;
            after_divisor = op != Op::Mul;
            product = Expr::new(op, [product, self.signed()?]);
        }
        if ambiguous && self.notes.is_empty() {
            self.note_juxtaposition(&self.line[start..self.last.end()], &product);
        }
        Ok(product)
    }

    fn note_juxtaposition(&mut self, typed: &str, product: &Expr) {
        let message = if typed.len() <= NOTED_PRODUCT_BYTES {
            format!("{typed} is read as {product}; use parentheses to divide by a product")
        } else {
            "a/b c is read as a/b*c; use parentheses to divide by a product".into()
        };
        self.notes.push(Note { topic: "juxtaposition", message });
    }

    fn signed(&mut self) -> Result<Expr> {
        let mut minuses = 0;
        while matches!(self.next.kind, Kind::Plus | Kind::Minus) {
            minuses += usize::from(self.advance()?.kind == Kind::Minus);
            within_limit(minuses, self.last)?;
        }
        Ok((0..minuses).fold(self.power()?, |expr, _| -expr))
    }

    fn power(&mut self) -> Result<Expr> {
        let mut base = self.operand()?;
        if self.take(Kind::Bang)? {
            if self.next.kind == Kind::Bang {
                return Err(self.next.error("there is no double factorial: write (n!)! for a factorial taken twice"));
            }
            base = Expr::call(Function::Factorial, [base]);
        }
        if !self.take(Kind::Caret)? {
            return Ok(base);
        }
        self.exponents += 1;
        within_limit(self.exponents, self.last)?;
        let exponent = limits::recurse(|| self.signed())?;
        self.exponents -= 1;
        Ok(base.pow(exponent))
    }

    fn operand(&mut self) -> Result<Expr> {
        match self.next.kind {
            Kind::Open => self.bracketed(Kind::Close, Self::sum),
            Kind::Bar => Ok(Expr::call(Function::Abs, [self.bracketed(Kind::Bar, Self::sum)?])),
            Kind::Number | Kind::Name => {
                let token = self.advance()?;
                if token.kind == Kind::Name && self.next.kind == Kind::Open && self.is_function(token.text) {
                    let args = self.bracketed(Kind::Close, Self::arguments)?;
                    build::call(token.text, args).map_err(|error| error.at(token.start..self.last.end()))
                } else {
                    self.leaf(token).map_err(|error| error.at(token.span()))
                }
            }
            _ => Err(self.missing_value()),
        }
    }

    fn leaf(&mut self, token: Token<'a>) -> Result<Expr> {
        let slot = &mut self.leaves[FxBuildHasher.hash_one(token.text) as usize % RECENT_LEAVES];
        if let Some((_, leaf)) = slot.as_ref().filter(|(text, _)| *text == token.text) {
            return Ok(leaf.clone());
        }
        let leaf = match token.kind {
            Kind::Number => self.builder.number(token.text)?,
            _ => self.builder.name(token.text)?,
        };
        *slot = Some((token.text, leaf.clone()));
        Ok(leaf)
    }

    fn arguments(&mut self) -> Result<Vec<Expr>> {
        let mut args = Vec::new();
        if self.next.kind != Kind::Close {
            args.push(self.sum()?);
            while self.take(Kind::Comma)? {
                args.push(self.sum()?);
            }
        }
        Ok(args)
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
            Kind::End | Kind::Close if close == Kind::Bar => Err(open.error("this `|` is never closed")),
            Kind::End => Err(open.error("this parenthesis is never closed")),
            _ => Err(self.misplaced()),
        }
    }

    /// Whether this name, standing before `(`, is called and does not multiply.
    fn is_function(&self, name: &str) -> bool {
        if self.builder.is_value(name) {
            return false;
        }
        self.role == Role::Pattern
            || matches!(name, "f" | "g" | "h")
            || build::built_in(name).is_some()
            || self.reader.functions.contains(name)
            || self.defined_function() == Some(name)
            || (name.chars().nth(1).is_some() && !self.variables().contains(name))
    }

    fn defined_function(&self) -> Option<&'a str> {
        *self.defined.get_or_init(|| {
            let mut tokens = Lexer::new(self.line, self.reader).tokens();
            let (name, open) = (tokens.next()?, tokens.next()?);
            (open.kind == Kind::Open && tokens.any(|token| token.kind == Kind::Define)).then_some(name.text)
        })
    }

    fn variables(&self) -> &FxHashSet<&'a str> {
        self.variables.get_or_init(|| {
            let mut names = FxHashSet::default();
            let mut tokens = Lexer::new(self.line, self.reader).tokens().peekable();
            while let Some(token) = tokens.next() {
                if token.kind == Kind::Name && tokens.peek().is_none_or(|after| after.kind != Kind::Open) {
                    names.insert(token.text);
                }
            }
            names
        })
    }

    fn missing_value(&self) -> Error {
        match (self.last.kind, self.next.kind) {
            (Kind::End, Kind::End) => self.next.error("there is no formula"),
            (Kind::Open, Kind::End) => self.last.error("this parenthesis is never closed"),
            (Kind::Open, Kind::Close) => self.next.error("the parentheses are empty"),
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
