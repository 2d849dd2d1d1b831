//! The oracle, against results worked out by hand.

mod checks;
mod operands;
