//! Durations, dates, long fractions and code pages.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use flowblock::formats::{DateOrder, DecimalMark, Layout, Reader, Shop, Unit, write};
use flowblock::{Buffers, Objective, Schedule};

use crate::{TIMES, detect, typed::*};

fn from_monday() -> Reader {
    Reader::new().unit(Unit::Minute).plan_start("2026-03-02 08:00").unwrap()
}

#[test]
fn durations_are_brought_to_one_unit() {
    for (captions, cells, expected, unit) in [
        ("a,b", "1:30,00:05:00", [90, 5], Unit::Minute),
        ("a,b", "1h30,2 Std.", [90, 120], Unit::Minute),
        ("a,b", "\"1,5 h\",1 h 5 min", [90, 65], Unit::Minute),
        ("a,b", "0:00:30,1 days 01:00:00", [30, 90_000], Unit::Second),
        ("a,b", "0,３ h", [0, 3], Unit::Hour),
        ("a (mm:ss),b [s]", "1:30,7", [90, 7], Unit::Second),
        ("A (S/PC),B (S/PC)", "2,7", [2, 7], Unit::Second),
        ("a_hours,b", "2,7", [2, 7], Unit::Hour),
        ("a,b\n,(min),(min)", "2,7", [2, 7], Unit::Minute),
        ("Times in minutes,\n,a,b", "2,7", [2, 7], Unit::Minute),
    ] {
        let shop = detect(format!("Job,{captions}\nDoor,{cells}\n"));
        let found = (times(&shop), shop.unit(), shop.warnings());
        assert_eq!(found, (vec![expected.to_vec()], Some(unit), &[][..]), "{captions} {cells}");
    }
    clean(&by_job("Job,Saw,Drill,Paint", "{job},{a} min,{b} min,{c} min"));
}

#[test]
fn units_that_differ_or_are_missing_are_never_passed_over() {
    let shop = warned("Job,Saw (min),Dry (h),Due (days)\nDoor,5,1.5,2\n", "brought to min");
    assert_eq!((times(&shop), shop.instance().due_dates()), (vec![vec![5, 90]], Some(&[2880][..])));
    assert_eq!(shop.machine_names().unwrap(), ["Saw", "Dry"]);
    // A third of an hour has no decimal form.
    let shop = warned("Job,Saw (h),Due (min)\nDoor,2,20\n", "brought to min");
    assert_eq!(times(&shop), [[120]]);
    warned(&with_column("Due (days)", "1|2|1|3"), "--unit");
    let mixed = "Cure,Drill\n1:30,12\n0:45,7\n";
    refused(&Reader::new(), mixed, "line 2, column 2: the time '12' has no unit");
    assert_eq!(times(&read_with(&Reader::new().unit(Unit::Minute), mixed)), [[90, 12], [45, 7]]);
}

#[test]
fn calendar_dates_count_from_the_plans_start() {
    let (today, tomorrow) = (16 * 60, 40 * 60);
    for (cells, expected) in [
        ("2026-03-02|2026-03-02 09:30|2026/3/3|2026-03-02T07:00:00", [today, 90, tomorrow, -60]),
        ("02/03/2026|13/03/2026 8:00|3/3/26|2/3/2026 2:30 PM", [today, 11 * 1440, tomorrow, 390]),
        ("03/02/2026|03/13/2026 8:00|3/3/26|3/2/2026 12:00 PM", [today, 11 * 1440, tomorrow, 240]),
        ("02.03.2026|3.3.26|2.3.|Mo 02.03.2026 10:00", [today, tomorrow, today, 120]),
        (
            "2-Mar-26|\"March 3, 2026\"|2. März 2026|2026年3月3日",
            [today, tomorrow, today, tomorrow],
        ),
        ("20260302|20260303|20260302|20260303", [today, tomorrow, today, tomorrow]),
        ("02.03|03.03|28.02|02.03", [today, tomorrow, today - 2880, today]),
        ("10:00|2:30 pm|8:05|16:00", [120, 390, 5, 480]),
        ("2026-03-02T09:00Z|2026-03-02T10:00+01:00|2026-03-02T04:00-0500|2026-03-02 9:00", [60; 4]),
        ("46083|46084|46083.5|46083", [today, tomorrow, 240, today]),
    ] {
        let shop = read_with(&from_monday(), with_column("Due", cells));
        assert_eq!(shop.instance().due_dates(), Some(&expected[..]), "{cells}");
        assert_eq!(shop.plan_start(), Some("2026-03-02 08:00"));
        assert_eq!(detect(with_column("Due", cells)).warnings().len(), 1, "{cells}");
    }
    let released = with_column("Release date", "2026-03-01|2026-03-02 09:00||2026-03-03");
    let shop = read_with(&from_monday(), &released);
    assert_eq!(shop.instance().release_dates().unwrap(), [0, 60, 0, today]);
    refused(&Reader::new(), released, "--plan-start");
    refused(
        &Reader::new(),
        with_column("Release", "0|-5|0|0"),
        "the release date '-5' is negative",
    );
}

