//! What Python, C and Rust each call things.
//!
//! In a template `$0` is the first argument, and `#0` is the same in brackets unless it is an atom.

use crate::expr::Function::{self, *};

pub struct Language {
    pub name: &'static str,
    /// What stands before the name of a function of the mathematics library.
    pub library: &'static str,
    /// The functions that the library lacks, or has under another name or with another meaning.
    pub templates: &'static [(Function, &'static str)],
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
    pub reserved: &'static str,
}

pub const PYTHON: Language = Language {
    name: "Python",
    library: "math.",
    templates: &[
        (Ln, "math.log($0)"),
        (Abs, "abs($0)"),
        (Min, "min($0, $1)"),
        (Max, "max($0, $1)"),
        (Cbrt, "math.copysign(abs($0)**(1/3), $0)"),
        (Sign, "(int($0 > 0) - int($0 < 0))"),
        (Round, "(math.trunc($0) + math.trunc(2*math.fmod($0, 1)))"),
        (Mod, "(#0 % #1)"),
        (Acot, "(math.atan(1/#0) if $0 else math.pi/2)"),
    ],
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
    reserved: "False None True and as assert async await break class continue def del elif else except finally for \
               from global if import in is lambda nonlocal not or pass raise return try while with yield \
               math abs min max int",
};

pub const C: Language = Language {
    name: "C",
    library: "",
    templates: &[
        (Ln, "log($0)"),
        (Abs, "fabs($0)"),
        (Min, "fmin($0, $1)"),
        (Max, "fmax($0, $1)"),
        (Gamma, "tgamma($0)"),
        (Sign, "($0 == 0.0 ? 0.0 : copysign(1.0, $0))"),
        (Mod, "(fmod($0, $1) + (fmod($0, $1)*copysign(1.0, $1) < 0.0 ? $1 : 0.0))"),
        (Acot, "($0 == 0.0 ? 1.5707963267948966 : atan(1.0/#0))"),
    ],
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
    reserved: "alignas alignof asm auto bool break case char const constexpr continue default do double else enum \
               extern false float for goto if inline int long nullptr register restrict return short signed sizeof \
               static static_assert struct switch thread_local true typedef typeof typeof_unqual union unsigned void \
               volatile while main linux unix errno math_errhandling float_t double_t NAN INFINITY HUGE_VAL NULL EOF \
               M_E M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_LN2 M_LN10 M_LOG2E M_LOG10E M_SQRT2 M_SQRT1_2 M_2_SQRTPI \
               pow fabs fmin fmax fmod tgamma copysign sqrt cbrt exp log log2 log10 floor ceil round \
               sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh",
};

pub const RUST: Language = Language {
    name: "Rust",
    library: "f64::",
    templates: &[
        (Min, "f64::min($0, $1)"),
        (Max, "f64::max($0, $1)"),
        // The standard library's own is not stable, but it links the one of C.
        (Gamma, "({ unsafe extern \"C\" { safe fn tgamma(x: f64) -> f64; } tgamma })($0)"),
        (Sign, "(if $0 == 0.0 { 0.0 } else { f64::signum($0) })"),
        (Mod, "(#0 % #1 + if #0 % #1*f64::signum($1) < 0.0 { $1 } else { 0.0 })"),
        (Acot, "(if $0 == 0.0 { std::f64::consts::FRAC_PI_2 } else { f64::atan(1.0/#0) })"),
    ],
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
    reserved: "abstract as async await become box break const continue crate do dyn else enum extern false final fn \
               for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static \
               struct super trait true try type typeof unsafe unsized use virtual where while yield \
               main None Some Ok Err",
};
