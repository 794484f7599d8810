//! Gantt charts as SVG.

mod waiting;

use std::fmt::Display;

use waiting::BAND;

use super::{Shop, write::has_buffer};
use crate::model::{Instance, Objective, Operation, Result, Schedule};

const COLOURS: [&str; 7] =
    ["#8ecae6", "#ffc971", "#a7d7a0", "#cdb4db", "#f4e285", "#7fd1c7", "#b8c4f0"];
const BLOCKED: &str = "#3a3a44";
const LATE: &str = "#d62828";
const SETUP: &str = "#9c6644";
const NOT_READY: &str = "#c4c4c4";
const BUFFER: &str = "#f1f1f1";
const CENTRED: &str = r#" text-anchor="middle""#;
const TOP: f64 = 62.0;
const ROW: f64 = 26.0;
const BAR: f64 = 20.0;
/// What the band for a buffer adds to its machine's row.
const BAND_ROW: f64 = BAND + ROW - BAR;
/// A generous width for one character of the 11-pixel font.
const CHARACTER: f64 = 7.0;
/// The mean width of a character in the title, with a margin.
const TITLE_CHARACTER: f64 = 7.7;
const LONGEST_LABEL: usize = 28;
const BLOCKED_BAR: f64 = 6.0;
const SETUP_BAR: f64 = 12.0;
/// The mean width of a character in running text, with a margin.
const TEXT_CHARACTER: f64 = 5.9;
const GAP_AFTER_SAMPLE: f64 = 6.0;
const GAP_AFTER_TEXT: f64 = 18.0;

/// The schedule of `sequence` as SVG: a row per machine, work in the job's colour, blocked time as
/// a thin dark bar, setups as a brown one, and a red mark under each late job. A band under a machine
/// shows the jobs that wait in its buffer.
///
/// # Errors
/// If `sequence` repeats a job or has one that is not in the instance.
pub fn gantt(shop: &Shop, sequence: &[usize]) -> Result<String> {
    let instance = shop.instance();
    let schedule = Schedule::new(instance, sequence)?;
    let machines = instance.machines();
    let label_length =
        (0..machines).map(|machine| shop.machine_name(machine).chars().count()).max().unwrap_or(0);
    let operations = Vec::from_iter(schedule.operations());
    let jobs = Vec::from_iter(operations.chunks(machines));
    let (mut tops, mut bottom) = (Vec::new(), TOP);
    for machine in 0..machines {
        tops.push(bottom);
        bottom += if has_buffer(instance, machine) { ROW + BAND_ROW } else { ROW };
    }
    let (title, (legend, legend_width)) = (title(shop, &schedule), legend(instance));
    let text_width = legend_width.max(TITLE_CHARACTER * title.len() as f64).ceil();
    let chart = Chart {
        shop,
        left: 16.0 + CHARACTER * label_length.clamp(4, LONGEST_LABEL) as f64,
        tops,
        bottom: bottom + if instance.due_dates().is_some() { 14.0 } else { 0.0 },
        plot_width: (8.0 * sequence.len() as f64).clamp(880.0, 2400.0).max(text_width),
        makespan: schedule.cost(Objective::Makespan)?.max(1),
        lanes: (0..machines).map(|machine| waiting::lanes(&jobs, machine)).collect(),
    };
    let (left, width, height) =
        (chart.left, chart.left + chart.plot_width + 44.0, chart.bottom + 44.0);
    let head = [
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">"#
        ),
        format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
        text(left, 22.0, r#" font-size="14""#, &title),
        format!("<g transform=\"translate({left} 34)\">\n{legend}</g>"),
    ];
    let rows = (0..machines).flat_map(|machine| chart.row(machine));
    let jobs = jobs.iter().enumerate().map(|(position, stays)| chart.job(position, stays));
    let lines = head.into_iter().chain(rows).chain(chart.axes()).chain(jobs);
    Ok(lines.map(|line| line + "\n").collect::<String>() + "</svg>\n")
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
    left: f64,
    /// Where each machine's row begins.
    tops: Vec<f64>,
    bottom: f64,
    plot_width: f64,
    makespan: i64,
    /// How many lanes the buffer after each machine has.
    lanes: Vec<usize>,
}

