//! Functions whose argument grows without bound, as elementary formulas. What a series leaves out is a part that swings.

use super::asymptotics::{Asymptotics, LARGE, Limit};
use super::identities::instance;
use crate::error::Result;
use crate::expr::{Expr, Function, Op, Rational};

/// How far apart the arguments of two gammas may be for one to be written in the other.
const FURTHEST_STEP: i64 = 20;

const STIRLING: &str = "exp((?a - 1/2)*ln(?a) - ?a + 1/(12*?a) - 1/(360*?a^3))*sqrt(2*pi)";
const DIGAMMA: &str = "ln(?a) - 1/(2*?a) - 1/(12*?a^2) + 1/(120*?a^4)";

/// The asymptotic series of `erfc` over its first term. What is left out is less than the next term, `105/(16*?a^8)`.
const ERFC_SERIES: &str = "1 - 1/(2*?a^2) + 3/(4*?a^4) - 15/(8*?a^6)";

impl Asymptotics {
    pub fn far_erf(&mut self, call: &Expr, argument: &Expr) -> Expr {
        let series = instance(ERFC_SERIES, argument) + self.swing(call) * instance("7*?a^-8", argument);
        instance("sign(?a)", argument) - instance("exp(-?a^2)/(?a*sqrt(pi))", argument) * series
    }

    /// Gammas that are whole steps apart share one series, so that its error cancels too.
    pub fn far_gamma(&mut self, argument: &Expr) -> Result<Expr> {
        let (mut start, mut steps) = (argument.clone(), 0);
        for earlier in self.earlier_arguments(Function::Gamma) {
            let gap = self.scalar(&(argument.clone() - earlier.clone()))?;
            if let Some(gap) = gap.fraction().and_then(Rational::to_i64).filter(|gap| gap.abs() <= FURTHEST_STEP) {
                (start, steps) = (earlier, gap);
                break;
            }
        }
        let error = self.swing(&Expr::call(Function::Gamma, [start.clone()])) * instance("?a^-5", &start);
        let gamma = instance(STIRLING, &start) * (Expr::integer(1) + error);
        let moved = |step| start.clone() + Expr::integer(step);
        Ok((steps..0).map(moved).fold((0..steps).map(moved).fold(gamma, |a, b| a * b), |a, b| a / b))
    }

    /// The derivatives of Stirling's series. Each leaves out less than its next term.
    pub fn far_polygamma(&mut self, call: &Expr, order: i64, argument: &Expr) -> Expr {
        let term = |more: i64| {
            let power = Expr::integer(order + more);
            instance("gamma(?a)", &power) * argument.clone().pow(-power)
        };
        let error = self.swing(call) * term(6);
        if order == 0 {
            return instance(DIGAMMA, argument) + error;
        }
        let series = [(1, 2), (2, 12), (4, -720)].map(|(more, divisor)| term(more) / Expr::integer(divisor));
        Expr::integer(if order % 2 == 1 { 1 } else { -1 }) * series.into_iter().fold(term(0) + error, |a, b| a + b)
    }

    /// A sine or a cosine swings, but in step with those whose angles close in on its own.
    pub fn far_wave(&mut self, function: Function, angle: &Expr) -> Expr {
        let mut earlier = self.earlier_arguments(Function::Sin).into_iter().filter(|earlier| earlier != angle);
        let in_step = earlier.find_map(|earlier| match self.limit(&(angle.clone() - earlier.clone())) {
            Ok(Limit::Finite(gap)) if gap.is_zero() => Some(earlier),
            _ => None,
        });
        let start = in_step.as_ref().unwrap_or(angle);
        let [sin, cos] = [Function::Sin, Function::Cos].map(|wave| self.swing(&Expr::call(wave, [start.clone()])));
        let (value, slope) = if function == Function::Sin { (sin, cos) } else { (cos, -sin) };
        let Some(start) = in_step else { return value };
        let gap = angle.clone() - start;
        value * instance("cos(?a)", &gap) + slope * instance("sin(?a)", &gap)
    }

    /// Those at which a function was given a swinging part.
    fn earlier_arguments(&self, function: Function) -> Vec<Expr> {
        let calls = self.swinging.iter().filter(|part| *part.op() == Op::Call(function));
        calls.map(|call| call.args()[0].clone()).filter(|argument| argument.mentions(LARGE)).collect()
    }
}
