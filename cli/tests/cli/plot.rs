//! `plot`. The figures are read back, and held against the report.

use num_complex::Complex64;
use roxmltree::{Document, Node};

use crate::files::Folder;
use crate::{SUBJECTS, integer, list, output, point, refuses, run, subject, workspace};

/// An SVG, read through its own ticks and legend.
struct Figure<'a> {
    elements: Vec<Node<'a, 'a>>,
}

fn attribute(node: Node<'_, '_>, name: &str) -> f64 {
    node.attribute(name).unwrap().parse().unwrap()
}

impl<'a> Figure<'a> {
    fn new(document: &'a Document<'a>) -> Self {
        let elements = document
            .root_element()
            .children()
            .filter(Node::is_element)
            .collect();
        Figure { elements }
    }

    /// The pixel of a point, from the labelled ticks, which follow the frame.
    fn pixel(&self, point: Complex64) -> Complex64 {
        let is_frame = |node: &&Node| node.attribute("d").is_some_and(|data| data.contains('h'));
        let labels = self
            .elements
            .iter()
            .skip_while(|node| !is_frame(node))
            .skip(1);
        let along = |anchor: &str, coordinate: &str, value: f64| {
            let labels = labels
                .clone()
                .filter(|node| node.attribute("text-anchor") == Some(anchor));
            let tick = |node: &Node| {
                Some((
                    node.text()?.replace('−', "-").parse::<f64>().ok()?,
                    attribute(*node, coordinate),
                ))
            };
            let ticks: Vec<_> = labels.filter_map(tick).collect();
            let (first, last) = (ticks[0], ticks[ticks.len() - 1]);
            first.1 + (value - first.0) * (last.1 - first.1) / (last.0 - first.0)
        };
        Complex64::new(
            along("middle", "x", point.re),
            along("end", "y", point.im) - 5.0,
        )
    }

    /// The labels, in the legend, of the shapes that hold a pixel.
    fn labels_at(&self, pixel: Complex64) -> Vec<&'a str> {
        let paint = |node: &Node<'a, 'a>| (node.attribute("fill"), node.attribute("fill-opacity"));
        let shapes = self.elements.iter().filter(|node| {
            node.attribute("d")
                .is_some_and(|data| data.ends_with('z') && holds(data, pixel))
        });
        let label = |shape: &Node<'a, 'a>| {
            let key = self
                .elements
                .iter()
                .find(|node| node.has_tag_name("rect") && paint(node) == paint(shape));
            key.unwrap().next_sibling_element().unwrap().text().unwrap()
        };
        shapes.map(label).collect()
    }
}

/// By the parity of the edges to the right of `pixel`.
fn holds(data: &str, pixel: Complex64) -> bool {
    let mut crossings = 0;
    for polygon in data.split_terminator('z') {
        let numbers: Vec<f64> = polygon[1..]
            .split([' ', 'l'])
            .map(|n| n.parse().unwrap())
            .collect();
        let corners = numbers.chunks(2).scan(-pixel, |at, step| {
            *at += Complex64::new(step[0], step[1]);
            Some(*at)
        });
        let corners: Vec<_> = corners.collect();
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        crossings += edges
            .filter(|(a, b)| {
                (a.im > 0.0) != (b.im > 0.0) && a.re + (b.re - a.re) * a.im / (a.im - b.im) > 0.0
            })
            .count();
    }
    crossings % 2 == 1
}

fn keyboard(label: &str) -> String {
    label
        .replace('−', "-")
        .replace('²', "^2")
        .replace("leading ", "")
}

