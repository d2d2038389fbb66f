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
            let roots = plot(formula, Some(range)).unwrap().roots;
            let are_near = roots.iter().zip(*expected).all(|(found, root)| (found - root).abs() < 1e-6);
            assert!(roots.len() == expected.len() && are_near, "{formula} over {range:?}: {roots:?}");
        }
    }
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
            assert_eq!(plot(formula, Some(range)).unwrap().pieces.len(), count, "{formula} over {range:?}");
        }
    }
}

#[test]
fn the_chosen_frame_shows_what_matters() {
    for (formula, place) in [("x - 500", 500.0), ("1/(x + 70)", -70.0), ("sqrt(x - 100)", 100.0), ("5", 0.0)] {
        let [from, to] = plot(formula, None).unwrap().across;
        assert!(from < place && place < to, "{formula}: {from} to {to}");
    }
    assert!(plot("asin(x)", None).unwrap().across[1] < 2.0);
    assert!(plot("tan(x)", None).unwrap().up[1] < 30.0);
    assert!(plot("exp(-100*x^2)", None).unwrap().up[1] > 1.0);
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let rows = [
        ("x*y", None, "one variable"),
        ("f(x)", None, "unknown function"),
        ("x, x^2", None, "one formula"),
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
        let svg = plot(formula, None).unwrap().to_svg(640);
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{formula}");
    }
}
