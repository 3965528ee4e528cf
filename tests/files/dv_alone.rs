//! What is shown, fitted and exported where Dv is all that is known, or one direction is far slower than another.

use itertools::Itertools;
use latticewalk::formats::{ExportOptions, export_table};
use latticewalk::problem::document::Vacancy;
use latticewalk::problem::{BOLTZMANN, from_json};
use latticewalk::report::{Conditions, Report, ReportOptions, onsager_matrix, report, sensitivity, tensors};
use latticewalk::{Code, Problem, Solver};
use nalgebra::{Rotation3, Vector3};
use serde_json::json;

use crate::support::*;

const WITH_BANDS: ReportOptions = ReportOptions { uncertainty: Some(0.02) };
/// The barrier along z, in eV.
const FAST: f64 = 0.3;

/// A tetragonal crystal with c = 2.5 Å and one vacancy in a million sites. With no barrier across, it is chains.
fn tetragonal(across: Option<f64>, temperatures: &[f64]) -> Problem {
    let jump = |to, barrier| json!({"from": [0, 0, 0], "to": to, "barrier": barrier, "frequency": 1});
    let jumps: Vec<_> =
        [jump([0, 0, 1], FAST)].into_iter().chain(across.map(|x| jump([1, 0, 0], x))).collect();
    let document = json!({
        "version": 1,
        "crystal": {"lattice": [[3, 0, 0], [0, 3, 0], [0, 0, 2.5]], "sites": [{"species": "A", "position": [0, 0, 0]}]},
        "network": {"species": "A", "cutoff": if across.is_some() { 3.1 } else { 2.6 }},
        "vacancy": {"jumps": jumps, "concentration": 1e-6},
        "temperatures": temperatures,
    });
    from_json(&document.to_string()).unwrap()
}

/// On a chain, Dv = c² ν exp(−E/kT).
fn along_chain(temperature: f64) -> f64 {
    6.25e-8 * (-FAST / (BOLTZMANN * temperature)).exp()
}

fn reported(problem: &Problem) -> Report {
    report(&mut Solver::new(), problem, WITH_BANDS).unwrap()
}

#[test]
fn chains_have_a_curve_and_a_fit_of_dv_and_of_nothing_else() {
    let report = reported(&tetragonal(None, &[300.0, 900.0]));
    let [chain] = &report.directions[..] else { panic!("{:?}", report.directions) };
    assert_eq!(chain.label, "∥ z");
    assert_close(chain.dv.values[0], along_chain(300.0), 1e-12);
    assert_close(chain.dv.fit.unwrap().q, FAST, 1e-12);
    assert!(chain.dv.digits[0] >= 9 && chain.drag_reversals.is_empty());
    let diffusivities = chain.solute_diffusivity.iter().chain(&chain.self_diffusivity);
    for curve in diffusivities.chain([&chain.lss, &chain.drag, &chain.correlation]) {
        let numbers = [&curve.values, curve.low.as_ref().unwrap(), curve.high.as_ref().unwrap()];
        assert!(numbers.into_iter().flatten().all(|number| number.is_nan()), "{curve:?}");
        assert_eq!((&curve.digits[..], curve.fit), (&[0, 0][..], None));
    }
    assert_eq!(report.warnings.len(), 1);
    assert_warns(&report.warnings, "only Dv");
}

#[test]
fn at_one_temperature_chains_give_dv_and_no_ranking() {
    let (solver, chains) = (&mut Solver::new(), tetragonal(None, &[500.0]));
    let shown = tensors(solver, &chains, 500.0).unwrap();
    assert_close(shown.dv.principal[2].value, along_chain(500.0), 1e-12);
    assert!(shown.lss.values[2][2].is_nan() && shown.drag.principal[2].value.is_nan());

    let mut lvv = |solute_concentration| {
        let conditions = Conditions { temperature: 500.0, solute_concentration, vacancy_concentration: None };
        onsager_matrix(solver, &chains, conditions).unwrap().lvv.values[2][2]
    };
    assert!(lvv(0.01).is_nan());
    assert_close(lvv(0.0), 1e-6 * along_chain(500.0) / (22.5e-30 * BOLTZMANN * 500.0), 1e-12);
    assert_eq!(sensitivity(solver, &chains, 500.0).unwrap_err().code, Code::Disconnected);
}

/// At 5.5 K the two rates differ by e^633, which is past the limit for all but Dv.
#[test]
fn a_point_with_dv_alone_changes_no_other_fit_or_band() {
    let [warm, mixed] = [&[3000.0, 4000.0][..], &[3000.0, 4000.0, 5.5]]
        .map(|temperatures| reported(&tetragonal(Some(0.6), temperatures)).directions);
    assert_eq!((warm.len(), mixed.len()), (2, 2));
    for (warm, mixed) in warm.iter().zip_eq(&mixed) {
        assert_close(mixed.lss.fit.unwrap().q, warm.lss.fit.unwrap().q, 1e-7);
        let [warm_low, low] = [warm, mixed].map(|direction| direction.lss.low.as_ref().unwrap());
        assert_close(low[1], warm_low[1], 1e-7);
        assert!(low[2].is_nan() && mixed.drag.values[2].is_nan() && mixed.drag_reversals.is_empty());
    }
    assert_close(mixed[1].dv.values[2], along_chain(5.5), 1e-9);
    assert!(mixed[1].dv.digits[2] >= 9);
}

