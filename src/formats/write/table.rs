use crate::{
    formats::{
        Reader, Shop, fault,
        sheet::{Caption, are_dates, is_formula},
    },
    model::Result,
};

/// `name`, with an apostrophe before it if it needs one to be taken as a mere name.
pub fn guarded(name: String, needs_guard: fn(&str) -> bool) -> String {
    if needs_guard(&name) { format!("'{name}") } else { name }
}

pub fn sheet(separator: u8, rows: impl Iterator<Item = Vec<String>>) -> Result<String> {
    let failed = |error: &dyn std::error::Error| fault(error.to_string());
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).map_err(|error| failed(&error))?;
    }
    String::from_utf8(writer.into_inner().map_err(|error| failed(&error))?)
        .map_err(|error| failed(&error))
}

/// Names can pass for captions, totals or machines in too many ways to list. So a sheet with names
/// is read back, and they are guarded, the machines' and then the jobs', until it is the same shop.
pub fn write(shop: &Shop, separator: u8) -> Result<String> {
    let usual: fn(&str) -> bool = |name| is_formula(name) || name.starts_with('\'');
    let always: fn(&str) -> bool =
        |name| !name.ends_with('\'') || name.starts_with('\'') || is_formula(name);
    if shop.job_names().is_none() && shop.machine_names().is_none() {
        return rows(shop, separator, [usual; 2]);
    }
    for guards in [[usual, usual], [always, usual]] {
        let text = rows(shop, separator, guards)?;
        if reads_back(shop, &text) {
            return Ok(text);
        }
    }
    rows(shop, separator, [always; 2])
}

fn reads_back(shop: &Shop, text: &str) -> bool {
    let copy = Reader::new().read(text.as_bytes()).map(|mut shops| shops.remove(0));
    copy.is_ok_and(|copy| {
        let times = |shop: &Shop, job| super::joined(shop, shop.instance().row(job), " ");
        (copy.job_names(), copy.machine_names(), copy.unit())
            == (shop.job_names(), shop.machine_names(), shop.unit())
            && copy.warnings().is_empty()
            && (copy.instance().jobs(), copy.instance().machines())
                == (shop.instance().jobs(), shop.instance().machines())
            && (0..shop.instance().jobs()).all(|job| times(&copy, job) == times(shop, job))
    })
}

/// The columns after the times: each one's caption, whether it is in the unit of time, and its cells.
fn job_facts(shop: &Shop) -> Vec<(&'static str, bool, Vec<String>)> {
    let instance = shop.instance();
    let dates = |dates: &[i64], has_date: &dyn Fn(usize) -> bool| {
        let cell = |(job, &date)| if has_date(job) { shop.format(date) } else { String::new() };
        let mut cells = Vec::from_iter(dates.iter().enumerate().map(cell));
        // A sign keeps 12.05 from passing for the twelfth of May.
        if are_dates(cells.iter().map(String::as_str), false) {
            cells.iter_mut().filter(|cell| !cell.is_empty()).for_each(|cell| cell.insert(0, '+'));
        }
        cells
    };
    let facts = [
        instance.due_dates().map(|all| ("due", true, dates(all, &|job| shop.has_due_date(job)))),
        instance.release_dates().map(|all| ("release date", true, dates(all, &|_| true))),
        instance.weights().map(|all| ("weight", false, all.iter().map(i64::to_string).collect())),
    ];
    facts.into_iter().flatten().collect()
}

fn rows(
    shop: &Shop,
    separator: u8,
    [machine_guard, job_guard]: [fn(&str) -> bool; 2],
) -> Result<String> {
    let (instance, facts) = (shop.instance(), job_facts(shop));
    let machines = Vec::from_iter(
        (0..instance.machines()).map(|it| guarded(shop.machine_name(it), machine_guard)),
    );
    let unit = shop
        .unit()
        .filter(|&unit| machines.iter().any(|name| Caption::parse(name).unit != Some(unit)));
    let units = unit.map(|unit| {
        let is_timed = machines.iter().map(|_| true).chain(facts.iter().map(|fact| fact.1));
        let cell = |is_timed| if is_timed { unit.to_string() } else { String::new() };
        [false].into_iter().chain(is_timed).map(cell).collect()
    });
    let captions = ["job".to_owned()]
        .into_iter()
        .chain(machines)
        .chain(facts.iter().map(|fact| fact.0.to_owned()));
    let row = |job: usize| {
        let times = instance.row(job).iter().map(|&time| shop.format(time));
        let name = guarded(shop.job_name(job), job_guard);
        [name]
            .into_iter()
            .chain(times)
            .chain(facts.iter().map(|fact| fact.2[job].clone()))
            .collect()
    };
    let jobs = (0..instance.jobs()).map(row);
    sheet(separator, [captions.collect()].into_iter().chain(units).chain(jobs))
}
