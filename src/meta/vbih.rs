use super::{accept_or_return, begin, best_sequence, temperature};
use crate::{
    construct::TpfNeh,
    improve,
    model::{Move, Result, Scan},
    search::{Count, Search},
};

algorithm! {
    /// T16's variable block insertion heuristic: `vbih`, and with blocks of one job `ivls`.
    /// An iteration is one block move with its descent.
    Vbih, threads: true,
    /// The start's weight: 0.25, 0.3, 0.35, 0.4, 0.55 and 0.6 give VBIH1 to VBIH6.
    mu: f64 = 0.35, Share;
    /// How many of the start's last jobs are inserted anew.
    delta: Count = 15, Any;
    /// The largest block.
    block: Count = 16, Positive;
    /// A block tries this share of n - block random positions.
    moves: f64 = 0.3, Share;
    /// The temperature, in tenths of the mean processing time.
    tau: f64 = 0.2, NonNegative;
}

impl Vbih {
    fn execute(&self, search: &mut Search) -> Result<()> {
        begin(search, &TpfNeh::default().mu(self.mu).delta(self.delta))?;
        let (instance, jobs) = (search.instance(), search.instance().jobs());
        let largest = self.block.of(instance).min(jobs - 1).max(1);
        let tries = ((self.moves * (jobs - largest) as f64) as usize).max(1);
        let temperature = temperature(search, self.tau);
        let mut size = 1;
        while jobs > 1 && search.next_iteration() {
            let before = search.current();
            move_block(search, size, tries)?;
            improve::vls(search, &best_sequence(search))?;
            if search.cost() >= before.cost {
                size = size % largest + 1;
                accept_or_return(search, &before, temperature)?;
            }
        }
        search.return_to_best()
    }
}

/// Moves a random block to the best of `tries` other random positions.
pub fn move_block(search: &mut Search, size: usize, tries: usize) -> Result<()> {
    let others = search.sequence().len() - size;
    let start = search.random.below(others + 1);
    let change = Move::Block { start, size };
    let (mut cost, mut target) = (i64::MAX, start);
    for _ in 0..tries {
        let to = search.random.below(others);
        let to = to + usize::from(to >= start);
        // The block stays out between these scans, and each prunes by the best so far.
        if let Some(found) = search.scan(change, Scan::below(cost).within(to..to + 1))? {
            (cost, target) = (found.cost, to);
        }
        if search.stopped() {
            break;
        }
    }
    search.evaluator.apply(change, target).map(drop)
}
