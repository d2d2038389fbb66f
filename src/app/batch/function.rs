//! All lines in, one function out.

use super::input::{Lines, Unreadable};
use super::task::Task;
use super::writer::Noted;
use super::{Batch, Status, diagnostic, shows_colour, tell, write_whole};
use crate::error::Result;
use crate::{Error, Input};

impl Batch {
    /// Writes the function, or else reports each bad line and writes nothing.
    pub fn write_function(self, task: &Task, name: &str) -> Result<Status> {
        task.notation.language_of_function(name)?;
        let lines = Lines::new(self.inputs, self.shape).collect::<Result<Vec<_>, _>>();
        let lines = lines.map_err(|Unreadable { file, cause }| {
            Error::file(format!("cannot read {file}: {}", diagnostic::plain_cause(&cause)))
        })?;
        let mut faults =
            Vec::from_iter(lines.iter().enumerate().filter_map(|(at, line)| Some((at, line.fault.clone()?))));
        if faults.is_empty() {
            let texts = Vec::from_iter(lines.iter().map(|line| Input::Text(&line.text)));
            let draft = match task.session.draft(&task.request, name, task.notation, &texts) {
                Ok(draft) => draft,
                Err(error) => {
                    tell(&format!("error: {error}\n"));
                    return Ok(Status::LineFailed);
                }
            };
            let mut noted = Noted::default();
            for (at, note) in draft.notes.iter().filter(|(_, note)| noted.is_first(note)) {
                tell(&format!("note: {}:{}: {}\n", lines[*at].file, lines[*at].number, note.message));
            }
            if draft.faults.is_empty() {
                if draft.timed_out {
                    tell("note: the timeout was reached; this is the best result so far\n");
                }
                return write_whole(self.output.as_deref(), &draft.text).map(|()| Status::Success);
            }
            faults = draft.faults;
        }
        for (at, error) in faults {
            tell(&diagnostic::render(&error, &lines[at].file, lines[at].number, &lines[at].text, shows_colour()));
        }
        Ok(Status::LineFailed)
    }
}
