//! One job's bars on all the machines.

use std::fmt::{self, Write};

use super::{BAR, BLOCKED, CHARACTER, COLOURS, Chart, LATE, ROW, SETUP, escape, fitted};
use crate::model::Operation;

const BLOCKED_BAR: f64 = 6.0;
const SETUP_BAR: f64 = 12.0;

/// A job's outlines, by kind, and its labels.
#[derive(Default)]
struct Marks {
    work: String,
    blocked: String,
    setups: String,
    waits: String,
    labels: String,
}

impl Chart<'_> {
    /// Adds to `path` a bar for the time between `from` and `to`, unless that is none.
    fn bar(&self, path: &mut String, (from, to): (i64, i64), top: f64, height: f64) -> fmt::Result {
        let (left, right) = (self.x(from), self.x(to));
        if to > from {
            write!(path, "M{left:.2} {top}H{right:.2}v{height}H{left:.2}z")
        } else {
            Ok(())
        }
    }

    fn marks(&self, position: usize, stays: &[Operation], name: &str) -> Result<Marks, fmt::Error> {
        let mut marks = Marks::default();
        for stay in stays {
            let top = self.tops[stay.machine];
            let centred = |path: &mut String, span, height| {
                self.bar(path, span, top + (BAR - height) / 2.0, height)
            };
            centred(&mut marks.work, (stay.start, stay.completion), BAR)?;
            centred(&mut marks.blocked, (stay.completion, stay.departure), BLOCKED_BAR)?;
            centred(
                &mut marks.setups,
                (stay.setup_start, stay.setup_start + stay.setup),
                SETUP_BAR,
            )?;
            if let Some((offset, height)) = self.waiting.lane(stay.machine, position) {
                let span = (stay.departure, stays[stay.machine + 1].start);
                self.bar(&mut marks.waits, span, top + ROW + offset, height)?;
            }
            let (start, completion) = (self.x(stay.start), self.x(stay.completion));
            let room = ((completion - start) / CHARACTER) as usize;
            if room >= name.chars().count().min(4) {
                let (x, y, label) = ((start + completion) / 2.0, top + 14.0, fitted(name, room));
                write!(marks.labels, r#"<text x="{x:.1}" y="{y}">{label}</text>"#)?;
            }
        }
        Ok(marks)
    }

    pub fn job(&mut self, position: usize, stays: &[Operation]) -> fmt::Result {
        let (shop, job, end) = (self.shop, stays[0].job, stays[stays.len() - 1].departure);
        let (name, colour) = (shop.job_name(job), COLOURS[position % COLOURS.len()]);
        let lateness = shop.instance().due_dates().map(|due| end - due[job]).filter(|&it| it > 0);
        let release = shop.instance().release_dates().map(|dates| dates[job]);
        let released =
            release.map_or(String::new(), |it| format!("released at {}, ", shop.format(it)));
        let late = lateness.map_or(String::new(), |it| format!(", {} late", shop.format(it)));
        let ink = if lateness.is_some() { LATE } else { "black" };
        write!(
            self.svg,
            r#"<g text-anchor="middle" fill="{ink}"><title>job {}: {released}ends at {}{late}</title>"#,
            escape(&name),
            shop.format(end)
        )?;
        let Marks { work, blocked, setups, waits, labels } = self.marks(position, stays, &name)?;
        write!(
            self.svg,
            r#"<path d="{work}" fill="{colour}"/><path d="{blocked}" fill="{BLOCKED}"/>"#
        )?;
        for (class, path, fill) in [("setup", setups, SETUP), ("buffer", waits, colour)] {
            if !path.is_empty() {
                write!(self.svg, r#"<path class="{class}" d="{path}" fill="{fill}"/>"#)?;
            }
        }
        self.svg += &labels;
        if lateness.is_some() {
            write!(self.svg, r#"<path d="M{:.1} {}l4 9h-8z"/>"#, self.x(end), self.bottom - 16.0)?;
        }
        writeln!(self.svg, "</g>")
    }
}
