//! The other ways to have an answer printed. Each works out more than a pipe needs, and must not change the answer.

use super::run;

const OPERATIONS: [&str; 7] = ["simplify", "expand", "factor", "equal", "diff", "eval", "solve"];
/// The options that the REPL has too. Any other changes what is printed, or how the input is read.
const SHARED_OPTIONS: [&str; 8] =
    ["--assume", "--complex", "--cost", "--digits", "--effort", "--rules", "--no-default-rules", "--without"];

/// The name and the output of each way that does not give the answer of a plain run.
pub fn disagreements(arguments: &str, input: &str, answer: &str) -> Vec<(&'static str, String)> {
    let (operation, options) = arguments.split_once(' ').unwrap_or((arguments, ""));
    let is_shared = |word: &str| !word.starts_with('-') || SHARED_OPTIONS.contains(&word);
    let is_one_line = input.lines().count() == 1 && answer.lines().count() == 1 && input != answer;
    if !OPERATIONS.contains(&operation) || !options.split(' ').all(is_shared) || !is_one_line {
        return Vec::new();
    }
    let json = run(&format!("{arguments} --json"), input).stdout;
    let result = serde_json::from_str::<serde_json::Value>(&json)
        .ok()
        .and_then(|record| record["result"].as_str().map(String::from));
    let steps = run(&format!("{arguments} --steps"), input).stdout;
    let repl = run(&format!("repl {options}"), format!("{operation} {input}")).stdout;
    let mut ways = vec![
        ("--json", result.unwrap_or(json)),
        ("--steps", steps.lines().last().unwrap_or_default().into()),
        ("the REPL", repl.lines().next().unwrap_or_default().into()),
    ];
    #[cfg(target_os = "linux")]
    ways.push(("a terminal", on_a_terminal(arguments, input)));
    ways.retain(|(_, printed)| printed != answer);
    ways
}

#[cfg(target_os = "linux")]
fn on_a_terminal(arguments: &str, input: &str) -> String {
    use std::fs::File;
    use std::io::{Read, Write};

    use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    unlockpt(&screen).unwrap();
    let mut child = super::command(arguments).stdout(ioctl_tiocgptpeer(&screen, flags).unwrap()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let mut shown = Vec::new();
    // A terminal whose other end has closed gives an error in place of an end.
    File::from(screen).read_to_end(&mut shown).ok();
    child.wait().unwrap();
    String::from_utf8_lossy(&shown).trim_end().into()
}
