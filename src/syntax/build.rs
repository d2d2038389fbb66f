//! What every reader shares: the meaning of numbers, names, calls and definitions.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Reader, Role, aliases, indexed, letters, names, operators, yielding};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Constant, Expr, Function, Op, Rational, Relation};
use crate::limits;
use crate::work::Budget;

/// Exponents within the range of a double cost nothing to read.
const FREE_EXPONENT: u64 = 324;

pub const DECIMAL_COMMA: &str = "a comma inside a number: write decimals with a point, and 1000 without a mark";

/// Makes the parts of one line. Its errors have no span: the caller knows where it is.
pub struct Builder<'a> {
    reader: &'a Reader,
    role: Role,
    /// `1e999999` is a million digits in eight bytes, so a line may hold only so many of its kind.
    digits: Budget,
}

impl<'a> Builder<'a> {
    pub fn new(reader: &'a Reader, role: Role) -> Self {
        Self { reader, role, digits: Budget::new(limits::LINE_BYTES as u64) }
    }

    /// `text` is all of what [`number_length`] measured.
    pub fn number(&self, text: &str) -> Result<Expr> {
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Expr::new(Op::Number(Rational::from_digits(text, 0)?), []));
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = i64::from(exponent.parse::<i32>().map_err(|_| limits::number_too_long())?);
        let value = Rational::from_digits(&[whole, fraction].concat(), exponent - fraction.len() as i64)?;
        if !value.is_zero() && self.digits.spend(exponent.unsigned_abs().saturating_sub(FREE_EXPONENT)).is_err() {
            return Err(Error::limit("with its numbers written out, the line is longer than the limit of 16 MiB"));
        }
        Ok(Expr::decimal(value))
    }

    /// A name that is not called.
    pub fn name(&self, name: &str) -> Result<Expr> {
        if name.starts_with('?') && self.role != Role::Pattern {
            return Err(fault("a name that starts with `?` belongs in a rule"));
        }
        if self.reader.symbols.contains(name) || self.has_given_way(name) {
            return Ok(Expr::variable(name));
        }
        if self.role == Role::Formula && names::is_infinity(name) {
            return Ok(Expr::constant(Constant::Infinity));
        }
        if self.role == Role::Formula && names::is_not_a_number(name) {
            return Err(fault(format!("`{name}` is not a number; --symbols {name} makes it a variable")));
        }
        if let Some(constant) = Constant::named(name) {
            return Ok(Expr::constant(constant));
        }
        if is_reserved(name) {
            let name = excerpt(name);
            return Err(fault(format!(
                "`{name}` is a function: write {name}(x), or make it a variable with --symbols {name}"
            )));
        }
        Ok(Expr::variable(name))
    }

    /// A name, a signed number or a fraction, in the notations that part their words with spaces.
    pub fn atom(&self, atom: &str) -> Result<Expr> {
        let is_number = |text: &str| !text.is_empty() && number_length(text) == text.len();
        let signed = |text| self.number(text).map(|size| if atom.starts_with('-') { -size } else { size });
        let unsigned = atom.strip_prefix(['-', '+']).unwrap_or(atom);
        match unsigned.split_once('/') {
            Some((top, bottom)) if is_number(top) && is_number(bottom) => Ok(signed(top)? / self.number(bottom)?),
            _ if is_number(unsigned) => signed(unsigned),
            _ if name_length(atom) == atom.len() => self.name(atom),
            _ if indexed(atom).is_some_and(|(array, index)| !(is_reserved(array) && index.starts_with('('))) => {
                self.name(atom)
            }
            _ if is_number(&unsigned.replace(',', ".")) => Err(fault(format!("this is {DECIMAL_COMMA}"))),
            _ => Err(fault(format!("{} is neither a number nor a name", quoted(atom)))),
        }
    }

    /// An operator or a function, with its arguments.
    pub fn apply(&self, head: &str, mut args: Vec<Expr>) -> Result<Expr> {
        let (op, arity) = match head {
            "+" => (Op::Add, 1..=usize::MAX),
            "*" => (Op::Mul, 1..=usize::MAX),
            "-" | "−" | "–" => (Op::Sub, 1..=2),
            "/" => (Op::Div, 2..=2),
            "^" | "**" | "pow" => (Op::Pow, 2..=2),
            "=" | "==" => (Op::Relation(Relation::Equal), 2..=2),
            "!=" | "≠" => (Op::Relation(Relation::NotEqual), 2..=2),
            "<" => (Op::Relation(Relation::Less), 2..=2),
            "<=" | "≤" => (Op::Relation(Relation::LessOrEqual), 2..=2),
            ">" => (Op::Relation(Relation::Greater), 2..=2),
            ">=" | "≥" => (Op::Relation(Relation::GreaterOrEqual), 2..=2),
            ":=" => (Op::Define, 2..=2),
            "," => (Op::List, 2..=usize::MAX),
            "%" => return own_call("mod", args),
            "!" => return own_call("factorial", args),
            _ if name_length(head) == head.len() && !self.is_value(head) => return self.call(head, args),
            _ if operators::is_operator(head) => return own_call(head, args),
            _ => return Err(fault(format!("{} is not an operator or a function", quoted(head)))),
        };
        check_arity(head, arity, args.len())?;
        if op == Op::List {
            return Ok(Expr::new(op, args));
        }
        let first = args.remove(0);
        match op {
            Op::Sub if args.is_empty() => Ok(-first),
            Op::Define => definition(first, args.remove(0)),
            _ => Ok(args.into_iter().fold(first, |left, right| Expr::new(op.clone(), [left, right]))),
        }
    }

    /// Rules and definitions may give a name such as `square` a meaning of their own.
    pub fn call(&self, name: &str, args: Vec<Expr>) -> Result<Expr> {
        if self.reader.log10 && args.len() == 1 && built_in(name) == Some(Function::Log) {
            return Ok(Expr::call(Function::Log10, args));
        }
        let may_be_alias =
            self.role == Role::Formula && built_in(name).is_none() && !self.reader.functions.contains(name);
        let usual = || yielding::call(name, &args).map(Ok).or_else(|| aliases::expand(name, &args));
        may_be_alias.then(usual).flatten().unwrap_or_else(|| own_call(name, args))
    }

    /// Whether this is a built-in name that is a variable on this line.
    pub fn has_given_way(&self, name: &str) -> bool {
        self.reader.variables.contains(name) && names::gives_way(name)
    }

    /// Whether the name can never be called.
    pub fn is_value(&self, name: &str) -> bool {
        name.starts_with('?')
            || name.ends_with([']', ')'])
            || self.reader.symbols.contains(name)
            || Constant::named(name).is_some()
    }
}

