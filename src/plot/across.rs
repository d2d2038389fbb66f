//! Chooses the range of the variable: first around the landmarks, and then without the ends where nothing happens.

use super::{Graph, Landmarks, Range, holds, hull, is_drawable, length, overlap, widened};

const DEFAULT: Range = [-10.0, 10.0];
/// A curve that moves by less than this share of the frame's height stands still.
const STILL: f64 = 0.01;
/// What happens within less than this share of the range is a jump, and looks the same from any distance.
const SUDDEN: f64 = 0.003;
/// A range is not narrowed unless it comes to less than this share of itself.
const WORTH_NARROWING: f64 = 0.85;
/// Of more roots than the first number, only the second are shown.
const CROWD: [usize; 2] = [24, 12];

/// Holds zero, the roots, the poles and the crossings. Turning points can only widen it, as the tails beyond them matter.
pub fn around(landmarks: &Landmarks) -> Range {
    let margin = if landmarks.meetings().count() > 2 { 0.25 } else { 1.0 };
    let holding = |more: &[f64]| {
        let places = landmarks.meetings().chain([&landmarks.edges, more, &[0.0]].concat());
        Some(widened(hull(places), margin)).filter(|range| is_drawable(*range)).unwrap_or(DEFAULT)
    };
    let plain = holding(&[]);
    let turns = Vec::from_iter(landmarks.turns.iter().flatten().flatten().copied());
    let range = if turns.iter().all(|turn| holds(widened(plain, -0.1), *turn)) { plain } else { holding(&turns) };
    // What the solver cannot list may go on beyond what it can.
    if landmarks.turns.contains(&None) { hull([range, widened(DEFAULT, -0.25)].concat()) } else { range }
}

/// The part around zero, if a curve crosses the axis too often all over the range for its waves to be seen.
pub fn uncrowded(graphs: &[Graph], across: Range) -> Option<Range> {
    let mut roots = graphs.iter().map(|graph| &graph.roots).max_by_key(|roots| roots.len())?.clone();
    if roots.len() <= CROWD[0] || length(hull(roots.iter().copied())) < length(across) / 2.0 {
        return None;
    }
    roots.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    Some(widened(hull(roots.into_iter().take(CROWD[1])), 0.05)).filter(|range| is_drawable(*range))
}

/// The side of zero on which a wave dies down, if its growth on the other side presses it flat there.
pub fn damped(graphs: &[Graph], landmarks: &Landmarks, across: Range, up: Range) -> Option<Range> {
    let lively = lively(graphs, up);
    let waves = graphs.iter().zip(&landmarks.roots).filter(|(_, solved)| solved.is_none());
    let hidden = waves.flat_map(|(graph, _)| &graph.roots).filter(|root| !holds(lively, **root));
    if hidden.count() < 3 || length(lively) == 0.0 || holds(lively, 0.0) {
        return None;
    }
    let far = if lively[0] > 0.0 { across[0] } else { across[1] };
    Some(hull([-far / 10.0, far])).filter(|range| is_drawable(*range))
}

/// Without the ends where nothing happens, if they are long.
pub fn trimmed(graphs: &[Graph], landmarks: &Landmarks, across: Range, up: Range) -> Option<Range> {
    let lively = lively(graphs, up);
    let near_origin = holds(widened(lively, 1.0), 0.0).then_some(0.0);
    let kept = hull(lively.into_iter().chain(landmarks.meetings()).chain(near_origin));
    let narrower = overlap(widened(kept, 0.25), across);
    let is_worth_it = length(lively) > length(across) * SUDDEN && length(narrower) < length(across) * WORTH_NARROWING;
    (is_worth_it && is_drawable(narrower)).then_some(narrower)
}

/// The range without the ends where every curve is level, has no value or is out of the frame.
fn lively(graphs: &[Graph], up: Range) -> Range {
    let differ = |a: f64, b: f64| {
        a.is_nan() != b.is_nan() || (a.clamp(up[0], up[1]) - b.clamp(up[0], up[1])).abs() > length(up) * STILL
    };
    hull(graphs.iter().flat_map(|Graph { samples, .. }| {
        let ([_, first], [_, last]) = (samples[0], samples[samples.len() - 1]);
        let start = samples.iter().find(|[_, y]| differ(*y, first));
        let end = samples.iter().rfind(|[_, y]| differ(*y, last));
        start.into_iter().chain(end).map(|[x, _]| *x)
    }))
}
