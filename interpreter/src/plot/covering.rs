//! The figure of the OL Property: βI, and the copies I + a that cover it.

use numsys::Complex64;
use numsys_compiler::report::{Shape, Witness};
use numsys_compiler::select::Cell;

use super::outline::{Outline, Sheet, extent};
use super::raster::Raster;
use super::style::{Style, centre, styles};
use super::svg::{Axis, Svg};
use crate::text::short;
use crate::{Error, ErrorKind, System};

/// How βI is painted.
const IMAGE: &str = "fill=\"#000\" fill-opacity=\"0.08\" stroke=\"#000\" stroke-width=\"1.8\"";

pub fn figure(system: &System) -> Result<String, Error> {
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
    let mut svg = match geometry.complex {
        true => plane(&set, base, &styles),
        false => line(&set, base.re, &styles),
    };
    for style in &styles {
        let label = match style.label.strip_prefix('−') {
            _ if style.index == geometry.zero => "I".to_owned(),
            Some(rest) => format!("I − {rest}"),
            None => format!("I + {}", style.label),
        };
        svg.key(&paint(style, geometry.complex), &label);
    }
    svg.key(IMAGE, "βI");
    let title = format!(
        "{name}: βI covered by the copies I + a, ε = {}",
        short(witness.margin)
    );
    Ok(svg.finish(&title, "set"))
}

/// In the plane the copies overlap, and so let each other show through.
fn paint(style: &Style, is_translucent: bool) -> String {
    let fill = &style.colour;
    let stroke = if style.value == Complex64::ZERO {
        "#777"
    } else {
        fill
    };
    match is_translucent {
        true => {
            format!("fill=\"{fill}\" fill-opacity=\"0.4\" stroke=\"{stroke}\" stroke-width=\"1.2\"")
        }
        false => format!("fill=\"{fill}\" stroke=\"#333\" stroke-width=\"0.5\""),
    }
}

fn mapped(outline: &Outline, map: impl Fn(Complex64) -> Complex64) -> Outline {
    let polygons = outline
        .iter()
        .map(|polygon| polygon.iter().map(|&z| map(z)).collect());
    polygons.collect()
}

fn plane(set: &Outline, base: Complex64, styles: &[Style]) -> Svg {
    let copies: Vec<Outline> = styles
        .iter()
        .map(|style| mapped(set, |z| z + style.value))
        .collect();
    let points: Vec<Complex64> = copies.iter().flatten().flatten().copied().collect();
    let mut svg = Svg::plane(["Re", "Im"], &points);
    for (copy, style) in copies.iter().zip(styles) {
        svg.shape(copy, &paint(style, true));
    }
    svg.shape(&mapped(set, |z| z * base), IMAGE);
    for style in styles {
        svg.dot(style.value, &style.colour);
    }
    svg
}

/// Each copy is a bar at the height of its digit, and βI a band across them all.
fn line(set: &Outline, base: f64, styles: &[Style]) -> Svg {
    let parts: Vec<[f64; 2]> = set
        .iter()
        .map(|part| extent(part.iter().map(|z| z.re)))
        .collect();
    let digits = || styles.iter().map(|style| style.value.re);
    let ([first, last], [low, high]) = (extent(digits()), extent(parts.iter().flatten().copied()));
    let gaps = digits().zip(digits().skip(1)).map(|(a, b)| b - a);
    let half = (0.3 * extent(gaps)[0]).clamp((last - first) / 600.0, (last - first) / 12.0);
    let axes = [
        Axis::around("value", [first + low, last + high]),
        Axis::around("digit a", [first - 2.0 * half, last + 2.0 * half]),
    ];
    let height = 120.0 + 14.0 * styles.len().min(20) as f64;
    let mut svg = Svg::new(axes, [520.0, height]);
    for (style, digit) in styles.iter().zip(digits()) {
        for part in &parts {
            svg.rectangle(
                part.map(|end| end + digit),
                [digit - half, digit + half],
                &paint(style, false),
            );
        }
    }
    for part in &parts {
        svg.rectangle(part.map(|end| end * base), svg.heights(), IMAGE);
    }
    svg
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
    let pieces = pieces(sheet, styles);
    let mut ends: Vec<[f64; 2]> = pieces
        .iter()
        .map(|p| extent(p.iter().map(|z| z.re)))
        .collect();
    ends.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut parts: Outline = Vec::new();
    for [low, high] in ends {
        match parts.last_mut() {
            Some(part) if low - margin <= part[1].re => part[1].re = part[1].re.max(high + margin),
            _ => parts.push(vec![(low - margin).into(), (high + margin).into()]),
        }
    }
    parts
}

/// The outline of I: the contour, on a square raster, at which the pieces are `margin` away.
fn widened_outline(sheet: &Sheet<'_>, styles: &[Style], margin: f64) -> Outline {
    let is_inside = |z: Complex64| {
        let holds = |style: &Style| sheet.at(z + style.value) == Some(Cell::Digit(style.index));
        styles.iter().any(holds)
    };
    Raster::of_distances(&pieces(sheet, styles), margin, is_inside).contour(margin)
}
