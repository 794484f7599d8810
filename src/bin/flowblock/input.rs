//! Finding and reading instances.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use anyhow::{Context, Result, bail, ensure};
use flowblock::{
    Buffers, benchmark,
    formats::{DateOrder, DecimalMark, Layout, Reader, Role, Shop, Unit},
};

use crate::output::warn;

pub const MAX_BYTES: u64 = 1 << 29;

#[derive(clap::Args, Clone, Default)]
pub struct Reading {
    /// The places after each machine, whatever the file says: a number (0 is blocking), unlimited,
    /// no-wait, or a list such as 0,2,unlimited
    #[arg(long, value_name = "SPEC")]
    pub buffers: Option<Buffers>,
    /// Force a layout: taillard, machine-rows, job-rows, pairs, reldue, orlib, naderi, csv, tsv or json
    #[arg(long)]
    pub layout: Option<Layout>,
    /// Force the decimal mark: point or comma
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,
    /// Say what a sheet's column holds, by its caption or number: job, time, due, weight, release,
    /// family, setup, quantity, machine or ignore. Repeatable
    #[arg(long, value_name = "ROLE=CAPTION", value_parser = column)]
    pub column: Vec<(Role, String)>,
    /// The unit of numbers that name none: ms, s, min, h, d or wk
    #[arg(long)]
    pub unit: Option<Unit>,
    /// The date of time 0, such as '2026-03-02 08:00', for calendar due and release dates. Time then
    /// runs round the clock
    #[arg(long, value_name = "DATE")]
    pub plan_start: Option<String>,
    /// How to read a date such as 03/04/2026: day-first or month-first
    #[arg(long, value_name = "ORDER")]
    pub date_order: Option<DateOrder>,
    /// The file's code page, such as gbk, cp1251 or shift_jis
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The setup times between the sheet's families: a second file, or a sheet of the same workbook
    #[arg(long, value_name = "FILE|SHEET")]
    pub changeovers: Option<String>,
}

fn column(text: &str) -> Result<(Role, String)> {
    let (role, caption) = text.split_once('=').context("expected a form such as due=Deadline")?;
    Ok((role.parse()?, caption.to_owned()))
}

#[derive(clap::Args)]
pub struct InstanceFlags {
    /// A file, - for standard input, ta001 to ta150, or ta001:3 with due dates (scenarios 1 to 4)
    #[arg(value_name = "INSTANCE")]
    pub source: String,
    /// Which instance of a file that holds several: its number from 1, or its name or its sheet's
    #[arg(long, value_name = "K")]
    instance: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

/// The bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let (reader, size): (Box<dyn Read>, u64) = if path == Path::new("-") {
            (Box::new(io::stdin()), 0)
        } else {
            let file = File::open(path)?;
            let size = file.metadata()?.len();
            (Box::new(file), size)
        };
        let mut bytes = Vec::with_capacity(if size <= MAX_BYTES { size as usize } else { 0 });
        let fits = size <= MAX_BYTES
            && reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 <= MAX_BYTES;
        ensure!(fits, "it is past the limit of {} MiB", MAX_BYTES >> 20);
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

impl Reading {
    /// The files that are read besides the instance's.
    pub fn files(&self) -> Vec<String> {
        self.changeovers.iter().filter(|name| Path::new(name).exists()).cloned().collect()
    }

    fn reader(&self) -> Result<Reader> {
        let mut reader = Reader::new().layout(self.layout).decimal(self.decimal);
        reader = reader.unit(self.unit).date_order(self.date_order);
        for (role, caption) in &self.column {
            reader = reader.column(*role, caption);
        }
        if let Some(date) = &self.plan_start {
            reader = reader.plan_start(date)?;
        }
        if let Some(label) = &self.encoding {
            reader = reader.encoding(label)?;
        }
        Ok(match (self.files().first(), &self.changeovers) {
            (Some(file), _) => reader.changeovers(&read_bytes(Path::new(file))?),
            (None, Some(sheet)) => reader.changeover_sheet(sheet),
            (None, None) => reader,
        })
    }

