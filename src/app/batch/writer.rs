//! Writes the records, in order: results to the output, and messages and progress to standard error.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use super::Status;
use super::output::Output;
use super::pool::Sink;
use super::record::Record;
use crate::Note;

const BUFFER_BYTES: usize = 64 << 10;
/// Only so many names in a file get a note of their own, so that memory does not grow with it.
const MOST_NOTED: usize = 1000;
/// A shorter run shows no progress bar.
const LONG_RUN: Duration = Duration::from_secs(1);

pub struct Writer {
    output: Output,
    buffer: Vec<u8>,
    noted: Noted,
    status: Status,
    progress: Progress,
}

impl Writer {
    pub fn new(output: Output, progress: Progress) -> Self {
        Self { output, buffer: Vec::new(), noted: Noted::default(), status: Status::Success, progress }
    }

    pub fn status(&self) -> Status {
        self.status
    }

    /// An output file is kept only if every input was read to its end.
    pub fn finish(mut self, epilogue: Option<String>) -> io::Result<()> {
        self.buffer.extend(epilogue.unwrap_or_default().bytes());
        self.flush()?;
        if self.status == Status::Trouble { Ok(()) } else { self.output.commit() }
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.buffer.is_empty() {
            self.progress.hidden(|| self.output.write(&self.buffer))?;
            self.buffer.clear();
        }
        Ok(())
    }
}

impl Sink<Record> for Writer {
    fn deliver(&mut self, mut record: Record) -> io::Result<()> {
        self.status = self.status.max(record.status);
        self.progress.lines += 1;
        self.progress.bytes += record.consumed as u64;
        if record.starts_file {
            self.noted = Noted::default();
        }
        for note in record.notes {
            if self.noted.is_first(&note) {
                record.messages += &note.message;
            }
        }
        if !(record.is_said_by_messages && matches!(self.output, Output::Stdout)) {
            self.buffer.append(&mut record.output);
        }
        // A message comes right after its line, even when both streams go to one place.
        if record.urgent || !record.messages.is_empty() || self.buffer.len() >= BUFFER_BYTES {
            self.flush()?;
        }
        if !record.messages.is_empty() {
            self.progress.hidden(|| tell(&record.messages));
        }
        Ok(())
    }

    fn tick(&mut self) -> io::Result<()> {
        self.progress.draw();
        self.flush()
    }
}

/// The kinds of note that a file has had.
#[derive(Default)]
pub struct Noted(BTreeSet<(&'static str, String)>);

impl Noted {
    pub fn is_first(&mut self, note: &Note) -> bool {
        let (topic, name) = note.key();
        (name.is_empty() || self.0.len() < MOST_NOTED) && self.0.insert((topic, name.into()))
    }
}

/// Writes to standard error. If that is closed, the results still matter.
pub fn tell(message: &str) {
    io::stderr().write_all(message.as_bytes()).ok();
}

pub struct Progress {
    wanted: bool,
    started: Instant,
    bar: Option<ProgressBar>,
    total_bytes: Option<u64>,
    bytes: u64,
    lines: u64,
}

impl Progress {
    pub fn new(wanted: bool, total_bytes: Option<u64>) -> Self {
        Self { wanted, started: Instant::now(), bar: None, total_bytes, bytes: 0, lines: 0 }
    }

    fn draw(&mut self) {
        let elapsed = self.started.elapsed();
        if !self.wanted || elapsed < LONG_RUN {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let (bar, template) = match self.total_bytes {
                Some(total) => (ProgressBar::new(total), "{wide_bar} {percent}%, {msg}"),
                None => (ProgressBar::new_spinner(), "{spinner} {msg}"),
            };
            bar.with_style(ProgressStyle::with_template(template).expect("the template is well formed"))
                .with_finish(ProgressFinish::AndClear)
        });
        // The library's own estimate would take the work done before the bar appeared for a burst of speed.
        let seconds_left =
            |total: u64| elapsed.as_secs_f64() * total.saturating_sub(self.bytes) as f64 / self.bytes as f64;
        let time = match self.total_bytes.and_then(|total| Duration::try_from_secs_f64(seconds_left(total)).ok()) {
            Some(left) => format!("{:#} left", HumanDuration(left)),
            None => format!("{:#} so far", HumanDuration(elapsed)),
        };
        bar.set_message(format!("{} lines, {time}", HumanCount(self.lines)));
        bar.set_position(self.bytes);
    }

    /// Takes the bar off the screen while something else is written.
    fn hidden<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}
