//! The steps of a branch and bound that cover every order of a good sequence's first jobs.

use std::hint::black_box;

use flowblock::kernel::{Brancher, Config, Prefixes};
use flowblock::reference;

use super::Shop;

const JOBS: usize = 8;
/// The orders of those jobs, each of which is priced or ruled out.
pub const ORDERS: usize = 40_320;
/// The bytes for the table of bounds. The large one fits up to 20 jobs.
const TABLE_BYTES: usize = 100 << 20;

pub fn every_order(shop: &Shop, config: Config) -> Box<dyn FnMut()> {
    let mut brancher = Brancher::with_config(&shop.instance, shop.objective, config).unwrap();
    brancher.strengthen(TABLE_BYTES);
    let jobs = shop.sequence[..JOBS].to_vec();
    let last = branch_on_every_set(&mut brancher, &jobs);
    let cost = reference::cost(&shop.instance, shop.objective, &last.sequence(0).unwrap());
    assert_eq!(cost, Ok(last.costs()[0]));
    assert!(
        last.bounds().iter().min()
            <= reference::cost(&shop.instance, shop.objective, &shop.sequence).ok().as_ref()
    );
    Box::new(move || _ = black_box(branch_on_every_set(&mut brancher, &jobs)))
}

/// Gives the prefixes that hold all of `jobs`.
fn branch_on_every_set(brancher: &mut Brancher, jobs: &[usize]) -> Prefixes {
    let mut groups = vec![brancher.root()];
    for set in 1..1usize << jobs.len() {
        let bits = (0..jobs.len()).filter(|bit| set >> bit & 1 == 1);
        let parents = Vec::from_iter(bits.map(|bit| (&groups[set ^ 1 << bit], jobs[bit])));
        groups.push(brancher.branch(&parents, i64::MAX).unwrap());
    }
    groups.pop().unwrap()
}
