//! Any text is read or refused without a panic, and what is read prints and reads back the same.
//!
//! The first byte chooses the field and whether variables are declared.

#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use polycleave::{ErrorKind, Field, Format, Limits, Options, Reader, Result};

static READERS: LazyLock<Vec<Reader>> = LazyLock::new(|| readers().expect("valid fields"));

fn readers() -> Result<Vec<Reader>> {
    let with_root = Field::prime(5)?.with_parameters(["t"])?.extend("a^2 - t", &Options::new())?;
    Ok(vec![
        Reader::new(),
        Reader::new().variables(["y", "x", "x1", "e"])?,
        Reader::new().field(&Field::prime(7)?),
        Reader::new().field(&with_root),
    ])
}

/// Limits so low that the time goes to the reader, not to arithmetic.
fn options(slack: u32) -> Options {
    let mut limits = Limits::default();
    limits.degree = 200;
    limits.coefficient_bits = u64::from(slack) << 9;
    limits.expanded_bytes = u64::from(slack) << 14;
    limits.field_degree = 8;
    Options::new().limits(limits).threads(1).timeout(Duration::from_millis(200))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let reader = &READERS[usize::from(choice) % READERS.len()];
    let text = String::from_utf8_lossy(bytes);
    let f = match reader.read(&text, &options(1)).and_then(|reading| reading.into_function()) {
        Ok(f) => f,
        Err(error) => {
            assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
            assert!(error.position().is_none_or(|place| text.is_char_boundary(place.offset)));
            return;
        }
    };
    let reader = reader.clone().field(f.numerator().field());
    for format in [Format::Text, Format::Latex, Format::Python, Format::Mathematica] {
        let printed = f.to_text(format);
        match reader.read(&printed, &options(64)).and_then(|reading| reading.into_function()) {
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Timeout) => {}
            again => assert_eq!(again.as_ref(), Ok(&f), "{printed}"),
        }
    }
});
