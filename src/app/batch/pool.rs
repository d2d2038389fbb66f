//! Works on jobs in parallel and delivers their results in order.
//!
//! Each worker fetches one job, does it, and delivers whatever results are then due, so a slow job holds up
//! no other and nothing is handed from thread to thread. The calling thread only keeps time.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

/// No job is started while the jobs under way and the results waiting for their turn hold this much.
const WINDOW_BYTES: usize = 64 << 20;
const MOST_THREADS: usize = 512;
const STACK_BYTES: usize = 8 << 20;
const TICK: Duration = Duration::from_millis(50);

/// Something that takes up memory while it is in the window.
pub trait Weighed {
    fn bytes(&self) -> usize;
}

pub trait Job: Weighed {
    type Done: Weighed + Send;

    fn run(self) -> Self::Done;
}

pub trait Sink<Done>: Send {
    fn deliver(&mut self, done: Done) -> io::Result<()>;

    /// Called a few times a second.
    fn tick(&mut self) -> io::Result<()>;
}

struct Pool<Jobs, Done, S> {
    jobs: Mutex<Jobs>,
    window: Mutex<Window<Done, S>>,
    room_made: Condvar,
    ended: Condvar,
}

struct Window<Done, S> {
    /// A slot for each job started and not yet delivered.
    slots: VecDeque<Option<Done>>,
    delivered: usize,
    bytes: usize,
    workers: usize,
    /// Taken when the run is over.
    sink: Option<S>,
    failure: Option<io::Error>,
}

/// Returns as soon as the sink fails: a worker may then be waiting for input that never comes, and is left behind.
pub fn run<J, S>(jobs: impl Iterator<Item = J> + Send + 'static, threads: usize, sink: S) -> (S, io::Result<()>)
where
    J: Job<Done: 'static>,
    S: Sink<J::Done> + 'static,
{
    let window = Window { slots: VecDeque::new(), delivered: 0, bytes: 0, workers: 0, sink: Some(sink), failure: None };
    let pool = Arc::new(Pool {
        jobs: Mutex::new(jobs.fuse()),
        window: Mutex::new(window),
        room_made: Condvar::new(),
        ended: Condvar::new(),
    });
    let mut window = lock(&pool.window);
    for _ in 0..threads.min(MOST_THREADS) {
        let pool = Arc::clone(&pool);
        match thread::Builder::new().stack_size(STACK_BYTES).spawn(move || pool.worker()) {
            Ok(_) => window.workers += 1,
            Err(error) if window.workers == 0 => window.failure = Some(error),
            Err(_) => break,
        }
    }
    loop {
        let waited = pool.ended.wait_timeout_while(window, TICK, |window| !window.is_over());
        window = waited.unwrap_or_else(PoisonError::into_inner).0;
        if window.is_over() {
            pool.room_made.notify_all();
            let sink = window.sink.take().expect("the sink is taken only here");
            return (sink, window.failure.take().map_or(Ok(()), Err));
        }
        window.with_sink(S::tick);
    }
}

impl<Jobs: Iterator<Item = J>, J: Job, S: Sink<J::Done>> Pool<Jobs, J::Done, S> {
    fn worker(&self) {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            while let Some((index, job)) = self.start() {
                let job_bytes = job.bytes();
                self.finish(index, job_bytes, job.run());
            }
        }));
        let mut window = lock(&self.window);
        window.workers -= 1;
        if outcome.is_err() {
            // Its slot will never be filled, so the others would wait for ever.
            window.failure = Some(io::Error::other("a thread failed"));
        }
        self.ended.notify_one();
    }

    fn start(&self) -> Option<(usize, J)> {
        let mut jobs = lock(&self.jobs);
        let waited = self.room_made.wait_while(lock(&self.window), |window| window.is_full() && !window.is_over());
        if waited.unwrap_or_else(PoisonError::into_inner).is_over() {
            return None;
        }
        // Fetching may block, so the window stays open to the others meanwhile.
        let job = jobs.next()?;
        let mut window = lock(&self.window);
        window.bytes += job.bytes();
        window.slots.push_back(None);
        Some((window.delivered + window.slots.len() - 1, job))
    }

    fn finish(&self, index: usize, job_bytes: usize, done: J::Done) {
        let mut window = lock(&self.window);
        let (was_full, slot) = (window.is_full(), index - window.delivered);
        window.bytes = window.bytes - job_bytes + done.bytes();
        window.slots[slot] = Some(done);
        while let Some(due) = window.slots.front_mut().and_then(Option::take) {
            window.slots.pop_front();
            window.delivered += 1;
            window.bytes -= due.bytes();
            window.with_sink(|sink| sink.deliver(due));
        }
        if was_full {
            self.room_made.notify_one();
        }
    }
}

impl<Done, S> Window<Done, S> {
    fn is_full(&self) -> bool {
        self.bytes >= WINDOW_BYTES
    }

    fn is_over(&self) -> bool {
        self.workers == 0 || self.failure.is_some() || self.sink.is_none()
    }

    fn with_sink(&mut self, action: impl FnOnce(&mut S) -> io::Result<()>) {
        if let (Some(sink), None) = (&mut self.sink, &self.failure) {
            self.failure = action(sink).err();
        }
    }
}

// A worker that panics ends the run, so a poisoned lock needs no care of its own.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    const JOBS_IN_WINDOW: usize = 8;

    struct Numbered(usize);
    struct Call(usize, Box<dyn FnOnce() + Send>);

    impl Weighed for Numbered {
        fn bytes(&self) -> usize {
            WINDOW_BYTES / JOBS_IN_WINDOW
        }
    }

    impl Weighed for Call {
        fn bytes(&self) -> usize {
            Numbered(self.0).bytes()
        }
    }

    impl Job for Call {
        type Done = Numbered;

        fn run(self) -> Numbered {
            self.1();
            Numbered(self.0)
        }
    }

    impl Sink<Numbered> for Arc<Mutex<Vec<usize>>> {
        fn deliver(&mut self, done: Numbered) -> io::Result<()> {
            lock(self).push(done.0);
            Ok(())
        }

        fn tick(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn others_go_on_past_a_slow_job_as_far_as_the_window_allows() {
        let delivered = Arc::new(Mutex::new(Vec::new()));
        let (sender, finished) = mpsc::channel();
        let slow = Call(0, Box::new(move || assert!(finished.iter().nth(JOBS_IN_WINDOW - 2).is_some())));
        let seen = Arc::clone(&delivered);
        let quick = (1..1000).map(move |index| {
            assert!(index < lock(&seen).len() + JOBS_IN_WINDOW);
            let sender = sender.clone();
            Call(index, Box::new(move || sender.send(()).unwrap_or(())))
        });
        let (delivered, outcome) = run(std::iter::once(slow).chain(quick), 2, delivered);
        outcome.unwrap();
        assert_eq!(*lock(&delivered), Vec::from_iter(0..1000));
    }

    #[test]
    fn a_worker_that_panics_ends_the_run() {
        let jobs = (0..1000).map(|index| Call(index, Box::new(move || assert_ne!(index, 3))));
        assert!(run(jobs, 2, Arc::new(Mutex::new(Vec::new()))).1.is_err());
    }
}
