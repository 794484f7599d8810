//! A failure in words.

use std::fmt::{self, Display, Formatter};

use super::{Failure, Ties, question::Ask, respondent::Reply, scope::counted};
use crate::{model::Move, reference};

const CAPTION_WIDTH: usize = 15;
/// Where a fault needs a large instance, only so much of each list and table is printed.
const MOST_NUMBERS_PRINTED: usize = 70;
const MOST_ROWS_PRINTED: usize = 40;

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_heading(f)?;
        self.write_instance(f)?;
        self.write_answers(f)?;
        self.write_timetable(f)
    }
}

impl Failure {
    fn write_heading(&self, f: &mut Formatter) -> fmt::Result {
        let fault = match self.reply() {
            Reply::Numbers(_) => "gave a wrong answer",
            Reply::Unreadable(_) => "gave an answer that is no whole number",
            Reply::Crash(_) => "crashed",
            Reply::Hang(_) => "gave no answer",
        };
        let size = self.exchange.case.size();
        writeln!(f, "The evaluator {fault} for {size}.")?;
        let (number, seed) = (self.agreed + 1, self.scope.settings.seed);
        write!(f, "It first failed on question {number} of seed {seed}")?;
        if size != self.first_size {
            write!(f, ", which had {}", self.first_size)?;
        }
        writeln!(f, ". Jobs and positions count from 0.")?;
        if !self.fails_alone {
            writeln!(
                f,
                "Asked once more, it answered rightly. So it keeps something from earlier questions, \
                 gives more than one answer to each, or depends on chance."
            )?;
        } else if !self.is_fully_shrunk {
            writeln!(f, "Shrinking was cut short, so a smaller instance may fail too.")?;
        }
        writeln!(f)
    }

    fn write_instance(&self, f: &mut Formatter) -> fmt::Result {
        let case = &self.exchange.case;
        write_entry(f, "problem", &self.scope.problem())?;
        write_entry(f, "times", &table_by_job(&case.times, "job"))?;
        for (caption, list) in [
            ("due dates", &case.due_dates),
            ("weights", &case.weights),
            ("release dates", &case.release_dates),
            ("ready times", &case.ready_times),
        ] {
            if !list.is_empty() {
                write_entry(f, caption, &listed(list))?;
            }
        }
        for (machine, setups) in case.setups.iter().enumerate() {
            write_entry(f, &format!("setups on {machine}"), &table_by_job(setups, "after job"))?;
        }
        Ok(())
    }

    fn write_answers(&self, f: &mut Formatter) -> fmt::Result {
        let answer = |numbers: &[i64]| match *numbers {
            [position, cost] if self.scope.ask == Ask::Insert => {
                format!("position {position}, cost {cost}")
            }
            _ => listed(numbers),
        };
        let found = match self.reply() {
            Reply::Numbers(numbers) => answer(numbers),
            Reply::Unreadable(text) | Reply::Crash(text) | Reply::Hang(text) => text.clone(),
        };
        write_entry(f, "sequence", &listed(self.sequence()))?;
        write_entry(f, "question", &self.question_in_words())?;
        write_entry(f, "expected", &answer(self.expected()))?;
        write_entry(f, "found", &found)?;
        self.difference().map_or(Ok(()), |text| write_entry(f, "difference", &text))
    }

    fn question_in_words(&self) -> String {
        let moved = match self.change() {
            None => return "the cost of the sequence".to_owned(),
            Some(Move::Insert(job)) => {
                let which = match self.scope.settings.ties {
                    Ties::Any => "any".to_owned(),
                    ties => format!("the {}", ties.name()),
                };
                return format!("{which} best position for job {job}, and the cost there");
            }
            Some(Move::Reinsert(at)) => format!("moving the job at position {at} to"),
            Some(Move::Swap(at)) => format!("swapping the job at position {at} with that at"),
            Some(Move::Block { start, size }) => {
                format!("moving {} from position {start} to", counted(size, "job"))
            }
        };
        format!("the cost of {moved} each position")
    }

