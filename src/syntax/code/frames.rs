//! What each language puts around the statements of a function.

use crate::expr::{Name, Target};

/// The name of the array that a function in C fills.
pub const RESULTS_IN_C: &str = "results";

/// The parts of a function, in the words of its language.
pub struct Frame<'a> {
    pub name: &'a str,
    pub arguments: Vec<&'a str>,
    /// The arguments that no statement mentions.
    pub unused: Vec<&'a str>,
    pub results: Vec<&'a str>,
    /// Names and their values. The results are among them.
    pub statements: Vec<(Name, String)>,
}

pub fn write(target: Target, frame: &Frame) -> String {
    match target {
        Target::Python => python(frame),
        Target::C => c(frame),
        Target::Rust => rust(frame),
    }
}

fn each(names: &[&str], write: impl Fn(&str) -> String) -> Vec<String> {
    names.iter().map(|name| write(name)).collect()
}

impl Frame<'_> {
    fn body(&self, before: &str, after: &str) -> String {
        self.statements.iter().map(|(name, value)| format!("    {before}{name} = {value}{after}\n")).collect()
    }
}

fn python(frame: &Frame) -> String {
    let (name, arguments, body) = (frame.name, frame.arguments.join(", "), frame.body("", ""));
    let (results, comma) = (frame.results.join(", "), if frame.results.len() == 1 { "," } else { "" });
    let imports = if body.contains("math.") { "import math\n\n\n" } else { "" };
    format!("{imports}def {name}({arguments}):\n{body}    return ({results}{comma})\n")
}

fn c(frame: &Frame) -> String {
    let (name, count, body) = (frame.name, frame.results.len(), frame.body("const double ", ";"));
    let arguments = each(&frame.arguments, |name| format!("double {name}, ")).concat();
    let unused = each(&frame.unused, |name| format!("    (void){name};\n")).concat();
    let stores =
        frame.results.iter().enumerate().map(|(index, name)| format!("    {RESULTS_IN_C}[{index}] = {name};\n"));
    let stores = String::from_iter(stores);
    format!(
        "#include <math.h>\n\nvoid {name}({arguments}double {RESULTS_IN_C}[{count}])\n{{\n{unused}{body}{stores}}}\n"
    )
}

fn rust(frame: &Frame) -> String {
    let (name, count, results) = (frame.name, frame.results.len(), frame.results.join(", "));
    let arguments = each(&frame.arguments, |name| format!("{name}: f64")).join(", ");
    let unused = each(&frame.unused, |name| format!("    let _ = {name};\n")).concat();
    let body = frame.body("let ", ";");
    let head = format!("#[allow(non_snake_case, unused_parens)]\npub fn {name}({arguments}) -> [f64; {count}]");
    format!("{head} {{\n{unused}{body}    [{results}]\n}}\n")
}
