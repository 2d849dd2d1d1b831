//! The proof that a circuit keeps a value. It reads the finished cells, and trusts no search.
//!
//! An [`Identity`] says that some terms add up to 0 at every position; it is checked on all windows
//! of its sources. Weighing position j by β^−j and summing over all positions and identities, every
//! inner wire must cancel in the field, and leave the operands less the output. All terms vanish at
//! rest, so the sums are finite and zeros go to zeros.

use std::collections::BTreeMap;

use numsys_algebra::Element;
use numsys_plan::parallel::{Circuit, Tap};

use crate::parallel::lattice::{Point, Span, is_zero};
use crate::parallel::limits::MAX_WINDOWS;

/// A value for each symbol of a wire, read at an offset.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub tap: Tap,
    pub values: Vec<Point>,
}

/// Terms whose sum is 0, whatever symbols the wires `sources` carry.
#[derive(Clone, Debug)]
pub(super) struct Identity {
    pub sources: Vec<usize>,
    pub terms: Vec<Term>,
}

/// A wire as a function of some sources, in the form of a cell's table.
#[derive(Clone)]
struct Function {
    support: Vec<Tap>,
    table: Vec<u8>,
}

/// Calls `visit` with the symbols of `taps` on each window of their sources, in the order of a
/// table. Gives the windows' support, or `None` if a tap reads beyond the sources or too far.
fn each_window(
    circuit: &Circuit,
    known: &mut BTreeMap<usize, Function>,
    taps: &[Tap],
    visit: &mut dyn FnMut(&[u8]),
) -> Option<Vec<Tap>> {
    for tap in taps {
        if !known.contains_key(&tap.wire) {
            let cell = &circuit.cells[tap.wire.checked_sub(2)?];
            let radices: Vec<_> = cell
                .taps
                .iter()
                .map(|tap| circuit.symbols(tap.wire))
                .collect();
            let (entries, mut table) = (&cell.table[..], Vec::new());
            let support = each_window(circuit, known, &cell.taps, &mut |symbols| {
                let (mut index, mut k) = (0, 0);
                while k < symbols.len() {
                    index = index * radices[k] + symbols[k] as usize;
                    k += 1;
                }
                table.push(entries[index]);
            })?;
            known.insert(tap.wire, Function { support, table });
        }
    }
    let supports: Vec<Vec<_>> = taps
        .iter()
        .map(|tap| {
            let sources = known[&tap.wire].support.iter();
            sources
                .map(|source| Tap {
                    wire: source.wire,
                    offset: source.offset + tap.offset,
                })
                .collect()
        })
        .collect();
    let mut support = supports.concat();
    support.sort();
    support.dedup();

    let radix = |source: &Tap| circuit.symbols(source.wire);
    let windows = support
        .iter()
        .try_fold(1usize, |count, source| count.checked_mul(radix(source)));
    let windows = windows.filter(|&windows| windows <= MAX_WINDOWS)?;
    let columns: Vec<_> = taps
        .iter()
        .zip(&supports)
        .map(|(tap, own)| spread(&known[&tap.wire].table, own, &support, &radix))
        .collect();
    let columns: Vec<_> = columns.iter().map(Vec::as_slice).collect();
    let (columns, symbols) = (&columns[..], &mut vec![0; taps.len()][..]);
    let mut window = 0;
    while window < windows {
        let mut k = 0;
        while k < symbols.len() {
            symbols[k] = columns[k][window];
            k += 1;
        }
        visit(symbols);
        window += 1;
    }
    Some(support)
}

/// A table on the sources `own` as a table on `all`. Both lists are sorted.
fn spread(table: &[u8], own: &[Tap], all: &[Tap], radix: &dyn Fn(&Tap) -> usize) -> Vec<u8> {
    if own.len() == all.len() {
        return table.to_vec();
    }
    if own.is_empty() {
        return vec![table[0]; all.iter().map(radix).product()];
    }
    if own[0] != all[0] {
        return spread(table, own, &all[1..], radix).repeat(radix(&all[0]));
    }
    let parts = table.chunks(table.len() / radix(&all[0]));
    parts
        .map(|part| spread(part, &own[1..], &all[1..], radix))
        .collect::<Vec<_>>()
        .concat()
}

