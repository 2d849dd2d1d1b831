//! The bounds within which the compiler searches.
//!
//! They count size and work, never time, so a spec compiles or is refused in the same way on every
//! machine. `docs/derivation.md` lists them for users.

/// Cells in a Select table, unless the spec sets `cells` or the system is barely redundant.
pub const DEFAULT_CELLS: u32 = 1 << 16;
/// A barely redundant system may have this many times the cells of the coarsest grid that serves it.
pub const GROWTH_OF_CELLS: usize = 4;
/// Steps of the search for that grid, after which no finer one is tried.
pub const WORK_OF_GROWTH: u64 = 30_000_000;
/// Steps of the searches for a square root's own Select, after which it takes the divider's.
pub const WORK_OF_ROOT: u64 = 30_000_000;
/// Cells in any Select table, and so the most that `cells` may be.
pub const MAX_CELLS: u32 = 1 << 22;
/// The delay of any operation.
pub const MAX_DELAY: usize = 1024;
/// Transitions of a derived preprocessing automaton.
pub const MAX_DERIVED_TRANSITIONS: usize = 20_000;
/// The window of a derived preprocessing automaton.
pub const MAX_DERIVED_WINDOW: usize = 32;
/// Transitions of the automaton of written rules.
pub const MAX_WRITTEN_TRANSITIONS: usize = 60_000;
/// Words that the search for D_min tries, beside the exits and its first greedy descents.
pub const MAX_BOUND_NODES: usize = 40_000;
/// The least modulus of a base. Delays grow as 1/log |β|, and near this they approach [`MAX_DELAY`].
pub const MIN_BASE: f64 = 1.01;
/// The largest modulus of the base of a system that has no redundancy.
pub const MAX_CONVENTIONAL_BASE: f64 = 65_536.0;
/// The largest modulus in an alphabet lies between 2^−this and 2^this.
pub const MAX_DIGIT_BITS: i32 = 16;
/// Steps of all the searches for the systems of one file, for each cell of the largest budget.
pub const WORK_PER_CELL: u64 = 30_000;

// A packed automaton numbers its nodes in a `u16`, and each node but the start ends some transition.
const _: () = assert!(MAX_DERIVED_TRANSITIONS <= u16::MAX as usize);
const _: () = assert!(MAX_WRITTEN_TRANSITIONS <= u16::MAX as usize);