#[test]
fn each_cell_has_the_colour_of_its_digit() {
    for name in [
        "Eisenstein",
        "Knuth",
        "Gaussian",
        "Decimal",
        "GoldenBits",
        "Gaps",
    ] {
        let subject = subject(name);
        let svg = output(&subject.args("plot", &["--op", "div"]));
        let document = Document::parse(&svg).unwrap();
        let (figure, table, texts) = (
            Figure::new(&document),
            &subject.report["divide"]["select"]["table"],
            subject.texts(),
        );
        let side = |k: usize| 2f64.powi(integer(&table["exponents"][k]) as i32);
        let middle =
            |k: usize, at: usize| (integer(&table["corner"][k]) as f64 + at as f64 + 0.5) * side(k);
        let cells = list(&table["rows"]).iter().enumerate();
        let cells: Vec<_> = cells
            .flat_map(|(j, row)| {
                list(row)
                    .iter()
                    .enumerate()
                    .map(move |(i, cell)| (i, j, cell))
            })
            .collect();
        for &(i, j, cell) in cells.iter().step_by(cells.len() / 150 + 1) {
            let centre = match subject.report["complex"] == true {
                true => middle(0, i) + point(&subject.report["field"]["tau"]) * middle(1, j),
                false => Complex64::new(middle(0, i), 0.3),
            };
            let drawn: Vec<String> = figure
                .labels_at(figure.pixel(centre))
                .into_iter()
                .map(keyboard)
                .collect();
            let expected = cell
                .as_u64()
                .map(|digit| texts[digit as usize])
                .or(cell.as_str().map(|_| "0"));
            assert_eq!(drawn, Vec::from_iter(expected), "{name}: cell {i}, {j}");
        }
    }
}

#[test]
#[ignore = "slow"]
fn the_copies_cover_the_image() {
    for name in ["Eisenstein", "Knuth", "Gaussian"] {
        let svg = output(&subject(name).args("plot", &["covering"]));
        let document = Document::parse(&svg).unwrap();
        let figure = Figure::new(&document);
        let pixels =
            (0..400).map(|k| Complex64::new(f64::from(k % 20), f64::from(k / 20)) * 23.03 + 40.0);
        let labels = pixels.map(|pixel| figure.labels_at(pixel));
        let inside: Vec<_> = labels.filter(|labels| labels.contains(&"βI")).collect();
        assert!(
            inside.len() > 50 && inside.iter().all(|labels| labels.len() > 1),
            "{name}"
        );
    }
}

#[test]
#[ignore = "slow"]
fn every_figure_is_well_formed_and_has_a_key_for_each_digit() {
    for subject in SUBJECTS.iter().filter(|subject| subject.name != "Penney") {
        for figure in [&["select"][..], &["--op", "add"], &["covering"]] {
            let svg = output(&subject.args("plot", figure));
            assert!(
                !svg.contains("NaN") && !svg.contains("inf") && svg.len() < 200_000,
                "{}",
                subject.name
            );
            let document = Document::parse(&svg).unwrap();
            let keys = document
                .descendants()
                .filter(|node| node.has_tag_name("rect"))
                .count()
                - 1;
            // Select need not use every digit.
            let least = if figure == ["covering"] {
                subject.texts().len() + 1
            } else {
                2
            };
            assert!(
                (least..=subject.texts().len() + 1).contains(&keys),
                "{} {figure:?}",
                subject.name
            );
        }
    }
}

