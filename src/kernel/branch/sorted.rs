use crate::model::sort::order_by;

/// A value for each of some jobs, sorted once, so that those of the open jobs need no sorting.
#[derive(Clone)]
pub struct Sorted {
    all: Vec<(i64, usize)>,
    /// The values of the open jobs, and then at least one entry of no meaning.
    kept: Vec<i64>,
    open: usize,
}

impl Sorted {
    pub fn new(jobs: &[usize], value: &dyn Fn(usize) -> i64) -> Self {
        let order = order_by(jobs.len(), |index| value(jobs[index]));
        let all = Vec::from_iter(order.iter().map(|&index| (value(jobs[index]), jobs[index])));
        Self { kept: vec![0; all.len() + 1], all, open: 0 }
    }

    /// Sets which jobs are open.
    #[inline]
    pub fn keep(&mut self, is_open: &[bool]) {
        let mut open = 0;
        for &(value, job) in &self.all {
            self.kept[open] = value;
            open += usize::from(is_open[job]);
        }
        self.open = open;
    }

    /// The value of the open job of this rank.
    #[inline]
    pub fn at(&self, rank: usize) -> i64 {
        self.kept[rank]
    }

    /// The values of the open jobs, rising.
    #[inline]
    pub fn open(&self) -> &[i64] {
        &self.kept[..self.open]
    }
}
