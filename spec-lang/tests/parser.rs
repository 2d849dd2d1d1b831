//! The parser in `generated/` is what pest makes of the grammar.
//!
//! It is kept in the tree because pest's generator depends on a C compiler, and would double what
//! a user of `numsys!` has to build. After a change to the grammar, run this with `NUMSYS_BLESS=1`.

#[test]
fn the_generated_parser_is_current() {
    let input = r#"#[grammar = "grammar.pest"] struct Grammar;"#;
    let tokens = pest_generator::derive_parser(input.parse().unwrap(), false);
    let parser = format!("// @generated from src/grammar.pest by tests/parser.rs.\n{tokens}\n");
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/generated/parser.rs");
    if std::env::var_os("NUMSYS_BLESS").is_some() {
        std::fs::write(path, &parser).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == parser,
        "run this test with NUMSYS_BLESS=1"
    );
}
