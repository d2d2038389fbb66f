//! Notations, in and out. Reading simplifies nothing, and a formula that is printed as text reads back the same.

mod aliases;
pub mod answer;
mod build;
mod clauses;
mod code;
mod comparisons;
pub(crate) mod dag;
pub mod decode;
mod dialect;
mod dot;
pub mod formulas;
mod indexed;
mod infix;
mod latex_lexer;
mod letters;
mod lexer;
mod names;
mod operators;
mod print;
mod printer;
mod programs;
mod rpn;
mod sexp;
pub mod shunting_yard;
#[cfg(test)]
mod tests;
mod text;
pub mod text_file;
mod typeset;
mod unicode;
pub mod unknown;
mod words;
mod yielding;

use std::borrow::Cow;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Name};
use crate::limits;
pub use aliases::usual_meaning;
#[cfg(feature = "cli")]
pub use build::head;
pub use build::{any_built_in, excerpt};
pub use clauses::may_have_clauses;
pub use code::{Assignment, Guarded, Language, Routine};
pub use dialect::Listing;
#[cfg(feature = "cli")]
pub use dialect::{Dialect, Next, Scanner};
pub use indexed::{indexed, may_coincide, names_in};
pub use names::{function_near, is_doubtful};
pub use operators::{as_term, is_operator};
pub use print::rough_length;
#[cfg(feature = "cli")]
pub use printer::plain_words;
pub use printer::{Part, Printer};
pub use typeset::{display_latex, display_mathml, latex_words};
pub use words::{hiding_variable, run_together};
pub use yielding::{function as yielding_function, taken_over, with_built_ins};

/// A notation that can be read. [`Session::read`](crate::Session::read) has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum InputNotation {
    /// Infix: 3x + 5
    #[default]
    Text,
    /// S-expressions: (+ (* 3 x) 5)
    Sexp,
    /// LaTeX: \frac{x}{2} + 5
    Latex,
    /// Reverse Polish: 3 x * 5 +
    Rpn,
    /// C and C++: 0.5f*pow(x[0], 2)
    C,
    /// Fortran: 1.5d-3*dsqrt(q(1))
    Fortran,
    /// MATLAB and Octave: q(1).^2
    Matlab,
    /// Python, with math and NumPy: np.exp(x)//2
    Python,
    /// SymPy: E**(I*x) + Rational(1, 2)
    Sympy,
    /// Mathematica: 1.2*^-3 Log[2, x]
    Mathematica,
    /// A spreadsheet's formula: =LOG(A1)*PI()
    Excel,
    /// gplearn, with its protected operators: div(X0, X1)
    Gplearn,
}

/// A notation that can be written. [`Session::print`](crate::Session::print) has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Notation {
    /// Infix: 3*x + 5
    #[default]
    Text,
    /// S-expressions: (+ (* 3 x) 5)
    Sexp,
    /// Infix with mathematical signs: 3·x² − √y
    Unicode,
    /// LaTeX: \frac{x}{2} + 5
    Latex,
    /// A MathML element
    Mathml,
    /// Reverse Polish: 3 x * 5 +
    Rpn,
    /// A Graphviz graph, with each subterm once
    Dot,
    /// Python, using the math module
    Python,
    /// C, using math.h
    C,
    /// Rust, on f64
    Rust,
    /// Python, on the arrays of NumPy
    Numpy,
    /// MATLAB or Octave, element by element
    Matlab,
    /// Fortran 2008, in double precision
    Fortran,
}

impl Notation {
    fn language(self) -> Option<&'static code::Language> {
        match self {
            Self::Python => Some(&code::PYTHON),
            Self::C => Some(&code::C),
            Self::Rust => Some(&code::RUST),
            Self::Numpy => Some(&code::NUMPY),
            Self::Matlab => Some(&code::MATLAB),
            Self::Fortran => Some(&code::FORTRAN),
            _ => None,
        }
    }

    /// Fails unless this is a programming language, in which a function may have this name.
    pub(crate) fn language_of_function(self, name: &str) -> Result<&'static Language> {
        let no_code = || crate::Error::unsupported("a function needs a programming language, as in --to python");
        let language = self.language().ok_or_else(no_code)?;
        language.check_function_name(name).map(|()| language)
    }

    pub(crate) fn is_code(self) -> bool {
        self.language().is_some()
    }
}