fn holds(circuit: &Circuit, identity: &Identity) -> bool {
    let source = |&wire: &usize| {
        let table = (0..circuit.symbols(wire))
            .map(|symbol| symbol as u8)
            .collect();
        (
            wire,
            Function {
                support: vec![Tap { wire, offset: 0 }],
                table,
            },
        )
    };
    let mut known = identity.sources.iter().map(source).collect();
    let taps: Vec<_> = identity.terms.iter().map(|term| term.tap).collect();
    let rank = identity.terms[0].values[0].len();
    let values: Vec<_> = identity
        .terms
        .iter()
        .map(|term| term.values.concat())
        .collect();
    let values: Vec<_> = values.iter().map(Vec::as_slice).collect();
    let (values, mut all_zero) = (&values[..], true);
    let support = each_window(circuit, &mut known, &taps, &mut |symbols| {
        let mut coordinate = 0;
        while coordinate < rank {
            let (mut sum, mut k) = (0, 0);
            while k < symbols.len() {
                sum += values[k][symbols[k] as usize * rank + coordinate];
                k += 1;
            }
            all_zero &= sum == 0;
            coordinate += 1;
        }
    });
    support.is_some() && all_zero
}

/// What a proof needs of the system.
pub(super) struct Prover<'a> {
    pub span: &'a Span,
    pub base: &'a Element,
    pub inner: &'a [Point],
    pub zero: u8,
}

impl Prover<'_> {
    /// What reading a wire at this offset does to the value of its string.
    pub fn weight(&self, offset: isize) -> Element {
        let field = &self.span.field;
        let power = field.pow(self.base, offset.unsigned_abs() as u32);
        if offset < 0 {
            field.inv(&power).expect("the base is not 0")
        } else {
            power
        }
    }

    /// Whether the output, read as inner digits, has the total value of the strings on the taps
    /// `operands`, read likewise.
    pub fn proves(&self, circuit: &Circuit, identities: &[Identity], operands: &[Tap]) -> bool {
        let Some(rests) = self.rests(circuit) else {
            return false;
        };
        let field = &self.span.field;
        let mut balance = BTreeMap::new();
        let mut enter = |wire: usize, weight: Element, values: &[Point]| {
            for (symbol, value) in values.iter().enumerate() {
                let entry = balance
                    .entry((wire, symbol))
                    .or_insert_with(|| field.zero());
                *entry = &*entry + &field.mul(&weight, &self.span.element(value));
            }
            values.len() == circuit.symbols(wire) && is_zero(&values[usize::from(rests[wire])])
        };
        let mut terms = identities.iter().flat_map(|identity| &identity.terms);
        terms.all(|term| enter(term.tap.wire, self.weight(term.tap.offset), &term.values))
            && operands
                .iter()
                .all(|tap| enter(tap.wire, -&self.weight(tap.offset), self.inner))
            && enter(rests.len() - 1, field.one(), self.inner)
            && balance.values().all(Element::is_zero)
            && identities.iter().all(|identity| holds(circuit, identity))
    }

    /// The symbol of each wire among zeros, if every cell is well formed and states its own.
    fn rests(&self, circuit: &Circuit) -> Option<Vec<u8>> {
        let mut rests = vec![self.zero; 2];
        for cell in circuit.cells.iter() {
            let (mut index, mut entries) = (0, 1);
            for tap in cell.taps.iter() {
                let rest = usize::from(*rests.get(tap.wire)?);
                let radix = circuit.symbols(tap.wire);
                (index, entries) = (index * radix + rest, entries * radix);
            }
            let in_range = cell
                .table
                .iter()
                .all(|&symbol| usize::from(symbol) < cell.symbols);
            (entries == cell.table.len() && in_range && cell.table[index] == cell.rest)
                .then_some(())?;
            rests.push(cell.rest);
        }
        Some(rests)
    }

    /// Whether the tables of the cells on `taps`, read as inner digits, spell each of `targets` in turn.
    pub fn spells(&self, circuit: &Circuit, taps: &[Tap], targets: &[Point]) -> bool {
        let field = &self.span.field;
        let weighed = |tap: &Tap| {
            let weight = self.weight(tap.offset);
            self.inner
                .iter()
                .map(|digit| field.mul(&weight, &self.span.element(digit)))
                .collect()
        };
        let digits: Vec<Vec<_>> = taps.iter().map(weighed).collect();
        let mut values = BTreeMap::new();
        targets.iter().enumerate().all(|(entry, target)| {
            let word: Vec<_> = taps
                .iter()
                .map(|tap| circuit.cells[tap.wire - 2].table[entry])
                .collect();
            let value = values.entry(word).or_insert_with_key(|word| {
                let terms = word
                    .iter()
                    .zip(&digits)
                    .map(|(&symbol, digits)| &digits[usize::from(symbol)]);
                self.span
                    .point(&terms.fold(field.zero(), |sum, term| &sum + term))
            });
            value.as_ref() == Some(target)
        })
    }
}
