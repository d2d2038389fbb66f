//! Reads a small text file whole: rules, costs, grammars.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::error::Result;
use crate::syntax::decode::TextLines;
use crate::{Error, limits};

/// The text of a rule or cost file in any usual encoding, with LF for every line's end and no no-break space.
pub fn read(path: &Path) -> Result<String> {
    Ok(read_with_guess(path)?.0)
}

/// As [`read`], with the number of the first line that is not UTF-8, and so was taken for Windows-1252.
pub fn read_with_guess(path: &Path) -> Result<(String, Option<usize>)> {
    let text = File::open(path).and_then(decoded);
    text.map_err(|error| Error::file(format!("{}: {error}", path.display())))
}

fn decoded(source: impl io::Read) -> io::Result<(String, Option<usize>)> {
    let (mut lines, mut text) = (TextLines::new(source, limits::LINE_BYTES), String::new());
    let mut guessed = None;
    while let Some(line) = lines.next_line()? {
        if line.text.len() > limits::LINE_BYTES {
            return Err(io::Error::other(limits::line_too_long()));
        }
        guessed = guessed.or_else(|| line.is_legacy.then(|| text.lines().count() + 1));
        text += &line.text.replace(['\u{a0}', '\u{2007}', '\u{202f}'], " ");
        text.push('\n');
    }
    Ok((text, guessed))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_file_from_windows_reads_as_a_clean_one() {
        let utf16 = Vec::from_iter("\u{feff}a:\u{a0}é\r\nb".encode_utf16().flat_map(u16::to_le_bytes));
        for file in [&utf16[..], b"a:\xa0\xe9\rb\r"] {
            assert_eq!(super::decoded(file).unwrap().0, "a: é\nb\n");
        }
    }
}
