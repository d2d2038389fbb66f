//! `pywhittle._native`: trees, sessions and a pool of threads. All that a Python user sees is in `../pywhittle`.

mod engine;
mod questions;
mod reply;
mod tree;

use pyo3::prelude::*;
use whittle::{Error, ErrorKind};

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        engine::Engine, engine::read_file, questions::ask, questions::write_function, tree::Tree, tree::is_built_in,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

/// An exception of the class with this name in `pywhittle.errors`.
fn exception(class: &str, message: String, span: Option<(usize, usize)>) -> PyErr {
    Python::attach(|py| {
        let made = || {
            let exception = py.import("pywhittle.errors")?.getattr(class)?.call1((message,))?;
            exception.setattr("span", span).map(|()| exception)
        };
        made().map_or_else(|failure| failure, PyErr::from_value)
    })
}

fn raised(error: Error) -> PyErr {
    raised_in("", error)
}

/// The exception for an error in this text. Python counts characters where Rust counts bytes.
fn raised_in(text: &str, error: Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Syntax => "ParseError",
        ErrorKind::Undefined => "UndefinedError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::Unsupported => "UnsupportedError",
        ErrorKind::File => "OptionError",
        ErrorKind::Timeout => "TimeLimitError",
        _ => "Error",
    };
    let characters = |bytes| text.get(..bytes).map(|start| start.chars().count());
    exception(class, error.to_string(), error.span().and_then(|span| characters(span.start).zip(characters(span.end))))
}

/// What a name stands for in a table of choices.
fn chosen<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|choice| choice.0)).join(", ");
        exception("OptionError", format!("there is no {what} named `{name}`; there are {names}"), None)
    })
}
