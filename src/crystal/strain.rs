//! What is left of a point group under a strain, and the fewest strains that tell the response to all.

use nalgebra::{Matrix6, Vector3};

use super::channels::axis_of;
use super::symmetry::Symmetry;
use super::tensors::{Mandel, Turnings, mandel, voigt_indices};
use crate::math::jacobi::orthogonalise;
use crate::math::order::sorted_by_key;

/// An operation keeps a strain if it changes it by less than this part of its own size, which is rounding. So no
/// strain is too small to count.
const UNCHANGED: [f64; 3] = [1e-12, 1e-13, 1e-14];
/// A strain's images must reach this far into a direction, as a mean square, to probe it.
const LEAST_REACH: f64 = 1e-3;
/// Two strains that no symmetry is likely to keep.
const IRREGULAR: [[f64; 6]; 2] =
    [[0.83, -0.29, 0.47, 0.61, -0.37, 0.53], [-0.31, 0.59, 0.79, -0.43, -0.67, 0.41]];

/// The operations that leave each of some strains unchanged, the identity first.
///
/// A strain that is a rounding away from a symmetry may be kept by two operations and not by their product. The test is
/// then made stricter, since too small a group costs only time.
pub fn operations_keeping(symmetry: &Symmetry, turnings: &Turnings, strains: &[Mandel]) -> Vec<usize> {
    let keeping = |tolerance: f64| -> Vec<usize> {
        let keeps = |operation: usize, strain: &Mandel| {
            (turnings.each[operation] * strain - strain).amax() <= tolerance * strain.amax()
        };
        let others =
            (1..symmetry.order()).filter(|&operation| strains.iter().all(|strain| keeps(operation, strain)));
        std::iter::once(0).chain(others).collect()
    };
    let is_group = |operations: &Vec<usize>| {
        let rotations = || operations.iter().map(|&operation| symmetry.rotations[operation]);
        rotations().all(|first| rotations().all(|second| rotations().any(|other| other == first * second)))
    };
    UNCHANGED.into_iter().map(keeping).find(is_group).unwrap_or_else(|| vec![0])
}

/// As few *probes* as there can be: one for a cubic crystal, two for a hexagonal one, six with no symmetry.
///
/// The response to a probe ε_p gives that to each of its images. The probes are scaled so that over the group
///
/// ```text
/// Σ_p mean (g ε_p) ⊗ (g ε_p) = 1
/// ```
///
/// and the whole response is then the group's mean of Σ_p (the response to ε_p) ⊗ ε_p.
pub fn fewest_probes(turnings: &Turnings, dimension: usize) -> Vec<Mandel> {
    probes(turnings, dimension, IRREGULAR.map(Mandel::from).into())
}

/// Probes that keep as much symmetry as they can, for a calculation whose cost rises steeply as symmetry falls. They are
/// stretches along the crystal's axes, and along the diagonals between them.
pub fn symmetric_probes(symmetry: &Symmetry, turnings: &Turnings, dimension: usize) -> Vec<Mandel> {
    let mut axes: Vec<Vector3<f64>> = Vec::new();
    for axis in symmetry.cartesian.iter().filter_map(axis_of) {
        if axes.iter().all(|known| known.cross(&axis).norm() > 0.1) {
            axes.push(axis);
        }
    }
    let diagonals = (0..axes.len()).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| axes[a] + axes[b]);
    let stretches: Vec<Mandel> =
        axes.iter().copied().chain(diagonals).map(|along| mandel(&(along * along.transpose()))).collect();
    let lost = |stretch: &Mandel| -(operations_keeping(symmetry, turnings, &[*stretch]).len() as i128);
    probes(turnings, dimension, sorted_by_key(&stretches, lost))
}

/// Takes from each candidate what the earlier ones have not probed. With M the mean of (g ε) ⊗ (g ε), the probe is
/// M^(−1/2) ε. M commutes with the group, so the probe keeps every operation that its candidate does.
fn probes(turnings: &Turnings, dimension: usize, candidates: Vec<Mandel>) -> Vec<Mandel> {
    let components = voigt_indices(6, dimension);
    let mut unprobed = Matrix6::from_fn(|i, j| f64::from(i == j && components.contains(&i)));
    // One of these always reaches something that is left, so six rounds of them leave nothing.
    let plain = components.iter().map(|&component| Mandel::ith(component, 1.0)).cycle().take(36);
    let mut probes = Vec::new();
    for candidate in candidates.into_iter().chain(plain) {
        if unprobed.trace() < 0.5 {
            break;
        }
        let strain = unprobed * candidate.normalize();
        let images = turnings.each.iter().map(|turning| turning * strain);
        let reach =
            images.map(|image| image * image.transpose()).sum::<Matrix6<f64>>() / turnings.each.len() as f64;
        let mut columns: Vec<Vec<f64>> =
            reach.column_iter().map(|column| column.iter().copied().collect()).collect();
        orthogonalise(&mut columns);
        let mut probe = None;
        for column in columns.iter().map(|column| Mandel::from_column_slice(column)) {
            let eigenvalue = column.norm();
            if eigenvalue > LEAST_REACH {
                let direction = column / eigenvalue;
                *probe.get_or_insert(Mandel::zeros()) +=
                    direction * (direction.dot(&strain) / eigenvalue.sqrt());
                unprobed -= direction * direction.transpose();
            }
        }
        probes.extend(probe);
    }
    probes
}
