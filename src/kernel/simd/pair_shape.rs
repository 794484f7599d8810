//! The pairs of tiles that each backend has, and the way into them.

use super::{
    Aligned, Element, Isa, Symbol, TileBits, TilePair, Width, pair::TwoRegisters, portable,
};

/// The most tiles in a register.
pub const MOST_TILES: usize = 4;

/// Work that can run on the pairs of any SIMD backend.
pub trait PairKernel {
    /// As [`super::Kernel::Symbol`].
    type Symbol: Symbol;
    /// `Single` has the tiles of `P` for one job. Must be `#[inline(always)]`, as [`super::Kernel::run`].
    fn run<E: Element, P: TilePair<E>, Single: TilePair<E>>(self);
}

/// What the pairs of a backend are made of.
#[derive(Clone, Copy)]
pub struct PairShape {
    isa: Isa,
    /// 16 or 32 bits.
    pub width: Width,
    pub parts: usize,
}

impl PairShape {
    /// With tiles of one part.
    pub fn new(isa: Isa, width: Width) -> Self {
        Self { isa, width, parts: 1 }
    }

    /// It stays as it is if no register can hold two parts.
    pub fn with_two_parts(self) -> Self {
        Self { parts: parts_in_register(self.isa).min(2), ..self }
    }

    pub fn tile_lanes(self) -> usize {
        self.parts * size_of::<TileBits>() * 8 / self.width.bits() as usize
    }

    /// The low tiles in [`Self::run_for_several_jobs`].
    pub fn tiles_each_way(self) -> usize {
        parts_in_register(self.isa) / self.parts
    }

    /// Lets `memory` hold so many pairs for one job, and be viewed as pairs of any backend.
    pub fn make_room(self, memory: &mut Aligned, pairs: usize) {
        const MOST_PARTS: usize = 2 * MOST_TILES;
        memory.grow_to::<TileBits>((2 * self.parts * pairs).next_multiple_of(MOST_PARTS));
    }

    /// One job fills two registers of AVX2 at most, so AVX-512 runs the same code.
    #[inline(always)]
    pub fn run_for_one_job(self, kernel: impl PairKernel) {
        type Pair<V> = TwoRegisters<V, 1>;
        match (self.isa, self.width) {
            (Isa::Scalar | Isa::Portable, Width::I16) => {
                run::<i16, Pair<portable::I16>, Pair<portable::I16>, _>(kernel);
            }
            (Isa::Scalar | Isa::Portable, _) => {
                run::<i32, Pair<portable::I32>, Pair<portable::I32>, _>(kernel);
            }
            #[cfg(target_arch = "x86_64")]
            (Isa::Avx2(support) | Isa::Avx512(_, support), _) => support.run_one_job(self, kernel),
        }
    }

    /// For shapes whose [`Self::tiles_each_way`] are more than one.
    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    pub fn run_for_several_jobs(self, kernel: impl PairKernel) {
        match self.isa {
            Isa::Scalar | Isa::Portable => unreachable!("callers test tiles_each_way"),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2(support) => support.run_two_jobs(self.width, kernel),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512(support, _) => support.run_several_jobs(self, kernel),
        }
    }
}

fn parts_in_register(isa: Isa) -> usize {
    match isa {
        Isa::Scalar | Isa::Portable => 1,
        #[cfg(target_arch = "x86_64")]
        Isa::Avx2(_) => 2,
        #[cfg(target_arch = "x86_64")]
        Isa::Avx512(..) => 4,
    }
}

#[inline(always)]
pub(super) fn run<E: Element, P: TilePair<E>, Single: TilePair<E>, K: PairKernel>(kernel: K) {
    P::out_of_line::<K::Symbol, _>(
        #[inline(always)]
        || kernel.run::<E, P, Single>(),
    )
}
