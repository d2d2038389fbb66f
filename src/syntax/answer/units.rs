//! Units and words: which spellings are the same. No unit is converted to another.

use super::cut::{FONTS, TEXTS};
use crate::expr::{Constant, Expr};

/// Each entry is the spellings of one unit. A plural in `s` needs no place here.
const UNITS: &str = "° degree deg, % percent, $ dollar USD, € euro, £, cent, rad radian, unit, \
    mm millimeter millimetre, cm centimeter centimetre, m meter metre, km kilometer kilometre, \
    in inch inches, ft foot feet, yd yard, mi mile, mph, mg milligram, g gram, kg kilogram, lb lbs pound, oz ounce, \
    L liter litre, mL ml milliliter millilitre, gal gallon, s sec second, min minute, h hr hrs hour, day, week, \
    month, yr year, N newton, J joule, W watt, V volt, K kelvin, Hz hertz, Pa pascal, mol mole";

/// Of the units with two letters, those that are seldom a product.
const PLAINLY_UNITS: [&str; 6] = ["cm", "mm", "km", "kg", "ft", "in"];

const MULTIPLES: [(&str, i64); 6] = [
    ("dozen", 12),
    ("hundred", 100),
    ("thousand", 1_000),
    ("million", 1_000_000),
    ("billion", 1_000_000_000),
    ("trillion", 1_000_000_000_000),
];

/// After a number, these change what it says, so they cannot be ignored as a unit is.
const QUALIFIERS: &str = "not no or and but if is are than more less fewer least most over under above below plus \
    minus negative factorial root pi mod modulo base remainder half halves third quarter fourth fifth sixth seventh \
    eighth ninth tenth hundredth thousandth repeating recurring";
const MOST_WORDS: usize = 5;

/// A unit as it is written, with `^` before each power.
#[derive(Clone, Debug)]
pub struct Unit(pub String);

impl PartialEq for Unit {
    fn eq(&self, other: &Self) -> bool {
        self.normal_form() == other.normal_form()
    }
}

impl Unit {
    /// The plain number that one of this unit is, if it is one.
    pub fn value(&self) -> Option<Expr> {
        match &*self.normal_form() {
            "%" => Some(Expr::integer(1) / Expr::integer(100)),
            "°" => Some(Expr::constant(Constant::Pi) / Expr::integer(180)),
            _ => None,
        }
    }

    fn normal_form(&self) -> String {
        let (mut parts, mut power) = (Vec::new(), None);
        for word in self.0.replace('/', " per ").replace('^', " ^").replace('.', "").split_whitespace() {
            match &*singular(word) {
                "square" | "sq" => power = Some("^2"),
                "cubic" | "cu" => power = Some("^3"),
                "squared" => parts.push("^2".into()),
                "cubed" => parts.push("^3".into()),
                other => {
                    parts.extend([symbol(word).unwrap_or(other)].into_iter().chain(power.take()).map(String::from))
                }
            }
        }
        parts.extend(power.map(String::from));
        parts.join(" ")
    }
}

/// Short symbols stay as they are, since `ms` is not `m`, nor `Mm` `mm`.
fn singular(word: &str) -> String {
    if word.len() <= 3 { word.into() } else { word.strip_suffix('s').unwrap_or(word).to_lowercase() }
}

/// The first spelling of a known unit.
pub(super) fn symbol(word: &str) -> Option<&'static str> {
    let (one, lower) = (singular(word), word.to_lowercase());
    let is_it = |name: &str| name == word || name == one || (word.len() > 3 && name == lower);
    UNITS.split(", ").find(|unit| unit.split(' ').any(is_it))?.split(' ').next()
}

/// Whether letters with no markup are a unit after a number.
pub(super) fn is_bare_unit(word: &str) -> bool {
    PLAINLY_UNITS.contains(&word) || (word.len() > 2 && symbol(word).is_some())
}

/// What the words after a number multiply it by, and the unit that is left. There is none if they are no unit.
pub(super) fn after_number(words: &str) -> Option<(Option<i64>, &str)> {
    let (first, rest) = words.split_once(' ').unwrap_or((words, ""));
    let multiple = MULTIPLES.iter().find(|(name, _)| *name == singular(first)).map(|(_, size)| *size);
    let unit = if multiple.is_some() { rest } else { words };
    let qualifies = |word: &str| {
        let is_it = |name: &str| name.eq_ignore_ascii_case(word) || name == singular(word);
        QUALIFIERS.split(' ').chain(MULTIPLES.map(|(name, _)| name)).any(is_it)
    };
    let is_prose = unit.split(' ').count() > MOST_WORDS || unit.split(' ').any(qualifies);
    let has_number = unit.split(' ').any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    (!is_prose && !has_number && !matches!(unit, "squared" | "cubed")).then_some((multiple, unit))
}

/// Words without what two people would write differently: case, spaces, fonts, full stops and brackets around them.
pub fn spelling(words: &str) -> String {
    let fonts = TEXTS.iter().chain(&FONTS).map(|font| format!("\\{font}{{"));
    let plain = fonts.chain(["\\ ", "\\,"].map(String::from)).fold(words.to_owned(), |text, it| text.replace(&it, ""));
    let mut letters = String::new();
    for character in plain.to_lowercase().chars() {
        let is_stop = character == '.' && letters.ends_with(char::is_alphabetic);
        letters.extend((!is_stop && !character.is_whitespace() && !"{}~".contains(character)).then_some(character));
    }
    letters.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(&letters).into()
}
