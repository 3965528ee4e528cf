//! Slabs, layered compounds, cells that nearly have a symmetry, and cells in the wrong unit.

use latticewalk::formats::{NetworkOptions, problem_from_crystal};
use latticewalk::problem::document::{Crystal, Network, Site};
use latticewalk::{Problem, Solver, analyze, presets, solve};

use crate::support::*;

/// Of the triangular net: (π + 6√3) / (11π − 6√3).
const TRIANGULAR_F: f64 = 0.560_057_002_032;

fn crystal(lattice: [[f64; 3]; 3], sites: &[(&str, [f64; 3])]) -> Crystal {
    let sites = sites
        .iter()
        .map(|(species, position)| Site { species: (*species).into(), position: position.into() });
    Crystal { lattice: lattice.map(Vec::from).into(), sites: sites.collect(), tolerance: None }
}

fn hexagonal(a: f64, c: f64) -> [[f64; 3]; 3] {
    [[a, 0.0, 0.0], [-a / 2.0, a * 0.75f64.sqrt(), 0.0], [0.0, 0.0, c]]
}

fn tracer(crystal: Crystal) -> Problem {
    problem_from_crystal(&mut Solver::new(), crystal, &NetworkOptions::default()).unwrap()
}

#[test]
fn a_monolayer_is_solved_in_its_plane_however_its_vacuum_is_given() {
    let rows = "2.5 0 0 -1.25 2.1650635094610964 0";
    let files = [
        format!("1\nLattice=\"{rows} 0 0 0\" pbc=\"T T F\"\nCu 0 0 0"),
        format!("1\nLattice=\"{rows} 0 0 0\"\nCu 0 0 7"),
        format!("1\nLattice=\"{rows} 0.7 0 2.5\" pbc=\"T T F\"\nCu 0 0 0"),
        format!("1\nLattice=\"{rows} 0 0 9\"\nCu 0 0 0"),
        format!("1\nLattice=\"{rows} 3 1 400\"\nCu 0 0 0"),
        "1\nLattice=\"2.5 0 0 0 0 0 -1.25 2.1650635094610964 0\" pbc=\"T F T\"\nCu 0 0 0".to_owned(),
        "Cu\n1\n2.5 0 0\n-1.25 2.1650635094610964 0\n0 0 0\nCu\n1\nCartesian\n0 0 0".to_owned(),
        r#"{"lattice": {"matrix": [[2.5, 0, 0], [-1.25, 2.1650635094610964, 0], [0, 0, 2]], "pbc": [true, true, false]},
            "sites": [{"species": [{"element": "Cu"}], "abc": [0, 0, 0]}]}"#.to_owned(),
    ];
    for text in files {
        let solution = solve(&open(&text, None).unwrap().problem).unwrap();
        assert_close(solution.points[0].correlation[0][0], TRIANGULAR_F, 1e-8);
        assert!(solution.points[0].dv[2][2].abs() < 1e-14 * solution.points[0].dv[0][0], "{text}");
        assert_warns(&solution.warnings, "taken as a slab");
    }
}

/// Along a chain of spacing a with jumps at 1 THz, Dv = a² · 1 THz.
#[test]
fn a_wire_has_the_diffusivity_of_its_chain() {
    let problem = open("1\nLattice=\"0 0 0 0 0 0 0 0 2.5\" pbc=\"F F T\"\nAu 0 0 0", None).unwrap().problem;
    assert_close(solve(&problem).unwrap().points[0].dv[2][2], 6.25e-8, 1e-12);
}

#[test]
fn a_cutoff_across_the_vacuum_is_told_the_one_that_is_not() {
    let mut problem = tracer(crystal(hexagonal(2.5, 7.0), &[("Cu", [0.0; 3])]));
    problem.network = Some(Network { species: "Cu".into(), cutoff: 7.1 });
    assert_warns(
        &analyze(&problem).unwrap().warnings,
        "cross the cell's vacuum, and run at 1 THz like the rest. A cutoff of 2.6 Å",
    );
}

#[test]
fn a_layered_compound_is_told_the_cutoff_that_stays_in_its_layers() {
    let sites = [
        ("Li", [0.0; 3]),
        ("Co", [0.0, 0.0, 0.5]),
        ("O", [1.0 / 3.0, 2.0 / 3.0, 0.28]),
        ("O", [2.0 / 3.0, 1.0 / 3.0, 0.72]),
    ];
    let mut problem = tracer(crystal(hexagonal(2.82, 4.7), &sites));
    assert_warns(&solve(&problem).unwrap().warnings, "A cutoff of 2.9 Å stays in the layers");
    let suggestion = latticewalk::solver::Solver::new().suggestions(&(&problem).into()).unwrap().remove(0);
    assert_eq!((suggestion.path.as_str(), suggestion.value), ("network.cutoff", 2.9));
    problem.network.as_mut().unwrap().cutoff = suggestion.value;
    assert_close(solve(&problem).unwrap().points[0].correlation[0][0], TRIANGULAR_F, 1e-8);
}

