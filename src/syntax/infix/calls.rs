//! Names and calls: `f(x)`, `sin x`, `sin^2(x)`, `√x`, and `a(x + 1)`, which is a product.

use std::borrow::Cow;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{DECIMAL_COMMA, Parser, RECENT_LEAVES, within_limit};
use crate::error::{Error, Result};
use crate::expr::{Expr, Function, Op, Relation};
use crate::limits;
use crate::syntax::build;
use crate::syntax::lexer::{Kind, Lexer, Token};
use crate::syntax::words::Word;
use crate::syntax::{Role, aliases, indexed, latex_lexer, unknown, yielding};

impl<'a> Parser<'a> {
    /// Whatever starts with a name.
    pub(super) fn named(&mut self) -> Result<Expr> {
        let token = self.advance()?;
        if self.next.text == "[" && !self.is_latex() {
            return self.call_in_square_brackets(token);
        }
        let opens = matches!(self.next.kind, Kind::Open | Kind::Brace);
        if opens && self.is_called(token) || !opens && self.takes_bare_argument(token, self.next.kind) {
            self.call(token)
        } else {
            if opens
                && !self.is_latex()
                && !self.builder.is_value(token.text)
                && yielding::function(token.text).is_some()
            {
                let message =
                    || format!("`{}` is also a variable on this line, so it multiplies the bracket", token.text);
                self.notes.add("variable or function", message);
            }
            if opens && token.text == "d" && !self.reader.is_variable("d") && self.has_differential() {
                self.notes.add("quotient", || "this d multiplies the bracket; a derivative is d/dx(f)".into());
            }
            self.leaf(token)
        }
    }

    pub(super) fn leaf(&mut self, token: Token<'a>) -> Result<Expr> {
        let slot = FxBuildHasher.hash_one(token.text) as usize % RECENT_LEAVES;
        if let Some((_, leaf)) = self.leaves[slot].as_ref().filter(|(text, _)| *text == token.text) {
            return Ok(leaf.clone());
        }
        let leaf = match token.kind {
            Kind::Number if token.text.is_ascii() => self.builder.number(token.text),
            Kind::Number => self.builder.number(&token.text.replace('−', "-")),
            _ => self.builder.name(&self.name(token)?),
        };
        let leaf = leaf.map_err(|error| error.at(token.span()))?;
        if leaf.as_variable().is_some() && !self.is_latex() {
            self.saw_name(token, false);
        }
        self.leaves[slot] = Some((token.text, leaf.clone()));
        Ok(leaf)
    }

    fn saw_name(&mut self, token: Token<'a>, is_called: bool) {
        if token.text.len() == 1 {
            self.notes.saw_letter(token.text.as_bytes()[0]);
        } else if !self.reader.is_variable(token.text) {
            let touches_number = self.line[..token.start].ends_with(|c: char| c.is_ascii_digit());
            let is_raised = !is_called && matches!(self.next.kind, Kind::Caret | Kind::Superscript);
            self.notes.saw_word(token.text, |text| Word { text, touches_number, is_raised, is_called });
        }
    }

