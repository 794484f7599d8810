//! What a caption, or the name of a row, says.

use super::vocabulary::{Topic, fold, topic_of};
use crate::cells::{Unit, is_other_unit};

/// What a time is for in "min/pc".
const PIECES: &str =
    "pc pcs piece pièce unit part item ea each st stk stück pza pieza ud pz шт 件 个 個";
/// No caption is longer, and longer text is not worth taking apart.
const LONGEST_CAPTION: usize = 200;

/// What the caption over the rows' names may be about.
pub const CORNERS: [Topic; 4] = [Topic::Job, Topic::Id, Topic::Machine, Topic::Step];
/// What a sheet says of each job besides its times.
pub const JOB_FACTS: [Topic; 4] = [Topic::Due, Topic::Release, Topic::Weight, Topic::Priority];

#[derive(Clone, Copy, Default)]
pub struct Caption {
    pub topic: Topic,
    /// A bit for the topic of each word.
    topics: u32,
    /// Whether every word is known: so in "Due date", and not in "Due diligence".
    pub is_certain: bool,
    /// The 2 of "Machine 2", "M2" and "Machine B".
    pub number: Option<u64>,
    pub unit: Option<Unit>,
    /// The unit of the first part of `1:30`, if the caption says "h:mm" or "mm:ss".
    pub clock: Option<Unit>,
    pub is_per_piece: bool,
}

impl Caption {
    /// A caption that is surely about `topic`.
    pub fn about(topic: Topic) -> Self {
        Self { topic, is_certain: true, ..Self::default() }
    }

    pub fn parse(text: &str) -> Self {
        if text.starts_with('\'') {
            return Self::about(Topic::Process);
        }
        if text.len() > LONGEST_CAPTION {
            return Self::default();
        }
        let says_per = text.contains(" per ");
        // NumPy writes its captions as a comment.
        let text = &text.strip_prefix("# ").unwrap_or(text).replace(" per ", "/");
        let (name, remark) = split_remark(text);
        let (unit, clock) = unit_in(remark);
        let divisor = text.rsplit_once('/').map_or("", |it| it.1);
        let divisor = divisor.split(['(', '[', '（']).next().unwrap_or("");
        let divisor = divisor.trim_matches([' ', '.', ')', ']', '）']);
        let is_per_piece = PIECES.split(' ').any(|piece| piece == divisor.to_lowercase());
        let mut caption = Self { unit, clock, is_per_piece, ..Self::default() };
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
        let is_counted = topics.contains(&Topic::Quantity);
        // "Saw/min" has its unit so, but "Filler bottles/min" and "Saw per hour" do not.
        let is_plural =
            |word: &String| word.ends_with('s') && topic_of(word, Topic::Filler).is_none();
        let counts_things = is_counted
            || says_per
            || is_other_unit(remark)
            || words.iter().any(|word| word == "output")
            || (name.ends_with('s') && words.iter().skip(1).next_back().is_some_and(is_plural));
        let is_for_lots = unit.is_some() && divisor.starts_with(char::is_numeric);
        let is_rate = is_for_lots || (counts_things && Unit::spelled(divisor).is_some());
        let is_a_number_of =
            ["number of ", "no of "].iter().any(|it| words.join(" ").starts_with(it));
        if is_rate || (is_counted && topics.contains(&Topic::Machine)) {
            topics = vec![Topic::Unmodelled, Topic::Quantity];
        } else if is_other_unit(remark) && is_counted {
            topics = vec![Topic::Quantity];
        } else if is_other_unit(remark)
            || text.contains(['%', '€', '$', '£', '℃'])
            || ["°C", "°F"].iter().any(|unit| text.contains(unit))
            || (is_a_number_of && topics.iter().all(|&topic| topic >= Topic::Id))
        {
            topics = vec![Topic::Measure];
        } else if topics.is_empty() && unit.is_some() {
            topics.push(Topic::Time);
        }
        caption.topics = topics.iter().fold(0, |bits, &topic| bits | 1 << topic as u32);
        caption.is_certain = !topics.is_empty() && !topics.contains(&Topic::Unknown);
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
            Topic::Measure if words.ends_with(&["size".into()]) && topics.contains(&Topic::Job) => {
                Topic::Quantity
            }
            Topic::Filler => Topic::Unknown,
            topic => topic,
        };
        caption
    }

    /// The same with the unit of `other`, if that has one.
    pub fn timed_as(self, other: Self) -> Self {
        let Self { unit, clock, is_per_piece, .. } =
            if other.unit.or(other.clock).is_some() { other } else { self };
        Self { unit, clock, is_per_piece, ..self }
    }

    pub fn mentions(self, topic: Topic) -> bool {
        self.topics & 1 << topic as u32 != 0
    }

    /// Whether a word such as "no" or "id" marks the cells as labels.
    pub fn is_label(self) -> bool {
        self.mentions(Topic::Id)
    }

    /// Whether this is surely one of `topics`, in general: "Machine", but not "Machine 2".
    pub fn is(self, topics: &[Topic]) -> bool {
        self.is_certain && self.number.is_none() && topics.contains(&self.topic)
    }

    /// Whether this names one machine, by its number or its work.
    pub fn names_a_machine(self) -> bool {
        match self.topic {
            Topic::Machine | Topic::Step | Topic::Time => self.number.is_some(),
            Topic::Process => !self.is_label() || self.number.is_some(),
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

/// The words of `text` as they are written. One also ends before a capital, as in "DueTime".
pub fn pieces(text: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut previous) = (Vec::new(), 0, ' ');
    for (at, symbol) in text.char_indices() {
        if (previous.is_lowercase() && symbol.is_uppercase())
            || previous.is_ascii_digit() != symbol.is_ascii_digit()
        {
            pieces.push(&text[std::mem::replace(&mut start, at)..at]);
        }
        previous = symbol;
    }
    pieces.push(&text[start..]);
    let ends_a_word = |symbol: char| symbol.is_whitespace() || symbol.is_ascii_punctuation();
    pieces.iter().flat_map(|it| it.split(ends_a_word)).filter(|word| !word.is_empty()).collect()
}

/// The folded words of `text`.
pub fn words(text: &str) -> Vec<String> {
    let folded = fold(&pieces(text).join(" ")).replace("set up", "setup");
    let words = folded.split(|symbol: char| !symbol.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// A caption's name, and what follows it in brackets or as a unit: "Saw (min)", "saw_min".
pub fn split_remark(text: &str) -> (&str, &str) {
    if let Some((name, rest)) = text.split_once(['(', '[', '（']) {
        return (name.trim_end(), rest.split([')', ']', '）']).next().unwrap_or("").trim());
    }
    let text = text.trim_end_matches('.');
    if let Some((name, last)) = text.rsplit_once(' ')
        && last.split_once('/').is_some_and(|(unit, _)| Unit::spelled(unit).is_some())
    {
        return (name, last);
    }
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
        _ if ["D", "M", "S"].contains(&last) && !remark.contains('/') => (None, None),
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

/// The unit of time that a column's caption gives its numbers, as `Saw (min)` does.
pub fn unit_of_caption(caption: &str) -> Option<Unit> {
    Caption::parse(caption).unit
}
