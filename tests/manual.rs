//! Runs the examples of the README and of every page in `docs/`, and follows their links.
//!
//! A **transcript** is a block of code, indented or fenced, with lines that start with `$ `. `$ cat FILE` writes the
//! lines below it to that file, and `$ whittle ...` must print them. Lines that start with `> ` are typed into the REPL.
//!
//! A **table** is run by the comments above it, which name a command and two columns:
//!
//! | Comment | In each row |
//! |---|---|
//! | `<!-- whittle solve < Equation > Result -->` | the command prints `Result` for `Equation` |
//! | `<!-- whittle solve --json < Equation > Conditions -->` | the JSON field `conditions` lists `Conditions` |
//! | `<!-- whittle convert < Written = Read as -->` | the command prints the same for both |
//!
//! Only the code spans of a cell count, and one that starts with `--` is an option for its row. Inputs go with results
//! in pairs if there are as many of each, and otherwise all have the first. A row with no result is left out.

pub mod common;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use common::{run, run_in};

struct Page {
    path: PathBuf,
    text: String,
}

/// Reports the faults of all pages, not only the first.
#[track_caller]
fn assert_no_faults(faults: impl Fn(&Page) -> Vec<String>) {
    let docs = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let mut report = String::new();
    for path in docs.filter(|path| path.extension().is_some_and(|it| it == "md")).chain(["README.md".into()]) {
        let page = Page { text: fs::read_to_string(&path).unwrap(), path };
        report.extend(faults(&page).iter().map(|fault| format!("\n{}: {fault}", page.path.display())));
    }
    assert!(report.is_empty(), "{report}");
}

fn difference(example: &str, shown: &str, printed: &str) -> Option<String> {
    (shown.trim_end() != printed.trim_end()).then(|| format!("{example}\n  shows  {shown:?}\n  prints {printed:?}"))
}

/// The blocks of code that have a prompt, as each command and the lines below it.
fn transcripts(text: &str, prompt: &str) -> Vec<Vec<(String, String)>> {
    let mut blocks = vec![Vec::<(String, String)>::new()];
    let mut is_fenced = false;
    for line in text.lines() {
        let block = blocks.last_mut().unwrap();
        let is_fence = line.starts_with("```");
        is_fenced ^= is_fence;
        let code = if is_fenced || line.is_empty() { Some(line) } else { line.strip_prefix("    ") };
        let Some(line) = code.filter(|_| !is_fence) else {
            blocks.push(Vec::new());
            continue;
        };
        if let Some(command) = line.strip_prefix(prompt) {
            block.push((command.into(), String::new()));
        } else if let Some((_, output)) = block.last_mut() {
            *output += &format!("{line}\n");
        }
    }
    blocks.retain(|block| !block.is_empty());
    blocks
}

#[test]
fn commands_print_what_is_shown() {
    assert_no_faults(|page| {
        let folder = tempfile::tempdir().unwrap();
        let commands = transcripts(&page.text, "$ ").concat();
        let mut faults = Vec::new();
        if commands.len() != page.text.lines().filter(|line| line.trim_start().starts_with("$ ")).count() {
            faults.push("a command is outside a block of code, so it is not run".into());
        }
        for (command, shown) in commands {
            match command.split_once(' ') {
                Some(("cat", file)) => fs::write(folder.path().join(file), format!("{}\n", shown.trim_end())).unwrap(),
                Some(("whittle", arguments)) => {
                    let run = run_in(folder.path(), arguments, "");
                    let printed = if run.stdout.is_empty() { run.stderr } else { run.stdout };
                    faults.extend(difference(&command, &shown, &printed));
                }
                _ => faults.push(format!("cannot run {command}")),
            }
        }
        faults
    });
}

#[test]
fn the_repl_answers_as_is_shown() {
    assert_no_faults(|page| {
        let fault = |block: Vec<(String, String)>| {
            let (typed, shown): (Vec<_>, String) = block.into_iter().unzip();
            difference(&typed.join("; "), &shown, &run("repl", typed.join("\n")).stdout)
        };
        transcripts(&page.text, "> ").into_iter().filter_map(fault).collect()
    });
}

fn cells(row: &str) -> Vec<String> {
    let row = row.replace("\\|", "\0");
    row.trim_matches('|').split('|').map(|cell| cell.trim().replace('\0', "|")).collect()
}

