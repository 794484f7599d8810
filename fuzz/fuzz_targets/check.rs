//! `flowblock::check` with any settings: our kernels pass, and a planted fault is shrunk to its least.
#![no_main]

#[path = "../../tests/check/kernels.rs"]
mod kernels;

use flowblock::{
    Instance, Objective,
    check::{Check, CheckError},
    formats::{self, ReadOptions},
    kernel::Move,
    reference,
};
use kernels::{KINDS_OF_QUESTION, check_kernels};

const BUFFERS: [&str; 7] = ["0", "0", "unlimited", "1", "3", "no-wait", "0,unlimited,2"];
const TIMES: [i64; 8] = [0, 1, 2, 99, 3000, 1 << 31, 1 << 55, i64::MAX];

libfuzzer_sys::fuzz_target!(|input: ([u8; 14], u64)| {
    let (mut bytes, seed) = (input.0.into_iter(), input.1);
    let mut draw = |count: usize| usize::from(bytes.next().unwrap()) % count;
    let (objective, kind, flags) = (Objective::ALL[draw(5)], draw(KINDS_OF_QUESTION), draw(256));
    let flag = |bit: usize| flags >> bit & 1 == 1;
    let (jobs, machines) = (1 + draw(4), 1 + draw(4));
    let mut check = Check::new()
        .buffers(BUFFERS[draw(BUFFERS.len())].parse().unwrap())
        .setups(flag(0))
        .release_dates(flag(1))
        .ready_times(flag(2))
        .complete(flag(3))
        .jobs(jobs..=jobs + draw(20))
        .machines(machines..=machines + draw(8))
        .min_time(if flag(4) { TIMES[draw(TIMES.len())] } else { 0 })
        .seed(seed)
        .cases(1 + draw(20));
    if flag(5) {
        check = check.max_time(TIMES[draw(TIMES.len())]);
    }
    let faulty_jobs = if flag(6) { jobs + draw(4) } else { usize::MAX };
    let mut has_erred = false;
    let error = &mut |instance: &Instance, _: &[usize]| {
        has_erred |= instance.jobs() >= faulty_jobs;
        -i64::from(instance.jobs() >= faulty_jobs)
    };
    match check_kernels(&check, objective, kind, error) {
        Err(CheckError::Failed(failure)) => {
            assert_eq!(failure.instance().jobs(), faulty_jobs, "{failure}");
            assert!(failure.to_string().contains("timetable"));
            let file = failure.instance_file().unwrap();
            let shops = formats::read(file.as_bytes(), &ReadOptions::new()).unwrap();
            let saved = shops[0].instance();
            let cost = reference::cost(saved, objective, &Vec::from_iter(0..saved.jobs()));
            // Every cost is wrong, so the file is for the first target, or for the best insertion.
            let is_insertion = matches!(failure.change(), Some(Move::Insert(_)));
            assert_eq!(cost, Ok(failure.expected()[usize::from(is_insertion)]), "{failure}");
        }
        Err(error) => assert!(error.to_string().starts_with("invalid "), "{error}"),
        Ok(_) => assert!(!has_erred),
    }
});
