//! Which method an evaluator says that it runs, and what the benchmarks are told besides.

use flowblock::Objective::{self, Flowtime, Makespan};
use flowblock::kernel::Method::{Blocking, Line, LongBuffers, NoWait, Wavefront};
use flowblock::kernel::Width::{I16, I32, I64};
use flowblock::kernel::{Backend, Config, Evaluator, profile};
use flowblock::{Instance, benchmark::generate};

fn shop((jobs, machines): (usize, usize), buffers: &str) -> Instance {
    let instance = generate(jobs, machines, 1..=99, 1, None).unwrap();
    instance.with_buffers(&buffers.parse().unwrap()).unwrap()
}

fn portable(instance: &Instance, objective: Objective) -> Evaluator {
    Evaluator::with_config(instance, objective, Config::new().backend(Backend::Portable)).unwrap()
}

#[test]
fn each_size_and_line_gets_the_method_and_the_width_of_the_manual() {
    // The method with its lanes and width, and the width of whole neighbourhoods.
    let cases = [
        ((100, 20), "0", Flowtime, (Blocking, 8, I16), Some(I16)),
        // Each place is a stage, and a row of 172 can pass 16 bits.
        ((100, 20), "8", Flowtime, (Blocking, 4, I32), None),
        ((100, 20), "9", Flowtime, (LongBuffers, 8, I16), None),
        ((100, 20), "unlimited", Flowtime, (Line, 8, I16), None),
        ((100, 20), "0", Makespan, (Wavefront, 16, I16), Some(I16)),
        ((100, 20), "9", Makespan, (LongBuffers, 16, I16), None),
        // A schedule could pass 16 bits, but the first few jobs do not.
        ((800, 60), "0", Makespan, (Wavefront, 16, I16), Some(I16)),
        // Here one machine's work alone does.
        ((1500, 60), "0", Makespan, (Wavefront, 8, I32), Some(I32)),
        ((650, 5), "0", Makespan, (Wavefront, 16, I16), Some(I16)),
        ((700, 5), "0", Makespan, (Blocking, 8, I16), None),
        ((700, 5), "unlimited", Makespan, (Wavefront, 16, I16), Some(I16)),
        ((100, 20), "no-wait", Makespan, (NoWait, 1, I64), None),
    ];
    for (size, buffers, objective, single, many) in cases {
        let evaluator = portable(&shop(size, buffers), objective);
        let case = format!("{size:?} {buffers} {objective}");
        let found = (evaluator.method(), profile::lanes(&evaluator), evaluator.width());
        assert_eq!(found, single, "{case}");
        assert_eq!(profile::for_many_jobs(&evaluator).map(|it| it.2), many, "{case}");
    }
}

#[test]
fn the_wavefront_takes_setups_or_release_dates_but_not_both() {
    let (bare, setups, dates) = (shop((3, 2), "0"), [[[1; 3]; 3]; 2], [0, 5, 9]);
    let with_setups = bare.with_setups(&setups).unwrap();
    let with_dates = bare.with_release_dates(&dates).unwrap();
    for instance in [&with_setups, &with_dates] {
        assert_eq!(portable(instance, Makespan).method(), Wavefront);
        assert_eq!(portable(instance, Flowtime).method(), Line);
    }
    assert_eq!(portable(&with_setups.with_release_dates(&dates).unwrap(), Makespan).method(), Line);
}

#[test]
fn the_width_is_the_one_that_runs_under_any_configuration() {
    let instance = shop((20, 5), "0");
    for (backend, least, expected) in [
        (Backend::Scalar, I16, (Blocking, I64)),
        (Backend::Portable, I32, (Wavefront, I32)),
        (Backend::Portable, I64, (Blocking, I64)),
    ] {
        let config = Config::new().backend(backend).min_width(least);
        let evaluator = Evaluator::with_config(&instance, Makespan, config).unwrap();
        assert_eq!((evaluator.method(), evaluator.width()), expected);
    }
}

#[test]
fn the_peak_loop_counts_a_cell_for_each_lane() {
    let cells =
        |backend, width| profile::peak_cells(Config::new().backend(backend).min_width(width), 5);
    let one_lane = cells(Backend::Scalar, I16).unwrap();
    assert_eq!(cells(Backend::Portable, I16), Ok(8 * one_lane));
    assert_eq!(cells(Backend::Portable, I32), Ok(4 * one_lane));
}
