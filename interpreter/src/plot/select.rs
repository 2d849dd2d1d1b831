//! The figure of Select: in the plane a map of the digits, and on the line a Robertson diagram.

use numsys::Complex64;
use numsys_compiler::outward::Ball;
use numsys_compiler::select::{Cell, Selector};
use numsys_plan::{OperatorId, Pair, Transducer};

use super::outline::{Outline, Sheet, extent};
use super::style::{Style, centre, styles};
use super::svg::{Axis, Svg, width};
use crate::{Operator, System};

const LINE_FRAME: [f64; 2] = [520.0, 250.0];
/// In the plane, digits are named in the figure while there are at most this many.
const LABELLED_DIGITS: usize = 13;

/// The residuals that select one digit.
struct Region<'a> {
    style: &'a Style,
    /// Whether they occur only while every digit given has been 0.
    is_opening: bool,
    outline: Outline,
}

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

pub fn figure(operator: &Operator) -> String {
    let (system, digit) = (operator.system(), operator.selected_digit());
    let styles = styles(system);
    let mut regions = regions(system, operator.id, &styles).unwrap_or_default();
    regions.retain(|region| !region.outline.is_empty());
    let residual = match operator.equation().divisor() {
        Some(_) => "W/D",
        None => "W",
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
    let (name, noun, delay) = (
        system.name(),
        &operator.description().noun,
        operator.delay(),
    );
    let title = format!("{name}: Select for {noun}, δ = {delay}");
    svg.finish(&title, &format!("digit {digit}"))
}

fn regions<'a>(system: &System, id: OperatorId, styles: &'a [Style]) -> Option<Vec<Region<'a>>> {
    let proof = system.derivation().operation(id).ok()?;
    let geometry = system.geometry();
    let of_sheet = |sheet: Sheet<'_>| {
        let zero = styles.iter().filter(|style| style.index == geometry.zero);
        let opening = zero.map(|style| (style, Cell::Opening));
        let digits = styles.iter().map(|style| (style, Cell::Digit(style.index)));
        let regions = opening.chain(digits).map(|(style, cell)| Region {
            style,
            is_opening: cell == Cell::Opening,
            outline: sheet.outline(cell),
        });
        regions.collect()
    };
    Some(match &proof.selector {
        Selector::Table(table) => of_sheet(Sheet::of(table, geometry)),
        Selector::Transducer => {
            let transducer = system.transducer(id)?;
            let unit = centre(geometry.inverse.pow(proof.delay));
            let steps = [unit, unit * centre(geometry.tau)];
            let Pair(i, j) = transducer.table.corner;
            of_sheet(Sheet {
                origin: steps[0] * (i as f64 - 0.5) + steps[1] * (j as f64 - 0.5),
                steps,
                columns: transducer.table.columns,
                cells: &reached(system, transducer),
            })
        }
        Selector::Exact => {
            let offset = system.rounding_offset(id)?;
            let offset = offset.numerator as f64 / offset.denominator as f64;
            strips(styles, offset, [offset, offset + 1.0], Complex64::I)
        }
        Selector::Thresholds(rule) => {
            // Along a strip W = ℓ + v/β, and a step takes ℓ less the digit to v = −|β|² times it.
            let norm = geometry.modulus.pow(2).high;
            let side = match geometry.complex {
                true => {
                    let second = Ball::exact(0.0, norm / geometry.base.im);
                    let increment = proof.increment.reach(geometry, second);
                    centre(geometry.inverse) * (norm * rule.invariant.high + increment)
                }
                false => Complex64::I,
            };
            strips(
                styles,
                rule.offset,
                [rule.invariant.low, rule.invariant.high],
                side,
            )
        }
    })
}

/// The digit ⌊ℓ − `offset`⌋ for ℓ ± `side`. The outer digits go on as far as `invariant` lets them.
fn strips<'a>(
    styles: &'a [Style],
    offset: f64,
    invariant: [f64; 2],
    side: Complex64,
) -> Vec<Region<'a>> {
    let [first, last] = extent(styles.iter().map(|style| style.value.re));
    let strip = |style: &'a Style| {
        let value = style.value;
        let low = match value.re == first {
            true => (first + invariant[0]).min(0.0),
            false => value.re + offset,
        };
        let high = match value.re == last {
            true => (last + invariant[1]).max(0.0),
            false => value.re + offset + 1.0,
        };
        Region {
            style,
            is_opening: false,
            outline: vec![vec![low - side, high - side, high + side, low + side]],
        }
    };
    styles.iter().map(strip).collect()
}

/// The transducer's cells, of which only those that some input leads to have a digit.
fn reached(system: &System, transducer: &Transducer) -> Vec<Cell> {
    let (frame, table) = (&system.derivation().plan.frame, &transducer.table);
    let digits = || frame.digits.iter().copied();
    let mut sums: Vec<Pair> = digits()
        .flat_map(|x| digits().map(move |y| x + transducer.sign.times(y)))
        .collect();
    sums.sort_unstable();
    sums.dedup();
    let mut cells = vec![Cell::Unreached; table.cells.len()];
    let (mut waiting, Pair(c, d)) = (vec![Pair(0, 0)], frame.base);
    while let Some(Pair(a, b)) = waiting.pop() {
        let shifted = Pair(
            a * c - frame.norm * b * d,
            a * d + b * c - frame.trace * b * d,
        );
        for &sum in &sums {
            let Pair(i, j) = shifted + sum - table.corner;
            let at = j as usize * table.columns + i as usize;
            if cells[at] == Cell::Unreached {
                cells[at] = Cell::Digit(table.cells[at]);
                waiting
                    .push(shifted + sum - transducer.scaled_digits[usize::from(table.cells[at])]);
            }
        }
    }
    cells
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
