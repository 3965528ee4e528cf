//! A cell from a defect calculation is not the host crystal, and a user who gives one is told so.

use itertools::Itertools;
use latticewalk::formats::{NetworkOptions, problem_from_crystal};
use latticewalk::{Code, Solver, analyze, solve};
use serde_json::{Value, json};

use crate::support::{assert_near, document, point, typed};

const EDGE: f64 = 2.87;

/// bcc iron, `cubes` conventional cells along each axis, after a change to its list of sites.
fn iron(cubes: usize, change: impl FnOnce(&mut Vec<Value>)) -> Value {
    let site = |index: usize| {
        let corner = [2, 2 * cubes, 2 * cubes * cubes].map(|stride| (index / stride % cubes) as f64);
        json!({"species": "Fe", "position": corner.map(|x| (x + 0.5 * (index % 2) as f64) / cubes as f64)})
    };
    let (mut sites, a) = ((0..2 * cubes.pow(3)).map(site).collect(), EDGE * cubes as f64);
    change(&mut sites);
    json!({
        "version": 1,
        "crystal": {"lattice": [[a, 0, 0], [0, a, 0], [0, 0, a]], "sites": sites},
        "network": {"species": "Fe", "cutoff": 2.7},
        "temperatures": [1000],
    })
}

fn shift(site: &mut Value, axis: usize, by: f64) {
    site["position"][axis] = json!(site["position"][axis].as_f64().unwrap() + by);
}

fn is_called_a_supercell(problem: &Value) -> bool {
    let warnings = analyze(&typed(&json!({"version": 1, "crystal": problem["crystal"]}))).unwrap().warnings;
    warnings.iter().any(|warning| warning.path == "crystal.sites" && warning.message.contains("supercell"))
}

#[test]
fn each_kind_of_point_defect_gets_a_warning() {
    let vacancy = |sites: &mut Vec<Value>| drop(sites.remove(1));
    let solute = |sites: &mut Vec<Value>| sites[0]["species"] = json!("Cu");
    let interstitial = |sites: &mut Vec<Value>| sites.push(json!({"species": "C", "position": [0.25, 0, 0]}));
    let relaxed_pair = |sites: &mut Vec<Value>| {
        vacancy(sites);
        solute(sites);
        // Up to 0.1 Å along each axis.
        for (index, site) in sites.iter_mut().enumerate() {
            (0..3).for_each(|axis| shift(site, axis, 0.1 / (3.0 * EDGE) * ((7 * index + axis) as f64).sin()));
        }
    };
    for problem in [iron(2, vacancy), iron(2, solute), iron(2, interstitial), iron(3, relaxed_pair)] {
        assert!(is_called_a_supercell(&problem), "{problem}");
    }
    let solved = solve(&typed(&iron(2, vacancy))).unwrap();
    assert!(solved.warnings.iter().any(|warning| warning.path == "crystal.sites"));
}

/// A cell of over 200 atoms takes a short cut in the symmetry search. The groups are the defects' site symmetries
/// in bcc: m-3m for a vacancy, 4/mmm for an octahedral interstitial, and -3m for a pair of vacant first neighbours.
#[test]
fn a_large_cell_has_the_symmetry_of_its_defect() {
    let vacancy = |sites: &mut Vec<Value>| drop(sites.remove(301));
    let interstitial =
        |sites: &mut Vec<Value>| sites.push(json!({"species": "Fe", "position": [0.5 / 6.0, 0, 0]}));
    let divacancy = |sites: &mut Vec<Value>| drop(sites.drain(300..302));
    let noisy = |sites: &mut Vec<Value>| {
        vacancy(sites);
        // Up to 0.0007 Å, so that an operation misses by most of the tolerance.
        for (index, site) in sites.iter_mut().enumerate() {
            shift(site, index % 3, 7e-4 / (6.0 * EDGE) * (index as f64).sin());
        }
    };
    let problems = [iron(6, vacancy), iron(6, interstitial), iron(6, divacancy), iron(6, noisy)];
    for (problem, group) in problems.iter().zip_eq([221, 123, 166, 221]) {
        let analysis = analyze(&typed(&json!({"version": 1, "crystal": problem["crystal"]}))).unwrap();
        assert_eq!(analysis.space_group.number, group);
        assert_eq!(analysis.primitive.sites.len(), problem["crystal"]["sites"].as_array().unwrap().len());
    }
}

#[test]
fn perfect_crystals_get_none() {
    for problem in [iron(3, |_| ()), document("alloy/garnet"), document("tracer/nbo")] {
        assert!(!is_called_a_supercell(&problem), "{problem}");
    }
}

/// Noise within the tolerance must not count as a defect, whether or not it crosses a face of the cell.
#[test]
fn a_large_perfect_supercell_is_reduced() {
    let noisy = iron(6, |sites| {
        for (index, site) in sites.iter_mut().enumerate() {
            shift(site, index % 3, 4e-4 / (6.0 * EDGE) * (index as f64).sin());
        }
    });
    assert_near(point(&noisy).correlation[0][0], point(&iron(1, |_| ())).correlation[0][0], 1e-8);
}

#[test]
fn a_large_cell_with_a_defect_is_refused_by_either_way_in() {
    for problem in
        [iron(10, |sites| drop(sites.remove(777))), iron(10, |sites| shift(&mut sites[1500], 0, 0.02))]
    {
        let problem = typed(&problem);
        let opened =
            problem_from_crystal(&mut Solver::new(), problem.crystal.clone(), &NetworkOptions::default());
        for error in [solve(&problem).unwrap_err(), analyze(&problem).unwrap_err(), opened.unwrap_err()] {
            assert_eq!((error.code, error.path.as_str()), (Code::TooLarge, "network.species"));
            assert!(error.message.contains("perfect host"), "{error}");
        }
    }
}
