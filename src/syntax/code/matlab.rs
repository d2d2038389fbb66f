//! MATLAB and Octave, element by element.

use super::languages::{Identifiers, Language, Operators};
use super::reserved;
use crate::expr::Target;

/// The keywords of both, and the functions that the code calls.
const RESERVED: &str = "arguments break case catch classdef continue do else elseif end end_try_catch \
    end_unwind_protect endarguments endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor \
    endproperties endspmd endswitch endwhile for function global if otherwise parfor persistent return spmd switch try \
    until unwind_protect unwind_protect_cleanup while nargin nargout varargin varargout \
    abs acos acosh acot and asin asinh atan atan2 atanh ceil cos cosh erf erfc exp floor gamma gammaln hypot Inf log \
    log10 log1p log2 max min mod nthroot or pi real round sign sin sinh sqrt tan tanh";

pub const MATLAB: Language = Language {
    name: "MATLAB",
    target: Target::Matlab,
    library: "",
    power: None,
    integer_power: None,
    copy_sign: "(#0.*sign($1))",
    fractional_power: "((1 - 2*(#0 < 0 & mod($2, 2) == 1)).^#1.*(#0.*(1 - 2*(#0 < 0 & mod($2, 2) == 1))).^(#1./#2))",
    pi: "pi",
    e: "exp(1)",
    infinity: "Inf",
    point: "",
    list: ["[", "]"],
    temporary: ["", "; "],
    assignment: ["", ";"],
    definition: |name, parameters, first, value| match (parameters.join(", "), first) {
        (parameters, "") => format!("{name} = @({parameters}) {value};"),
        (parameters, _) => format!("function value = {name}({parameters}), {first}value = {value}; end"),
    },
    // No operator chooses element by element. But `0/false` is not a number, and `max` passes over those.
    conditional: "(real($1) + 0./($0))",
    choice: "max(real($1) + 0./($0), real($2) + 0./~($0))",
    and: "and($0, $1)",
    or: "or($0, $1)",
    raises: false,
    array: "",
    between_statements: " ",
    comment: ["% ", ""],
    reserves: |name| reserved::lists(RESERVED, name) || Identifiers::PLAIN.is_temporary(name),
    functions: &[
        ("cbrt", "nthroot($0, 3)"),
        ("ln", "log($0)"),
        ("sign", "sign($0)"),
        ("min", "min($0, $1)"),
        ("max", "max($0, $1)"),
        ("mod", "mod($0, $1)"),
        ("acot", "acot($0 + 0)"),
        ("atan2", "atan2($0 + 0, $1)"),
        ("softplus", "(max($0, 0) + log1p(exp(-abs($0))))"),
        // `gammaln` takes no negative numbers, so those are reflected.
        (
            "lgamma",
            "max(gammaln(abs($0)) + 0./($0 > 0), log(abs(pi./(#0.*sin(pi*#0)))) - gammaln(abs($0)) + 0./($0 < 0))",
        ),
    ],
    operators: Operators { times: ".*", over: "./", power: ".^", unequal: " ~= ", ..Operators::USUAL },
    identifiers: Identifiers::PLAIN,
};
