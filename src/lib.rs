//! An algebraic simplifier.

mod error;
mod expr;
mod limits;
mod work;

pub use error::{Error, ErrorKind};
pub use expr::Expr;
