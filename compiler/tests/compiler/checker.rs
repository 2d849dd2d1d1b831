//! The checker accepts the tables that are right, and no others.

use numsys_compiler::select::{Cell, Flaw, Grid, SelectTable, Selector, check};
use numsys_compiler::{Geometry, Increment};
use numsys_plan::{OperatorId, Polynomial};

use crate::{BARELY_REDUNDANT, compile};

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

/// A table this wide is proved in blocks of 16 × 16 cells.
#[test]
fn no_flaw_hides_in_a_block() {
    const SIDE: usize = 16;
    let (geometry, increment, table) = proved(BARELY_REDUNDANT, OperatorId::MULTIPLY);
    let Grid { columns, rows, .. } = table.grid;
    let with = |places: &[usize], cell: Cell| {
        let mut changed = table.clone();
        places.iter().for_each(|&at| changed.cells[at] = cell);
        check(&geometry, &increment, &changed)
    };
    let block = |first: usize| -> Vec<usize> {
        let places = (0..SIDE * SIDE).map(|k| first + k / SIDE * columns + k % SIDE);
        places.collect()
    };
    let blocks_in_row = |row: usize| {
        let blocks = (0..columns / SIDE).map(move |k| block(row * SIDE * columns + k * SIDE));
        blocks.filter(|block| block.iter().all(|&at| table.cells[at] != Cell::Unreached))
    };
    let middle = rows / 2 / SIDE;
    let blocks: Vec<_> = blocks_in_row(middle).collect();

    // One cell of a block that had one digit takes a digit from far away.
    let is_uniform = |block: &&Vec<usize>| {
        let mut cells = block.iter().map(|&at| table.cells[at]);
        cells.all(|cell| cell == table.cells[block[0]])
    };
    let uniform = blocks.iter().find(is_uniform).unwrap();
    let far = table.cells[blocks[blocks.len() - 1][0]];
    for at in [0, SIDE - 1, SIDE * SIDE / 2 + 5, SIDE * SIDE - 1].map(|k| uniform[k]) {
        assert_eq!(with(&[at], far), Err(Flaw::Escape(place(table.grid, at))));
    }
    // This hole is reached only from the inside of the digit 0's region.
    let hole = blocks[blocks.len() / 2 + 2][SIDE + 1];
    assert!(matches!(
        with(&[hole], Cell::Unreached),
        Err(Flaw::Escape(_))
    ));

    // A whole block takes a digit that is right at its first cell and wrong at its last.
    let is_spoilt = |block: &Vec<usize>| {
        let (digit, last) = (table.cells[block[0]], block[SIDE * SIDE - 1]);
        table.cells[last] != digit && with(&[last], digit).is_err()
    };
    let mut upper_blocks = (middle..rows / SIDE).flat_map(blocks_in_row);
    let spoilt = upper_blocks.find(is_spoilt).unwrap();
    assert!(matches!(
        with(&spoilt, table.cells[spoilt[0]]),
        Err(Flaw::Escape(_))
    ));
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
        let (geometry, Increment::Polynomial { summands, delay }, table) =
            proved(statements, OperatorId::MULTIPLY)
        else {
            panic!("a product has its own increment");
        };
        assert!(
            check(
                &geometry,
                &Increment::Polynomial {
                    summands,
                    delay: delay - 1
                },
                &table
            )
            .is_err()
        );

        let (
            geometry,
            Increment::Quotient {
                least_divisor,
                numerator,
            },
            table,
        ) = proved(statements, OperatorId::DIVIDE)
        else {
            panic!("a quotient has its own increment");
        };
        let least_divisor = least_divisor / geometry.modulus.high;
        assert!(
            check(
                &geometry,
                &Increment::Quotient {
                    least_divisor,
                    numerator
                },
                &table
            )
            .is_err()
        );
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
    let system = numsys_spec::read(&crate::source(UNSIGNED))
        .systems
        .remove(0);
    assert!(table.cells.contains(&Cell::Opening));
    assert_eq!(
        check(
            &geometry,
            &Increment::of_polynomial(&system, &Polynomial::SUM, 20),
            &table
        ),
        Ok(())
    );
    assert_eq!(
        check(
            &geometry,
            &Increment::of_polynomial(&system, &Polynomial::DIFFERENCE, 20),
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
