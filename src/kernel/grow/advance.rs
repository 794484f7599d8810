//! Making chosen children into the next level. The lanes are the children.
//!
//! ```text
//! for each vector of children:
//!     gather their parents' records and their jobs' times into lanes
//!     append the jobs, and take each new row's last entry from all of it
//!     scatter the records, and clear each job's bit
//! ```

use super::{
    forecast::forecast,
    level::{Level, Link, RecordLayout, last_job},
    step::{Stay, append, store_i64},
    tables::{AppendTables, gather},
};
use crate::kernel::simd::{
    Aligned, Element, Enter, Int, Isa, Kernel, Lanes, MAX_LANES, Vector, scatter_rows,
};
use crate::model::{Instance, Objective};

/// The memory that advancing keeps from level to level.
#[derive(Clone, Default)]
pub struct AdvanceScratch {
    vectors: Aligned,
    ready: Aligned,
}

pub struct Advance<'a> {
    pub tables: &'a AppendTables,
    pub layout: &'a RecordLayout,
    pub parents: &'a Level,
    /// The empty sequence has none.
    pub parent_links: &'a [Link],
    /// The children. Each job must be open in its parent.
    pub links: &'a [Link],
    /// In each child.
    pub jobs_left: usize,
    pub children: &'a mut Level,
    pub scratch: &'a mut AdvanceScratch,
}

/// Where each lane finds its data, and its parent's completion.
struct Sources<E: Element> {
    records: [usize; MAX_LANES],
    times: [usize; MAX_LANES],
    setups: [usize; MAX_LANES],
    origins: [E::Wide; MAX_LANES],
    releases: [E; MAX_LANES],
}

impl Advance<'_> {
    pub fn fill(mut self, isa: Isa, objective: Objective) {
        self.children.make_room(self.links.len(), self.layout);
        by_width!(self.tables.width, E => E::enter(isa, &mut self));

        let Self { tables, parents, links, children, .. } = self;
        finish(&tables.instance, objective, parents, links, children);
    }

    /// Lanes past the last of `links` keep what they had, which is harmless.
    #[inline(never)]
    fn find_sources<E: Element>(&self, links: &[Link], sources: &mut Sources<E>) {
        let Self { tables, parents, parent_links, .. } = *self;
        let lanes = || {
            let links = links.iter().map(|link| link.map(|index| index as usize));
            (0..MAX_LANES).zip(links)
        };
        for (lane, [node, job]) in lanes() {
            sources.records[lane] = parents.starts[node];
            sources.times[lane] = job * tables.times.pitch;
            sources.origins[lane] = Int::wrap(parents.completions[node]);
        }
        if tables.setups.exist || tables.instance.release_dates().is_some() {
            for (lane, [node, job]) in lanes() {
                let before = last_job(parent_links, node);
                sources.setups[lane] =
                    tables.setups.offset_after(before) + tables.setups.offset_before(job);
                sources.releases[lane] =
                    E::wrap(tables.instance.release(job) - parents.completions[node]);
            }
        }
    }
}

symbol!();

impl<E: Element> Kernel<E> for &mut Advance<'_> {
    type Output = ();
    type Symbol = OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let (tables, layout, links) = (self.tables, self.layout, self.links);
        let share = 1.0 / self.jobs_left.max(1) as f64;
        let mut sources = Sources::<E> {
            records: [0; MAX_LANES],
            times: [0; MAX_LANES],
            setups: [0; MAX_LANES],
            origins: [Int::wrap(0); MAX_LANES],
            releases: [E::wrap(0); MAX_LANES],
        };
        self.scratch.vectors.grow_to::<V>(layout.len + tables.times.pitch + layout.stages);
        for (index, links) in links.chunks(V::LANES).enumerate() {
            self.find_sources(links, &mut sources);
            let (AdvanceScratch { vectors, ready }, children) =
                (&mut *self.scratch, &mut *self.children);
            let (record, rest) = vectors.view_mut::<V>().split_at_mut(layout.len);
            let (times, departures) = rest.split_at_mut(tables.times.pitch);
            gather(self.parents.records.view(), &sources.records, record);
            gather(tables.times.cells(), &sources.times, times);
            let (times, departures) = (&times[..layout.stages], &mut departures[..layout.stages]);

            let end = append(
                &tables.instance,
                tables.ready(record, 0, &sources.setups, ready),
                match tables.instance.release_dates() {
                    Some(_) => V::load(&sources.releases),
                    None => record[0],
                },
                #[inline(always)]
                |stage| times[stage],
                #[inline(always)]
                |Stay { stage, departure, .. }| departures[stage] = departure,
            );
            for (entry, departure) in record.iter_mut().zip(departures) {
                *entry = departure.sub(end);
            }
            let (first, origin) =
                (index * V::LANES, V::Wide::load(&sources.origins).add(end.widen()));
            store_i64::<E, V>(origin, &mut children.completions[first..]);
            if !layout.work.is_empty() {
                let (row, work) = record[..layout.work.end].split_at_mut(layout.work.start);
                forecast(row, origin, times, work, share).store(&mut children.forecasts[first..]);
            }
            let records = &mut children.records.view_mut()[first * layout.len..];
            scatter_rows(record, records);
            close_jobs(layout, links, records);
        }
    }
}

/// Clears the bit of each child's job in its record.
#[inline(never)]
fn close_jobs<E: Element>(layout: &RecordLayout, links: &[Link], records: &mut [E]) {
    for (child, &[_, job]) in links.iter().enumerate() {
        let (cell, bit) = layout.bit_of::<E>(job as usize);
        let cell = &mut records[child * layout.len + cell];
        *cell = E::wrap(cell.get() ^ bit);
    }
}

/// Drops the lanes past the last child, and works out the costs.
#[inline(never)]
fn finish(
    instance: &Instance,
    objective: Objective,
    parents: &Level,
    links: &[Link],
    children: &mut Level,
) {
    children.completions.truncate(links.len());
    children.forecasts.truncate(links.len());
    children.costs.clear();
    // A loop of nothing but loads waits for many cache misses at once.
    children.costs.extend(links.iter().map(|&[node, _]| parents.costs[node as usize]));
    charge(instance, objective, links, &children.completions, &mut children.costs);
}

/// As a function of its own, it is known to write to nothing but `costs`, which speeds it up.
#[inline(never)]
fn charge(
    instance: &Instance,
    objective: Objective,
    links: &[Link],
    ends: &[i64],
    costs: &mut [i64],
) {
    for ((cost, &[_, job]), &end) in costs.iter_mut().zip(links).zip(ends) {
        *cost = objective.charge(instance, *cost, job as usize, end);
    }
}
