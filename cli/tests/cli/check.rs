//! `check`, `expand`, `list` and `completions`.

use serde_json::json;

use crate::files::Folder;
use crate::{FAMILIES, json, list, output, real, refuses, run, subject};

#[test]
fn the_json_has_a_line_for_each_system() {
    let lines = output(&["check", "systems/paper/shift_only.nsys", "--json"]);
    let reports = lines
        .lines()
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let expected = [
        ("PaperRadix4", 1.0 / 12.0),
        ("PaperGoldenSquare", 0.145_898_033_750_3),
        ("PaperKnuth", 1.0 / 6.0),
    ];
    assert_eq!(lines.lines().count(), expected.len());
    for (report, (name, d_min)) in reports.zip(expected) {
        assert_eq!(report["name"], name);
        assert!((real(&report["divide"]["d_min"]) - d_min).abs() < 1e-9);
        assert_eq!(report["divide"]["normalisation"]["rules"], json!([]));
        assert!(
            report.get("field").is_none(),
            "tables come only when they are asked for"
        );
    }
}

#[test]
fn the_delays_are_those_of_generated_code() {
    use numsys_systems::eisenstein::{Adder, Divider, Multiplier};
    let report = json(&["check", "eisenstein", "--json"]);
    assert_eq!(report["multiply"]["delay"], Multiplier::DELAY);
    assert_eq!(report["divide"]["delay"], Divider::DELAY);
    assert_eq!(report["add"]["delay"], Adder::DELAY);
}

#[test]
#[ignore = "slow"]
fn a_missing_operation_has_its_verdict() {
    let impossible = &subject("NonNegative").report["subtract"];
    assert_eq!(
        (&impossible["delay"], &impossible["missing"]["kind"]),
        (&json!(null), &json!("impossible"))
    );
    assert!(
        output(&subject("NonNegative").args("check", &[])).contains("subtraction is impossible: ")
    );

    let folder = Folder::new();
    let spec = folder.file(
        "a.nsys",
        "system A { base = 2; alphabet = {0, ±1, ±3}; divide { cells = 1; } }",
    );
    let divide = &json(&["check", &spec, "--json"])["divide"];
    assert_eq!(
        (&divide["missing"]["kind"], &divide["d_min"]),
        (&json!("not_found"), &json!(null))
    );
    let text = output(&["check", &spec]);
    assert!(
        text.contains("division is not found within the budget") && text.contains("cells = "),
        "{text}"
    );
}

#[test]
fn the_text_names_the_normalisation_and_the_select() {
    for (name, part) in [
        ("ThreeHalves", "normalised by value"),
        ("ThreeHalves", "representation that starts [0 . 1 "),
        ("Radix4", "normalised by a shift alone"),
        ("Radix4", "only the trivial representation"),
        ("Binary", "normalised by derived rules"),
        ("Golden", "normalised by value"),
        ("Golden", "a Preprocessor normalises by derived rules"),
        ("PaperEisenstein", "normalised by written rules"),
        ("Tribonacci", "root(x^3 - x^2 - x - 1) = 1.83929"),
        ("Exact", "rounding of the exact residual"),
        ("RealThresholds", "thresholds"),
    ] {
        let text = output(&subject(name).args("check", &[]));
        assert!(text.contains(part), "{text}");
    }
}

#[test]
#[ignore = "slow"]
fn long_lists_of_rules_are_summarised() {
    let rules = |args: &[&str]| {
        output(args)
            .lines()
            .filter(|line| line.contains("] -> ["))
            .count()
    };
    let paper = subject("PaperEisenstein");
    assert_eq!(rules(&paper.args("check", &[])), 9);
    assert_eq!(rules(&paper.args("check", &["--all-rules"])), 54);
    let all = list(&subject("Golden").report["divide"]["normalisation"]["rules"]).len();
    assert_eq!(
        (
            rules(&["check", "golden"]),
            rules(&["check", "golden", "--all-rules"])
        ),
        (10, all)
    );
}

#[test]
fn notes_go_to_standard_error_with_their_own_system() {
    let folder = Folder::new();
    let spec = folder.file(
        "a.nsys",
        "system A { base = 2; alphabet = -1..=1; }\nsystem B { base = 1.618034; alphabet = -1..=1; }",
    );
    let both = run(&["check", &spec, "--json"]);
    assert_eq!((both.status, both.out.lines().count()), (0, 2));
    assert!(
        both.err.starts_with("note: ") && both.err.contains("root("),
        "{}",
        both.err
    );
    assert_eq!(run(&["check", &spec, "--system", "a"]).err, "");
}

