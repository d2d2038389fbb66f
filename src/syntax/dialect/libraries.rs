//! The constants and functions of each language, with what they mean there.

use super::Logic::{And, Cases, Compare, False, If, Not, Or, True};
use super::{ANY, Library, Words};
use crate::expr::Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};

/// It has the sign of the dividend, where `mod` has that of the divisor.
pub const REMAINDER: &str = "sign(x)*mod(abs(x), abs(y))";
const TOWARDS_ZERO: &str = "sign(x)*floor(abs(x))";
/// A half goes to the even neighbour, where `round` takes it away from zero.
const TO_EVEN: &str = "ceil(x/2 - 1/4) + floor(x/2 + 1/4)";
const NEAREST_REMAINDER: &str = "x - y*(ceil(x/(2*y) - 1/4) + floor(x/(2*y) + 1/4))";
const COPY_SIGN: &str = "piecewise(abs(x), y >= 0, -abs(x))";
const TO_PLACES: &str = "round(x*10^y)/10^y";

pub const EMPTY: Library = Library {
    modules: Words(""),
    endings: &[],
    constants: &[],
    usual: Words(""),
    others: &[],
    logic: &[],
    whole: Words(""),
    generic: Words(""),
    doubtful: Words(""),
};

#[rustfmt::skip]
pub const C: Library = Library {
    modules: Words("std::"),
    endings: &['f', 'l'],
    constants: &[
        (Words("M_PI numbers::pi"), "pi"), (Words("M_E numbers::e"), "e"), (Words("M_PI_2"), "pi/2"),
        (Words("M_PI_4"), "pi/4"), (Words("M_1_PI"), "1/pi"), (Words("M_2_PI"), "2/pi"),
        (Words("M_2_SQRTPI"), "2/sqrt(pi)"), (Words("M_SQRT2"), "sqrt(2)"), (Words("M_SQRT1_2"), "1/sqrt(2)"),
        (Words("M_LN2"), "ln(2)"), (Words("M_LN10"), "ln(10)"), (Words("M_LOG2E"), "1/ln(2)"),
        (Words("M_LOG10E"), "1/ln(10)"), (Words("INFINITY HUGE_VAL"), "inf"),
    ],
    usual: Words(
        "sqrt cbrt exp expm1 log1p log2 log10 pow abs fabs floor ceil round min max sin cos tan asin acos atan atan2 \
         sinh cosh tanh asinh acosh atanh hypot erf erfc lgamma",
    ),
    others: &[
        (Words("log"), 1, "ln(x)"), (Words("exp2"), 1, "2^x"), (Words("tgamma"), 1, "gamma(x)"),
        (Words("fmin"), 2, "min(x, y)"), (Words("fmax"), 2, "max(x, y)"), (Words("fdim"), 2, "max(x - y, 0)"),
        (Words("fma"), 3, "x*y + z"), (Words("fmod"), 2, REMAINDER), (Words("remainder"), 2, NEAREST_REMAINDER),
        (Words("trunc int long"), 1, TOWARDS_ZERO), (Words("rint nearbyint lrint llrint"), 1, TO_EVEN),
        (Words("lround llround"), 1, "round(x)"), (Words("labs llabs"), 1, "abs(x)"), (Words("copysign"), 2, COPY_SIGN),
        (Words("ldexp scalbn"), 2, "x*2^y"), (Words("double float Scalar"), 1, "x"),
        (Words("hypot"), 3, "sqrt(x^2 + y^2 + z^2)"), (Words("exp10"), 1, "10^x"),
        // The helpers in the code that CasADi and MATLAB Coder write.
        (Words("casadi_sq"), 1, "x^2"), (Words("casadi_sign"), 1, "sign(x)"), (Words("casadi_fabs"), 1, "abs(x)"),
        (Words("casadi_fmin"), 2, "min(x, y)"), (Words("casadi_fmax"), 2, "max(x, y)"),
        (Words("casadi_log1p"), 1, "ln(1 + x)"), (Words("casadi_expm1"), 1, "exp(x) - 1"),
        (Words("casadi_hypot rt_hypotd_snf"), 2, "hypot(x, y)"), (Words("rt_powd_snf"), 2, "x^y"),
        (Words("rt_atan2d_snf"), 2, "atan2(x, y)"),
    ],
    logic: &[(Words("true"), True), (Words("false"), False)],
    whole: Words("int long lrint llrint lround llround labs llabs sizeof strlen"),
    generic: Words("abs min max"),
    ..EMPTY
};

