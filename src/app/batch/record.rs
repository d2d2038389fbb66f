//! What is written for one line: its text or JSON, and the messages that go with it.

use std::sync::Arc;

use serde::Serialize;
use serde_json::value::RawValue;

use super::diagnostic;
use super::input::{Line, Unreadable};
use super::pool::{Job, Weighed};
use super::repeats::Slot;
use super::task::Task;
use super::{Records, Status, Style};
use crate::app::reply::Reply;
use crate::error::{Error, Result};
use crate::limits;
use crate::syntax::{Note, excerpt};

const LEGACY_NOTE: &str = "this line is not UTF-8, so it is read as Windows-1252; --encoding names another";

/// A line, with the task as it stood when that line was read.
pub struct Assignment {
    pub line: Result<Line, Unreadable>,
    /// Its place among the lines of all inputs, from 1.
    pub ordinal: usize,
    pub task: Arc<Task>,
    /// Shared with the lines of the same text.
    pub slot: Option<Arc<Slot>>,
    pub style: Style,
}

#[derive(Default)]
pub struct Record {
    pub output: Vec<u8>,
    /// For standard error.
    pub messages: String,
    /// Each is shown only if it is the file's first on its topic.
    pub notes: Vec<Note>,
    /// Whether the output only repeats an error, and holds no place among other lines.
    pub is_said_by_messages: bool,
    pub status: Status,
    pub starts_file: bool,
    pub consumed: usize,
    /// Whether someone may be waiting for it before they send more.
    pub urgent: bool,
}

impl Weighed for Assignment {
    fn bytes(&self) -> usize {
        size_of::<Record>() + self.line.as_ref().map_or(0, Line::bytes)
    }
}

impl Weighed for Record {
    fn bytes(&self) -> usize {
        let notes: usize = self.notes.iter().map(|note| size_of::<Note>() + note.message.capacity()).sum();
        size_of::<Self>() + self.output.capacity() + self.messages.capacity() + notes
    }
}

impl Job for Assignment {
    type Done = Record;

    fn run(self) -> Record {
        match self.line {
            Ok(line) => record(line, self.ordinal, &self.task, self.slot.as_deref(), self.style),
            Err(Unreadable { file, cause }) => Record {
                messages: format!("error: cannot read {file}: {}\n", diagnostic::plain_cause(&cause)),
                status: Status::Trouble,
                ..Record::default()
            },
        }
    }
}

fn record(mut line: Line, ordinal: usize, task: &Task, slot: Option<&Slot>, style: Style) -> Record {
    let key = line.row.as_ref().and_then(|row| row.key());
    let keyed = key.map(|key| Task { request: task.request.clone().against(&key), ..task.clone() });
    let task = keyed.as_ref().unwrap_or(task);
    let outcome = if line.text.len() > limits::LINE_BYTES {
        line.text = excerpt(&line.text).into_owned();
        Some(Err(limits::line_too_long()))
    } else if let Some(fault) = line.fault.take() {
        Some(Err(fault))
    } else {
        let is_kept =
            task.session.is_blank(&line.text) || (line.row.is_none() && task.session.passes_through(&line.text));
        (!is_kept).then(|| task.reply(&line.text, ordinal, slot))
    };

    let replied = outcome.iter().flatten().flat_map(|reply| &reply.notes).map(|note| note.message.as_str());
    let notes = Vec::from_iter(replied.chain(line.is_legacy.then_some(LEGACY_NOTE)));
    let mut record = Record {
        output: match &line.row {
            _ if style.records == Records::None => Vec::new(),
            _ if style.json => json(&line, outcome.as_ref(), &notes, style),
            Some(_) if style.records == Records::Bare && outcome.is_none() => Vec::new(),
            Some(row) if style.records == Records::LikeInput => (row.written(outcome.as_ref(), &notes) + "\n").into(),
            _ => plain(&line, outcome.as_ref()),
        },
        starts_file: line.starts_file,
        consumed: line.consumed,
        urgent: line.last_at_hand,
        ..Record::default()
    };
    match outcome {
        Some(Ok(reply)) => add_notes(&mut record, &line, reply, style),
        Some(Err(error)) => {
            record.messages = diagnostic::render(&error, &line.file, line.number, &line.text, style.colour);
            record.status = Status::LineFailed;
            record.is_said_by_messages = line.is_alone && !style.json;
        }
        None => {}
    }
    if line.is_legacy {
        record.notes.push(Note { topic: "encoding", message: located(&line, LEGACY_NOTE) });
    }
    record
}

fn located(line: &Line, message: &str) -> String {
    format!("note: {}:{}: {message}\n", line.file, line.number)
}

fn add_notes(record: &mut Record, line: &Line, reply: Reply, style: Style) {
    let located = |message: &str| located(line, message);
    if reply.timed_out() {
        record.messages += &located("the timeout was reached; this is the best result so far");
    }
    if let Some(provisos) = reply.provisos(", ").filter(|_| style.conditions_as_notes) {
        record.messages += &format!("note: provided that {provisos}\n");
    }
    record.notes = reply.notes.into_iter().map(|note| Note { message: located(&note.message), ..note }).collect();
}

fn plain(line: &Line, outcome: Option<&Result<Reply>>) -> Vec<u8> {
    match outcome {
        None => [&line.text, "\n"].concat().into(),
        Some(Err(error)) => format!("error: {error}\n").into(),
        Some(Ok(reply)) => reply.lines().into(),
    }
}

#[derive(Serialize)]
struct JsonLine<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    line: usize,
    input: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    row: Option<Box<RawValue>>,
    #[serde(flatten)]
    reply: Option<&'a Reply>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [&'a str],
}

fn json(line: &Line, outcome: Option<&Result<Reply>>, notes: &[&str], style: Style) -> Vec<u8> {
    let row = match line.row.as_ref().map(|row| row.as_json()) {
        Some(None) => return Vec::new(),
        row => row.flatten(),
    };
    let fields = JsonLine {
        file: style.names_files.then_some(&line.file),
        line: line.number,
        input: &line.text,
        row,
        reply: outcome.and_then(|outcome| outcome.as_ref().ok()),
        error: outcome.and_then(|outcome| outcome.as_ref().err()).map(Error::to_string),
        notes,
    };
    let mut output = serde_json::to_vec(&fields).expect("every key is a string");
    output.push(b'\n');
    output
}
