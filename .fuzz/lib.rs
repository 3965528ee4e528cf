//! What the fuzz targets do with their bytes. Any input must be read or refused: no panic, hang or flood of memory.

use std::cell::RefCell;
use std::io::{Cursor, Read, Write};

use latticewalk::formats::{StructureFile, open_file};
use latticewalk::{Problem, Solver, presets};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

thread_local! {
    /// Kept, so that the time goes into the readers and not into the geometry of nickel.
    static NICKEL: RefCell<(Solver, Problem)> = RefCell::new((Solver::new(), presets::preset("ni-si").unwrap()));
    /// The same for runs, which the first release's `Solver` does not read.
    static RUNS: RefCell<latticewalk::solver::Solver> = RefCell::default();
}

/// Reads a structure. The name sends what no reader recognises to the one under test.
pub fn structure(bytes: &[u8], file_name: &str) {
    if let Ok(StructureFile { crystal, .. }) = StructureFile::read(bytes, file_name) {
        let rows = crystal.lattice.iter().chain(crystal.sites.iter().map(|site| &site.position));
        assert!(rows.flatten().all(|number| number.is_finite()), "{crystal:?}");
    }
}

/// Opens any file while Si in Ni is the current problem.
pub fn energies(bytes: &[u8], file_name: &str) {
    NICKEL.with_borrow_mut(|(solver, problem)| drop(open_file(solver, bytes, file_name, Some(problem))));
}

/// Reads files that `#` parts, each with its path on its first line: into Si in Ni, and with no document.
pub fn runs(bytes: &[u8]) {
    let parts = bytes.split(|&byte| byte == b'#').filter_map(|part| {
        let end = part.iter().position(|&byte| byte == b'\n')?;
        Some((std::str::from_utf8(&part[..end]).ok()?, &part[end + 1..]))
    });
    let files: Vec<_> = parts.collect();
    let nickel = presets::problem("ni-si").unwrap();
    RUNS.with_borrow_mut(|solver| {
        drop((solver.read_runs(Some(&nickel), &files), solver.read_runs(None, &files)));
    });
}

/// A sound workbook with the bytes as one of its parts, which the first byte chooses. A fuzzer could not get a
/// changed part past the archive's checksums by itself.
pub fn workbook_with(bytes: &[u8]) -> Vec<u8> {
    let mut sound = ZipArchive::new(Cursor::new(include_bytes!("../tests/cases/inputs/sheet.xlsx"))).unwrap();
    let (&choice, replacement) = bytes.split_first().unwrap_or((&0, &[]));
    let mut changed = ZipWriter::new(Cursor::new(Vec::new()));
    let count = sound.len();
    for index in 0..count {
        let (mut part, mut content) = (sound.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut content).unwrap();
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        changed.start_file(String::from_utf8_lossy(part.name_raw()), stored).unwrap();
        changed.write_all(if index == usize::from(choice) % count { replacement } else { &content }).unwrap();
    }
    changed.finish().unwrap().into_inner()
}
