//! Exact number fields, root isolation and enclosures for numsys.
