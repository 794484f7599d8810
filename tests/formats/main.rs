//! Reading and writing instances, timetables and charts.

mod advice;
mod blocks;
#[cfg(feature = "workbooks")]
mod book;
mod cells;
#[cfg(feature = "workbooks")]
mod clocks;
mod columns;
mod faults;
mod lines;
#[cfg(feature = "workbooks")]
mod looks;
mod meanings;
mod output;
mod results;
mod round_trip;
mod shapes;
mod sheets;
mod texts;
mod typed;
#[cfg(feature = "workbooks")]
mod workbooks;

use flowblock::Instance;
use flowblock::formats::{ReadOptions, Shop, read};

const TIMES: [[i64; 3]; 4] = [[5, 12, 3], [8, 2, 9], [4, 7, 7], [11, 6, 1]];
const DUE: [i64; 4] = [30, 20, 25, 18];

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn detect(bytes: impl AsRef<[u8]>) -> Shop {
    let bytes = bytes.as_ref();
    read(bytes, &ReadOptions::new())
        .unwrap_or_else(|error| panic!("{error}: {}", String::from_utf8_lossy(bytes)))
        .remove(0)
}

#[test]
fn every_layout_is_detected_however_it_was_saved() {
    let plain = Instance::from_jobs(&TIMES).unwrap();
    let dated = plain.with_due_dates(&DUE).unwrap();
    let plain_files = [
        "taillard.txt",
        "taillard-two.txt",
        "machine-rows.txt",
        "job-rows.txt",
        "pairs.txt",
        "pairs-from-1.txt",
        "orlib.txt",
    ];
    let dated_files = ["reldue.txt", "naderi.txt", "shop.csv", "shop-v1.json"];
    for (name, expected) in
        plain_files.map(|it| (it, &plain)).into_iter().chain(dated_files.map(|it| (it, &dated)))
    {
        let text = fixture(name);
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let mut variants: Vec<Vec<u8>> = vec![
            text.clone().into(),
            format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
            text.replace('\n', "\r").into(),
            format!("\n\n{}", text.replace('\n', "  \n\n")).into(),
            text.trim_end().into(),
            text.chars().map(|symbol| symbol as u8).collect(),
            utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
            utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
        ];
        if name.ends_with(".txt") {
            variants.extend(
                [text.to_uppercase(), text.replace(' ', "\t"), format!("# by hand\n{text}")]
                    .map(String::into_bytes),
            );
        }
        let clean = detect(&text);
        assert_eq!((clean.instance(), clean.warnings()), (expected, &[][..]), "{name}");
        for variant in variants {
            let shop = detect(variant);
            assert_eq!(
                (shop.instance(), shop.job_names(), shop.machine_names()),
                (expected, clean.job_names(), clean.machine_names()),
                "{name}"
            );
        }
    }
}

#[test]
fn a_file_may_hold_several_instances() {
    for name in ["taillard-two.txt", "orlib.txt"] {
        let shops = read(fixture(name).as_bytes(), &ReadOptions::new()).unwrap();
        assert_eq!(Vec::from_iter(shops.iter().map(|shop| shop.instance().jobs())), [4, 3]);
        assert_eq!(shops[1].name(), (name == "orlib.txt").then_some("chairs"));
    }
}

#[test]
fn reldue_gives_weights_and_release_dates() {
    let shop = detect(fixture("reldue.txt").replace("-1 20 -1 1", "4 20 -1 3"));
    assert_eq!(shop.instance().release_dates().unwrap(), [0, 4, 0, 0]);
    assert_eq!((shop.instance().weights().unwrap(), shop.warnings().len()), (&[1, 3, 1, 1][..], 0));
}
