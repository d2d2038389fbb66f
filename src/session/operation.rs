//! The one list of operations. The command line, the REPL, the page and grammar files all take theirs from it.

macro_rules! operations {
    ($($variant:ident $name:literal $label:literal $summary:literal [$($takes:ident),*],)*) => {
        /// What a [`Request`](crate::Request) asks for.
        ///
        /// ```
        /// # use whittle::Operation;
        /// assert_eq!(Operation::named("solve"), Some(Operation::Solve));
        /// assert!(Operation::ALL.iter().any(|operation| operation.name() == "equal"));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Operation { $(#[doc = $summary] $variant),* }

        impl Operation {
            /// Every operation.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        static TABLE: &[Row] =
            &[$(Row { name: $name, label: $label, summary: $summary, takes: &[$(Takes::$takes),*] }),*];
    };
}

operations! {
    Simplify "simplify" "Simplify" "Print the simplest equal form of each formula" [Rules, Forms, Function, Exercises],
    Expand "expand" "Expand" "Multiply out products and powers" [Rules, Exercises],
    Factor "factor" "Factor" "Factor completely over the rationals; a number, into primes" [Rules, Exercises],
    Diff "diff" "Differentiate" "Print the derivative of each formula" [Rules, Variables, Exercises],
    Solve "solve" "Solve" "Solve an equation, an inequality, or a system joined by commas" [Rules, Variables, Equations, Exercises],
    Eval "eval" "Evaluate" "Print the value of each formula, to --digits correct digits" [Rules, Values, Exercises],
    Equal "equal" "Test equality" "Test A = B: true if proved, false with a point where the sides differ, or unknown" [Rules, Equations, Key],
    Compare "compare" "Compare costs" "Show each cost's best form, scored under every cost" [Rules, Forms],
    Convert "convert" "None" "Print formulas in another notation, with no rewriting" [Equations],
    Prove "prove" "Prove from the rules" "Derive A = B from the rules in force and nothing else: true, or unknown" [Rules, Equations],
}

struct Row {
    name: &'static str,
    label: &'static str,
    summary: &'static str,
    takes: &'static [Takes],
}

/// What an operation has a use for, and so what a front end offers with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    /// Rules, a cost and the other settings of simplifying.
    Rules,
    /// The variables to work on.
    Variables,
    /// Values for variables.
    Values,
    /// A number of forms to list.
    Forms,
    /// The name of one function to make of all the lines.
    Function,
    /// Lines such as `f(x) = 1`, which for other operations define `f`.
    Equations,
    /// A key to compare each line with, and how strictly.
    Key,
    /// The problems of a grammar file.
    Exercises,
}

impl Operation {
    /// The operation that the command line knows by this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|operation| operation.name() == name)
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].name
    }

    pub(crate) fn label(self) -> &'static str {
        TABLE[self as usize].label
    }

    pub(crate) fn summary(self) -> &'static str {
        TABLE[self as usize].summary
    }

    pub(crate) fn takes(self, what: Takes) -> bool {
        TABLE[self as usize].takes.contains(&what)
    }
}
