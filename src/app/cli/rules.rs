//! `whittle rules`: the tools of a rule author.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use clap::{Args, Subcommand};
use serde_json::json;

use super::options::LineOptions;
use super::print;
use super::session_options::{RuleOptions, SessionOptions, add_files};
use super::why::WhyOptions;
use crate::app::batch::{self, Status};
use crate::app::table::aligned;
use crate::error::Result;
use crate::rules::{BUILT_IN, Procedure, Rule, RuleSet, slips};
use crate::session::RuleStats;
use crate::{Error, Operation, Session};

#[derive(Subcommand)]
pub enum RulesCommand {
    /// List the rules in force
    List {
        #[command(flatten)]
        rules: RuleOptions,
        /// Write one JSON object for each rule
        #[arg(long)]
        json: bool,
        /// Write a reference page in Markdown
        #[arg(long, conflicts_with = "json")]
        markdown: bool,
    },
    /// Write the built-in rule files to a folder, to edit
    Export {
        folder: PathBuf,
        /// Overwrite files that differ
        #[arg(long)]
        force: bool,
    },
    /// Test each rule at many points, and warn of the usual slips
    Check {
        /// Rule files or folders [default: the built-in rules]
        files: Vec<PathBuf>,
        #[arg(long = "rules", hide = true)]
        more_files: Vec<PathBuf>,
        /// Write one JSON object for each rule
        #[arg(long)]
        json: bool,
    },
    /// Simplify formulas, and count each rule's matches, time and uses
    Stats(Box<StatsOptions>),
    /// Tell where a rule matches a formula, or what it lacks, and what came of it
    Why(Box<WhyOptions>),
}

#[derive(Args)]
pub struct StatsOptions {
    #[command(flatten)]
    line: LineOptions,
    #[command(flatten)]
    session: SessionOptions,
}

impl RulesCommand {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::List { rules, markdown: true, .. } => print(&reference(&rules.load()?)),
            Self::List { rules, json, .. } => print(&list(&rules.load()?, json)),
            Self::Export { folder, force } => export(&folder, force),
            Self::Check { files, more_files, json } => check(&[files, more_files].concat(), json),
            Self::Stats(options) => stats(*options),
            Self::Why(options) => options.run(),
        }
    }
}

fn list(rules: &RuleSet, is_json: bool) -> String {
    if is_json {
        let entry = |rule: &Rule| {
            let (file, tags) = (&rule.file.path, rule.tags());
            json!({"name": rule.name, "rule": rule.to_string(), "description": rule.description, "file": file, "line": rule.line, "tags": tags}).to_string() + "\n"
        };
        return rules.rules().iter().map(|rule| entry(rule)).collect();
    }
    let rows = rules
        .rules()
        .iter()
        .map(|rule| vec![rule.name.clone(), rule.to_string(), rule.description.clone(), rule.file.path.clone()]);
    aligned(
        &[["name", "rule", "description", "file"].map(String::from).into()].into_iter().chain(rows).collect::<Vec<_>>(),
    ) + "\n"
}

fn reference(rules: &RuleSet) -> String {
    let mut page = String::from(
        "# Rule reference\n\nGenerated from the rule files by `whittle rules list --markdown`. [rules.md](rules.md) explains the format.\n",
    );
    for file in rules.rules().chunk_by(|a, b| Arc::ptr_eq(&a.file, &b.file)) {
        let _ = write!(
            page,
            "\n## {}\n\n{}\n\n| Name | Rule | Tags | Description |\n|---|---|---|---|\n",
            file[0].file.path, file[0].file.description
        );
        for rule in file {
            let _ = writeln!(
                page,
                "| {} | `{rule}` | {} | {} |",
                rule.name,
                rule.tags().join(", "),
                rule.description.replace('|', "\\|")
            );
        }
    }
    page += "\n## Procedures\n\n| Name | What it does |\n|---|---|\n";
    Procedure::ALL.iter().fold(page, |page, (_, name, description)| page + &format!("| `@{name}` | {description} |\n"))
}

