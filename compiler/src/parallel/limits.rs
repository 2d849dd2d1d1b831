//! The budgets of the searches. They count work, so every machine derives the same engine.

/// The most symbols on a wire: digits, sums, carries or classes.
pub const MAX_SYMBOLS: usize = 256;
/// The most carries of an extending-window rule.
pub const MAX_CARRIES: usize = 64;
/// The most entries in the table of a carry, before it is factored.
pub const MAX_CARRY_ENTRIES: usize = 1 << 15;
/// The most entries in the table of a sum.
pub const MAX_SUM_ENTRIES: usize = 1 << 16;
/// The most windows that decide a digit, where a carry is listed in one table.
pub const MAX_WINDOWS: usize = 1 << 21;
/// The most cases that the proof of a pass tries, at any one place of its window.
pub const MAX_PROOF_CASES: usize = 1 << 26;
/// The highest power of the base whose adder is tried.
pub const MAX_STRIDE: usize = 16;
/// The most passes in one addition, outside the extended search.
pub const MAX_PASSES: usize = 12;
/// The most constraints of the search for a two-sided rule.
pub const MAX_CONSTRAINTS: usize = 1 << 17;
/// The most constraints that this search looks at, counting repeats.
pub const MAX_PROPAGATIONS: usize = 1 << 21;
/// The most digits in the word for a product of two digits.
pub const MAX_TERMS: usize = 4;
/// The most words tried for those products.
pub const MAX_WORDS: usize = 1 << 18;
/// The most places between a digit of such a word and its units digit.
pub const MAX_TERM_DISTANCE: usize = 6;
/// The most wider alphabets on which carry rules are searched for, which is slow to fail. Later
/// ones get only the rules that a zero word gives at once.
pub const MAX_WIDER_SEARCHES: usize = 3;
/// The most zero words from which a two-sided rule is sought.
pub const MAX_TWO_SIDED_WORDS: usize = 2;
/// The most adders on wider alphabets for which such words are sought.
pub const MAX_WIDER_ADDERS: usize = 4;
/// The bits of a coordinate in the adder's search.
pub const COORDINATE_BITS: usize = 40;
/// The greatest precision L, and the greatest delay that a search tries by itself.
pub const MAX_PRECISION: usize = 64;
/// The most bits in a coordinate of a head.
pub const MAX_HEAD_BITS: u32 = 40;
/// Look-ups in the Select games of the search for one pair, for each cell of its budget.
pub const WORK_PER_CELL: u64 = 10_000;
/// No longer window of preprocessing is tried once one with this many transitions serves.
pub const ENOUGH_TRANSITIONS: usize = 2000;
/// Steps of the searches for carry rules: once for the own alphabet, and once for all wider ones.
/// A step is about one look-up in an ordered map.
pub const MAX_ADDER_WORK: u64 = 2_000_000;
/// The most sums in a window that is held as a decision diagram.
pub const MAX_LONG_WINDOW: usize = 16;
/// The most parts in which the extended search adds the second operand.
pub const MAX_PARTS: usize = 32;
/// Steps of the whole extended search for carry rules.
pub const MAX_EXTENDED_WORK: u64 = 150_000_000;
/// Steps of one attempt in that search, in the first round and in the second.
pub const ATTEMPT_WORK: [u64; 2] = [200_000, 2_000_000];
/// As [`MAX_TERMS`], in the extended search.
pub const MAX_EXTENDED_TERMS: usize = 6;
/// As [`MAX_WORDS`], in the extended search.
pub const MAX_EXTENDED_WORDS: usize = 1 << 24;
/// The most table entries of an adder from the extended search.
pub const MAX_ADDER_ENTRIES: usize = 1 << 22;
