//! The report as text. Its figures are rounded; the JSON has the bounds themselves.

use numsys_algebra::IBig;
use numsys_compiler::report::{self, Parameters, Shape, ZeroRepresentation};
use numsys_compiler::select::Selector;
use numsys_compiler::{Normalisation, Proof};
use numsys_plan::{Automaton, OperatorId};
use numsys_spec::{ChosenRoot, Rule};

use super::{Bounds, Properties, ReportOptions, formulas, operators};
use crate::System;
use crate::text::{columns, counted, short, short_complex, word};

/// The rules that a summary shows.
const SHOWN_RULES: usize = 10;

const D_MAX: &str = "the largest modulus of a fraction 0.a₁a₂…";
const D_MIN: &str = "a lower bound on the modulus of a normalised divisor";
const OL_WITNESS: &str =
    "(a set I whose copies I + digit cover βI with a margin ε, so that × and ÷ exist)";

/// The properties, the operations, their lower bounds, and the preprocessing if the system divides.
pub fn sections(
    system: &System,
    properties: &Properties,
    bounds: &Bounds,
    options: &ReportOptions,
) -> Vec<String> {
    let mut sections = vec![
        columns(&overview(system, properties)),
        operations(system, properties, bounds),
        operators::text(system),
        columns(&witnesses(system, bounds)),
        columns(&divisors(system, options)),
    ];
    sections.retain(|section| !section.is_empty());
    sections
}

fn row(label: &str, value: impl Into<String>) -> Vec<String> {
    vec![label.to_owned(), value.into()]
}

fn overview(system: &System, properties: &Properties) -> Vec<Vec<String>> {
    let mut rows = vec![row("base", base(system))];
    let roots = system.checked().roots.iter();
    rows.extend(roots.map(|root| row("root chosen", chosen_root(root))));
    rows.extend([
        row("alphabet", alphabet(system)),
        row(
            "D_max",
            format!("{}, {D_MAX}", short(system.geometry().d_max)),
        ),
        row("OL witness", witness(system, properties)),
        row("", OL_WITNESS),
        row("zero", zero(system, &properties.zero)),
    ]);
    rows
}

/// As written, then its value and its minimal polynomial where those say more.
fn base(system: &System) -> String {
    let (checked, point) = (system.checked(), system.base());
    let (mut text, value) = (checked.base_text.clone(), short_complex(point.re, point.im));
    if value != text {
        text += &format!(" = {value}");
    }
    match checked.algebraic_base() {
        None => text += ", which is transcendental",
        Some(base) if base.as_rational().is_none() => {
            let minimal = checked.field.minimal_polynomial(base);
            text += &format!(", a root of {}", polynomial(&minimal));
        }
        Some(_) => {}
    }
    text
}

fn chosen_root(root: &ChosenRoot) -> String {
    let (re, im) = root.value;
    let owner = match root.name.as_deref() {
        Some("base") => ", in the base".to_owned(),
        Some(name) => format!(", in `let {name}`"),
        None => String::new(),
    };
    format!("{} = {}{owner}", root.text, short_complex(re, im))
}

fn alphabet(system: &System) -> String {
    let texts: Vec<&str> = system
        .alphabet()
        .map(|digit| system.digit_text(digit))
        .collect();
    match system.derivation().range {
        Some([first, last]) => format!("{first}..={last}, {} digits", texts.len()),
        None => format!("{{{}}}, {} digits", texts.join(", "), texts.len()),
    }
}

/// From coefficients whose constant term is first.
fn polynomial(coefficients: &[IBig]) -> String {
    let mut text = String::new();
    for (power, coefficient) in coefficients.iter().enumerate().rev() {
        let written = coefficient.to_string();
        let size = written.trim_start_matches('-');
        if size == "0" {
            continue;
        }
        if !text.is_empty() {
            text += if size == written { " + " } else { " - " };
        }
        text += if size == "1" && power > 0 { "" } else { size };
        match power {
            0 => {}
            1 => text.push('x'),
            _ => text += &format!("x^{power}"),
        }
    }
    text
}

fn witness(system: &System, properties: &Properties) -> String {
    let Some(witness) = &properties.witness else {
        return "not found within the budget".to_owned();
    };
    let vertices = witness.vertices(system.geometry());
    // What is within rounding of 0 is 0.
    let part = |part: f64, radius: f64| if part.abs() <= radius { 0.0 } else { part };
    let vertex = |k: usize| {
        let vertex = vertices[k];
        short_complex(
            part(vertex.re, vertex.radius),
            part(vertex.im, vertex.radius),
        )
    };
    let shape = match &witness.shape {
        Shape::Interval(_) => format!("I = [{}, {}]", vertex(0), vertex(1)),
        Shape::Parallelogram(_) => {
            format!("I the parallelogram ±({}), ±({})", vertex(0), vertex(3))
        }
        Shape::Cells { table, .. } => format!("I from a table of {} cells", table.cells.len()),
    };
    format!("ε = {}, with {shape}", short(witness.margin))
}

fn zero(system: &System, zero: &ZeroRepresentation) -> String {
    let spelt = |digits: &[u8]| word(system, digits, " ");
    match zero {
        ZeroRepresentation::Found { digits, repeat } => {
            let tail = match repeat.is_empty() {
                true => String::new(),
                false => format!(" ({})*", spelt(repeat)),
            };
            format!(
                "has a non-trivial representation: [0 . {}{tail}]",
                spelt(digits)
            )
        }
        ZeroRepresentation::Prefix(digits) => {
            format!(
                "has a non-trivial representation that starts [0 . {} …]",
                spelt(digits)
            )
        }
        ZeroRepresentation::OnlyTrivial => "has only the trivial representation".to_owned(),
        ZeroRepresentation::Undecided => {
            "whether it has a non-trivial representation was not decided".to_owned()
        }
    }
}

