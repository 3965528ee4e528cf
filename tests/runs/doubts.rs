//! Nothing is skipped or guessed in silence.

use serde_json::{Value, json};

use crate::cells::*;
use crate::files::assert_warns;
use crate::samples::{OUTCAR_END, outcar};
use crate::support::{Random, assert_near};

const W0: &str = "vacancy-jump";

fn host_barrier(read: &latticewalk::runs::RunsRead) -> Value {
    json!(read.problem)["vacancy"]["jumps"][0]["barrier"].clone()
}

fn folders(name: &str, cells: &[Cell]) -> Files {
    cells.iter().enumerate().map(|(k, cell)| (format!("{name}/{k:02}/out.xyz"), cell.extxyz())).collect()
}

#[test]
fn the_table_says_what_each_run_gives() {
    let nickel = Nickel::new(108, 3);
    let read = nickel.read([
        file("hop.xyz", &nickel.band(W0, &[0.0, 0.5, 1.0, 0.5, 0.0])),
        ("job.sh".into(), "#!/bin/sh".into()),
    ]);
    let rows: Vec<_> = read
        .runs
        .iter()
        .map(|run| (&*run.path, run.taken_for.as_deref().unwrap(), run.gives.join("; ")))
        .collect();
    assert_eq!(
        json!(rows),
        json!([
            ["hop.xyz", "vacancy jump 1nn (ω0)", "barrier 1.000 eV"],
            ["pair-1nn.xyz", "pair 1nn", "pair 1nn -0.100 eV"],
            ["perfect.xyz", "perfect cell", ""],
            ["solute.xyz", "solute site 4a", ""],
            ["vacancy.xyz", "vacancy site 4a", "formation 1.500 eV"],
        ])
    );
    assert_eq!(read.other_files, 1);
    let profile = &read.runs[0].profile;
    assert_eq!(profile.iter().map(|image| image.energy).collect::<Vec<_>>(), [0.0, 0.5, 1.0, 0.5, 0.0]);
    // The nearest neighbours of fcc are a/√2 apart, and the preset has a = 3.43 Å.
    assert_near(profile[4].distance, 3.43 / 2_f64.sqrt(), 1e-9);
    assert_warns(&read.warnings, "taken as 1 THz");
}

#[test]
fn a_number_that_lacks_a_run_stays_unlisted_and_the_run_is_named() {
    let nickel = Nickel::new(108, 1);
    let all = ["perfect", "vacancy", "solute", "pair-1nn"];
    for (lacking, name) in
        [("perfect", "perfect cell"), ("vacancy", "defect alone"), ("solute", "solute alone")]
    {
        let names: Vec<_> = all.into_iter().filter(|own| *own != lacking).collect();
        let read = read(&nickel.document, &nickel.states(&names));
        assert_warns(
            &read.warnings,
            &format!("No pair energy follows from pair-1nn.xyz, since the run of the {name} is missing"),
        );
        assert!(json!(read.problem)["solute"]["pairs"][0]["energy"].is_null());
        assert!(read.missing.contains(&lacking.to_owned()), "{:?}", read.missing);
    }
}

#[test]
fn runs_in_different_supercells_are_not_subtracted() {
    let (small, large) = (Nickel::new(108, 1), Nickel::new(256, 1));
    let mut files = small.states(&["perfect", "vacancy", "solute"]);
    files.extend(large.states(&["pair-1nn"]));
    files.push(file("hop.xyz", &large.band(W0, &[0.0, 1.0, 0.0])));
    let read = read(&small.document, &files);
    assert_warns(&read.warnings, "No pair energy follows from pair-1nn.xyz");
    assert!(json!(read.problem)["solute"]["pairs"][0]["energy"].is_null());
    // A barrier is a difference within its own band.
    assert_eq!(host_barrier(&read), 1.0);
}

#[test]
fn a_band_whose_highest_image_is_an_end_gives_no_barrier() {
    let nickel = Nickel::new(108, 1);
    let read = nickel.read(folders("uphill", &nickel.band("jump-1nn-to-2nn", &[0.0, 0.1, 0.2])));
    assert_left_out(&read, "uphill", "highest image is an end");
    assert!(json!(read.problem)["solute"]["jumps"][0].is_null());
}

#[test]
fn a_band_that_dips_gives_its_highest_image_and_a_warning() {
    let nickel = Nickel::new(108, 3);
    let read = nickel.read([file("dip.xyz", &nickel.band(W0, &[0.0, 0.8, 0.6, 0.81, 0.0]))]);
    assert_warns(&read.warnings, "dip.xyz: It dips on the way, by 0.200 eV at image 2");
    assert_eq!(host_barrier(&read), 0.81);
}

#[test]
fn a_band_with_an_image_that_is_missing_or_at_fault_is_left_out() {
    let nickel = Nickel::new(108, 3);
    let whole = nickel.band(W0, &[0.0, 0.5, 1.0, 0.5, 0.0]);
    let changed = |top: Cell| folders("neb", &[&whole[..2], &[top], &whole[3..]].concat());
    let mut gapped = folders("neb", &whole);
    gapped.remove(2);
    let cases = [
        (gapped, "lacks image 2"),
        (changed(Cell { energy: None, ..whole[2].clone() }), "has no energy"),
        (changed(whole[2].with("converged=F")), "did not converge"),
    ];
    for (files, words) in cases {
        let read = nickel.read(files);
        assert_left_out(&read, "neb", words);
        assert!(host_barrier(&read).is_null());
    }
}

