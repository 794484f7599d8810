//! Gantt charts as SVG.

mod job;
mod legend;
mod waiting;

use std::fmt::{self, Write};

use waiting::Waiting;

use super::{Shop, fault, timetable::has_buffer};
use crate::model::{Objective, Operation, Result, Schedule};

const COLOURS: [&str; 7] =
    ["#8ecae6", "#ffc971", "#a7d7a0", "#cdb4db", "#f4e285", "#7fd1c7", "#b8c4f0"];
const BLOCKED: &str = "#3a3a44";
const LATE: &str = "#d62828";
const SETUP: &str = "#9c6644";
const NOT_READY: &str = "#c4c4c4";
const BUFFER: &str = "#f1f1f1";
const TOP: f64 = 62.0;
const ROW: f64 = 26.0;
const BAR: f64 = 20.0;
/// The height of the band for a buffer, and what it adds to its machine's row.
const BAND: f64 = 16.0;
const BAND_ROW: f64 = BAND + ROW - BAR;
/// A generous width for one character of the 11-pixel font.
const CHARACTER: f64 = 7.0;
/// The mean width of a character in the title, with a margin.
const TITLE_CHARACTER: f64 = 7.7;
const LONGEST_LABEL: usize = 28;

/// The schedule of `sequence` as SVG: a row per machine, work in the job's colour, blocked time as
/// a thin dark bar, setups as a brown one, and a red mark under each late job. A band under a machine
/// shows the jobs that wait in its buffer.
pub fn gantt(shop: &Shop, sequence: &[usize]) -> Result<String> {
    let instance = shop.instance();
    let schedule = Schedule::new(instance, sequence)?;
    let machines = instance.machines();
    let label_length =
        (0..machines).map(|machine| shop.machine_name(machine).chars().count()).max().unwrap_or(0);
    let waiting = Waiting::new(instance, &schedule);
    let (mut tops, mut bottom) = (Vec::new(), TOP);
    for machine in 0..machines {
        tops.push(bottom);
        bottom += if has_buffer(instance, machine) { ROW + BAND_ROW } else { ROW };
    }
    let mut chart = Chart {
        shop,
        svg: String::new(),
        left: 16.0 + CHARACTER * label_length.clamp(4, LONGEST_LABEL) as f64,
        tops,
        bottom: bottom + if instance.due_dates().is_some() { 14.0 } else { 0.0 },
        plot_width: (8.0 * sequence.len() as f64).clamp(880.0, 2400.0),
        makespan: schedule.cost(Objective::Makespan)?.max(1),
        waiting,
    };
    chart.draw(&schedule).map_err(|error| fault(error.to_string()))?;
    Ok(chart.svg)
}

/// The count of jobs, and the value of each objective that the instance has the figures for.
fn title(shop: &Shop, schedule: &Schedule) -> String {
    let is_of_interest = |objective: &&Objective| {
        (**objective == objective.unweighted() || shop.instance().weights().is_some())
            && shop.check_objective(**objective).is_ok()
    };
    let total = |&objective: &Objective| {
        Some(format!("{objective} {}", shop.format(schedule.cost(objective).ok()?)))
    };
    let totals = Vec::from_iter(Objective::ALL.iter().filter(is_of_interest).filter_map(total));
    format!("{} jobs: {}", schedule.sequence().len(), totals.join(", "))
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
    /// Where each machine's row begins.
    tops: Vec<f64>,
    bottom: f64,
    plot_width: f64,
    makespan: i64,
    waiting: Waiting,
}

impl Chart<'_> {
    fn x(&self, time: i64) -> f64 {
        self.left + self.plot_width * time as f64 / self.makespan as f64
    }

    fn draw(&mut self, schedule: &Schedule) -> fmt::Result {
        let (left, title) = (self.left, title(self.shop, schedule));
        let (legend, legend_width) = legend::draw(self.shop.instance())?;
        let text_width = legend_width.max(TITLE_CHARACTER * title.len() as f64);
        self.plot_width = self.plot_width.max(text_width.ceil());
        let (width, height) = (left + self.plot_width + 44.0, self.bottom + 44.0);
        writeln!(
            self.svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">"#
        )?;
        writeln!(self.svg, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        writeln!(self.svg, r#"<text x="{left}" y="22" font-size="14">{title}</text>"#)?;
        writeln!(self.svg, "<g transform=\"translate({left} 34)\">\n{legend}</g>")?;
        self.rows()?;
        self.axes()?;
        let mut operations = schedule.operations();
        for position in 0..schedule.sequence().len() {
            let stays: Vec<Operation> = operations.by_ref().take(self.tops.len()).collect();
            self.job(position, &stays)?;
        }
        writeln!(self.svg, "</svg>")
    }

    /// The machines' names, their buffers' bands, and the time before each is ready.
    fn rows(&mut self) -> fmt::Result {
        let (instance, left) = (self.shop.instance(), self.left);
        for (machine, &top) in self.tops.iter().enumerate() {
            let name = fitted(&self.shop.machine_name(machine), LONGEST_LABEL);
            let (x, y) = (left - 8.0, top + 14.0);
            writeln!(self.svg, r#"<text x="{x}" y="{y}" text-anchor="end">{name}</text>"#)?;
            if has_buffer(instance, machine) {
                let (band, width) = (top + ROW, self.plot_width);
                writeln!(
                    self.svg,
                    r##"<rect x="{left}" y="{band}" width="{width}" height="{BAND}" fill="{BUFFER}"/><text x="{x}" y="{}" text-anchor="end" font-size="10" fill="#777">buffer</text>"##,
                    band + 12.0
                )?;
            }
            if let Some(ready) =
                instance.ready_times().map(|times| times[machine]).filter(|&it| it > 0)
            {
                let width = self.x(ready.min(self.makespan)) - left;
                writeln!(
                    self.svg,
                    r#"<rect x="{left}" y="{top}" width="{width:.2}" height="{BAR}" fill="{NOT_READY}"/>"#
                )?;
            }
        }
        Ok(())
    }

    fn axes(&mut self) -> fmt::Result {
        let (left, bottom) = (self.left, self.bottom);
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
        let unit = self.shop.unit().map_or(String::new(), |unit| format!(" in {unit}"));
        let start =
            self.shop.plan_start().map_or(String::new(), |it| format!(" from {}", escape(it)));
        writeln!(
            self.svg,
            r#"<text x="{}" y="{}" text-anchor="middle">time{unit}{start}</text>"#,
            left + self.plot_width / 2.0,
            bottom + 35.0
        )
    }
}
