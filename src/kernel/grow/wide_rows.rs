//! A level's rows as absolute 64-bit times, worked out only if somebody asks for one.

use std::sync::{Mutex, OnceLock, PoisonError};

use super::level::{Layout, Level};
use crate::{kernel::simd::Element, model::Instance};

/// Each node's stages, followed by its machines alone if the line has places in buffers.
#[derive(Default)]
pub struct WideRows {
    cells: OnceLock<Vec<i64>>,
    /// The memory of an earlier level's cells, so that a warm beam allocates nothing.
    spare: Mutex<Vec<i64>>,
}

impl Clone for WideRows {
    fn clone(&self) -> Self {
        Self::default()
    }
}

fn cells_per_node(instance: &Instance) -> usize {
    let (stages, machines) = (instance.stages().len(), instance.machines());
    if stages == machines { stages } else { stages + machines }
}

impl WideRows {
    /// To be called when the level changes.
    pub fn forget(&mut self) {
        if let Some(cells) = self.cells.take() {
            self.spare = Mutex::new(cells);
        }
    }

    /// The cells of `node`.
    #[inline]
    pub fn of<E: Element>(
        &self,
        instance: &Instance,
        layout: &Layout,
        level: &Level,
        node: usize,
    ) -> &[i64] {
        let len = cells_per_node(instance);
        &self.cells.get_or_init(|| self.widen::<E>(instance, layout, level))[node * len..][..len]
    }

    fn widen<E: Element>(&self, instance: &Instance, layout: &Layout, level: &Level) -> Vec<i64> {
        self.filled(instance, level.nodes(), &|node, row| {
            let origin = level.completions[node];
            for (cell, time) in row.iter_mut().zip(level.row::<E>(layout, node)) {
                *cell = origin + time.get();
            }
        })
    }

    #[inline(never)]
    fn filled(
        &self,
        instance: &Instance,
        nodes: usize,
        row_of: &dyn Fn(usize, &mut [i64]),
    ) -> Vec<i64> {
        let mut cells =
            std::mem::take(&mut *self.spare.lock().unwrap_or_else(PoisonError::into_inner));
        let len = cells_per_node(instance);
        cells.resize(nodes * len, 0);
        for (node, cells) in cells.chunks_exact_mut(len).enumerate() {
            let (row, departures) = cells.split_at_mut(instance.stages().len());
            row_of(node, row);
            for (cell, time) in departures.iter_mut().zip(instance.departures_in(row)) {
                *cell = time;
            }
        }
        cells
    }
}
