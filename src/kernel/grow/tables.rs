//! What a job is appended with, for all who grow sequences at their end.

use crate::{
    kernel::{
        simd::{Aligned, Element, LaneRows, Lanes, MAX_LANES, Width},
        tables::{JobTimes, SetupTimes, by_machine, by_stage},
    },
    model::Instance,
};

#[derive(Clone)]
pub struct AppendTables {
    pub instance: Instance,
    pub width: Width,
    /// By stage.
    pub times: JobTimes,
    /// By machine.
    pub setups: SetupTimes,
}

/// Lane `l` of `columns` takes the cells from `starts[l]` on, which are a whole number of tiles.
#[inline(always)]
pub fn gather<E: Element, V: Lanes<E>>(
    cells: &[E],
    starts: &[usize; MAX_LANES],
    columns: &mut [V],
) {
    out_of_line!(V, { LaneRows::new::<V>(cells, starts, columns.len()).write_to(columns) })
}

impl AppendTables {
    pub fn new(instance: &Instance, width: Width) -> Self {
        Self {
            instance: instance.clone(),
            width,
            times: by_width!(width, E => JobTimes::new::<E>(instance, &by_stage(instance))),
            setups: by_width!(width, E => SetupTimes::new::<E>(instance, &by_machine(instance))),
        }
    }

    #[inline(always)]
    pub fn stages(&self) -> usize {
        self.instance.stages().len()
    }

    /// When each stage is set up: `row` plus the setups at `offset` and each lane's own offset.
    #[inline(always)]
    pub fn ready<'a, E: Element, V: Lanes<E>>(
        &self,
        row: &'a [V],
        offset: usize,
        lane_offsets: &[usize; MAX_LANES],
        scratch: &'a mut Aligned,
    ) -> &'a [V] {
        if !self.setups.exist {
            return row;
        }
        out_of_line!(V, {
            scratch.grow_to::<V>(self.setups.pitch + row.len());
            let (setups, ready) = scratch.view_mut::<V>().split_at_mut(self.setups.pitch);
            gather(&self.setups.cells()[offset..], lane_offsets, setups);
            for ((ready, &free), stage) in ready.iter_mut().zip(row).zip(self.instance.stages()) {
                *ready = match stage.machine {
                    Some(machine) => free.add(setups[machine]),
                    None => free,
                };
            }
            ready[self.stages()] = V::zeroed();
            &*ready
        })
    }
}
