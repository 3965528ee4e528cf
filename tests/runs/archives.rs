//! Runs as they lie: packed, among other files, and behind links.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use latticewalk::Code;
use latticewalk::formats::zip_files;
use latticewalk::runs::TextFile;
use latticewalk::solver::Solver;
use serde_json::json;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::cells::*;
use crate::files::Folder;
use crate::support::typed;

const FORMATION: [&str; 1] = ["formation 1.500 eV"];

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// With any paths, safe or not.
pub fn zipped(files: &[(String, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files {
        zip.start_file(path, SimpleFileOptions::DEFAULT).unwrap();
        zip.write_all(bytes.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn files_may_be_gzipped_or_in_a_zip_or_both() {
    let nickel = Nickel::new(108, 1);
    let plain = nickel.states(&["perfect", "vacancy"]);
    let packed: Vec<_> = plain.iter().map(|(path, text)| (path.clone(), gzipped(text.as_bytes()))).collect();
    for files in [
        vec![("runs.zip".to_owned(), zipped(&plain))],
        vec![("download".to_owned(), zipped(&packed))],
        packed,
    ] {
        assert_eq!(row(&read(&nickel.document, &files), "vacancy.xyz").gives, FORMATION);
    }
}

#[test]
fn what_is_damaged_is_named() {
    let nickel = Nickel::new(108, 1);
    let pair = nickel.states(&["pair-1nn"]);
    let half = |bytes: Vec<u8>| bytes[..bytes.len() / 2].to_vec();
    let mut files: Vec<_> = nickel
        .states(&["perfect", "vacancy"])
        .into_iter()
        .map(|(path, text)| (path, text.into_bytes()))
        .collect();
    files.extend([
        ("more.zip".to_owned(), half(zipped(&pair))),
        ("pair.xyz.gz".to_owned(), half(gzipped(pair[0].1.as_bytes()))),
    ]);
    let read = read(&nickel.document, &files);
    assert_left_out(&read, "more.zip", "damaged or cut short");
    assert_left_out(&read, "pair.xyz.gz", "stopped early");
}

/// Gzip's members may follow each other, so a small one is repeated: 1,500 MB in 1.5 MB.
#[test]
fn a_bomb_is_refused_at_the_limit() {
    let start = gzipped(b" vasp.6.4.2\n POTCAR: PAW_PBE Ni\n");
    let filler = gzipped(format!("{}\n", "0".repeat(999)).repeat(10_000).as_bytes());
    let error =
        try_read(Some(&bare("ni-si")), &[("OUTCAR.gz".to_owned(), [start, filler.repeat(250)].concat())])
            .unwrap_err();
    assert!(error.code == Code::TooLarge && error.message.contains("limit of 1 GB"), "{error}");
}

#[test]
fn a_zips_paths_never_reach_the_disk() {
    let (folder, nickel) = (Folder::new("zip-paths"), Nickel::new(108, 1));
    let mut files = nickel.states(&["perfect", "vacancy"]);
    files[1].0 = "../escaped.xyz".into();
    std::fs::create_dir(folder.0.join("inner")).unwrap();
    std::fs::write(folder.0.join("inner/runs.zip"), zipped(&files)).unwrap();
    let read =
        Solver::new().read_runs_at(Some(&typed(&nickel.document)), &folder.0.join("inner/runs.zip")).unwrap();
    assert_eq!(row(&read, "../escaped.xyz").gives, FORMATION);
    assert!(
        !folder.0.join("escaped.xyz").exists()
            && std::fs::read_dir(folder.0.join("inner")).unwrap().count() == 1
    );

    for path in ["../a", "/a", "a\\b", "c:a", ""] {
        assert_eq!(
            zip_files(&[TextFile { path: path.into(), text: String::new() }]).unwrap_err().path,
            "[0].path"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_ends_and_wave_functions_stay_unopened() {
    let (folder, nickel) = (Folder::new("links"), Nickel::new(108, 1));
    std::fs::create_dir_all(folder.0.join("runs/deep")).unwrap();
    nickel
        .states(&["perfect", "vacancy"])
        .iter()
        .for_each(|(path, text)| folder.write(&format!("runs/deep/{path}"), text));
    // If these were opened, they would be taken for runs.
    for name in ["WAVECAR", "CHGCAR"] {
        folder.write(&format!("runs/{name}"), &nickel.state("solute").extxyz());
    }
    for (target, link) in [("..", "runs/deep/up"), ("itself", "runs/itself"), ("deep", "runs/again")] {
        std::os::unix::fs::symlink(target, folder.0.join(link)).unwrap();
    }
    let (mut solver, (sender, fractions)) = (Solver::new(), std::sync::mpsc::channel());
    solver.on_progress(move |fraction| sender.send(fraction).unwrap());
    let read = solver.read_runs_at(Some(&typed(&nickel.document)), &folder.0.join("runs")).unwrap();
    assert_eq!(
        json!(read.runs.iter().map(|run| &run.path).collect::<Vec<_>>()),
        json!(["deep/perfect.xyz", "deep/vacancy.xyz", "itself"])
    );
    assert_left_out(&read, "itself", "cannot be opened");
    let fractions: Vec<f64> = fractions.try_iter().collect();
    assert!(fractions.len() > 1 && fractions.is_sorted() && fractions.last() == Some(&1.0), "{fractions:?}");
}
