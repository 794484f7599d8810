//! Two runs side by side, with a change named only where noise cannot explain it.

use anyhow::{Result, ensure};

use crate::contestants::PROGRAM;
use crate::saved::{Figure, Results};
use crate::table::{Table, number};

/// Most figures of one binary differ by less than this from one process to the next.
const MARGIN: f64 = 1.15;
/// With fewer turns, nothing is known of the noise.
const LEAST_TURNS: usize = 4;
/// A race that had less of its core was slowed by other programs.
const LEAST_CORE_SHARE: f64 = 0.85;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Faster,
    Slower,
    WithinNoise,
    TooFewTurns,
    Busy,
    SameCode,
}

impl Verdict {
    fn words(self) -> &'static str {
        match self {
            Self::Faster => "faster",
            Self::Slower => "slower",
            Self::WithinNoise => "within noise",
            Self::TooFewTurns => "too few turns",
            Self::Busy => "busy machine",
            Self::SameCode => "same code",
        }
    }
}

/// What the figures alone say.
pub fn verdict(before: &Figure, after: &Figure) -> Verdict {
    let (fast, slow, change) = match after.median_ns < before.median_ns {
        true => (after, before, Verdict::Faster),
        false => (before, after, Verdict::Slower),
    };
    // Three quarters of its turns must beat the other's best, and by more than the machine itself was faster.
    let head_start = (fast.peak_cells_per_ns / slow.peak_cells_per_ns).max(1.0);
    if fast.upper_quartile_ns * head_start * MARGIN >= slow.fastest_ns {
        Verdict::WithinNoise
    } else if fast.turns.min(slow.turns) < LEAST_TURNS {
        Verdict::TooFewTurns
    } else if slow.core_share < LEAST_CORE_SHARE {
        Verdict::Busy
    } else {
        change
    }
}

/// The comparison as Markdown. It fails if the two share no benchmark.
pub fn report(before: &Results, after: &Results) -> Result<String> {
    let is_same_code = before.machine.runs_the_same_as(&after.machine);
    let headings = ["Before, ns", "After, ns", "Speed-up", "Change"];
    let (mut table, mut verdicts) =
        (Table::new(&["Benchmark", "Contestant"], headings), Vec::new());
    for new in &after.figures {
        let is_same =
            |old: &&Figure| old.benchmark == new.benchmark && old.contestant == new.contestant;
        let Some(old) = before.figures.iter().find(is_same) else { continue };
        let verdict = match verdict(old, new) {
            Verdict::Faster | Verdict::Slower if is_same_code && new.contestant != PROGRAM => {
                Verdict::SameCode
            }
            other => other,
        };
        let times = [old.median_ns, new.median_ns].map(number);
        let change = [format!("{:.2}×", old.median_ns / new.median_ns), verdict.words().to_owned()];
        table.row(&[&new.benchmark, &new.contestant], times.into_iter().chain(change));
        verdicts.push(verdict);
    }
    let first = |results: &Results| {
        results.figures.first().map(|it| it.benchmark.clone()).unwrap_or_default()
    };
    ensure!(
        !verdicts.is_empty(),
        "the two runs share no benchmark: the earlier begins with '{}', and the later with '{}'. \
         Give both the same sections or instances",
        first(before),
        first(after)
    );

    let unmatched = (before.figures.len() + after.figures.len()).saturating_sub(2 * verdicts.len());
    let remarks = [
        is_same_code.then(|| "Both runs are of the same benchmark binary.\n".to_owned()),
        (before.machine.processor != after.machine.processor).then(|| {
            "The processors differ, so a change need not come from the code.\n".to_owned()
        }),
        (unmatched > 0)
            .then(|| format!("Figures left out because only one run has them: {unmatched}.\n")),
    ];
    Ok(format!(
        "Before:\n\n{}\nAfter:\n\n{}\n{table}\n{}{}\n",
        before.machine.describe(),
        after.machine.describe(),
        String::from_iter(remarks.into_iter().flatten()),
        summary(&verdicts)
    ))
}

fn summary(verdicts: &[Verdict]) -> String {
    let count = |wanted: Verdict| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    match (count(Verdict::Faster), count(Verdict::Slower), verdicts.len()) {
        (0, 0, all) => {
            format!("None of the {all} figures shows a change that noise cannot explain.")
        }
        (faster, slower, all) => {
            format!("Of {all} figures, {faster} became faster and {slower} slower.")
        }
    }
}
