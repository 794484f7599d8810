//! What is written is read back, but for what the layout says that it leaves out.

use flowblock::formats::{Layout, ReadOptions, Shop, read, write};
use flowblock::{Instance, benchmark, search::Random};

use crate::{detect, fixture};

/// Names that pass for captions, totals, machines, units, comments and formulas.
const NAMES: [&str; 20] = [
    "Door", "job", "Total", "due", "Saw", "M1", "M2", "J1", "1", "10", "min", "Dry (h)", "#7",
    "=1", "'a", "Setup", "Machine", "1:30", "Code", "a;b",
];

fn random_shop(random: &mut Random) -> Shop {
    let (jobs, machines) = (1 + random.below(8), 1 + random.below(8));
    let (longest, seed) = ([2, 9, 9999][random.below(3)], 1 + random.below(1 << 30) as u32);
    let scenario = (random.below(2) == 0).then_some(4);
    let mut instance = benchmark::generate(jobs, machines, 0..=longest, seed, scenario).unwrap();
    let mut draw = |count: usize| Vec::from_iter((0..count).map(|_| random.below(9) as i64));
    let wishes = draw(4);
    if wishes[0] < 2 {
        instance = instance.with_weights(&draw(jobs)).unwrap();
    }
    if wishes[1] < 2 {
        instance = instance.with_release_dates(&draw(jobs)).unwrap();
    }
    if wishes[2] < 2 {
        let table = |_| Vec::from_iter((0..jobs).map(|_| draw(jobs)));
        instance = instance.with_setups(&Vec::from_iter((0..machines).map(table))).unwrap();
    }
    if wishes[3] < 4 {
        return instance.into();
    }
    let unit = ["", "\"unit\": \"min\","][random.below(2)];
    let mut names = |count| Vec::from_iter((0..count).map(|_| NAMES[random.below(NAMES.len())]));
    let fields = format!(
        "{{{unit} \"job_names\": {:?}, \"machine_names\": {:?},",
        names(jobs),
        names(machines)
    );
    detect(write(&instance.into(), Layout::Json).unwrap().replacen('{', &fields, 1))
}

/// Each part of a shop in the file's units, under the name that `omissions` has for it.
fn parts(shop: &Shop) -> [(&'static str, String); 10] {
    let instance: &Instance = shop.instance();
    let amounts = |values: Option<&[i64]>| {
        Vec::from_iter(values.unwrap_or_default().iter().map(|&value| shop.format(value))).join(" ")
    };
    let jobs = || 0..instance.jobs();
    let family = |job: usize| instance.families().map_or(job, |families| families[job]);
    let by_job = |table: &Vec<Vec<i64>>| {
        let pairs = jobs().flat_map(|from| jobs().map(move |to| (from, to)));
        amounts(Some(&Vec::from_iter(pairs.map(|(from, to)| table[family(from)][family(to)]))))
    };
    [
        ("the times", jobs().map(|job| amounts(instance.job_times(job).ok()) + "\n").collect()),
        ("the due dates", amounts(instance.due_dates())),
        ("the release dates", amounts(instance.release_dates())),
        ("the ready times", amounts(instance.ready_times())),
        ("the weights", format!("{:?}", instance.weights())),
        ("the buffers", instance.buffers().to_string()),
        ("the setups", instance.setups().iter().flatten().map(by_job).collect()),
        ("the families", format!("{:?}", instance.families())),
        ("names", format!("{:?}", (shop.job_names(), shop.machine_names()))),
        ("the unit", format!("{:?}", shop.unit())),
    ]
}

#[test]
fn what_is_written_is_read_back() {
    let mut random = Random::new(1);
    let lines = benchmark::line_edge_cases(1).filter(|(_, instance)| instance.jobs() < 20);
    let mut shops =
        Vec::from_iter(benchmark::edge_cases(1).chain(lines).map(|(_, it)| Shop::from(it)));
    shops.extend(
        ["shop.csv", "decimals.csv", "shop-v2.json"]
            .map(|name| detect(fixture(name).replace("null", "9"))),
    );
    let like_dates =
        r#"{"times": [[20260302]], "due_dates": [12.05], "release_dates": [20260302]}"#;
    shops.push(detect(like_dates));
    shops.extend((0..400).map(|_| random_shop(&mut random)));
    for shop in &shops {
        let (instance, expected) = (shop.instance(), parts(shop));
        for &layout in Layout::ALL {
            let Ok(text) = write(shop, layout) else {
                assert!(
                    matches!(layout, Layout::Reldue | Layout::Naderi)
                        && instance.due_dates().is_none()
                );
                continue;
            };
            let is_square = layout == Layout::MachineRows
                && instance.jobs() == instance.machines()
                && instance.jobs() > 1;
            let detected = read(text.as_bytes(), &ReadOptions::new());
            assert_eq!(detected.is_err(), is_square, "{layout}: {detected:?}\n{text}");
            let forced = read(text.as_bytes(), &ReadOptions::new().layout(layout)).unwrap();
            for copy in forced.iter().chain(detected.iter().flatten()) {
                for ((name, expected), (_, found)) in expected.iter().zip(parts(copy)) {
                    let is_kept = !layout.omissions(shop).contains(name);
                    assert_eq!(
                        *expected == found,
                        is_kept,
                        "{name} in {layout}: {expected}\n{text}"
                    );
                }
            }
        }
    }
}
