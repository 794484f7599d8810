//! Runs 64 iterated greedies at once, each with its own seed, and then each again by itself.
//!
//!     cargo run --release --example many_searches

use std::time::Instant;

use flowblock::kernel::{Evaluator, Move, Population, Scan};
use flowblock::{Instance, Objective, Result, benchmark, search::Random};

const MEMBERS: usize = 64;
const ROUNDS: usize = 50;
const REMOVED_JOBS: usize = 4;

/// A search's best cost, and the sequence that has it.
type Best = (i64, Vec<usize>);

fn main() -> Result<()> {
    let instance = benchmark::taillard(41)?;
    let began = Instant::now();
    let bests = together(&instance)?;
    let time_together = began.elapsed();
    for (member, best) in bests.iter().enumerate() {
        assert_eq!(*best, alone(&instance, member)?);
    }
    println!(
        "{MEMBERS} searches took {time_together:.0?} together, and {:.0?} one by one",
        began.elapsed() - time_together
    );
    println!(
        "each ended alike both ways; the least makespan is {}",
        bests.iter().map(|best| best.0).min().unwrap_or(0)
    );
    Ok(())
}

fn together(instance: &Instance) -> Result<Vec<Best>> {
    let jobs = instance.jobs();
    let mut population = Population::new(&vec![instance.clone(); MEMBERS], Objective::Makespan)?;
    let mut randoms = Vec::from_iter((0..MEMBERS as u64).map(Random::new));
    let mut bests: Vec<Best> = vec![(i64::MAX, Vec::from_iter(0..jobs)); MEMBERS];
    let mut positions = [0; MEMBERS];
    for _ in 0..ROUNDS {
        (0..MEMBERS).try_for_each(|member| population.set_active(member, true))?;
        population.set_sequences(&Vec::from_iter(bests.iter().map(|best| &best.1)))?;
        let mut removed = [[0; MEMBERS]; REMOVED_JOBS];
        for (taken, removed) in removed.iter_mut().enumerate() {
            for (position, random) in positions.iter_mut().zip(&mut randoms) {
                *position = random.below(jobs - taken);
            }
            population.remove_into(&positions, removed)?;
        }
        for jobs in &removed {
            population.insert(jobs)?;
        }

        // A member whose last pass gained nothing sits the others' passes out.
        let mut is_gaining = true;
        while is_gaining {
            let before = population.costs().to_vec();
            for position in 0..jobs {
                population.reinsert(&[position; MEMBERS])?;
            }
            is_gaining = population.costs() != before;
            for (member, before) in before.into_iter().enumerate() {
                population.set_active(member, population.costs()[member] < before)?;
            }
        }
        for (member, best) in bests.iter_mut().enumerate() {
            if population.costs()[member] <= best.0 {
                *best = (population.costs()[member], population.sequence(member)?.to_vec());
            }
        }
    }
    Ok(bests)
}

fn alone(instance: &Instance, member: usize) -> Result<Best> {
    let jobs = instance.jobs();
    let mut evaluator = Evaluator::new(instance, Objective::Makespan)?;
    let mut random = Random::new(member as u64);
    let mut best: Best = (i64::MAX, Vec::from_iter(0..jobs));
    for _ in 0..ROUNDS {
        evaluator.set_sequence(&best.1)?;
        let mut removed = [0; REMOVED_JOBS];
        for (taken, removed) in removed.iter_mut().enumerate() {
            *removed = evaluator.remove(random.below(jobs - taken))?;
        }
        for change in removed.map(Move::Insert) {
            let target = evaluator.best(change, Scan::all())?.expect("a job fits somewhere");
            evaluator.apply(change, target.position)?;
        }
        let mut before = i64::MAX;
        while evaluator.cost() < before {
            before = evaluator.cost();
            for position in 0..jobs {
                evaluator.reinsert_each(&[evaluator.sequence()[position]], true)?;
            }
        }
        if evaluator.cost() <= best.0 {
            best = (evaluator.cost(), evaluator.sequence().to_vec());
        }
    }
    Ok(best)
}
