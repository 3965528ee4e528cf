//! Worksheets of a `defect`, and the samples of what users store.

use latticewalk::document::{Inherit, Problem, from_json};
use latticewalk::presets;
use latticewalk::solver::Solver;
use serde_json::json;

use crate::support::{Random, assert_agree, case, deviation, file, mechanism, mechanisms, point, typed};

fn read(sheet: &str, into: &Problem) -> latticewalk::Result<Problem> {
    Ok(Solver::new().open_file(sheet.as_bytes(), "sheet.csv", Some(into))?.problem)
}

fn bare(problem: &Problem) -> Problem {
    let mut bare = Problem::new(problem.crystal.clone());
    bare.temperatures.clone_from(&problem.temperatures);
    bare
}

#[test]
fn a_sheet_comes_back_whole_into_its_document_or_into_the_bare_crystal() {
    let invented = mechanisms()
        .into_iter()
        .zip(0..)
        .map(|((document, _), seed)| typed(&Random::new(seed).alloy(&document, 0.2)));
    for problem in invented.chain(["fe-cu-dumbbell", "zr-fe", "fe-c"].map(|id| presets::problem(id).unwrap()))
    {
        let sheet = Solver::new().worksheet(&problem).unwrap();
        for into in [problem.clone(), bare(&problem)] {
            assert_agree(&point(&json!(read(&sheet, &into).unwrap())), &point(&json!(problem)));
        }
    }
}

#[test]
fn an_empty_sheet_keeps_every_state_and_jump() {
    for (document, _) in mechanisms() {
        let sheet = Solver::new().worksheet(&typed(&document)).unwrap();
        assert!(sheet.contains(",,,needed,"));
        let back = read(&sheet, &bare(&typed(&document))).unwrap();
        assert_eq!(Solver::new().worksheet(&back).unwrap(), sheet);
    }
}

#[test]
fn a_half_filled_row_inherits_if_the_lone_defect_has_that_jump() {
    let problem = typed(&mechanism("diamond-tracer", json!({"kind": "kick-out"})));
    let sheet = Solver::new().worksheet(&problem).unwrap().replace(",,,needed", ",0.4,,needed").replacen(
        ",,,interpolated",
        ",0.5,,interpolated",
        1,
    );
    let opened = Solver::new().open_file(sheet.as_bytes(), "", Some(&problem)).unwrap();
    let jumps = opened.problem.solute.unwrap().jumps;
    let found: Vec<_> = jumps.iter().map(|jump| (jump.barrier, jump.inherit)).collect();
    assert_eq!(found, [(Some(0.5), Some(Inherit::Frequency)), (Some(0.4), None)]);
    assert!(opened.warnings[0].message.contains("1 THz"));
}

#[test]
fn a_damaged_row_is_refused_by_its_line() {
    let carbon = presets::problem("fe-c").unwrap();
    let sheet = Solver::new().worksheet(&carbon).unwrap();
    let last_line = sheet.lines().count();
    for (from, to, words) in [
        ("] to [", "] [", "list of moves"),
        ("] C,[", "],[", "no species"),
        ("to [0.5 0.5 1]", "to [0.5 0.25 1]", "not listed"),
    ] {
        let error = read(&sheet.replace(from, to), &carbon).unwrap_err();
        assert!(error.line == Some(last_line) && error.message.contains(words), "{error}");
    }
}

#[test]
fn a_sheet_of_one_form_does_not_replace_the_energies_of_the_other() {
    let [vacancy, carbon] = ["ni-si", "fe-c"].map(|id| presets::problem(id).unwrap());
    for (from, into) in [(&vacancy, &carbon), (&carbon, &vacancy)] {
        assert!(
            read(&Solver::new().worksheet(from).unwrap(), into)
                .unwrap_err()
                .message
                .contains("The sheet is for")
        );
    }
}

#[test]
fn a_species_name_stays_text() {
    let problem =
        typed(&mechanism("fcc-tracer", json!({"kind": "interstitial", "species": "=SUM(1,2) and \"x\""})));
    let sheet = Solver::new().worksheet(&problem).unwrap();
    assert!(!sheet.contains(",=") && !sheet.contains(",\"="));
    assert_eq!(read(&sheet, &bare(&problem)).unwrap().defect.unwrap().states, problem.defect.unwrap().states);
}

/// They all hold the case defect/kick-out.
#[test]
fn the_stored_samples_open_whole() {
    let document: Problem = from_json(&file("fixtures/v2/defect.json")).unwrap();
    for name in ["defect.json", "defect-worksheet.csv", "defect-results.csv"] {
        let opened = point(&json!(read(&file(&format!("fixtures/v2/{name}")), &bare(&document)).unwrap()));
        assert!(
            deviation(&opened, &case("defect/kick-out")["expect"]["points"][0]) <= opened.error,
            "{name}"
        );
    }
}
