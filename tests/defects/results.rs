//! What follows from a solution, for any defect.

use itertools::Itertools;
use latticewalk::document::{ClassKind, from_json};
use latticewalk::presets;
use latticewalk::report::ReportOptions;
use latticewalk::results::{AtomRole, GreenTable, Mover};
use latticewalk::solver::Solver;
use serde_json::{Value, json};

use crate::support::{BOLTZMANN, assert_near, classes, document, listing, mechanism, numbers, point, typed};

fn fields(document: &Value) -> Vec<String> {
    json!(point(document)).as_object().unwrap().keys().cloned().collect()
}

#[test]
fn a_point_has_only_what_its_problem_has() {
    let sorted = |mut names: Vec<String>| {
        names.sort();
        names
    };
    assert_eq!(sorted(fields(&document("lone/bcc-octahedral"))), ["Dv", "error", "temperature"]);
    assert_eq!(
        sorted(fields(&document("defect/fcc-trap"))),
        ["Dv", "L1vv", "Lss", "Lsv", "bound", "error", "temperature"]
    );
    let warnings = |name: &str| Solver::new().solve(&typed(&document(name))).unwrap().warnings;
    assert_eq!((warnings("lone/bcc-octahedral"), warnings("defect/fcc-trap")), (vec![], vec![]));
    assert!(warnings("lone/channels")[0].message.contains("chains"));
}

/// Each of the 12 neighbours adds w − 1. The hole's −1 is cancelled by κ.
#[test]
fn bound_counts_the_extra_vacancies_in_version_one_too() {
    let mut problem = presets::problem("al-sn").unwrap();
    problem.temperatures = vec![700.0];
    let pair = &problem.solute.as_ref().unwrap().pairs[0];
    let weight = pair.prefactor.unwrap_or(1.0) * (-pair.energy.unwrap() / (BOLTZMANN * 700.0)).exp();
    assert_near(
        Solver::new().solve(&problem).unwrap().points[0].bound.unwrap(),
        12.0 * (weight - 1.0),
        1e-12 * weight,
    );
}

fn green(document: &Value, request: Value) -> latticewalk::Result<GreenTable> {
    Solver::new().green_function(&typed(document), &from_json(&request.to_string()).unwrap())
}

/// The octahedral voids of fcc are an fcc lattice, whose on-site value at 1 THz is −0.11205510 ps (Watson's integral).
#[test]
fn an_interstitial_s_green_function_is_that_of_its_voids() {
    let table = green(
        &mechanism("fcc-tracer", json!({"kind": "interstitial", "at": ["octahedral"]})),
        json!({"range": 2.5}),
    )
    .unwrap();
    assert_eq!(table.values.len(), 2);
    assert_near(table.values[0].value, -0.11205510, 1e-8);
}

/// The defining equation at the source: Σ_b ω(a → b) (g_ba − g_aa) = 1, with all states of equal weight.
#[test]
fn a_dumbbell_s_green_function_is_between_states() {
    let dumbbell = mechanism("bcc-tracer", json!({"kind": "dumbbell"}));
    let mut balance = 0.0;
    for jump in classes(&dumbbell).iter().filter(|class| class.kind == ClassKind::DefectJump) {
        let (start, moves) = (jump.member.start.clone().unwrap(), jump.member.moves.clone().unwrap());
        let is_whole = |at: &Vec<f64>| at.iter().all(|x| x.fract() == 0.0);
        let atoms: Vec<Value> = moves
            .iter()
            .filter(|own| !is_whole(&own.to))
            .map(|own| json!({"species": "A", "position": own.to}))
            .collect();
        let site = moves.iter().map(|own| &own.from).find(|at| is_whole(at)).unwrap_or(&start.vacant[0]);
        let pairs =
            json!([{"from": start, "to": start}, {"from": start, "to": {"vacant": [site], "atoms": atoms}}]);
        let values = green(&dumbbell, json!({"pairs": pairs})).unwrap().values;
        balance += jump.multiplicity as f64 * (values[1].value - values[0].value);
    }
    assert_near(balance, 1.0, 1e-7);

    let same_site = green(&dumbbell, json!({"range": 0.1})).unwrap().values;
    assert_eq!(same_site.len(), 3, "the same axis, and those at 60° and at 90°");
    assert!(
        same_site
            .iter()
            .all(|value| value.distance < 1e-9 && value.continuum.is_none() && value.to_state.is_some())
    );
    let error = green(&dumbbell, json!({"pairs": [{"from": [0, 0, 0], "to": [1, 0, 0]}]})).unwrap_err();
    assert!(error.path == "pairs[0].from" && error.message.contains("6 states"), "{error}");
}

