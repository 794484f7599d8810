//! What the machines' names show when they are taken together, in any language.

use std::{collections::HashMap, slice::from_ref};

use super::profile::FEWEST_VALUES;
use crate::sheet::caption::{Caption, split_remark, without_unit, words};
use crate::sheet::table::{SheetColumn, SheetTable, tally};
use crate::sheet::vocabulary::{Topic, fold};
use crate::{DecimalMark, Flag, Message, Role, cells::estimate, proposal::ColumnName, quote};

/// Two first words with each of two rests, as in "Saw plan", "Saw actual", "Drill plan", "Drill actual".
const FEWEST_CROSSED: usize = 4;
/// Time around the work. It may be a stage of its own, so these words raise a doubt and decide nothing.
const ANCILLARY: &str = "conveyor conveying forklift crane agv handling storage teardown cleanup \
    downtime breakdown maintenance förderband abrüsten stillstand wartung convoyeur mantenimiento";
/// Typed without their raised digit, these read like the name of the second or the third machine.
const AREAS_AND_VOLUMES: &str = "m2 m3 mm2 mm3 cm2 cm3 dm2 dm3 ft2 ft3";

/// "Transfer press" is a machine, unless it shares a word with another caption as "Transfer Drill" does.
pub fn find_work_among_unmodelled(table: &mut SheetTable) {
    let uses = tally(table.columns.iter().flat_map(SheetColumn::words));
    for column in table.columns.iter_mut().filter(|it| it.caption.topic == Topic::Unmodelled) {
        let name = column.words();
        if name.last().is_some_and(|word| Caption::parse(word).topic == Topic::Process)
            && name.iter().all(|word| uses[word] == 1)
            && ![Topic::Filler, Topic::Quantity].iter().any(|&it| column.caption.mentions(it))
        {
            column.caption.topic = Topic::Process;
        }
    }
}

/// The machines, and what the captions of most of them have in common.
pub struct Company<'t, 'a> {
    machines: Vec<&'t SheetColumn<'a>>,
    /// How often each name comes, each first word, and each rest.
    uses: [HashMap<Vec<String>, usize>; 3],
    /// How many share their first word with one machine, and the rest with another.
    crossed: usize,
    pub are_numbered: bool,
    pub are_timed: bool,
    pub are_known: bool,
    speak_of_time: bool,
    speak_of_ends: bool,
    are_plurals: bool,
}

/// A column's name, its first word and the rest.
fn parts(column: &SheetColumn) -> [Vec<String>; 3] {
    let name = column.words();
    let (first, rest) = name.split_at(name.len().min(1));
    [name.clone(), first.to_vec(), rest.to_vec()]
}

impl<'t, 'a> Company<'t, 'a> {
    pub fn new(machines: Vec<&'t SheetColumn<'a>>) -> Self {
        let names = Vec::from_iter(machines.iter().map(|it| parts(it)));
        let uses = [0, 1, 2].map(|part| tally(names.iter().map(|name| name[part].clone())));
        let most = |test: fn(Caption) -> bool| {
            let count = machines.iter().filter(|it| test(it.caption)).count();
            count >= 2 && 2 * count > machines.len()
        };
        Self {
            crossed: names.iter().filter(|it| uses[1][&it[1]].min(uses[2][&it[2]]) > 1).count(),
            are_numbered: most(|it| it.number.is_some()),
            are_timed: most(|it| it.unit.is_some()),
            are_known: most(Caption::names_a_machine),
            speak_of_time: most(|it| it.mentions(Topic::Time)),
            speak_of_ends: machines.iter().all(|it| it.caption.mentions(Topic::Finish)),
            are_plurals: names.iter().filter(|it| is_plural(&it[0])).count() > 1,
            machines,
            uses,
        }
    }

