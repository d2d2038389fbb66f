//! Finds the formula in each row of a table, and puts the row back together with its result.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::io;
use std::sync::Arc;

use serde_json::json;
use serde_json::value::RawValue;

use super::csv::{self, Splitter, Table};
use super::input::{Line, Shape, Source};
use super::objects::{self, Object};
use crate::app::reply::Reply;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::syntax::excerpt;

/// The header is looked for among so many rows.
const MOST_TITLE_ROWS: usize = 100;

/// What surrounds a formula.
pub enum Row {
    /// A title, a header or an empty row, as it is to be written.
    Fixed(String),
    Cells {
        table: Arc<Table>,
        cells: Vec<String>,
    },
    Object(Object),
}

impl Row {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Fixed(text) | Self::Object(Object { text, .. }) => text.len(),
            Self::Cells { cells, .. } => cells.iter().map(|cell| size_of::<String>() + cell.len()).sum(),
        }
    }

    /// What the formula is to be compared with.
    pub fn key(&self) -> Option<String> {
        match self {
            Self::Fixed(_) => None,
            Self::Cells { table, cells } => table.key.map(|at| on_one_line(csv::formula(&cells[at]))),
            Self::Object(object) => object.key.clone(),
        }
    }

    /// The row with its result, or with none if it holds no formula.
    pub fn written(&self, outcome: Option<&Result<Reply>>, notes: &[&str]) -> String {
        match (self, outcome) {
            (Self::Fixed(text), _) => text.clone(),
            (Self::Cells { table, cells }, None) => table.row(cells, "", ""),
            (Self::Cells { table, cells }, Some(Ok(reply))) => table.row(cells, &reply.result, ""),
            (Self::Cells { table, cells }, Some(Err(error))) => table.row(cells, "", &error.to_string()),
            (Self::Object(object), _) => object.written(outcome, notes),
        }
    }

    /// The row as an object for `--json`, which leaves out titles, headers and empty rows.
    pub fn as_json(&self) -> Option<Box<RawValue>> {
        let text = match self {
            Self::Fixed(_) => return None,
            Self::Object(object) => objects::strict(&object.text).into(),
            Self::Cells { table, cells } => {
                let name =
                    |at: usize| table.names.get(at).map_or_else(|| (at + 1).to_string(), |name| name.trim().into());
                let fields = cells.iter().enumerate().map(|(at, cell)| format!("{}:{}", json!(name(at)), json!(cell)));
                format!("{{{}}}", Vec::from_iter(fields).join(","))
            }
        };
        RawValue::from_string(text).ok()
    }
}

pub struct CsvRows {
    usual_delimiter: char,
    shape: Shape,
    table: Option<Arc<Table>>,
    /// The header and the rows above it, held back until it is sure that there is one.
    held: VecDeque<Line>,
}

impl CsvRows {
    pub fn new(usual_delimiter: char, shape: Shape) -> Self {
        Self { usual_delimiter, shape, table: None, held: VecDeque::new() }
    }

    pub fn next(&mut self, source: &mut Source) -> io::Result<Option<Line>> {
        if self.table.is_none() && self.held.is_empty() {
            self.find_header(source)?;
        }
        let (Some(table), true) = (&self.table, self.held.is_empty()) else { return Ok(self.held.pop_front()) };
        Ok(whole_row(source, Some(table.delimiter))?.map(|(line, cells)| data_row(table, line, cells)))
    }

    fn with_key(&self, mut table: Table) -> io::Result<Arc<Table>> {
        table.key = self.shape.columns.find_key(&table.names, "column").map_err(io::Error::other)?;
        Ok(Arc::new(table))
    }

