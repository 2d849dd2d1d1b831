//! Files as people save and type them read as the clean form does.

use std::path::Path;

use numsys_spec::Source;

use crate::{meaning, rendered, sound};

const CLEAN: &str = "/// A doc.
system Golden {
    let b = root(x^2 - x - 1);
    base = b * sqrt(5) / sqrt(5);
    alphabet = {-2, -1, 0, 1, 2};
    rule [1, 0, -1] -> [0, 1, 0];
    multiply { delay = 5; }
}
";

#[track_caller]
fn assert_reads_as_clean(bytes: &[u8]) {
    let system = sound(&Source::decode("saved.nsys", bytes).unwrap()).remove(0);
    assert_eq!(
        meaning(&system),
        meaning(&sound(&Source::new("clean.nsys", CLEAN))[0])
    );
    assert_eq!(system.docs, ["A doc."]);
}

#[test]
fn every_encoding_of_unicode_is_read() {
    for mark in ["", "\u{FEFF}"] {
        let text = format!("{mark}{}// 𝜔", CLEAN.replace('-', "−"));
        assert_reads_as_clean(text.as_bytes());
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_reads_as_clean(&text.encode_utf16().flat_map(unit).collect::<Vec<_>>());
        }
        for unit in [u32::to_le_bytes, u32::to_be_bytes] {
            assert_reads_as_clean(
                &text
                    .chars()
                    .map(u32::from)
                    .flat_map(unit)
                    .collect::<Vec<_>>(),
            );
        }
    }
}

#[test]
fn a_legacy_code_page_is_read() {
    let comments = b"// Pelantov\xE1, \x93on-line\x94 \x85 more\n# \x8F\xFF\xC3\n";
    assert_reads_as_clean(&[comments, CLEAN.as_bytes()].concat());
    let squared = CLEAN
        .replace("^2", "@")
        .bytes()
        .map(|b| if b == b'@' { 0xB2 } else { b })
        .collect::<Vec<_>>();
    assert_reads_as_clean(&squared);
}

#[test]
fn typed_and_pasted_forms_are_read() {
    let changes: &[&[(&str, &str)]] = &[
        &[("\n", "\r\n")],
        &[("\n", "\r")],
        &[("    ", "\t"), (" = ", "\t=\t")],
        &[(" ", "\u{A0}")],
        &[("= ", "=\u{2009}\u{200B}")],
        &[("\n}\n", "\n}")],
        &[("\n}\n", "\n};\u{1A}")],
        &[("2}", "2,}"), ("]", ",]"), ("1)", "1,)")],
        &[(";\n", "; # note; }\n")],
        &[(";\n", "; /* a /* nested */ note */\n")],
        &[
            ("system", "SYSTEM"),
            ("let", "Let"),
            ("base", "BASE"),
            ("alphabet", "Alphabet"),
        ],
        &[
            ("root", "Root"),
            ("sqrt", "SQRT"),
            ("rule", "Rule"),
            ("multiply", "Multiply"),
            ("delay", "DELAY"),
        ],
        &[
            ("->", "→"),
            ("-", "−"),
            ("*", "·"),
            ("^2", "²"),
            ("sqrt(5)", "√5"),
        ],
        &[("-", "–"), ("*", "×"), (" / ", " ÷ ")],
        &[("b =", "β ="), ("b *", "β *")],
        &[("b =", "𝜔 ="), ("b *", "ω *"), ("x", "𝑥")],
        &[("-1, 0, 1, 2", "..., 2")],
        &[("-1, 0, 1, 2", "-1, …, 2")],
        &[("-1, 0, 1, 2", "· · · , 2"), ("->", "−→")],
        &[("[0, 1, 0]", "[0, Base/BASE, 0]")],
        &[("^", "**")],
        &[("x", "t")],
        &[("x", "b")],
        &[("x^2 - x - 1", "x^2 = x + 1")],
        &[("-1]", "1̄]")],
        &[(";", "；"), ("=", "＝")],
    ];
    for change in changes {
        let text = change.iter().fold(CLEAN.to_owned(), |text, (from, to)| {
            assert!(text.contains(from), "{from}");
            text.replace(from, to)
        });
        assert_reads_as_clean(text.as_bytes());
    }
}

