//! G by iterated integration: exactly along the fastest axis, by a [wire](super::wire), and by
//! [Szegő rules](crate::math::szego) along the other two, with [poles](super::poles) placed on the [ridges](super::ridges).
//!
//! It needs no expansion about q = 0, and its cost grows only with the logarithm of the ratio of the rates.
//!
//! The rules' weights are positive, and they are exact for every phase between two of the sites that are wanted. So
//! however coarse they are, the values satisfy Λ G = δ exactly among those sites: they are the true Green function of a
//! crystal that differs from ours only further out. That is why a transport coefficient 1e-40 of the fast rates comes
//! out right from values of G that have four digits.

use std::ops::Range;

use super::graph::Graph;
use super::phases::Axes;
use super::poles::{BROAD_POLES, Crossing, Fineness, crossings};
use super::ridges::Ridges;
use super::symmetry::NetSymmetry;
use super::wire::{Across, Element, Wire, WireSolver};
use crate::math::complex::Complex;
use crate::math::order::{fields, real, sorted_by_key};
use crate::math::real::{Arithmetic, Batch, Real};
use crate::math::szego::{self, Node};
use crate::math::{largest, parallel};

/// The real multiplications that are worth a task of their own.
const WORK_PER_TASK: f64 = 2e6;
const MOST_TASKS: f64 = 64.0;

/// An element of the wire's Green function with its phase.
struct Term {
    element: usize,
    /// Its place in a table of [`Phases`].
    phase: usize,
}

/// One net at one set of rates, ready to be integrated at any fineness and precision.
pub struct Cubature {
    dimension: usize,
    wire: Wire,
    ridges: Ridges,
    /// The doublings that a wire usually takes.
    doublings: f64,
    /// Whether a symmetry reverses the middle axis alone, so that half of it will do.
    mirrored: bool,
    /// The most cells between two sites that are wanted, along the outer and middle axes.
    degrees: [usize; 2],
    phases: Phases,
    elements: Vec<Element>,
    terms: Vec<Term>,
    /// For each symmetry operation, the term of its image of each pair.
    term_of_image: Vec<Vec<usize>>,
}

impl Cubature {
    /// For the pairs in `symmetry`.
    pub fn new(graph: &Graph, symmetry: &NetSymmetry) -> Self {
        let diagonal = graph.diffusivity.diagonal();
        let rising = sorted_by_key(&[0, 1, 2][..graph.dimension], |&axis| real(diagonal[axis]));
        // A layer has no middle axis.
        let axes: Axes =
            if graph.dimension == 3 { [rising[0], rising[1], rising[2]] } else { [rising[0], 2, rising[1]] };
        let (wire, ridges) = (Wire::new(graph, axes), Ridges::new(graph, axes));

        let images: Vec<_> = symmetry.images.iter().flatten().map(|pair| graph.express(pair)).collect();
        let degrees = [axes[0], axes[1]].map(|axis| {
            // Harmonic positions of like sites are whole cells apart, but for rounding.
            (largest(images.iter().map(|pair| graph.separation(pair)[axis].abs())) + 1e-6) as usize
        });
        let wanted: Vec<_> = images.iter().map(|pair| wire.element(pair)).zip(0..).collect();
        let phases = Phases::new(wanted.iter().map(|((_, across), _)| *across).chain(wire.steps_across()));
        let wanted = sorted_by_key(&wanted, |&((Element { segment, node, source }, across), _)| {
            fields([segment, source, node, phases.place(across)].map(|field| field as i64))
        });
        let (mut elements, mut terms, mut term_of_image) = (Vec::new(), Vec::new(), vec![0; images.len()]);
        for alike in wanted.chunk_by(|a, b| a.0 == b.0) {
            let (element, across) = alike[0].0;
            if elements.last() != Some(&element) {
                elements.push(element);
            }
            alike.iter().for_each(|&(_, image)| term_of_image[image] = terms.len());
            terms.push(Term { element: elements.len() - 1, phase: phases.place(across) });
        }

        let [outer, middle, inner] = axes;
        let mirrors = symmetry.rotations_in(graph).into_iter().any(|rotation| {
            // It must keep the plane of the other two axes, or it would not take one wire onto another.
            let unmixed = [(inner, outer), (inner, middle), (outer, middle), (middle, outer)];
            unmixed.iter().all(|&place| rotation[place] == 0)
                && rotation[(outer, outer)] != rotation[(middle, middle)]
        });
        Self {
            dimension: graph.dimension,
            doublings: 4.0 + graph.transport_spread.log2() / 2.0,
            mirrored: mirrors && ridges.are_parallel(),
            term_of_image: term_of_image.chunks(symmetry.pairs().len()).map(<[_]>::to_vec).collect(),
            wire,
            ridges,
            degrees,
            phases,
            elements,
            terms,
        }
    }

