//! A workbook's cells are what a person sees in them.

use allocation_counter::measure;
use flowblock::formats::{Reader, Role, Shop, Unit};

use crate::book::{ods, xlsx};
use crate::{TIMES, typed::*, workbooks::edited, workbooks::workbook};

fn sketch(sheet: &str) -> String {
    sheet.replace(',', "|")
}

/// The shop in both zipped formats, which must agree and give a warning for each of `warnings`.
#[track_caller]
fn seen(sheet: &str, warnings: &[&str]) -> Shop {
    let [shop, other] = [xlsx, ods].map(|book| read_with(&Reader::new(), book(&sketch(sheet))));
    assert_eq!(shop, other, "{sheet}");
    assert_warns(&shop, warnings);
    shop
}

fn due_dates(caption: &str, cells: &str, start: &str) -> Vec<i64> {
    let reader = Reader::new().unit(Unit::Minute).plan_start(start).unwrap();
    let shop = read_with(&reader, xlsx(&sketch(&with_column(caption, cells))));
    assert_warns(&shop, &[]);
    shop.instance().due_dates().unwrap().to_vec()
}

#[test]
fn a_merged_cell_counts_wherever_it_reaches() {
    let shop = seen(&with_column("Due", "30^2|||40"), &[]);
    assert_eq!(shop.instance().due_dates().unwrap(), [30, 30, 30, 40]);
    let shop = seen(&plain().replace("5,12", "5,12^1").replace("8,2,", "8,,"), &[]);
    assert_eq!(times(&shop)[1], [8, 12, 9]);
    for sheet in [
        format!("Plan for March>3\n{}", plain()),
        by_job("Job^1,Time>2\n,Saw,Drill,Paint", "{job},{a},{b},{c}"),
        by_job("Job>1,,Saw>1,,Drill>1,,Paint>1", "{job}>1,,{a}>1,,{b}>1,,{c}>1"),
        by_job("Job,Saw,Drill,Paint", "{job}^1,{a}^1,{b}^1,{c}^1\n"),
    ] {
        let shop = seen(&sheet, &[]);
        assert!(times(&shop) == TIMES && shop.machine_names().unwrap() == MACHINES, "{sheet}");
    }
}

#[test]
fn a_value_under_a_merge_is_left_out_and_named() {
    for (old, new, rows, lines) in [
        ("Door,5", "Door,5^1", [[5, 12, 3], [5, 2, 9]], "3;"),
        ("Door,5", "Door,5>1", [[5, 5, 3], [8, 2, 9]], "2;"),
        ("5,12", "5,12^1>1", [[5, 12, 12], [8, 12, 12]], "2, 3;"),
    ] {
        let warning = format!("under merged cells are ignored, at line {lines}");
        let shop = seen(&plain().replace(old, new), &[&warning]);
        assert!(times(&shop)[..2] == rows && times(&shop)[2..] == TIMES[2..], "{new}");
    }
    let empty =
        seen(&plain().replace("Door,5", "Door,^1"), &["at line 3;", "2 in all, were read as 0"]);
    assert_eq!(times(&empty)[..2], [[0, 12, 3], [0, 2, 9]]);
    // A range that has ended does not keep a wider one under it from covering its column.
    let stacked = plain().replace("5,12", "5,12^1").replace("Stool,4", "Stool,4>2");
    assert_eq!(times(&seen(&stacked, &["at line 3, 4;"]))[1..], [[8, 12, 9], [4, 4, 4], TIMES[3]]);
    let copies = by_job("Job,Saw,Drill,Paint", "{job}^1,{a}^1,{b}^1,{c}^1\n{job},{a},{b},{c}");
    assert_eq!(times(&seen(&copies, &[])), TIMES);
}

#[test]
fn every_format_has_its_way_to_keep_a_value_under_a_merge() {
    let book = ods("Job|Saw|Drill\nDoor|5^1|12\nFrame|?|2");
    let plain = r#"<table-cell number-rows-spanned="1" number-columns-spanned="1" value-type="string"><p>?</p></table-cell>"#;
    let covered =
        r#"<covered-table-cell value-type="float" value="8"><p>8</p></covered-table-cell>"#;
    for book in [edited(&book, plain, covered), workbook("covered.xls")] {
        let shop = read_with(&Reader::new(), book);
        assert_eq!([times(&shop)[0][0], times(&shop)[1][0]], [5, 5]);
        assert_warns(&shop, &["under merged cells are ignored, at line 3"]);
    }
}

#[test]
fn a_merge_covers_changeovers_too() {
    for book in [xlsx, ods] {
        let reader = Reader::new().changeovers(&book("|oak|ash\noak|1|4^1\nash|2|3"));
        let shop = read_with(&reader, with_column("Family", "oak|ash|oak|ash"));
        assert_eq!(shop.instance().setups().unwrap()[0], [[1, 4], [2, 4]]);
        assert_warns(&shop, &["in the changeovers, values hidden under merged cells"]);
    }
}

