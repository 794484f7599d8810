//! What a caption, or the name of a row, says.

use super::vocabulary::{Topic, fold, topic_of};
use crate::formats::cells::Unit;

/// Units that show a column to hold no times.
const OTHER_UNITS: &str = "kg g t lb lbs mm cm l ml pcs pc stk eur usd";
/// No caption is longer, and longer text is not worth taking apart.
const LONGEST_CAPTION: usize = 200;

#[derive(Clone, Copy)]
pub struct Caption {
    pub topic: Topic,
    /// Whether every word is known: so in "Due date", and not in "Due diligence".
    pub is_certain: bool,
    /// Whether a word such as "no" or "id" marks the cells as labels.
    pub is_label: bool,
    /// The 2 of "Machine 2", "M2" and "Machine B".
    pub number: Option<u64>,
    pub unit: Option<Unit>,
    /// The unit of the first part of `1:30`, if the caption says "h:mm" or "mm:ss".
    pub clock: Option<Unit>,
}

impl Caption {
    pub const BLANK: Self = Self {
        topic: Topic::Unknown,
        is_certain: false,
        is_label: false,
        number: None,
        unit: None,
        clock: None,
    };

    pub fn parse(text: &str) -> Self {
        if text.starts_with('\'') {
            return Self { topic: Topic::Process, is_certain: true, ..Self::BLANK };
        }
        if text.len() > LONGEST_CAPTION {
            return Self::BLANK;
        }
        // NumPy writes its captions as a comment.
        let (name, remark) = split_remark(text.strip_prefix("# ").unwrap_or(text));
        let (unit, clock) = unit_in(remark);
        let mut caption = Self { unit, clock, ..Self::BLANK };
        let mut topics = Vec::new();
        let words = words(&name.replace("N°", "no ").replace("n°", "no ").replace('#', " no "));
        for (index, word) in words.iter().enumerate() {
            let is_numbered = words.get(index + 1).is_some_and(|next| next.parse::<u64>().is_ok());
            match word.as_bytes() {
                b"m" if is_numbered => topics.push(Topic::Machine),
                b"j" if is_numbered => topics.push(Topic::Job),
                [b'0'..=b'9', ..] => caption.number = word.parse().ok(),
                &[letter] if index > 0 && index + 1 == words.len() => {
                    caption.number = Some(u64::from(letter.wrapping_sub(b'a')) + 1);
                }
                _ => topics.push(topic_of(word, Topic::Filler).unwrap_or(Topic::Unknown)),
            }
        }
        if let Some(topic) = symbol_topic(&words.concat()) {
            (topics, caption.number) = (vec![topic], None);
        }
        if OTHER_UNITS.split(' ').any(|other| other == remark.to_lowercase())
            || text.contains(['%', '€', '$', '£'])
        {
            topics = vec![Topic::Measure];
        } else if topics.is_empty() && unit.is_some() {
            topics.push(Topic::Time);
        }
        caption.is_certain = !topics.is_empty() && !topics.contains(&Topic::Unknown);
        caption.is_label = topics.contains(&Topic::Id);
        let is_timed = unit.or(clock).is_some() || topics.contains(&Topic::Time);
        let is_dated = topics.contains(&Topic::Date);
        let leading = match topics.iter().copied().min().unwrap_or(Topic::Unknown) {
            Topic::Task if caption.number.is_some() => Topic::Unknown,
            Topic::Task => Topic::Job,
            topic => topic,
        };
        caption.topic = match leading {
            Topic::Delivery | Topic::Finish if is_dated => Topic::Due,
            Topic::Machine | Topic::Step | Topic::Job if is_dated => Topic::Date,
            // "Work (min)" and "Machine time" hold times, not labels.
            Topic::Machine | Topic::Step | Topic::Job | Topic::Id
                if is_timed && caption.number.is_none() =>
            {
                Topic::Time
            }
            Topic::Filler => Topic::Unknown,
            topic => topic,
        };
        caption
    }

    /// Whether this is surely one of `topics`, in general: "Machine", but not "Machine 2".
    pub fn is(self, topics: &[Topic]) -> bool {
        self.is_certain && self.number.is_none() && topics.contains(&self.topic)
    }