    /// Every instance of a file or a built-in name. A file wins over a name.
    pub fn load(&self, source: &str) -> Result<Vec<Shop>> {
        self.load_sheet(source, None)
    }

    /// The same, but of a workbook only the `sheet` of that name.
    fn load_sheet(&self, source: &str, sheet: Option<&str>) -> Result<Vec<Shop>> {
        let reader = sheet.into_iter().fold(self.reader()?, Reader::sheet);
        let shops = match benchmark::by_name(source).filter(|_| !Path::new(source).is_file()) {
            Some(_) if self.changeovers.is_some() => {
                bail!("{source}: --changeovers needs a sheet with a column of families")
            }
            Some(built_in) => built_in.map(|instance| vec![instance.into()]),
            None => reader.read(&read_bytes(Path::new(source))?),
        };
        let with_buffers = |shop: Shop| match &self.buffers {
            Some(buffers) => shop.with_instance(shop.instance().with_buffers(buffers)?),
            None => Ok(shop),
        };
        shops
            .and_then(|shops| shops.into_iter().map(with_buffers).collect())
            .with_context(|| source.to_owned())
    }
}

pub fn show_warnings(source: &str, shop: &Shop) {
    shop.warnings().iter().for_each(|warning| warn(&format!("{source}: {warning}")));
}

fn is_named(shop: &Shop, wanted: &str) -> bool {
    shop.name().is_some_and(|name| name.to_lowercase() == wanted.to_lowercase())
}

impl InstanceFlags {
    /// The one instance meant, and what to call it.
    pub fn load(&self) -> Result<(String, Shop)> {
        let (source, mut loaded) = (&self.source, self.reading.load(&self.source));
        let position = |shops: &[Shop], wanted: &str| match wanted.parse::<usize>() {
            Ok(number) if (1..=shops.len()).contains(&number) => Some(number - 1),
            _ => shops.iter().position(|shop| is_named(shop, wanted)),
        };
        // A sheet that was passed over is read when it is asked for, or says why it cannot be.
        if let Some(wanted) = self.instance.as_deref()
            && !loaded.as_ref().is_ok_and(|shops| position(shops, wanted).is_some())
            && Path::new(source).is_file()
            && wanted.parse::<u8>().is_err()
        {
            loaded = self.reading.load_sheet(source, Some(wanted));
        }
        let mut shops = loaded?;
        let index = match &self.instance {
            None => (shops.len() == 1).then_some(0),
            Some(wanted) => position(&shops, wanted),
        };
        let Some(index) = index else {
            let entry = |(shop, number): (&Shop, usize)| {
                let (jobs, machines) = (shop.instance().jobs(), shop.instance().machines());
                format!(
                    "\n  {number}: {}{jobs} jobs, {machines} machines",
                    shop.name().map_or(String::new(), |name| format!("{name}, "))
                )
            };
            let trouble = match &self.instance {
                Some(wanted) => format!("has no instance '{wanted}'"),
                None => format!("holds {} instances", shops.len()),
            };
            bail!(
                "{source} {trouble}; choose one with --instance:{}",
                shops.iter().zip(1..).map(entry).collect::<String>()
            );
        };
        let label =
            if shops.len() == 1 { source.clone() } else { format!("{source}#{}", index + 1) };
        if let Some(wanted) = &self.instance
            && let Some(named) = shops.iter().position(|shop| is_named(shop, wanted))
            && named != index
        {
            warn(&format!(
                "{source}: --instance {wanted} takes instance number {wanted}, counted from 1; for the one named '{wanted}', use --instance {}",
                named + 1
            ));
        }
        let shop = shops.swap_remove(index);
        show_warnings(source, &shop);
        Ok((label, shop))
    }
}
