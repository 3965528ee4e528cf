//! G by iterated integration: exactly along the fastest axis, by a [wire](super::wire), and by
//! [Szegő rules](crate::math::szego) along the other two, with [poles](super::poles) placed on the [ridges](super::ridges).
//!
//! It needs no expansion about q = 0, and its cost grows only with the logarithm of the ratio of the rates.
//!
//! The rules' weights are positive, and they are exact for every phase between two of the sites that are wanted. So
//! however coarse they are, the values satisfy Λ G = δ exactly among those sites: they are the true Green function of a
//! crystal that differs from ours only further out. That is why a transport coefficient 1e-40 of the fast rates comes
//! out right from values of G that have four digits.

use super::phases::Axes;
use super::poles::{BROAD_POLES, Crossing, Fineness, crossings};
use super::ridges::Ridges;
use super::symmetry::NetSymmetry;
use super::weighted_net::WeightedNet;
use super::wire::Wire;
use super::wire_sums::{Point, SumPlan, WireSums};
use crate::math::order::{real, sorted_by_key};
use crate::math::real::{Batch, Real};
use crate::math::szego::{self, Node};
use crate::math::{largest, parallel};

/// The multiplications of doubles that are worth a task of their own.
const WORK_PER_TASK: f64 = 4e6;
/// Which axis of a rule is which.
const OUTER: usize = 0;
const MIDDLE: usize = 1;

/// One net at one set of rates, ready to be integrated at any fineness and precision.
pub struct Cubature {
    dimension: usize,
    wire: Wire,
    sums: SumPlan,
    ridges: Ridges,
    /// The doublings that a wire usually takes.
    doublings: f64,
    /// Whether a symmetry reverses the middle axis alone, so that half of it will do. Time reversal always leaves half of
    /// the outer one.
    mirrored: bool,
    /// The most cells between two sites that are wanted, along the outer and middle axes.
    degrees: [usize; 2],
}

impl Cubature {
    /// For the spans in `symmetry`.
    pub fn new(graph: &WeightedNet, symmetry: &NetSymmetry) -> Self {
        let rising =
            sorted_by_key(&[0, 1, 2][..graph.dimension], |&axis| real(graph.diffusivity[(axis, axis)]));
        // A layer has nothing along its outer axis.
        let axes: Axes =
            if graph.dimension == 3 { [rising[0], rising[1], rising[2]] } else { [2, rising[0], rising[1]] };
        let (wire, ridges) = (Wire::new(graph, axes), Ridges::new(graph, axes));

        let images: Vec<_> = symmetry.images.iter().flatten().map(|span| graph.express(span)).collect();
        let degrees = [axes[OUTER], axes[MIDDLE]].map(|axis| {
            // Harmonic positions of like sites are whole cells apart, but for rounding.
            (largest(images.iter().map(|span| graph.separation(span)[axis].abs())) + 1e-6) as usize
        });
        let [outer, middle, inner] = axes;
        let mirrors = symmetry.rotations_in(graph).into_iter().any(|rotation| {
            // It must keep the plane of the other two axes, or it would not take one wire onto another.
            let unmixed = [(inner, outer), (inner, middle), (outer, middle), (middle, outer)];
            unmixed.iter().all(|&place| rotation[place] == 0)
                && rotation[(outer, outer)] != rotation[(middle, middle)]
        });
        Self {
            dimension: graph.dimension,
            sums: SumPlan::new(&wire, &images, symmetry.spans().len()),
            doublings: 4.0 + graph.transport_spread.log2() / 2.0,
            mirrored: graph.dimension == 2 || mirrors && ridges.are_parallel(),
            wire,
            ridges,
            degrees,
        }
    }

    /// See [`Wire::set_changes`]. The rules stay as they are, so that their error changes as smoothly as G does.
    pub fn set_changes(&mut self, parts: &[f64]) {
        self.wire.set_changes(parts);
    }

    /// How much the wire magnifies rounding, in a rule of some tolerance.
    pub fn cancellation(&self, tolerance: f64) -> f64 {
        self.ridges.cancellation(tolerance)
    }

    /// The number of wires that a rule solves.
    pub fn k_points(&self, fineness: Fineness) -> usize {
        let count = |axis: usize| {
            let poles = self.crossings(axis, fineness).iter().map(|crossing| crossing.widths.len()).sum();
            szego::node_count(self.degree(axis, fineness), poles)
        };
        let outer = if self.dimension == 2 { 1 } else { count(OUTER) / 2 };
        outer * count(MIDDLE) / if self.mirrored { 2 } else { 1 }
    }

    /// The real multiplications that it takes, roughly.
    pub fn work(&self, fineness: Fineness) -> f64 {
        self.k_points(fineness) as f64 * self.work_per_wire()
    }

    fn work_per_wire(&self) -> f64 {
        self.wire.work(self.doublings) + self.sums.work(&self.wire)
    }

    /// G for each span. On a layer it has some constant added.
    pub fn integrate<R: Real>(&self, fineness: Fineness) -> Vec<R> {
        let (pi, zero) = (R::pi(), R::default());
        let crossings = [OUTER, MIDDLE].map(|axis| self.crossings(axis, fineness));
        let rule = |axis: usize, outer_angle: R, half: bool| -> Vec<Point<R>> {
            let peaks: Vec<_> = crossings[axis].iter().map(|crossing| crossing.at(outer_angle, pi)).collect();
            let nodes = szego::rule(self.degree(axis, fineness), &peaks, pi, half);
            nodes.into_iter().map(|node| (node, node.angle.chord())).collect()
        };
        let outer = match self.dimension {
            2 => vec![(Node { angle: zero, weight: R::from(1.0) }, zero.chord())],
            _ => rule(OUTER, zero, true),
        };
        let middle = rule(MIDDLE, outer[0].0.angle, self.mirrored);

        let cost = if R::Batch::WIDTH > 1 { 1.0 } else { f64::from(R::BITS) };
        let per_task = (WORK_PER_TASK / (middle.len() as f64 * self.work_per_wire() * cost)).ceil().max(1.0);
        let tasks: Vec<&[Point<R>]> = outer.chunks(per_task as usize).collect();
        let parts = parallel::map(tasks.len(), &|task| {
            let mut sums = WireSums::new(&self.sums, &self.wire);
            for &point in tasks[task] {
                match self.ridges.are_parallel() {
                    true => sums.add(point, &middle),
                    false => sums.add(point, &rule(MIDDLE, point.0.angle, false)),
                }
            }
            sums.of_spans()
        });
        let add = |totals: Vec<R>, part: Vec<R>| {
            totals.into_iter().zip(part).map(|(total, own)| total + own).collect()
        };
        parts.into_iter().reduce(add).unwrap_or_default()
    }

    /// The degree up to which the rule along an axis is exact: that of the spans, and more for the broad poles.
    fn degree(&self, axis: usize, fineness: Fineness) -> usize {
        self.degrees[axis] + (-fineness.tolerance.ln() / BROAD_POLES).ceil() as usize
    }

    fn crossings(&self, axis: usize, fineness: Fineness) -> Vec<Crossing> {
        crossings(&self.ridges.across[axis], self.dimension, fineness)
    }
}
