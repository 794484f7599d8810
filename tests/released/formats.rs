//! Readers and writers.

use std::{
    borrow::Cow,
    fmt::{Debug, Display},
    hash::Hash,
    str::FromStr,
};

use flowblock::{
    Error, Instance, Result,
    formats::{self, DecimalMark, Layout, ReadOptions, Shop},
};

use crate::Plain;

fn decimal_mark() {
    implements!(DecimalMark: Plain + Copy + Debug + Eq + Hash + FromStr<Err = Error>);
    let _ = |(DecimalMark::Point | DecimalMark::Comma): DecimalMark| ();
    let _: fn(DecimalMark) -> &'static str = DecimalMark::name;
}

fn shop() {
    implements!(Shop: Plain + Clone + Debug + Eq + From<Instance>);
    let _: fn(&Shop) -> &Instance = Shop::instance;
    let _: fn(&Shop) -> u32 = Shop::decimals;
    let _: fn(&Shop) -> Option<&str> = Shop::name;
    let _: fn(&Shop) -> Option<&[String]> = Shop::job_names;
    let _: fn(&Shop) -> Option<&[String]> = Shop::machine_names;
    let _: fn(&Shop, usize) -> String = Shop::job_name;
    let _: fn(&Shop, usize) -> String = Shop::machine_name;
    let _: fn(&Shop) -> &[String] = Shop::warnings;
    let _: fn(&Shop, i64) -> String = Shop::format;
    let _: fn(&Shop, &str) -> Result<i64> = Shop::parse;
}

fn layout() {
    implements!(Layout: Plain + Copy + Debug + Eq + Hash + Display + FromStr<Err = Error>);
    let _ = [
        Layout::Taillard,
        Layout::MachineRows,
        Layout::JobRows,
        Layout::Pairs,
        Layout::Reldue,
        Layout::Orlib,
        Layout::Naderi,
        Layout::Csv,
        Layout::Tsv,
        Layout::Json,
    ];
    const _: &[Layout] = Layout::ALL;
    let _: fn(Layout) -> &'static str = Layout::name;
    let _: fn(Layout) -> bool = Layout::holds_due_dates;
    let _: fn(Layout) -> bool = Layout::holds_names;
}

fn read_options() {
    implements!(ReadOptions: Plain + Copy + Debug + Default);
    let _: fn() -> ReadOptions = ReadOptions::new;
    fn layout(it: ReadOptions, layout: impl Into<Option<Layout>>) -> ReadOptions {
        ReadOptions::layout(it, layout)
    }
    fn decimal(it: ReadOptions, decimal: impl Into<Option<DecimalMark>>) -> ReadOptions {
        ReadOptions::decimal(it, decimal)
    }
}

fn formats_functions() {
    let _: fn(&[u8]) -> Result<Cow<'_, str>> = formats::decode;
    let _: fn(&Shop, &[usize]) -> Result<String> = formats::gantt;
    let _: fn(&Shop, &[usize]) -> Result<String> = formats::timetable;
    let _: fn(&Shop, Layout) -> Result<String> = formats::write;
    let _: fn(&[u8], &ReadOptions) -> Result<Vec<Shop>> = formats::read;
}
