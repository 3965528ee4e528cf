//! What the labels of every form share.

use nalgebra::{Matrix3, Vector3};
use rustc_hash::FxHashMap;

use crate::crystal::close_packing::ClosePacking;
use crate::crystal::{Sites, Structure};
use crate::math::order::{real, sorted_by_key};

/// Neighbours whose distances differ by less, in Å, share a number.
const SAME_SHELL: f64 = 1e-4;
/// A vector within this sine of a direction is named after it.
const PARALLEL: f64 = 0.02;
/// The largest index in the name of a direction.
const LARGEST_INDEX: u8 = 5;

/// The distinct distances from a point to some sites, by which its neighbours are numbered.
///
/// In hcp they are measured as if c/a were ideal, so that a name keeps its meaning as the lattice constants change. There a
/// site's neighbours are `1b` in its own basal plane and `1p` outside it, as in Agarwal and Trinkle, Phys. Rev. Lett. 118,
/// 105901 (2017).
pub struct NeighbourShells {
    distances: Vec<f64>,
    metric: Matrix3<f64>,
    /// Around a site of hcp: the stacking, and the basal direction in which a `1p` neighbour lies.
    around_site: Option<(ClosePacking, Vector3<f64>)>,
}

impl NeighbourShells {
    /// As far as `radius` at least, in Å. `packing` is that of the `sites`.
    pub fn around(point: &Vector3<f64>, sites: &Sites, radius: f64, packing: Option<ClosePacking>) -> Self {
        let metric = packing.map_or(Matrix3::identity(), |packing| packing.to_ideal);
        let ideal = Sites { lattice: metric * sites.lattice, ..sites.clone() };
        let reach =
            packing.map_or(radius, |own| radius.max(2.0 * own.height) * metric.determinant().max(1.0));
        let mut vectors = Vec::new();
        ideal.around(point, reach + SAME_SHELL, |node, cell, _| {
            vectors.push(ideal.lattice * (ideal.positions[node] + cell.cast::<f64>() - point));
        });
        let vectors = sorted_by_key(&vectors, |vector| real(vector.norm()));
        let is_site = vectors.first().is_some_and(|nearest| nearest.norm() < SAME_SHELL);
        let around_site = packing.filter(|_| is_site).and_then(|packing| {
            let pyramidal = vectors.iter().find(|vector| packing.axis.dot(vector).abs() > SAME_SHELL)?;
            Some((packing, packing.basal(pyramidal).normalize()))
        });
        let mut distances: Vec<f64> = [0.0].into_iter().chain(vectors.iter().map(Vector3::norm)).collect();
        distances.dedup_by(|next, kept| *next - *kept < SAME_SHELL);
        Self { distances, metric, around_site }
    }

    /// Of the neighbour at the end of a vector: 1 for the nearest.
    pub fn number(&self, vector: &Vector3<f64>) -> usize {
        let distance = (self.metric * vector).norm();
        self.distances.partition_point(|shell| *shell < distance - SAME_SHELL)
    }

    /// As in `2nn`, `1b` or `2p`.
    pub fn name(&self, vector: &Vector3<f64>) -> String {
        let letters = match self.around_site.map(|(packing, _)| packing.planes(vector)) {
            None => "nn",
            Some(0) => "b",
            Some(_) => "p",
        };
        format!("{}{letters}", self.number(vector))
    }

    /// In hcp, as in ` over 2 planes`.
    pub fn planes(&self, vector: &Vector3<f64>) -> Option<String> {
        let count = self.around_site?.0.planes(vector);
        Some(format!(" over {count} plane{}", if count == 1 { "" } else { "s" }))
    }

    /// In hcp, six triangles of a basal plane meet at a site, and every other one is `capped` by an atom of the next plane.
    /// This says which kind a vector sets out across. They alternate as cos 3θ does.
    pub fn side(&self, vector: &Vector3<f64>) -> Option<&'static str> {
        let (packing, to_cap) = self.around_site?;
        let cosine = packing.basal(vector).try_normalize(SAME_SHELL)?.dot(&to_cap);
        let of_triple_angle = 4.0 * cosine.powi(3) - 3.0 * cosine;
        (of_triple_angle.abs() > 1e-6).then_some(if of_triple_angle > 0.0 { "capped" } else { "open" })
    }
}

/// The small whole numbers that give a vector's direction on some axes, with the largest positive.
pub fn direction_indices(vector: &Vector3<f64>, axes: &Matrix3<f64>) -> Option<Vector3<i32>> {
    let along = axes.try_inverse().unwrap_or_default() * vector;
    let along = along / along[along.iamax()];
    let is_parallel =
        |indices: &Vector3<f64>| (axes * indices).normalize().cross(&vector.normalize()).norm() < PARALLEL;
    let rounded =
        (1..=LARGEST_INDEX).map(|largest| (along * f64::from(largest)).map(f64::round)).find(is_parallel);
    rounded.map(|indices| indices.map(|index| index as i32))
}

/// As in `[1 0 1]`.
pub fn in_brackets(indices: &Vector3<i32>, dimension: usize) -> String {
    format!("[{}]", indices.iter().take(dimension).map(i32::to_string).collect::<Vec<_>>().join(" "))
}

/// As in `⟨110⟩`, in a cubic crystal.
pub fn cubic_direction(vector: &Vector3<f64>, structure: &Structure) -> Option<String> {
    let sizes = direction_indices(vector, &structure.cube_axes()?)?.abs();
    Some(format!("⟨{}{}{}⟩", sizes.max(), sizes.sum() - sizes.max() - sizes.min(), sizes.min()))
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
fn repeats(names: &[String]) -> Vec<Option<usize>> {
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

/// Labels for jumps, which are told apart by what `detail` adds, whichever way each is shown. `names` has each jump's plain name
/// as it is shown, and then as it is the other way.
pub fn jump_labels(names: Vec<[String; 2]>, detail: &dyn Fn(&mut [String])) -> Vec<String> {
    let mut either_way: Vec<String> = names.iter().map(|[shown, other]| shown.min(other).clone()).collect();
    detail(&mut either_way);
    tell_apart(&mut either_way);
    let label = |([shown, other], detailed): ([String; 2], String)| {
        let plain_length = (&shown).min(&other).len();
        shown + &detailed[plain_length..]
    };
    names.into_iter().zip(either_way).map(label).collect()
}
