//! JSON on one line, with the keys in the order given.

use std::fmt::{Display, Write};

pub struct Object(String);

impl Object {
    pub fn new() -> Self {
        Self("{".into())
    }

    /// Adds something that prints as JSON.
    pub fn value(mut self, key: &str, value: impl Display) -> Self {
        let separator = if self.0.len() > 1 { ", " } else { "" };
        _ = write!(self.0, "{separator}\"{key}\": {value}");
        self
    }

    pub fn text(mut self, key: &str, text: &str) -> Self {
        self = self.value(key, '"');
        if text
            .bytes()
            .fold(true, |plain, byte| plain & (byte >= b' ') & (byte != b'"') & (byte != b'\\'))
        {
            self.0.push_str(text);
        } else {
            text.chars().for_each(|character| match character {
                '"' | '\\' => self.0.extend(['\\', character]),
                ..' ' => _ = write!(self.0, "\\u{:04x}", character as u32),
                _ => self.0.push(character),
            });
        }
        self.0.push('"');
        self
    }

    pub fn list(self, key: &str, items: impl Iterator<Item = Self>) -> Self {
        let items: Vec<_> = items.map(Self::finish).collect();
        self.value(key, format_args!("[{}]", items.join(", ")))
    }

    pub fn finish(self) -> String {
        self.0 + "}"
    }
}
