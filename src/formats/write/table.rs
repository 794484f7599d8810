use flowblock_readers::guard::{csv, guarded, is_formula};
use flowblock_readers::{Choices, are_dates, read_once, unit_of_caption};

use crate::formats::{Shop, drafts};

/// Names can pass for captions, totals or machines in too many ways to list. So a sheet with names
/// is read back, and they are guarded, the machines' and then the jobs', until it is the same shop.
pub fn write(shop: &Shop, separator: &str) -> String {
    let usual: fn(&str) -> bool = |name| is_formula(name) || name.starts_with('\'');
    let always: fn(&str) -> bool =
        |name| !name.ends_with('\'') || name.starts_with('\'') || is_formula(name);
    if shop.job_names().is_none() && shop.machine_names().is_none() {
        return rows(shop, separator, [usual; 2]);
    }
    let attempts = [[usual, usual], [always, usual]].into_iter();
    let text = attempts.map(|it| rows(shop, separator, it)).find(|text| reads_back(shop, text));
    text.unwrap_or_else(|| rows(shop, separator, [always; 2]))
}

fn reads_back(shop: &Shop, text: &str) -> bool {
    let copies = read_once(text.as_bytes(), &Choices::default(), drafts::accept);
    let copy = copies.ok().filter(|all| all.len() == 1).and_then(|mut all| all.pop());
    let Some(Ok(copy)) = &copy.map(drafts::shop) else { return false };
    let times = |shop: &Shop, job| shop.joined(shop.instance().row(job), " ");
    (copy.job_names(), copy.machine_names(), copy.unit(), copy.instance().jobs())
        == (shop.job_names(), shop.machine_names(), shop.unit(), shop.instance().jobs())
        && copy.warnings().is_empty()
        && (0..shop.instance().jobs()).all(|job| times(copy, job) == times(shop, job))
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
    let due_dates = instance.due_dates().filter(|_| !shop.is_all_undated());
    let facts = [
        due_dates.map(|all| ("due", true, dates(all, &|job| shop.has_due_date(job)))),
        instance.release_dates().map(|all| ("release date", true, dates(all, &|_| true))),
        instance.weights().map(|all| ("weight", false, all.iter().map(i64::to_string).collect())),
    ];
    facts.into_iter().flatten().collect()
}

fn rows(shop: &Shop, separator: &str, [machine_guard, job_guard]: [fn(&str) -> bool; 2]) -> String {
    let (instance, facts) = (shop.instance(), job_facts(shop));
    let machines = Vec::from_iter(
        (0..instance.machines()).map(|it| guarded(&shop.machine_name(it), machine_guard)),
    );
    let unit = shop
        .facts
        .unit
        .filter(|&unit| machines.iter().any(|name| unit_of_caption(name) != Some(unit)));
    let units = unit.map(|unit| {
        let is_timed = machines.iter().map(|_| true).chain(facts.iter().map(|fact| fact.1));
        let cell = |is_timed| if is_timed { unit.to_string() } else { String::new() };
        [false].into_iter().chain(is_timed).map(cell).collect()
    });
    let captions = facts.iter().map(|fact| fact.0.to_owned());
    let captions = ["job".to_owned()].into_iter().chain(machines).chain(captions);
    let row = |job: usize| {
        let times = instance.row(job).iter().map(|&time| shop.format(time));
        let cells = times.chain(facts.iter().map(|fact| fact.2[job].clone()));
        [guarded(&shop.job_name(job), job_guard)].into_iter().chain(cells).collect()
    };
    let jobs = (0..instance.jobs()).map(row);
    csv(separator, [captions.collect()].into_iter().chain(units).chain(jobs))
}
