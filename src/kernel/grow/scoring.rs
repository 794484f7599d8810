//! Scoring the children of a level.
//!
//! ```text
//! for each vector of nodes:
//!     gather their records into lanes
//!     for each batch of the jobs that some of them lack:
//!         append the jobs                                  (children)
//!         discard the children that are clearly too bad    (screen, where it applies)
//!         score the others, and keep them all or the best  (batch, selection)
//! ```

use super::{
    batch::{ChildBatch, Output},
    children::{BATCH, Children},
    level::{Level, Link, RecordLayout},
    open_jobs::JobsToAppend,
    parents::Parents,
    screen::ScoreScreen,
    tables::{AppendTables, gather},
};
use crate::kernel::simd::{Aligned, Element, Kernel, Lanes, whole_tiles};
use crate::model::Guide;

/// The memory that scoring keeps from level to level.
#[derive(Clone)]
pub struct Scorer {
    records: Aligned,
    open_jobs: JobsToAppend,
    children: Children,
    screen: ScoreScreen,
}

impl Scorer {
    pub fn new(tables: &AppendTables, layout: &RecordLayout) -> Self {
        Self {
            records: Aligned::new(layout.len),
            open_jobs: JobsToAppend::new(tables.instance.jobs()),
            children: Children::new(tables),
            screen: ScoreScreen::default(),
        }
    }
}

pub struct Scoring<'a> {
    pub tables: &'a AppendTables,
    pub layout: &'a RecordLayout,
    pub level: &'a Level,
    /// Those of the level's nodes. The empty sequence has none.
    pub links: &'a [Link],
    pub guide: &'a Guide<'a>,
    pub scorer: &'a mut Scorer,
    pub output: Output<'a>,
}

symbol!();
symbol!(select);
symbol!(score_all);

impl<E: Element> Kernel<E> for Scoring<'_> {
    type Output = ();
    type Symbol = OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { tables, layout, level, links, guide, scorer, mut output } = self;
        let Scorer { records, open_jobs, children, screen } = scorer;
        let (first_open, columns) = (layout.open.start, whole_tiles::<E>(layout.open.end));
        let vectors = level.nodes().div_ceil(V::LANES);
        let selects = matches!(output, Output::Best(_));
        let screens = V::HAS_MUL_HIGH && selects && screen.prepare(guide, children);
        // For the selection's guess, each vector samples the whole level.
        let (step, stride) = if selects { (1, vectors) } else { (V::LANES, 1) };
        let mut parents = Parents { stride, ..Parents::default() };
        open_jobs.allow(guide.jobs);
        for (turn, vector) in spread_evenly(vectors).enumerate() {
            parents.load(level, guide, vector * step, V::LANES);
            parents.find_setups(&tables.setups, links, V::LANES);
            if let Output::Best(selection) = &mut output {
                selection.set_share_seen((turn + 1) as f64 / vectors as f64);
            }
            gather(
                level.records.view(),
                &parents.record_starts,
                &mut records.view_mut::<V>()[..columns],
            );
            let record = records.view::<V>();
            for jobs in open_jobs.list(&record[layout.open.clone()]).chunks(BATCH) {
                children.append(tables, &parents, record, jobs);
                let batch =
                    &ChildBatch { guide, parents: &parents, records, first_open, children, jobs };
                match &mut output {
                    Output::Best(selection) if V::HAS_MUL_HIGH && screens => {
                        let screen = &*screen;
                        out_of_line!(V, select::OwnSymbol, {
                            screen.select::<E, V>(batch, selection)
                        })
                    }
                    output => {
                        out_of_line!(V, score_all::OwnSymbol, {
                            batch.score_all::<E, V>(&tables.instance, output)
                        })
                    }
                }
            }
        }
    }
}

/// The numbers below `count`, so ordered that any start of the list is spread over them all.
/// Zero comes last: its nodes are often the best, and would make the guess too low.
fn spread_evenly(count: usize) -> impl Iterator<Item = usize> {
    let size = count.next_power_of_two();
    let mirrored =
        move |number: usize| number.reverse_bits().unbounded_shr(usize::BITS - size.ilog2());
    (0..size).rev().map(mirrored).filter(move |&number| number < count)
}
