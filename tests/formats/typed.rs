//! The shop of `TIMES` as people type it.

use flowblock::formats::{Reader, Shop};

use crate::{TIMES, detect};

pub const JOBS: [&str; 4] = ["Door", "Frame", "Stool", "Shelf"];
pub const MACHINES: [&str; 3] = ["Saw", "Drill", "Paint"];

/// A line for each job, with `{job}`, `{n}` from 1, `{i}` from 0, `{a}`, `{b}` and `{c}` filled in.
pub fn by_job(captions: &str, row: &str) -> String {
    let line = |(index, [a, b, c]): (usize, [i64; 3])| {
        let numbers =
            [("{n}", index as i64 + 1), ("{i}", index as i64), ("{a}", a), ("{b}", b), ("{c}", c)];
        let row = row.replace("{job}", JOBS[index]) + "\n";
        numbers.iter().fold(row, |row, (mark, number)| row.replace(mark, &number.to_string()))
    };
    format!("{captions}\n") + &TIMES.into_iter().enumerate().map(line).collect::<String>()
}

pub fn plain() -> String {
    by_job("Job,Saw,Drill,Paint", "{job},{a},{b},{c}")
}

/// `sheet` with one more column at the right, whose cells are between bars.
pub fn extended(sheet: &str, cells: &str) -> String {
    sheet.lines().zip(cells.split('|')).map(|(line, cell)| format!("{line},{cell}\n")).collect()
}

pub fn with_column(caption: &str, cells: &str) -> String {
    extended(&plain(), &format!("{caption}|{cells}"))
}

pub fn by_machine(captions: &str, names: [&str; 3], separator: &str) -> String {
    let line = |machine: usize| {
        let times = TIMES.map(|row| row[machine].to_string()).join(separator);
        format!("{}{separator}{times}\n", names[machine])
    };
    format!("{captions}\n") + &(0..3).map(line).collect::<String>()
}

/// A line for each operation, with `{job}`, `{n}`, `{machine}`, `{m}` from 1 and `{time}` filled in.
pub fn by_operation(captions: &str, row: &str) -> String {
    let line = |index: usize| {
        let (job, machine) = (index / 3, index % 3);
        (row.replace("{job}", JOBS[job]).replace("{machine}", MACHINES[machine]))
            .replace("{n}", &(job + 1).to_string())
            .replace("{m}", &(machine + 1).to_string())
            .replace("{time}", &TIMES[job][machine].to_string())
            + "\n"
    };
    format!("{captions}\n") + &(0..12).map(line).collect::<String>()
}

pub fn times(shop: &Shop) -> Vec<Vec<i64>> {
    let instance = shop.instance();
    (0..instance.jobs()).map(|job| instance.job_times(job).unwrap().to_vec()).collect()
}

pub fn read_with(reader: &Reader, text: impl AsRef<[u8]>) -> Shop {
    let text = text.as_ref();
    let shops = reader.read(text);
    shops.unwrap_or_else(|error| panic!("{error}: {}", String::from_utf8_lossy(text))).remove(0)
}

/// The shop in `text`, which must have the right times and no warning.
#[track_caller]
pub fn clean(text: &str) -> Shop {
    let shop = detect(text);
    assert!(times(&shop) == TIMES && shop.warnings().is_empty(), "{text}{shop:?}");
    shop
}

/// The shop in `text`, which must have one warning, with `words` in it.
#[track_caller]
pub fn warned(text: &str, words: &str) -> Shop {
    let shop = detect(text);
    assert!(
        matches!(shop.warnings(), [only] if only.contains(words)),
        "{text}{:?}",
        shop.warnings()
    );
    shop
}

#[track_caller]
pub fn refused(reader: &Reader, text: impl AsRef<[u8]>, words: &str) {
    let (text, outcome) = (String::from_utf8_lossy(text.as_ref()), reader.read(text.as_ref()));
    let message = outcome.map(|_| ()).expect_err(&text).to_string();
    assert!(message.contains(words), "{text}{message}");
}

/// Checks that `shop` has one warning for each of `parts`, which holds that part, and no other.
#[track_caller]
pub fn assert_warns(shop: &Shop, parts: &[&str]) {
    let warnings = shop.warnings();
    let is_told = |part: &&str| warnings.iter().any(|warning| warning.contains(part));
    assert!(warnings.len() == parts.len() && parts.iter().all(is_told), "{parts:?}: {warnings:?}");
}
