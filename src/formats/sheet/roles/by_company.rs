//! What the machines' names show when they are taken together, in any language.

use std::collections::HashMap;

use crate::formats::sheet::caption::{Caption, split_remark, without_unit, words};
use crate::formats::sheet::{table::SheetColumn, table::SheetTable, vocabulary::Topic};
use crate::formats::{DecimalMark, Role, cells::estimate, quote};

/// Two first words with each of two rests, as in "Saw plan", "Saw actual", "Drill plan", "Drill actual".
const FEWEST_CROSSED: usize = 4;

/// "Transfer press" is a machine, unless it shares a word with another caption as "Transfer Drill" does.
pub fn find_work_among_unmodelled(table: &mut SheetTable) {
    let name = |column: &SheetColumn| words(without_unit(column.name()));
    let mut uses = HashMap::<String, usize>::new();
    table.columns.iter().flat_map(name).for_each(|word| *uses.entry(word).or_default() += 1);
    for column in table.columns.iter_mut().filter(|it| it.caption.topic == Topic::Unmodelled) {
        let name = name(column);
        if name.last().is_some_and(|word| Caption::parse(word).topic == Topic::Process)
            && name.iter().all(|word| uses[word] == 1)
            && ![Topic::Filler, Topic::Quantity].iter().any(|&it| column.caption.mentions(it))
        {
            column.caption.topic = Topic::Process;
        }
    }
}

/// For each column, a doubt if it is a machine that does not fit among the others.
pub fn doubts(table: &SheetTable) -> Vec<Option<String>> {
    let machines = table.having(Role::Time);
    let name = |column: &SheetColumn| words(without_unit(column.name()));
    // How often each name comes, each first word before more, and each such rest.
    let mut uses = HashMap::<(usize, Vec<String>), usize>::new();
    let keys = |name: Vec<String>| {
        let (first, rest) = name.split_at(name.len().min(1));
        [(0, name.clone()), (1, first.to_vec()), (2, rest.to_vec())]
    };
    machines
        .iter()
        .flat_map(|it| keys(name(it)))
        .for_each(|key| *uses.entry(key).or_default() += 1);
    let count = |key: &(usize, Vec<String>)| uses.get(key).copied().unwrap_or(0);
    let is_crossed =
        |column: &&SheetColumn| keys(name(column))[1..].iter().all(|key| count(key) > 1);
    let crossed = machines.iter().copied().filter(is_crossed).count();
    let most = |test: fn(Caption) -> bool| {
        2 * machines.iter().filter(|it| test(it.caption)).count() > machines.len()
    };
    let [are_timed, are_known, speak_of_time] = [
        most(|it| it.unit.is_some()),
        most(Caption::names_a_machine),
        most(|it| it.mentions(Topic::Time)),
    ];
    let doubt = |column: &SheetColumn| {
        let (caption, name) = (column.caption, name(column));
        let [same, first, _] = keys(name.clone()).map(|key| count(&key));
        let is_qualified = name.len() > 1 && caption.number.is_none();
        let is_half = first > 1 && 2 * first >= machines.len();
        let is_machine = |word: &String| count(&(0, vec![word.clone()])) > 0;
        let extends = || is_machine(&name[0]) || (is_half && name.last().is_some_and(is_machine));
        let may_extend = !caption.is_certain || caption.mentions(Topic::Machine);
        // pandas adds .1 to a caption that comes again.
        let original = column.name().strip_suffix(".1").map(|it| (0, words(without_unit(it))));
        let is_stranger = are_known && !caption.names_a_machine();
        let remark = split_remark(column.name()).1;
        let what =
            if column.role != Role::Time || column.heading.starts_with('\'') || name.is_empty() {
                return None;
            } else if is_parallel(&name, remark) {
                let cause = "was read as one machine: parallel machines are not modelled";
                return Some(format!("{} {cause}", column.title()));
            } else if column.given.is_some() {
                return None;
            } else if same > 1 || original.is_some_and(|it| count(&it) > 0) {
                let cause = "has the name of another, but was read as a machine";
                return Some(format!(
                    "{} {cause}; --column ignore={} leaves it out",
                    column.title(),
                    column.number
                ));
            } else if is_qualified && is_machine(&name[0]) && name.last().is_some_and(is_machine) {
                "may hold transport between two machines, which is not modelled"
            } else if is_qualified
                && ((is_crossed(&column) && crossed >= FEWEST_CROSSED) || (may_extend && extends()))
            {
                "may say something else of a machine than its time"
            } else if caption.names_a_machine()
                && [Topic::Start, Topic::Release].iter().any(|&it| caption.mentions(it))
            {
                "may say when the work starts"
            } else if !remark.is_empty()
                && caption.unit.or(caption.clock).is_none()
                && (are_timed || is_stranger)
            {
                "has something else than a unit of time in brackets"
            } else if is_stranger
                && is_qualified
                && (caption.mentions(Topic::Job)
                    || (caption.mentions(Topic::Time) && !speak_of_time))
            {
                "is captioned unlike the others"
            } else {
                return None;
            };
        Some(column.doubt(&format!("{what}, but was read as a machine"), Role::Ignore))
    };
    let mut doubts = Vec::from_iter(table.columns.iter().map(doubt));
    if let Some(free) = doubts.iter_mut().find(|doubt| doubt.is_none()) {
        *free = doubt_about_order(&machines).or_else(|| doubt_about_choice(&machines));
    }
    doubts
}

