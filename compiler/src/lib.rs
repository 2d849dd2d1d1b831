//! Derives and proves the tables of on-line arithmetic for a numeration system.