fn export(folder: &Path, force: bool) -> Result<Status> {
    let is_edited =
        |(name, text): &&(&str, &str)| std::fs::read(folder.join(name)).is_ok_and(|found| found != text.as_bytes());
    if let Some((name, _)) = BUILT_IN.iter().find(is_edited).filter(|_| !force) {
        return Err(Error::file(format!(
            "{} exists and differs; give --force to overwrite it",
            folder.join(name).display()
        )));
    }
    let written = std::fs::create_dir_all(folder)
        .and_then(|()| BUILT_IN.iter().try_for_each(|(name, text)| std::fs::write(folder.join(name), text)));
    written.map_err(|error| Error::file(format!("cannot write to {}: {error}", folder.display())))?;
    let folder = folder.display();
    batch::tell(&format!("note: wrote {} files; use them with --no-default-rules --rules {folder}\n", BUILT_IN.len()));
    Ok(Status::Success)
}

fn check(files: &[PathBuf], is_json: bool) -> Result<Status> {
    let mut rules = if files.is_empty() { RuleSet::built_in() } else { RuleSet::empty() };
    add_files(&mut rules, files)?;
    let (session, mut report) = (Session::with_rules(rules), String::new());
    let findings = session.check_rules();
    let count = |word| findings.iter().filter(|finding| finding.word() == word).count();
    let [sound, procedures, untested, faulty] = ["sound", "procedure", "untested", "faulty"].map(count);
    let rules = session.rules().rules();
    for ((rule, finding), warnings) in rules.iter().zip(&findings).zip(slips(rules.iter().map(|rule| &**rule))) {
        for warning in warnings.iter().filter(|_| !is_json) {
            let _ = writeln!(report, "{}:{}: warning: in {}, {warning}", rule.file.path, rule.line, rule.name);
        }
        let (word, reason) = (finding.word(), finding.reason());
        let _ = match reason {
            _ if is_json => writeln!(
                report,
                "{}",
                json!({"name": rule.name, "file": rule.file.path, "line": rule.line, "verdict": word, "reason": reason, "warnings": warnings})
            ),
            Some(reason) => writeln!(report, "{}:{}: {} is {word}: {reason}", rule.file.path, rule.line, rule.name),
            None => Ok(()),
        };
    }
    if !is_json {
        let calls = if procedures > 0 { format!(", {procedures} call built-in procedures") } else { String::new() };
        let _ = writeln!(
            report,
            "{sound} sound at every point tried, {faulty} faulty, {untested} could not be tested{calls}"
        );
    }
    Ok(print(&report)?.max(if faulty > 0 { Status::LineFailed } else { Status::Success }))
}

fn stats(options: StatsOptions) -> Result<Status> {
    let session = options.session.session(|session| options.line.reading(session))?;
    let totals = Arc::new(Mutex::new(vec![RuleStats::default(); session.rules().rules().len()]));
    let (mut task, so_far) = (options.line.task(session.clone(), Operation::Convert), totals.clone());
    task.extras.push(Arc::new(move |task, line, _, _| {
        for stats in task.session.rule_stats(&task.request, line)? {
            so_far
                .lock()
                .expect("adding does not panic")
                .iter_mut()
                .zip(stats)
                .for_each(|(total, more)| *total += more);
        }
        Ok(())
    }));
    let mut batch = options.line.into_batch();
    let is_json = batch.json;
    batch.records = batch::Records::None;
    batch.epilogue =
        Some(Box::new(move || Some(stats_table(&session, &totals.lock().expect("adding does not panic"), is_json))));
    Ok(batch.run(task))
}

/// The slowest rules come first.
fn stats_table(session: &Session, totals: &[RuleStats], is_json: bool) -> String {
    let mut order: Vec<usize> = (0..totals.len()).collect();
    order.sort_by_key(|position| std::cmp::Reverse(totals[*position].time));
    let mut rows = vec![["rule", "matches", "ms", "results", "file"].map(String::from).to_vec()];
    let mut lines = String::new();
    for position in order {
        let (rule, RuleStats { matches, time, uses }) = (&session.rules().rules()[position], totals[position]);
        let (ms, is_law) = (time.as_secs_f64() * 1e3, session.is_law(position));
        let _ = writeln!(
            lines,
            "{}",
            json!({"name": rule.name, "file": rule.file.path, "matches": matches, "ms": ms, "results": uses, "law": is_law})
        );
        let figures = if is_law {
            ["-"; 3].map(String::from)
        } else {
            [matches.to_string(), format!("{ms:.2}"), uses.to_string()]
        };
        rows.push([rule.name.clone()].into_iter().chain(figures).chain([rule.file.path.clone()]).collect());
    }
    if is_json { lines } else { aligned(&rows) + "\n" }
}
