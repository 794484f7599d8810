//! Any bytes are read or refused without a panic, whatever the options. What is read survives every
//! layout that says it leaves nothing out.
//!
//! Bytes that start with `book` sketch a grid of cells with merges and formats, which is read as a
//! workbook of each zipped kind.
#![no_main]

#[path = "../../tests/formats/book.rs"]
mod book;

use flowblock::formats::{
    DateOrder, DecimalMark, Layout, Reader, Role, Shop, Unit, gantt, timetable, write,
};

libfuzzer_sys::fuzz_target!(
    // The fuzzer's own hook would also abort on the library's panics that the reader catches.
    init: drop(std::panic::take_hook()),
    |bytes: &[u8]| match bytes.strip_prefix(b"book") {
        Some(sketch) => read_workbooks(&String::from_utf8_lossy(sketch)),
        None if bytes.starts_with(b"PK") || bytes.starts_with(b"\xD0\xCF") => read_binary(bytes),
        None => read_file(bytes),
    }
);

fn dated() -> Reader {
    Reader::new().unit(Unit::Minute).plan_start("2026-03-02 08:00").unwrap()
}

fn read_workbooks(sketch: &str) {
    let readers = [Reader::new(), dated(), dated().layout(Layout::MachineRows)];
    for file in [book::xlsx(sketch), book::ods(sketch)] {
        for reader in &readers {
            match reader.read(&file) {
                Ok(shops) => check(&shops[0]),
                // That is what a caught panic is called, and these files are whole.
                Err(error) => assert!(!error.to_string().ends_with("it is damaged")),
            }
        }
    }
}

/// Unlike a text, a workbook is read whole, whatever form feeds it holds.
fn read_binary(file: &[u8]) {
    if let Ok(shops) = dated().read(file) {
        check(&shops[0]);
    }
}

fn read_file(bytes: &[u8]) {
    // What follows a form feed is a second file, with the changeovers.
    let mut files = bytes.splitn(2, |&byte| byte == b'\x0C');
    let (file, changeovers) = (files.next().unwrap_or_default(), files.next());
    let settled = [
        dated().column(Role::Due, "2").column(Role::Weight, "3"),
        dated().column(Role::Release, "2").date_order(DateOrder::MonthFirst),
        dated().column(Role::Setup, "2").decimal(DecimalMark::Comma),
        Reader::new().column(Role::Job, "1").column(Role::Machine, "2"),
        Reader::new().encoding("gbk").unwrap(),
        changeovers.into_iter().fold(dated(), Reader::changeovers),
    ];
    let forced = Layout::ALL.iter().map(|&layout| Reader::new().layout(layout));
    let others = Vec::from_iter(forced.chain(settled));
    // The length picks one of them, since all together would leave time for few inputs.
    for reader in [&Reader::new(), &others[bytes.len() % others.len()]] {
        if let Ok(shops) = reader.read(file) {
            check(&shops[0]);
        }
    }
}

fn check(shop: &Shop) {
    let order = Vec::from_iter(0..shop.instance().jobs());
    assert!(gantt(shop, &order).is_ok() && timetable(shop, &order).is_ok());
    for &layout in Layout::ALL.iter().filter(|layout| layout.omissions(shop).is_empty()) {
        let Ok(text) = write(shop, layout) else { continue };
        let copy = Reader::new().layout(layout).read(text.as_bytes()).expect(&text).remove(0);
        let parts = |shop: &Shop| (shop.instance().clone(), shop.decimals(), shop.unit());
        assert_eq!(parts(&copy), parts(shop), "{text}");
    }
}
