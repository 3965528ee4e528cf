//! What must hold for any dipoles. All of them here are invented.

use itertools::Itertools;
use latticewalk::solver::Solver;
use nalgebra::Rotation3;
use serde_json::{Value, json};

use crate::straining::*;
use crate::support::{Random, assert_agree, assert_near, classes, deviation, document, point, typed};

/// Each kind of channel, of mechanism and of missing part; layers, chains, and a solute 1e17 times the slower.
const VARIED: [&str; 18] = [
    "alloy/bismuth",
    "alloy/garnet",
    "alloy/hcp-short",
    "alloy/monoclinic",
    "alloy/triclinic",
    "alloy/two-site",
    "alloy/zno-zn",
    "planar/honeycomb",
    "planar/oblique",
    "lone/channels",
    "defect/fcc-oversized",
    "defect/kick-out",
    "defect/midpoint-alloy",
    "defect/omega-trap",
    "defect/square-dumbbell-alloy",
    "defect/vacancy-bare-saddle",
    "hard/exchange-1e-17",
    "hard/hcp-no-basal",
];

/// The response along a random strain must equal five-point differences of solutions about the document's own.
#[track_caller]
fn assert_equals_differences(name: &str, document: &Value, method: Method, random: &mut Random) {
    /// What the differences themselves are off by, from their step and from the solutions' errors.
    const NOISE: f64 = 1e-8;
    let (got, taken) = response_and_method(document);
    assert_eq!(taken, method, "{name}");
    let dimension = dimension(document);
    let direction = symmetric(random, dimension, 1.0 / (dimension * dimension) as f64);
    let own = if document["strain"].is_null() { &direction * 0.0 } else { matrix(&document["strain"]) };
    let step = 2e-7 * got.temperature;
    let fine = with(document, json!({"accuracy": 1e-11}));
    let samples =
        [1.0, -1.0, 2.0, -2.0].map(|steps| json!(strained(&fine, &(&own + &direction * (steps * step)))));

    let slopes = json!(got);
    let want = each_tensor(&slopes, |name| {
        let [ahead, behind, far_ahead, far_behind] = samples.each_ref().map(|sample| matrix(&sample[name]));
        ((ahead - behind) * 8.0 - (far_ahead - far_behind)) / (12.0 * step)
    });
    let off =
        response_deviation(&each_tensor(&slopes, |name| along(&slopes[name], &direction)), &want, &slopes);
    assert!(
        got.error <= 1e-6 && off <= got.error.max(NOISE),
        "{name}: off by {off:e}, claims {:e}",
        got.error
    );
}

#[test]
fn the_response_equals_differences_of_strained_solutions() {
    let mut random = Random::new(1);
    for name in VARIED {
        let dressed = with_dipoles(&document(name), &mut random);
        assert_equals_differences(name, &dressed, Method::OneSolution, &mut random);
    }
}

#[test]
fn so_it_does_about_a_finite_strain() {
    let mut random = Random::new(2);
    for name in ["alloy/bcc", "alloy/wurtzite", "defect/square-dumbbell-alloy", "lone/hcp-octa-tetra"] {
        let dressed = with_dipoles(&document(name), &mut random);
        let strain = rows(&symmetric(&mut random, dimension(&dressed), 0.01));
        let loaded = with(&dressed, json!({"strain": strain}));
        assert_equals_differences(name, &loaded, Method::OneSolution, &mut random);
    }
}

/// Here doubles do not hold the outside, and the response comes from whole solutions under other strains.
#[test]
fn so_it_does_where_the_rates_are_very_unequal() {
    let mut random = Random::new(3);
    for name in ["stiff/layers", "stiff/oblique-chains"] {
        let dressed = with_dipoles(&document(name), &mut random);
        assert_equals_differences(name, &dressed, Method::Differences, &mut random);
    }
}

/// Between the two, the first guess at the Green function's tolerance is too coarse, and finer ones must follow.
#[test]
fn one_solution_does_for_rates_that_differ_by_thousands() {
    let mut random = Random::new(10);
    for name in ["hard/chains", "hard/wurtzite-c-1000", "hard/wurtzite-c-0.0001"] {
        let dressed = with_dipoles(&document(name), &mut random);
        assert_equals_differences(name, &dressed, Method::OneSolution, &mut random);
    }
}

/// A solver keeps the Green function's derivative, which is of no use once a saddle's dipole has changed.
#[test]
fn a_reused_solver_follows_a_change_of_dipoles() {
    let mut solver = Solver::new();
    for seed in 0..2 {
        let dressed = with_dipoles(&document("alloy/hcp-short"), &mut Random::new(seed));
        let reused = solver.strain_response(&typed(&dressed)).unwrap().points.remove(0);
        let fresh = response(&dressed);
        let off = response_deviation(&json!(reused), &json!(fresh), &json!(fresh));
        assert!(reused.error <= 1e-6 && off <= reused.error + fresh.error, "off by {off:e}");
    }
}

