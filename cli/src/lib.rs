//! The numsys command line.
