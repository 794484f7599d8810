//! Appending every unscheduled job to one row. The lanes are the jobs.
//!
//! ```text
//! for each unscheduled job, on each machine:
//!     idle     = start - row
//!     blocking = departure - end
//! ```

use super::{
    step::{Stay, append, store_i64, weigh},
    tables::AppendTables,
};
use crate::kernel::simd::{
    Aligned, Element, Enter, Int, Isa, Kernel, Lanes, MAX_LANES, Vector, Width,
};
use crate::model::{Instance, Weights};

/// The unscheduled jobs, each in a numbered slot.
#[derive(Clone)]
pub struct Unscheduled {
    tables: AppendTables,
    /// Blocks of `MAX_LANES` slots. Each has a track of times for each stage, and one of release dates.
    cells: Aligned,
    /// Where the setups to each slot's job lie.
    setup_offsets: Vec<usize>,
    row: Aligned,
    ready: Aligned,
}

/// The sequence that is appended to, and the number of slots in use.
#[derive(Clone, Copy)]
pub struct Prefix<'a> {
    pub row: &'a [i64],
    pub last_job: Option<usize>,
    pub jobs_left: usize,
}

impl Prefix<'_> {
    #[inline(always)]
    fn completion(&self) -> i64 {
        self.row[self.row.len() - 1]
    }
}

impl Unscheduled {
    pub fn new(instance: &Instance, width: Width) -> Self {
        let (slots, tracks) =
            (instance.jobs().next_multiple_of(MAX_LANES), instance.stages().len() + 1);
        let mut cells = Aligned::default();
        by_width!(width, E => cells.grow_to::<E>(slots * tracks));
        Self {
            tables: AppendTables::new(instance, width),
            cells,
            setup_offsets: vec![0; slots + MAX_LANES],
            row: Aligned::new(tracks),
            ready: Aligned::default(),
        }
    }

    pub fn place(&mut self, slot: usize, job: usize) {
        by_width!(self.tables.width, E => self.place_as::<E>(slot, job));
    }

    fn place_as<E: Element>(&mut self, slot: usize, job: usize) {
        let Self { tables, cells, setup_offsets, .. } = self;
        let (tracks, _) = cells.view_mut::<E>().as_chunks_mut::<MAX_LANES>();
        let (tracks, lane) =
            (&mut tracks[slot / MAX_LANES * (tables.stages() + 1)..], slot % MAX_LANES);
        tracks
            .iter_mut()
            .zip(tables.times.of::<E>(job))
            .for_each(|(track, &time)| track[lane] = time);
        tracks[tables.stages()][lane] = E::wrap(tables.instance.release(job));
        setup_offsets[slot] = tables.setups.offset_before(job);
    }

    /// Writes each slot's score. Any `times` get a track for each machine's departures, then one for
    /// idle time and one for blocking time, each as long as `scores`.
    pub fn score(
        &mut self,
        isa: Isa,
        prefix: Prefix,
        weights: &Weights,
        scores: &mut [f64],
        times: &mut [i64],
    ) {
        let width = self.tables.width;
        let kernel = Scores { jobs: self, prefix, weights: *weights, scores, times };
        by_width!(width, E => E::enter(isa, kernel));
    }

    #[inline(always)]
    fn load_row<E: Element, V: Lanes<E>>(&mut self, prefix: Prefix) {
        let row = self.row.view_mut::<V>();
        for (entry, time) in row.iter_mut().zip(prefix.row) {
            *entry = V::splat(E::wrap(time - prefix.completion()));
        }
    }

    /// Appends the jobs from slot `first` on, and gives their completion. `visit` sees each machine
    /// with the idle time, blocking time and departure there.
    #[inline(always)]
    fn append<E: Element, V: Lanes<E>>(
        &mut self,
        prefix: Prefix,
        first: usize,
        mut visit: impl FnMut(usize, [V; 3]),
    ) -> V {
        let Self { tables, cells, setup_offsets, row, ready } = self;
        let stages = tables.stages();
        let row = &row.view::<V>()[..stages + 1];
        let (tracks, _) = cells.view::<E>().as_chunks::<MAX_LANES>();
        let tracks = &tracks[first / MAX_LANES * (stages + 1)..][..stages + 1];
        // Rounding to the vector's size tells the optimiser that loads stay within a track.
        let lane = first % MAX_LANES / V::LANES * V::LANES;
        let release = match tables.instance.release_dates() {
            Some(_) => V::load(&tracks[stages][lane..]).sub(V::splat(E::wrap(prefix.completion()))),
            None => row[0],
        };
        let offsets = setup_offsets[first..].first_chunk().expect("the offsets are padded");
        append(
            &tables.instance,
            tables.ready(row, tables.setups.offset_after(prefix.last_job), offsets, ready),
            release,
            #[inline(always)]
            |stage| V::load(&tracks[stage][lane..]),
            #[inline(always)]
            |Stay { stage, machine, start, end, departure }| {
                if let Some(machine) = machine {
                    visit(machine, [start.sub(row[stage]), departure.sub(end), departure]);
                }
            },
        )
    }
}

struct Scores<'a> {
    jobs: &'a mut Unscheduled,
    prefix: Prefix<'a>,
    weights: Weights<'a>,
    scores: &'a mut [f64],
    times: &'a mut [i64],
}

symbol!(scores);

impl<E: Element> Kernel<E> for Scores<'_> {
    type Output = ();
    type Symbol = scores::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { jobs, prefix, weights, scores, times } = self;
        let (machines, stride) = (jobs.tables.instance.machines(), scores.len());
        let origin = V::Wide::splat(Int::wrap(prefix.completion()));
        let needs_machines =
            !times.is_empty() || weights.idle.or(weights.blocking).or(weights.departure).is_some();
        jobs.load_row::<E, V>(prefix);
        for first in (0..prefix.jobs_left).step_by(V::LANES) {
            let (mut score, mut waste) = (V::Real::splat(0.0), V::Wide::splat(Int::wrap(0)));
            let mut all_idle = waste;
            let end = jobs.append::<E, V>(
                prefix,
                first,
                #[inline(always)]
                |machine, [idle, blocking, departure]| {
                    waste = waste.add(idle.add(blocking).widen());
                    if !needs_machines {
                        return;
                    }
                    if let Some(weights) = weights.idle {
                        score = weigh::<E, V>(score, weights[machine], idle.widen());
                    }
                    if let Some(weights) = weights.blocking {
                        score = weigh::<E, V>(score, weights[machine], blocking.widen());
                    }
                    if let Some(weights) = weights.departure {
                        let departure = origin.add(departure.widen());
                        score = weigh::<E, V>(score, weights[machine], departure);
                    }
                    if !times.is_empty() {
                        all_idle = all_idle.add(idle.widen());
                        let track = &mut times[machine * stride + first..];
                        store_i64::<E, V>(origin.add(departure.widen()), track);
                    }
                },
            );
            score = weigh::<E, V>(score, weights.waste, waste);
            score = weigh::<E, V>(score, weights.completion, origin.add(end.widen()));
            score.store(&mut scores[first..]);
            if !times.is_empty() {
                store_i64::<E, V>(all_idle, &mut times[machines * stride + first..]);
                store_i64::<E, V>(
                    waste.sub(all_idle),
                    &mut times[(machines + 1) * stride + first..],
                );
            }
        }
    }
}
