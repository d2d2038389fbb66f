//! Reading files with `-f`, and writing one with `-o`.

pub mod common;

use std::fs;
use std::io::{BufRead, BufReader, Write};

use common::{command, run_in};
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// The folder holds these files, given in alphabetical order, and no others.
#[track_caller]
fn assert_holds(folder: &TempDir, expected: &[(&str, &str)]) {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let mut found: Vec<_> = entries
        .map(|file| (file.file_name().into_string().unwrap(), fs::read_to_string(file.path()).unwrap()))
        .collect();
    found.sort();
    assert_eq!(Vec::from_iter(found.iter().map(|(name, text)| (name.as_str(), text.as_str()))), expected);
}

#[test]
fn files_are_read_in_turn_and_each_gets_a_note_once() {
    let folder = folder(&[("a", "1/2x\n1/3x"), ("b", "y\n6/2(1+2)\n")]);
    let run = run_in(folder.path(), "convert -f a -f b", "");
    assert_eq!(run.stdout, "1/2*x\n1/3*x\ny\n6/2*(1 + 2)\n");
    let notes: Vec<_> = run.stderr.lines().filter_map(|note| note.split(';').next()).collect();
    assert_eq!(notes, ["note: a:1: 1/2x is read as 1/2*x", "note: b:2: 6/2(1+2) is read as 6/2*(1 + 2)"]);
    assert!(run_in(folder.path(), "convert --json -f a -f b", "").stdout.contains(r#"{"file":"b","line":1,"#));
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let run = run_in(folder(&[("a", "2x\n")]).path(), "convert -f missing -f . -f a", "");
    assert_eq!((run.status, run.stdout.as_str()), (2, "2*x\n"));
    assert!(run.stderr.contains("cannot read missing: ") && run.stderr.contains("cannot read .: "), "{run:?}");
}

#[test]
fn an_argument_that_names_a_file_gets_a_hint() {
    let folder = folder(&[("formulas.txt", "x\n")]);
    assert!(run_in(folder.path(), "convert formulas.txt", "").stderr.contains("-f formulas.txt"));
    assert_eq!(run_in(folder.path(), "convert x", "").stderr, "");
}

#[test]
fn the_output_file_is_replaced_only_by_a_whole_run() {
    let cases = [
        ("convert 3y -o a", 0, "3*y\n"),
        ("convert -f a -o a", 0, "2*x\n"),
        ("convert 3+ -o a", 1, "error: a value is missing after `+`\n"),
        ("convert -f a -f missing -o a", 2, "2x\n"),
        ("convert -f missing -o new", 2, "2x\n"),
        ("convert x -o missing/a", 2, "2x\n"),
        ("convert x -o .", 2, "2x\n"),
    ];
    for (arguments, status, content) in cases {
        let folder = folder(&[("a", "2x\n")]);
        let run = run_in(folder.path(), arguments, "");
        assert_eq!((run.status, run.stdout.as_str()), (status, ""), "{arguments}");
        assert_holds(&folder, &[("a", content)]);
    }
}

#[test]
fn a_killed_run_leaves_the_old_file_and_nothing_else() {
    let folder = folder(&[("out", "good\n")]);
    let mut child = command("convert -o out").current_dir(&folder).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"x\n(\n").unwrap();
    // The diagnostic shows that results have been written.
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_holds(&folder, &[("out", "good\n")]);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::{Command, Output};

    use super::*;

    /// In the script, `$0` is the binary.
    fn shell(folder: &TempDir, script: &str) -> Output {
        Command::new("sh").args(["-c", script, common::BINARY]).current_dir(folder).output().unwrap()
    }

    #[test]
    fn a_failed_write_leaves_the_old_file() {
        let input = "x + y\n".repeat(10_000);
        let folder = folder(&[("in", &input), ("out", "good\n")]);
        let output = shell(&folder, r#"trap '' XFSZ; ulimit -f 8; "$0" convert -f in -o out"#);
        assert_eq!(output.status.code(), Some(2));
        assert!(output.stderr.starts_with(b"error: cannot write out: "));
        assert_holds(&folder, &[("in", &input), ("out", "good\n")]);
    }

    #[test]
    fn links_and_permissions_survive() {
        let folder = folder(&[("real", "old\n")]);
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real", &link).unwrap();
        run_in(folder.path(), "convert 2x -o link", "");
        assert_holds(&folder, &[("link", "2*x\n"), ("real", "2*x\n")]);
        assert!(link.is_symlink());
        assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn pipes_and_open_descriptors_are_written_in_place() {
        let folder = folder(&[("log", "first\n")]);
        let script = r#"
            "$0" convert 1x -o /dev/stdout >> log
            "$0" convert 2x -o /dev/fd/3 3>> log
            mkfifo pipe; cat pipe >> log & "$0" convert 3x -o pipe; wait; rm pipe"#;
        shell(&folder, script);
        assert_holds(&folder, &[("log", "first\n1*x\n2*x\n3*x\n")]);
    }
}
