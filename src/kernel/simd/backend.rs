//! The instruction sets, and the one way into each.

use std::{fmt, str::FromStr};

use super::{Element, Kernel, Lanes, portable, scalar};
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512};
use crate::model::{Error, Result, find_by_name};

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
            Self::Avx512 => avx512::Support::detect()
                .zip(avx2::Support::detect())
                .map(|(wide, half)| Isa::Avx512(wide, half)),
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
    Avx512(avx512::Support, avx2::Support),
}

impl Isa {
    /// The lanes in a vector of this width.
    pub fn lanes<E: Element>(self) -> usize {
        struct CountLanes;
        symbol!();

        impl<E: Element> Kernel<E> for CountLanes {
            type Output = usize;
            type Symbol = OwnSymbol;

            #[inline(always)]
            fn run<V: Lanes<E>>(self) -> usize {
                V::LANES
            }
        }
        E::enter(self, CountLanes)
    }
}

/// Runs a kernel at this element width.
pub trait Enter: Sized {
    fn enter<K: Kernel<Self>>(isa: Isa, kernel: K) -> K::Output
    where
        Self: Element;
}

/// Each pair of a backend and a width compiles every kernel again, so only those that pay exist.
/// The scalar backend always stores 64 bits, which cost it nothing.
macro_rules! enter_narrow {
    ($element:ty, $vector:ident, $run:ident) => {
        impl Enter for $element {
            #[inline(always)]
            fn enter<K: Kernel<Self>>(isa: Isa, kernel: K) -> K::Output {
                match isa {
                    Isa::Scalar | Isa::Portable => run::<Self, portable::$vector, K>(kernel),
                    #[cfg(target_arch = "x86_64")]
                    Isa::Avx2(support) => support.$run(kernel),
                    #[cfg(target_arch = "x86_64")]
                    Isa::Avx512(support, _) => support.$run(kernel),
                }
            }
        }
    };
}
enter_narrow!(i16, I16, run16);
enter_narrow!(i32, I32, run32);

/// Times this long are rare, and two 64-bit lanes are no faster than one.
impl Enter for i64 {
    #[inline(always)]
    fn enter<K: Kernel<Self>>(isa: Isa, kernel: K) -> K::Output {
        match isa {
            Isa::Scalar | Isa::Portable => run::<Self, scalar::I64, K>(kernel),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2(support) | Isa::Avx512(_, support) => support.run64(kernel),
        }
    }
}

#[inline(always)]
pub(super) fn run<E: Element, V: Lanes<E>, K: Kernel<E>>(kernel: K) -> K::Output {
    V::out_of_line::<K::Symbol, _>(
        #[inline(always)]
        || kernel.run::<V>(),
    )
}
