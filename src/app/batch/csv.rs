//! CSV and TSV: finding the header, cutting rows into cells, and writing them with two more.

use std::borrow::Cow;

use super::columns;
use super::input::Shape;

/// In order of preference.
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// A spreadsheet keeps no more digits of a number.
const SPREADSHEET_DIGITS: usize = 15;

/// Cuts one row into cells, a line at a time, since a quoted cell may hold line breaks.
pub struct Splitter {
    /// If it is not known yet, any will do.
    delimiter: Option<char>,
    cells: Vec<String>,
    cell: String,
    in_quotes: bool,
}

impl Splitter {
    pub fn new(delimiter: Option<char>) -> Self {
        Self { delimiter, cells: Vec::new(), cell: String::new(), in_quotes: false }
    }

    /// Takes a line, or the break between two. Returns whether the row is complete.
    pub fn feed(&mut self, line: &str) -> bool {
        let mut at_start = !self.in_quotes;
        let mut characters = line.chars().peekable();
        while let Some(character) = characters.next() {
            let is_delimiter = self.delimiter.map_or(DELIMITERS.contains(&character), |known| known == character);
            match character {
                '"' if self.in_quotes && characters.next_if_eq(&'"').is_none() => self.in_quotes = false,
                _ if self.in_quotes => self.cell.push(character),
                '"' if at_start => (self.cell, self.in_quotes) = (String::new(), true),
                _ if is_delimiter => self.cells.push(std::mem::take(&mut self.cell)),
                _ => self.cell.push(character),
            }
            at_start = !self.in_quotes && (is_delimiter || (at_start && character.is_whitespace()));
        }
        !self.in_quotes
    }

    pub fn finish(mut self) -> Vec<String> {
        self.cells.push(self.cell);
        self.cells
    }
}

pub fn split(row: &str, delimiter: char) -> Vec<String> {
    let mut splitter = Splitter::new(Some(delimiter));
    splitter.feed(row);
    splitter.finish()
}

/// The row with nothing in its brackets, unless they do not match.
fn without_brackets(row: &str) -> String {
    let mut depth = 0;
    let outside = row.chars().filter(|&character| {
        depth += i64::from("([".contains(character)) - i64::from(")]".contains(character));
        depth <= 0 || character == '"'
    });
    let outline = String::from_iter(outside);
    if depth == 0 { outline } else { row.into() }
}

/// What the header says of the rows below it.
pub struct Table {
    pub delimiter: char,
    pub names: Vec<String>,
    pub formula: usize,
    /// With none, the names are the numbers of the columns.
    pub has_header: bool,
    /// The column that the formula is compared with.
    pub key: Option<usize>,
    /// Whether a cell that a spreadsheet would change gets a `'`.
    guards: bool,
}

impl Table {
    /// The table that this row heads, if it has the formula's column.
    pub fn headed_by(row: &str, usual_delimiter: char, shape: &Shape) -> Result<Option<Self>, String> {
        let mut best: Option<Self> = None;
        for delimiter in std::iter::once(usual_delimiter).chain(DELIMITERS) {
            let names = split(row, delimiter);
            if let Some(formula) = shape.columns.find(&names)?
                && best.as_ref().is_none_or(|best| names.len() > best.names.len())
            {
                best =
                    Some(Self { delimiter, names, formula, has_header: true, key: None, guards: !shape.plain_cells });
            }
        }
        Ok(best)
    }

    /// The table that starts with this row, if `--column` gives a number and that is no name in the row.
    pub fn without_header(row: &str, usual_delimiter: char, shape: &Shape) -> Option<Self> {
        let formula = shape.columns.position()?;
        // An unquoted formula may hold commas in its brackets, and `|` anywhere.
        let outline = without_brackets(row);
        let delimiters = [',', ';', '\t', usual_delimiter].into_iter();
        let delimiter = delimiters.max_by_key(|&delimiter| split(&outline, delimiter).len())?;
        let cells = split(&outline, delimiter);
        if row.trim().is_empty() || formula >= cells.len() || shape.columns.is_named_in(&cells) {
            return None;
        }
        let has_header = columns::is_usual_name(&cells[formula]);
        let numbers = || (1..=cells.len()).map(|number| number.to_string()).collect();
        let names = if has_header { split(row, delimiter) } else { numbers() };
        (formula < names.len()).then_some(Self {
            delimiter,
            names,
            formula,
            has_header,
            key: None,
            guards: !shape.plain_cells,
        })
    }

