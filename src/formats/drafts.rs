//! Where the readers meet the model: a draft becomes a shop, and a fault an error.

use std::sync::Arc;

use flowblock_readers::{Draft, Fault, Moment, Place, WrittenBuffers, clean};

use super::{Shop, scaling::Scaled, scaling::scale};
use crate::model::{Buffers, Error, Result, check_length, setups::MAX_SETUPS};

const _: () = assert!(MAX_SETUPS == flowblock_readers::MAX_SETUPS);

/// Tells the readers whether `draft` makes an instance, and brings it into line with that instance.
pub fn accept(draft: &mut Draft) -> Result<(), Fault> {
    check_and_amend(draft).map_err(|error| Fault::Refused(Arc::new(error)))
}

fn check_and_amend(draft: &mut Draft) -> Result<()> {
    let buffers = buffers(draft)?;
    if let (Some(names), Some(table)) = (&draft.facts.family_names, draft.setups.first()) {
        // A single row may stand for all.
        let families = if let [row] = &table[..] { row.len() } else { table.len() };
        check_length("family names", families, names.len())?;
    }
    let Scaled { instance, rounded_to, .. } = scale(draft, &buffers)?;
    if let Some(places) = rounded_to {
        let warning = format!(
            "the numbers have too many digits for exact 64-bit costs, and were rounded to {places} decimal places"
        );
        draft.notes.warnings.push(warning.into());
    }
    let facts = &mut draft.facts;
    if let Some(names) = &facts.job_names {
        check_length("job names", instance.jobs(), names.len())?;
    }
    if let Some(names) = &facts.machine_names {
        check_length("machine names", instance.machines(), names.len())?;
    }
    // An instance drops setups that are all 0, and their families with them.
    facts.family_names.take_if(|_| instance.families().is_none());
    if let Some(date) = &mut facts.plan_start {
        *date = plan_start(date)?.to_string();
    }
    Ok(())
}

/// The shop of a draft that [`accept`] has passed.
pub fn shop(draft: Draft) -> Result<Shop> {
    let scaled = scale(&draft, &buffers(&draft)?)?;
    Ok(Shop::from_file(scaled, draft.facts, draft.notes))
}

fn buffers(draft: &Draft) -> Result<Buffers> {
    let Some((written, place)) = &draft.buffers else { return Ok(Buffers::BLOCKING) };
    let buffers = match written {
        WrittenBuffers::Line(text) => text.parse(),
        WrittenBuffers::Each(list) => {
            list.iter().map(|text| text.parse()).collect::<Result<_>>().map(Buffers::Each)
        }
    };
    buffers.map_err(|error| format_error(Some(*place), clean(&error.to_string())))
}

pub fn plan_start(date: &str) -> Result<Moment> {
    Moment::parse(date)
        .ok_or_else(|| Error::invalid("plan start", "expected a date such as '2026-03-02 08:00'"))
}

/// This is no `From`, which would make the readers' type public.
pub fn to_error(fault: Fault) -> Error {
    match fault {
        Fault::InFile(place, message) => format_error(place, message.to_string()),
        Fault::Refused(error) => match error.downcast_ref::<Error>() {
            Some(own) => own.clone(),
            None => format_error(None, error.to_string()),
        },
    }
}

fn format_error(place: Option<Place>, reason: String) -> Error {
    Error::Format { line: place.map(|it| it.line), column: place.map(|it| it.column), reason }
}
