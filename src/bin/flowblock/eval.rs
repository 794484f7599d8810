use anyhow::Result;
use flowblock::Objective;

use crate::{
    input::Source,
    solution::{Outcome, Showing, read_sequence},
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    /// Job numbers from 1 or names, such as "3 1 2", or a saved solution [default: file order]
    #[arg(long, visible_alias = "solution", value_name = "JOBS|FILE")]
    sequence: Option<String>,
    /// flowtime, tardiness or makespan [default: a saved solution's, or flowtime]
    #[arg(long)]
    objective: Option<Objective>,
    #[command(flatten)]
    showing: Showing,
}

pub fn run(args: &Args) -> Result<()> {
    let (label, shop) = args.source.load()?;
    let outputs = args.showing.prepare(&args.source.source)?;
    let (sequence, saved_objective) = match &args.sequence {
        Some(given) => read_sequence(&shop, given)?,
        None => ((0..shop.instance().jobs()).collect(), None),
    };
    let objective = args.objective.or(saved_objective).unwrap_or_default();
    outputs.show(Outcome {
        label: &label,
        shop: &shop,
        objective,
        sequence: &sequence,
        run: (),
        lines: Vec::new(),
    })
}