/// "Drill (2 machines)", "Drill x2" and "Drill (2x)".
fn is_parallel(name: &[String], remark: &str) -> bool {
    let is_several = |word: &str| word.parse::<u8>().is_ok_and(|count| count > 1);
    let is_kind = |word: &str| match Caption::parse(word).topic {
        Topic::Machine => word.ends_with('s') || word.ends_with("en"),
        topic => topic == Topic::Unmodelled || word == "x",
    };
    let counts = |pair: &[String]| {
        (is_several(&pair[0]) && is_kind(&pair[1])) || (pair[0] == "x" && is_several(&pair[1]))
    };
    remark.contains('×') || name.get(1..).is_some_and(|rest| rest.windows(2).any(counts))
}

/// Each job takes one of "Drill 1" and "Drill 2", and never both.
fn doubt_about_choice(machines: &[&SheetColumn]) -> Option<String> {
    let is_used = |text| estimate(text, DecimalMark::Point).is_some_and(|time| time > 0.0);
    let pair = machines.windows(2).find(|pair| {
        let rows = || pair[0].texts().map(is_used).zip(pair[1].texts().map(is_used));
        pair.iter().all(|it| it.caption.topic == Topic::Process && it.texts().any(is_used))
            && rows().all(|(first, second)| first != second)
            && words(pair[0].name()).first() == words(pair[1].name()).first()
    })?;
    let [first, second] = [pair[0].quoted(), pair[1].quoted()];
    Some(format!(
        "each job has a time for only one of {first} and {second}, but passes through both: parallel machines are not modelled"
    ))
}

/// Programs that sort their columns by name put M10 before M2.
fn doubt_about_order(machines: &[&SheetColumn]) -> Option<String> {
    let numbered = |column: &&SheetColumn| {
        let mut name = words(column.name());
        let at = name.iter().position(|word| word.parse::<u64>().is_ok())?;
        Some((name.remove(at).parse::<u64>().ok()?, name))
    };
    let names: Vec<_> = machines.iter().map(numbered).collect::<Option<_>>()?;
    let at = names.windows(2).position(|pair| pair[0].0 > pair[1].0 && pair[0].1 == pair[1].1)?;
    let [before, after] = [at, at + 1].map(|index| quote(machines[index].name()));
    machines.is_sorted_by_key(|column| column.name()).then(|| format!(
        "{before} comes before {after}, as if sorted by name, and the jobs were taken to pass the machines in this order"
    ))
}
