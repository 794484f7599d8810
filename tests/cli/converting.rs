use serde_json::{Value, json};

use crate::{Desk, assert_says, fields};

#[test]
fn generate_adds_a_line_and_keeps_the_times() {
    let desk = Desk::new();
    let made = |flags: &str| -> Value {
        serde_json::from_str(&desk.text(&format!("generate -n 3 -m 2{flags}"))).unwrap()
    };
    let line =
        made(" --buffers 2 --setups 7 --families 2 --weights 3 --release-dates 4 --ready-times 5");
    assert_eq!(
        fields(&line, ["version", "buffers", "weights", "release_dates", "ready_times", "setups"]),
        json!([2, 2, [3, 3, 3], [4, 4, 4], [5, 5], [[[0, 7], [7, 0]], [[0, 7], [7, 0]]]])
    );
    assert_eq!(line["times"], made("")["times"]);
    assert_eq!(
        made(" --weights 1..99")["weights"],
        made(" --weights 1..99 --setups 1..9")["weights"]
    );
}

#[test]
fn generate_refuses_what_could_not_be_read() {
    let desk = Desk::new();
    for sizes in ["-n 1000001 -m 1", "-n 1 -m 10001", "-n 5000 -m 2 --setups 1..9"] {
        desk.refuses(&format!("generate {sizes}"), "past the limit");
    }
}

#[test]
fn convert_keeps_a_line_or_says_what_it_loses() {
    let desk = Desk::new();
    desk.text("convert shop-v2.json -o copy.json");
    assert_eq!(desk.json("eval copy.json")["value"], desk.json("eval shop-v2.json")["value"]);
    let messages = desk.messages("convert shop-v2.json --to csv");
    for part in ["the buffers", "the ready times", "the setups"] {
        assert_says(&messages, &format!("no place for {part}"));
    }
    assert_says(&desk.text("convert shop-v2.json --buffers no-wait"), "\"buffers\": \"no-wait\"");
}

#[test]
fn the_flags_for_sheets_reach_the_reader() {
    let desk = Desk::new();
    let sheet = b"Job,Saw,Wood,Wish\n\xC4\xE2\xE5\xF0\xFC,5,oak,03/02/2026 9:00\nLid,6,ash,\n";
    std::fs::write(desk.path("orders.csv"), sheet).unwrap();
    desk.write("woods.csv", ",oak,ash\noak,0,4\nash,2,0\n");
    let line = "convert orders.csv --encoding cp1251 --column due=Wish --unit min --changeovers woods.csv --plan-start 2026-03-02~08:00 --date-order month-first";
    let shop: Value = serde_json::from_str(&desk.text(line)).unwrap();
    assert_eq!(
        fields(&shop, ["job_names", "due_dates", "setups"]),
        json!([["Дверь", "Lid"], [60, null], [[[0, 4], [2, 0]]]])
    );
    desk.refuses(&format!("{line} -o woods.csv"), "also an input");
    desk.refuses("eval weeks.xlsx", "choose one with --instance");
    assert_eq!(desk.json("eval weeks.xlsx --instance april")["jobs"], 2);
    desk.refuses("eval weeks.xlsx --instance Draft", "the time 'soon'");
}
