//! Version 2's inherited numbers, and credits that follow the data.

use latticewalk::Code;
use latticewalk::document::{Inherit, Problem, from_json};
use latticewalk::solver::Solver;

use crate::support::*;

fn sample() -> Problem {
    Solver::new().open_file(&fixture("v2/inherited.json"), "", None).unwrap().problem
}

#[track_caller]
fn assert_same_drag(got: &Problem, want: &Problem) {
    let [got, want] = [got, want].map(|problem| Solver::new().solve(problem).unwrap().points.remove(0));
    assert_same_rows(&got.lss, &want.lss, 1e-10);
    assert_same_rows(&got.lsv, &want.lsv, 1e-10);
}

/// The same with every number given, by the rule of interpolation: the pair's prefactor p = 1.44 and energy E = −0.2 eV give a
/// dissociation the frequency ν0/√p and the barrier of the bare jump less E/2, and an exchange the bare numbers.
fn written_out(bare_frequency: f64) -> Problem {
    let mut problem = sample();
    problem.vacancy.as_mut().unwrap().jumps.as_mut().unwrap()[0].frequency = Some(bare_frequency);
    let solute = problem.solute.as_mut().unwrap();
    solute.exchanges[0].frequency = Some(bare_frequency);
    solute.jumps[0].frequency = Some(bare_frequency / 1.2);
    solute.jumps[1].barrier = Some(0.8);
    problem
}

#[test]
fn an_inherited_number_follows_the_bare_jump() {
    let mut problem = sample();
    assert_eq!(problem.solute.as_ref().unwrap().exchanges[0].inherit, Some(Inherit::Frequency));
    for frequency in [10.8, 2.0] {
        problem.vacancy.as_mut().unwrap().jumps.as_mut().unwrap()[0].frequency = Some(frequency);
        assert_same_drag(&problem, &written_out(frequency));
    }
}

#[test]
fn it_stays_inherited_through_json_and_a_worksheet() {
    let json = serde_json::to_string(&sample()).unwrap();
    assert!(json.contains(r#""barrier":0.55,"inherit":"frequency""#), "{json}");
    assert_eq!(from_json::<Problem>(&json).unwrap(), sample());
    let sheet = Solver::new().worksheet(&sample()).unwrap();
    for sheet in [sheet.into_bytes(), fixture("v2/worksheet.csv")] {
        let back = Solver::new().open_file(&sheet, "", Some(&sample())).unwrap().problem;
        assert_same_drag(&back, &sample());
        assert_eq!(
            (back.solute.unwrap().exchanges[0].inherit, back.title),
            (Some(Inherit::Frequency), sample().title)
        );
    }
}

#[test]
fn a_number_that_is_given_is_not_inherited_and_version_one_inherits_none() {
    let json = String::from_utf8(fixture("v2/inherited.json")).unwrap();
    let typed: Problem =
        from_json(&json.replace(r#""barrier": 0.55,"#, r#""barrier": 0.55, "frequency": 3,"#)).unwrap();
    assert_eq!(typed.solute.unwrap().exchanges[0].frequency, Some(3.0));
    let mut mislabelled = sample();
    mislabelled.version = 1;
    assert_eq!(Solver::new().solve(&mislabelled).unwrap_err().path, "solute.jumps[0].inherit");
}

#[test]
fn the_first_release_s_document_refuses_what_it_cannot_hold() {
    let refusal = open(fixture("v2/inherited.json"), None).unwrap_err();
    assert_eq!(refusal.code, Code::Unsupported);
    assert!(refusal.message.contains("latticewalk::document::Problem"));
}

#[test]
fn other_energies_are_not_credited_to_the_old_source() {
    let sheet = "kind,energy,solute,vacancy\npair,-0.05,[0 0 0],[1 0 0]";
    let once = open(sheet, Some(&preset("al-sn"))).unwrap().problem;
    let twice = open(sheet.replace("05", "06"), Some(&once)).unwrap().problem;
    for problem in [once, twice] {
        assert_eq!(problem.title.as_deref(), Some("Sn in Al (modified)"));
        assert!(problem.source.unwrap().starts_with("Modified from: DFT data of Wu"));
    }
}
