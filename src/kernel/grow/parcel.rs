//! Nodes on their way from one beam to another of the same problem and depth.

use super::level::{Level, Link, RecordLayout};

#[derive(Default)]
pub struct Parcel {
    records: Vec<u8>,
    /// Each node's completion and cost, and its link, which still names a parent in its old beam.
    nodes: Vec<(i64, i64, Link)>,
}

impl Parcel {
    pub fn push(&mut self, level: &Level, layout: &RecordLayout, node: usize, link: Link) {
        let record = &level.records.view::<u8>()[level.starts[node] * layout.cell_bytes()..];
        self.records.extend_from_slice(&record[..layout.len * layout.cell_bytes()]);
        self.nodes.push((level.completions[node], level.costs[node], link));
    }

    /// Makes the `chosen` nodes, each a parcel and an index in it, those of `level`.
    pub fn unpack(
        chosen: &[(&Self, usize)],
        level: &mut Level,
        layout: &RecordLayout,
        links: &mut Vec<Link>,
    ) {
        let bytes = layout.len * layout.cell_bytes();
        level.make_room(chosen.len(), layout);
        level.completions.clear();
        level.costs.clear();
        links.clear();
        let records = level.records.view_mut::<u8>().chunks_exact_mut(bytes);
        for (record, &(parcel, index)) in records.zip(chosen) {
            record.copy_from_slice(&parcel.records[index * bytes..][..bytes]);
            let (completion, cost, link) = parcel.nodes[index];
            level.completions.push(completion);
            level.costs.push(cost);
            links.push(link);
        }
    }
}
