//! The checker accepts the tables that are right, and no others.

use numsys_compiler::select::{Cell, Flaw, Grid, SelectTable, Selector, check};
use numsys_compiler::{Geometry, Increment};
use numsys_plan::{OperatorId, Polynomial};

use crate::compile;

const BINARY: &str = "base = 2; alphabet = -1..=1;";
const GOLDEN_SQUARE: &str = "base = (3 + sqrt(5))/2; alphabet = -1..=1;";
const KNUTH: &str = "base = 2i; alphabet = -2..=2;";
const EISENSTEIN: &str = "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};";
const UNSIGNED: &str = "base = 2; alphabet = 0..=2;";

fn proved(statements: &str, kind: OperatorId) -> (Geometry, Increment, SelectTable) {
    let (_, derivation) = compile(statements);
    let proof = derivation.operation(kind).unwrap().clone();
    let Selector::Table(table) = proof.selector else {
        panic!("{statements} has a table");
    };
    assert_eq!(
        check(&derivation.geometry, &proof.increment, &table),
        Ok(())
    );
    let increment = proof.increment.clone();
    (derivation.geometry, increment, table)
}

fn place(grid: Grid, at: usize) -> [i64; 2] {
    [
        grid.corner[0] + (at % grid.columns) as i64,
        grid.corner[1] + (at / grid.columns) as i64,
    ]
}

#[test]
fn a_wrong_cell_is_rejected_and_named() {
    for statements in [BINARY, GOLDEN_SQUARE, KNUTH, EISENSTEIN] {
        for kind in [OperatorId::MULTIPLY, OperatorId::DIVIDE] {
            let (geometry, increment, table) = proved(statements, kind);
            let has_digit = |cell: &Cell| matches!(cell, Cell::Digit(_));
            let ends = [
                table.cells.iter().position(has_digit),
                table.cells.iter().rposition(has_digit),
            ];
            let [first, last] = ends.map(Option::unwrap);
            for (at, other) in [(first, last), (last, first)] {
                let mut wrong = table.clone();
                wrong.cells[at] = table.cells[other];
                assert_eq!(
                    check(&geometry, &increment, &wrong),
                    Err(Flaw::Escape(place(table.grid, at)))
                );
            }
        }
    }
}

#[test]
fn a_missing_cell_is_rejected() {
    for statements in [BINARY, GOLDEN_SQUARE, KNUTH, EISENSTEIN] {
        let (geometry, increment, table) = proved(statements, OperatorId::MULTIPLY);
        let without = |cell: [i64; 2]| {
            let mut holed = table.clone();
            let at = (0..table.cells.len()).find(|&at| place(table.grid, at) == cell);
            holed.cells[at.unwrap()] = Cell::Unreached;
            check(&geometry, &increment, &holed)
        };
        assert_eq!(without([0, 0]), Err(Flaw::Start));
        assert!(matches!(
            without([table.grid.corner[0] * 2 / 3, 0]),
            Err(Flaw::Escape(_))
        ));
    }
}

#[test]
fn a_table_offered_for_too_small_a_delay_is_rejected() {
    for statements in [BINARY, GOLDEN_SQUARE, KNUTH, EISENSTEIN, UNSIGNED] {
        let (geometry, Increment::Polynomial { polynomial, delay }, table) =
            proved(statements, OperatorId::MULTIPLY)
        else {
            panic!("a product has its own increment");
        };
        assert!(
            check(
                &geometry,
                &Increment::Polynomial {
                    polynomial,
                    delay: delay - 1
                },
                &table
            )
            .is_err()
        );

        let (geometry, Increment::Quotient { least_divisor }, table) =
            proved(statements, OperatorId::DIVIDE)
        else {
            panic!("a quotient has its own increment");
        };
        let least_divisor = least_divisor / geometry.modulus.high;
        assert!(check(&geometry, &Increment::Quotient { least_divisor }, &table).is_err());
    }
}

#[test]
fn too_coarse_an_estimate_is_rejected() {
    for statements in [BINARY, EISENSTEIN] {
        let (geometry, increment, mut table) = proved(statements, OperatorId::MULTIPLY);
        table.tolerance *= 64.0;
        assert!(check(&geometry, &increment, &table).is_err());
    }
}

#[test]
fn an_opening_needs_a_residual_of_one_sign() {
    let (geometry, increment, table) = proved(UNSIGNED, OperatorId::MULTIPLY);
    assert!(table.cells.contains(&Cell::Opening));
    assert_eq!(
        check(
            &geometry,
            &Increment::Polynomial {
                delay: 20,
                polynomial: Polynomial::SUM
            },
            &table
        ),
        Ok(())
    );
    assert_eq!(
        check(
            &geometry,
            &Increment::Polynomial {
                delay: 20,
                polynomial: Polynomial::DIFFERENCE
            },
            &table
        ),
        Err(Flaw::Start)
    );

    let mut plain = table.clone();
    plain
        .cells
        .iter_mut()
        .filter(|cell| **cell == Cell::Opening)
        .for_each(|cell| *cell = Cell::Digit(0));
    assert!(check(&geometry, &increment, &plain).is_err());
}

#[test]
fn a_malformed_table_is_rejected() {
    let (geometry, increment, table) = proved(BINARY, OperatorId::MULTIPLY);
    let changes: [fn(&mut SelectTable); 4] = [
        |table| table.cells[0] = Cell::Digit(3),
        |table| table.cells.truncate(2),
        |table| table.tolerance = f64::NAN,
        |table| table.tolerance = -1.0,
    ];
    for change in changes {
        let mut malformed = table.clone();
        change(&mut malformed);
        assert_eq!(
            check(&geometry, &increment, &malformed),
            Err(Flaw::Malformed)
        );
    }
}
