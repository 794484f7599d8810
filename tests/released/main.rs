//! A client that names each released public item, with its signature and traits.
//!
//! The check is that this compiles. A release adds its new items here, and no line is ever changed
//! or removed: if one stops compiling, so does somebody's program.
#![allow(dead_code, reason = "the functions are only there to be compiled")]
#![allow(clippy::type_complexity, clippy::extra_unused_lifetimes, reason = "they are signatures")]

use std::panic::{RefUnwindSafe, UnwindSafe};

use flowblock::{
    Result, benchmark,
    search::{Algorithm, Options, Search},
    solver::solve,
};

/// The traits that the compiler derives for plain data, and that a private field can take away.
trait Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Plain for T {}

macro_rules! implements {
    ($type:ty: $($bounds:tt)*) => {{
        fn check<T: $($bounds)*>() {}
        check::<$type>();
    }};
}

/// An algorithm's type, and the setter of each parameter with what it takes.
macro_rules! algorithm {
    ($type:ty $(, $setter:ident: $value:ty)*) => {
        const _: fn() = || {
            implements!($type: Plain + Copy + Debug + PartialEq + Default + flowblock::search::Algorithm);
            $(fn $setter(it: $type, value: $value) -> $type {
                it.$setter(value)
            })*
        };
    };
}

mod algorithms;
#[cfg(feature = "formats")]
mod formats;
mod kernel;
mod model;
mod reference;
mod second;
mod solving;
mod third;

/// Gives only the method that the release requires.
struct InOrder;

impl Algorithm for InOrder {
    fn run(&self, search: &mut Search) -> Result<()> {
        search.set_sequence(&Vec::from_iter(0..search.instance().jobs()))
    }
}

#[test]
fn a_client_s_own_algorithm_runs_as_a_type_and_as_a_closure() -> Result<(), flowblock::Error> {
    let closure = |search: &mut Search| InOrder.run(search);
    for algorithm in [&InOrder as &dyn Algorithm, &closure] {
        assert!(algorithm.uses_threads());
        assert_eq!(solve(&benchmark::taillard(1)?, algorithm, &Options::new())?.value(), 20209);
    }
    Ok(())
}
