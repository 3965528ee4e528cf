//! Symmetry, classes and their names. Space groups and Wyckoff letters are those of the paper's tracer table.

use latticewalk::problem::from_json;
use latticewalk::problem::results::{ClassKind, Origin};
use latticewalk::{Solver, analyze};
use serde_json::{Value, json};

use crate::random::for_seeds;
use crate::support::{assert_near, classes, document, green, tracer, typed};

fn labels(document: &Value, kind: ClassKind) -> Vec<(String, usize)> {
    classes(document)
        .into_iter()
        .filter(|class| class.kind == kind)
        .map(|class| (class.label, class.multiplicity))
        .collect()
}

fn owned<const N: usize>(labels: [(&str, usize); N]) -> Vec<(String, usize)> {
    labels.map(|(label, count)| (label.to_owned(), count)).into()
}

#[test]
fn space_groups_and_sites() {
    for (name, number, symbol, multiplicities) in [
        ("cells/fcc", 225, "Fm-3m", vec!["4"]),
        ("tracer/wurtzite", 194, "P6_3/mmc", vec!["4"]),
        ("tracer/omega", 191, "P6/mmm", vec!["1", "2"]),
        ("tracer/garnet", 230, "Ia-3d", vec!["24"]),
    ] {
        let analysis = analyze(&typed(&document(name))).unwrap();
        assert_eq!((analysis.space_group.number, analysis.space_group.symbol.as_str()), (number, symbol));
        let found =
            analysis.distinct_sites.iter().map(|site| site.wyckoff.trim_end_matches(char::is_alphabetic));
        assert_eq!(found.collect::<Vec<_>>(), multiplicities);
    }
    let honeycomb = analyze(&typed(&document("planar/honeycomb"))).unwrap();
    assert_eq!(
        (honeycomb.space_group.plane_group.as_deref(), honeycomb.primitive.lattice.len()),
        (Some("p6mm"), 2)
    );
}

/// The five-frequency model has 4 swings and 2 + 4 + 1 ways out.
#[test]
fn fcc_has_the_five_frequency_classes() {
    let fcc = document("tracer/fcc");
    assert_eq!(labels(&fcc, ClassKind::VacancyJump), owned([("1nn (ω0)", 12)]));
    assert_eq!(labels(&fcc, ClassKind::Pair), owned([("1nn", 12)]));
    assert_eq!(labels(&fcc, ClassKind::Exchange), owned([("1nn (ω2)", 1)]));
    let beside = [("1nn → 1nn (ω1)", 4), ("1nn → 2nn (ω3)", 2), ("1nn → 3nn (ω3)", 4), ("1nn → 4nn (ω3)", 1)];
    assert_eq!(labels(&fcc, ClassKind::SoluteJump), owned(beside));
}

#[test]
fn hcp_jumps_are_basal_and_pyramidal() {
    assert_eq!(
        labels(&document("alloy/hcp-short"), ClassKind::VacancyJump),
        owned([("pyramidal, 2.95 Å (1p)", 6), ("basal, 3.00 Å (1b)", 6)])
    );
}

#[test]
fn members_name_their_own_classes_and_labels_are_unique() {
    for_seeds(20, |seed, random| {
        let crystal = random.crystal(seed);
        let alloy = random.alloy(&crystal, 0.1, 0.3);
        let (classes, mut solver) = (classes(&alloy), Solver::new());
        let members: Vec<_> = classes.iter().map(|class| (class.kind, class.member.clone())).collect();
        for (index, found) in solver.classify(&typed(&alloy), &members).unwrap().into_iter().enumerate() {
            assert_eq!(found.map(|found| (found.class, found.reversed)), Ok((index, false)));
            assert!(
                classes[..index]
                    .iter()
                    .all(|other| (other.kind, &other.label) != (classes[index].kind, &classes[index].label))
            );
            let scene = solver.scene(&typed(&alloy), Some(index)).unwrap();
            assert!(!scene.members[index].is_empty());
        }
    });
}

/// The 1nn pair has −0.1 eV, so a barrier of 1.213 eV out of it is 1.113 eV back in.
#[test]
fn reverse_barriers_follow_detailed_balance() {
    let mut problem = document("tracer/fcc");
    problem["solute"] = json!({
        "pairs": [{"solute": [0, 0, 0], "vacancy": [1, 0, 0], "energy": -0.1}],
        "jumps": [{"solute": [0, 0, 0], "from": [1, 0, 0], "to": [2, 0, 0], "barrier": 1.213}],
    });
    let classes = classes(&problem);
    let listed = classes.iter().find(|class| class.label == "1nn → 4nn (ω3)").unwrap();
    assert_eq!((listed.origin, listed.reverse_barrier), (Origin::Listed, Some(1.113)));
    let interpolated = classes.iter().find(|class| class.label == "1nn → 2nn (ω3)").unwrap();
    assert_eq!((interpolated.origin, interpolated.barrier), (Origin::Interpolated, Some(0.05)));
}

/// In the cell given, the neighbours at 2.5 Å make chains, those at 3 Å layers, and those at 3.5 Å a framework.
#[test]
fn the_suggested_cutoff_is_the_first_to_connect_in_three_dimensions() {
    let problem = tracer(json!([[2.5, 0, 0], [0, 3, 0], [0, 0, 3.5]]), json!([[0, 0, 0]]), 1.0);
    let neighbours = analyze(&typed(&problem)).unwrap().neighbours.remove(0);
    assert_eq!(neighbours.shells.iter().take(3).map(|shell| shell.dimension).collect::<Vec<_>>(), [1, 2, 3]);
    assert_eq!(neighbours.suggested_cutoff, Some(3.6));
}

/// The pyramidal jump alone connects hcp, but nobody would leave out a basal one that is 2 % longer.
#[test]
fn the_suggested_cutoff_takes_neighbours_at_nearly_the_same_distance() {
    let neighbours = analyze(&typed(&document("alloy/hcp-short"))).unwrap().neighbours.remove(0);
    assert_eq!(neighbours.suggested_cutoff, Some(3.1));
}

#[test]
fn the_manual_s_example_solves_without_a_warning() {
    let example = include_str!("../../docs/problem-format.md").split("```").nth(1).unwrap();
    let solution = latticewalk::solve(&from_json(example.trim_start_matches("json")).unwrap()).unwrap();
    assert_eq!((solution.points.len(), solution.warnings), (3, vec![]));
}

#[test]
fn pruning_keeps_what_is_still_in_range() {
    let mut problem = document("alloy/fcc");
    problem["solute"]["shells"] = json!(1);
    let mut solver = Solver::new();
    assert!(solver.solve(&typed(&problem)).is_err());
    let pruned = solver.prune(&typed(&problem)).unwrap();
    assert!(solver.solve(&pruned).is_ok());
    assert_eq!(pruned.solute.unwrap().pairs.len(), 1);
}

/// Far away, g⁰ → −Ω / (4π D r), and the next term falls as 1/r³.
#[test]
fn the_green_function_tends_to_the_continuum() {
    let table = green(&document("green/fcc"), json!({"pairs": [{"from": [0, 0, 0], "to": [20, 0, 0]}]}));
    let (row, volume, diffusivity) = (&table.values[0], 27.0 / 4.0, 9.0 / 12.0);
    assert_near(
        row.continuum.unwrap(),
        -volume / (4.0 * std::f64::consts::PI * diffusivity * row.distance),
        1e-14,
    );
    assert_near(row.value / row.continuum.unwrap(), 1.0, 1e-3);
}