    /// Where the two answers part, unless that is plain to see.
    fn difference(&self) -> Option<String> {
        let (found, expected) = (self.found()?, self.expected());
        if found.len() != expected.len() {
            let (found, expected) = (counted(found.len(), "number"), expected.len());
            return Some(format!("the answer has {found}, and should have {expected}"));
        }
        match self.scope.ask {
            Ask::Cost => None,
            Ask::Insert => Some(match self.exchange.expected.cost_at(found[0]) {
                None => format!("there is no position {}", found[0]),
                Some(cost) if cost == expected[1] && cost == found[1] => {
                    "only the tie is broken otherwise; set ties to 'any' to allow that".to_owned()
                }
                Some(cost) => format!("position {} really costs {cost}", found[0]),
            }),
            _ => {
                Some(format!("the first wrong cost is for position {}", self.first_wrong_target()?))
            }
        }
    }

    fn write_timetable(&self, f: &mut Formatter) -> fmt::Result {
        let (instance, target) = (self.instance(), self.telling_target());
        // The reference has priced this very sequence.
        let Ok(sequence) = self.question().sequence_at(target) else { return Ok(()) };
        let Ok([starts, leaves]) = reference::timetable(instance, &sequence) else { return Ok(()) };
        let machines = 0..instance.machines();
        let captions = machines.clone().map(|machine| format!("machine {machine}"));
        let mut rows = vec![Vec::from_iter([String::new()].into_iter().chain(captions))];
        for (position, &job) in sequence.iter().enumerate() {
            let operation = |machine: usize| {
                let (start, leave) = (starts[position][machine], leaves[position + 1][machine]);
                let end = start + instance.row(job)[machine];
                if leave > end {
                    format!("{start}-{end} ({leave})")
                } else {
                    format!("{start}-{end}")
                }
            };
            let operations = machines.clone().map(operation);
            rows.push([format!("job {job}")].into_iter().chain(operations).collect());
        }
        let place =
            if self.change().is_some() { format!(" at position {target}") } else { "".into() };
        writeln!(
            f,
            "\nThe reference's timetable{place}, as start-end (and departure, if blocked):"
        )?;
        write!(f, "{}", aligned(&rows))
    }
}

/// Further lines of `text` are indented like the first.
fn write_entry(f: &mut Formatter, caption: &str, text: &str) -> fmt::Result {
    let captions = [caption].into_iter().chain(std::iter::repeat(""));
    for (caption, line) in captions.zip(text.lines()) {
        writeln!(f, "{}", format!("{caption:CAPTION_WIDTH$}{line}").trim_end())?;
    }
    Ok(())
}

fn listed(numbers: &[impl ToString]) -> String {
    let printed = numbers.iter().take(MOST_NUMBERS_PRINTED).map(ToString::to_string);
    let text = Vec::from_iter(printed).join(" ");
    match numbers.len() {
        0 => "(empty)".to_owned(),
        1..=MOST_NUMBERS_PRINTED => text,
        all => format!("{text} ... and {} more", all - MOST_NUMBERS_PRINTED),
    }
}

fn table_by_job(rows: &[Vec<i64>], label: &str) -> String {
    let row = |(job, numbers): (usize, &Vec<i64>)| {
        [format!("{label} {job}:")].into_iter().chain(numbers.iter().map(i64::to_string)).collect()
    };
    aligned(&Vec::from_iter(rows.iter().enumerate().map(row)))
}

/// Rows of one length, in columns.
fn aligned(rows: &[Vec<String>]) -> String {
    let (printed, rest) = rows.split_at(rows.len().min(MOST_ROWS_PRINTED));
    let width = |column: usize| printed.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for row in printed {
        let cells = row.iter().enumerate().map(|(at, cell)| format!("{cell:0$}", width(at)));
        lines.push(Vec::from_iter(cells).join("  ").trim_end().to_owned());
    }
    if !rest.is_empty() {
        lines.push(format!("... and {}", counted(rest.len(), "more job")));
    }
    lines.join("\n")
}
