//! Restates a formula in what a language has. A call becomes an [`Op::Apply`] whose name is its template.

use super::Language;
use super::names::Names;
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Function, Name, Op, Rational, Target};
use crate::syntax::build::excerpt;
use crate::syntax::formulas::{argument, float_formula};

/// Constants in an exponent are worked out only while they are this small.
const EXPONENT_BITS: u64 = 128;
/// Past this, repeated multiplication loses more accuracy than `pow`.
const LARGEST_INTEGER_POWER: u64 = 64;

/// A restated subterm, with its value if that is a small fraction.
#[derive(Clone)]
struct Lowered {
    code: Expr,
    value: Option<Rational>,
}

pub fn lower(expr: &Expr, language: &Language, names: &Names) -> Result<Expr> {
    let variable = |name: &Name| Lowered { code: Expr::variable(names.variable(name).clone()), value: None };
    Ok(lower_with(expr, language, names, &variable)?.code)
}

fn lower_with(expr: &Expr, language: &Language, names: &Names, variable: &dyn Fn(&Name) -> Lowered) -> Result<Lowered> {
    expr.try_fold(|expr, args: &[Lowered]| {
        let codes = || args.iter().map(|arg| arg.code.clone());
        let code = match expr.op() {
            Op::Number(value) if !value.is_zero() && !value.to_f64().is_normal() => {
                let number = expr.to_string();
                return Err(Error::unsupported(format!("{} is beyond the range of a double", excerpt(&number))));
            }
            Op::Variable(name) => return Ok(variable(name)),
            Op::Constant(constant) => language.constant(*constant)?,
            Op::Pow => language.raise(&args[0].code, &args[1]),
            Op::Call(Function::And) => filled(language.and, codes()),
            Op::Call(Function::Or) => filled(language.or, codes()),
            Op::Call(Function::Piecewise) => language.cases(&Vec::from_iter(codes())),
            Op::Call(Function::Binomial) if args[1].value.is_some() => {
                let count = args[1].value.iter().map(Expr::number);
                let call = Expr::call(Function::Binomial, [Expr::variable("x")].into_iter().chain(count));
                let formula = call.binomial_as_product().or_else(|| float_formula(Function::Binomial).cloned());
                by_formula(&formula.expect("the table is tested"), args, language, names)?
            }
            Op::Call(function) => match (language.template(*function), *function.arity().end() == usize::MAX) {
                // Libraries take the arguments of `min` and its like two at a time.
                (Some(template), true) => {
                    codes().reduce(|a, b| filled(&template, [a, b])).expect("a call has arguments")
                }
                (Some(template), false) => filled(&template, codes()),
                (None, _) => {
                    let formula =
                        float_formula(*function).ok_or_else(|| language.lacks(&format!("`{}`", function.name())))?;
                    by_formula(formula, args, language, names)?
                }
            },
            Op::Apply(name) => filled(&format!("{}($*)", names.function(name)), codes()),
            op => Expr::new(op.clone(), codes()),
        };
        Ok(Lowered { code, value: small_value(expr.op(), args) })
    })
}

fn by_formula(formula: &Expr, args: &[Lowered], language: &Language, names: &Names) -> Result<Expr> {
    Ok(lower_with(formula, language, names, &|name| argument(name, args).expect("the table is tested"))?.code)
}

fn small_value(op: &Op, args: &[Lowered]) -> Option<Rational> {
    let value = match op {
        Op::Number(value) => value.clone(),
        _ => op.exact_value(&args.iter().map(|arg| arg.value.clone()).collect::<Option<Vec<_>>>()?)?,
    };
    (value.bits() <= EXPONENT_BITS).then_some(value)
}

pub fn filled(template: &str, args: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::new(Op::Apply(template.into()), args)
}

impl Language {
    fn lacks(&self, what: &str) -> Error {
        Error::unsupported(format!("{what} cannot be written in {}", self.name))
    }

