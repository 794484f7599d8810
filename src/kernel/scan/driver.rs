//! The plan of a scan with a target in each lane, whether rows are relative or absolute.
//!
//! ```text
//! enter the backend
//! base = the sequence, less any jobs that are to be inserted elsewhere
//! for each vector of targets, from the last to the first:
//!     price the lanes, as far as they can still beat the collector's limit
//!     give the collector those that do
//! ```

use std::{
    marker::PhantomData,
    ops::Range,
    panic::{RefUnwindSafe, UnwindSafe},
};

use super::{
    Scans,
    collector::Collector,
    one_move::{self, CachedRows},
    order::Edit,
};
use crate::{
    kernel::simd::{Element, Isa, Kernel, Lanes, Symbol, Vector, first_lanes},
    model::{Instance, Move, Objective},
};

/// A cache of rows at one width, with the kernels that read it. Those must be `#[inline(always)]`.
pub trait RowScans<E: Element>: Clone + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    /// The names under which a profiler shows the three kernels.
    type InsertionSymbol: Symbol;
    type SwapSymbol: Symbol;
    type BatchSymbol: Symbol;

    fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self;
    fn cache(&self) -> &impl CachedRows;
    /// As [`Scans::update`].
    fn update(&mut self, order: &[usize], edit: &Edit) -> i64;
    fn insert<V: Lanes<E>>(&mut self, order: &[usize], inserted: Inserted, targets: Targets);
    fn swap<V: Lanes<E>>(&mut self, order: &[usize], pivot: usize, targets: Targets);
    fn batch<V: Lanes<E>>(&mut self, sequences: &[&[usize]], costs: &mut [i64]);
}

pub enum Inserted {
    /// A job from outside the sequence.
    Job(usize),
    /// The jobs at these positions.
    Block(Range<usize>),
}

/// The targets of a scan, and where their costs go.
pub struct Targets<'a, 'b> {
    pub range: Range<usize>,
    pub collector: &'a mut Collector<'b>,
}

/// Which candidates of a vector are of interest.
#[derive(Clone, Copy)]
pub struct Wanted<W> {
    pub lanes: u32,
    /// Only costs below this.
    pub limit: W,
    /// Whether the limit is one that a bound could reach.
    pub can_prune: bool,
}

impl<W: Vector> Wanted<W> {
    /// The wanted lanes among exact `costs`, with those.
    #[inline(always)]
    pub fn of(self, costs: W) -> (u32, W) {
        (self.lanes & costs.less(self.limit), costs)
    }
}

impl Targets<'_, '_> {
    /// `price` gets the target of the first lane. It gives the wanted lanes that are under the
    /// limit, and the costs. Those and the limit count from `base_cost`.
    #[inline(always)]
    pub fn price_each_vector<E: Element, V: Lanes<E>>(
        self,
        base_cost: i64,
        mut price: impl FnMut(usize, Wanted<V::Wide>) -> (u32, V::Wide),
    ) {
        let Self { range, collector } = self;
        for vector in (0..range.len().div_ceil(V::LANES)).rev() {
            let first = range.start + vector * V::LANES;
            let wanted = Wanted {
                lanes: collector.wanted::<V>(first, first_lanes::<V>(range.end - first)),
                limit: collector.limit::<E, V>(base_cost),
                can_prune: collector.has_limit(),
            };
            let (lanes, costs) = price(first, wanted);
            collector.take::<E, V>(first, lanes, base_cost, costs);
        }
    }
}

#[derive(Clone)]
pub struct Driver<E, R> {
    rows: R,
    isa: Isa,
    /// The longest block whose move the lanes can hold.
    longest_block: usize,
    /// For moves that are priced without lanes.
    row: Vec<i64>,
    element: PhantomData<E>,
}

impl<E: Element, R: RowScans<E>> Driver<E, R> {
    pub fn boxed(
        instance: &Instance,
        objective: Objective,
        isa: Isa,
        longest_block: usize,
    ) -> Box<dyn Scans> {
        Box::new(Self {
            rows: R::new(instance, objective, isa),
            isa,
            longest_block,
            row: instance.first_row().to_vec(),
            element: PhantomData,
        })
    }
}

impl<E: Element, R: RowScans<E>> Scans for Driver<E, R> {
    fn update(&mut self, order: &[usize], edit: &Edit) -> i64 {
        self.rows.update(order, edit)
    }

    fn scan(
        &mut self,
        order: &[usize],
        change: Move,
        range: Range<usize>,
        collector: &mut Collector,
    ) {
        // `plan/width/` proves for each kind of move that it cannot overflow the lanes.
        let fits_lanes = match change {
            Move::Insert(_) | Move::Reinsert(_) | Move::Swap(_) => true,
            Move::Block { size, .. } => size <= self.longest_block,
        };
        if !fits_lanes {
            return collector.take_each(range, |to, limit| self.cost_of(order, change, to, limit));
        }
        let (rows, targets) = (&mut self.rows, Targets { range, collector });
        let inserted = match change {
            Move::Insert(job) => Inserted::Job(job),
            Move::Reinsert(start) => Inserted::Block(start..start + 1),
            Move::Block { start, size } => Inserted::Block(start..start + size),
            Move::Swap(pivot) => {
                return E::enter(self.isa, SwapScan { rows, order, pivot, targets });
            }
        };
        E::enter(self.isa, InsertionScan { rows, order, inserted, targets });
    }

    fn cost_of(&mut self, order: &[usize], change: Move, to: usize, cutoff: i64) -> i64 {
        one_move::cost(self.rows.cache(), order, &mut self.row, (change, to), cutoff)
    }

    fn departures(&mut self, _: &[usize], position: usize, row: &mut [i64]) {
        self.rows.cache().load_row(position + 1, 0, row);
    }

    fn batch(&mut self, sequences: &[&[usize]], costs: &mut [i64]) {
        E::enter(self.isa, BatchEvaluation { rows: &mut self.rows, sequences, costs });
    }

    fn duplicate(&self) -> Box<dyn Scans> {
        Box::new(self.clone())
    }
}

struct InsertionScan<'a, 'b, R> {
    rows: &'a mut R,
    order: &'a [usize],
    inserted: Inserted,
    targets: Targets<'a, 'b>,
}

impl<E: Element, R: RowScans<E>> Kernel<E> for InsertionScan<'_, '_, R> {
    type Output = ();
    type Symbol = R::InsertionSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        self.rows.insert::<V>(self.order, self.inserted, self.targets);
    }
}

struct SwapScan<'a, 'b, R> {
    rows: &'a mut R,
    order: &'a [usize],
    pivot: usize,
    targets: Targets<'a, 'b>,
}

impl<E: Element, R: RowScans<E>> Kernel<E> for SwapScan<'_, '_, R> {
    type Output = ();
    type Symbol = R::SwapSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        self.rows.swap::<V>(self.order, self.pivot, self.targets);
    }
}

struct BatchEvaluation<'a, R> {
    rows: &'a mut R,
    sequences: &'a [&'a [usize]],
    costs: &'a mut [i64],
}

impl<E: Element, R: RowScans<E>> Kernel<E> for BatchEvaluation<'_, R> {
    type Output = ();
    type Symbol = R::BatchSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        self.rows.batch::<V>(self.sequences, self.costs);
    }
}
