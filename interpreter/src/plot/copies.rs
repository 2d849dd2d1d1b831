//! A set drawn over the copies that make it up or cover it, one copy for each digit.

use numsys::Complex64;

use super::outline::{Outline, extent};
use super::style::Style;
use super::svg::{Axis, Svg};

/// The whole has no fill, so that its key cannot be taken for that of a copy.
const WHOLE: &str = "fill=\"none\" stroke=\"#000\" stroke-width=\"1.8\"";
/// A finer line, for an outline with much detail.
const DETAILED_WHOLE: &str = "fill=\"none\" stroke=\"#000\" stroke-width=\"0.8\"";
/// An outline with more corners than this has much detail.
const FEW_CORNERS: usize = 1000;
/// In the plane, the copies are left out if they have more corners than this in all.
const MOST_CORNERS: usize = 120_000;

/// The copy for the digit a is (`set` + a)·`scale`, and the whole is `set`·`whole_scale`. On the
/// line, each polygon of `set` stands for the interval that it spans.
pub struct Copies<'a> {
    pub set: Outline,
    pub scale: Complex64,
    pub whole_scale: Complex64,
    pub styles: &'a [Style],
    pub is_complex: bool,
}

impl Copies<'_> {
    /// With a key for each copy, and then one for the whole.
    pub fn draw(&self, label_of_copy: impl Fn(&Style) -> String, label_of_whole: &str) -> Svg {
        let corners: usize = self.set.iter().map(Vec::len).sum();
        let whole = if corners > FEW_CORNERS {
            DETAILED_WHOLE
        } else {
            WHOLE
        };
        let has_copies = !self.is_complex || corners * self.styles.len() <= MOST_CORNERS;
        let styles = if has_copies { self.styles } else { &[] };
        let mut svg = match self.is_complex {
            true => self.plane(styles, whole),
            false => self.line(whole),
        };
        for style in styles {
            svg.key(&self.paint(style), &label_of_copy(style));
        }
        svg.key(whole, label_of_whole);
        svg
    }

    fn copy(&self, style: &Style) -> Outline {
        mapped(&self.set, |z| (z + style.value) * self.scale)
    }

    fn whole(&self) -> Outline {
        mapped(&self.set, |z| z * self.whole_scale)
    }

    /// In the plane the copies overlap, and so let each other show through.
    fn paint(&self, style: &Style) -> String {
        let fill = &style.colour;
        if !self.is_complex {
            return format!("fill=\"{fill}\" stroke=\"#333\" stroke-width=\"0.5\"");
        }
        // The pale colour of 0 would vanish.
        let fill = if style.value == Complex64::ZERO {
            "#777"
        } else {
            fill
        };
        format!("fill=\"{fill}\" fill-opacity=\"0.4\" stroke=\"{fill}\" stroke-width=\"1.2\"")
    }

    fn plane(&self, styles: &[Style], paint_of_whole: &str) -> Svg {
        let copies: Vec<Outline> = styles.iter().map(|style| self.copy(style)).collect();
        let whole = self.whole();
        let polygons = copies.iter().flatten().chain(&whole);
        let points: Vec<Complex64> = polygons.flatten().copied().collect();
        let mut svg = Svg::plane(["Re", "Im"], &points);
        for (copy, style) in copies.iter().zip(styles) {
            svg.shape(copy, &self.paint(style));
        }
        svg.shape(&whole, paint_of_whole);
        for style in styles {
            svg.dot(style.value * self.scale, &style.colour);
        }
        svg
    }

    /// Each copy is a bar at the height of its digit, and the whole a band across them all.
    fn line(&self, paint_of_whole: &str) -> Svg {
        let span = |part: &Vec<Complex64>| extent(part.iter().map(|z| z.re));
        let copies: Vec<Outline> = self.styles.iter().map(|style| self.copy(style)).collect();
        let digits = || self.styles.iter().map(|style| style.value.re);
        let [first, last] = extent(digits());
        let gaps = digits().zip(digits().skip(1)).map(|(a, b)| b - a);
        let half = (0.3 * extent(gaps)[0]).clamp((last - first) / 600.0, (last - first) / 12.0);
        let axes = [
            Axis::around("value", copies.iter().flatten().flat_map(span)),
            Axis::around("digit a", [first - 2.0 * half, last + 2.0 * half]),
        ];
        let height = 120.0 + 14.0 * self.styles.len().min(20) as f64;
        let mut svg = Svg::new(axes, [520.0, height]);
        for ((style, digit), copy) in self.styles.iter().zip(digits()).zip(&copies) {
            for part in copy {
                svg.rectangle(span(part), [digit - half, digit + half], &self.paint(style));
            }
        }
        for part in &self.whole() {
            svg.rectangle(span(part), svg.heights(), paint_of_whole);
        }
        svg
    }
}

pub fn mapped(outline: &Outline, map: impl Fn(Complex64) -> Complex64) -> Outline {
    let polygons = outline
        .iter()
        .map(|polygon| polygon.iter().map(|&z| map(z)).collect());
    polygons.collect()
}

/// The union of `intervals`, as the ends of disjoint ones. A gap of at most `least_gap` is closed.
pub fn union(mut intervals: Vec<[f64; 2]>, least_gap: f64) -> Vec<[f64; 2]> {
    intervals.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut parts: Vec<[f64; 2]> = Vec::new();
    for [low, high] in intervals {
        match parts.last_mut() {
            Some(part) if low - part[1] <= least_gap => part[1] = part[1].max(high),
            _ => parts.push([low, high]),
        }
    }
    parts
}

/// Intervals in the form of [`Copies::set`].
pub fn on_the_line(intervals: &[[f64; 2]]) -> Outline {
    let polygon = |ends: &[f64; 2]| ends.map(Complex64::from).to_vec();
    intervals.iter().map(polygon).collect()
}

/// `I + w`, `I − 1`, or for the digit 0 `I`.
pub fn plus_digit(set: &str, style: &Style) -> String {
    match style.label.strip_prefix('−') {
        _ if style.value == Complex64::ZERO => set.to_owned(),
        Some(rest) => format!("{set} − {rest}"),
        None => format!("{set} + {}", style.label),
    }
}