    /// Whether the header might as well be a title, such as `Formula`.
    pub fn has_one_name(&self) -> bool {
        self.names.iter().filter(|name| !name.trim().is_empty()).count() == 1
    }

    /// The cells of a row, with at least one for each column.
    pub fn cells(&self, mut cells: Vec<String>, row: &str) -> Vec<String> {
        // With a single column, a comma can only be part of the formula.
        if self.names.len() == 1 && !row.trim_start().starts_with('"') {
            return vec![row.into()];
        }
        let filled = cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1);
        cells.resize(filled.max(self.names.len()), String::new());
        cells
    }

    /// A row above the header, as it was unless a spreadsheet would run part of it.
    pub fn title(&self, row: &str) -> String {
        let cells = split(row, self.delimiter);
        let is_kept = cells.iter().all(|cell| self.echoed(cell) == *cell);
        if is_kept { row.into() } else { self.delimited(cells.iter().map(|cell| self.echoed(cell))) }
    }

    pub fn header(&self) -> String {
        let suffix = columns::free_suffix(&self.names);
        self.join(&self.names, &format!("result{suffix}"), &format!("error{suffix}"))
    }

    pub fn row(&self, cells: &[String], result: &str, error: &str) -> String {
        self.join(cells, &self.as_text(result), &self.as_text(error))
    }

    /// Cells that have no column come last, so that the two new columns stay under their names.
    fn join(&self, cells: &[String], result: &str, error: &str) -> String {
        let (named, surplus) = cells.split_at(self.names.len());
        let [named, surplus] = [named, surplus].map(|cells| cells.iter().map(|cell| self.echoed(cell)));
        self.delimited(named.chain([result.into(), error.into()]).chain(surplus))
    }

    fn delimited<'a>(&self, cells: impl Iterator<Item = Cow<'a, str>>) -> String {
        let quoted = |cell: Cow<'a, str>| match cell.contains([self.delimiter, '"', '\n', '\r']) {
            true => Cow::Owned(format!("\"{}\"", cell.replace('"', "\"\""))),
            false => cell,
        };
        Vec::from_iter(cells.map(quoted)).join(self.delimiter.encode_utf8(&mut [0; 4]))
    }

    /// A cell of the input is guarded only if a spreadsheet would run it: its numbers and dates are meant as such.
    fn echoed<'a>(&self, cell: &'a str) -> Cow<'a, str> {
        let is_number = |size: &str| {
            let digits = size.replace([',', '.', ' ', '\u{a0}', '%', '$', '€', '£'], "");
            digits.is_empty() || (!digits.starts_with(['+', '-']) && digits.parse::<f64>().is_ok_and(f64::is_finite))
        };
        let text = cell.trim_start();
        let is_run = text.starts_with(['=', '@']) || text.strip_prefix(['+', '-']).is_some_and(|size| !is_number(size));
        if self.guards && is_run { format!("'{cell}").into() } else { cell.into() }
    }

    /// A spreadsheet would run `-2*x`, make a date of `1/2` and round a long number, unless `'` comes first.
    fn as_text<'a>(&self, cell: &'a str) -> Cow<'a, str> {
        let size = cell.strip_prefix('-').unwrap_or(cell);
        // Where semicolons part the cells, a point is no decimal mark.
        let is_digit = |c: char| c.is_ascii_digit() || (c == '.' && self.delimiter != ';');
        let is_safe_number = size.len() <= SPREADSHEET_DIGITS && size.chars().all(is_digit);
        let is_wordless = !cell.contains(|c: char| c.is_alphabetic() && c != 'e');
        let is_at_risk = cell.starts_with(['=', '+', '-', '@'])
            || (is_wordless && cell.starts_with(|c: char| c.is_ascii_digit() || c == '('));
        if self.guards && is_at_risk && !is_safe_number { format!("'{cell}").into() } else { cell.into() }
    }
}

/// A cell without what only a spreadsheet needs: the mark of text, and the `=` that it puts before a minus.
pub fn formula(cell: &str) -> &str {
    ['\'', '='].iter().fold(cell, |cell, &mark| cell.trim_start().strip_prefix(mark).unwrap_or(cell))
}
