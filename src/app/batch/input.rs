//! Cuts the inputs into lines or rows, in bounded memory.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;
use std::sync::Arc;

use super::columns::Columns;
use super::objects::{self, JsonRows};
use super::rows::{CsvRows, Row};
use super::statements::Statements;
use crate::syntax::decode::TextLines;
use crate::{Error, InputNotation, limits};

/// How an input holds its formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// One formula a line
    Text,
    /// A table, separated by commas, semicolons or tabs
    Csv,
    /// The same, with tabs if the header has one column
    Tsv,
    /// One JSON object a line
    Jsonl,
    /// A JSON array of objects
    Json,
}

/// What the user has said of the inputs.
#[derive(Clone, Default)]
pub struct Shape {
    pub format: Option<Format>,
    pub notation: InputNotation,
    pub columns: Columns,
    pub code_page: Option<&'static encoding_rs::Encoding>,
    /// Whether cells are written with no `'` to guard them from a spreadsheet.
    pub plain_cells: bool,
}

pub enum Input {
    Argument(Vec<u8>),
    File(PathBuf),
    Stdin,
}

impl Input {
    fn name(&self) -> Arc<str> {
        match self {
            Self::Argument(_) => "<argument>".into(),
            Self::File(path) => path.to_string_lossy().into(),
            Self::Stdin => "<stdin>".into(),
        }
    }

    /// The length in bytes, if it is known beforehand.
    pub fn size(&self) -> Option<u64> {
        match self {
            Self::File(path) => path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len()),
            Self::Argument(_) | Self::Stdin => None,
        }
    }

    pub fn is_typed(&self) -> bool {
        matches!(self, Self::Stdin) && io::stdin().is_terminal()
    }

    fn format(&self, shape: &Shape) -> Format {
        let extension = match self {
            Self::File(path) => path.extension().map(|extension| extension.to_string_lossy().to_ascii_lowercase()),
            Self::Argument(_) | Self::Stdin => None,
        };
        shape.format.unwrap_or(match extension.as_deref() {
            Some("csv") => Format::Csv,
            Some("tsv" | "tab") => Format::Tsv,
            Some("jsonl" | "ndjson") => Format::Jsonl,
            Some("json") => Format::Json,
            _ if shape.columns.chosen.is_some() || shape.columns.key.is_some() => Format::Csv,
            _ => Format::Text,
        })
    }

    fn open(self) -> io::Result<Box<dyn Read + Send>> {
        Ok(match self {
            Self::Argument(text) if text.is_empty() => Box::new(&b"\n"[..]),
            Self::Argument(text) => Box::new(io::Cursor::new(text)),
            Self::File(path) => Box::new(File::open(path)?),
            Self::Stdin => Box::new(io::stdin()),
        })
    }
}

pub struct Line {
    pub file: Arc<str>,
    /// Counted from 1 in each file.
    pub number: usize,
    pub starts_file: bool,
    /// Whether it is all of an argument.
    pub is_alone: bool,
    /// The line break that parts it from the line before.
    pub break_before: &'static str,
    /// The line, or the formula in the row. Of a line past the limit, only enough to show that it is.
    pub text: String,
    pub row: Option<Box<Row>>,
    /// Why no formula could be taken from the row.
    pub fault: Option<Error>,
    /// Whether the line was not UTF-8, and is taken to be Windows-1252.
    pub is_legacy: bool,
    /// How far the line took the reading on.
    pub consumed: usize,
    /// Whether the next line is yet to be fetched. Its writer may be waiting for this one's result.
    pub last_at_hand: bool,
}

impl Line {
    /// A row that starts on this line. The first such takes over what must be counted only once.
    pub fn part(&mut self, text: &str) -> Self {
        Self {
            file: self.file.clone(),
            starts_file: false,
            is_alone: false,
            text: text.into(),
            row: None,
            fault: None,
            consumed: std::mem::take(&mut self.consumed),
            last_at_hand: false,
            ..*self
        }
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + self.row.as_ref().map_or(0, |row| row.bytes())
    }
}

