//! Many sequences that take each step together: in lanes where that pays, and else one by one.

mod group;
mod in_lanes;
mod one_by_one;
mod time_array;

use std::{
    fmt,
    panic::{RefUnwindSafe, UnwindSafe},
    sync::{Mutex, OnceLock, PoisonError},
};

use in_lanes::InLanes;
pub use time_array::TimeArray;

use super::{
    memory::{self, Reserved},
    plan,
    scan::SequenceCheck,
    simd::Config,
};
use crate::model::{Error, Instance, Objective, Result, check_length};

/// Besides its jobs: the member, its cost, a copy of that, and what the allocator adds.
const BYTES_FOR_A_MEMBER: usize = size_of::<Member>() + 48;

/// A sequence for each of many *members*, whose instances have one size and the same buffers.
///
/// Every value and tie is what an [`Evaluator`](super::Evaluator) for each member would give. Short
/// sequences get a lane each, which is several times faster than such evaluators.
///
/// ```
/// use flowblock::{Objective, benchmark, kernel::Population};
///
/// let instances = (1..=10).map(benchmark::taillard).collect::<Result<Vec<_>, _>>()?;
/// let mut population = Population::new(&instances, Objective::Makespan)?;
/// for job in 0..20 {
///     population.insert(&[job; 10])?;
/// }
/// let before = population.costs()[3];
/// population.reinsert(&[0; 10])?;
/// assert!(population.costs()[3] <= before);
/// assert_eq!(population.sequence(3)?.len(), 20);
/// # Ok::<(), flowblock::Error>(())
/// ```
pub struct Population {
    jobs: usize,
    members: Vec<Member>,
    check: SequenceCheck,
    /// New sequences are evaluated together, and so only once their costs are asked for.
    pending: Mutex<Pending>,
    costs: OnceLock<Vec<i64>>,
}

#[derive(Clone)]
struct Member {
    sequence: Reserved<usize>,
    is_active: bool,
}

struct Pending {
    pricer: Box<dyn Pricer>,
    /// Empty while they are lent to [`Population::costs`].
    costs: Vec<i64>,
}

/// The job that each active member puts at its best position.
#[derive(Clone, Copy)]
enum Placed<'a> {
    Jobs(&'a [usize]),
    FromPositions(&'a [usize]),
}

/// Works out the members' costs and best positions. Every request has been checked.
trait Pricer: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Follows any change to the sequence of `member` other than by [`Self::place`].
    fn note_change(&mut self, member: usize);
    /// Writes the costs of the members that have changed.
    fn catch_up(&mut self, members: &[Member], costs: &mut [i64]);
    /// Follows [`Self::catch_up`]. Moves the jobs, and writes the new costs.
    fn place(&mut self, placed: Placed, members: &mut [Member], costs: &mut [i64]) -> Result<()>;
    fn duplicate(&self) -> Result<Box<dyn Pricer>>;
}

impl Population {
    /// A member with an empty sequence for each of `instances`, on the fastest backend. Members may
    /// share an instance, whose clones are cheap.
    ///
    /// It takes all the memory that it needs now.
    ///
    /// # Errors
    /// If an instance differs from the first in its size or its buffers, or lacks due dates that
    /// `objective` needs, or if there is not enough memory.
    pub fn new(instances: &[Instance], objective: Objective) -> Result<Self> {
        Self::with_config(instances, objective, Config::new())
    }

    /// The same, on the backend and width of `config`.
    ///
    /// # Errors
    /// As for [`Self::new`], or if the processor lacks the backend.
    pub fn with_config(
        instances: &[Instance],
        objective: Objective,
        config: Config,
    ) -> Result<Self> {
        let isa = config.isa()?;
        for (member, instance) in instances.iter().enumerate() {
            check_alike(&instances[0], instance)
                .and(objective.check(instance))
                .map_err(of(member))?;
        }
        let jobs = instances.first().map_or(0, Instance::jobs);
        check_room_for_members(instances.len(), jobs)?;
        let member = |_| Member { sequence: Reserved::new(jobs), is_active: true };
        let (members, costs) = (instances.iter().map(member).collect(), vec![0; instances.len()]);
        let check = SequenceCheck::new(jobs);
        let in_lanes = plan::population_width(instances, objective, config, isa).and_then(
            |width| by_width!(narrow width, E => InLanes::<E>::boxed(instances, objective, isa)),
        );
        let pricer = match in_lanes {
            Some(pricer) => pricer?,
            None => Box::new(one_by_one::Evaluators::new(instances, objective, config)?),
        };
        let pending = Mutex::new(Pending { pricer, costs });
        Ok(Self { jobs, members, check, pending, costs: OnceLock::new() })
    }

