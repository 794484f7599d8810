//! The heads and tails of a sequence, by machine and then by position, and exact exchanges on them.

use std::ops::Range;

use crate::{
    kernel::simd::{Aligned, Element, MAX_LANES},
    model::{Instance, later},
};

/// The stretches before and after a middle one, which may be empty, trade places.
#[derive(Clone, Copy)]
pub struct Exchange {
    /// Where the three stretches begin, and where the last ends.
    cuts: [usize; 4],
}

impl Exchange {
    /// `block` goes before the position `gap`, which lies outside it.
    pub fn moving(block: Range<usize>, gap: usize) -> Self {
        let Range { start, end } = block;
        Self { cuts: if gap < start { [gap, start, start, end] } else { [start, end, end, gap] } }
    }

    /// The jobs at two different positions trade places.
    pub fn swapping(position: usize, other: usize) -> Self {
        let (first, last) = (position.min(other), position.max(other));
        Self { cuts: [first, first + 1, last, last + 1] }
    }
}

pub struct Paths<E> {
    pub instance: Instance,
    pub sequence: Vec<usize>,
    pub cost: i64,
    /// The distance between machines in the next three. A vector can be loaded at any position.
    pub pitch: usize,
    pub heads: Aligned,
    pub tails: Aligned,
    pub times: Aligned,
    /// How far along each position is: half of its mean head less its mean tail.
    pub progress: Vec<E>,
    /// Room for a vector for each machine.
    pub lane_row: Aligned,
    /// The sums of the heads, and of the tails, at each position.
    sums: [Vec<i64>; 2],
    row: Vec<i64>,
}

impl<E: Element> Paths<E> {
    pub fn new(instance: &Instance) -> Self {
        let pitch = (instance.jobs() + 2).next_multiple_of(MAX_LANES) + MAX_LANES;
        let mut matrix = Aligned::default();
        matrix.grow_to::<E>(pitch * instance.machines());
        Self {
            instance: instance.clone(),
            sequence: Vec::new(),
            cost: 0,
            pitch,
            heads: matrix.clone(),
            tails: matrix.clone(),
            times: matrix,
            progress: vec![E::wrap(0); pitch],
            lane_row: Aligned::new(instance.machines()),
            sums: [vec![0; pitch], vec![0; pitch]],
            row: vec![0; instance.machines()],
        }
    }

    pub fn set_sequence(&mut self, sequence: &[usize]) {
        sequence.clone_into(&mut self.sequence);
        self.sums[0][0] = write(self.heads.view_mut::<E>(), self.pitch, self.instance.first_row());
        self.update(0..sequence.len());
    }

    pub fn apply(&mut self, Exchange { cuts: [start, middle, second, end] }: Exchange) {
        self.sequence[start..end].rotate_left(second - start);
        self.sequence[start + (end - second)..end].rotate_left(middle - start);
        self.update(start..end);
    }

    pub fn cost_after(&mut self, Exchange { cuts: [start, middle, second, end] }: Exchange) -> i64 {
        let Self { instance, sequence, pitch, row, .. } = self;
        let heads = self.heads.view::<E>();
        read(&heads[start..], *pitch, 0, row);
        for stretch in [second..end, middle..second, start..middle] {
            for position in stretch.clone() {
                append(instance, row, sequence[position]);
                if position + 1 < stretch.end
                    && let Some(delay) = common_delay(&heads[position + 1..], *pitch, row)
                {
                    read(&heads[stretch.end..], *pitch, delay, row);
                    break;
                }
            }
        }
        let tails = self.tails.view::<E>()[end..].iter().step_by(*pitch);
        row.iter().zip(tails).fold(0, |cost, (head, tail)| later(cost, head + tail.get()))
    }

