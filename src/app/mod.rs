//! The front ends.

pub mod batch;
pub mod cli;
mod repl;
pub mod web;
