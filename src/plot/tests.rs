use std::f64::consts::PI;

use super::{Plot, Range};
use crate::error::Result;
use crate::syntax::parse;

fn plot(formula: &str, range: Option<Range>) -> Result<Plot> {
    Plot::new(&crate::Session::new(), &parse(formula)?, range)
}

#[test]
fn roots_are_marked_and_nothing_else() {
    let rows: &[(&str, &[f64])] = &[
        ("x^2 - 2", &[-(2f64.sqrt()), 2f64.sqrt()]),
        ("x^2 = 4", &[-2.0, 2.0]),
        ("y = t - 1", &[1.0]),
        ("(x - 1/3)^2", &[1.0 / 3.0]),
        ("x^2 + 1e-20", &[]),
        ("1/(x - 1/3)", &[]),
        ("(x - 1)^2/(x - 1)", &[]),
        ("tan(x)", &[-PI, 0.0, PI]),
        ("cos(x) + 1", &[-PI, PI]),
        ("abs(sin(x))", &[-PI, 0.0, PI]),
        ("sin(x)^2 + 1e-20", &[]),
        ("sin(x)^2/x", &[-PI, PI]),
        ("x = cos(x)", &[0.739_085_133]),
        ("floor(x) + 1/2", &[]),
        ("exp(-100*x^2)*(2 + sin(x))", &[]),
        ("sin(x)^2 + cos(x)^2 - 1", &[]),
    ];
    for (formula, expected) in rows {
        for range in [[-4.0, 4.0], [-3.7, 4.1]] {
            let roots = plot(formula, Some(range)).unwrap().graphs.remove(0).roots;
            let are_near = roots.iter().zip(*expected).all(|(found, root)| (found - root).abs() < 1e-6);
            assert!(roots.len() == expected.len() && are_near, "{formula} over {range:?}: {roots:?}");
        }
    }
}

#[test]
fn a_root_at_an_end_of_the_range_is_marked() {
    assert_eq!(plot("sin(x)", Some([-PI, PI])).unwrap().graphs[0].roots.len(), 3);
}

#[test]
fn the_curve_breaks_at_poles_and_jumps_only() {
    let rows = [
        ("x^3", 1),
        ("cbrt(x)", 1),
        ("atan(1000*x)", 1),
        ("exp(20*x)", 1),
        ("sqrt(1 - x^2)", 1),
        ("1/x", 2),
        ("1/(x - 1/3)^2", 2),
        ("x + 1e-9/(x - 1/3)", 2),
        ("ln(abs(x - 1/3))", 2),
        ("1/(x^2 - 0.6*x + 0.09)", 2),
        ("abs(x - 1/3)^(-x^2 - 1)", 2),
        ("exp(exp(2*x))", 1),
        ("sign(x)", 2),
        ("tan(x)^2", 3),
        ("abs(gamma(x))", 4),
        ("floor(x)", 6),
    ];
    for (formula, count) in rows {
        for range in [[-2.5, 2.5], [-2.3, 2.6]] {
            assert_eq!(plot(formula, Some(range)).unwrap().graphs[0].pieces.len(), count, "{formula} over {range:?}");
        }
    }
}

#[test]
fn the_chosen_frame_shows_what_matters() {
    for (formula, place) in [
        ("x - 500", 500.0),
        ("1/(x + 70)", -70.0),
        ("sqrt(x - 100)", 100.0),
        ("5", 0.0),
        ("x^2 - 100x + 5000", 50.0),
        ("sqrt(x - 100) + 1", 100.0),
    ] {
        let [from, to] = plot(formula, None).unwrap().across;
        assert!(from < place && place < to, "{formula}: {from} to {to}");
    }
    assert!(plot("sin(20*x)", None).unwrap().across[1] < 2.0);
    assert!(plot("asin(x)", None).unwrap().across[1] < 2.0);
    assert!(plot("tan(x)", None).unwrap().up[1] < 30.0);
    assert!(plot("exp(-100*x^2)", None).unwrap().up[1] > 1.0);
}

