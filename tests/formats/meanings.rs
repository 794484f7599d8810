//! Numbers that are no processing times, and columns that give one only together.

use flowblock::formats::{Layout, Reader, Role, Unit};

use crate::{TIMES, detect, typed::*};

/// The start of an operation, in minutes from 23:00, such that the last jobs run past midnight.
fn start(job: usize, machine: usize) -> i64 {
    (20 * job + 15 * machine) as i64
}

fn clock(minutes: i64) -> String {
    format!("{:02}:{:02}", (23 + minutes / 60) % 24, minutes % 60)
}

/// A row for each job, with `cells(start, time)` for each machine.
fn timetable(captions: &str, cells: impl Fn(i64, i64) -> String) -> String {
    let row = |job: usize| {
        let stays = [0, 1, 2].map(|machine| cells(start(job, machine), TIMES[job][machine]));
        format!("{},{}\n", JOBS[job], stays.join(","))
    };
    format!("{captions}\n") + &String::from_iter((0..4).map(row))
}

fn for_each_machine(pattern: &str) -> String {
    format!("Job,{}", MACHINES.map(|name| pattern.replace('*', name)).join(","))
}

#[test]
fn a_start_and_an_end_give_a_time_in_any_language() {
    let patterns =
        ["* start,* end", "* In,* Out", "*Start,*End", "* (from),* (to)", "* alku,* loppu"];
    let others = ["Job,S1,C1,S2,C2,S3,C3", ",Saw,,Drill,,Paint,\nJob,In,Out,In,Out,In,Out"];
    for captions in patterns.map(for_each_machine).into_iter().chain(others.map(String::from)) {
        let shop = detect(timetable(&captions, |start, time| format!("{start},{}", start + time)));
        assert_eq!(times(&shop), TIMES, "{captions}");
        assert_warns(&shop, &["was read as a processing time"; 3]);
    }
    let by_the_clock = |start, time| format!("{},{}", clock(start), clock(start + time));
    let shop = detect(timetable(&for_each_machine(patterns[0]), by_the_clock));
    assert!(times(&shop) == TIMES && shop.machine_names().unwrap() == MACHINES);
}

#[test]
fn a_start_without_its_end_gives_no_time() {
    let cells = |start, time| {
        if time == 12 { format!("{start},") } else { format!("{start},{}", start + time) }
    };
    let shop = detect(timetable(&for_each_machine("* start,* end"), cells));
    assert_eq!(times(&shop)[0], [5, 0, 3]);
    assert!(shop.warnings().iter().any(|it| it.contains("line 2, column 4 has no time")));
}

#[test]
fn a_start_beside_the_time_is_no_machine() {
    let captions = for_each_machine("* start,* duration");
    let shop = detect(timetable(&captions, |start, time| format!("{start},{time}")));
    assert_eq!(times(&shop), TIMES);
    assert_warns(&shop, &["says when something happens"; 3]);
}

#[test]
fn starts_or_ends_alone_are_doubted() {
    for pattern in ["* end", "* done", "* loppu"] {
        let ends = timetable(&for_each_machine(pattern), |start, time| (start + time).to_string());
        warned(&ends, "as in a timetable");
    }
    let starts = |start, _| format!("{}:{:02}", 8 + start / 60, start % 60);
    warned(&timetable(&for_each_machine("*"), starts), "as in a timetable");
    let rising = timetable(&for_each_machine("* time"), |start, _| (start + 1).to_string());
    assert_warns(&detect(rising), &[]);
    clean(&by_job(&for_each_machine("* finish"), "{job},{a},{b},{c}"));
}

#[test]
fn a_number_of_free_machines_is_no_release_date() {
    let shop = warned(&with_column("Machines available", "2|1|2|1"), "is about the machines");
    assert!(times(&shop) == TIMES && shop.instance().release_dates().is_none());
}

