//! Runs the commands of docs/guide.md, and those that the other pages show with their output.

pub mod common;

use std::path::Path;

use common::run_in;

/// `lines` starts with a command after `$ whittle`, and goes on with its output.
fn assert_transcript<'a>(folder: &Path, lines: impl Iterator<Item = &'a str>) -> usize {
    let text = lines.map(|line| format!("{line}\n")).collect::<String>();
    let commands = text.split("$ whittle ").skip(1).map(|command| command.split_once('\n').unwrap());
    commands
        .map(|(arguments, output)| {
            assert_eq!(run_in(folder, arguments, "").stdout.trim_end(), output.trim_end(), "{arguments}")
        })
        .count()
}

#[test]
fn the_guide_is_true() {
    let folder = tempfile::tempdir().unwrap();
    let mut commands = 0;
    for block in include_str!("../docs/guide.md").split("```").skip(1).step_by(2) {
        let (label, body) = block.split_once('\n').unwrap();
        match label.strip_prefix("text file=") {
            Some(name) => std::fs::write(folder.path().join(name), body).unwrap(),
            None => commands += assert_transcript(folder.path(), body.lines()),
        }
    }
    assert_eq!(commands, include_str!("../docs/guide.md").matches("$ whittle ").count());
}

#[test]
fn the_examples_in_the_manual_are_true() {
    for page in [include_str!("../README.md"), include_str!("../docs/simplify.md"), include_str!("../docs/costs.md")] {
        let blocks = page.split("\n\n").filter(|block| block.starts_with("    $ whittle "));
        let commands: usize =
            blocks.map(|block| assert_transcript(Path::new("."), block.lines().map(|line| &line[4..]))).sum();
        assert!(commands > 0);
    }
}
