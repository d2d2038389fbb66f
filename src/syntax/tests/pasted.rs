//! Formulas as they are typed and pasted.

use super::*;

#[test]
fn signs_and_names_from_elsewhere_are_understood() {
    let cases = [
        ("(x−y)² + 2⋅x·y", "(x - y)^2 + 2*x*y"),
        ("2 × π ÷ πr + √4", "2*pi/pi*r + sqrt(4)"),
        ("x⁻¹y¹⁰ – 2ⁿ⁺¹ ≤ ∞", "x^-1*y^10 - 2^(n + 1) <= inf"),
        ("∛-8 + √(x)² + θ₁\u{a0}+\t\u{200b}1", "cbrt(-8) + sqrt(x)^2 + θ₁ + 1"),
        ("sin^2(x) + Cos(x)^2 + TAN²x", "sin(x)^2 + cos(x)^2 + tan(x)^2"),
        ("cos x sin y + sin 2x - ln|x| y", "cos(x)*sin(y) + sin(2*x) - ln(abs(x))*y"),
        ("sin cos x^2 * y + sin 2(x + 1)", "sin(cos(x^2))*y + sin(2*(x + 1))"),
        ("Max - Min + Max(a, b)^2", "Max - Min + max(a, b)^2"),
        ("np.sin(x)**2 + math.pi*numpy.power(x, 2)", "sin(x)^2 + pi*x^2"),
        ("add(mul(X0, X0), sub(X1, div(1, neg(X1))))", "X0*X0 + (X1 - 1/(-X1))"),
        ("square(x) + sqr(x) + Cube(x) + inv(x) + pow(x, y)", "x^2 + x^2 + x^3 + 1/x + x^y"),
        ("log1p(x) + log_3(x) + inv", "ln(1 + x) + log(x, 3) + inv"),
        ("1.5e−5 + cafe\u{301}", "0.000015 + cafe\u{301}"),
        ("y = (a)(b); # why", "y = a*b"),
        ("k(x, y) = x(y)", "k(x, y) = x*y"),
        ("area(r) = pi r^2", "area(r) = pi*r^2"),
        ("x(x) = 4", "x*x = 4"),
        ("a(x + 1) = 4", "a*(x + 1) = 4"),
        ("square(x) := x*x", "square(x) := x*x"),
    ];
    assert_reads(&Reader::default(), Notation::Text, &cases);
}

#[test]
fn rules_may_give_an_alias_their_own_meaning() {
    assert_eq!(parse_pattern("square(?a)").unwrap().to_string(), "square(?a)");
    let reader = Reader { functions: [Name::from("square")].into_iter().collect(), ..Reader::default() };
    assert_reads(&reader, Notation::Text, &[("square(x) + cube(x)", "square(x) + x^3")]);
}

#[test]
fn what_has_no_safe_reading_is_refused() {
    let cases = [
        ("sin(0,5)", "a comma inside a number", "sin(0,5)"),
        ("x = 0,5", "a comma inside a number", ","),
        ("ln^-1(x)", "ambiguous", "ln"),
        ("a max b", "is a function", "max"),
        ("x; y", "unexpected character", ";"),
        ("x²³⁺", "missing", "²³⁺"),
        ("square(x, y)", "takes 1 argument", "square(x, y)"),
        (r"\frac12", "--from latex", "\\"),
    ];
    assert_refuses(&Reader::default(), &cases);
}

#[test]
fn a_doubtful_reading_gets_a_note() {
    let (text, latex) = (Reader::default(), reader_of(InputNotation::Latex));
    let cases = [
        (&text, "x^2 + xy + y", Some("--letters")),
        (&text, "rate + t", None),
        (&text, "sqr t + sqtr(x)", Some("did you mean `sqrt`")),
        (&text, "sni(x)", Some("did you mean `sin`")),
        (&text, "foo(x)", None),
        (&text, "2sinx", Some("did you mean sin(x)")),
        (&text, "sin x/2", Some("sin x is read as sin(x)")),
        (&text, "sin x y", Some("is read as sin(x*y)")),
        (&text, "√2x", Some("√2 is read as sqrt(2)")),
        (&text, "cos 2x sin y", None),
        (&text, "sin^-1(x)", Some("is read as asin(x)")),
        (&text, "log(2,5)", Some("is read as log(2, 5)")),
        (&text, "log(2, 5)", None),
        (&latex, r"2\frac{3}{2}", Some("multiplies")),
        (&latex, "2e-3", Some(r"\times")),
        (&latex, r"\phi^2", Some("golden ratio")),
    ];
    for (reader, input, expected) in cases {
        let notes = reader.read(input).unwrap().notes;
        assert_eq!(notes.len(), usize::from(expected.is_some()), "{input}: {notes:?}");
        assert!(notes.iter().zip(expected).all(|(note, part)| note.message.contains(part)), "{notes:?}");
    }
}
