//! Writes whole results in the order of the input.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, LazyLock};

use polycleave::ErrorKind;

use super::Progress;
use crate::arguments::Format;
use crate::failure::Failure;

/// The memory of the results that may wait for an earlier one, before work pauses.
const WAITING_BYTES: usize = 16 << 20;

/// The bytes collected for one write.
const BUFFER_BYTES: usize = 1 << 16;

/// What one entry writes.
pub struct Report {
    /// For standard output.
    pub line: Option<String>,
    /// For standard error: the advice that a batch gives once, each with its topic, and the rest.
    pub advice: Vec<(String, String)>,
    pub remarks: String,
    pub status: u8,
}

impl Report {
    /// An error takes the place of the result, unless it is `alone` or would be seen twice.
    pub fn failed(failure: &Failure, remarks: String, format: Format, alone: bool) -> Self {
        static ONE_SCREEN: LazyLock<bool> =
            LazyLock::new(|| io::stdout().is_terminal() && io::stderr().is_terminal());
        let line = match format {
            Format::Json => Some(failure.to_json()),
            _ if alone || *ONE_SCREEN => None,
            _ => Some(format!("error: {}", failure.message.replace(['\n', '\r'], " "))),
        };
        Self {
            line,
            advice: Vec::new(),
            remarks: format!("{remarks}{failure}"),
            status: failure.status,
        }
    }

    fn bytes(&self) -> usize {
        2 * size_of::<Self>()
            + self.line.as_ref().map_or(0, String::capacity)
            + self.remarks.capacity()
            + self.advice.iter().map(|(topic, text)| topic.len() + text.len()).sum::<usize>()
    }
}

pub struct Sink {
    format: Format,
    progress: Option<Arc<Progress>>,
    /// The entry whose result comes next.
    next: usize,
    waiting: BTreeMap<usize, Report>,
    waiting_bytes: usize,
    buffer: String,
    /// The topics on which advice has been given.
    advised: BTreeSet<String>,
    status: u8,
}

impl Sink {
    pub fn new(format: Format, progress: Option<Arc<Progress>>) -> Self {
        let (waiting, buffer, advised) = Default::default();
        Self { format, progress, next: 0, waiting, waiting_bytes: 0, buffer, advised, status: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.waiting_bytes > WAITING_BYTES
    }

    pub fn accept(&mut self, index: usize, report: Report) {
        self.waiting_bytes += report.bytes();
        self.waiting.insert(index, report);
        while let Some(report) = self.waiting.remove(&self.next) {
            self.waiting_bytes -= report.bytes();
            self.next += 1;
            self.write(report);
        }
    }

    fn write(&mut self, Report { line, advice, remarks, status }: Report) {
        let new = advice
            .into_iter()
            .filter_map(|(topic, text)| self.advised.insert(topic).then_some(text));
        let remarks = new.collect::<String>() + &remarks;
        self.status = self.status.max(status);
        if !remarks.is_empty() {
            self.flush();
            _ = self.undisturbed(|| io::stderr().write_all(remarks.as_bytes()));
        }
        match line {
            Some(line) if self.buffer.is_empty() => self.buffer = line + "\n",
            Some(line) => self.buffer.extend([&line, "\n"]),
            None => {}
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.flush();
        }
    }

    fn undisturbed<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.progress {
            Some(progress) => progress.hidden_during(write),
            None => write(),
        }
    }

    /// Writes what is buffered. If that fails, no later result could be written, so it exits.
    pub fn flush(&mut self) {
        if self.buffer.is_empty() {
            return;
        }
        let buffer = std::mem::take(&mut self.buffer);
        match self.undisturbed(|| io::stdout().write_all(buffer.as_bytes())) {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.leave(self.status, ""),
            Err(error) => self.leave(1, &Failure::io("write the results", &error).to_string()),
        }
    }

    /// Writes every finished result, with errors in the gaps between them, and ends the process.
    pub fn exit(&mut self, status: Option<u8>) -> ! {
        while !self.waiting.is_empty() {
            let failure = Failure::new(ErrorKind::Cancelled, "interrupted");
            self.accept(self.next, Report::failed(&failure, String::new(), self.format, false));
        }
        self.flush();
        let empty = self.next == 0 && status.is_none();
        let warning = if empty { "warning: the input has no entries\n" } else { "" };
        self.leave(status.unwrap_or(self.status), warning)
    }

    fn leave(&self, status: u8, message: &str) -> ! {
        self.progress.iter().for_each(|progress| progress.clear());
        _ = io::stderr().write_all(message.as_bytes());
        std::process::exit(status.into())
    }
}
