//! The commands. One that works line by line is a variant here and a function from a formula to an answer.

use clap::Subcommand;

use super::options::LineOptions;
use crate::batch::Status;
use crate::batch::task::Answer;
use crate::error::Result;

#[derive(Subcommand)]
pub enum Command {
    /// Print formulas in another notation, with no rewriting
    Convert(LineOptions),
}

impl Command {
    /// An error means that the command could not start.
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Convert(options) => {
                let task = options.task(|expr| Ok(Answer::new(expr.clone())));
                Ok(options.into_batch().run(task))
            }
        }
    }
}
