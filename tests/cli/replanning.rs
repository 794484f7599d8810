//! Taking yesterday's sequence to today's jobs.

use serde_json::{Value, json};

use crate::{Desk, assert_says, fields};

/// `shop.csv` in another order, without Frame, with a rush order, and with a time changed.
const TODAY: &str = "Job,Säge,Drill,Paint,Due\n\
    Rush,2,3,2,9\nShelf,11,6,1,18\nDoor,5,13,3,30\nCafé table,4,7,7,25\n";

fn names(solution: &Value) -> Vec<&str> {
    let name =
        |number: &Value| solution["job_names"][number.as_u64().unwrap() as usize - 1].as_str();
    solution["sequence"].as_array().unwrap().iter().map(|number| name(number).unwrap()).collect()
}

/// A desk with the sequence Shelf, Frame, Door, Café table in each form, and their arguments.
fn yesterday() -> (Desk, [&'static str; 4]) {
    let desk = Desk::new();
    desk.run("eval shop.csv --sequence 4,2,1,3 -o plan.json", 0);
    desk.run("eval shop.csv --sequence 4,2,1,3 -o plan.csv", 0);
    desk.write("plan.txt", "Shelf\nFrame\nDoor\nCafé table\n");
    desk.write("today.csv", TODAY);
    (desk, ["plan.json", "plan.csv", "plan.txt", "Shelf,Frame,Door,Café~table"])
}

#[test]
fn a_start_stays_strict_and_points_to_a_hint() {
    let (desk, plans) = yesterday();
    for plan in plans {
        desk.run(&format!("solve shop.csv -a neh --start {plan}"), 0);
        desk.refuses(&format!("solve today.csv --start {plan}"), "--hint takes a sequence");
    }
}

#[test]
fn a_hint_goes_by_name_and_says_what_was_done() {
    let (desk, plans) = yesterday();
    for plan in plans {
        let (solved, told) =
            desk.json_and_messages(&format!("solve today.csv -a neh --hint {plan} --fix 3"));
        assert_eq!(names(&solved), ["Shelf", "Door", "Café table", "Rush"]);
        assert_says(&told, "matched by name: kept 3, dropped 1 (Frame), inserted 1 (Rush)");
        assert_says(&told, "keeps 3 (Shelf, Door, Café table)");
        assert_eq!(
            solved["hint"],
            json!({"matched_by": "name", "kept": 3, "dropped": ["Frame"], "inserted": ["Rush"]})
        );
    }
    let solved = desk.json("solve today.csv -a neh --hint Café~table --fix 1");
    assert_eq!(names(&solved)[0], "Café table");
}

#[test]
fn a_hint_without_names_goes_by_number() {
    let (desk, _) = yesterday();
    let (solved, told) = desk.json_and_messages("solve pairs.txt -a neh --hint 4,9,4,0,1 --fix 2");
    assert_says(&told, "matched by number: kept 2, dropped 3 (9, 4, 0), inserted 2 (2, 3)");
    assert_eq!(solved["sequence"].as_array().unwrap()[..2], [4, 1]);
    for line in ["pairs.txt --hint plan.json", "today.csv --hint 4,2,1,3"] {
        let solved = desk.json(&format!("solve {line} -a neh --fix 4"));
        assert_eq!(solved["sequence"], json!([4, 2, 1, 3]), "{line}");
    }
    desk.write("other.csv", "job,saw,paint\nA,1,2\nB,2,1\nC,3,3\n");
    assert_says(&desk.messages("solve other.csv -a neh --hint plan.json"), "holds none of");
}

#[test]
fn a_hint_follows_ids_that_were_once_the_jobs_numbers() {
    let desk = Desk::new();
    desk.write("old.csv", "id,saw,paint\n1,5,2\n2,3,6\n3,4,4\n4,1,7\n");
    desk.write("new.csv", "id,saw,paint\n1,5,2\n3,4,4\n4,1,7\n");
    desk.run("eval old.csv --sequence 3,2,1,4 -o plan.json", 0);
    assert_eq!(names(&desk.json("solve new.csv -a neh --hint plan.json --fix 3")), ["3", "1", "4"]);
}

#[test]
fn hints_and_fixed_jobs_that_make_no_sense_are_refused() {
    let desk = Desk::new();
    for (flags, cause) in [
        ("--hint plan.jsn", "'plan.jsn' is no job's number or name, and no file"),
        ("--hint plan.csv", "cannot read plan.csv"),
        ("--hint 1 --start 1,2,3,4", "cannot be used with"),
        ("--fix 1", "--start"),
        ("--hint 1,2,7 --fix 3", "more than the 2 jobs"),
        ("--start 1,2,3,4 --fix 5", "more than the 4 jobs"),
    ] {
        desk.refuses(&format!("solve shop.csv {flags}"), cause);
    }
}

#[test]
fn a_proof_with_fixed_jobs_is_for_the_rest() {
    let desk = Desk::new();
    let value =
        |sequence| desk.json(&format!("eval shop.csv --sequence {sequence}"))["value"].as_i64();
    let search = "solve shop.csv -a exact --start 4,1,2,3 --fix 2";
    let least = value("4,1,2,3").min(value("4,1,3,2"));
    assert_eq!(fields(&desk.json(search), ["value", "fixed", "optimal"]), json!([least, 2, true]));
    assert!(desk.json("solve shop.csv -a exact")["value"].as_i64() < least);
    assert_says(&desk.text(search), "yes, proved, given the fixed jobs");
}

#[test]
fn a_timetable_is_a_sequence_even_after_a_spreadsheet_has_had_it() {
    let desk = Desk::new();
    let times = "[[5, 1.5], [2, 6], [4, 4], [3, 7]]";
    for job_names in [
        r#"["=a", "b; c", "'d", "e, f"]"#,
        r#"["3", "1", "4", "2"]"#,
        r#"["a", "b", "a", "a"]"#,
        "null",
    ] {
        desk.write("shop.json", &format!(r#"{{"times": {times}, "job_names": {job_names}}}"#));
        desk.run("eval shop.json --sequence 4,2,1,3 -o plan.csv", 0);
        let mut rows: Vec<csv::StringRecord> = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_path(desk.path("plan.csv"))
            .unwrap()
            .records()
            .flatten()
            .collect();
        rows[1..].sort_by_key(|row| (row[2].to_owned(), row[1].to_owned()));
        let mut sorted =
            csv::WriterBuilder::new().delimiter(b';').from_path(desk.path("sorted.csv")).unwrap();
        for row in rows {
            sorted.write_record(row.iter().map(|cell| cell.replace('.', ","))).unwrap();
        }
        drop(sorted);
        for plan in ["plan.csv", "sorted.csv"] {
            let (evaluated, told) =
                desk.json_and_messages(&format!("eval shop.json --sequence {plan}"));
            assert_eq!(evaluated["sequence"], json!([4, 2, 1, 3]), "{job_names} in {plan}");
            assert!(!told.contains("note:"), "{told}");
        }
    }
    desk.write("plan.csv", "position,job\n1,2\nlast,1\n");
    desk.refuses("eval shop.json --sequence plan.csv", "line 3: the position 'last'");
}