pub struct Unreadable {
    pub file: Arc<str>,
    pub cause: io::Error,
}

/// The lines of several inputs in turn. An input that fails is reported once, and the next is taken up.
pub struct Lines {
    waiting: std::vec::IntoIter<Input>,
    shape: Shape,
    current: Option<(Source, Cutter)>,
}

/// The lines of one input, as they stand in it.
pub struct Source {
    name: Arc<str>,
    lines: TextLines<Box<dyn Read + Send>>,
    lines_read: usize,
    has_given_row: bool,
    is_one_line: bool,
}

enum Cutter {
    Lines,
    Statements(Statements),
    Csv(CsvRows),
    Objects,
    Json(Box<JsonRows>),
}

impl Lines {
    pub fn new(inputs: Vec<Input>, shape: Shape) -> Self {
        Self { waiting: inputs.into_iter(), shape, current: None }
    }

    /// Whether there are bytes or inputs beyond the last line given.
    pub fn has_more_at_hand(&self) -> bool {
        self.waiting.len() > 0 || self.current.as_ref().is_some_and(|(source, _)| source.lines.has_bytes_at_hand())
    }
}

impl Iterator for Lines {
    type Item = Result<Line, Unreadable>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some((source, cutter)) = &mut self.current {
                let line = match cutter {
                    Cutter::Lines => source.line(),
                    Cutter::Statements(statements) => statements.next(source),
                    Cutter::Csv(rows) => rows.next(source),
                    Cutter::Objects => objects::next_line(source, &self.shape.columns),
                    Cutter::Json(rows) => rows.next(source, &self.shape.columns),
                };
                match line {
                    Ok(Some(line)) => {
                        let starts_file = !std::mem::replace(&mut source.has_given_row, true);
                        return Some(Ok(Line { starts_file, is_alone: line.is_alone && starts_file, ..line }));
                    }
                    Ok(None) => self.current = None,
                    Err(cause) => {
                        return self.current.take().map(|(source, _)| Err(Unreadable { file: source.name, cause }));
                    }
                }
            }
            let input = self.waiting.next()?;
            let name = input.name();
            let is_one_line =
                matches!(&input, Input::Argument(text) if !text.iter().any(|byte| b"\n\r".contains(byte)));
            let cutter = match input.format(&self.shape) {
                Format::Text => match self.shape.notation.dialect() {
                    Some(dialect) => Cutter::Statements(Statements::new(dialect, !input.is_typed())),
                    None => Cutter::Lines,
                },
                Format::Csv => Cutter::Csv(CsvRows::new(',', self.shape.clone())),
                Format::Tsv => Cutter::Csv(CsvRows::new('\t', self.shape.clone())),
                Format::Jsonl => Cutter::Objects,
                Format::Json => Cutter::Json(Box::default()),
            };
            let lines = match input.open() {
                Ok(bytes) => TextLines::new(bytes, limits::LINE_BYTES).in_code_page(self.shape.code_page),
                Err(cause) => return Some(Err(Unreadable { file: name, cause })),
            };
            self.current = Some((Source { name, lines, lines_read: 0, has_given_row: false, is_one_line }, cutter));
        }
    }
}

impl Source {
    pub fn line(&mut self) -> io::Result<Option<Line>> {
        let Some(line) = self.lines.next_line()? else { return Ok(None) };
        self.lines_read += 1;
        Ok(Some(Line {
            file: self.name.clone(),
            number: self.lines_read,
            starts_file: false,
            is_alone: self.is_one_line,
            break_before: line.break_before,
            text: line.text,
            row: None,
            fault: None,
            is_legacy: line.is_legacy,
            consumed: line.consumed,
            last_at_hand: !self.lines.has_line_at_hand(),
        }))
    }
}
