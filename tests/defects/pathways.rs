//! The barrier at which each direction opens, and the path that then carries the flux.

use latticewalk::presets;
use latticewalk::results::Pathway;
use latticewalk::solver::Solver;
use serde_json::json;

use crate::support::{BOLTZMANN, Random, assert_near, listing, mechanisms, point, typed};

fn assert_is_unbroken(path: &Pathway) {
    for pair in path.steps.windows(2) {
        assert_eq!((pair[0].to, pair[0].energies[2]), (pair[1].from, pair[1].energies[0]));
    }
    let highest = path.steps.iter().map(|step| step.energies[1]).fold(0.0, f64::max);
    assert_eq!(highest, path.barrier);
}

/// The preset's three barriers, and the directions of its jumps.
#[test]
fn lithium_runs_in_channels_before_it_crosses_them() {
    let paths = Solver::new().pathways(&presets::problem("lifepo4-li").unwrap(), 300.0).unwrap();
    let found: Vec<_> =
        paths.iter().map(|path| (path.dimension, path.barrier, path.direction.as_str())).collect();
    assert_eq!(found, [(1, 0.55, "[0 1 0]"), (2, 2.89, "[0 0 1]"), (3, 3.36, "[1 0 1]")]);
    assert_eq!(paths[0].steps.len(), 2);
    paths.iter().for_each(assert_is_unbroken);
}

/// An independent route: the slope of ln tr Dv against 1/kT tends to the first barrier as the crystal cools. The energies are
/// multiples of 0.1 eV, so at 50 K the next path adds about exp(−23) to it.
#[test]
fn the_first_barrier_is_the_activation_energy_when_cold() {
    let mut random = Random::new(3);
    let zirconia = json!(presets::problem("zirconia-o").unwrap());
    for document in mechanisms().into_iter().map(|(document, _)| document).chain([zirconia]) {
        let mut lone = listing(&document, |class| {
            let tenths = match json!(class.kind).as_str()? {
                "vacancySite" | "defectState" => random.between(0.0, 2.0),
                "vacancyJump" | "defectJump" => random.between(3.0, 6.0),
                _ => return None,
            };
            Some((tenths.round() / 10.0, 1.0))
        });
        lone.as_object_mut().unwrap().remove("solute");
        let [cold, colder] = [50.0, 45.0].map(|temperature| {
            lone["temperatures"] = json!([temperature]);
            let dv = point(&lone).dv;
            ((0..dv.len()).map(|axis| dv[axis][axis]).sum::<f64>().ln(), 1.0 / (BOLTZMANN * temperature))
        });
        let paths = Solver::new().pathways(&typed(&lone), 50.0).unwrap();
        assert_near(paths[0].barrier, (cold.0 - colder.0) / (colder.1 - cold.1), 1e-6);
        paths.iter().for_each(assert_is_unbroken);
    }
}
