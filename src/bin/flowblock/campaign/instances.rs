//! Finding the problem that a stored run was made on.

use std::{
    collections::{HashMap, hash_map::Entry},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use flowblock::{Objective, benchmark, formats::Shop};

use super::{
    Record,
    flags::{flags_of, parse_reading},
};
use crate::{fingerprint::fingerprint, line, output::note, stored::StoredLine};

/// The flag that can name a second file, which moves with the instance's.
const CHANGEOVERS: &str = "--changeovers=";

/// An instance on a line, with an objective.
pub struct RecordedProblem {
    pub shop: Shop,
    pub objective: Objective,
    pub fingerprint: String,
    pub line: String,
}

impl RecordedProblem {
    pub fn new(shop: Shop, objective: Objective) -> Self {
        let (fingerprint, line) = (fingerprint(&shop, objective), line::describe(shop.instance()));
        Self { shop, objective, fingerprint, line }
    }
}

/// A file or built-in name, and the flags to read it with.
type RecordedSource = (String, Vec<String>);

/// The instances that one campaign file names. Each is read once.
pub struct Instances<'a> {
    campaign: &'a Path,
    /// Where to look first.
    folder: Option<&'a Path>,
    shops: HashMap<RecordedSource, Vec<Shop>>,
    problems: HashMap<(RecordedSource, usize, StoredLine, Objective), RecordedProblem>,
    files_read: Vec<PathBuf>,
}

impl<'a> Instances<'a> {
    pub fn new(campaign: &'a Path, folder: Option<&'a Path>) -> Self {
        Self {
            campaign,
            folder,
            shops: HashMap::new(),
            problems: HashMap::new(),
            files_read: Vec::new(),
        }
    }

    pub fn into_files_read(self) -> Vec<PathBuf> {
        self.files_read
    }

    pub fn problem(&mut self, record: &Record, line: StoredLine) -> Result<&RecordedProblem> {
        let source = (record.instance.clone(), flags_of(record));
        if !self.shops.contains_key(&source) {
            let shops = self.load(&source)?;
            self.shops.insert(source.clone(), shops);
        }
        let (part, objective) = (record.part.unwrap_or(1), record.objective.parse()?);
        let shop = self.shops[&source]
            .get(part.wrapping_sub(1))
            .context("the instance's file has no such part")?;
        Ok(match self.problems.entry((source, part, line.clone(), objective)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                let in_file = line::describe(shop.instance());
                if line == StoredLine::Bare && in_file != line::BARE {
                    note(&format!(
                        "version-1 runs are for the bare blocking line, so those on {} are evaluated there, not on '{in_file}'",
                        record.instance
                    ));
                }
                slot.insert(RecordedProblem::new(line.applied_to(shop)?, objective))
            }
        })
    }

    fn load(&mut self, (name, flags): &RecordedSource) -> Result<Vec<Shop>> {
        let relocated = |flag: &String| {
            let file = flag.strip_prefix(CHANGEOVERS).and_then(|file| self.find(Path::new(file)));
            file.map_or_else(|| flag.clone(), |file| format!("{CHANGEOVERS}{}", file.display()))
        };
        let reading = parse_reading(&Vec::from_iter(flags.iter().map(relocated)))?;
        match self.find(Path::new(name)) {
            Some(file) => reading.load(&file.to_string_lossy()),
            None if benchmark::by_name(name).is_some() => reading.load(name),
            None => bail!("cannot find {name}; `report` takes its folder as --instances"),
        }
    }

    /// Finds a file that is about to be read.
    fn find(&mut self, path: &Path) -> Option<PathBuf> {
        let moved = self.folder.iter().flat_map(|folder| {
            [folder.join(path), folder.join(path.file_name().unwrap_or_default())]
        });
        let mut places = moved.chain([path.to_owned(), self.campaign.with_file_name(path)]);
        let file = places.find(|it| it.is_file())?;
        self.files_read.push(file.clone());
        Some(file)
    }
}