#[test]
fn space_between_tokens_changes_nothing() {
    let spaced = "system S { let w = root ( x * * 2 + x + 1 , near - 0.5 + 0.87i ) ; \
        base = w - 1 ; alphabet = { - 1 . . = 1 , + - w , + - w ^ 2 , 2 w , 2 , . . . , 4 , \
        3 i sqrt ( 3 ) } ; rule [ 1 , 1 ] - > [ 0 , w ] ; divide { delay = 5 ; } }";
    let tight = "system S{let w=root(x**2+x+1,near-0.5+0.87i);base=w-1;\
        alphabet={-1..=1,+-w,+-w^2,2w,2,...,4,3i*sqrt(3)};rule[1,1]->[0,w];divide{delay=5;}}";
    let read = |text: &str| meaning(&sound(&Source::new("inline", text))[0]);
    assert_eq!(read(spaced), read(tight));
}

#[test]
fn docs_are_kept_as_text() {
    let docs = ["\"quoted\" \\ */ /* #", "```", "}"];
    let text = format!("/// {}\n{}", docs.join("\n/// "), &CLEAN[11..]);
    assert_eq!(sound(&Source::new("docs.nsys", text))[0].docs, docs);
}

#[test]
fn what_is_no_spec_is_refused_by_name() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let cause = |path: &Path| Source::load(path, "a.nsys").unwrap_err().message;
    assert_eq!(cause(folder), "cannot read `a.nsys`: it is a folder");
    assert_eq!(
        cause(&folder.join("a.nsys")),
        "cannot read `a.nsys`: there is no such file"
    );
    let binary = Source::decode("a.png", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR").unwrap_err();
    assert_eq!(binary.message, "`a.png` is not a text file");
}

#[test]
fn a_message_holds_nothing_for_a_terminal_to_act_on() {
    let (source, spec) =
        crate::read_text("system A { base = \u{1B}[2J\u{202E}; alphabet = {0, 1}; }");
    let shown = rendered(&source, &spec.diagnostics);
    assert!(
        shown.contains("U+001B") && !shown.contains(['\u{1B}', '\u{202E}']),
        "{shown:?}"
    );
}

#[test]
fn docs_in_a_code_page_that_is_not_western_get_a_note() {
    let notes = |line: &[u8]| {
        let source = Source::decode("a.nsys", &[line, b"\n", CLEAN.as_bytes()].concat()).unwrap();
        assert_eq!(sound(&source).len(), 1);
        rendered(&source, &numsys_spec::read(&source).diagnostics)
    };
    assert!(notes(b"/// \xE1\xE0\xE7\xE0").contains("save the file as UTF-8"));
    assert_eq!(notes(b"// \xE1\xE0\xE7\xE0"), "");
    assert_eq!(notes(b"/// Pelantov\xE1"), "");
    assert_eq!(notes("/// база".as_bytes()), "");
}

#[test]
fn what_pasting_has_damaged_gets_a_remedy() {
    for (base, place, remedy) in [
        ("root(x2 - 2)", "x2 - 2", "write `x^2` or `x`"),
        ("root(x2 - x - 1)", "x2", "did you mean `x^2`?"),
        ("root(t3 - t2 - t - 1)", "t3", "did you mean `t^3`?"),
        ("w2", "w2", "did you mean `w^2`?"),
        ("iw", "iw", "did you mean `i*w`?"),
        ("sqrt 5", "5", "`sqrt(5)`"),
        ("1½", "½", "`1/2`"),
    ] {
        let body = format!("let w = 2; base = {base}; alphabet = -1..=1;");
        crate::refuses(&body, place, &[remedy]);
    }
    let body = "let x2 = 3; base = root(x - x2) + root(x1^2 - 4); alphabet = -1..=1;";
    let system = crate::system(body);
    assert_eq!(system.show(system.algebraic_base().unwrap()), "5");
}
