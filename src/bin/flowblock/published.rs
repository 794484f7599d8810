//! The deviations that the papers report, to print beside ours.

use flowblock::{benchmark::Table, solver::Spec};

/// The captions, then each line's algorithm, paper, table and deviations.
fn lines() -> impl Iterator<Item = Vec<&'static str>> {
    include_str!("published.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split(' ').collect())
}

pub fn flf16_settings() -> Vec<String> {
    lines().filter(|fields| fields[1] == "FLF16").map(|fields| fields[0].to_owned()).collect()
}

pub struct Figures {
    pub paper: &'static str,
    /// What the deviations are from.
    pub table: Table,
    deviations: Vec<f64>,
}

impl Figures {
    /// The figures for the algorithm with these settings, however they are spelt.
    pub fn find(algorithm: &str) -> Option<Self> {
        let spec: Spec = algorithm.parse().ok()?;
        let fields =
            lines().find(|fields| fields[0].parse().is_ok_and(|known: Spec| known == spec))?;
        let deviations =
            fields[3..].iter().map(|field| field.parse().ok()).collect::<Option<_>>()?;
        Some(Self { paper: fields[1], table: fields[2].parse().ok()?, deviations })
    }

    pub fn deviation(&self, size: (usize, usize)) -> Option<f64> {
        let size = format!("{}x{}", size.0, size.1);
        self.deviations
            .get(lines().next()?[3..].iter().position(|&caption| caption == size)?)
            .copied()
    }
}
