//! Draws a plot in characters, for a terminal. A Braille character is two dots wide and four tall.

use super::axis::{self, Tick, scaled};
use super::{Graph, MOST_CURVES, Plot};

/// With the labels.
const WIDTH: usize = 78;
const ROWS: usize = 18;
const MOST_TICKS: [f64; 2] = [7.0, 5.0];
const MOST_ROOTS_LISTED: usize = 8;
/// The bit of each dot in a Braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
/// Each curve's ANSI colour, and the character that draws it where there are several and no colours.
const PENS: [(u8, char); MOST_CURVES] = [(36, '•'), (35, '+'), (33, 'o'), (32, 'x'), (31, '#'), (34, '~')];

/// The dots in one character, and the curve that was the last to set one.
#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    curve: usize,
}

impl Plot {
    pub fn to_text(&self, colour: bool) -> String {
        let rows = axis::ticks(self.up, MOST_TICKS[1]);
        let indent = axis::widest(&rows);
        let width = WIDTH - indent - 2;
        let columns = axis::ticks_in_line(self.across, MOST_TICKS[0], width as f64);
        let x = |value| scaled(value, self.across, [0.0, (2 * width - 1) as f64]);
        let y = |value| scaled(value, self.up, [(4 * ROWS - 1) as f64, 0.0]).clamp(-1.0, (4 * ROWS) as f64);
        let column_of = |tick: &Tick| x(tick.value).round() as usize / 2;
        let row_of = |tick: &Tick| y(tick.value).round() as usize / 4;

        let mut cells = vec![vec![Cell::default(); width]; ROWS];
        for (curve, graph) in self.graphs.iter().enumerate() {
            for pair in graph.pieces.iter().flat_map(|piece| piece.windows(2)) {
                join(&mut cells, [pair[0], pair[1]].map(|[across, up]| [x(across), y(up)]), curve);
            }
        }
        let upright = columns.iter().find(|tick| tick.value == 0.0).map(column_of);
        let mut text = String::new();
        for (row, cells) in cells.iter().enumerate() {
            let tick = rows.iter().find(|tick| row_of(tick) == row);
            let (label, edge) = tick.map_or(("", '│'), |tick| (&tick.label, '┤'));
            let is_level = tick.is_some_and(|tick| tick.value == 0.0);
            let drawn = cells.iter().enumerate().map(|(column, cell)| match (is_level, upright == Some(column)) {
                _ if cell.dots != 0 => self.inked(*cell, colour),
                (true, true) => "┼".into(),
                (true, false) => "─".into(),
                (false, true) => "│".into(),
                (false, false) => " ".into(),
            });
            text += format!("{label:>indent$} {edge}{}", String::from_iter(drawn)).trim_end();
            text += "\n";
        }
        let has_tick = |column| columns.iter().any(|tick| column_of(tick) == column);
        let edge = String::from_iter((0..width).map(|column| if has_tick(column) { '┬' } else { '─' }));
        let labels = columns.iter().fold(String::new(), |line, tick| {
            let (used, length) = (line.chars().count(), tick.label.chars().count());
            let start = (indent + 2 + column_of(tick)).saturating_sub(length / 2).min(WIDTH - length);
            format!("{line}{}{}", " ".repeat(start.saturating_sub(used).max(1)), tick.label)
        });
        text += &format!("{:indent$} └{edge}\n{labels}\n", "");
        for ((curve, graph), name) in self.graphs.iter().enumerate().zip(self.names()) {
            let swatch = self.inked(Cell { dots: DOTS[1][0] | DOTS[1][1], curve }, colour).repeat(3);
            text += &format!("{swatch} {}\n", axis::wrapped(&(name + &self.roots_of(graph)), WIDTH - 4).join("\n    "));
        }
        text
    }

    fn inked(&self, Cell { dots, curve }: Cell, colour: bool) -> String {
        let braille = char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ');
        match PENS[curve] {
            (code, _) if colour => format!("\x1b[{code}m{braille}\x1b[0m"),
            (_, mark) if self.graphs.len() > 1 => mark.into(),
            _ => braille.into(),
        }
    }

    fn roots_of(&self, graph: &Graph) -> String {
        let labels = Vec::from_iter(graph.roots.iter().map(|root| self.root_label(*root)));
        match labels.len() {
            0 => String::new(),
            1..=MOST_ROOTS_LISTED => format!("   zero at {} ≈ {}", self.variable, labels.join(", ")),
            count => format!("   zero at {count} places"),
        }
    }
}

/// Sets the dots from one point to another, as far as they are in the frame.
fn join(cells: &mut [Vec<Cell>], [from, to]: [[f64; 2]; 2], curve: usize) {
    let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()).ceil().max(1.0);
    for step in 0..=steps as usize {
        let [x, y] = [0, 1].map(|axis| scaled(step as f64, [0.0, steps], [from[axis], to[axis]]).round() as isize);
        let (Ok(x), Ok(y)) = (usize::try_from(x), usize::try_from(y)) else { continue };
        if let Some(cell) = cells.get_mut(y / 4).and_then(|row| row.get_mut(x / 2)) {
            *cell = Cell { dots: cell.dots | DOTS[y % 4][x % 2], curve };
        }
    }
}