#[rustfmt::skip]
pub const FORTRAN: Library = Library {
    usual: Words(
        "sqrt exp log10 abs floor ceiling min max sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh \
         hypot erf erfc gamma",
    ),
    others: &[
        (Words("log alog dlog"), 1, "ln(x)"), (Words("alog10 dlog10"), 1, "log10(x)"), (Words("dsqrt"), 1, "sqrt(x)"),
        (Words("dexp"), 1, "exp(x)"), (Words("dabs iabs"), 1, "abs(x)"), (Words("dsin"), 1, "sin(x)"),
        (Words("dcos"), 1, "cos(x)"), (Words("dtan"), 1, "tan(x)"), (Words("dasin"), 1, "asin(x)"),
        (Words("dacos"), 1, "acos(x)"), (Words("datan"), 1, "atan(x)"), (Words("atan datan2"), 2, "atan2(x, y)"),
        (Words("dsinh"), 1, "sinh(x)"), (Words("dcosh"), 1, "cosh(x)"), (Words("dtanh"), 1, "tanh(x)"),
        (Words("derf"), 1, "erf(x)"), (Words("derfc"), 1, "erfc(x)"), (Words("dgamma"), 1, "gamma(x)"),
        (Words("log_gamma"), 1, "lgamma(x)"), (Words("sind"), 1, "sin(pi*x/180)"), (Words("cosd"), 1, "cos(pi*x/180)"),
        (Words("amax1 dmax1 max0"), ANY, "max(x, y)"), (Words("amin1 dmin1 min0"), ANY, "min(x, y)"),
        (Words("mod amod dmod"), 2, REMAINDER), (Words("modulo"), 2, "mod(x, y)"),
        (Words("sign dsign isign"), 2, COPY_SIGN), (Words("dim ddim idim"), 2, "max(x - y, 0)"),
        (Words("int ifix idint aint dint"), 1, TOWARDS_ZERO), (Words("nint idnint anint dnint"), 1, "round(x)"),
        (Words("dble float dfloat sngl"), 1, "x"), (Words("real"), 1, "re(x)"), (Words("real"), 2, "re(x)"),
        (Words("aimag dimag"), 1, "im(x)"), (Words("conjg dconjg"), 1, "conj(x)"),
        (Words("cmplx dcmplx"), 2, "x + y*i"), (Words("tand"), 1, "tan(pi*x/180)"), (Words("cotan dcotan"), 1, "cot(x)"),
        (Words("dasinh"), 1, "asinh(x)"), (Words("dacosh"), 1, "acosh(x)"), (Words("datanh"), 1, "atanh(x)"),
    ],
    logic: &[(Words("merge"), If(2))],
    whole: Words("int ifix idint nint idnint floor ceiling iabs isign idim max0 min0 size len count kind"),
    generic: Words("abs min max mod modulo sign dim"),
    ..EMPTY
};

/// Functions of MATLAB and Fortran that whittle has no values for. With numbers for arguments they look like arrays.
pub const WITHOUT_COUNTERPART: Words = Words(
    "sinc airy besselj bessely besseli besselk besselh erfinv erfcinv erfcx expint sinint cosint ellipke gammainc betainc \
     betaln zeta lambertw legendre bessel_j0 bessel_j1 bessel_jn bessel_y0 bessel_y1 bessel_yn erfc_scaled kind epsilon \
     huge tiny erfi dirac dawson fresnelc fresnels sinhint coshint logint ellipticK ellipticE igamma dlgama algama",
);

