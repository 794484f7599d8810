//! A solution comes back as a workbook, and names stay text in whatever is written.

use std::io::Write;

use calamine::{Data, Reader, Xlsx, open_workbook};
use flate2::{Compression, write::GzEncoder};
use serde_json::json;

use crate::{Desk, assert_says, fields};

const ORDERS: &str = "Job,Saw (min),Paint (min),Due\n'=1+1,30,45,23:00\n007,20,10.5,00:30\n";
const NIGHT: &str = "orders.csv --objective tardiness --plan-start 2026-03-02~22:00";

impl Desk {
    /// A sheet's rows with bars between the cells, once it is known to hold no formula.
    fn sheet(&self, file: &str, name: &str) -> Vec<String> {
        let mut workbook: Xlsx<_> = open_workbook(self.path(file)).unwrap();
        assert!(workbook.worksheet_formula(name).unwrap().is_empty());
        let show = |cell: &Data| match cell {
            Data::String(text) => format!("'{text}'"),
            Data::DateTime(moment) => {
                let (_, month, day, hour, minute, ..) = moment.to_ymd_hms_milli();
                format!("{day}.{month}. {hour}:{minute:02}")
            }
            other => other.to_string(),
        };
        let cells = workbook.worksheet_range(name).unwrap();
        cells.rows().map(|row| Vec::from_iter(row.iter().map(show)).join("|")).collect()
    }

    fn gzip(&self, name: &str) {
        let file = std::fs::File::create(self.path(&format!("{name}.gz"))).unwrap();
        let mut encoder = GzEncoder::new(file, Compression::fast());
        encoder.write_all(&std::fs::read(self.path(name)).unwrap()).unwrap();
        encoder.finish().unwrap();
    }
}

#[test]
fn a_workbook_has_the_sheets_names_units_and_calendar_times() {
    let desk = Desk::new();
    desk.write("orders.csv", ORDERS);
    desk.run(&format!("eval {NIGHT} --sequence 2,1 -o plan.xlsx"), 0);
    assert_eq!(
        desk.sheet("plan.xlsx", "Sequence"),
        [
            "'position'|'job'|'start (min)'|'completion (min)'|'due (min)'|'tardiness (min)'|'start at'|'completion at'|'due at'",
            "1|'007'|0|30.5|150|0|2.3. 22:00|2.3. 22:30|3.3. 0:30",
            "2|'=1+1'|20|95|60|35|2.3. 22:20|2.3. 23:35|2.3. 23:00",
        ]
    );
    let timetable = desk.sheet("plan.xlsx", "Timetable");
    assert_eq!(timetable.len(), 5);
    assert_eq!(timetable[4], "2|'=1+1'|'Paint (min)'|50|95|95|2.3. 22:50|2.3. 23:35|2.3. 23:35");
    assert!(desk.sheet("plan.xlsx", "Summary").contains(&"'tardiness'|'35'".to_owned()));
}

#[test]
fn a_workbook_is_read_back_as_a_sequence_and_as_a_hint() {
    let desk = Desk::new();
    desk.write("orders.csv", ORDERS);
    desk.run(&format!("eval {NIGHT} --sequence 2,1 -o plan.xlsx"), 0);
    desk.gzip("plan.xlsx");
    for file in ["plan.xlsx", "plan.xlsx.gz"] {
        let (solution, told) = desk.json_and_messages(&format!("eval {NIGHT} --sequence {file}"));
        assert_eq!((&solution["sequence"], told.as_str()), (&json!([2, 1]), ""));
    }
    desk.write("orders.csv", &format!("{ORDERS}Rush,1,1,22:05\n"));
    let replanned = desk.json(&format!("solve {NIGHT} -a neh --hint plan.xlsx --fix 2"));
    assert_eq!(replanned["sequence"], json!([2, 1, 3]));
    let solved = desk.json("solve ta001 -a neh -o ta.xlsx");
    assert_eq!(desk.json("eval ta001 --sequence ta.xlsx")["sequence"], solved["sequence"]);
    desk.refuses("eval ta001 --sequence weeks.xlsx", "no sheet starts with the captions");
}

#[test]
fn a_workbook_of_the_third_release_opens() {
    let line = "eval shop-v2.json --objective weighted-tardiness --sequence solution-v1.xlsx";
    let (solution, told) = Desk::new().json_and_messages(line);
    assert_eq!(fields(&solution, ["sequence", "value"]), json!([[4, 1, 2, 3], 21]));
    assert_eq!(told, "");
}

