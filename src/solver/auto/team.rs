//! The threads of one run. They work side by side on a step, and then share their best sequence.
//!
//! Without a time limit each goes by its own count of work, so a seed and a thread count replay.

use super::{
    beam::TimedBeam,
    clock::Clock,
    frontier::{Frontier, Meetings, Seat},
    settings::Settings,
};
use crate::{
    kernel::solver_only::Exchanger,
    model::Result,
    search::{Scored, Search, on_threads},
};

/// With less work than this for a level, threads would spend it on meeting, and run a beam each.
const LEAST_WORK_TO_SHARE: f64 = 2e-4;

/// What one thread works with.
pub struct TeamMember<'s, 'a> {
    pub index: usize,
    pub search: &'s mut Search<'a>,
    pub clock: Clock,
    /// Unless even the narrowest is too slow.
    pub beam: Option<TimedBeam>,
    pub exchanger: Option<Exchanger>,
}

impl TeamMember<'_, '_> {
    pub fn now(&self) -> f64 {
        self.clock.now(self.search)
    }

    /// Runs a beam of its own, the other way than its last. See [`TimedBeam::run`].
    pub fn run_beam(&mut self, settings: &Settings, span: f64) -> Result<Option<i64>> {
        let Some(beam) = &mut self.beam else { return Ok(None) };
        beam.turn();
        beam.run(self.search, &mut self.clock, settings, span)
    }
}

/// The first member has the caller's search.
pub struct Team<'s, 'a> {
    pub members: Vec<TeamMember<'s, 'a>>,
}

impl<'s, 'a> Team<'s, 'a> {
    pub fn lead(&mut self) -> &mut TeamMember<'s, 'a> {
        &mut self.members[0]
    }

    pub fn now(&self) -> f64 {
        self.members[0].now()
    }

    pub fn stopped(&mut self) -> bool {
        self.lead().search.stopped()
    }

    /// Gives what `work` gives for each member.
    pub fn each<R: Send>(
        &mut self,
        work: &(dyn Fn(&mut TeamMember) -> Result<R> + Sync),
    ) -> Result<Vec<R>> {
        self.each_until_failure(work, &|| ())
    }

    fn each_until_failure<R: Send>(
        &mut self,
        work: &(dyn Fn(&mut TeamMember) -> Result<R> + Sync),
        on_failure: &(dyn Fn() + Sync),
    ) -> Result<Vec<R>> {
        self.catch_up()?;
        let abort = self.lead().search.abort();
        let results =
            on_threads(self.members.iter_mut().collect(), &|member| work(member), &|| {
                abort();
                on_failure();
            })?;
        self.catch_up()?;
        Ok(results)
    }

    /// Brings every member to the best sequence, and to the clock of the one who worked longest.
    fn catch_up(&mut self) -> Result<()> {
        let [lead, helpers @ ..] = &mut self.members[..] else { return Ok(()) };
        for helper in &mut *helpers {
            lead.learn_from(helper)?;
        }
        helpers.iter_mut().try_for_each(|helper| helper.learn_from(lead))
    }

    /// One beam on all threads for about `span`, unless it cannot finish before the run ends.
    pub fn run_beam(&mut self, settings: &Settings, span: f64) -> Result<Option<Scored>> {
        let threads = self.members.len();
        let TeamMember { search, clock, beam: Some(beam), .. } = self.lead() else {
            return Ok(None);
        };
        if threads == 1
            || span < clock.share_of(search.instance().jobs() as f64 * LEAST_WORK_TO_SHARE)
        {
            let results = self.each(&|member| {
                Ok(member.run_beam(settings, span)?.map(|_| member.search.current()))
            })?;
            return Ok(cheapest(results));
        }
        beam.turn();
        let (guide, is_backward, meetings) =
            (beam.guide.clone(), beam.is_backward, Meetings::new(threads));
        let grow = |TeamMember { index, search, clock, beam, .. }: &mut TeamMember| {
            let Some(beam) = beam else { return Ok(false) };
            (beam.guide, beam.is_backward) = (guide.clone(), is_backward);
            beam.grow(search, clock, settings, span, Seat { meetings: &meetings, thread: *index })
        };
        if self.each_until_failure(&grow, &|| meetings.cancel())?.contains(&false) {
            return Ok(None);
        }
        let parts = self.members.iter().filter_map(|it| it.beam.as_ref().map(TimedBeam::frontier));
        let sequence = Frontier::best_sequence(&Vec::from_iter(parts));
        let TeamMember { search, beam, .. } = self.lead();
        let Some((beam, sequence)) = beam.as_mut().zip(sequence) else { return Ok(None) };
        beam.take(search, sequence)?;
        Ok(Some(search.current()))
    }
}

impl TeamMember<'_, '_> {
    fn learn_from(&mut self, other: &Self) -> Result<()> {
        if let Some(best) =
            other.search.best.as_ref().filter(|it| it.cost < self.search.best_cost())
        {
            self.search.set_sequence(&best.sequence)?;
            self.search.record();
        }
        self.clock.wait_for(self.search, &other.clock);
        Ok(())
    }
}

/// The first of the cheapest.
pub fn cheapest(results: impl IntoIterator<Item = Option<Scored>>) -> Option<Scored> {
    results.into_iter().flatten().min_by_key(|result| result.cost)
}