#[test]
fn a_sweep_gives_what_single_temperatures_do() {
    let dressed = with_dipoles(&document("alloy/hcp-short"), &mut Random::new(4));
    let temperatures: Vec<f64> = (0..60).map(|step| 500.0 + 10.0 * f64::from(step)).collect();
    let swept = Solver::new()
        .strain_response(&typed(&with(&dressed, json!({"temperatures": temperatures}))))
        .unwrap();
    for own in swept.points.iter().skip(3).step_by(19) {
        let single = response(&with(&dressed, json!({"temperatures": [own.temperature]})));
        let off = response_deviation(&json!(own), &json!(single), &json!(single));
        assert!(own.error <= 1e-6 && off <= own.error + single.error, "off by {off:e}");
    }
}

/// With its lattice and every dipole turned.
fn turned(value: &Value, turn: &Matrix) -> Value {
    let field = |(name, own): (&String, &Value)| match name.as_str() {
        "lattice" => (name.clone(), rows(&(matrix(own) * turn.transpose()))),
        "dipole" | "strain" => (name.clone(), rows(&(turn * matrix(own) * turn.transpose()))),
        _ => (name.clone(), turned(own, turn)),
    };
    match value {
        Value::Object(fields) => Value::Object(fields.iter().map(field).collect()),
        Value::Array(items) => items.iter().map(|item| turned(item, turn)).collect(),
        _ => value.clone(),
    }
}

#[test]
fn the_response_and_a_strained_solution_turn_with_the_frame() {
    let mut random = Random::new(5);
    let turn =
        Matrix::from_column_slice(3, 3, Rotation3::from_euler_angles(0.4, -1.1, 2.3).matrix().as_slice());
    for name in ["alloy/fcc", "alloy/wurtzite", "alloy/monoclinic", "defect/collinear"] {
        let dressed = with_dipoles(&document(name), &mut random);
        let strain = symmetric(&mut random, 3, 0.1);
        let turned_strain = &turn * &strain * turn.transpose();
        let [plain, other] = [&dressed, &turned(&dressed, &turn)].map(|own| json!(response(own)));
        let want = each_tensor(&plain, |name| &turn * along(&plain[name], &strain) * turn.transpose());
        let off = response_deviation(
            &each_tensor(&plain, |name| along(&other[name], &turned_strain)),
            &want,
            &plain,
        );
        assert!(
            off <= plain["error"].as_f64().unwrap() + other["error"].as_f64().unwrap(),
            "{name}: off by {off:e}"
        );

        // A stretch along z keeps some symmetry, which must be found in either frame.
        let stretched = with(&dressed, json!({"strain": [[0, 0, 0], [0, 0, 0], [0, 0, 0.01]]}));
        let (plain, other) = (json!(point(&stretched)), point(&turned(&stretched, &turn)));
        let off =
            deviation(&other, &each_tensor(&plain, |name| &turn * matrix(&plain[name]) * turn.transpose()));
        assert!(off <= 2e-8, "{name}: off by {off:e}");
    }
}

/// Every displacement is multiplied by F = 1 + ε, so L becomes F L F, and its derivative is ε L + L ε.
#[test]
fn with_no_dipole_a_strain_is_purely_geometric() {
    let mut random = Random::new(6);
    for name in ["alloy/triclinic", "alloy/omega", "defect/square-dumbbell-alloy", "lone/channels"] {
        let document = document(name);
        let strain = symmetric(&mut random, dimension(&document), 0.02);
        let stretch = Matrix::identity(strain.nrows(), strain.nrows()) + &strain;
        let unstrained = json!(point(&document));
        let want = each_tensor(&unstrained, |name| &stretch * matrix(&unstrained[name]) * &stretch);
        assert!(deviation(&strained(&document, &strain), &want) <= 2e-8, "{name}");

        let whole = Solver::new().strain_response(&typed(&document)).unwrap();
        let slopes = json!(whole.points[0]);
        let want = each_tensor(&unstrained, |name| {
            &strain * matrix(&unstrained[name]) + matrix(&unstrained[name]) * &strain
        });
        assert!(
            response_deviation(&each_tensor(&slopes, |name| along(&slopes[name], &strain)), &want, &slopes)
                <= 2e-9,
            "{name}"
        );
        assert!(whole.warnings.iter().any(|warning| warning.message.contains("only the geometric response")));
    }
}

