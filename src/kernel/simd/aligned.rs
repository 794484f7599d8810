//! Storage that vectors can be loaded from without straddling cache lines.

use bytemuck::Pod;

/// A buffer on a cache-line boundary, which can be viewed as integers or as any vector.
#[derive(Clone, Default)]
pub struct Aligned(Vec<CacheLine>);

#[derive(Clone, Copy, Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct CacheLine([u8; 64]);

impl Aligned {
    /// Room for `cache_lines` registers of the widest backend, zeroed.
    #[inline(never)]
    pub fn new(cache_lines: usize) -> Self {
        Self(vec![bytemuck::Zeroable::zeroed(); cache_lines])
    }

    /// An empty buffer that can grow to `bytes` in place, if the system has them.
    pub fn try_with_room_for(bytes: usize) -> Option<Self> {
        let mut cache_lines = Vec::new();
        cache_lines.try_reserve_exact(bytes.div_ceil(size_of::<CacheLine>())).ok()?;
        Some(Self(cache_lines))
    }

    pub fn grow_to<T>(&mut self, count: usize) {
        let cache_lines = (count * size_of::<T>()).div_ceil(size_of::<CacheLine>());
        if cache_lines > self.0.len() {
            self.grow(cache_lines);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, cache_lines: usize) {
        self.0.resize(cache_lines, bytemuck::Zeroable::zeroed());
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