/// A mesh of two divisions is far too coarse for rates that differ by 1e5.
#[test]
fn a_point_without_digits_keeps_dv_and_nothing_rests_on_the_rest() {
    let mut problem = tetragonal(Some(0.6), &[280.0, 300.0, 320.0]);
    problem.integration = Some(from_json(r#"{"mesh": [2, 2, 2]}"#).unwrap());
    let report = reported(&problem);
    assert!(
        report.points.iter().all(|point| point.has_solute() && point.error >= 0.5),
        "{:?}",
        report.points
    );
    for direction in &report.directions {
        assert!(direction.lss.fit.is_none() && direction.drag_reversals.is_empty());
        assert!(direction.drag.values[1].is_nan() && direction.dv.digits[1] >= 9);
    }
    assert_close(report.directions[1].dv.fit.unwrap().q, FAST, 1e-9);
    assert_eq!(sensitivity(&mut Solver::new(), &problem, 300.0).unwrap_err().path, "temperature");
}

/// Dv across the chains is 3e-8 of that along them, and so is lost in an error of 1e-4 but not in its own.
#[test]
fn a_slow_direction_oblique_to_a_fast_one_keeps_dv_and_has_no_made_up_drag() {
    let mut problem = Problem { accuracy: Some(1e-4), ..tetragonal(Some(0.6), &[200.0]) };
    let turn = Rotation3::from_euler_angles(0.4, 1.0, -0.7);
    for row in &mut problem.crystal.lattice {
        *row = (turn * Vector3::from_row_slice(row)).as_slice().into();
    }
    let report = report(&mut Solver::new(), &problem, ReportOptions::default()).unwrap();
    let across = &report.directions[0];
    assert_eq!(across.label, "⊥ [0 0 1]");
    assert_close(across.dv.values[0], 9e-8 * (-0.6 / (BOLTZMANN * 200.0)).exp(), 1e-5);
    // A tracer has Lsv = −Dv, and f ≤ 1.
    assert!(across.drag.values[0].is_nan() || across.drag.digits[0] > 0 && across.drag.values[0] < -0.9);
}

#[test]
fn a_solute_that_cannot_move_is_not_told_to_raise_the_temperature() {
    let mut problem = preset("al-sn");
    problem.solute.as_mut().unwrap().exchanges[0].frequency = Some(0.0);
    assert_eq!(sensitivity(&mut Solver::new(), &problem, 900.0).unwrap_err().path, "solute");
}

#[test]
fn exports_leave_unknown_cells_empty() {
    let problem = tetragonal(None, &[300.0]);
    let text = export_table(&mut Solver::new(), &problem, ExportOptions::default()).unwrap();
    let rows: Vec<Vec<_>> = text.lines().rev().take(2).map(|line| line.split(',').collect()).collect();
    let cell = |name: &str| rows[0][rows[1].iter().position(|heading| *heading == name).unwrap()];
    assert_close(cell("Dv zz (m²/s)").parse().unwrap(), along_chain(300.0), 1e-12);
    assert_eq!([cell("Lss zz (m²/s)"), cell("drag ∥ z"), cell("D self ∥ z (m²/s)")], [""; 3]);
}

#[test]
fn the_program_shows_dv_to_its_own_digits() {
    let folder = Folder::new("dv-alone");
    let mut mixed = tetragonal(Some(0.6), &[5.5, 3000.0]);
    mixed.vacancy = mixed.vacancy.map(|vacancy| Vacancy { concentration: None, ..vacancy });
    folder.write("mixed.json", &serde_json::to_string(&mixed).unwrap());
    folder.write("chains.json", &serde_json::to_string(&tetragonal(None, &[300.0])).unwrap());

    let chains = folder.output("solve chains.json --tensors --uncertainty 0.02");
    assert!(chains.contains(&format!("{:.7e}", along_chain(300.0))) && !chains.contains('?'), "{chains}");
    let mixed = folder.output("solve mixed.json");
    let row = mixed.lines().rfind(|line| line.trim().starts_with("5.5")).unwrap();
    assert_eq!(
        row.split_whitespace().collect::<Vec<_>>(),
        ["5.5", "?", &format!("{:.7e}", along_chain(5.5)), "?", "?"]
    );
    assert!(folder.output("onsager chains.json --solute-concentration 0.01").contains("is not known"));
}
