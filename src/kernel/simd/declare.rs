//! The macros with which each backend declares its vectors and its entry points.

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

/// Makes a vector type of `$backend` the lanes of an element width.
macro_rules! lanes {
    ($wrap:ident $backend:ident, $name:ident: $element:ty, $wide:ty, $real:ty, $short:ty, tile $tile:expr, |$a:ident, $b:ident| {
        widen: $widen:expr, real: $to_real:expr, from_tiles: $from_tiles:expr, zip: $zip:expr,
        $(slide: $align:ident,)? $(permute: $permute:ident,)? $(mul_high: $mul_high:path,)?
    }) => {
        impl Lanes<$element> for $name {
            type Wide = $wide;
            type Real = $real;
            type Tile = $short;
            const TILE: usize = $tile;
            const SLIDES: bool = !stringify!($($align)?).is_empty();
            const PERMUTES: bool = !stringify!($($permute)?).is_empty();
            const HAS_MUL_HIGH: bool = !stringify!($($mul_high)?).is_empty();

            #[inline(always)]
            fn out_of_line<S: super::Symbol, R>(work: impl FnOnce() -> R) -> R {
                $wrap!(S::$backend(work))
            }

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
            #[allow(unused_variables, unreachable_code)]
            fn mul_high(self, Self(other): Self) -> Self {
                $(return Self($wrap!($mul_high(self.0, other)));)?
                unreachable!("callers test HAS_MUL_HIGH")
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
            fn from_tiles($a: impl Fn(usize) -> [$element; super::MAX_TILE]) -> Self {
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

/// Lets a vector type hold the times of a wavefront.
macro_rules! times {
    ($wrap:ident, $name:ident: $element:ty, |$a:ident, $b:ident, $c:ident, $d:ident| {
        if_less: $if_less:expr, $($op:ident: $body:expr,)*
    }) => {
        impl super::Times<$element> for $name {
            #[inline(always)]
            fn all(value: $element) -> Self {
                Self::splat(value)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.sub(other)
            }
            #[inline(always)]
            fn if_less(self, Self($b): Self, Self($c): Self, Self($d): Self) -> Self {
                let $a = self.0;
                Self($wrap!($if_less))
            }
            $(#[inline(always)]
            fn $op(self, Self($b): Self) -> Self {
                let $a = self.0;
                Self($wrap!($body))
            })*
        }
    };
}

/// Divides a vector type into tiles of so many parts.
macro_rules! tiles {
    ($wrap:ident, $name:ident: $element:ty, parts $parts:literal, |$a:ident| {
        repeat: $repeat:expr, $($shift:ident: $body:expr,)*
    }) => {
        impl super::pair::Tiles<$element, $parts> for $name {
            #[inline(always)]
            fn repeat($a: &[super::TileBits]) -> Self {
                Self($wrap!($repeat))
            }
            $(#[inline(always)]
            fn $shift(self) -> Self {
                let $a = self.0;
                Self($wrap!($body))
            })*
        }
    };
}

macro_rules! plain {
    ($body:expr) => {
        $body
    };
}

/// Declares the proof of processor support of an x86-64 backend, and a way in for each width.
#[cfg(target_arch = "x86_64")]
macro_rules! entry_points {
    ([$($feature:tt),*] $($run:ident: $element:ty => $vector:ty),*) => {
        /// Exists only where the processor has this backend's instructions.
        #[derive(Clone, Copy)]
        pub struct Support(());

        impl Support {
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            $(#[inline(always)]
            pub fn $run<K: Kernel<$element>>(self, kernel: K) -> K::Output {
                super::backend::run::<$element, $vector, K>(kernel)
            })*
        }

        macro_rules! checked_by_entry {
            ($body:expr) => {{
                #[allow(unused_unsafe)]
                // SAFETY: only a `Support` hands the vector types to other code. That comes from
                // `detect`, which found every feature, and AVX-512 implies AVX2.
                let value = unsafe { $body };
                value
            }};
        }
    };
}
