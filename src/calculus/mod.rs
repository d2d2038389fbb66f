//! Derivatives, series, limits and integrals.

mod check;
mod derivative;
mod pattern;
mod table;

pub use check::{Verdict, check_rule};
pub use derivative::{DerivativeStep, default_variable, derivative_steps, diff};
pub use table::is_derivative_rule;

use crate::cost::Cost;
use crate::engine::Engine;

/// The engine for forms that are worked with and not shown: nothing is rounded, and the cost is the usual one.
fn working_engine(engine: &Engine) -> Engine {
    let mut working = engine.clone();
    (working.digits, working.cost) = (None, Cost::default());
    working
}
