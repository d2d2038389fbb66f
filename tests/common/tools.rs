//! Runs compilers and interpreters on what whittle wrote.

use std::io::{ErrorKind, Write};
use std::process::Command;

/// What the last command prints, in a new folder that holds this one file.
/// There is nothing if a tool is missing, except under CI, where that is a failure.
pub fn output(file: &str, content: &str, commands: &[&[&str]]) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file), content).unwrap();
    let mut printed = String::new();
    for words in commands {
        let program = words[0].strip_prefix("./").map_or(words[0].into(), |built| folder.path().join(built));
        let output = match Command::new(program).args(&words[1..]).current_dir(&folder).output() {
            Err(error) if error.kind() == ErrorKind::NotFound => return left_out(file, words[0]),
            output => output.unwrap(),
        };
        printed = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{printed}{}", String::from_utf8_lossy(&output.stderr));
    }
    Some(printed)
}

/// A Python that has NumPy and SciPy. The system's may have them where the first on the path does not.
#[allow(dead_code, reason = "not every test that includes this file runs NumPy")]
pub fn python_with_scipy() -> Option<&'static str> {
    let has_them = |python: &&str| {
        Command::new(python).args(["-c", "import scipy.special"]).output().is_ok_and(|run| run.status.success())
    };
    ["python3", "/usr/bin/python3"].into_iter().find(has_them).or_else(|| left_out("NumPy's code", "SciPy"))
}

fn left_out<T>(what: &str, tool: &str) -> Option<T> {
    assert!(std::env::var_os("CI").is_none(), "{tool} is missing");
    // Unlike `eprintln!`, this is seen although the test passes.
    writeln!(std::io::stderr(), "not tested: {what}, as {tool} is missing").ok();
    None
}
