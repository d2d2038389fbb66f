//! `sum(f, k, from, to)` and `product(f, k, from, to)`, written out term by term.

use rustc_hash::FxHashMap;

use super::common::{budget, main_variable};
use crate::Error;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Binding, Expr, Function, Name, Op, Rational};
use crate::limits::{self, recurse};
use crate::work::Budget;

const WORK_PER_SUBTERM: u64 = 20;
/// What a term that is no number will cost whoever works on the result.
const WORK_PER_KEPT_SUBTERM: u64 = 1000;
/// Numbers are gathered only up to this length, since `eval` is quicker with many short ones.
const GATHERED_BITS: u64 = 4096;

/// The bounds are resolved already. `resolve` carries out the operations in a term, once it has its index.
pub fn written_out(
    engine: &Engine,
    function: Function,
    [body, index, from, to]: [&Expr; 4],
    mut resolve: impl FnMut(&Expr) -> Result<Expr>,
) -> Result<Expr> {
    let (name, budget) = (main_variable(&[], Some(index))?, budget(engine.effort));
    let (mut place, last) = (bound(engine, function, from)?, bound(engine, function, to)?);
    let (op, neutral) = if function == Function::Sum { (Op::Add, Rational::from(0)) } else { (Op::Mul, Rational::ONE) };
    let (mut terms, mut gathered) = (Vec::new(), neutral.clone());
    let number = |value: &Rational| Expr::number_in(value, body.has_decimals());
    let count = (&last - &place).to_f64().max(0.0) as u64;
    if count >= limits::EXPANSION_TERMS as u64 {
        return Err(limits::expansion_too_large());
    }
    budget.spend((count + 1).saturating_mul(WORK_PER_SUBTERM * body.subterm_count()))?;
    while place <= last {
        let indexed = with_index(body, &name, &Expr::number(&place), &mut FxHashMap::default());
        let term = budget.pay_for(|| resolve(&indexed))??;
        match value(&term, &budget).and_then(|value| op.exact_value(&[gathered.clone(), value])) {
            Some(total) => gathered = total,
            None => {
                budget.spend(WORK_PER_KEPT_SUBTERM * term.subterm_count())?;
                terms.push(term);
            }
        }
        budget.spend(gathered.work())?;
        if gathered.bits() > GATHERED_BITS {
            terms.push(number(&std::mem::replace(&mut gathered, neutral.clone())));
        }
        place = &place + &Rational::ONE;
    }
    terms.extend((gathered != neutral).then(|| number(&gathered)));
    Ok(terms.into_iter().reduce(|all, term| Expr::new(op.clone(), [all, term])).unwrap_or_else(|| number(&neutral)))
}

fn bound(engine: &Engine, function: Function, written: &Expr) -> Result<Rational> {
    let value = if written.has_infinity() || !written.is_constant() { None } else { engine.value(written)? };
    value.filter(Rational::is_integer).ok_or_else(|| {
        let name = function.name();
        Error::unsupported(format!("a {name} is worked out only between whole numbers, and {written:.60} is not one"))
    })
}

/// The value of a term that is plain arithmetic.
fn value(term: &Expr, budget: &Budget) -> Option<Rational> {
    let value = term.try_fold(|part, args| {
        let value = if let Op::Number(value) = part.op() { Some(value.clone()) } else { part.op().exact_value(args) };
        value.filter(|value| budget.spend(value.work()).is_ok()).ok_or(())
    });
    value.ok()
}

/// The term for one value of the index. An operation that varies the same name keeps it to itself.
fn with_index(term: &Expr, name: &Name, value: &Expr, known: &mut FxHashMap<Expr, Expr>) -> Expr {
    if !term.has_operations() {
        return term.with_value(name, value);
    }
    if let Some(known) = known.get(term) {
        return known.clone();
    }
    let (reach, survives) = match (Binding::of(term), term.op(), term.args()) {
        // In `diff(f, x, k)`, a later name that the body lacks is an order.
        (Some(Binding { variables, reach, survives }), _, [body, ..])
            if variables[0] == *name || (variables.contains(name) && body.mentions(name)) =>
        {
            (reach, survives)
        }
        (_, Op::Call(Function::Diff | Function::Inverse), [body]) if body.only_variable().as_ref() == Some(name) => {
            (1, true)
        }
        _ => (0, false),
    };
    let mut args = term.args().to_vec();
    args[reach..].iter_mut().for_each(|arg| *arg = recurse(|| with_index(arg, name, value, known)));
    let call = term.with_args(&args);
    let call =
        if survives { Expr::call(Function::Subs, [call, Expr::variable(name.clone()), value.clone()]) } else { call };
    known.insert(term.clone(), call.clone());
    call
}
