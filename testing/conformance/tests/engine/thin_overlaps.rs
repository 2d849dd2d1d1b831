//! Barely redundant systems made up from a seed: a base in an imaginary quadratic ring, with as few of
//! the ring's smallest members as serve.

use numsys_compiler::limits::DEFAULT_CELLS;
use numsys_compiler::select::Selector;
use numsys_conformance::{Compiled, Effort, compile_all, oracle_of, sample_size};
use numsys_oracle::Rng;
use numsys_plan::{BUILT_IN, OperatorId};

/// Z[w], where w² + `trace`·w + `norm` = 0.
#[derive(Clone, Copy)]
struct Ring {
    trace: i64,
    norm: i64,
}

impl Ring {
    fn norm_of(self, [a, b]: [i64; 2]) -> i64 {
        a * a - self.trace * a * b + self.norm * b * b
    }

    /// The coordinates of its members near 0, the smallest first.
    fn members(self) -> Vec<[i64; 2]> {
        let square = (-8..=8).flat_map(|a| (-8..=8).map(move |b| [a, b]));
        let mut members: Vec<_> = square.collect();
        members.sort_by_key(|&member| self.norm_of(member));
        members
    }

    /// The system in this base with the fewest digits that compiles.
    fn least_system(self, base: [i64; 2]) -> Compiled {
        let text = |[a, b]: [i64; 2]| format!("{a} + ({b})*w");
        let digits: Vec<String> = self.members().into_iter().map(text).collect();
        let too_few = self.norm_of(base) as usize;
        let mut specs = (too_few + 1..3 * too_few).map(|count| {
            format!(
                "system Thin {{ let w = root(x^2 + {}*x + {}); base = {}; alphabet = {{{}}}; }}",
                self.trace,
                self.norm,
                text(base),
                digits[..count].join(", ")
            )
        });
        let found = specs.find_map(|spec| Some((compile_all(&spec).ok()?.pop()?, spec)));
        let (compiled, spec) = found.expect("a generous alphabet serves");
        println!("{spec}");
        compiled
    }
}

/// Whether its product's table has more cells than the default budget.
fn has_large_table(compiled: &Compiled) -> bool {
    let product = compiled.derivation.operation(OperatorId::MULTIPLY).unwrap();
    matches!(&product.selector, Selector::Table(table) if table.cells.len() > DEFAULT_CELLS as usize)
}

#[test]
fn the_least_alphabet_that_compiles_is_right() {
    let mut rng = Rng::new(14);
    let invent = |_| {
        let ring = Ring {
            trace: rng.below(2) as i64,
            norm: 1 + rng.below(3) as i64,
        };
        let mut bases = ring.members();
        let norms = 9..=sample_size(17, 40) as i64;
        bases.retain(|&base| base[1] != 0 && norms.contains(&ring.norm_of(base)));
        ring.least_system(bases[rng.below(bases.len())])
    };
    let (wanted, mut held) = (sample_size(1, 24), 0);
    for compiled in (0..5 * wanted)
        .map(invent)
        .filter(has_large_table)
        .take(wanted)
    {
        assert!(BUILT_IN.ids().all(|id| compiled.delay(id).is_some()));
        compiled.hold_against(&oracle_of(&compiled.system), Effort::LIGHT);
        held += 1;
    }
    assert_eq!(held, wanted, "too few need a large table");
}
