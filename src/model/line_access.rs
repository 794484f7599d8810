//! Giving an instance the parts of its [`Line`], and reading them back.

use std::sync::Arc;

use super::{
    Buffer, Buffers, Error, Instance, LineKind, Result, check_length,
    line::{Line, Stage},
    setups::Setups,
};

/// Checks a list with a number from 0 for each job or machine (`owner`). `None` if all are `usual`.
fn checked_list(
    what: &'static str,
    (owner, len): (&str, usize),
    usual: i64,
    values: &[i64],
) -> Result<Option<Arc<[i64]>>> {
    check_length(what, len, values.len())?;
    if let Some(index) = values.iter().position(|&value| value < 0) {
        return Err(Error::invalid(what, format!("that of {owner} {index} is negative")));
    }
    Ok(values.iter().any(|&value| value != usual).then(|| values.into()))
}

impl Instance {
    /// The same instance with these buffers. A list needs one for each machine but the last.
    ///
    /// ```
    /// use flowblock::{Buffers, Instance, Objective, Schedule};
    ///
    /// let blocking = Instance::from_jobs(&[[1, 9], [1, 1], [9, 1]])?;
    /// let classic = blocking.with_buffers(&Buffers::UNLIMITED)?;
    /// assert_eq!(Schedule::new(&blocking, &[0, 1, 2])?.cost(Objective::Makespan)?, 20);
    /// assert_eq!(Schedule::new(&classic, &[0, 1, 2])?.cost(Objective::Makespan)?, 12);
    /// # Ok::<(), flowblock::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a list has the wrong length, if the machines and finite places together, times the jobs,
    /// pass fifty million, or if a cost could overflow 64 bits.
    pub fn with_buffers(&self, buffers: &Buffers) -> Result<Self> {
        if let Buffers::Each(list) = buffers {
            let what = "buffers, one between each two machines";
            check_length(what, self.machines() - 1, list.len())?;
        }
        self.with_new_stages(Line { buffers: buffers.simplified(), ..self.line().clone() })
    }

    /// The same instance with setups by job, as `setups[machine][job before][job]`.
    ///
    /// A setup needs the machine empty, but not the job there. The first job has none.
    ///
    /// # Errors
    /// If a table has the wrong shape, a setup is negative, or a cost could overflow 64 bits.
    pub fn with_setups<M: AsRef<[R]>, R: AsRef<[i64]>>(&self, setups: &[M]) -> Result<Self> {
        self.with_setup_table(Setups::new(self.jobs(), self.machines(), None, setups)?)
    }

    /// The same instance with a family for each job, and setups as
    /// `setups[machine][family before][family]`. Two jobs of one family get the diagonal's.
    ///
    /// Where all rows of each table are alike, only one is kept. Tables that would hold more than
    /// twenty million setups together may also be given as that one row each.
    ///
    /// # Errors
    /// As for [`Self::with_setups`], or if `families` has the wrong length or names a family that the
    /// tables lack.
    pub fn with_family_setups<M: AsRef<[R]>, R: AsRef<[i64]>>(
        &self,
        families: &[usize],
        setups: &[M],
    ) -> Result<Self> {
        self.with_setup_table(Setups::new(self.jobs(), self.machines(), Some(families), setups)?)
    }

    fn with_setup_table(&self, setups: Setups) -> Result<Self> {
        let setups = (setups.longest > 0).then(|| Arc::new(setups));
        self.with_line(Line { setups, ..self.line().clone() })
    }

    /// The same instance with a weight from 0 for each job. Only the weighted objectives use them.
    ///
    /// # Errors
    /// If there is not one for each job, one is negative, or a cost could overflow 64 bits.
    pub fn with_weights(&self, weights: &[i64]) -> Result<Self> {
        let weights = checked_list("weights", ("job", self.jobs()), 1, weights)?;
        self.with_line(Line { weights, ..self.line().clone() })
    }

    /// The same instance with the earliest start of each job. Flowtime counts from it.
    ///
    /// # Errors
    /// If there is not one for each job, one is negative, or a cost could overflow 64 bits.
    pub fn with_release_dates(&self, release_dates: &[i64]) -> Result<Self> {
        let release_dates = checked_list("release dates", ("job", self.jobs()), 0, release_dates)?;
        self.with_line(Line { release_dates, ..self.line().clone() })
    }

    /// The same instance with the earliest start on each machine.
    ///
    /// # Errors
    /// If there is not one for each machine or one is negative, and past the limits of
    /// [`Self::with_buffers`].
    pub fn with_ready_times(&self, ready_times: &[i64]) -> Result<Self> {
        let ready_times =
            checked_list("ready times", ("machine", self.machines()), 0, ready_times)?;
        self.with_new_stages(Line { ready_times, ..self.line().clone() })
    }

