//! Numbers as answers have them: with thousands marks, with digits that repeat, or in another base.

use num_bigint::BigInt;

use super::Item;
use crate::expr::{Expr, Rational};

/// What parts thousands and can be nothing else.
const THOUSANDS_MARKS: [&str; 5] = [",\\!", "{,}", "\\,", "\\ ", "\u{202f}"];
const LONGEST_NUMERAL: usize = 10_000;

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The number that starts `text` as the reader of formulas takes it, and its length.
pub fn number(text: &str, commas_part_thousands: bool) -> (String, usize) {
    let (mut number, mut rest) =
        grouped(text, commas_part_thousands).unwrap_or_else(|| (text[..digits(text)].into(), &text[digits(text)..]));
    if let Some(decimals) = rest.strip_prefix('.') {
        let (fixed, after) = decimals.split_at(digits(decimals));
        (number, rest) = match repeating(after) {
            Some((period, after)) => {
                let (nines, zeros) = ("9".repeat(period.len()), "0".repeat(fixed.len()));
                (format!("(0{number}.{fixed}0 + {period}/{nines}{zeros})"), after)
            }
            None => (format!("{number}.{fixed}"), after),
        };
    }
    (number, text.len() - rest.len())
}

/// The digits of a whole number in groups of three, and what follows it.
fn grouped(text: &str, takes_commas: bool) -> Option<(String, &str)> {
    let (first, mut rest) = text.split_at(digits(text));
    if !(1..=3).contains(&first.len()) || first.starts_with('0') {
        return None;
    }
    let mut number = first.to_owned();
    loop {
        let marked = THOUSANDS_MARKS.iter().find_map(|mark| rest.strip_prefix(mark)).map(str::trim_start);
        match marked.or(rest.strip_prefix(',').filter(|_| takes_commas)).map(|after| after.split_at(digits(after))) {
            Some((group, after)) if group.len() == 3 => (number, rest) = (number + group, after),
            Some((group, _)) if !group.is_empty() => return None,
            _ => return Some((number, rest)),
        }
    }
}

/// The digits under a bar at the start of `text`, and what follows them.
fn repeating(text: &str) -> Option<(&str, &str)> {
    let barred = ["\\overline", "\\bar"].iter().find_map(|bar| text.strip_prefix(bar))?.trim_start();
    let (period, rest) = barred.strip_prefix('{').map_or(barred.split_at_checked(1), |group| group.split_once('}'))?;
    (!period.is_empty() && digits(period) == period.len()).then_some((period, rest))
}

/// The whole of `text` as a number like `52_8` or `1A_{16}`. It starts with a digit, since `A_{16}` is a name.
pub fn numeral(text: &str) -> Option<Item> {
    let (written, base) = text.split_once('_').filter(|_| text.len() <= LONGEST_NUMERAL)?;
    let base: u32 = base.trim_matches(['{', '}', ' ']).parse().ok().filter(|base| (2..=36).contains(base))?;
    let size = written.strip_prefix('-').unwrap_or(written);
    // `2x_{36}` is a product.
    if digits(size) == 0 || !size.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_uppercase()) {
        return None;
    }
    let value = Rational::ratio(BigInt::parse_bytes(written.as_bytes(), base)?, 1.into());
    Some(Item::Numeral { digits: written.into(), base, value: Expr::number(&value) })
}
