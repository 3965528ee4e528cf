//! The sum over wires that turns their Green functions into G for each span, one axis at a time:
//!
//! ```text
//! G(span) = Re Σ_outer w exp(i o θ_outer) Σ_middle w exp(i m θ_middle) · (an element of the wire's Green function)
//! ```
//!
//! Here o and m are the span's steps across the wire. Many spans share an element and m, and so the inner sum.

use super::wire::{Across, Element, Wire, WireSolver};
use crate::crystal::Span;
use crate::math::complex::Complex;
use crate::math::order::{fields, sorted_by_key};
use crate::math::real::{Arithmetic, Batch, Real};
use crate::math::szego::Node;

/// A node of a rule, with exp(iθ) − 1.
pub type Point<R> = (Node<R>, Complex<R>);

/// One of the sums: what is summed, and the steps in its phase.
struct Sum {
    of: usize,
    steps: i32,
}

/// Which sums there are.
pub struct SumPlan {
    elements: Vec<Element>,
    /// Of elements.
    over_middle: Vec<Sum>,
    /// Of those.
    over_outer: Vec<Sum>,
    /// For each symmetry operation, which of those is its image of each span.
    sum_of_image: Vec<Vec<usize>>,
    /// The most steps along the outer and middle axes of any span, and of any edge.
    span_reach: [usize; 2],
    edge_reach: [usize; 2],
}

impl SumPlan {
    /// `images` holds those of `span_count` spans under each operation in turn.
    pub fn new(wire: &Wire, images: &[Span], span_count: usize) -> Self {
        let wanted: Vec<((Element, Across), usize)> =
            images.iter().map(|span| wire.element(span)).zip(0..).collect();
        let wanted = sorted_by_key(&wanted, |&((Element { segment, node, source }, [outer, middle]), _)| {
            fields([segment as i64, source as i64, node as i64, middle.into(), outer.into()])
        });
        let (mut elements, mut over_middle, mut over_outer) = (Vec::new(), Vec::<Sum>::new(), Vec::new());
        let mut sum_of_image = vec![0; images.len()];
        for alike in wanted.chunk_by(|a, b| a.0 == b.0) {
            let (element, [outer, middle]) = alike[0].0;
            if elements.last() != Some(&element) {
                elements.push(element);
            }
            if over_middle.last().is_none_or(|last| (last.of, last.steps) != (elements.len() - 1, middle)) {
                over_middle.push(Sum { of: elements.len() - 1, steps: middle });
            }
            alike.iter().for_each(|&(_, image)| sum_of_image[image] = over_outer.len());
            over_outer.push(Sum { of: over_middle.len() - 1, steps: outer });
        }
        let edge_reach = reach(wire.steps_across());
        Self {
            elements,
            over_middle,
            over_outer,
            sum_of_image: sum_of_image.chunks(span_count).map(<[_]>::to_vec).collect(),
            span_reach: reach(wanted.iter().map(|((_, across), _)| *across).chain(wire.steps_across())),
            edge_reach,
        }
    }

    /// The real multiplications for each wire besides solving it, roughly.
    pub fn work(&self, wire: &Wire) -> f64 {
        (3 * wire.gate_size() * self.elements.len() + 4 * self.over_middle.len() + self.over_outer.len() / 4)
            as f64
    }
}

fn reach(steps: impl Iterator<Item = Across>) -> [usize; 2] {
    steps.fold([0; 2], |reach, step| [0, 1].map(|axis| reach[axis].max(step[axis].unsigned_abs() as usize)))
}

/// exp(i n θ) − 1 for n from −reach to reach.
struct Powers<T> {
    chords: Vec<Complex<T>>,
    reach: usize,
}

impl<T: Arithmetic> Powers<T> {
    fn new(reach: usize) -> Self {
        Self { chords: vec![Complex::default(); 2 * reach + 1], reach }
    }

    fn fill(&mut self, chord: Complex<T>) {
        self.chords[self.reach] = Complex::default();
        for steps in 1..=self.reach {
            self.chords[self.reach + steps] = self.chords[self.reach + steps - 1].chain(chord);
            self.chords[self.reach - steps] = self.chords[self.reach + steps].conj();
        }
    }

