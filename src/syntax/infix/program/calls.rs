//! The names in a program: variables, constants, calls and casts.

use super::{Parser, Type, Value, real};
use crate::error::Result;
use crate::expr::{Expr, Function, Op, Relation};
use crate::syntax::build::{self, excerpt};
use crate::syntax::dialect::{Logic, MATHEMATICA, Operator, filled};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::{indexed, is_name, names};

impl<'a> Parser<'a> {
    pub(super) fn program_name(&mut self) -> Result<Value> {
        let (dialect, token) = (self.dialect(), self.advance()?);
        let name = dialect.spelled(token.text, self.reader);
        if name == "static_cast"
            && let Some(is_integer) = self.cast_to(Kind::Operator(Operator::Compare(Relation::Greater)))?
            && self.next.kind == Kind::Open
        {
            let value = self.bracketed(Kind::Close, Self::whole_expression)?;
            return self.cast(value, is_integer, token);
        }
        let (open, close) = if dialect.juxtaposes { (Kind::Brace, Kind::EndBrace) } else { (Kind::Open, Kind::Close) };
        let logic = dialect.library.logic(&name).filter(|_| !self.reader.symbols.contains(&*name));
        match logic {
            Some(Logic::Cases) if self.next.kind == open => self.bracketed(close, Self::pairs),
            _ if self.next.kind == open => {
                let args = self.bracketed(close, Self::values)?;
                let call = match logic {
                    Some(logic) => self.logical_call(logic, args, token),
                    None => self.program_call(&name, args, token),
                };
                call.map_err(|error| error.at(token.start..self.last.end()))
            }
            Some(logic @ (Logic::True | Logic::False)) => self.logical_call(logic, Vec::new(), token),
            _ => self.variable(&name, token),
        }
    }

    fn variable(&mut self, name: &str, token: Token) -> Result<Value> {
        let library = &self.dialect().library;
        let is_free = self.reader.symbols.contains(name);
        if let Some(constant) = library.constant(name).filter(|_| !is_free) {
            return Ok(real(constant));
        }
        let is_not_a_number =
            names::is_not_a_number(name) || matches!(name, "zoo" | "ComplexInfinity" | "Indeterminate");
        if !is_free && (is_not_a_number || library.unqualified(name) != name || !is_name(name)) {
            return Err(token.error(format!("`{}` is neither a variable nor a number that can be read", excerpt(name))));
        }
        if library.doubtful.has(name) && !is_free && !self.reader.is_variable(name) {
            self.notes.add("imaginary", || format!("{name} is read as a variable; the imaginary unit is 1{name}"));
        }
        Ok(Value { expr: Expr::variable(name), of: self.type_of(indexed(name).map_or(name, |(array, _)| array)) })
    }

    /// C's `*p`, which is `p[0]`.
    pub(super) fn pointed_to(&mut self) -> Result<Value> {
        let (star, name) = (self.advance()?, self.advance()?);
        if name.kind != Kind::Name || build::name_length(name.text) < name.text.len() || self.next.kind == Kind::Open {
            return Err(star.error("a value is missing before `*`"));
        }
        self.variable(&format!("{}[0]", name.text), name)
    }

    fn type_of(&self, name: &str) -> Type {
        let by_initial = || self.reader.initials.get(&name.chars().next()?.to_ascii_lowercase());
        match self.reader.integers.get(name).or_else(by_initial) {
            Some(true) => Type::Integer,
            None if self.dialect().is_implicit_integer(name) => Type::Implicit,
            _ => Type::Real,
        }
    }

    pub(super) fn values(&mut self) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        while !matches!(self.next.kind, Kind::Close | Kind::EndBrace)
            && (values.is_empty() || self.take(Kind::Comma)?)
        {
            values.push(self.whole_expression()?);
        }
        Ok(values)
    }

    fn program_call(&mut self, name: &str, args: Vec<Value>, token: Token) -> Result<Value> {
        let (dialect, library) = (self.dialect(), &self.dialect().library);
        let args = args.into_iter().map(|arg| self.number(arg, token)).collect::<Result<Vec<_>>>()?;
        let widest = args.iter().map(|arg| arg.of).max().unwrap_or(Type::Real);
        let args = args.into_iter().map(|arg| arg.expr).collect();
        let listed = library.listed(name).filter(|_| !self.reader.symbols.contains(name));
        let expr = match listed {
            _ if self.reader.functions.contains(name) && build::built_in(name).is_none() => build::own_call(name, args),
            Some(listed) => library.call(listed, args),
            None => dialect.unknown_call(name, args),
        }?;
        if matches!(expr.op(), Op::Call(Function::Im | Function::Arg | Function::Conj)) {
            self.notes.add("complex", || format!("without --complex, what `{name}` is given is taken to be real"));
        }
        let of = match listed {
            _ if library.whole.has(listed.unwrap_or(name)) => Type::Integer,
            Some(listed) if library.generic.has(listed) => widest,
            Some(_) => Type::Real,
            None => self.type_of(name),
        };
        Ok(Value { expr, of })
    }

    /// Takes `(double)` or `<int>` if it comes next, and tells whether the type is of integers.
    pub(super) fn cast_to(&mut self, close: Kind) -> Result<Option<bool>> {
        let dialect = self.dialect();
        let (mut ahead, mut last, mut words) = (self.lexer.clone().tokens(), None, 0);
        while dialect.has_casts()
            && let Some(token) = ahead.next()
        {
            if token.kind == close && last.is_some() {
                (0..words + 2).try_for_each(|_| self.advance().map(drop))?;
                return Ok(last);
            }
            // A cast to any other integer may wrap around.
            let is_wide = |is_integer: &bool| !is_integer || matches!(token.text, "int" | "long");
            let Some(is_integer) = dialect.is_integer_type(token.text).filter(is_wide) else {
                if dialect.is_integer_type(token.text).is_some() {
                    return Err(token.error(format!("a cast to {} may wrap around", token.quoted())));
                }
                break;
            };
            (last, words) = (Some(is_integer), words + 1);
        }
        Ok(None)
    }

    pub(super) fn cast(&self, value: Value, to_integer: bool, token: Token) -> Result<Value> {
        Ok(match self.number(value, token)? {
            Value { expr, .. } if !to_integer => real(expr),
            Value { expr, of: Type::Real } => {
                Value { expr: filled("sign(x)*floor(abs(x))", &[expr]), of: Type::Integer }
            }
            value => value,
        })
    }

    /// In plain infix, a call such as `Log[2, x]`, which means what it does in Mathematica.
    pub(in crate::syntax::infix) fn call_in_square_brackets(&mut self, token: Token<'a>) -> Result<Expr> {
        let args = self.bracketed(Kind::EndBrace, Self::arguments)?;
        let may_be_index =
            matches!(&args[..], [index] if index.as_rational().is_some_and(|at| at.is_integer() && !at.is_negative()));
        let call =
            MATHEMATICA.library.call(token.text, args).map_err(|error| error.at(token.start..self.last.end()))?;
        if may_be_index && !build::is_reserved(token.text) {
            self.note_reading("index or call", token.start, &call, "--symbols makes the name an array");
        }
        Ok(call)
    }
}
