//! The names that a language, or the library that the code needs, keeps for itself.

const PYTHON: &str = "False None True and as assert async await break class continue def del elif else except finally \
    for from global if import in is lambda nonlocal not or pass raise return try while with yield \
    math abs min max int";

const RUST: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield \
    main None Some Ok Err";

const C: &str = "alignas alignof asm auto bool break case char const constexpr continue default do double else enum \
    extern false float for goto if inline int long nullptr register restrict return short signed sizeof static \
    static_assert struct switch thread_local true typedef typeof typeof_unqual union unsigned void volatile while \
    main linux unix i386 errno NULL EOF abs labs llabs \
    math_errhandling float_t double_t signgam NAN INFINITY MAXFLOAT fpclassify signbit iscanonical iseqsig isfinite \
    isgreater isgreaterequal isless islessequal islessgreater isnormal issignaling issubnormal isunordered iszero";

/// The functions of `math.h` in C23, POSIX and GNU. Each has a variant for every type of float.
const C_FUNCTIONS: &str = "acos acosh acospi asin asinh asinpi atan atan2 atan2pi atanh atanpi canonicalize cbrt ceil \
    compoundn copysign cos cosh cospi drem erf erfc exp exp10 exp10m1 exp2 exp2m1 expm1 fabs fdim finite floor fma fmax \
    fmaximum fmaximum_mag fmaximum_mag_num fmaximum_num fmaxmag fmin fminimum fminimum_mag fminimum_mag_num \
    fminimum_num fminmag fmod frexp fromfp fromfpx gamma getpayload hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llogb \
    llrint llround log log10 log10p1 log1p log2 log2p1 logb logp1 lrint lround modf nan nearbyint nextafter nextdown \
    nexttoward nextup pow pow10 pown powr remainder remquo rint rootn round roundeven rsqrt scalb scalbln scalbn \
    setpayload setpayloadsig significand sin sincos sinh sinpi sqrt tan tanh tanpi tgamma totalorder totalordermag \
    trunc ufromfp ufromfpx y0 y1 yn";
const C_FLOAT_SUFFIXES: [&str; 9] = ["", "f", "l", "f16", "f32", "f64", "f128", "f32x", "f64x"];

/// Those that round to a narrower type, which stands before the name.
const C_NARROWING: &str = "add sub mul div fma sqrt";
const C_NARROW_PREFIXES: [&str; 6] = ["f", "d", "f32", "f64", "f32x", "f64x"];

const C_CONSTANTS: &str =
    "M_E M_LOG2E M_LOG10E M_LN2 M_LN10 M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2";
const C_MACRO_PREFIXES: [&str; 4] = ["FP_", "MATH_", "HUGE_VAL", "SNAN"];

pub fn lists(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

pub fn in_python(name: &str) -> bool {
    lists(PYTHON, name)
}

pub fn in_rust(name: &str) -> bool {
    lists(RUST, name)
}

pub fn in_c(name: &str) -> bool {
    let is_typed = |stem: &str| {
        lists(C_FUNCTIONS, stem)
            || lists(C_CONSTANTS, stem)
            || C_NARROW_PREFIXES.iter().filter_map(|prefix| stem.strip_prefix(prefix)).any(|op| lists(C_NARROWING, op))
    };
    // `lgammaf_r` is the reentrant `lgammaf`.
    let plain = name.strip_suffix("_r").filter(|stem| stem.contains("gamma")).unwrap_or(name);
    lists(C, name)
        || C_MACRO_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
        || C_FLOAT_SUFFIXES.iter().filter_map(|suffix| plain.strip_suffix(suffix)).any(is_typed)
}
