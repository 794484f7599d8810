use super::{accept_or_return, begin, best_sequence, remove_random, temperature};
use crate::{
    construct::{Neh, NehMk, Order, TpfNeh, insert_each, insert_each_mk},
    improve,
    model::{Result, Tie},
    search::{Count, Search},
};

algorithm! {
    /// Ruiz and Stützle's iterated greedy: `ig`.
    Ig, threads: true,
    /// How many jobs each iteration removes.
    d: Count = 4, Positive;
    /// The temperature, in tenths of the mean processing time.
    tau: f64 = 0.4, NonNegative;
    /// Whether an insertion descent follows each construction.
    ls: bool = true, Any;
}

impl Ig {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let descend = |search: &mut Search| if self.ls { improve::ls2(search) } else { Ok(()) };
        begin(search, &Neh::default().order(Order::LongestFirst))?;
        descend(search)?;
        let temperature = temperature(search, self.tau);
        while search.next_iteration() {
            let before = search.current();
            let removed = remove_random(search, self.d.of(search.instance()))?;
            insert_each(search, &removed, Tie::Earliest)?;
            descend(search)?;
            search.record();
            accept_or_return(search, &before, temperature)?;
        }
        search.return_to_best()
    }
}

algorithm! {
    /// Iterated greedy with referenced insertion, as T16 runs it: `ig-ris`.
    IgRis, threads: true,
    /// How many jobs each iteration removes.
    ds: Count = 8, Positive;
    /// The temperature, in tenths of the mean processing time.
    tau: f64 = 0.5, NonNegative;
    /// The start's weight of departures.
    mu: f64 = 0.35, Share;
    /// How many of the start's last jobs are inserted anew.
    delta: Count = 15, Any;
}

impl IgRis {
    fn execute(&self, search: &mut Search) -> Result<()> {
        begin(search, &TpfNeh::default().mu(self.mu).delta(self.delta))?;
        let temperature = temperature(search, self.tau);
        while search.next_iteration() {
            let before = search.current();
            let removed = remove_random(search, self.ds.of(search.instance()))?;
            insert_each(search, &removed, Tie::Earliest)?;
            improve::ris(search, &best_sequence(search))?;
            accept_or_return(search, &before, temperature)?;
        }
        search.return_to_best()
    }
}

algorithm! {
    /// KM12's iterated greedy: `ig-mk`.
    IgMk, threads: true,
    /// The start's weight of matching against total time.
    alpha: f64 = 0.2, Share;
    /// The k of NEH-MK in the start.
    k1: Count = 10, Any;
    /// How many jobs each iteration removes.
    nr: Count = 5, Positive;
    /// The k of NEH-MK in putting them back.
    k2: Count = 2, Any;
    /// The chance of going on from a sequence worse than the best.
    accept: f64 = 0.5, Share;
    /// Whether the descent ends with reinsertions; false gives mIG.
    insertion: bool = true, Any;
}

impl IgMk {
    fn execute(&self, search: &mut Search) -> Result<()> {
        begin(search, &NehMk::default().alpha(self.alpha).k(self.k1))?;
        let instance = search.instance();
        while search.next_iteration() {
            if self.insertion {
                improve::pairwise_then_insertion(search)?;
            } else {
                improve::fpe(search, usize::MAX)?;
            }
            search.record();
            if search.cost() > search.best_cost() && search.random.unit() >= self.accept {
                search.return_to_best()?;
            }
            let removed = remove_random(search, self.nr.of(instance))?;
            insert_each_mk(search, &removed, self.k2.of(instance))?;
        }
        search.return_to_best()
    }
}
