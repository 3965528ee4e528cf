//! The JSON of ASE and pymatgen.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| latticewalk_fuzz::structure(bytes, "a.json"));
