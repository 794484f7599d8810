//! Any bytes are read or refused without a panic, and what is read survives every layout.
#![no_main]

use flowblock::formats::{Layout, ReadOptions, gantt, read, timetable, write};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for layout in Layout::ALL.iter().copied().map(Some).chain([None]) {
        let Ok(shops) = read(bytes, &ReadOptions::new().layout(layout)) else { continue };
        let (shop, order) = (&shops[0], Vec::from_iter(0..shops[0].instance().jobs()));
        assert!(gantt(shop, &order).is_ok() && timetable(shop, &order).is_ok());
        let has_due_dates = shop.instance().due_dates().is_some();
        for &layout in
            Layout::ALL.iter().filter(|layout| layout.holds_due_dates() || !has_due_dates)
        {
            let Ok(text) = write(shop, layout) else { continue };
            let copy = read(text.as_bytes(), &ReadOptions::new().layout(layout)).unwrap().remove(0);
            assert_eq!(
                (copy.instance(), copy.decimals()),
                (shop.instance(), shop.decimals()),
                "{text}"
            );
        }
    }
});
