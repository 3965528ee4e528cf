//! The parts of Cartesian space that symmetry never mixes, such as the basal plane and the c axis.
//!
//! Each is solved on its own, so that slow transport along one is not lost in the rounding of another.

use nalgebra::{Matrix3, Vector3};

use crate::math::snap;

/// Cosines between symmetry axes are 0, 1, or far from both.
const ALIGNED: f64 = 1e-6;

/// The directions that transform by one irreducible representation of the point group.
#[derive(Clone)]
pub struct Channel {
    /// Components of a potential: 1, 2 or 3.
    pub size: usize,
    /// How each operation acts on them, padded with zeros.
    pub rotations: Vec<Matrix3<f64>>,
    /// For each right-hand side, the map from a Cartesian vector to those components.
    ///
    /// There are several when directions share a representation, as in a triclinic crystal, and two for a plane
    /// with rotations but no mirror, where Lsv has an antisymmetric part.
    pub maps: Vec<Matrix3<f64>>,
}

impl Channel {
    fn new(group: &[Matrix3<f64>], axes_of_each_map: &[&[Vector3<f64>]]) -> Self {
        let map = |axes: &&[Vector3<f64>]| {
            Matrix3::from_fn(|i, j| axes.get(i).map_or(0.0, |axis| snap(axis[j], 1e-14)))
        };
        let maps: Vec<Matrix3<f64>> = axes_of_each_map.iter().map(map).collect();
        let act = |rotation: &Matrix3<f64>| (maps[0] * rotation * maps[0].transpose()).map(exact_cosine);
        Self { size: axes_of_each_map[0].len(), rotations: group.iter().map(act).collect(), maps }
    }

    /// The Cartesian tensor for a matrix over the right-hand sides. It respects products and inverses.
    pub fn cartesian(&self, matrix: &Matrix3<f64>) -> Matrix3<f64> {
        let mut tensor = Matrix3::zeros();
        for (a, left) in self.maps.iter().enumerate() {
            for (b, right) in self.maps.iter().enumerate() {
                tensor += left.tr_mul(right) * matrix[(a, b)];
            }
        }
        if self.size == 1 { tensor } else { tensor / self.maps.len() as f64 }
    }

    /// The Cartesian vector that one component of a potential stands for, given its value for each right-hand side.
    /// Where there are several components, the first right-hand side is the whole displacement.
    pub fn vector(&self, component: usize, of_sides: &Vector3<f64>) -> Vector3<f64> {
        let maps = if self.size == 1 { &self.maps[..] } else { &self.maps[..1] };
        maps.iter().zip(of_sides).map(|(map, &value)| map.row(component).transpose() * value).sum()
    }

    /// Row k combines the right-hand sides into the one for Cartesian axis k, as far as sizes go.
    pub fn onto_axes(&self) -> Matrix3<f64> {
        Matrix3::from_fn(|axis, side| match self.maps.get(side) {
            Some(map) if self.size == 1 => map[(0, axis)],
            Some(map) if side == 0 => map.column(axis).norm(),
            _ => 0.0,
        })
    }
}

/// Removes the rounding from 0, ±½, ±√3/2 and ±1, which are all that occur along symmetry axes.
fn exact_cosine(value: f64) -> f64 {
    (0.25 * (4.0 * value * value).round()).sqrt().copysign(value)
}

/// Splits space by the point group. The direction `across` a layered network is left out.
pub fn channels(group: &[Matrix3<f64>], across: Option<Vector3<f64>>) -> Vec<Channel> {
    let axes: Vec<Vector3<f64>> = group.iter().filter_map(axis_of).collect();
    let cosines = |axis: Vector3<f64>| group.iter().map(move |rotation| axis.dot(&(rotation * axis)));
    let is_kept = |axis: &Vector3<f64>| cosines(*axis).all(|cosine| cosine.abs() > 1.0 - ALIGNED);

    let Some(first) = across.or_else(|| axes.iter().copied().find(is_kept)) else {
        // No kept axis: the group is triclinic or cubic, and a cube's axes go onto each other.
        let is_edge =
            |axis: &&Vector3<f64>| cosines(**axis).all(|cosine| (cosine - cosine.round()).abs() < ALIGNED);
        let Some(&x) = axes.iter().find(is_edge) else {
            return vec![Channel::new(group, &[&[Vector3::x()], &[Vector3::y()], &[Vector3::z()]])];
        };
        let y = axes.iter().filter(is_edge).find(|axis| axis.dot(&x).abs() < ALIGNED);
        let y = y.copied().unwrap_or_else(|| perpendicular(&x));
        return vec![Channel::new(group, &[&[x, y, x.cross(&y)]])];
    };

    let in_plane = axes.iter().copied().find(|axis| axis.dot(&first).abs() < ALIGNED);
    let x = in_plane.unwrap_or_else(|| perpendicular(&first));
    let y = first.cross(&x);
    let alike = cosines(x).zip(cosines(y)).all(|(a, b)| (a - b).abs() < ALIGNED);
    let mut channels = match (is_kept(&x), in_plane) {
        (true, _) if alike => vec![Channel::new(group, &[&[x], &[y]])],
        (true, _) => vec![Channel::new(group, &[&[x]]), Channel::new(group, &[&[y]])],
        (false, Some(_)) => vec![Channel::new(group, &[&[x, y]])],
        (false, None) => vec![Channel::new(group, &[&[x, y], &[y, -x]])],
    };
    if across.is_none() {
        channels.push(Channel::new(group, &[&[first]]));
    }
    channels
}

/// The axis of a rotation or rotoinversion, or a mirror's normal.
pub(super) fn axis_of(rotation: &Matrix3<f64>) -> Option<Vector3<f64>> {
    let proper = rotation * rotation.determinant().signum();
    // R + Rᵀ − 2 cos θ = 2 (1 − cos θ) n nᵀ
    let outer = proper + proper.transpose() - Matrix3::identity() * (proper.trace() - 1.0);
    (outer.trace() > 0.5).then(|| outer.column(outer.diagonal().iamax()).normalize())
}

/// The unit vector perpendicular to `axis` that is nearest to a Cartesian axis.
fn perpendicular(axis: &Vector3<f64>) -> Vector3<f64> {
    let nearest = axis.iamin();
    (Vector3::ith(nearest, 1.0) - axis * axis[nearest]).normalize()
}