    /// Leaves no table only if the input is empty.
    fn find_header(&mut self, source: &mut Source) -> io::Result<()> {
        let (mut rows, mut header) = (Vec::new(), None::<(usize, Table)>);
        while rows.len() < MOST_TITLE_ROWS
            && let Some((line, cells)) = whole_row(source, None)?
        {
            if rows.iter().all(|row: &Line| row.text.trim().is_empty())
                && let Some(table) = Table::without_header(&line.text, self.usual_delimiter, &self.shape)
            {
                let (cells, table) = (csv::split(&line.text, table.delimiter), self.with_key(table)?);
                let first = match table.has_header {
                    true => fixed(Line { text: table.header(), ..line }),
                    false => data_row(&table, line, cells),
                };
                self.held.extend(rows.into_iter().map(fixed).chain([first]));
                self.table = Some(table);
                return Ok(());
            }
            let table = Table::headed_by(&line.text, self.usual_delimiter, &self.shape).map_err(io::Error::other)?;
            let is_settled = match &table {
                Some(table) => !table.has_one_name(),
                None => header.is_some() && cells.iter().any(|cell| !cell.trim().is_empty()),
            };
            header = table.filter(|_| is_settled || header.is_none()).map(|table| (rows.len(), table)).or(header);
            rows.push(line);
            if is_settled {
                break;
            }
        }
        let Some((position, table)) = header else {
            let Some(first) = rows.iter().map(|row| excerpt(row.text.trim())).find(|text| !text.is_empty()) else {
                self.held.extend(rows.into_iter().map(fixed));
                return Ok(());
            };
            let advice = format!(
                "the first row is `{first}`; --format text reads a formula a line, and --column 1 \
                 a table with no header"
            );
            return Err(io::Error::other(format!("{} ({advice})", self.shape.columns.missing("column"))));
        };
        let table = self.with_key(table)?;
        self.held.extend(rows.into_iter().enumerate().map(|(at, line)| match at.cmp(&position) {
            Ordering::Less => fixed(Line { text: table.title(&line.text), ..line }),
            Ordering::Equal => fixed(Line { text: table.header(), ..line }),
            Ordering::Greater => {
                let cells = csv::split(&line.text, table.delimiter);
                data_row(&table, line, cells)
            }
        }));
        self.table = Some(table);
        Ok(())
    }
}

fn data_row(table: &Arc<Table>, line: Line, cells: Vec<String>) -> Line {
    if line.text.trim().is_empty() {
        return fixed(line);
    }
    let cells = table.cells(cells, &line.text);
    let (found, named, delimiter) = (cells.len(), table.names.len(), table.delimiter);
    let first = if table.has_header { "header" } else { "first row" };
    let fault = (found > named).then(|| {
        fault(format!(
            "the row has {found} cells and the {first} {named}: put a cell that holds {delimiter:?} in quotes"
        ))
    });
    let text = on_one_line(csv::formula(&cells[table.formula]));
    let fault = fault.or_else(|| spreadsheet_fault(&text));
    let row = Row::Cells { table: Arc::clone(table), cells };
    Line { text, row: Some(Box::new(row)), fault: line.fault.or(fault), ..line }
}

/// The lines of one row joined, and its cells.
fn whole_row(source: &mut Source, delimiter: Option<char>) -> io::Result<Option<(Line, Vec<String>)>> {
    let Some(mut row) = source.line()? else { return Ok(None) };
    let mut splitter = Splitter::new(delimiter);
    let mut is_whole = splitter.feed(&row.text);
    while !is_whole && row.text.len() <= limits::LINE_BYTES {
        let Some(line) = source.line()? else {
            row.fault = Some(fault("a quote in this row is never closed".into()));
            break;
        };
        splitter.feed(line.break_before);
        is_whole = splitter.feed(&line.text);
        row.text.extend([line.break_before, &line.text]);
        row.consumed += line.consumed;
        row.is_legacy |= line.is_legacy;
        row.last_at_hand = line.last_at_hand;
    }
    check_length(&row)?;
    Ok(Some((row, splitter.finish())))
}

/// A row that is cut short cannot be written again, so the whole input fails.
pub fn check_length(row: &Line) -> io::Result<()> {
    if row.text.len() > limits::LINE_BYTES {
        return Err(io::Error::other(format!("line {}: {}", row.number, limits::line_too_long())));
    }
    Ok(())
}

/// `#NAME?`, `#DIV/0!` and `#N/A`, in any language, would pass for comments.
pub fn spreadsheet_fault(formula: &str) -> Option<Error> {
    let formula = formula.trim();
    let code = formula.strip_prefix('#').filter(|code| !code.contains(|c: char| c.is_lowercase() || c == ' '))?;
    (code.ends_with(['?', '!', '#']) || code.contains('/') || code == "NV").then(|| {
        let advice = "format the column as text and enter the formula again";
        fault(format!("`{}` is a spreadsheet's error, which has replaced the formula; {advice}", excerpt(formula)))
    })
}

/// A comment ends with its line.
pub fn on_one_line(formula: &str) -> String {
    if !formula.contains(['\n', '\r']) {
        return formula.into();
    }
    // Only the reader knows whether these start a comment.
    let gap = if ["//", "%", "!", "..."].iter().any(|mark| formula.contains(mark)) { "\n" } else { " " };
    Vec::from_iter(formula.split(['\n', '\r']).filter_map(|line| line.split('#').next())).join(gap)
}

pub fn fixed(line: Line) -> Line {
    Line { row: Some(Box::new(Row::Fixed(line.text))), text: String::new(), fault: None, ..line }
}

pub fn fault(message: String) -> Error {
    Error::new(ErrorKind::Syntax, message)
}
