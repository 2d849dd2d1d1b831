//! The Rust code of the manual, and of the first release's manual, run as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    architecture: "docs/architecture.md",
    batch: "docs/batch.md",
    binary_words: "docs/binary-words.md",
    cli: "docs/cli.md",
    conventional: "docs/conventional.md",
    derivation: "docs/derivation.md",
    digit_string_hardware: "docs/digit-string-hardware.md",
    digit_text: "docs/digit-text.md",
    dividers: "docs/dividers.md",
    engine: "docs/engine.md",
    glossary: "docs/glossary.md",
    hardware: "docs/hardware.md",
    interpreter: "docs/interpreter.md",
    introduction: "docs/introduction.md",
    json: "docs/json.md",
    language: "docs/language.md",
    library: "docs/library.md",
    lower_bounds: "docs/lower-bounds.md",
    numbers: "docs/numbers.md",
    operators: "docs/operators.md",
    parallel: "docs/parallel.md",
    performance: "docs/performance.md",
    playground: "docs/playground.md",
    python: "docs/python.md",
    square_root: "docs/square-root.md",
    streams: "docs/streams.md",
    transcendental: "docs/transcendental.md",
    tutorial: "docs/tutorial.md",
    wrappers: "docs/wrappers.md",
    first_release: "testing/compatibility/programs.md",
}
