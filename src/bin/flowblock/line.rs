//! An instance's line: its buffers, setups, release dates and ready times.

use anyhow::Result;
use flowblock::{Buffer, Buffers, Instance, formats::Shop};

/// The description of a line with no buffers and nothing else.
pub const BARE: &str = "blocking";

/// The line in words, such as `unlimited buffers, setups`.
pub fn describe(instance: &Instance) -> String {
    let buffers = match instance.buffers() {
        Buffers::All(Buffer::Places(0)) => BARE.to_owned(),
        Buffers::All(Buffer::Unlimited) => "unlimited buffers".to_owned(),
        Buffers::NoWait => "no-wait".to_owned(),
        places => format!("buffers of {places}"),
    };
    // Tables by family can be far larger than the instance, so they are not asked for.
    let has_setups = instance.families().is_some() || instance.setups().is_some();
    let features = [
        Some(buffers.as_str()),
        has_setups.then_some("setups"),
        instance.release_dates().map(|_| "release dates"),
        instance.ready_times().map(|_| "ready times"),
    ];
    Vec::from_iter(features.into_iter().flatten()).join(", ")
}

/// The same jobs on the bare blocking line.
pub fn make_bare(shop: &Shop) -> Result<Shop> {
    let instance = shop.instance();
    let times = (0..instance.jobs()).map(|job| instance.job_times(job));
    let mut bare = Instance::from_jobs(&times.collect::<Result<Vec<_>, _>>()?)?;
    if let Some(due_dates) = instance.due_dates() {
        bare = bare.with_due_dates(due_dates)?;
    }
    if let Some(weights) = instance.weights() {
        bare = bare.with_weights(weights)?;
    }
    Ok(shop.with_instance(bare)?)
}