#[test]
fn an_ambiguous_day_and_month_is_an_error() {
    let text = with_column("Due", "03/04/2026|03/04/2026|03/04/2026|03/04/2026");
    let fault = read_with(&from_monday(), &text).check_objective(Objective::Tardiness).unwrap_err();
    assert!(fault.to_string().contains("--date-order"));
    for (order, days) in [(DateOrder::DayFirst, 32), (DateOrder::MonthFirst, 2)] {
        let shop = read_with(&from_monday().date_order(order), &text);
        assert_eq!(shop.instance().due_dates().unwrap()[0], days * 1440 + 16 * 60);
    }
    assert!(Reader::new().plan_start("03/04/2026").is_err());
}

#[test]
fn a_job_with_no_due_date_is_never_late() {
    let shop = clean(&with_column("Due", "20|||"));
    assert_eq!([0, 1, 4].map(|job| shop.has_due_date(job)), [true, false, false]);
    for layout in [Layout::Csv, Layout::Json] {
        assert_eq!(detect(write(&shop, layout).unwrap()), shop);
    }
    let slower = shop.instance().with_buffers(&Buffers::NoWait).unwrap();
    let slower = shop.with_instance(slower.with_ready_times(&[0, 0, 900]).unwrap()).unwrap();
    let cost = |shop: &Shop| {
        Schedule::new(shop.instance(), &[0, 1, 2, 3]).unwrap().cost(Objective::Tardiness)
    };
    assert_eq!([cost(&shop), cost(&slower)], [Ok(0), Ok(903 - 20)]);
}

#[test]
fn fractions_are_rounded_only_where_64_bits_force_it() {
    let shop =
        warned("Job,a,b\nx,0.6666666666666666666666,90\ny,1e-30,80\n", "to 6 decimal places");
    assert_eq!(times(&shop), [[666_667, 90_000_000], [0, 80_000_000]]);
    let shop = warned("Job,a\nx,0.123456789\ny,300000000000000\n", "to 4 decimal places");
    assert_eq!(shop.format(times(&shop)[0][0]), "0.1235");
    assert_eq!(times(&warned("Job,a\nx,1.0000000000000000000001\n", "rounded")), [[1]]);
    assert_eq!(detect("Job,a\nx,0.333333333333333\n").decimals(), 15);
}

#[test]
fn a_point_that_may_group_thousands_is_questioned() {
    let text = "Job\tCut\tWeld\nx\t25\t2.400\ny\t9\t31\n";
    warned(text, "--decimal");
    assert_eq!(times(&read_with(&Reader::new().decimal(DecimalMark::Comma), text))[0], [25, 2400]);
    for row in ["x,2.400,25.000", "x,2.125,25"] {
        assert!(detect(format!("Job,Cut,Weld\n{row}\n")).warnings().is_empty());
    }
}

#[test]
fn other_code_pages_are_noticed_and_can_be_named() {
    for (label, page, name) in [
        ("gbk", encoding_rs::GBK, "柜子"),
        ("cp1251", encoding_rs::WINDOWS_1251, "Дверь"),
        ("cp932", encoding_rs::SHIFT_JIS, "ドア"),
        ("cp949", encoding_rs::EUC_KR, "선반"),
        ("cp1250", encoding_rs::WINDOWS_1250, "Półka"),
    ] {
        let text = plain().replace("Door", name);
        let bytes = page.encode(&text).0;
        assert!(detect(&bytes).warnings()[0].contains("--encoding"), "{label}");
        assert_eq!(read_with(&Reader::new().encoding(label).unwrap(), bytes), clean(&text));
    }
    let western = plain().replace("Door", "Größe N°2 Coração");
    assert_eq!(detect(encoding_rs::WINDOWS_1252.encode(&western).0), clean(&western));
    warned(&plain().replace("Door", "TÃ¼r"), "garbled");
    assert!(Reader::new().encoding("morse").is_err());
}

#[test]
fn gzip_is_unpacked() {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(plain().as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    assert_eq!(times(&detect(&packed)), TIMES);
    refused(&Reader::new(), &packed[..packed.len() - 9], "gzip file is damaged");
}
