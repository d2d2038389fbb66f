//! What belongs to one call and not to the session: its operation, its extras and its limits.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use super::Operation;
use crate::error::Result;
use crate::expr::{Expr, Name};
use crate::work::{self, Cancel};
use crate::{Cost, Error, ErrorKind};

/// A formula: text in the session's notation, or an expression.
///
/// ```
/// let session = whittle::Session::new();
/// assert_eq!(session.simplify("x + x")?.result, session.simplify(&whittle::parse("2x")?)?.result);
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// One line.
    Text(&'a str),
    /// What has been read or built already.
    Expr(&'a Expr),
}

impl<'a, T: AsRef<str> + ?Sized> From<&'a T> for Input<'a> {
    fn from(text: &'a T) -> Self {
        Self::Text(text.as_ref())
    }
}

impl<'a> From<&'a Expr> for Input<'a> {
    fn from(expr: &'a Expr) -> Self {
        Self::Expr(expr)
    }
}

/// An operation with the settings of one call, for [`Session::ask`](crate::Session::ask).
///
/// ```
/// # use whittle::{Operation, Request, Session};
/// let request = Request::new(Operation::Diff).variables(["t"]).steps(true).timeout(std::time::Duration::from_secs(9));
/// let answer = Session::new().ask(&request, "x*t^2")?;
/// assert_eq!((answer.result.to_string(), answer.steps.is_empty()), ("2*t*x".into(), false));
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Request {
    pub(crate) operation: Operation,
    pub(super) variables: Vec<Name>,
    /// What follows `at` on the line.
    pub(crate) values: Option<Arc<str>>,
    /// Whether the line has a `for` that the operation has no use for.
    pub(super) has_idle_variables: bool,
    pub(super) conditions: bool,
    pub(crate) steps: bool,
    pub(super) forms: usize,
    pub(super) costs: Vec<Cost>,
    pub(super) key: Option<Arc<str>>,
    pub(super) tolerance: Option<f64>,
    pub(super) same_domain: bool,
    timeout: Option<Duration>,
    cancel: Option<Cancel>,
}

impl Request {
    /// A request for the result and its conditions, with no limit on time.
    pub fn new(operation: Operation) -> Self {
        let (variables, costs) = (Vec::new(), Vec::new());
        Self {
            operation,
            variables,
            values: None,
            has_idle_variables: false,
            conditions: true,
            steps: false,
            forms: 0,
            costs,
            key: None,
            tolerance: None,
            same_domain: false,
            timeout: None,
            cancel: None,
        }
    }

    /// The variables to differentiate by or solve for. By default the only one, else `x`.
    pub fn variables(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { variables: names.into_iter().map(|name| name.as_ref().into()).collect(), ..self }
    }

    /// Whether to work out the restrictions that the result has lost, which takes a run of its own.
    pub fn conditions(self, conditions: bool) -> Self {
        Self { conditions, ..self }
    }

    /// Whether to give the working.
    pub fn steps(self, steps: bool) -> Self {
        Self { steps, ..self }
    }

    /// How many of the best different forms to list, when simplifying or comparing.
    pub fn forms(self, forms: usize) -> Self {
        Self { forms, ..self }
    }

    /// The costs to compare. By default all the built-in ones.
    pub fn costs(self, costs: impl IntoIterator<Item = Cost>) -> Self {
        Self { costs: costs.into_iter().collect(), ..self }
    }

    /// The key that [`Operation::Equal`] compares the input with, in the session's notation.
    ///
    /// ```
    /// # use whittle::{Operation, Request, Session};
    /// let request = Request::new(Operation::Equal).against("(1/3, 2)").tolerance(0.01).same_domain(true);
    /// assert_eq!(Session::new().ask(&request, "(0.333, 2)")?.result.to_string(), "true");
    /// # Ok::<(), whittle::Error>(())
    /// ```
    pub fn against(self, key: &str) -> Self {
        Self { key: Some(key.into()), ..self }
    }

    /// The error that [`Operation::Equal`] allows, as a share of the key or of the right side.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Whether [`Operation::Equal`] asks that both sides have values in the same places.
    pub fn same_domain(self, same_domain: bool) -> Self {
        Self { same_domain, ..self }
    }

    /// After so long the call gives the best that it has, or fails with [`ErrorKind::Timeout`].
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Lets another thread stop the call, which then fails with [`ErrorKind::Cancelled`].
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: Some(cancel.clone()), ..self }
    }

    /// Runs `work` within this request's limits, and so that a panic is an error. Also tells whether time ran out.
    pub(crate) fn guarded<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<(T, bool)> {
        let (outcome, timed_out) =
            work::within(self.timeout, self.cancel.as_ref(), || panic::catch_unwind(AssertUnwindSafe(work)));
        match outcome.unwrap_or_else(|payload| Err(internal_error(&*payload))) {
            _ if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) => {
                Err(Error::new(ErrorKind::Cancelled, "interrupted"))
            }
            // Whatever went wrong afterwards may be only for want of time.
            Err(_) if timed_out => Err(Error::new(ErrorKind::Timeout, "the timeout was reached")),
            outcome => outcome.map(|value| (value, timed_out)),
        }
    }
}

fn internal_error(payload: &(dyn std::any::Any + Send)) -> Error {
    let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    let first_line = cause.and_then(|cause| cause.lines().next()).unwrap_or("no cause given");
    Error::new(ErrorKind::Internal, format!("internal error, which is a bug in whittle: {first_line}"))
}

#[test]
fn a_panic_comes_back_as_an_error() {
    let error = Request::new(Operation::Simplify).guarded::<()>(|| panic!("no y\nplease")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Internal);
    assert_eq!(error.to_string(), "internal error, which is a bug in whittle: no y");
}
