//! The reader of sheets and workbooks.

use std::{
    fmt::{Debug, Display},
    hash::Hash,
    str::FromStr,
};

use flowblock::{
    Error, Instance, Objective, Result,
    formats::{self, DateOrder, DecimalMark, Layout, ReadOptions, Reader, Role, Shop, Unit},
};

use crate::Plain;

fn date_order() {
    implements!(DateOrder: Plain + Copy + Debug + Eq + Hash + FromStr<Err = Error>);
    let _ = [DateOrder::DayFirst, DateOrder::MonthFirst];
    let _: fn(DateOrder) -> &'static str = DateOrder::name;
}

fn unit() {
    implements!(Unit: Plain + Copy + Debug + Ord + Hash + Display + FromStr<Err = Error>);
    let _ = [Unit::Millisecond, Unit::Second, Unit::Minute, Unit::Hour, Unit::Day, Unit::Week];
    let _: fn(Unit) -> &'static str = Unit::name;
}

fn role() {
    implements!(Role: Plain + Copy + Debug + Eq + Hash + FromStr<Err = Error>);
    let _ = [Role::Job, Role::Time, Role::Due, Role::Weight, Role::Release];
    let _ = [Role::Family, Role::Setup, Role::Machine, Role::Ignore];
    let _: fn(Role) -> &'static str = Role::name;
}

fn reader() {
    implements!(Reader: Plain + Clone + Debug + Default + From<ReadOptions>);
    let _: fn() -> Reader = Reader::new;
    let _: fn(Reader, Role, &str) -> Reader = Reader::column;
    let _: fn(Reader, &str) -> Result<Reader> = Reader::encoding;
    let _: fn(Reader, &str) -> Result<Reader> = Reader::plan_start;
    let _: fn(Reader, &str) -> Reader = Reader::sheet;
    let _: fn(Reader, &[u8]) -> Reader = Reader::changeovers;
    let _: fn(Reader, &str) -> Reader = Reader::changeover_sheet;
    let _: fn(&Reader, &[u8]) -> Result<Vec<Shop>> = Reader::read;
    fn layout(it: Reader, layout: impl Into<Option<Layout>>) -> Reader {
        Reader::layout(it, layout)
    }
    fn decimal(it: Reader, decimal: impl Into<Option<DecimalMark>>) -> Reader {
        Reader::decimal(it, decimal)
    }
    fn unit(it: Reader, unit: impl Into<Option<Unit>>) -> Reader {
        Reader::unit(it, unit)
    }
    fn date_order(it: Reader, order: impl Into<Option<DateOrder>>) -> Reader {
        Reader::date_order(it, order)
    }
}

fn shop() {
    let _: fn(&Shop, Instance) -> Result<Shop> = Shop::with_instance;
    let _: fn(&Shop) -> Option<Unit> = Shop::unit;
    let _: fn(&Shop) -> Option<&str> = Shop::plan_start;
    let _: fn(&Shop, usize) -> bool = Shop::has_due_date;
    let _: fn(&Shop, Objective) -> Result<()> = Shop::check_objective;
    let _: fn(&Shop) -> Option<&str> = Shop::reading;
    let _: fn(Layout, &Shop) -> Vec<&'static str> = Layout::omissions;
    let _: fn(usize, usize, usize) -> Result<()> = formats::check_size;
}
