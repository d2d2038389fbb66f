//! Answers questions on threads of its own, while the caller's thread watches for Ctrl-C.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use whittle::{Cancel, Error, ErrorKind, Input, Operation, Request, Session};

use crate::engine::{Engine, WRITTEN};
use crate::reply::Reply;
use crate::tree::Tree;
use crate::{chosen, raised, raised_in};

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 8 << 20;

#[derive(FromPyObject)]
pub enum Formula {
    Tree(Py<Tree>),
    Text(String),
}

/// The fields of `pywhittle._question.Question`.
#[derive(FromPyObject)]
pub struct Question {
    engine: Py<Engine>,
    #[pyo3(from_py_with = operation)]
    operation: Operation,
    formula: Formula,
    variables: Vec<String>,
    facts: Option<Py<Tree>>,
    values: Option<String>,
    conditions: bool,
    steps: bool,
    key: Option<String>,
    tolerance: Option<f64>,
    same_domain: bool,
}

fn operation(name: &Bound<PyAny>) -> PyResult<Operation> {
    let operations = Vec::from_iter(Operation::ALL.iter().map(|operation| (operation.name(), *operation)));
    chosen("operation", name.extract()?, &operations)
}

#[derive(IntoPyObject)]
pub enum Outcome {
    Answered(Py<PyAny>),
    Failed(PyErr),
}

impl Formula {
    fn input(&self) -> Input<'_> {
        match self {
            Self::Tree(tree) => Input::Expr(&tree.get().0),
            Self::Text(text) => Input::Text(text),
        }
    }

    fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }
}

impl Question {
    fn session(&self) -> Result<Session, Error> {
        let session = self.engine.get().0.clone();
        let session = self.facts.iter().try_fold(session, |session, facts| session.assume(&facts.get().0))?;
        self.values.iter().try_fold(session, |session, values| session.at(values))
    }

    fn request(&self, timeout: Option<Duration>, cancel: &Cancel) -> Request {
        let request = Request::new(self.operation).variables(&self.variables).cancel(cancel);
        let request = self.key.iter().fold(request.same_domain(self.same_domain), |request, key| request.against(key));
        let request = self.tolerance.into_iter().fold(request, Request::tolerance);
        timeout.into_iter().fold(request.conditions(self.conditions).steps(self.steps), Request::timeout)
    }

    fn answer(&self, timeout: Option<Duration>, cancel: &Cancel) -> Result<Reply, Error> {
        let session = self.session()?;
        Reply::of(session.ask(&self.request(timeout, cancel), self.formula.input())?, &session)
    }

    /// On the caller's thread, unless that takes long. Starting a thread would show in the time of a short formula.
    fn answer_at_once(&self) -> Option<Result<Reply, Error>> {
        Some(self.answer(Some(BETWEEN_SIGNAL_CHECKS), &Cancel::default())).filter(|reply| match reply {
            Ok(reply) => !reply.timed_out(),
            Err(error) => error.kind() != ErrorKind::Timeout,
        })
    }
}

/// A time too long to count is no limit.
fn duration(seconds: Option<f64>) -> Option<Duration> {
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
}

/// A reply or an exception for each question, in order. `seconds` is for each of them, or else for all together.
#[pyfunction]
pub fn ask(
    py: Python,
    questions: Vec<Question>,
    threads: Option<usize>,
    seconds: Option<f64>,
    for_each: bool,
) -> PyResult<Vec<Outcome>> {
    let (start, limit) = (Instant::now(), duration(seconds));
    let time_left = || limit.map(|limit| if for_each { limit } else { limit.saturating_sub(start.elapsed()) });
    let replies = py.detach(|| match &questions[..] {
        [only]
            if limit.is_none()
                && let Some(reply) = only.answer_at_once() =>
        {
            Ok(vec![reply])
        }
        _ => map(&questions, threads, |question, cancel| question.answer(time_left(), cancel)),
    })?;
    let outcome = |(question, reply): (&Question, Result<Reply, Error>)| match reply {
        Ok(reply) => Ok(Outcome::Answered(reply.into_pyobject(py)?.into_any().unbind())),
        Err(error) => Ok(Outcome::Failed(raised_in(question.formula.text(), error))),
    };
    questions.iter().zip(replies).map(outcome).collect()
}

/// The code of one function, and the notes on how its lines were read. The question gives only the settings.
#[pyfunction]
pub fn write_function(
    py: Python,
    question: Question,
    lines: Vec<Formula>,
    name: &str,
    language: &str,
    seconds: Option<f64>,
) -> PyResult<(String, Vec<String>)> {
    let notation = chosen("language", language, WRITTEN)?;
    let write = |question: &Question, cancel: &Cancel| {
        let request = question.request(duration(seconds), cancel);
        question.session()?.function(&request, name, notation, lines.iter().map(Formula::input))
    };
    let answer = py.detach(|| map(&[question], None, write))?.remove(0).map_err(raised)?;
    Ok((answer.result, answer.notes.into_iter().map(|note| note.message).collect()))
}

/// No thread outlives the call, so a process may fork between calls.
fn map<T: Sync, R: Send + Sync>(
    items: &[T],
    threads: Option<usize>,
    work: impl Fn(&T, &Cancel) -> R + Sync,
) -> PyResult<Vec<R>> {
    // Counting the cores reads files, which would show in the time of one short formula.
    let cores = || if items.len() > 1 { thread::available_parallelism().map_or(1, usize::from) } else { 1 };
    let (cancel, next) = (Cancel::default(), AtomicUsize::new(0));
    let results = Vec::from_iter(items.iter().map(|_| OnceLock::new()));
    let take_turns = || {
        while !cancel.is_cancelled() {
            let place = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(place) else { break };
            results[place].get_or_init(|| work(item, &cancel));
        }
    };
    thread::scope(|scope| {
        let supervise = || {
            let (at_work, all_done) = mpsc::channel::<()>();
            for _ in 0..threads.unwrap_or_else(cores).max(1).min(items.len()) {
                let at_work = at_work.clone();
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                    take_turns();
                    drop(at_work);
                })?;
            }
            drop(at_work);
            while all_done.recv_timeout(BETWEEN_SIGNAL_CHECKS) == Err(RecvTimeoutError::Timeout) {
                Python::attach(|py| py.check_signals())?;
            }
            PyResult::Ok(())
        };
        supervise().inspect_err(|_| cancel.cancel())
    })?;
    Ok(results.into_iter().filter_map(OnceLock::into_inner).collect())
}
