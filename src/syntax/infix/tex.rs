//! What only LaTeX has: fractions, mixed numbers, arguments in braces, and powers of ten.

use super::Parser;
use crate::error::Result;
use crate::expr::{Expr, Op};
use crate::syntax::build;
use crate::syntax::lexer::{Kind, Token};

impl Parser<'_> {
    pub(super) fn fraction(&mut self) -> Result<Expr> {
        let after_number = self.last.kind == Kind::Number;
        let command = self.advance()?;
        let fraction = self.tex_argument()? / self.tex_argument()?;
        if after_number && fraction.as_rational().is_some() {
            let typed = build::excerpt(&self.line[command.start..self.last.end()]);
            self.notes.add("mixed number", || format!("the number before {typed} multiplies it; write + to add"));
        }
        Ok(fraction)
    }

    /// A number, with the proper fraction after it if there is one: `2\frac{1}{2}` is two and a half.
    pub(super) fn mixed_number(&mut self) -> Result<Expr> {
        let token = self.advance()?;
        let whole = self.leaf(token)?;
        if self.next.kind != Kind::Fraction || self.exponents > 0 || !is_whole(token.text) || !self.is_proper_fraction()
        {
            return Ok(whole);
        }
        self.advance()?;
        Ok(whole + self.tex_argument()? / self.tex_argument()?)
    }

    /// Whether the `\frac` that comes next has a whole number over a greater one, and no power.
    fn is_proper_fraction(&self) -> bool {
        let mut ahead = self.lexer.clone().tokens();
        let mut parts = Vec::new();
        while parts.len() < 2 {
            match ahead.next() {
                Some(Token { kind: Kind::Number, text, .. }) => parts.extend(text.split_inclusive(|_| true).take(3)),
                Some(Token { kind: Kind::Brace, .. }) => match (ahead.next(), ahead.next()) {
                    (Some(part), Some(Token { kind: Kind::EndBrace, .. })) => parts.push(part.text),
                    _ => return false,
                },
                _ => return false,
            }
        }
        let size = |digits: &str| (digits.trim_start_matches('0').len(), digits.trim_start_matches('0').to_owned());
        matches!(parts[..], [top, bottom] if is_whole(top) && is_whole(bottom) && size(top) < size(bottom))
            && !ahead.next().is_some_and(|after| matches!(after.kind, Kind::Caret | Kind::Superscript | Kind::Bang))
    }

    /// A group in braces, or else one digit or one name: `\frac12` is a half.
    pub(super) fn tex_argument(&mut self) -> Result<Expr> {
        let Token { kind, text, start } = self.next;
        let token = match kind {
            Kind::Brace => return self.bracketed(Kind::EndBrace, Self::sum),
            Kind::Number if text.len() > 1 && is_whole(text) => {
                self.last = Token { kind, text: &text[..1], start };
                self.next = Token { kind, text: &text[1..], start: start + 1 };
                self.last
            }
            Kind::Number | Kind::Name => self.advance()?,
            _ => return Err(self.missing_value()),
        };
        self.leaf(token)
    }

    /// TeX would set only the first digit of `x^23` high, which is seldom what was meant.
    pub(super) fn check_one_digit(&self) -> Result<()> {
        match self.next.kind {
            Kind::Number if self.next.text.len() > 1 => Err(self.next.error("several digits here need braces")),
            _ => Ok(()),
        }
    }

    pub(super) fn note_split_number(&mut self) {
        let Token { kind, text, start } = self.last;
        if kind == Kind::Number && build::number_length(&self.line[start..]) > text.len() {
            self.notes.add("exponent", || "in LaTeX the e of 2e-3 is a name; write 2 \\times 10^{-3}".into());
        }
    }

    /// `1.5 \times 10^{-9}` as one literal.
    pub(super) fn scientific(&self, mantissa: &Expr, power: &Expr) -> Option<Expr> {
        let (Op::Number(mantissa), Op::Pow, [base, exponent]) = (mantissa.op(), power.op(), power.args()) else {
            return None;
        };
        let (true, Op::Number(exponent)) = (*base == Expr::integer(10), exponent.op()) else { return None };
        let literal = format!("{}e{}", mantissa.abs().to_decimal()?, exponent.to_i64()?);
        let size = self.builder.number(Some(literal).filter(|text| text.matches('e').count() == 1)?.as_str()).ok()?;
        Some(if mantissa.is_negative() { -size } else { size })
    }
}

fn is_whole(number: &str) -> bool {
    number.bytes().all(|byte| byte.is_ascii_digit())
}

/// `-\frac{2x}{3}` is the same formula as `-2*x/3`, where the sign belongs to the first factor.
pub(super) fn negated_fraction(fraction: Expr) -> Expr {
    let (Op::Div, [top, bottom]) = (fraction.op(), fraction.args()) else { return -fraction };
    let (mut first, mut others) = (top, Vec::new());
    while let (Op::Mul, [left, right]) = (first.op(), first.args()) {
        others.push(right);
        first = left;
    }
    others.into_iter().rfold(-first.clone(), |product, factor| product * factor.clone()) / bottom.clone()
}
