//! What it takes to read a programming language: a row of data, which the infix lexer and parser follow.

mod declarations;
pub mod hints;
mod languages;
mod libraries;
mod listing;
mod matrices;
mod numbers;
mod scanner;
mod statements;
#[cfg(test)]
mod tests;
mod tokens;

pub use languages::{C, EXCEL, FORTRAN, GPLEARN, MATHEMATICA, MATLAB, PYTHON, SYMPY};
pub use listing::Listing;
pub use scanner::{Next, Scanner};

use super::build::{self, check_arity, excerpt};
use super::{aliases, formulas, yielding};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Op, Relation};

/// Words parted by spaces.
#[derive(Clone, Copy)]
pub struct Words(&'static str);

impl Words {
    pub fn has(self, word: &str) -> bool {
        self.iter().any(|own| own == word)
    }

    fn iter(self) -> impl Iterator<Item = &'static str> {
        self.0.split_ascii_whitespace()
    }
}

pub struct Dialect {
    /// As `--from` takes it.
    pub name: &'static str,
    layout: Layout,
    numbers: Numbers,
    /// Beyond those that all have. Of two that start alike, the longer comes first.
    operators: &'static [(&'static str, Operator)],
    /// Whether `a^b^c` is `(a^b)^c`.
    pub powers_group_left: bool,
    /// Whether `-a^b` is `(-a)^b`.
    pub sign_binds_first: bool,
    /// Whether factors may stand side by side, and the arguments of a call in square brackets.
    pub juxtaposes: bool,
    /// Whether a quotient of integers is an integer.
    pub divides_integers: bool,
    /// Whether a comparison is 1 or 0 where a number is wanted.
    pub tests_are_numbers: bool,
    /// Whether "and", "or" and "not" take any number but zero as true, and give a test.
    pub numbers_are_tests: bool,
    pub ignores_case: bool,
    /// The brackets of an index.
    indices: Indices,
    /// Whether `body.mass` is a variable.
    has_members: bool,
    /// Whether `$a$1` is the cell `A1`.
    has_cells: bool,
    /// Whether `[a; b]` is a matrix, and a comma may end a statement.
    has_matrices: bool,
    pub library: Library,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Indices {
    None,
    Square,
    Round,
}

/// How a text falls into statements and comments.
struct Layout {
    comments: &'static [&'static str],
    block_comments: &'static [(&'static str, &'static str)],
    comments_nest: bool,
    /// Whether the marks of a block comment must have a line to themselves.
    blocks_stand_alone: bool,
    /// The mark at the end of a line that goes on.
    continuation: Option<&'static str>,
    /// What else makes a line go on.
    flow: Flow,
    /// What starts a statement that is no assignment. With none, a line is always a formula.
    keywords: Words,
    /// What starts a statement that names variables.
    headers: Words,
    /// What starts a statement that changes no value; one that changes none before the first assignment; and one
    /// that starts or ends a function.
    idle: Words,
    preamble: Words,
    boundaries: Words,
    /// The functions whose results are new symbols.
    declarers: Words,
    real_types: Words,
    integer_types: Words,
    /// The first letters of the names that are integers unless they are declared.
    implicit_integers: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Flow {
    Lines,
    /// A mark in the sixth column of the next line.
    Columns,
    /// An open bracket.
    Brackets,
    /// Also an operator at the end.
    Operators,
    /// Also an operator at the start of the next line, after an assignment that has no `;` yet.
    Semicolons,
}

struct Numbers {
    /// What may stand between a mantissa and its exponent.
    exponents: Words,
    /// Those that leave the value as it is.
    suffixes: Words,
    imaginary: Words,
    /// What starts the precision, as in `1.0_dp` and ``1.5`20``.
    precision: Option<char>,
    /// Whether `0x1f` and `1_000` are numbers.
    has_hexadecimals: bool,
    has_separators: bool,
    /// The base of an integer that starts with 0. With none, it is refused.
    base_after_zero: Option<u32>,
}

/// For a number of arguments: the meaning is of two, and takes in any more from the left.
const ANY: usize = usize::MAX;

