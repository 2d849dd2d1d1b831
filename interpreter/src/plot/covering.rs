//! The figure of the OL Property: βI, and the copies I + a that cover it.

use numsys::Complex64;
use numsys_compiler::report::{Shape, Witness};
use numsys_compiler::select::Cell;

use super::PlotOptions;
use super::copies::{Copies, mapped, on_the_line, plus_digit, union};
use super::outline::{Outline, Sheet, extent};
use super::raster::Raster;
use super::style::{Style, centre, styles};
use crate::text::short;
use crate::{Error, ErrorKind, System};

pub fn figure(system: &System, options: &PlotOptions) -> Result<String, Error> {
    let (name, geometry) = (system.name(), system.geometry());
    let witness = Witness::find(system.checked(), system.derivation()).ok_or_else(|| {
        let message = format!("no OL witness for {name} was found within the budget");
        Error::new(ErrorKind::Unavailable, message)
    })?;
    let (styles, base) = (styles(system), centre(geometry.base));
    let set = match &witness.shape {
        Shape::Cells { table, .. } if geometry.complex => {
            widened_outline(&Sheet::of(table, geometry), &styles, witness.margin)
        }
        Shape::Cells { table, .. } => {
            intervals(&Sheet::of(table, geometry), &styles, witness.margin)
        }
        _ => vec![witness.vertices(geometry).into_iter().map(centre).collect()],
    };
    let copies = Copies {
        set,
        scale: Complex64::ONE,
        whole_scale: base,
        styles: &styles,
        is_complex: geometry.complex,
    };
    let svg = copies.draw(|style| plus_digit("I", style), "βI");
    let title = format!(
        "{name}: βI covered by the copies I + a, ε = {}",
        short(witness.margin)
    );
    Ok(svg.finish(options.title(&title), "set"))
}

/// The cells of each digit, less that digit.
fn pieces(sheet: &Sheet<'_>, styles: &[Style]) -> Outline {
    let piece = |style: &Style| {
        mapped(&sheet.outline(Cell::Digit(style.index)), |z| {
            z - style.value
        })
    };
    styles.iter().flat_map(piece).collect()
}

/// The ends of the disjoint intervals that make up I.
fn intervals(sheet: &Sheet<'_>, styles: &[Style], margin: f64) -> Outline {
    let widened = |piece: &Vec<Complex64>| {
        let [low, high] = extent(piece.iter().map(|z| z.re));
        [low - margin, high + margin]
    };
    let pieces = pieces(sheet, styles).iter().map(widened).collect();
    on_the_line(&union(pieces, 0.0))
}

/// The outline of I: the contour, on a square raster, at which the pieces are `margin` away.
fn widened_outline(sheet: &Sheet<'_>, styles: &[Style], margin: f64) -> Outline {
    let is_inside = |z: Complex64| {
        let holds = |style: &Style| sheet.at(z + style.value) == Some(Cell::Digit(style.index));
        styles.iter().any(holds)
    };
    Raster::of_distances(&pieces(sheet, styles), margin, is_inside).contour(margin)
}