    /// How much the wire magnifies rounding, in a rule of some tolerance.
    pub fn cancellation(&self, tolerance: f64) -> f64 {
        self.ridges.cancellation(tolerance)
    }

    /// The number of wires that a rule solves.
    pub fn k_points(&self, fineness: Fineness) -> usize {
        let count = |axis: usize| {
            let poles = self.crossings(axis, fineness).iter().map(|peak| peak.widths.len()).sum();
            szego::node_count(self.degree(axis, fineness), poles)
        };
        count(0) / 2 * if self.dimension == 2 { 1 } else { count(1) / if self.mirrored { 2 } else { 1 } }
    }

    /// The real multiplications that it takes, roughly.
    pub fn work(&self, fineness: Fineness) -> f64 {
        self.k_points(fineness) as f64 * self.work_per_point()
    }

    fn work_per_point(&self) -> f64 {
        let reading =
            3 * self.wire.gate_size() * self.elements.len() + 2 * self.terms.len() + 6 * self.phases.len();
        self.wire.work(self.doublings) + reading as f64
    }

    /// G for each pair. On a layer it has some constant added.
    pub fn integrate<R: Real>(&self, fineness: Fineness) -> Vec<R> {
        let points = self.points::<R>(fineness);
        let cost = if R::Batch::WIDTH > 1 { 1.0 } else { f64::from(R::BITS) };
        let tasks =
            (points.len() as f64 * self.work_per_point() * cost / WORK_PER_TASK).clamp(1.0, MOST_TASKS);
        let per_task = points.len().div_ceil(tasks as usize).next_multiple_of(R::Batch::WIDTH);
        let part = |task: usize| task * per_task..points.len().min((task + 1) * per_task);
        let mut totals = vec![R::default(); self.pair_count()];
        for sums in parallel::map(points.len().div_ceil(per_task), &|task| self.sum(&points, part(task))) {
            totals.iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
        }
        // A rule has less symmetry than the crystal. The mean over a pair's images is what the symmetrised rule gives.
        let share = R::from(self.term_of_image.len() as f64).reciprocal();
        totals.into_iter().map(|total| total * share).collect()
    }

    fn pair_count(&self) -> usize {
        self.term_of_image[0].len()
    }

