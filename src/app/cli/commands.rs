//! The commands. One that works line by line is a variant here and a function from a formula to an answer.

use std::num::NonZeroUsize;
use std::sync::Arc;

use clap::{Args, Subcommand};

use super::engine_options::EngineOptions;
use super::generate::GenerateOptions;
use super::options::LineOptions;
use super::plot::PlotOptions;
use super::rules::RulesCommand;
use super::views::ViewOptions;
use crate::app::batch::action::{Action, Extras};
use crate::app::batch::comparison::Comparison;
use crate::app::batch::task::Task;
use crate::app::batch::{Batch, Records, Status};
use crate::app::repl::ReplOptions;
use crate::error::Result;
use crate::expr::Name;

#[derive(Subcommand)]
pub enum Command {
    /// Print the simplest equal form of each formula
    Simplify {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        views: ViewOptions,
    },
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
    /// Solve an equation, or a linear system joined by commas
    Solve {
        #[command(flatten)]
        common: Common,
        /// The unknown, or those of a system, as in x,y [default: the only variable, else x]
        #[arg(long = "for", value_name = "NAMES", value_delimiter = ',', value_parser = super::options::name, help_heading = "Input")]
        unknowns: Vec<Name>,
    },
    /// Print formulas in another notation, with no rewriting
    Convert(LineOptions),
    /// Saturate once, and score each cost's winner under every cost
    Compare {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        views: ViewOptions,
    },
    /// Print exercises, with answers and working if asked
    Generate(GenerateOptions),
    /// List, export, check and profile rules
    #[command(subcommand)]
    Rules(RulesCommand),
    /// Draw a formula in one variable as SVG, with its roots marked
    Plot(PlotOptions),
    /// Work at a prompt, with definitions, history and completion
    Repl(ReplOptions),
    /// Serve a web page on this computer only
    Serve {
        /// The port; 0 picks a free one
        #[arg(long, value_name = "N", default_value_t = 8642)]
        port: u16,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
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
        let (batch, task) = self.prepare(action, values, ViewOptions::default())?;
        Ok(batch.run(task))
    }

    fn compare(self, mut views: ViewOptions) -> Result<Status> {
        let form_count = views.forms.take().map_or(0, usize::from);
        let comparison =
            Arc::new(Comparison::new(self.engine.costs()?, form_count, self.line.notation(), self.line.json()));
        let has_files = self.line.has_files();
        let (batch, task) = self.prepare(Action::Compare(comparison.clone()), &[], views)?;
        Ok(Batch { records: Records::Bare, epilogue: Some(Box::new(move || comparison.summary(has_files))), ..batch }
            .run(task))
    }

    fn prepare(self, action: Action, values: &[String], views: ViewOptions) -> Result<(Batch, Task)> {
        let mut reader = self.line.reader();
        let engine = self.engine.engine(&mut reader)?;
        let mut definitions = action.definitions(&engine);
        for text in values {
            let given = definitions.give_values(&reader, text);
            given.map_err(|error| crate::Error::new(error.kind(), format!("--at \"{text}\": {error}")))?;
        }
        let extras = Extras { conditions: self.line.shows_conditions(), steps: self.line.steps() };
        // On one thread, the formula whose graph is written is the first.
        let threads = views.wants_graph().then_some(NonZeroUsize::MIN);
        let task = self.line.task(move |line| {
            let mut answer = action.answer(&engine, extras, line)?;
            views.complete(&engine, line, &mut answer).map(|()| answer)
        });
        let batch = self.line.into_batch();
        Ok((
            Batch { threads: threads.or(batch.threads), ..batch },
            Task { reader, definitions: Some(definitions), ..task },
        ))
    }
}

impl Command {
    /// An error means that the command could not start.
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Simplify { common, views } => {
                common.prepare(Action::Simplify, &[], views).map(|(batch, task)| batch.run(task))
            }
            Self::Compare { common, views } => common.compare(views),
            Self::Generate(options) => options.run(),
            Self::Rules(command) => command.run(),
            Self::Plot(options) => options.run(),
            Self::Repl(options) => options.run(),
            Self::Serve { port } => {
                let server = crate::app::web::Server::bind(port)?;
                super::print(&format!("whittle is at {} (Ctrl-C stops it)\n", server.address()))?;
                server.run()
            }
            Self::Completions { shell } => super::completions(shell),
            Self::Expand(options) => options.run(Action::Expand),
            Self::Factor(options) => options.run(Action::Factor),
            Self::Equal(options) => options.run(Action::Equal),
            Self::Diff { common, variables } => common.run(Action::Diff(variables)),
            Self::Eval { common, at } => common.run_at(Action::Eval, &at),
            Self::Solve { common, unknowns } => common.run(Action::Solve(unknowns)),
            Self::Convert(options) => {
                let task = super::convert::task(&options);
                Ok(options.into_batch().run(task))
            }
        }
    }
}
