//! Very unequal rates, cold temperatures, and networks that fall apart.

use std::f64::consts::PI;

use latticewalk::problem::results::ClassKind;
use latticewalk::solve;
use serde_json::json;

use crate::properties::{redescribed, without_symmetry};
use crate::random::for_seeds;
use crate::support::{
    a15, assert_agree, assert_near, document, listing, numbers, point, tracer, typed, with_frequencies,
};

/// From the case tracer/sc.
const SIMPLE_CUBIC: f64 = 0.65310884;

fn triangular() -> f64 {
    (PI + 6.0 * 3_f64.sqrt()) / (11.0 * PI - 6.0 * 3_f64.sqrt())
}

fn trace(tensor: &[Vec<f64>]) -> f64 {
    tensor.iter().enumerate().map(|(k, row)| row[k]).sum()
}

/// Symmetry changes every step of the calculation, so rounding differs too.
#[test]
fn solute_rates_spread_over_forty_orders() {
    for_seeds(20, |seed, random| {
        let crystal = random.crystal(seed);
        let alloy = random.alloy(&crystal, 0.1, 3.0);
        let (symmetric, plain) = (point(&alloy), point(&without_symmetry(&alloy)));
        // docs/accuracy.md: the yardstick of Lsv off its diagonal shrinks with the root of the anisotropy.
        let slowest = (0..3).map(|k| plain.lss[k][k]).fold(f64::INFINITY, f64::min);
        assert_agree(&symmetric, &plain, (1e-12 * (trace(&plain.lss) / slowest).sqrt()).max(1e-8));
    });
}

/// Barriers within 1.19 eV are a factor of 1e6 at 1000 K.
#[test]
fn bare_rates_spread_over_six_orders() {
    for_seeds(10, |seed, random| {
        let crystal = random.crystal(seed);
        let mut alloy = random.alloy(&crystal, 1.19, 0.3);
        let fine = point(&alloy);
        assert_agree(&fine, &point(&without_symmetry(&alloy)), 1e-8);
        alloy["accuracy"] = json!(1e-4);
        assert_agree(&fine, &point(&alloy), 1e-4);
    });
}

/// One bare jump 1e9 times faster than the rest makes dimers, rings or chains, where doubles lose digits to rounding.
#[test]
fn the_error_covers_rounding() {
    for_seeds(30, |seed, random| {
        let crystal = random.crystal(seed);
        let mut alloy = random.alloy(&crystal, 0.1, 0.5);
        alloy["vacancy"]["jumps"][0]["frequency"] = json!(1e9);
        let (symmetric, plain) = (point(&alloy), point(&without_symmetry(&alloy)));
        assert_agree(&symmetric, &plain, 1e-8);
    });
}

/// The bare dimers are 1e6 times faster than the rest, but not beside the solute.
#[test]
fn a_solute_that_breaks_up_fast_dimers_keeps_its_digits() {
    for_seeds(10, |seed, random| {
        let crystal = random.crystal(seed);
        let mut alloy = listing(&random.alloy(&crystal, 0.1, 0.1), |_, class| Some(numbers(class)));
        alloy["vacancy"]["jumps"][0]["frequency"] = json!(1e6);
        assert_agree(&point(&alloy), &point(&without_symmetry(&alloy)), 1e-8);
    });
}

/// Scaling every energy with the temperature changes nothing, and a common rise of the barriers only the unit.
#[test]
fn ratios_outlive_underflow_at_20_kelvin() {
    for name in ["alloy/ni-si", "alloy/wurtzite", "alloy/triclinic"] {
        let mut warm = document(name);
        warm["temperatures"] = json!([400]);
        let mut cold = listing(&warm, |_, class| {
            let (energy, prefactor) = numbers(class);
            Some((energy / 20.0 + if class.kind.is_jump() { 2.0 } else { 0.0 }, prefactor))
        });
        cold["temperatures"] = json!([20]);
        let (warm, cold) = (point(&warm), solve(&typed(&cold)).unwrap());
        assert_eq!(cold.points[0].dv[0][0], 0.0);
        assert!(cold.warnings.iter().any(|warning| warning.path == "temperatures"));
        assert_near(trace(&cold.points[0].drag), trace(&warm.drag), 1e-7);
        assert_near(trace(&cold.points[0].correlation) / trace(&warm.correlation), 1.0, 1e-7);
    }
}

/// A pair that never parts moves as one, so the drag tends to +1.
#[test]
fn a_cold_bound_pair_has_unit_drag() {
    let mut problem = document("alloy/ni-si");
    problem["temperatures"] = json!([20]);
    let point = point(&problem);
    assert!(point.error < 1e-8);
    assert_near(point.drag[0][0], 1.0, 1e-9);
}

