//! Where the jobs, the machines and the captions are.

use flowblock::formats::{Layout, Reader, Role};

use crate::{DUE, TIMES, detect, typed::*};

#[test]
fn machines_may_be_rows() {
    for text in [
        by_machine("Maschine;Tür;Rahmen;Hocker;Regal", ["Eins", "Zwei", "Drei"], ";"),
        by_machine(",Door,Frame,Stool,Shelf", MACHINES, ","),
        by_machine("Stage,Door,Frame,Stool,Shelf", ["first", "then", "last"], ","),
        by_machine("Job/Machine,J1,J2,J3,J4", ["1", "2", "3"], ","),
        by_machine("Job 1 2 3 4", ["Station 1", "Station 2", "Station 3"], " "),
        by_machine("机器,甲,乙,丙,丁", ["一", "二", "三"], ","),
        by_machine("Jobs,A,B,C,D", ["Time 1", "Time 2", "Time 3"], ","),
        by_machine("", ["M1:", "M2:", "M3:"], " "),
    ] {
        assert!(clean(&text).reading().unwrap().starts_with("one row per machine"));
    }
    let text = by_machine("Machine,Door,Frame,Stool,Shelf", MACHINES, ",") + "Due,30,20,25,18\n";
    let shop = clean(&text);
    assert_eq!(shop.instance().due_dates().unwrap(), DUE);
    assert!(shop.job_names().unwrap() == JOBS && shop.machine_names().unwrap() == MACHINES);
    let summed = warned(&extended(&text, "Total|28|27|20|"), "column 6 holds totals");
    assert_eq!(summed.instance(), shop.instance());
}

#[test]
fn a_column_of_steps_orders_the_rows_of_machines() {
    for text in [
        "Step,Machine,Door,Frame,Stool,Shelf\n20,Drill,12,2,7,6\n10,Saw,5,8,4,11\n30,Paint,3,9,7,1\n",
        "Machine,Op,Door,Frame,Stool,Shelf\nDrill,2,12,2,7,6\nSaw,1,5,8,4,11\nPaint,3,3,9,7,1\n",
    ] {
        assert_eq!(clean(text).machine_names().unwrap(), MACHINES);
    }
}

#[test]
fn rows_that_share_the_name_above_them_are_doubted() {
    let text = by_job("Job,Saw,Drill,Paint", "{job},{a},{b},{c}\n,{c},{a},{b}");
    warned(&text, "repeats its names or leaves them out");
}

#[test]
fn a_layout_settles_which_way_round_a_sheet_is() {
    let text = by_machine("Kone,Ovi,Kehys,Jakkara,Hylly", ["Saha", "Pora", "Maali"], ",");
    assert_eq!(warned(&text, "--layout machine-rows").instance().jobs(), 3);
    for (layout, jobs) in [(Layout::MachineRows, 4), (Layout::JobRows, 3)] {
        let shop = read_with(&Reader::new().layout(layout), &text);
        assert_eq!((shop.instance().jobs(), shop.warnings().len()), (jobs, 0));
    }
}

#[test]
fn jobs_that_sound_like_machines_stay_jobs() {
    clean(&by_job("Part,Saw,Drill,Paint", "M{a},{a},{b},{c}"));
    clean(&by_job("Patient,Task 1,Task 2,Task 3", "{job},{a},{b},{c}"));
    clean(&by_job("Machine,Saw,Drill,Paint", "J{n},{a},{b},{c}"));
}

#[test]
fn a_row_may_be_an_operation() {
    for (captions, row) in [
        ("Duration (min),Work centre,Order", "{time},{machine},{job}"),
        ("Maschine;Auftrag;Zeit;Einheit", "{m};{n};{time};min"),
        ("", "{machine},{time},{job}"),
        ("job,variable,value", "{job},{machine},{time}"),
        ("Order,Op,Resource,Run time", "{job},{m}0,{machine},{time}"),
    ] {
        let shop = clean(&by_operation(captions, row));
        assert!(shop.reading().unwrap().starts_with("one row per operation"));
    }
    let dated = clean(&by_operation("job,due,machine,time", "{job},{n}0,{machine},{time}"));
    assert_eq!(dated.instance().due_dates().unwrap(), [10, 20, 30, 40]);
    let merged = "Job,Machine,Time\nDoor,Saw,5\n,Paint,3\nLid,saw,1\n,PAINT,2\n";
    assert_eq!(times(&detect(merged)), [[5, 3], [1, 2]]);
    let steps = "job,step,machine,time\nA,2,Paint,3\nA,1,Saw,5\nB,1,Saw,1\nB,2,Paint,2\n";
    assert_eq!(times(&detect(steps)), [[5, 3], [1, 2]]);
    let summed = by_operation("job,machine,time", "{job},{machine},{time}") + "Total,,75\n";
    assert_eq!(times(&warned(&summed, "totals")), TIMES);
}

