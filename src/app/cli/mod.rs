//! The command line. It holds no mathematics.

mod bare;
mod generate;
mod operation;
pub(super) mod options;
pub(crate) mod plot;
mod rules;
pub(super) mod session_options;
mod why;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::process::ExitCode;

use clap::{ArgMatches, FromArgMatches, Subcommand};

use super::batch::{self, Status};
use super::repl::ReplOptions;
use super::web::Server;
use crate::Operation;
use crate::error::Result;

/// The commands beside those of the operations.
#[derive(Subcommand)]
enum Command {
    /// Print exercises, with answers and working if asked
    Generate(generate::GenerateOptions),
    /// List, export, check and profile rules
    #[command(subcommand)]
    Rules(rules::RulesCommand),
    /// Draw formulas in one variable, on the terminal or as SVG
    Plot(plot::PlotOptions),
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

fn program() -> clap::Command {
    let operations = clap::Command::new("whittle").subcommands(Operation::ALL.iter().copied().map(operation::command));
    let program = Command::augment_subcommands(operations).about("An algebraic simplifier");
    let program = program.after_help("A formula with no command is simplified: whittle 'x + x'");
    program.version(env!("CARGO_PKG_VERSION")).subcommand_required(true).arg_required_else_help(true)
}

/// Runs the program on the process's arguments.
pub fn run() -> ExitCode {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    if words.len() == 1 && std::io::stdin().is_terminal() && std::io::stdout().is_terminal() {
        words.push("repl".into());
    }
    let matches = parse(words.clone()).or_else(|refusal| bare::reread(words, refusal));
    let status = dispatch(&matches.unwrap_or_else(|error| error.exit())).unwrap_or_else(|error| {
        batch::tell(&format!("error: {error}\n"));
        Status::Trouble
    });
    ExitCode::from(status as u8)
}

/// An error means that the command could not start.
fn dispatch(matches: &ArgMatches) -> Result<Status> {
    if let Some((name, options)) = matches.subcommand()
        && let Some(operation) = Operation::named(name)
    {
        return operation::run(operation, options);
    }
    match Command::from_arg_matches(matches).unwrap_or_else(|error| error.exit()) {
        Command::Generate(options) => options.run(),
        Command::Rules(command) => command.run(),
        Command::Plot(options) => options.run(),
        Command::Repl(options) => options.run(),
        Command::Serve { port } => {
            let server = Server::bind(port)?;
            print(&format!("whittle is at {} (Ctrl-C stops it)\n", server.address()))?;
            server.run()
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut program(), "whittle", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

fn print(report: &str) -> Result<Status> {
    batch::write_whole(None, report).map(|()| Status::Success)
}

fn parse(words: Vec<OsString>) -> Result<ArgMatches, clap::Error> {
    // A formula may start with `-`, but an option that the command lacks must not be read as one.
    let options: Vec<_> = words.iter().filter_map(|word| long_option(word.to_str()?)).collect();
    let program = program().mut_subcommands(|command| {
        let is_known = |name: &&str| *name == "help" || command.get_arguments().any(|arg| arg.get_long() == Some(name));
        if options.iter().all(is_known) {
            return command;
        }
        command.mut_args(|arg| if arg.is_positional() { arg.allow_hyphen_values(false) } else { arg })
    });
    program.try_get_matches_from(words)
}

/// The name in `--name` or `--name=value`. `--x1` and `--x + 1` are formulas.
fn long_option(word: &str) -> Option<&str> {
    let name = word.strip_prefix("--")?.split('=').next()?;
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    (is_word && name.bytes().take_while(u8::is_ascii_alphabetic).count() > 1).then_some(name)
}
