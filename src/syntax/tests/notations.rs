//! The notations other than text and s-expressions.

use super::*;

#[test]
fn latex_is_read() {
    let cases = [
        (r"\frac{x^{2} - 1}{x - 1}", "(x^2 - 1)/(x - 1)"),
        (r"$\left(\sqrt{x}\right)^2 \cdot 2$.", "sqrt(x)^2*2"),
        (r"\[ \boxed{x = -\dfrac{2a}{3}} \]", "x = -2*a/3"),
        (r"2\boxed{a + b} + \frac12 + \frac1x\,y", "2*(a + b) + 1/2 + 1/x*y"),
        (r"\sqrt[3]{x} + \sqrt2 x + e^xy + x^\alpha", "root(x, 3) + sqrt(2)*x + e^x*y + x^alpha"),
        (r"x_1x_{12}^2 + v_{\mathrm{max}} + \theta_0 + a_\beta", "x_1*x_12^2 + v_max + theta_0 + a_beta"),
        (r"\sin^2 x + \cos 2\pi x + \sin{\left(x \right)} + sin(x)", "sin(x)^2 + cos(2*pi*x) + sin(x) + sin(x)"),
        (r"\log_2 8 + \log_{b}(x) + \ln\left|x\right| + \arctan x", "log(8, 2) + log(x, b) + ln(abs(x)) + atan(x)"),
        (r"\gamma(x + 1) + \Gamma(x) + f{\left(x \right)}", "gamma*(x + 1) + gamma(x) + f(x)"),
        (r"\operatorname{foo}(x) + ab[c + 1] \bmod \lfloor x \rfloor", "foo(x) + mod(a*b*(c + 1), floor(x))"),
        (r"1.5 \times 10^{-9} \le 6 \div 2 \times 10^3", "1.5e-9 <= 6/2*10^3"),
    ];
    let reader = reader_of(InputNotation::Latex);
    assert_reads(&reader, Notation::Text, &cases);
    let faults = [
        (r"\int x", "not supported", r"\int"),
        (r"\frac{1}{x", "never closed", "{"),
        (r"\frac{dy}{dx} x^2", "derivative", r"\frac"),
        (r"x^23", "braces", "23"),
        (r"x_{n+1}", "not a name", "x_{n+1}"),
        (r"0{,}5", "comma", "{,}"),
        (r"5 \# x", "not supported", r"\#"),
    ];
    assert_refuses(&reader, &faults);
}

#[test]
fn reverse_polish_is_read() {
    let cases = [
        ("12 2 3 + *", "12*(2 + 3)"),
        ("x neg -2 ^ sin 3 ! % # why", "mod(sin((-x)^-2), factorial(3))"),
        ("a b max c d max:3 f:1 x 2 log:2 -", "f(max(max(a, b), c, d)) - log(x, 2)"),
        ("x -2 = x 2 = ,", "x = -2, x = 2"),
    ];
    let reader = reader_of(InputNotation::Rpn);
    assert_reads(&reader, Notation::Text, &cases);
    let faults = [
        ("1 +", "takes 2 from the stack, which holds 1", "+"),
        ("1 2 3 +", "2 values are left", "+"),
        ("0,5 x *", "comma", "0,5"),
        ("a b = 1 +", "top of a line", "+"),
    ];
    assert_refuses(&reader, &faults);
}

