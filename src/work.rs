//! Budgets counted in work, so that results do not depend on the machine's speed or load.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Error;

/// The clock and the interrupt flag are read once in this many units.
const UNITS_BETWEEN_CHECKS: u64 = 1 << 14;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
    static TIMED_OUT: Cell<bool> = const { Cell::new(false) };
}

/// The work that a calculation may still do. A unit is about one product of two small terms: some 25 ns.
#[derive(Debug)]
pub struct Budget {
    left: Cell<u64>,
}

/// A budget ran out, or the calculation was stopped from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

impl Budget {
    pub fn new(units: u64) -> Self {
        Self { left: Cell::new(units) }
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    pub fn is_spent(&self) -> bool {
        self.left() == 0
    }

    /// Pays for work before it is done. Once this fails, the budget stays spent.
    #[inline]
    pub fn spend(&self, units: u64) -> Result<(), Spent> {
        let (before, after) = (self.left(), self.left().saturating_sub(units));
        let is_time_to_check = before / UNITS_BETWEEN_CHECKS != after / UNITS_BETWEEN_CHECKS;
        self.left.set(if is_time_to_check && is_stopped() { 0 } else { after });
        if self.is_spent() { Err(Spent) } else { Ok(()) }
    }

    /// Runs `part` on at most `units` of this budget, so that its failure leaves the rest.
    pub fn share<T>(&self, units: u64, part: impl FnOnce(&Budget) -> T) -> T {
        let granted = units.min(self.left());
        let share = Budget::new(granted);
        let outcome = part(&share);
        self.left.set(self.left().saturating_sub(granted - share.left()));
        outcome
    }
}

impl From<Spent> for Error {
    fn from(_: Spent) -> Self {
        Error::limit(if is_interrupted() {
            "interrupted"
        } else if TIMED_OUT.get() {
            "the timeout was reached"
        } else {
            "the calculation needs more work than the limit allows"
        })
    }
}

/// Runs `work`, spending every budget on this thread once `timeout` has passed. Also tells whether it did.
pub fn with_timeout<T>(timeout: Option<Duration>, work: impl FnOnce() -> T) -> (T, bool) {
    DEADLINE.set(timeout.and_then(|timeout| Instant::now().checked_add(timeout)));
    let outcome = work();
    DEADLINE.set(None);
    (outcome, TIMED_OUT.replace(false))
}

/// While set, every budget on every thread counts as spent.
pub fn set_interrupted(interrupted: bool) {
    INTERRUPTED.store(interrupted, Ordering::Relaxed);
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

#[cold]
fn is_stopped() -> bool {
    if DEADLINE.get().is_some_and(|deadline| Instant::now() >= deadline) {
        TIMED_OUT.set(true);
    }
    TIMED_OUT.get() || is_interrupted()
}