#[test]
fn the_ends_of_a_band_may_come_from_the_runs_of_their_states() {
    let nickel = Nickel::new(108, 1);
    let band = nickel.band(W0, &[0.0, 1.0, 0.0]);
    let files = [
        ("neb/00/POSCAR".to_owned(), band[0].poscar()),
        ("neb/01/OUTCAR".to_owned(), outcar(&band[1..2], "", OUTCAR_END)),
        ("neb/02/POSCAR".to_owned(), band[2].poscar()),
    ];
    assert_eq!(host_barrier(&nickel.read(files.clone())), 1.0);
    let without =
        read(&nickel.document, &[&nickel.states(&["perfect", "solute", "pair-1nn"])[..], &files].concat());
    assert_left_out(&without, "neb", "the run of the vacancy site 4a is missing");
}

#[test]
fn the_ends_of_a_band_may_list_their_atoms_in_another_order() {
    let nickel = Nickel::new(108, 3);
    let mut band = nickel.band(W0, &[0.0, 0.5, 1.0, 0.5, 0.0]);
    band[4].atoms.reverse();
    assert_eq!(host_barrier(&nickel.read(folders("neb", &band))), 1.0);
}

#[test]
fn a_state_that_relaxed_into_another_is_taken_for_what_it_became() {
    let nickel = Nickel::new(108, 3);
    let mut steps = nickel.band("jump-1nn-to-2nn", &[0.0, 0.1, 0.2, 0.3, 0.4]);
    steps.reverse();
    let read = nickel.read([("second/OUTCAR".to_owned(), outcar(&steps, "", OUTCAR_END))]);
    assert_eq!(row(&read, "second").taken_for.as_deref(), Some("pair 1nn"));
    assert_warns(&read.warnings, "and relaxed into the pair 1nn");
}

#[test]
fn of_two_runs_that_disagree_the_lower_or_the_larger_is_taken_and_both_are_named() {
    let (nickel, large) = (Nickel::new(108, 1), Nickel::new(256, 1));
    let band = |own: &Nickel, name: &str, barrier: f64| {
        file(name, &disguised(&own.band(W0, &[0.0, barrier, 0.0]), &mut Random::new(1)))
    };
    let pair = nickel.state("pair-1nn");
    let higher = file("again.xyz", &[pair.at(pair.energy.unwrap() + 0.05)]);
    let read = nickel.read([band(&nickel, "a.xyz", 1.1), band(&nickel, "b.xyz", 1.0), higher]);
    assert_warns(
        &read.warnings,
        "a.xyz: It and b.xyz, image 1, disagree on the barrier of the vacancy jump 1nn (ω0) by 0.100 eV",
    );
    assert_warns(
        &read.warnings,
        "again.xyz: It and pair-1nn.xyz disagree on the energy of the pair 1nn by 0.050 eV",
    );
    assert_eq!(
        (host_barrier(&read), &json!(read.problem)["solute"]["pairs"][0]["energy"]),
        (json!(1.0), &json!(-0.1))
    );

    let read = nickel.read([band(&nickel, "a.xyz", 1.0), band(&large, "b.xyz", 1.1)]);
    assert_warns(&read.warnings, "That one is in the larger supercell");
    assert_eq!(host_barrier(&read), 1.1);
}

#[test]
fn runs_about_something_else_are_left_out() {
    let nickel = Nickel::new(108, 1);
    let changed = |name: &str, change: &dyn Fn(&mut Cell)| {
        let mut cell = nickel.state(name);
        change(&mut cell);
        file("other.xyz", &[cell])
    };
    let cases = [
        (changed("vacancy", &|cell| drop(cell.atoms.pop())), "2 Ni too few"),
        (changed("solute", &|cell| cell.atoms[0].0 = "Si".into()), "several atoms of Si"),
        (changed("perfect", &|cell| cell.atoms[0].0 = "Cr".into()), "Its solute is Cr"),
        (changed("perfect", &|cell| cell.lattice *= 1.5), "no supercell of the crystal"),
    ];
    for (other, words) in cases {
        assert_left_out(&nickel.read([other]), "other.xyz", words);
    }
}

#[test]
fn the_documents_own_numbers_stay_where_no_run_replaces_them() {
    let nickel = Nickel::new(108, 1);
    let before = json!(latticewalk::presets::problem("ni-si").unwrap());
    let after = json!(read(&before, &[file("a.xyz", &nickel.band("exchange", &[0.0, 0.75, 0.0]))]).problem);
    assert_eq!(after["solute"]["exchanges"][0]["barrier"], 0.75);
    assert_eq!(after["solute"]["exchanges"][0]["frequency"], before["solute"]["exchanges"][0]["frequency"]);
    for (section, list) in [("solute", "pairs"), ("solute", "jumps"), ("vacancy", "jumps")] {
        assert_eq!(after[section][list], before[section][list]);
    }
    assert!(after["title"].as_str().unwrap().contains("modified"));
}

#[test]
fn files_with_no_run_are_refused() {
    let unrun = Nickel::new(108, 1).folders["vacancy"].cells[0].poscar();
    for files in
        [vec![], vec![("notes.txt".to_owned(), "hello".to_owned())], vec![("v/POSCAR".to_owned(), unrun)]]
    {
        let error = try_read(Some(&bare("ni-si")), &files).unwrap_err();
        assert!(error.message.contains("no finished run"), "{error}");
    }
}