    /// A clone.
    ///
    /// # Errors
    /// If there is not enough memory. Then `clone` would panic.
    pub fn try_clone(&self) -> Result<Self> {
        check_room_for_members(self.members(), self.jobs)?;
        let (members, check, costs) =
            (self.members.clone(), self.check.clone(), self.costs().to_vec());
        let pricer =
            self.pending.lock().unwrap_or_else(PoisonError::into_inner).pricer.duplicate()?;
        let pending = Mutex::new(Pending { pricer, costs });
        Ok(Self { jobs: self.jobs, members, check, pending, costs: OnceLock::new() })
    }

    /// The number of members.
    pub fn members(&self) -> usize {
        self.members.len()
    }

    /// The sequence of `member`.
    ///
    /// # Errors
    /// If there is no such member.
    #[inline]
    pub fn sequence(&self, member: usize) -> Result<&[usize]> {
        self.check_member(member)?;
        Ok(&self.members[member].sequence)
    }

    /// The cost of each member's sequence.
    #[inline]
    pub fn costs(&self) -> &[i64] {
        self.costs.get_or_init(|| {
            let Pending { pricer, costs } =
                &mut *self.pending.lock().unwrap_or_else(PoisonError::into_inner);
            pricer.catch_up(&self.members, costs);
            std::mem::take(costs)
        })
    }

    /// Replaces the sequence of `member`, with one that may be partial.
    ///
    /// # Errors
    /// If there is no such member, or `sequence` has an unknown or a repeated job.
    pub fn set_sequence(&mut self, member: usize, sequence: &[usize]) -> Result<()> {
        self.check_member(member)?;
        self.check.check(sequence).map_err(of(member))?;
        let (members, pending) = self.begin_change();
        sequence.clone_into(&mut members[member].sequence);
        pending.pricer.note_change(member);
        Ok(())
    }

    /// Gives each member its entry of `sequences`, which may differ in length.
    ///
    /// # Errors
    /// Unless there is one sequence for each member, and none has an unknown or a repeated job.
    pub fn set_sequences<S: AsRef<[usize]>>(&mut self, sequences: &[S]) -> Result<()> {
        check_length("sequences, one for each member", self.members(), sequences.len())?;
        for (member, sequence) in sequences.iter().enumerate() {
            self.check.check(sequence.as_ref()).map_err(of(member))?;
        }
        let (members, pending) = self.begin_change();
        for (index, (member, sequence)) in members.iter_mut().zip(sequences).enumerate() {
            sequence.as_ref().clone_into(&mut member.sequence);
            pending.pricer.note_change(index);
        }
        Ok(())
    }

    /// Gives the member `to` the sequence of the member `from`.
    ///
    /// # Errors
    /// If either is no member.
    pub fn copy_sequence(&mut self, from: usize, to: usize) -> Result<()> {
        self.check_member(from).and(self.check_member(to))?;
        let (members, pending) = self.begin_change();
        if let Ok([source, target]) = members.get_disjoint_mut([from, to]) {
            target.sequence.clone_from(&source.sequence);
            pending.pricer.note_change(to);
        }
        Ok(())
    }

    /// Says whether `member` takes part in [`Self::remove`], [`Self::insert`] and [`Self::reinsert`],
    /// as all do at first. One that does not keeps its sequence, and its entry there is ignored.
    ///
    /// # Errors
    /// If there is no such member.
    #[inline]
    pub fn set_active(&mut self, member: usize, is_active: bool) -> Result<()> {
        self.check_member(member)?;
        self.members[member].is_active = is_active;
        Ok(())
    }

    /// Takes the job at its entry of `positions` out of each member's sequence.
    ///
    /// # Errors
    /// Unless there is one position for each member, and each active member's sequence has it.
    pub fn remove(&mut self, positions: &[usize]) -> Result<()> {
        self.take_out(positions, |_, _| ())
    }

    /// [`Self::remove`] that writes those jobs to `jobs`, as [`Self::insert`] takes them. The entry of
    /// a member that is not active stays as it is.
    ///
    /// # Errors
    /// As for [`Self::remove`], or if `jobs` has another length.
    pub fn remove_into(&mut self, positions: &[usize], jobs: &mut [usize]) -> Result<()> {
        check_length("jobs, one for each member", self.members(), jobs.len())?;
        self.take_out(positions, |member, job| jobs[member] = job)
    }

