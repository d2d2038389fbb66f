//! Writes sines and cosines of sums and multiples by those of their parts, which may be there already.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::expr::{Expr, Function, Op};

/// An angle of more parts than this is left whole. `2*a - b` has three.
const MOST_PARTS: i64 = 8;

/// Whole multiples of terms, which are known by their positions.
type Angle = BTreeMap<usize, i64>;

struct Angles {
    terms: Vec<Expr>,
    /// Each argument of a sine or cosine, in the order of the formula.
    arguments: Vec<(Expr, Angle)>,
}

/// The formula with all its compound angles taken apart, with those that hold one term, and with each alone.
pub fn taken_apart(formula: &Expr) -> impl Iterator<Item = Expr> {
    let angles = Angles::of(formula);
    let compound = Vec::from_iter(angles.arguments.iter().map(|(_, angle)| angle.clone()).filter(|it| parts(it) > 1));
    let holding = |term| Vec::from_iter(compound.iter().filter(|angle| angle.contains_key(&term)).cloned());
    let mut choices = vec![compound.clone()];
    choices.extend((0..angles.terms.len()).map(holding).filter(|choice| choice.len() > 1));
    choices.extend(compound.chunks(1).map(<[_]>::to_vec));
    choices.retain(|choice| !choice.is_empty());
    choices.dedup();
    choices.into_iter().map(move |chosen| angles.rewritten(formula, &chosen))
}

fn parts(angle: &Angle) -> i64 {
    angle.values().map(|times| times.abs()).sum()
}

fn negated(angle: &Angle) -> Angle {
    angle.iter().map(|(term, times)| (*term, -times)).collect()
}

fn argument_of_wave(part: &Expr) -> Option<&Expr> {
    matches!(part.op(), Op::Call(Function::Sin | Function::Cos)).then(|| &part.args()[0])
}

impl Angles {
    fn of(formula: &Expr) -> Self {
        let mut angles = Self { terms: Vec::new(), arguments: Vec::new() };
        let (mut positions, mut seen) = (FxHashMap::default(), rustc_hash::FxHashSet::default());
        formula.for_each(|part| {
            let Some(argument) = argument_of_wave(part).filter(|argument| seen.insert((*argument).clone())) else {
                return;
            };
            let mut angle = Angle::new();
            for (term, is_subtracted) in argument.terms() {
                let (times, term) = as_multiple(term);
                let position = *positions.entry(term.clone()).or_insert_with(|| {
                    angles.terms.push(term.clone());
                    angles.terms.len() - 1
                });
                *angle.entry(position).or_default() += if is_subtracted { -times } else { times };
            }
            angle.retain(|_, times| *times != 0);
            if (1..=MOST_PARTS).contains(&parts(&angle)) {
                angles.arguments.push((argument.clone(), angle));
            }
        });
        angles
    }

    fn rewritten(&self, formula: &Expr, chosen: &[Angle]) -> Expr {
        let opened = self.arguments.iter().filter(|(_, angle)| chosen.contains(angle));
        let waves: FxHashMap<_, _> = opened.map(|(argument, angle)| (argument, self.waves(angle, chosen))).collect();
        formula.fold(|part, args| match argument_of_wave(part).and_then(|argument| waves.get(argument)) {
            Some([sine, _]) if *part.op() == Op::Call(Function::Sin) => sine.clone(),
            Some([_, cosine]) => cosine.clone(),
            None => part.with_args(args),
        })
    }

    /// The sine and the cosine.
    fn waves(&self, angle: &Angle, chosen: &[Angle]) -> [Expr; 2] {
        let of = |argument: &Expr| [Function::Sin, Function::Cos].map(|wave| Expr::call(wave, [argument.clone()]));
        let (&term, &times) = angle.first_key_value().expect("an angle has a part");
        if times < 0 {
            let [sine, cosine] = self.waves(&negated(angle), chosen);
            return [-sine, cosine];
        }
        let opposite = negated(angle);
        match self.arguments.iter().find(|(_, known)| (known == angle || *known == opposite) && !chosen.contains(known))
        {
            Some((argument, known)) if known == angle => return of(argument),
            Some((argument, _)) => return of(&-argument.clone()),
            None if parts(angle) == 1 => return of(&self.terms[term]),
            None => {}
        }
        if angle.values().all(|times| times % 2 == 0) {
            let [sine, cosine] = self.waves(&angle.iter().map(|(term, times)| (*term, times / 2)).collect(), chosen);
            let twice = Expr::integer(2) * sine.clone();
            return [twice.clone() * cosine, Expr::integer(1) - twice * sine];
        }
        let first = self.largest_within(angle).unwrap_or_else(|| Angle::from([(term, 1)]));
        let rest = angle.iter().map(|(term, times)| (*term, times - first.get(term).unwrap_or(&0)));
        let rest = rest.filter(|(_, times)| *times != 0).collect();
        let ([sin_a, cos_a], [sin_b, cos_b]) = (self.waves(&first, chosen), self.waves(&rest, chosen));
        [sin_a.clone() * cos_b.clone() + cos_a.clone() * sin_b.clone(), cos_a * cos_b - sin_a * sin_b]
    }

    /// Of the formula's angles and their opposites, the largest that is a proper part of this one.
    fn largest_within(&self, angle: &Angle) -> Option<Angle> {
        let fits = |(term, times): (&usize, &i64)| angle.get(term).is_some_and(|whole| whole / times >= 1);
        let known = self.arguments.iter().flat_map(|(_, known)| [known.clone(), negated(known)]);
        known.filter(|known| known != angle && known.iter().all(fits)).max_by_key(parts)
    }
}

fn as_multiple(term: &Expr) -> (i64, &Expr) {
    let small =
        |number: &Expr| number.as_rational()?.to_i64().filter(|times| times.unsigned_abs() <= MOST_PARTS as u64);
    match (term.op(), term.args()) {
        (Op::Neg, [inner]) => (-1, inner),
        (Op::Mul, [number, inner]) | (Op::Mul, [inner, number]) if let Some(times) = small(number) => (times, inner),
        _ => (1, term),
    }
}