    fn constant(&self, constant: Constant) -> Result<Expr> {
        Ok(Expr::variable(match constant {
            Constant::Pi => self.pi,
            Constant::E => self.e,
            Constant::Phi if self.target == Target::Fortran => "1.618033988749895d0",
            Constant::Phi => "1.618033988749895",
            Constant::Infinity => self.infinity,
            Constant::I => return Err(self.lacks("the code is for real numbers, so `i`")),
        }))
    }

    /// From the arguments of `piecewise`.
    fn cases(&self, args: &[Expr]) -> Expr {
        let (tested, otherwise) = args.as_chunks();
        let choose = |rest: Option<Expr>, [value, test]: &[Expr; 2]| {
            let template = if rest.is_some() { self.choice } else { self.conditional };
            Some(filled(template, [test.clone(), value.clone()].into_iter().chain(rest)))
        };
        tested.iter().rfold(otherwise.first().cloned(), choose).expect("a call has arguments")
    }

    /// Whether working out this argument ahead of its turn could stop the program.
    pub(super) fn must_wait(&self, op: &Op, position: usize) -> bool {
        let lazy = [self.conditional, self.choice, self.and, self.or];
        self.raises && position > 0 && matches!(op, Op::Apply(template) if lazy.contains(&&**template))
    }

    /// There is none for a function that must be written by its formula.
    fn template(&self, function: Function) -> Option<String> {
        let entry = function.entry();
        let own = entry.templates.iter().find(|(target, _)| *target == self.target).map(|(_, code)| code.to_string());
        let listed = self.functions.iter().find(|(name, _)| *name == function.name()).map(|(_, code)| code.to_string());
        own.or(listed).or_else(|| entry.is_standard.then(|| format!("{}{}($*)", self.library, function.name())))
    }

    /// A library's power has no value for a negative base and a fractional exponent, where an odd root has one.
    fn raise(&self, base: &Expr, exponent: &Lowered) -> Expr {
        let plain = |base: Expr, exponent: Expr| match self.power {
            Some(template) => filled(template, [base, exponent]),
            None => base.pow(exponent),
        };
        let of_base = |function| filled(&self.template(function).expect("it is standard"), [base.clone()]);
        let is_positive = match base.op() {
            Op::Number(value) => value.is_positive(),
            Op::Variable(name) => [self.pi, self.e].contains(&&**name),
            _ => false,
        };
        let Some(value) = &exponent.value else {
            return match quotient(&exponent.code) {
                Some([top, bottom]) if !is_positive => filled(self.fractional_power, [base.clone(), top, bottom]),
                _ => plain(base.clone(), exponent.code.clone()),
            };
        };
        if let (Some(template), Some(small)) = (self.integer_power, value.to_i64())
            && small.unsigned_abs() <= LARGEST_INTEGER_POWER
        {
            return filled(&template.replace('N', &small.to_string()), [base.clone()]);
        }
        // In floats, arithmetic on fractions might just miss the integer that it comes to.
        let exponent = if value.is_integer() { Expr::number(value) } else { exponent.code.clone() };
        if is_positive || value.is_integer() || value.has_even_denominator() {
            return plain(base.clone(), exponent);
        }
        if *value == Rational::new(1, 3) {
            return of_base(Function::Cbrt);
        }
        let size = plain(of_base(Function::Abs), exponent);
        if value.has_even_numerator() { size } else { filled(self.copy_sign, [size, base.clone()]) }
    }
}

/// The two parts of an exponent that is a quotient, unless the lower one is known to be even.
fn quotient(exponent: &Expr) -> Option<[Expr; 2]> {
    let (Op::Div, [top, bottom]) = (exponent.op(), exponent.args()) else { return None };
    let is_even = bottom.as_rational().is_some_and(|bottom| bottom.has_even_numerator());
    (!is_even).then(|| [top.clone(), bottom.clone()])
}
