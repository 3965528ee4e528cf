//! The errors of the two ratios, drag = Lsv · Lss⁻¹ and f = Lss · (its uncorrelated value)⁻¹.
//!
//! To first order,
//!
//! ```text
//! δdrag = (δLsv − drag · δLss) · Lss⁻¹        δf = δLss · Lss⁻¹ · f
//! ```
//!
//! Every bound is taken element by element. In a crystal with fast chains the drag is 1e20 along them and 1
//! across, so no element may be measured against the largest.

use nalgebra::Matrix3;

use super::measured::{Measured, principal_frame};
use crate::document::tensors::matrix;
use crate::solver::results::Point;

/// What turning a tensor to another frame loses, over the sizes of the terms.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A principal value of Lss that may be zero is taken as this part of its error. That leaves no digit to the ratios
/// along it, and does not let the rounding of the other directions' ratios grow past their own errors.
const UNRESOLVED: f64 = 1e-3;
/// Bounds stop here, so that their sums and their products with 0 are numbers.
const LARGEST_BOUND: f64 = 1e300;

/// The drag and the correlation, in one frame.
#[derive(Clone, Copy)]
pub(super) struct Ratios {
    pub drag: Measured,
    pub correlation: Measured,
}

impl Ratios {
    pub const UNKNOWN: Self = Self { drag: Measured::UNKNOWN, correlation: Measured::UNKNOWN };

    /// Those of a point, on the columns of `frame`. `lss` and `lsv` are its own, in the document's frame.
    pub fn new(point: &Point, lss: &Measured, lsv: &Measured, frame: &Matrix3<f64>) -> Self {
        let [drag, correlation] = [&point.drag, &point.correlation].map(|tensor| {
            let value = matrix(tensor);
            Measured { value, error: ROUNDING * value.abs() }.on(frame)
        });
        let (lss, lsv) = (lss.on(frame), lsv.on(frame));
        let [drag_error, correlation_error] = match inverse(point, &lss, frame) {
            Some(inverse) => [
                (lsv.error + drag.value.abs() * lss.error) * inverse.abs(),
                lss.error * (inverse * correlation.value).abs(),
            ],
            None => errors_past_underflow(point, frame),
        };
        let widened = |ratio: Measured, error: Matrix3<f64>| Measured {
            value: ratio.value,
            error: (ratio.error + error).map(|bound| bound.min(LARGEST_BOUND)),
        };
        Self { drag: widened(drag, drag_error), correlation: widened(correlation, correlation_error) }
    }
}

/// Whether the solute moves along a column of `frame`. Where it cannot, the solver gives both ratios as 0.
pub(super) fn solute_moves(point: &Point, frame: &Matrix3<f64>, column: usize) -> bool {
    [&point.drag, &point.correlation].into_iter().any(|tensor| {
        let value = matrix(tensor);
        let ratio = Measured { value, error: point.error.max(ROUNDING) * value.abs() };
        ratio.on(frame).at(column, column).has_digits()
    })
}

/// The largest Lss⁻¹ that the error allows, on the directions in which the solute moves. `lss` and the result are
/// on the columns of `frame`. `None` if Lss underflows along one of those directions.
fn inverse(point: &Point, lss: &Measured, frame: &Matrix3<f64>) -> Option<Matrix3<f64>> {
    let dimension = point.dv.len();
    let axes = principal_frame(&[*lss], Matrix3::identity(), dimension);
    let (principal, mut inverse) = (lss.on(&axes), Matrix3::zeros());
    for k in (0..dimension).filter(|&k| solute_moves(point, &(frame * axes), k)) {
        let along = principal.at(k, k);
        if along.underflows() {
            return None;
        }
        inverse[(k, k)] = 1.0 / (along.value.abs() - along.error).max(UNRESOLVED * along.error);
    }
    Some(axes * inverse * axes.transpose())
}

/// Where the rates underflow, the ratios still hold, and only the point's own bound is left.
fn errors_past_underflow(point: &Point, frame: &Matrix3<f64>) -> [Matrix3<f64>; 2] {
    let (drag, correlation) = (matrix(&point.drag), matrix(&point.correlation));
    let bound = |value, scales: &[_]| Measured::new(value, 2.0 * point.error, scales).on(frame).error;
    [bound(drag, &[drag, Matrix3::identity()]), bound(correlation, &[correlation])]
}

#[cfg(test)]
mod tests {
    use nalgebra::{Rotation3, Vector3};

    use super::*;
    use crate::report::state::State;

    /// The ratios on the principal axes, for a tracer with fast chains along the second of them and an error of
    /// 1e-4. A tracer has Lsv = −Dv and Lss = f Dv, so its drag is −1/f.
    fn of_chains(axes: Matrix3<f64>) -> Ratios {
        let (dv, f) = (Vector3::new(2e-62, 5e-16, 6e-55), Vector3::new(0.9, 2e-8, 0.9));
        let tensor = |principal: Vector3<f64>| {
            let turned = axes * Matrix3::from_diagonal(&principal) * axes.transpose();
            turned.row_iter().map(|row| row.iter().copied().collect()).collect()
        };
        let point = Point {
            temperature: 300.0,
            dv: tensor(dv),
            lss: tensor(dv.component_mul(&f)),
            lsv: tensor(-dv),
            l1vv: tensor(Vector3::zeros()),
            correlation: tensor(f),
            drag: tensor(f.map(|f| -1.0 / f)),
            bound: None,
            error: 1e-4,
        };
        State::new(point).ratios(&axes)
    }

    #[test]
    fn along_cartesian_axes_every_ratio_keeps_its_digits() {
        let Ratios { drag, correlation } = of_chains(Matrix3::identity());
        assert!((0..3).all(|k| drag.at(k, k).digits() >= 3 && correlation.at(k, k).digits() >= 3));
    }

    #[test]
    fn where_lss_is_lost_in_its_error_the_ratios_are_unknown() {
        let Ratios { drag, correlation } = of_chains(*Rotation3::from_euler_angles(0.0, 0.0, 0.3).matrix());
        assert!(drag.at(0, 0).as_ratio().value.is_nan() && correlation.at(0, 0).as_ratio().value.is_nan());
        assert!(drag.at(1, 1).digits() >= 3 && drag.at(2, 2).digits() >= 3);
    }
}
