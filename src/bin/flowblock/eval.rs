use anyhow::{Context, Result};
use flowblock::{Objective, formats::Shop};

use crate::{
    input::InstanceFlags,
    line,
    output::note,
    sequence::{Given, Naming, Saved},
    solution::{Outcome, Showing},
};

#[derive(clap::Args)]
pub struct EvalArgs {
    #[command(flatten)]
    source: InstanceFlags,
    /// Job numbers from 1 or names, such as "3 1 2", a saved solution or a timetable [default: file
    /// order]
    #[arg(long, visible_alias = "solution", value_name = "JOBS|FILE")]
    sequence: Option<String>,
    #[command(flatten)]
    naming: Naming,
    /// flowtime, tardiness, makespan, weighted-flowtime or weighted-tardiness [default: a saved
    /// solution's, or flowtime]
    #[arg(long)]
    objective: Option<Objective>,
    #[command(flatten)]
    showing: Showing,
}

impl EvalArgs {
    /// The jobs of `shop` on the line of `saved`, unless --buffers asks for another.
    fn on_saved_line(&self, shop: &Shop, saved: &Saved) -> Option<Shop> {
        let own = saved.own_shop(shop)?;
        let has_same_buffers = own.instance().buffers() == shop.instance().buffers();
        if self.source.reading.buffers.is_some() && !has_same_buffers {
            return None;
        }
        let line = line::describe(shop.instance());
        if line != line::describe(own.instance()) {
            note(&format!("{}, and is evaluated there, not on '{line}'", saved.origin(&own)));
        }
        Some(own)
    }
}

pub fn run(args: &EvalArgs) -> Result<()> {
    let (label, shop) = args.source.load()?;
    let given = args.sequence.as_ref().map(|argument| Given::read(&shop, argument)).transpose()?;
    let outputs = args.showing.prepare(&args.source, &shop, given.as_ref())?;
    let saved = given.as_ref().and_then(Given::saved);
    let shop = saved.and_then(|saved| args.on_saved_line(&shop, saved)).unwrap_or(shop);
    let sequence = match &given {
        Some(given) => given.complete(&shop, args.naming.jobs_by)?,
        None => (0..shop.instance().jobs()).collect(),
    };
    let objective = args.objective.or(saved.and_then(|saved| saved.objective)).unwrap_or_default();
    shop.check_objective(objective).context(label.clone())?;
    outputs.show(&Outcome {
        label: &label,
        shop: &shop,
        objective,
        sequence: &sequence,
        run: (),
        rows: Vec::new(),
    })
}