#[test]
fn the_heights_show_the_shape() {
    // Each frame holds the first range, and lies within the second.
    let rows = [
        ("x*exp(-x)", [-0.1, 0.367], [-2.0, 1.0]),
        ("x^x", [0.7, 2.0], [-1.0, 8.0]),
        ("gamma(x)", [-3.6, 2.4], [-15.0, 15.0]),
        ("tan(x)", [-3.0, 3.0], [-12.0, 12.0]),
        ("tan(x) - x", [-5.0, 5.0], [-30.0, 30.0]),
        ("1/x", [-0.5, 0.5], [-10.0, 10.0]),
        ("exp(x)", [0.0, 5.0], [-2.0, 40.0]),
        ("x^3 - x", [-0.39, 0.39], [-4.0, 4.0]),
        ("ln(x)", [-2.0, 0.6], [-8.0, 3.0]),
        ("sin(x)/x", [-0.21, 1.0], [-0.5, 1.2]),
        ("5", [5.0, 5.0], [0.0, 10.0]),
        ("floor(x)", [-10.0, 9.0], [-12.0, 12.0]),
        ("x^2, sin(x)", [-0.7, 1.0], [-4.0, 6.0]),
        ("1e6*x*exp(-x)", [0.0, 367e3], [-2e6, 1e6]),
    ];
    for (formula, least, most) in rows {
        for range in [None, Some([-10.0, 10.0]).filter(|_| !matches!(formula, "ln(x)" | "x^3 - x"))] {
            let [low, high] = plot(formula, range).unwrap().up;
            let fits = (most[0]..=least[0]).contains(&low) && (least[1]..=most[1]).contains(&high);
            assert!(fits, "{formula} over {range:?}: {low} to {high}");
        }
    }
    assert!(plot("exp(-x)*sin(x)", None).unwrap().up[1] < 1.0);
    assert!(plot("x^10", None).unwrap().up[1] < 20.0);
    for (formula, top) in [("x - 1", 9.0), ("x^2", 100.0), ("max(x, 0)", 10.0), ("ln(1 + exp(x))", 10.0)] {
        assert!(plot(formula, Some([-10.0, 10.0])).unwrap().up[1] > top, "{formula} is cut");
    }
}

#[test]
fn several_curves_are_told_apart() {
    let plot = plot("y = x^2, y = 4, y = x + 2", None).unwrap();
    assert!(plot.across[0] < -2.0 && plot.across[1] > 2.0, "the crossings are in the frame");
    let svg = plot.to_svg(640);
    for (number, name) in ["x²", "4", "x + 2"].into_iter().enumerate() {
        assert_eq!(svg.matches(&format!("curve-{number}")).count(), 2, "one in the frame, and one in the legend");
        assert!(svg.contains(&format!(r#""start">{name}<"#)), "{name}");
    }
    let text = plot.to_text(false);
    assert!(text.ends_with("••• x²   zero at x ≈ 0\n+++ 4\nooo x + 2   zero at x ≈ −2\n"), "{text}");
    assert!(plot.to_text(true).contains("\x1b[35m") && !text.contains('\x1b'));
}

#[test]
fn labels_are_whole_in_a_terminal() {
    let text = plot("x - 2000001", Some([1e6, 1e6 + 0.01])).unwrap().to_text(false);
    assert!(text.contains("−1.000000996e6 ┤") && text.contains(" 1.000000005e6 "), "{text}");
    assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let rows = [
        ("x*y", None, "one variable"),
        ("f(x)", None, "unknown function"),
        ("x, t", None, "one variable"),
        ("1, 2, 3, 4, 5, 6, 7", None, "up to 6 curves"),
        ("x, ln(x)", Some([-2.0, -1.0]), "`ln(x)` has no real value"),
        ("ln(x)", Some([-2.0, -1.0]), "no real value"),
        ("x", Some([1.0, 1.0]), "must rise"),
        ("x", Some([f64::NAN, 1.0]), "must rise"),
    ];
    for (formula, range, cause) in rows {
        let error = plot(formula, range).err().expect(formula);
        assert!(error.to_string().contains(cause), "{formula}: {error}");
    }
}

#[test]
fn extreme_values_give_finite_coordinates() {
    for formula in ["exp(exp(x))", "1e299*sin(x)", "1e-310*x", "0*x", "1e200", "sin(1/x)"] {
        let plot = plot(formula, None).unwrap();
        let pictures = plot.to_svg(640) + &plot.to_text(false);
        assert!(!pictures.contains("NaN") && !pictures.contains("inf"), "{formula}");
    }
}
