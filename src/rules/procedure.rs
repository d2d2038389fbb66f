//! The names of the algorithms that a rule can call. The engine implements them.

macro_rules! procedures {
    ($($variant:ident $name:literal $description:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Procedure { $(#[doc = $description] $variant),* }

        impl Procedure {
            /// Each procedure with its name and description.
            pub const ALL: &[(Procedure, &str, &str)] = &[$((Procedure::$variant, $name, $description)),*];
        }
    };
}

procedures! {
    Fold "fold" "Does exact arithmetic on the numbers among the operands. Rounds a term whose range allows just one result.",
    Collect "collect" "Adds like terms of a sum, or the exponents of like factors of a product.",
    Distribute "distribute" "Multiplies a number into a sum, or raises each factor of a product to a whole power.",
    Content "content" "Takes the sign and the common integer out of a sum that is a factor or a base.",
    Radical "radical" "Takes whole powers of numbers out of a root.",
    ReduceRoots "reduce-roots" "Joins the roots of a product, and takes whole powers of numbers and variables out of them.",
    PerfectPower "perfect-power" "Takes the exponent of a perfect power out of a logarithm or a base.",
    Expand "expand" "Multiplies out.",
    Factor "factor" "Factors a polynomial over the rationals.",
    Together "together" "Puts a sum over one denominator, in lowest terms.",
    OverNumber "over-number" "Puts a sum over the least whole number that its terms are divided by.",
    Cancel "cancel" "Cancels the common factors of a quotient.",
    Divide "divide" "Splits a quotient into a polynomial and a remainder.",
    Unfold "unfold" "Rewrites with the `unfold` rules, multiplies out and cancels.",
    Harmonics "harmonics" "Multiplies out a long sum of sines and cosines, and writes it with no square of a cosine, or with no product of two.",
    Open "open" "As `@unfold`, where there is a special function. Gammas and factorials a whole number apart are written by the lowest.",
    Denest "denest" "Takes the square or cube root of a sum that holds square roots.",
    Spread "spread" "Multiplies into one bracket, where something then cancels or meets other terms.",
    Tuck "tuck" "Moves a factor into a bracket where that is smaller, even if it makes fractions there.",
    Gather "gather" "Pulls a common factor that is not a polynomial out of some terms.",
    Nest "nest" "Pulls any common factor out of some terms.",
    CompleteSquare "complete-square" "Writes part of a sum as a square.",
    Absorb "absorb" "Moves numbers between a product and its brackets, to where fewest are needed.",
    GroupPowers "group-powers" "Writes factors with like exponents as one power.",
}

impl Procedure {
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn named(name: &str) -> Result<Self, String> {
        Self::ALL.iter().find(|(_, known, _)| *known == name).map(|(procedure, ..)| *procedure).ok_or_else(|| {
            let known: Vec<String> = Self::ALL.iter().map(|(_, name, _)| format!("@{name}")).collect();
            format!("there is no procedure @{name}; there are {}", known.join(", "))
        })
    }
}
