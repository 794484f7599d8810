//! A member in each lane, a vector's worth at a time.

use std::hint::select_unpredictable;

use super::{
    Member, Placed, Pricer, check_room,
    group::{LaneGroup, Shape},
};
use crate::{
    kernel::{
        scan::{Terms, to_lane},
        simd::{
            Aligned, CacheLine, Element, Int, Isa, Kernel, LaneRows, Lanes, MAX_LANES, Vector,
            whole_tiles,
        },
    },
    model::{Instance, LineKind, Objective, Result},
};

#[derive(Clone)]
pub struct InLanes<E> {
    isa: Isa,
    lanes: usize,
    jobs: usize,
    shape: Shape,
    /// By member, job and column, `pitch` apart. After a member's last job comes an empty one.
    table: Vec<E>,
    pitch: usize,
    /// Each member's, unless the objective is makespan.
    terms: Vec<Terms>,
    /// By group, position and column.
    by_position: Aligned,
    has_changed: Vec<bool>,
    scratch: Aligned,
}

impl<E: Element> InLanes<E> {
    /// The plan has checked that the `instances`, of which there are some, suit these lanes.
    pub fn boxed(
        instances: &[Instance],
        objective: Objective,
        isa: Isa,
    ) -> Result<Box<dyn Pricer>> {
        let (first, lanes) = (&instances[0], isa.lanes::<E>());
        let shape = Shape {
            stages: first.stages().len(),
            blocks: first.kind() != LineKind::Unlimited,
            is_makespan: objective == Objective::Makespan,
        };
        Self::check_room(instances.len().div_ceil(lanes), lanes, first.jobs(), shape)?;
        Ok(Box::new(Self::new(instances, objective, isa, shape)))
    }

    fn check_room(groups: usize, lanes: usize, jobs: usize, shape: Shape) -> Result<()> {
        let pitch = whole_tiles::<E>(shape.columns());
        let cells = (jobs + 1) * (pitch + shape.columns()) * size_of::<E>();
        let terms = if shape.is_makespan { 0 } else { Terms::most_bytes(jobs) };
        let scratch = (pitch + shape.scratch_vectors(jobs)) * size_of::<CacheLine>();
        check_room(1, (groups * lanes).saturating_mul(cells + terms).saturating_add(scratch))
    }

    fn new(instances: &[Instance], objective: Objective, isa: Isa, shape: Shape) -> Self {
        let (jobs, lanes, pitch) =
            (instances[0].jobs(), isa.lanes::<E>(), whole_tiles::<E>(shape.columns()));
        let with_terms = if shape.is_makespan { &[] } else { instances };
        let terms =
            Vec::from_iter(with_terms.iter().map(|instance| Terms::new(instance, objective)));
        let mut table = vec![E::wrap(0); instances.len() * (jobs + 1) * pitch];
        for (member, instance) in instances.iter().enumerate() {
            for job in 0..jobs {
                let row = &mut table[(member * (jobs + 1) + job) * pitch..][..pitch];
                row.iter_mut()
                    .zip(instance.stage_times(job))
                    .for_each(|(cell, time)| *cell = E::wrap(time));
                if let Some(terms) = terms.get(member) {
                    (row[shape.stages], row[shape.stages + 1]) =
                        (to_lane(terms.due[job]), E::wrap(terms.weights[job]));
                }
            }
        }
        let (groups, mut by_position) = (instances.len().div_ceil(lanes), Aligned::default());
        by_position.grow_to::<E>(groups * (jobs + 1) * shape.columns() * lanes);
        let scratch = Aligned::new(pitch + shape.scratch_vectors(jobs));
        Self {
            isa,
            lanes,
            jobs,
            shape,
            table,
            pitch,
            terms,
            by_position,
            has_changed: vec![false; groups],
            scratch,
        }
    }

    /// The lanes of a group, and room for a row of the table in each.
    #[inline(always)]
    fn open<V: Lanes<E>>(&mut self, group: usize) -> (LaneGroup<'_, E, V>, Rows<'_, E, V>) {
        let vectors = (self.jobs + 1) * self.shape.columns();
        let (row, scratch) = self.scratch.view_mut::<V>().split_at_mut(self.pitch);
        let by_position = &mut self.by_position.view_mut::<V>()[group * vectors..][..vectors];
        let table = &self.table[group * V::LANES * (self.jobs + 1) * self.pitch..];
        (LaneGroup::new(self.shape, by_position, scratch), Rows { table, jobs: self.jobs, row })
    }

    /// Adds what clamped due dates leave out.
    fn cost(&self, member: usize, sequence: &[usize], clamped: E::Wide) -> i64 {
        clamped.get() + self.terms.get(member).map_or(0, |terms| terms.overdue_of(sequence))
    }
}

/// Reads the table, for the members of one group.
struct Rows<'a, E, V> {
    table: &'a [E],
    jobs: usize,
    row: &'a mut [V],
}

