//! What `supercells` writes.

use itertools::Itertools;
use latticewalk::Code;
use latticewalk::formats::StructureFile;
use nalgebra::Matrix3;
use serde_json::{Value, json};

use crate::cells::*;
use crate::files::{assert_warns, formula};
use crate::support::{assert_near, crystal, document, mechanisms};

fn perfect(document: &Value, atoms: usize) -> Cell {
    written(document, json!({"atoms": atoms, "only": ["perfect"]}))["perfect"].cells[0].clone()
}

/// The shortest vector of a lattice whose basis is nearly reduced.
fn image_distance(lattice: &Matrix3<f64>) -> f64 {
    let steps = (1..125).map(|k| [k % 5, k / 5 % 5, k / 25].map(|digit| f64::from((digit + 2) % 5 - 2)));
    steps.map(|step| (lattice * nalgebra::Vector3::from(step)).norm()).fold(f64::INFINITY, f64::min)
}

#[test]
fn there_is_a_folder_for_each_class_of_the_five_frequency_model() {
    let folders = Nickel::new(108, 3).folders;
    let shapes: Vec<_> =
        folders.iter().map(|(name, own)| (name.as_str(), own.cells.len(), own.cells[0].groups())).collect();
    let (lone, pair) = (vec![("Ni", 107)], vec![("Ni", 106), ("Si", 1)]);
    assert_eq!(
        shapes,
        [
            ("exchange-1nn-w2", 5, pair.clone()),
            ("jump-1nn-to-1nn-w1", 5, pair.clone()),
            ("jump-1nn-to-2nn-w3", 5, pair.clone()),
            ("jump-1nn-to-3nn-w3", 5, pair.clone()),
            ("jump-1nn-to-4nn-w3", 5, pair.clone()),
            ("pair-1nn", 1, pair),
            ("perfect", 1, vec![("Ni", 108)]),
            ("solute", 1, vec![("Ni", 107), ("Si", 1)]),
            ("vacancy", 1, lone.clone()),
            ("vacancy-jump-1nn-w0", 5, lone),
        ]
    );
}

/// They are n × n × n cubes, of 4 sites in fcc and of 2 in bcc.
#[test]
fn the_cubes_of_the_literature_are_given_when_their_size_is_asked_for() {
    for (preset, atoms, repeats) in
        [("ni-si", 108, 3.0), ("ni-si", 256, 4.0), ("bcc-tracer", 128, 4.0), ("bcc-tracer", 250, 5.0)]
    {
        let cell = perfect(&bare(preset), atoms);
        let constant = (cell.volume() / atoms as f64 * if preset == "ni-si" { 4.0 } else { 2.0 }).cbrt();
        assert_eq!(cell.atoms.len(), atoms);
        assert!((cell.lattice - Matrix3::identity() * repeats * constant).amax() < 1e-9, "{}", cell.lattice);
    }
}

/// Every supercell is the Hermite normal form of some whole numbers, so all of a size can be tried.
#[test]
fn with_no_symmetry_no_supercell_of_that_size_keeps_the_images_further() {
    let document = crate::support::listing(&document("alloy/triclinic"), |_| None);
    let structure = crystal("alloy/triclinic");
    let primitive = Matrix3::from_fn(|row, column| structure.lattice[column][row]);
    let vectors =
        (0..13 * 13 * 13).map(|k| [k % 13 - 6, k / 13 % 13 - 6, k / 169 - 6]).filter(|own| *own != [0; 3]);
    let vectors: Vec<_> =
        vectors.map(|own| (own, (primitive * nalgebra::Vector3::from(own.map(f64::from))).norm())).collect();
    let mut best: f64 = 0.0;
    for (a, d, f) in (1..=20).flat_map(|a| (1..=20).flat_map(move |d| (1..=20).map(move |f| (a, d, f)))) {
        for shift in (0..d * f * f).filter(|_| a * d * f == 20) {
            // The rows are [a, b, c], [0, d, e] and [0, 0, f].
            let (b, c, e) = (shift % d, shift / d % f, shift / d / f);
            let holds = |[x, y, z]: [i32; 3]| {
                let rest = y - x / a * b;
                x % a == 0 && rest % d == 0 && (z - x / a * c - rest / d * e) % f == 0
            };
            best = best.max(
                vectors.iter().filter(|own| holds(own.0)).map(|own| own.1).fold(f64::INFINITY, f64::min),
            );
        }
    }
    assert_near(image_distance(&perfect(&document, 20 * structure.sites.len()).lattice), best, 1e-9);
}

