//! A [`Session`], set up from Python's keywords.

use std::path::PathBuf;

use pyo3::prelude::*;
use whittle::{Cost, Effort, InputNotation, Notation, Operation, Request, RuleSet, Session};

use crate::tree::Tree;
use crate::{chosen, raised, raised_in};

const EFFORTS: &[(&str, Effort)] = &[("fast", Effort::Fast), ("normal", Effort::Normal), ("max", Effort::Max)];

const READ: &[(&str, InputNotation)] = &[
    ("text", InputNotation::Text),
    ("latex", InputNotation::Latex),
    ("sexp", InputNotation::Sexp),
    ("rpn", InputNotation::Rpn),
    ("c", InputNotation::C),
    ("fortran", InputNotation::Fortran),
    ("matlab", InputNotation::Matlab),
    ("python", InputNotation::Python),
    ("sympy", InputNotation::Sympy),
    ("mathematica", InputNotation::Mathematica),
    ("excel", InputNotation::Excel),
    ("gplearn", InputNotation::Gplearn),
];

pub const WRITTEN: &[(&str, Notation)] = &[
    ("text", Notation::Text),
    ("unicode", Notation::Unicode),
    ("latex", Notation::Latex),
    ("mathml", Notation::Mathml),
    ("sexp", Notation::Sexp),
    ("rpn", Notation::Rpn),
    ("dot", Notation::Dot),
    ("python", Notation::Python),
    ("c", Notation::C),
    ("rust", Notation::Rust),
    ("numpy", Notation::Numpy),
    ("matlab", Notation::Matlab),
    ("fortran", Notation::Fortran),
];

/// A file's name, and its text.
type File = (String, String);

#[pyfunction]
pub fn read_file(path: PathBuf) -> PyResult<File> {
    Ok((path.display().to_string(), whittle::read_text_file(&path).map_err(raised)?))
}

#[derive(FromPyObject)]
enum CostGiven {
    Named(String),
    Weights(String, String),
}

/// The attributes of `pywhittle.options.Settings` that need no compiling.
#[derive(FromPyObject)]
pub struct Settings {
    cost: Option<CostGiven>,
    effort: String,
    digits: Option<u32>,
    iterations: Option<usize>,
    nodes: Option<usize>,
    notation: String,
    letters: bool,
    log10: bool,
    symbols: Vec<String>,
}

#[pyclass(frozen, module = "pywhittle._native")]
pub struct Engine(pub Session);

#[pymethods]
impl Engine {
    #[new]
    fn new(default_rules: bool, files: Vec<File>, without: Vec<String>) -> PyResult<Self> {
        let mut rules = if default_rules { RuleSet::built_in() } else { RuleSet::empty() };
        files.iter().try_for_each(|(name, text)| rules.add_text(name, text)).map_err(raised)?;
        without.iter().try_for_each(|name| rules.remove(name)).map_err(raised)?;
        Ok(Self(Session::with_rules(rules)))
    }

    /// An engine with other settings, which shares the compiled rules.
    fn with_settings(&self, settings: Settings, complex: bool, facts: Vec<String>) -> PyResult<Self> {
        let cost = settings.cost.map(|cost| match cost {
            CostGiven::Named(name) => Cost::named(&name),
            CostGiven::Weights(name, text) => Cost::from_json(name, &text),
        });
        let session = cost.transpose().map_err(raised)?.into_iter().fold(self.0.clone(), Session::cost);
        let session = session
            .complex(complex)
            .effort(chosen("effort", &settings.effort, EFFORTS)?)
            .notation(chosen("notation", &settings.notation, READ)?)
            .letters(settings.letters)
            .log10(settings.log10)
            .symbols(settings.symbols);
        let session = settings.digits.into_iter().fold(session, Session::digits);
        let session = settings.iterations.into_iter().fold(session, Session::iterations);
        let session = settings.nodes.into_iter().fold(session, Session::nodes);
        let assume = |session: Session, fact: &String| session.assume(fact).map_err(|error| raised_in(fact, error));
        facts.iter().try_fold(session, assume).map(Self)
    }

    /// The text as it is written, and the notes on how it was read.
    fn read(&self, py: Python, text: &str, variables: Vec<String>) -> PyResult<(Tree, Vec<String>)> {
        let request = Request::new(Operation::Convert).variables(variables);
        let reading = py.detach(|| self.0.read(&request, text)).map_err(|error| raised_in(text, error))?;
        Ok((Tree(reading.expr), reading.notes.into_iter().map(|note| note.message).collect()))
    }

    fn print(&self, py: Python, tree: &Tree, notation: &str) -> PyResult<String> {
        let notation = chosen("notation", notation, WRITTEN)?;
        py.detach(|| self.0.print(tree.0.clone(), notation)).map_err(raised)
    }
}
