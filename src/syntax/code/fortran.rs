//! Fortran 2008 in free form.

use super::languages::{Identifiers, Language, Operators};
use super::reserved;
use crate::expr::Target;

/// Fortran keeps no names, but a variable would hide a function that the code calls.
const RESERVED: &str = "abs acos acosh aint anint asin asinh atan atan2 atanh cos cosh erf erfc exp gamma hypot \
    ieee_arithmetic ieee_positive_inf ieee_quiet_nan ieee_value log log10 log_gamma max merge min modulo sign sin sinh \
    sqrt tan tanh";

const COLUMNS: usize = 132;

pub const FORTRAN: Language = Language {
    name: "Fortran",
    target: Target::Fortran,
    library: "",
    power: None,
    integer_power: None,
    copy_sign: "sign($0, $1)",
    // A compiler refuses `(-1d0)**2d0`, so the -1 is not written as a constant.
    fractional_power: "merge((-modulo($2, 2d0))**#1*abs($0)**(#1/#2), #0**(#1/#2), $0 < 0d0 .and. modulo($2, 2d0) == 1d0)",
    pi: "3.141592653589793d0",
    e: "2.718281828459045d0",
    infinity: "ieee_value(0d0, ieee_positive_inf)",
    point: "d0",
    list: ["[", "]"],
    temporary: ["", "; "],
    assignment: ["", ""],
    definition: |name, parameters, first, value| {
        let head = format!("function {name}({}); implicit double precision (a-z)", parameters.join(", "));
        format!("{head}; double precision {name}, {}; {first}{name} = {value}; end function", parameters.join(", "))
    },
    conditional: "merge($1, ieee_value(0d0, ieee_quiet_nan), $0)",
    choice: "merge($1, $2, $0)",
    and: "$0 .and. $1",
    or: "($0 .or. $1)",
    raises: false,
    array: "",
    between_statements: "; ",
    comment: ["! ", ""],
    reserves: |name| {
        let name = name.to_ascii_lowercase();
        reserved::lists(RESERVED, &name) || Identifiers::PLAIN.is_temporary(&name)
    },
    functions: &[
        ("cbrt", "sign(abs($0)**(1d0/3d0), $0)"),
        ("ln", "log($0)"),
        ("log2", "(log($0)/log(2d0))"),
        ("sign", "merge(0d0, sign(1d0, $0), $0 == 0d0)"),
        // `floor` and `ceiling` give integers, which overflow.
        ("floor", "(aint($0) - merge(1d0, 0d0, aint($0) > $0))"),
        ("ceil", "(aint($0) + merge(1d0, 0d0, aint($0) < $0))"),
        ("round", "anint($0)"),
        ("mod", "modulo($0, $1)"),
        ("acot", "atan2(merge(-1d0, 1d0, $0 < 0d0), abs($0))"),
        ("atan2", "atan2(merge(0d0, $0, $0 == 0d0), $1)"),
        ("softplus", "(max($0, 0d0) + 2d0*atanh(1d0/(1d0 + 2d0*exp(abs($0)))))"),
        ("lgamma", "log_gamma($0)"),
    ],
    operators: Operators { unequal: " /= ", whole_exponents: -(1 << 30)..=1 << 30, ..Operators::USUAL },
    identifiers: Identifiers { ignores_case: true, ..Identifiers::PLAIN },
};

/// A line of ASCII, continued over as many as it needs. With `&` on both sides, a break may fall anywhere.
pub fn continued(mut line: &str) -> String {
    const START: &str = "        &";
    let (mut lines, mut room) = (String::new(), COLUMNS);
    while line.len() > room {
        let at = line[..room - 1].rfind(' ').filter(|space| *space > room / 2).map_or(room - 1, |space| space + 1);
        lines.extend([&line[..at], "&\n", START]);
        (line, room) = (&line[at..], COLUMNS - START.len());
    }
    lines + line
}