/// The settings that decide how a line is read.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub notation: InputNotation,
    /// Whether `xyz` is `x*y*z`.
    pub letters: bool,
    /// Whether `log(x)` has the base 10, and not e.
    pub log10: bool,
    /// Names that are plain variables, even if they are built in.
    pub symbols: FxHashSet<Name>,
    /// Names that rules or definitions use as functions.
    pub functions: FxHashSet<Name>,
    /// Names that are known to be variables. `phi` and `oo` give way to them, and they get no notes.
    pub variables: FxHashSet<Name>,
    /// Whether a name that a program has declared is an integer.
    pub integers: FxHashMap<Name, bool>,
    /// The same for the names that start with a letter, by Fortran's `implicit`.
    pub initials: FxHashMap<char, bool>,
    /// Whether `q(1)` is a variable in infix notation, as it is in the options that go with a MATLAB program.
    pub has_round_indices: bool,
}

/// A line as [`Session::read`](crate::Session::read) read it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// Nothing in it is simplified.
    pub expr: Expr,
    /// Remarks on what may have been meant otherwise.
    pub notes: Vec<Note>,
}

/// A remark that is no part of a result. [`Answer`](crate::Answer) has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// The same for all notes of a kind, so that a file need show only the first.
    pub topic: &'static str,
    /// One sentence.
    pub message: String,
}

/// What a text is: a pattern may hold `?a`, and there a name before `(` is always a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Formula,
    Pattern,
}

impl Reader {
    pub fn read(&self, line: &str) -> Result<Reading> {
        if self.notation.dialect().is_some() {
            return self.read_as(Role::Formula, line);
        }
        let hint = || (self.notation == InputNotation::Text).then(|| dialect::hints::note(line, self)).flatten();
        let reading = self.knowing_variables_of(line).read_as(Role::Formula, line);
        let mut reading = reading.map_err(|error| match error.span().zip(hint()) {
            Some((span, note)) if error.kind() == ErrorKind::Syntax => {
                Error::syntax(format!("{error}; {}", note.message), span)
            }
            _ => error,
        })?;
        reading.notes.extend(hint().into_iter().chain(names::notes(line, &reading.expr, self)));
        Ok(reading)
    }

    /// Reads an assumption, in infix notation. From then on, a `phi` that it names is a variable.
    pub fn read_fact(&mut self, fact: &str) -> Result<Expr> {
        let mut plain = self.for_options();
        plain.functions.extend(["integer".into(), "real".into()]);
        plain.variables.insert(names::PHI.into());
        let fact = plain.read(fact).or_else(|error| plain.read_comparisons(fact).ok_or(error))?.expr;
        self.variables.extend(fact.variables());
        Ok(fact)
    }

    /// The line as a term, if it is a comparison and the rules have such terms.
    pub fn as_rules_see(&self, line: Expr) -> Expr {
        let is_term =
            matches!(line.op(), crate::expr::Op::Relation(relation) if self.functions.contains(relation.symbol()));
        if is_term { as_term(line) } else { line }
    }

    fn is_variable(&self, name: &str) -> bool {
        self.symbols.contains(name) || self.variables.contains(name)
    }