fn operations(system: &System, properties: &Properties, bounds: &Bounds) -> String {
    let mut heading = ["operation", "delay", "lower bound", "Select"]
        .map(String::from)
        .to_vec();
    heading.extend(
        properties
            .product
            .map(|_| "the paper's general formulas".to_owned()),
    );
    let (mut rows, mut reasons) = (vec![heading], String::new());
    for (id, operator) in system.checked().operators.visible() {
        let mut entries = vec![operator.keyword.to_string()];
        match system.derivation().operation(id) {
            Ok(proof) => entries.extend([
                proof.delay.to_string(),
                match &bounds[id] {
                    Some(bound) if bound.delay == proof.delay => "optimal".to_owned(),
                    Some(bound) => format!("at least {}", bound.delay),
                    None => "-".to_owned(),
                },
                select(system, id, proof),
            ]),
            Err(refusal) => {
                entries.extend(["-".to_owned(), "-".to_owned(), refusal.verdict.to_string()]);
                // A root is missing for the divider's reason, which has been given.
                if id != OperatorId::SQUARE_ROOT {
                    reasons += &format!("{}\n", refusal.sentence(&operator.noun));
                    reasons.extend(refusal.help.iter().map(|help| format!("  help: {help}\n")));
                }
            }
        }
        let paper = formulas(properties, id);
        entries.extend(
            paper.map(|Parameters { delay, precision }| format!("δ = {delay}, L = {precision}")),
        );
        rows.push(entries);
    }
    columns(&rows) + &reasons
}

/// Why no smaller delay can work, for each operator that has a witness.
fn witnesses(system: &System, bounds: &Bounds) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for (id, operator) in system.checked().operators.visible() {
        if let Some(bound) = bounds[id]
            .as_ref()
            .filter(|bound| !bound.witness.is_empty())
        {
            rows.push(row(&operator.keyword, bound.claim()));
            let lines = bound.witness_lines(system.checked(), id);
            rows.extend(lines.into_iter().map(|line| row("", line)));
        }
    }
    rows
}

fn select(system: &System, id: OperatorId, proof: &Proof) -> String {
    match &proof.selector {
        Selector::Table(table) => format!("table, {} cells", table.cells.len()),
        Selector::Thresholds(_) => "thresholds".to_owned(),
        Selector::Exact => "rounding of the exact residual".to_owned(),
        Selector::Transducer => {
            let cells = system
                .transducer(id)
                .map_or(0, |found| found.table.cells.len());
            format!("exact transducer, {cells} cells")
        }
    }
}

fn divisors(system: &System, options: &ReportOptions) -> Vec<Vec<String>> {
    let Some(normalisation) = &system.derivation().normalisation else {
        return Vec::new();
    };
    let rules = report::rules(system.checked(), system.geometry(), normalisation);
    let by_rules = |origin: &str, automaton: &Automaton| match rules.is_empty() {
        true if automaton.window == 1 => "by a shift alone".to_owned(),
        _ => format!(
            "by {origin} rules, with a window of {} and {}",
            counted(automaton.window, "digit"),
            counted(automaton.states, "state")
        ),
    };
    let how = match normalisation {
        Normalisation::Derived(derived) => by_rules("derived", &derived.automaton),
        Normalisation::Written(written) => by_rules("written", &written.automaton),
        Normalisation::Value { radius, .. } => format!(
            "by value: read as an integer until its modulus reaches {}",
            short(*radius)
        ),
    };
    let mut rows = vec![
        row("divisor", format!("normalised {how}")),
        row(
            "D_min",
            format!("{}, {D_MIN}", short(normalisation.d_min())),
        ),
    ];
    if let Some(spare) = normalisation.spare_rules() {
        let how = by_rules("derived", &spare.automaton);
        rows.push(row(
            "spare",
            format!("a Preprocessor normalises {how}, to {}", short(spare.d_min)),
        ));
    }
    if !rules.is_empty() {
        rows.extend(listing(system, &rules, options));
    }
    rows
}

fn listing(system: &System, rules: &[Rule], options: &ReportOptions) -> Vec<Vec<String>> {
    let mut summary = rules.len().to_string();
    let mut shown = rules.to_vec();
    if !options.all_rules && rules.len() > SHOWN_RULES {
        shown = report::up_to_units(system.checked(), rules);
        if shown.len() < rules.len() {
            let symmetries = system.checked().symmetries().len();
            summary += &format!(
                ", or {} up to the alphabet's {symmetries} symmetries",
                shown.len()
            );
        }
        if shown.len() > SHOWN_RULES {
            shown.truncate(SHOWN_RULES);
            summary += &format!("; the first {SHOWN_RULES} follow");
        }
        if let Some(name) = &options.all_rules_name {
            summary += &format!(" ({name} lists all)");
        }
    }
    let lines = shown.iter().map(|Rule { from, to }| {
        let [from, to] = [from, to].map(|side| word(system, side, ", "));
        row("", format!("[{from}] -> [{to}]"))
    });
    [row("rules", summary)].into_iter().chain(lines).collect()
}