#[test]
fn classes_that_a_small_cell_confuses_are_named_with_a_size_that_parts_them() {
    let mut nickel = bare("ni-si");
    nickel["solute"] = json!({"shells": 2});
    let warnings =
        |atoms: usize| supercells(&nickel, &json!({"atoms": atoms, "solute": "Si"})).unwrap().warnings;
    // In a cube of two cells, a vacancy that leaves [1 0 0] for [3/2 1/2 0] arrives at [-1/2 1/2 0].
    let small = warnings(32);
    assert_warns(&small, "cannot tell apart: ");
    assert_warns(&small, "and the end of the jump near solute");
    let enough =
        small[0].message.split("Ask for ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    assert_eq!(warnings(enough), []);

    let error = supercells(&nickel, &json!({"atoms": 2, "solute": "Si"})).unwrap_err();
    assert!(error.path == "atoms" && error.message.contains("overlaps its own image"), "{error}");
}

#[test]
fn in_any_band_atoms_keep_their_order_go_by_small_steps_and_stay_apart() {
    let mut bands = 0;
    for (document, _) in mechanisms().iter().filter(|(own, _)| own["crystal"]["lattice"][2].is_array()) {
        let folders = written(document, json!({"atoms": 100, "images": 9, "solute": "Y"}));
        let bond = folders["perfect"].cells[0].closest();
        for (name, Written { cells, .. }) in folders.iter().filter(|(_, own)| own.cells.len() > 1) {
            let room = cells[0].closest().min(cells[10].closest());
            for pair in cells.windows(2) {
                let mut atoms = pair[0].atoms.iter().zip_eq(&pair[1].atoms);
                assert!(atoms.all(|(a, b)| a.0 == b.0 && (a.1 - b.1).norm() < 0.3 * bond), "{name}");
                assert!(pair[1].closest() > 0.6 * room, "{name}: {} of {room}", pair[1].closest());
            }
            bands += 1;
        }
    }
    assert!(bands > 50, "{bands}");
}

#[test]
fn the_three_formats_hold_the_same_cell() {
    let read = |format: &str, heading: &str| {
        let options = json!({"atoms": 108, "solute": "Si", "format": format, "only": ["pair-1nn"]});
        let file = supercells(&bare("ni-si"), &options).unwrap().files.pop().unwrap();
        (file.path, StructureFile::read(format!("{heading}{}", file.text).as_bytes(), "").unwrap().crystal)
    };
    let (path, poscar) = read("poscar", "");
    assert_eq!((path.as_str(), formula(&poscar).as_str()), ("pair-1nn/POSCAR", "Ni106 Si1"));
    let heading = "&system\n ibrav = 0, nat = 107, ntyp = 2\n/\n";
    for (format, heading, name) in [("extxyz", "", "structure.extxyz"), ("espresso", heading, "positions.in")]
    {
        let (path, other) = read(format, heading);
        assert_eq!((path, other.sites.len()), (format!("pair-1nn/{name}"), 107));
        for (got, want) in other.sites.iter().zip_eq(&poscar.sites) {
            let mut gaps = got.position.iter().zip_eq(&want.position).map(|(a, b)| a - b);
            assert!(got.species == want.species && gaps.all(|gap| (gap - gap.round()).abs() < 1e-9));
        }
    }
}

#[test]
fn names_are_safe_and_users_text_stays_text() {
    let mut document = document("alloy/zno-zn");
    document["title"] = json!("<script>|`x`\n# y");
    document["solute"]["name"] = json!("../$(rm)");
    let written = supercells(&document, &json!({})).unwrap();
    assert_warns(&written.warnings, "written as X");
    assert!(written.files[0].text.starts_with("# Runs for \\<script\\>\\|\\`x\\` \\# y\n"));
    let mut paths: Vec<String> =
        written.files[2..].iter().map(|file| file.path.replace("/POSCAR", "")).collect();
    assert!(
        paths
            .iter()
            .flat_map(|path| path.chars())
            .all(|own| matches!(own, 'a'..='z' | '0'..='9' | '-' | '/'))
    );
    paths.sort();
    assert!(paths.windows(2).all(|pair| pair[0] != pair[1]));
}

/// Raising a pair's energy by kT, with its listed barriers kept, lowers D of Si in Ni more than anything else does.
#[test]
fn the_readme_ranks_the_runs_as_the_sensitivities_do() {
    let mut problem = latticewalk::presets::problem("ni-si").unwrap();
    problem.temperatures = vec![900.0];
    let ranking = latticewalk::solver::Solver::new().sensitivity(&problem, 900.0).unwrap();
    let largest =
        ranking.directions[0].effects.iter().map(|effect| effect.diffusivity.abs()).fold(0.0, f64::max);
    let readme = supercells(&json!(problem), &json!({"atoms": 256})).unwrap().files.remove(0).text;
    let rows: Vec<Vec<&str>> = readme
        .lines()
        .filter(|line| line.starts_with("| `"))
        .map(|line| line.split(" | ").collect())
        .collect();
    assert!(rows[..3].iter().all(|row| row[3] == "needed first"), "{readme}");
    let effects: Vec<f64> = rows[3..].iter().map(|row| row[3].parse().unwrap()).collect();
    assert!(effects.is_sorted_by(|a, b| a >= b) && rows[3][0] == "| `pair-1nn`", "{readme}");
    assert_near(effects[0], largest * 8.617333262e-5 * 900.0, 2e-3);
}

#[test]
fn a_second_batch_has_only_what_the_first_lacked() {
    let nickel = Nickel::new(108, 1);
    let read = nickel.read([
        file("a.xyz", &nickel.band("vacancy-jump", &[0.0, 1.0, 0.0])),
        file("b.xyz", &nickel.band("exchange", &[0.0, 0.9, 0.0])),
    ]);
    let lacking = ["jump-1nn-to-1nn-w1", "jump-1nn-to-2nn-w3", "jump-1nn-to-3nn-w3", "jump-1nn-to-4nn-w3"];
    assert_eq!(read.missing, lacking);
    assert_warns(
        &read.warnings,
        "These runs are missing: jump near solute 1nn → 1nn (ω1) (jump-1nn-to-1nn-w1)",
    );
    for options in [json!({"missing": true}), json!({"only": read.missing})] {
        assert_eq!(written(&json!(read.problem), options).into_keys().collect::<Vec<_>>(), lacking);
    }
}

#[test]
fn a_bad_option_is_named() {
    let cases = [
        (json!({"atoms": 0}), "atoms"),
        (json!({"atoms": 5000}), "atoms"),
        (json!({"images": 0}), "images"),
        (json!({"images": 99}), "images"),
        (json!({"solute": "Qq"}), "solute"),
        (json!({"solute": "Ni"}), "solute"),
        (json!({"only": ["pair-9nn"]}), "only"),
    ];
    for (options, path) in cases {
        let error = supercells(&bare("ni-si"), &options).unwrap_err();
        assert_eq!((error.code, error.path.as_str()), (Code::Invalid, path), "{error}");
    }
    assert_eq!(supercells(&bare("square-tracer"), &json!({})).unwrap_err().code, Code::Unsupported);
}
