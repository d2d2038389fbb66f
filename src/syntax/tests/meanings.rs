//! Lines that could be meant in two ways.

use super::*;

/// Each input has one note, which holds `part`.
#[track_caller]
fn assert_notes(reader: &Reader, part: &str, inputs: &[&str]) {
    for input in inputs {
        let notes = reader.read(input).unwrap().notes;
        assert!(matches!(&notes[..], [note] if note.message.contains(part)), "{input}: {notes:?}");
    }
}

#[track_caller]
fn assert_no_notes(inputs: &[&str]) {
    for input in inputs {
        assert_eq!(Reader::default().read(input).unwrap().notes, [], "{input}");
    }
}

#[test]
fn infinity_has_many_spellings_and_nan_is_no_number() {
    let cases = [("oo, -Inf, Infinity, sp.oo, np.infty", "inf, -inf, inf, inf, inf"), ("Inf := 0.03", "Inf := 0.03")];
    assert_reads(&Reader::default(), Notation::Text, &cases);
    assert_reads(&Reader { letters: true, ..Reader::default() }, Notation::Text, &[("oo + foo", "inf + f*o*o")]);
    assert_reads(&sexp_reader(), Notation::Text, &[("(- oo)", "-inf")]);
    assert_refuses(&Reader::default(), &[("1 + nan", "not a number", "nan"), ("np.NaN", "not a number", "NaN")]);
}

#[test]
fn phi_is_an_angle_or_else_the_golden_ratio() {
    let latex = reader_of(InputNotation::Latex);
    let letters = Reader { letters: true, ..Reader::default() };
    for (reader, input) in [
        (&Reader::default(), "phi + cos(2phi + 1)"),
        (&Reader::default(), "diff(phi^2, phi)"),
        (&Reader::default(), "k(phi) := phi^2"),
        (&latex, r"r\sin\phi"),
        (&letters, "sin(nphi)"),
        (&sexp_reader(), "(tan phi)"),
    ] {
        let reading = reader.read(input).unwrap();
        assert!(reading.expr.mentions("phi") && reading.notes.is_empty(), "{input}");
    }
    assert_notes(&Reader::default(), "golden ratio", &["phi^2 - phi", "phi*sin(x)", "acos(phi/2)"]);
    let golden_angle = Expr::call(Function::Sin, [Expr::constant(Constant::Phi)]);
    assert_eq!(Reader::default().unambiguous(&golden_angle).to_string(), "sin((1 + sqrt(5))/2)");
}

#[test]
fn the_constants_of_other_programs_get_a_note() {
    let reader = Reader::default();
    assert_notes(&reader, "Euler", &["E^x", "E**(-x)", "ln(E)", "E^2"]);
    assert_notes(&reader, "imaginary", &["exp(I*x)", "A*e^(-I*t)", "(1 + I)^2", "x + I*y"]);
    assert_notes(&reader, "is pi", &["sin(Pi*x)", "2*PI"]);
    assert_no_notes(&["E = m*c^2", "E^2 - p^2", "V = I*R", "I^2*R", "V - I*R", "q*E"]);
    assert_reads(&reader, Notation::Text, &[("sp.E^x + sympy.I", "e^x + i")]);
}

#[test]
fn letters_run_together_get_a_note_and_words_do_not() {
    let products = ["xe^x", "te^-t", "3xy", "ax + ay", "xlnx", "E = mc^2", "b^2 - 4ac", "mx + b", "2pir", "xsin(x)"];
    assert_notes(&Reader::default(), "--letters", &products);
    assert_notes(&Reader::default(), "--letters", &["sinxcosx", "sin2x", "xy(x + 1)", "uv + u", "2mgh", "sinx"]);
    assert_no_notes(&["alpha*mass + x0", "2mass + 3rate^2", "dx + dy", "vx^2 + vy^2", "2mu + xi^2", "cost + tax"]);
    assert_no_notes(&["Re^0.8*Pr", "lr*x1 + w_x", "2theta", "age^2", "size^2", "proxy + index", "foo(x)"]);
}

#[test]
fn an_exponent_that_could_go_on_gets_a_note() {
    assert_notes(&Reader::default(), "longer exponent", &["e^2x", "1 + e^-2x", "2^3x", "e^i pi", "x^2n", "x^1/2"]);
    assert_no_notes(&["3x^2y", "e^x sin x", "e^x(x + 1)", "e^(2x)", "e^2*x", "x^3/2", "2^x y^2"]);
}

#[test]
fn a_percent_sign_with_no_divisor_is_a_percentage() {
    let cases = [
        ("200*15% + 3", "200*(15/100) + 3"),
        ("50% - 10", "50/100 - 10"),
        ("(1 + r%)^2, 5%+1, 5 %", "(1 + r/100)^2, 5/100 + 1, 5/100"),
        ("15% of 200", "15/100*200"),
        ("7 % 3, 7 % -3, 7%-3, 7%x", "mod(7, 3), mod(7, -3), mod(7, -3), mod(7, x)"),
    ];
    assert_reads(&Reader::default(), Notation::Text, &cases);
    assert_reads(&reader_of(InputNotation::Latex), Notation::Text, &[(r"50\%-7\bmod 3", "50/100 - mod(7, 3)")]);
    assert_notes(&Reader::default(), "read as mod", &["50%-10", "15% x"]);
    assert_notes(&Reader::default(), "200 + 10/100", &["200 + 10%"]);
    assert_no_notes(&["7 % 3", "7 % -3", "7%3", "5% + 10%", "3 + 200*15%", "200*(1 + 10%)"]);
}

#[test]
fn latex_has_mixed_numbers_and_exponents() {
    let cases = [
        (r"2\frac{1}{2}", "2 + 1/2"),
        (r"-2\,\tfrac34 x", "-(2 + 3/4)*x"),
        (r"1 - 10\frac{9}{10}", "1 - (10 + 9/10)"),
        (r"2\frac{x}{3} + 2\frac{3}{2} + 0.5\frac12", "2*(x/3) + 2*(3/2) + 0.5*(1/2)"),
        (r"x^2\frac{1}{2}", "x^2*(1/2)"),
        ("4.5e33 + 3e6 + 1e-5 + 2.5E-3", "4.5e33 + 3000000 + 0.00001 + 0.0025"),
        ("2e-1", "2*e - 1"),
    ];
    assert_reads(&reader_of(InputNotation::Latex), Notation::Text, &cases);
}
