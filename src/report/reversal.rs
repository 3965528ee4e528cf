//! The temperatures at which the drag changes sign.

use nalgebra::Matrix3;

use super::measured::Component;
use super::state::{State, at_temperature};
use crate::document::Problem;
use crate::math::order::{real, sorted_by_key};
use crate::solver::Solver;
use crate::{Result, Warning};

/// A root is refined until a step moves it by less than this fraction.
const SETTLED: f64 = 1e-8;
const MOST_STEPS: usize = 40;

/// One root for each two neighbouring temperatures between which the drag along a column changes sign. Only
/// values with a digit count. If the search meets a temperature with none, there is a warning in place of the root.
pub(super) fn drag_reversals(
    solver: &mut Solver,
    problem: &Problem,
    states: &[State],
    frames: &[Matrix3<f64>],
    column: usize,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<f64>> {
    let drag = |state: &State, frame: &Matrix3<f64>| state.ratios(frame).drag.at(column, column).as_ratio();
    let samples =
        states.iter().zip(frames).map(|(state, frame)| (state.point.temperature, drag(state, frame), frame));
    let signed: Vec<_> = samples.filter(|sample| sample.1.has_digits()).collect();
    let signed = sorted_by_key(&signed, |sample| real(sample.0));

    let mut roots = Vec::new();
    for (cold, hot) in signed.iter().zip(signed.iter().skip(1)) {
        if (cold.1.value < 0.0) != (hot.1.value < 0.0) {
            let drag_at = |temperature| {
                let state =
                    State::new(solver.solve(&at_temperature(problem, temperature)?)?.points.remove(0));
                Ok(drag(&state, &state.frame(&state.deciding(), *cold.2)))
            };
            match root(drag_at, (cold.0, cold.1.value), (hot.0, hot.1.value))? {
                Some(temperature) => roots.push(temperature),
                None => {
                    let message = format!(
                        "The drag changes sign between {} and {} K, but the error is too large to say where.",
                        cold.0, hot.0
                    );
                    warnings.push(Warning::new("accuracy", message));
                }
            }
        }
    }
    Ok(roots)
}

/// False position with the Anderson-Björck correction, which keeps the root bracketed and converges superlinearly.
/// `None` if the function is unknown somewhere on the way.
fn root(
    mut function: impl FnMut(f64) -> Result<Component>,
    mut kept: (f64, f64),
    mut last: (f64, f64),
) -> Result<Option<f64>> {
    for _ in 0..MOST_STEPS {
        let x = last.0 - last.1 * (last.0 - kept.0) / (last.1 - kept.1);
        let y = function(x)?;
        if y.value.is_nan() {
            return Ok(None);
        }
        if !y.has_digits() || (x - last.0).abs() < SETTLED * x && (x - kept.0).abs() < 1e3 * SETTLED * x {
            return Ok(Some(x));
        }
        if (y.value < 0.0) == (last.1 < 0.0) {
            let shrink = 1.0 - y.value / last.1;
            kept.1 *= if shrink > 0.1 { shrink } else { 0.5 };
        } else {
            kept = last;
        }
        last = (x, y.value);
    }
    Ok(Some(last.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The drag is flat on both sides of a steep step when the ends are far apart.
    #[test]
    fn a_step_between_distant_ends_is_found() {
        for (cold, hot) in [(20.0, 5000.0), (299.0, 1e5), (1.0, 301.0)] {
            let step = |t: f64| (5000.0 / t - 5000.0 / 300.0).tanh();
            let found = root(
                |t| Ok(Component { value: step(t), error: 1e-10 }),
                (cold, step(cold)),
                (hot, step(hot)),
            );
            assert!((found.unwrap().unwrap() - 300.0).abs() < 1e-4, "{cold} to {hot}");
        }
    }

    #[test]
    fn no_root_is_put_where_the_drag_is_unknown() {
        let unknown = |_| Ok(Component { value: 0.1, error: 3.0 }.as_ratio());
        assert_eq!(root(unknown, (300.0, -1.0), (900.0, 1.0)).unwrap(), None);
    }
}
