//! What is said of a function that nothing defines, and of one that is called in another program's way.

use super::{Note, build, function_near};

pub(super) const TOPIC: &str = "unknown function";

pub const NO_INTEGRATION: &str =
    "there is no symbolic integration; nintegrate(f, x, from, to) gives the value of a definite integral";

/// The names that people use, with the call that does what they mean.
const CALLS: [(&str, &str); 14] = [
    ("sum summation", "sum(k^2, k, 1, 10)"),
    ("product prod", "product(k, k, 1, 10)"),
    ("limit lim", "limit(sin(x)/x, x, 0)"),
    ("taylor series maclaurin", "taylor(sin(x), x, 0, 5)"),
    ("nintegrate", "nintegrate(x^2, x, 0, 1)"),
    ("diff derivative deriv derive differentiate", "diff(x^2, x)"),
    ("subs substitute replace", "subs(x^2, x, 3)"),
    ("ncr choose comb nchoosek", "binomial(5, 2)"),
    ("fact", "factorial(5)"),
    ("lg", "log10(x)"),
    ("tg", "tan(x)"),
    ("ctg cotan", "cot(x)"),
    ("cosec", "csc(x)"),
    ("hcf gcf", "gcd(12, 18)"),
];

pub fn is_integral(name: &str) -> bool {
    ["integrate", "integral", "int"].iter().any(|own| own.eq_ignore_ascii_case(name))
}

/// How to write what the name stands for elsewhere.
pub fn usage(name: &str) -> Option<String> {
    let is_listed = |names: &str| names.split(' ').any(|own| own.eq_ignore_ascii_case(name));
    match CALLS.iter().find(|(names, _)| is_listed(names)) {
        Some((_, call)) => Some(format!("did you mean a call such as {call}?")),
        None if is_listed("solve simplify eval plot") => Some(format!("{name} is a command, and takes a whole line")),
        None => is_integral(name).then(|| NO_INTEGRATION.into()),
    }
}

/// What may have been meant by the name of an unknown function.
pub fn advice(name: &str) -> Option<String> {
    let misfit = || build::any_built_in(name).map(|_| "the built-in one takes other arguments".into());
    usage(name).or_else(misfit).or_else(|| function_near(name).map(|meant| format!("did you mean `{meant}`?")))
}

pub fn note(name: &str) -> Note {
    let advice = advice(name).map_or(", and stays as it is".into(), |advice| format!("; {advice}"));
    Note { topic: TOPIC, message: format!("`{}` is an unknown function{advice}", build::excerpt(name)) }
}

impl Note {
    /// Of the notes with one key, a file shows only the first. Each unknown function has its own.
    pub(crate) fn key(&self) -> (&'static str, &str) {
        let name = (self.topic == TOPIC).then(|| self.message.split('`').nth(1)).flatten();
        (self.topic, name.unwrap_or_default())
    }
}