/// A strain of 1e-14 is lost in the rounding of the diagonal, but makes elements off it that are otherwise exactly zero.
#[test]
fn no_strain_is_too_small() {
    let document = with(&preset("fe-c"), json!({"temperatures": [600]}));
    let strain = Matrix::from_row_slice(3, 3, &[0.0, 1e-14, 0.0, 1e-14, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let want = 2e-14 * response(&document).dv[0][1][0][1];
    assert_near(strained(&document, &strain).dv[0][1] / want, 1.0, 0.05);
}

/// A tracer has L1vv = 0 and Lsv = −Dv under any strain.
#[test]
fn a_tracer_stays_a_tracer() {
    let document = with(&preset("ni-vacancy"), json!({"temperatures": [800]}));
    let strained = strained(&document, &symmetric(&mut Random::new(7), 3, 0.02));
    let dv = matrix(&json!(strained.dv));
    assert!(
        (matrix(&json!(strained.lsv)) + &dv).amax() < 1e-8 * dv.amax()
            && size(&json!(strained.l1vv)) < 1e-8 * dv.amax()
    );
    assert_eq!(strained.bound, Some(0.0));
}

/// The dipole that `analyze` shows for a class is the one in force, so listing it changes nothing.
#[test]
fn listing_the_default_dipoles_changes_nothing() {
    let mut random = Random::new(8);
    for name in ["alloy/two-site", "defect/kick-out", "defect/fcc-oversized", "defect/vacancy-bare-saddle"] {
        let sparse = with_dipoles(&document(name), &mut random);
        let mut full = sparse.clone();
        for class in classes(&sparse) {
            let (section, list) = class.kind.list().split_once('.').unwrap();
            let mut entry = json!(class.member);
            entry["dipole"] = json!(class.dipole);
            match class.entries.last() {
                Some(&index) => full[section][list][index]["dipole"] = entry["dipole"].take(),
                None => {
                    if class.kind.is_jump() {
                        entry["inherit"] = json!("both");
                    }
                    let earlier = full[section][list].as_array().cloned().unwrap_or_default();
                    full[section][list] = earlier.into_iter().chain([entry]).collect();
                }
            }
        }
        let strain = symmetric(&mut random, 3, 0.01);
        assert_agree(&strained(&sparse, &strain), &strained(&full, &strain));
    }
}

/// A strain splits each class, and the derivative by its energy is still that of all its members together.
#[test]
fn derivatives_by_the_energies_hold_under_a_strain() {
    const STEP: f64 = 1e-4;
    let mut random = Random::new(9);
    let dressed = with_dipoles(&document("defect/square-dumbbell-alloy"), &mut random);
    let document =
        with(&dressed, json!({"strain": rows(&symmetric(&mut random, 2, 0.02)), "accuracy": 1e-11}));
    let derivatives = Solver::new().derivatives(&typed(&document)).unwrap().remove(0);
    let scale = size(&json!(point(&document).lss)) / 0.05;
    let all = classes(&document);
    assert_eq!(all.len(), derivatives.len());
    for (class, derivative) in all.iter().zip_eq(derivatives).filter(|(class, _)| class.entries.len() == 1) {
        let (section, list) = class.kind.list().split_once('.').unwrap();
        let [higher, lower] = [STEP, -STEP].map(|change| {
            let mut changed = document.clone();
            let field = if class.kind.is_jump() { "barrier" } else { "energy" };
            changed[section][list][class.entries[0]][field] =
                json!(class.barrier.or(class.energy).unwrap() + change);
            matrix(&json!(point(&changed).lss))
        });
        assert!(
            gap(&json!(derivative.lss), &rows(&((higher - lower) / (2.0 * STEP)))) < 1e-5 * scale,
            "{}",
            class.label
        );
    }
}

/// Monte Carlo shares only the rates with the solver.
#[test]
fn a_simulation_under_strain_agrees_with_the_solver() {
    let problem = typed(&with(
        &preset("fe-c"),
        json!({"temperatures": [900], "strain": [[0.02, 0.01, 0], [0.01, 0, 0], [0, 0, -0.01]]}),
    ));
    let options = latticewalk::document::from_json(r#"{"steps": 2000000}"#).unwrap();
    let sampled = Solver::new().simulate(&problem, &options).unwrap().estimate.unwrap().dv.unwrap();
    let exact = Solver::new().solve(&problem).unwrap().points.remove(0).dv;
    for (i, j) in [(0, 0), (1, 1), (2, 2), (0, 1)] {
        assert_near(sampled.value[i][j], exact[i][j], 4.0 * sampled.error[i][j]);
    }
    assert!(exact[0][0] < 0.9 * exact[1][1]);
}
