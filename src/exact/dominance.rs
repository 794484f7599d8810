use crate::model::Objective;

/// Whether every continuation costs at most as much after the first prefix as after the second,
/// each given by its cost and row. After the first, no job ends later by more than the greatest
/// difference in the rows.
#[inline]
pub fn dominates(
    objective: Objective,
    (cost, row): (i64, &[i64]),
    (other_cost, other_row): (i64, &[i64]),
    jobs_left: i64,
) -> bool {
    let mut delays = row.iter().zip(other_row).map(|(own, other)| own - other);
    match objective {
        Objective::Flowtime | Objective::WeightedFlowtime => {
            delays.all(|delay| cost + jobs_left * delay <= other_cost)
        }
        Objective::Tardiness | Objective::WeightedTardiness => {
            cost <= other_cost && delays.all(|delay| cost + jobs_left * delay <= other_cost)
        }
        Objective::Makespan => delays.all(|delay| delay <= 0),
    }
}
