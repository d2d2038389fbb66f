//! The one error type.

use std::ops::Range;

/// Why a formula or a file gave no result.
///
/// ```
/// let error = whittle::Session::new().simplify("1/(x - x)").unwrap_err();
/// assert_eq!((error.kind(), error.to_string()), (whittle::ErrorKind::Undefined, "division by zero".into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    span: Option<Range<usize>>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text could not be read.
    Syntax,
    /// The formula has no value, as `1/0` has none.
    Undefined,
    /// A limit on size, memory or work was reached.
    Limit,
    /// The question is well formed, but whittle has no method that answers it.
    Unsupported,
    /// A rule, cost or grammar file is unreadable or faulty.
    File,
    /// The request's time ran out before there was any result.
    Timeout,
    /// The request was cancelled.
    Cancelled,
    /// A bug in whittle.
    Internal,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the input text that are at fault, if known.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), span: None }
    }

    pub(crate) fn syntax(message: impl Into<String>, span: Range<usize>) -> Self {
        Self::new(ErrorKind::Syntax, message).at(span)
    }

    pub(crate) fn undefined(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Undefined, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn file(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::File, message)
    }

    /// Names the option or field that the error is in, and drops its span, which would be taken for one in the formula.
    pub(crate) fn within(self, place: &str) -> Self {
        Self::new(self.kind, format!("{place}: {self}"))
    }

    pub(crate) fn adding(self, remark: &str) -> Self {
        Self { message: format!("{self}; {remark}"), ..self }
    }

    pub(crate) fn at(self, span: Range<usize>) -> Self {
        Self { span: Some(span), ..self }
    }
}
