//! Budgets counted in work and in bytes, so that results do not depend on the machine's speed or load.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Error, limits};

/// The clock and the interrupt flag are read once in this many units.
const UNITS_BETWEEN_CHECKS: u64 = 1 << 14;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
    static TIMED_OUT: Cell<bool> = const { Cell::new(false) };
    /// The units paid on this thread, into whichever budget: many small budgets must notice a timeout too.
    static PAID: Cell<u64> = const { Cell::new(0) };
    static NEXT_CHECK: Cell<u64> = const { Cell::new(0) };
}

/// The work that a calculation may still do. A unit is about one product of two small terms: some 25 ns.
#[derive(Debug)]
pub struct Budget {
    left: Cell<u64>,
    /// The bytes that it may still keep, as worked out from the sizes of what it builds.
    room: Cell<u64>,
}

/// A budget ran out, or the calculation was stopped from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

impl Budget {
    pub fn new(units: u64) -> Self {
        Self { left: Cell::new(units), room: Cell::new(limits::MEMORY_BYTES) }
    }

    /// Fresh work for a calculation that still holds its memory.
    pub fn renewed(&self, units: u64) -> Self {
        Self { left: Cell::new(if self.is_full() { 0 } else { units }), room: self.room.clone() }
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
        let after = self.left().saturating_sub(units);
        self.left.set(if after > 0 && proceed(units).is_ok() { after } else { 0 });
        if self.is_spent() { Err(Spent) } else { Ok(()) }
    }

    /// Pays for memory that is held until the calculation ends. Once this fails, the budget stays spent.
    pub fn keep(&self, bytes: u64) -> Result<(), Error> {
        self.room.set(self.room.get().saturating_sub(bytes));
        if self.is_full() {
            self.left.set(0);
            return Err(limits::too_much_memory());
        }
        Ok(())
    }

    pub fn is_full(&self) -> bool {
        self.room.get() == 0
    }

    /// Whether so many more bytes may be held for a while.
    pub fn has_room_for(&self, bytes: f64) -> bool {
        bytes < self.room.get() as f64
    }

    /// Runs `part`, which has budgets of its own, and then pays what they were paid.
    pub fn pay_for<T>(&self, part: impl FnOnce() -> T) -> Result<T, Spent> {
        self.spend(1)?;
        let before = paid();
        let outcome = part();
        self.left.set(self.left().saturating_sub(paid().saturating_sub(before)));
        Ok(outcome)
    }

    /// Runs `part` on at most `units` of this budget, so that its failure leaves the rest.
    pub fn share<T>(&self, units: u64, part: impl FnOnce(&Budget) -> T) -> T {
        let granted = units.min(self.left());
        let share = self.renewed(granted);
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

/// All the work done for this thread's line so far.
pub fn paid() -> u64 {
    PAID.get()
}

/// Notes work that needs no budget, since it follows the size of the input. Fails once the line is stopped from outside.
#[inline]
pub fn proceed(units: u64) -> Result<(), Spent> {
    let paid = paid().saturating_add(units);
    PAID.set(paid);
    if paid >= NEXT_CHECK.get() && is_stopped() { Err(Spent) } else { Ok(()) }
}

/// Runs `work`, spending every budget on this thread once `timeout` has passed. Also tells whether it did.
pub fn with_timeout<T>(timeout: Option<Duration>, work: impl FnOnce() -> T) -> (T, bool) {
    DEADLINE.set(timeout.and_then(|timeout| Instant::now().checked_add(timeout)));
    PAID.set(0);
    NEXT_CHECK.set(UNITS_BETWEEN_CHECKS);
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

/// Whether the timeout has passed, or the user has interrupted.
#[cold]
pub fn is_stopped() -> bool {
    if DEADLINE.get().is_some_and(|deadline| Instant::now() >= deadline) {
        TIMED_OUT.set(true);
    }
    let is_stopped = TIMED_OUT.get() || is_interrupted();
    NEXT_CHECK.set(if is_stopped { 0 } else { PAID.get().saturating_add(UNITS_BETWEEN_CHECKS) });
    is_stopped
}
