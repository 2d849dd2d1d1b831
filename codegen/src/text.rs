//! Users' names and comments as Rust. A comment stays text: no line of it becomes a doctest.

use proc_macro2::{Ident, Span};

/// A keyword is written raw, as in `r#type`, or where Rust forbids that, as in `self_`.
pub(crate) fn module_name(name: &str) -> Ident {
    match name {
        "self" | "super" | "crate" | "_" => Ident::new(&format!("{name}_"), Span::call_site()),
        _ if numsys_spec::is_rust_keyword(name) => Ident::new_raw(name, Span::call_site()),
        _ => Ident::new(name, Span::call_site()),
    }
}

/// `lines` as Markdown in which every code block is marked as text, and nothing is a link or a tag.
pub(crate) fn markdown(lines: &[String]) -> Vec<String> {
    let longest = lines
        .iter()
        .flat_map(|line| line.split(|c| c != '`'))
        .map(str::len)
        .max();
    let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
    let (mut written, mut is_code) = (Vec::new(), false);
    for line in lines {
        if ["```", "~~~"]
            .iter()
            .any(|marker| line.trim_start().starts_with(marker))
        {
            written.push(if is_code {
                fence.clone()
            } else {
                format!("{fence}text")
            });
            is_code = !is_code;
        } else {
            written.push(if is_code { line.clone() } else { prose(line) });
        }
    }
    written.extend(is_code.then_some(fence));
    written
}

/// With no indentation, which would start a code block, and with only simple code spans kept.
fn prose(line: &str) -> String {
    let line = line.split_whitespace().collect::<Vec<_>>().join(" ");
    let has_spans = !line.contains("``") && line.matches('`').count() % 2 == 0;
    let (mut written, mut is_code) = (String::new(), false);
    for character in line.chars() {
        match character {
            '`' if has_spans => is_code = !is_code,
            '`' | '~' | '<' | '[' | ']' | '\\' if !is_code => written.push('\\'),
            _ => {}
        }
        written.push(character);
    }
    written
}

/// `text` as a code span.
pub(crate) fn code(text: &str) -> String {
    format!("`{}`", text.replace('`', "'"))
}
