use std::fmt::{self, Write};

use super::{Shop, fault};
use crate::model::{Objective, Operation, Result, Schedule};

const COLOURS: [&str; 7] =
    ["#8ecae6", "#ffc971", "#a7d7a0", "#cdb4db", "#f4e285", "#7fd1c7", "#b8c4f0"];
const BLOCKED: &str = "#3a3a44";
const LATE: &str = "#d62828";
const TOP: f64 = 62.0;
const ROW: f64 = 26.0;
const BAR: f64 = 20.0;
/// A generous width for one character of the 11-pixel font.
const CHARACTER: f64 = 7.0;
const LONGEST_LABEL: usize = 28;

/// The schedule of `sequence` as SVG: a row per machine, work in the job's colour, blocked time as
/// a thin dark bar, and a red mark under each late job.
pub fn gantt(shop: &Shop, sequence: &[usize]) -> Result<String> {
    let schedule = Schedule::new(shop.instance(), sequence)?;
    let mut totals = Vec::new();
    for &objective in Objective::ALL {
        totals.extend(
            schedule.cost(objective).ok().map(|cost| format!("{objective} {}", shop.format(cost))),
        );
    }
    let machines = shop.instance().machines();
    let label_length =
        (0..machines).map(|machine| shop.machine_name(machine).chars().count()).max().unwrap_or(0);
    let makespan = schedule.cost(Objective::Makespan)?.max(1);
    let plot_width = (8.0 * sequence.len() as f64).clamp(880.0, 2400.0);
    let mut chart = Chart {
        shop,
        svg: String::new(),
        left: 16.0 + CHARACTER * label_length.clamp(4, LONGEST_LABEL) as f64,
        bottom: TOP
            + ROW * machines as f64
            + if shop.instance().due_dates().is_some() { 14.0 } else { 0.0 },
        plot_width,
        makespan,
    };
    chart.draw(&schedule, &totals.join(", ")).map_err(|error| fault(error.to_string()))?;
    Ok(chart.svg)
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// `name` in at most `room` characters, escaped.
fn fitted(name: &str, room: usize) -> String {
    if name.chars().count() <= room {
        return escape(name);
    }
    escape(&name.chars().take(room.saturating_sub(1)).chain(['\u{2026}']).collect::<String>())
}

struct Chart<'a> {
    shop: &'a Shop,
    svg: String,
    left: f64,
    bottom: f64,
    plot_width: f64,
    makespan: i64,
}

