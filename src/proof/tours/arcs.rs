//! What it costs for one city to follow another.

use crate::model::Instance;

#[derive(Clone, Copy)]
pub struct Arc {
    pub cost: i64,
    pub to: usize,
}

/// The cities are the jobs, and last the *depot*, which stands before the first job and after the last.
pub struct Arcs {
    pub cities: usize,
    /// What has been taken out of the costs, and so is missing from every assignment's.
    pub base: i64,
    /// By city and next city. None is negative.
    costs: Vec<i64>,
    /// For each city those to the others, the cheapest first.
    sorted: Vec<Vec<Arc>>,
}

impl Arcs {
    /// The arcs, not yet [sorted](Self::reduce), unless `may_go_on` ends the work.
    pub fn new(instance: &Instance, may_go_on: &mut dyn FnMut() -> bool) -> Option<Self> {
        let (jobs, mut costs) = (instance.jobs(), Vec::new());
        costs.reserve_exact((jobs + 1) * (jobs + 1));
        for before in 0..jobs {
            may_go_on().then_some(())?;
            costs.extend((0..jobs).map(|job| instance.gap(before, job)).chain([0]));
        }
        let as_first = |job| instance.append_after(&mut instance.first_row().to_vec(), None, job);
        costs.extend((0..jobs).map(as_first).chain([0]));
        Some(Self { cities: jobs + 1, base: 0, costs, sorted: Vec::new() })
    }

    pub fn bytes(cities: usize) -> usize {
        cities.saturating_mul(cities).saturating_mul(size_of::<i64>() + size_of::<Arc>())
    }

    #[inline]
    pub fn cost(&self, from: usize, to: usize) -> i64 {
        self.costs[from * self.cities + to]
    }

    pub fn costs_from(&self, from: usize) -> &[i64] {
        &self.costs[from * self.cities..][..self.cities]
    }

    #[inline]
    pub fn cheapest_first(&self, from: usize) -> &[Arc] {
        &self.sorted[from]
    }

    /// Adds each city's price to the arcs into it, and makes the cheapest out of each city free. Every
    /// assignment enters and leaves each city once, so all change by the same, which `base` makes up for.
    pub fn reduce(&mut self, prices: &[i64], may_go_on: &mut dyn FnMut() -> bool) -> Option<()> {
        self.sorted.clear();
        for (from, costs) in self.costs.chunks_mut(self.cities).enumerate() {
            may_go_on().then_some(())?;
            let mut arcs = Vec::with_capacity(self.cities);
            let others = (0..self.cities).filter(|&to| to != from);
            arcs.extend(others.map(|to| Arc { cost: costs[to] + prices[to], to }));
            arcs.sort_by_key(|arc| arc.cost);
            let least = arcs[0].cost;
            for arc in &mut arcs {
                arc.cost -= least;
                costs[arc.to] = arc.cost;
            }
            self.base += least - prices[from];
            self.sorted.push(arcs);
        }
        Some(())
    }
}
