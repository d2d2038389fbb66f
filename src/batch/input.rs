//! Cuts the inputs into lines, in bounded memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::PathBuf;
use std::sync::Arc;

use crate::limits;

const BUFFER_BYTES: usize = 64 << 10;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub enum Input {
    Argument(Vec<u8>),
    File(PathBuf),
    Stdin,
}

impl Input {
    fn name(&self) -> Arc<str> {
        match self {
            Self::Argument(_) => "<argument>".into(),
            Self::File(path) => path.to_string_lossy().into(),
            Self::Stdin => "<stdin>".into(),
        }
    }

    /// The length in bytes, if it is known beforehand.
    pub fn size(&self) -> Option<u64> {
        match self {
            Self::File(path) => path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len()),
            Self::Argument(_) | Self::Stdin => None,
        }
    }

    pub fn is_typed(&self) -> bool {
        matches!(self, Self::Stdin) && io::stdin().is_terminal()
    }

    fn open(self) -> io::Result<Box<dyn Read + Send>> {
        Ok(match self {
            Self::Argument(text) if text.is_empty() => Box::new(&b"\n"[..]),
            Self::Argument(text) => Box::new(io::Cursor::new(text)),
            Self::File(path) => Box::new(File::open(path)?),
            Self::Stdin => Box::new(io::stdin()),
        })
    }
}

pub struct Line {
    pub file: Arc<str>,
    /// Counted from 1 in each file.
    pub number: usize,
    /// Without the line's end. Of a line past the limit, only enough to show that it is.
    pub bytes: Vec<u8>,
    /// How far the line took the reading on.
    pub consumed: usize,
    /// Whether the next line is yet to be fetched. Its writer may be waiting for this one's result.
    pub last_at_hand: bool,
}

pub struct Unreadable {
    pub file: Arc<str>,
    pub cause: io::Error,
}

/// The lines of several inputs in turn. An input that fails is reported once, and the next is taken up.
pub struct Lines {
    waiting: std::vec::IntoIter<Input>,
    current: Option<OpenInput>,
}

struct OpenInput {
    name: Arc<str>,
    reader: BufReader<Box<dyn Read + Send>>,
    lines_read: usize,
    /// On a terminal, to read again after the end would wait for a second Ctrl-D.
    ended: bool,
}

impl Lines {
    pub fn new(inputs: Vec<Input>) -> Self {
        Self { waiting: inputs.into_iter(), current: None }
    }

    /// Whether there are bytes or inputs beyond the last line given.
    pub fn has_more_at_hand(&self) -> bool {
        self.waiting.len() > 0 || self.current.as_ref().is_some_and(|input| !input.reader.buffer().is_empty())
    }
}

impl Iterator for Lines {
    type Item = Result<Line, Unreadable>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(input) = &mut self.current {
                match input.read_line() {
                    Ok(Some(line)) => return Some(Ok(line)),
                    Ok(None) => self.current = None,
                    Err(cause) => return self.current.take().map(|input| Err(Unreadable { file: input.name, cause })),
                }
            }
            let input = self.waiting.next()?;
            let name = input.name();
            let reader = match input.open() {
                Ok(source) => BufReader::with_capacity(BUFFER_BYTES, source),
                Err(cause) => return Some(Err(Unreadable { file: name, cause })),
            };
            self.current = Some(OpenInput { name, reader, lines_read: 0, ended: false });
        }
    }
}

impl OpenInput {
    fn read_line(&mut self) -> io::Result<Option<Line>> {
        const KEPT_BYTES: usize = BYTE_ORDER_MARK.len() + limits::LINE_BYTES + "\r\n".len();
        if self.ended {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        let mut consumed = self.reader.by_ref().take(KEPT_BYTES as u64).read_until(b'\n', &mut bytes)?;
        if bytes.pop_if(|last| *last == b'\n').is_none() {
            match consumed {
                0 => return Ok(None),
                KEPT_BYTES => consumed += self.reader.skip_until(b'\n')?,
                _ => self.ended = true,
            }
        }
        bytes.pop_if(|last| *last == b'\r');
        if self.lines_read == 0 && bytes.starts_with(BYTE_ORDER_MARK) {
            bytes.drain(..BYTE_ORDER_MARK.len());
        }
        self.lines_read += 1;
        let last_at_hand = !self.reader.buffer().contains(&b'\n');
        Ok(Some(Line { file: self.name.clone(), number: self.lines_read, bytes, consumed, last_at_hand }))
    }
}
