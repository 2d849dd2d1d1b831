//! Writes a numsys plan as source code.
