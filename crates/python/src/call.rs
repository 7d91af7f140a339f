//! Runs the library without the interpreter lock, and so that Ctrl-C stops it.
//!
//! Python handles a signal only when the calling thread asks, so long work runs on another
//! thread while the caller keeps asking. That hand-over costs more than a small problem does.
//! Small input therefore gets a brief try on the calling thread first.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{panic, process, thread};

use polycleave::{ErrorKind, Method, Options, Result};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::{OrRaise, usage};

/// Input with more terms takes long enough to hide the start of a thread.
const SMALL_TERMS: usize = 500;

/// The most time that is lost when small input turns out to be hard.
const BRIEF_TRY: Duration = Duration::from_millis(5);

const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();

/// Notes the process that owns rayon's global pool. A fork inherits that without its threads.
pub fn remember_process() {
    FIRST_PROCESS.get_or_init(process::id);
}

/// The method, time limit and threads of a call.
#[pyclass(frozen, module = "polycleave._native")]
pub struct Call {
    method: Method,
    timeout: Option<Duration>,
    /// 0 stands for every core.
    threads: usize,
}

#[pymethods]
impl Call {
    #[new]
    fn new(
        py: Python<'_>,
        method: &str,
        timeout: Option<f64>,
        threads: Option<i64>,
    ) -> PyResult<Self> {
        if let Some(seconds) = timeout.filter(|seconds| seconds.is_nan() || *seconds < 0.0) {
            return Err(usage(py, format!("timeout must be a number of seconds, not {seconds}")));
        }
        if let Some(count) = threads.filter(|count| *count < 1) {
            return Err(usage(py, format!("threads must be at least 1, not {count}")));
        }
        Ok(Self {
            method: method.parse().or_raise(py)?,
            timeout: timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            threads: threads.unwrap_or(0) as usize,
        })
    }
}

impl Call {
    /// Runs `job`, whose input has about this many terms.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        terms: usize,
        job: impl Fn(&Options) -> Result<T> + Sync,
    ) -> PyResult<T> {
        if terms <= SMALL_TERMS && self.timeout.is_none_or(|timeout| timeout > BRIEF_TRY) {
            let options = Options::new().method(self.method).threads(1).timeout(BRIEF_TRY);
            match py.detach(|| job(&options)) {
                Err(error) if error.kind() == ErrorKind::Timeout => {}
                result => return result.or_raise(py),
            }
        }
        self.run_watched(py, job)?.or_raise(py)
    }

    /// Runs `job` on another thread, while this one looks for signals.
    pub fn run_watched<T: Send>(
        &self,
        py: Python<'_>,
        job: impl Fn(&Options) -> T + Sync,
    ) -> PyResult<T> {
        let mut result = None;
        py.detach(|| self.watch(&mut |options| result = Some(job(options))))?;
        result.ok_or_else(|| PyRuntimeError::new_err("the call did not run"))
    }

    /// How many threads to use. 0 stands for rayon's global pool, which a fork cannot use.
    pub fn threads(&self) -> usize {
        match self.threads {
            0 if FIRST_PROCESS.get() != Some(&process::id()) => {
                thread::available_parallelism().map_or(1, usize::from)
            }
            threads => threads,
        }
    }

    fn watch(&self, job: &mut (dyn FnMut(&Options) + Send)) -> PyResult<()> {
        let cancel = Arc::new(AtomicBool::new(false));
        let mut options = Options::new().method(self.method).cancel(Arc::clone(&cancel));
        if let Some(timeout) = self.timeout {
            options = options.timeout(timeout);
        }
        let options = options.threads(self.threads());
        let (running, ended) = mpsc::channel::<()>();
        thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, || {
                let _running = running;
                job(&options);
            })?;
            let mut signal = Ok(());
            while signal.is_ok()
                && ended.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout)
            {
                signal = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
            }
            cancel.store(true, Ordering::Relaxed);
            worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
            signal
        })
    }
}
