use super::{begin, best_member, population, randomise, worst_member};
use crate::{
    construct::{Neh, sorted_by},
    improve,
    model::{Result, sort::order_by},
    search::{Count, Search},
};

algorithm! {
    /// A reconstruction of Wang, Pan and Tasgetiren's harmony search: `hmghs`.
    /// An iteration is one new harmony.
    Hmghs, threads: true,
    /// The size of the memory.
    size: Count = 5, Positive;
    /// The chance that an entry comes from the memory.
    pcr: f64 = 0.95, Share;
    /// The chance that such an entry comes from the best member.
    par: f64 = 0.99, Share;
}

impl Hmghs {
    fn execute(&self, search: &mut Search) -> Result<()> {
        begin(search, &Neh::default())?;
        let jobs = search.instance().jobs();
        let mut members = population(search, self.size, randomise)?;
        let spaced = (0..jobs).map(|rank| 1.0 - 2.0 * rank as f64 / (jobs - 1).max(1) as f64);
        let mut vectors = vec![encode(spaced.collect(), &members[0].sequence)];
        for member in &members[1..] {
            vectors.push(encode(
                (0..jobs).map(|_| 2.0 * search.random.unit() - 1.0).collect(),
                &member.sequence,
            ));
        }
        while search.next_iteration() {
            let (best, random) = (best_member(&members), &mut search.random);
            let entry = |job: usize| {
                if random.unit() >= self.pcr {
                    2.0 * random.unit() - 1.0
                } else if random.unit() < self.par {
                    vectors[best][job]
                } else {
                    vectors[random.below(vectors.len())][job]
                }
            };
            let vector: Vec<f64> = (0..jobs).map(entry).collect();
            search.set_sequence(&sorted_by(search.instance(), |job| -vector[job]))?;
            let reference = search.random.permutation(jobs);
            improve::ris(search, &reference)?;
            let worst = worst_member(&members);
            if search.cost() < members[worst].cost {
                (members[worst], vectors[worst]) =
                    (search.current(), encode(vector, search.sequence()));
            }
        }
        search.return_to_best()
    }
}

/// Deals `values` to the jobs so that, from the greatest down, they spell `sequence`.
fn encode(values: Vec<f64>, sequence: &[usize]) -> Vec<f64> {
    let falling = order_by(values.len(), |index| -values[index]);
    let (mut vector, mut before) = (vec![0.0; sequence.len()], f64::INFINITY);
    for (&job, index) in sequence.iter().zip(falling) {
        before = values[index].min(before.next_down());
        vector[job] = before;
    }
    vector
}
