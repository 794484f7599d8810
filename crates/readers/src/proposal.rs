//! The flags that a message proposes, as data: `advice` tries them, and they are put in words last.

use std::fmt;

use crate::{Choices, DateOrder, DecimalMark, Layout, Moment, Role, Unit};

/// One flag with its value.
#[derive(Clone, Debug)]
pub enum Flag {
    Layout(Layout),
    Column(Role, ColumnName),
    /// The user is to fill in the caption of the column with this role.
    SomeColumn(Role),
    Decimal(DecimalMark),
    DateOrder(DateOrder),
    Unit(Unit),
    PlanStart(Moment),
}

#[derive(Clone, Debug)]
pub enum ColumnName {
    Caption(String),
    /// From 1.
    Number(usize),
}

/// Flags that may put a cause right if they are given together.
#[derive(Clone, Debug)]
pub struct Proposal {
    flags: Vec<Flag>,
    /// What stands between the flags in a message, and what after them.
    joint: &'static str,
    ending: String,
}

impl Flag {
    pub const EITHER_WAY_ROUND: [Self; 2] =
        [Self::Layout(Layout::JobRows), Self::Layout(Layout::MachineRows)];
    pub const EITHER_DECIMAL_MARK: [Self; 2] =
        [Self::Decimal(DecimalMark::Point), Self::Decimal(DecimalMark::Comma)];
    pub const EXAMPLE_UNIT: Self = Self::Unit(Unit::Minute);
    pub const EXAMPLE_START: Self = Self::PlanStart(Moment {
        clock: jiff::civil::datetime(2026, 3, 2, 8, 0, 0, 0),
        offset: None,
    });

    /// The flag with words right after it, which bring their own blank or comma.
    pub fn followed_by(self, ending: impl Into<String>) -> Proposal {
        Proposal { ending: ending.into(), ..self.into() }
    }

    /// This flag together with `other`, with `joint` between them in a message.
    pub fn joined(self, joint: &'static str, other: Self) -> Proposal {
        Proposal { flags: vec![self, other], joint, ending: String::new() }
    }
}

impl From<Flag> for Proposal {
    fn from(flag: Flag) -> Self {
        Self { flags: vec![flag], joint: "", ending: String::new() }
    }
}

impl Proposal {
    /// Whether the user has a caption to fill in.
    pub fn is_open(&self) -> bool {
        self.flags.iter().any(|flag| matches!(flag, Flag::SomeColumn(_)))
    }

    /// `options` with the flags added. An open caption is filled in with the number `guessed_column`.
    pub fn applied_to(&self, options: &Choices, guessed_column: usize) -> Choices {
        let mut options = options.clone();
        for flag in self.flags.iter().cloned() {
            match flag {
                Flag::Layout(layout) => options.layout = Some(layout),
                Flag::Column(role, ColumnName::Caption(text)) => options.columns.push((role, text)),
                Flag::Column(role, ColumnName::Number(number)) => {
                    options.columns.push((role, number.to_string()))
                }
                Flag::SomeColumn(role) => options.columns.push((role, guessed_column.to_string())),
                Flag::Decimal(mark) => options.decimal = Some(mark),
                Flag::DateOrder(order) => options.date_order = Some(order),
                Flag::Unit(unit) => options.unit = Some(unit),
                Flag::PlanStart(moment) => options.plan_start = Some(moment),
            }
        }
        options
    }
}

/// As it would be typed.
impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layout(layout) => write!(f, "--layout {}", layout.name()),
            Self::Column(role, name) => write!(f, "--column {}={name}", role.name()),
            Self::SomeColumn(role) => write!(f, "--column {}=CAPTION", role.name()),
            Self::Decimal(mark) => write!(f, "--decimal {}", mark.name()),
            Self::DateOrder(order) => write!(f, "--date-order {}", order.name()),
            Self::Unit(unit) => write!(f, "--unit {unit}"),
            Self::PlanStart(moment) => write!(f, "--plan-start '{moment}'"),
        }
    }
}

impl fmt::Display for ColumnName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_in_a_word = |symbol: char| symbol.is_alphanumeric() || symbol == '_';
        match self {
            Self::Caption(text) if text.chars().all(is_in_a_word) => f.write_str(text),
            Self::Caption(text) => write!(f, "'{text}'"),
            Self::Number(number) => write!(f, "{number}"),
        }
    }
}

impl fmt::Display for Proposal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flags = Vec::from_iter(self.flags.iter().map(Flag::to_string));
        write!(f, "{}{}", flags.join(self.joint), self.ending)
    }
}
