//! Rates and tensors that leave the range of a double. All energies here are invented.

use latticewalk::Warning;
use latticewalk::document::ClassKind;
use latticewalk::results::Solution;
use latticewalk::solver::Solver;
use serde_json::{Value, json};

use crate::support::{BOLTZMANN, assert_agree, assert_near, document, listing, point, typed};

fn solved_at(mut document: Value, temperatures: &[f64]) -> Solution {
    document["temperatures"] = json!(temperatures);
    Solver::new().solve(&typed(&document)).unwrap()
}

/// On the octahedral sites of BCC, Dv = a² ν exp(−E/kT) / 6. With these numbers that is 1e-300 m²/s at 13.75 K.
#[test]
fn a_warning_names_the_warmest_temperature_at_which_dv_underflows() {
    let solution = solved_at(document("lone/bcc-octahedral"), &[10.0, 13.6, 13.9, 300.0]);
    let [warning] = &solution.warnings[..] else { panic!("{:?}", solution.warnings) };
    assert!(warning.message.starts_with("At 13.6 K and below, Dv falls under"), "{warning:?}");

    let want = 2.9e-10_f64.powi(2) * 1e13 / 6.0 * (-0.8 / (BOLTZMANN * 13.9)).exp();
    assert_near(solution.points[2].dv[0][0] / want, 1.0, 1e-12);
}

/// Across its channels Dv is zero for want of a path, which is no underflow.
#[test]
fn a_direction_with_no_path_does_not_underflow() {
    let solution = solved_at(document("lone/channels"), &[300.0]);
    assert!(
        solution.warnings.iter().all(|warning| warning.path != "temperatures"),
        "{:?}",
        solution.warnings
    );
}

/// Only differences of energy count. But a large energy is rounded before β multiplies it, and `error` must own to that.
#[test]
fn the_error_covers_the_rounding_of_a_far_zero_of_energy() {
    for (name, section, list) in
        [("lone/bcc-octahedral", "defect", "states"), ("tracer/fcc", "vacancy", "sites")]
    {
        let with_zero_at = |energy: f64| {
            let mut document = document(name);
            if list == "sites" {
                document[section][list] = json!([{"at": [0, 0, 0]}]);
            }
            document[section][list][0]["energy"] = json!(energy);
            document[section]["jumps"][0]["barrier"] = json!(0.8);
            document["temperatures"] = json!([20]);
            document["accuracy"] = json!(1e-12);
            point(&document)
        };
        assert_agree(&with_zero_at(-987.654), &with_zero_at(0.0));
    }
}

/// On a rectangular lattice each axis has its own jump, and Dv = d² ν exp(−E/kT) along it. The slower is e⁻²⁰⁰⁰ times the
/// faster, which is past any double, and the result must not depend on which is the unit of conductance.
#[test]
fn a_jump_that_is_slower_than_any_double_leaves_the_other_axis_right() {
    let kelvin = 20.0;
    for fast in 0..2 {
        let at = |x: f64, y: f64| json!([x + 0.5, y + 0.5]);
        let state = json!({"atoms": [{"species": "X", "position": at(0.0, 0.0)}]});
        let jumps = [(0, at(1.0, 0.0)), (1, at(0.0, 1.0))].map(|(axis, to)| {
            let barrier = if axis == fast { 0.1 } else { 0.1 + 2000.0 * BOLTZMANN * kelvin };
            json!({"start": state, "moves": [{"from": at(0.0, 0.0), "to": to}], "barrier": barrier, "frequency": 1})
        });
        let document = json!({
            "version": 2,
            "crystal": {"lattice": [[3, 0], [0, 4]], "sites": [{"species": "A", "position": [0, 0]}]},
            "defect": {"states": [state], "jumps": jumps},
        });
        let solution = solved_at(document, &[kelvin]);
        let want = [3e-10_f64, 4e-10][fast].powi(2) * 1e12 * (-0.1 / (BOLTZMANN * kelvin)).exp();
        assert_near(solution.points[0].dv[fast][fast] / want, 1.0, 1e-12);
        assert_eq!(solution.points[0].dv[1 - fast][1 - fast], 0.0);
        assert!(solution.warnings.iter().any(|warning| warning.path == "temperatures"));
    }
}

/// Rates of 1e200 THz still give a Dv, but not with a pair that is also 1e150 times as likely as chance would have it.
#[test]
fn where_the_solute_s_tensors_overflow_dv_is_given_with_a_warning() {
    let overflowing = listing(&document("alloy/ni-si"), |class| match class.kind {
        ClassKind::Pair => Some((0.0, 1e150)),
        kind => kind.is_jump().then_some((0.0, 1e200)),
    });
    let solution = solved_at(overflowing, &[1000.0]);
    assert!(solution.points[0].dv[0][0].is_normal() && !solution.points[0].has_solute());
    let says_so = |warning: &Warning| warning.message.contains("do not fit in a double");
    assert!(solution.warnings.iter().any(says_so), "{:?}", solution.warnings);
}
