//! Monte Carlo beside the solver. They share the rates and nothing else.

use latticewalk::results::{Estimate, Tensor};
use latticewalk::simulation::{Measured, SimulationOptions};
use latticewalk::solver::Solver;
use serde_json::{Value, json};

use crate::support::{document, point, typed};

fn estimate(document: &Value, steps: u64) -> Estimate {
    let options = SimulationOptions { steps: Some(steps), seed: Some(1), ..SimulationOptions::default() };
    Solver::new().simulate(&typed(document), &options).unwrap().estimate.unwrap()
}

/// Within four standard errors, which must be small enough for that to say something.
#[track_caller]
fn assert_within_error(sampled: &Measured, exact: &Tensor) {
    for (axis, row) in exact.iter().enumerate() {
        let (value, error) = (sampled.value[axis][axis], sampled.error[axis][axis]);
        assert!(
            (value - row[axis]).abs() <= 4.0 * error && error <= 0.03 * row[axis].abs(),
            "{value:e} ± {error:e}, not {:e}",
            row[axis]
        );
    }
}

#[test]
fn a_dumbbell_a_kick_out_a_midpoint_and_an_oversized_solute() {
    for name in ["fcc-dumbbell-alloy", "kick-out", "midpoint-alloy", "fcc-oversized"] {
        println!("{name}");
        let mut alloy = document(&format!("defect/{name}"));
        alloy["temperatures"] = json!([2500]);
        let (sampled, exact) = (estimate(&alloy, 200_000_000), point(&alloy));
        assert_within_error(&sampled.lss, &exact.lss);
        assert_within_error(&sampled.lsv, &exact.lsv);
        assert_within_error(&sampled.correlation, &exact.correlation);
    }
}

#[test]
fn where_no_solute_moves_it_is_dv_that_is_simulated() {
    for name in ["lone/hcp-octa-tetra", "lone/monoclinic", "defect/fcc-trap"] {
        let mut lone = document(name);
        lone["temperatures"] = json!([1500]);
        assert_within_error(&estimate(&lone, 4_000_000).dv.unwrap(), &point(&lone).dv);
    }
}
