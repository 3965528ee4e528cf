//! A folder of runs, from its files to a document.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| latticewalk_fuzz::runs(bytes));
