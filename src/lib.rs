//! An algebraic simplifier: expressions go into an e-graph, rewrite rules kept in data files saturate it, and the
//! best form under a chosen cost comes out.
//!
//! ```
//! use whittle::{RuleSet, Simplifier};
//!
//! let simplifier = Simplifier::new(RuleSet::built_in());
//! let simplified = simplifier.simplify(&whittle::parse("(x^2 - 1)/(x - 1)")?)?;
//! assert_eq!(simplified.result.to_string(), "x + 1");
//! assert_eq!(simplified.conditions[0].to_string(), "x != 1");
//! # Ok::<(), whittle::Error>(())
//! ```

#![warn(missing_docs)]

#[doc(hidden)]
pub mod benchmarks;
#[doc(hidden)]
pub use app::cli;
mod algebra;
mod app;
mod cost;
mod engine;
mod error;
mod eval;
mod expr;
#[doc(hidden)]
pub mod fuzzing;
mod generate;
mod limits;
mod ops;
mod plot;
mod poly;
mod rules;
mod session;
mod syntax;
mod work;

pub use cost::Cost;
pub use engine::Effort;
pub use error::{Error, ErrorKind};
pub use expr::Expr;
pub use rules::RuleSet;
pub use session::{Simplified, Simplifier};
pub use syntax::parse;