    /// Catches up with new jobs at the positions `changed`.
    fn update(&mut self, changed: Range<usize>) {
        let Self { instance, sequence, pitch, row, sums: [head_sums, tail_sums], .. } = self;
        let (jobs, pitch) = (sequence.len(), *pitch);
        for position in changed.clone() {
            let times = &mut self.times.view_mut::<E>()[position..];
            write(times, pitch, instance.row(sequence[position]));
        }

        let heads = self.heads.view_mut::<E>();
        read(&heads[changed.start..], pitch, 0, row);
        for next in changed.start + 1..=jobs {
            append(instance, row, sequence[next - 1]);
            if next > changed.end
                && let Some(delay) = common_delay(&heads[next..], pitch, row)
            {
                shift(heads, pitch, head_sums, (next..jobs + 1, row.len()), delay);
                break;
            }
            head_sums[next] = write(&mut heads[next..], pitch, row);
        }
        self.cost = heads[(row.len() - 1) * pitch + jobs].get();

        let tails = self.tails.view_mut::<E>();
        read(&tails[changed.end..], pitch, 0, row);
        for position in (0..changed.end).rev() {
            prepend(instance, row, sequence[position]);
            if position < changed.start
                && let Some(delay) = common_delay(&tails[position..], pitch, row)
            {
                shift(tails, pitch, tail_sums, (0..position + 1, row.len()), delay);
                break;
            }
            tail_sums[position] = write(&mut tails[position..], pitch, row);
        }

        let share = 0.5 / row.len() as f64;
        for (progress, (heads, tails)) in
            self.progress[..=jobs].iter_mut().zip(head_sums.iter().zip(&*tail_sums))
        {
            *progress = E::wrap((share * (heads - tails) as f64) as i64);
        }
    }
}

#[inline(always)]
fn append(instance: &Instance, heads: &mut [i64], job: usize) {
    if !instance.is_no_wait() {
        instance.append(heads, job);
        return;
    }
    let times = instance.row(job);
    let end = heads.iter().zip(times).fold(0, |end, (&free, time)| later(end, free) + time);
    heads.iter_mut().zip(times).rev().fold(end, |end, (head, time)| {
        *head = end;
        end - time
    });
}

/// The mirror image of [`append`].
#[inline(always)]
fn prepend(instance: &Instance, tails: &mut [i64], job: usize) {
    let times = instance.row(job);
    if instance.is_no_wait() {
        let longest =
            tails.iter().zip(times).rev().fold(0, |it, (&tail, time)| later(it, tail) + time);
        tails.iter_mut().zip(times).fold(longest, |longest, (tail, time)| {
            *tail = longest;
            longest - time
        });
        return;
    }
    let tails = &mut tails[..times.len()];
    let mut longest = tails[times.len() - 1];
    for machine in (1..times.len()).rev() {
        longest = later(longest + times[machine], tails[machine - 1]);
        tails[machine] = longest;
    }
    tails[0] = longest + times[0];
}

/// Sets `row` to the column that `cells` begins with, plus `delay`.
#[inline(always)]
fn read<E: Element>(cells: &[E], pitch: usize, delay: i64, row: &mut [i64]) {
    row.iter_mut()
        .enumerate()
        .for_each(|(machine, time)| *time = cells[machine * pitch].get() + delay);
}

/// Sets that column to `row`, and gives its sum.
#[inline(always)]
fn write<E: Element>(cells: &mut [E], pitch: usize, row: &[i64]) -> i64 {
    row.iter().enumerate().for_each(|(machine, &time)| cells[machine * pitch] = E::wrap(time));
    row.iter().sum()
}

/// By how much `row` is later than that column, if that is the same on every machine.
#[inline(always)]
fn common_delay<E: Element>(cells: &[E], pitch: usize, row: &[i64]) -> Option<i64> {
    let delay = |machine: usize| row[machine] - cells[machine * pitch].get();
    // The two ends are the likeliest to differ.
    (1..row.len()).rev().all(|machine| delay(machine) == delay(0)).then(|| delay(0))
}

fn shift<E: Element>(
    cells: &mut [E],
    pitch: usize,
    sums: &mut [i64],
    (positions, machines): (Range<usize>, usize),
    delay: i64,
) {
    for line in cells.chunks_mut(pitch).take(machines) {
        line[positions.clone()].iter_mut().for_each(|cell| *cell = E::wrap(cell.get() + delay));
    }
    sums[positions].iter_mut().for_each(|sum| *sum += delay * machines as i64);
}