#[test]
fn all_mistakes_are_reported_together() {
    let folder = Folder::new();
    let spec = folder.file(
        "bad.nsys",
        "system A { base = q; alphabet = -1..=1; }\nsystem B { base = 2; alphabet = -1..=1; multiply { delay = 1; } }",
    );
    for subcommand in ["check", "expand", "plot"] {
        refuses(
            &[subcommand, &spec],
            1,
            &[
                "unknown name `q`",
                "bad.nsys:1:19",
                "impossible",
                "bad.nsys:2:",
            ],
        );
    }
}

#[test]
fn a_spec_that_is_not_there_gets_a_suggestion() {
    refuses(
        &["check", "eisenstien"],
        1,
        &["no such file", "`eisenstein`"],
    );
    refuses(
        &["check", "systems/knuth"],
        1,
        &["did you mean `systems/knuth.nsys`"],
    );
    refuses(&["check", "nothing/like/anything"], 1, &["numsys list"]);
    refuses(&["check", "systems"], 1, &["it is a folder"]);
    refuses(
        &["check", FAMILIES, "--system", "Nope"],
        1,
        &["no system `Nope`", "ThreeHalves, "],
    );
    assert_eq!(
        output(&["check", "Golden-Square"]),
        output(&["check", "golden_square"])
    );
}

#[test]
fn bad_usage_has_status_two() {
    refuses(&[], 2, &["Usage"]);
    refuses(&["chekc", "binary"], 2, &["check"]);
    refuses(&["check"], 2, &["<SPEC>"]);
    refuses(&["check", "binary", "--tables"], 2, &["--json"]);
    refuses(&["stream", "binary", "pow"], 2, &["mul, div, add, sub"]);
    refuses(&["eval", "binary", "1", "--digits", "0"], 2, &["--digits"]);
    refuses(
        &["eval", "binary", "1", "--digits", "100000001"],
        2,
        &["100000000"],
    );
    refuses(
        &["eval", FAMILIES, "1"],
        2,
        &["several systems", "--system ThreeHalves"],
    );
    refuses(&["list", "nope"], 2, &["binary"]);
    assert!(output(&["--version"]).contains(env!("CARGO_PKG_VERSION")));
}

#[test]
fn expand_prints_a_formatted_module_for_each_system() {
    let modules = |args: &[&str]| {
        let rust = output(args);
        assert!(rust.lines().count() > 100);
        let items = syn::parse_file(&rust).unwrap().items.into_iter();
        let name = |item| match item {
            syn::Item::Mod(module) => module.ident.to_string(),
            _ => panic!("not a module"),
        };
        items.map(name).collect::<Vec<_>>()
    };
    let folder = Folder::new();
    let body = "{ base = 2; alphabet = -1..=1; }";
    let spec = folder.file(
        "a.nsys",
        format!("/// \"*/\nsystem Type {body} system Crate {body}"),
    );
    assert_eq!(modules(&["expand", &spec]), ["r#type", "crate_"]);
    assert_eq!(modules(&["expand", &spec, "--system", "Type"]), ["r#type"]);
    assert_eq!(modules(&["expand", &spec, "--system", "Crate"]), ["crate_"]);
}

#[test]
fn list_names_the_catalogue_and_prints_its_specs() {
    let table = output(&["list"]);
    let names = table
        .lines()
        .skip(1)
        .filter_map(|line| line.split(' ').next());
    assert!(names.eq(numsys_oracle::CATALOGUE));
    let folder = Folder::new();
    let copy = folder.file("copy.nsys", output(&["list", "KNUTH"]));
    assert_eq!(output(&["check", &copy]), output(&["check", "knuth"]));
}

#[test]
fn completions_know_the_subcommands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = output(&["completions", shell]);
        assert!(
            ["check", "eval", "zero-limit"]
                .iter()
                .all(|word| script.contains(word)),
            "{shell}"
        );
    }
}

#[test]
fn a_chosen_root_names_its_let() {
    let spec = "system A { let r = root(x^2 - 2); base = r + root(x^2 - 3); alphabet = -2..=2; }";
    let text = output(&["check", &Folder::new().file("a.nsys", spec)]);
    for line in [
        "root(x^2 - 2) = 1.41421, in `let r`\n",
        "root(x^2 - 3) = 1.73205, in the base\n",
    ] {
        assert!(text.contains(line), "{text}");
    }
}
