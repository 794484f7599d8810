//! What a depth-first search needs of a way to branch.

/// A child of a node. The least is tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Branch {
    /// No sequence under it costs less.
    pub bound: i64,
    pub tie_break: i64,
    /// Tells the [`Path`] which child it is.
    pub choice: usize,
}

/// The way from the root of a tree to its current node.
pub trait Path: Send {
    /// Adds the children whose bound is below `cutoff`. The same node and cutoff give the same ones.
    fn branches(&mut self, cutoff: i64, branches: &mut Vec<Branch>);
    /// Goes to one of those children.
    fn descend(&mut self, branch: Branch);
    /// Goes back to the parent.
    fn ascend(&mut self);
    /// The cost and the jobs of a sequence below `cutoff`, if the node leads straight to one.
    fn sequence_below(&mut self, cutoff: i64) -> Option<(i64, Vec<usize>)>;
    /// No sequence under the node costs less.
    fn bound(&self) -> i64;
    /// The work since the last call, in units of about a nanosecond. It is the same on every backend.
    fn take_work(&mut self) -> usize;
    /// About the memory that a duplicate takes now, or if that is more at a depth of all the jobs.
    fn bytes(&self) -> usize;
    fn duplicate(&self) -> Box<dyn Path>;
}
