//! On-line (most significant digit first) arithmetic in any real or complex algebraic base.
