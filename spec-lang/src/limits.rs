//! The bounds within which a spec is read. They count size and work, never time.

/// Bytes in a file, as saved.
pub const MAX_FILE_BYTES: usize = 1 << 20;
/// Characters in a file outside comments and white space.
pub const MAX_CODE_CHARACTERS: usize = 100_000;
/// Systems in a file.
pub const MAX_SYSTEMS: usize = 256;
/// Statements in a system.
pub const MAX_STATEMENTS: usize = 4096;
/// Diagnostics for a file. One more says that the rest are left out.
pub const MAX_DIAGNOSTICS: usize = 50;
/// Characters in a name.
pub const MAX_NAME_CHARACTERS: usize = 100;
/// Parentheses, root signs and exponents within one another.
pub const MAX_NESTING: usize = 32;
/// Decimal digits in a number as written.
pub const MAX_NUMBER_DIGITS: usize = 1000;
/// The magnitude of an exponent.
pub const MAX_EXPONENT: u32 = 4096;
/// Bits in a numerator or denominator of any value, intermediate ones included.
pub const MAX_VALUE_BITS: usize = 4096;
/// Bits in a numerator or denominator of the argument of `sqrt`, or of a coefficient in `root`.
pub const MAX_COEFFICIENT_BITS: usize = 256;
/// The degree of the number field that holds all of a system's values.
pub const MAX_FIELD_DEGREE: usize = numsys_algebra::MAX_DEGREE;
/// The degree of a polynomial in `root`, which may be reducible.
pub const MAX_POLYNOMIAL_DEGREE: usize = 64;
/// Digits in an alphabet.
pub const MAX_DIGITS: usize = 256;
/// `±` signs in one member of an alphabet.
pub const MAX_SIGN_CHOICES: usize = 4;
/// Characters in a digit as it prints.
pub const MAX_DIGIT_CHARACTERS: usize = 2048;
/// Entries in a `zero` word, or in one side of a rule.
pub const MAX_WORD_LENGTH: usize = 64;
/// Rules of a system, with those that `zero` words and the alphabet's symmetries yield.
pub const MAX_RULES: usize = 16_384;
/// Exact arithmetic for a file, in units of about one product of small rational numbers.
pub const MAX_WORK: u64 = 1_000_000;
/// Operators that a system declares.
pub const MAX_OPERATORS: usize = 64;
/// Operands of a declared operator.
pub const MAX_OPERANDS: usize = 64;
/// Terms of a polynomial in its body, multiplied out. Every polynomial of degree 2 has fewer.
pub const MAX_TERMS: usize = 2200;
/// Factors in one of those terms.
pub const MAX_TERM_DEGREE: usize = 64;
/// Stages in the graph of a declared operator.
pub const MAX_STAGES: usize = 1024;
