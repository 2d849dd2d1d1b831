//! The plain data that the numsys compiler hands to its engines.
