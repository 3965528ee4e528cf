//! The fractions that a long calculation reports.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::straining::{with, with_dipoles, with_progress};
use crate::support::{Random, document, typed};

fn sweep(document: &Value, count: u32, [coldest, warmest]: [f64; 2]) -> Value {
    let step = (warmest - coldest) / f64::from(count - 1);
    with(document, json!({"temperatures": (0..count).map(|n| coldest + step * f64::from(n)).collect_vec()}))
}

/// A bar that follows them starts near 0, never goes back, takes no step past `widest`, and is full only at the end.
#[track_caller]
fn assert_steady(fractions: &[f64], widest: f64) {
    let mut steps = [0.0].iter().chain(fractions).tuple_windows().map(|(last, next)| next - last);
    assert!(steps.all(|step| (0.0..=widest).contains(&step)), "{fractions:?}");
    assert_eq!(fractions.last(), Some(&1.0));
    assert!(fractions.iter().filter(|&&fraction| fraction == 1.0).count() <= 3, "{fractions:?}");
}

#[test]
fn a_sweep_reports_each_temperature() {
    let problem = typed(&sweep(&document("alloy/hcp-short"), 60, [500.0, 1100.0]));
    assert_steady(&with_progress(|solver| solver.solve(&problem).unwrap()).1, 0.25);
}

/// The barriers differ by 1.2 eV, so the rates count as alike above 2000 K, and the rest are solved in another way.
#[test]
fn so_does_one_that_goes_from_unequal_rates_to_like_ones() {
    let problem =
        typed(&with(&sweep(&document("stiff/layers"), 60, [1500.0, 2500.0]), json!({"accuracy": 1e-3})));
    let fractions = with_progress(|solver| solver.solve(&problem).unwrap()).1;
    // Those go to all the cores at once, so with many cores they are one step.
    assert_steady(&fractions, 0.6);
    assert!(fractions.iter().filter(|&&fraction| 0.0 < fraction && fraction < 0.5).count() >= 20);
}

/// Its second half is kept for differences of whole solutions, which these rates do not need.
#[test]
fn so_does_the_response_to_strain() {
    let dressed = with_dipoles(&document("alloy/hcp-short"), &mut Random::new(4));
    let problem = typed(&sweep(&dressed, 60, [500.0, 1100.0]));
    let fractions = with_progress(|solver| solver.strain_response(&problem).unwrap()).1;
    let in_first_half = fractions.iter().map(|fraction| 2.0 * fraction).dropping_back(1).collect_vec();
    assert_steady(&in_first_half, 0.25);
}
