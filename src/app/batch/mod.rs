//! Lines in, results out: streamed, on all cores, in order.

mod columns;
mod csv;
mod function;
mod input;
mod objects;
pub mod output;
mod pool;
mod record;
mod repeats;
mod rows;
mod statements;
pub mod task;
mod writer;

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use super::diagnostic;
use crate::InputNotation;
pub use columns::Columns;
pub use input::{Format, Input, Shape};
use input::{Line, Lines, Unreadable};
use output::Output;
pub use output::write_whole;
use pool::{Job, Sink};
use record::Assignment;
use repeats::Repeats;
use task::Task;
pub use writer::tell;
use writer::{Progress, Writer};

/// A first line up to this long, with nothing behind it, is answered before any thread is started.
const SHORT_LINE_BYTES: usize = 4 << 10;

pub struct Batch {
    pub inputs: Vec<Input>,
    pub shape: Shape,
    /// Standard output if there is none.
    pub output: Option<PathBuf>,
    pub json: bool,
    /// One for each core if not given.
    pub threads: Option<NonZeroUsize>,
    pub records: Records,
    /// Gives what is written after the last line.
    pub epilogue: Option<Box<dyn FnOnce() -> Option<String>>>,
}

/// What is written for each line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Records {
    /// The result, in the shape of the input: a row of a table stays a row.
    #[default]
    LikeInput,
    /// The result alone, which may be a table itself.
    Bare,
    None,
}

/// How a run went, from best to worst. The values are the exit statuses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    LineFailed = 1,
    /// Bad usage, or a file that could not be read or written.
    Trouble = 2,
}

/// How records are written.
#[derive(Clone, Copy, Default)]
struct Style {
    json: bool,
    records: Records,
    names_files: bool,
    conditions_as_notes: bool,
    colour: bool,
}

/// The sequential stage: every line passes here in input order before any thread works on it.
/// A line that bears on those after it does so by replacing `task`.
struct Assigner {
    task: Arc<Task>,
    style: Style,
    assigned: usize,
    /// Under `task`.
    repeats: Repeats,
}

impl Assigner {
    fn new(task: Task, style: Style) -> Self {
        Self { task: Arc::new(task), style, assigned: 0, repeats: Repeats::default() }
    }

    fn assign(&mut self, line: Result<Line, Unreadable>) -> Assignment {
        let task = Arc::clone(&self.task);
        // A row with a key of its own is another question.
        let plain = line.as_ref().ok().filter(|line| line.row.as_ref().is_none_or(|row| row.key().is_none()));
        let slot = plain.map(|line| self.repeats.slot(&line.text));
        if let Some(later) = line.as_ref().ok().and_then(|line| task.after(&line.text)) {
            (self.task, self.repeats) = (Arc::new(later), Repeats::default());
        }
        self.assigned += 1;
        Assignment { line, ordinal: self.assigned, task, slot, style: self.style }
    }
}

impl Batch {
    /// Does the task for every line, and reports whatever goes wrong on standard error.
    pub fn run(self, task: Task) -> Status {
        let name = self.output.as_ref().map_or("the results".into(), |path| path.display().to_string());
        let (status, outcome) = match Output::open(self.output.as_deref()) {
            Ok(output) => self.run_into(output, task),
            Err(error) => (Status::Trouble, Err(error)),
        };
        match outcome {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                tell(&format!("error: cannot write {name}: {}\n", diagnostic::plain_cause(&error)));
                Status::Trouble
            }
            _ => status,
        }
    }

    fn run_into(self, output: Output, task: Task) -> (Status, io::Result<()>) {
        let watched = io::stderr().is_terminal();
        let style = Style {
            json: self.json,
            records: self.records,
            names_files: self.inputs.len() > 1,
            conditions_as_notes: watched && output.is_terminal() && !self.json,
            colour: shows_colour(),
        };
        let typed = self.inputs.iter().any(Input::is_typed);
        let progress = Progress::new(watched && !typed, self.inputs.iter().map(Input::size).sum());
        let assigner = Assigner::new(task, style);
        let (writer, outcome) =
            stream(Lines::new(self.inputs, self.shape), assigner, self.threads, Writer::new(output, progress));
        (writer.status(), outcome.and_then(|()| writer.finish(self.epilogue.and_then(|epilogue| epilogue()))))
    }
}

fn shows_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// What a run would write for these bytes, worked out on this thread.
pub fn output_for(input: &[u8], format: Format, notation: InputNotation, task: Task) -> Vec<u8> {
    let mut assigner = Assigner::new(task, Style::default());
    let lines =
        Lines::new(vec![Input::Argument(input.into())], Shape { format: Some(format), notation, ..Shape::default() });
    lines.flat_map(|line| assigner.assign(line).run().output).collect()
}

fn stream(
    mut lines: Lines,
    mut assigner: Assigner,
    threads: Option<NonZeroUsize>,
    mut writer: Writer,
) -> (Writer, io::Result<()>) {
    let mut next = lines.next();
    let is_short = |line: &Result<Line, _>| line.as_ref().map_or(0, Line::bytes) <= SHORT_LINE_BYTES;
    if let Some(alone) = next.take_if(|line| is_short(line) && !lines.has_more_at_hand()) {
        if let Err(error) = writer.deliver(assigner.assign(alone).run()) {
            return (writer, Err(error));
        }
        next = lines.next();
    }
    if next.is_none() {
        return (writer, Ok(()));
    }
    let threads = threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    pool::run(next.into_iter().chain(lines).map(move |line| assigner.assign(line)), threads, writer)
}