/// The function of this name, in any letter case, unless the name is free for other uses.
pub fn built_in(name: &str) -> Option<Function> {
    any_built_in(name).filter(|function| !function.entry().yields)
}

pub fn any_built_in(name: &str) -> Option<Function> {
    // Most names are a letter, perhaps with a number, and no function is.
    if !name.as_bytes().get(1).is_some_and(u8::is_ascii_alphabetic) {
        return None;
    }
    static BY_NAME: LazyLock<FxHashMap<&str, Function>> = LazyLock::new(|| {
        Function::ALL.iter().flat_map(|&function| function.names().iter().map(move |&name| (name, function))).collect()
    });
    let has_capital = name.bytes().any(|byte| byte.is_ascii_uppercase());
    if has_capital { BY_NAME.get(&*name.to_ascii_lowercase()) } else { BY_NAME.get(name) }.copied()
}

/// Whether the function's name alone is a mistake. People do call their quantities `gamma`, `factor` and `degree`.
pub fn needs_argument(function: Function) -> bool {
    function != Function::Gamma && !function.is_operation()
}

/// Whether the name cannot be a variable. With a capital, words such as `Max` and `Sign` can.
pub fn is_reserved(name: &str) -> bool {
    use Function::{Abs, Ceil, Floor, Max, Min, Mod, Root, Round, Sign};
    built_in(name).is_some_and(|function| {
        let is_word = matches!(function, Abs | Ceil | Floor | Max | Min | Mod | Root | Round | Sign);
        needs_argument(function) && (!is_word || function.names().contains(&name))
    })
}

