//! Networks whose bare rates spread over tens of orders of magnitude, and large cells.

use latticewalk::problem::results::ClassKind;
use latticewalk::solve;
use serde_json::{Value, json};

use crate::properties::without_symmetry;
use crate::random::for_seeds;
use crate::support::{
    a15, assert_agree, assert_near, document, green, listing, numbers, point, tracer, typed, with_frequencies,
};

fn to_accuracy(problem: &Value, accuracy: f64) -> Value {
    let mut problem = problem.clone();
    problem["accuracy"] = json!(accuracy);
    problem
}

/// Barriers within 4 eV are a factor of 1e20 at 1000 K. Without symmetry, every step of the calculation differs.
#[test]
fn random_alloys_with_bare_rates_spread_over_twenty_orders() {
    for_seeds(20, |seed, random| {
        let crystal = random.crystal(seed);
        let alloy = random.alloy(&crystal, 4.0, 0.4);
        let coarse = point(&to_accuracy(&alloy, 1e-3));
        assert_agree(&coarse, &point(&to_accuracy(&without_symmetry(&alloy), 1e-4)), 1e-3);
    });
}

/// In doubles, rounding can stand in for a fast jump that the solute has turned off. Every rule then gives one and the
/// same wrong result, unless the solved network is probed. At 1e-9 long floats are used from the start.
#[test]
fn a_solute_that_breaks_up_fast_cages_is_right_at_any_accuracy() {
    let problem: Value = serde_json::from_str(include_str!("broken-cages.json")).unwrap();
    let exact = point(&to_accuracy(&problem, 1e-9));
    for accuracy in [1e-3, 8e-4, 7e-4, 5e-4, 3e-4, 1e-4] {
        assert_agree(&point(&to_accuracy(&problem, accuracy)), &exact, accuracy);
    }
}

/// With its exchanges along one axis off, a solute in a triclinic crystal has no yardstick there.
#[test]
fn a_solute_that_cannot_move_along_one_axis_keeps_its_digits() {
    let crystal = tracer(json!([[3.0, 0, 0], [0.5, 3.1, 0], [0.4, 0.6, 3.2]]), json!([[0, 0, 0]]), 3.4);
    let mut exchanges = [1.0, 2.0, 0.0].into_iter();
    let mut problem = listing(&crystal, |index, class| match class.kind {
        ClassKind::Exchange => Some((0.0, exchanges.next()?)),
        ClassKind::SoluteJump => Some((0.01 * (index % 7) as f64, 1.0)),
        _ => None,
    });
    problem["vacancy"] = json!({});
    let point = point(&problem);
    assert!(point.lss[2][2] == 0.0 && point.lsv[1][2] != 0.0 && point.error <= 1e-8);
}

/// Along a chain the vacancy spreads over √r sites before a slow jump takes it off, so a tracer's correlation factor
/// falls as r^(−1/2), with corrections of that relative size.
#[test]
fn crossed_chains_follow_the_square_root_law_at_any_ratio() {
    let a15 = to_accuracy(&a15(), 1e-3);
    let scaled = |slow: f64| {
        let point = point(&with_frequencies(&a15, &[1.0, slow]));
        assert!(point.error <= 1e-3, "{slow:e}");
        point.correlation[0][0] / slow.sqrt()
    };
    let reference = scaled(1e-12);
    // Runs of poles of either parity lie below the gap.
    for slow in [1e-24, 1e-47, 1e-60, 3e-61, 1e-120] {
        assert_near(scaled(slow) / reference, 1.0, 2e-3);
    }
}

/// The same law at the largest ratio that is taken, on the rectangular net.
#[test]
fn chains_in_a_plane_at_a_ratio_of_1e250() {
    let rectangle = tracer(json!([[3, 0], [0, 3.1]]), json!([[0, 0]]), 3.2);
    let [mild, extreme] = [1e-20, 1e-250_f64].map(|slow| {
        let point = point(&with_frequencies(&rectangle, &[1.0, slow]));
        assert!(point.error <= 1e-8);
        [point.correlation[0][0] / slow.sqrt(), point.correlation[1][1]]
    });
    assert_near(extreme[0] / mild[0], 1.0, 2e-8);
    assert_near(extreme[1], mild[1], 2e-8);
}

/// Second neighbours in bcc make two simple cubic nets, whose factor is from the case tracer/sc.
#[test]
fn interpenetrating_nets_at_a_ratio_of_1e60() {
    let bcc = tracer(json!([[-1.5, 1.5, 1.5], [1.5, -1.5, 1.5], [1.5, 1.5, -1.5]]), json!([[0, 0, 0]]), 3.1);
    let point = point(&to_accuracy(&with_frequencies(&bcc, &[1e-60, 1.0]), 1e-6));
    assert!(point.error <= 1e-6);
    assert_near(point.correlation[0][0] / 0.65310884, 1.0, point.error);
}

