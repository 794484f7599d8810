//! The functions that kernels are compiled into, which are what a profiler shows.
//!
//! A symbol's name has no type arguments, so one generic function for all kernels would give them
//! all one name. Each kernel therefore declares its own, such as `follow::insert_and_follow::avx2`.

/// A function for each backend, which runs `work` out of line with that backend's instructions.
pub trait Symbol {
    fn scalar<R>(work: impl FnOnce() -> R) -> R;
    fn portable<R>(work: impl FnOnce() -> R) -> R;
    /// # Safety
    /// The processor must have the features that `features_of!` lists for this backend.
    #[cfg(target_arch = "x86_64")]
    unsafe fn avx2<R>(work: impl FnOnce() -> R) -> R;
    /// # Safety
    /// As for [`Self::avx2`].
    #[cfg(target_arch = "x86_64")]
    unsafe fn avx512<R>(work: impl FnOnce() -> R) -> R;
}

/// Calls the macro `$then` with the features of an x86-64 backend, and then the other arguments.
#[cfg(target_arch = "x86_64")]
macro_rules! features_of {
    (avx2, $then:ident!($($arguments:tt)*)) => {
        $then!(["avx2", "bmi1", "bmi2", "lzcnt", "popcnt"] $($arguments)*);
    };
    (avx512, $then:ident!($($arguments:tt)*)) => {
        $then!(
            ["avx512f", "avx512bw", "avx512dq", "avx512vl", "bmi1", "bmi2", "lzcnt", "popcnt"]
            $($arguments)*
        );
    };
}

macro_rules! backend_function {
    ([$($feature:tt),*] $backend:ident) => {
        $(#[target_feature(enable = $feature)])*
        #[inline(never)]
        fn $backend<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
    };
}

/// Declares `OwnSymbol`, whose functions are named after the module or function around them.
/// With a name, it declares a module of that name around it.
macro_rules! symbol {
    ($name:ident) => {
        mod $name {
            symbol!();
        }
    };
    () => {
        pub struct OwnSymbol;

        backend_function!([] scalar);
        backend_function!([] portable);
        #[cfg(target_arch = "x86_64")]
        features_of!(avx2, backend_function!(avx2));
        #[cfg(target_arch = "x86_64")]
        features_of!(avx512, backend_function!(avx512));

        #[allow(unsafe_code)]
        impl $crate::kernel::simd::Symbol for OwnSymbol {
            #[inline(always)]
            fn scalar<R>(work: impl FnOnce() -> R) -> R {
                scalar(work)
            }
            #[inline(always)]
            fn portable<R>(work: impl FnOnce() -> R) -> R {
                portable(work)
            }
            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            unsafe fn avx2<R>(work: impl FnOnce() -> R) -> R {
                // SAFETY: the caller vouches for the same list of features.
                unsafe { avx2(work) }
            }
            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            unsafe fn avx512<R>(work: impl FnOnce() -> R) -> R {
                // SAFETY: the caller vouches for the same list of features.
                unsafe { avx512(work) }
            }
        }
    };
}

/// Runs a block through [`super::Lanes::out_of_line`], under the name of the function around it.
/// A function with several such blocks gives each a name of its own, from `symbol!`.
macro_rules! out_of_line {
    ($lanes:ty, $body:block) => {{
        symbol!();
        out_of_line!($lanes, OwnSymbol, $body)
    }};
    ($lanes:ty, $symbol:ty, $body:block) => {
        <$lanes>::out_of_line::<$symbol, _>(
            #[inline(always)]
            move || $body,
        )
    };
}