#[test]
fn what_is_hidden_is_left_out_and_named() {
    let sheet = plain().replace("Stool", "~Old,9,9,9\nStool");
    assert_eq!(times(&seen(&sheet, &["hidden rows are ignored, at line 4"])), TIMES);
    let sheet = with_column("!Weld", "1|2|3|4");
    assert_eq!(times(&seen(&sheet, &["'Weld' is hidden, and is ignored; --column time="])), TIMES);
    let shown = read_with(&Reader::new().column(Role::Time, "Weld"), xlsx(&sketch(&sheet)));
    assert_eq!(times(&shown)[0], [5, 12, 3, 1]);
}

#[test]
fn a_row_without_height_is_hidden_too() {
    let book = xlsx(&sketch(&(plain() + "~Old,9,9,9")));
    let shop = read_with(&Reader::new(), edited(&book, r#"hidden="true""#, r#"ht="0""#));
    assert_eq!(times(&shop), TIMES);
    assert_warns(&shop, &["hidden rows are ignored, at line 6"]);
}

#[test]
fn hidden_captions_still_say_what_their_columns_hold() {
    let shop = seen(&format!("~{}", with_column("Due", "9|8|9|7")), &[]);
    assert_eq!(shop.instance().due_dates().unwrap(), [9, 8, 9, 7]);
}

#[test]
fn a_built_in_currency_is_no_time() {
    // The sketch gives each cell a style of its own, in turn from number 165.
    let book = xlsx("Job|Saw|Extra\nDoor|5|6");
    let book = edited(&book, r#"<xf numFmtId="170">"#, r#"<xf numFmtId="7">"#);
    assert_eq!(times(&read_with(&Reader::new(), book)), [[5]]);
}

#[test]
fn a_binary_workbook_may_have_formulas_without_values_too() {
    let fault = "line 2, column 3: a formula has no stored value";
    refused(&Reader::new(), workbook("uncalculated.xls"), fault);
}

#[test]
fn a_number_format_gives_a_unit_or_a_name() {
    let row = r#"{n}@00000,{a}@0" min",{b}@0" min",{c}@0" h""#;
    let shop = seen(&by_job("Job,Saw,Drill,Paint", row), &[]);
    assert_eq!((&times(&shop)[0][..], shop.unit()), (&[5, 12, 180][..], Some(Unit::Minute)));
    assert_eq!(shop.job_name(0), "00001");
    let row = r#"{job},{a}@0" perc",{b}@0" perc",{c}@0" perc""#;
    assert_eq!(times(&seen(&by_job("Job,Vágás,Fúrás,Festés", row), &[])), TIMES);
}

#[test]
fn a_number_format_may_show_that_a_column_holds_no_times() {
    for format in ["0%", r#""$"0"#, r#"0" kg""#, r#"0" pcs/h""#, r#"0" pallets""#, r#""kr "0"#] {
        let cells = ["6", "9", "4", "7"].map(|number| format!("{number}@{format}")).join("|");
        assert_eq!(times(&seen(&with_column("Extra", &cells), &["the column 'Extra'"])), TIMES);
    }
}

#[test]
fn a_caption_outranks_the_hours_that_a_spreadsheet_took_a_time_for() {
    // A typed 4:30 is stored as this share of a day.
    let first_time = |caption: &str| {
        let book = xlsx(&format!("Job|{caption}\nDoor|0.1875@h:mm\nFrame|0.25@h:mm"));
        let shop = read_with(&Reader::new(), book);
        (times(&shop)[0][0], shop.unit().unwrap())
    };
    assert_eq!(first_time("Saw"), (270, Unit::Minute));
    assert_eq!(first_time("Saw (mm:ss)"), (270, Unit::Second));
}

#[test]
fn midnight_is_a_time_where_the_format_shows_one() {
    // Day 46083 is 2 March 2026.
    let cells = |format: &str, days: [&str; 4]| days.map(|it| format!("{it}@{format}")).join("|");
    let timed = cells("yyyy-mm-dd hh:mm", ["46083.75", "46084", "46084.25", "46085"]);
    assert_eq!(due_dates("Due", &timed, "2026-03-02 08:00"), [600, 960, 1320, 2400]);
    let days = cells("yyyy-mm-dd", ["46083", "46084", "46083", "46083"]);
    assert_eq!(due_dates("Due", &days, "2026-03-02 08:00"), [960, 2400, 960, 960]);
    let clocks = cells("h:mm", ["0.9375", "0", "0.125", "0.25"]);
    assert_eq!(due_dates("Due", &clocks, "2026-03-02 22:00"), [30, 120, 300, 480]);
}

#[test]
fn errors_and_formulas_without_values_are_told_as_such() {
    let with_row = |row| plain().replace("Stool", &format!("{row}\nStool"));
    assert_eq!(times(&seen(&with_row("=,=,=,="), &["line 4 is ignored: a formula has no"])), TIMES);
    assert_eq!(times(&seen(&with_row("#N/A,#N/A,#N/A,#N/A"), &["line 4 has '#N/A'"])), TIMES);
    for book in [xlsx, ods] {
        let file = book(&sketch(&with_column("Weld", "=|=|=|=")));
        refused(&Reader::new(), file, "line 2, column 5: a formula has no stored value");
        let file = book(&sketch(&plain().replace("12", "#N/A")));
        refused(&Reader::new(), file, "line 2, column 3: the time is the error '#N/A'");
    }
}

#[test]
fn a_zero_that_only_stands_in_for_a_formulas_value_is_no_time() {
    let zero = edited(&xlsx(&sketch(&plain())), "<v>12</v>", "<f>2*6</f><v>0</v>");
    assert_eq!(times(&read_with(&Reader::new(), &zero))[0], [5, 0, 3]);
    let uncalculated = edited(&zero, "</sheets>", r#"</sheets><calcPr fullCalcOnLoad="1"/>"#);
    refused(&Reader::new(), uncalculated, "no stored value");
}

#[test]
fn another_sheet_with_numbers_is_named() {
    seen(&(plain() + "[Orders]\nJob,Due\nDoor,30\nFrame,20"), &["were not read: 'Orders'"]);
    seen(&(plain() + "[Help]\nFill in the plan"), &[]);
}

#[test]
fn a_binary_workbook_shows_the_same() {
    let shop = read_with(&Reader::new(), workbook("looks.xls"));
    assert_warns(&shop, &["'Done' holds no times", "at line 4", "line 65536", "'Weld' is hidden"]);
    assert_eq!((times(&shop), shop.unit()), (TIMES.map(Vec::from).into(), Some(Unit::Minute)));
    assert_eq!(shop.instance().due_dates().unwrap(), [30, 30, 40, 40]);
}

#[test]
fn a_stray_far_cell_costs_no_memory() {
    let sheet = format!("{}+1000000\n{}7", sketch(&plain()), "|".repeat(1000));
    for book in [xlsx(&sheet), ods(&sheet), workbook("looks.xls")] {
        let used = measure(|| {
            let shop = read_with(&Reader::new(), &book);
            assert_eq!(times(&shop), TIMES);
            assert!(shop.warnings().iter().any(|it| it.contains("are outside the table")));
        });
        assert!(used.bytes_max < 1 << 20, "{}", used.bytes_max);
    }
}

#[test]
fn a_password_is_named() {
    let manifest = "</manifest:manifest>";
    let locked = format!("<manifest:encryption-data/>{manifest}");
    refused(&Reader::new(), edited(&workbook("plan.ods"), manifest, &locked), "has a password");
}

#[test]
fn whole_numbers_are_exact_as_far_as_they_are_stored_so() {
    let shop = seen(&by_job("Job,Saw,Drill,Paint", "123456789012345{n},{a},{b},{c}"), &[]);
    assert_eq!(
        shop.job_names().unwrap(),
        [1, 2, 3, 4].map(|last| format!("123456789012345{last}"))
    );
    let shop = seen("Job,Saw,Drill\nDoor,9007199254740991,9007199254740992", &[]);
    assert_eq!(times(&shop), [[(1 << 53) - 1, 1 << 53]]);
}

#[test]
fn drawings_and_comments_are_no_part_of_a_cell() {
    let book = ods(&sketch(&plain()));
    let expected = read_with(&Reader::new(), &book);
    let table =
        r#"<table><table-row><table-cell value-type="float" value="7"/></table-row></table>"#;
    let shapes = "line rect ellipse circle connector polygon path caption measure g custom-shape frame annotation";
    for shape in shapes.split(' ') {
        let aside = format!("<{shape}><title>Oven</title><p>dry 2 h</p>{table}</{shape}>");
        // Before a cell's text, within it and after it.
        for (before, after) in
            [("", "<p>12"), ("<p>12", "</p>"), ("12</p>", ""), ("<p>Do", "or"), ("Saw</p>", "")]
        {
            let drawn =
                edited(&book, &format!("{before}{after}"), &format!("{before}{aside}{after}"));
            assert_eq!(read_with(&Reader::new(), drawn), expected, "{shape} {before}{after}");
        }
    }
    for (old, new) in [
        (
            "<p>Door",
            "<p><span>D</span><a>oo</a><ruby><ruby-base>r</ruby-base><ruby-text>2</ruby-text></ruby>",
        ),
        ("<p>Door</p>", "<h>Door<note><note-citation>1</note-citation></note></h>"),
        ("</spreadsheet>", &format!("<dde-links>{table}</dde-links></spreadsheet>")),
    ] {
        assert_eq!(read_with(&Reader::new(), edited(&book, old, new)), expected, "{new}");
    }
}
