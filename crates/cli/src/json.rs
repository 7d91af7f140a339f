//! JSON on one line, with the keys in the order given.

use std::io;

use serde::Serialize;
use serde_json::ser::Formatter;
use serde_json::{Map, Serializer, Value};

pub struct Object(Map<String, Value>);

impl Object {
    pub fn new() -> Self {
        Self(Map::new())
    }

    /// Adds a number, a truth value, a string, an object, or `None` for null.
    pub fn value(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.0.insert(key.into(), value.into());
        self
    }

    pub fn text(self, key: &str, text: &str) -> Self {
        self.value(key, text)
    }

    pub fn list(self, key: &str, items: impl Iterator<Item = Self>) -> Self {
        self.value(key, Value::from_iter(items))
    }

    pub fn finish(self) -> String {
        let mut line = Vec::with_capacity(256);
        let written = self.0.serialize(&mut Serializer::with_formatter(&mut line, Spaced));
        written.expect("a value can be written to memory");
        String::from_utf8(line).expect("JSON is UTF-8")
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Self {
        Self::Object(object.0)
    }
}

/// A space after each comma and colon. The only fractions are seconds, to the nanosecond.
struct Spaced;

impl Formatter for Spaced {
    fn begin_array_value<W: io::Write + ?Sized>(
        &mut self,
        to: &mut W,
        first: bool,
    ) -> io::Result<()> {
        to.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_key<W: io::Write + ?Sized>(
        &mut self,
        to: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.begin_array_value(to, first)
    }

    fn begin_object_value<W: io::Write + ?Sized>(&mut self, to: &mut W) -> io::Result<()> {
        to.write_all(b": ")
    }

    fn write_f64<W: io::Write + ?Sized>(&mut self, to: &mut W, seconds: f64) -> io::Result<()> {
        let nanoseconds = (seconds * 1e9).round() as u64;
        write!(to, "{}.{:09}", nanoseconds / 1_000_000_000, nanoseconds % 1_000_000_000)
    }
}
