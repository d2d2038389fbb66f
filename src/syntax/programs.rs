//! What a reader does for the statements of a program, beyond reading formulas.

use std::borrow::Cow;

use super::dialect::{self, Dialect, Scanner};
use super::{InputNotation, Reader, Reading, Role, infix};
use crate::error::{Error, Result};

impl InputNotation {
    pub(crate) fn dialect(self) -> Option<&'static Dialect> {
        Some(match self {
            Self::Text | Self::Sexp | Self::Latex | Self::Rpn => return None,
            Self::C => &dialect::C,
            Self::Fortran => &dialect::FORTRAN,
            Self::Matlab => &dialect::MATLAB,
            Self::Python => &dialect::PYTHON,
            Self::Sympy => &dialect::SYMPY,
            Self::Mathematica => &dialect::MATHEMATICA,
            Self::Excel => &dialect::EXCEL,
            Self::Gplearn => &dialect::GPLEARN,
        })
    }
}

impl Reader {
    /// The reader for values and assumptions, which are in infix notation.
    pub fn for_options(&self) -> Self {
        let has_round_indices = matches!(self.notation, InputNotation::Matlab | InputNotation::Fortran);
        Self { notation: InputNotation::Text, has_round_indices, ..self.clone() }
    }

    pub fn ignores_case(&self) -> bool {
        self.notation.dialect().is_some_and(|dialect| dialect.ignores_case)
    }

    /// Whether the text is a statement that is no assignment, and so is to be left as it is.
    pub fn passes_through(&self, text: &str) -> bool {
        let read = || self.read(text).ok().map(|reading| reading.expr);
        self.notation
            .dialect()
            .is_some_and(|dialect| dialect.is_other_statement(Scanner::of(dialect, text).code(), read))
    }

    /// The reader for the statements after this one, if they are read otherwise for what it declares.
    pub fn after(&self, text: &str) -> Option<Self> {
        let dialect = self.notation.dialect()?;
        match dialect.after(Scanner::of(dialect, text).code(), self) {
            Cow::Owned(reader) => Some(reader),
            Cow::Borrowed(_) => None,
        }
    }

    pub(super) fn read_statement(&self, dialect: &'static Dialect, text: &str) -> Result<Reading> {
        let scanner = Scanner::of(dialect, text);
        let code = scanner.code();
        if scanner.is_cut_short() {
            return Err(Error::syntax("a comment or a continued line is never finished", 0..text.len()));
        }
        if dialect.is_keyword_statement(code) {
            return Err(Error::syntax("this statement is neither a formula nor an assignment", 0..text.len()));
        }
        // A declaration gives its own target a type, but hides a built-in name only from the next statement on.
        let mut reader = dialect.after(code, self);
        if let Cow::Owned(reader) = &mut reader {
            reader.symbols.clone_from(&self.symbols);
        }
        let lead = dialect.lead_length(code);
        infix::read(&(" ".repeat(lead) + &code[lead..]), &reader, Role::Formula)
    }
}
