//! Chooses the heights that a plot shows. Humps, dips and the ends of a curve are always in the frame.
//! What runs off to a pole or up a steep tail is cut where it would press the rest flat.

use super::curve::Point;
use super::{Graph, Range, holds, hull, is_drawable, length, overlap, widened};

/// A curve is cut only if what matters of it would get less than this share of the frame.
const LEAST_SHARE: f64 = 1.0 / 6.0;
/// Features within less than this share of the range cannot be seen apart, however tall they are drawn.
const NARROWEST_FEATURES: f64 = 0.01;
/// Of the points of a curve with features, at least this share is in the frame.
const SHOWN_AROUND_FEATURES: f64 = 0.2;
/// Of those of another curve, the largest of these shares that does not look flat.
const SHOWN: [f64; 4] = [1.0, 0.85, 0.7, 0.6];
/// A curve looks flat if a band of the first share of the frame holds the second share of its points.
const FLAT: [f64; 2] = [0.02, 0.45];
/// One that looks flat at every scale, as `x^10` does, gets this much height if the range may narrow to suit.
const PLAIN_HEIGHT: f64 = 10.0;
/// A curve that ends this high has only outgrown the floats.
const OVERFLOWING: f64 = 1e100;

pub fn chosen(graphs: &[Graph], crossings: &[Point], across: Range, may_narrow: bool) -> Range {
    let pieces = || graphs.iter().flat_map(|graph| &graph.pieces);
    let mut features = Vec::from_iter(pieces().flat_map(|piece| turns(piece)));
    features.extend(crossings.iter().filter(|[x, _]| holds(across, *x)));
    let bends = !features.is_empty();
    features.extend(pieces().flat_map(|piece| ends(piece, across)));
    features.extend(graphs.iter().flat_map(|graph| &graph.roots).map(|root| [*root, 0.0]));
    features.retain(|[_, y]| y.abs() < OVERFLOWING);
    let [places, needed] = [0, 1].map(|axis| hull(features.iter().map(|point| point[axis])));
    let have_shape = bends && is_drawable(needed) && length(places) > length(across) * NARROWEST_FEATURES;

    hull(graphs.iter().flat_map(|graph| {
        let heights = Heights::of(graph, needed);
        let whole = heights.densest(1.0);
        let (core, shown) = if have_shape {
            let least = heights.densest(SHOWN_AROUND_FEATURES);
            (hull([needed, least].concat()), hull([widened(needed, 1.0), least].concat()))
        } else {
            let core = heights.unflattened(may_narrow);
            (core, widened(core, 0.25))
        };
        if length(core) >= length(whole) * LEAST_SHARE || !is_drawable(shown) { whole } else { overlap(shown, whole) }
    }))
}

/// With room around it, and with the axis if that has roots on it or is near.
pub fn padded([low, high]: Range, has_roots: bool) -> Range {
    let is_axis_near = low.abs().min(high.abs()) < (high - low) / 2.0;
    let [low, high] = if has_roots || is_axis_near { hull([low, high, 0.0]) } else { [low, high] };
    let margin = if is_drawable([low, high]) { (high - low) * 0.06 } else { (high.abs() / 2.0).max(1.0) };
    [low - margin, high + margin]
}

/// Where the curve stops rising and falls, or the reverse, by more than a rounding error.
fn turns(piece: &[Point]) -> Vec<Point> {
    let moves = piece.windows(2).filter(|pair| (pair[1][1] - pair[0][1]).abs() > pair[0][1].abs() * 1e-12);
    let moves = Vec::from_iter(moves.map(|pair| (pair[0], pair[1][1] > pair[0][1])));
    moves.windows(2).filter(|pair| pair[0].1 != pair[1].1).map(|pair| pair[1].0).collect()
}

/// The ends at a jump or at the edge of the domain. The points crowd towards an end, so they settle unless it is a pole.
fn ends(piece: &[Point], across: Range) -> Vec<Point> {
    let (Some(&first), Some(&[c, b, a])) = (piece.first_chunk(), piece.last_chunk()) else { return Vec::new() };
    let is_inside = |x: f64| across[0] < x && x < across[1] - length(across) * 1e-12;
    let settles = |[end, near, far]: &[Point; 3]| (end[1] - near[1]).abs() <= (near[1] - far[1]).abs();
    [first, [a, b, c]]
        .into_iter()
        .filter(|points| is_inside(points[0][0]) && settles(points))
        .map(|[end, ..]| end)
        .collect()
}

/// Those of a curve's samples, ascending, with a level stretch counted once.
struct Heights {
    sorted: Vec<f64>,
    /// What every frame must hold.
    needed: Range,
}

impl Heights {
    fn of(graph: &Graph, needed: Range) -> Self {
        let mut sorted = Vec::from_iter(graph.samples.iter().map(|[_, y]| *y).filter(|y| !y.is_nan()));
        if sorted.is_empty() {
            sorted.extend(graph.pieces.iter().flatten().map(|[_, y]| *y));
        }
        sorted.dedup();
        sorted.sort_by(f64::total_cmp);
        Self { sorted, needed }
    }

    /// The lowest frame that holds this share of the points.
    fn densest(&self, share: f64) -> Range {
        let count = ((self.sorted.len() as f64 * share).ceil() as usize).max(1);
        let frames =
            self.sorted.windows(count).map(|run| [run[0].min(self.needed[0]), run[count - 1].max(self.needed[1])]);
        frames.min_by(|a, b| length(*a).total_cmp(&length(*b))).unwrap_or(self.needed)
    }

    fn within(&self, [low, high]: Range) -> &[f64] {
        let start = self.sorted.partition_point(|y| *y < low);
        &self.sorted[start..self.sorted.partition_point(|y| *y <= high).max(start)]
    }

    fn looks_flat(&self, frame: Range) -> bool {
        let shown = self.within(frame);
        let count = ((shown.len() as f64 * FLAT[1]).ceil() as usize).max(2);
        shown.windows(count).any(|run| run[count - 1] - run[0] < length(frame) * FLAT[0])
    }

    fn unflattened(&self, may_narrow: bool) -> Range {
        let frames = SHOWN.map(|share| self.densest(share));
        // A few points beside poles may stretch the frame of a curve that slopes too much to look flat.
        let has_outliers = length(frames[1]) < length(frames[0]) * LEAST_SHARE;
        frames.into_iter().skip(has_outliers.into()).find(|frame| !self.looks_flat(*frame)).unwrap_or_else(|| {
            let [.., lowest] = frames;
            let plain = overlap([self.needed[0] - PLAIN_HEIGHT, self.needed[1] + PLAIN_HEIGHT], lowest);
            if may_narrow && self.within(plain).len() * 10 > self.sorted.len() { plain } else { lowest }
        })
    }
}
