//! docs/language.md says what the reader does.

use numsys_spec::Source;
use numsys_spec::limits::*;

use crate::{read_text, rendered, sound};

fn manual() -> String {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/language.md");
    std::fs::read_to_string(path).unwrap().replace('\r', "")
}

/// The text of each fenced block of this kind.
pub fn fences(kind: &str) -> Vec<String> {
    let (manual, opening) = (manual(), format!("```{kind}\n"));
    let blocks = manual.split(&opening).skip(1);
    blocks
        .map(|rest| rest.split("```\n").next().unwrap().to_owned())
        .collect()
}

#[test]
fn every_spec_reads() {
    let specs = fences("nsys");
    assert!(specs.len() >= 5);
    for spec in specs {
        sound(&Source::new("language.md", spec));
    }
}

#[test]
fn the_messages_shown_are_the_reader_s() {
    let (source, spec) = read_text(&fences("nsys,error")[0]);
    assert_eq!(
        rendered(&source, &spec.diagnostics) + "\n",
        fences("text")[0]
    );
}

#[test]
fn every_limit_is_stated() {
    let manual = manual();
    macro_rules! stated {
        ($($limit:ident),*) => {$(
            let row = manual.lines().find(|line| line.contains(concat!("`", stringify!($limit), "`")));
            let row = row.expect(stringify!($limit)).replace(',', "");
            assert!(row.contains(&format!("| {} |", $limit)), "{row}");
        )*};
    }
    stated!(
        MAX_FILE_BYTES,
        MAX_CODE_CHARACTERS,
        MAX_SYSTEMS,
        MAX_STATEMENTS,
        MAX_DIAGNOSTICS
    );
    stated!(
        MAX_NAME_CHARACTERS,
        MAX_NESTING,
        MAX_NUMBER_DIGITS,
        MAX_EXPONENT,
        MAX_VALUE_BITS
    );
    stated!(
        MAX_COEFFICIENT_BITS,
        MAX_FIELD_DEGREE,
        MAX_POLYNOMIAL_DEGREE,
        MAX_DIGITS
    );
    stated!(
        MAX_SIGN_CHOICES,
        MAX_DIGIT_CHARACTERS,
        MAX_WORD_LENGTH,
        MAX_RULES,
        MAX_WORK
    );
}
