//! Finding and reading instances, and parsing the flags that subcommands share.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
    time::Duration,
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

pub fn non_negative(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|number| (0.0..=1e12).contains(number))
        .context("expected a number from 0 to 1e12")
}

pub fn seconds(text: &str) -> Result<Duration> {
    non_negative(text).map(Duration::from_secs_f64)
}

/// Bytes from a number of MiB, or from one with a unit such as `512M` or `2GiB`.
pub fn memory(text: &str) -> Result<usize> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[number.len()..].to_lowercase().as_str() {
        "k" | "kb" | "kib" => 10,
        "" | "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        _ => bail!("expected MiB, or a size such as 512M or 2G"),
    };
    Ok((non_negative(number.trim())? * f64::from(1 << shift)) as usize)
}

/// `first..last` with both ends included, or one number.
pub fn inclusive_range(text: &str) -> Result<std::ops::RangeInclusive<u64>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let ends = first.trim().parse().ok().zip(last.trim_start_matches('=').trim().parse().ok());
    let (first, last) = ends
        .filter(|(first, last)| first <= last)
        .context("expected a whole number, or a rising range such as 1..5")?;
    Ok(first..=last)
}
