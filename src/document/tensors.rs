//! Symmetric tensors as a document writes them: Cartesian rows.

use nalgebra::Matrix3;

use super::lists::tidy;
use super::settings::brief;
use crate::crystal::tensors::{Mandel, from_mandel, mandel};
use crate::error::{Error, Result};
use crate::math::snap;

/// Two elements across the diagonal may differ by this part of the largest.
const ASYMMETRY: f64 = 1e-6;
/// An element below this part of the largest is the rounding of a rotation.
const ROUNDING: f64 = 1e-13;
/// No element is larger, so that products of them fit in a double.
const LARGEST: f64 = 1e50;

/// Refuses rows that are not a symmetric tensor of the crystal's dimension.
pub fn read_symmetric(rows: &[Vec<f64>], dimension: usize, path: &dyn Fn() -> String) -> Result<Mandel> {
    if rows.len() != dimension || rows.iter().any(|row| row.len() != dimension) {
        let example = if dimension == 2 {
            "[[xx, xy], [xy, yy]]"
        } else {
            "[[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]"
        };
        return Err(Error::invalid(
            path(),
            format!("Give {dimension} rows of {dimension} numbers, as in {example}."),
        ));
    }
    if let Some(&element) = rows.iter().flatten().find(|element| !(-LARGEST..=LARGEST).contains(*element)) {
        return Err(Error::invalid(
            path(),
            format!("{} will not do. Give a number of ordinary size.", brief(element)),
        ));
    }
    let tensor = matrix(rows);
    let (i, j) = (tensor - tensor.transpose()).iamax_full();
    if (tensor[(i, j)] - tensor[(j, i)]).abs() > ASYMMETRY * tensor.amax() {
        let message = format!(
            "It must be symmetric, but has {} and {} across the diagonal. Give both the same value, such as their mean.",
            brief(tensor[(j, i)]),
            brief(tensor[(i, j)])
        );
        return Err(Error::invalid(path(), message));
    }
    Ok(mandel(&tensor))
}

/// Some rows, padded with zeros.
pub fn matrix(rows: &[Vec<f64>]) -> Matrix3<f64> {
    Matrix3::from_fn(|i, j| rows.get(i).and_then(|row| row.get(j)).copied().unwrap_or(0.0))
}

/// The rows of a tensor that was derived from typed numbers, without the noise of that.
pub fn symmetric_rows(tensor: &Mandel, dimension: usize) -> Vec<Vec<f64>> {
    let tensor = from_mandel(tensor);
    let element = |i: usize, j: usize| tidy(snap(tensor[(i, j)], ROUNDING * tensor.amax()));
    (0..dimension).map(|i| (0..dimension).map(|j| element(i, j)).collect()).collect()
}
