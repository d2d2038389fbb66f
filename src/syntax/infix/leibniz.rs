//! Derivatives as Leibniz wrote them: `d/dx(f)`, `d^2/dx^2 f` and `\frac{d}{dx} f`.

use rustc_hash::FxHashSet;

use super::{Parser, within_limit};
use crate::error::Result;
use crate::expr::{Expr, Function};
use crate::limits;
use crate::syntax::build::name_length;
use crate::syntax::lexer::{Kind, Lexer, Token};
use crate::syntax::{Role, letters};

/// A sign such as `d^2/dx^2`.
struct Sign<'a> {
    length: usize,
    variable: &'a str,
    order: i64,
}

impl<'a> Sign<'a> {
    fn starting(text: &'a str) -> Option<Self> {
        let fraction = ["\\frac{", "\\dfrac{"].iter().find_map(|command| text.strip_prefix(command));
        let (bar, end) = if fraction.is_some() { ("}{", "}") } else { ("/", "") };
        let (order, rest) = power(after_d(fraction.unwrap_or(text))?);
        let rest = after_d(rest.trim_start().strip_prefix(bar)?.trim_start())?;
        let rest = rest.strip_prefix('\\').filter(|_| fraction.is_some()).unwrap_or(rest);
        let (variable, rest) = rest.split_at(name_length(rest));
        let (below, rest) = power(rest);
        // `d/dist(a, b)` is a quotient.
        let stem = variable.split(|c: char| !c.is_alphabetic()).next()?;
        let is_variable = stem.chars().count() == 1 || letters::greek(stem).is_some();
        let length = text.len() - rest.strip_prefix(end)?.len();
        (is_variable && order == below && order > 0).then_some(Self { length, variable, order })
    }
}

fn after_d(text: &str) -> Option<&str> {
    text.strip_prefix('d').or_else(|| text.strip_prefix("\\mathrm{d}"))
}

/// The exponent of one digit that starts the text, or else 1, and the rest.
fn power(text: &str) -> (i64, &str) {
    let written = || {
        let mut rest = text.trim_start_matches(['^', '{']).chars();
        let first = rest.next()?;
        let digit = if text.starts_with('^') { first } else { letters::lowered(first)? }.to_digit(10)?;
        let rest = if text.starts_with("^{") { rest.as_str().strip_prefix('}')? } else { rest.as_str() };
        (!rest.starts_with(|c: char| c.is_numeric() || c == '.')).then_some((digit.into(), rest))
    };
    written().unwrap_or((1, text))
}

impl<'a> Parser<'a> {
    /// The derivative that comes next, if one clearly does. Otherwise `d/dx` is a quotient.
    pub(super) fn derivative(&mut self) -> Result<Option<Expr>> {
        let (first, line) = (self.next, self.line);
        let is_free = self.role == Role::Formula && !matches!(self.last.kind, Kind::Slash | Kind::Caret);
        let Some(sign) = self.sign_at(first).filter(|sign| is_free && !self.is_quotient(sign)) else { return Ok(None) };
        let end = first.start + sign.length;
        let is_bracketed = match self.lexer.clone().tokens().find(|token| token.start >= end).map(|token| token.kind) {
            Some(Kind::Open | Kind::Brace) => true,
            Some(Kind::Name | Kind::Number | Kind::Bar | Kind::Fraction | Kind::Fence(_))
                if first.kind == Kind::Fraction || self.names_beside_signs().contains(sign.variable) =>
            {
                false
            }
            _ => {
                let typed = &line[first.start..end];
                self.notes.add("quotient", || format!("{typed} is read as a quotient; a derivative is {typed}(f)"));
                return Ok(None);
            }
        };
        while self.next.start < end {
            self.advance()?;
        }
        let variable = self.builder.name(sign.variable).map_err(|error| error.at(first.start..end))?;
        self.brackets += 1;
        within_limit(self.brackets, first)?;
        let (body, is_doubtful) = limits::recurse(|| self.differentiated(is_bracketed))?;
        self.brackets -= 1;
        let lacks_variable = self.last.end() - first.start <= super::NOTED_BYTES && !body.mentions(sign.variable);
        let order = (sign.order > 1).then(|| Expr::integer(sign.order));
        let call = Expr::call(Function::Diff, [body, variable].into_iter().chain(order));
        if is_doubtful {
            self.note_reading("derivative", first.start, &call, "diff(f, x) leaves no doubt where f ends");
        } else if lacks_variable {
            self.note_reading("derivative", first.start, &call, "only definitions make other names depend on it");
        }
        Ok(Some(call))
    }

    /// The brackets that stand side by side, with their powers, or else the term. Also tells whether it could be
    /// taken to end elsewhere.
    fn differentiated(&mut self, is_bracketed: bool) -> Result<(Expr, bool)> {
        if !is_bracketed {
            return Ok((self.product()?, matches!(self.next.kind, Kind::Plus | Kind::Minus)));
        }
        let mut body = self.operand()?;
        let end = self.last.end();
        body = self.raised(body)?;
        while self.next.kind == Kind::Open {
            body = body * self.power()?;
        }
        let goes_on = matches!(self.next.kind, Kind::Times | Kind::Slash | Kind::Name | Kind::Number);
        Ok((body, goes_on || self.last.end() > end))
    }

    /// Whether the line may hold `d(f)/dx`.
    pub(super) fn has_differential(&self) -> bool {
        self.line.len() <= super::NOTED_BYTES && self.line.contains(")/d")
    }

    fn sign_at(&self, token: Token) -> Option<Sign<'a>> {
        (token.text == "d" || token.kind == Kind::Fraction).then(|| Sign::starting(&self.line[token.start..]))?
    }

    /// Whether `dx` is known to be a name of its own.
    fn is_quotient(&self, sign: &Sign) -> bool {
        let name = &*format!("d{}", sign.variable);
        self.reader.symbols.contains("d")
            || self.reader.is_variable(name)
            || self.reader.functions.contains(name)
            || self.names_beside_signs().contains(name)
    }

    fn names_beside_signs(&self) -> &FxHashSet<&'a str> {
        self.names_beside_signs.get_or_init(|| {
            let (mut names, mut end) = (FxHashSet::default(), 0);
            for token in Lexer::new(self.line, self.reader).tokens() {
                end = self.sign_at(token).map_or(end, |sign| end.max(token.start + sign.length));
                names.extend((token.kind == Kind::Name && token.start >= end).then_some(token.text));
            }
            names
        })
    }
}