    pub(super) fn spelling(&self, token: Token<'a>) -> Cow<'a, str> {
        match token.text {
            "π" => "pi".into(),
            "∞" => "inf".into(),
            "√" => "sqrt".into(),
            "∛" => "cbrt".into(),
            text if self.is_latex() => latex_lexer::name(text),
            text if text.contains(' ') => indexed::without_spaces(text).into(),
            text => text.into(),
        }
    }

    fn name(&self, token: Token<'a>) -> Result<Cow<'a, str>> {
        let name = self.spelling(token);
        if self.is_latex() && !crate::syntax::is_name(&name) {
            return Err(token.error(format!("{} is not a name: use only letters and digits", token.quoted())));
        }
        Ok(name)
    }

    /// Whether this name, standing before `(`, is called and does not multiply.
    fn is_called(&self, token: Token<'a>) -> bool {
        let name = &*self.spelling(token);
        if self.builder.is_value(name) {
            return false;
        }
        self.role == Role::Pattern
            || matches!(name, "f" | "g" | "h")
            || (build::built_in(name).is_some() && token.text != "\\gamma")
            || self.reader.functions.contains(name)
            || self.defined_function() == Some(token.text)
            || if self.is_latex() {
                token.text.starts_with("\\operatorname")
            } else {
                name.chars().nth(1).is_some() && !self.variables().contains(name)
            }
    }

    /// Whether this name is a function although `after` is no bracket.
    fn takes_bare_argument(&self, token: Token<'a>, after: Kind) -> bool {
        if token.text.len() == 1 || matches!(after, Kind::Times | Kind::Slash | Kind::Close | Kind::End) {
            return false;
        }
        let name = &*self.spelling(token);
        let starts_value = matches!(after, Kind::Number | Kind::Name);
        let applies = || match after {
            _ if token.is_radical() => true,
            Kind::Caret | Kind::Superscript | Kind::Subscript | Kind::Bar | Kind::Fence(_) | Kind::Fraction => {
                build::is_reserved(name)
            }
            // `a max b` must not pass for a product.
            _ => starts_value && build::built_in(name).is_some_and(|f| build::needs_argument(f) && !takes_several(f)),
        };
        applies() && !self.builder.is_value(name)
    }

    fn call(&mut self, token: Token<'a>) -> Result<Expr> {
        let name = self.name(token)?;
        let (mut index, mut exponent) = (None, None);
        if name == "log" && self.take(Kind::Subscript)? {
            self.check_one_digit()?;
            index = Some(("log", self.tex_argument()?));
        } else if token.text == "\\sqrt" && self.next.text == "[" {
            index = Some(("root", self.bracketed(Kind::Close, Self::sum)?));
        }
        if matches!(self.next.kind, Kind::Caret | Kind::Superscript) {
            exponent = Some(self.exponent()?);
        }
        let (bare, commas) = (!matches!(self.next.kind, Kind::Open | Kind::Brace), self.commas_in_numbers);
        let mut args = match self.next.kind {
            Kind::Open if self.is_of_cases(token, &name) => self.bracketed(Kind::Close, Self::arguments_of_cases)?,
            Kind::Open => self.bracketed(Kind::Close, Self::arguments).map_err(|error| match self.next.kind {
                // Other programs write `x = 0` and `(k, 1, 10)` here.
                Kind::Relation(_) | Kind::Comma => with_usage(error, &name),
                _ => error,
            })?,
            Kind::Brace => self.bracketed(Kind::EndBrace, Self::arguments)?,
            _ if token.text == "\\sqrt" => vec![self.check_one_digit().and_then(|()| self.tex_argument())?],
            _ => vec![self.bare_argument(token)?],
        };
        let mut name = index.as_ref().map_or(&*name, |(name, _)| name);
        args.extend(index.map(|(_, index)| index));
        let inverts = exponent.take_if(|exponent| *exponent == Expr::integer(-1)).is_some();
        if inverts {
            let inverse = build::built_in(&format!("a{name}")).map(Function::name);
            name = inverse.ok_or_else(|| token.error("a function to the power -1 is ambiguous: write 1/f(x)"))?;
        }
        let is_defined = build::built_in(name).is_none() && self.defined() == Some((token.text, Kind::Define));
        let call = if is_defined { build::own_call(name, args) } else { self.builder.call(name, args) };
        let has_comma = self.commas_in_numbers > commas;
        let call = call.map_err(|error| {
            let (span, error) = (token.start..self.last.end(), with_usage(error, name));
            if has_comma && unknown::usage(name).is_none() {
                Error::syntax(format!("{error}; if that is {DECIMAL_COMMA}"), span)
            } else {
                error.at(span)
            }
        })?;
        if inverts || (bare && self.could_go_on(token, &call)) || self.raises_unseen_group(token) {
            self.note_reading("bare argument", token.start, &call, "parentheses leave no doubt");
        }
        self.note_call(token, &call, has_comma);
        self.note_radians(&call);
        Ok(exponent.into_iter().fold(call, Expr::pow))
    }

    fn is_of_cases(&self, token: Token<'a>, name: &str) -> bool {
        yielding::function(name) == Some(Function::Piecewise)
            && self.role == Role::Formula
            && !self.reader.functions.contains(name)
            && self.defined() != Some((token.text, Kind::Define))
    }

    fn note_call(&mut self, token: Token<'a>, call: &Expr, has_comma: bool) {
        let comma_is_doubtful = match call.op() {
            Op::Apply(name) if !self.reader.functions.contains(name) => {
                if self.role == Role::Formula && self.defined_function() != Some(token.text) {
                    self.notes.saw_unknown_function(name);
                    if name.len() > 1 && !self.is_latex() {
                        self.saw_name(token, true);
                    }
                }
                true
            }
            op => matches!(op, Op::Call(Function::Log | Function::Min | Function::Max)),
        };
        if has_comma && comma_is_doubtful {
            self.note_reading("comma", token.start, call, "a comma separates arguments, and decimals have a point");
        }
    }

    /// Whether someone might have taken a bare argument to end elsewhere, as in `sin x/2` and `√2x`.
    fn could_go_on(&self, function: Token, call: &Expr) -> bool {
        let starts_call = self.next.kind == Kind::Name && build::is_reserved(&self.spelling(self.next));
        match self.next.kind {
            Kind::Slash => !function.is_radical(),
            Kind::Open => true,
            Kind::Name | Kind::Number if !starts_call => true,
            _ => call.args().first().is_some_and(|arg| match (arg.op(), arg.args()) {
                (Op::Mul, [left, _]) => !left.is_constant(),
                _ => false,
            }),
        }
    }

    /// Braces are not printed, so `\sin{x}^2` looks as if only `x` were squared.
    fn raises_unseen_group(&self, function: Token) -> bool {
        let before_brace = self.line[..self.last.start].trim_end();
        [self.last.kind, self.next.kind] == [Kind::EndBrace, Kind::Caret]
            && !function.is_radical()
            && !before_brace.ends_with(')')
    }

    /// The factors that stand side by side, up to the next function. A root sign takes only the first.
    fn bare_argument(&mut self, function: Token<'a>) -> Result<Expr> {
        self.brackets += 1;
        within_limit(self.brackets, function)?;
        let is_fenced = matches!(self.next.kind, Kind::Bar | Kind::Fence(_));
        let mut argument = limits::recurse(|| if is_fenced { self.operand() } else { self.signed() })?;
        while !function.is_radical() && !is_fenced && self.goes_on_argument() {
            self.note_prose();
            argument = argument * limits::recurse(|| self.power())?;
        }
        self.brackets -= 1;
        Ok(argument)
    }

    pub(super) fn goes_on_argument(&self) -> bool {
        match self.next.kind {
            Kind::Name if self.ends_comparison() => false,
            Kind::Name => {
                let name = self.spelling(self.next);
                let is_function = build::built_in(&name).is_some_and(build::needs_argument);
                self.next.is_radical() || !(is_function || aliases::least_arguments(&name).is_some())
            }
            Kind::Open | Kind::Fraction => self.last.kind == Kind::Number,
            _ => false,
        }
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<Expr>> {
        let mut args = Vec::new();
        if self.next.kind != Kind::Close {
            args.push(self.term()?);
            while self.next.kind == Kind::Comma {
                self.commas_in_numbers += usize::from(self.comma()?);
                args.push(self.term()?);
            }
        }
        Ok(args)
    }

    fn defined_function(&self) -> Option<&'a str> {
        self.defined().map(|(name, _)| name)
    }

    /// The name and the operator of a line that starts `k(x, y) :=`, or `k(x, y) =` if `k` is no variable.
    fn defined(&self) -> Option<(&'a str, Kind)> {
        *self.defined.get_or_init(|| {
            let mut tokens = Lexer::new(self.line, self.reader).tokens();
            let (name, _) = (tokens.next()?, tokens.next().filter(|open| open.kind == Kind::Open)?);
            for token in tokens.by_ref().take_while(|token| token.kind != Kind::Close) {
                let name = self.spelling(token);
                let is_parameter =
                    token.kind == Kind::Name && (!self.builder.is_value(&name) || self.builder.has_given_way(&name));
                if !is_parameter && token.kind != Kind::Comma {
                    return None;
                }
            }
            let operator = tokens.next()?.kind;
            let defines = match operator {
                Kind::Relation(Relation::Equal) => !self.variables().contains(name.text),
                kind => kind == Kind::Define,
            };
            defines.then_some((name.text, operator))
        })
    }

    fn variables(&self) -> &FxHashSet<&'a str> {
        self.variables.get_or_init(|| {
            let mut names = FxHashSet::default();
            let mut tokens = Lexer::new(self.line, self.reader).tokens().peekable();
            while let Some(token) = tokens.next() {
                if token.kind == Kind::Name && tokens.peek().is_none_or(|after| after.kind != Kind::Open) {
                    names.insert(token.text);
                }
            }
            names
        })
    }
}

/// Of nested calls, only the innermost adds its own.
fn with_usage(error: Error, name: &str) -> Error {
    unknown::usage(name)
        .filter(|_| !error.to_string().contains(';'))
        .map_or(error.clone(), |usage| error.adding(&usage))
}

fn takes_several(function: Function) -> bool {
    function != Function::Log && *function.arity().end() > 1
}