#[test]
fn each_notation_is_written() {
    let cases = [
        (Notation::Rpn, "A + B*C - D", "A B C * + D -"),
        (Notation::Rpn, "-f(gamma, -1)", "gamma:0 -1 f:2 neg"),
        (Notation::Unicode, "3x^2 - sqrt(x)/pi - sqrt(2) >= -x^-12", "3·x² − √x/π − √2 ≥ −x⁻¹²"),
        (Notation::Latex, "(3cos(x + 1))/2", r"\frac{3 \cos\left(x + 1\right)}{2}"),
        (
            Notation::Latex,
            "-2x/3 + (1/2)^x*2 + x(x + 1)",
            r"-\frac{2 x}{3} + \left(\frac{1}{2}\right)^{x} \cdot 2 + x \left(x + 1\right)",
        ),
        (
            Notation::Latex,
            "a_b_c*alpha_1 + my_f(1e-9)",
            r"\mathit{a\_b\_c} \cdot \alpha_{1} + \operatorname{my\_f}\left(1 \times 10^{-9}\right)",
        ),
        (Notation::Latex, "sin(x)^2 != cbrt(x), x = 2", r"\sin^{2}\left(x\right) \neq \sqrt[3]{x}, x = 2"),
        (
            Notation::Dot,
            "x*x",
            r#"digraph { ordering=out; n0 [label="x", shape=box]; n1 [label="*"]; n1 -> n0; n1 -> n0; }"#,
        ),
    ];
    for (notation, input, expected) in cases {
        assert_reads(&Reader::default(), notation, &[(input, expected)]);
    }
}

#[test]
fn mathml_is_set_as_in_a_textbook() {
    let cases = [
        ("-x/2", "−</mo><mfrac><mrow><mi>x</mi></mrow><mrow><mn>2</mn></mrow></mfrac>"),
        ("f(g(x/2)*(y + 1))", "<mi>f</mi><mo>&#x2061;</mo><mrow><mo>(</mo><mi>g</mi>"),
        ("f(g(x/2)*(y + 1))", "<mn>1</mn><mo stretchy=\"false\">)</mo></mrow><mo>)</mo>"),
        ("x sin(x)^2", "<mi>x</mi><mo rspace=\"0.17em\">&#x2062;</mo><msup>"),
        ("2 theta_1", "<mn>2</mn><mo>&#x2062;</mo><msub><mi>θ</mi><mrow><mn>1</mn></mrow></msub>"),
        ("root(x, n) < pi", "<mroot><mrow><mi>x</mi></mrow><mrow><mi>n</mi></mrow></mroot><mo>&lt;</mo><mi>π</mi>"),
    ];
    for (input, expected) in cases {
        let printed = print(&parse(input).unwrap(), Notation::Mathml).unwrap();
        assert!(printed.contains(expected), "{printed}");
    }
    assert!(print(&Expr::variable("<b>&"), Notation::Mathml).unwrap().contains("<mi>&lt;b&gt;&amp;</mi>"));
}

#[test]
fn mathml_is_well_formed() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..1000 {
        let printed = print(&random_expr(&mut rng, 4), Notation::Mathml).unwrap();
        let mut open = vec![("", 0)];
        for tag in printed.split('<').skip(1).filter_map(|tag| tag.split([' ', '>']).next()) {
            if let Some(name) = tag.strip_prefix('/') {
                let (opened, children) = open.pop().unwrap();
                let takes_two = ["mfrac", "msup", "msub", "mroot"].contains(&name);
                assert!(opened == name && (!takes_two || children == 2), "{printed}");
            } else {
                open.last_mut().unwrap().1 += 1;
                open.push((tag, 0));
            }
        }
        assert_eq!(open, [("", 1)]);
    }
}

#[test]
fn the_shunting_yard_shows_each_token() {
    let expected = [
        "token  action                output         stack",
        "A      output                A",
        "+      push +                A              +",
        "B      output                A B            +",
        "*      push *                A B            + *",
        "C      output                A B C          + *",
        "-      pop *, pop +, push -  A B C * +      -",
        "D      output                A B C * + D    -",
        "end    pop -                 A B C * + D -",
    ];
    assert_eq!(shunting_yard::lines(&shunting_yard::table(&parse("A + B*C - D").unwrap()).unwrap()), expected);
}

#[test]
fn the_shunting_yard_ends_with_the_reverse_polish_text() {
    let mut rng = fastrand::Rng::with_seed(4);
    let lines = ["x = -2, max(x, 1, 2) > 0, y", "k(x, y) := -0"].map(|line| parse(line).unwrap());
    for expr in (0..1000).map(|_| random_expr(&mut rng, 4)).chain(lines) {
        let rows = shunting_yard::table(&expr).unwrap();
        assert_eq!(rows.last().unwrap().output, print(&expr, Notation::Rpn).unwrap());
    }
}
