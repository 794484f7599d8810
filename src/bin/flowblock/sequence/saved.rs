//! A saved solution.

use anyhow::{Result, anyhow, ensure};
use flowblock::{Objective, Schedule, formats::Shop};
use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use super::{from_numbers, matching::GivenJob};
use crate::{
    fingerprint::fingerprint,
    line,
    output::{note, warn},
    stored::{Heading, SOLUTION_FORMAT, StoredLine},
};

#[derive(Deserialize)]
struct Fields {
    instance: Option<String>,
    fingerprint: Option<String>,
    objective: Option<String>,
    value: Option<Box<RawValue>>,
    sequence: Vec<usize>,
    /// Only a hint needs these, so nothing here is a reason to refuse the file.
    #[serde(default)]
    job_names: Value,
}

pub struct Saved {
    fields: Fields,
    line: StoredLine,
    pub objective: Option<Objective>,
}

impl Saved {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let line = serde_json::from_str::<Heading>(text)?.check(SOLUTION_FORMAT)?;
        let fields: Fields = serde_json::from_str(text)?;
        let objective = fields.objective.as_deref().map(str::parse).transpose()?;
        Ok(Self { fields, line, objective })
    }

    /// The jobs of `shop` on the line of this solution, unless it belongs to other jobs.
    pub fn own_shop(&self, shop: &Shop) -> Option<Shop> {
        let own = self.line.applied_to(shop).ok()?;
        let expected = || fingerprint(&own, self.objective.unwrap_or_default());
        self.fields.fingerprint.as_ref().is_none_or(|found| *found == expected()).then_some(own)
    }

    /// Says which line the solution is for, and why.
    pub fn origin(&self, own: &Shop) -> String {
        match self.line {
            StoredLine::Bare => "a version-1 solution is for the bare blocking line".to_owned(),
            _ => format!("this solution is for the line '{}'", line::describe(own.instance())),
        }
    }

    pub(super) fn complete(&self, shop: &Shop) -> Result<Vec<usize>> {
        let own = self.own_shop(shop).ok_or_else(|| {
            let name = self.fields.instance.as_ref();
            let which = name.map_or(String::new(), |name| format!(" ({})", name.escape_debug()));
            anyhow!(
                "this solution belongs to another instance{which}: the times, dates, weights or setups differ"
            )
        })?;
        let (buffers, line) = (own.instance().buffers(), line::describe(shop.instance()));
        ensure!(
            buffers == shop.instance().buffers(),
            "{}, not for '{line}': it needs --buffers {buffers}",
            self.origin(&own)
        );
        let sequence = from_numbers(shop, &self.fields.sequence)?;
        if line != line::describe(own.instance()) {
            note(&format!("{}, so its value may differ on '{line}'", self.origin(&own)));
        }
        if let (Some(objective), Some(value)) = (self.objective, &self.fields.value) {
            let actual = Schedule::new(own.instance(), &sequence)?.cost(objective)?;
            if own.parse(value.get()) != Ok(actual) {
                warn(&format!(
                    "the saved {objective} is {value}, but the sequence gives {}",
                    own.format(actual)
                ));
            }
        }
        Ok(sequence)
    }

    /// Whether its numbers can stand in for names that `shop` lacks. Not if both have names and
    /// the times differ too, for then these are other jobs.
    pub(super) fn may_go_by_number(&self, shop: &Shop) -> bool {
        !self.fields.job_names.is_array()
            || shop.job_names().is_none()
            || (self.fields.fingerprint.is_some() && self.own_shop(shop).is_some())
    }

    pub(super) fn items(&self) -> Vec<GivenJob> {
        let item = |&number: &usize| {
            let name = self.fields.job_names[number.wrapping_sub(1)].as_str();
            GivenJob { number: Some(number), ..GivenJob::new(name.unwrap_or(&number.to_string())) }
        };
        self.fields.sequence.iter().map(item).collect()
    }
}
