//! Time per digit against length, log-log: a panel for each system and operation, on common axes.

use std::collections::BTreeSet;
use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::{Contender, Operation, System, Timings, grouped};

const PANEL: (u32, u32) = (270, 270);
const LEGEND_HEIGHT: u32 = 56;
const LEGEND_ENTRY: i32 = 125;
const FONT: &str = "sans-serif";

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

/// Colours of Okabe and Ito, which stay apart for colour-blind readers.
fn colour(contender: Contender) -> RGBColor {
    match contender {
        Contender::Numsys => RGBColor(0, 114, 178),
        Contender::Textbook => RGBColor(213, 94, 0),
        Contender::Lazy => RGBColor(204, 121, 167),
        Contender::Offline => RGBColor(0, 158, 115),
    }
}

/// The plot, as the text of an SVG file.
pub fn plot(timings: &Timings) -> Result<String, Box<dyn Error>> {
    let systems: BTreeSet<_> = timings.keys().map(|case| case.system).collect();
    let operations: BTreeSet<_> = timings.keys().map(|case| case.operation).collect();
    if timings.is_empty() {
        return Err("there are no figures to plot".into());
    }
    let size = (
        PANEL.0 * systems.len().max(2) as u32,
        PANEL.1 * operations.len() as u32 + LEGEND_HEIGHT,
    );
    let mut svg = String::new();
    {
        let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        root.fill(&WHITE)?;
        let (top, rest) = root.split_vertically(LEGEND_HEIGHT);
        legend(&top, timings)?;
        let panels = operations
            .iter()
            .flat_map(|&o| systems.iter().map(move |&s| (s, o)));
        let areas = rest.split_evenly((operations.len(), systems.len()));
        for (area, (system, operation)) in areas.iter().zip(panels) {
            panel(area, timings, system, operation)?;
        }
        root.present()?;
    }
    Ok(svg)
}

fn legend(area: &Area, timings: &Timings) -> Drawn {
    let title = "Nanoseconds per digit, against the number of digits (lower is faster)";
    area.draw(&Text::new(title, (12, 10), (FONT, 18)))?;
    let contenders: BTreeSet<_> = timings.keys().map(|case| case.contender).collect();
    for (contender, x) in contenders
        .into_iter()
        .zip((0..).map(|k| 12 + k * LEGEND_ENTRY))
    {
        let style = colour(contender).stroke_width(3);
        area.draw(&PathElement::new([(x, 42), (x + 24, 42)], style))?;
        area.draw(&Text::new(contender.title(), (x + 30, 36), (FONT, 16)))?;
    }
    Ok(())
}

/// The range of the values, with a margin at each end.
fn span(values: impl Iterator<Item = f64> + Clone) -> Range<f64> {
    values.clone().fold(f64::MAX, f64::min) / 2.0..values.fold(0.0, f64::max) * 2.0
}

fn label(value: &f64) -> String {
    match *value {
        ..0.999 => format!("{}", *value as f32),
        ..999.0 => format!("{value:.0}"),
        ..999e3 => format!("{:.0}k", value / 1e3),
        _ => format!("{}M", grouped((value / 1e6).round() as u64)),
    }
}

fn panel(area: &Area, timings: &Timings, system: System, operation: Operation) -> Drawn {
    let lengths = span(timings.keys().map(|case| case.length as f64));
    let times = span(timings.values().copied());
    let mut chart = ChartBuilder::on(area)
        .caption(
            format!("{} {}", system.name(), operation.sign()),
            (FONT, 18),
        )
        .margin(8)
        .x_label_area_size(24)
        .y_label_area_size(40)
        .build_cartesian_2d(lengths.log_scale(), times.log_scale())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.12))
        .label_style((FONT, 14))
        .x_label_formatter(&label)
        .y_label_formatter(&label)
        .draw()?;
    for contender in Contender::ALL {
        let key = (system, operation, contender);
        let points = timings
            .iter()
            .filter(|(case, _)| (case.system, case.operation, case.contender) == key)
            .map(|(case, &time)| (case.length as f64, time));
        let style = colour(contender).filled().stroke_width(2);
        chart.draw_series(LineSeries::new(points, style).point_size(3))?;
    }
    Ok(())
}
