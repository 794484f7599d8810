use flowblock_readers::json;
use serde_json::Value;

use crate::formats::Shop;
use crate::model::{Buffer, Buffers, setups::Setups};

pub fn write(shop: &Shop) -> String {
    let instance = shop.instance();
    let text = |text: &str| Value::from(text).to_string();
    let names = |names: &[String]| Value::from(names).to_string();
    let amounts = |values: &[i64]| format!("[{}]", shop.joined(values, ", "));
    let (jobs, setups) = (|| 0..instance.jobs(), instance.setup_table());
    let due_date =
        |job| if shop.has_due_date(job) { shop.format(instance.due(job)) } else { "null".into() };
    let line = [
        ("release_dates", instance.release_dates().map(amounts)),
        ("weights", instance.weights().map(|weights| list(weights.iter()))),
        ("ready_times", instance.ready_times().map(amounts)),
        ("buffers", buffers(instance.buffers())),
        ("family_names", shop.facts.family_names.as_deref().map(names)),
        ("families", instance.families().map(|all| list(all.iter().map(|it| it + 1)))),
    ];
    let has_undated = instance.due_dates().is_some() && !jobs().all(|job| shop.has_due_date(job));
    let is_bare = line.iter().all(|(_, value)| value.is_none()) && !has_undated && setups.is_none();
    let version = if is_bare { json::BARE_VERSION } else { json::LINE_VERSION };
    let rows = Vec::from_iter(jobs().map(|job| amounts(instance.row(job))));
    let fields = [
        ("format", Some(text(json::FORMAT))),
        ("version", Some(version.to_string())),
        ("name", shop.name().map(text)),
        ("unit", shop.unit().map(|unit| text(unit.name()))),
        ("plan_start", shop.plan_start().map(text)),
        ("job_names", shop.job_names().map(names)),
        ("machine_names", shop.machine_names().map(names)),
        ("times", Some(format!("[\n    {}\n  ]", rows.join(",\n    ")))),
        ("due_dates", instance.due_dates().map(|_| list(jobs().map(due_date)))),
    ];
    let fields = fields.into_iter().chain(line);
    let fields = fields.filter_map(|(key, value)| Some(format!("  \"{key}\": {}", value?)));
    let mut file = format!("{{\n{}", Vec::from_iter(fields).join(",\n"));
    setups.into_iter().for_each(|setups| append_setups(&mut file, shop, setups));
    file + "\n}\n"
}

fn list(items: impl Iterator<Item: ToString>) -> String {
    format!("[{}]", Vec::from_iter(items.map(|item| item.to_string())).join(", "))
}

/// Row by row, since the tables may be far larger than all that the instance keeps.
fn append_setups(file: &mut String, shop: &Shop, setups: &Setups) {
    for machine in 0..shop.instance().machines() {
        *file += if machine == 0 { ",\n  \"setups\": [\n    [" } else { ",\n    [" };
        for from in 0..setups.given_rows {
            let row = (0..setups.family_count).map(|to| setups.between(from, to)[machine]);
            *file += if from == 0 { "\n      " } else { ",\n      " };
            *file += &list(row.map(|setup| shop.format(setup)));
        }
        *file += "\n    ]";
    }
    *file += "\n  ]";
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
