//! Numerical tools that know nothing of crystals.

pub mod boys;
pub mod chebyshev;
pub mod cholesky;
pub mod complex;
pub mod differences;
pub mod form;
#[cfg(test)]
mod gauss;
pub mod independent;
pub mod jacobi;
pub mod lanes;
pub mod least_squares;
pub mod long_float;
pub mod order;
pub mod parallel;
pub mod real;
pub mod reduction;
pub mod richardson;
pub mod row_basis;
pub mod sublattice;
pub mod szego;

/// Whole steps along three lattice vectors.
pub type Cell = nalgebra::Vector3<i32>;

/// `value`, or exactly 0 where it is only the rounding left by terms that cancel.
pub fn snap(value: f64, noise: f64) -> f64 {
    if value.abs() < noise { 0.0 } else { value }
}

/// Where (row, column) is in a lower triangle that is packed row by row.
#[inline(always)]
pub fn entry(row: usize, column: usize) -> usize {
    row * (row + 1) / 2 + column
}

/// The largest of some non-negative numbers; 0 if there are none.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// From a bound relative to a result, one relative to the true value, which may be smaller. Where there is
/// none it is 1e300, since JSON has no infinity.
pub fn relative_to_truth(bound: f64) -> f64 {
    if bound < 0.5 { bound / (1.0 - bound) } else { 1e300 }
}

/// ln Σ exp(x), without overflow.
pub fn ln_sum_exp(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    if top.is_finite() { top + terms.map(|term| (term - top).exp()).sum::<f64>().ln() } else { top }
}
