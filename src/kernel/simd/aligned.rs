//! Storage that vectors can be loaded from without straddling cache lines.

use bytemuck::Pod;

/// A buffer on a cache-line boundary, which can be viewed as integers or as any vector.
#[derive(Clone, Default)]
pub struct Aligned(Vec<CacheLine>);

#[derive(Clone, Copy, Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct CacheLine([u8; 64]);

impl Aligned {
    /// Room for `lines` registers of the widest backend, zeroed.
    #[inline(never)]
    pub fn new(lines: usize) -> Self {
        Self(vec![bytemuck::Zeroable::zeroed(); lines])
    }

    /// An empty buffer that can grow to `bytes` in place, if the system has them.
    pub fn try_with_room_for(bytes: usize) -> Option<Self> {
        let mut lines = Vec::new();
        lines.try_reserve_exact(bytes.div_ceil(size_of::<CacheLine>())).ok()?;
        Some(Self(lines))
    }

    pub fn grow_to<T>(&mut self, count: usize) {
        let lines = (count * size_of::<T>()).div_ceil(size_of::<CacheLine>());
        if lines > self.0.len() {
            self.grow(lines);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, lines: usize) {
        self.0.resize(lines, bytemuck::Zeroable::zeroed());
    }

    #[inline(always)]
    pub fn view<T: Pod>(&self) -> &[T] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub fn view_mut<T: Pod>(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}