impl<E: Element, V: Lanes<E>> Rows<'_, E, V> {
    /// The row of each lane's job. Lanes without one get zeros.
    #[inline(always)]
    fn of(&mut self, jobs: impl Iterator<Item = Option<usize>>) -> &[V] {
        let pitch = self.row.len();
        let mut starts = [self.jobs * pitch; MAX_LANES];
        for (lane, (start, job)) in starts.iter_mut().zip(jobs).enumerate() {
            *start = (lane * (self.jobs + 1) + job.unwrap_or(self.jobs)) * pitch;
        }
        LaneRows::new::<V>(self.table, &starts, pitch).write_to(self.row);
        self.row
    }
}

impl<E: Element> Pricer for InLanes<E> {
    fn note_change(&mut self, member: usize) {
        self.has_changed[member / self.lanes] = true;
    }

    fn catch_up(&mut self, members: &[Member], costs: &mut [i64]) {
        if self.has_changed.contains(&true) {
            E::enter(self.isa, CatchUp { pricer: self, members, costs });
        }
    }

    fn place(&mut self, placed: Placed, members: &mut [Member], costs: &mut [i64]) -> Result<()> {
        E::enter(self.isa, PlaceJobs { pricer: self, placed, members, costs });
        Ok(())
    }

    fn duplicate(&self) -> Result<Box<dyn Pricer>> {
        Self::check_room(self.has_changed.len(), self.lanes, self.jobs, self.shape)?;
        Ok(Box::new(self.clone()))
    }
}

struct CatchUp<'a, E> {
    pricer: &'a mut InLanes<E>,
    members: &'a [Member],
    costs: &'a mut [i64],
}

symbol!(catch_up);

impl<E: Element> Kernel<E> for CatchUp<'_, E> {
    type Output = ();
    type Symbol = catch_up::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { pricer, members, costs } = self;
        for (index, members) in members.chunks(V::LANES).enumerate() {
            if !std::mem::take(&mut pricer.has_changed[index]) {
                continue;
            }
            let positions = pricer.jobs + 1;
            let (mut group, mut rows) = pricer.open::<V>(index);
            for position in 0..positions {
                group.set(
                    position,
                    rows.of(members.iter().map(|it| it.sequence.get(position).copied())),
                );
            }
            let totals = group.costs(longest(members));
            for ((member, index), &total) in
                members.iter().zip(index * V::LANES..).zip(totals.items())
            {
                costs[index] = pricer.cost(index, &member.sequence, total);
            }
        }
    }
}

#[inline(always)]
fn longest(members: &[Member]) -> usize {
    members.iter().map(|member| member.sequence.len()).max().unwrap_or(0)
}

struct PlaceJobs<'a, E> {
    pricer: &'a mut InLanes<E>,
    placed: Placed<'a>,
    members: &'a mut [Member],
    costs: &'a mut [i64],
}

symbol!(place_jobs);

impl<E: Element> Kernel<E> for PlaceJobs<'_, E> {
    type Output = ();
    type Symbol = place_jobs::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { pricer, placed, members, costs } = self;
        for (index, members) in members.chunks_mut(V::LANES).enumerate() {
            // A lane that sits the step out has no job, and its positions are past the end.
            let (first, nowhere) = (index * V::LANES, E::wrap(pricer.jobs as i64 + 1));
            let (mut jobs, mut from, mut to) =
                ([None; MAX_LANES], [nowhere; MAX_LANES], [nowhere; MAX_LANES]);
            let mut others = None;
            for (lane, member) in members.iter().enumerate().filter(|(_, it)| it.is_active) {
                let (job, len) = match placed {
                    Placed::Jobs(jobs) => (jobs[first + lane], member.sequence.len()),
                    Placed::FromPositions(positions) => {
                        from[lane] = E::wrap(positions[first + lane] as i64);
                        (member.sequence[positions[first + lane]], member.sequence.len() - 1)
                    }
                };
                (jobs[lane], others) = (Some(job), others.max(Some(len)));
            }
            let Some(others) = others else { continue };

            let (mut group, mut rows) = pricer.open::<V>(index);
            let own = rows.of(jobs[..members.len()].iter().copied());
            group.take_out(V::load(&from), others);
            let (targets, totals) = group.best_targets(own, others);
            for (lane, target) in
                targets.items().iter().enumerate().filter(|&(lane, _)| jobs[lane].is_some())
            {
                to[lane] = E::wrap(target.get());
            }
            group.put_in(own, V::load(&to), others);

            for (lane, Member { sequence, .. }) in members.iter_mut().enumerate() {
                let Some(job) = jobs[lane] else { continue };
                if from[lane] == nowhere {
                    from[lane] = E::wrap(sequence.len() as i64);
                    sequence.push(job);
                }
                let (from, to) = (from[lane].get() as usize, to[lane].get() as usize);
                let (source, target) =
                    select_unpredictable(from < to, (from + 1, from), (to, to + 1));
                sequence.copy_within(source..source + from.abs_diff(to), target);
                sequence[to] = job;
                costs[first + lane] = pricer.cost(first + lane, sequence, totals.items()[lane]);
            }
        }
    }
}
