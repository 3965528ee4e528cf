//! Runs that show more than the document has.

use itertools::Itertools;
use serde_json::json;

use crate::cells::*;
use crate::files::assert_warns;
use crate::support::{assert_near, case, classes, deviation, point};

fn copper() -> String {
    format!("{}/tests/cases/runs/cu-ag", crate::files::ROOT)
}

/// The case's `implied` document was made from the same runs by their names, and not by their geometry.
#[test]
fn silver_in_copper_gives_the_document_of_its_case() {
    let case = case("runs/cu-ag");
    for given in [Some(crate::support::typed(&case["problem"])), None] {
        let read =
            latticewalk::solver::Solver::new().read_runs_at(given.as_ref(), copper().as_ref()).unwrap();
        let mut found = json!(read.problem);
        found["temperatures"] = json!([600]);
        assert_eq!((&found["solute"]["name"], &found["network"]["species"]), (&json!("Ag"), &json!("Cu")));
        assert_near(
            found["vacancy"]["formation"]["energy"].as_f64().unwrap(),
            case["formation"].as_f64().unwrap(),
            1e-6,
        );
        let off = deviation(&point(&found), &json!(point(&case["implied"])));
        assert!(off < 1e-5, "{off:e}");
    }
}

#[test]
fn without_a_perfect_cell_no_crystal_is_guessed() {
    let error = try_read(None, &Nickel::new(108, 1).states(&["vacancy", "pair-1nn"])).unwrap_err();
    assert!(error.path == "crystal" && error.message.contains("No run is a perfect cell"), "{error}");
}

/// With a midpoint of energy E and a barrier B into it, half of those that reach it go on, and a vacancy spends the part
/// 1/(1 + 6 exp(−E/kT)) of its time on sites. So Dv = a² ν exp(−B/kT) / 2 / (1 + 6 exp(−E/kT)).
#[test]
fn a_stable_midpoint_is_added_with_its_jumps() {
    let nickel = Nickel::new(108, 3);
    let band = nickel.band("vacancy-jump", &[0.0, 0.8, 0.3, 0.8, 0.0]);
    let mut whole = nickel.states(&["perfect", "vacancy"]);
    let mut halved = whole.clone();
    whole.extend([file("hop.xyz", &band), file("middle.xyz", &band[2..3])]);
    halved.push(file("half.xyz", &band[..3]));
    for files in [whole, halved] {
        let read = read(&nickel.document, &files);
        assert_warns(&read.warnings, "which the document lacked. It was added.");
        assert_warns(&read.warnings, "It was turned off.");
        let boltzmann = |energy: f64| (-energy / (8.617333262e-5 * 900.0)).exp();
        let want = 3.43e-10_f64.powi(2) * 1e12 * boltzmann(0.8) / 2.0 / (1.0 + 6.0 * boltzmann(0.3));
        assert_near(point(&json!(read.problem)).dv[0][0], want, 1e-9 * want);
    }
}

#[test]
fn a_saddle_that_was_run_again_by_itself_is_no_new_state() {
    let nickel = Nickel::new(108, 1);
    let band = nickel.band("vacancy-jump", &[0.0, 1.0, 0.0]);
    let read = nickel.read([file("hop.xyz", &band), file("top.xyz", &band[1..2])]);
    assert_left_out(&read, "top.xyz", "at the saddle of hop.xyz");
    assert!(read.problem.defect.is_none());
}

#[test]
fn a_longer_jump_raises_the_cutoff_and_a_further_pair_the_shells() {
    let nickel = Nickel::new(256, 1);
    let mut wider = nickel.document.clone();
    wider["network"]["cutoff"] = json!(3.5);
    let folders = written(&wider, json!({"atoms": 256, "solute": "Si"}));
    let (vacancy, pair) = (nickel.state("vacancy").energy.unwrap(), nickel.state("pair-1nn").energy.unwrap());

    let far = nickel.read([file("far.xyz", &[folders["pair-2nn"].cells[0].at(pair + 0.125)])]);
    assert_eq!(row(&far, "far.xyz").gives, ["pair 2nn 0.025 eV"]);
    assert_eq!(json!(far.problem)["solute"]["shells"], 2);

    let (_, long) = folders.iter().find(|(name, _)| name.starts_with("vacancy-jump-2nn")).unwrap();
    let long: Vec<Cell> =
        long.cells.iter().zip_eq([0.0, 2.0, 0.0]).map(|(cell, energy)| cell.at(vacancy + energy)).collect();
    let read = nickel
        .read([file("long.xyz", &long), file("short.xyz", &nickel.band("vacancy-jump", &[0.0, 1.0, 0.0]))]);
    assert_warns(&read.warnings, "The cutoff was raised");
    let host_jumps =
        classes(&json!(read.problem)).into_iter().filter(|class| class.kind.list() == "vacancy.jumps");
    assert_eq!(host_jumps.map(|class| class.barrier.unwrap()).collect::<Vec<_>>(), [1.0, 2.0]);
}

#[test]
fn runs_at_another_lattice_constant_are_read_with_a_warning() {
    let nickel = Nickel::new(108, 1);
    let stretched = |name: &str| {
        let mut cell = nickel.state(name);
        cell.lattice *= 1.03;
        cell.atoms.iter_mut().for_each(|(_, point)| *point *= 1.03);
        file(&format!("{name}.xyz"), &[cell])
    };
    let read = read(&nickel.document, &["perfect", "vacancy"].map(stretched));
    assert_warns(&read.warnings, "differs from the document's by 3.0 %");
    assert_eq!(json!(read.problem)["vacancy"]["formation"]["energy"], Nickel::FORMATION);
}
