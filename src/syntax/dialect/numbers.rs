//! The literals of a language: `0.5f`, `1.5d-3`, `1.2*^-3`, `017`, `2j`.

use super::{Dialect, filled};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::syntax::build::{Builder, excerpt};

/// A literal, taken apart.
struct Literal<'t> {
    mantissa: &'t str,
    exponent: Option<&'t str>,
    suffix: &'t str,
    length: usize,
}

fn run(text: &str, test: impl Fn(u8) -> bool) -> usize {
    text.bytes().take_while(|&byte| test(byte)).count()
}

impl Dialect {
    pub(super) fn number_length(&self, text: &str) -> usize {
        self.literal(text).length
    }

    fn literal<'t>(&self, text: &'t str) -> Literal<'t> {
        let numbers = &self.numbers;
        let is_digit = |byte: u8| byte.is_ascii_digit() || (byte == b'_' && numbers.has_separators);
        let mut end = run(text, is_digit);
        // In `2.*x` and `1.eq.x` the point belongs to the operator.
        if text[end..].starts_with('.') && self.operator(&text[end..]).is_none() {
            end += 1 + run(&text[end + 1..], is_digit);
        }
        let mantissa = &text[..end];
        if self.juxtaposes && numbers.precision.is_some_and(|mark| text[end..].starts_with(mark)) {
            end += run(&text[end..], |byte| byte.is_ascii_digit() || b"`.".contains(&byte));
        }
        let exponent = numbers.exponents.iter().find_map(|mark| {
            let after = text[end..].strip_prefix(mark)?;
            let sign = usize::from(after.starts_with(['+', '-']));
            let digits = run(&after[sign..], |byte| byte.is_ascii_digit());
            (digits > 0).then(|| (mark.len(), &after[..sign + digits]))
        });
        end += exponent.map_or(0, |(mark, exponent)| mark + exponent.len());
        let suffix = run(&text[end..], |byte| !self.juxtaposes && (byte.is_ascii_alphanumeric() || byte == b'_'));
        let exponent = exponent.map(|(_, exponent)| exponent);
        Literal { mantissa, exponent, suffix: &text[end..end + suffix], length: end + suffix }
    }

    /// The value of a token, and whether it is of an integer type.
    pub fn number(&self, text: &str, builder: &Builder) -> Result<(Expr, bool)> {
        let (numbers, Literal { mantissa, exponent, suffix, .. }) = (&self.numbers, self.literal(text));
        let fault = || {
            Error::new(
                ErrorKind::Syntax,
                format!("under --from {}, `{}` cannot be read as a number", self.name, excerpt(text)),
            )
        };
        let in_base = |digits: &str, base| i64::from_str_radix(digits, base).map(Expr::integer).map_err(|_| fault());
        if let Some(digits) =
            suffix.strip_prefix(['x', 'X']).filter(|_| numbers.has_hexadecimals && text.starts_with('0'))
        {
            return if text.len() == suffix.len() + 1 { Ok((in_base(digits, 16)?, true)) } else { Err(fault()) };
        }
        let is_integer = exponent.is_none() && !mantissa.contains('.');
        let digits = mantissa.replace('_', "");
        let value = match (exponent, numbers.base_after_zero) {
            (Some(exponent), _) => builder.number(&format!("{digits}e{exponent}"))?,
            (None, Some(10)) => builder.number(&digits)?,
            (None, base) if is_integer && digits.len() > 1 && digits.starts_with('0') => {
                in_base(&digits, base.ok_or_else(fault)?)?
            }
            _ => builder.number(&digits)?,
        };
        if numbers.imaginary.has(suffix) {
            return Ok((filled("x*i", &[value]), false));
        }
        let is_precision = numbers.precision.is_some_and(|mark| suffix.starts_with(mark));
        if !suffix.is_empty() && !is_precision && !numbers.suffixes.has(suffix) {
            return Err(fault());
        }
        Ok((value, is_integer && !suffix.eq_ignore_ascii_case("f")))
    }
}
