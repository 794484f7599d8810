//! Lines with fewer stages, which stand in for one with long buffers.
//!
//! A place in a buffer costs a kernel as much as a machine, but most places of a long buffer are
//! never used.

use super::{
    Buffer, Buffers, Instance, Result,
    line::{Line, Stage},
};

/// A buffer with more places than this is long: it so seldom delays a completion that it is faster
/// to take it as unlimited, and check.
const MOST_PLACES_AS_STAGES: usize = 8;

impl Instance {
    /// The same instance with its long buffers unlimited, if it has any. No sequence costs more there.
    pub(crate) fn without_long_buffers(&self) -> Result<Option<Self>> {
        self.with_buffers_over(MOST_PLACES_AS_STAGES, Buffer::Unlimited)
    }

    /// The same instance with one place in each longer buffer, if it has any. From the entries of a
    /// row that [`Self::up_to_first_places`] gives, the next job has the same timetable there.
    pub(crate) fn with_single_places(&self) -> Result<Option<Self>> {
        self.with_buffers_over(1, Buffer::Places(1))
    }

    /// The entries of `row` for each machine and the first place after it.
    pub(crate) fn up_to_first_places<'a>(&'a self, row: &'a [i64]) -> impl Iterator<Item = i64> {
        self.runs().flat_map(|run| &row[run.start..run.end.min(run.start + 2)]).copied()
    }

    /// The stages of each machine: itself, and the places after it.
    fn runs(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let mut start = 0;
        self.stages().chunk_by(|_, next| next.machine.is_none()).map(move |run| {
            start += run.len();
            start - run.len()..start
        })
    }

    /// With `shorter`, of no more stages, in the place of each buffer of over `most` places.
    fn with_buffers_over(&self, most: usize, shorter: Buffer) -> Result<Option<Self>> {
        if self.runs().all(|run| run.len() - 1 <= most) {
            return Ok(None);
        }
        let (mut buffers, mut stages, mut first_row) = (Vec::new(), Vec::new(), Vec::new());
        for (machine, run) in self.runs().enumerate() {
            let buffer = match run.len() - 1 {
                places if places > most => shorter,
                _ if !self.stages()[run.start].blocks => Buffer::Unlimited,
                places => Buffer::Places(places),
            };
            let places = if let Buffer::Places(places) = buffer { places } else { 0 };
            buffers.push(buffer);
            stages.push(Stage { machine: Some(machine), blocks: buffer != Buffer::Unlimited });
            stages.extend(&self.stages()[run.start + 1..][..places]);
            first_row.extend(&self.first_row()[run.start..][..1 + places]);
        }
        buffers.pop();
        let buffers = Buffers::Each(buffers).simplified();
        let line = Line { buffers, stages, first_row, ..self.line().clone() };
        self.continuing(self, line, self.due_dates().map(Into::into)).map(Some)
    }
}
