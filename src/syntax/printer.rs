//! Writes all that is printed for one line, in one notation.

use std::cell::Cell;

use super::code::Coder;
use super::{Notation, Reader, dot, print, rpn, sexp, text, typeset, unicode};
use crate::error::Result;
use crate::expr::Expr;

pub struct Printer<'a> {
    notation: Notation,
    /// It may take the name of a constant for a variable.
    reader: Option<&'a Reader>,
    shares: bool,
    line: usize,
    temporaries: Cell<usize>,
}

/// A part of a sentence.
pub enum Part {
    Words(String),
    Formula(Expr),
}

/// Words as plain text has them.
pub fn plain_words(words: &str) -> String {
    words.replace('≤', "<=").replace('≥', ">=").replace('≠', "!=")
}

impl<'a> Printer<'a> {
    pub fn new(notation: Notation) -> Self {
        Self { notation, reader: None, shares: false, line: 1, temporaries: Cell::new(0) }
    }

    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// Writes what this reader reads back.
    pub fn for_reader(self, reader: &'a Reader) -> Self {
        Self { reader: Some(reader), ..self }
    }

    /// Whether code works out each repeated subterm once, under a name.
    pub fn sharing(self, shares: bool) -> Self {
        Self { shares, ..self }
    }

    /// The number goes into the names of temporaries, so that those of two lines differ.
    pub fn on_line(self, line: usize) -> Self {
        Self { line, ..self }
    }

    /// Fails if the text would be too long, or a programming language has no way to say it.
    pub fn formula(&self, expr: &Expr) -> Result<String> {
        let expr = &self.unambiguous(expr);
        match self.notation {
            Notation::Text => print::print(expr, &text::PLAIN),
            Notation::Sexp => print::print(expr, &sexp::Prefix),
            Notation::Unicode => print::print(expr, &unicode::Unicode),
            Notation::Latex => print::print(expr, &typeset::LATEX),
            Notation::Mathml => typeset::mathml(expr),
            Notation::Rpn => print::print(expr, &rpn::Postfix),
            Notation::Dot => Ok(dot::print(expr)),
            Notation::Python
            | Notation::C
            | Notation::Rust
            | Notation::Numpy
            | Notation::Matlab
            | Notation::Fortran => self.coder().expect("it is code").statement(expr),
        }
    }

    /// In code, `a = 0` compares here and does not assign.
    pub fn condition(&self, expr: &Expr) -> Result<String> {
        self.coder().map_or_else(|| self.formula(expr), |coder| coder.expression(&self.unambiguous(expr)))
    }

    /// Formulas among words. In LaTeX and MathML the whole is one formula.
    pub fn sentence(&self, parts: &[Part]) -> Result<String> {
        let joined = |words: fn(&str) -> String, formula: &dyn Fn(&Expr) -> Result<String>| {
            let print = |part: &Part| match part {
                Part::Words(text) => Ok(words(text)),
                Part::Formula(expr) => formula(expr),
            };
            parts.iter().map(print).collect::<Result<String>>()
        };
        match self.notation {
            Notation::Latex => joined(typeset::latex_words, &|expr| self.formula(expr)),
            Notation::Mathml => joined(typeset::mathml_words, &|expr| typeset::mathml_content(&self.unambiguous(expr)))
                .map(typeset::mathml_element),
            Notation::Unicode => joined(str::to_owned, &|expr| self.formula(expr)),
            // A file may hold several graphs, but nothing else between them.
            Notation::Dot => joined(|words| format!("/*{}*/", plain_words(words)), &|expr| self.formula(expr)),
            _ => joined(plain_words, &|expr| self.formula(expr)),
        }
    }

    /// What writes statements, if the notation is code.
    pub fn coder(&self) -> Option<Coder<'_>> {
        let language = self.notation.language()?;
        Some(Coder { language, shares: self.shares, line: self.line, temporaries: &self.temporaries })
    }

    fn unambiguous(&self, expr: &Expr) -> Expr {
        self.reader.map_or_else(|| expr.clone(), |reader| reader.unambiguous(expr))
    }
}
