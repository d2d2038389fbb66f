//! The sizes past which input is refused, and the stack room that input below them needs.

use std::cell::Cell;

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
    /// Finding where the main thread's stack ends takes longer than a short line does.
    const UNCHECKED_LEVELS: u32 = 16;
    thread_local!(static DEPTH: Cell<u32> = const { Cell::new(0) });
    let depth = DEPTH.get();
    DEPTH.set(depth + 1);
    let is_low = depth >= UNCHECKED_LEVELS && stacker::remaining_stack().is_none_or(|left| left < 128 << 10);
    let outcome = if is_low { stacker::grow(4 << 20, level) } else { level() };
    DEPTH.set(depth);
    outcome
}
