//! Loads a written expression into the graph, and notes what it needs in order to have a value.

use egg::Id;
use rustc_hash::FxHashMap;

use super::Graph;
use super::domain::Restriction;
use super::node::{Args, Head, Node};
use crate::Error;
use crate::engine::matcher::proving::CONSTANT_WORK;
use crate::error::Result;
use crate::eval::{self, Field};
use crate::expr::{Constant, Domain, Expr, Function, Op, Rational};
use crate::limits::recurse;

struct Loader<'g, 'p> {
    graph: &'g mut Graph<'p>,
    loaded: FxHashMap<Expr, Id>,
    /// Whether the facts leave open a restriction of the operation that is being loaded.
    is_in_doubt: bool,
}

impl<'p> Graph<'p> {
    /// Loads the expression that the graph is about: all that follows holds wherever this has a value.
    pub fn load(&mut self, expr: &Expr) -> Result<Id> {
        Loader { graph: self, loaded: FxHashMap::default(), is_in_doubt: false }.load(expr)
    }
}

/// The operands of a chain that cannot be reordered. `a/(b*c)` is not `a/b/c` then, so only the left is opened.
fn in_order(mut chain: &Expr) -> Vec<(&Expr, bool)> {
    let is_sum = |link: &Expr| matches!(link.op(), Op::Add | Op::Sub);
    let (of_sums, mut members) = (is_sum(chain), Vec::new());
    while matches!(chain.op(), Op::Add | Op::Sub | Op::Mul | Op::Div) && is_sum(chain) == of_sums {
        members.push((&chain.args()[1], matches!(chain.op(), Op::Sub | Op::Div)));
        chain = &chain.args()[0];
    }
    members.push((chain, false));
    members.reverse();
    members
}

impl Loader<'_, '_> {
    fn load(&mut self, expr: &Expr) -> Result<Id> {
        if !expr.is_shared() {
            return self.checked(expr);
        }
        if let Some(id) = self.loaded.get(expr) {
            return Ok(*id);
        }
        let id = self.checked(expr)?;
        self.loaded.insert(expr.clone(), id);
        Ok(id)
    }

    /// Floats cannot show that a constant is just on a pole, and some functions have no bounds. Ball arithmetic can.
    fn checked(&mut self, expr: &Expr) -> Result<Id> {
        let outer = std::mem::take(&mut self.is_in_doubt);
        let id = recurse(|| self.translate(expr))?;
        if std::mem::replace(&mut self.is_in_doubt, outer) && expr.is_constant() && self.graph.audit.is_none() {
            let field = if self.graph.mode().complex { Field::Complex } else { Field::Real };
            self.graph
                .budget
                .share(CONSTANT_WORK, |budget| eval::why_undefined(expr, field, budget))
                .map_or(Ok(()), Err)?;
        }
        Ok(id)
    }

    fn translate(&mut self, expr: &Expr) -> Result<Id> {
        self.graph.check_limits()?;
        let head = match expr.op() {
            Op::Number(value) if !self.graph.explains() => return Ok(self.graph.number(value.clone())),
            Op::Number(value) => Head::Number(value.clone()),
            Op::Variable(name) => Head::Variable(self.graph.egraph.analysis.names.number(name)),
            Op::Apply(name) => Head::Apply(self.graph.egraph.analysis.names.number(name)),
            Op::Constant(Constant::Infinity) => {
                return Err(Error::undefined("inf is not a number; it can only be where a limit is taken"));
            }
            Op::Constant(constant) => Head::Constant(*constant),
            Op::Add | Op::Sub => return self.chain(Head::Add, expr, Expr::terms),
            Op::Mul | Op::Div => return self.chain(Head::Mul, expr, Expr::factors),
            Op::Neg => return self.inverse(&Head::Add, &expr.args()[0]),
            Op::Pow => Head::Pow,
            // What is left of an operation is a function about which nothing is known.
            Op::Call(function) if function.is_operation() => return Ok(self.opaque(expr)),
            Op::Call(function) => Head::Call(*function),
            Op::Relation(_) | Op::Define | Op::List => {
                return Err(Error::unsupported("expected an expression, not an equation or a list"));
            }
        };
        let mut args = Args::new();
        for arg in expr.args() {
            args.push(self.load(arg)?);
        }
        let (base, exponent) = match (&head, &args[..]) {
            (Head::Pow, &[base, exponent]) => (base, exponent),
            (Head::Call(Function::Sqrt), &[base]) => (base, self.graph.number(Rational::HALF)),
            (Head::Call(Function::Cbrt), &[base]) => (base, self.graph.number(Rational::new(1, 3))),
            (Head::Call(Function::Exp), &[exponent]) => (self.graph.constant(Constant::E), exponent),
            (Head::Call(Function::Root), &[base, index]) => (base, self.reciprocal(index)?),
            (Head::Call(function), _) => return self.call(*function, args),
            _ => return Ok(self.add(Node { head, args })),
        };
        self.power(base, exponent)
    }

