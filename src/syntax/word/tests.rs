//! Tests of the word readers.
