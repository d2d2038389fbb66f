//! The rows: how each language spells comments, numbers and operators. Their functions are in `libraries`.

use super::Operator::{
    Add, And, Assign, BitAnd, BitOr, Colon, Compare, Divide, Else, If, Lambda, Like, Multiply, Negate, Not, Or,
    Postfix, Power, Question, Refused, Subtract,
};
use super::{Dialect, Flow, Indices, Layout, Numbers, Operator, Words, libraries};
use crate::expr::Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};

const NONE: Words = Words("");

pub const COMMON_OPERATORS: &[(&str, Operator)] = &[
    ("+", Add),
    ("-", Subtract),
    ("*", Multiply),
    ("/", Divide),
    ("<=", Compare(LessOrEqual)),
    (">=", Compare(GreaterOrEqual)),
    ("<", Compare(Less)),
    (">", Compare(Greater)),
    ("==", Compare(Equal)),
    ("=", Assign),
];

const STEP: Operator = Refused("changes a variable");
const BITS: Operator = Refused("works on the bits of integers");
const XOR: Operator = Refused("is exclusive or in this language, not a power");
const MATRICES: Operator = Refused("works on matrices");

const PLAIN_LAYOUT: Layout = Layout {
    comments: &[],
    block_comments: &[],
    comments_nest: false,
    blocks_stand_alone: false,
    continuation: None,
    flow: Flow::Lines,
    keywords: NONE,
    headers: NONE,
    idle: NONE,
    preamble: NONE,
    boundaries: NONE,
    declarers: NONE,
    real_types: NONE,
    integer_types: NONE,
    implicit_integers: "",
};

const PLAIN_NUMBERS: Numbers = Numbers {
    exponents: Words("e E"),
    suffixes: NONE,
    imaginary: NONE,
    precision: None,
    has_hexadecimals: false,
    has_separators: false,
    base_after_zero: Some(10),
};

const PLAIN: Dialect = Dialect {
    name: "",
    layout: PLAIN_LAYOUT,
    numbers: PLAIN_NUMBERS,
    operators: &[],
    powers_group_left: false,
    sign_binds_first: false,
    juxtaposes: false,
    divides_integers: false,
    tests_are_numbers: false,
    numbers_are_tests: false,
    ignores_case: false,
    indices: Indices::None,
    has_members: false,
    has_cells: false,
    has_matrices: false,
    library: libraries::EMPTY,
};

#[rustfmt::skip]
pub const C: Dialect = Dialect {
    name: "c",
    layout: Layout {
        comments: &["//"],
        block_comments: &[("/*", "*/")],
        continuation: Some("\\"),
        flow: Flow::Semicolons,
        keywords: Words(
            "# { } if else for while do switch case default break continue return goto typedef struct union enum \
             class namespace using template extern void public private protected",
        ),
        idle: Words("{"),
        preamble: Words("typedef namespace using template extern"),
        boundaries: Words("} void"),
        real_types: Words("double float real_T real_t casadi_real Scalar"),
        integer_types: Words(
            "int long short char signed unsigned bool size_t ptrdiff_t int8_t int16_t int32_t int64_t uint8_t \
             uint16_t uint32_t uint64_t int_T int32_T casadi_int",
        ),
        ..PLAIN_LAYOUT
    },
    numbers: Numbers {
        suffixes: Words("f F l L ll LL"), has_hexadecimals: true, base_after_zero: Some(8), ..PLAIN_NUMBERS
    },
    operators: &[
        ("++", STEP), ("--", STEP), ("<<", BITS), (">>", BITS), ("^", XOR), ("%", Like(libraries::REMAINDER)),
        ("!=", Compare(NotEqual)), ("&&", And), ("||", Or), ("!", Negate), ("&", BITS), ("|", BITS), ("~", BITS),
        ("?", Question), (":", Colon),
    ],
    divides_integers: true,
    tests_are_numbers: true,
    numbers_are_tests: true,
    indices: Indices::Square,
    has_members: true,
    library: libraries::C,
    ..PLAIN
};

#[rustfmt::skip]
pub const FORTRAN: Dialect = Dialect {
    name: "fortran",
    layout: Layout {
        comments: &["!"],
        continuation: Some("&"),
        flow: Flow::Columns,
        keywords: Words(
            "# program module subroutine function pure elemental recursive contains use implicit parameter dimension \
             common data save external intrinsic interface type public private include character logical if else \
             elseif endif do enddo end select case where forall call return stop continue cycle exit go goto print \
             write read format open close allocate deallocate",
        ),
        idle: Words("use implicit dimension external intrinsic public private"),
        boundaries: Words("program module subroutine function pure elemental recursive contains end"),
        real_types: Words("real double precision doubleprecision complex"),
        integer_types: Words("integer"),
        implicit_integers: "ijklmn",
        ..PLAIN_LAYOUT
    },
    numbers: Numbers { exponents: Words("e E d D q Q"), precision: Some('_'), ..PLAIN_NUMBERS },
    operators: &[
        ("**", Power), ("//", Refused("joins strings")), ("/=", Compare(NotEqual)), (".eq.", Compare(Equal)),
        (".ne.", Compare(NotEqual)), (".lt.", Compare(Less)), (".le.", Compare(LessOrEqual)),
        (".gt.", Compare(Greater)), (".ge.", Compare(GreaterOrEqual)), (".and.", And), (".or.", Or), (".not.", Not),
    ],
    divides_integers: true,
    ignores_case: true,
    indices: Indices::Round,
    library: libraries::FORTRAN,
    ..PLAIN
};

