//! A figure with a frame, ticks, a title and a legend, as SVG that needs no style sheet or script.

use numsys::Complex64;

use super::outline::{Outline, extent};
use super::style::typeset;
use crate::text::short;

const FONT: &str = "'STIX Two Text', 'Times New Roman', 'Liberation Serif', serif";
/// Sizes in pixels.
const FONT_SIZE: f64 = 15.0;
const TOP: f64 = 36.0;
const TITLE_HEIGHT: f64 = 26.0;
const BOTTOM: f64 = 50.0;
const TICK_SPACING: f64 = 45.0;
const LEGEND_LINE: f64 = 21.0;
/// The longer side of a plane's frame, and the least that its shorter side is widened to.
const PLANE_LONGER_SIDE: f64 = 400.0;
const PLANE_LEAST_SIDE: f64 = 240.0;
/// The part of a range that is left free at each end.
const PADDING: f64 = 0.04;

/// One axis: its name, and the values at its ends.
pub struct Axis {
    pub name: String,
    pub range: [f64; 2],
}

impl Axis {
    /// Holds `values`, with some room to spare.
    pub fn around(name: &str, values: impl IntoIterator<Item = f64>) -> Axis {
        let [low, high] = extent(values);
        let room = PADDING * (high - low);
        Axis {
            name: name.to_owned(),
            range: [low - room, high + room],
        }
    }

    fn length(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    /// The multiples of 1, 2 or 5 times a power of 10 that lie at least [`TICK_SPACING`] apart.
    fn ticks(&self, pixels: f64) -> Vec<(f64, String)> {
        let least = self.length() * TICK_SPACING / pixels;
        let steps = (-20..20).flat_map(|power| [1, 2, 5].map(|size| format!("{size}e{power}")));
        let mut steps = steps.filter_map(|step| step.parse::<f64>().ok());
        let step = steps.find(|&step| step >= least).unwrap_or(least);
        let [first, last] = self.range.map(|end| end / step);
        let values = (first.ceil() as i64..=last.floor() as i64).map(|k| k as f64 * step);
        values
            .map(|value| (value, typeset(&short(value))))
            .collect()
    }
}

/// A figure whose coordinates are those of its axes: the real part across, the imaginary part up.
pub struct Svg {
    axes: [Axis; 2],
    size: [f64; 2],
    left: f64,
    body: String,
    legend: Vec<(String, String)>,
}

impl Svg {
    pub fn new(axes: [Axis; 2], size: [f64; 2]) -> Svg {
        let ticks = axes[1].ticks(size[1]);
        let widest = ticks
            .iter()
            .map(|(_, label)| width(label))
            .fold(0.0, f64::max);
        Svg {
            axes,
            size,
            left: (widest + 38.0).round(),
            body: String::new(),
            legend: Vec::new(),
        }
    }

    /// The complex plane around `points`, at one scale on both axes.
    pub fn plane(names: [&str; 2], points: &[Complex64]) -> Svg {
        let mut axes = [
            Axis::around(names[0], points.iter().map(|point| point.re)),
            Axis::around(names[1], points.iter().map(|point| point.im)),
        ];
        let scale = PLANE_LONGER_SIDE / axes[0].length().max(axes[1].length());
        let size = axes.each_mut().map(|axis| {
            let pixels = (axis.length() * scale).max(PLANE_LEAST_SIDE).round();
            let room = (pixels / scale - axis.length()) / 2.0;
            axis.range = [axis.range[0] - room, axis.range[1] + room];
            pixels
        });
        Svg::new(axes, size)
    }

    /// The values at the bottom and the top of the frame.
    pub fn heights(&self) -> [f64; 2] {
        self.axes[1].range
    }

    /// The value at the left of the frame.
    pub fn left_end(&self) -> f64 {
        self.axes[0].range[0]
    }

    /// The pixels to a unit, across and up.
    pub fn scale(&self) -> [f64; 2] {
        [0, 1].map(|k| self.size[k] / self.axes[k].length())
    }

    /// The points as the `d` of a path, to a tenth of a pixel.
    fn path_data(&self, points: &[Complex64]) -> String {
        let tenths = |&point: &Complex64| {
            let (x, y) = self.pixel(point);
            ((10.0 * x).round() as i64, (10.0 * y).round() as i64)
        };
        let mut points: Vec<(i64, i64)> = points.iter().map(tenths).collect();
        points.dedup();
        // Steps from point to point are shorter to write than the points.
        let (mut data, mut last) = (String::new(), (0, 0));
        for (index, &(x, y)) in points.iter().enumerate() {
            let command = ["M", "l"].get(index).unwrap_or(&" ");
            let [across, down] = [x - last.0, y - last.1].map(|step| step as f64 / 10.0);
            data += &format!("{command}{across} {down}");
            last = (x, y);
        }
        data
    }

    /// `paint` has the attributes that fill and stroke it.
    pub fn shape(&mut self, outline: &Outline, paint: &str) {
        let data: String = outline
            .iter()
            .map(|polygon| self.path_data(polygon) + "z")
            .collect();
        self.body += &format!("<path {paint} d=\"{data}\"/>\n");
    }

    pub fn rectangle(&mut self, [left, right]: [f64; 2], [low, high]: [f64; 2], paint: &str) {
        let corners = [(left, low), (right, low), (right, high), (left, high)];
        self.shape(
            &vec![corners.map(|(x, y)| Complex64::new(x, y)).to_vec()],
            paint,
        );
    }

