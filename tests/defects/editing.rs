//! The edits that a form makes: reverse barriers, dipoles, and jumps of a person's own.

use std::collections::BTreeMap;

use latticewalk::document::{AtomMove, ClassKind, Problem, Site, State};
use latticewalk::formats::ReverseRate;
use latticewalk::mechanisms::CellPlace;
use latticewalk::solver::Solver;
use latticewalk::{Code, presets};
use serde_json::json;

use crate::support::{assert_agree, assert_near, crystal, point};

#[test]
fn typing_the_reverse_barriers_that_are_in_force_changes_no_result() {
    for id in ["ni-si", "hcp-alloy", "fe-cr-dumbbell", "zr-sn"] {
        let mut solver = Solver::new();
        let mut problem = presets::problem(id).unwrap();
        problem.temperatures = vec![800.0];
        let classes = solver.analyze(&problem).unwrap().classes;
        let listed = classes.iter().enumerate().filter(|(_, class)| !class.entries.is_empty());
        let rates: Vec<_> = listed
            .filter_map(|(index, class)| Some(ReverseRate::new(index, class.reverse_barrier?)))
            .collect();
        let turned = solver.with_reverse_rates(&problem, &rates).unwrap();
        assert!(turned != problem, "{id}");
        assert_agree(&point(&json!(turned)), &point(&json!(problem)));
    }
}

#[test]
fn a_typed_reverse_barrier_stays_when_the_binding_changes() {
    let (mut solver, problem) = (Solver::new(), presets::problem("al-sn").unwrap());
    let classes = solver.analyze(&problem).unwrap().classes;
    let index = classes.iter().position(|class| class.label == "1nn → 2nn (ω3)").unwrap();
    let mut turned = solver.with_reverse_rates(&problem, &[ReverseRate::new(index, 0.4)]).unwrap();
    turned.solute.as_mut().unwrap().pairs[0].energy = Some(-0.3);
    let class = &solver.analyze(&turned).unwrap().classes[index];
    assert_eq!((class.label.as_str(), class.barrier), ("2nn → 1nn (ω4)", Some(0.4)));
    assert_near(class.reverse_barrier.unwrap(), 0.4 + 0.3, 1e-12);

    let of_a_site = solver.with_reverse_rates(&problem, &[ReverseRate::new(0, 0.4)]).unwrap_err();
    assert_eq!((of_a_site.code, of_a_site.path.as_str()), (Code::Invalid, "[0].class"));
}

#[test]
fn a_dipole_is_completed_by_symmetry_and_can_be_taken_away() {
    let (mut solver, carbon) = (Solver::new(), presets::problem("fe-c").unwrap());
    let components = |pairs: &[(&str, f64)]| {
        pairs.iter().map(|&(name, value)| (name.to_owned(), value)).collect::<BTreeMap<_, _>>()
    };
    let dipole = |problem: &Problem| problem.defect.as_ref().unwrap().states[0].dipole.clone();
    // The preset's site is tetragonal about x.
    let typed = solver.with_dipole(&carbon, 0, &components(&[("xx", 8.0), ("yy", 3.0)])).unwrap();
    assert_eq!(json!(dipole(&typed)), json!([[8.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 3.0]]));
    assert_eq!(dipole(&solver.with_dipole(&carbon, 0, &components(&[])).unwrap()), None);
    assert_eq!(solver.with_dipole(&carbon, 0, &components(&[("x", 1.0)])).unwrap_err().path, "x");
}

/// Symmetry leaves 3, 5 and 9 of them independent in cubic, hexagonal and orthorhombic crystals.
#[test]
fn each_crystal_system_names_its_elastic_constants() {
    let names = |id| Solver::new().elastic_constant_names(&crystal(id)).unwrap();
    assert_eq!(names("fe-c"), ["C11", "C12", "C44"]);
    assert_eq!(names("mg"), ["C11", "C12", "C13", "C33", "C44"]);
    assert_eq!(names("lifepo4-li").len(), 9);
}

/// The first two places whose names start as given, at this distance in Å.
fn two_apart<'a>(
    firsts: &'a [CellPlace],
    seconds: &'a [CellPlace],
    name: &str,
    distance: f64,
) -> [&'a CellPlace; 2] {
    let named = |places: &'a [CellPlace]| places.iter().filter(|place| place.name.starts_with(name));
    let mut pairs = named(firsts).flat_map(|first| named(seconds).map(move |second| [first, second]));
    let length =
        |[a, b]: &[&CellPlace; 2]| (0..3).map(|k| (a.point[k] - b.point[k]).powi(2)).sum::<f64>().sqrt();
    pairs.find(|pair| (length(pair) - distance).abs() < 1e-6).unwrap()
}

/// The cube of bcc has 9 atoms, and on its faces and edges 18 octahedral and 24 tetrahedral voids. D = ν a² / 6 between the former.
#[test]
fn an_interstitial_is_built_from_two_voids() {
    const A: f64 = 2.8553;
    let (mut solver, iron) = (Solver::new(), crystal("fe-c"));
    let places = solver.places(&iron).unwrap();
    let count = |name| places.voids.iter().filter(|void| void.name == name).count();
    assert_eq!([places.atoms.len(), count("octahedral"), count("tetrahedral")], [9, 18, 24]);

    let [from, to] =
        two_apart(&places.voids, &places.voids, "octahedral", A / 2.0).map(|void| void.position.clone());
    let start: State =
        serde_json::from_value(json!({"atoms": [Site { species: "C".into(), position: from.clone() }]}))
            .unwrap();
    let moves: Vec<AtomMove> = serde_json::from_value(json!([{"from": from, "to": to}])).unwrap();
    let mut built = solver.with_jump(&Problem::new(iron), &start, &moves).unwrap();
    assert_eq!(solver.with_jump(&built, &start, &moves).unwrap(), built, "a jump is listed once");
    built.temperatures = vec![1000.0];
    assert_near(point(&json!(built)).dv[0][0] / (1e12 * (A * 1e-10).powi(2) / 6.0), 1.0, 1e-9);
}

#[test]
fn a_vacancy_gains_a_longer_jump_and_keeps_its_energies() {
    let (mut solver, alloy) = (Solver::new(), presets::problem("al-sn").unwrap());
    let places = solver.places(&alloy.crystal).unwrap();
    let edge = places.picture.cell[0].iter().map(|x| x * x).sum::<f64>().sqrt();
    let [site, mover] = two_apart(&places.atoms, &places.atoms, "Al", edge).map(|atom| atom.position.clone());
    let start: State = serde_json::from_value(json!({"vacant": [site]})).unwrap();
    let moves: Vec<AtomMove> = serde_json::from_value(json!([{"from": mover, "to": site}])).unwrap();
    let mut grown = solver.with_jump(&alloy, &start, &moves).unwrap();
    let classes = solver.analyze(&grown).unwrap().classes;
    let counts: Vec<_> = classes
        .iter()
        .filter(|class| class.kind == ClassKind::DefectJump)
        .map(|class| class.multiplicity)
        .collect();
    assert_eq!(counts, [12, 6]);
    grown.defect.as_mut().unwrap().jumps[1].frequency = Some(0.0);
    assert_agree(&point(&json!(grown)), &point(&json!(alloy)));

    let backwards: Vec<AtomMove> = serde_json::from_value(json!([{"from": site, "to": mover}])).unwrap();
    assert_eq!(solver.with_jump(&alloy, &start, &backwards).unwrap_err().path, "moves[0].from");
}
