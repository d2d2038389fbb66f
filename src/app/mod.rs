//! The front ends: the command line, files and threads, the REPL and the page. They hold no mathematics.

pub mod batch;
pub mod cli;
mod comparison;
mod diagnostic;
mod repl;
mod reply;
mod table;
mod web;