/// The word for anything but a number in prefix and postfix notation.
pub fn head(op: &Op) -> &str {
    match op {
        Op::Number(_) => "",
        Op::Variable(name) | Op::Apply(name) => name,
        Op::Constant(constant) => constant.name(),
        Op::Add => "+",
        Op::Neg | Op::Sub => "-",
        Op::Mul => "*",
        Op::Div => "/",
        Op::Pow => "^",
        Op::Call(function) => function.name(),
        Op::Relation(relation) => relation.symbol(),
        Op::Define => ":=",
        Op::List => ",",
    }
}

/// A call of a built-in function or an unknown one, never of an alias.
pub fn own_call(name: &str, args: Vec<Expr>) -> Result<Expr> {
    let (function, arity) = match built_in(name) {
        Some(Function::Log) if args.len() == 1 => (Some(Function::Ln), 1..=1),
        Some(Function::Log) => (Some(Function::Log), 1..=2),
        Some(function) => (Some(function), function.arity()),
        None => (None, 1..=usize::MAX),
    };
    check_arity(name, arity, args.len())?;
    if args.iter().any(Expr::is_test) {
        return Err(fault(format!("`{}` takes values and tests in turn, as in {name}(x, x > 0, 0)", excerpt(name))));
    }
    Ok(Expr::new(function.map_or_else(|| Op::Apply(name.into()), Op::Call), args))
}

pub fn check_arity(name: &str, arity: std::ops::RangeInclusive<usize>, given: usize) -> Result<()> {
    let wanted = match (*arity.start(), *arity.end()) {
        _ if arity.contains(&given) => return Ok(()),
        (1, 1) => "1 argument".into(),
        (1, usize::MAX) => "at least 1 argument".into(),
        (least, usize::MAX) => format!("at least {least} arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} or {most} arguments"),
    };
    Err(fault(format!("`{}` takes {wanted}, not {given}", excerpt(name))))
}

pub fn definition(left: Expr, right: Expr) -> Result<Expr> {
    let [left, right] = [&left, &right].map(|side| yielding::taken_over(side, |name| left.free_name() == Some(name)));
    match left.op() {
        Op::Variable(_) => {}
        Op::Apply(_) if left.args().iter().all(|arg| arg.as_variable().is_some()) => {
            if left.variables().len() < left.args().len() {
                return Err(fault("the parameters of a definition must have different names"));
            }
        }
        Op::Constant(constant) => {
            let name = constant.name();
            return Err(fault(format!("`{name}` is a constant: make it a variable with --symbols {name}")));
        }
        _ => return Err(fault("the left side of `:=` must be a name, or a new function of names such as f(x, y)")),
    }
    Ok(Expr::new(Op::Define, [left, right]))
}

/// The length of the unsigned number that starts `text`, or zero. In `2e` and `2e-x` the `e` is a name.
pub fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let past_digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let whole = past_digits(0);
    let end = if bytes.get(whole) == Some(&b'.') { past_digits(whole + 1) } else { whole };
    match bytes[end..] {
        _ if whole == 0 && end <= 1 => 0,
        [b'e' | b'E', b'0'..=b'9', ..] => past_digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => past_digits(end + 2),
        _ => end,
    }
}

/// The length of the name or pattern variable that starts `text`, or zero.
pub fn name_length(text: &str) -> usize {
    let body = text.strip_prefix('?').unwrap_or(text);
    let ascii = body.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    let rest = if body.as_bytes().get(ascii).is_none_or(u8::is_ascii) { "" } else { &body[ascii..] };
    match ascii + rest.find(|c| !letters::is_in_name(c)).unwrap_or(rest.len()) {
        0 => 0,
        _ if text.as_bytes()[0].is_ascii_digit() => 0,
        length => text.len() - body.len() + length,
    }
}

/// The start of a piece of input, short enough for a message.
pub fn excerpt(text: &str) -> Cow<'_, str> {
    text.char_indices().nth(40).map_or(text.into(), |(end, _)| format!("{}...", &text[..end]).into())
}

fn quoted(atom: &str) -> String {
    format!("`{}`", excerpt(atom).escape_debug())
}

fn fault(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message)
}
