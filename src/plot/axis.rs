//! The ticks of an axis, and the words beside a plot.

use super::{Range, length};

pub struct Tick {
    pub value: f64,
    pub label: String,
}

pub fn scaled(value: f64, from: Range, to: Range) -> f64 {
    to[0] + (value - from[0]) / (from[1] - from[0]) * (to[1] - to[0])
}

/// Round values, at most about `most` of them.
pub fn ticks(range: Range, most: f64) -> Vec<Tick> {
    let least_step = length(range) / most;
    let place = least_step.log10().floor() as i32;
    let steps = [1.0, 2.0, 5.0, 10.0].map(|digit| digit * 10f64.powi(place));
    let step = steps.into_iter().find(|step| *step >= least_step * 0.8).unwrap_or(steps[3]);
    let values = ((range[0] / step).ceil() as i64..=(range[1] / step).floor() as i64).map(|count| count as f64 * step);
    values.map(|value| Tick { value, label: label(value, place) }).collect()
}

/// As [`ticks`], and so few that their labels stand apart in a line of so many characters.
pub fn ticks_in_line(range: Range, most: f64, characters: f64) -> Vec<Tick> {
    let room = widest(&ticks(range, most)) + 2;
    ticks(range, most.min(0.8 * characters / room as f64))
}

/// The characters of the longest label.
pub fn widest(ticks: &[Tick]) -> usize {
    ticks.iter().map(|tick| tick.label.chars().count()).max().unwrap_or(0)
}

/// The value, rounded to a multiple of `10^place`.
pub fn label(value: f64, place: i32) -> String {
    let rounded: f64 = format!("{}e{place}", (value / 10f64.powi(place)).round()).parse().unwrap_or(value);
    let text = match rounded.abs() {
        0.0 => "0".into(),
        1e-4..1e6 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    };
    text.replace('-', "−")
}

/// The text in lines of up to so many characters, broken at spaces where it has any.
pub fn wrapped(text: &str, characters: usize) -> Vec<&str> {
    let (mut lines, mut rest) = (Vec::new(), text);
    while let Some((end, _)) = rest.char_indices().nth(characters.max(1)) {
        let (line, after) = rest.split_at(rest[..end].rfind(' ').filter(|at| *at > 0).unwrap_or(end));
        lines.push(line);
        rest = after.trim_start();
    }
    lines.push(rest);
    lines
}
