use serde_json::Value;

use crate::formats::{Shop, json};
use crate::model::{Buffer, Buffers};

pub fn write(shop: &Shop) -> String {
    let instance = shop.instance();
    let text = |text: &str| Value::from(text).to_string();
    let names = |names: &[String]| Value::from(names).to_string();
    let amounts = |values: &[i64]| format!("[{}]", shop.joined(values, ", "));
    let jobs = || 0..instance.jobs();
    let due_date =
        |job| if shop.has_due_date(job) { shop.format(instance.due(job)) } else { "null".into() };
    let table = |rows: &Vec<Vec<i64>>| block(rows.iter().map(|row| amounts(row)), 2);
    let line = [
        ("release_dates", instance.release_dates().map(amounts)),
        ("weights", instance.weights().map(|weights| list(weights.iter()))),
        ("ready_times", instance.ready_times().map(amounts)),
        ("buffers", buffers(instance.buffers())),
        ("family_names", shop.facts.family_names.as_deref().map(names)),
        ("families", instance.families().map(|all| list(all.iter().map(|it| it + 1)))),
        ("setups", instance.setups().map(|tables| block(tables.iter().map(table), 1))),
    ];
    let has_undated = instance.due_dates().is_some() && !jobs().all(|job| shop.has_due_date(job));
    let is_bare = line.iter().all(|(_, value)| value.is_none()) && !has_undated;
    let version = if is_bare { json::BARE_VERSION } else { json::LINE_VERSION };
    let fields = [
        ("format", Some(text(json::FORMAT))),
        ("version", Some(version.to_string())),
        ("name", shop.name().map(text)),
        ("unit", shop.unit().map(|unit| text(unit.name()))),
        ("plan_start", shop.plan_start().map(text)),
        ("job_names", shop.job_names().map(names)),
        ("machine_names", shop.machine_names().map(names)),
        ("times", Some(block(jobs().map(|job| amounts(instance.row(job))), 1))),
        ("due_dates", instance.due_dates().map(|_| list(jobs().map(due_date)))),
    ];
    let fields = fields.into_iter().chain(line);
    let fields = fields.filter_map(|(key, value)| Some(format!("  \"{key}\": {}", value?)));
    format!("{{\n{}\n}}\n", Vec::from_iter(fields).join(",\n"))
}

fn list(items: impl Iterator<Item: ToString>) -> String {
    format!("[{}]", Vec::from_iter(items.map(|item| item.to_string())).join(", "))
}

/// A list with an item on each line, `depth` levels deep.
fn block(items: impl Iterator<Item = String>, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let lines = Vec::from_iter(items.map(|item| format!("{indent}  {item}")));
    format!("[\n{}\n{indent}]", lines.join(",\n"))
}

fn buffers(buffers: &Buffers) -> Option<String> {
    let one = |buffer: &Buffer| match buffer {
        Buffer::Places(places) => places.to_string(),
        other => format!("\"{other}\""),
    };
    (*buffers != Buffers::BLOCKING).then(|| match buffers {
        Buffers::All(buffer) => one(buffer),
        Buffers::Each(each) => list(each.iter().map(one)),
        other => format!("\"{other}\""),
    })
}
