//! The generated text as a whole.

use numsys_spec::Source;

/// Its tables have some 13,000 cells each, and its automaton 391 states.
fn eisenstein() -> String {
    let text =
        "system E { let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2}; }";
    let systems = numsys_compiler::compile_source(&Source::new("e.nsys", text)).systems;
    numsys_codegen::modules(&systems, &quote::quote!(::numsys)).to_string()
}

/// Each hash table has a seed of its own, so any use of their order would show here.
#[test]
fn it_is_the_same_every_time() {
    assert!(eisenstein() == eisenstein());
}

#[test]
fn a_large_table_is_one_literal() {
    let rust = eisenstein();
    let longest = rust
        .split(' ')
        .filter(|token| token.starts_with("(b\""))
        .map(str::len)
        .max();
    assert!(longest > Some(13_000));
    assert!(rust.matches(',').count() < 5000);
}
