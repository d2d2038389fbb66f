//! Bytes to lines of text, whatever wrote them: UTF-8, UTF-16 or Windows-1252, with LF, CRLF or CR.
//!
//! Nothing is read ahead that the next line does not need, so a pipe can be answered line by line.

use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const CHUNK_BYTES: usize = 64 << 10;
/// Enough to tell every encoding by.
const SIGNATURE_BYTES: usize = 4;

pub struct TextLine {
    /// Without the line's end. Of a line past the limit, only enough to show that it is.
    pub text: String,
    /// About how far the line took the reading on, in bytes of the source.
    pub consumed: usize,
    /// Whether the line is taken to be Windows-1252 only because it was not UTF-8.
    pub is_legacy: bool,
    /// The line break that parts it from the line before.
    pub break_before: &'static str,
}

pub struct TextLines<R> {
    source: R,
    longest: usize,
    /// The encoding that the user named. A byte-order mark overrules it.
    code_page: Option<&'static Encoding>,
    chunk: Box<[u8]>,
    /// What has been read, with any UTF-16 turned into UTF-8. The part before `position` is used up.
    buffer: Vec<u8>,
    position: usize,
    utf16: Option<Decoder>,
    started: bool,
    /// On a terminal, to read again after the end would wait for a second Ctrl-D.
    ended: bool,
    /// Whether an LF that comes next belongs to the line before.
    after_return: bool,
    /// How the last line ended. That is sure only once the next has begun.
    last_end: &'static str,
}

impl<R: Read> TextLines<R> {
    pub fn new(source: R, longest: usize) -> Self {
        Self {
            source,
            longest,
            code_page: None,
            chunk: vec![0; CHUNK_BYTES].into(),
            buffer: Vec::new(),
            position: 0,
            utf16: None,
            started: false,
            ended: false,
            after_return: false,
            last_end: "",
        }
    }

    /// The code page must spell the ends of lines as ASCII does.
    pub fn in_code_page(self, code_page: Option<&'static Encoding>) -> Self {
        Self { code_page, ..self }
    }

    pub fn has_bytes_at_hand(&self) -> bool {
        self.position < self.buffer.len()
    }

    pub fn has_line_at_hand(&self) -> bool {
        line_end(&self.buffer[self.position..]).is_some()
    }

    pub fn next_line(&mut self) -> io::Result<Option<TextLine>> {
        let (mut bytes, mut length) = (Vec::new(), 0);
        let mut break_before;
        loop {
            break_before = self.last_end;
            let rest = &self.buffer[self.position..];
            let end = line_end(rest);
            let part = &rest[..end.unwrap_or(rest.len())];
            bytes.extend_from_slice(&part[..part.len().min(self.longest.saturating_add(1) - bytes.len())]);
            length += part.len();
            self.position += part.len();
            if end.is_some() {
                self.after_return = self.buffer[self.position] == b'\r';
                self.last_end = if self.after_return { "\r" } else { "\n" };
                self.position += 1;
                self.finish_line_end();
                break;
            }
            match (self.ended, length) {
                (true, 0) => return Ok(None),
                (true, _) => break,
                (false, _) => self.refill()?,
            }
        }
        let consumed = (length + 1) * if self.utf16.is_some() { 2 } else { 1 };
        if let Some(code_page) = self.code_page {
            let text = code_page.decode_without_bom_handling(&bytes).0.into_owned();
            return Ok(Some(TextLine { text, consumed, is_legacy: false, break_before }));
        }
        let (text, is_legacy) = match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(fault) => (WINDOWS_1252.decode_without_bom_handling(fault.as_bytes()).0.into_owned(), true),
        };
        Ok(Some(TextLine { text, consumed, is_legacy, break_before }))
    }

    fn finish_line_end(&mut self) {
        if self.has_bytes_at_hand() && std::mem::take(&mut self.after_return) && self.buffer[self.position] == b'\n' {
            self.position += 1;
            self.last_end = "\r\n";
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        let (mut start, mut end) = (0, self.read_from(0)?);
        if !std::mem::replace(&mut self.started, true) {
            while end < SIGNATURE_BYTES && !self.ended && line_end(&self.chunk[..end]).is_none() {
                end += self.read_from(end)?;
            }
            (self.utf16, start) = encoding(&self.chunk[..end])?;
            self.code_page.take_if(|_| start > 0 || self.utf16.is_some());
        }
        let read = &self.chunk[start..end];
        self.buffer.clear();
        self.position = 0;
        match &mut self.utf16 {
            None => self.buffer.extend_from_slice(read),
            Some(decoder) => {
                self.buffer.resize(decoder.max_utf8_buffer_length(read.len()).expect("a chunk is small"), 0);
                let (_, _, written, _) = decoder.decode_to_utf8(read, &mut self.buffer, self.ended);
                self.buffer.truncate(written);
            }
        }
        self.finish_line_end();
        Ok(())
    }

    fn read_from(&mut self, start: usize) -> io::Result<usize> {
        loop {
            match self.source.read(&mut self.chunk[start..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => return read.inspect(|&count| self.ended = count == 0),
            }
        }
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}

/// The decoder, if a text that starts so is UTF-16, and the length of its byte-order mark.
fn encoding(start: &[u8]) -> io::Result<(Option<Decoder>, usize)> {
    let refused = |cause: &str| Err(io::Error::new(io::ErrorKind::InvalidData, cause));
    let (utf16, mark) = match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return refused("it is UTF-32; save it as UTF-8"),
        [b'P', b'K', 3, 4, ..] => return refused("it is a workbook or an archive; save it as CSV or text"),
        [0x1f, 0x8b, ..] => return refused("it is compressed; unpack it first"),
        [0xef, 0xbb, 0xbf, ..] => (None, 3),
        [0xff, 0xfe, ..] => (Some(UTF_16LE), 2),
        [0xfe, 0xff, ..] => (Some(UTF_16BE), 2),
        [1..=0xff, 0, 1..=0xff, 0, ..] => (Some(UTF_16LE), 0),
        [0, 1..=0xff, 0, 1..=0xff, ..] => (Some(UTF_16BE), 0),
        _ => (None, 0),
    };
    Ok((utf16.map(|encoding| encoding.new_decoder_without_bom_handling()), mark))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives a byte at a time, as the slowest pipe would.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    fn lines(source: impl Read) -> Vec<String> {
        let mut lines = TextLines::new(source, 100);
        std::iter::from_fn(|| lines.next_line().unwrap()).map(|line| line.text).collect()
    }

    #[test]
    fn a_line_tells_how_the_one_before_it_ended() {
        let mut lines = TextLines::new(Trickle(b"a\r\nb\rc\n\r\nd"), 100);
        let breaks = Vec::from_iter(std::iter::from_fn(|| lines.next_line().unwrap()).map(|line| line.break_before));
        assert_eq!(breaks, ["", "\r\n", "\r", "\n", "\r\n"]);
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_lines() {
        let expected = ["2 × x²", "", "é – 1"];
        for (end, last) in [("\n", ""), ("\n", "\n"), ("\r\n", "\r\n"), ("\r", "\r")] {
            let text = expected.join(end) + last;
            let mut files = vec![WINDOWS_1252.encode(&text).0.into_owned()];
            for text in [format!("\u{feff}{text}"), text.clone()] {
                files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
                files.push(text.into());
            }
            for file in files {
                assert_eq!(lines(&file[..]), expected, "{file:?}");
                assert_eq!(lines(Trickle(&file)), expected, "{file:?}");
            }
        }
    }
}
