//! Exact arithmetic, independent of numsys, that its tests are held against.
