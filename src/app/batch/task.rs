//! From one line of text to its reply, with no input or output.

use std::borrow::Cow;
use std::sync::Arc;

use super::repeats::Slot;
use crate::app::reply::Reply;
use crate::error::Result;
use crate::limits;
use crate::session::Takes;
use crate::{Answer, Notation, Request, Session};

/// What a command does for a line beyond answering it, such as adding to totals.
pub type Extra = Arc<dyn Fn(&Task, &str, &Answer, &mut Reply) -> Result<()> + Send + Sync>;

/// Everything that decides the reply to a line.
#[derive(Clone)]
pub struct Task {
    pub session: Session,
    pub request: Request,
    pub notation: Notation,
    /// Whether code names its repeated subterms.
    pub cse: bool,
    pub json: bool,
    pub extras: Vec<Extra>,
}

impl Task {
    pub fn new(session: Session, request: Request) -> Self {
        Self { session, request, notation: Notation::Text, cse: false, json: false, extras: Vec::new() }
    }

    /// No two lines of a run have one `ordinal`.
    pub(super) fn reply(&self, line: &str, ordinal: usize, slot: Option<&Slot>) -> Result<Reply> {
        // Printing and the extras come under the line's limits too.
        let (reply, _) = self.request.guarded(|| {
            let ask = || self.session.ask(&self.request, line);
            let answer = slot.map_or_else(|| ask().map(Cow::Owned), |slot| slot.answer(ask).map(Cow::Borrowed))?;
            let printer = self.session.printer(self.notation).sharing(self.cse).on_line(ordinal);
            let reply = Reply::new(&answer, &printer, self.json);
            // What cannot be printed may be of any size.
            slot.inspect(|slot| slot.weigh(reply.as_ref().map_or(limits::LINE_BYTES, Reply::length)));
            let mut reply = reply?;
            self.extras.iter().try_for_each(|extra| extra(self, line, &answer, &mut reply)).map(|()| reply)
        })?;
        Ok(reply)
    }

    /// The task for the lines after this one, if this one defines or declares. Converting leaves names as they are.
    pub fn after(&self, line: &str) -> Option<Self> {
        let defined = || self.request.operation.takes(Takes::Rules).then(|| self.session.after(&self.request, line))?;
        let session = self.session.after_declarations(line).or_else(defined)?;
        Some(Self { session, ..self.clone() })
    }
}
