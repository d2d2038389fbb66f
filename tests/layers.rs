//! The layers of docs/architecture.md: a folder uses only those below it.

use std::path::Path;

/// From the top down. Those of one layer may use each other in one direction, from left to right.
const LAYERS: [&str; 16] = [
    "app", "generate", "plot", "session", "ops", "engine", "algebra", "rules", "cost", "eval", "syntax", "poly",
    "expr", "work", "limits", "error",
];
/// The front ends reach these only through a session.
const MATHEMATICS: [&str; 5] = ["ops", "engine", "algebra", "eval", "poly"];

/// Each file below a path with its code, tests and comments left out.
fn sources(path: &Path) -> Vec<(String, String)> {
    if path.is_dir() {
        return path.read_dir().unwrap().flat_map(|entry| sources(&entry.unwrap().path())).collect();
    }
    let name = path.display().to_string();
    let text = if name.ends_with(".rs") && !name.contains("tests") { std::fs::read_to_string(path).ok() } else { None };
    let code = |text: String| {
        let lines = text.lines().take_while(|line| !line.starts_with("mod tests {"));
        lines.filter(|line| !line.trim_start().starts_with("//")).collect::<String>()
    };
    Vec::from_iter(text.map(|text| (name, code(text))))
}

/// The first word of each path that starts at the crate's root.
fn roots(code: &str) -> impl Iterator<Item = &str> {
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => Vec::from_iter(group.split('}').next().unwrap().split(',')),
        None => vec![rest],
    });
    paths.filter_map(|path| path.trim_start().split(|c: char| !c.is_alphanumeric()).next())
}

#[test]
fn no_folder_uses_one_above_it_and_front_ends_hold_no_mathematics() {
    let mut faults = Vec::new();
    for (depth, layer) in LAYERS.iter().enumerate() {
        let files = [format!("src/{layer}"), format!("src/{layer}.rs")].map(|path| sources(Path::new(&path))).concat();
        assert!(!files.is_empty(), "{layer}");
        let is_front_end = ["app", "generate"].contains(layer);
        for (file, code) in &files {
            let is_barred =
                |used: &&str| LAYERS[..depth].contains(used) || (is_front_end && MATHEMATICS.contains(used));
            faults.extend(roots(code).filter(is_barred).map(|used| format!("{file} uses {used}")));
        }
    }
    assert_eq!(faults, [""; 0]);
}
