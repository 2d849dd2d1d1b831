//! The procedural macro behind numsys.
