//! A Select table as plain data.

/// A rectangle of cells. Cell (i, j) holds u + vτ for u/2^e₀ in [i, i + 1) and v/2^e₁ in [j, j + 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    /// e₀ and e₁. A real system has one row, and no use for e₁.
    pub exponents: [i32; 2],
    /// The i and j of the first cell.
    pub corner: [i64; 2],
    /// The cells in a row.
    pub columns: usize,
    /// The rows.
    pub rows: usize,
}

/// What Select gives for the estimates in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// No estimate falls here.
    Unreached,
    /// The digit 0. An estimate falls here only while every digit given has been 0.
    Opening,
    /// The digit with this index.
    Digit(u8),
}

/// A digit for each cell that an estimate of the residual can fall in.
#[derive(Clone, Debug, PartialEq)]
pub struct SelectTable {
    /// Where the cells lie.
    pub grid: Grid,
    /// How far an estimate may be from the residual.
    pub tolerance: f64,
    /// Row after row.
    pub cells: Vec<Cell>,
}

impl SelectTable {
    /// Whether every cell that touches 0 has the digit with index `zero`.
    pub(crate) fn gives_zero_near_zero(&self, zero: u8) -> bool {
        let Grid {
            corner, columns, ..
        } = self.grid;
        self.cells.iter().enumerate().all(|(at, cell)| {
            let place = [
                corner[0] + (at % columns) as i64,
                corner[1] + (at / columns) as i64,
            ];
            !matches!((place, cell), ([-1 | 0, -1 | 0], &Cell::Digit(digit)) if digit != zero)
        })
    }

    /// Without the outer rows and columns that no estimate falls in. Some cell must be reached.
    pub(crate) fn trimmed(self) -> SelectTable {
        let Grid {
            corner, columns, ..
        } = self.grid;
        let (mut low, mut high) = ([usize::MAX; 2], [0; 2]);
        for (j, row) in self.cells.chunks(columns).enumerate() {
            let is_reached = |cell: &Cell| !matches!(cell, Cell::Unreached);
            let ends = row
                .iter()
                .position(is_reached)
                .zip(row.iter().rposition(is_reached));
            if let Some((first, last)) = ends {
                (low, high) = ([low[0].min(first), low[1].min(j)], [high[0].max(last), j]);
            }
        }
        let mut cells = Vec::new();
        for j in low[1]..=high[1] {
            cells.extend_from_slice(&self.cells[j * columns..][low[0]..=high[0]]);
        }
        let grid = Grid {
            corner: [corner[0] + low[0] as i64, corner[1] + low[1] as i64],
            columns: high[0] - low[0] + 1,
            rows: high[1] - low[1] + 1,
            ..self.grid
        };
        SelectTable {
            grid,
            cells,
            ..self
        }
    }
}

/// The outward normals, in cells, of the polygons that stand for convex sets.
pub(crate) fn normals(complex: bool) -> Vec<[i64; 2]> {
    const LARGEST: i64 = 5;
    if !complex {
        return vec![[1, 0], [-1, 0]];
    }
    let range = || -LARGEST..=LARGEST;
    let all = range().flat_map(|x| range().map(move |y| [x, y]));
    all.filter(|[x, y]| (2..=LARGEST).all(|p| x % p != 0 || y % p != 0))
        .collect()
}
