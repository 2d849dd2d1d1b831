//! Each mistake of syntax gives one message, and causes no other.

use crate::{refuses, refuses_file};

#[test]
fn a_bad_statement_is_named() {
    for (body, place, phrase) in [
        ("base = 2 alphabet = -1..=1;", "", "`;` is missing"),
        ("base = 2; alphabet = -1..=1", "", "`;` is missing"),
        (
            "let w = 2\n base = w; alphabet = -1..=1;",
            "",
            "`;` is missing",
        ),
        (
            "base = 2; alphabet = {0, 1} zero [1, -2];",
            "",
            "`;` is missing",
        ),
        ("base = 2, alphabet = -1..=1;", ",", "expected `;`"),
        (
            "base = 2; alphabet = {0, 1}; add = { delay = 3; };",
            "=",
            "expected `{`",
        ),
        ("base 2; alphabet = -1..=1;", "2", "expected `=`"),
        ("base: 2; alphabet = -1..=1;", ":", "expected `=`"),
        ("base = ; alphabet = -1..=1;", ";", "expected a value"),
        ("base = (1 + 2; alphabet = -1..=1;", ";", "expected `)`"),
        ("base = 1 + 2); alphabet = -1..=1;", ")", "expected `;`"),
        ("base = 1,5; alphabet = -1..=1;", ",", "with a point"),
        ("base = \\infty; alphabet = -1..=1;", "\\", "LaTeX"),
        ("base = \"2\"; alphabet = -1..=1;", "\"", "no quotes"),
        ("base = 2\u{1}; alphabet = -1..=1;", "\u{1}", "U+0001"),
        ("base = 2; alphabet = {0, 1;", ";", "expected `,` or `}`"),
        ("base = 2; alphabet = {0; 1};", ";", "expected `,` or `}`"),
        ("base = 2; alphabet = {0, , 1};", ",", "expected a value"),
        ("base = 2; alphabet = 0, 1};", "0", "a range or a set"),
        (
            "base = 2; alphabeth = {0, 1};",
            "alphabeth",
            "did you mean `alphabet`?",
        ),
        (
            "radix = 2; alphabet = {0, 1};",
            "radix",
            "did you mean `base`?",
        ),
        ("β = 2; alphabet = {0, 1};", "β", "did you mean `base`?"),
        ("w = 2; base = w; alphabet = {0, w};", "w", "`let w = …;`"),
        (
            "let = 2; base = 2; alphabet = {0, 1};",
            "=",
            "expected a name",
        ),
        (
            "base = 2; alphabet = {0, 1}; delay = 3;",
            "delay",
            "belongs in a block",
        ),
        (
            "base = 2; alphabet = {0, 1}; multiply { delay = 3 }",
            "",
            "`;` is missing",
        ),
        (
            "base = 2; alphabet = {0, 1}; multiply { delay = 3\n cells = 9; }",
            "",
            "`;` is missing",
        ),
        (
            "base = 2; alphabet = {0, 1}; multiply { 3; }",
            "3",
            "a setting",
        ),
        (
            "multiply { delay = 3; base = 2; alphabet = {0, 1};",
            "",
            "`multiply` on line 1",
        ),
        (
            "base = 2; alphabet = {0, 1}; zero 1, -2;",
            "1",
            "a word such as",
        ),
    ] {
        refuses(body, place, &[phrase]);
    }
}

#[test]
fn a_bad_frame_is_named() {
    let body = "base = 2; alphabet = -1..=1;";
    for (text, place, phrase) in [
        (String::new(), "", "holds no system"),
        ("// Nothing.".to_owned(), "", "holds no system"),
        (body.to_owned(), "base", "between the braces"),
        (
            format!("system A {{ {body}"),
            "",
            "`system A` on line 1 is never closed",
        ),
        (
            format!("system A {{ {body}\nsystem B {{ {body} }}"),
            "",
            "`system A` on line 1",
        ),
        (format!("system A {body} }}"), "base", "expected `{`"),
        (format!("system {{ {body} }}"), "{", "expected a name"),
        (
            format!("system Golden Ratio {{ {body} }}"),
            "Ratio",
            "one word",
        ),
        (format!("system radix-4 {{ {body} }}"), "-", "one word"),
        (format!("system A {{ {body} }} }}"), "}", "closes nothing"),
        (
            format!("sytem A {{ {body} }}"),
            "sytem",
            "expected `system`",
        ),
        (
            format!("system A {{ {body} }} /* open"),
            "/*",
            "never closed",
        ),
    ] {
        refuses_file(&text, place, &[phrase]);
    }
}
