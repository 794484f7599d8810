//! The flags that messages propose.

use flowblock::formats::{Reader, Role};

use crate::{detect, typed::*};

#[test]
fn a_flag_is_proposed_only_if_the_sheet_reads_with_it() {
    // With one column of times, it cannot be left out.
    let doubt = |captions, row| detect(by_job(captions, row)).warnings().concat();
    assert!(doubt("Job,Saw,Price list", "{job},{a},{b}").contains("--column ignore='Price list'"));
    let only = doubt("Job,Price list", "{job},{b}");
    assert!(only.contains("may mean something else") && !only.contains("--"), "{only}");
    // Cells that are no times cannot be made a machine.
    let dated = with_column("Predecessor", "2026-03-03|2026-03-03|2026-03-04|2026-03-05");
    assert!(!warned(&dated, "not modelled").warnings()[0].contains("--"));
}

#[test]
fn a_flag_is_not_proposed_if_a_cost_could_overflow_with_it() {
    let doubt = |cells| warned(&with_column("Price", cells), "not modelled").warnings().concat();
    assert!(doubt("4|3|1|2").ends_with("; --column time=Price makes it a machine"));
    assert!(doubt("4000000000000000000|3|1|2").ends_with("and is ignored"));
}

#[test]
fn captions_that_are_alike_up_to_a_semicolon_each_get_their_flag() {
    let sheet = by_job("Job,Saw,Drill,Price; net,Price; gross", "{job},{a},{b},{c},{a}");
    assert_warns(
        &detect(sheet),
        &[
            "'Price; net' may mean something else, but was read as a machine; --column ignore=4",
            "'Price; gross' may mean something else, but was read as a machine; --column ignore=5",
        ],
    );
}

#[test]
fn a_cell_or_a_caption_that_reads_like_advice_is_quoted_whole() {
    for text in ["a; --unit h b", "a; --layout csv or --decimal comma b", "a; --column job='b' c"] {
        let sheet = plain().replace("Frame,8,2", &format!("Frame,8,{text}"));
        refused(&Reader::new(), sheet, &format!("the time '{text}' is not a number; type 0"));
        let reader = Reader::new().column(Role::Due, text);
        refused(&reader, plain(), &format!("--column names '{text}', but the columns are 'Job'"));
    }
}

#[test]
fn a_column_may_be_called_caption() {
    let sheet = by_job("Job,Saw,Drill,CAPTIONS", "{job},{a},{b},{c}00");
    warned(&sheet, "; --column due=CAPTIONS reads it as the due dates");
}

#[test]
fn a_caption_that_is_hard_to_type_is_proposed_by_its_number() {
    for caption in ["Bob's price list", "Price; list", "Price -- list"] {
        let sheet = by_job(&format!("Job,Saw,{caption}"), "{job},{a},{b}");
        warned(&sheet, "; --column ignore=3 leaves it out");
        assert_warns(&read_with(&Reader::new().column(Role::Ignore, "3"), sheet), &[]);
    }
}