    /// An explanation starts from the input itself, and not from the normal forms of its parts.
    fn add(&mut self, mut node: Node) -> Id {
        if !self.graph.explains() {
            return self.graph.build(node);
        }
        if self.graph.program.laws.of(&node.head).commutative {
            node.args.sort_by_key(|arg| self.graph.representative(*arg));
        }
        let id = self.graph.build(node.clone());
        self.graph.alias(id, node)
    }

    fn opaque(&mut self, expr: &Expr) -> Id {
        let name = self.graph.egraph.analysis.names.number_of_opaque(expr);
        self.add(Node::new(Head::Apply(name), []))
    }

    fn chain(&mut self, head: Head, expr: &Expr, open: fn(&Expr) -> Vec<(&Expr, bool)>) -> Result<Id> {
        let law = self.graph.program.laws.of(&head);
        let members = if law.associative && law.commutative {
            open(expr)
        } else if law.associative {
            in_order(expr)
        } else {
            vec![(&expr.args()[0], false), (&expr.args()[1], matches!(expr.op(), Op::Sub | Op::Div))]
        };
        let mut args = Args::with_capacity(members.len());
        for (member, is_inverted) in &members {
            // `1/x` is how a power of -1 is written, not a product with 1.
            if args.is_empty()
                && head == Head::Mul
                && members[1].1
                && !is_inverted
                && member.as_rational().is_some_and(|top| top.is_one())
            {
                continue;
            }
            args.push(if *is_inverted { self.inverse(&head, member)? } else { self.load(member)? });
        }
        Ok(if let [only] = args[..] { only } else { self.add(Node { head, args }) })
    }

    fn inverse(&mut self, head: &Head, member: &Expr) -> Result<Id> {
        let id = self.load(member)?;
        if *head == Head::Mul {
            return self.reciprocal(id);
        }
        let minus_one = self.graph.number(Rational::MINUS_ONE);
        Ok(self.add(Node::new(Head::Mul, [minus_one, id])))
    }

    fn reciprocal(&mut self, id: Id) -> Result<Id> {
        let minus_one = self.graph.number(Rational::MINUS_ONE);
        self.power(id, minus_one)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Result<Id> {
        if !self.graph.value(exponent).is_some_and(|value| value.is_positive() && !value.has_even_denominator()) {
            self.restrict(Restriction::Power { base, exponent })?;
        }
        Ok(self.add(Node::new(Head::Pow, [base, exponent])))
    }

    fn call(&mut self, function: Function, args: Args) -> Result<Id> {
        let complex = self.graph.mode().complex;
        for (position, &argument) in args.iter().enumerate() {
            let mut require = |domain| self.restrict(Restriction::Argument { function, domain, argument });
            match function.domain_at(position, complex) {
                Domain::All => {}
                Domain::Base => require(Function::Ln.domain_at(0, complex)).and_then(|()| require(Domain::Base))?,
                domain => require(domain)?,
            }
        }
        if function == Function::Mod {
            self.restrict(Restriction::Divisor(args[1]))?;
        }
        if function == Function::Atan2 {
            let squares = args.iter().map(|arg| self.graph.raised(*arg, &2.into())).collect();
            let norm = self.graph.chain(Head::Add, squares);
            self.restrict(Restriction::Argument { function, domain: Domain::OffOrigin, argument: norm })?;
        }
        // Its poles depend on both arguments, so only a constant is checked.
        self.is_in_doubt |= function == Function::Binomial;
        Ok(self.add(Node { head: Head::Call(function), args }))
    }

    fn restrict(&mut self, restriction: Restriction) -> Result<()> {
        if self.graph.audit.is_some() {
            self.graph.audit(restriction);
        }
        self.is_in_doubt |= !self.graph.settles(restriction);
        self.graph.restrictions.push(restriction);
        // An audit comes after the input has been judged, and rounding may have moved the result's edges.
        self.graph.enforce(restriction).or_else(|error| if self.graph.audit.is_some() { Ok(()) } else { Err(error) })
    }
}
