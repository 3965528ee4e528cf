//! Tensors with error bounds, and their principal axes.

use nalgebra::{ArrayStorage, Matrix3, Vector3};

use crate::transport::yardsticks_of;

/// A relative error of this size leaves no digit.
pub(super) const NO_DIGITS: f64 = 0.5;
/// A drag or a correlation factor that may be zero is shown as 0 only if its error is below this.
const SURELY_SMALL: f64 = 0.05;
/// In m²/s. A smaller diffusivity has lost digits to underflow, or is about to.
const UNDERFLOWING: f64 = 1e-280;

/// A tensor and a bound on the error of each element. A 2×2 one is padded with zeros.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    pub value: Matrix3<f64>,
    pub error: Matrix3<f64>,
}

/// A number and a bound on its error.
#[derive(Clone, Copy)]
pub(super) struct Component {
    pub value: f64,
    pub error: f64,
}

const NOT_NUMBERS: Matrix3<f64> = Matrix3::from_array_storage(ArrayStorage([[f64::NAN; 3]; 3]));

impl Measured {
    /// A tensor of which nothing is known. Whatever is derived from it is unknown too.
    pub const UNKNOWN: Self = Self { value: NOT_NUMBERS, error: NOT_NUMBERS };

    pub fn is_known(&self) -> bool {
        !self.value[(0, 0)].is_nan()
    }

    /// Each element is within `relative` times its yardstick, for the largest diagonal among `scales`.
    pub fn new(value: Matrix3<f64>, relative: f64, scales: &[Matrix3<f64>]) -> Self {
        let diagonal =
            scales.iter().fold(Vector3::zeros(), |largest, scale| scale.diagonal().abs().sup(&largest));
        let error = yardsticks_of(&value, diagonal) * relative.max(f64::EPSILON);
        Self { value, error }.scaled(1.0)
    }

    /// Below the smallest normal number, no digit is sure.
    pub fn scaled(&self, factor: f64) -> Self {
        Self { value: self.value * factor, error: (self.error * factor).map(|x| x.max(f64::MIN_POSITIVE)) }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self { value: self.value + other.value, error: self.error + other.error }
    }

    /// Its elements on the orthonormal columns of `frame`.
    pub fn on(&self, frame: &Matrix3<f64>) -> Self {
        let sizes = frame.abs();
        Self { value: frame.transpose() * self.value * frame, error: sizes.transpose() * self.error * sizes }
    }

    pub fn at(&self, row: usize, column: usize) -> Component {
        Component { value: self.value[(row, column)], error: self.error[(row, column)] }
    }
}

impl Component {
    /// The significant digits down to the last whose unit is no smaller than the error; 0 if it may be zero.
    pub fn digits(self) -> u32 {
        if !self.has_digits() {
            return 0;
        }
        (self.value.abs().log10().floor() - self.error.log10().ceil() + 1.0).clamp(1.0, 15.0) as u32
    }

    /// Whether it is known, and surely not zero.
    pub fn has_digits(self) -> bool {
        self.value.abs() > self.error
    }

    /// Whether its logarithm is known well enough to fit or to divide by.
    pub fn has_size(self) -> bool {
        NO_DIGITS * self.value > self.error
    }

    /// Whether a diffusivity is at the lower end of a double's range.
    pub fn underflows(self) -> bool {
        self.value.abs() + self.error < UNDERFLOWING
    }

    /// An element of the drag or the correlation, made unknown if it has no digit and need not be small either.
    /// An exact 0 is the symmetry's, and stays.
    pub fn as_ratio(self) -> Self {
        let known = self.has_digits() || self.error < SURELY_SMALL || self.value == 0.0;
        if known { self } else { Self { value: f64::NAN, ..self } }
    }

    pub fn agrees_with(self, other: Self) -> bool {
        (self.value - other.value).abs() <= self.error + other.error
    }
}

/// Turns `frame` as little as it can to make the first tensor's symmetric part diagonal. Where that leaves a
/// choice, the next tensor makes it.
///
/// These are Jacobi's rotations, skipped for elements within their error, so that noise never tilts an axis.
pub(super) fn principal_frame(
    tensors: &[Measured],
    mut frame: Matrix3<f64>,
    dimension: usize,
) -> Matrix3<f64> {
    const SWEEPS: usize = 12;
    for _ in 0..SWEEPS {
        let before = frame;
        for (i, j) in [(0, 1), (0, 2), (1, 2)].into_iter().filter(|pair| pair.1 < dimension) {
            let Some(angle) = rotation_angle(tensors, &frame, i, j) else { continue };
            let (sine, cosine) = angle.sin_cos();
            let (a, b) = (frame.column(i).into_owned(), frame.column(j).into_owned());
            frame.set_column(i, &(a * cosine + b * sine));
            frame.set_column(j, &(b * cosine - a * sine));
        }
        if frame == before {
            break;
        }
    }
    frame
}

fn rotation_angle(tensors: &[Measured], frame: &Matrix3<f64>, i: usize, j: usize) -> Option<f64> {
    for tensor in tensors.iter().map(|tensor| tensor.on(frame)) {
        let twice_off = tensor.value[(i, j)] + tensor.value[(j, i)];
        if twice_off.abs() > tensor.error[(i, j)] + tensor.error[(j, i)] {
            return Some(0.5 * (twice_off / (tensor.value[(i, i)] - tensor.value[(j, j)])).atan());
        }
        if !tensor.at(i, i).agrees_with(tensor.at(j, j)) {
            return None;
        }
    }
    None
}

/// A column of `frame`, with its largest element positive.
pub(super) fn axis(frame: &Matrix3<f64>, column: usize, dimension: usize) -> Vec<f64> {
    let axis = frame.column(column);
    let sign = axis[axis.iamax()].signum();
    axis.iter().take(dimension).map(|x| sign * x + 0.0).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_stop_at_the_error() {
        let digits = |value, error| Component { value, error }.digits();
        assert_eq!(digits(0.781_451_42, 3e-7), 6);
        assert_eq!(digits(-1234.5, 2.0), 3);
        assert_eq!(digits(3e-9, 2e-9), 1);
        assert_eq!(digits(1e-25, 1e-16), 0);
        assert_eq!(digits(0.0, 0.0), 0);
        assert_eq!(digits(f64::NAN, 1e-9), 0);
    }

    #[test]
    fn the_second_tensor_settles_what_the_first_leaves_open() {
        let turn = *nalgebra::Rotation3::from_euler_angles(0.3, -0.8, 1.1).matrix();
        let turned = |a, b, c| {
            let value = turn * Matrix3::from_diagonal(&nalgebra::Vector3::new(a, b, c)) * turn.transpose();
            Measured::new(value, 1e-13, &[value])
        };
        let frame = principal_frame(&[turned(1.0, 1.0, 5.0), turned(2.0, 3.0, 3.0)], Matrix3::identity(), 3);
        let overlaps = (turn.transpose() * frame).abs();
        assert!(overlaps.row_iter().all(|row| (row.max() - 1.0).abs() < 1e-12), "{overlaps}");
    }
}
