//! Finding and reading instances.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use anyhow::{Context, Result, bail, ensure};
use flowblock::{
    benchmark,
    formats::{self, DecimalMark, Layout, ReadOptions, Shop},
};

use crate::output::warn;

const MAX_BYTES: u64 = 1 << 29;

#[derive(clap::Args, Clone, Copy)]
pub struct Reading {
    /// Force a layout: taillard, machine-rows, job-rows, pairs, reldue, orlib, naderi, csv, tsv or json
    #[arg(long)]
    pub layout: Option<Layout>,
    /// Force the decimal mark: point or comma
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,
}

#[derive(clap::Args)]
pub struct Source {
    /// A file, - for standard input, ta001 to ta120, or ta001:3 with due dates (scenarios 1 to 4)
    #[arg(value_name = "INSTANCE")]
    pub source: String,
    /// Which instance of a file that holds several: its number from 1, or its name
    #[arg(long, value_name = "K")]
    instance: Option<String>,
    #[command(flatten)]
    reading: Reading,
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
        let mut bytes = Vec::new();
        let fits = size <= MAX_BYTES
            && reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 <= MAX_BYTES;
        ensure!(fits, "it is past the limit of {} MiB", MAX_BYTES >> 20);
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

impl Reading {
    /// Every instance of a file or a built-in name. A file wins over a name.
    pub fn load(self, source: &str) -> Result<Vec<Shop>> {
        if let Some(built_in) = benchmark::by_name(source).filter(|_| !Path::new(source).is_file())
        {
            return Ok(vec![built_in.with_context(|| source.to_owned())?.into()]);
        }
        let options = ReadOptions::new().layout(self.layout).decimal(self.decimal);
        formats::read(&read_bytes(Path::new(source))?, &options).with_context(|| source.to_owned())
    }
}

pub fn show_warnings(source: &str, shop: &Shop) {
    shop.warnings().iter().for_each(|warning| warn(&format!("{source}: {warning}")));
}

impl Source {
    /// The one instance meant, and what to call it.
    pub fn load(&self) -> Result<(String, Shop)> {
        let (source, mut shops) = (&self.source, self.reading.load(&self.source)?);
        let index = match &self.instance {
            None => (shops.len() == 1).then_some(0),
            Some(wanted) => match wanted.parse::<usize>() {
                Ok(number) if (1..=shops.len()).contains(&number) => Some(number - 1),
                _ => shops.iter().position(|shop| {
                    shop.name().is_some_and(|name| name.eq_ignore_ascii_case(wanted))
                }),
            },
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
        let shop = shops.swap_remove(index);
        show_warnings(source, &shop);
        Ok((label, shop))
    }
}