    /// A doubt if the name of this machine does not fit among the others.
    pub fn doubt(&self, column: &SheetColumn) -> Option<Message> {
        let (caption, parts, remark) =
            (column.caption, parts(column), split_remark(column.name()).1);
        let [same, first, rest] = [0, 1, 2].map(|part| self.uses[part][&parts[part]]);
        let name @ [first_word, ..] = &parts[0][..] else { return None };
        let is_guarded = column.heading.starts_with('\'');
        if is_parallel(name, remark) && !is_guarded {
            let what = "was read as one machine: parallel machines are not modelled";
            return Some(format!("{column} {what}").into());
        } else if is_guarded || column.given.is_some() {
            return None;
        }
        // pandas adds .1 to a caption that comes again.
        let original = column.name().strip_suffix(".1").map(|it| words(without_unit(it)));
        if same > 1 || original.is_some_and(|it| self.uses[0].contains_key(&it)) {
            let cause = format!("{column} has the name of another, but was read as a machine");
            let flag = Flag::Column(Role::Ignore, ColumnName::Number(column.number));
            return Some(Message::from(cause).proposing("", [flag.followed_by(" leaves it out")]));
        }
        let is_qualified = name.len() > 1 && caption.number.is_none();
        let [starts_with_machine, ends_with_machine] = [first_word, &name[name.len() - 1]]
            .map(|word| is_qualified && self.uses[0].contains_key(from_ref(word)));
        let is_half = first > 1 && 2 * first >= self.machines.len();
        let extends = (starts_with_machine || (is_half && ends_with_machine))
            && (!caption.is_certain || caption.mentions(Topic::Machine));
        let is_crossed = is_qualified && first.min(rest) > 1 && self.crossed >= FEWEST_CROSSED;
        let is_a_start = caption.mentions(Topic::Start) || caption.mentions(Topic::Release);
        // Alone or with other words, "Finish" is a kind of work.
        let is_an_end = caption.mentions(Topic::Finish)
            && !self.speak_of_ends
            && (caption.number.is_some()
                || (caption.mentions(Topic::Time) && !self.speak_of_time)
                || starts_with_machine
                || ends_with_machine);
        let is_stranger = self.are_known && !caption.names_a_machine();
        let has_remark = !remark.is_empty() && caption.unit.or(caption.clock).is_none();
        let is_odd =
            caption.mentions(Topic::Job) || (caption.mentions(Topic::Time) && !self.speak_of_time);
        let is_listed = |list: &str, word: &str| list.split(' ').any(|it| fold(it) == word);
        let ending = column.name().trim_end_matches([')', ']']).rsplit([' ', '_', '(', '[']).next();
        let is_measured = !self.are_numbered
            && name.len() > 2
            && ending.is_some_and(|word| is_listed(AREAS_AND_VOLUMES, word));
        let is_ancillary = !matches!(caption.topic, Topic::Process | Topic::Machine)
            && name.iter().any(|word| is_listed(ANCILLARY, word));
        let counts_things = is_stranger
            && is_plural(name)
            && !self.are_plurals
            && caption.unit.is_none()
            && column.texts().all(|text| text.bytes().all(|byte| byte.is_ascii_digit()));
        let what = if starts_with_machine && ends_with_machine {
            "may hold transport between two machines, which is not modelled"
        } else if is_crossed || extends {
            "may say something else of a machine than its time"
        } else if (caption.names_a_machine() || caption.number.is_some()) && is_a_start {
            "may say when the work starts"
        } else if is_an_end {
            "may say when the work ends"
        } else if has_remark && (self.are_timed || is_stranger) {
            "has something else than a unit of time in brackets"
        } else if is_stranger && is_qualified && is_odd {
            "is captioned unlike the others"
        } else if is_measured {
            "ends in a unit of area or volume"
        } else if is_ancillary {
            "may hold time between or around the operations"
        } else if counts_things {
            "is named in the plural, like a count of things"
        } else if self.stands_apart(column) {
            "stands apart from the first times"
        } else {
            return None;
        };
        Some(column.doubt(&format!("{what}, but was read as a machine"), Role::Ignore))
    }

    /// Whether an empty column parts it from the first machines, and its name is not of their kind.
    fn stands_apart(&self, column: &SheetColumn) -> bool {
        let [first, second, ..] = self.machines[..] else { return false };
        first.gaps == second.gaps
            && column.gaps > first.gaps
            && column.caption.topic != Topic::Process
            && column.words().first() != first.words().first()
    }

    pub fn doubt_about_all(&self) -> Option<String> {
        [doubt_about_moments, doubt_about_order, doubt_about_choice]
            .iter()
            .find_map(|doubt| doubt(&self.machines))
    }
}

/// "Pallets" and "Boxes", but not "Press", "Chassis" or "Electronics".
fn is_plural(name: &[String]) -> bool {
    name.last().is_some_and(|word| {
        word.len() > 3
            && word.ends_with('s')
            && !["ss", "us", "is", "ics"].iter().any(|ending| word.ends_with(ending))
    })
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

/// A timetable may give only when each operation starts, or only when it ends.
fn doubt_about_moments(machines: &[&SheetColumn]) -> Option<String> {
    let first =
        machines.first().filter(|it| machines.len() > 1 && it.cells.len() >= FEWEST_VALUES)?;
    let size = |text: &str| estimate(text, DecimalMark::Point);
    let rises = |pair: &[&SheetColumn]| {
        pair[0].texts().map(size).zip(pair[1].texts().map(size)).all(|(from, to)| from < to)
    };
    let all = |test: &dyn Fn(&SheetColumn) -> bool| {
        machines.iter().all(|it| it.given.is_none() && test(it))
    };
    // A word that is not known proves less, and so does 8:05, so the jobs must follow each other too.
    let ending = first.words().pop().filter(|word| !Caption::parse(word).is_certain);
    let are_alike = all(&|it| ending.is_some() && it.words().pop() == ending)
        || all(&|it| it.cells[0].text.contains(':'));
    let are_moments =
        all(&|it| it.caption.mentions(Topic::Start) || it.caption.mentions(Topic::Finish))
            || (are_alike
                && all(&|it| it.texts().map(size).is_sorted_by(|above, below| above < below)));
    let doubt = "the times rise from machine to machine as in a timetable, but were read as processing times; if they say when work starts or ends, give both for each machine";
    (are_moments && machines.windows(2).all(rises)).then(|| doubt.to_owned())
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
