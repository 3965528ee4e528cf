//! The outputs of VASP and Quantum ESPRESSO.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| latticewalk_fuzz::structure(bytes, "OUTCAR"));
