//! Python on NumPy's arrays, element by element. What NumPy lacks comes from SciPy.

use super::languages::{Language, Operators, PYTHON};
use super::reserved;
use crate::expr::Target;

pub const NUMPY: Language = Language {
    name: "NumPy",
    target: Target::NumPy,
    library: "np.",
    copy_sign: "np.copysign($0, $1)",
    fractional_power: "(np.where((#0 < 0) & (#2 % 2 == 1), -1.0, 1.0)**#1\
                       *np.where(#2 % 2 == 1, np.abs($0), $0)**(#1/#2))",
    pi: "np.pi",
    e: "np.e",
    infinity: "np.inf",
    // An array of integers would overflow, and has no negative powers.
    point: ".0",
    conditional: "np.where($0, $1, np.nan)",
    choice: "np.where($0, $1, $2)",
    and: "np.logical_and($0, $1)",
    or: "np.logical_or($0, $1)",
    raises: false,
    reserves: |name| reserved::in_python(name) || reserved::lists("np scipy float", name),
    functions: &[
        ("ln", "np.log($0)"),
        ("sign", "np.sign($0)"),
        ("round", "(np.trunc($0) + np.trunc(2*np.fmod($0, 1)))"),
        ("min", "np.minimum($0, $1)"),
        ("max", "np.maximum($0, $1)"),
        ("mod", "np.mod($0, $1)"),
        ("asin", "np.arcsin($0)"),
        ("acos", "np.arccos($0)"),
        ("atan", "np.arctan($0)"),
        ("acot", "np.arctan2(np.where($0 < 0, -1.0, 1.0), np.abs($0))"),
        ("atan2", "np.arctan2($0 + 0.0, $1)"),
        ("asinh", "np.arcsinh($0)"),
        ("acosh", "np.arccosh($0)"),
        ("atanh", "np.arctanh($0)"),
        ("softplus", "np.logaddexp(0.0, $0)"),
        ("gamma", "scipy.special.gamma($0)"),
        ("lgamma", "scipy.special.gammaln($0)"),
        ("erf", "scipy.special.erf($0)"),
        ("erfc", "scipy.special.erfc($0)"),
    ],
    operators: Operators { whole_exponents: 0..=64, ..PYTHON.operators },
    ..PYTHON
};
