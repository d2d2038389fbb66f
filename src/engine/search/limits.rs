//! How far a search may go, and how far it went.

/// Where none is set, the effort decides.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub rounds: Option<usize>,
    pub nodes: Option<usize>,
}

/// How far a search went. Where it took more than one e-graph, each figure is the largest of any.
///
/// ```
/// let extent = whittle::Session::new().simplify("x*(x + 1) - x")?.extent.unwrap();
/// assert!(extent.rounds > 0 && extent.classes <= extent.nodes);
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extent {
    /// How many times the rules went over the graph.
    pub rounds: usize,
    /// The sets of equal terms.
    pub classes: usize,
    /// The terms in them, each an operator on classes.
    pub nodes: usize,
}

impl Extent {
    pub(crate) fn largest(self, other: Self) -> Self {
        Self {
            rounds: self.rounds.max(other.rounds),
            classes: self.classes.max(other.classes),
            nodes: self.nodes.max(other.nodes),
        }
    }
}
