//! Tests that hold every back end of numsys against the oracle.