    /// The reader, told which built-in names this line uses as variables. A trial reading shows that.
    fn knowing_variables_of(&self, line: &str) -> Cow<'_, Self> {
        let mut names = names::giving_way(line);
        names.retain(|name| !self.is_variable(name));
        if names.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut reader = self.clone();
        reader.variables.extend(names.iter().cloned());
        // What fails even so has a fault that these names are not to blame for.
        if let Ok(trial) = reader.read_as(Role::Formula, line) {
            reader.variables.retain(|name| !names.contains(name) || names::is_used_as_variable(&trial.expr, name));
        }
        Cow::Owned(reader)
    }

    /// Whether the line holds nothing but space and a comment.
    pub fn is_blank(&self, line: &str) -> bool {
        if let Some(dialect) = self.notation.dialect() {
            return dialect::Scanner::of(dialect, line).code().chars().all(|c| c == ';' || lexer::is_space(c));
        }
        let first = line.trim_start().chars().next();
        matches!(
            (first, self.notation),
            (None | Some('#'), _) | (Some(';'), InputNotation::Sexp) | (Some('%'), InputNotation::Latex)
        )
    }

    /// The expression with another spelling for each constant whose name is taken for a variable.
    pub fn unambiguous(&self, expr: &Expr) -> Expr {
        use crate::expr::{Constant, Op};
        let hides_phi = self.variables.contains(names::PHI) || names::hides_golden_ratio(expr);
        // A program may call its variables `e` and `pi`.
        let is_hidden = |constant: &Constant| self.notation.dialect().is_some() && expr.mentions(constant.name());
        let hidden = Vec::from_iter(Constant::ALL.into_iter().filter(is_hidden));
        if self.symbols.is_empty() && !hides_phi && hidden.is_empty() {
            return expr.clone();
        }
        let is_taken = |constant: Constant| {
            self.symbols.contains(constant.name())
                || hidden.contains(&constant)
                || (constant == Constant::Phi && hides_phi)
        };
        expr.fold(|part, args| {
            let spelling = match part.op() {
                Op::Constant(constant) if !is_taken(*constant) => return part.clone(),
                Op::Constant(Constant::E) => "exp(1)",
                Op::Constant(Constant::Pi) => "acos(-1)",
                Op::Constant(Constant::Phi) => "(1 + sqrt(5))/2",
                Op::Constant(Constant::I) => "sqrt(-1)",
                _ => return part.with_args(args),
            };
            parse(spelling).expect("it is well formed")
        })
    }

    fn read_as(&self, role: Role, line: &str) -> Result<Reading> {
        if line.len() > limits::LINE_BYTES {
            return Err(limits::line_too_long());
        }
        match self.notation {
            InputNotation::Rpn => Ok(Reading { expr: rpn::read(line, self, role)?, notes: Vec::new() }),
            InputNotation::Sexp => Ok(Reading { expr: sexp::read(line, self, role)?, notes: Vec::new() }),
            notation => match notation.dialect() {
                Some(dialect) => self.read_statement(dialect, line),
                None => infix::read(line, self, role),
            },
        }
    }
}

/// Reads a formula in infix notation, exactly as it is written.
///
/// ```
/// let formula = whittle::parse("3x**2 - (x/2) + 1")?;
/// assert_eq!(formula.to_string(), "3*x^2 - x/2 + 1");
///
/// let error = whittle::parse("12/(2 + 4").unwrap_err();
/// assert_eq!(error.span(), Some(3..4));
/// # Ok::<(), whittle::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Expr> {
    Ok(Reader::default().read(text)?.expr)
}

/// Reads one side of a rule, or its conditions, in infix notation.
pub fn parse_pattern(text: &str) -> Result<Expr> {
    Ok(Reader::default().read_as(Role::Pattern, text)?.expr)
}

/// Reads one side of a rule, or a condition, as an s-expression.
pub fn parse_sexp_pattern(text: &str) -> Result<Expr> {
    Ok(Reader { notation: InputNotation::Sexp, ..Reader::default() }.read_as(Role::Pattern, text)?.expr)
}

/// Whether the text could name a variable.
pub fn is_name(text: &str) -> bool {
    let is_plain = !text.is_empty() && !text.starts_with('?') && build::name_length(text) == text.len();
    is_plain || (indexed(text).is_some() && !text.contains(' '))
}

/// Writes a formula on one line. Fails if the text would be too long, or a programming language has no way to say it.
pub fn print(expr: &Expr, notation: Notation) -> Result<String> {
    Printer::new(notation).formula(expr)
}

/// Infix notation that [`parse`] reads back. A formula of over 1 GiB shows as a remark in angle brackets.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An `Err` here would make `to_string` panic.
        match print(self, Notation::Text) {
            Ok(text) => f.pad(&text),
            Err(error) => write!(f, "<{error}>"),
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