impl Chart<'_> {
    fn x(&self, time: i64) -> f64 {
        self.left + self.plot_width * time as f64 / self.makespan as f64
    }

    fn draw(&mut self, schedule: &Schedule, totals: &str) -> fmt::Result {
        let (width, height) = (self.left + self.plot_width + 44.0, self.bottom + 44.0);
        writeln!(
            self.svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">"#
        )?;
        writeln!(self.svg, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        let (left, jobs) = (self.left, schedule.sequence().len());
        writeln!(
            self.svg,
            r#"<text x="{left}" y="22" font-size="14">{jobs} jobs: {totals}</text>"#
        )?;
        self.legend()?;
        self.axes()?;
        let mut operations = schedule.operations();
        for position in 0..jobs {
            let stays: Vec<Operation> =
                operations.by_ref().take(self.shop.instance().machines()).collect();
            self.job(&stays, COLOURS[position % COLOURS.len()])?;
        }
        writeln!(self.svg, "</svg>")
    }

    fn legend(&mut self) -> fmt::Result {
        let (left, svg) = (self.left, &mut self.svg);
        writeln!(svg, r#"<g transform="translate({left} 34)">"#)?;
        for (index, colour) in COLOURS.iter().take(3).enumerate() {
            writeln!(svg, r#"<rect x="{}" width="10" height="14" fill="{colour}"/>"#, 10 * index)?;
        }
        writeln!(svg, r#"<text x="36" y="11">work, coloured by job</text>"#)?;
        writeln!(
            svg,
            r#"<rect x="190" y="4" width="30" height="6" fill="{BLOCKED}"/><text x="226" y="11">blocked: finished, waiting for the next machine</text>"#
        )?;
        if self.shop.instance().due_dates().is_some() {
            writeln!(
                svg,
                r#"<path d="M520 2l5 10h-10z" fill="{LATE}"/><text x="531" y="11">late job, at its completion</text>"#
            )?;
        }
        writeln!(svg, "</g>")
    }

    fn axes(&mut self) -> fmt::Result {
        let (left, bottom) = (self.left, self.bottom);
        for machine in 0..self.shop.instance().machines() {
            let (y, name) = (
                TOP + ROW * machine as f64 + 14.0,
                fitted(&self.shop.machine_name(machine), LONGEST_LABEL),
            );
            writeln!(
                self.svg,
                r#"<text x="{}" y="{y}" text-anchor="end">{name}</text>"#,
                left - 8.0
            )?;
        }
        let room = (CHARACTER * (self.shop.format(self.makespan).len() + 3) as f64).max(70.0);
        let least_step = self.makespan / (self.plot_width / room) as i64;
        let round_steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i64.pow(power)));
        let step = round_steps.into_iter().find(|&step| step > least_step).unwrap_or(i64::MAX);
        for time in (0..=self.makespan / step).map(|tick| tick * step) {
            let (x, label) = (self.x(time), self.shop.format(time));
            writeln!(
                self.svg,
                r##"<path d="M{x:.1} {}V{}" stroke="#ddd"/><text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"##,
                TOP - 4.0,
                bottom + 4.0,
                bottom + 17.0
            )?;
        }
        writeln!(self.svg, r##"<path d="M{left} {bottom}h{}" stroke="#444"/>"##, self.plot_width)?;
        writeln!(
            self.svg,
            r#"<text x="{}" y="{}" text-anchor="middle">time</text>"#,
            left + self.plot_width / 2.0,
            bottom + 35.0
        )
    }

    fn job(&mut self, stays: &[Operation], colour: &str) -> fmt::Result {
        let (job, end) = (stays[0].job, stays[stays.len() - 1].departure);
        let name = self.shop.job_name(job);
        let lateness = self
            .shop
            .instance()
            .due_dates()
            .map(|due| end - due[job])
            .filter(|&lateness| lateness > 0);
        let remark = lateness
            .map_or(String::new(), |lateness| format!(", {} late", self.shop.format(lateness)));
        let (mut work, mut blocked, mut labels) = (String::new(), String::new(), String::new());
        for stay in stays {
            let top = TOP + ROW * stay.machine as f64;
            let [start, completion, departure] =
                [stay.start, stay.completion, stay.departure].map(|time| self.x(time));
            if stay.completion > stay.start {
                write!(work, "M{start:.2} {top}H{completion:.2}v{BAR}H{start:.2}z")?;
            }
            if stay.departure > stay.completion {
                write!(
                    blocked,
                    "M{completion:.2} {}H{departure:.2}v6H{completion:.2}z",
                    top + 7.0
                )?;
            }
            let room = ((completion - start) / CHARACTER) as usize;
            if room >= name.chars().count().min(4) {
                write!(
                    labels,
                    r#"<text x="{:.1}" y="{}">{}</text>"#,
                    (start + completion) / 2.0,
                    top + 14.0,
                    fitted(&name, room)
                )?;
            }
        }
        let ink = if lateness.is_some() { LATE } else { "black" };
        write!(
            self.svg,
            r#"<g text-anchor="middle" fill="{ink}"><title>job {}: ends at {}{remark}</title>"#,
            escape(&name),
            self.shop.format(end)
        )?;
        write!(
            self.svg,
            r#"<path d="{work}" fill="{colour}"/><path d="{blocked}" fill="{BLOCKED}"/>{labels}"#
        )?;
        if lateness.is_some() {
            write!(self.svg, r#"<path d="M{:.1} {}l4 9h-8z"/>"#, self.x(end), self.bottom - 16.0)?;
        }
        writeln!(self.svg, "</g>")
    }
}
