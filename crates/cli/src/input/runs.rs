//! Finds runs of short lines that are each a whole entry, so that they can travel as one.
//!
//! Handing an entry to a worker costs more than cancelling a typical one.

/// A longer line is worth being an entry by itself.
pub const MOST_LINE_BYTES: usize = 4096;

/// More than any line's brackets add up to.
const FOREIGN: u32 = 1 << 16;

/// What each byte adds to the count of open brackets.
static WEIGHTS: [u32; 256] = {
    let (mut weights, mut byte) = ([FOREIGN; 256], 0u8);
    while byte < 128 {
        weights[byte as usize] = match byte {
            b'(' => 1,
            b')' => 1u32.wrapping_neg(),
            b'+' | b'-' | b'*' | b'/' | b'^' | b' ' | b'_' => 0,
            _ if byte.is_ascii_alphanumeric() => 0,
            _ => FOREIGN,
        };
        byte += 1;
    }
    weights
};

/// Whether a line is plain, continues no entry, and asks for no sequel.
pub fn is_whole(line: &[u8]) -> bool {
    let weight = |sum: u32, &byte: &u8| sum.wrapping_add(WEIGHTS[usize::from(byte)]);
    line.len() <= MOST_LINE_BYTES
        && line.first().is_some_and(|first| !matches!(first, b' ' | b'+'))
        && line.last().is_some_and(|last| last.is_ascii_alphanumeric() || *last == b')')
        && line.iter().fold(0, weight) == 0
}

/// The bytes and the number of the first lines of `block` that are whole, and are followed by a
/// whole line. Nothing can then belong to them, nor to a whole line before them.
pub fn leading(block: &[u8]) -> (usize, usize) {
    let (mut run, mut start) = ((0, 0), 0);
    for (count, end) in memchr::memchr_iter(b'\n', block).enumerate() {
        if !is_whole(&block[start..end]) {
            break;
        }
        (run, start) = ((start, count), end + 1);
    }
    run
}
