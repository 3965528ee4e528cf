//! The ranking and the bands, against central differences.

use itertools::Itertools;
use latticewalk::problem::document::{Formation, SiteEntry};
use latticewalk::problem::results::{Class, ClassKind, Origin};
use latticewalk::report::{Curve, Direction, Effect, ReportOptions, report, sensitivity};
use latticewalk::{Problem, Solver};
use serde_json::json;

use crate::support::*;

const STEP: f64 = 1e-4;
const TEMPERATURE: f64 = 700.0;

/// The document with one class's number raised, and listed if it was not.
fn nudged(problem: &Problem, class: Option<&Class>, step: f64) -> Problem {
    let mut document = serde_json::to_value(problem).unwrap();
    let Some(class) = class else {
        document["vacancy"]["formation"]["energy"] =
            json!(document["vacancy"]["formation"]["energy"].as_f64().unwrap() + step);
        return serde_json::from_value(document).unwrap();
    };
    let mut entry = serde_json::to_value(&class.member).unwrap();
    match class.barrier {
        Some(barrier) => {
            (entry["barrier"], entry["frequency"]) = (json!(barrier + step), json!(class.frequency))
        }
        None => {
            (entry["energy"], entry["prefactor"]) =
                (json!(class.energy.unwrap() + step), json!(class.prefactor))
        }
    }
    let list = match class.kind {
        ClassKind::VacancySite => &mut document["vacancy"]["sites"],
        ClassKind::VacancyJump => &mut document["vacancy"]["jumps"],
        ClassKind::SoluteSite => &mut document["solute"]["sites"],
        ClassKind::Pair => &mut document["solute"]["pairs"],
        ClassKind::SoluteJump => &mut document["solute"]["jumps"],
        ClassKind::Exchange => &mut document["solute"]["exchanges"],
    };
    let mut entries = list.as_array().cloned().unwrap_or_default();
    match class.entries.first() {
        Some(&index) => entries[index] = entry,
        None => entries.push(entry),
    }
    *list = entries.into();
    serde_json::from_value(document).unwrap()
}

/// An hcp alloy with one shell, and an omega alloy whose two classes of site differ. The energies are invented.
fn alloys() -> [Problem; 2] {
    let (mut hcp, mut omega) = (preset("hcp-alloy"), preset("omega-tracer"));
    let solute = hcp.solute.as_mut().unwrap();
    solute.shells = Some(1);
    solute.pairs.truncate(2);
    let site = |energy| vec![SiteEntry { at: vec![0.0; 3], energy: Some(energy), prefactor: Some(1.3) }];
    let vacancy = omega.vacancy.as_mut().unwrap();
    vacancy.sites = site(0.06);
    vacancy
        .jumps
        .iter_mut()
        .flatten()
        .zip_eq([0.5, 0.55, 0.48, 0.52])
        .for_each(|(jump, barrier)| jump.barrier = Some(barrier));
    omega.solute.get_or_insert_default().sites = site(-0.05);
    [hcp, omega].map(|mut problem| {
        problem.vacancy.as_mut().unwrap().formation = Some(Formation { energy: 0.9, entropy: Some(1.0) });
        Problem { temperatures: vec![TEMPERATURE], accuracy: Some(1e-10), ..problem }
    })
}

fn curves(direction: &Direction) -> [&Curve; 5] {
    let [solute, host] =
        [&direction.solute_diffusivity, &direction.self_diffusivity].map(|curve| curve.as_ref().unwrap());
    [solute, &direction.drag, host, &direction.correlation, &direction.lss]
}

/// For each direction, the slopes of its curves: of the drag itself, and of the logarithms of the rest.
fn differences(solver: &mut Solver, problem: &Problem, class: Option<&Class>) -> Vec<[f64; 5]> {
    let [up, down] = [STEP, -STEP]
        .map(|step| report(solver, &nudged(problem, class, step), ReportOptions::default()).unwrap());
    let slope =
        |k: usize, up: f64, down: f64| if k == 1 { up - down } else { (up / down).ln() } / (2.0 * STEP);
    let slopes =
        |(up, down)| std::array::from_fn(|k| slope(k, curves(up)[k].values[0], curves(down)[k].values[0]));
    up.directions.iter().zip_eq(&down.directions).map(slopes).collect()
}

#[test]
fn effects_and_bands_match_finite_differences() {
    for problem in alloys() {
        let solver = &mut Solver::new();
        let classes = solver.analyze(&problem).unwrap().classes;
        let rankings = sensitivity(solver, &problem, TEMPERATURE).unwrap().directions;
        assert!(
            rankings.len() == 2
                && rankings[0].effects.iter().any(|effect| effect.origin == Origin::Interpolated)
        );

        let mut variances = [[0.0; 5]; 2];
        for &Effect { class, .. } in &rankings[0].effects {
            for (index, slopes) in
                differences(solver, &problem, class.map(|k| &classes[k])).iter().enumerate()
            {
                let effect = rankings[index].effects.iter().find(|effect| effect.class == class).unwrap();
                assert!(
                    (effect.diffusivity - slopes[0]).abs() < 1e-4 && (effect.drag - slopes[1]).abs() < 1e-4,
                    "{effect:?} {slopes:?}"
                );
                variances[index]
                    .iter_mut()
                    .zip_eq(slopes)
                    .for_each(|(variance, slope)| *variance += slope * slope);
            }
        }
        let banded = report(solver, &problem, ReportOptions { uncertainty: Some(0.02) }).unwrap();
        for (direction, variances) in banded.directions.iter().zip_eq(variances) {
            for (k, (curve, variance)) in curves(direction).into_iter().zip_eq(variances).enumerate() {
                let (low, high) = (curve.low.as_ref().unwrap()[0], curve.high.as_ref().unwrap()[0]);
                assert_close(
                    if k == 1 { high - low } else { (high / low).ln() } / 2.0,
                    0.02 * variance.sqrt(),
                    1e-4,
                );
            }
        }
    }
}

#[test]
fn effects_come_ranked() {
    let effects =
        sensitivity(&mut Solver::new(), &preset("ni-si"), 900.0).unwrap().directions.remove(0).effects;
    assert!(effects.is_sorted_by(|a, b| a.diffusivity.abs() >= b.diffusivity.abs()));
    let mut by_drag = effects.clone();
    by_drag.sort_by_key(|effect| effect.drag_rank);
    assert!(by_drag[0].drag_rank == 1 && by_drag.is_sorted_by(|a, b| a.drag.abs() >= b.drag.abs()));
}

/// The wurtzite tracer has f = 1/2 in every direction, but its jump along c matters only along c.
#[test]
fn directions_that_are_equal_by_accident_are_ranked_apart() {
    let rankings = sensitivity(&mut Solver::new(), &preset("wurtzite-tracer"), 900.0).unwrap().directions;
    assert_eq!(
        rankings.iter().map(|ranking| (ranking.label.as_str(), ranking.effects.len())).collect::<Vec<_>>(),
        [("⊥ z", 2), ("∥ z", 2)]
    );
}
