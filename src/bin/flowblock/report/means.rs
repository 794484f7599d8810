//! The figures in a row of the report.

use super::{
    runs::{Contestant, RecordedRun},
    table::ReportRow,
};
use crate::published::Figures;

/// In percent. Nothing is a percentage of 0 but 0.
pub fn deviation(value: i64, reference: i64) -> Option<f64> {
    if reference == 0 {
        (value == 0).then_some(0.0)
    } else {
        Some(100.0 * (value - reference) as f64 / reference as f64)
    }
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// The means of some runs of one contestant, each with its reference.
pub struct Means<'a> {
    pub contestant: &'a Contestant,
    pub runs: &'a [(&'a RecordedRun, Option<i64>)],
    pub figures: Option<&'a Figures>,
}

impl Means<'_> {
    pub fn deviation(&self) -> Option<f64> {
        mean(self.runs.iter().filter_map(|&(run, reference)| deviation(run.value, reference?)))
    }

    pub fn seconds(&self) -> f64 {
        mean(self.runs.iter().map(|(run, _)| run.seconds)).unwrap_or(0.0)
    }

    pub fn cells(&self, size: String) -> ReportRow {
        let Contestant { objective, line, algorithm, budget } = self.contestant.clone();
        let count = |order| {
            self.runs
                .iter()
                .filter(|(run, reference)| reference.is_some_and(|it| run.value.cmp(&it) == order))
                .count()
        };
        // Ours and the paper's, both from the table that the paper used.
        let pair = |run: &RecordedRun| {
            let figures = self.figures?;
            deviation(run.value, *run.published.get(&figures.table)?)
                .zip(figures.deviation((run.size.0, run.size.1)))
        };
        let pairs: Vec<(f64, f64)> = self.runs.iter().filter_map(|(run, _)| pair(run)).collect();
        let percent =
            |value: Option<f64>| value.map_or(String::new(), |value| format!("{value:.3}"));
        let source = self
            .figures
            .filter(|_| !pairs.is_empty())
            .map(|it| format!("{} on {}", it.paper, it.table.name()));
        [
            objective.to_owned(),
            line,
            algorithm,
            budget,
            size,
            self.runs.len().to_string(),
            percent(self.deviation()),
            count(std::cmp::Ordering::Less).to_string(),
            count(std::cmp::Ordering::Equal).to_string(),
            format!("{:.4}", self.seconds()),
            percent(mean(pairs.iter().map(|pair| pair.0))),
            percent(mean(pairs.iter().map(|pair| pair.1))),
            source.unwrap_or_default(),
        ]
    }
}
