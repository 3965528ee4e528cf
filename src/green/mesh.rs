//! The paper's method: the singular part in closed form, and the smooth remainder on symmetry-reduced meshes,
//! as in its eqs. (70) and (71).

use std::f64::consts::{PI, TAU};

use nalgebra::{Matrix3, Vector3};
use rustc_hash::FxHashMap;

use super::Values;
use super::gauge::Gauge;
use super::phases::{Axes, Chords, Slab, reach};
use super::resolvent::Resolvent;
use super::singular::Singular;
use super::symmetry::{NetSymmetry, Subgroup};
use super::transform::Transform;
use super::wedge::{Wedge, on_mesh};
use super::weighted_net::WeightedNet;
use crate::crystal::Span;
use crate::math::chebyshev::combine;
use crate::math::complex::Complex;
use crate::math::lanes::Lanes;
use crate::math::reduction::reduce;
use crate::math::{largest, richardson};

const AXES: Axes = [0, 1, 2];
/// The fewest meshes from which an error is estimated, and the most that one extrapolation uses.
const FEWEST_MESHES: usize = 3;
const MOST_MESHES: usize = 6;
/// The most that is left of the Gaussian at the zone's edge, however few digits are wanted.
const LOOSEST_THRESHOLD: f64 = 4e-6;
/// Extrapolation magnifies rounding to about this.
pub const ROUNDING: f64 = 1e-13;
/// The most points in one mesh, and in the wedges that are kept, before symmetry.
const MOST_POINTS: f64 = 4e6;

/// What a sweep over temperature meets again.
#[derive(Default)]
pub struct MeshCache {
    wedges: Wedges,
    /// The last transform, with the spans that it was planned for.
    transform: Option<(Vec<Span>, Transform)>,
}

/// Wedges by their divisions and group.
#[derive(Default)]
struct Wedges {
    kept: FxHashMap<([usize; 3], Vec<Matrix3<i32>>), Wedge>,
    points: f64,
}

impl Wedges {
    fn get(&mut self, divisions: [usize; 3], group: &[Matrix3<i32>]) -> &Wedge {
        if self.points > MOST_POINTS {
            *self = Self::default();
        }
        self.kept.entry((divisions, group.to_vec())).or_insert_with(|| {
            self.points += volume(divisions);
            Wedge::new(divisions, group)
        })
    }
}

fn volume(divisions: [usize; 3]) -> f64 {
    divisions.iter().map(|&count| count as f64).product()
}

/// Meshes of `shape` times `first`, `first + 1` and so on: exactly similar, as extrapolation needs.
pub struct Series {
    shape: [usize; 3],
    first: usize,
    radius: f64,
    threshold: f64,
    /// The order of the group that reduces them, with time reversal.
    order: f64,
}

impl Series {
    /// The cheapest series whose first mesh keeps the spans clear of the periodic images of the Gaussian.
    pub fn plan(graph: &WeightedNet, symmetry: &NetSymmetry, tolerance: f64) -> Option<Self> {
        let unscaling = graph.scaling()?.try_inverse()?.transpose();
        let lengths = [0, 1, 2].map(|axis| unscaling.column(axis).norm());
        let (radius, threshold) = (PI / largest(lengths), tolerance.min(LOOSEST_THRESHOLD));
        let separation = |span: &Span| (unscaling * graph.separation(&graph.express(span))).norm();
        let furthest = largest(symmetry.spans().iter().map(separation));
        let period = (furthest - 1.8 * threshold.ln() / radius).max(2.5 * furthest);
        let rotations = symmetry.rotations_in(graph);
        let candidates = (6..=10).flat_map(|first| {
            let fitted = lengths.map(|length| (period / length / first as f64).min(1e4).ceil() as usize);
            [fitted, [fitted[0].max(fitted[1]).max(fitted[2]); 3]].map(|shape| {
                let kept = rotations.iter().filter(|rotation| on_mesh(rotation, shape).is_some()).count();
                let reversal = if rotations.contains(&-Matrix3::identity()) { 1.0 } else { 2.0 };
                Self { shape, first, radius, threshold, order: kept as f64 * reversal }
            })
        });
        candidates.min_by(|a, b| a.expected_points().total_cmp(&b.expected_points()))
    }

    fn divisions(&self, index: usize) -> [usize; 3] {
        self.shape.map(|count| count * (self.first + index))
    }

    /// The irreducible points of the usual number of meshes; infinite if they would not fit in memory.
    pub fn expected_points(&self) -> f64 {
        let fits = volume(self.divisions(FEWEST_MESHES)) < MOST_POINTS;
        let total: f64 = (0..=FEWEST_MESHES).map(|index| volume(self.divisions(index))).sum();
        if fits { total / self.order } else { f64::INFINITY }
    }