impl Chart<'_> {
    fn x(&self, time: i64) -> f64 {
        self.left + self.plot_width * time as f64 / self.makespan as f64
    }

    /// The machine's name, its buffer's band, and the time before it is ready.
    fn row(&self, machine: usize) -> Vec<String> {
        let (instance, left, top) = (self.shop.instance(), self.left, self.tops[machine]);
        let name = fitted(&self.shop.machine_name(machine), LONGEST_LABEL);
        let mut lines = vec![text(left - 8.0, top + 14.0, r#" text-anchor="end""#, &name)];
        if has_buffer(instance, machine) {
            let style = r##" text-anchor="end" font-size="10" fill="#777""##;
            let label = text(left - 8.0, top + ROW + 12.0, style, "buffer");
            lines.push(rectangle(left, top + ROW, self.plot_width, BAND, BUFFER) + &label);
        }
        if let Some(ready @ 1..) = instance.ready_times().map(|times| times[machine]) {
            let width = self.x(ready.min(self.makespan)) - left;
            lines.push(rectangle(left, top, format!("{width:.2}"), BAR, NOT_READY));
        }
        lines
    }

    fn axes(&self) -> Vec<String> {
        let (left, bottom) = (self.left, self.bottom);
        let room = (CHARACTER * (self.shop.format(self.makespan).len() + 3) as f64).max(70.0);
        let least_step = self.makespan / (self.plot_width / room) as i64;
        let round_steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i64.pow(power)));
        let step = round_steps.into_iter().find(|&step| step > least_step).unwrap_or(i64::MAX);
        let tick = |time: i64| {
            let x = format!("{:.1}", self.x(time));
            format!(r##"<path d="M{x} {}V{}" stroke="#ddd"/>"##, TOP - 4.0, bottom + 4.0)
                + &text(x, bottom + 17.0, CENTRED, &self.shop.format(time))
        };
        let mut lines = Vec::from_iter((0..=self.makespan / step).map(|count| tick(count * step)));
        lines.push(format!(r##"<path d="M{left} {bottom}h{}" stroke="#444"/>"##, self.plot_width));
        let unit = self.shop.unit().map_or(String::new(), |unit| format!(" in {unit}"));
        let start =
            self.shop.plan_start().map_or(String::new(), |it| format!(" from {}", escape(it)));
        let caption = format!("time{unit}{start}");
        lines.push(text(left + self.plot_width / 2.0, bottom + 35.0, CENTRED, &caption));
        lines
    }

    /// The outline of a bar for the time between `from` and `to`, unless that is none.
    fn bar(&self, (from, to): (i64, i64), top: f64, height: f64) -> Option<String> {
        let (left, right) = (self.x(from), self.x(to));
        (to > from).then(|| format!("M{left:.2} {top}H{right:.2}v{height}H{left:.2}z"))
    }

    /// The outlines of a bar in the middle of each machine's row.
    fn bars(&self, stays: &[Operation], span: fn(&Operation) -> (i64, i64), height: f64) -> String {
        let top = |stay: &Operation| self.tops[stay.machine] + (BAR - height) / 2.0;
        stays.iter().filter_map(|stay| self.bar(span(stay), top(stay), height)).collect()
    }

    fn wait(&self, position: usize, [stay, next]: [&Operation; 2]) -> Option<String> {
        let (offset, height) = waiting::lane(position, self.lanes[stay.machine]);
        self.bar((stay.departure, next.start), self.tops[stay.machine] + ROW + offset, height)
    }

    /// The job's name on its work, if there is room.
    fn label(&self, stay: &Operation, name: &str) -> Option<String> {
        let (start, completion) = (self.x(stay.start), self.x(stay.completion));
        let room = ((completion - start) / CHARACTER) as usize;
        let (x, y) = ((start + completion) / 2.0, self.tops[stay.machine] + 14.0);
        let has_room = room >= name.chars().count().min(4);
        has_room.then(|| text(format!("{x:.1}"), y, "", &fitted(name, room)))
    }

    fn job(&self, position: usize, stays: &[Operation]) -> String {
        let (shop, job, end) = (self.shop, stays[0].job, stays[stays.len() - 1].departure);
        let (name, colour) = (shop.job_name(job), COLOURS[position % COLOURS.len()]);
        let lateness = shop.instance().due_dates().map(|due| end - due[job]).filter(|&it| it > 0);
        let release = shop.instance().release_dates().map(|dates| dates[job]);
        let released =
            release.map_or(String::new(), |it| format!("released at {}, ", shop.format(it)));
        let late = lateness.map_or(String::new(), |it| format!(", {} late", shop.format(it)));
        let ink = if lateness.is_some() { LATE } else { "black" };
        let story = format!("job {}: {released}ends at {}{late}", escape(&name), shop.format(end));
        let mut svg = format!(r#"<g{CENTRED} fill="{ink}"><title>{story}</title>"#);
        let work = self.bars(stays, |it| (it.start, it.completion), BAR);
        let blocked = self.bars(stays, |it| (it.completion, it.departure), BLOCKED_BAR);
        let setups = self.bars(stays, |it| (it.setup_start, it.setup_start + it.setup), SETUP_BAR);
        let waits =
            stays.windows(2).filter_map(|it| self.wait(position, [&it[0], &it[1]])).collect();
        svg +=
            &format!(r#"<path d="{work}" fill="{colour}"/><path d="{blocked}" fill="{BLOCKED}"/>"#);
        for (class, path, fill) in [("setup", setups, SETUP), ("buffer", waits, colour)] {
            if !path.is_empty() {
                svg += &format!(r#"<path class="{class}" d="{path}" fill="{fill}"/>"#);
            }
        }
        svg.extend(stays.iter().filter_map(|stay| self.label(stay, &name)));
        if lateness.is_some() {
            svg += &format!(r#"<path d="M{:.1} {}l4 9h-8z"/>"#, self.x(end), self.bottom - 16.0);
        }
        svg + "</g>"
    }
}

fn rectangle(x: f64, y: f64, width: impl Display, height: f64, fill: &str) -> String {
    format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}"/>"#)
}

/// `style` is any further attributes, each after a blank.
fn text(x: impl Display, y: f64, style: &str, content: &str) -> String {
    format!(r#"<text x="{x}" y="{y}"{style}>{content}</text>"#)
}

/// An entry for each kind of mark that the line can have, and the width of them all.
fn legend(instance: &Instance) -> (String, f64) {
    let work = (0..3).map(|it| rectangle(10.0 * it as f64, 0.0, 10, 14.0, COLOURS[it])).collect();
    let blocked = rectangle(0.0, 4.0, 30, 6.0, BLOCKED);
    let setup = rectangle(0.0, 1.0, 30, 12.0, SETUP);
    let waiting = rectangle(0.0, 0.0, 30, 14.0, BUFFER)
        + &rectangle(0.0, 0.0, 22, 5.0, COLOURS[0])
        + &rectangle(10.0, 5.0, 20, 5.0, COLOURS[1]);
    let not_ready = rectangle(0.0, 0.0, 30, 14.0, NOT_READY);
    let late = format!(r#"<path d="M5 2l5 10h-10z" fill="{LATE}"/>"#);
    let can_block = instance.stages().iter().any(|stage| stage.blocks);
    let can_wait = (0..instance.machines()).any(|machine| has_buffer(instance, machine));
    let entries = [
        (true, work, 30.0, "work, coloured by job"),
        (can_block, blocked, 30.0, "blocked: finished, waiting for the next machine"),
        (instance.setup_table().is_some(), setup, 30.0, "setup"),
        (can_wait, waiting, 30.0, "waiting in a buffer"),
        (instance.ready_times().is_some(), not_ready, 30.0, "not ready"),
        (instance.due_dates().is_some(), late, 10.0, "late job, at its completion"),
    ];
    let (mut svg, mut x) = (String::new(), 0.0);
    for (_, sample, width, words) in entries.into_iter().filter(|&(is_shown, ..)| is_shown) {
        let indent = width + GAP_AFTER_SAMPLE;
        let label = text(indent, 11.0, "", words);
        svg += &format!("<g transform=\"translate({x} 0)\">{sample}{label}</g>\n");
        x += indent + (TEXT_CHARACTER * words.len() as f64).ceil() + GAP_AFTER_TEXT;
    }
    (svg, x)
}