    /// The part of the integral on some of the points, summed over the images of each pair.
    fn sum<R: Real>(&self, points: &[Point<R>], part: Range<usize>) -> Vec<R> {
        let mut solver = WireSolver::<R>::new(&self.wire);
        let mut values = vec![Complex::default(); self.elements.len()];
        let mut sums = vec![R::Batch::default(); self.terms.len()];
        for batch in points[part].chunks(R::Batch::WIDTH) {
            // Spare lanes repeat the first point, with no weight.
            let point = |lane: usize| batch.get(lane).unwrap_or(&batch[0]);
            let weight =
                R::Batch::from_lanes(|lane| batch.get(lane).map_or(R::default(), |point| point.weight));
            let mut table = self.phases.chords([0, 1].map(|axis| Complex {
                re: R::Batch::from_lanes(|lane| point(lane).chords[axis].re),
                im: R::Batch::from_lanes(|lane| point(lane).chords[axis].im),
            }));
            solver.solve(|across| table[self.phases.place(across)], &self.elements, &mut values);
            table.iter_mut().for_each(|chord| *chord = chord.plus(1.0) * weight);
            for (sum, term) in sums.iter_mut().zip(&self.terms) {
                let (value, phase) = (values[term.element], table[term.phase]);
                *sum += value.re * phase.re - value.im * phase.im;
            }
        }
        let mut of_pairs = vec![R::Batch::default(); self.pair_count()];
        for terms in &self.term_of_image {
            of_pairs.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += sums[term]);
        }
        let across_lanes =
            |sum: &R::Batch| (0..R::Batch::WIDTH).fold(R::default(), |total, lane| total + sum.lane(lane));
        of_pairs.iter().map(across_lanes).collect()
    }

    /// Time reversal leaves half of the outer axis.
    fn points<R: Real>(&self, fineness: Fineness) -> Vec<Point<R>> {
        let pi = R::pi();
        let peaks = [0, 1].map(|axis| self.crossings(axis, fineness));
        let rule = |axis: usize, outer: R, half: bool| -> Vec<(Node<R>, Complex<R>)> {
            let placed: Vec<_> = peaks[axis].iter().map(|peak| peak.at(outer, pi)).collect();
            let nodes = szego::rule(self.degree(axis, fineness), &placed, pi, half);
            nodes.into_iter().map(|node| (node, node.angle.chord())).collect()
        };
        let mut middle = vec![(Node { angle: R::default(), weight: R::from(1.0) }, Complex::default())];
        let mut points = Vec::new();
        for (outer, outer_chord) in rule(0, R::default(), true) {
            if self.dimension == 3 && (points.is_empty() || !self.ridges.are_parallel()) {
                middle = rule(1, outer.angle, self.mirrored);
            }
            points.extend(middle.iter().map(|&(node, chord)| Point {
                chords: [outer_chord, chord],
                weight: outer.weight * node.weight,
            }));
        }
        points
    }

    /// The degree up to which the rule along an axis is exact: that of the pairs, and more for the broad poles.
    fn degree(&self, axis: usize, fineness: Fineness) -> usize {
        self.degrees[axis] + (-fineness.tolerance.ln() / BROAD_POLES).ceil() as usize
    }

    fn crossings(&self, axis: usize, fineness: Fineness) -> Vec<Crossing> {
        crossings(&self.ridges.across[axis], self.dimension, fineness)
    }
}

/// A point of the rule over the outer and middle axes.
struct Point<R> {
    /// exp(iθ) − 1 along each.
    chords: [Complex<R>; 2],
    weight: R,
}

/// The shape of a table with an entry for each step across the wire.
struct Phases {
    /// The largest step along the outer and middle axes.
    reach: [usize; 2],
}

impl Phases {
    fn new(steps: impl Iterator<Item = Across>) -> Self {
        Self {
            reach: steps
                .fold([0; 2], |reach, step| [0, 1].map(|k| reach[k].max(step[k].unsigned_abs() as usize))),
        }
    }

    fn len(&self) -> usize {
        (2 * self.reach[0] + 1) * (2 * self.reach[1] + 1)
    }

    #[inline(always)]
    fn place(&self, [outer, middle]: Across) -> usize {
        let [outer_reach, middle_reach] = self.reach.map(|reach| reach as i32);
        ((outer + outer_reach) * (2 * middle_reach + 1) + middle + middle_reach) as usize
    }

    /// exp(i q·across) − 1 for each, from that of one step along each axis.
    fn chords<T: Arithmetic>(&self, of_one_step: [Complex<T>; 2]) -> Vec<Complex<T>> {
        let [outer, middle] = [0, 1].map(|axis| {
            let reach = self.reach[axis];
            let mut powers = vec![Complex::default(); 2 * reach + 1];
            for steps in 1..=reach {
                powers[reach + steps] = powers[reach + steps - 1].chain(of_one_step[axis]);
                powers[reach - steps] = powers[reach + steps].conj();
            }
            powers
        });
        outer.iter().flat_map(|first| middle.iter().map(|&second| first.chain(second))).collect()
    }
}
