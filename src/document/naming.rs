//! What the labels of every form share.

use nalgebra::Vector3;
use rustc_hash::FxHashMap;

use super::geometry::Geometry;
use crate::crystal::Sites;
use crate::math::order::{real, sorted_by_key};

/// Neighbours whose distances differ by less, in Å, share a number.
const SAME_SHELL: f64 = 1e-4;
/// Tetragonal, trigonal and hexagonal space groups.
const UNIAXIAL: std::ops::RangeInclusive<u32> = 75..=194;
/// The first cubic space group.
pub const FIRST_CUBIC: u32 = 195;

/// The distinct distances from a point to some sites, by which its neighbours are numbered.
pub struct NeighbourShells(Vec<f64>);

impl NeighbourShells {
    /// As far as `radius`, in Å.
    pub fn around(point: &Vector3<f64>, sites: &Sites, radius: f64) -> Self {
        let mut distances = vec![0.0];
        sites.around(point, radius + SAME_SHELL, |_, _, distance| distances.push(distance));
        let mut distances = sorted_by_key(&distances, |&distance| real(distance));
        distances.dedup_by(|next, kept| *next - *kept < SAME_SHELL);
        Self(distances)
    }

    /// As in `2nn`.
    pub fn name(&self, distance: f64) -> String {
        format!("{}nn", self.0.partition_point(|shell| *shell < distance - SAME_SHELL))
    }
}

/// How a vector lies to the c axis.
pub fn direction_to_axis(vector: &Vector3<f64>, axis: &Vector3<f64>) -> &'static str {
    match axis.dot(&vector.normalize()).abs() {
        ..1e-6 => "basal",
        0.999999.. => "axial",
        _ => "pyramidal",
    }
}

/// The c axis of a uniaxial three-dimensional crystal: the axis of its rotations of order 3, 4 or 6.
pub fn principal_axis(geometry: &Geometry) -> Option<Vector3<f64>> {
    let structure = &geometry.crystal.structure;
    let twists = geometry.graph().symmetry.cartesian.iter().map(|rotation| rotation - rotation.transpose());
    let mut axes =
        twists.filter_map(|twist| Vector3::new(twist.m32, twist.m13, twist.m21).try_normalize(0.1));
    axes.next().filter(|_| structure.dimension == 3 && UNIAXIAL.contains(&structure.number))
}

/// For each name that occurs more than once, how many like it come before.
pub fn repeats(names: &[String]) -> Vec<Option<usize>> {
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    let mut count = |name| *counts.entry(name).and_modify(|count| *count += 1).or_insert(0);
    let earlier: Vec<usize> = names.iter().map(|name| count(name.as_str())).collect();
    names.iter().zip(earlier).map(|(name, earlier)| (counts[name.as_str()] > 0).then_some(earlier)).collect()
}

/// Adds (a), (b), … to names that repeat.
pub fn tell_apart(names: &mut [String]) {
    for (repeat, name) in repeats(names).into_iter().zip(names) {
        match repeat {
            Some(index @ ..26) => *name += &format!(" ({})", char::from(b'a' + index as u8)),
            Some(index) => *name += &format!(" ({})", index + 1),
            None => {}
        }
    }
}
