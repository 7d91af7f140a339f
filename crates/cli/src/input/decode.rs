//! Compression and encodings, each recognized by the first bytes.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::MultiGzDecoder;

/// The characters from 0x80 to 0x9F in Windows-1252. The others are those of Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The input without gzip, and in UTF-8 if it was in UTF-16.
pub fn decoded(input: Box<dyn Read + Send>) -> io::Result<Box<dyn Read + Send>> {
    let mut input: Box<dyn BufRead + Send> = Box::new(BufReader::new(input));
    if input.fill_buf()?.starts_with(&[0x1f]) {
        input = Box::new(BufReader::new(MultiGzDecoder::new(input)));
    }
    let unit = match input.fill_buf()? {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => {
            let message = "it is binary or in UTF-32; save it as UTF-8";
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        [0xff, ..] | [_, 0, ..] | [_, _, 1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, ..] | [0, ..] | [_, _, 0, ..] => u16::from_be_bytes,
        _ => return Ok(Box::new(input)),
    };
    Ok(Box::new(Utf16 { input, unit, raw: Vec::new(), text: io::Cursor::default() }))
}

struct Utf16 {
    input: Box<dyn BufRead + Send>,
    unit: fn([u8; 2]) -> u16,
    /// Bytes that do not yet make a character.
    raw: Vec<u8>,
    text: io::Cursor<String>,
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.fill_buf()?.is_empty() {
            let fresh = self.input.fill_buf()?;
            match (fresh.len(), self.raw.len()) {
                (0, 0) => return Ok(0),
                (0, _) => return Err(io::Error::other("it ends within a UTF-16 character")),
                (length, _) => {
                    self.raw.extend_from_slice(fresh);
                    self.input.consume(length);
                }
            }
            let mut units: Vec<_> =
                self.raw.as_chunks().0.iter().map(|&pair| (self.unit)(pair)).collect();
            units.pop_if(|unit| (0xd800..0xdc00).contains(unit));
            self.raw.drain(..2 * units.len());
            self.text = io::Cursor::new(String::from_utf16_lossy(&units));
        }
        self.text.read(buffer)
    }
}

/// A line in UTF-8, or else in Windows-1252, and whether that guess gave it any letters.
pub fn line(bytes: Vec<u8>) -> (String, bool) {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (text, false),
        Err(error) => error.into_bytes(),
    };
    let character = |&byte: &u8| {
        let special =
            byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
        special.unwrap_or(byte.into())
    };
    let text: String = bytes.iter().map(character).collect();
    let has_letters = text.contains(|c: char| !c.is_ascii() && c.is_alphabetic());
    (text, has_letters)
}
