//! Runs the real binary.

mod ways;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

pub const BINARY: &str = env!("CARGO_BIN_EXE_whittle");

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The binary with all three streams piped. Arguments are split at spaces, except inside single quotes.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(BINARY);
    for (index, part) in arguments.split('\'').enumerate() {
        if index % 2 == 1 {
            command.arg(part)
        } else {
            command.args(part.split_whitespace())
        };
    }
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs in the project's top folder.
pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), arguments, input)
}

pub fn run_in(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let mut child = command(arguments).current_dir(folder).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A run that refuses its arguments reads nothing, so the write may fail.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Run { status: output.status.code().expect("no signal"), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// Each row is the arguments, the standard input, and the whole output of a run that succeeds, less its last newline.
/// A one-line answer must also be the same in JSON, below its steps, in the REPL and on a terminal.
#[track_caller]
pub fn assert_prints(rows: &[(&str, &str, &str)]) {
    assert_rows(rows, |run, expected| run.status == 0 && run.stdout == format!("{expected}\n"));
    let mut report = String::new();
    for (arguments, input, expected) in rows {
        for (way, printed) in ways::disagreements(arguments, input, expected) {
            report += &format!("\nwhittle {arguments} <<< {input:?}\n  gives {expected:?}\n  but {way} {printed:?}");
        }
    }
    assert!(report.is_empty(), "{report}");
}

/// Each row is the arguments, the standard input, and part of the message of a run that ends with this status.
#[track_caller]
pub fn assert_says(status: i32, rows: &[(&str, &str, &str)]) {
    assert_rows(rows, |run, expected| run.status == status && run.stderr.contains(expected));
}

/// Reports every row that does not hold, not only the first.
#[track_caller]
fn assert_rows(rows: &[(&str, &str, &str)], holds: impl Fn(&Run, &str) -> bool) {
    let mut report = String::new();
    for (arguments, input, expected) in rows {
        let run = run(arguments, input);
        if !holds(&run, expected) {
            report += &format!("\nwhittle {arguments} <<< {input:?}\n  expected {expected:?}\n  got {run:?}");
        }
    }
    assert!(report.is_empty(), "{report}");
}
