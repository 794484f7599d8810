//! Any bytes are read or refused without a panic, whatever the options. What is read survives every
//! layout that says it leaves nothing out.
#![no_main]

use flowblock::formats::{
    DateOrder, DecimalMark, Layout, Reader, Role, Shop, Unit, gantt, timetable, write,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // What follows a form feed is a second file, with the changeovers.
    let mut files = bytes.splitn(2, |&byte| byte == b'\x0C');
    let (file, changeovers) = (files.next().unwrap_or_default(), files.next());
    let dated = Reader::new().unit(Unit::Minute).plan_start("2026-03-02 08:00").unwrap();
    let settled = [
        dated.clone().column(Role::Due, "2").column(Role::Weight, "3"),
        dated.clone().column(Role::Release, "2").date_order(DateOrder::MonthFirst),
        dated.clone().column(Role::Setup, "2").decimal(DecimalMark::Comma),
        Reader::new().column(Role::Job, "1").column(Role::Machine, "2"),
        Reader::new().encoding("gbk").unwrap(),
        changeovers.into_iter().fold(dated, Reader::changeovers),
    ];
    let layouts = Layout::ALL.iter().copied().map(Some).chain([None]);
    for reader in layouts.map(|layout| Reader::new().layout(layout)).chain(settled) {
        if let Ok(shops) = reader.read(file) {
            check(&shops[0]);
        }
    }
});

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
