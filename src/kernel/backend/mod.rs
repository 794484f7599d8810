//! The instruction sets, and the one way into each. All of the crate's `unsafe` is below here.
#![allow(unsafe_code)]

/// Declares a vector type. Each body is an expression over the inner values, and `$wrap` is
/// `plain` or the `checked_by_entry` of a backend whose instructions need an `unsafe` block.
macro_rules! vector {
    ($wrap:ident, $visibility:vis $name:ident($inner:ty) = [$item:ty; $lanes:expr], |$a:ident, $b:ident, $c:ident| {
        splat: $splat:expr, less: $less:expr, select: $select:expr, $($op:ident: $body:expr,)*
    }) => {
        #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(transparent)]
        $visibility struct $name($inner);

        impl Vector for $name {
            type Item = $item;
            const LANES: usize = $lanes;

            #[inline(always)]
            fn splat($a: $item) -> Self {
                Self($wrap!($splat))
            }
            #[inline(always)]
            fn less(self, Self($b): Self) -> u32 {
                let $a = self.0;
                $wrap!($less) as u32
            }
            #[inline(always)]
            fn select(self, Self($b): Self, Self($c): Self) -> Self {
                let $a = self.0;
                Self($wrap!($select))
            }
            $(#[inline(always)]
            fn $op(self, Self($b): Self) -> Self {
                let $a = self.0;
                Self($wrap!($body))
            })*
        }
    };
}

/// Makes a vector type the lanes of an element width.
macro_rules! lanes {
    ($wrap:ident, $name:ident: $element:ty, $wide:ty, $real:ty, $short:ty, tile $tile:expr, |$a:ident, $b:ident| {
        widen: $widen:expr, real: $to_real:expr, from_tiles: $from_tiles:expr, zip: $zip:expr,
        $(slide: $align:ident,)? $(permute: $permute:ident,)?
    }) => {
        impl Lanes<$element> for $name {
            type Wide = $wide;
            type Real = $real;
            type Tile = $short;
            const TILE: usize = $tile;
            const SLIDES: bool = !stringify!($($align)?).is_empty();
            const PERMUTES: bool = !stringify!($($permute)?).is_empty();

            #[inline(always)]
            #[allow(unused_variables, unreachable_code)]
            fn permute(self, Self(indices): Self) -> Self {
                $(return Self($wrap!($permute(indices, self.0)));)?
                unreachable!("callers test PERMUTES")
            }

            #[inline(always)]
            #[allow(unused_variables, unreachable_code)]
            fn slide(self, Self(next): Self) -> [Self; 3] {
                $(return $wrap!([
                    Self($align::<{ size_of::<$element>() as i32 }>(next, self.0)),
                    Self($align::<{ 2 * size_of::<$element>() as i32 }>(next, self.0)),
                    Self($align::<{ 3 * size_of::<$element>() as i32 }>(next, self.0)),
                ]);)?
                unreachable!("callers test SLIDES")
            }

            #[inline(always)]
            fn widen(self) -> $wide {
                let $a = self.0;
                $wrap!($widen)
            }
            #[inline(always)]
            fn real($a: $wide) -> $real {
                $wrap!($to_real)
            }
            #[inline(always)]
            fn from_tiles<'a>($a: impl Fn(usize) -> &'a [$element]) -> Self {
                Self($wrap!($from_tiles))
            }
            #[inline(always)]
            fn zip(self, Self($b): Self) -> [Self; 2] {
                let $a = self.0;
                let [low, high] = $wrap!($zip);
                [Self(low), Self(high)]
            }
        }
    };
}

macro_rules! plain {
    ($body:expr) => {
        $body
    };
}

