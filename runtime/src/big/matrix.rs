//! A linear map whose entries are long fixed-point numbers, laid out for products.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use once_cell::race::OnceBox;

use super::limbs::{Limbs, LimbsView};
use super::transform::{self, Point};

/// The zeros on each side of an entry, which let a product read past its ends.
pub(super) const PADDING: usize = 3;
/// A matrix of more limbs than this does not keep its spectra, which are four times as large.
const MOST_LIMBS_WITH_SPECTRA: usize = 1 << 13;

/// Row i is the image of the ith unit vector.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matrix {
    /// Those that are not 0.
    pub(super) entries: Vec<Entry>,
    /// The limbs of all entries, without the padding.
    pub(super) size: usize,
    limbs: Vec<i64>,
    /// For the shape of the first product that needed them.
    spectra: OnceBox<Spectra>,
}

/// It has no zero limb at either end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub row: usize,
    pub column: usize,
    pub lowest: isize,
    pub length: usize,
    /// Where its padding starts in the matrix's limbs.
    start: usize,
}

/// How a product is cut up: the vector into pieces, and the result into blocks, all of one size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Partition {
    pub size: usize,
    pub pieces: usize,
    pub blocks: usize,
    /// The lowest place of the result, less that of the vector.
    pub offset: isize,
}

/// A piece reaches a block through a window of twice their size on an entry. The upper half of the
/// cyclic product of piece and window is then exact. These are the spectra of all windows.
#[derive(Clone, Debug)]
pub(super) struct Spectra {
    partition: Partition,
    /// For each entry, and each difference of block and piece. Empty where the window is all zeros.
    windows: Vec<Vec<Point>>,
}

impl Matrix {
    /// With these `rows`, in units of the place `lowest`.
    pub fn of_vectors(rows: &[impl AsRef<[IBig]>], lowest: isize) -> Matrix {
        let mut matrix = Matrix::default();
        for (row, vector) in rows.iter().enumerate() {
            matrix.set_row(row, Limbs::of_integers(vector.as_ref(), lowest).view());
        }
        matrix
    }

    /// Makes it 0, and keeps its allocations.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.limbs.clear();
        (self.size, self.spectra) = (0, OnceBox::new());
    }

    /// The row must be 0 so far, and the matrix not yet used.
    pub fn set_row(&mut self, row: usize, value: LimbsView<'_>) {
        self.limbs
            .reserve(value.coordinates * (value.length + 2 * PADDING));
        for column in 0..value.coordinates {
            let limbs = value.coordinate(column);
            let Some(last) = limbs.iter().rposition(|&limb| limb != 0) else {
                continue;
            };
            let first = limbs.iter().take_while(|&&limb| limb == 0).count();
            self.entries.push(Entry {
                row,
                column,
                lowest: value.lowest + first as isize,
                length: last + 1 - first,
                start: self.limbs.len(),
            });
            self.size += last + 1 - first;
            self.limbs.extend([0; PADDING]);
            self.limbs.extend_from_slice(&limbs[first..=last]);
            self.limbs.extend([0; PADDING]);
        }
    }

    /// The limbs of `entry`, with the padding on both sides.
    #[inline(always)]
    pub(super) fn padded(&self, entry: &Entry) -> &[i64] {
        &self.limbs[entry.start..][..entry.length + 2 * PADDING]
    }

    /// The spectra of at least one `column`.
    pub(super) fn spectra_for(&self, partition: Partition, column: usize) -> Cow<'_, Spectra> {
        if self.size <= MOST_LIMBS_WITH_SPECTRA {
            let kept = self
                .spectra
                .get_or_init(|| Box::new(self.spectra(partition, None)));
            if kept.partition == partition {
                return Cow::Borrowed(kept);
            }
        }
        Cow::Owned(self.spectra(partition, Some(column)))
    }

    /// The spectra of one column, or of all.
    fn spectra(&self, partition: Partition, column: Option<usize>) -> Spectra {
        let size = partition.size as isize;
        let mut coefficients = vec![0; 2 * partition.size];
        let mut windows = Vec::new();
        for entry in &self.entries {
            let limbs = &self.padded(entry)[PADDING..][..entry.length];
            for distance in 1 - partition.pieces as isize..partition.blocks as isize {
                let start = partition.offset + (distance - 1) * size - entry.lowest;
                let (first, end) = (start.max(0), (start + 2 * size).min(entry.length as isize));
                let mut points = Vec::new();
                if first < end && column.is_none_or(|column| column == entry.column) {
                    let (zeros, used) = ((first - start) as usize, (end - start) as usize);
                    coefficients[..zeros].fill(0);
                    coefficients[zeros..used].copy_from_slice(&limbs[first as usize..end as usize]);
                    points.resize(partition.size, Point::default());
                    transform::forward(&coefficients[..used], &mut points);
                }
                windows.push(points);
            }
        }
        Spectra { partition, windows }
    }
}

impl Spectra {
    /// The window on the entry with this index that takes `piece` to `block`, unless it is 0.
    #[inline(always)]
    pub fn window(&self, entry: usize, piece: usize, block: usize) -> Option<&[Point]> {
        let Partition { pieces, blocks, .. } = self.partition;
        let window = &self.windows[entry * (pieces + blocks - 1) + block + pieces - 1 - piece];
        Some(&window[..]).filter(|window| !window.is_empty())
    }
}
