//! Rows of text in aligned columns.

/// A longer cell pushes its own row out, and not the whole column.
const WIDEST: usize = 60;

/// The first row is the heading. A column of numbers is set flush right, unless it is the last.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let cells = |column: usize| rows.iter().filter_map(move |row| row.get(column));
    let layout = |column: usize| {
        let width = cells(column).map(|cell| cell.chars().count()).max().unwrap_or(0).min(WIDEST);
        (width, column + 1 < columns && cells(column).skip(1).all(|cell| cell == "-" || cell.parse::<f64>().is_ok()))
    };
    let layouts: Vec<(usize, bool)> = (0..columns).map(layout).collect();
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&layouts).map(|(cell, (width, is_numeric))| {
            if *is_numeric { format!("{cell:>width$}") } else { format!("{cell:width$}") }
        });
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
