//! Blanks out comments, so that their semicolons and brackets cannot end or join entries.
//!
//! These are `#` to the end of the line, `//` likewise before or after an entry, `(* *)`, which
//! nests, and `/* */`. Lines and columns stay where they were.

use std::io::{self, Read};

use polycleave::Reader;

/// What is left of a comment. It is white space that does not count as an indent.
pub const FILLER: u8 = 0x0b;

/// How much of a line is searched for signs that its `#` starts no comment.
const JUDGED_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Code,
    Line,
    /// Within this many block comments, which end with `*` and this byte.
    Block(usize, u8),
}

pub struct Uncommented<R> {
    input: R,
    /// Bytes whose meaning depends on what follows them.
    undecided: Vec<u8>,
    ready: io::Cursor<Vec<u8>>,
    state: State,
    /// The last byte outside a comment.
    last: u8,
    /// Whether an entry has begun since the last line break or semicolon outside a comment.
    in_entry: bool,
}

/// An argument without its comments. If one is never closed, the reader will say so.
pub fn uncommented(text: &str) -> String {
    io::read_to_string(Uncommented::new(text.as_bytes())).unwrap_or_else(|_| text.into())
}

/// Whether a comment may start in `bytes`. Without an early exit, the loop runs on vectors.
fn may_have_comment(bytes: &[u8]) -> bool {
    let opens = |(&a, &b): (&u8, &u8)| {
        (a == b'#') | (a == b'(') & (b == b'*') | (a == b'/') & ((b == b'*') | (b == b'/'))
    };
    matches!(bytes.last(), None | Some(b'#' | b'(' | b'/'))
        || bytes.iter().zip(&bytes[1..]).fold(false, |found, pair| found | opens(pair))
}

impl<R> Uncommented<R> {
    pub fn new(input: R) -> Self {
        let (undecided, ready) = Default::default();
        Self { input, undecided, ready, state: State::Code, last: b'\n', in_entry: false }
    }

    fn pass_code(&mut self, code: &[u8]) {
        if let Some(last) = code.iter().rfind(|byte| !b" \t".contains(byte)) {
            self.in_entry = !b"\n\r;".contains(last);
        }
        self.last = code.last().copied().unwrap_or(self.last);
    }

    /// Rewrites the start of `bytes`, and returns how many it took, or `None` to wait for more.
    fn step(&mut self, bytes: &[u8], is_all: bool, out: &mut Vec<u8>) -> Option<usize> {
        // A comment that interrupts an entry indents its later lines, which so continue that entry.
        let blank = if self.in_entry { b' ' } else { FILLER };
        let (state, written, taken): (_, &[u8], _) = match (self.state, bytes) {
            (_, []) => return None,
            (State::Line, [b'\n' | b'\r', ..]) => (State::Code, b"", 0),
            (State::Line, _) => (State::Line, b"", 1),
            (State::Code, [b'(' | b'/'] | [b'/', b'/'])
            | (State::Block(..), [b'(' | b'*' | b'\r'])
                if !is_all =>
            {
                return None;
            }
            (State::Block(1, end), [b'*', next, ..]) if *next == end => {
                (State::Code, &[blank, FILLER], 2)
            }
            (State::Block(open, end), [b'*', next, ..]) if *next == end => {
                (State::Block(open - 1, end), &[blank; 2], 2)
            }
            (State::Block(open, b')'), [b'(', b'*', ..]) => {
                (State::Block(open + 1, b')'), &[blank; 2], 2)
            }
            (State::Block(..), [b'\r', b'\n', ..]) => (self.state, &[FILLER, b'\n'], 2),
            (State::Block(..), [b'\r' | b'\n', ..]) => (self.state, &[FILLER, b'\n'], 1),
            (State::Block(..), [0x80..0xc0, ..]) => (self.state, b"", 1),
            (State::Block(..), _) => (self.state, &[blank], 1),
            (State::Code, [b'(', b'*', ..]) => (State::Block(1, b')'), &[blank; 2], 2),
            (State::Code, [b'/', b'*', ..]) => (State::Block(1, b'/'), &[blank; 2], 2),
            (State::Code, [b'/', b'/', after @ ..])
                if !self.in_entry && !matches!(after, [b'(' | b'0'..=b'9', ..]) =>
            {
                (State::Line, &[FILLER], 2)
            }
            (State::Code, [b'#', after @ ..]) if self.starts_comment(after, is_all)? => {
                (State::Line, &[FILLER], 1)
            }
            (State::Code, [_, after @ ..]) => {
                let code =
                    &bytes[..=memchr::memchr3(b'#', b'(', b'/', after).unwrap_or(after.len())];
                self.pass_code(code);
                (State::Code, code, code.len())
            }
        };
        self.state = state;
        out.extend_from_slice(written);
        Some(taken)
    }

    fn starts_comment(&self, after: &[u8], is_all: bool) -> Option<bool> {
        let after = &after[..after.len().min(JUDGED_BYTES)];
        let end = memchr::memchr2(b'\n', b'\r', after);
        let end = end.or((is_all || after.len() == JUDGED_BYTES).then_some(after.len()))?;
        Some(Reader::starts_comment(self.last, &after[..end]))
    }
}

impl<R: Read> Read for Uncommented<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let length @ 1.. = self.ready.read(buffer)? {
                return Ok(length);
            }
            let length = self.input.read(buffer)?;
            let (fresh, is_clear) = (&buffer[..length], self.undecided.is_empty());
            if is_clear && self.state == State::Code && !may_have_comment(fresh) {
                self.pass_code(fresh);
                return Ok(length);
            }
            if is_clear && length == 0 {
                return match self.state {
                    State::Block(..) => Err(io::Error::other("a comment is never closed")),
                    _ => Ok(0),
                };
            }
            let (mut bytes, mut out, mut used) =
                (std::mem::take(&mut self.undecided), Vec::new(), 0);
            bytes.extend_from_slice(fresh);
            while let Some(taken) = self.step(&bytes[used..], length == 0, &mut out) {
                used += taken;
            }
            (self.undecided, self.ready) = (bytes.split_off(used), io::Cursor::new(out));
        }
    }
}
