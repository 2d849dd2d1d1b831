//! The figure of Select: in the plane a map of the digits, and on the line a Robertson diagram.

use numsys::Complex64;

use super::PlotOptions;
use super::outline::extent;
use super::regions::{Region, regions};
use super::style::styles;
use super::svg::{Axis, Svg, width};
use crate::Operator;

/// The width and height of a Robertson diagram, in pixels.
const LINE_FRAME: [f64; 2] = [520.0, 250.0];
/// In the plane, digits are named in the figure while there are at most this many.
const LABELLED_DIGITS: usize = 13;

impl Region<'_> {
    fn paint(&self) -> String {
        let fill = if self.is_opening {
            "#f5f5f5"
        } else {
            &self.style.colour
        };
        format!("fill=\"{fill}\" fill-opacity=\"0.7\" stroke=\"#333\" stroke-width=\"0.5\"")
    }
}

pub fn figure(operator: &Operator, options: &PlotOptions) -> String {
    finished(drawing(operator), operator, options)
}

/// The figure, with no title or legend yet.
pub fn drawing(operator: &Operator) -> Svg {
    let (system, digit) = (operator.system(), operator.selected_digit());
    let styles = styles(system);
    let mut regions = regions(system, operator.last_stage(), &styles).unwrap_or_default();
    regions.retain(|region| !region.outline.is_empty());
    let residual = match operator.selects_from_ratio() {
        true => "W/D",
        false => "W",
    };
    let mut svg = match system.geometry().complex {
        true => plane(&regions, residual),
        false => line(&regions, residual, digit),
    };
    for region in &regions {
        let label = if region.is_opening {
            "leading 0"
        } else {
            &region.style.label
        };
        svg.key(&region.paint(), label);
    }
    svg
}

pub fn finished(svg: Svg, operator: &Operator, options: &PlotOptions) -> String {
    let digit = operator.selected_digit();
    let (name, noun, delay) = (
        operator.system().name(),
        &operator.description().noun,
        operator.delay(),
    );
    let stage = operator
        .equation()
        .graph()
        .map_or("", |_| "the last stage of ");
    let title = format!(
        "{name}: Select for {stage}{}, δ = {delay}",
        noun.trim_matches('`')
    );
    svg.finish(options.title(&title), &format!("digit {digit}"))
}

fn plane(regions: &[Region<'_>], residual: &str) -> Svg {
    let corners = regions
        .iter()
        .flat_map(|region| region.outline.iter().flatten().copied());
    let points: Vec<Complex64> = corners
        .chain(regions.iter().map(|r| r.style.value))
        .collect();
    let mut svg = Svg::plane(
        [&format!("Re {residual}"), &format!("Im {residual}")],
        &points,
    );
    for region in regions {
        svg.shape(&region.outline, &region.paint());
    }
    for Region { style, .. } in regions {
        svg.dot(style.value, "#fff");
        if regions.len() <= LABELLED_DIGITS {
            svg.label(style.value, -8.0, &style.label);
        }
    }
    svg
}

/// Over each band of one digit runs the line of what is left once that digit is taken away.
fn line(regions: &[Region<'_>], residual: &str, digit: &str) -> Svg {
    let mut bands = Vec::new();
    for region in regions {
        for polygon in &region.outline {
            let ends = extent(polygon.iter().map(|corner| corner.re));
            bands.push((
                region,
                ends.map(|x| Complex64::new(x, x - region.style.value.re)),
            ));
        }
    }
    let ends = || bands.iter().flat_map(|(_, ends)| ends);
    let [low, high] = extent(ends().map(|end| end.im));
    let axes = [
        Axis::around(residual, ends().map(|end| end.re)),
        // The digits are named above the lines.
        Axis::around(
            &format!("{residual} − {digit}"),
            [low, high + 0.12 * (high - low)],
        ),
    ];
    let mut svg = Svg::new(axes, LINE_FRAME);
    let heights = svg.heights();
    for (region, ends) in &bands {
        svg.rectangle(ends.map(|end| end.re), heights, &region.paint());
    }
    for &(region, [start, end]) in &bands {
        let pixels = (end.re - start.re) * svg.scale()[0];
        let weight = (pixels / 8.0).clamp(0.5, 1.6);
        svg.line(
            [start, end],
            &format!("stroke=\"#000\" stroke-width=\"{weight:.1}\""),
        );
        if pixels > width(&region.style.label) + 4.0 {
            let top = Complex64::new(start.re.midpoint(end.re), heights[1]);
            svg.label(top, 19.0, &region.style.label);
        }
    }
    svg
}
