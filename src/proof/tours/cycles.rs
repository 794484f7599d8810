//! The cycles of an assignment, and Karp's (1979) patching of them into one.

use super::arcs::Arcs;

/// The cities of each cycle, in order.
pub fn cycles_of(successors: &[usize]) -> Vec<Vec<usize>> {
    let (mut is_seen, mut cycles) = (vec![false; successors.len()], Vec::new());
    for first in 0..successors.len() {
        let (mut city, mut cycle) = (first, Vec::new());
        while !std::mem::replace(&mut is_seen[city], true) {
            cycle.push(city);
            city = successors[city];
        }
        if !cycle.is_empty() {
            cycles.push(cycle);
        }
    }
    cycles
}

/// Joins the `cycles` of `successors`, which cost `cost`, into one tour, and gives its cost. It
/// gives up on reaching `cutoff`.
pub fn patch(
    arcs: &Arcs,
    mut cycles: Vec<Vec<usize>>,
    successors: &mut [usize],
    (mut cost, cutoff): (i64, i64),
    work: &mut usize,
) -> Option<i64> {
    let (mut predecessors, mut homes) = (vec![0; arcs.cities], vec![0; arcs.cities]);
    for (home, cycle) in cycles.iter().enumerate() {
        for &city in cycle {
            (predecessors[successors[city]], homes[city]) = (city, home);
        }
    }
    for _ in 1..cycles.len() {
        // The shortest cycle has the fewest ways to join another, so it chooses first.
        let left = cycles.iter_mut().filter(|cycle| !cycle.is_empty());
        let cycle = std::mem::take(left.min_by_key(|cycle| cycle.len())?);
        let mut best = None;
        let mut least_rise = cutoff - cost;
        for &city in &cycle {
            let next = successors[city];
            let affordable = arcs.cheapest_first(city).iter();
            for arc in affordable.take_while(|arc| arc.cost < cutoff - arcs.base) {
                *work += 2;
                let other = predecessors[arc.to];
                if homes[other] == homes[city] {
                    continue;
                }
                let added = arc.cost + arcs.cost(other, next);
                let rise = added - arcs.cost(city, next) - arcs.cost(other, arc.to);
                if rise < least_rise {
                    (least_rise, best) = (rise, Some((city, other)));
                }
            }
        }
        let (city, other) = best?;
        successors.swap(city, other);
        (predecessors[successors[city]], predecessors[successors[other]]) = (city, other);
        cycle.iter().for_each(|&city| homes[city] = homes[other]);
        cycles[homes[other]].extend(cycle);
        cost += least_rise;
    }
    Some(cost).filter(|&cost| cost < cutoff)
}
