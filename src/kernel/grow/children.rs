//! Appending a batch of jobs to a vector of nodes. The lanes are the nodes.
//!
//! A child's score needs only its completion and its waste. Its *advance* on a machine is its
//! departure less that of the job before, so
//!
//! ```text
//! waste = idle + blocking time = sum of its advances - sum of its times
//! ```
//!
//! Advances are summed in narrow lanes, over runs of stages short enough for that. Most instances
//! have a single run.
//!
//! A line with no setups, whose buffers are all empty or all unlimited, has a form that is up to
//! three times as fast. It takes four jobs at once, for four independent chains and a quarter of the row's loads:
//!
//! ```text
//! t = max(row[0], release date)
//! for each machine i:  t = max(t + time[i], row[i+1]);  sum += t
//! ```
//!
//! Each `t` is the job's start on the next machine. Under blocking that is its departure. With
//! unlimited buffers the waste is the idle time alone, which is the starts less the row.

use std::ops::Range;

use super::{
    parents::Parents,
    step::{Stay, append},
    tables::AppendTables,
};
use crate::{
    kernel::{
        plan::width::runs_of_stages,
        simd::{Aligned, Element, Int, Lanes, Vector, broadcast},
        tables::{JobTimes, by_stage},
    },
    model::LineKind,
};

/// The most jobs in a batch. Their results stay in the first-level cache.
pub const BATCH: usize = 64;
const JOBS_AT_ONCE: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum AppendForm {
    Blocking,
    Unlimited,
    General,
}

#[derive(Clone)]
pub struct Children {
    form: AppendForm,
    pub runs: Vec<Range<usize>>,
    /// What each job's sums count beyond its waste.
    pub work: Vec<i64>,
    /// Those of the tables, for the faster form to broadcast.
    doubled_times: JobTimes,
    /// The completion for each job of the batch.
    pub ends: Aligned,
    /// For each run, `BATCH` sums of advances.
    pub sums: Aligned,
    ready: Aligned,
    advances: Aligned,
}

symbol!(append_singly);
symbol!(append_in_fours);

impl Children {
    pub fn new(tables: &AppendTables) -> Self {
        let (instance, stages) = (&tables.instance, tables.stages());
        let form = match instance.kind() {
            _ if instance.setup_table().is_some() => AppendForm::General,
            LineKind::Blocking => AppendForm::Blocking,
            LineKind::Unlimited => AppendForm::Unlimited,
            LineKind::FiniteBuffers | LineKind::Mixed | LineKind::NoWait => AppendForm::General,
        };
        let runs = runs_of_stages(instance, by_width!(tables.width, E => <E as Int>::MAX));
        Self {
            form,
            work: match form {
                AppendForm::Unlimited => vec![0; instance.jobs()],
                _ => instance.total_times().to_vec(),
            },
            doubled_times: by_width!(tables.width, E => JobTimes::doubled::<E>(instance, &by_stage(instance))),
            ends: Aligned::new(BATCH),
            sums: Aligned::new(runs.len() * BATCH),
            ready: Aligned::default(),
            advances: Aligned::new(stages),
            runs,
        }
    }

    /// Fills `ends` and `sums` for at most `BATCH` `jobs`, after the nodes' `row`.
    #[inline(always)]
    pub fn append<E: Element, V: Lanes<E>>(
        &mut self,
        tables: &AppendTables,
        parents: &Parents,
        row: &[V],
        jobs: &[u32],
    ) {
        // Until a job has been appended, its end is when it arrives at the line.
        let ends = &mut self.ends.view_mut::<V>()[..BATCH];
        let mut common_start = Some(row[0]);
        if let Some(dates) = tables.instance.release_dates() {
            let origin = parents.origin::<V>();
            for (end, &job) in ends.iter_mut().zip(jobs) {
                *end = V::splat(E::wrap(dates[job as usize])).sub(origin).max(row[0]);
            }
            common_start = None;
        }
        if self.form == AppendForm::General {
            out_of_line!(V, append_singly::OwnSymbol, {
                self.append_singly(tables, parents, row, jobs, common_start)
            })
        } else {
            for run in 0..self.runs.len() {
                let (this, start) = (&mut *self, common_start.take());
                out_of_line!(V, append_in_fours::OwnSymbol, {
                    this.append_in_fours(run, row, jobs, start)
                })
            }
        }
    }

