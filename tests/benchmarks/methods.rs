//! What the benchmark says of the kernel that was chosen, and of the peak loop.

use flowblock::kernel::{Backend, Config, Evaluator, Width, profile};
use flowblock::{Buffers, Objective, benchmark::generate};

#[test]
fn the_kernel_and_the_width_are_those_that_run() {
    let cases = [
        ((100, 20), "0", Objective::Flowtime, ("blocking", 8, Width::I16), Some(Width::I16)),
        ((100, 20), "unlimited", Objective::Flowtime, ("line", 8, Width::I16), None),
        ((100, 20), "0", Objective::Makespan, ("wavefront", 16, Width::I16), Some(Width::I16)),
        // The rows would fit 16 bits, but the wavefront's times are absolute.
        ((800, 60), "0", Objective::Makespan, ("wavefront", 8, Width::I32), Some(Width::I32)),
        ((500, 5), "0", Objective::Makespan, ("blocking", 8, Width::I16), Some(Width::I16)),
        ((100, 20), "20", Objective::Flowtime, ("long_buffers", 8, Width::I16), None),
        ((100, 20), "no-wait", Objective::Makespan, ("no_wait", 1, Width::I64), None),
    ];
    for ((jobs, machines), buffers, objective, single, many) in cases {
        let buffers: Buffers = buffers.parse().unwrap();
        let instance =
            generate(jobs, machines, 1..=99, 1, None).unwrap().with_buffers(&buffers).unwrap();
        let config = Config::new().backend(Backend::Portable);
        let evaluator = Evaluator::with_config(&instance, objective, config).unwrap();
        let method = profile::single_method(&evaluator);
        assert_eq!((method.name, method.lanes, method.width), single);
        assert_eq!(profile::many_method(&evaluator).map(|it| it.width), many, "{single:?}");
    }
}

#[test]
fn the_peak_loop_counts_a_cell_for_each_lane() {
    let cells =
        |backend, width| profile::peak_cells(Config::new().backend(backend).min_width(width), 5);
    let one_lane = cells(Backend::Scalar, Width::I16).unwrap();
    assert_eq!(cells(Backend::Portable, Width::I16), Ok(8 * one_lane));
    assert_eq!(cells(Backend::Portable, Width::I32), Ok(4 * one_lane));
}
