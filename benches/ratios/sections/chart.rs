//! The speed-up of the scans against the number of jobs.

use std::path::Path;

use anyhow::{Context, Result};
use flowblock::Objective;
use plotters::prelude::*;

use super::scans::FLOWTIME_SCANS;
use crate::common::{Shop, kernel::Kernel};
use crate::contestants::{Against, OURS, call_race};
use crate::{race::Finish, run::Run};

const JOBS: [usize; 8] = [20, 50, 100, 200, 500, 1000, 2000, 5000];
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(110, 110, 110),
];

pub fn draw(run: &mut Run, path: &Path) -> Result<()> {
    let shops = JOBS.map(|jobs| {
        Shop::sized((jobs, 20), Objective::Flowtime).sampled(if jobs > 1000 { 4 } else { 20 })
    });
    let all_at_once = ("all best reinsertions, at once", Kernel::WholeReinsertions);
    let scans = Vec::from_iter(FLOWTIME_SCANS.into_iter().chain([all_at_once]));
    let races = scans.iter().map(|&(name, kernel)| {
        let race = |shop: &Shop| {
            let name = format!("chart: {name}, {} jobs", shop.sequence.len());
            call_race(name, kernel, shop, run.backend, Against::Papers)
        };
        shops.iter().map(race).collect()
    });
    let rows = run.race_rows(races.collect())?;
    let point = |(jobs, finish): (usize, &Finish)| Some((jobs as f64, finish.speed_up(OURS)?));
    let series = scans.iter().zip(&rows).map(|(&(name, _), finishes)| {
        (name, JOBS.into_iter().zip(finishes).filter_map(point).collect())
    });
    let title = format!("Speed-up on 20 machines, flowtime, {}", run.backend);
    plot(path, &title, &Vec::from_iter(series))
        .with_context(|| format!("cannot write {}", crate::paths::shown(path)))
}

/// Draws each named series of jobs and speed-up on logarithmic axes.
fn plot(path: &Path, title: &str, series: &[(&str, Vec<(f64, f64)>)]) -> Result<()> {
    let area = SVGBackend::new(path, (760, 460)).into_drawing_area();
    area.fill(&WHITE)?;
    let top =
        series.iter().flat_map(|(_, points)| points).map(|point| point.1).fold(10.0, f64::max);
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 19))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(64)
        .build_cartesian_2d((10.0..6000.0).log_scale(), (1.0..1.5 * top).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(BLACK.mix(0.04))
        .label_style(("sans-serif", 15))
        .x_label_formatter(&|jobs| format!("{jobs:.0}"))
        .y_label_formatter(&|ratio| format!("{ratio:.0}×"))
        .x_desc("jobs")
        .y_desc("time of the papers' method over ours")
        .draw()?;
    for ((name, points), colour) in series.iter().zip(COLOURS) {
        let line =
            LineSeries::new(points.iter().copied(), colour.filled().stroke_width(2)).point_size(3);
        chart
            .draw_series(line)?
            .label(*name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(3)));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}