#[test]
fn where_a_column_lists_the_machines_no_other_is_one() {
    for caption in
        ["Cell", "Line", "Plant", "Oven", "M4", "Delivery", "Price list", "Price", "Station", ""]
    {
        for cell in ["1", "{n}", "{n}.5", "{m}7{time}"] {
            for (captions, row) in [
                (
                    format!("{caption},Machine,Part,Time"),
                    format!("{cell},{{machine}},{{job}},{{time}}"),
                ),
                (
                    format!("Part,Machine,Time,{caption}"),
                    format!("{{job}},{{machine}},{{time}},{cell}"),
                ),
                (
                    format!("Kappale,{caption},Machine,Time"),
                    format!("{{job}},{cell},{{machine}},{{time}}"),
                ),
            ] {
                let text = by_operation(&captions, &row);
                let shop = detect(&text);
                assert!(
                    times(&shop) == TIMES && shop.job_names().unwrap() == JOBS,
                    "{text}{shop:?}"
                );
                assert_eq!(shop.machine_names().unwrap(), MACHINES, "{text}");
                assert!(!shop.warnings().concat().contains("a machine"), "{text}{shop:?}");
                let is_index = captions.starts_with(',');
                let is_used = shop.instance().due_dates().is_some();
                assert!(is_index || is_used || shop.warnings().len() == 1, "{text}{shop:?}");
            }
        }
    }
    let late = by_operation("Job,Machine,Time,Määräaika", "{job},{machine},{time},{n}00");
    warned(&late, "is ignored; --column due=Määräaika");
    let numbered = by_operation("Station,Machine,Job,Time", "7,{m},{job},{time}");
    assert_eq!(times(&warned(&numbered, "'Station'")), TIMES);
}

#[test]
fn operations_show_by_their_keys_in_any_language() {
    let text = by_operation("Kone,Aika,Työ", "{m},{time},{n}");
    assert_eq!(times(&warned(&text, "--column job=Työ --column machine=Kone")), TIMES);
    let settled =
        read_with(&Reader::new().column(Role::Job, "työ").column(Role::Machine, "1"), text);
    assert!(times(&settled) == TIMES && settled.warnings().is_empty());
    let incomplete = by_operation("Työ,Kone,Aika", "{n},{m},{time}").replace("4,3,1\n", "");
    assert!(detect(incomplete).warnings()[0].contains("a row per operation"));
}

#[test]
fn operations_that_are_no_flow_shop_are_refused() {
    for (rows, words) in [
        (
            "A,1,5\nA,2,3\nB,2,4\nB,1,6\n",
            "line 4, column 1: job 'B' visits the machines in another",
        ),
        ("A,1,5\nA,2,3\nB,1,4\nB,3,4\n", "job 'A' has no row for machine '3'"),
        ("A,1,5\nA,2,3\nA,1,4\n", "job 'A' has two rows for machine '1'"),
    ] {
        refused(&Reader::new(), format!("job,machine,time\n{rows}"), words);
    }
}

#[test]
fn captions_may_be_numbers() {
    for (captions, row) in [
        (",0,1,2", "{i},{a},{b},{c}"),
        ("Pièce,10,20,30", "{job},{a},{b},{c}"),
        ("Kappale,1,2,3,Due", "{job},{a},{b},{c},30"),
        ("Job,Machine,,\n,1,2,3", "{job},{a},{b},{c}"),
        ("    0   1  2", "{i}  {a}  {b}  {c}"),
    ] {
        clean(&by_job(captions, row));
    }
    for (captions, row) in [("0,1,2", "{a},{b},{c}"), ("Kappale,1,2,3", "{job},{a},{b},{c}")] {
        assert_eq!(times(&warned(&by_job(captions, row), "line 1 counts up")), TIMES);
    }
    assert_eq!(times(&warned(&by_job(",410,470,430", "{job},{a},{b},{c}"), "captions")), TIMES);
    warned(&by_job("Tuote,101,102,103", "{job},{a},{b},{c}"), "like captions");
    let forced = read_with(&Reader::new().layout(Layout::JobRows), by_job("1,2,3", "{a},{b},{c}"));
    assert_eq!(forced.instance().jobs(), 5);
    assert_eq!(detect(by_job("J0,1,2,3", "J{n},{a},{b},{c}")).instance().jobs(), 5);
}

