use std::path::PathBuf;

use anyhow::Result;
use flowblock::formats::{self, Layout, Shop};

use crate::{
    input::Source,
    output::{Target, has_extension, print, warn},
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
    pub fn write(&self, shop: &Shop, source: Option<&str>) -> Result<()> {
        let is_named = |layout: &Layout| {
            self.output.as_ref().is_some_and(|path| has_extension(path, layout.name()))
        };
        let layout = self
            .to
            .or([Layout::Csv, Layout::Tsv].into_iter().find(is_named))
            .unwrap_or(Layout::Json);
        let text = formats::write(shop, layout)?;
        if shop.instance().due_dates().is_some() && !layout.holds_due_dates() {
            warn(&format!(
                "the {layout} layout has no place for the due dates, which are left out"
            ));
        }
        if (shop.job_names().is_some() || shop.machine_names().is_some()) && !layout.holds_names() {
            warn(&format!("the {layout} layout has no place for names, which are left out"));
        }
        self.output
            .as_ref()
            .map_or_else(|| print(&text), |path| Target::new(path, source)?.write(&text))
    }
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    writing: Writing,
}

pub fn run(args: &Args) -> Result<()> {
    args.writing.write(&args.source.load()?.1, Some(&args.source.source))
}