#[test]
fn a_workbook_has_a_version_and_a_later_one_is_refused() {
    let desk = Desk::new();
    desk.run("eval shop.csv -o plan.xlsx", 0);
    assert_eq!(desk.sheet("plan.xlsx", "Summary").last().unwrap(), "'flowblock-workbook'|'1'");
    let mut later = rust_xlsxwriter::Workbook::new();
    later.add_worksheet().write_row_matrix(0, 0, [["position", "job"], ["1", "Door"]]).unwrap();
    later.add_worksheet().write_row(0, 0, ["flowblock-workbook", "2"]).unwrap();
    later.save(desk.path("later.xlsx")).unwrap();
    desk.refuses("solve shop.csv --hint later.xlsx", "it has version 2 of flowblock-workbook");
}

#[cfg(target_os = "linux")]
#[test]
fn a_workbook_takes_little_memory_and_never_costs_the_result() {
    let desk = Desk::new();
    desk.run("generate -n 2000 -m 20 -o large.json", 0);
    let solve = |limit: &str| {
        let script = format!("{limit}; exec $FLOWBLOCK solve large.json -a spt -o large.xlsx");
        let output = desk.shell(&script).output().unwrap();
        assert_says(&String::from_utf8(output.stdout).unwrap(), "sequence");
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    // The system kills it at the first large write.
    assert_eq!(solve("ulimit -c 0; ulimit -f 100").0, None);
    let (status, message) = solve("trap '' XFSZ; ulimit -f 100");
    assert_says(&message, "which may be full");
    assert!(status == Some(2) && !desk.path("large.xlsx").exists());
    assert_eq!(solve("ulimit -d 30000"), (Some(0), String::new()));
    assert_eq!(desk.sheet("large.xlsx", "Timetable").len(), 40_001);

    let script = "TMPDIR=missing $FLOWBLOCK eval shop.csv -o small.xlsx";
    assert!(desk.shell(script).output().unwrap().status.success());
    assert_eq!(desk.sheet("small.xlsx", "Timetable").len(), 13);
}

#[test]
fn an_extension_that_cannot_be_written_is_refused_before_the_search() {
    let desk = Desk::new();
    for (line, file) in [
        ("solve ta111 --time-limit 1000 -o", "best.ods"),
        ("solve ta111 --time-limit 1000 -o", "best.json.gz"),
        ("solve ta111 --time-limit 1000 --gantt", "chart.png"),
        ("convert ta001 -o", "shop.xlsx"),
        ("bench ta111 --budget 1000 -o", "runs.csv"),
    ] {
        desk.refuses(&format!("{line} {file}"), &format!("cannot write {file}"));
        assert!(!desk.path(file).exists());
    }
}

#[test]
fn no_separator_makes_a_formula_of_a_name() {
    let desk = Desk::new();
    let names = ["a;=1+1;", "b,@x", "-c"];
    desk.write("shop.json", &json!({"job_names": names, "times": [[1], [3], [5]]}).to_string());
    desk.run("eval shop.json --sequence 3,1,2 -o plan.csv", 0);
    desk.run("convert shop.json -o copy.tsv", 0);
    for text in [desk.read("plan.csv"), desk.read("copy.tsv")] {
        let mut cells = text.split([',', ';', '\t', '\n']).map(|cell| cell.trim_matches('"'));
        assert!(!cells.any(|cell| cell.starts_with(['=', '+', '-', '@'])), "{text}");
    }
    assert_eq!(desk.json("eval shop.json --sequence plan.csv")["sequence"], json!([3, 1, 2]));
    assert_says(&desk.text("eval copy.tsv"), &names.join(", "));
}

#[test]
fn a_report_keeps_names_as_text_and_takes_gzip() {
    let desk = Desk::new();
    desk.run("bench ta001 -a neh -o runs.jsonl", 0);
    let mut run = desk.records("runs.jsonl").remove(0);
    run["algorithm"] = json!("<img src=x>[x](y)\u{FFFF}");
    desk.write("runs.jsonl", &format!("{run}\n"));
    desk.gzip("runs.jsonl");
    assert_says(&desk.text("report runs.jsonl.gz --svg runs.svg"), r"\<img src=x\>\[x\](y)");
    let svg = desk.read("runs.svg");
    let chart = roxmltree::Document::parse(&svg).unwrap();
    assert!(chart.descendants().any(|it| it.text().is_some_and(|text| text.contains("<img"))));
}