/// The names that a language knows. Formulas call the arguments `x`, `y` and `z`.
pub struct Library {
    /// What may stand before a name.
    modules: Words,
    /// What may follow the name of a function, to choose its precision.
    endings: &'static [char],
    constants: &'static [(Words, &'static str)],
    /// The functions that mean what they do in infix notation.
    usual: Words,
    /// Names, number of arguments, and meaning. These come before `usual`, and an empty meaning is a refusal.
    others: &'static [(Words, usize, &'static str)],
    logic: &'static [(Words, Logic)],
    /// The functions that give an integer, and those that do if their arguments are integers.
    pub whole: Words,
    pub generic: Words,
    /// The variables that may be meant as the imaginary unit.
    pub doubtful: Words,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Assign,
    /// It starts a function that has no name, as in `@(x) x^2`.
    Lambda,
    Question,
    Colon,
    If,
    Else,
    Or,
    And,
    /// It takes in a whole comparison, as Python's `not` does.
    Not,
    Compare(Relation),
    /// These two bind more tightly than a comparison.
    BitOr,
    BitAnd,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// It binds as a product does, and means this formula.
    Like(&'static str),
    /// It binds as a sign does, as C's `!`.
    Negate,
    Power,
    /// It follows its operand, and means this formula.
    Postfix(&'static str),
    /// With the reason.
    Refused(&'static str),
}

/// A function that takes or gives tests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Logic {
    True,
    False,
    /// With the position of the test among the three arguments.
    If(usize),
    /// Pairs of a value and its test.
    Cases,
    And,
    Or,
    Not,
    Compare(Relation),
}

impl Library {
    /// The name without its module.
    pub fn unqualified<'n>(&self, name: &'n str) -> &'n str {
        self.modules.iter().find_map(|module| name.strip_prefix(module)).unwrap_or(name)
    }

    pub fn constant(&self, name: &str) -> Option<Expr> {
        let named = |name| self.constants.iter().find(|(names, _)| names.has(name));
        named(name).or_else(|| named(self.unqualified(name))).map(|(_, value)| filled(value, &[]))
    }

    pub fn logic(&self, name: &str) -> Option<Logic> {
        self.logic.iter().find(|(names, _)| names.has(self.unqualified(name))).map(|(_, logic)| *logic)
    }

    /// The name under which the function is listed, if it is.
    pub fn listed<'n>(&self, name: &'n str) -> Option<&'n str> {
        let plain = self.unqualified(name);
        let is_listed = |name: &&str| self.usual.has(name) || self.others.iter().any(|(names, ..)| names.has(name));
        [name, plain].into_iter().chain(plain.strip_suffix(self.endings)).find(is_listed)
    }

    /// The call of a function under its listed name.
    pub fn call(&self, name: &str, args: Vec<Expr>) -> Result<Expr> {
        let rows = || self.others.iter().filter(|(names, ..)| names.has(name));
        if let Some((_, _, meaning)) = rows().find(|(_, count, meaning)| *count == args.len() && !meaning.is_empty()) {
            return Ok(filled(meaning, &args));
        }
        if let Some((.., meaning)) = rows().find(|(_, count, _)| *count == ANY)
            && let Some(all) = args.iter().cloned().reduce(|all, next| filled(meaning, &[all, next]))
        {
            return Ok(all);
        }
        let count = args.len();
        // With one argument, `max` and `min` go over an array.
        let is_over_array = count == 1 && ["max", "min"].iter().any(|own| own.eq_ignore_ascii_case(name));
        let call = (self.usual.has(name) && !is_over_array).then(|| usual_call(&name.to_ascii_lowercase(), args));
        match call.transpose()? {
            Some(call) if !matches!(call.op(), Op::Apply(_)) => Ok(call),
            _ => {
                let arguments = if count == 1 { "1 argument".into() } else { format!("{count} arguments") };
                Err(Error::new(ErrorKind::Syntax, format!("`{name}` with {arguments} cannot be read")))
            }
        }
    }
}

fn usual_call(name: &str, args: Vec<Expr>) -> Result<Expr> {
    build::Builder::new(&super::Reader::default(), super::Role::Formula).call(name, args)
}

impl Dialect {
    /// A call of a function that the language's row does not list. It stays symbolic, if that is safe.
    pub fn unknown_call(&self, name: &str, args: Vec<Expr>) -> Result<Expr> {
        let plain = self.library.unqualified(name);
        let reason = if build::name_length(plain) < plain.len() {
            "is a method, or belongs to a module that is not known"
        } else if tokens::is_random(plain) {
            "may have another value at each call"
        } else if is_whittles(plain) || yielding::call(plain, &args).is_some() {
            "may not mean what whittle's function of that name does"
        } else {
            check_arity(plain, 1..=usize::MAX, args.len())?;
            return Ok(Expr::new(Op::Apply(plain.into()), args));
        };
        Err(Error::new(ErrorKind::Syntax, format!("under --from {}, `{}` {reason}", self.name, excerpt(name))))
    }

    /// Whether the name is an integer unless it is declared.
    pub fn is_implicit_integer(&self, name: &str) -> bool {
        name.starts_with(|first: char| self.layout.implicit_integers.contains(first.to_ascii_lowercase()))
    }

    /// Whether the word names a type, and if so whether that is of integers.
    pub fn is_integer_type(&self, word: &str) -> Option<bool> {
        let word = self.library.unqualified(word);
        let is_integer = self.layout.integer_types.has(word);
        (is_integer || self.layout.real_types.has(word)).then_some(is_integer)
    }

    /// Whether `(double)x` is a cast, and the rest of the grammar is that of C.
    pub fn has_casts(&self) -> bool {
        self.layout.flow == Flow::Semicolons
    }
}

fn is_whittles(name: &str) -> bool {
    let is_built_in = build::any_built_in(name).is_some() && yielding::over_variable(name).is_none();
    is_built_in || aliases::least_arguments(name).is_some() || name.starts_with("log_")
}

/// A formula of a row, with its arguments put in.
pub fn filled(formula: &str, args: &[Expr]) -> Expr {
    super::parse(formula).expect("the rows are tested").substitute(|name| formulas::argument(name, args))
}
