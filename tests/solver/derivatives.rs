//! Derivatives against finite differences of whole solves.

use itertools::Itertools;
use latticewalk::Solver;
use latticewalk::problem::results::Origin;
use serde_json::json;

use crate::support::{classes, document, listing, numbers, point, typed};

/// In eV. Central differences are then right to (STEP / kT)² / 6, about 1e-6.
const STEP: f64 = 2e-4;

#[test]
fn every_kind_of_class_follows_finite_differences() {
    // Fast bare dimers that the solute breaks up are solved in long floats, with resistors for the outside.
    let mut dimers = listing(&document("alloy/monoclinic"), |_, class| Some(numbers(class)));
    dimers["vacancy"]["jumps"][0]["frequency"] = json!(3e6);
    let cases = [("alloy/ni-si", 1), ("alloy/omega", 3), ("planar/oblique", 3)];
    let cases = cases.map(|(name, stride)| (name, document(name), stride));
    for (name, mut problem, stride) in cases.into_iter().chain([("dimers", dimers, 5)]) {
        (problem["temperatures"], problem["accuracy"]) = (json!([900]), json!(1e-10));
        let (base, derivatives) =
            (point(&problem), Solver::new().derivatives(&typed(&problem)).unwrap().remove(0));
        assert_eq!(derivatives.len(), classes(&problem).len());
        for (changed, derivative) in derivatives.iter().enumerate().step_by(stride) {
            let [up, down] = [STEP, -STEP].map(|step| {
                point(&listing(&problem, |index, class| {
                    let (energy, prefactor) = numbers(class);
                    let moved = (index == changed).then_some((energy + step, prefactor));
                    moved.or((class.origin == Origin::Listed).then_some((energy, prefactor)))
                }))
            });
            let sets = [
                (&derivative.lss, &up.lss, &down.lss, base.lss[0][0]),
                (&derivative.drag, &up.drag, &down.drag, 1.0),
                (&derivative.correlation, &up.correlation, &down.correlation, 1.0),
            ];
            for (exact, up, down, scale) in sets {
                for ((exact, up), down) in
                    exact.concat().into_iter().zip_eq(up.concat()).zip_eq(down.concat())
                {
                    let difference = (up - down) / (2.0 * STEP);
                    assert!(
                        (exact - difference).abs() < 1e-4 * scale,
                        "{name}, class {changed}: {exact} against {difference}"
                    );
                }
            }
        }
    }
}
