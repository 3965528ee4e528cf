//! The files of tests/cases. Their values come from a separate, slow solver without symmetry; each says how.

use itertools::Itertools;
use latticewalk::problem::from_json;
use latticewalk::{Problem, solve};
use serde_json::{Value, json};

use crate::support::{assert_near, case, deviation, green, tensors, typed};

/// The least uncertainty of an expected value.
const NOISE: f64 = 1e-12;

fn group(name: &str) -> Vec<(String, Value)> {
    let folder = std::fs::read_dir(format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let names = folder.map(|file| format!("{name}/{}", file.unwrap().path().file_stem().unwrap().display()));
    let cases: Vec<_> = names.map(|name| (name.clone(), case(&name))).collect();
    assert!(!cases.is_empty());
    cases
}

fn check_transport(name: &str, case: &Value) {
    let (problem, expect) = (typed(&case["problem"]), &case["expect"]);
    let (points, wanted) = (solve(&problem).unwrap().points, expect["points"].as_array().unwrap());
    assert_eq!(points.len(), wanted.len());
    for (point, want) in points.iter().zip_eq(wanted) {
        let want =
            ["Dv", "Lss", "Lsv", "L1vv"].map(|tensor| serde_json::from_value(want[tensor].clone()).unwrap());
        let off = deviation(&tensors(point), &want);
        assert!(
            off <= point.error.max(expect["noise"].as_f64().unwrap()),
            "{name}: off by {off:e}, claims {:e}",
            point.error
        );
        assert!(point.error <= problem.accuracy.unwrap_or(1e-8), "{name} claims only {:e}", point.error);
    }
}

fn check_groups(names: &[&str], change: impl Fn(&mut Value)) {
    for (name, mut case) in names.iter().flat_map(|name| group(name)) {
        change(&mut case["problem"]);
        check_transport(&name, &case);
    }
}

#[test]
fn tracers_alloys_and_other_cells() {
    check_groups(&["tracer", "alloy", "cells"], |_| {});
}

#[test]
fn stiff_rates_and_planes() {
    check_groups(&["hard", "planar"], |_| {});
}

#[test]
fn the_error_is_honest_at_three_and_four_digits() {
    for accuracy in [1e-3, 1e-4] {
        check_groups(&["tracer", "alloy", "hard", "planar"], |problem| problem["accuracy"] = json!(accuracy));
    }
}

#[test]
fn eleven_digits_can_be_had() {
    check_groups(&["tracer", "alloy", "planar"], |problem| problem["accuracy"] = json!(1e-11));
}

/// A tracer's Dv is from 600-bit arithmetic, and its Lss, where there is one, as its case says.
#[test]
fn real_compounds() {
    for (name, mut case) in
        group("compound").into_iter().filter(|(_, case)| case["expect"]["compound"].is_array())
    {
        for accuracy in [1e-3, 1e-4, 1e-8] {
            case["problem"]["accuracy"] = json!(accuracy);
            let solution = solve(&typed(&case["problem"])).unwrap();
            assert_eq!(solution.warnings, [], "{name}");
            for (point, want) in solution.points.iter().zip_eq(case["expect"]["compound"].as_array().unwrap())
            {
                let off = |index: usize, field: &str| {
                    let mut wanted = tensors(point);
                    if want[field].is_array() {
                        wanted[index] = serde_json::from_value(want[field].clone()).unwrap();
                    }
                    deviation(&tensors(point), &wanted)
                };
                let at = format!("{name} at {} K, to {accuracy:e}", point.temperature);
                assert!(point.error <= accuracy && off(0, "Dv") <= 1e-12, "{at}");
                assert!(off(1, "Lss") <= point.error + want["noise"].as_f64().unwrap_or(0.0), "{at}");
                assert!(
                    (0..3).all(|k| 0.0 < point.lss[k][k] && point.lss[k][k] <= 1.001 * point.dv[k][k]),
                    "{at}"
                );
            }
        }
    }
}

#[test]
fn channels_alone_have_dv() {
    let case = case("compound/lifepo4-channels");
    let solution = solve(&typed(&case["problem"])).unwrap();
    assert!(solution.warnings[0].message.contains("chains"));
    for (point, want) in solution.points.iter().zip_eq(case["expect"]["points"].as_array().unwrap()) {
        assert_near(point.dv[1][1] / want["Dv"][1][1].as_f64().unwrap(), 1.0, 1e-12);
        assert!(!point.has_solute() && point.dv[0][0] == 0.0 && point.dv[2][2] == 0.0);
    }
}

/// The values are from tests/oracle: a master equation in long floats, with no Green function.
#[test]
fn stiff_alloys_agree_with_a_master_equation() {
    for (name, mut case) in group("stiff") {
        let noise = case["expect"]["noise"].as_f64().unwrap();
        for accuracy in [1e-3, 1e-6] {
            case["problem"]["accuracy"] = json!(accuracy);
            check_transport(&name, &case);
        }
        let points = solve(&typed(&case["problem"])).unwrap().points;
        for (point, want) in points.iter().zip_eq(case["expect"]["points"].as_array().unwrap()) {
            let want: Vec<Vec<f64>> = serde_json::from_value(want["drag"].clone()).unwrap();
            let size = want.iter().flatten().fold(0.0, |size: f64, value| size.max(value.abs()));
            for (got, want) in point.drag.iter().flatten().zip_eq(want.iter().flatten()) {
                // Drag is the ratio of two tensors, each with the error.
                assert_near(*got, *want, 2.0 * (point.error + noise) * size);
            }
        }
    }
}

/// Asking for a mesh has the method for like rates tried first. Here it gives no digit, and the stiff one must take over.
#[test]
fn a_result_that_misses_the_accuracy_is_replaced_by_a_better_one() {
    for name in ["stiff/oblique-chains", "stiff/rutile-dimers"] {
        let mut case = case(name);
        case["problem"]["integration"] = json!({"method": "mesh"});
        case["problem"]["accuracy"] = json!(1e-6);
        check_transport(name, &case);
    }
}

#[test]
fn green_function_values() {
    for (name, case) in group("green") {
        let wanted = case["expect"]["green"].as_array().unwrap();
        let pairs: Vec<Value> =
            wanted.iter().map(|pair| json!({"from": pair["from"], "to": pair["to"]})).collect();
        let table = green(&case["problem"], json!({"pairs": pairs}));
        let values = || wanted.iter().map(|pair| pair["value"].as_f64().unwrap());
        let largest = values().map(f64::abs).fold(0.0, f64::max);
        for (got, want) in table.values.iter().zip_eq(values()) {
            assert!((got.value - want).abs() <= table.error.max(NOISE) * largest, "{name}: {got:?}");
        }
        assert!(table.error <= case["problem"]["accuracy"].as_f64().unwrap(), "{name}");
    }
}

#[test]
fn refusals_have_their_code_and_path() {
    for (name, case) in group("refuse") {
        let error = from_json::<Problem>(&case["problem"].to_string())
            .and_then(|problem| solve(&problem))
            .unwrap_err();
        let want = &case["expect"]["error"];
        assert_eq!(json!(error.code), want["code"], "{name}");
        assert!(error.path.starts_with(want["path"].as_str().unwrap()), "{name}: {error}");
    }
}
