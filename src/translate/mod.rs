//! Theorems 3, 4 and 6.
