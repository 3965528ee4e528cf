//! The parts of an .xlsx workbook.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| latticewalk_fuzz::energies(
    &latticewalk_fuzz::workbook_with(bytes),
    "a.xlsx"
));