#[test]
fn an_operation_may_have_a_start_and_an_end_or_a_unit_of_its_own() {
    let dated = "{job},{machine},2026-03-02 08:00,2026-03-02 08:{time}";
    let padded = |line: &str| match line.rsplit_once(':') {
        Some((before, minutes)) => format!("{before}:{minutes:0>2}\n"),
        None => format!("{line}\n"),
    };
    for text in [
        by_operation("Job,Machine,StartTime,EndTime", "{job},{machine},0,{time}"),
        by_operation("End,Start,Machine,Job", "{time},0,{machine},{job}"),
        by_operation("Task,Resource,Start,Finish", dated).lines().map(padded).collect(),
    ] {
        assert_eq!(times(&warned(&text, "was read as a processing time")), TIMES);
    }
    let text = by_operation("Order,Work center,Duration,Unit", "{job},{machine},{time},MIN");
    assert_eq!(times(&detect(text.replace("Paint,3,MIN", "Paint,3,H")))[0], [5, 12, 180]);
    let text = by_operation("Unit,Duration,Order,Work center", "min,{time},{job},{machine}");
    assert_eq!(times(&detect(text.replace("min,3,", "h,3,")))[0], [5, 12, 180]);
}

#[test]
fn what_is_not_modelled_is_told_so_and_is_no_machine() {
    let captions = "Predecessor|Max wait|Transport time|No. of machines|Output/h|Speed (m/min)|\
        Oven temp (°C)|Vorgänger|运输时间|Overlap";
    for caption in captions.split('|') {
        assert_eq!(times(&warned(&with_column(caption, "6|9|4|7"), "not modelled")), TIMES);
    }
    warned(&with_column("Must follow", "|Door||Stool"), "not modelled");
    let rates = by_job("Product,Filler (pcs/h),Capper (pcs/h),Packer (pcs/h)", "{job},{a},{b},{c}");
    refused(&Reader::new(), &rates, "holds rates");
    refused(&Reader::new(), rates.replace("(pcs/h)", "per hour"), "holds rates");
}

#[test]
fn numbers_and_neighbours_cast_doubt_where_words_do_not() {
    for (caption, cells, doubt) in [
        ("Edeltäjä", "0|1|0|3", "numbers of earlier jobs"),
        ("Spindle rpm", "12|9|14|8", "may mean something else"),
        ("Load kg", "12|9|14|8", "may mean something else"),
        ("Cavities", "1|2|4|1", "like a count or a share"),
        ("Saw to Drill", "6|9|4|7", "transport"),
        ("Paint machines", "6|9|4|7", "something else of a machine"),
        ("Weld (2 machines)", "6|9|4|7", "parallel machines"),
    ] {
        warned(&with_column(caption, cells), doubt);
    }
    warned("Job,Saw,Drill 1,Drill 2\nDoor,5,12,0\nFrame,8,0,2\n", "parallel machines");
    warned(&by_job("Job,M1,M10,M2", "{job},{a},{b},{c}"), "'M10' comes before 'M2'");
    assert!(detect(with_column("Upholster", "6|9|4|7")).warnings().is_empty());
}

#[test]
fn machines_and_jobs_that_only_sound_like_something_else_stay_so() {
    for machines in ["Transfer press,Weld,High speed mixer", "Rough turn,Finish turn,Rough grind"] {
        clean(&by_job(&format!("Job,{machines}"), "{job},{a},{b},{c}"));
    }
    clean(&plain().replace("Frame", "Stock").replace("Stool", "Buffers"));
    warned(&with_column("Transfer Drill", "6|9|4|7"), "not modelled");
    refused(&Reader::new(), by_job("Job,Rate Saw,Rate Drill", "{job},{a},{b}"), "not modelled");
}

#[test]
fn times_for_one_piece_are_multiplied_by_the_quantity() {
    let (row, doubled) = ("{job},2,{a},{b},{c}", TIMES.map(|row| row.map(|time| 2 * time)));
    for text in [
        by_job("Part,Qty,Saw (s/pc),Drill (s/pc),Paint (s/pc)", row),
        by_job(",Values,,,\nPart,Qty,Saw （s/pc）,Drill （s/pc）,Paint （s/pc）", row),
        by_job("Times in min per piece\nPart,Qty,Saw,Drill,Paint", row),
        by_operation("Job,Qty,Machine,Time per piece (min)", "{job},2,{machine},{time}"),
    ] {
        let shop = detect(&text);
        assert!(times(&shop) == doubled && shop.warnings().is_empty(), "{text}{shop:?}");
    }
    let open = by_job("Part,Qty,Saw,Drill,Paint", row);
    assert_eq!(times(&warned(&open, "--column quantity=Qty multiplies")), TIMES);
    assert_eq!(times(&read_with(&Reader::new().column(Role::Quantity, "Qty"), open)), doubled);
}

