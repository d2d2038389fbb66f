//! The command line. It holds no mathematics.

mod commands;
mod convert;
pub(super) mod engine_options;
mod generate;
pub(super) mod options;
mod plot;
mod rules;
mod views;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::app::batch::{self, Status};
use commands::Command;

/// An algebraic simplifier
#[derive(Parser)]
#[command(name = "whittle", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

/// Runs the program on the process's arguments.
pub fn run() -> ExitCode {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    if words.len() == 1 && std::io::stdin().is_terminal() && std::io::stdout().is_terminal() {
        words.push("repl".into());
    }
    let arguments = parse(words).unwrap_or_else(|error| error.exit());
    let status = arguments.command.run().unwrap_or_else(|error| {
        batch::tell(&format!("error: {error}\n"));
        Status::Trouble
    });
    ExitCode::from(status as u8)
}

/// Writes a report to standard output. A closed pipe ends quietly.
fn print(text: &str) -> crate::error::Result<Status> {
    match std::io::Write::write_all(&mut std::io::stdout(), text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(crate::Error::file(format!("cannot write the results: {error}")))
        }
        _ => Ok(Status::Success),
    }
}

fn completions(shell: clap_complete::Shell) -> crate::error::Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "whittle", &mut script);
    print(&String::from_utf8_lossy(&script))
}

fn parse(words: Vec<OsString>) -> Result<Arguments, clap::Error> {
    // A formula may start with `-`, but an option that the command lacks must not be read as one.
    let options: Vec<_> = words.iter().filter_map(|word| long_option(word.to_str()?)).collect();
    let program = Arguments::command().mut_subcommands(|command| {
        let is_known = |name: &&str| *name == "help" || command.get_arguments().any(|arg| arg.get_long() == Some(name));
        if options.iter().all(is_known) {
            return command;
        }
        command.mut_args(|arg| if arg.is_positional() { arg.allow_hyphen_values(false) } else { arg })
    });
    Arguments::from_arg_matches(&program.try_get_matches_from(words)?)
}

/// The name in `--name` or `--name=value`. `--x1` and `--x + 1` are formulas.
fn long_option(word: &str) -> Option<&str> {
    let name = word.strip_prefix("--")?.split('=').next()?;
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    (is_word && name.bytes().take_while(u8::is_ascii_alphabetic).count() > 1).then_some(name)
}
