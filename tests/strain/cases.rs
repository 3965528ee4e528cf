//! The cases of tests/cases/strain. Their values come from tests/oracle/any_defect.py, which uses no symmetry.

use itertools::Itertools;
use latticewalk::solver::Solver;
use serde_json::json;

use crate::straining::{Method, gap, response_and_method, response_deviation, size, with};
use crate::support::{assert_near, case, deviation, point, typed};

const RESPONSES: [&str; 6] =
    ["fcc-alloy", "fe-c", "hcp-interstitial", "ni-vacancy", "square-dumbbell", "wurtzite-alloy"];
/// The oracle's own differences are right to this; each case says how well two steps agreed.
const NOISE: f64 = 5e-9;

#[test]
fn the_response_is_right_and_its_error_holds() {
    for name in RESPONSES {
        let case = case(&format!("strain/{name}"));
        let want = &case["expect"]["strainResponse"];
        for (accuracy, promised) in [(1e-8, 1e-6), (1e-3, 1e-3), (1e-10, 3e-8)] {
            let (got, method) = response_and_method(&with(&case["problem"], json!({"accuracy": accuracy})));
            assert_eq!(method, Method::OneSolution, "{name}");
            let off = response_deviation(&json!(got), want, want);
            assert!(
                got.error <= promised && off <= got.error.max(NOISE),
                "{name}: off by {off:e}, claims {:e}",
                got.error
            );
        }
    }
}

#[test]
fn a_finite_strain_counts_however_small() {
    for name in ["fcc-sheared", "fcc-hardly-strained"] {
        let case = case(&format!("strain/{name}"));
        let (got, want) = (point(&case["problem"]), &case["expect"]["points"][0]);
        let off = deviation(&got, want);
        assert!(got.error <= 1e-8 && off <= got.error, "{name}: off by {off:e}");
        assert_near(got.bound.unwrap(), want["bound"].as_f64().unwrap(), 1e-12);
    }
}

#[test]
fn the_modes_and_their_strengths_are_right() {
    for name in ["fe-c-snoek", "dumbbell-modes"] {
        let case = case(&format!("strain/{name}"));
        let problem = typed(&case["problem"]);
        let modes = Solver::new().relaxation(&problem, problem.temperatures[0]).unwrap().modes;
        let wanted = case["expect"]["modes"].as_array().unwrap();
        assert_eq!(modes.len(), wanted.len());
        for (mode, want) in modes.iter().zip_eq(wanted) {
            assert_near(mode.rate / want["rate"].as_f64().unwrap(), 1.0, 1e-12);
            assert!(
                gap(&json!(mode.strength), &want["strength"]) < 1e-11 * size(&want["strength"]),
                "{name}"
            );
        }
    }
}