#[rustfmt::skip]
pub const MATLAB: Library = Library {
    constants: &[(Words("pi"), "pi"), (Words("Inf inf"), "inf")],
    usual: Words(
        "sqrt exp expm1 log1p log2 log10 power abs sign floor ceil round min max mod factorial gamma sin cos tan cot \
         sec csc asin acos atan acot asec acsc atan2 sinh cosh tanh coth sech csch asinh acosh atanh acoth asech \
         acsch hypot erf erfc conj heaviside",
    ),
    others: &[
        (Words("log reallog"), 1, "ln(x)"), (Words("realsqrt"), 1, "sqrt(x)"), (Words("nthroot"), 2, "root(x, y)"),
        (Words("realpow mpower"), 2, "x^y"), (Words("pow2"), 1, "2^x"), (Words("rem"), 2, REMAINDER),
        (Words("fix"), 1, TOWARDS_ZERO), (Words("round"), 2, TO_PLACES), (Words("double single sym vpa"), 1, "x"),
        (Words("sind"), 1, "sin(pi*x/180)"), (Words("cosd"), 1, "cos(pi*x/180)"), (Words("tand"), 1, "tan(pi*x/180)"),
        (Words("asind"), 1, "180*asin(x)/pi"), (Words("acosd"), 1, "180*acos(x)/pi"),
        (Words("atand"), 1, "180*atan(x)/pi"), (Words("deg2rad"), 1, "pi*x/180"), (Words("rad2deg"), 1, "180*x/pi"),
        (Words("real"), 1, "re(x)"), (Words("imag"), 1, "im(x)"), (Words("angle"), 1, "arg(x)"),
        (Words("gammaln"), 1, "ln(gamma(x))"), (Words("nchoosek"), 2, "binomial(x, y)"),
        (Words("psi"), 2, "polygamma(x, y)"), (Words("atan2d"), 2, "180*atan2(x, y)/pi"),
        (Words("sinpi"), 1, "sin(pi*x)"), (Words("cospi"), 1, "cos(pi*x)"),
        (Words("zeros ones eye"), 0, ""),
    ],
    logic: &[(Words("true"), True), (Words("false"), False)],
    doubtful: Words("i j"),
    ..EMPTY
};

#[rustfmt::skip]
pub const PYTHON: Library = Library {
    modules: Words("math. np. numpy. jnp. torch. scipy.special."),
    constants: &[
        (Words("pi"), "pi"), (Words("math.e np.e numpy.e jnp.e torch.e"), "e"), (Words("math.tau"), "2*pi"), (Words("inf"), "inf"),
    ],
    usual: Words(
        "sqrt cbrt exp expm1 log log1p log2 log10 pow power square abs fabs absolute sign floor ceil min max minimum \
         maximum mod factorial gamma lgamma sin cos tan asin acos atan atan2 arcsin arccos arctan arctan2 sinh cosh \
         tanh asinh acosh atanh arcsinh arccosh arctanh hypot erf erfc conj conjugate add subtract multiply divide",
    ),
    others: &[
        // NumPy's second argument is an axis, or the place for the result.
        (Words("np.max np.min numpy.max numpy.min jnp.max jnp.min torch.max torch.min"), 0, ""),
        (Words("np.log numpy.log jnp.log torch.log"), 1, "ln(x)"),
        // SciPy's is zero for a negative number.
        (Words("scipy.special.comb"), 0, ""),
        (Words("true_divide"), 2, "x/y"), (Words("float_power"), 2, "x^y"), (Words("logaddexp"), 2, "ln(exp(x) + exp(y))"),
        (Words("exp2"), 1, "2^x"), (Words("negative"), 1, "-x"), (Words("float float64"), 1, "x"),
        (Words("int trunc fix"), 1, TOWARDS_ZERO), (Words("round rint around"), 1, TO_EVEN),
        (Words("fmod"), 2, REMAINDER), (Words("math.remainder"), 2, NEAREST_REMAINDER),
        (Words("np.remainder numpy.remainder"), 2, "mod(x, y)"), (Words("copysign"), 2, COPY_SIGN),
        (Words("fmin"), 2, "min(x, y)"), (Words("fmax"), 2, "max(x, y)"), (Words("clip"), 3, "min(max(x, y), z)"),
        (Words("radians deg2rad"), 1, "pi*x/180"), (Words("degrees rad2deg"), 1, "180*x/pi"),
        (Words("real"), 1, "re(x)"), (Words("imag"), 1, "im(x)"), (Words("comb"), 2, "binomial(x, y)"),
        (Words("heaviside"), 2, "piecewise(0, x < 0, 1, x > 0, y)"),
    ],
    logic: &[(Words("True"), True), (Words("False"), False), (Words("where"), If(0))],
    ..EMPTY
};

