//! The global thread pool. Starting a thread for each of many cores takes longer than a small
//! problem does, so most of them start only once the work has lasted.

use std::error::Error;
use std::sync::mpsc;
use std::time::Duration;
use std::{io, thread};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

use crate::job::STACK_BYTES;

/// How many threads start at once, and how long the others wait.
const FIRST_THREADS: usize = 4;
const DELAY: Duration = Duration::from_millis(2);

pub fn start(threads: usize) -> Result<(), Box<dyn Error>> {
    let builder = move || ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    if threads <= FIRST_THREADS {
        return Ok(builder().build_global()?);
    }
    // Building waits until every thread runs, but the pool can be used from the first one on.
    let (sender, workers) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        builder()
            .spawn_handler(|worker| sender.send(worker).or(Err(io::ErrorKind::BrokenPipe.into())))
            .build_global()
    })?;
    workers.iter().take(FIRST_THREADS).try_for_each(run)?;
    thread::Builder::new().spawn(move || {
        thread::sleep(DELAY);
        // With fewer threads than wanted, the work only takes longer.
        workers.iter().for_each(|worker| _ = run(worker));
    })?;
    Ok(())
}

fn run(worker: ThreadBuilder) -> io::Result<()> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(|| worker.run()).map(drop)
}
