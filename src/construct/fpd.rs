//! RH09's dispatching rule: fitting processing times and due dates.

use crate::{
    model::{Error, Result, sort::order_by},
    search::{Random, Search},
};

/// Lists the jobs. At each position `pick` chooses an index into the candidates' costs.
pub fn fpd_order(
    search: &mut Search,
    rho: f64,
    pick: impl Fn(&mut Random, &[f64]) -> usize,
) -> Result<Vec<usize>> {
    let instance = search.instance();
    let due = instance.due_dates().ok_or(Error::MissingDueDates)?;
    let mut rest: Vec<usize> = (0..instance.jobs()).collect();
    let mut costs: Vec<f64> =
        rest.iter().map(|&job| due[job] as f64 + instance.row(job)[0] as f64).collect();
    let (mut list, mut row, mut slacks) = (Vec::new(), instance.first_row().to_vec(), Vec::new());
    let mut departures = Vec::new();
    while !rest.is_empty() && !search.stopped() {
        let job = rest.remove(pick(&mut search.random, &costs));
        instance.append_after(&mut row, list.last().copied(), job);
        list.push(job);
        departures.clear();
        departures.extend(instance.departures_in(&row));
        let misfit = |job: usize| {
            let windows = departures.windows(2).zip(instance.row(job));
            windows.map(|(pair, time)| (pair[1] - pair[0] - time).abs()).sum::<i64>() as f64
        };
        // The paper's dynamic slack also subtracts the present time, which scaling cancels.
        scale_into(
            &mut slacks,
            rest.iter().map(|&job| (due[job] - instance.total_times()[job]) as f64),
        );
        scale_into(&mut costs, rest.iter().map(|&job| misfit(job)));
        costs
            .iter_mut()
            .zip(&slacks)
            .for_each(|(cost, slack)| *cost = rho * *cost + (1.0 - rho) * slack);
    }
    list.extend(
        order_by(rest.len(), |index| due[rest[index]]).into_iter().map(|index| rest[index]),
    );
    Ok(list)
}

/// Scales `values` to run from 0 to 1, or to 0 if they are all equal.
fn scale_into(scaled: &mut Vec<f64>, values: impl Iterator<Item = f64>) {
    scaled.clear();
    scaled.extend(values);
    let (low, high) = extremes(scaled);
    scaled
        .iter_mut()
        .for_each(|value| *value = if high > low { (*value - low) / (high - low) } else { 0.0 });
}

/// The least and the greatest of `values`.
pub fn extremes(values: &[f64]) -> (f64, f64) {
    values.iter().fold((f64::MAX, f64::MIN), |(low, high), &it| (low.min(it), high.max(it)))
}