#[rustfmt::skip]
pub const SYMPY: Library = Library {
    modules: Words("sp. sym. sympy."),
    constants: &[
        (Words("pi S.Pi"), "pi"), (Words("E S.Exp1"), "e"), (Words("I"), "i"), (Words("oo"), "inf"),
        (Words("GoldenRatio"), "phi"), (Words("S.Half"), "1/2"), (Words("S.One"), "1"), (Words("S.Zero"), "0"),
    ],
    usual: Words(
        "sqrt cbrt root exp log ln Abs abs sign floor ceiling Min Max Mod factorial gamma polygamma binomial sin cos \
         tan cot sec csc asin acos atan acot asec acsc atan2 sinh cosh tanh coth sech csch asinh acosh atanh acoth \
         asech acsch erf erfc re im conjugate arg Heaviside Add Mul Pow pow expand factor apart together",
    ),
    others: &[
        (Words("Rational"), 2, "x/y"), (Words("S Rational Float simplify"), 1, "x"),
        (Words("Integer"), 1, TOWARDS_ZERO),
        (Words("loggamma"), 1, "ln(gamma(x))"), (Words("digamma"), 1, "polygamma(0, x)"),
        (Words("frac"), 1, "x - floor(x)"), (Words("diff Derivative"), 2, "diff(x, y)"),
    ],
    logic: &[
        (Words("True true"), True), (Words("False false"), False), (Words("Piecewise"), Cases), (Words("And"), And),
        (Words("Or"), Or), (Words("Not"), Not), (Words("Eq"), Compare(Equal)), (Words("Ne"), Compare(NotEqual)),
        (Words("Lt"), Compare(Less)), (Words("Le"), Compare(LessOrEqual)), (Words("Gt"), Compare(Greater)),
        (Words("Ge"), Compare(GreaterOrEqual)),
    ],
    ..EMPTY
};

