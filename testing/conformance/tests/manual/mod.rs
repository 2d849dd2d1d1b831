//! The README and `docs/`: their links lead somewhere, and their code and delays are tested.

use std::path::{Path, PathBuf};

use numsys_conformance::listed;
use numsys_interpreter::Spec;
use numsys_plan::OperatorId;

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

fn pages() -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join("docs")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect()
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|_| panic!("no {}", path.display()))
}

#[test]
fn every_page_is_listed_and_has_its_code_run() {
    let (readme, doctests) = (
        read(&root().join("README.md")),
        include_str!("../../src/manual.rs"),
    );
    for page in pages() {
        let name = page.file_stem().unwrap().to_str().unwrap();
        assert!(readme.contains(&format!("(docs/{name}.md)")), "{name}");
        assert!(doctests.contains(&format!("\"docs/{name}.md\"")), "{name}");
    }
}

#[test]
fn every_spec_compiles_unless_it_is_marked_as_an_error() {
    let mut count = 0;
    for page in pages().into_iter().chain([root().join("README.md")]) {
        for block in read(&page).split("```nsys").skip(1) {
            let block = block.split("```").next().unwrap();
            let (marks, spec) = block.split_once('\n').unwrap();
            // An error may be that a system has no on-line operators, which a sound spec need not have.
            let errors = Spec::read(spec).and_then(|spec| match marks.trim() {
                "" => spec.compile_all(),
                _ => spec.compile_on_line(),
            });
            let errors = errors.err();
            let is_marked = marks.trim() == ",error";
            assert_eq!(
                errors.is_some(),
                is_marked,
                "{}:\n{spec}{errors:#?}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count >= 8, "only {count} specs were found");
}

#[test]
fn links_lead_to_files_and_headings() {
    let anchor = |heading: &str| {
        let words = heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    for page in pages().into_iter().chain([root().join("README.md")]) {
        let text = read(&page);
        let outside_code: String = text
            .lines()
            .flat_map(|line| line.split('`').step_by(2))
            .collect();
        for link in outside_code
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.starts_with("https://"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            if heading.is_empty() {
                assert!(target.is_file(), "{link}");
                continue;
            }
            let text = read(&target);
            let mut headings = text
                .lines()
                .filter(|line| line.starts_with('#'))
                .map(anchor);
            assert!(headings.any(|each| each == heading), "{link}");
        }
    }
}

#[test]
fn the_readme_has_the_catalogues_delays() {
    let readme = read(&root().join("README.md"));
    for (name, _) in numsys_systems::SPECS {
        let row = readme
            .lines()
            .find(|line| line.starts_with(&format!("| {name} |")))
            .unwrap();
        let stated = row.split("| ").skip(4).map(|cell| {
            cell.split(' ')
                .next()
                .unwrap()
                .trim_matches('*')
                .parse()
                .ok()
        });
        let system = listed(name);
        assert!(
            stated.eq([OperatorId::MULTIPLY, OperatorId::DIVIDE, OperatorId::ADD]
                .map(|kind| system.delay(kind))),
            "{name}"
        );
    }
}
