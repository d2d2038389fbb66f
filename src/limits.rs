//! The sizes past which input is refused, and the stack room that input below them needs.

use crate::Error;

pub const LINE_BYTES: usize = 16 << 20;
pub const NESTING: usize = 10_000;
pub const NUMBER_DIGITS: u64 = 1_000_000;
pub const EXPANSION_TERMS: usize = 10_000_000;
pub const MEMORY_BYTES: u64 = 2 << 30;
/// The most nodes that a user may ask an e-graph to grow to.
pub const GRAPH_NODES: usize = 2_000_000;

pub fn line_too_long() -> Error {
    Error::limit("the line is longer than the limit of 16 MiB")
}

pub fn nested_too_deep() -> Error {
    Error::limit("the nesting is deeper than the limit of 10,000 levels")
}

pub fn number_too_long() -> Error {
    Error::limit("a number is longer than the limit of 1,000,000 digits")
}

pub fn expansion_too_large() -> Error {
    Error::limit("the expansion is larger than the limit of 10,000,000 terms")
}

pub fn too_much_memory() -> Error {
    Error::limit("the calculation needs more memory than the limit of 2 GiB")
}

/// Wraps one level of a recursion whose depth follows the input, growing the stack when it runs low.
pub fn recurse<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
