use std::path::PathBuf;

use anyhow::{Result, ensure};
use flowblock::formats::{self, Layout, Shop};

use crate::{
    input::{InstanceFlags, MAX_BYTES},
    output::{OutputFile, OutputKind, has_extension, print, warn},
};

#[derive(clap::Args)]
pub struct Writing {
    /// The layout to write [default: by the extension .csv or .tsv, or else json]
    #[arg(long, value_name = "LAYOUT")]
    to: Option<Layout>,
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Writing {
    pub fn write(&self, shop: &Shop, inputs: &[String]) -> Result<()> {
        let is_named = |layout: &Layout| {
            self.output.as_ref().is_some_and(|path| has_extension(path, layout.name()))
        };
        let layout = self
            .to
            .or([Layout::Csv, Layout::Tsv].into_iter().find(is_named))
            .unwrap_or(Layout::Json);
        let text = formats::write(shop, layout)?;
        ensure!(
            text.len() as u64 <= MAX_BYTES,
            "as {layout} it is past the {} MiB that can be read back",
            MAX_BYTES >> 20
        );
        for part in layout.omissions(shop) {
            let verb = if part.ends_with('s') { "are" } else { "is" };
            warn(&format!("the {layout} layout has no place for {part}, which {verb} left out"));
        }
        self.output.as_ref().map_or_else(
            || print(&text),
            |path| OutputFile::new(path, OutputKind::Instance, inputs)?.write(&text),
        )
    }
}

#[derive(clap::Args)]
pub struct ConvertArgs {
    #[command(flatten)]
    source: InstanceFlags,
    #[command(flatten)]
    writing: Writing,
}

pub fn run(args: &ConvertArgs) -> Result<()> {
    let inputs = [vec![args.source.source.clone()], args.source.reading.files()].concat();
    args.writing.write(&args.source.load()?.1, &inputs)
}
