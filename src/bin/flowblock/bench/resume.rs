//! Finding the runs that a campaign file already holds.

use std::{
    collections::{BTreeSet, HashSet},
    path::Path,
};

use anyhow::Result;
use flowblock::kernel::Backend;

use super::plan::Plan;
use crate::{
    campaign::{Conditions, Instances, Log, RunKey},
    output::{OutputKind, note, warn},
    settings::SearchFlags,
};

/// Opens the campaign file, and gives the numbers of the runs of `plan` that are in it.
pub fn open(path: &Path, plan: &Plan, settings: &SearchFlags) -> Result<(Log, HashSet<u64>)> {
    // Under `auto` any backend will do, since a cluster's nodes may differ.
    let wanted = Conditions {
        backend: settings.backend.map(|backend| backend.name().to_owned()),
        memory_limit: Some(settings.memory_limit),
    };
    let own_backend = settings.backend.unwrap_or_else(Backend::best).name();
    let (mut instances, mut unreadable) = (Instances::new(path, None), HashSet::new());
    let (mut found, mut unlike, mut other_backends) =
        (HashSet::new(), HashSet::new(), BTreeSet::new());
    let mut lacks_memory_limit = false;
    OutputKind::Campaign.check(path)?;
    let log = Log::open(path, |record, line| {
        let fingerprint = match &record.fingerprint {
            Some(stored) => stored,
            None => match instances.problem(&record, line) {
                Ok(problem) => &problem.fingerprint,
                Err(error) => {
                    if unreadable.insert(record.instance.clone()) {
                        warn(&format!(
                            "the runs on {} do not count as done: {error:#}",
                            record.instance
                        ));
                    }
                    return Ok(());
                }
            },
        };
        let Some(index) = plan.index_of(&RunKey::new(&record, fingerprint)) else { return Ok(()) };
        if Conditions::of(&record).agree_with(&wanted) {
            found.insert(index);
            other_backends.extend(record.backend.filter(|backend| backend != own_backend));
            lacks_memory_limit |= record.memory_limit.is_none();
        } else {
            unlike.insert(index);
        }
        Ok(())
    })?;

    let (path, repeated) = (path.display(), unlike.difference(&found).count());
    if repeated > 0 {
        let (runs, were, are) =
            if repeated == 1 { ("run", "was", "is") } else { ("runs", "were", "are") };
        note(&format!(
            "{repeated} {runs} in {path} {were} made with another backend or memory limit, and {are} done again"
        ));
    }
    if !other_backends.is_empty() {
        note(&format!(
            "runs in {path} that were made with the backend {} count as done; --backend {own_backend} would do them again",
            Vec::from_iter(other_backends).join(" or ").escape_debug()
        ));
    }
    if lacks_memory_limit && settings.has_own_memory_limit() {
        note(&format!("runs in {path} that do not record their memory limit count as done"));
    }
    Ok((log, found))
}
