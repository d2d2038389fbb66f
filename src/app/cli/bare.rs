//! A command line that names no command: `whittle 'x + x'`, and `whittle 'solve x^2 = 4'` in one argument.

use std::ffi::OsString;

use clap::ArgMatches;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::{parse, program};
use crate::Operation;
use crate::syntax::{self, unknown};

/// The reading with a command put in. If there is no formula to be seen, the refusal stands.
pub fn reread(words: Vec<OsString>, refusal: clap::Error) -> Result<ArgMatches, clap::Error> {
    let is_command = |word: &OsString| word == "help" || program().find_subcommand(word).is_some();
    let is_unknown = matches!(refusal.kind(), ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument);
    if is_unknown && !words[1..].iter().any(is_command) { with_command(words) } else { Err(refusal) }.map_err(with_tip)
}

fn with_command(mut words: Vec<OsString>) -> Result<ArgMatches, clap::Error> {
    let first = words[1].to_string_lossy().into_owned();
    if is_word(&first) {
        return parse(words);
    }
    // In `factor * 2` the word is a variable.
    let goes_on = |rest: &str| rest.trim_start().starts_with(['*', '/', '^', '=', '+', ':']) || rest.starts_with("- ");
    let takes_formula = |word: &str| Operation::named(word).is_some() || word == "plot";
    if let Some((command, formula)) = first.split_once(' ').filter(|(word, rest)| takes_formula(word) && !goes_on(rest))
    {
        words.splice(1..2, [command.into(), formula.into()]);
        return parse(words);
    }
    words.insert(1, Operation::Simplify.name().into());
    let matches = parse(words.clone())?;
    match matches.subcommand().and_then(|(_, options)| options.get_one::<OsString>("expression")) {
        Some(formula) if is_word(&formula.to_string_lossy()) => parse(vec![words.swap_remove(0), formula.clone()]),
        _ => Ok(matches),
    }
}

/// Whether it may be a misspelt command. `x-y` is a formula.
fn is_word(text: &str) -> bool {
    let is_part = |part: &str| part.len() > 1 && part.bytes().all(|byte| byte.is_ascii_alphabetic());
    (syntax::is_name(text) && syntax::indexed(text).is_none()) || text.split('-').all(is_part)
}

fn with_tip(mut refusal: clap::Error) -> clap::Error {
    let culprit = refusal.get(ContextKind::InvalidSubcommand).or(refusal.get(ContextKind::InvalidArg));
    let tip = match (refusal.kind(), culprit.map(ToString::to_string)) {
        (ErrorKind::InvalidSubcommand, Some(word)) if unknown::is_integral(&word) => unknown::NO_INTEGRATION,
        (ErrorKind::UnknownArgument, Some(word)) if !word.starts_with('-') => "a formula with spaces goes in quotes",
        _ => return refusal,
    };
    refusal.remove(ContextKind::SuggestedSubcommand);
    refusal.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    refusal
}