#[rustfmt::skip]
pub const MATLAB: Dialect = Dialect {
    name: "matlab",
    layout: Layout {
        comments: &["%", "#"],
        block_comments: &[("%{", "%}")],
        comments_nest: true,
        blocks_stand_alone: true,
        continuation: Some("..."),
        flow: Flow::Brackets,
        keywords: Words(
            "function end endfunction endif endfor endwhile if elseif else for parfor while switch case otherwise try \
             catch break continue return global persistent syms clear clc close format hold grid axis figure disp \
             fprintf plot load save tic toc",
        ),
        headers: Words("function syms global persistent"),
        idle: Words("end endif"),
        preamble: Words("syms clear clc close format"),
        boundaries: Words("function endfunction"),
        declarers: Words("sym"),
        ..PLAIN_LAYOUT
    },
    numbers: Numbers { exponents: Words("e E d D"), imaginary: Words("i j"), ..PLAIN_NUMBERS },
    operators: &[
        (".*", Multiply), ("./", Divide), (".^", Power), ("^", Power), (".'", MATRICES), ("'", MATRICES),
        (".\\", MATRICES), ("\\", MATRICES), ("~=", Compare(NotEqual)), ("&&", And), ("||", Or), ("&", And),
        ("|", Or), ("~", Negate), ("!=", Compare(NotEqual)), ("@", Lambda),
    ],
    has_matrices: true,
    powers_group_left: true,
    tests_are_numbers: true,
    numbers_are_tests: true,
    indices: Indices::Round,
    has_members: true,
    library: libraries::MATLAB,
    ..PLAIN
};

#[rustfmt::skip]
const fn python_operators(caret: Operator) -> [(&'static str, Operator); 16] {
    [
        ("^", caret), ("**", Power), ("//", Like("floor(x/y)")), ("%", Like("mod(x, y)")), ("<<", BITS), (">>", BITS),
        ("@", MATRICES), ("!=", Compare(NotEqual)), ("and", And), ("or", Or), ("not", Not), ("&", BitAnd),
        ("|", BitOr), ("~", Negate), ("if", If), ("else", Else),
    ]
}

pub const PYTHON: Dialect = Dialect {
    name: "python",
    layout: Layout {
        comments: &["#"],
        block_comments: &[("\"\"\"", "\"\"\""), ("'''", "'''")],
        continuation: Some("\\"),
        flow: Flow::Brackets,
        keywords: Words(
            "@ import from def class return if elif else for while with try except finally raise assert pass break \
             continue global nonlocal del yield async print",
        ),
        headers: Words("def"),
        idle: Words("pass"),
        preamble: Words("@ import from"),
        boundaries: Words("def"),
        declarers: Words("symbols Symbol Function"),
        ..PLAIN_LAYOUT
    },
    numbers: Numbers {
        imaginary: Words("j J"),
        has_hexadecimals: true,
        has_separators: true,
        base_after_zero: None,
        ..PLAIN_NUMBERS
    },
    operators: &python_operators(XOR),
    tests_are_numbers: true,
    indices: Indices::Square,
    has_members: true,
    library: libraries::PYTHON,
    ..PLAIN
};

/// As `sympify` reads it, which takes `^` for a power.
pub const SYMPY: Dialect = Dialect {
    name: "sympy",
    operators: &python_operators(Power),
    tests_are_numbers: false,
    library: libraries::SYMPY,
    ..PYTHON
};

#[rustfmt::skip]
pub const MATHEMATICA: Dialect = Dialect {
    name: "mathematica",
    layout: Layout {
        block_comments: &[("(*", "*)")],
        comments_nest: true,
        continuation: Some("\\"),
        flow: Flow::Operators,
        keywords: Words("Clear ClearAll Remove Print Needs Get Begin BeginPackage End EndPackage Do For While Export"),
        preamble: Words("Clear ClearAll Remove"),
        ..PLAIN_LAYOUT
    },
    numbers: Numbers { exponents: Words("*^"), precision: Some('`'), ..PLAIN_NUMBERS },
    operators: &[
        ("++", STEP), ("--", STEP), ("**", Refused("is a product that does not commute")), ("^", Power),
        ("/.", Refused("applies rules")), ("//", Refused("applies a function")), ("->", Refused("makes a rule")),
        (":=", Assign), ("!=", Compare(NotEqual)), ("!!", Refused("is the double factorial")),
        ("!", Postfix("factorial(x)")), ("&&", And), ("||", Or),
    ],
    juxtaposes: true,
    library: libraries::MATHEMATICA,
    ..PLAIN
};

#[rustfmt::skip]
pub const EXCEL: Dialect = Dialect {
    name: "excel",
    operators: &[
        ("^", Power), ("%", Postfix("x/100")), ("<>", Compare(NotEqual)), ("=", Compare(Equal)),
        ("&", Refused("joins text")), (":", Refused("makes a range of cells")), ("!", Refused("names another sheet")),
        (";", Refused("belongs to a locale with decimal commas: write commas and points")),
    ],
    powers_group_left: true,
    sign_binds_first: true,
    tests_are_numbers: true,
    numbers_are_tests: true,
    ignores_case: true,
    has_cells: true,
    library: libraries::EXCEL,
    ..PLAIN
};

pub const GPLEARN: Dialect = Dialect {
    name: "gplearn",
    layout: Layout { comments: &["#"], ..PLAIN_LAYOUT },
    library: libraries::GPLEARN,
    ..PLAIN
};