#[test]
fn a_skipped_machine_takes_no_time_with_a_warning() {
    for mark in ["", "-", "n/a"] {
        let shop = warned(&plain().replace("12", mark), "line 2, column 3 has no time");
        assert_eq!(times(&shop)[0], [5, 0, 3]);
    }
    refused(&Reader::new(), plain().replace("12", "x"), "type 0 for a skipped machine");
    let operations = by_operation("Job,Machine,Time", "{job},{machine},{time}");
    let shop = warned(&operations.replace("Door,Drill,12\n", ""), "no row for machine 'Drill'");
    assert_eq!(times(&shop)[0], [5, 0, 3]);
}

#[test]
fn a_machine_beside_each_time_is_a_route() {
    let captions = "Job,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Time 3";
    clean(&by_job(captions, "{job},1,{a},2,{b},3,{c}"));
}

#[test]
fn a_changeover_before_the_first_job_is_told_to_be_unused() {
    let reader = Reader::new().changeovers(b",oak,ash\nStart,9,1\noak,0,4\nash,2,0\n");
    let shop = read_with(&reader, with_column("Family", "oak|ash|oak|ash"));
    assert_warns(&shop, &["the changeovers for 'Start' are not used"]);
}

#[test]
fn sizes_may_be_words_above_setups_or_give_the_machines_first() {
    let setups = "0 1 2 3\n2 0 1 2\n3 1 0 1\n1 2 2 0\n".repeat(3);
    let text = by_job("jobs = 4\nmachines = 3\nproc_time =", "{a} {b} {c}") + "setup_time =\n";
    assert_eq!(clean(&(text + &setups)).instance().setups().unwrap()[2][3], [1, 2, 2, 0]);
    let text = by_machine("3 4", [""; 3], " ");
    warned(&text, "if the machines come first, use --layout machine-rows");
    assert_eq!(times(&read_with(&Reader::new().layout(Layout::MachineRows), text)), TIMES);
}

fn night_shift() -> Reader {
    Reader::new().unit(Unit::Minute).plan_start("2026-03-02 22:00").unwrap()
}

#[test]
fn a_time_of_day_is_the_next_one_after_the_plans_start() {
    for cells in ["23:00|00:00|02:00|06:30", "23:00|24:00|26:00|30:30", "11 pm|12am|2 AM|6:30 am"] {
        let shop = read_with(&night_shift(), with_column("Due", cells));
        assert_eq!(shop.instance().due_dates().unwrap(), [60, 120, 240, 510], "{cells}");
        let shop = read_with(&night_shift(), with_column("Release", cells));
        assert_eq!(shop.instance().release_dates().unwrap(), [60, 120, 240, 510], "{cells}");
    }
    for cells in ["2300|0030|0200|0600", "23.00|00.30|02.00|06.00", "23h00|0h30|2h00|6h00"] {
        let shop = read_with(&night_shift(), with_column("Due", cells));
        assert_warns(&shop, &["if it holds times of day"]);
    }
}

#[test]
fn a_date_takes_the_time_of_day_beside_it() {
    let dates = with_column("Due date", "2026-03-03|2026-03-03|2026-03-03|2026-03-04");
    let shop = read_with(&night_shift(), extended(&dates, "Due time|01:00|02:00|03:00|00:00"));
    assert_eq!(shop.instance().due_dates().unwrap(), [180, 240, 300, 1560]);
}

#[test]
fn text_that_only_looks_like_a_date_is_refused() {
    let clocks = ["13:00-15:00", "08:00-10:00", "99:00 pm", "17:00 am"];
    let words = ["maybe 15", "3 sets", "10-12 Mar", "2026-02-30"].map(String::from);
    for text in clocks.map(|clock| format!("2026-03-03 {clock}")).into_iter().chain(words) {
        let cells = format!("2026-03-03|{text}|2026-03-04|2026-03-05");
        let shop = read_with(&night_shift(), with_column("Due", &cells));
        assert_eq!(shop.instance().due_dates(), None);
        assert_warns(&shop, &[&format!("line 3, column 5: '{text}' is not a date")]);
    }
}