    /// Adds meshes until the extrapolations agree, or until the next would pass `budget` points in all.
    pub fn integrate(&self, net: MeshJob, tolerance: f64, budget: f64) -> Option<Values> {
        let singular = Singular::new(net.graph, self.radius, self.threshold)?;
        let gauge = net.gauge;
        let mut sums = MeshSums::new(net, &singular, self.shape);
        let (mut sizes, mut results) = (Vec::new(), Vec::new());
        for index in 0.. {
            sizes.push((self.first + index) as f64);
            results.push(gauge.centred(sums.on(self.divisions(index), 0)));
            if sizes.len() < FEWEST_MESHES {
                continue;
            }
            let extrapolate = |range: std::ops::Range<usize>| {
                let weights = richardson::weights(&sizes[range.clone()]);
                combine(weights.into_iter().zip(results[range].iter().map(Vec::as_slice)))
            };
            let (start, end) = (sizes.len().saturating_sub(MOST_MESHES), sizes.len());
            let values = extrapolate(start..end);
            let change = |range| gauge.difference(&values, &extrapolate(range));
            let error = change(start..end - 1).max(change(start + 1..end)) + self.threshold / 3.0 + ROUNDING;
            let next = volume(self.divisions(index + 1));
            if error <= tolerance || next > MOST_POINTS || sums.k_points as f64 + next / self.order > budget {
                return Some(Values { values, error, k_points: sums.k_points, ..Values::default() });
            }
        }
        None
    }
}

/// The sum on one mesh as the paper takes it: the Gaussian reaches `threshold` at the nearest face of the
/// Brillouin zone, eq. (59). Its error is left for the caller to find.
pub fn fixed(net: MeshJob, divisions: [usize; 3], threshold: f64) -> Option<Values> {
    let reciprocal = net.graph.scaling()? * reduce(&net.graph.diffusivity, 3);
    let radius = PI * reciprocal.column_iter().map(|vector| vector.norm()).fold(f64::INFINITY, f64::min);
    let singular = Singular::new(net.graph, radius, threshold)?;
    let gauge = net.gauge;
    let mut sums = MeshSums::new(net, &singular, divisions);
    Some(Values {
        values: gauge.centred(sums.on(divisions, 1)),
        k_points: sums.k_points,
        ..Values::default()
    })
}

/// A net to integrate.
pub struct MeshJob<'a> {
    /// Its jumps.
    pub graph: &'a WeightedNet,
    /// Its symmetry, and the spans wanted.
    pub symmetry: &'a NetSymmetry,
    /// Measures errors.
    pub gauge: &'a Gauge<'a>,
    /// Kept between calls.
    pub cache: &'a mut MeshCache,
}

/// Sums on meshes of one shape.
struct MeshSums<'a> {
    singular: &'a Singular<'a>,
    wedges: &'a mut Wedges,
    subgroup: Subgroup,
    closed_forms: Vec<f64>,
    reach: [usize; 3],
    resolvent: Resolvent,
    transform: &'a mut Transform,
    k_points: usize,
}

impl<'a> MeshSums<'a> {
    fn new(
        MeshJob { graph, symmetry, cache, .. }: MeshJob<'a>,
        singular: &'a Singular<'a>,
        shape: [usize; 3],
    ) -> Self {
        let subgroup = symmetry.subgroup(graph, &|rotation| on_mesh(rotation, shape));
        cache.transform.take_if(|(spans, _)| *spans != subgroup.images);
        let (_, transform) = cache.transform.get_or_insert_with(|| {
            (subgroup.images.clone(), Transform::new(&subgroup.images, graph.site_count(), AXES))
        });
        Self {
            singular,
            wedges: &mut cache.wedges,
            closed_forms: singular.transforms(subgroup.spans()),
            reach: reach(subgroup.images.iter().chain(graph.edges.iter().map(|edge| &edge.span)), AXES),
            resolvent: Resolvent::new(graph, AXES),
            transform,
            subgroup,
            k_points: 0,
        }
    }

    /// G from one mesh. The Gaussian is also subtracted in the zones up to `zones` away, into which it may reach.
    fn on(&mut self, divisions: [usize; 3], zones: i32) -> Vec<f64> {
        let wedge = self.wedges.get(divisions, &self.subgroup.actions);
        let splat = |nodes: &[f64]| nodes.iter().map(|&node| Lanes::splat(node)).collect::<Vec<_>>();
        let [middle, inner] = [1, 2].map(|axis| Chords::new(&splat(&wedge.nodes[axis]), self.reach[axis]));
        let side = 2 * zones + 1;
        let shifts = (0..side.pow(3))
            .map(|k| Vector3::new(k / side / side, k / side % side, k % side).add_scalar(-zones));
        let mut subtractions: Vec<_> = shifts
            .map(|shift| {
                let moved = |axis: usize| {
                    wedge.nodes[axis].iter().map(|q| q + TAU * f64::from(shift[axis])).collect()
                };
                (TAU * f64::from(shift.x), self.singular.on_grid(moved(1), moved(2)))
            })
            .collect();

        let mut values: Vec<Complex> = Vec::new();
        for planes in &wedge.planes {
            let slab =
                Slab { outer: &Chords::new(&[planes.outer], self.reach[0]), middle: &middle, inner: &inner };
            subtractions
                .iter_mut()
                .for_each(|(shift, subtraction)| subtraction.start_slab(planes.outer + *shift));
            for (line, points) in &planes.lines {
                self.resolvent.line(slab, *line, points, &mut values);
                subtractions
                    .iter_mut()
                    .for_each(|(_, subtraction)| subtraction.line(*line, points, &mut values));
                self.transform.add_line(slab, *line, points, &values);
            }
            self.transform.end_slab(slab);
        }
        self.k_points += wedge.count;

        let (remainders, origin) =
            (self.subgroup.average(&self.transform.take()), self.singular.remainder_at_origin());
        let origin = origin / volume(divisions);
        remainders
            .iter()
            .zip(&self.closed_forms)
            .map(|(remainder, closed_form)| remainder + origin + closed_form)
            .collect()
    }
}