#[test]
fn tables_come_from_many_programs() {
    for (captions, row) in [
        (",Unnamed: 0,a,b,c", "{i},{i},{a},{b},{c}"),
        ("\"Saw\",\"Drill\",\"Paint\"", "\"{n}\",{a},{b},{c}"),
        ("# Saw,Drill,Paint", "{a}.0e+00,{b}.0e+00,{c}.0e+00"),
        ("| Job | Saw | Drill | Paint |\n|---|---|---|---|", "| {job} | {a} | {b} | {c} |"),
        ("Job Machine 1 Machine 2 Machine 3", "Job {n}: {a} {b} {c}"),
        ("Job  Saw (min)  Drill (min)  Paint (min)  Due date", "Big {job}  {a}  {b}  {c}  30"),
        ("Week 10,,,\nPrinted,2026-03-02,,\n\nJob,Saw,Drill,Paint", "{job},{a},{b},{c}"),
        ("Job,Saw,Drill,Paint,Remarks", "#10{n},{a},{b},{c},"),
        ("4,3,,", "{job},{a},{b},{c}"),
        ("4;3", "{a};{b};{c}"),
        ("4 3", "{i} {a} {b} {c}"),
        ("4 jobs, 3 machines", "{a} {b} {c}"),
        ("n = 4\nm = 3\ntimes:", "{a} {b} {c}"),
    ] {
        clean(&by_job(captions, row));
    }
    let merged = clean(&by_job("Job,Times,,,Due\n,Saw,Drill,Paint,", "{job},{a},{b},{c},{n}0"));
    assert_eq!(merged.instance().due_dates().unwrap(), [10, 20, 30, 40]);
    let records = warned(&by_job("4\n3\n777", "{i}\n{n}0\n{a} {b} {c}"), "'777' in line 3");
    assert_eq!(records.instance(), merged.instance());
    clean(&format!("{TIMES:?}"));
    clean(&by_job("4,,\n3,,", "{a},{b},{c}"));
    assert_eq!(times(&detect("5\t1\t86021\t9\t9\n1\t2\t3\t4\t5\n")), [[1], [2], [3], [4], [5]]);
}

#[test]
fn rows_that_are_no_jobs_are_left_out_with_a_warning() {
    for (row, words) in [
        ("Gesamtzeit,1,1,1", "line 6 holds totals"),
        ("Yhteensä,28,27,20", "line 6 holds totals"),
        (",28,27,20", "line 6 holds totals"),
        ("Keskiarvo,7,6.75,5", "line 6 holds totals"),
        ("#Lid,9,9,9", "skipped, at line 6"),
        ("Printed on Monday", "line 6 has no times"),
    ] {
        assert_eq!(times(&warned(&format!("{}{row}\n", plain()), words)), TIMES);
    }
    assert_eq!(
        times(&warned(&plain().replace("Stool", "Subtotal,13,14,12\nStool"), "line 4")),
        TIMES
    );
    for row in
        ["Capacity,40,40,40", "Setup,4,4,4", "\nTuntihinta,9,8,9", "Kapasiteetti,480,480,480"]
    {
        warned(&format!("{}{row}\n", plain()), "was read as a job");
    }
    assert!(detect(plain() + "Rush,3,3,3\n").warnings().is_empty());
    let guarded = detect(plain() + "'Total,28,27,20\n");
    assert_eq!((guarded.job_name(4).as_str(), guarded.warnings().len()), ("Total", 0));
}

#[test]
fn an_open_quote_is_refused_but_a_note_may_have_lines() {
    refused(&Reader::new(), with_column("Note", "|\"2 coats||"), "line 3, column 5: a quote opens");
    assert_eq!(times(&warned(&with_column("Note", "|\"oil,\n2 coats\"||"), "'Note'")), TIMES);
}
