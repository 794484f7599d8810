//! What an output holds, and the extensions that would promise something else.

use std::path::Path;

use anyhow::{Result, bail};

/// Other programs open a file by these. Any other extension is the user's own, and promises nothing.
const WELL_KNOWN: &str = "csv tsv svg xlsx xlsm xlsb xltx xls ods fods numbers pdf doc docx odt rtf \
    ppt pptx html htm xml md yaml yml toml ics mpp png jpg jpeg gif webp bmp tif tiff eps svgz \
    parquet feather arrow h5 npy npz pkl mat db sqlite gz zip bz2 xz zst 7z tar";

#[derive(Clone, Copy)]
pub enum OutputKind {
    Solution,
    Instance,
    Chart,
    Campaign,
    FailingInstance,
}

impl OutputKind {
    pub fn check(self, path: &Path) -> Result<()> {
        let (own, choices): (&[&str], _) = match self {
            Self::Solution => (&["csv", "xlsx"], "a solution is written as .json, .csv or .xlsx"),
            Self::Instance => {
                (&["csv", "tsv"], "an instance is written as .json, .csv, .tsv or text")
            }
            Self::Chart => (&["svg"], "a chart is written as .svg"),
            Self::Campaign => (&[], "a campaign is written as .jsonl"),
            Self::FailingInstance => (&[], "a failing instance is written as .json"),
        };
        match WELL_KNOWN.split(' ').find(|it| has_extension(path, it) && !own.contains(it)) {
            Some(other) => bail!("cannot write {}: {choices}, not as .{other}", path.display()),
            None => Ok(()),
        }
    }
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
