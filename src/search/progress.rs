use std::sync::{
    Arc,
    atomic::{AtomicI64, AtomicU64, Ordering},
};

/// How far a proof has come, for another thread to read while it runs. Clones share one state.
///
/// ```
/// use flowblock::search::{Options, Progress};
/// use flowblock::{benchmark, exact::Exact, solver::solve};
///
/// let (instance, progress) = (benchmark::generate(12, 5, 1..=99, 12345, None)?, Progress::new());
/// let solution = solve(&instance, &Exact::default(), &Options::new().progress(&progress))?;
/// assert_eq!((progress.lower_bound(), progress.share_done()), (solution.value(), 1.0));
/// # Ok::<(), flowblock::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<ProgressState>);

#[derive(Debug, Default)]
struct ProgressState {
    lower_bound: AtomicI64,
    /// The bits of an `f64`, which order like the numbers from 0 up.
    share_done: AtomicU64,
}

impl Progress {
    /// With nothing done. Each search that is given it begins by going back to that.
    pub fn new() -> Self {
        Self::default()
    }

    /// The [lower bound](crate::solver::Solution::lower_bound) so far.
    pub fn lower_bound(&self) -> i64 {
        self.0.lower_bound.load(Ordering::Relaxed)
    }

    /// The share of the tree that is searched, from 0 to 1. It never falls, but it is no measure of
    /// time: each level counts alike, and the middle ones take longest.
    pub fn share_done(&self) -> f64 {
        f64::from_bits(self.0.share_done.load(Ordering::Relaxed))
    }

    pub(crate) fn reset(&self) {
        self.0.lower_bound.store(0, Ordering::Relaxed);
        self.0.share_done.store(0, Ordering::Relaxed);
    }

    pub(crate) fn raise(&self, lower_bound: i64, share_done: f64) {
        self.0.lower_bound.fetch_max(lower_bound, Ordering::Relaxed);
        self.0.share_done.fetch_max(share_done.clamp(0.0, 1.0).to_bits(), Ordering::Relaxed);
    }
}
