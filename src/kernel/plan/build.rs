//! Making the scans that a [`MovePlan`] names, on the empty sequence.

use super::{
    footprint,
    moves::{MovePlan, RowMethod},
    width::{longest_absolute_block, longest_relative_block},
};
use crate::{
    kernel::{
        blocking::BlockingScans,
        line::LineScans,
        long_buffers::{LongBufferScans, RealLine},
        no_wait::NoWaitScans,
        scan::{Driver, OnDemand, Scans},
        simd::{Config, Isa},
        wavefront::{MakespanScans, Wavefront, pair_shape},
    },
    model::{Instance, Objective},
};

impl MovePlan {
    pub fn build(
        &self,
        instance: &Instance,
        objective: Objective,
        config: Config,
        isa: Isa,
    ) -> Box<dyn Scans> {
        let on_demand = |plan: Self| {
            let (jobs, instance) = (instance.jobs(), instance.clone());
            OnDemand::new(jobs, move || plan.build(&instance, objective, config, isa))
        };
        match *self {
            Self::Rows(rows) => rows.build(instance, objective, config, isa),
            Self::Wavefront { width, ref others } => {
                let (wavefront, others) = (
                    Wavefront::new(instance, pair_shape(instance, width, isa)),
                    (**others).clone(),
                );
                Box::new(MakespanScans::new(
                    instance,
                    wavefront,
                    on_demand(others),
                    self.converges(),
                ))
            }
            Self::LongBuffers { ref relaxed_line, ref relaxed, real } => {
                let relaxed = relaxed.build(relaxed_line, objective, config, isa);
                let real = real.map(|rows| RealLine {
                    scans: on_demand(Self::Rows(rows)),
                    most_bytes: footprint::most_for_stages(instance, objective, config),
                });
                Box::new(LongBufferScans::new(instance, objective, relaxed, real))
            }
        }
    }
}

impl RowMethod {
    fn build(
        self,
        instance: &Instance,
        objective: Objective,
        config: Config,
        isa: Isa,
    ) -> Box<dyn Scans> {
        match self {
            Self::Blocking(width) => by_width!(width, E => {
                let longest_block = longest_relative_block::<E>(instance, objective);
                Driver::<E, BlockingScans<E>>::boxed(instance, objective, isa, longest_block)
            }),
            Self::Line(width) => by_width!(width, E => {
                let longest_block = longest_absolute_block::<E>(instance);
                Driver::<E, LineScans<E>>::boxed(instance, objective, isa, longest_block)
            }),
            Self::NoWait => {
                Box::new(NoWaitScans::new(instance, objective, config.may_tabulate_gaps))
            }
        }
    }
}