/// Chains along all four diagonals of a cube cannot all lie along axes, so some ridges move from wire to wire.
#[test]
fn chains_in_four_directions() {
    let lattice = json!([[-4, 4, 4], [4, -4, 4], [4, 4, -4]]);
    let rods = tracer(lattice, json!([[0.5, 0, 0], [0, 0.5, 0], [0, 0, 0.5], [0.5, 0.5, 0.5]]), 7.0);
    // The sites make a simple cubic net of edge 4 Å, and its body diagonals are the longest jumps.
    let problem = with_frequencies(&rods, &[1e-14, 1e-14, 1.0]);
    assert_agree(&point(&to_accuracy(&problem, 1e-3)), &point(&to_accuracy(&problem, 1e-5)), 1e-3);
}

/// In a body-centred cell, a mirror that keeps the wires' direction need not take one wire onto another.
#[test]
fn cubature_agrees_with_the_mesh_in_every_compound() {
    for name in ["corundum-o", "fen4-n", "licoo2-li", "llzo-li", "magnetite-o", "moo2-o", "zirconia-o"] {
        let mut problem = to_accuracy(&document(&format!("compound/{name}")), 1e-7);
        problem["temperatures"] = json!([10_000]);
        let [mesh, cubature] = ["mesh", "cubature"].map(|method| {
            problem["integration"] = json!({"method": method});
            point(&problem)
        });
        assert_agree(&mesh, &cubature, 1e-7);
    }
}

/// Fast diagonal jumps make two square nets that interpenetrate, and G from one to the other falls as ln r.
#[test]
fn a_table_of_the_green_function_between_nets_that_hardly_meet() {
    let square = tracer(json!([[3, 0], [0, 3]]), json!([[0, 0]]), 4.3);
    let pairs = json!({"pairs": [{"from": [0, 0], "to": [1, 0]}]});
    let [first, second, third] = [1e-10, 1e-20, 1e-30].map(|slow| {
        let table = green(&with_frequencies(&square, &[slow, 1.0]), pairs.clone());
        assert!(table.error <= 1e-8);
        table.values[0].value
    });
    assert_near((third - second) / (second - first), 1.0, 1e-7);
}

/// 24 sites without symmetry, with invented barriers.
fn large_cell() -> Value {
    let wobble = |k: usize| (12.9898 * (k * k) as f64 + 1.0).sin();
    let repeats = [4, 3, 2];
    let position = |k: usize| {
        let cell = [k % 4, k / 4 % 3, k / 12];
        [0, 1, 2].map(|axis| (cell[axis] as f64 + 0.03 * wobble(3 * k + axis)) / f64::from(repeats[axis]))
    };
    let positions: Vec<_> = (0..24).map(position).collect();
    let crystal = tracer(json!([[12, 0, 0], [0.3, 9.15, 0], [0.3, -0.16, 5.9]]), json!(positions), 3.5);
    listing(&crystal, |index, class| match class.kind {
        ClassKind::VacancyJump | ClassKind::Exchange => Some((0.8 + 0.05 * wobble(index), 1.0)),
        ClassKind::SoluteSite => Some((0.05 * wobble(index), 1.0)),
        _ => None,
    })
}

/// Listing the pairs, each with no binding, changes nothing but that the solver keeps its shell.
#[test]
fn a_solute_that_changes_only_its_exchanges_needs_no_shell() {
    let problem = large_cell();
    let with_pairs =
        listing(&problem, |_, class| (class.kind != ClassKind::SoluteJump).then(|| numbers(class)));
    assert_agree(&point(&problem), &point(&with_pairs), 1e-8);
}

/// Between the ends of a sweep, the cubature's rule is not checked again.
#[test]
fn a_sweep_of_a_large_cell_agrees_with_the_mesh() {
    let mut problem = large_cell();
    problem["temperatures"] = json!((0..41).map(|k| 600 + 20 * k).collect::<Vec<_>>());
    let sweep = solve(&typed(&problem)).unwrap().points;
    problem["temperatures"] = json!([820]);
    problem["integration"] = json!({"method": "mesh"});
    assert_agree(&sweep[11], &point(&problem), 1e-8);
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    for mut problem in [document("compound/llzo-li"), document("stiff/lifepo4-mobile"), large_cell()] {
        problem["temperatures"] = json!((0..24).map(|k| 600 + 200 * k).collect::<Vec<_>>());
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&typed(&to_accuracy(&problem, 1e-4))).unwrap())
        });
        assert_eq!(one, three);
    }
}
