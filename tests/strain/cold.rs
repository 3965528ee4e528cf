//! What is said where a response or a rate is too small for a double.

use latticewalk::solver::Solver;
use serde_json::json;

use crate::straining::{at, preset, with};
use crate::support::typed;

/// Both have D = 1e-7 m²/s · exp(−E/kT) or so, with E from 0.8 to 1.1 eV. That is below 1e-300 at 10 K, and above it at 30 K.
#[test]
fn a_response_that_underflows_has_a_warning() {
    for id in ["fe-c", "ni-vacancy"] {
        let of_underflow = |temperatures: &[f64]| -> Vec<String> {
            let problem = typed(&with(&preset(id), json!({"temperatures": temperatures})));
            let warnings = Solver::new().strain_response(&problem).unwrap().warnings;
            warnings.into_iter().map(|warning| warning.message).filter(|own| own.contains("1e-300")).collect()
        };
        assert!(of_underflow(&[30.0, 300.0]).is_empty(), "{id}");
        let found = of_underflow(&[8.0, 10.0, 30.0]);
        assert!(found.len() == 1 && found[0].starts_with("At 10 K and below"), "{id}: {found:?}");
    }
}

/// Carbon jumps at 1e13/s · exp(−0.816 eV / kT), which is 1e-280/s at 14.04 K.
#[test]
fn a_mode_that_is_too_slow_is_left_out_with_a_warning() {
    for (kelvin, is_too_slow) in [(13.9, true), (14.2, false)] {
        let found = Solver::new().relaxation(&at("fe-c", 300.0), kelvin).unwrap();
        assert_eq!(found.modes.is_empty(), is_too_slow, "{kelvin} K");
        assert_eq!(
            found.warnings.iter().any(|warning| warning.path == "temperature"),
            is_too_slow,
            "{kelvin} K"
        );
    }
}