#[test]
fn layers_too_far_apart_to_join_within_the_limits_are_left_apart() {
    let spacers = (1..10).map(|k| ("B", [0.0, 0.0, f64::from(k) / 10.0]));
    let sites: Vec<_> = [("A", [0.0; 3])].into_iter().chain(spacers).collect();
    let solution = solve(&tracer(crystal(hexagonal(2.5, 30.0), &sites))).unwrap();
    assert_close(solution.points[0].correlation[0][0], TRIANGULAR_F, 1e-8);
    assert_warns(&solution.warnings, "separate layers");
}

fn typed_hcp() -> Crystal {
    let lattice = [[2.95, 0.0, 0.0], [-1.475, 2.95 * 0.866, 0.0], [0.0, 0.0, 4.68]];
    crystal(lattice, &[("Ti", [0.333, 0.667, 0.25]), ("Ti", [0.667, 0.333, 0.75])])
}

#[test]
fn a_typed_cell_is_offered_the_symmetry_that_it_nearly_has() {
    let mut problem = tracer(typed_hcp());
    assert_warns(&solve(&problem).unwrap().warnings, "of P6_3/mmc");
    let suggestion = latticewalk::solver::Solver::new().suggestions(&(&problem).into()).unwrap().remove(0);
    assert_eq!((suggestion.path.as_str(), suggestion.label.as_str()), ("crystal.tolerance", "Take P6_3/mmc"));
    problem.crystal.tolerance = Some(suggestion.value);
    assert_eq!(space_group(&problem.crystal), 194);
    // Whoever states a tolerance has decided.
    problem.crystal.tolerance = Some(0.002);
    assert_eq!(latticewalk::solver::Solver::new().suggestions(&(&problem).into()).unwrap(), []);
}

#[test]
fn jumps_that_are_missing_only_for_want_of_symmetry_are_told_so() {
    let sheet = "kind,energy,frequency,from,to\nvacancy jump,.5,5,[1/3 2/3 .25],[4/3 2/3 .25]\nvacancy jump,.6,5,[1/3 2/3 .25],[2/3 1/3 .75]";
    let problem = open(sheet, Some(&tracer(typed_hcp()))).unwrap().problem;
    assert!(solve(&problem).unwrap_err().message.contains("it is P6_3/mmc"));
}

/// The fcc tracer has f = 0.78145142.
#[test]
fn a_document_with_a_supercell_of_any_size_is_solved_as_its_crystal() {
    for (cubes, edge, noise) in
        [(5, 20.0, 0.0), (5, 16.0, 0.0), (4, 16.0, 0.0), (4, 14.4, 0.004), (3, 10.8, 0.004)]
    {
        let (side, lattice) = (2 * cubes, [[edge, 0.0, 0.0], [0.0, edge, 0.0], [0.0, 0.0, edge]]);
        let indices = (0..side * side * side).map(|k| [k % side, k / side % side, k / side / side]);
        let place = |at: [i32; 3]| {
            let seed = f64::from(at[0] + 10 * at[1] + 100 * at[2]).powi(2);
            (
                "A",
                [0, 1, 2].map(|k| {
                    f64::from(at[k]) / f64::from(side) + noise / edge * (seed * (k + 1) as f64 + 1.0).sin()
                }),
            )
        };
        let sites: Vec<_> = indices.filter(|at| at.iter().sum::<i32>() % 2 == 0).map(place).collect();
        let network = Some(Network { species: "A".into(), cutoff: 0.8 * edge / f64::from(cubes) });
        let solution =
            solve(&Problem { network, temperatures: vec![1000.0], ..Problem::new(crystal(lattice, &sites)) })
                .unwrap();
        assert_close(solution.points[0].correlation[0][0], 0.781_451_42, 1e-7);
        assert_eq!(
            solution.warnings.iter().any(|warning| warning.message.contains("taken as noise")),
            noise > 0.0,
            "{cubes} cubes: {:?}",
            solution.warnings
        );
    }
}

#[test]
fn a_cell_in_bohr_is_noticed_and_no_preset_is_taken_for_one() {
    let fcc = |a: f64| [[0.0, a / 2.0, a / 2.0], [a / 2.0, 0.0, a / 2.0], [a / 2.0, a / 2.0, 0.0]];
    let says_bohr = |crystal: Crystal| {
        analyze(&Problem::new(crystal)).unwrap().warnings.iter().any(|w| w.message.contains("bohr"))
    };
    let solids: [(f64, &[_]); 4] = [
        (3.52, &[("Ni", [0.0; 3])]),
        (4.95, &[("Pb", [0.0; 3])]),
        (5.43, &[("Si", [0.0; 3]), ("Si", [0.25; 3])]),
        (4.21, &[("Mg", [0.0; 3]), ("O", [0.5; 3])]),
    ];
    for (a, sites) in solids {
        assert!(
            says_bohr(crystal(fcc(a / 0.529_177), sites)) && !says_bohr(crystal(fcc(a), sites)),
            "{sites:?}"
        );
    }
    assert!(!says_bohr(crystal(fcc(5.26), &[("Ar", [0.0; 3])])));
    for info in presets::presets() {
        let warnings = analyze(&preset(&info.id)).unwrap().warnings;
        assert!(
            warnings.iter().all(
                |warning| !warning.path.starts_with("crystal") && !warning.message.contains("1 THz like")
            ),
            "{}: {warnings:?}",
            info.id
        );
    }
}
