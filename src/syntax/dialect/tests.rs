use fastrand::Rng;

use super::*;
use crate::expr::{Function, Rational};
use crate::syntax::InputNotation::{self, Excel, Fortran, Gplearn, Mathematica, Matlab, Python, Sympy};
use crate::syntax::{Notation, Reader, parse, print};

const LANGUAGES: [InputNotation; 8] = [InputNotation::C, Fortran, Matlab, Python, Sympy, Mathematica, Excel, Gplearn];

fn read(notation: InputNotation, text: &str) -> Result<Expr> {
    Ok(Reader { notation, ..Reader::default() }.read(text)?.expr)
}

#[test]
fn every_row_has_a_meaning() {
    for notation in LANGUAGES {
        let library = &notation.dialect().unwrap().library;
        let is_known = |formula: Expr| formula.is_constant() && !formula.any(|part| matches!(part.op(), Op::Apply(_)));
        let args = |count| vec![Expr::integer(1); count];
        for (_, count, meaning) in library.others.iter().filter(|row| !row.2.is_empty()) {
            assert!(is_known(filled(meaning, &args(*count.min(&3)))), "{meaning}");
        }
        assert!(library.constants.iter().all(|(_, value)| is_known(filled(value, &[]))));
        for name in library.usual.iter() {
            assert!((1..=2).any(|count| library.call(name, args(count)).is_ok()), "{name}");
        }
    }
}

