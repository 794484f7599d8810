//! 256-bit vectors from `core::arch`.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{
    Element, Kernel, Lanes, PairKernel, PairShape, Symbol, TileBits, TilePair, Vector, Width,
    pair::TwoRegisters, pair_shape::run, portable, scalar,
};

features_of!(avx2, entry_points!(run16: i16 => I16, run32: i32 => I32, run64: i64 => I64));

vector!(checked_by_entry, pub(super) I16(__m256i) = [i16; 16], |a, b, c| {
    splat: _mm256_set1_epi16(a),
    less: {
        let words = _mm256_cmpgt_epi16(b, a);
        let (low, high) = (_mm256_castsi256_si128(words), _mm256_extracti128_si256::<1>(words));
        _mm_movemask_epi8(_mm_packs_epi16(low, high))
    },
    select: _mm256_blendv_epi8(c, b, a),
    add: _mm256_add_epi16(a, b),
    sub: _mm256_sub_epi16(a, b),
    mul: _mm256_mullo_epi16(a, b),
    min: _mm256_min_epi16(a, b),
    max: _mm256_max_epi16(a, b),
});

vector!(checked_by_entry, pub(super) I32(__m256i) = [i32; 8], |a, b, c| {
    splat: _mm256_set1_epi32(a),
    less: _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(b, a))),
    select: _mm256_blendv_epi8(c, b, a),
    add: _mm256_add_epi32(a, b),
    sub: _mm256_sub_epi32(a, b),
    mul: _mm256_mullo_epi32(a, b),
    min: _mm256_min_epi32(a, b),
    max: _mm256_max_epi32(a, b),
});

vector!(checked_by_entry, pub(super) I64(__m256i) = [i64; 4], |a, b, c| {
    splat: _mm256_set1_epi64x(a),
    less: _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(b, a))),
    select: _mm256_blendv_epi8(c, b, a),
    add: _mm256_add_epi64(a, b),
    sub: _mm256_sub_epi64(a, b),
    mul: {
        let high_low = _mm256_mul_epu32(_mm256_srli_epi64::<32>(a), b);
        let low_high = _mm256_mul_epu32(a, _mm256_srli_epi64::<32>(b));
        let cross = _mm256_slli_epi64::<32>(_mm256_add_epi64(high_low, low_high));
        _mm256_add_epi64(_mm256_mul_epu32(a, b), cross)
    },
    min: _mm256_blendv_epi8(a, b, _mm256_cmpgt_epi64(a, b)),
    max: _mm256_blendv_epi8(b, a, _mm256_cmpgt_epi64(a, b)),
});

vector!(checked_by_entry, pub(super) F64(__m256d) = [f64; 4], |a, b, c| {
    splat: _mm256_set1_pd(a),
    less: _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, b)),
    select: _mm256_blendv_pd(c, b, a),
    add: _mm256_add_pd(a, b),
    sub: _mm256_sub_pd(a, b),
    mul: _mm256_mul_pd(a, b),
    min: _mm256_min_pd(a, b),
    max: _mm256_max_pd(a, b),
});

#[inline(always)]
fn halves(whole: __m256i) -> [__m128i; 2] {
    checked_by_entry!([_mm256_castsi256_si128(whole), _mm256_extracti128_si256::<1>(whole)])
}

#[inline(always)]
pub(super) fn tile<E: Element>(cells: [E; super::MAX_TILE]) -> __m128i {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&cells[..16 / size_of::<E>()]))
}

#[inline(always)]
fn real32(I32(ints): I32) -> [F64; 2] {
    let [low, high] = halves(ints);
    checked_by_entry!([F64(_mm256_cvtepi32_pd(low)), F64(_mm256_cvtepi32_pd(high))])
}

#[inline(always)]
fn real64(ints: I64) -> F64 {
    let [a, b, c, d]: [i64; 4] = cast(ints);
    cast([a as f64, b as f64, c as f64, d as f64])
}

lanes!(checked_by_entry avx2, I16: i16, [I32; 2], [[F64; 2]; 2], portable::I16, tile 8, |a, b| {
    widen: [I32(_mm256_cvtepi16_epi32(halves(a)[0])), I32(_mm256_cvtepi16_epi32(halves(a)[1]))],
    real: [real32(a[0]), real32(a[1])],
    from_tiles: _mm256_setr_m128i(tile(a(0)), tile(a(1))),
    zip: [_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)],
    slide: _mm256_alignr_epi8,
    mul_high: _mm256_mulhi_epi16,
});
lanes!(checked_by_entry avx2, I32: i32, [I64; 2], [F64; 2], portable::I32, tile 4, |a, b| {
    widen: [I64(_mm256_cvtepi32_epi64(halves(a)[0])), I64(_mm256_cvtepi32_epi64(halves(a)[1]))],
    real: [real64(a[0]), real64(a[1])],
    from_tiles: _mm256_setr_m128i(tile(a(0)), tile(a(1))),
    zip: [_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)],
    slide: _mm256_alignr_epi8,
});
lanes!(checked_by_entry avx2, I64: i64, I64, F64, scalar::I64, tile 2, |a, b| {
    widen: I64(a),
    real: real64(a),
    from_tiles: _mm256_setr_m128i(tile(a(0)), tile(a(1))),
    zip: [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)],
});

