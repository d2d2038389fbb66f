//! What the options of `whittle repl` set at the start, and its switches change later.

use std::path::PathBuf;
use std::time::SystemTime;

use clap::{Args, ValueEnum};

use crate::app::cli::session_options::SessionOptions;
use crate::error::Result;
use crate::limits::NUMBER_DIGITS;
use crate::{Cost, Effort, Error, InputNotation, Notation};

/// Each with its argument and its meaning.
pub const COMMANDS: [[&str; 3]; 15] = [
    [":cost", "NAME|FILE", "the cost to minimise"],
    [":steps", "[on|off]", "show the derivation"],
    [":to", "NOTATION", "the notation written"],
    [":from", "NOTATION", "the notation read"],
    [":digits", "N|off", "the digits of approximate values"],
    [":effort", "fast|normal|max", "the work budget for a line"],
    [":complex", "[on|off]", "let variables and results be complex"],
    [":letters", "[on|off]", "read xyz as x*y*z"],
    [":assume", "FACT|off", "add a fact such as x > 0, or drop them all"],
    [":rules", "FILE|off", "add a rule file or folder, or drop them all"],
    [":reload", "", "read the rule and cost files again; saving one does so too"],
    [":definitions", "", "list the definitions"],
    [":forget", "NAME", "drop a definition"],
    [":help", "", "show this"],
    [":quit", "", "leave; so does Ctrl-D"],
];

#[derive(Args, Clone)]
pub struct Settings {
    /// The notation read
    #[arg(long, value_enum, default_value_t, value_name = "NOTATION")]
    pub from: InputNotation,

    /// The notation written
    #[arg(long, value_enum, default_value_t, value_name = "NOTATION")]
    pub to: Notation,

    /// Read xyz as x*y*z
    #[arg(long)]
    pub letters: bool,

    /// Show the derivation
    #[arg(long)]
    pub steps: bool,

    #[command(flatten)]
    pub session: SessionOptions,
}

impl Settings {
    pub fn switch(&mut self, command: &str, argument: &str) -> Result<()> {
        let Some([_, usage, _]) = COMMANDS.iter().find(|[name, ..]| *name == command) else {
            return Err(Error::unsupported(format!("there is no command {command}; :help lists them")));
        };
        self.set(command, argument).ok_or_else(|| {
            let choices = choices(command);
            let usage = if choices.is_empty() { (*usage).into() } else { choices.join(", ") };
            Error::unsupported(format!("{command} takes {usage}"))
        })
    }

    fn set(&mut self, command: &str, argument: &str) -> Option<()> {
        let session = &mut self.session;
        match (command, argument) {
            (":steps", _) => self.steps = toggled(self.steps, argument)?,
            (":letters", _) => self.letters = toggled(self.letters, argument)?,
            (":complex", _) => session.complex = toggled(session.complex, argument)?,
            (_, "") => return None,
            (":to", _) => self.to = ValueEnum::from_str(argument, true).ok()?,
            (":from", _) => self.from = ValueEnum::from_str(argument, true).ok()?,
            (":effort", _) => session.effort = ValueEnum::from_str(argument, true).ok()?,
            (":cost", _) => session.cost = vec![argument.into()],
            (":digits", "off") => session.digits = None,
            (":digits", _) => {
                session.digits = Some(argument.parse().ok().filter(|&n| (1..=NUMBER_DIGITS).contains(&u64::from(n)))?);
            }
            (":assume", "off") => session.assume.clear(),
            (":assume", _) => session.assume.push(argument.into()),
            (":rules", "off") => session.rules.rules.clear(),
            (":rules", _) => {
                session.rules.rules.retain(|path| path.as_os_str() != argument);
                session.rules.rules.push(argument.into());
            }
            _ => return None,
        }
        Some(())
    }

    /// When each rule and cost file was last saved, and its length.
    pub fn file_stamps(&self) -> Vec<Option<(SystemTime, u64)>> {
        let mut paths = self.session.rules.rules.clone();
        let folders = self.session.rules.rules.iter().filter_map(|path| path.read_dir().ok());
        paths.extend(folders.flatten().filter_map(|entry| Some(entry.ok()?.path())));
        paths.extend(self.session.cost.iter().map(PathBuf::from));
        let stamp = |path: &PathBuf| path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok();
        paths.iter().map(stamp).collect()
    }
}

fn toggled(now: bool, argument: &str) -> Option<bool> {
    match argument {
        "" => Some(!now),
        "on" | "off" => Some(argument == "on"),
        _ => None,
    }
}

/// The words that a command takes.
pub fn choices(command: &str) -> Vec<String> {
    fn names<T: ValueEnum>() -> Vec<String> {
        T::value_variants().iter().filter_map(T::to_possible_value).map(|value| value.get_name().into()).collect()
    }
    match command {
        ":cost" => Cost::built_in().map(|cost| cost.name().into()).collect(),
        ":to" => names::<Notation>(),
        ":from" => names::<InputNotation>(),
        ":effort" => names::<Effort>(),
        ":steps" | ":letters" | ":complex" => vec!["on".into(), "off".into()],
        _ => Vec::new(),
    }
}
