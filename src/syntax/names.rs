//! Built-in names that give way to a variable, and variables that other programs take for constants.

use super::{Note, Reader};
use crate::expr::{Constant, Expr, Function, Name, Op};

pub const PHI: &str = "phi";
const INFINITIES: [&str; 6] = ["oo", "Inf", "INF", "Infinity", "infinity", "infty"];
const NOT_NUMBERS: [&str; 3] = ["nan", "NaN", "NAN"];

/// Whether this is what another program calls `inf`.
pub fn is_infinity(name: &str) -> bool {
    INFINITIES.contains(&name)
}

pub fn is_not_a_number(name: &str) -> bool {
    NOT_NUMBERS.contains(&name)
}

/// The built-in function that is one slip of the finger away from this name.
pub fn function_near(name: &str) -> Option<&'static str> {
    let lower = (3..16).contains(&name.len()).then(|| name.to_ascii_lowercase())?;
    let known = Function::ALL.iter().filter(|function| !function.entry().yields || function.name().len() > 4);
    let known = known.flat_map(|function| function.names()).copied();
    let near = known.filter(|known| known.len() > 2 && known.len().abs_diff(name.len()) <= 1);
    let near = near.filter(|known| strsim::osa_distance(known, &lower) == 1);
    // Of several, the one that has the same letters, as `sin` for `sni`, or else the first.
    let lacking = |word: &str, other: &str| word.chars().filter(|&c| !other.contains(c)).count();
    near.min_by_key(|known| (lacking(&lower, known), lacking(known, &lower)))
}

/// Whether the name loses its built-in meaning once it is known to be a variable.
pub fn gives_way(name: &str) -> bool {
    name == PHI || is_infinity(name) || is_not_a_number(name)
}

/// Whether it matters to the reader that this name is a variable. Of the single letters, only `E` and `I` do.
pub fn is_doubtful(name: &str) -> bool {
    name.len() > 1 || matches!(name, "E" | "I")
}

/// The names that give way and may be on this line, each once.
pub fn giving_way(line: &str) -> Vec<Name> {
    let words = line.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| word.len() > 1);
    let mut found = Vec::new();
    // Under `--letters`, `phi` may be part of a word.
    for word in words.map(|word| if word.contains(PHI) { PHI } else { word }).filter(|word| gives_way(word)) {
        if !found.contains(&word) {
            found.push(word);
        }
    }
    found.into_iter().map(Name::from).collect()
}

/// Whether the line shows the name to be a variable: it is defined, an operation works on it, or it is the angle `phi`.
pub fn is_used_as_variable(line: &Expr, name: &str) -> bool {
    use Function::{Diff, Inverse, Limit, Nintegrate, Product, Sum, Taylor};
    let is_name = |part: &Expr| part.as_variable().is_some_and(|other| **other == *name);
    let is_bound = |part: &Expr| match (part.op(), part.args()) {
        (Op::Define, [left, _]) => left.mentions(name),
        (Op::Call(Diff), [_, variables @ ..]) if name == PHI => variables.iter().any(is_name),
        (Op::Call(Diff | Inverse | Limit | Nintegrate | Product | Sum | Taylor), [_, variable, ..]) => {
            is_name(variable)
        }
        _ => false,
    };
    line.any(is_bound) || (name == PHI && stands_within(line, is_name, angle))
}

/// Whether the golden ratio, printed as `phi`, would be taken for a variable.
pub fn hides_golden_ratio(expr: &Expr) -> bool {
    expr.any(is_golden_ratio) && (expr.mentions(PHI) || stands_within(expr, is_golden_ratio, angle))
}

fn is_golden_ratio(part: &Expr) -> bool {
    *part.op() == Op::Constant(Constant::Phi)
}

fn angle(part: &Expr) -> Option<usize> {
    use Function::{Cos, Cot, Csc, Sec, Sin, Tan};
    matches!(part.op(), Op::Call(Sin | Cos | Tan | Cot | Sec | Csc)).then_some(0)
}

