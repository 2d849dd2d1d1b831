//! The manual: its commands give the output that it shows, and it leaves out no option or field.
//!
//! With `UPDATE_MANUAL=1`, output that has changed is written into its page, for review.

use serde_json::Value;

use crate::declared::DECLARING;
use crate::files::Folder;
use crate::{Run, SUBJECTS, command, finish, json, output, workspace};

fn page(name: &str) -> String {
    let text = std::fs::read_to_string(workspace().join(name));
    text.unwrap().replace('\r', "")
}

#[test]
fn the_commands_give_what_is_shown() {
    let pages = [
        "docs/cli.md",
        "docs/introduction.md",
        "docs/transcendental.md",
    ];
    let counts = pages.map(|page| run_transcripts(page, &Folder::new()));
    assert!(counts[0] >= 8 && !counts.contains(&0), "{counts:?}");
}

#[test]
fn the_tutorial_runs_as_shown() {
    let tutorial = page("docs/tutorial.md");
    let (folder, spec) = (Folder::new(), tutorial.split("```").nth(1).unwrap());
    folder.file("tribonacci.nsys", spec.strip_prefix("nsys").unwrap());
    assert_eq!(run_transcripts("docs/tutorial.md", &folder), 2);
}

#[test]
fn the_page_on_operators_runs_as_shown() {
    let (manual, folder) = (page("docs/operators.md"), Folder::new());
    let mut blocks = manual.split("```").skip(1).step_by(2);
    folder.file(
        "fused.nsys",
        blocks.next().unwrap().strip_prefix("nsys").unwrap(),
    );
    assert_eq!(run_transcripts("docs/operators.md", &folder), 3);
    let report = run_line("numsys check fused.nsys", &folder).out;
    let table = blocks.find_map(|block| block.strip_prefix("text")).unwrap();
    assert!(report.contains(table), "{report}");
}

#[test]
fn the_page_on_conventional_systems_runs_as_shown() {
    let text = page("docs/conventional.md");
    let (folder, spec) = (Folder::new(), text.split("```").nth(1).unwrap());
    folder.file("mine.nsys", spec.strip_prefix("nsys").unwrap());
    assert_eq!(run_transcripts("docs/conventional.md", &folder), 4);
}

/// Runs `numsys …` or `printf … | numsys …`.
pub fn run_line(line: &str, folder: &Folder) -> Run {
    let words = shlex::split(line).unwrap();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let (input, args) = match &words[..] {
        ["printf", input, "|", "numsys", args @ ..] => (input.replace("\\n", "\n"), args),
        ["numsys", args @ ..] => (String::new(), args),
        _ => panic!("cannot run `{line}`"),
    };
    let mut command = command(args);
    command.current_dir(folder.path(""));
    finish(command, input.as_bytes())
}

/// Runs the commands of a page in `folder`, and counts them.
fn run_transcripts(name: &str, folder: &Folder) -> usize {
    let (path, manual) = (workspace().join(name), page(name));
    let mut count = 0;
    let mut updated = manual.clone();
    for block in manual.split("```console").skip(1) {
        for entry in block.split("\n```").next().unwrap().split("\n$ ").skip(1) {
            let (line, shown) = entry.split_once('\n').unwrap_or((entry, ""));
            let run = run_line(line, folder);
            let given = format!("{line}\n{}{}", run.out, run.err);
            if given.trim_end() != entry.trim_end() && std::env::var_os("UPDATE_MANUAL").is_some() {
                updated = updated.replacen(entry.trim_end(), given.trim_end(), 1);
                std::fs::write(&path, &updated).unwrap();
            } else {
                assert_eq!(
                    given.trim_end(),
                    entry.trim_end(),
                    "`UPDATE_MANUAL=1` accepts the change"
                );
            }
            assert_eq!(
                run.status,
                i32::from(shown.starts_with("error: ")),
                "{line}"
            );
            count += 1;
        }
    }
    count
}

#[test]
fn every_option_is_documented() {
    let manual = page("docs/cli.md");
    for subcommand in [
        "check",
        "eval",
        "stream",
        "trace",
        "plot",
        "expand",
        "list",
        "completions",
    ] {
        assert!(manual.contains(&format!("numsys {subcommand}")));
        let help = output(&[subcommand, "--help"]);
        for option in help
            .split_whitespace()
            .filter(|word| word.starts_with("--"))
        {
            assert!(
                manual.contains(&format!("`{option}")),
                "{subcommand} {option}"
            );
        }
    }
}

fn keys<'a>(value: &'a Value, found: &mut std::collections::BTreeSet<&'a str>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| keys(item, found)),
        Value::Object(fields) => {
            found.extend(fields.keys().map(String::as_str));
            fields.values().for_each(|field| keys(field, found));
        }
        _ => {}
    }
}

#[test]
fn every_field_is_documented() {
    let manual = page("docs/cli.md") + &page("docs/json.md");
    let result = json(&["eval", "binary", "1", "--json"]);
    let mut found = Default::default();
    SUBJECTS
        .iter()
        .for_each(|subject| keys(&subject.report, &mut found));
    keys(&result, &mut found);
    for subject in DECLARING.iter() {
        let operators = subject.report["operators"].as_object().unwrap();
        operators
            .values()
            .for_each(|operator| keys(operator, &mut found));
    }
    let code = manual
        .split("```")
        .step_by(2)
        .flat_map(|prose| prose.split('`').skip(1).step_by(2));
    let names: Vec<&str> = code.flat_map(|code| code.split(['.', '[', ']'])).collect();
    found.retain(|key| !names.contains(key));
    assert!(found.is_empty(), "{found:?}");
}
