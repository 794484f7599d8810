//! A schedule beside or under the times is no part of the shop.

use flowblock::formats::{Reader, Role};

use crate::{TIMES, detect, typed::*};

/// When the operations end with no buffers, in the order of `TIMES`.
const ENDS: [[i64; 3]; 4] = [[5, 17, 20], [13, 19, 29], [21, 28, 36], [32, 38, 39]];

/// A line for each job. `T1` to `T3` stand for its times, `S1` for its first start and `C1` for its first end.
fn lines(row: &str) -> Vec<String> {
    let line = |job: usize| {
        (0..3).fold(row.replace("{job}", JOBS[job]) + "\n", |line, machine| {
            let (time, end) = (TIMES[job][machine], ENDS[job][machine]);
            [('T', time), ('S', end - time), ('C', end)].iter().fold(line, |line, (mark, value)| {
                line.replace(&format!("{mark}{}", machine + 1), &value.to_string())
            })
        })
    };
    (0..4).map(line).collect()
}

fn sheet(captions: &str, row: &str) -> String {
    format!("{captions}\n{}", lines(row).concat())
}

/// Checks that `text` holds the usual shop, with `count` warnings that all have `words`.
#[track_caller]
fn left_out(text: &str, count: usize, words: &str) {
    let shop = detect(text);
    assert_eq!(times(&shop), TIMES, "{text}");
    let told = shop.warnings().iter().filter(|warning| warning.contains(words)).count();
    assert!(told == count && shop.warnings().len() == count, "{text}{:?}", shop.warnings());
}

#[test]
fn starts_and_ends_beside_the_times_are_no_machines() {
    let grouped = "Job,Processing time,,,Completion time,,\n,Saw,Drill,Paint,Saw,Drill,Paint";
    for (captions, row, count) in [
        ("Job,Saw,Drill,Paint,,C1,C2,C3", "{job},T1,T2,T3,,C1,C2,C3", 3),
        ("Job,M1,M2,M3,,M1,M2,M3", "{job},T1,T2,T3,,S1,S2,S3", 3),
        (grouped, "{job},T1,T2,T3,C1,C2,C3", 3),
        ("Job,a,b,c,d,e,f", "{job},C1,C2,C3,T1,T2,T3", 3),
        ("Job,P1,C1,P2,C2,P3,C3", "{job},T1,C1,T2,C2,T3,C3", 3),
        ("Job,Saw,Drill,Paint,S1,S2,S3,C1,C2,C3", "{job},T1,T2,T3,S1,S2,S3,C1,C2,C3", 6),
        ("Job,Saw,Drill,Paint,,S1,C1,S2,C2,S3,C3", "{job},T1,T2,T3,,S1,C1,S2,C2,S3,C3", 6),
        ("", "T1,T2,T3,,C1,C2,C3", 3),
    ] {
        left_out(&sheet(captions, row), count, "says when");
    }
}

#[test]
fn a_skipped_machine_does_not_hide_them() {
    let text = sheet("Job,Saw,Drill,Paint,C1,C2,C3", "{job},T1,T2,T3,C1,C2,C3");
    let shop = detect(text.replace("Frame,8,2,9,13,19,29", "Frame,8,,9,13,,29"));
    assert_eq!(times(&shop)[1], [8, 0, 9]);
}

#[test]
fn the_user_may_take_such_a_column_for_a_machine() {
    let text = sheet("Job,Saw,Drill,Paint,C1,C2,C3", "{job},T1,T2,T3,C1,C2,C3");
    assert_eq!(times(&read_with(&Reader::new().column(Role::Time, "C3"), text))[0], [5, 12, 3, 20]);
}

#[test]
fn starts_and_ends_under_the_times_are_no_jobs() {
    let [starts, mut ends] = ["{job},S1,S2,S3", "{job},C1,C2,C3"].map(lines);
    left_out(&format!("{}\n{}\n{}", plain(), starts.concat(), ends.concat()), 8, "says when");
    ends.reverse();
    left_out(&format!("{}\n{}", plain(), ends.concat()), 4, "says when");
    left_out(&format!("{}\n{}", sheet("", "T1,T2,T3"), lines("C1,C2,C3").concat()), 4, "says when");
    // A title is enough, whatever the numbers and however many they are.
    for results in [
        sheet("Completion times", "{job},C3,C2,C1"),
        sheet("Start times\nJob,Saw,Drill,Paint", "{job},S3,S2,S1"),
        sheet("End time\nJob,C1,C2,C3,Sum", "{job},C1,C2,C3,99"),
    ] {
        left_out(&format!("{}\n{results}", plain()), 1, "line 7, column 1");
    }
}

#[test]
fn a_sheet_with_a_row_per_machine_may_have_them_too() {
    let by_machine = by_machine("Machine,Door,Frame,Stool,Shelf", MACHINES, ",");
    let ends = ["5,13,21,32", "17,19,28,38", "20,29,36,39"];
    let beside = extended(&by_machine, &format!(",Door,Frame,Stool,Shelf|,{}", ends.join("|,")));
    left_out(&beside, 4, "says when");
    let under = MACHINES.iter().zip(ends).map(|(name, ends)| format!("{name},{ends}\n"));
    left_out(&format!("{by_machine}\n{}", String::from_iter(under)), 3, "says when");
}

#[test]
fn results_that_do_not_fit_the_times_are_doubted() {
    for (captions, row, doubt) in [
        ("Job,Saw,Drill,Paint,,X1,X2", "{job},T1,T2,T3,,T3,T2", "stands apart"),
        (
            "Job,Saw,Drill,Paint,Finish time saw,Completion time drill",
            "{job},T1,T2,T3,C3,C1",
            "work ends",
        ),
        ("Job,M1,M2,M3,End M1,End M2", "{job},T1,T2,T3,C3,C1", "work ends"),
        ("Job,M1,M2,M3,Start 1,Start 2", "{job},T1,T2,T3,S3,S1", "work starts"),
    ] {
        assert_warns(&detect(sheet(captions, row)), &[doubt; 2]);
    }
    warned(&sheet("Job,Saw,Drill,Paint,Flow time", "{job},T1,T2,T3,C3"), "like completion times");
}

#[test]
fn later_machines_may_be_slower_or_stand_apart() {
    // The first would be a schedule in which all wait, the second one in which the jobs overtake.
    for rows in [
        "A,2,3,20,70\nB,1,4,35,80\nC,3,2,50,90\nD,4,1,60,99",
        "A,1,2,3,36\nB,1,3,1,25\nC,2,1,4,35\nD,1,1,2,20",
    ] {
        let shop = detect(format!("Job,Saw,Drill,Oven,Cure\n{rows}"));
        assert_eq!((shop.instance().machines(), shop.warnings()), (4, &[][..]));
    }
    for captions in ["Job,Saw,Drill,,Paint", "Job,P1,P2,,P3"] {
        clean(&by_job(captions, "{job},{a},{b},,{c}"));
    }
}