fn exponent(part: &Expr) -> Option<usize> {
    match (part.op(), part.args()) {
        (Op::Call(Function::Exp), _) => Some(0),
        (Op::Pow, [base, _]) if is_variable(base, "E") || *base.op() == Op::Constant(Constant::E) => Some(1),
        _ => None,
    }
}

/// Whether a subterm that is `sought` stands inside an argument that `place` picks.
fn stands_within(expr: &Expr, sought: impl Fn(&Expr) -> bool, place: fn(&Expr) -> Option<usize>) -> bool {
    let holds = |part: &Expr, args: &[bool]| match place(part) {
        Some(at) if args[at] => Err(()),
        _ => Ok(sought(part) || args.contains(&true)),
    };
    expr.try_fold(holds).is_err()
}

fn is_variable(part: &Expr, name: &str) -> bool {
    part.as_variable().is_some_and(|other| **other == *name)
}

/// The notes on names that may have been meant as constants, or as variables.
pub fn notes(line: &str, expr: &Expr, reader: &Reader) -> Vec<Note> {
    let mut notes = Vec::new();
    if line.contains(PHI) && expr.any(is_golden_ratio) {
        let message = "phi is the golden ratio here; --symbols phi makes it a variable".into();
        notes.push(Note { topic: PHI, message });
    }
    type Test = fn(&Expr) -> bool;
    let look_alikes: [(&str, &str, Test); 5] = [
        ("E", "Euler's number is e, or E with --from sympy or mathematica", is_like_e),
        ("I", "the imaginary unit is i, or I with --from sympy or mathematica", is_like_i),
        ("Pi", "the constant is pi, or Pi with --from mathematica", |_| true),
        ("PI", "the constant is pi", |_| true),
        ("zoo", "SymPy means by it a division by zero", |_| true),
    ];
    for (name, advice, is_like) in look_alikes {
        let is_open = || !reader.is_variable(name) && !line.contains("\\Pi") && !is_used_as_variable(expr, name);
        if line.contains(name) && expr.mentions(name) && is_open() && !is_one_side(expr, name) && is_like(expr) {
            notes.push(Note { topic: name, message: format!("{name} is read as a variable; {advice}") });
        }
    }
    notes
}

fn is_one_side(line: &Expr, name: &str) -> bool {
    matches!(line.op(), Op::Relation(_)) && line.args().iter().any(|side| is_variable(side, name))
}

/// `E^x` and `ln(E)`, but not an energy that is squared.
fn is_like_e(line: &Expr) -> bool {
    let is_alone = line.variables().len() == 1 && !matches!(line.op(), Op::Relation(_));
    line.any(|part| match (part.op(), part.args()) {
        (Op::Pow, [base, power]) => is_variable(base, "E") && (is_alone || !matches!(power.op(), Op::Number(_))),
        (Op::Call(Function::Ln | Function::Log), args) => args.iter().any(|arg| is_variable(arg, "E")),
        _ => false,
    })
}

/// `exp(I*x)`, `I^2` and `x + I*y`, but not a current among other capitals.
fn is_like_i(line: &Expr) -> bool {
    let names = line.variables();
    let is_i = |part: &Expr| is_variable(part, "I");
    let is_imaginary = |term: &Expr| is_i(term) || (*term.op() == Op::Mul && term.args().iter().any(is_i));
    let is_complex = |part: &Expr| matches!(part.op(), Op::Add | Op::Sub) && part.args().iter().any(is_imaginary);
    let capitals = names.iter().filter(|name| name.starts_with(char::is_uppercase)).count();
    stands_within(line, is_i, exponent)
        || (names.len() == 1 && !line.args().is_empty() && !matches!(line.op(), Op::Relation(_)))
        || (capitals == 1 && line.any(is_complex))
}
