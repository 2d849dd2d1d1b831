//! The systems of the catalogue, and of the families beyond it.

use crate::{assert_near, read_text, system, texts};

const ROOT_3: f64 = 1.732_050_807_568_877_2;
const PHI: f64 = 1.618_033_988_749_895;

#[test]
fn bases_have_their_value_and_their_least_field() {
    let omega = "let w = root(x^2 + x + 1, near -0.5 + 0.87i);";
    let lehmer = "root(x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1)";
    for (names, base, value, degree) in [
        ("", "2", (2.0, 0.0), 1),
        ("", "-10", (-10.0, 0.0), 1),
        ("", "3/2", (1.5, 0.0), 1),
        ("", "root(x^2 - x - 1)", (PHI, 0.0), 2),
        ("", "-(1 + sqrt(5))/2", (-PHI, 0.0), 2),
        ("", "(3 + sqrt(5))/2", (PHI + 1.0, 0.0), 2),
        ("", "2i", (0.0, 2.0), 2),
        ("", "-1 + i", (-1.0, 1.0), 2),
        ("", "i*sqrt(2)", (0.0, 2_f64.sqrt()), 2),
        (omega, "w - 1", (-1.5, ROOT_3 / 2.0), 2),
        ("", "(-3 + i*sqrt(3))/2", (-1.5, ROOT_3 / 2.0), 2),
        (
            "",
            "root(x^3 - x^2 - x - 1)",
            (1.839_286_755_214_161, 0.0),
            3,
        ),
        (
            "",
            "root(2x^2 - 2x - 3)",
            ((1.0 + 7_f64.sqrt()) / 2.0, 0.0),
            2,
        ),
        ("", "sqrt(2) + sqrt(3)", (2_f64.sqrt() + ROOT_3, 0.0), 4),
        ("", lehmer, (1.176_280_818_259_917, 0.0), 10),
        ("", "root(x^16 - 2)", (2_f64.powf(0.0625), 0.0), 16),
        ("let unused = sqrt(7);", "sqrt(2)^2", (2.0, 0.0), 1),
    ] {
        let system = system(&format!("{names} base = {base}; alphabet = -1..=1;"));
        assert_near(
            system.field.approximate(system.algebraic_base().unwrap()),
            value,
            base,
        );
        assert_eq!(system.field.degree(), degree, "{base}");
        assert_eq!(system.base_text, base);
    }
}

#[test]
fn digits_may_lie_outside_the_field_of_the_base() {
    let system = system("base = sqrt(2); alphabet = {0, ±1, ±i, sqrt(3)};");
    assert_eq!(system.field.degree(), 8);
    assert_near(
        system.field.approximate(&system.digits[4].value),
        (0.0, -1.0),
        "-i",
    );
    assert_near(
        system.field.approximate(&system.digits[5].value),
        (ROOT_3, 0.0),
        "√3",
    );
}

#[test]
fn a_file_holds_several_documented_systems() {
    let (_, spec) = read_text(
        "/// The redundant Eisenstein system.
        ///
        ///     indented
        system Eisenstein {
            /// Not a doc of any system.
            let w = root(x^2 + x + 1, near -0.5 + 0.87i);
            base = w - 1;
            alphabet = {0, 1, -1, w, -w, w^2, -w^2};
        }

        //// A ruler.
        system GoldenRatio {
            base = root(x^2 - x - 1);
            alphabet = -1..=1;
            rule [1, 0, -1] -> [0, 1, 0];
            zero [1, -1, -1];
            multiply { delay = 5; }
            divide { cells = 2^20; precision = 7; }
        }",
    );
    assert_eq!(spec.diagnostics, []);
    let [eisenstein, golden] = &spec.systems[..] else {
        panic!("not two systems");
    };
    assert_eq!(
        eisenstein.docs,
        ["The redundant Eisenstein system.", "", "    indented"]
    );
    assert_eq!(
        texts(eisenstein),
        ["0", "1", "-1", "w", "-w", "w^2", "-w^2"]
    );
    assert_eq!(eisenstein.symmetries().len(), 6);
    assert!(eisenstein.rules.is_none());
    assert_eq!(
        eisenstein.roots[0].text,
        "root(x^2 + x + 1, near -0.5 + 0.87i)"
    );
    assert_near(eisenstein.roots[0].value, (-0.5, ROOT_3 / 2.0), "w");

    assert!(golden.docs.is_empty());
    assert_eq!(
        (golden.snake_name.as_str(), golden.zero),
        ("golden_ratio", 1)
    );
    let pins = [
        golden.settings[numsys_plan::OperatorId::MULTIPLY].delay,
        golden.settings[numsys_plan::OperatorId::DIVIDE].delay,
        golden.settings[numsys_plan::OperatorId::DIVIDE].cells,
        golden.settings[numsys_plan::OperatorId::DIVIDE].precision,
    ];
    assert_eq!(
        pins.map(|pin| pin.map(|pin| pin.value)),
        [Some(5), None, Some(1 << 20), Some(7)]
    );
}

#[test]
fn module_names_are_in_snake_case() {
    for (name, module) in [
        ("Radix4", "radix4"),
        ("GoldenSquare", "golden_square"),
        ("golden_square", "golden_square"),
        ("BSDBinary", "bsd_binary"),
        ("Type", "type"),
        ("r#match", "match"),
        ("Base", "base"),
        ("Zero", "zero"),
        ("System", "system"),
        ("Φ", "φ"),
    ] {
        let (_, spec) = read_text(&format!("system {name} {{ base = 2; alphabet = -1..=1; }}"));
        assert_eq!(spec.diagnostics, [], "{name}");
        assert_eq!(spec.systems[0].snake_name, module);
    }
}
