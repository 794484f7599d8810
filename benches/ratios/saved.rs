//! The results of a run as a CSV file, with a row for each contestant of each benchmark.

use std::{fs, io, path::Path};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use crate::{machine::Machine, race::Finish};

const FORMAT: &str = "flowblock-speeds";
const VERSION: u32 = 1;

pub struct Results {
    pub machine: Machine,
    pub figures: Vec<Figure>,
}

/// One contestant's nanoseconds for a `unit` of a benchmark.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub benchmark: String,
    pub contestant: String,
    pub unit: String,
    pub turns: usize,
    pub median_ns: f64,
    pub fastest_ns: f64,
    pub upper_quartile_ns: f64,
    /// How fast the machine was during that race.
    pub peak_cells_per_ns: f64,
    /// About 1 if the race had a core to itself.
    pub core_share: f64,
}

#[derive(Serialize, Deserialize)]
struct Stamp {
    format: String,
    version: u32,
}

impl Figure {
    pub fn all_of(benchmark: &str, unit: &str, finish: &Finish) -> impl Iterator<Item = Self> {
        let rounded = |value: f64| format!("{value:.4e}").parse().expect("a number");
        finish.timings.iter().map(move |timing| Self {
            benchmark: benchmark.to_owned(),
            contestant: timing.name.clone(),
            unit: unit.to_owned(),
            turns: timing.turns,
            median_ns: rounded(timing.median),
            fastest_ns: rounded(timing.fastest),
            upper_quartile_ns: rounded(timing.upper_quartile),
            peak_cells_per_ns: rounded(finish.peak.recip()),
            core_share: rounded(finish.core_share),
        })
    }

    fn check(&self) -> Result<()> {
        let values = [
            self.median_ns,
            self.fastest_ns,
            self.upper_quartile_ns,
            self.peak_cells_per_ns,
            self.core_share,
        ];
        ensure!(values.iter().all(|&it| it.is_finite() && it > 0.0), "a figure is not above 0");
        Ok(())
    }
}

impl Results {
    pub fn read(path: &Path) -> Result<Self> {
        let read = || Self::parse(&fs::read(path)?);
        read().with_context(|| format!("cannot read the results in {}", crate::paths::shown(path)))
    }

    fn parse(bytes: &[u8]) -> Result<Self> {
        let mut reader = csv::Reader::from_reader(bytes);
        let headers =
            reader.headers().ok().filter(|headers| headers.iter().any(|it| it == "benchmark"));
        let headers = headers.context("it was not written by --save")?.clone();
        let (mut machine, mut figures) = (None, Vec::new());
        for (record, line) in reader.records().zip(2..) {
            let mut read_row = |record: csv::StringRecord| {
                let Stamp { format, version } = record.deserialize(Some(&headers))?;
                ensure!(format == FORMAT, "it was not written by --save");
                ensure!(
                    version == VERSION,
                    "it has version {version}, and this release reads {VERSION}"
                );
                let own: Machine = record.deserialize(Some(&headers))?;
                ensure!(*machine.get_or_insert(own.clone()) == own, "it holds more than one run");
                let figure: Figure = record.deserialize(Some(&headers))?;
                figure.check().map(|()| figures.push(figure))
            };
            read_row(record?).with_context(|| format!("line {line}"))?;
        }
        Ok(Self { machine: machine.context("it has no figures")?, figures })
    }

    /// Fails now if [`Self::write`] would, or would destroy a file of another kind.
    pub fn check_target(path: &Path) -> Result<()> {
        let check = || {
            match fs::metadata(path) {
                Ok(found) if !found.is_file() => bail!("it is no plain file"),
                Ok(found) if found.len() > 0 && Self::parse(&fs::read(path)?).is_err() => {
                    bail!("it holds something other than results, and is left as it is")
                }
                Err(error) if error.kind() != io::ErrorKind::NotFound => bail!(error),
                _ => (),
            }
            Ok(fs::File::options().append(true).create(true).open(path).and_then(|file| {
                if file.metadata()?.len() == 0 { fs::remove_file(path) } else { Ok(()) }
            })?)
        };
        check().with_context(|| format!("cannot save to {}", crate::paths::shown(path)))
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let write = || {
            let mut writer = csv::Writer::from_writer(Vec::new());
            let stamp = Stamp { format: FORMAT.to_owned(), version: VERSION };
            for figure in &self.figures {
                writer.serialize((figure, &self.machine, &stamp))?;
            }
            anyhow::Ok(fs::write(path, writer.into_inner()?)?)
        };
        write().with_context(|| format!("cannot save to {}", crate::paths::shown(path)))
    }
}
