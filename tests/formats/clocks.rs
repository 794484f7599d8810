//! Excel stores a time or a date as a count of days, and OpenDocument as a duration or a date.

use flowblock::formats::{Reader, Shop, Unit};

use crate::book::{ods, xlsx};
use crate::{typed::*, workbooks::edited};

const SECOND: f64 = 1.0 / 86_400.0;
/// 2 March 2026.
const MONDAY: f64 = 46_083.0;

fn dated() -> Reader {
    Reader::new().unit(Unit::Minute).plan_start("2026-03-02 08:00").unwrap()
}

/// One job, whose last cell has the `stored` date or duration and shows `shown`.
fn open_document(caption: &str, stored: &str, shown: &str) -> Vec<u8> {
    let kind = if stored.starts_with('P') { "time" } else { "date" };
    let cell = format!(r#""{kind}" {kind}-value="{stored}"><p>{shown}"#);
    edited(&ods(&format!("Job|Saw|{caption}\nDoor|5|?")), r#""string"><p>?"#, &cell)
}

/// The shop, which must be the same with `days` in Excel's `format` as with what LibreOffice writes.
#[track_caller]
fn in_both(caption: &str, days: f64, format: &str, [stored, shown]: [&str; 2]) -> Shop {
    let shop = read_with(&dated(), xlsx(&format!("Job|Saw|{caption}\nDoor|5|{days}@{format}")));
    assert_eq!(read_with(&dated(), open_document(caption, stored, shown)), shop, "{stored}");
    shop
}

/// The due date, which must be in minutes.
#[track_caller]
fn due(shop: &Shop) -> i64 {
    assert_eq!(shop.unit(), Some(Unit::Minute));
    shop.instance().due_dates().unwrap()[0]
}

#[test]
fn a_date_stays_one_though_only_its_time_of_day_is_shown() {
    let (days, stored) = (MONDAY + 14.0 / 24.0, "PT1106006H00M00.000000838S");
    for (format, shown) in [("hh:mm", "14:00"), ("h:mm:ss", "14:00:00"), ("h:mm AM/PM", "2:00 PM")]
    {
        assert_eq!(due(&in_both("Due", days, format, [stored, shown])), 360);
    }
    let from_1904 = r#"<null-date date-value="1904-01-01"/><table "#;
    let book = edited(&open_document("Due", "PT1070918H", "14:00"), "<table ", from_1904);
    assert_eq!(due(&read_with(&dated(), book)), 360);
}

#[test]
fn a_duration_stays_one_however_it_is_stored() {
    let long = in_both("Dry", 400.0, "[h]:mm", ["PT9600H00M00S", "9600:00"]);
    assert_eq!(times(&long), [[5, 576_000]]);
    let with_day = in_both("Dry", 1.5, "d hh:mm", ["1899-12-31T12:00:00", "31 12:00"]);
    assert_eq!(times(&with_day), [[5, 2160]]);
}

#[test]
fn a_date_or_a_time_of_day_is_rounded_to_the_second() {
    let (full, hair) = ("yyyy-mm-dd hh:mm", 0.004 * SECOND);
    for (days, format, written, minutes) in [
        (MONDAY + 0.625, full, ["2026-03-02T14:59:59.99", "2026-03-02 14:59"], 420),
        (MONDAY + 0.625, "hh:mm", ["PT1106006H59M59.996000156S", "14:59"], 420),
        (MONDAY + 1.0, full, ["2026-03-02T23:59:59.99", "2026-03-03 00:00"], 2400),
        (MONDAY + 1.0, "yyyy-mm-dd", ["2026-03-02T23:59:59.99", "2026-03-02"], 2400),
        (0.625, "hh:mm", ["PT14H59M59.996S", "14:59"], 420),
    ] {
        assert_eq!(due(&in_both("Due", days - hair, format, written)), minutes, "{written:?}");
    }
    for (time, minutes) in [("14:59:59.5", 420), ("15:00:00.499", 420), ("23:59:59.999", 960)] {
        let text = format!("Job,Saw,Due\nDoor,5,2026-03-02 {time}");
        assert_eq!(due(&read_with(&dated(), text)), minutes, "{time}");
    }
}

#[test]
fn a_typed_time_is_known_by_its_format_though_it_is_a_hair_short() {
    let (days, stored) = (5.5 / 24.0 - 1e-5 * SECOND, "PT05H29M59.99999S");
    for (format, shown, unit) in [
        ("h:mm", "5:29", Unit::Second),
        ("hh.mm", "05.29", Unit::Second),
        ("h:mm AM/PM", "5:29 AM", Unit::Second),
        ("[h]:mm", "5:30", Unit::Second),
        ("[mm]:ss", "330:00", Unit::Minute),
        ("h:mm:ss", "5:29:59", Unit::Minute),
    ] {
        let shop = in_both("Dry (mm:ss)", days, format, [stored, shown]);
        assert_eq!((times(&shop)[0][1], shop.unit()), (330, Some(unit)), "{format}");
    }
}
