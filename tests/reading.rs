//! What a command and its options tell of the meaning of a line.

pub mod common;

use common::{assert_prints, assert_says, run};

#[test]
fn a_name_that_is_named_or_defined_is_a_variable() {
    assert_prints(&[
        ("diff --for phi", "phi^2", "2*phi"),
        ("solve --for phi", "2phi = 1", "phi = 1/2"),
        ("eval --at phi=3,Inf=1", "phi^2 + Inf", "10"),
        ("simplify --assume phi<0", "abs(phi)", "-phi"),
        ("simplify", "oo := y\nphi := 2\noo*phi", "oo := y\nphi := 2\n2*y"),
        ("simplify", "limit(1/x, x, oo)", "0"),
    ]);
    assert_says(0, &[("eval", "phi", "golden ratio"), ("eval --at x=phi", "x", "golden ratio")]);
    assert_eq!(run("eval --at E=2,xy=3", "E^xy").stderr, "");
}

#[test]
fn diff_takes_the_formula_that_an_equation_names() {
    assert_prints(&[
        ("diff", "y = x^2\ns = t^3\nx^2 = y\ny = 5", "2*x\n3*t^2\n2*x\n0"),
        ("diff", "f(x) = x^2\nf(t) = a*t^3\nf(x) + x", "2*x\n3*a*t^2\n3*a*x^2 + 1"),
        ("diff --for x,y", "z = x*y", "y, x"),
    ]);
    assert_says(0, &[("diff", "x^2 + y^2 = 1", "held constant")]);
}

#[test]
fn a_variable_inside_a_name_points_to_letters() {
    for (arguments, line) in
        [("solve --for m", "E = mc^2"), ("solve --for T", "P*V = nRT"), ("eval --at a=1,t=2", "at")]
    {
        assert!(run(arguments, line).stderr.contains("--letters"), "{line}");
    }
    assert_says(0, &[("diff --for t", "sin(wt)*2", "--letters")]);
}
