//! The instances of a campaign.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use flowblock::Objective;

use crate::{
    campaign::RecordedProblem,
    input::{self, Reading},
};

pub struct Case {
    pub source: String,
    /// Which instance of a file that holds several, from 1.
    pub part: Option<usize>,
    pub problem: RecordedProblem,
}

pub fn load(sources: &[String], reading: &Reading, objective: Objective) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for source in sources.iter().map(|it| expand(it)).collect::<Result<Vec<_>>>()?.concat() {
        ensure!(
            source != "-",
            "a campaign needs files that its report can read again, not standard input"
        );
        let shops = reading.load(&source)?;
        let is_alone = shops.len() == 1;
        for (shop, part) in shops.into_iter().zip(1..) {
            shop.check_objective(objective).context(source.clone())?;
            input::show_warnings(&source, &shop);
            cases.push(Case {
                source: source.clone(),
                part: (!is_alone).then_some(part),
                problem: RecordedProblem::new(shop, objective),
            });
        }
    }
    Ok(cases)
}

/// The names in a range of built-in instances, or else `source` itself.
fn expand(source: &str) -> Result<Vec<String>> {
    let parse = |name: &str| {
        let (number, scenario) = name
            .split_once(':')
            .map_or((name, String::new()), |(number, it)| (number, format!(":{it}")));
        Some((number.to_lowercase().strip_prefix("ta")?.parse::<u8>().ok()?, scenario))
    };
    let ends = source.split_once("..").and_then(|(first, last)| parse(first).zip(parse(last)));
    let Some(((first, own), (last, scenario))) = ends.filter(|_| !Path::new(source).exists())
    else {
        return Ok(vec![source.to_owned()]);
    };
    ensure!(
        first <= last && (own.is_empty() || own == scenario),
        "{source}: expected a rising range with one scenario"
    );
    Ok((first..=last).map(|number| format!("ta{number:03}{scenario}")).collect())
}
