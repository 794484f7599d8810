//! Which jobs a pass prices, and at which targets.

/// What one tile prices.
#[derive(Clone, Copy, Default)]
pub struct TileJob {
    pub job: usize,
    /// The jobs between it and the tile's end of the sequence. More than all, if it is from outside.
    pub distance: usize,
}

/// What a pass prices.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// For each low tile and its high one.
    pub tiles: &'a [[TileJob; 2]],
    /// Whether both tiles have the same job, and share all its targets. If not, each has those
    /// between its job and its end.
    pub meets_in_middle: bool,
    /// The jobs that move together, if those are more than one.
    pub block: &'a [usize],
    /// The length of the sequence without what moves.
    pub others: usize,
    /// How far from its end a tile has targets at most.
    pub reach: usize,
    /// Up to this step, no tile's rows depend on its job.
    pub shared: usize,
}

impl<'a> Request<'a> {
    /// For the targets between each tile's job and its end.
    #[inline(always)]
    pub fn towards_ends(tiles: &'a [[TileJob; 2]], others: usize) -> Self {
        let distances = tiles.as_flattened().iter().map(|tile| tile.distance);
        let (shared, reach) =
            (distances.clone().fold(others, usize::min), distances.fold(0, usize::max));
        Self { tiles, meets_in_middle: false, block: &[], others, reach, shared }
    }

    /// How many jobs move together.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.block.len().max(1)
    }
}
