//! The options of every command that works line by line.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use encoding_rs::Encoding;

use crate::app::batch::task::Task;
use crate::app::batch::{self, Batch, Columns, Format, Input, Records, Shape};
use crate::error::Result;
use crate::expr::Name;
use crate::{InputNotation, Notation, Operation, Request, Session, syntax};

/// Text under one of these extensions is a file that its program cannot open.
const BINARY_EXTENSIONS: [&str; 13] =
    ["xlsx", "xlsm", "xlsb", "xls", "ods", "numbers", "docx", "doc", "odt", "pdf", "parquet", "zip", "gz"];

#[derive(Args)]
pub struct LineOptions {
    /// The formula; without it or -f, standard input is read
    #[arg(allow_hyphen_values = true, conflicts_with = "files")]
    expression: Option<OsString>,

    /// Read formulas from this text, CSV, TSV, JSON or JSON Lines file (- is standard input); repeatable
    #[arg(short, long = "file", value_name = "FILE", help_heading = "Input")]
    files: Vec<PathBuf>,

    /// How the input holds its formulas [default: by the file's extension, else text]
    #[arg(long, value_enum, help_heading = "Input")]
    format: Option<Format>,

    /// The formula's column or field; a number if there is no header [default: equation, expression or formula]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    column: Option<String>,

    /// The input's code page, such as cp1251 or gbk [default: UTF-8, UTF-16 or Windows-1252, as found]
    #[arg(long, value_name = "NAME", value_parser = code_page, help_heading = "Input")]
    encoding: Option<&'static Encoding>,

    /// The notation read
    #[arg(long, value_enum, default_value_t, value_name = "NOTATION", help_heading = "Input")]
    from: InputNotation,

    /// Read xyz as x*y*z; the names of functions and constants stay whole
    #[arg(long, help_heading = "Input")]
    letters: bool,

    /// Read log(x) as the logarithm to base 10, and not the natural one
    #[arg(long, help_heading = "Input")]
    log10: bool,

    /// Read these names as plain variables, as in --symbols e,i
    #[arg(long, value_name = "NAMES", value_parser = names, help_heading = "Input")]
    symbols: Vec<Names>,

    /// The notation written
    #[arg(long, value_enum, default_value_t, value_name = "NOTATION", help_heading = "Output")]
    to: Notation,

    /// In code, work out each repeated subterm once, under a name
    #[arg(long, help_heading = "Output")]
    cse: bool,

    /// Show the derivation
    #[arg(long, help_heading = "Output")]
    steps: bool,

    /// Write one JSON object for each line
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Write the results to this file, whole or not at all
    #[arg(short, long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(text_file), help_heading = "Output")]
    output: Option<PathBuf>,

    /// In a table, put no ' before the cells that a spreadsheet would run or change
    #[arg(long, help_heading = "Output")]
    plain_cells: bool,

    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = thread_count)]
    jobs: Option<NonZeroUsize>,

    /// Stop work on a line after this long, as in 2, 0.5s or 100ms
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
    timeout: Option<Duration>,
}

impl LineOptions {
    pub fn reading(&self, session: Session) -> Session {
        session.notation(self.from).letters(self.letters).log10(self.log10).symbols(self.symbols.concat())
    }

    pub fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    pub fn task(&self, session: Session, operation: Operation) -> Task {
        // Conditions are worked out only where they would be seen: in JSON, or as a note on a terminal.
        let shows_conditions = self.json || std::io::IsTerminal::is_terminal(&std::io::stdout());
        let request = Request::new(operation).conditions(shows_conditions).steps(self.steps);
        let request = self.timeout.into_iter().fold(request, Request::timeout);
        Task { notation: self.to, cse: self.cse, json: self.json, ..Task::new(session, request) }
    }

    pub fn into_batch(self) -> Batch {
        if self.cse && !self.to.is_code() {
            batch::tell("note: --cse has an effect only on code, as with --to python\n");
        }
        let file = |path: PathBuf| if path == Path::new("-") { Input::Stdin } else { Input::File(path) };
        let inputs = match self.expression.filter(|argument| argument != "-") {
            Some(argument) => {
                hint_if_file(Path::new(&argument));
                vec![Input::Argument(argument.into_encoded_bytes())]
            }
            None if self.files.is_empty() => vec![Input::Stdin],
            None => self.files.into_iter().map(file).collect(),
        };
        let shape = Shape {
            format: self.format,
            notation: self.from,
            columns: Columns { chosen: self.column.map(Arc::from), key: None },
            code_page: self.encoding,
            plain_cells: self.plain_cells,
        };
        Batch {
            inputs,
            shape,
            output: self.output,
            json: self.json,
            threads: self.jobs,
            records: Records::default(),
            epilogue: None,
        }
    }
}

fn hint_if_file(argument: &Path) {
    if argument.is_file() {
        let name = argument.display();
        batch::tell(&format!("note: {name} is read as a formula; to read the file of that name, use -f {name}\n"));
    }
}

/// What one use of an option lists.
pub type Names = Vec<Name>;

pub fn names(list: &str) -> Result<Names, &'static str> {
    syntax::names_in(list).ok_or("expected a name such as e or x1")
}

pub fn text_file(path: PathBuf) -> Result<PathBuf, String> {
    let extension = path.extension().unwrap_or_default();
    match BINARY_EXTENSIONS.iter().find(|binary| extension.eq_ignore_ascii_case(binary)) {
        Some(binary) => Err(format!("whittle writes text, not .{binary} files; a spreadsheet opens a .csv file")),
        None => Ok(path),
    }
}

fn code_page(name: &str) -> Result<&'static Encoding, &'static str> {
    let known = Encoding::for_label(name.as_bytes()).filter(|encoding| encoding.is_ascii_compatible());
    known.ok_or("expected a code page such as cp1251, gbk or shift_jis; UTF-16 needs no option")
}

fn thread_count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number, at least 1")
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let (number, unit) = text.strip_suffix("ms").map_or((text.strip_suffix('s').unwrap_or(text), 1.0), |ms| (ms, 1e-3));
    let seconds = number.parse::<f64>().ok().filter(|&number| number > 0.0).map(|number| number * unit);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a time such as 2, 0.5s or 100ms")
}