/// An exchange that is slow enough is uncorrelated, along an oblique direction too: f then has an eigenvalue 1.
#[test]
fn the_slow_direction_keeps_its_ratios() {
    let lattice = json!([[3.0, 0.2, 0.1], [0.5, 3.1, -0.3], [0.4, 0.6, 3.2]]);
    let traces = [1e-12, 1e-40, 1e-200].map(|slow| {
        let mut rates = [1.0, 1.0, slow].into_iter();
        let problem =
            listing(&tracer(lattice.clone(), json!([[0, 0, 0]]), 3.4), |_, class| match class.kind {
                ClassKind::Exchange => Some((0.0, rates.next()?)),
                _ => Some((0.0, 1.0)),
            });
        trace(&point(&problem).correlation)
    });
    // The other two are a simple cubic tracer's, whose three directions do not interact.
    traces.into_iter().for_each(|trace| assert_near(trace, 1.0 + 2.0 * SIMPLE_CUBIC, 2e-8));
}

#[test]
fn weak_planes_and_chains_in_any_orientation() {
    for_seeds(3, |seed, random| {
        let problem =
            document(["hard/chains", "hard/hcp-weak-pyramidal-1e-06", "hard/wurtzite-c-0.0001"][seed % 3]);
        let (aligned, turned) = (point(&problem), point(&redescribed(&problem, random).0));
        assert!(turned.error <= 1e-8);
        assert_near(trace(&turned.correlation), trace(&aligned.correlation), 3e-8);
    });
}

#[test]
fn crossed_chains() {
    let mut problem = with_frequencies(&a15(), &[1.0, 1e-6]);
    let fine = point(&problem);
    assert!(fine.error <= 1e-8);
    problem["accuracy"] = json!(1e-4);
    assert_agree(&fine, &point(&problem), 1e-4);
}

#[test]
fn second_neighbours_in_bcc_are_two_simple_cubic_nets() {
    let bcc = tracer(json!([[-1.5, 1.5, 1.5], [1.5, -1.5, 1.5], [1.5, 1.5, -1.5]]), json!([[0, 0, 0]]), 3.1);
    assert_near(point(&with_frequencies(&bcc, &[0.0, 1.0])).correlation[0][0], SIMPLE_CUBIC, 1e-8);
    let weakly_joined = point(&with_frequencies(&bcc, &[1e-6, 1.0]));
    assert!(weakly_joined.error <= 1e-8);
    assert_near(weakly_joined.correlation[0][0], SIMPLE_CUBIC, 1e-5);
}

/// Li in LiCoO₂ is triangular nets stacked in threes; graphite is honeycombs.
#[test]
fn layers_are_solved_in_their_plane() {
    let (a, c) = (2.82, 14.05 / 3.0);
    let side = a / 3_f64.sqrt();
    let lithium = tracer(
        json!([[a / 2.0, side / 2.0, c], [-a / 2.0, side / 2.0, c], [0.0, -side, c]]),
        json!([[0, 0, 0]]),
        3.0,
    );
    let hexagonal = json!([[1.23, -1.23 * 3_f64.sqrt(), 0], [1.23, 1.23 * 3_f64.sqrt(), 0], [0, 0, 6.7]]);
    let graphite = tracer(
        hexagonal,
        json!([[0, 0, 0.25], [0, 0, 0.75], [1.0 / 3.0, 2.0 / 3.0, 0.25], [2.0 / 3.0, 1.0 / 3.0, 0.75]]),
        1.5,
    );
    for_seeds(2, |seed, random| {
        let (problem, want) = [(&lithium, triangular()), (&graphite, 1.0 / 3.0)][seed % 2];
        let solution = solve(&typed(problem)).unwrap();
        let flat = &solution.points[0];
        assert_near(flat.correlation[0][0], want, 1e-9);
        assert_eq!([flat.dv[2][2], flat.lss[2][2], flat.lsv[2][2], flat.l1vv[2][2]], [0.0; 4]);
        assert!(solution.warnings[0].message.contains("layers"));
        assert_near(trace(&point(&redescribed(problem, random).0).correlation), 2.0 * want, 1e-9);
    });
}

#[test]
fn a_solute_that_cannot_exchange_is_reported() {
    let problem = listing(&document("tracer/fcc"), |_, class| {
        Some((0.0, f64::from(class.kind != ClassKind::Exchange)))
    });
    let solution = solve(&typed(&problem)).unwrap();
    assert_eq!((solution.points[0].lss[0][0], solution.points[0].drag[0][0]), (0.0, 0.0));
    assert!(solution.points[0].error < 1e-8 && solution.warnings[0].path == "solute");
}

/// The planes have the triangular net's factor, from which a ratio r departs by about r ln r.
#[test]
fn planes_that_are_all_but_separate() {
    for ratio in [1e-15, 1e-30, 1e-100] {
        let mut problem = document("hard/hcp-weak-pyramidal-1e-06");
        problem["vacancy"]["jumps"][1]["frequency"] = json!(ratio);
        problem["accuracy"] = json!(1e-6);
        let point = point(&problem);
        assert!(point.error <= 1e-6);
        assert_near(point.correlation[0][0] / triangular(), 1.0, point.error);
    }
}

#[test]
fn an_accuracy_past_that_of_doubles_gets_a_warning() {
    let mut problem = document("tracer/fcc");
    problem["accuracy"] = json!(1e-18);
    let solution = solve(&typed(&problem)).unwrap();
    assert!(solution.points[0].error < 1e-12 && solution.warnings[0].path == "accuracy");
}