    /// Whether this names one machine, by its number or its work.
    pub fn names_a_machine(self) -> bool {
        match self.topic {
            Topic::Machine | Topic::Step | Topic::Time => self.number.is_some(),
            Topic::Process => !self.is_label || self.number.is_some(),
            _ => false,
        }
    }
}

/// The literature's d_j, r_j and w_j.
fn symbol_topic(letters: &str) -> Option<Topic> {
    match letters.as_bytes() {
        [b'd', b'i' | b'j'] => Some(Topic::Due),
        [b'r', b'i' | b'j'] => Some(Topic::Release),
        [b'w', b'i' | b'j'] => Some(Topic::Weight),
        _ => None,
    }
}

/// The folded words of `text`. A word also ends before a digit, and before a capital as in "DueTime".
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for symbol in text.chars() {
        if (previous.is_lowercase() && symbol.is_uppercase())
            || previous.is_ascii_digit() != symbol.is_ascii_digit()
        {
            spaced.push(' ');
        }
        spaced.push(symbol);
        previous = symbol;
    }
    let folded = fold(&spaced).replace("set up", "setup").replace("set-up", "setup");
    let words = folded.split(|symbol: char| !symbol.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// A caption's name, and what follows it in brackets or as a unit: "Saw (min)", "saw_min".
fn split_remark(text: &str) -> (&str, &str) {
    if let Some((name, rest)) = text.split_once(['(', '[', '（']) {
        return (name.trim_end(), rest.split([')', ']', '）']).next().unwrap_or("").trim());
    }
    let text = text.trim_end_matches('.');
    let name = text.trim_end_matches(|symbol: char| symbol.is_alphabetic() || symbol == ':');
    let last = &text[name.len()..];
    // "Machine D" and "Second" name no unit, though "time/d" and "time in s" do.
    let is_introduced = ["/", " in ", "time_"].iter().any(|end| name.ends_with(end));
    let is_noun = ["second", "tag", "day", "week"].contains(&text.to_lowercase().as_str());
    let is_plain = last.len() > 2 && !is_noun;
    match unit_in(last) != (None, None) && (is_introduced || is_plain) {
        true => (name.trim_end_matches([' ', '_', '/', ',', '-']), last),
        false => (text, ""),
    }
}

/// The unit or the clock format that a remark such as "in min" or "h:mm" gives.
pub fn unit_in(remark: &str) -> (Option<Unit>, Option<Unit>) {
    let remark = remark.trim_matches(['(', ')', '[', ']']);
    let last = remark.split('/').next().unwrap_or("").split_whitespace().last().unwrap_or("");
    match last.to_lowercase().split_once(':') {
        Some(("h" | "hh", _)) => (None, Some(Unit::Hour)),
        Some(("m" | "mm" | "min", _)) => (None, Some(Unit::Minute)),
        // These capitals more often tell machines apart.
        _ if ["D", "M", "S"].contains(&last) => (None, None),
        _ => (Unit::spelled(last), None),
    }
}

/// A caption less the unit that it names.
pub fn without_unit(text: &str) -> &str {
    match split_remark(text) {
        (name, remark) if !name.is_empty() && unit_in(remark) != (None, None) => name,
        _ => text,
    }
}

/// Whether some word of a row's name speaks of totals. Quick enough to ask of every row.
pub fn mentions_total(name: &str) -> bool {
    !name.starts_with('\'')
        && name.len() <= LONGEST_CAPTION
        && name
            .split(|symbol: char| !symbol.is_alphabetic())
            .any(|word| word.len() > 2 && topic_of(&fold(word), Topic::Total).is_some())
}

/// Whether a spreadsheet would run a cell with this text.
pub fn is_formula(name: &str) -> bool {
    name.starts_with(['=', '+', '-', '@'])
}

/// A cell as a name, less the apostrophe that guards it. A name in quotes keeps them.
pub fn unguarded(cell: &str) -> &str {
    let is_guard =
        |rest: &&str| !rest.ends_with('\'') || rest.starts_with('\'') || is_formula(rest);
    cell.strip_prefix('\'').filter(is_guard).unwrap_or(cell)
}
