//! What the tests share.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use itertools::Itertools;
use latticewalk::formats::{Opened, StructureFile, open_file};
use latticewalk::problem::document::Crystal;
use latticewalk::problem::results::Tensor;
use latticewalk::{Error, Problem, Result, Solver, Warning};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(ROOT).join("tests/fixtures").join(name)).unwrap()
}

pub fn preset(id: &str) -> Problem {
    latticewalk::presets::preset(id).unwrap()
}

pub fn read(text: &str) -> StructureFile {
    StructureFile::read(text.as_bytes(), "").unwrap()
}

/// Reads a file that must raise no warning.
pub fn read_cleanly(text: &str) -> Crystal {
    let structure = read(text);
    assert_eq!(structure.warnings, []);
    structure.crystal
}

pub fn refusal(text: &str) -> Error {
    StructureFile::read(text.as_bytes(), "").unwrap_err()
}

pub fn open(bytes: impl AsRef<[u8]>, current: Option<&Problem>) -> Result<Opened> {
    open_file(&mut Solver::new(), bytes.as_ref(), "", current)
}

/// The cell's contents in alphabetical order, as in `Al4 O6`.
pub fn formula(crystal: &Crystal) -> String {
    let mut counts = BTreeMap::new();
    crystal.sites.iter().for_each(|site| *counts.entry(&site.species).or_insert(0) += 1);
    counts.iter().map(|(species, count)| format!("{species}{count}")).collect::<Vec<_>>().join(" ")
}

pub fn space_group(crystal: &Crystal) -> u32 {
    latticewalk::analyze(&Problem::new(crystal.clone())).unwrap().space_group.number
}

#[track_caller]
pub fn assert_warns(warnings: &[Warning], words: &str) {
    assert!(warnings.iter().any(|warning| warning.message.contains(words)), "no \"{words}\" in {warnings:?}");
}

#[track_caller]
pub fn assert_close(got: f64, want: f64, relative: f64) {
    assert!((got - want).abs() <= relative * want.abs(), "{got:e} is not {want:e} within {relative:e}");
}

#[track_caller]
pub fn assert_same_rows(got: &Tensor, want: &Tensor, relative: f64) {
    let size = want.iter().flatten().fold(0.0, |size: f64, x| size.max(x.abs()));
    let close =
        got.iter().flatten().zip_eq(want.iter().flatten()).all(|(a, b)| (a - b).abs() <= relative * size);
    assert!(close && got.len() == want.len(), "{got:?} is not {want:?}");
}

/// Two problems have the same transport, at the temperatures of the second.
#[track_caller]
pub fn assert_same_transport(got: &Problem, want: &Problem) {
    let got = Problem { temperatures: want.temperatures.clone(), ..got.clone() };
    let [got, want] = [&got, want].map(|problem| latticewalk::solve(problem).unwrap().points);
    for (got, want) in got.iter().zip_eq(&want) {
        assert_same_rows(&got.dv, &want.dv, 1e-7);
        assert_same_rows(&got.lss, &want.lss, 1e-7);
        assert_same_rows(&got.lsv, &want.lsv, 1e-7);
    }
}

/// A folder of the test's own, holding the fixtures, in which to run the program.
pub struct Folder(pub PathBuf);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new(name: &str) -> Self {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        if path.exists() {
            std::fs::remove_dir_all(&path).unwrap();
        }
        std::fs::create_dir_all(&path).unwrap();
        for name in ["Mg.cif", "ZnO.cif", "ni-si-onsager-tags.json"] {
            std::fs::write(path.join(name), fixture(&format!("files/{name}"))).unwrap();
        }
        Self(path)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.join(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.join(name)).unwrap()
    }

    pub fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_latticewalk"));
        let output = command.args(arguments.split_whitespace()).current_dir(&self.0).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), out, err }
    }

    /// The output of a run that must succeed.
    #[track_caller]
    pub fn output(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.code, 0, "{arguments}: {}", run.err);
        run.out
    }
}
