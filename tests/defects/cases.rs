//! The cases that have a `defect`. Their values come from tests/oracle/any_defect.py, which uses no symmetry.

use itertools::Itertools;
use latticewalk::solver::Solver;
use serde_json::json;

use crate::support::{assert_near, case, deviation, typed};

fn check_group(group: &str, accuracy: f64) {
    let folder = std::fs::read_dir(format!("{}/tests/cases/{group}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let names: Vec<String> = folder
        .map(|file| format!("{group}/{}", file.unwrap().path().file_stem().unwrap().display()))
        .collect();
    assert!(!names.is_empty());
    for name in names {
        let mut case = case(&name);
        case["problem"]["accuracy"] = json!(accuracy);
        let (solved, expect) = (Solver::new().solve(&typed(&case["problem"])), &case["expect"]);
        let Some(wanted) = expect["points"].as_array() else {
            let error = solved.unwrap_err();
            assert_eq!(json!(error.code), expect["error"]["code"], "{name}");
            assert!(error.path.starts_with(expect["error"]["path"].as_str().unwrap()), "{name}: {error}");
            continue;
        };
        let points = solved.unwrap().points;
        assert_eq!(points.len(), wanted.len());
        for (point, want) in points.iter().zip_eq(wanted) {
            let off = deviation(point, want);
            assert!(
                off <= point.error.max(expect["noise"].as_f64().unwrap()),
                "{name}: off by {off:e}, claims {:e}",
                point.error
            );
            assert!(point.error <= accuracy, "{name} claims only {:e}", point.error);
            assert_eq!(point.bound.is_some(), want["bound"].is_number(), "{name}");
            let bound = want["bound"].as_f64().unwrap_or(0.0);
            assert_near(point.bound.unwrap_or(0.0), bound, 1e-12 * bound.abs().max(1.0));
        }
    }
}

#[test]
fn defects_with_no_solute() {
    check_group("lone", 1e-8);
}

#[test]
fn defects_with_a_solute() {
    check_group("defect", 1e-8);
}

#[test]
fn the_error_is_honest_at_three_digits_and_at_ten() {
    check_group("defect", 1e-3);
    check_group("defect", 1e-10);
}
