use crate::formats::{Layout, Shop};
use crate::model::{Error, Result};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

pub fn write(shop: &Shop, layout: Layout) -> Result<String> {
    let instance = shop.instance();
    let (jobs, machines) = (instance.jobs(), instance.machines());
    let by_job = || lines(jobs, |job| shop.joined(instance.row(job), " "));
    let by_machine = || lines(machines, |machine| shop.joined(instance.column(machine), " "));
    let times = match (layout, instance.due_dates()) {
        (Layout::Taillard, _) => format!(
            "number of jobs, number of machines, initial seed, upper bound and lower bound :\n{jobs} {machines} 0 0 0\nprocessing times :\n{}",
            by_machine()
        ),
        (Layout::MachineRows, _) => format!("{jobs} {machines}\n{}", by_machine()),
        (Layout::JobRows, _) => format!("{jobs}\n{machines}\n{}", by_job()),
        (Layout::Pairs | Layout::Reldue, Some(_)) => pairs(shop) + "Reldue\n" + &reldue(shop),
        (Layout::Naderi, Some(due)) => {
            format!("{jobs}\n{machines}\n{}\n{}", shop.joined(due, " "), by_job())
        }
        (Layout::Reldue | Layout::Naderi, None) => {
            let reason = format!("{layout} needs due dates, and the instance has none");
            return Err(Error::invalid("layout", reason));
        }
        (Layout::Orlib, _) => {
            let name = shop.name().filter(|name| !name.is_empty()).unwrap_or("unnamed");
            let (name, rule) = (name.replace(char::is_whitespace, "_"), "+".repeat(29));
            format!("{rule}\ninstance {name}\n{rule}\nblocking flow shop\n{}{rule}\n", pairs(shop))
        }
        _ => pairs(shop),
    };
    Ok(times + &setups(shop, layout))
}

fn pairs(shop: &Shop) -> String {
    let instance = shop.instance();
    let pair = |(machine, &time): (usize, &i64)| format!("{machine} {}", shop.format(time));
    let row = |job| Vec::from_iter(instance.row(job).iter().enumerate().map(pair)).join(" ");
    format!("{} {}\n{}", instance.jobs(), instance.machines(), lines(instance.jobs(), row))
}

fn reldue(shop: &Shop) -> String {
    let instance = shop.instance();
    lines(instance.jobs(), |job| {
        let release = instance.release_dates().map_or("-1".into(), |dates| shop.format(dates[job]));
        format!("{release} {} -1 {}", shop.format(instance.due(job)), instance.weight(job))
    })
}

/// A table by job for each machine. After pairs they have Ruiz's captions.
fn setups(shop: &Shop, layout: Layout) -> String {
    let (instance, jobs) = (shop.instance(), shop.instance().jobs());
    if instance.setup_table().is_none() || !layout.holds_setups(instance) {
        return String::new();
    }
    let table = |machine: usize| {
        let setup = |from, to| instance.setups_of(Some(from), to).map_or(0, |all| all[machine]);
        lines(jobs, |from| shop.joined(&Vec::from_iter((0..jobs).map(|to| setup(from, to))), " "))
    };
    let machines = 0..instance.machines();
    match layout {
        Layout::Pairs | Layout::Reldue => {
            machines.fold("SSD\n".to_owned(), |text, it| text + &format!("M{it}\n") + &table(it))
        }
        _ => machines.map(table).collect(),
    }
}
