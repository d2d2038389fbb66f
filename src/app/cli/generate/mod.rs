//! The `generate` command.

mod lines;
mod worksheet;

use std::hash::{BuildHasher, RandomState};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};

use super::options::text_file;
use crate::app::batch::{self, Status};
use crate::error::Result;
use crate::generate::{Generator, Grammar, IRRATIONAL, KINDS, Problem, Source, whole_range};
use crate::{Answer, Expr, Notation, Operation, Request, Session, Step};
use worksheet::{Style, Worksheet};

type Range = RangeInclusive<i64>;

/// A seed that is chosen for the user is short enough to type.
const CHOSEN_SEEDS: u64 = 1_000_000;

#[derive(Args)]
pub struct GenerateOptions {
    /// A built-in kind or a grammar file; without it, the kinds and their parameters are listed
    kind: Option<String>,

    /// How many problems
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    count: u32,

    /// The same seed gives the same problems [default: one is chosen, and shown]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// The number of terms, as in 3 or 2..4
    #[arg(long, value_name = "RANGE", value_parser = whole_range, help_heading = "Parameters")]
    terms: Option<Range>,

    /// The degree, as in 3 or 2..4
    #[arg(long, value_name = "RANGE", value_parser = whole_range, help_heading = "Parameters")]
    degree: Option<Range>,

    /// The range of the coefficients, as in -9..9
    #[arg(long, value_name = "RANGE", value_parser = whole_range, allow_hyphen_values = true, help_heading = "Parameters")]
    coefficients: Option<Range>,

    /// Allow equations whose roots are not all rational
    #[arg(long, help_heading = "Parameters")]
    irrational: bool,

    /// Set any parameter of the grammar, as in roots=1..5; repeatable
    #[arg(long, value_name = "NAME=RANGE", value_parser = setting, help_heading = "Parameters")]
    set: Vec<(String, Range)>,

    /// Add each answer, as a comment
    #[arg(long, help_heading = "Output")]
    answers: bool,

    /// Add each answer and its working, as comments
    #[arg(long, help_heading = "Output")]
    steps: bool,

    /// Also write a printable sheet with an answer key, as FILE.html or FILE.tex
    #[arg(long, value_name = "FILE", value_parser = worksheet::target, help_heading = "Output")]
    worksheet: Option<(PathBuf, &'static Style)>,

    /// The significant digits of approximate answers [default: 15]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000), help_heading = "Output")]
    digits: Option<u32>,

    /// The notation written
    #[arg(long, value_enum, default_value_t, value_name = "NOTATION", help_heading = "Output")]
    to: Notation,

    /// Write one JSON object for each problem
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Write the problems to this file, whole or not at all
    #[arg(short, long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(text_file), help_heading = "Output")]
    output: Option<PathBuf>,

    /// Print the kind's grammar, to start your own from, and no problems
    #[arg(long, requires = "kind", help_heading = "Output")]
    grammar: bool,
}

struct Exercise {
    problem: Expr,
    /// There is none unless it is to be shown.
    answer: Option<Answer>,
}

impl GenerateOptions {
    pub fn run(self) -> Result<Status> {
        let write = |text: &str| batch::write_whole(self.output.as_deref(), text);
        let Some(kind) = &self.kind else { return write(&kinds()?).map(|()| Status::Success) };
        let source = Source::find(kind, Path::new(""))?;
        if self.grammar {
            return write(&source.text).map(|()| Status::Success);
        }
        let grammar = self.configured(source.load()?)?;
        let seed = self.seed.unwrap_or_else(chosen_seed);
        let session = Session::new();
        let sheet = Generator::new(&grammar, &session, self.steps).sheet(seed, self.count as usize)?;
        let session = self.digits.into_iter().fold(session, Session::digits);
        let exercises = sheet.problems.into_iter().map(|problem| self.exercise(&session, grammar.task, problem));
        let exercises = exercises.collect::<Result<Vec<_>>>()?;

        if !exercises.is_empty() {
            let style = lines::Style { notation: self.to, json: self.json, answers: self.answers || self.steps };
            let text = style.lines(&exercises, grammar.task, seed)?;
            if let Some((path, style)) = &self.worksheet {
                batch::write_whole(Some(path), &Worksheet { grammar: &grammar, seed, style }.page(&exercises)?)?;
            }
            write(&text)?;
        }
        let Some(reason) = sheet.shortfall else { return Ok(Status::Success) };
        let (found, asked) = (exercises.len(), self.count);
        batch::tell(&format!("error: the settings allow too few different problems: found {found} of {asked}\n"));
        batch::tell(&format!("note: {reason}\n"));
        Ok(Status::LineFailed)
    }

    fn configured(&self, mut grammar: Grammar) -> Result<Grammar> {
        let flags = [("terms", &self.terms), ("degree", &self.degree), ("coefficients", &self.coefficients)];
        let irrational = self.irrational.then_some(1..=1);
        for (name, range) in flags.into_iter().chain([(IRRATIONAL, &irrational)]) {
            range.iter().try_for_each(|range| grammar.set(name, range.clone()))?;
        }
        self.set.iter().try_for_each(|(name, range)| grammar.set(name, range.clone()))?;
        Ok(grammar)
    }

    /// The answer is the one that the task's command gives.
    fn exercise(&self, session: &Session, task: Operation, problem: Problem) -> Result<Exercise> {
        if !self.answers && !self.steps && self.worksheet.is_none() {
            return Ok(Exercise { problem: problem.formula, answer: None });
        }
        let request = Request::new(task).steps(self.steps && problem.steps.is_empty());
        let mut answer = session.ask(&request, &problem.formula)?;
        if !problem.steps.is_empty() {
            answer.steps = [Step::new(problem.formula.clone(), "", "")].into_iter().chain(problem.steps).collect();
        }
        Ok(Exercise { problem: problem.formula, answer: Some(answer) })
    }
}

fn chosen_seed() -> u64 {
    let seed = RandomState::new().hash_one(()) % CHOSEN_SEEDS;
    batch::tell(&format!("note: for these problems again, add --seed {seed}\n"));
    seed
}

fn kinds() -> Result<String> {
    let mut text = String::new();
    for (name, source) in KINDS {
        let grammar = Source::of_text(name, source).load()?;
        text += &format!("{name}: {}\n", grammar.description);
        for (name, parameter) in &grammar.parameters {
            let (low, high) = parameter.range.clone().into_inner();
            let default = if low == high { format!("{name}={low}") } else { format!("{name}={low}..{high}") };
            text += &format!("    {default:24}{}\n", parameter.description);
        }
    }
    Ok(text)
}

fn setting(text: &str) -> Result<(String, Range), String> {
    let (name, range) = text.split_once('=').ok_or("expected NAME=RANGE, as in roots=1..5")?;
    Ok((name.trim().trim_start_matches('@').into(), whole_range(range)?))
}
