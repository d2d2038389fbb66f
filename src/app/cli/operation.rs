//! The commands that answer line by line: one for each [`Operation`], with the options that it takes.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use clap::{ArgMatches, Args, Command, FromArgMatches};

use super::options::{LineOptions, Names, names};
use super::session_options::SessionOptions;
use crate::app::batch::task::Extra;
use crate::app::batch::{Records, Status};
use crate::app::comparison::Totals;
use crate::app::reply::PrintedStep;
use crate::error::Result;
use crate::session::Takes;
use crate::syntax::shunting_yard;
use crate::{Cost, Error, Notation, Note, Operation, Outcome, Request, RuleSet, Session};

#[derive(Args, Default)]
struct Variables {
    /// The variables to work on, as in x or x,y [default: the only one, else x]
    #[arg(long = "for", value_name = "NAMES", value_parser = names, help_heading = "Input")]
    variables: Vec<Names>,
}

#[derive(Args, Default)]
struct Values {
    /// A value for a variable, as in x=2 or x=pi/4,y=1; repeatable
    #[arg(long, value_name = "NAME=VALUE", help_heading = "Input")]
    at: Vec<String>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Simplifying")]
struct Views {
    /// List the N best different forms
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    forms: Option<u16>,

    /// Write the e-graph of one formula: for Graphviz, or as JSON if FILE ends in .json
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,
}

#[derive(Args, Default)]
struct Whole {
    /// Turn all the lines, each `name = formula`, into one function in the language of --to
    #[arg(long, value_name = "NAME", conflicts_with_all = ["forms", "graph", "json", "steps"], help_heading = "Output")]
    function: Option<String>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Comparing")]
struct Key {
    /// Compare each line with this key. Both may be tuples, sets, intervals, matrices, equations or inequalities
    #[arg(long, value_name = "KEY", allow_hyphen_values = true)]
    against: Option<String>,

    /// Compare each row of a table or JSON object with the key in this column or field
    #[arg(long, value_name = "NAME", conflicts_with_all = ["against", "expression"])]
    against_column: Option<String>,

    /// Allow this error, relative to the key or the right side, as in 0.01
    #[arg(long, value_name = "SHARE", value_parser = share)]
    tolerance: Option<f64>,

    /// Sides that have values in different places are not equal
    #[arg(long)]
    same_domain: bool,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..1.0).contains(share))
        .ok_or("expected a relative error below 1, such as 0.01 or 1e-6")
}

pub fn command(operation: Operation) -> Command {
    let options = [
        (Takes::Rules, SessionOptions::augment_args as fn(_) -> _),
        (Takes::Variables, Variables::augment_args),
        (Takes::Values, Values::augment_args),
        (Takes::Key, Key::augment_args),
        (Takes::Forms, Views::augment_args),
        (Takes::Function, Whole::augment_args),
    ];
    let taken = options.into_iter().filter(|(what, _)| operation.takes(*what));
    let command =
        taken.fold(LineOptions::augment_args(Command::new(operation.name())), |command, (_, add)| add(command));
    command.about(operation.summary())
}

fn given<T: FromArgMatches>(matches: &ArgMatches) -> T {
    T::from_arg_matches(matches).unwrap_or_else(|error| error.exit())
}

/// An error means that the command could not start.
pub fn run(operation: Operation, matches: &ArgMatches) -> Result<Status> {
    let takes = |what| operation.takes(what).then_some(matches);
    let (line, settings) = (given::<LineOptions>(matches), takes(Takes::Rules).map(given::<SessionOptions>));
    let Variables { variables } = takes(Takes::Variables).map(given).unwrap_or_default();
    let Values { at } = takes(Takes::Values).map(given).unwrap_or_default();
    let Views { forms, graph } = takes(Takes::Forms).map(given).unwrap_or_default();
    let Whole { function } = takes(Takes::Function).map(given).unwrap_or_default();
    let Key { against, against_column, tolerance, same_domain } = takes(Takes::Key).map(given).unwrap_or_default();

    let mut session = match &settings {
        Some(settings) => settings.session(|session| line.reading(session))?,
        None => line.reading(Session::with_rules(RuleSet::empty())),
    };
    for values in at {
        session = session.at(&values).map_err(|error| error.within(&format!("--at \"{values}\"")))?;
    }
    let mut task = line.task(session, operation);
    task.request = task.request.variables(variables.concat()).forms(forms.map_or(0, usize::from));
    task.request = tolerance.into_iter().fold(task.request.same_domain(same_domain), Request::tolerance);
    if let Some(key) = against {
        task.session.check_key(&task.request, &key).map_err(|error| error.within(&format!("--against \"{key}\"")))?;
        task.request = task.request.against(&key);
    }
    let has_files = line.has_files();
    let mut batch = line.into_batch();
    if let Some(name) = against_column {
        // Each row brings its own.
        task.request = task.request.against("");
        batch.shape.columns.key = Some(name.into());
    }
    if let Some(name) = function {
        return batch.write_function(&task, &name);
    }
    if let Some(path) = graph {
        // On one thread, the formula whose graph is written is the first.
        batch.threads = Some(NonZeroUsize::MIN);
        task.extras.push(write_first_graph(path));
    }
    if let (Operation::Compare, Some(settings)) = (operation, settings) {
        let costs = Some(settings.costs()?).filter(|costs| !costs.is_empty());
        let costs = costs.unwrap_or_else(|| Cost::built_in().collect());
        task.request = task.request.costs(costs.clone());
        let (totals, is_json) = (Arc::new(Mutex::new(Totals::new(costs))), batch.json);
        task.extras.push(add_to(totals.clone()));
        batch.records = Records::Bare;
        batch.epilogue =
            Some(Box::new(move || totals.lock().expect("adding does not panic").summary(has_files, is_json)));
    }
    if operation == Operation::Convert && task.request.steps && task.notation == Notation::Rpn {
        task.extras.push(show_shunting_yard());
    }
    Ok(batch.run(task))
}

fn add_to(totals: Arc<Mutex<Totals>>) -> Extra {
    Arc::new(move |_, _, answer, _| {
        if let Outcome::Comparison(comparison) = &answer.result {
            totals.lock().expect("adding does not panic").add(comparison);
        }
        Ok(())
    })
}

fn write_first_graph(path: PathBuf) -> Extra {
    let is_written = AtomicBool::new(false);
    Arc::new(move |task, line, _, reply| {
        if is_written.load(Ordering::Relaxed) {
            reply.notes.push(Note { topic: "graph", message: "--graph shows only the first formula".into() });
            return Ok(());
        }
        let Some(picture) = task.session.picture(&task.request, line)? else { return Ok(()) };
        is_written.store(true, Ordering::Relaxed);
        let is_json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        let written = std::fs::write(&path, if is_json { picture.to_json() } else { picture.to_dot() });
        written.map_err(|error| Error::file(format!("cannot write {}: {error}", path.display())))
    })
}

fn show_shunting_yard() -> Extra {
    Arc::new(|_, _, answer, reply| {
        let rows = shunting_yard::table(&answer.result.clone().try_into()?)?;
        let step = |result| PrintedStep { result, ..PrintedStep::default() };
        reply.steps = shunting_yard::lines(&rows).into_iter().map(step).collect();
        reply.details.insert("table".into(), serde_json::json!(rows));
        Ok(())
    })
}
