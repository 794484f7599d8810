use super::{Instance, Objective, Result};

/// One job's stay on one machine. It blocks the machine from `completion` to `departure`.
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
    /// A row of zeros, then one row per position.
    departures: Vec<i64>,
}

impl Schedule {
    /// Schedules `sequence`, which may be partial.
    pub fn new(instance: &Instance, sequence: &[usize]) -> Result<Self> {
        instance.check_partial(sequence)?;
        let mut row = vec![0; instance.machines()];
        let mut departures = row.clone();
        for &job in sequence {
            instance.append(&mut row, job);
            departures.extend_from_slice(&row);
        }
        Ok(Self { instance: instance.clone(), sequence: sequence.to_vec(), departures })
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
            (0..machines).map(move |machine| {
                let start = if machine == 0 { before[0] } else { own[machine - 1] };
                let completion = start + self.instance.row(job)[machine];
                Operation { job, machine, start, completion, departure: own[machine] }
            })
        })
    }

    /// When each job leaves the last machine, by position.
    pub fn completions(&self) -> impl Iterator<Item = i64> + '_ {
        self.departures.chunks(self.instance.machines()).skip(1).map(|row| row[row.len() - 1])
    }

    /// The value of `objective`.
    pub fn cost(&self, objective: Objective) -> Result<i64> {
        objective.check(&self.instance)?;
        Ok(self.completions().zip(&self.sequence).fold(0, |cost, (completion, &job)| {
            objective.extend(cost, completion, self.instance.due(job))
        }))
    }
}
