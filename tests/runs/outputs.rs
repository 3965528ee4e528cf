//! The readers of each code's output: which energy, the sign and unit of stress, and files that are cut short.

use itertools::Itertools;
use latticewalk::formats::StructureFile;
use nalgebra::{Matrix3, Vector3};
use serde_json::json;

use crate::cells::*;
use crate::files::{assert_warns, formula};
use crate::samples::*;
use crate::straining::flat;
use crate::support::{assert_near, classes};

const RELAXATION: &str = "   NSW    = 50\n   IBRION = 2\n   NELM   = 60;   NELMIN=  2";

/// A run's steps as each code writes them, each with the name of its file.
fn in_each_format(steps: &[Cell]) -> [(&'static str, String); 3] {
    [
        ("OUTCAR", outcar(steps, RELAXATION, &format!("{RELAXED}{OUTCAR_END}"))),
        ("vasprun.xml", vasprun(steps, "<i name=\"NSW\"> 50</i><i name=\"IBRION\"> 2</i>")),
        ("pw.out", espresso(steps, "")),
    ]
}

/// Two steps of a small cell with no symmetry.
fn two_steps() -> [Cell; 2] {
    let cell = |shift: f64, energy: f64| Cell {
        lattice: Matrix3::new(4.0, 0.5, -0.3, 0.0, 4.5, 0.7, 0.0, 0.0, 5.0),
        atoms: vec![("Fe".into(), Vector3::zeros()), ("O".into(), Vector3::new(1.0 + shift, 1.5, 2.0))],
        energy: Some(energy),
        stress: None,
        keys: String::new(),
    };
    [cell(0.0, -10.5), cell(0.1, -11.25)]
}

#[test]
fn one_output_gives_its_last_step_with_the_energy_at_zero_smearing() {
    let steps = two_steps();
    for ((name, text), format) in
        in_each_format(&steps).into_iter().zip_eq(["outcar", "vasprun", "espresso-out"])
    {
        for text in [text.clone(), text.replace('\n', "\r\n")] {
            let read = StructureFile::read(text.as_bytes(), "").unwrap();
            assert_eq!(
                (json!(read.format), formula(&read.crystal), read.warnings),
                (json!(format), "Fe1 O1".into(), vec![])
            );
            assert_near(read.energy.unwrap(), -11.25, 1e-8);
            let gap = Vector3::from_row_slice(&read.crystal.sites[1].position)
                - steps[1].fractional(&steps[1].atoms[1].1);
            assert!(gap.amax() < 1e-8, "{name}");
            assert_near(read.crystal.lattice[2][1], 0.7, 1e-8);
        }
    }
}

#[test]
fn an_output_that_is_cut_anywhere_gives_a_whole_step_with_a_warning_or_is_refused() {
    for (name, text) in in_each_format(&two_steps()) {
        let end =
            ["General timing", "</modeling>", "JOB DONE"].iter().find_map(|mark| text.find(mark)).unwrap();
        let mut energies = Vec::new();
        for read in (0..end).filter_map(|length| StructureFile::read(&text.as_bytes()[..length], "").ok()) {
            assert_warns(&read.warnings, "cut short");
            let (energy, x) = (read.energy.unwrap(), read.crystal.sites[1].position[0]);
            energies.push(((energy * 1e6).round() / 1e6, (x * 1e3).round() / 1e3));
        }
        energies.dedup();
        let whole = two_steps()
            .map(|cell| (cell.energy.unwrap(), (cell.fractional(&cell.atoms[1].1).x * 1e3).round() / 1e3));
        assert_eq!(energies, whole, "{name}");
    }
}

/// A vacancy pulls its neighbours in, so its cell is in tension and its dipole is negative: P = −V Δσ.
#[test]
fn each_codes_stress_gives_the_same_dipole() {
    let nickel = Nickel::new(108, 1);
    let stressed =
        |name: &str, stress: f64| [Cell { stress: Some(Matrix3::identity() * stress), ..nickel.state(name) }];
    let (perfect, vacancy) = (stressed("perfect", -0.001), stressed("vacancy", 0.003));
    let with_extxyz = |steps: &[Cell]| {
        [&in_each_format(steps)[..], &[file("a.xyz", steps)].map(|own| ("a.xyz", own.1))].concat()
    };
    for ((name, perfect), (_, with_vacancy)) in
        with_extxyz(&perfect).into_iter().zip_eq(with_extxyz(&vacancy))
    {
        let read = read(
            &nickel.document,
            &[(format!("bulk/{name}"), perfect), (format!("hole/{name}"), with_vacancy)],
        );
        let found = json!(read.problem);
        assert_near(found["vacancy"]["formation"]["energy"].as_f64().unwrap(), Nickel::FORMATION, 1e-7);
        let dipole = classes(&found)[0].dipole.clone().unwrap();
        assert_near(dipole[0][0], -0.004 * vacancy[0].volume(), 1e-6);
        assert_eq!((dipole[2][2], dipole[0][1]), (dipole[0][0], 0.0), "{name}");
    }
}

/// OUTCAR's order is xx, yy, zz, xy, yz, zx, which is not Voigt's. A saddle along [110] has the one shear that lies in its plane.
#[test]
fn the_shears_of_a_stress_are_in_their_places() {
    let nickel = Nickel::new(108, 1);
    let mut band = nickel.band("vacancy-jump", &[0.0, 1.0, 0.0]);
    let along = (band[2].atoms[0].1 - band[0].atoms[0].1).normalize();
    band[1].stress = Some(along * along.transpose() * 0.002);
    let outputs = |cell: &Cell| in_each_format(std::slice::from_ref(cell));
    let perfect = nickel.state("perfect");
    for format in 0..3 {
        let folders =
            ["bulk", "neb/00", "neb/01", "neb/02"].into_iter().zip_eq([&perfect].into_iter().chain(&band));
        let files: Files = folders
            .map(|(folder, cell)| (format!("{folder}/out"), outputs(cell)[format].1.clone()))
            .collect();
        let jump = classes(&json!(read(&nickel.document, &files).problem)).remove(1);
        let [from, to] = ["from", "to"].map(|end| Vector3::from_vec(flat(&json!(jump.member)[end])));
        let step = Matrix3::from_vec(flat(&nickel.document["crystal"]["lattice"])) * (to - from);
        let want = step * step.transpose() / step.norm_squared() * -0.002 * band[1].volume();
        assert!((Matrix3::from_vec(flat(&json!(jump.dipole))) - want).amax() < 1e-5, "{:?}", jump.dipole);
    }
}

#[test]
fn an_oszicar_takes_the_atoms_of_its_contcar_or_else_its_poscar() {
    let nickel = Nickel::new(108, 1);
    let folder = |name: &str, cell: &str| {
        let state = nickel.state(name);
        [
            (format!("{name}/OSZICAR"), oszicar(state.energy.unwrap())),
            (format!("{name}/{cell}"), state.poscar()),
        ]
    };
    let mut files = [folder("perfect", "POSCAR"), folder("vacancy", "CONTCAR")].concat();
    files.push(("alone/OSZICAR".into(), oszicar(-1.0)));
    let read = read(&nickel.document, &files);
    assert_eq!(row(&read, "vacancy").gives, ["formation 1.500 eV"]);
    assert_left_out(&read, "alone", "no CONTCAR or POSCAR");
}

#[test]
fn a_run_that_failed_is_left_out_with_the_reason() {
    let nickel = Nickel::new(108, 1);
    let (state, finished) = ([nickel.state("pair-1nn").at(-600.0)], format!("{RELAXED}{OUTCAR_END}"));
    let cases = [
        (outcar(&state, RELAXATION, ""), "stopped early"),
        (outcar(&state, RELAXATION, OUTCAR_END), "relaxation did not converge"),
        (outcar(&state, "NELM = 2", &finished), "electrons did not converge"),
        (outcar(&state, "NSW = 500\nIBRION = 0", OUTCAR_END), "molecular dynamics"),
        (outcar(&state, "", OUTCAR_END).replace("-600.00000000", "NaN"), "no number"),
        (
            vasprun(&[state[0].clone(), state[0].clone()], "<i name=\"NSW\">2</i><i name=\"IBRION\">1</i>"),
            "relaxation did not",
        ),
        (vasprun(&state, "").replace("</modeling>", ""), "stopped early"),
        (
            espresso(&state, "     The maximum number of steps has been reached."),
            "relaxation did not converge",
        ),
        (
            espresso(&state, "     convergence NOT achieved after 100 iterations: stopping"),
            "electrons did not",
        ),
        (espresso(&state, "     Maximum CPU time exceeded"), "stopped early"),
        (state[0].with("converged=F").extxyz(), "relaxation did not converge"),
        ("- of Ulm".to_owned(), "ase convert"),
    ];
    for (text, words) in cases {
        let read = nickel.read([("failed.out".to_owned(), text)]);
        assert_left_out(&read, "failed.out", words);
        assert_eq!(json!(read.problem)["solute"]["pairs"][0]["energy"], Nickel::PAIR);
    }
}

#[test]
fn a_whole_vasprun_stands_in_for_an_outcar_that_is_cut() {
    let nickel = Nickel::new(108, 1);
    let [(_, outcar), (_, vasprun), _] = in_each_format(&[nickel.state("vacancy")]);
    let mut files = nickel.states(&["perfect"]);
    files.extend([
        ("v/OUTCAR".to_owned(), outcar[..outcar.len() / 2].to_owned()),
        ("v/vasprun.xml".to_owned(), vasprun),
    ]);
    assert_eq!(row(&read(&nickel.document, &files), "v").gives, ["formation 1.500 eV",].map(String::from));
}

#[test]
fn energies_of_different_codes_or_cutoffs_are_not_subtracted() {
    let nickel = Nickel::new(108, 1);
    let with_cutoff =
        |name: &str, cutoff: u32| outcar(&[nickel.state(name)], &format!("ENCUT = {cutoff}"), OUTCAR_END);
    for vacancy in [with_cutoff("vacancy", 520), espresso(&[nickel.state("vacancy")], "")] {
        let read = read(
            &nickel.document,
            &[("a".to_owned(), with_cutoff("perfect", 400)), ("b".to_owned(), vacancy)],
        );
        assert_warns(&read.warnings, "the run of the perfect cell is missing");
        assert!(json!(read.problem)["vacancy"]["formation"].is_null());
    }
}

#[test]
fn a_charged_vacancy_gives_no_formation_energy() {
    let nickel = Nickel::new(108, 1);
    let run = |name: &str, electrons: u32| {
        outcar(&[nickel.state(name)], &format!("ZVAL = 10.00\nNELECT = {electrons}"), OUTCAR_END)
    };
    let read = read(
        &nickel.document,
        &[("a".to_owned(), run("perfect", 1080)), ("b".to_owned(), run("vacancy", 1069))],
    );
    assert_warns(&read.warnings, "Fermi level");
    assert!(json!(read.problem)["vacancy"]["formation"].is_null());
}
