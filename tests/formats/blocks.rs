//! A sheet holds more than its table, and nothing with a number is left over in silence.

use flowblock::formats::Shop;

use crate::{TIMES, detect, typed::*};

const ROW: &str = "{job},{a},{b},{c}";

/// The shop in `text`, which must be the usual one, with a warning for each of `warnings`.
#[track_caller]
fn found(text: &str, warnings: &[&str]) -> Shop {
    let shop = detect(text);
    assert!(times(&shop) == TIMES && shop.job_names().unwrap() == JOBS, "{text}{shop:?}");
    assert_warns(&shop, warnings);
    shop
}

#[test]
fn the_table_is_found_among_other_blocks() {
    let setups = "Setups,Door,Frame,Stool,Shelf\n".to_owned()
        + &JOBS.map(|job| format!("{job},1,2,3,4\n")).concat();
    let beside = "||||";
    for (text, warning) in [
        (format!("Planner,Ann\nWeek,10\n\n{}", plain()), "start with 'Planner'"),
        (format!("Machine,Count,Rate\nSaw,1,30\nDrill,2,40\n\n{}", plain()), "at line 1, column 1"),
        (plain() + ",,,\nShift length,480,,\nOperators,3,,\n", "from line 7, column 1"),
        (
            plain() + "\nWeek 11\nJob,Saw,Drill,Paint\nBench,6,6,2\n",
            "second table starts at line 7",
        ),
        (plain() + "\n" + &setups, "second table starts at line 7"),
        (extended(&extended(&plain(), beside), "Job,Saw|Bed,6|Cot,3|,|,"), "line 1, column 6"),
    ] {
        found(&text, &[warning]);
    }
}

#[test]
fn the_blocks_on_either_side_of_a_table_stay_apart() {
    let table =
        by_job("Job,Saw,,Drill,,Paint,\n,Setup,Run,Setup,Run,Setup,Run", "{job},1,{a},2,{b},3,{c}");
    let text = format!("Week,10\n\n{table}\nShift length,480\n");
    found(&text, &["start with 'Week'", "start with 'Shift length'", "setups were read"]);
}

#[test]
fn empty_rows_and_columns_within_a_table_are_only_for_looks() {
    found(&plain().replace("Stool", ",,,\nStool"), &[]);
    let shop = found(&by_job("Job,,Saw,Drill,Paint,,Due", "{job},,{a},{b},{c},,30"), &[]);
    assert_eq!(shop.instance().due_dates().unwrap(), [30; 4]);
}

#[test]
fn headings_subtotals_and_facts_about_the_line_are_no_jobs() {
    let sections = plain().replace("Door", "North,,,\nDoor").replace("Stool", "South,,,\nStool");
    found(&sections, &["'North' in line 2", "'South' in line 5"]);
    let subtotals = plain().replace("Stool", "North Total,13,14,12\nStool");
    found(&(subtotals + "South Total,15,13,8\n"), &["line 4 holds totals", "line 7 holds totals"]);
    let operations = by_operation("Job,Machine,Time", "{job},{machine},{time}");
    found(&operations.replace("Frame,Saw", "Door Total,,20\nFrame,Saw"), &["line 5 holds totals"]);
    for row in [
        "No. of machines,1,2,1",
        "Number of servers,1,2,1",
        "Hourly rate,40,55,30",
        "Shift length,480,,",
    ] {
        found(&format!("{}{row}\n", plain()), &["line 6 is ignored: parallel machines"]);
    }
    found(&(plain() + "Efficiency,90%,80%,85%\n"), &["'Efficiency' in line 6 has no times"]);
    assert_eq!(detect(plain() + "Stock order,3,3,3\n").instance().jobs(), 5);
}

#[test]
fn subtotals_in_any_language_may_stand_under_their_rows_or_over_them() {
    let (north, south) = ("Pohjoinen,13,14,12\n", "Etelä,15,13,8\n");
    let under = plain().replace("Stool", &format!("{north}Stool")) + south;
    found(&under, &["line 4 holds totals", "line 7 holds totals"]);
    let over =
        plain().replace("Door", &format!("{north}Door")).replace("Stool", &format!("{south}Stool"));
    found(&over, &["line 2 holds totals", "line 5 holds totals"]);
}

#[test]
fn the_unused_rows_of_a_template_are_told() {
    found(&(plain() + ",0,0,0\n"), &["line 6 has no times"]);
    warned(&(plain() + "Job 5,0,0,0\nJob 6,0,0,0\n"), "from line 6, column 2 on have only zeros");
}

#[test]
fn a_header_may_have_several_rows() {
    for captions in [
        ",Machining,,Finishing\nJob,Saw,Drill,Paint",
        "Job,Processing time,,\n,Saw,Drill,Paint",
        "Job,Saw,Drill,Paint\nAuftrag,Säge,Bohren,Lackieren",
    ] {
        assert_eq!(found(&by_job(captions, ROW), &[]).machine_names().unwrap(), MACHINES);
    }
    let textbook = by_job("Job,Time on machine,,,Due date\n,1,2,3,", "{job},{a},{b},{c},30");
    assert_eq!(found(&textbook, &[]).instance().due_dates().unwrap(), [30; 4]);
    warned(&by_job("Job,Saw,Drill,Paint\n,101,205,310", ROW), "only the first job has no name");
}

#[test]
fn the_upper_row_of_a_header_tells_times_from_other_numbers() {
    let (grouped, paired) = ("{job},{a},{b},{c},1,2,3", "{job},1,{a},2,{b},3,{c}");
    for (captions, row) in [
        (",Time,,,Setup,,\nJob,Saw,Drill,Paint,Saw,Drill,Paint", grouped),
        (",Time,Time,Time,Setup,Setup,Setup\n,Saw,Drill,Paint,Saw,Drill,Paint\nJob,,,,,,", grouped),
        ("Job,Saw,,Drill,,Paint,\n,Setup,Run,Setup,Run,Setup,Run", paired),
    ] {
        let shop = found(&by_job(captions, row), &["setups were read"]);
        assert_eq!(shop.machine_names().unwrap(), MACHINES);
        assert_eq!(shop.instance().setups().unwrap(), [[[1]], [[2]], [[3]]]);
    }
    let crews = by_job(",Time,,,Operators,,\nJob,M1,M2,M3,M1,M2,M3", grouped);
    found(&crews, &["'Operators M1' is not", "'Operators M2' is not", "'Operators M3' is not"]);
}

#[test]
fn the_jobs_own_names_win_over_their_customers() {
    found(&by_job("Customer,Job,Saw,Drill,Paint", "North,{job},{a},{b},{c}"), &[]);
}

#[test]
fn min_beside_max_is_no_unit() {
    let (paired, grouped) = ("{job},{a},20,{b},20,{c},20", "{job},{a},{b},{c},20,20,20");
    for (captions, row) in [
        ("Job,Saw,,Drill,,Paint,\n,Min,Max,Min,Max,Min,Max", paired),
        (",min.,,,max.,,\nJob,Saw,Drill,Paint,Saw,Drill,Paint", grouped),
        ("Job,Saw min,Saw max,Drill min,Drill max,Paint min,Paint max", paired),
    ] {
        let shop = found(&by_job(captions, row), &["is not modelled"; 3]);
        assert_eq!(shop.unit(), None, "{captions}");
    }
    let timed = by_job("Job,Saw min,Drill min,Paint min,Max wait", "{job},{a},{b},{c},20");
    assert_eq!(found(&timed, &["is not modelled"]).unit(), Some(flowblock::formats::Unit::Minute));
}
