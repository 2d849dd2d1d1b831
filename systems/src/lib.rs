//! A catalogue of numeration systems with on-line arithmetic.