    /// Turns each into weight · exp(i n θ).
    fn weigh(&mut self, weight: T) {
        self.chords.iter_mut().for_each(|chord| *chord = chord.plus(1.0) * weight);
    }

    #[inline(always)]
    fn at(&self, steps: i32) -> Complex<T> {
        self.chords[(self.reach as i32 + steps) as usize]
    }
}

/// The running sums.
pub struct WireSums<'a, R: Real> {
    plan: &'a SumPlan,
    solver: WireSolver<'a, R>,
    totals: Vec<R::Batch>,
}

impl<'a, R: Real> WireSums<'a, R> {
    /// From zero.
    pub fn new(plan: &'a SumPlan, wire: &'a Wire) -> Self {
        Self { plan, solver: WireSolver::new(wire), totals: vec![R::Batch::default(); plan.over_outer.len()] }
    }

    /// Adds the wires at one outer node.
    pub fn add(&mut self, (outer, outer_chord): Point<R>, middle: &[Point<R>]) {
        let plan = self.plan;
        let [mut outer_powers, mut middle_powers] = plan.span_reach.map(Powers::<R::Batch>::new);
        outer_powers.fill(side_by_side(|_| outer_chord));
        let [outer_reach, middle_reach] = plan.edge_reach.map(|reach| reach as i32);
        let mut of_edges = Vec::new();
        let mut values = vec![Complex::default(); plan.elements.len()];
        let mut sums = vec![Complex::default(); plan.over_middle.len()];

        for batch in middle.chunks(R::Batch::WIDTH) {
            // Spare lanes repeat the first point, with no weight.
            middle_powers.fill(side_by_side(|lane| batch.get(lane).unwrap_or(&batch[0]).1));
            of_edges.clear();
            for first in (-outer_reach..=outer_reach).map(|steps| outer_powers.at(steps)) {
                of_edges
                    .extend((-middle_reach..=middle_reach).map(|steps| first.chain(middle_powers.at(steps))));
            }
            let place =
                |[o, m]: Across| ((o + outer_reach) * (2 * middle_reach + 1) + m + middle_reach) as usize;
            self.solver.solve(|across| of_edges[place(across)], &plan.elements, &mut values);

            middle_powers.weigh(R::Batch::from_lanes(|lane| {
                batch.get(lane).map_or(R::default(), |point| point.0.weight)
            }));
            for (total, sum) in sums.iter_mut().zip(&plan.over_middle) {
                *total += values[sum.of] * middle_powers.at(sum.steps);
            }
        }
        outer_powers.weigh(R::Batch::from_lanes(|_| outer.weight));
        for (total, sum) in self.totals.iter_mut().zip(&plan.over_outer) {
            let (value, phase) = (sums[sum.of], outer_powers.at(sum.steps));
            *total += value.re * phase.re - value.im * phase.im;
        }
    }

    /// For each span, the mean over its images. A rule has less symmetry than the crystal, and this is what the rule
    /// would give if it were symmetrised.
    pub fn of_spans(&self) -> Vec<R> {
        let of_operations = &self.plan.sum_of_image;
        let mut sums = vec![R::Batch::default(); of_operations[0].len()];
        for images in of_operations {
            sums.iter_mut().zip(images).for_each(|(sum, &image)| *sum += self.totals[image]);
        }
        let share = R::from(of_operations.len() as f64).reciprocal();
        let across_lanes =
            |sum: &R::Batch| (0..R::Batch::WIDTH).fold(R::default(), |total, lane| total + sum.lane(lane));
        sums.iter().map(|sum| across_lanes(sum) * share).collect()
    }
}

fn side_by_side<R: Real>(of_lane: impl Fn(usize) -> Complex<R>) -> Complex<R::Batch> {
    Complex {
        re: R::Batch::from_lanes(|lane| of_lane(lane).re),
        im: R::Batch::from_lanes(|lane| of_lane(lane).im),
    }
}
