use super::{Instance, Objective, Result};

/// One job's stay on one machine. It blocks the machine from `completion` to `departure`, and then
/// waits in a buffer until its `start` on the next machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    /// The job.
    pub job: usize,
    /// The machine.
    pub machine: usize,
    /// When work begins.
    pub start: i64,
    /// When work ends.
    pub completion: i64,
    /// When the job leaves the machine.
    pub departure: i64,
    /// When the machine is free of the job before, or ready, and so its setup for this job begins.
    pub setup_start: i64,
    /// How long that setup takes.
    pub setup: i64,
}

/// The timetable of a sequence, with every operation as early as it can be.
///
/// ```
/// use flowblock::{Instance, Objective, Schedule};
///
/// let schedule = Schedule::new(&Instance::from_jobs(&[[1, 5], [2, 1]])?, &[0, 1])?;
/// let blocked = schedule.operations().nth(2).unwrap();
/// assert_eq!((blocked.start, blocked.completion, blocked.departure), (1, 3, 6));
/// assert_eq!(schedule.cost(Objective::Flowtime)?, 6 + 7);
/// # Ok::<(), flowblock::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    instance: Instance,
    sequence: Vec<usize>,
    /// A start on each machine, by position.
    starts: Vec<i64>,
    /// The ready times, then a departure from each machine, by position.
    departures: Vec<i64>,
}

impl Schedule {
    /// Schedules `sequence`, which may be partial.
    ///
    /// # Errors
    /// If `sequence` has an unknown or a repeated job.
    pub fn new(instance: &Instance, sequence: &[usize]) -> Result<Self> {
        instance.check_partial(sequence)?;
        let (mut row, mut starts, mut before) = (instance.first_row().to_vec(), Vec::new(), None);
        let mut departures: Vec<i64> = instance.departures_in(&row).collect();
        for &job in sequence {
            instance.append_visiting(&mut row, before, job, |_, start| starts.push(start));
            departures.extend(instance.departures_in(&row));
            before = Some(job);
        }
        Ok(Self { instance: instance.clone(), sequence: sequence.to_vec(), starts, departures })
    }

    /// The jobs in order.
    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    /// Every operation, by position and then by machine.
    pub fn operations(&self) -> impl Iterator<Item = Operation> + '_ {
        let machines = self.instance.machines();
        self.sequence.iter().enumerate().flat_map(move |(position, &job)| {
            let (before, own) = self.departures[position * machines..].split_at(machines);
            let setups = self.instance.setups_of(self.sequence[..position].last().copied(), job);
            (0..machines).map(move |machine| {
                let start = self.starts[position * machines + machine];
                Operation {
                    job,
                    machine,
                    start,
                    completion: start + self.instance.row(job)[machine],
                    departure: own[machine],
                    setup_start: before[machine],
                    setup: setups.map_or(0, |setups| setups[machine]),
                }
            })
        })
    }

    /// When each job leaves the last machine, by position.
    pub fn completions(&self) -> impl Iterator<Item = i64> + '_ {
        self.departures.chunks(self.instance.machines()).skip(1).map(|row| row[row.len() - 1])
    }

    /// The value of `objective`.
    ///
    /// # Errors
    /// If `objective` needs due dates that the instance lacks.
    pub fn cost(&self, objective: Objective) -> Result<i64> {
        objective.check(&self.instance)?;
        Ok(self.completions().zip(&self.sequence).fold(0, |cost, (completion, &job)| {
            objective.charge(&self.instance, cost, job, completion)
        }))
    }
}
