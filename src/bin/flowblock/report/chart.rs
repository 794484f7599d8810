//! Mean deviation against mean time.

use anyhow::Result;
use plotters::prelude::*;

const FRONT: RGBColor = RGBColor(200, 40, 40);
const OTHER: RGBColor = RGBColor(70, 110, 170);

pub struct Point {
    pub label: String,
    pub seconds: f64,
    pub deviation: f64,
}

/// The library escapes markup, but not the characters that XML has no way to hold.
fn fit_for_xml(text: &str) -> String {
    text.replace(|it: char| it.is_control() || matches!(it, '\u{FFFE}' | '\u{FFFF}'), " ")
}

/// Points that no faster one beats are red and joined. Labels that would overlap are left out.
pub fn draw(mut points: Vec<Point>, reference: &str) -> Result<String> {
    points.iter_mut().for_each(|point| point.seconds = point.seconds.clamp(1e-6, 1e9));
    points.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    let ends = |value: fn(&Point) -> f64| {
        let values = || points.iter().map(value);
        (values().reduce(f64::min).unwrap_or(1.0), values().reduce(f64::max).unwrap_or(1.0))
    };
    let ((fastest, slowest), (least, greatest)) =
        (ends(|point| point.seconds), ends(|point| point.deviation));
    let margin = 0.06 * (greatest - least) + 0.05;
    let mut best = f64::INFINITY;
    let (front, others): (Vec<&Point>, Vec<&Point>) = points.iter().partition(|point| {
        let is_best = point.deviation < best;
        best = best.min(point.deviation);
        is_best
    });

    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (1000, 640)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(60)
        .build_cartesian_2d(
            (fastest / 3.2..slowest * 6.0).log_scale(),
            least - margin..greatest + margin,
        )?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(("sans-serif", 15))
        .x_label_formatter(&|seconds| format!("{}", *seconds as f32))
        .x_desc("mean seconds per run")
        .y_desc(format!("mean deviation from {}, %", fit_for_xml(reference)))
        .draw()?;
    let place = |point: &Point| (point.seconds, point.deviation);
    chart.draw_series(LineSeries::new(front.iter().map(|point| place(point)), FRONT.mix(0.4)))?;
    let dots: Vec<(i32, i32)> =
        points.iter().map(|point| chart.backend_coord(&place(point))).collect();
    let mut labels: Vec<(i32, i32, i32)> = Vec::new();
    for (point, colour) in
        front.iter().map(|point| (point, FRONT)).chain(others.iter().map(|point| (point, OTHER)))
    {
        let (x, y) = chart.backend_coord(&place(point));
        area.draw(&Circle::new((x, y), 3, colour.filled()))?;
        let (left, right) = (x + 6, x + 6 + 6 * point.label.chars().count().min(200) as i32);
        let covers_label = labels
            .iter()
            .any(|&(from, to, level)| from < right && left < to && (level - y).abs() < 11);
        let covers_dot =
            dots.iter().any(|&(at, level)| (left..right).contains(&at) && (level - y).abs() < 7);
        if !covers_label && (colour == FRONT || !covers_dot) {
            labels.push((left, right, y));
            let text = fit_for_xml(&point.label);
            area.draw(&Text::new(
                text,
                (left, y - 5),
                ("sans-serif", 13).into_font().color(&colour),
            ))?;
        }
    }
    area.present()?;
    drop((chart, area));
    Ok(svg)
}
