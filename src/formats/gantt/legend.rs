//! The key to a chart's marks.

use std::fmt::{self, Write};

use super::{BLOCKED, BUFFER, COLOURS, LATE, NOT_READY, SETUP, has_buffer};
use crate::model::Instance;

/// The mean width of a character in running text, with a margin.
const CHARACTER: f64 = 5.9;
const GAP_AFTER_SAMPLE: f64 = 6.0;
const GAP_AFTER_TEXT: f64 = 18.0;

fn rectangle(x: usize, y: usize, (width, height): (usize, usize), fill: &str) -> String {
    format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}"/>"#)
}

/// An entry for each kind of mark that the line can have, and the width of them all.
pub fn draw(instance: &Instance) -> Result<(String, f64), fmt::Error> {
    let work = (0..3).map(|index| rectangle(10 * index, 0, (10, 14), COLOURS[index])).collect();
    let blocked = rectangle(0, 4, (30, 6), BLOCKED);
    let setup = rectangle(0, 1, (30, 12), SETUP);
    let waiting = rectangle(0, 0, (30, 14), BUFFER)
        + &rectangle(0, 0, (22, 5), COLOURS[0])
        + &rectangle(10, 5, (20, 5), COLOURS[1]);
    let not_ready = rectangle(0, 0, (30, 14), NOT_READY);
    let late = format!(r#"<path d="M5 2l5 10h-10z" fill="{LATE}"/>"#);
    let can_block = !instance.is_no_wait() && instance.stages().iter().any(|stage| stage.blocks);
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
    for (_, sample, width, text) in entries.into_iter().filter(|&(is_shown, ..)| is_shown) {
        let indent = width + GAP_AFTER_SAMPLE;
        writeln!(
            svg,
            r#"<g transform="translate({x} 0)">{sample}<text x="{indent}" y="11">{text}</text></g>"#
        )?;
        x += indent + (CHARACTER * text.len() as f64).ceil() + GAP_AFTER_TEXT;
    }
    Ok((svg, x))
}