#[test]
fn the_automaton_is_drawn_whole_or_says_that_it_is_not() {
    let states = |dot: &str| {
        dot.lines()
            .filter(|line| {
                line.contains("[ label") && !line.contains("->") && !line.contains("shape=")
            })
            .count()
    };
    let binary = output(&["plot", "binary", "automaton"]);
    assert_eq!(states(&binary), 7);
    assert!(
        binary.contains(r#" 2 [ label = "1" ]"#)
            && binary.contains(r#" 2 -> 2 [ label = "−1" color="#),
        "{binary}"
    );

    let part = run(&["plot", "penney", "automaton"]);
    assert!(
        part.out.contains("297 of 1457 states")
            && part.err.contains("`--reduced --depth 7` draws them all")
    );
    assert_eq!(
        states(&output(&[
            "plot",
            "eisenstein",
            "automaton",
            "--depth",
            "4"
        ])),
        391
    );
}

#[test]
fn a_large_automaton_is_a_tree_with_a_box_for_each_class() {
    let reduced = run(&["plot", "eisenstein", "automaton"]);
    let count = |pattern| reduced.out.lines().filter(|l| l.contains(pattern)).count();
    // The start, and the other 390 states in classes of six.
    assert_eq!((count("shape=box"), count(" -> ")), (66, 65));
    assert!(reduced.out.contains("66 boxes stand for 391 states") && reduced.err.is_empty());
    // 1·β + 1 = w in base w − 1.
    assert!(reduced.out.contains(r"[1]\l1 → [w]\l"), "{}", reduced.out);

    let folder = Folder::new();
    let path = folder.path("tree.svg");
    output(&["plot", "eisenstein", "automaton", "-o", &path]);
    let svg = std::fs::read_to_string(path).unwrap();
    let document = Document::parse(&svg).unwrap();
    let boxes = document
        .descendants()
        .filter(|node| node.has_tag_name("rect"));
    let boxes = boxes
        .skip(1)
        .map(|node| ["x", "y", "height"].map(|name| attribute(node, name)));
    let mut boxes: Vec<_> = boxes.collect();
    boxes.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let is_apart = |[a, b]: &[[f64; 3]; 2]| a[0] < b[0] || a[1] + a[2] < b[1];
    assert!(boxes.len() == 66 && boxes.array_windows().all(is_apart));
}

#[test]
fn each_fraction_lies_in_the_copy_of_its_first_digit() {
    for name in ["Eisenstein", "Knuth", "Gaussian", "Gaps"] {
        let subject = subject(name);
        let svg = output(&subject.args("plot", &["fractions"]));
        let document = Document::parse(&svg).unwrap();
        let (figure, base) = (Figure::new(&document), point(&subject.report["base"]));
        let digits: Vec<_> = list(&subject.report["alphabet"])
            .iter()
            .map(point)
            .collect();
        let is_complex = subject.report["complex"] == true;
        for (&first, text) in digits.iter().zip(subject.texts()) {
            let (sign, size) = text
                .strip_prefix('-')
                .map_or(('+', text), |size| ('-', size));
            let copy = match text {
                "0" => "T/β".to_owned(),
                _ => format!("(T {sign} {size})/β"),
            };
            for second in &digits {
                // On the line, a copy is drawn at the height of its digit.
                let height = if is_complex { 0.0 } else { first.re };
                let value = (first + second / base) / base + Complex64::I * height;
                let labels = figure.labels_at(figure.pixel(value));
                let labels: Vec<_> = labels.into_iter().map(keyboard).collect();
                assert!(labels.contains(&copy), "{name}: {copy} in {labels:?}");
                assert!(labels.contains(&"T".to_owned()));
            }
        }
        assert!(figure.labels_at(figure.pixel(base * 50.0)).is_empty());
    }
}

#[test]
fn the_title_can_be_left_out() {
    for figure in ["select", "covering", "fractions", "automaton"] {
        let [titled, untitled] = [&[][..], &["--no-title"]]
            .map(|flag| output(&[&["plot", "binary", figure], flag].concat()));
        assert!(titled.contains("Binary: ") && !untitled.contains("Binary: "));
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    refuses(
        &subject("ThreeHalves").args("plot", &["automaton"]),
        1,
        &["normalised by value"],
    );
    refuses(
        &subject("NonNegative").args("plot", &["--op", "sub"]),
        1,
        &["subtraction is impossible"],
    );
    refuses(&["plot", "binary", "covering", "--op", "div"], 2, &["--op"]);
    refuses(
        &["plot", "binary", "-o", &Folder::new().path("table.PNG")],
        2,
        &["SVG", "rsvg-convert"],
    );
}

#[test]
fn the_picture_in_the_docs_is_what_the_command_gives() {
    let picture =
        std::fs::read_to_string(workspace().join("docs/images/eisenstein-select.svg")).unwrap();
    assert!(
        picture.replace('\r', "") == output(&["plot", "eisenstein"]),
        "run `numsys plot eisenstein -o docs/images/eisenstein-select.svg`"
    );
}