fn code_spans(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

/// The answer to each line, from one process.
fn answers(arguments: &str, lines: &[&str], field: &str) -> Vec<String> {
    let answer = |line: &str| {
        if !arguments.contains("--json") {
            return line.into();
        }
        let record: serde_json::Value = serde_json::from_str(line).unwrap();
        let members = record[field.to_lowercase()].as_array().into_iter().flatten();
        Vec::from_iter(members.filter_map(|member| member.as_str())).join(", ")
    };
    run(arguments, lines.join("\n")).stdout.lines().map(answer).collect()
}

fn faults_of_table(comment: &str, rows: &[Vec<String>]) -> Vec<String> {
    let (arguments, columns) = comment.split_once(" < ").expect("a comment names its columns");
    let (from, to) = columns.split_once(" > ").or(columns.split_once(" = ")).expect("a comment names two columns");
    let column = |name| rows[0].iter().position(|title| title == name).unwrap_or_else(|| panic!("no column {name}"));

    let mut by_command = BTreeMap::<String, (Vec<&str>, Vec<&str>)>::new();
    for row in &rows[2..] {
        let results = Vec::from_iter(code_spans(&row[column(to)]));
        let Some(first) = results.first() else { continue };
        let (options, mut inputs): (Vec<_>, Vec<_>) =
            code_spans(&row[column(from)]).partition(|span| span.starts_with("--"));
        // A row of options alone has its formula among the arguments.
        inputs.resize(inputs.len().max(1), "");
        let (lines, shown) = by_command.entry(format!("{arguments} {}", options.join(" "))).or_default();
        shown.extend(if results.len() == inputs.len() { results } else { vec![*first; inputs.len()] });
        lines.extend(inputs);
    }
    assert!(!by_command.is_empty(), "{comment} runs nothing");

    let mut faults = Vec::new();
    for (command, (lines, shown)) in by_command {
        let printed = answers(&command, &lines, to);
        let shown = match columns.contains(" = ") {
            true => answers(&command, &shown, to),
            false => shown.into_iter().map(String::from).collect(),
        };
        let is_unread = columns.contains(" = ") && printed.iter().any(|line| line.starts_with("error:"));
        if is_unread || printed.len() != lines.len() || shown.len() != lines.len() {
            faults.push(format!("whittle {command} prints {printed:?} for {lines:?}"));
            continue;
        }
        let example = |row| format!("whittle {command} '{}'", lines[row]);
        faults.extend((0..lines.len()).filter_map(|row| difference(&example(row), &shown[row], &printed[row])));
    }
    faults
}

#[test]
fn tables_give_the_results_that_they_show() {
    assert_no_faults(|page| {
        let mut faults = Vec::new();
        for paragraph in page.text.split("\n\n") {
            let rows = Vec::from_iter(paragraph.lines().filter(|line| line.starts_with('|')).map(cells));
            let comments =
                paragraph.lines().filter_map(|line| line.strip_prefix("<!-- whittle ")?.strip_suffix(" -->"));
            let comments = Vec::from_iter(comments);
            let shows_results = |titles: &&Vec<String>| titles.iter().any(|it| it == "Result" || it == "Read as");
            if let Some(titles) = rows.first().filter(shows_results).filter(|_| comments.is_empty()) {
                faults.push(format!("no comment says how to run the table {titles:?}"));
            }
            faults.extend(comments.iter().flat_map(|comment| faults_of_table(comment, &rows)));
        }
        faults
    });
}

/// The lines outside blocks of code.
fn prose(text: &str) -> impl Iterator<Item = &str> {
    text.split("\n```").step_by(2).flat_map(str::lines).filter(|line| !line.starts_with("    "))
}

/// The anchor of a heading, as GitHub makes it.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    Some(title.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect())
}

fn resolves(link: &str, page: &Path) -> bool {
    let (file, heading) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.into() } else { page.with_file_name(file) };
    let has_heading = |text: String| prose(&text).filter_map(anchor).any(|anchor| anchor == heading);
    target.exists() && (heading.is_empty() || fs::read_to_string(target).is_ok_and(has_heading))
}

#[test]
fn links_lead_somewhere() {
    assert_no_faults(|page| {
        let words = String::from_iter(prose(&page.text).flat_map(|line| line.split('`').step_by(2)));
        let links = words.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        let broken = links.filter(|link| !link.contains("://") && !resolves(link, &page.path));
        broken.map(|link| format!("{link} leads nowhere")).collect()
    });
}

#[test]
fn the_readme_lists_every_page() {
    let readme = include_str!("../README.md");
    assert_no_faults(|page| {
        let name = page.path.file_name().unwrap().display().to_string();
        let is_listed = name == "README.md" || readme.contains(&format!("](docs/{name})"));
        Vec::from_iter((!is_listed).then(|| "the README has no link to it".into()))
    });
}
