//! A drawing as a graph of labels, and its text in Graphviz's language.

use std::fmt;

use petgraph::dot::{Config, Dot};
use petgraph::graph::DiGraph;

use crate::System;
use crate::plot::style::typeset;

const LAYOUT: &str = r#"    rankdir=LR; nodesep=0.2; ranksep=0.45; fontname="Times";
    node [fontname="Times", shape=ellipse, height=0.35, width=0.5, margin="0.06,0.02"];
    edge [fontname="Times", fontsize=12, arrowsize=0.7];
"#;
pub const PLAIN: &str = "";
pub const BARE: &str = "shape=none, width=0 ";
pub const BOX: &str =
    r##"shape=box, style=filled, fillcolor="#f0f0f0", fontsize=11, margin="0.08,0.04" "##;

/// A node or an edge.
pub struct Mark {
    pub label: String,
    attributes: &'static str,
}

pub type Picture = DiGraph<Mark, Mark>;

pub fn mark(label: impl Into<String>, attributes: &'static str) -> Mark {
    let label = label.into();
    Mark { label, attributes }
}

/// petgraph escapes quotes and backslashes, and sets each line to the left. Graphviz also reads entities.
impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label.replace('&', "&amp;"))
    }
}

/// Of a user's text, `name` and `caption` hold only a system's name. That is an identifier, and so
/// needs no escape.
pub fn dot(name: &str, caption: &[String], picture: &Picture) -> String {
    let statements = Dot::with_attr_getters(
        picture,
        &[Config::GraphContentOnly],
        &|_, edge| edge.weight().attributes.to_owned(),
        &|_, (_, node)| node.attributes.to_owned(),
    );
    let label = match caption {
        [] => String::new(),
        lines => format!("    label=\"{}\";\n", lines.join(r"\n")),
    };
    format!("digraph \"{name}\" {{\n{LAYOUT}{label}{statements}}}\n")
}

/// The digits as print would set them.
pub struct Spelling(Vec<String>);

impl Spelling {
    pub fn new(system: &System) -> Spelling {
        let label = |digit| typeset(system.digit_text(digit));
        Spelling(system.alphabet().map(label).collect())
    }

    /// A word, which if it is empty is that of the start.
    pub fn word(&self, digits: &[u8]) -> String {
        match digits {
            [] => "start".to_owned(),
            _ => self.joined(digits, " "),
        }
    }

    /// A choice of digits.
    pub fn list(&self, digits: &[u8]) -> String {
        match digits.len() == self.0.len() {
            true => "any digit".to_owned(),
            false => self.joined(digits, ", "),
        }
    }

    fn joined(&self, digits: &[u8], separator: &str) -> String {
        let texts = digits.iter().map(|&digit| &*self.0[usize::from(digit)]);
        texts.collect::<Vec<_>>().join(separator)
    }
}
