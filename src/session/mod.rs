//! The public API.

pub mod definitions;
mod simplifier;

pub use simplifier::{Simplified, Simplifier};
