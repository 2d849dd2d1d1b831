//! The reader of .nsys files, which describe numeration systems.
