//! Budgets counted in work and in bytes, so that results do not depend on the machine's speed or load.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Error, limits};

/// The clock and the cancel flag are read once in this many units.
const UNITS_BETWEEN_CHECKS: u64 = 1 << 14;

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
    static CANCEL: RefCell<Option<Cancel>> = const { RefCell::new(None) };
    static TIMED_OUT: Cell<bool> = const { Cell::new(false) };
    /// The units paid on this thread, into whichever budget: many small budgets must notice a timeout too.
    static PAID: Cell<u64> = const { Cell::new(0) };
    static NEXT_CHECK: Cell<u64> = const { Cell::new(0) };
}

/// Stops the calls that were [given it](crate::Request::cancel). Clones are the same switch.
///
/// ```
/// # use whittle::{Cancel, ErrorKind, Operation, Request, Session};
/// let cancel = Cancel::default();
/// let request = Request::new(Operation::Expand).cancel(&cancel);
/// cancel.cancel(); // As a rule, from another thread.
/// assert_eq!(Session::new().ask(&request, "(a + b + c)^200").unwrap_err().kind(), ErrorKind::Cancelled);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Stops the calls that are under way, and those that come later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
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
        Error::limit("the calculation needs more work than the limit allows")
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

/// Runs `work`, spending every budget on this thread once `timeout` has passed or `cancel` is set. Also tells whether
/// time ran out. The limits of a call that this one is part of hold too.
pub fn within<T>(timeout: Option<Duration>, cancel: Option<&Cancel>, work: impl FnOnce() -> T) -> (T, bool) {
    let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    let outer_deadline = DEADLINE.replace(deadline.into_iter().chain(DEADLINE.get()).min());
    let outer_cancel = cancel.map(|cancel| CANCEL.replace(Some(cancel.clone())));
    PAID.set(0);
    NEXT_CHECK.set(UNITS_BETWEEN_CHECKS);
    let outcome = work();
    DEADLINE.set(outer_deadline);
    outer_cancel.into_iter().for_each(|outer| CANCEL.set(outer));
    (outcome, TIMED_OUT.replace(false))
}

/// Whether the timeout has passed, or the call has been cancelled.
#[cold]
pub fn is_stopped() -> bool {
    if DEADLINE.get().is_some_and(|deadline| Instant::now() >= deadline) {
        TIMED_OUT.set(true);
    }
    let is_stopped = TIMED_OUT.get() || CANCEL.with_borrow(|cancel| cancel.as_ref().is_some_and(Cancel::is_cancelled));
    NEXT_CHECK.set(if is_stopped { 0 } else { PAID.get().saturating_add(UNITS_BETWEEN_CHECKS) });
    is_stopped
}
