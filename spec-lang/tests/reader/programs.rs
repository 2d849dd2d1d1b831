//! Expressions that name their parts.

use numsys_spec::{Diagnostic, Program, Source};

use crate::system;

/// The exact result, which must be rational.
fn run(source: &Source) -> Result<String, Diagnostic> {
    let mut scope = system("let t = 5; base = 2; alphabet = -1..=1;").scope;
    let program = Program::parse(source, &scope)?;
    for definition in &program.definitions {
        let value = scope.evaluate(&definition.value).ok();
        scope.bind(&definition.name.value, value.map(Into::into));
    }
    Ok(scope
        .evaluate(&program.result)?
        .as_rational()
        .unwrap()
        .to_string())
}

#[test]
fn a_name_has_its_latest_value() {
    let long = format!(
        "let x = 0;\n{}x",
        "let x = (2*x + 2)/base;\n".repeat(10_000)
    );
    for (text, value) in [
        ("t + 1", "6"),
        ("let x = 0x1f; let phi = 1e1; x + φ", "41"),
        ("let x = 1/3; let x = 4*x*(1-x); x*x", "64/81"),
        ("let t = t + 1; t;", "6"),
        ("let x = 4; let a = sqrt(x); let x = 9; a + sqrt(x)", "5"),
        (
            "\u{FEFF}# Two.\r\nLet x = 2; // Twice.\r\n/* So: */ 2x\r\n",
            "4",
        ),
        (&long, "10000"),
    ] {
        assert_eq!(run(&Source::new("program", text)).as_deref(), Ok(value));
    }
}

#[test]
fn a_mistake_has_its_place_and_its_remedy() {
    for (text, place, phrase) in [
        ("let x = 1;", "", "such as `x`"),
        ("let x = 2\nx", "x", "`;`"),
        ("let x = 2 let y = 3; y", "let", "`;`"),
        ("x = 1; x", "=", "`let x = …;`"),
        ("1 + 1; 2", "1 + 1", "only the last"),
        ("let = 2; 1", "=", "a name"),
        ("let i = 2; i", "i", "cannot be defined"),
        ("let Base = 2; 1", "Base", "cannot be defined"),
        (
            "let e = 2; 2e-3",
            "2e-3",
            "`2*10^-3` for the number, or `2*e-3`",
        ),
        ("[0.1](01)", "[0.1](01)", "`[0.1(01)*]`"),
        ("7 // 2", "/", "expected a value"),
        ("let t = [0.1]; sqrt(t)", "t", "`t` has none"),
    ] {
        let source = Source::new("program", text);
        let error = run(&source).expect_err(text);
        let rendered = error.render(&source);
        assert_eq!(source.slice(error.span.unwrap()), place, "{rendered}");
        assert!(rendered.contains(phrase), "{rendered}");
    }
}
