//! 512-bit vectors from `core::arch`.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{
    Element, Kernel, Lanes, PairKernel, PairShape, Vector, Width,
    avx2::{self, WidePair, tile},
    pair::TwoRegisters,
    pair_shape::run,
    portable,
};

features_of!(avx512, entry_points!(run16: i16 => I16, run32: i32 => I32));

/// The truth table of `a ? b : c`.
const SELECT: i32 = 0xCA;

macro_rules! integer {
    ($name:ident = [$item:ty; $lanes:expr]: $splat:ident $less:ident, $($op:ident $intrinsic:ident),*) => {
        vector!(checked_by_entry, $name(__m512i) = [$item; $lanes], |a, b, c| {
            splat: $splat(a),
            less: $less(a, b),
            select: _mm512_ternarylogic_epi64::<SELECT>(a, b, c),
            $($op: $intrinsic(a, b),)*
        });
    };
}
integer!(I16 = [i16; 32]: _mm512_set1_epi16 _mm512_cmplt_epi16_mask,
    add _mm512_add_epi16, sub _mm512_sub_epi16, mul _mm512_mullo_epi16,
    min _mm512_min_epi16, max _mm512_max_epi16);
integer!(I32 = [i32; 16]: _mm512_set1_epi32 _mm512_cmplt_epi32_mask,
    add _mm512_add_epi32, sub _mm512_sub_epi32, mul _mm512_mullo_epi32,
    min _mm512_min_epi32, max _mm512_max_epi32);
integer!(I64 = [i64; 8]: _mm512_set1_epi64 _mm512_cmplt_epi64_mask,
    add _mm512_add_epi64, sub _mm512_sub_epi64, mul _mm512_mullo_epi64,
    min _mm512_min_epi64, max _mm512_max_epi64);

vector!(checked_by_entry, F64(__m512d) = [f64; 8], |a, b, c| {
    splat: _mm512_set1_pd(a),
    less: _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b),
    select: _mm512_or_pd(_mm512_and_pd(a, b), _mm512_andnot_pd(a, c)),
    add: _mm512_add_pd(a, b),
    sub: _mm512_sub_pd(a, b),
    mul: _mm512_mul_pd(a, b),
    min: _mm512_min_pd(a, b),
    max: _mm512_max_pd(a, b),
});

#[inline(always)]
fn halves(whole: __m512i) -> [__m256i; 2] {
    checked_by_entry!([_mm512_castsi512_si256(whole), _mm512_extracti64x4_epi64::<1>(whole)])
}

#[inline(always)]
fn join<E: Element>(part: impl Fn(usize) -> [E; super::MAX_TILE]) -> __m512i {
    checked_by_entry!({
        let low = _mm256_setr_m128i(tile(part(0)), tile(part(1)));
        let high = _mm256_setr_m128i(tile(part(2)), tile(part(3)));
        _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
    })
}

#[inline(always)]
fn real32(I32(ints): I32) -> [F64; 2] {
    let [low, high] = halves(ints);
    checked_by_entry!([F64(_mm512_cvtepi32_pd(low)), F64(_mm512_cvtepi32_pd(high))])
}

lanes!(checked_by_entry avx512, I16: i16, [I32; 2], [[F64; 2]; 2], portable::I16, tile 8, |a, b| {
    widen: [I32(_mm512_cvtepi16_epi32(halves(a)[0])), I32(_mm512_cvtepi16_epi32(halves(a)[1]))],
    real: [real32(a[0]), real32(a[1])],
    from_tiles: join(a),
    zip: [_mm512_unpacklo_epi16(a, b), _mm512_unpackhi_epi16(a, b)],
    slide: _mm512_alignr_epi8,
    permute: _mm512_permutexvar_epi16,
    mul_high: _mm512_mulhi_epi16,
});
lanes!(checked_by_entry avx512, I32: i32, [I64; 2], [F64; 2], portable::I32, tile 4, |a, b| {
    widen: [I64(_mm512_cvtepi32_epi64(halves(a)[0])), I64(_mm512_cvtepi32_epi64(halves(a)[1]))],
    real: [F64(_mm512_cvtepi64_pd(a[0].0)), F64(_mm512_cvtepi64_pd(a[1].0))],
    from_tiles: join(a),
    zip: [_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b)],
    slide: _mm512_alignr_epi8,
});

times!(checked_by_entry, I16: i16, |a, b, c, d| {
    if_less: _mm512_mask_blend_epi16(_mm512_cmplt_epi16_mask(a, b), d, c),
    plus: _mm512_adds_epu16(a, b),
    later: _mm512_max_epu16(a, b),
    earlier: _mm512_min_epu16(a, b),
    masked: _mm512_and_si512(a, b),
});
times!(checked_by_entry, I32: i32, |a, b, c, d| {
    if_less: _mm512_mask_blend_epi32(_mm512_cmplt_epi32_mask(a, b), d, c),
    plus: _mm512_add_epi32(a, b),
    later: _mm512_max_epi32(a, b),
    earlier: _mm512_min_epi32(a, b),
    masked: _mm512_and_si512(a, b),
});

macro_rules! both_tiles {
    ($name:ident: $element:ty, bytes $bytes:literal) => {
        tiles!(checked_by_entry, $name: $element, parts 1, |a| {
            repeat: _mm512_broadcast_i32x4(cast(a[0])),
            shift_up: _mm512_bslli_epi128::<$bytes>(a),
            shift_down: _mm512_bsrli_epi128::<$bytes>(a),
        });
        // As with AVX2, each part first gets its neighbour in the tile, or zeros, beside it.
        tiles!(checked_by_entry, $name: $element, parts 2, |a| {
            repeat: _mm512_broadcast_i64x4(cast([a[0], a[1]])),
            shift_up: _mm512_alignr_epi8::<{ 16 - $bytes }>(a, _mm512_maskz_alignr_epi64::<6>(0xCC, a, a)),
            shift_down: _mm512_alignr_epi8::<$bytes>(_mm512_maskz_alignr_epi64::<2>(0x33, a, a), a),
        });
    };
}
both_tiles!(I16: i16, bytes 2);
both_tiles!(I32: i32, bytes 4);

impl Support {
    #[inline(always)]
    pub fn run_several_jobs(self, shape: PairShape, kernel: impl PairKernel) {
        match (shape.width, shape.parts) {
            (Width::I16, 1) => run::<i16, TwoRegisters<I16, 1>, avx2::I16, _>(kernel),
            (Width::I16, _) => run::<i16, WidePair<I16>, WidePair<avx2::I16>, _>(kernel),
            (_, 1) => run::<i32, TwoRegisters<I32, 1>, avx2::I32, _>(kernel),
            (_, _) => run::<i32, WidePair<I32>, WidePair<avx2::I32>, _>(kernel),
        }
    }
}
