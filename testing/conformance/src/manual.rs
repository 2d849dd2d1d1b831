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
    cli: "docs/cli.md",
    conventional: "docs/conventional.md",
    derivation: "docs/derivation.md",
    digit_text: "docs/digit-text.md",
    engine: "docs/engine.md",
    glossary: "docs/glossary.md",
    hardware: "docs/hardware.md",
    interpreter: "docs/interpreter.md",
    introduction: "docs/introduction.md",
    json: "docs/json.md",
    language: "docs/language.md",
    library: "docs/library.md",
    numbers: "docs/numbers.md",
    operators: "docs/operators.md",
    parallel: "docs/parallel.md",
    performance: "docs/performance.md",
    square_root: "docs/square-root.md",
    streams: "docs/streams.md",
    transcendental: "docs/transcendental.md",
    tutorial: "docs/tutorial.md",
    first_release: "testing/compatibility/programs.md",
}
