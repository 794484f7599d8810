//! What an instance's file or DataFrame said besides its numbers.

use flowblock::{
    Error, Instance, Objective, Result,
    formats::{Layout, Reader, Shop},
};
use pyo3::{exceptions::PyValueError, prelude::*};
use serde_json::json;

/// No larger power of ten fits 64 bits.
pub const MAX_DECIMALS: u32 = 18;

/// Pickles hold it as a dictionary, so a change of its fields needs a new version in `_stored.py`.
#[derive(Clone, Default, PartialEq, FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct About {
    pub decimals: u32,
    pub unit: Option<String>,
    pub plan_start: Option<String>,
    pub name: Option<String>,
    pub reading: Option<String>,
    pub job_names: Option<Vec<String>>,
    pub machine_names: Option<Vec<String>>,
    /// The jobs with no due date, in rising order.
    pub undated: Vec<usize>,
    /// Why the sheet's due dates, or its weights, could not be read.
    pub due_date_fault: Option<String>,
    pub weight_fault: Option<String>,
}

impl From<&Shop> for About {
    fn from(shop: &Shop) -> Self {
        let fault = |objective| {
            let error = shop.check_objective(objective).err();
            error.filter(|error| *error != Error::MissingDueDates).map(|error| error.to_string())
        };
        let dated_jobs = shop.instance().due_dates().map_or(0, <[i64]>::len);
        Self {
            decimals: shop.decimals(),
            unit: shop.unit().map(|unit| unit.name().into()),
            plan_start: shop.plan_start().map(String::from),
            name: shop.name().map(String::from),
            reading: shop.reading().map(String::from),
            job_names: shop.job_names().map(<[String]>::to_vec),
            machine_names: shop.machine_names().map(<[String]>::to_vec),
            undated: (0..dated_jobs).filter(|&job| !shop.has_due_date(job)).collect(),
            due_date_fault: fault(Objective::Tardiness),
            weight_fault: fault(Objective::WeightedFlowtime),
        }
    }
}

impl About {
    /// Refuses an objective that needs what could not be read.
    pub fn check(&self, objective: Objective) -> PyResult<()> {
        let unweighted = objective.unweighted();
        let due_dates = self.due_date_fault.as_ref().filter(|_| unweighted == Objective::Tardiness);
        let weights = self.weight_fault.as_ref().filter(|_| unweighted != objective);
        due_dates.or(weights).map_or(Ok(()), |fault| Err(PyValueError::new_err(fault.clone())))
    }

    /// `instance` with all this, and with a date that is never passed for each undated job.
    pub fn shop(&self, instance: &Instance) -> Result<Shop> {
        if *self == Self::default() {
            return Ok(instance.clone().into());
        }
        // Only a reader gives a shop names and a scale, and the shop then takes other numbers.
        let reader = Reader::new().layout(Layout::Json);
        let blank = reader.read(self.file_without_work(instance).as_bytes())?.remove(0);
        // A shop remembers its undated jobs for as long as its due dates stay the same.
        blank.with_instance(match blank.instance().due_dates() {
            Some(dates) => instance.with_due_dates(dates)?,
            None => instance.clone(),
        })
    }

    /// A file of the size and due dates of `instance`, whose times are all 0.
    fn file_without_work(&self, instance: &Instance) -> String {
        let list = |items: Vec<String>| format!("[{}]", items.join(","));
        let amount = |value: i64| format!("{value}e-{}", self.decimals);
        let due_date = |(job, &date)| match self.undated.binary_search(&job) {
            Ok(_) => "null".into(),
            Err(_) => amount(date),
        };
        let due_dates = instance.due_dates().unwrap_or_default().iter().enumerate().map(due_date);
        let no_work = list(vec!["0".into(); instance.machines()]);
        let fields = [
            ("name", json!(self.name).to_string()),
            ("unit", json!(self.unit).to_string()),
            ("plan_start", json!(self.plan_start).to_string()),
            ("job_names", json!(self.job_names).to_string()),
            ("machine_names", json!(self.machine_names).to_string()),
            ("times", list(vec![no_work; instance.jobs()])),
            ("due_dates", list(due_dates.collect())),
            // The reader takes the coarsest scale that fits, so these set it.
            ("ready_times", list(vec![amount(1); instance.machines()])),
        ];
        format!("{{{}}}", fields.map(|(key, value)| format!("\"{key}\":{value}")).join(","))
    }
}
