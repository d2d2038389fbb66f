//! What Python, C and Rust each call things. Their functions are in the table of functions.
//!
//! In a template `$0` is the first argument, and `#0` is the same in brackets unless it is an atom.

use std::ops::RangeInclusive;

use super::reserved;
use crate::expr::Target;

pub struct Language {
    pub name: &'static str,
    pub target: Target,
    /// What stands before the name of a function of the mathematics library.
    pub library: &'static str,
    /// Without one, powers are written with `**`.
    pub power: Option<&'static str>,
    /// A power whose exponent `N` is a small integer.
    pub integer_power: Option<&'static str>,
    pub copy_sign: &'static str,
    /// `$0` to the power `$1/$2`, which is real for a negative base if `$2` is odd.
    pub fractional_power: &'static str,
    pub pi: &'static str,
    pub e: &'static str,
    pub infinity: &'static str,
    /// What makes a whole number a float, where division needs that.
    pub point: &'static str,
    pub list: [&'static str; 2],
    /// What goes before and after `name = value`, for a shared subterm and for a result.
    pub temporary: [&'static str; 2],
    pub assignment: [&'static str; 2],
    /// A function, from its name, its parameters, its first statements and its value.
    pub definition: fn(&str, &[&str], &str, &str) -> String,
    /// `$1` if `$0` holds, and otherwise not a number.
    pub conditional: &'static str,
    /// `$1` if `$0` holds, and otherwise `$2`.
    pub choice: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    /// Whether a subterm with no value stops the program.
    pub raises: bool,
    /// What follows the name in the declaration of a list.
    pub array: &'static str,
    pub between_statements: &'static str,
    pub comment: [&'static str; 2],
    pub reserves: fn(&str) -> bool,
    /// Templates by the names of their functions, for a language that the table of functions does not list.
    pub functions: &'static [(&'static str, &'static str)],
    pub operators: Operators,
    pub identifiers: Identifiers,
}

pub struct Operators {
    pub times: &'static str,
    pub over: &'static str,
    pub power: &'static str,
    pub unequal: &'static str,
    /// The exponents that are written as integers, although other numbers are not.
    pub whole_exponents: RangeInclusive<i64>,
}

impl Operators {
    pub const USUAL: Self = Self { times: "*", over: "/", power: "**", unequal: " != ", whole_exponents: 0..=0 };
}

pub struct Identifiers {
    /// What the temporaries of a line start with.
    pub temporary: &'static str,
    pub longest: usize,
    pub ignores_case: bool,
}

impl Identifiers {
    const FREE: Self = Self { temporary: "_t", longest: usize::MAX, ignores_case: false };
    /// For a language whose names must start with a letter.
    pub const PLAIN: Self = Self { temporary: "tmp", longest: 63, ignores_case: false };

    pub fn is_temporary(&self, name: &str) -> bool {
        let numbers = name.strip_prefix(self.temporary).and_then(|rest| rest.split_once('_'));
        numbers.is_some_and(|(line, count)| line.parse::<usize>().is_ok() && count.parse::<usize>().is_ok())
    }

    /// The same for all the spellings that the language takes for one name.
    pub fn key(&self, name: &str) -> String {
        if self.ignores_case { name.to_ascii_lowercase() } else { name.into() }
    }
}

pub const PYTHON: Language = Language {
    name: "Python",
    target: Target::Python,
    library: "math.",
    power: None,
    integer_power: None,
    copy_sign: "math.copysign($0, $1)",
    fractional_power: "(math.pow(-1, $1)*math.pow(-#0, #1/#2) if $0 < 0 and #2 % 2 == 1 else math.pow($0, #1/#2))",
    pi: "math.pi",
    e: "math.e",
    infinity: "math.inf",
    point: "",
    list: ["[", "]"],
    temporary: ["", "; "],
    assignment: ["", ""],
    definition: |name, parameters, first, value| {
        format!("def {name}({}): {first}return {value}", parameters.join(", "))
    },
    conditional: "($1 if $0 else math.nan)",
    choice: "($1 if $0 else $2)",
    and: "$0 and $1",
    or: "($0 or $1)",
    raises: true,
    array: "",
    between_statements: "; ",
    comment: ["# ", ""],
    reserves: reserved::in_python,
    functions: &[],
    operators: Operators::USUAL,
    identifiers: Identifiers::FREE,
};

pub const C: Language = Language {
    name: "C",
    target: Target::C,
    library: "",
    power: Some("pow($0, $1)"),
    integer_power: None,
    copy_sign: "copysign($0, $1)",
    fractional_power: "($0 < 0.0 && fabs(fmod($2, 2.0)) == 1.0 ? pow(-1.0, $1)*pow(-#0, #1/#2) : pow($0, #1/#2))",
    // `M_PI` and `M_E` are not standard C.
    pi: "3.141592653589793",
    e: "2.718281828459045",
    infinity: "INFINITY",
    point: ".0",
    list: ["{", "}"],
    temporary: ["const double ", "; "],
    assignment: ["double ", ";"],
    definition: |name, parameters, first, value| {
        format!("double {name}(double {}) {{ {first}return {value}; }}", parameters.join(", double "))
    },
    conditional: "($0 ? $1 : NAN)",
    choice: "($0 ? $1 : $2)",
    and: "$0 && $1",
    or: "($0 || $1)",
    raises: false,
    array: "[]",
    between_statements: " ",
    comment: ["/* ", " */"],
    reserves: reserved::in_c,
    functions: &[],
    operators: Operators::USUAL,
    identifiers: Identifiers::FREE,
};

pub const RUST: Language = Language {
    name: "Rust",
    target: Target::Rust,
    library: "f64::",
    power: Some("f64::powf($0, $1)"),
    integer_power: Some("f64::powi($0, N)"),
    copy_sign: "f64::copysign($0, $1)",
    fractional_power: "(if $0 < 0.0 && f64::rem_euclid($2, 2.0) == 1.0 { f64::powf(-1.0, $1)*f64::powf(-#0, #1/#2) } \
                       else { f64::powf($0, #1/#2) })",
    pi: "std::f64::consts::PI",
    e: "std::f64::consts::E",
    infinity: "f64::INFINITY",
    point: ".0",
    list: ["[", "]"],
    temporary: ["let ", "; "],
    assignment: ["let ", ";"],
    definition: |name, parameters, first, value| {
        format!("fn {name}({}: f64) -> f64 {{ {first}{value} }}", parameters.join(": f64, "))
    },
    conditional: "(if $0 { $1 } else { f64::NAN })",
    choice: "(if $0 { $1 } else { $2 })",
    and: "$0 && $1",
    or: "($0 || $1)",
    raises: false,
    array: "",
    between_statements: " ",
    comment: ["/* ", " */"],
    reserves: reserved::in_rust,
    functions: &[],
    operators: Operators::USUAL,
    identifiers: Identifiers::FREE,
};
