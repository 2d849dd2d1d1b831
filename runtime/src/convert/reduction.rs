//! Lattice reduction (Lenstra, Lenstra and Lovász), in de Weger's form, which needs no fraction.
//!
//! With b*ᵢ for the part of row i that is orthogonal to the earlier rows, and μᵢⱼ for row i's
//! coefficient of b*ⱼ, the integers are dᵢ = |b*₀|²⋯|b*ᵢ₋₁|² and λᵢⱼ = dⱼ₊₁·μᵢⱼ.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid};

use crate::big::Vector;

struct Lattice<'a> {
    rows: &'a mut [Vector],
    /// dᵢ, from d₀ = 1.
    determinants: Vec<IBig>,
    /// λᵢⱼ, for j < i.
    projections: Vec<Vec<IBig>>,
}

/// Replaces independent `rows` by a basis of short vectors for the same lattice. For each row it
/// gives an h with |b*| ≥ 2^h, or 0.
pub(super) fn reduce(rows: &mut [Vector]) -> Vec<usize> {
    let mut lattice = Lattice::new(rows);
    let mut row = 1;
    while row < lattice.rows.len() {
        lattice.shorten(row, row - 1);
        if lattice.is_out_of_order(row) {
            lattice.swap(row);
            row = (row - 1).max(1);
        } else {
            (0..row - 1).rev().for_each(|by| lattice.shorten(row, by));
            row += 1;
        }
    }
    let height = |pair: &[IBig]| pair[1].bit_len().saturating_sub(pair[0].bit_len() + 1) / 2;
    lattice.determinants.windows(2).map(height).collect()
}

impl<'a> Lattice<'a> {
    fn new(rows: &'a mut [Vector]) -> Self {
        let (mut determinants, mut projections) = (vec![IBig::ONE], Vec::<Vec<IBig>>::new());
        for (i, row) in rows.iter().enumerate() {
            let mut own: Vec<IBig> = Vec::new();
            for (j, other) in rows[..=i].iter().enumerate() {
                let mut product: IBig = row.0.iter().zip(&other.0).map(|(a, b)| a * b).sum();
                for (k, theirs) in projections.get(j).unwrap_or(&own).iter().enumerate() {
                    product =
                        (product * &determinants[k + 1] - &own[k] * theirs) / &determinants[k];
                }
                own.push(product);
            }
            determinants.extend(own.pop());
            projections.push(own);
        }
        Lattice {
            rows,
            determinants,
            projections,
        }
    }

    /// Takes from `row` the multiple of the earlier row `by` that leaves |μ| ≤ 1/2.
    fn shorten(&mut self, row: usize, by: usize) {
        let determinant = &self.determinants[by + 1];
        let multiple = (&self.projections[row][by] + (determinant >> 1)).div_euclid(determinant);
        if multiple.is_zero() {
            return;
        }
        let taken = self.rows[by].clone().scaled(&multiple);
        self.rows[row] -= &taken;
        let (earlier, later) = self.projections.split_at_mut(row);
        for (own, theirs) in later[0]
            .iter_mut()
            .zip(earlier[by].iter().chain([determinant]))
        {
            *own -= theirs * &multiple;
        }
    }

    /// dᵢ, were `row` and the one before it swapped, times the present dᵢ.
    fn swapped_product(&self, row: usize) -> IBig {
        let projection = &self.projections[row][row - 1];
        &self.determinants[row - 1] * &self.determinants[row + 1] + projection * projection
    }

    /// Whether a swap takes dᵢ below 3/4 of itself.
    fn is_out_of_order(&self, row: usize) -> bool {
        let determinant = &self.determinants[row];
        4 * self.swapped_product(row) < 3 * determinant * determinant
    }

    fn swap(&mut self, row: usize) {
        let swapped = self.swapped_product(row) / &self.determinants[row];
        self.rows.swap(row - 1, row);
        let shared = self.projections[row].pop().expect("it is not the first");
        self.projections.swap(row - 1, row);
        let (old, next) = (&self.determinants[row], &self.determinants[row + 1]);
        for later in &mut self.projections[row + 1..] {
            let second = (next * &later[row - 1] - &shared * &later[row]) / old;
            later[row - 1] = (&swapped * &later[row] + &shared * &second) / next;
            later[row] = second;
        }
        self.projections[row].push(shared);
        self.determinants[row] = swapped;
    }
}
