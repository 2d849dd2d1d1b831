//! The reduced view as SVG. Its arrows form a tree, so it needs no Graphviz to lay it out.

use petgraph::graph::NodeIndex;

use super::picture::Picture;
use crate::plot::svg::{document, text, width};

/// Sizes in pixels.
const LINE: f64 = 18.0;
const PADDING: f64 = 7.0;
const MARGIN: f64 = 12.0;
const GAP_BETWEEN_BOXES: f64 = 8.0;
/// The gap between two columns, beside the widest label of an arrow.
const GAP_BETWEEN_COLUMNS: f64 = 36.0;

const BOX: &str = r##"fill="#f0f0f0" stroke="#333" stroke-width="0.8""##;
const ARROW: &str = r##"fill="none" stroke="#333""##;

/// Where a box stands.
#[derive(Clone, Copy, Default)]
struct Place {
    column: usize,
    top: f64,
    /// The height of the box and of all that follows from it, which hangs from the same top.
    height: f64,
}

/// Each arrow of `picture` must lead to a later box, and no two to the same.
pub fn svg(caption: &[String], picture: &Picture) -> String {
    let lines = |node: NodeIndex| picture[node].label.lines();
    let box_height = |node| LINE * lines(node).count() as f64 + PADDING;
    let mut places = vec![Place::default(); picture.node_count()];
    let mut parents = vec![None; places.len()];
    for edge in picture.raw_edges() {
        parents[edge.target().index()] = Some(edge.source().index());
    }
    for node in picture.node_indices().rev() {
        let place = &mut places[node.index()];
        place.height = place.height.max(box_height(node) + GAP_BETWEEN_BOXES);
        let height = place.height;
        if let Some(parent) = parents[node.index()] {
            places[parent].height += height;
        }
    }

    let mut bottom = MARGIN + LINE * caption.len() as f64;
    let mut next_tops = vec![0.0; places.len()];
    let mut widths: Vec<f64> = Vec::new();
    for node in picture.node_indices() {
        let at = node.index();
        let column = parents[at].map_or(0, |parent| places[parent].column + 1);
        let next_top = parents[at].map_or(&mut bottom, |parent| &mut next_tops[parent]);
        (places[at].column, places[at].top) = (column, *next_top);
        *next_top += places[at].height;
        next_tops[at] = places[at].top;
        widths.resize(widths.len().max(column + 1), 0.0);
        let widest = lines(node).map(width).fold(0.0, f64::max);
        widths[column] = widths[column].max((widest + 2.0 * PADDING).round());
    }
    let labels = picture.edge_weights().map(|arrow| width(&arrow.label));
    let gap = (GAP_BETWEEN_COLUMNS + labels.fold(0.0, f64::max)).round();
    let left = |column: usize| MARGIN + widths[..column].iter().map(|w| w + gap).sum::<f64>();

    let paragraph = |x: f64, top: f64, lines: &mut dyn Iterator<Item = &str>| -> String {
        let lines = (1..).zip(lines);
        lines
            .map(|(row, line)| text(x, top + LINE * f64::from(row), "start", line))
            .collect()
    };
    let mut body = paragraph(MARGIN, 0.0, &mut caption.iter().map(String::as_str));
    for (node, place) in picture.node_indices().zip(&places) {
        let (x, y, size) = (left(place.column), place.top, widths[place.column]);
        let height = box_height(node);
        body +=
            &format!("<rect x=\"{x}\" y=\"{y}\" width=\"{size}\" height=\"{height}\" {BOX}/>\n");
        body += &paragraph(x + PADDING, y, &mut lines(node));
    }
    for edge in picture.raw_edges() {
        let (from, to) = (places[edge.source().index()], places[edge.target().index()]);
        let (end, [start_y, end_y]) = (left(to.column), [from.top + LINE, to.top + LINE]);
        let (start, bend) = (end - gap, end - gap + MARGIN);
        body += &format!(
            "<path {ARROW} d=\"M{start} {start_y}H{bend}V{end_y}H{end}m-6 -3l6 3l-6 3\"/>\n"
        );
        body += &text(
            (bend + end) / 2.0 - 2.0,
            end_y - 4.0,
            "middle",
            &edge.weight.label,
        );
    }
    let widest_caption = caption.iter().map(|line| width(line)).fold(0.0, f64::max);
    let right = (left(widths.len()) - gap).max(MARGIN + widest_caption) + MARGIN;
    document(
        caption.first().map(String::as_str),
        right.ceil(),
        [0.0, bottom + MARGIN],
        &body,
    )
}
