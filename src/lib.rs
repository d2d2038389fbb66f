//! An algebraic simplifier: expressions go into an e-graph, rewrite rules kept in data files saturate it, and the
//! best form under a chosen cost comes out.
//!
//! A [`Session`] holds the rules, settings and definitions, and does all that the `whittle` program does.
//!
//! ```
//! use whittle::{Notation, Session};
//!
//! let session = Session::new();
//! let answer = session.simplify("(x^2 - 1)/(2x - 2)")?;
//! assert_eq!(answer.result.to_string(), "(x + 1)/2");
//! assert_eq!(answer.conditions[0].to_string(), "x != 1");
//! assert_eq!(session.print(answer.result, Notation::Latex)?, r"\frac{x + 1}{2}");
//! # Ok::<(), whittle::Error>(())
//! ```
//!
//! The default feature `cli` adds the program and its dependencies. A library needs `default-features = false`.

#![warn(missing_docs)]
// Some of what the lower layers offer is there for the front ends alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algebra;
#[cfg(feature = "cli")]
mod app;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod benchmarks;
mod cost;
mod engine;
mod error;
mod eval;
mod expr;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "cli")]
mod generate;
mod limits;
mod ops;
#[cfg(feature = "cli")]
mod plot;
mod poly;
mod rules;
mod session;
mod syntax;
mod work;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use app::cli;
pub use cost::Cost;
pub use engine::{Effort, Extent, Step, Stop};
pub use error::{Error, ErrorKind};
pub use expr::{Constant, Expr, ExprKind, Relation};
pub use ops::{Bound, Case, Interval, Root, Solution, Verdict};
pub use rules::RuleSet;
pub use session::{
    Answer, Comparison, Form, Input, Operation, Outcome, Request, Session, Simplified, Simplifier, Structure,
};
pub use syntax::text_file::read as read_text_file;
pub use syntax::{InputNotation, Notation, Note, Reading, parse};
pub use work::Cancel;

/// Makes the README's example a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
