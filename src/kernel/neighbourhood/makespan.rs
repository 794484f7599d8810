//! The best target of each move of a group, for makespan, by Taillard's acceleration.
//!
//! ```text
//! from each side, at each target past a lane's own jobs:
//!     append those jobs to the lane's row
//!     makespan = max over i of (row[i] + the base's tail[i])
//! ```
//!
//! The base's tails hold, since the rest of the sequence is the base's.

use super::{group::MoveGroup, scans::Answer, side::Side, walk::Walk};
use crate::{
    kernel::{
        scan::{bias, from_lane, to_lane},
        simd::{Element, Lanes, MAX_LANES, broadcast, each_lane, first_lanes, inlined},
    },
    model::{Candidate, Tie},
};

pub struct Makespans<E> {
    best: [Option<Candidate>; MAX_LANES],
    /// The greatest makespan that is still of interest in each lane.
    most: [E; MAX_LANES],
    tie: Tie,
}

impl<E: Element> Makespans<E> {
    #[inline(always)]
    pub fn price<V: Lanes<E>>(
        sides: &[Side<E>; 2],
        group: &MoveGroup,
        scratch: &mut [V],
        answers: &mut [Answer],
    ) {
        let cutoff = group.scan.cutoff.unwrap_or(i64::MAX);
        let most = to_lane((cutoff.max(1) - 1).min(E::MAX - bias::<E>()));
        let mut found =
            Self { best: [None; MAX_LANES], most: [most; MAX_LANES], tie: group.scan.tie };
        // A job from outside has all its targets ahead of it.
        let directions = if cutoff <= 0 { 0 } else { 1 + usize::from(group.size > 0) };
        for direction in 0..directions {
            found.walk(&sides[direction], &sides[1 - direction], group, scratch);
        }
        for (member, best) in group.members.iter().zip(found.best) {
            answers[member.index] = Answer::Known(best);
        }
    }

    #[inline(always)]
    fn walk<V: Lanes<E>>(
        &mut self,
        side: &Side<E>,
        opposite: &Side<E>,
        group: &MoveGroup,
        scratch: &mut [V],
    ) {
        out_of_line!(V, {
            let mut walk = Walk::new(side, group, scratch);
            walk.start_from_base(group);
            walk.fetch_own_times(side, group);
            let (len, members) = (group.order.len(), first_lanes::<V>(group.members.len()));
            let mut most = V::load(&self.most);
            for stop in walk.stops.clone() {
                let tails = &opposite.row(len - stop)[..walk.row.len()];
                // An index from the end would keep its bounds check in the inner loop.
                let tail = inlined(
                    #[inline(always)]
                    |stage: usize| broadcast(*tails.iter().nth_back(stage).expect("a stage")),
                );
                let (lanes, makespans) = if walk.can_step(group, stop) {
                    let step =
                        if side.blocks { walk.step(true, tail) } else { walk.step(false, tail) };
                    (step.lanes, step.longest)
                } else {
                    let lanes = walk.advance_to(
                        side.blocks,
                        stop,
                        #[inline(always)]
                        |_, _, _| (),
                    );
                    (
                        lanes,
                        walk.longest_path(
                            side.blocks,
                            group.inserted(),
                            tail,
                            #[inline(always)]
                            |_, _| (),
                        ),
                    )
                };
                let lanes = lanes & members & !most.less(makespans);
                if lanes != 0 {
                    let target = if side.is_mirrored { len - stop } else { stop - group.size };
                    self.take(lanes, target, { makespans }.items());
                    most = V::load(&self.most);
                }
            }
        })
    }

    #[inline(never)]
    fn take(&mut self, lanes: u32, position: usize, makespans: &[E]) {
        for lane in each_lane(lanes) {
            let cost = from_lane(makespans[lane]);
            let wins_tie =
                |best: Candidate| (position < best.position) == (self.tie == Tie::Earliest);
            if self.best[lane].is_none_or(|best| cost < best.cost || wins_tie(best)) {
                (self.best[lane], self.most[lane]) =
                    (Some(Candidate { position, cost }), makespans[lane]);
            }
        }
    }
}