times!(checked_by_entry, I16: i16, |a, b, c, d| {
    if_less: _mm256_blendv_epi8(d, c, _mm256_cmpgt_epi16(b, a)),
    plus: _mm256_adds_epu16(a, b),
    later: _mm256_max_epu16(a, b),
    earlier: _mm256_min_epu16(a, b),
    masked: _mm256_and_si256(a, b),
});
times!(checked_by_entry, I32: i32, |a, b, c, d| {
    if_less: _mm256_blendv_epi8(d, c, _mm256_cmpgt_epi32(b, a)),
    plus: _mm256_add_epi32(a, b),
    later: _mm256_max_epi32(a, b),
    earlier: _mm256_min_epi32(a, b),
    masked: _mm256_and_si256(a, b),
});

impl Support {
    #[inline(always)]
    pub fn run_one_job(self, shape: PairShape, kernel: impl PairKernel) {
        match (shape.width, shape.parts) {
            (Width::I16, 1) => run::<i16, I16, I16, _>(kernel),
            (Width::I16, _) => run::<i16, WidePair<I16>, WidePair<I16>, _>(kernel),
            (_, 1) => run::<i32, I32, I32, _>(kernel),
            (_, _) => run::<i32, WidePair<I32>, WidePair<I32>, _>(kernel),
        }
    }

    #[inline(always)]
    pub fn run_two_jobs(self, width: Width, kernel: impl PairKernel) {
        match width {
            Width::I16 => run::<i16, TwoRegisters<I16, 1>, I16, _>(kernel),
            _ => run::<i32, TwoRegisters<I32, 1>, I32, _>(kernel),
        }
    }
}

/// A pair of tiles of two parts. One of tiles of one part is a single register.
pub(super) type WidePair<V> = TwoRegisters<V, 2>;

/// The byte shuffle in which each byte of the low half takes the one `offset` above it, and each of
/// the high half the one as far below.
const fn opposite_shifts(offset: i8) -> [i8; 32] {
    const ZERO: i8 = -1;
    let (mut sources, mut byte) = ([ZERO; 32], 0);
    while byte < 32 {
        let source = if byte < 16 { byte + offset } else { byte - 16 - offset };
        if 0 <= source && source < 16 {
            sources[byte as usize] = source;
        }
        byte += 1;
    }
    sources
}

macro_rules! tile_pair {
    ($name:ident: $element:ty, bytes $bytes:literal) => {
        tiles!(checked_by_entry, $name: $element, parts 1, |a| {
            repeat: _mm256_broadcastsi128_si256(cast(a[0])),
            shift_up: _mm256_bslli_epi128::<$bytes>(a),
            shift_down: _mm256_bsrli_epi128::<$bytes>(a),
        });
        // Bytes move only within a half, so each half first gets its neighbour, or zeros, beside it.
        tiles!(checked_by_entry, $name: $element, parts 2, |a| {
            repeat: cast([a[0], a[1]]),
            shift_up: _mm256_alignr_epi8::<{ 16 - $bytes }>(a, _mm256_permute2x128_si256::<0x08>(a, a)),
            shift_down: _mm256_alignr_epi8::<$bytes>(_mm256_permute2x128_si256::<0x81>(a, a), a),
        });

        impl TilePair<$element> for $name {
            const PARTS: usize = 1;

            #[inline(always)]
            fn out_of_line<S: Symbol, R>(work: impl FnOnce() -> R) -> R {
                checked_by_entry!(S::avx2(work))
            }
            #[inline(always)]
            fn join(low: &[TileBits], high: &[TileBits]) -> Self {
                Self(checked_by_entry!(_mm256_setr_m128i(cast(low[0]), cast(high[0]))))
            }
            #[inline(always)]
            fn spread(pair: &impl bytemuck::Pod) -> Self {
                *bytemuck::cast_ref(pair)
            }
            #[inline(always)]
            fn swap_tiles(self) -> Self {
                Self(checked_by_entry!(_mm256_permute2x128_si256::<1>(self.0, self.0)))
            }
            #[inline(always)]
            fn shift_together(self) -> Self {
                let sources = const { opposite_shifts(-$bytes) };
                Self(checked_by_entry!(_mm256_shuffle_epi8(self.0, cast(sources))))
            }
            #[inline(always)]
            fn shift_apart(self) -> Self {
                let sources = const { opposite_shifts($bytes) };
                Self(checked_by_entry!(_mm256_shuffle_epi8(self.0, cast(sources))))
            }
        }
    };
}
tile_pair!(I16: i16, bytes 2);
tile_pair!(I32: i32, bytes 4);
