//! An algebraic simplifier.

mod batch;
#[doc(hidden)]
pub mod cli;
mod error;
mod eval;
mod expr;
mod limits;
mod poly;
mod syntax;
mod work;

pub use error::{Error, ErrorKind};
pub use expr::Expr;
pub use syntax::parse;
