//! The macro, as users meet it.

#[cfg(feature = "slow")]
mod declared;
mod inline;
#[cfg(feature = "slow")]
mod user_crate;

#[test]
#[cfg(feature = "slow")]
fn mistakes_are_compile_errors_that_show_place_and_cause() {
    // trybuild's crate has its root in the target folder, so that is where its spec must be.
    let spec = "system Misspelt {\n    base = 2;\n    alphabet = {0, 1, -1, 2/2};\n}\n";
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/misspelt.nsys"), spec).unwrap();
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