    pub fn line(&mut self, ends: [Complex64; 2], paint: &str) {
        self.body += &format!(
            "<path fill=\"none\" {paint} d=\"{}\"/>\n",
            self.path_data(&ends)
        );
    }

    pub fn dot(&mut self, point: Complex64, fill: &str) {
        let (x, y) = self.pixel(point);
        self.body += &format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"2.8\" fill=\"{fill}\" stroke=\"#000\" stroke-width=\"0.8\"/>\n"
        );
    }

    /// Centred, with its baseline `drop` pixels below `point`.
    pub fn label(&mut self, point: Complex64, drop: f64, label: &str) {
        let (x, y) = self.pixel(point);
        self.body += &text(x, y + drop, "middle", label);
    }

    /// Adds an entry to the legend.
    pub fn key(&mut self, paint: &str, label: &str) {
        self.legend.push((paint.to_owned(), label.to_owned()));
    }

    /// Where a point is drawn, from the top left corner of the figure.
    pub fn pixel(&self, point: Complex64) -> (f64, f64) {
        let [across, up] = self.scale();
        (
            self.left + (point.re - self.axes[0].range[0]) * across,
            TOP + (self.axes[1].range[1] - point.im) * up,
        )
    }

    /// With no title, its room is cut from the view, and the coordinates stay.
    pub fn finish(self, title: Option<&str>, legend_heading: &str) -> String {
        let (legend, right) = self.legend(legend_heading);
        let title_width = title.map_or(0.0, |title| self.left + 1.07 * width(title) + 10.0);
        let width = right.max(title_width).ceil();
        let bottom = TOP + self.size[1] + BOTTOM;
        let top = if title.is_some() { 0.0 } else { TITLE_HEIGHT };
        let heading = title.map_or(String::new(), |title| {
            let (left, title) = (self.left, escaped(title));
            format!("<text x=\"{left}\" y=\"23\" font-size=\"16\">{title}</text>\n")
        });
        let body = heading + &self.body + &self.frame() + &legend;
        document(title, width, [top, bottom], &body)
    }

    fn frame(&self) -> String {
        let ([width, height], left) = (self.size, self.left);
        let (mut marks, mut labels, bottom) = (String::new(), String::new(), TOP + height);
        for (value, label) in self.axes[0].ticks(width) {
            let (x, _) = self.pixel(Complex64::new(value, 0.0));
            marks += &format!("M{x:.1} {bottom}v5");
            labels += &text(x, bottom + 20.0, "middle", &label);
        }
        for (value, label) in self.axes[1].ticks(height) {
            let (_, y) = self.pixel(Complex64::new(0.0, value));
            marks += &format!("M{left} {y:.1}h-5");
            labels += &text(left - 8.0, y + 5.0, "end", &label);
        }
        labels += &text(
            left + width / 2.0,
            bottom + 41.0,
            "middle",
            &self.axes[0].name,
        );
        let upright = text(-TOP - height / 2.0, 20.0, "middle", &self.axes[1].name);
        format!(
            "<path fill=\"none\" stroke=\"#000\" d=\"M{left} {TOP}h{width}v{height}h-{width}z{marks}\"/>\n\
             {labels}<g transform=\"rotate(-90)\">{}</g>\n",
            upright.trim_end()
        )
    }

    /// In as many columns as the frame's height asks for, and where they end.
    fn legend(&self, heading: &str) -> (String, f64) {
        let start = self.left + self.size[0] + 18.0;
        let (mut legend, mut x) = (text(start, TOP + 11.0, "start", heading), start);
        let lines = ((self.size[1] + BOTTOM) / LEGEND_LINE) as usize - 2;
        let lines = self
            .legend
            .len()
            .div_ceil(self.legend.len().div_ceil(lines).max(1));
        for column in self.legend.chunks(lines.max(1)) {
            for (line, (paint, label)) in column.iter().enumerate() {
                let y = TOP + LEGEND_LINE * (line + 1) as f64;
                legend +=
                    &format!("<rect x=\"{x:.1}\" y=\"{y}\" width=\"14\" height=\"14\" {paint}/>\n");
                legend += &text(x + 20.0, y + 12.0, "start", label);
            }
            x += 32.0
                + column
                    .iter()
                    .map(|(_, label)| width(label))
                    .fold(0.0, f64::max);
        }
        (legend, x.max(start + width(heading) + 10.0))
    }
}

/// The file around `body`, of which it shows the rows from `top` to `bottom`.
pub fn document(title: Option<&str>, width: f64, [top, bottom]: [f64; 2], body: &str) -> String {
    let name = title.map_or(String::new(), |title| {
        format!("<title>{}</title>\n", escaped(title))
    });
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 {top} {width} {height}\" font-family=\"{FONT}\" font-size=\"{FONT_SIZE}\" \
         fill-rule=\"evenodd\" stroke-linejoin=\"round\">\n\
         {name}<rect width=\"{width}\" height=\"{bottom}\" fill=\"#fff\"/>\n{body}</svg>\n",
        height = bottom - top,
    )
}

/// The pixels that `text` takes. It is a generous guess, since the reader's font is not known.
pub fn width(text: &str) -> f64 {
    0.54 * FONT_SIZE * text.chars().count() as f64
}

pub fn text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    let text = escaped(text);
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{text}</text>\n")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
