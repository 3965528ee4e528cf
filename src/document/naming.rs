//! What the labels of every form share.

use nalgebra::Vector3;
use rustc_hash::FxHashMap;

use crate::crystal::Sites;
use crate::math::order::{real, sorted_by_key};

/// Neighbours whose distances differ by less, in Å, share a number.
const SAME_SHELL: f64 = 1e-4;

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

/// For each name that occurs more than once, how many like it come before.
pub fn repeats(names: &[String]) -> Vec<Option<usize>> {
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    let mut count = |name| *counts.entry(name).and_modify(|count| *count += 1).or_insert(0);
    let earlier: Vec<usize> = names.iter().map(|name| count(name.as_str())).collect();
    names.iter().zip(earlier).map(|(name, earlier)| (counts[name.as_str()] > 0).then_some(earlier)).collect()
}

/// Adds its detail to each name that repeats, unless all that are like it have the same detail.
pub fn add_details(names: &mut [String], detail: &dyn Fn(usize) -> Option<String>) {
    let details: Vec<Option<String>> =
        repeats(names).iter().enumerate().map(|(index, repeat)| repeat.and_then(|_| detail(index))).collect();
    let mut first_like: FxHashMap<&str, usize> = FxHashMap::default();
    let firsts: Vec<usize> =
        names.iter().enumerate().map(|(index, name)| *first_like.entry(name).or_insert(index)).collect();
    let mut differs = vec![false; names.len()];
    firsts.iter().zip(&details).for_each(|(&first, own)| differs[first] |= *own != details[first]);
    for ((name, first), own) in names.iter_mut().zip(firsts).zip(&details) {
        *name += own.as_deref().filter(|_| differs[first]).unwrap_or("");
    }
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
