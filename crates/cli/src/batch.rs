//! Runs the entries on all cores, and writes their results in order, in constant memory.
//!
//! Entries run on threads of their own and not on the rayon pool, where one that waits for its
//! own subtasks could pick up another entry, and so overrun its timeout.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope, Thread};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::Failure;
use crate::input::Entries;
use crate::job::Job;
use crate::output::Sink;

/// How long a finished result may wait in the buffer, and an interrupt for its answer.
const TICK: Duration = Duration::from_millis(20);

/// The status by which shells know an interrupted command.
const INTERRUPTED: u8 = 130;

const WORKER_STACK: usize = 16 << 20;

struct Batch<'a> {
    job: &'a Job,
    entries: Mutex<std::iter::Enumerate<Entries>>,
    sink: Mutex<Sink>,
    /// Signals that the sink has room again.
    room: Condvar,
    started: AtomicUsize,
    running: AtomicUsize,
    supervisor: Thread,
}

/// A panic cannot leave these values half changed, so a poisoned lock is still good.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process when every result is written. It returns only if it cannot start.
pub fn run(job: &Job, entries: Entries) -> Failure {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        // A second signal ends the process even while its output is blocked.
        let flag = || Arc::clone(&interrupted);
        _ = signal_hook::flag::register_conditional_shutdown(signal, INTERRUPTED.into(), flag());
        _ = signal_hook::flag::register(signal, flag());
    }
    let batch = Batch {
        job,
        entries: Mutex::new(entries.enumerate()),
        sink: Mutex::new(Sink::new(job.settings.format, job.progress.clone())),
        room: Condvar::new(),
        started: AtomicUsize::new(0),
        running: AtomicUsize::new(0),
        supervisor: thread::current(),
    };
    thread::scope(|scope| match batch.hire(scope) {
        Ok(()) => batch.supervise(&interrupted),
        Err(error) => Failure::io("start a thread", &error),
    })
}

impl Batch<'_> {
    /// Starts one more worker, unless there are enough.
    fn hire<'s>(&'s self, scope: &'s Scope<'s, '_>) -> std::io::Result<()> {
        if self.started.load(Relaxed) >= self.job.threads
            || self.started.fetch_add(1, Relaxed) >= self.job.threads
        {
            return Ok(());
        }
        self.running.fetch_add(1, Relaxed);
        let worker = thread::Builder::new().stack_size(WORKER_STACK).spawn_scoped(scope, || {
            self.work(scope);
            self.running.fetch_sub(1, Relaxed);
            self.supervisor.unpark();
        });
        worker.map(drop).inspect_err(|_| _ = self.running.fetch_sub(1, Relaxed))
    }

    fn work<'s>(&'s self, scope: &'s Scope<'s, '_>) {
        loop {
            let Some((index, entry)) = lock(&self.entries).next() else { return };
            let (more, share) = (entry.more, entry.share);
            if index > 0 || more || !entry.from_arguments {
                // With fewer workers than wanted, the batch only takes longer.
                _ = self.hire(scope);
            }
            self.job.progress.iter().for_each(|progress| progress.begin());
            let report = self.job.report(entry, index);
            self.job.progress.iter().for_each(|progress| progress.end(share));
            let mut sink = lock(&self.sink);
            let was_full = sink.is_full();
            sink.accept(index, report);
            if !more {
                sink.flush();
            }
            if was_full {
                self.room.notify_all();
            }
            drop(self.room.wait_while(sink, |sink| sink.is_full()));
        }
    }

    fn supervise(&self, interrupted: &AtomicBool) -> ! {
        loop {
            thread::park_timeout(TICK);
            let finished = self.running.load(Relaxed) == 0;
            let mut sink = lock(&self.sink);
            if finished {
                sink.exit(None);
            }
            if interrupted.load(Relaxed) {
                sink.exit(Some(INTERRUPTED));
            }
            sink.flush();
            self.job.progress.iter().for_each(|progress| progress.draw());
        }
    }
}
