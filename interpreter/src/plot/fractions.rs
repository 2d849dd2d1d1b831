//! The figure of T, the set of all values 0.a₁a₂…. It is the union of the copies (T + a)/β.

use numsys::Complex64;
use numsys_compiler::Geometry;
use numsys_compiler::outward::Ball;
use numsys_compiler::select::Cell;

use super::PlotOptions;
use super::copies::{Copies, on_the_line, plus_digit, union};
use super::outline::{Outline, Sheet};
use super::style::{Style, centre, styles};
use crate::System;

/// The cells along the longer side of T's bounding box.
const CELLS: f64 = 360.0;
/// Dividing by β leaves no gap between the images of points that are half a cell apart.
const POINTS_PER_CELL: usize = 2;

/// Any mark serves for the cells of T.
const INSIDE: Cell = Cell::Digit(0);

pub fn figure(system: &System, options: &PlotOptions) -> String {
    let (geometry, styles) = (system.geometry(), styles(system));
    let copies = Copies {
        set: match geometry.complex {
            true => in_the_plane(geometry, &styles),
            false => on_the_line(&intervals(geometry, &styles)),
        },
        scale: centre(geometry.inverse),
        whole_scale: Complex64::ONE,
        styles: &styles,
        is_complex: geometry.complex,
    };
    let label = |style: &Style| match style.value == Complex64::ZERO {
        true => "T/β".to_owned(),
        false => format!("({})/β", plus_digit("T", style)),
    };
    let title = format!("{}: the set T of all values 0.a₁a₂…", system.name());
    copies.draw(label, "T").finish(options.title(&title), "set")
}

/// The least and greatest Re(`direction`·t) over T.
fn span(geometry: &Geometry, direction: Ball) -> [f64; 2] {
    [-geometry.reach(-direction), geometry.reach(direction)]
}

/// Starts from the hull, and replaces the set by its copies until a gap is narrower than a cell.
fn intervals(geometry: &Geometry, styles: &[Style]) -> Vec<[f64; 2]> {
    let hull @ [low, high] = span(geometry, Ball::exact(1.0, 0.0));
    let (inverse, mut parts) = (geometry.inverse.re, vec![hull]);
    let rounds = (CELLS.ln() / geometry.modulus.low.ln()).ceil() as usize;
    for _ in 0..rounds {
        let copy = |(style, part): (&Style, &[f64; 2])| {
            let [a, b] = part.map(|end| (end + style.value.re) * inverse);
            [a.min(b), a.max(b)]
        };
        let pairs = styles
            .iter()
            .flat_map(|style| parts.iter().map(move |part| (style, part)));
        parts = union(pairs.map(copy).collect(), (high - low) / CELLS);
    }
    parts
}

/// Starts from 0, and puts each digit before each point found, rounding to a raster.
fn in_the_plane(geometry: &Geometry, styles: &[Style]) -> Outline {
    let [left, right] = span(geometry, Ball::exact(1.0, 0.0));
    let [bottom, top] = span(geometry, Ball::exact(0.0, -1.0));
    let side = (right - left).max(top - bottom) / CELLS;
    let [columns, rows] = [right - left, top - bottom].map(|length| (length / side) as usize + 1);
    let (origin, inverse) = (Complex64::new(left, bottom), centre(geometry.inverse));

    let points_per_cell = if geometry.modulus.low < 2.0 {
        POINTS_PER_CELL
    } else {
        1
    };
    let (step, across) = (side / points_per_cell as f64, columns * points_per_cell);
    let mut is_found = vec![false; across * rows * points_per_cell];
    let mut cells = vec![Cell::Unreached; columns * rows];
    let mut waiting = vec![Complex64::ZERO];
    while let Some(point) = waiting.pop() {
        for style in styles {
            let place = ((point + style.value) * inverse - origin) / step;
            let column = (place.re as usize).min(across - 1);
            let row = (place.im as usize).min(rows * points_per_cell - 1);
            if !std::mem::replace(&mut is_found[row * across + column], true) {
                cells[row / points_per_cell * columns + column / points_per_cell] = INSIDE;
                let middle = Complex64::new(column as f64 + 0.5, row as f64 + 0.5);
                waiting.push(origin + middle * step);
            }
        }
    }
    let sheet = Sheet {
        origin,
        steps: [side.into(), Complex64::I * side],
        columns,
        cells: &cells,
    };
    sheet.outline(INSIDE)
}