    #[inline(always)]
    fn append_singly<E: Element, V: Lanes<E>>(
        &mut self,
        tables: &AppendTables,
        parents: &Parents,
        row: &[V],
        jobs: &[u32],
        common_start: Option<V>,
    ) {
        let (sums, row) = (self.sums.view_mut::<V>(), &row[..tables.stages() + 1]);
        let advances = &mut self.advances.view_mut::<V>()[..tables.stages()];
        for (slot, (end, &job)) in self.ends.view_mut::<V>().iter_mut().zip(jobs).enumerate() {
            let (times, offset) =
                (tables.times.of::<E>(job as usize), tables.setups.offset_before(job as usize));
            *end = append(
                &tables.instance,
                tables.ready(row, offset, &parents.setup_offsets, &mut self.ready),
                common_start.unwrap_or(*end),
                #[inline(always)]
                |stage| V::splat(times[stage]),
                #[inline(always)]
                |Stay { stage, machine, departure, .. }| {
                    if machine.is_some() {
                        advances[stage] = departure.sub(row[stage]);
                    }
                },
            );
            for (index, run) in self.runs.iter().enumerate() {
                sums[index * BATCH + slot] = sum(&advances[run.clone()]);
            }
        }
    }

    /// Takes the jobs over one run of machines, from `common_start` or else from their `ends`.
    #[inline(always)]
    fn append_in_fours<E: Element, V: Lanes<E>>(
        &mut self,
        run: usize,
        row: &[V],
        jobs: &[u32],
        common_start: Option<V>,
    ) {
        let (all_ends, _) = self.ends.view_mut::<V>().as_chunks_mut::<JOBS_AT_ONCE>();
        let (all_sums, _) = self.sums.view_mut::<V>()[run * BATCH..].as_chunks_mut();
        let (machines, is_unlimited) = (self.runs[run].clone(), self.form == AppendForm::Unlimited);
        let (times, pitch) =
            (&self.doubled_times.cells::<E::Wide>()[machines.start..], self.doubled_times.pitch);
        let next_free = &row[machines.start + 1..machines.end + 1];
        let less_row = V::zeroed().sub(sum(&row[machines]));
        for ((group, ends), sums) in jobs.chunks(JOBS_AT_ONCE).zip(all_ends).zip(all_sums) {
            let starts = common_start.map_or(*ends, |start| [start; JOBS_AT_ONCE]);
            let (mut chains, mut totals) = (starts, [less_row; JOBS_AT_ONCE]);
            let mut own: [&[E::Wide]; JOBS_AT_ONCE] = [&[]; JOBS_AT_ONCE];
            each_step!(slot in 0, JOBS_AT_ONCE => {
                // The last group is made up with any job.
                let job = group.get(slot).map_or(0, |&job| job as usize);
                own[slot] = &times[job * pitch..][..next_free.len()];
            });
            for (machine, &free) in next_free.iter().enumerate() {
                each_step!(slot in 0, JOBS_AT_ONCE => {
                    chains[slot] = chains[slot].add(broadcast(own[slot][machine])).max(free);
                    totals[slot] = totals[slot].add(chains[slot]);
                });
            }
            if is_unlimited {
                each_step!(slot in 0, JOBS_AT_ONCE => {
                    totals[slot] = totals[slot].add(starts[slot]).sub(chains[slot]);
                });
            }
            (*ends, *sums) = (chains, totals);
        }
    }
}

#[inline(always)]
fn sum<V: Vector>(vectors: &[V]) -> V {
    let mut sum = V::zeroed();
    for &vector in vectors {
        sum = sum.add(vector);
    }
    sum
}
