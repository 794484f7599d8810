use std::io::{Cursor, Read, Write};

use allocation_counter::measure;
use flowblock::Instance;
use flowblock::formats::{Reader, Unit};
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::{DUE, TIMES, typed::*};

pub fn workbook(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The workbook with `old`, which must be in it, replaced in its parts.
pub fn edited(book: &[u8], old: &str, new: &str) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(book)).unwrap();
    let (mut copy, mut is_found) = (ZipWriter::new(Cursor::new(Vec::new())), false);
    for index in 0..archive.len() {
        let (mut part, mut text) = (archive.by_index(index).unwrap(), String::new());
        part.read_to_string(&mut text).unwrap();
        is_found |= text.contains(old);
        copy.start_file_from_path(part.enclosed_name().unwrap(), SimpleFileOptions::default())
            .unwrap();
        copy.write_all(text.replacen(old, new, 1).as_bytes()).unwrap();
    }
    assert!(is_found);
    copy.finish().unwrap().into_inner()
}

#[test]
fn the_sheet_of_times_and_that_of_changeovers_are_found() {
    let tenths = Instance::from_jobs(&TIMES.map(|row| row.map(|time| 10 * time))).unwrap();
    let dated = tenths.with_due_dates(&DUE.map(|due| 10 * due)).unwrap();
    let expected = dated.with_family_setups(&[0, 1, 0, 1], &[[[0, 40], [25, 0]]; 3]).unwrap();
    let reader = Reader::new().plan_start("2026-03-02 08:00").unwrap();
    for name in ["plan.xlsx", "plan.xls", "plan.ods"] {
        let [shop] = &reader.read(&workbook(name)).unwrap()[..] else { panic!("{name}") };
        assert_eq!(shop.instance(), &expected, "{name}");
        assert_eq!(
            shop.warnings(),
            ["other sheets hold numbers or dates, and were not read: 'Settings'"]
        );
        assert_eq!((shop.name(), shop.unit()), (Some("Plan"), Some(Unit::Minute)));
        assert_eq!(
            &read_with(&reader.clone().changeover_sheet("changeovers"), workbook(name)),
            shop
        );
        let second = reader.clone().unit(Unit::Minute).changeovers(&workbook(name));
        let jobs = with_column("Wood", "oak|ash|oak|ash");
        assert_eq!(read_with(&second, jobs).instance().setups(), expected.setups());
    }
}

#[test]
fn each_sheet_of_times_is_an_instance_and_a_faulty_one_is_named() {
    let bytes = workbook("weeks.xlsx");
    let shops = Reader::new().read(&bytes).unwrap();
    assert_eq!(Vec::from_iter(shops.iter().map(|shop| shop.name().unwrap())), ["March", "April"]);
    let fault = "in the sheet 'Draft', line 6, column 3: the time 'soon'";
    assert!(shops[0].warnings()[0].contains(fault));
    refused(&Reader::new().sheet("draft"), &bytes, fault);
    refused(&Reader::new().sheet("May"), &bytes, "'March', 'April', 'Draft'");
}

#[test]
fn a_formula_gives_its_stored_value() {
    let bytes =
        edited(&workbook("weeks.xlsx"), "<v>12</v>", "<f>0.1+0.2</f><v>0.30000000000000004</v>");
    assert_eq!(times(&read_with(&Reader::new(), bytes))[0], [50, 3, 30]);
}

#[test]
fn a_workbook_past_the_limits_is_refused_before_it_is_unpacked() {
    let row = r#"<table:table-row table:number-rows-repeated="900000"><table:table-cell table:number-columns-repeated="90" office:value-type="float" office:value="1"/></table:table-row></table:table>"#;
    let repeated = edited(&workbook("plan.ods"), "</table:table>", row);
    // An entry of the directory states its part's size 24 bytes in.
    let mut large = workbook("weeks.xlsx");
    let entry = large.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    large[entry + 24..][..4].copy_from_slice(&(1u32 << 30).to_le_bytes());
    for bytes in [repeated, large] {
        let used = measure(|| refused(&Reader::new(), &bytes, "past the limit"));
        assert!(used.bytes_max < 1 << 20);
    }
}

#[test]
fn a_workbook_that_is_cut_short_is_refused() {
    for name in ["plan.xlsx", "plan.xls", "plan.ods"] {
        refused(&Reader::new(), &workbook(name)[..900], "the workbook cannot be read");
    }
}