#[test]
fn derivatives_are_the_differences_of_solves() {
    const STEP: f64 = 2e-5;
    for name in
        ["defect/kick-out", "defect/square-dumbbell-alloy", "defect/fcc-oversized", "lone/hcp-octa-tetra"]
    {
        let mut alloy = listing(&document(name), |class| (!class.entries.is_empty()).then(|| numbers(class)));
        alloy["accuracy"] = json!(1e-11);
        let derivatives = Solver::new().derivatives(&typed(&alloy)).unwrap().remove(0);
        let (all, middle) = (classes(&alloy), point(&alloy));
        assert_eq!(derivatives.len(), all.len());
        for (changed, derivative) in all.iter().zip_eq(derivatives) {
            let [up, down] = [STEP, -STEP].map(|step| {
                point(&listing(&alloy, |class| {
                    let (energy, factor) = numbers(class);
                    (class == changed)
                        .then_some((energy + step, factor))
                        .or((!class.entries.is_empty()).then_some((energy, factor)))
                }))
            });
            let beta = 1.0 / (BOLTZMANN * middle.temperature);
            assert_near(
                derivative.dv[0][0],
                (up.dv[0][0] - down.dv[0][0]) / (2.0 * STEP),
                1e-5 * beta * middle.dv[0][0],
            );
            if middle.has_solute() {
                assert_near(
                    derivative.lss[0][0],
                    (up.lss[0][0] - down.lss[0][0]) / (2.0 * STEP),
                    1e-5 * beta * middle.lss[0][0],
                );
            }
        }
    }
}

/// With one barrier, d ln D / dE = −1/kT, and a band of σ is a factor of exp(σ/kT).
#[test]
fn with_no_solute_that_moves_it_is_dv_that_is_ranked_and_banded() {
    let mut carbon = presets::problem("fe-c").unwrap();
    carbon.temperatures = vec![900.0];
    let beta = 1.0 / (BOLTZMANN * 900.0);
    let ranking = Solver::new().sensitivity(&carbon, 900.0).unwrap();
    assert_eq!((ranking.of, ranking.directions[0].effects.len()), (Mover::Defect, 1));
    assert_near(ranking.directions[0].effects[0].diffusivity, -beta, 1e-6 * beta);
    let dv = Solver::new()
        .report(&carbon, ReportOptions { uncertainty: Some(0.02) })
        .unwrap()
        .directions
        .remove(0)
        .dv;
    assert_near(dv.high.unwrap()[0] / dv.values[0], (0.02 * beta).exp(), 1e-6);

    let trap = typed(&document("defect/fcc-trap"));
    assert_eq!(Solver::new().sensitivity(&trap, 900.0).unwrap().of, Mover::Defect);
    let report = Solver::new().report(&trap, ReportOptions::default()).unwrap();
    assert_near(
        report.directions[0].l1vv.as_ref().unwrap().values[0] / report.points[0].l1vv[0][0],
        1.0,
        1e-12,
    );
}

/// A bcc site has six ⟨110⟩ dumbbells, and the host's tracer has no entry of the solute's.
#[test]
fn a_formation_energy_gives_the_concentration_and_the_self_diffusivity() {
    let mut alloy = document("defect/fe-cr-dumbbell");
    alloy["defect"]["formation"] = json!({"energy": 4.0});
    let mut host = alloy.clone();
    host.as_object_mut().unwrap().remove("solute");
    let report = Solver::new().report(&typed(&alloy), ReportOptions::default()).unwrap();
    let concentration = 6.0 * (-4.0 / (BOLTZMANN * report.points[0].temperature)).exp();
    assert_near(report.vacancy_concentration.unwrap()[0] / concentration, 1.0, 1e-12);
    let own = report.directions[0].self_diffusivity.as_ref().unwrap().values[0];
    assert_near(own / (concentration * point(&host).lss[0][0]), 1.0, 1e-8);
}

#[test]
fn a_picture_has_the_atoms_that_move_in_either_form() {
    let moving = |id: &str, kind: ClassKind| {
        let (problem, mut solver) = (presets::problem(id).unwrap(), Solver::new());
        let class =
            solver.analyze(&problem).unwrap().classes.iter().position(|class| class.kind == kind).unwrap();
        let picture = solver.picture(&problem, class).unwrap();
        assert!(picture.atoms.len() > 12 && picture.vacant.len() == 1);
        picture.atoms.iter().filter(|atom| atom.to.is_some()).map(|atom| atom.role).collect::<Vec<_>>()
    };
    assert_eq!(
        moving("fe-cr-dumbbell", ClassKind::DefectJump),
        [AtomRole::Added, AtomRole::Added, AtomRole::Host]
    );
    assert_eq!(moving("ni-si", ClassKind::Exchange), [AtomRole::Solute]);
    assert_eq!(Solver::new().picture(&presets::problem("fe-c").unwrap(), 2).unwrap_err().path, "class");
}