    fn with_new_stages(&self, line: Line) -> Result<Self> {
        let columns = Vec::from_iter((0..self.machines()).map(|machine| self.column(machine)));
        self.with_line(line.lay_out(&columns)?)
    }

    /// Where jobs may wait. A list of equal buffers is given as [`Buffers::All`].
    pub fn buffers(&self) -> &Buffers {
        &self.line().buffers
    }

    /// The weight of each job, unless all are 1.
    pub fn weights(&self) -> Option<&[i64]> {
        self.line().weights.as_deref()
    }

    /// The release date of each job, unless all are 0.
    pub fn release_dates(&self) -> Option<&[i64]> {
        self.line().release_dates.as_deref()
    }

    /// The ready time of each machine, unless all are 0.
    pub fn ready_times(&self) -> Option<&[i64]> {
        self.line().ready_times.as_deref()
    }

    /// The family of each job, if there are setups by family.
    pub fn families(&self) -> Option<&[usize]> {
        self.setup_table().filter(|setups| !setups.is_by_job).map(|setups| &setups.families[..])
    }

    /// The setups as `[machine][from][to]`, unless all are 0. They are by family if there are
    /// [`Self::families`], and otherwise by job. Tables that were given as one row have one.
    pub fn setups(&self) -> Option<Vec<Vec<Vec<i64>>>> {
        let setups = self.setup_table()?;
        let table = |machine: usize| {
            let setup = |from, to| setups.between(from, to)[machine];
            let row = |from| (0..setups.family_count).map(|to| setup(from, to)).collect();
            (0..setups.given_rows).map(row).collect()
        };
        Some((0..self.machines()).map(table).collect())
    }

    #[inline]
    pub(crate) fn setup_table(&self) -> Option<&Setups> {
        self.line().setups.as_deref()
    }

    /// The setup on each machine for `job` after the job `before`, if there is any.
    #[inline]
    pub(crate) fn setups_of(&self, before: Option<usize>, job: usize) -> Option<&[i64]> {
        self.setup_table()?.of(before, job)
    }

    /// The family that the machines are set up for after `job`. Without setups all jobs are of one.
    #[inline]
    pub(crate) fn family(&self, job: usize) -> usize {
        self.setup_table().map_or(0, |setups| setups.families[job])
    }

    pub(crate) fn longest_setup(&self) -> i64 {
        self.setup_table().map_or(0, |setups| setups.longest)
    }

    #[inline]
    pub(crate) fn weight(&self, job: usize) -> i64 {
        self.weights().map_or(1, |weights| weights[job])
    }

    #[inline]
    pub(crate) fn release(&self, job: usize) -> i64 {
        self.release_dates().map_or(0, |dates| dates[job])
    }

    /// Whether a job leaves `machine` only as it starts on the next, as on a blocking or no-wait line.
    pub(crate) fn has_no_buffer(&self, machine: usize) -> bool {
        machine + 1 < self.machines()
            && (self.kind() == LineKind::NoWait
                || self.buffers().after(machine) == Some(Buffer::Places(0)))
    }

    /// The machines and buffer places, in order. A row has an entry for each.
    #[inline]
    pub(crate) fn stages(&self) -> &[Stage] {
        &self.line().stages
    }

    /// The row before the first job.
    #[inline]
    pub(crate) fn first_row(&self) -> &[i64] {
        &self.line().first_row
    }

    /// The problem that is left once `started` are under way, in that order, and the number here of
    /// each of its jobs. Its times go on from theirs, so only their own cost is missing from it.
    pub(crate) fn remainder(&self, started: &[usize]) -> Result<(Self, Vec<usize>)> {
        let is_started = self.check_partial(started)?;
        let jobs: Vec<usize> = (0..self.jobs()).filter(|&job| !is_started[job]).collect();
        let of_jobs = |values: &[i64]| jobs.iter().map(|&job| values[job]).collect::<Arc<[i64]>>();
        let mut line = self.line().clone();
        let mut before = None;
        for &job in started {
            let mut starts = Vec::new();
            self.append_visiting(&mut line.first_row, before, job, |_, start| starts.push(start));
            line.earlier_starts.push(starts);
            before = Some(job);
        }
        let ready: Vec<i64> = self.departures_in(&line.first_row).collect();
        line.ready_times = checked_list("ready times", ("machine", ready.len()), 0, &ready)?;
        line.weights = self.weights().map(of_jobs);
        line.release_dates = self.release_dates().map(of_jobs);
        if let Some(setups) = line.setups.as_mut().map(Arc::make_mut) {
            setups.initial_family =
                before.map(|job| setups.families[job]).or(setups.initial_family);
            setups.families = jobs.iter().map(|&job| setups.families[job]).collect();
            setups.is_by_job = false;
        }
        let rest = Self::from_jobs(&Vec::from_iter(jobs.iter().map(|&job| self.row(job))))?;
        Ok((rest.continuing(self, line, self.due_dates().map(of_jobs))?, jobs))
    }
}
