//! What whittle prints is given to the compiler of its language.

pub mod common;
#[path = "common/tools.rs"]
mod tools;

use std::collections::BTreeSet;

#[track_caller]
fn printed(arguments: &str, input: &str) -> String {
    let run = common::run(arguments, input);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

/// The values of expressions, each after its own statements.
fn values(language: &str, blocks: &[(String, &str)]) -> Option<Vec<f64>> {
    let body =
        |block: fn(&str, &str) -> String| String::from_iter(blocks.iter().map(|(code, shown)| block(code, shown)));
    let output = match language {
        "python" => {
            let program = format!("import math\n{}", body(|code, shown| format!("{code}print({shown})\n")));
            tools::output("a.py", &program, &[&["python3", "a.py"]])
        }
        "c" => {
            let body = body(|code, shown| format!("{{ {code}printf(\"%.17g\\n\", {shown}); }}\n"));
            let program = format!("#include <math.h>\n#include <stdio.h>\nint main(void) {{ {body} }}");
            tools::output(
                "a.c",
                &program,
                &[&["cc", "-std=c99", "-pedantic-errors", "a.c", "-o", "a", "-lm"], &["./a"]],
            )
        }
        _ => {
            let body = body(|code, shown| format!("{{ {code}println!(\"{{}}\", {shown}); }}\n"));
            tools::output("a.rs", &format!("fn main() {{ {body} }}"), &[&["rustc", "-Awarnings", "a.rs"], &["./a"]])
        }
    };
    Some(output?.lines().map(|line| line.parse().unwrap()).collect())
}

#[test]
fn files_and_solutions_run_as_code() {
    let file =
        "t0 = 2\n_t3_0 = 3\nu = (t0 + 1)*(t0 + 1)\nt1 = 5\ny0 = 1\ny0_ = 7\nv = (t1 + u)*(t1 + u) + t0*_t3_0 + y0";
    let solutions = [
        ("x^2 = 2", "x[1]", std::f64::consts::SQRT_2),
        ("x^3 - 3x + 2", "x[1]", 1.0),
        ("x^5 = x + 1", "x", 1.16730397826142),
        ("a*x = b", "x", -1.5),
        ("x^2 = a + 1", "x[0]", -(3f64.sqrt())),
        ("x^2 = b + 1", "x[1]", f64::NAN),
        ("x + y = 3, x - y = 1", "x - y", 1.0),
        ("x + y = 1, a*x + y = 1", "y", 1.0),
        ("2else = 1", "else_", 0.5),
        ("x^2 = -1", "a", 2.0),
        ("abs(x) = x", "a", 2.0),
    ];
    for language in ["python", "c", "rust"] {
        let convert = |jobs: u32, lines| printed(&format!("convert --cse --to {language} --jobs {jobs}"), lines);
        let long = format!("{file}\n").repeat(200);
        assert_eq!(convert(1, &long), convert(3, &long));
        let (mut blocks, mut expected) = (vec![(convert(1, file), "v")], vec![203.0]);
        let parameters = convert(1, "a = 2\nb = -3");
        for (equation, shown, value) in solutions {
            let code = printed(&format!("solve --cse --to {language}"), equation);
            blocks.push((parameters.clone() + &code, shown));
            expected.push(value);
        }
        let Some(found) = values(language, &blocks) else { continue };
        assert_eq!(found.len(), expected.len());
        for ((found, expected), (code, _)) in found.into_iter().zip(expected).zip(blocks) {
            assert!((found - expected).abs() < 1e-12 || (found.is_nan() && expected.is_nan()), "{code}: {found}");
        }
    }
}

#[test]
fn temporaries_differ_between_files() {
    let code = printed("convert --cse --to c -f examples/formulas.txt -f examples/formulas.txt", "");
    let declared = Vec::from_iter(code.split("const double ").skip(1).map(|rest| rest.split(' ').next()));
    assert!(!declared.is_empty());
    assert_eq!(BTreeSet::from_iter(&declared).len(), declared.len());
}

#[test]
fn no_name_clashes_with_math_h() {
    let header = "#define _GNU_SOURCE\n#include <math.h>\n";
    let Some(text) = tools::output("a.c", header, &[&["cc", "-E", "-P", "-dD", "a.c"]]) else { return };
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let names = BTreeSet::from_iter(words.filter(|word| word.starts_with(|c: char| c.is_ascii_alphabetic())));
    let lines = String::from_iter(names.iter().map(|name| format!("{name} = 1\n")));
    // Whittle's own functions cannot be given a value.
    let code = common::run("convert --to c", lines).stdout;
    let declarations = Vec::from_iter(code.lines().filter(|line| line.starts_with("double ")));
    assert!(declarations.contains(&"double y0_ = 1.0;"));
    tools::output("a.c", &(header.to_owned() + &declarations.join("\n")), &[&["cc", "-c", "a.c"]]);
}

const EQUATIONS: &str =
    "x^2 = 2\nx^3 - 3x + 2\nx^5 = x + 1\nx^2 = -1\na_1*x = b\nθ₁ = θ₁\na*x + b*y = 1, c*x + d*y = 2";

#[test]
fn latex_passes_pdflatex() {
    let letters = ('ª'..='ӿ').chain("ℏℓℝ变𝑥".chars()).filter(|c| c.is_alphabetic() && !('ʰ'..='ͯ').contains(c));
    let names = String::from_iter(letters.filter(|&c| c != 'π').map(|c| format!("{c}^2 + a{c}b_{c} + {c}₁₂\n")));
    let formulas = "root(x, root(y, 3))\nroot(x, 1 + cbrt(y))\nΔx*x₁y + e\u{301} + ϕ_1^2 + é_a_b₁\ngröße(x) := 2x";
    let lines = printed("convert --to latex", &(names + formulas)) + &printed("solve --to latex", EQUATIONS);
    let body = String::from_iter(lines.lines().map(|line| format!("${line}$\n\n")));
    let document = format!(
        "\\documentclass{{article}}\\usepackage{{amsmath}}\\tracinglostchars=3\n\\begin{{document}}\n{body}\\end{{document}}"
    );
    tools::output(
        "a.tex",
        &document,
        &[&["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "a.tex"]],
    );
    common::assert_prints(&[
        ("solve --to latex --digits 3", "x^3 = 2", r"x = \sqrt[3]{2} \approx 1.26"),
        ("solve --to latex", "x^2 = -1", r"\text{no real solution}"),
        ("convert --from latex", &printed("convert --to latex", "root(é, root(x₁, 3))"), "root(é, root(x_1, 3))"),
    ]);
}

#[test]
fn a_solution_in_mathml_is_one_element() {
    let script = "import xml.etree.ElementTree as tree\nfor line in open('a.xml', encoding='utf-8'):\n  \
                  print(any(part.tail or (len(part) and part.text) for part in tree.fromstring(line).iter()))";
    let lines = printed("solve --to mathml", EQUATIONS);
    let Some(has_loose_text) = tools::output("a.xml", &lines, &[&["python3", "-c", script]]) else { return };
    assert_eq!(has_loose_text, "False\n".repeat(EQUATIONS.lines().count()));
}