    /// Tells `removed` each active member and its job.
    fn take_out(
        &mut self,
        positions: &[usize],
        mut removed: impl FnMut(usize, usize),
    ) -> Result<()> {
        self.check_positions(positions)?;
        let (members, pending) = self.begin_change();
        for (index, member) in members.iter_mut().enumerate().filter(|(_, it)| it.is_active) {
            removed(index, member.sequence.remove(positions[index]));
            pending.pricer.note_change(index);
        }
        Ok(())
    }

    /// Inserts each member's entry of `jobs` at its earliest best position.
    ///
    /// # Errors
    /// Unless there is one job for each member, and each active member's is known and not yet in its
    /// sequence.
    pub fn insert(&mut self, jobs: &[usize]) -> Result<()> {
        self.check_each("jobs, one for each member", jobs, |sequence, job| match () {
            () if job >= self.jobs => Err(Error::UnknownJob { job, jobs: self.jobs }),
            () if sequence.contains(&job) => Err(Error::RepeatedJob { job }),
            () => Ok(()),
        })?;
        self.place(Placed::Jobs(jobs))
    }

    /// Moves the job at each member's entry of `positions` to the earliest best of all positions,
    /// its own included.
    ///
    /// # Errors
    /// As for [`Self::remove`].
    pub fn reinsert(&mut self, positions: &[usize]) -> Result<()> {
        self.check_positions(positions)?;
        self.place(Placed::FromPositions(positions))
    }

    fn place(&mut self, placed: Placed) -> Result<()> {
        let (members, Pending { pricer, costs }) = self.begin_change();
        pricer.catch_up(members, costs);
        pricer.place(placed, members, costs)
    }

    fn begin_change(&mut self) -> (&mut [Member], &mut Pending) {
        let pending = self.pending.get_mut().unwrap_or_else(PoisonError::into_inner);
        if let Some(costs) = self.costs.take() {
            pending.costs = costs;
        }
        (&mut self.members, pending)
    }

    #[inline]
    fn check_member(&self, index: usize) -> Result<()> {
        let limit = self.members();
        if index < limit { Ok(()) } else { Err(Error::OutOfRange { what: "member", index, limit }) }
    }

    fn check_positions(&self, positions: &[usize]) -> Result<()> {
        self.check_each("positions, one for each member", positions, |sequence, index| {
            let limit = sequence.len();
            if index < limit {
                Ok(())
            } else {
                Err(Error::OutOfRange { what: "position", index, limit })
            }
        })
    }

    /// Checks each active member's entry against its sequence.
    fn check_each(
        &self,
        what: &'static str,
        entries: &[usize],
        check: impl Fn(&[usize], usize) -> Result<()>,
    ) -> Result<()> {
        check_length(what, self.members(), entries.len())?;
        for (index, (member, &entry)) in self.members.iter().zip(entries).enumerate() {
            if member.is_active {
                check(&member.sequence, entry).map_err(of(index))?;
            }
        }
        Ok(())
    }
}

fn check_room(count: usize, bytes_each: usize) -> Result<()> {
    memory::check_room("the population", count.saturating_mul(bytes_each))
}

fn check_room_for_members(members: usize, jobs: usize) -> Result<()> {
    // The check of a sequence takes no more than one member does.
    check_room(members + 1, jobs * size_of::<usize>() + BYTES_FOR_A_MEMBER)
}

fn of(member: usize) -> impl Fn(Error) -> Error {
    move |cause| Error::Member { member, cause: Box::new(cause) }
}

fn check_alike(first: &Instance, other: &Instance) -> Result<()> {
    check_length("jobs, as the first member has", first.jobs(), other.jobs())?;
    check_length("machines, as the first member has", first.machines(), other.machines())?;
    if first.buffers() == other.buffers() {
        return Ok(());
    }
    let reason =
        format!("they are {}, but the first member's are {}", other.buffers(), first.buffers());
    Err(Error::invalid("buffers", reason))
}

impl Clone for Population {
    fn clone(&self) -> Self {
        self.try_clone().unwrap_or_else(|error| panic!("{error}"))
    }
}

impl fmt::Debug for Population {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Population")
            .field("jobs", &self.jobs)
            .field("costs", &self.costs())
            .finish_non_exhaustive()
    }
}
