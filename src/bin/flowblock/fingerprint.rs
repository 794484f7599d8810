//! The hash by which a solution or a run knows its problem. Stored files depend on every detail.

use std::fmt::Display;

use flowblock::{Buffers, Instance, Objective, Schedule, formats::Shop};

const FNV_BASIS: u64 = 0xCBF2_9CE4_8422_2325;
const FNV_PRIME: u64 = 0x0100_0000_01B3;

/// FNV-1a over words with a blank between each two.
struct Hash(u64);

impl Hash {
    fn add_text(&mut self, text: &str) {
        for byte in text.bytes() {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
        }
    }

    fn add_words(&mut self, words: impl IntoIterator<Item = impl AsRef<str>>) {
        for word in words {
            self.add_text(" ");
            self.add_text(word.as_ref());
        }
    }

    /// Adds nothing for a part that the problem lacks.
    fn add_part(&mut self, name: &str, values: Option<impl IntoIterator<Item = impl Display>>) {
        if let Some(values) = values {
            self.add_words([name]);
            self.add_words(values.into_iter().map(|value| value.to_string()));
        }
    }
}

/// Covers all that the value of a sequence depends on, and nothing else. Times are taken in the
/// file's units, so that no scaling changes it.
pub fn fingerprint(shop: &Shop, objective: Objective) -> String {
    let instance = shop.instance();
    let in_units = |time: &i64| shop.format(*time);
    let mut hash = Hash(FNV_BASIS);
    hash.add_text(&format!("{} {}", instance.jobs(), instance.machines()));
    for job in 0..instance.jobs() {
        hash.add_words(instance.job_times(job).unwrap_or_default().iter().map(in_units));
    }
    if objective.unweighted() == Objective::Tardiness {
        let dates = instance.due_dates().unwrap_or_default().iter().enumerate();
        let word = |(job, due)| if shop.has_due_date(job) { in_units(due) } else { "none".into() };
        hash.add_words(dates.map(word));
    }
    let buffers = instance.buffers();
    hash.add_part("buffers", (*buffers != Buffers::BLOCKING).then_some([buffers]));
    hash.add_part("families", instance.families().map(|it| it.iter().map(|family| family + 1)));
    if let Some(rows) = only_rows(instance) {
        hash.add_words(["setups"]);
        for row in rows {
            let text = String::from_iter(row.iter().map(|setup| format!(" {}", in_units(setup))));
            (0..row.len()).for_each(|_| hash.add_text(&text));
        }
    } else if let Some(tables) = instance.setups() {
        hash.add_part("setups", Some(tables.iter().flatten().flatten().map(in_units)));
    }
    hash.add_part("release_dates", instance.release_dates().map(|it| it.iter().map(in_units)));
    hash.add_part("ready_times", instance.ready_times().map(|it| it.iter().map(in_units)));
    hash.add_part("weights", instance.weights().filter(|_| objective != objective.unweighted()));
    format!("{:016x}", hash.0)
}

/// For each machine, the row that its square table of setups repeats for every family before, if
/// that is so. A sheet's columns of setups make such tables, which are large when spelled out.
fn only_rows(instance: &Instance) -> Option<Vec<Vec<i64>>> {
    let (families, machines) = (instance.families()?, instance.machines());
    let mut rows = vec![vec![0; families.iter().max()? + 1]; machines];
    // The first job of a sequence shows no setup.
    for sequence in [Vec::from_iter(0..instance.jobs()), vec![1, 0]] {
        for stay in Schedule::new(instance, &sequence).ok()?.operations().skip(machines) {
            rows[stay.machine][families[stay.job]] = stay.setup;
        }
    }
    let tables = Vec::from_iter(rows.iter().map(|row| vec![row; row.len()]));
    (instance.with_family_setups(families, &tables).ok()? == *instance).then_some(rows)
}
