//! What each language puts around the statements of a function.

use rustc_hash::FxHashSet;

use super::fortran::continued;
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
        Target::Python => python(frame, ""),
        Target::NumPy => numpy(frame),
        Target::Matlab => matlab(frame),
        Target::Fortran => fortran(frame),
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

const PYTHON_IMPORTS: [(&str, &str); 3] =
    [("math.", "import math\n"), ("np.", "import numpy as np\n"), ("scipy.", "import scipy.special\n")];

fn python(frame: &Frame, first: &str) -> String {
    let (name, arguments, body) = (frame.name, frame.arguments.join(", "), first.to_owned() + &frame.body("", ""));
    let (results, comma) = (frame.results.join(", "), if frame.results.len() == 1 { "," } else { "" });
    let imports =
        String::from_iter(PYTHON_IMPORTS.iter().filter(|(mark, _)| body.contains(mark)).map(|(_, line)| *line));
    let gap = if imports.is_empty() { "" } else { "\n\n" };
    format!("{imports}{gap}def {name}({arguments}):\n{body}    return ({results}{comma})\n")
}

fn numpy(frame: &Frame) -> String {
    python(frame, &each(&frame.arguments, |name| format!("    {name} = np.asarray({name}, dtype=float)\n")).concat())
}

fn matlab(frame: &Frame) -> String {
    let (name, arguments, results) = (frame.name, frame.arguments.join(", "), frame.results.join(", "));
    format!("function [{results}] = {name}({arguments})\n{}end\n", frame.body("", ";"))
}

fn fortran(frame: &Frame) -> String {
    let declared = |kind: &str, names: &[&str]| -> String {
        names.chunks(8).map(|names| format!("    double precision{kind} :: {}\n", names.join(", "))).collect()
    };
    let results = FxHashSet::from_iter(frame.results.iter().copied());
    let locals =
        Vec::from_iter(frame.statements.iter().map(|(name, _)| &**name).filter(|name| !results.contains(name)));
    let (name, body) = (frame.name, frame.body("", ""));
    let text: [&str; _] = [
        &format!("pure subroutine {name}({})\n", [&frame.arguments[..], &frame.results].concat().join(", ")),
        if body.contains("ieee_value(") {
            "    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan, ieee_positive_inf\n"
        } else {
            ""
        },
        "    implicit none\n",
        &declared(", intent(in)", &frame.arguments),
        &declared(", intent(out)", &frame.results),
        &declared("", &locals),
        &body,
        &format!("end subroutine {name}\n"),
    ];
    text.concat().lines().map(|line| continued(line) + "\n").collect()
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
