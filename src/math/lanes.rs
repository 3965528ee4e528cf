//! Arithmetic on four doubles at once.

use super::real::{Arithmetic, Batch, LEAST_DIVISOR};

/// Four doubles: two SIMD128 registers in WebAssembly.
pub type Lanes = wide::f64x4;

/// How many values travel together.
pub const WIDTH: usize = 4;

impl Arithmetic for Lanes {
    #[inline(always)]
    fn reciprocal(self) -> Self {
        Self::ONE / self.fast_max(Self::splat(LEAST_DIVISOR))
    }
}

impl Batch<f64> for Lanes {
    const WIDTH: usize = WIDTH;

    #[inline(always)]
    fn from_lanes(value: impl Fn(usize) -> f64) -> Self {
        Self::new([value(0), value(1), value(2), value(3)])
    }

    #[inline(always)]
    fn lane(self, lane: usize) -> f64 {
        self.to_array()[lane]
    }
}

/// Σ aᵢ bᵢ, over two slices of one length.
#[inline(always)]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<WIDTH>(), right.as_chunks::<WIDTH>());
    let bulk = left.iter().zip(right).fold(Lanes::ZERO, |sum, (a, b)| sum + Lanes::new(*a) * Lanes::new(*b));
    left_rest.iter().zip(right_rest).fold(bulk.reduce_add(), |sum, (a, b)| sum + a * b)
}
