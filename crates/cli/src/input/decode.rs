//! Compression and encodings, each recognized by the first bytes.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{CoderResult, Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::GzDecoder;

type Input = Box<dyn BufRead + Send>;

/// The input without gzip, and in UTF-8 if it was in UTF-16.
pub fn decoded(input: Box<dyn Read + Send>) -> io::Result<Box<dyn Read + Send>> {
    let mut input: Input = Box::new(BufReader::new(input));
    if input.fill_buf()?.starts_with(&[0x1f]) {
        input = Box::new(BufReader::new(Gzip(Some(GzDecoder::new(input)))));
    }
    let encoding = match input.fill_buf()? {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => {
            let message = "it is binary or in UTF-32; save it as UTF-8";
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        [0xff, ..] | [_, 0, ..] | [_, _, 1..=255, 0, ..] => UTF_16LE,
        [0xfe, ..] | [0, ..] | [_, _, 0, ..] => UTF_16BE,
        _ => return Ok(Box::new(input)),
    };
    let decoder = Some(encoding.new_decoder_with_bom_removal());
    Ok(Box::new(Utf16 { input, decoder, text: io::Cursor::default() }))
}

/// The members of a gzip file, which tapes and archivers pad with zeros. It holds the current one.
struct Gzip(Option<GzDecoder<Input>>);

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            if let length @ 1.. = member.read(buffer)? {
                return Ok(length);
            }
            let rest = member.get_mut();
            while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                rest.consume(zeros);
            }
            let has_more = !rest.fill_buf()?.is_empty();
            self.0 = self.0.take().filter(|_| has_more).map(|old| GzDecoder::new(old.into_inner()));
        }
        Ok(0)
    }
}

struct Utf16 {
    input: Input,
    /// `None` after the end.
    decoder: Option<Decoder>,
    text: io::Cursor<String>,
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.fill_buf()?.is_empty() {
            let Some(decoder) = &mut self.decoder else { return Ok(0) };
            let fresh = self.input.fill_buf()?;
            let (is_last, mut text) =
                (fresh.is_empty(), String::with_capacity(2 * fresh.len() + 8));
            let (result, used, is_damaged) = decoder.decode_to_string(fresh, &mut text, is_last);
            self.input.consume(used);
            if is_last && result == CoderResult::InputEmpty {
                self.decoder = None;
                if is_damaged {
                    return Err(io::Error::other("it ends within a UTF-16 character"));
                }
            }
            self.text = io::Cursor::new(text);
        }
        self.text.read(buffer)
    }
}

/// A line in UTF-8, or else in Windows-1252, and whether that guess gave it any letters.
pub fn line(bytes: Vec<u8>) -> (String, bool) {
    let text = match String::from_utf8(bytes) {
        Ok(text) => return (text, false),
        Err(error) => WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned(),
    };
    let has_letters = text.contains(|c: char| !c.is_ascii() && c.is_alphabetic());
    (text, has_letters)
}
