//! Tag dictionaries in Python.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| latticewalk_fuzz::energies(bytes, "a.py"));
