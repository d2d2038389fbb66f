//! The commands. One that works line by line is a variant here and a function from a formula to an answer.

use clap::{Args, Subcommand};

use super::engine_options::EngineOptions;
use super::options::LineOptions;
use crate::batch::Status;
use crate::batch::action::{Action, Extras};
use crate::batch::task::Task;
use crate::error::Result;
use crate::expr::Name;

#[derive(Subcommand)]
pub enum Command {
    /// Print the simplest equal form of each formula
    Simplify(Common),
    /// Multiply out products and powers
    Expand(Common),
    /// Factor completely over the rationals; a number, into primes
    Factor(Common),
    /// Test A = B: true if proved, false with a point where the sides differ, or unknown
    Equal(Common),
    /// Print the derivative of each formula
    Diff {
        #[command(flatten)]
        common: Common,
        /// The variable; several, as in x,y, give a gradient [default: the only one, else x]
        #[arg(long = "for", value_name = "NAMES", value_delimiter = ',', value_parser = super::options::name, help_heading = "Input")]
        variables: Vec<Name>,
    },
    /// Print the value of each formula, to --digits correct digits
    Eval {
        #[command(flatten)]
        common: Common,
        /// A value for a variable, as in x=2 or x=pi/4,y=1; repeatable
        #[arg(long, value_name = "NAME=VALUE", help_heading = "Input")]
        at: Vec<String>,
    },
    /// Print formulas in another notation, with no rewriting
    Convert(LineOptions),
}

/// The options of a command that does mathematics line by line.
#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    line: LineOptions,
    #[command(flatten)]
    engine: EngineOptions,
}

impl Common {
    fn run(self, action: Action) -> Result<Status> {
        self.run_at(action, &[])
    }

    fn run_at(self, action: Action, values: &[String]) -> Result<Status> {
        let mut reader = self.line.reader();
        let engine = self.engine.engine(&mut reader)?;
        let mut definitions = action.definitions(&engine);
        for text in values {
            let given = definitions.give_values(&reader, text);
            given.map_err(|error| crate::Error::new(error.kind(), format!("--at \"{text}\": {error}")))?;
        }
        let extras = Extras { conditions: self.line.shows_conditions(), steps: self.line.steps() };
        let task = self.line.task(move |line| action.answer(&engine, extras, line));
        Ok(self.line.into_batch().run(Task { reader, definitions: Some(definitions), ..task }))
    }
}

impl Command {
    /// An error means that the command could not start.
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Simplify(options) => options.run(Action::Simplify),
            Self::Expand(options) => options.run(Action::Expand),
            Self::Factor(options) => options.run(Action::Factor),
            Self::Equal(options) => options.run(Action::Equal),
            Self::Diff { common, variables } => common.run(Action::Diff(variables)),
            Self::Eval { common, at } => common.run_at(Action::Eval, &at),
            Self::Convert(options) => {
                let task = super::convert::task(&options);
                Ok(options.into_batch().run(task))
            }
        }
    }
}
