//! Holds a population to the reference, for the property tests and the fuzz targets.

use flowblock::kernel::{Move, Population, TimeArray};
use flowblock::{Instance, Objective, reference};

use super::compare::{Draw, configs, sequence};

/// `instance` with other times, none longer than its own, on the same line.
fn scenario(instance: &Instance, draw: Draw) -> Instance {
    let (jobs, offset) = (instance.jobs(), draw(instance.jobs()));
    let row = |job: usize| instance.job_times((job + offset) % jobs).unwrap().to_vec();
    let mut rows = Vec::from_iter((0..jobs).map(row));
    rows[draw(jobs)].iter_mut().for_each(|time| *time /= 2);
    let mut other = Instance::from_jobs(&rows).unwrap().with_buffers(instance.buffers()).unwrap();
    if let Some(due_dates) = instance.due_dates() {
        other = other.with_due_dates(due_dates).unwrap();
    }
    if let Some(weights) = instance.weights().filter(|_| draw(4) != 0) {
        other = other.with_weights(weights).unwrap();
    }
    other
}

/// Takes `steps` of any kind with a population of each configuration, and with the reference.
pub fn population(instance: &Instance, objective: Objective, steps: usize, draw: Draw) {
    // Lanes are used once half a vector is filled.
    let count = [0, 1, 2, 4, 5, 8, 9, 17, 33][draw(9)];
    let instances = Vec::from_iter((0..count).map(|_| match draw(2) {
        0 => instance.clone(),
        _ => scenario(instance, draw),
    }));
    let new = |config| Population::with_config(&instances, objective, config).unwrap();
    let mut populations = Vec::from_iter(configs(instance).into_iter().map(new));
    let mut sequences = vec![Vec::new(); count];
    let jobs = instance.jobs();
    for step in 0..steps {
        let mut each = |call: &dyn Fn(&mut Population) -> flowblock::Result<()>| {
            populations.iter_mut().for_each(|population| call(population).unwrap());
        };
        if draw(4) == 0 {
            sequences.fill_with(|| sequence(jobs, draw));
            each(&|population| population.set_sequences(&sequences));
        }
        for member in 0..count {
            match draw(if step == 0 { 2 } else { 24 }) {
                0 => sequences[member] = sequence(jobs, draw),
                1 => {
                    let from = draw(count);
                    sequences[member] = sequences[from].clone();
                    each(&|population| population.copy_sequence(from, member));
                    continue;
                }
                _ => continue,
            }
            each(&|population| population.set_sequence(member, &sequences[member]));
        }
        let (kind, mut entries) = (draw(4), vec![usize::MAX; count]);
        let mut removed = vec![usize::MAX; count];
        for (member, sequence) in sequences.iter_mut().enumerate() {
            let choices = if kind == 0 { jobs - sequence.len() } else { sequence.len() };
            let is_active = choices > 0 && draw(4) != 0;
            each(&|population| population.set_active(member, is_active));
            if !is_active {
                continue;
            }
            entries[member] = draw(choices);
            let change = match kind {
                0 => {
                    let mut absent = (0..jobs).filter(|job| !sequence.contains(job));
                    entries[member] = absent.nth(entries[member]).unwrap();
                    Move::Insert(entries[member])
                }
                1 => {
                    removed[member] = sequence.remove(entries[member]);
                    continue;
                }
                _ => Move::Reinsert(entries[member]),
            };
            let costs = reference::costs(&instances[member], objective, sequence, change).unwrap();
            let to = (0..costs.len()).min_by_key(|&to| costs[to]).unwrap();
            *sequence = reference::apply(sequence, change, to).unwrap();
        }
        each(&|population| match kind {
            0 => population.insert(&entries),
            1 if step % 2 == 0 => population.remove(&entries),
            1 => {
                let mut found = vec![usize::MAX; count];
                population
                    .remove_into(&entries, &mut found)
                    .inspect(|()| assert_eq!(found, removed))
            }
            _ => population.reinsert(&entries),
        });
        // Costs are worked out when they are asked for, so sometimes they are not.
        if step + 1 == steps || draw(2) == 0 {
            let cost =
                |member: usize| reference::cost(&instances[member], objective, &sequences[member]);
            let costs = Vec::from_iter((0..count).map(|member| cost(member).unwrap()));
            for (index, population) in populations.iter().enumerate() {
                assert_eq!(population.costs(), costs, "configuration {index}");
                for (member, sequence) in sequences.iter().enumerate() {
                    assert_eq!(
                        population.sequence(member).unwrap(),
                        sequence,
                        "configuration {index}"
                    );
                }
            }
        }
    }
}

/// The costs that Python's arrays get before there is a population, if the times of `instance` allow
/// them. Says whether they did.
pub fn time_array(instance: &Instance, objective: Objective, draw: Draw) -> bool {
    let (jobs, buffers) = (instance.jobs(), instance.buffers());
    let members = [instance.clone(), scenario(instance, draw)];
    let rows = members
        .each_ref()
        .map(|it| Vec::from_iter((0..jobs).map(|job| it.job_times(job).unwrap())));
    let times = rows.concat().concat().into();
    let Some(array) = TimeArray::new(&times, (jobs, instance.machines()), buffers, objective)
    else {
        return false;
    };
    let first = sequence(jobs, draw);
    let sequences = [first.clone(), first.iter().rev().copied().collect()];
    let cost = |member: usize| {
        let bare = Instance::from_jobs(&rows[member]).unwrap().with_buffers(buffers).unwrap();
        reference::cost(&bare, objective, &sequences[member]).unwrap()
    };
    assert_eq!(array.costs(&sequences.concat(), first.len()), Some(vec![cost(0), cost(1)]));
    for (refused, len) in [(&[0, jobs][..], 1), (&[0; 4], 2), (&[0], 1), (&[], usize::MAX)] {
        assert_eq!(array.costs(refused, len), None);
    }
    true
}
