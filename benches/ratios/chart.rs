use std::error::Error;

use plotters::prelude::*;

const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(110, 110, 110),
];

/// Draws each named series of jobs and speed-up on logarithmic axes.
pub fn draw(
    path: &str,
    title: &str,
    series: &[(&str, Vec<(f64, f64)>)],
) -> Result<(), Box<dyn Error>> {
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
        .y_desc("baseline's time over ours")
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