/// Declares the proof of processor support and the entry points of an x86-64 backend.
#[cfg(target_arch = "x86_64")]
macro_rules! entry_points {
    ($($feature:tt),*) => {
        /// Exists only where the processor has this backend's instructions.
        #[derive(Clone, Copy)]
        pub struct Support(());

        impl Support {
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            #[inline(always)]
            fn enter<E: Element, V: Lanes<E>, K: Kernel<E>>(self, kernel: K) -> K::Output {
                $(#[target_feature(enable = $feature)])*
                fn compiled<E: Element, V: Lanes<E>, K: Kernel<E>>(kernel: K) -> K::Output {
                    kernel.run::<V>()
                }
                // SAFETY: `self` comes from `detect`, which found every feature enabled above.
                unsafe { compiled::<E, V, K>(kernel) }
            }

            width_entries!();
        }

        macro_rules! checked_by_entry {
            ($body:expr) => {{
                #[allow(unused_unsafe)]
                // SAFETY: the vector types are private to this file, and only `Support::enter`
                // hands them to other code, so the processor has these instructions.
                let value = unsafe { $body };
                value
            }};
        }
    };
}

/// Declares the entry points of a backend that every processor can run.
macro_rules! safe_entry_points {
    () => {
        #[derive(Clone, Copy)]
        pub struct Support;

        impl Support {
            #[inline(never)]
            fn enter<E: Element, V: Lanes<E>, K: Kernel<E>>(self, kernel: K) -> K::Output {
                kernel.run::<V>()
            }

            width_entries!();
        }
    };
}

macro_rules! width_entries {
    () => {
        width_entries!(run16: i16, I16);
        width_entries!(run32: i32, I32);
        width_entries!(run64: i64, I64);
    };
    ($name:ident: $element:ty, $vector:ty) => {
        #[inline(always)]
        pub fn $name<K: Kernel<$element>>(self, kernel: K) -> K::Output {
            self.enter::<$element, $vector, K>(kernel)
        }
    };
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
mod scalar;
mod strip;

use std::{fmt, str::FromStr};

use super::lanes::{Element, Kernel};
use crate::model::{Error, Result, find_by_name};
pub use strip::Strip;

/// An instruction set. All backends give identical values and break ties identically.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain integers, one candidate at a time.
    Scalar,
    /// 128-bit vectors from `wide`: SSE2, NEON or WebAssembly SIMD.
    Portable,
    /// 256-bit vectors on x86-64.
    Avx2,
    /// 512-bit vectors on x86-64 with AVX-512 F, BW, DQ and VL.
    Avx512,
}

impl Backend {
    /// Every backend, narrowest first, whether or not this processor has it.
    pub const ALL: &[Self] = &[Self::Scalar, Self::Portable, Self::Avx2, Self::Avx512];

    /// The backends that this processor can run, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|backend| backend.isa().is_ok())
    }

    /// The widest backend that this processor can run.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    /// The name that [`FromStr`] accepts. It also accepts `auto`, for [`Backend::best`].
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    pub(super) fn isa(self) -> Result<Isa> {
        let isa = match self {
            Self::Scalar => Some(Isa::Scalar),
            Self::Portable => Some(Isa::Portable),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::Support::detect().map(Isa::Avx2),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => avx512::Support::detect().map(Isa::Avx512),
            #[cfg(not(target_arch = "x86_64"))]
            Self::Avx2 | Self::Avx512 => None,
        };
        isa.ok_or(Error::UnsupportedBackend { backend: self.name() })
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        if name.eq_ignore_ascii_case("auto") {
            return Ok(Self::best());
        }
        find_by_name("backend", name, Self::ALL, Self::name)
    }
}

/// A backend that this processor is known to have.
#[derive(Clone, Copy)]
pub enum Isa {
    Scalar,
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Support),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Support),
}

/// Runs a kernel at this element width.
pub trait Enter: Sized {
    fn enter<K: Kernel<Self>>(isa: Isa, kernel: K) -> K::Output
    where
        Self: Element;
}

macro_rules! enter {
    ($($element:ty => $run:ident),*) => {$(
        impl Enter for $element {
            #[inline(always)]
            fn enter<K: Kernel<Self>>(isa: Isa, kernel: K) -> K::Output {
                match isa {
                    Isa::Scalar => scalar::Support.$run(kernel),
                    Isa::Portable => portable::Support.$run(kernel),
                    #[cfg(target_arch = "x86_64")]
                    Isa::Avx2(support) => support.$run(kernel),
                    #[cfg(target_arch = "x86_64")]
                    Isa::Avx512(support) => support.$run(kernel),
                }
            }
        }
    )*};
}
enter!(i16 => run16, i32 => run32, i64 => run64);
