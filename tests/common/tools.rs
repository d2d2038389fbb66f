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
            Err(error) if error.kind() == ErrorKind::NotFound => {
                assert!(std::env::var_os("CI").is_none(), "{} is missing", words[0]);
                // Unlike `eprintln!`, this is seen although the test passes.
                writeln!(std::io::stderr(), "not tested: {file}, as {} is missing", words[0]).ok();
                return None;
            }
            output => output.unwrap(),
        };
        printed = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{printed}{}", String::from_utf8_lossy(&output.stderr));
    }
    Some(printed)
}