#[rustfmt::skip]
pub const MATHEMATICA: Library = Library {
    constants: &[
        (Words("Pi"), "pi"), (Words("E"), "e"), (Words("I"), "i"), (Words("Infinity"), "inf"),
        (Words("GoldenRatio"), "phi"), (Words("Degree"), "pi/180"),
    ],
    usual: Words(
        "Sqrt Exp Log2 Log10 Power Abs Sign Floor Ceiling Min Max Mod Factorial Gamma Binomial Sin Cos Tan Cot Sec \
         Csc ArcSin ArcCos ArcTan ArcCot ArcSec ArcCsc Sinh Cosh Tanh Coth Sech Csch ArcSinh ArcCosh ArcTanh ArcCoth \
         ArcSech ArcCsch Erf Erfc Re Im Conjugate Arg Subtract Divide Expand Factor Apart Together",
    ),
    others: &[
        (Words("Log"), 1, "ln(x)"), (Words("Log"), 2, "log(y, x)"), (Words("ArcTan"), 2, "atan2(y, x)"),
        (Words("CubeRoot"), 1, "cbrt(x)"), (Words("Surd"), 2, "root(x, y)"), (Words("Round"), 1, TO_EVEN),
        (Words("IntegerPart"), 1, TOWARDS_ZERO), (Words("Quotient"), 2, "floor(x/y)"), (Words("Rational"), 2, "x/y"),
        (Words("Complex"), 2, "x + y*i"), (Words("Plus"), ANY, "x + y"),
        (Words("Times"), ANY, "x*y"), (Words("Simplify FullSimplify"), 1, "x"),
        (Words("PolyGamma"), 1, "polygamma(0, x)"), (Words("PolyGamma"), 2, "polygamma(x, y)"),
        (Words("LogGamma"), 1, "ln(gamma(x))"), (Words("Ramp"), 1, "relu(x)"), (Words("D"), 2, "diff(x, y)"),
        (Words("LogisticSigmoid"), 1, "sigmoid(x)"), (Words("UnitStep"), 1, "piecewise(1, x >= 0, 0)"),
    ],
    logic: &[
        (Words("True"), True), (Words("False"), False), (Words("If"), If(0)), (Words("Piecewise"), Cases),
        (Words("And"), And), (Words("Or"), Or), (Words("Not"), Not),
    ],
    ..EMPTY
};

#[rustfmt::skip]
pub const EXCEL: Library = Library {
    usual: Words(
        "sqrt exp ln log10 power abs sign min max mod gamma sin cos tan cot sec csc asin acos atan sinh cosh tanh \
         coth sech csch asinh acosh atanh acoth erf erfc",
    ),
    others: &[
        (Words("pi"), 0, "pi"), (Words("log"), 1, "log10(x)"), (Words("log"), 2, "log(x, y)"),
        (Words("atan2"), 2, "atan2(y, x)"), (Words("acot"), 1, "pi/2 - atan(x)"), (Words("int"), 1, "floor(x)"),
        (Words("round"), 2, TO_PLACES), (Words("trunc"), 1, TOWARDS_ZERO),
        (Words("trunc rounddown"), 2, "sign(x)*floor(abs(x)*10^y)/10^y"),
        (Words("roundup"), 2, "sign(x)*ceil(abs(x)*10^y)/10^y"), (Words("floor"), 2, "y*floor(x/y)"),
        (Words("ceiling"), 2, "y*ceil(x/y)"), (Words("quotient"), 2, "sign(x/y)*floor(abs(x/y))"),
        (Words("fact"), 1, "factorial(floor(x))"), (Words("combin"), 2, "binomial(floor(x), floor(y))"),
        (Words("gammaln"), 1, "ln(gamma(x))"), (Words("sqrtpi"), 1, "sqrt(pi*x)"), (Words("radians"), 1, "pi*x/180"),
        (Words("degrees"), 1, "180*x/pi"), (Words("sum"), ANY, "x + y"), (Words("product"), ANY, "x*y"),
    ],
    logic: &[
        (Words("true"), True), (Words("false"), False), (Words("if"), If(0)), (Words("and"), And), (Words("or"), Or),
        (Words("not"), Not),
    ],
    ..EMPTY
};

#[rustfmt::skip]
pub const GPLEARN: Library = Library {
    usual: Words("add sub mul neg abs min max sin cos tan"),
    others: &[
        (Words("div"), 2, "piecewise(x/y, abs(y) > 0.001, 1)"), (Words("inv"), 1, "piecewise(1/x, abs(x) > 0.001, 0)"),
        (Words("log"), 1, "piecewise(ln(abs(x)), abs(x) > 0.001, 0)"), (Words("sqrt"), 1, "sqrt(abs(x))"),
        (Words("sig"), 1, "sigmoid(x)"),
    ],
    ..EMPTY
};
