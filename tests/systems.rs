//! Systems that are not linear, and the special cases of those with coefficients.

mod common;

use common::{assert_prints, assert_says};

#[test]
fn polynomial_systems() {
    assert_prints(&[
        ("solve", "x^2 + y^2 = 1, x + y = 1", "x = 0, y = 1; x = 1, y = 0"),
        ("solve", "x*y = 6, x + y = 5", "x = 2, y = 3; x = 3, y = 2"),
        ("solve", "x*y = 1, x + y = 2", "x = 1, y = 1"),
        ("solve", "x^2 + y^2 = 1, x + y = 5", "no real solution"),
        ("solve", "x^2 = 1, y^2 = 4, x*y = 2", "x = -1, y = -2; x = 1, y = 2"),
        ("solve", "a*b = 2, b*c = 6, c*d = 12, a + d = 5", "a = 1, b = 2, c = 3, d = 4; a = 4, b = 1/2, c = 12, d = 1"),
        ("solve", "x^2 + y^2 = 2.5, x - y = 1.0", "x = -0.5, y = -1.5; x = 1.5, y = 0.5"),
        (
            "solve --digits 3",
            "x + y = 1, x*y = -1",
            "x = (1 - sqrt(5))/2 ≈ -0.618, y = (1 + sqrt(5))/2 ≈ 1.62; x = (1 + sqrt(5))/2 ≈ 1.62, y = (1 - sqrt(5))/2 ≈ -0.618",
        ),
        ("solve --digits 8", "x^5 - y = 1, y^5 - x = 1", "x ≈ 1.167304, y ≈ 1.167304"),
        ("solve --digits 1", "(x - 11)*(x - 12) = 0, x + y = 0", "x = 11, y = -11; x = 12, y = -12"),
        ("solve --complex", "x*y = 1, x + y = 0", "x = -i, y = i; x = i, y = -i"),
        ("solve --assume x>y", "x^2 + y^2 = 25, x*y = 12", "x = -3, y = -4; x = 4, y = 3"),
    ]);
}

#[test]
fn a_pole_is_no_solution() {
    assert_prints(&[
        ("solve", "(x^2 - 1)/(y - 1) = 0, x = y", "x = -1, y = -1"),
        ("solve", "x/y + y/x = 5/2, x^2 - y^2 = 3", "x = -2, y = -1; x = 2, y = 1"),
        ("solve", "(x^5 - x - 1)/(y*(x^5 - x - 1) + y^5 - y - 3) = 0, y^5 - y = 3", "no real solution"),
    ]);
}

#[test]
fn systems_with_functions() {
    assert_prints(&[
        ("solve --digits 3", "y = exp(x), y = 2", "x = ln(2) ≈ 0.693, y = 2"),
        ("solve", "y = sqrt(x), x + y = 6", "x = 4, y = 2"),
        ("solve", "sqrt(x) + sqrt(y) = 5, sqrt(x) - sqrt(y) = 1", "x = 9, y = 4"),
        ("solve", "ln(x) + ln(y) = ln(6), x - y = 1", "x = 3, y = 2"),
        ("solve --digits 6", "y = cos(x), y = 2x", "x ≈ 0.450184, y ≈ 0.900367"),
        ("solve --digits 3 --assume x>0 --assume x<2", "y = sin(x), 2y = 1", "x = pi/6 ≈ 0.524, y = 1/2"),
        ("solve", "x^y = 8, y = 3", "x = 2, y = 3"),
    ]);
}

#[test]
fn solutions_without_end() {
    assert_prints(&[
        ("solve", "x*y = 1, 2x*y = 2", "x = 1/y for every y if y != 0"),
        ("solve", "x*y = 0, x*(y - 1) = 0", "x = 0 for every y"),
        ("solve", "y = tan(x), y^3 = 1", "x = pi/4 + pi*n, y = 1 if integer(n)"),
        ("solve", "y = tan(x), y*cos(x) = 1", "no real solution"),
        ("solve --for x,y", "x^2 + y^2 = 0", "x = 0, y = 0"),
    ]);
    assert_says(1, &[("solve --for x,y", "x^5 + x*y + y^5 = 1", "formulas end at degree 3")]);
}

#[test]
fn the_general_case_comes_first_and_many_special_ones_are_summed_up() {
    assert_prints(&[
        ("solve", "x*y = a, x = b", "x = b, y = a/b if b != 0; x = 0 for every y if b = 0 and a = 0"),
        (
            "solve",
            "a*x = p, b*y = q, c*z = r",
            "x = p/a, y = q/b, z = r/c if a != 0 and b != 0 and c != 0; not solved if a*b*c = 0",
        ),
    ]);
}