/// How a language writes what the round trip needs. It is kept apart from the rows, so that it checks them.
struct Writer {
    notation: InputNotation,
    variables: [&'static str; 2],
    /// What goes between a mantissa and its exponent, and after them.
    number: [&'static str; 2],
    /// With none, a power is a call of `pow`.
    power: Option<&'static str>,
    /// For `ln`, `abs` and `cos`.
    functions: [&'static str; 3],
    /// What may stand between two tokens.
    gap: &'static str,
}

#[rustfmt::skip]
const WRITERS: [Writer; 7] = [
    Writer {
        notation: InputNotation::C, variables: ["e", "p->x[0]"], number: ["e", "f"], power: None,
        functions: ["std::log", "fabsf", "cos"], gap: " /* a\n*/ ",
    },
    Writer {
        notation: Fortran, variables: ["pi", "q(1,2)"], number: ["D", ""], power: Some("**"),
        functions: ["DLOG", "Abs", "dcos"], gap: " & ! a\n & ",
    },
    Writer {
        notation: Matlab, variables: ["e", "in1(1,:)"], number: ["e", ""], power: Some(".^"),
        functions: ["log", "abs", "cos"], gap: " ... a\n",
    },
    Writer {
        notation: Python, variables: ["i", "X[:,0]"], number: ["E", ""], power: Some("**"),
        functions: ["np.log", "abs", "math.cos"], gap: " \\\n ",
    },
    Writer {
        notation: Sympy, variables: ["e", "x[0]"], number: ["e", ""], power: Some("**"),
        functions: ["log", "Abs", "sp.cos"], gap: " ",
    },
    Writer {
        notation: Mathematica, variables: ["e", "x[[1]]"], number: ["*^", ""], power: Some("^"),
        functions: ["Log", "Abs", "Cos"], gap: " (* (* a *) *) ",
    },
    Writer {
        notation: Excel, variables: ["rate", "AB12"], number: ["E", ""], power: Some("^"),
        functions: ["LN", "abs", "COS"], gap: " ",
    },
];
const FUNCTIONS: [Function; 3] = [Function::Ln, Function::Abs, Function::Cos];

impl Writer {
    /// With the fewest brackets that the language's manual allows. The ranks are: sum, product, sign, power, atom.
    fn written(&self, expr: &Expr, least: u8, rng: &mut Rng) -> String {
        let gap = if rng.u8(..4) == 0 { self.gap } else { " " };
        let mut part = |at: usize, least| self.written(&expr.args()[at], least, rng);
        let (rank, text) = match (expr.op(), self.power) {
            (Op::Add, _) => (0, format!("{} +{gap}{}", part(0, 0), part(1, 1))),
            (Op::Sub, _) => (0, format!("{}{gap}- {}", part(0, 0), part(1, 1))),
            (Op::Mul, _) => (1, format!("{} *{gap}{}", part(0, 1), part(1, 2))),
            (Op::Div, _) => (1, format!("{} /{gap}{}", part(0, 1), part(1, 2))),
            (Op::Neg, _) if self.notation == Excel => (4, format!("-{}", part(0, 4))),
            (Op::Neg, _) => (2, format!("- {}", part(0, 2))),
            (Op::Pow, None) => (4, format!("pow({},{gap}{})", part(0, 0), part(1, 0))),
            (Op::Pow, Some(sign)) if matches!(self.notation, Matlab | Excel) => (3, part(0, 3) + sign + &part(1, 4)),
            (Op::Pow, Some(sign)) => (3, part(0, 4) + sign + &part(1, 2)),
            (Op::Call(function), _) => {
                let name = self.functions[FUNCTIONS.iter().position(|own| own == function).unwrap()];
                (
                    4,
                    if self.notation == Mathematica {
                        format!("{name}[{}]", part(0, 0))
                    } else {
                        format!("{name}({})", part(0, 0))
                    },
                )
            }
            (Op::Number(value), _) => {
                let (tenths, [mark, suffix]) = ((value * &Rational::from(10)).to_i64().unwrap(), self.number);
                (if tenths < 0 && self.notation != Excel { 2 } else { 4 }, format!("{tenths}.0{mark}-1{suffix}"))
            }
            _ => (4, expr.to_string()),
        };
        if rank < least { format!("({text})") } else { text }
    }
}

#[test]
fn a_formula_written_in_a_language_reads_back() {
    let (mut rng, calls) = (Rng::with_seed(3), FUNCTIONS.map(Op::Call));
    for writer in WRITERS.iter().cycle().take(2100) {
        let expr = crate::expr::random::formula(&mut rng, 4, &calls, &|rng| match rng.usize(..3) {
            2 => Expr::decimal(Rational::new(rng.i64(1..99), 10)),
            at => Expr::variable(writer.variables[at]),
        });
        let text = writer.written(&expr, 0, &mut rng);
        assert_eq!(read(writer.notation, &text), Ok(expr), "{text}");
    }
}

#[test]
fn a_gplearn_program_reads_back() {
    let (mut rng, calls) = (Rng::with_seed(4), [Function::Abs, Function::Cos, Function::Tan].map(Op::Call));
    for _ in 0..300 {
        let expr =
            crate::expr::random::formula(&mut rng, 4, &calls, &|rng| Expr::variable(format!("X{}", rng.u8(..3))));
        let (text, plain) = expr.fold(|part, args: &[(String, String)]| match (part.op(), args) {
            (_, []) => (part.to_string(), part.to_string()),
            (Op::Add, [a, b]) => (format!("add({}, {})", a.0, b.0), format!("({} + {})", a.1, b.1)),
            (Op::Sub, [a, b]) => (format!("sub({}, {})", a.0, b.0), format!("({} - {})", a.1, b.1)),
            (Op::Div, [a, b]) => {
                (format!("div({}, {})", a.0, b.0), format!("piecewise({0}/{1}, abs({1}) > 0.001, 1)", a.1, b.1))
            }
            (_, [a, b]) => (format!("mul({}, {})", a.0, b.0), format!("({}*{})", a.1, b.1)),
            (Op::Call(function), [a]) => {
                (format!("{}({})", function.name(), a.0), format!("{}({})", function.name(), a.1))
            }
            (_, [a, ..]) => (format!("sqrt({})", a.0), format!("sqrt(abs({}))", a.1)),
        });
        assert_eq!(read(Gplearn, &text), parse(&plain), "{text}");
    }
}

#[test]
fn the_code_that_is_printed_reads_back() {
    let (mut rng, calls) =
        (Rng::with_seed(5), [Function::Exp, Function::Ln, Function::Abs, Function::Tanh].map(Op::Call));
    for _ in 0..500 {
        let expr =
            crate::expr::random::formula(&mut rng, 4, &calls, &|rng| Expr::variable(["x[0]", "y"][rng.usize(..2)]));
        // A power may be written as cases, to keep odd roots real.
        if !expr.any(|part| *part.op() == Op::Pow && !part.args()[1].args().is_empty()) {
            for (written, notation) in [(Notation::C, InputNotation::C), (Notation::Python, Python)] {
                let text = print(&expr, written).unwrap();
                assert_eq!(read(notation, &text).as_ref(), Ok(&expr), "{text}");
            }
        }
    }
}

#[test]
fn any_text_is_read_or_refused_within_it() {
    let pieces = "( ( ) ) [ ] { } + - * / ^ ** % ! = == < > , . .^ ? : ; :: \
                  _ \" ' & | ~ \\ ... // /* */ (* *) # $ ` \n \t 0 12 0x 1.5 d e f j x é π \
                  q(1) int double real if else not .and. sin Sin max where Piecewise True c";
    let pieces = Vec::from_iter(pieces.split(' ').chain([" ", " ", "     "]));
    let mut rng = Rng::with_seed(6);
    for notation in LANGUAGES.into_iter().cycle().take(40_000) {
        let text = String::from_iter((0..rng.usize(..9)).map(|_| pieces[rng.usize(..pieces.len())]));
        let (reader, dialect) = (Reader { notation, ..Reader::default() }, notation.dialect().unwrap());
        let _ = (reader.passes_through(&text), reader.after(&text));
        let statements = dialect.statements(Scanner::of(dialect, &text).code());
        assert_eq!(String::from_iter(statements.into_iter().map(|statement| &text[statement])), text);
        if let Err(error) = reader.read(&text) {
            assert!(text.get(error.span().expect(&text)).is_some(), "{text}");
        }
    }
}

#[test]
fn nesting_holds_up_to_the_limit() {
    for (before, after) in [("(", ")"), ("- ", ""), ("!", ""), ("(double)", ""), ("x ? x : ", ""), ("cos(", ")")] {
        let nested = |depth| format!("{}x{}", before.repeat(depth), after.repeat(depth));
        assert!(read(InputNotation::C, &nested(crate::limits::NESTING)).is_ok(), "{before}");
        assert_eq!(read(InputNotation::C, &nested(crate::limits::NESTING + 1)).unwrap_err().kind(), ErrorKind::Limit);
    }
}
