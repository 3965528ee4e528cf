//! Quadrature on the circle for functions with sharp peaks: the trapezoid rule in a stretched angle.
//!
//! The stretched angle is the phase of a Blaschke product, with one factor for each of some chosen poles:
//!
//! ```text
//! Φ(θ)  = m θ + Σ 2 atan( tan((θ − c)/2) / t )
//! Φ′(θ) = m   + Σ t / ( t² cos²((θ − c)/2) + sin²((θ − c)/2) )
//! ```
//!
//! A pole at θ = c ± iδ has t = tanh(δ/2). The nodes are where Φ(θ) − Φ(0) is an odd multiple of π, and their weights
//! are 1/Φ′. This is a rational Szegő rule, and it has three properties that the Green function needs:
//!
//! - Its weights are positive.
//! - It is exact for exp(i n θ) with |n| < m, to the precision of the numbers, however sharp the peaks.
//! - For a function with a pole at z, its error is the modulus of the Blaschke product at z. Each chosen pole costs
//!   one node, and poles in geometric progression cover a range of widths at a cost that grows as its logarithm.

use std::f64::consts::{PI, TAU};

use super::complex::Complex;
use super::order::sorted_by_key;
use super::real::Real;

/// A node is found in doubles to this phase, and Newton's method in the full precision goes on from there.
const ROUGH_PHASE: f64 = 1e-9;
/// The bits of the phase that this makes sure of.
const ROUGH_BITS: i32 = 28;
/// Bisection alone would get there in fewer.
const MOST_STEPS: usize = 200;
/// A ratio of two widths that leaves Φ flat between them.
const GAP: f64 = 1e-4;
/// An angle far below any width.
const HAIR: f64 = 1e-290;

/// Poles that share a real part.
#[derive(Clone)]
pub struct Peak<R> {
    /// c, from −π to π.
    pub centre: R,
    /// t for each pole, [`evened`].
    pub widths: Vec<f64>,
}

/// One point of a rule.
#[derive(Clone, Copy)]
pub struct Node<R> {
    /// θ.
    pub angle: R,
    /// The weights of a rule add up to 1.
    pub weight: R,
}

/// The number of nodes in a rule with so many poles that is exact up to `degree`. It is even, so that the nodes of a
/// symmetric rule come in pairs ±θ.
pub fn node_count(degree: usize, poles: usize) -> usize {
    (degree + 1 + poles).next_multiple_of(2)
}

/// Falling widths, with one more in each odd run that lies below a gap. Across a gap Φ stays at π times the number of
/// narrower poles. If that were odd a node would lie somewhere in the gap, and doubles could not tell where.
pub fn evened(widths: &[f64]) -> Vec<f64> {
    let mut evened = Vec::new();
    for run in widths.chunk_by(|wider, narrower| wider * GAP < *narrower) {
        evened.extend((run[0] < GAP && run.len() % 2 == 1).then_some(2.0 * run[0]));
        evened.extend(run);
    }
    evened
}

/// The rule that is exact up to `degree`. The first peak must be at 0. If they are symmetric about 0, the nodes
/// between 0 and π may be had alone with `half`, and then have twice their weight.
pub fn rule<R: Real>(degree: usize, peaks: &[Peak<R>], pi: R, half: bool) -> Vec<Node<R>> {
    let poles: usize = peaks.iter().map(|peak| peak.widths.len()).sum();
    let count = node_count(degree, poles);
    let phase = Phase { slope: (count - poles) as f64, peaks };
    let at_zero = phase.blaschke(R::default()).0;
    let share = R::from(if half { 2.0 } else { 1.0 });

    let polished = |(peak, offset): (usize, f64)| {
        let (mut angle, mut bits) = (peaks[peak].centre + R::from(offset), ROUGH_BITS);
        loop {
            let (product, derivative) = phase.blaschke(angle);
            let weight = derivative.reciprocal();
            if bits >= R::BITS {
                return Node { angle, weight: weight * share };
            }
            // The ratio is −exp(iε) when the phase is ε too large.
            angle += product.times_conj(at_zero).im * weight;
            bits *= 2;
        }
    };
    let views: Vec<View> = (0..peaks.len()).map(|peak| phase.seen_from(peak, pi)).collect();
    rough_nodes(&views, count, half).into_iter().map(polished).collect()
}

/// Φ.
struct Phase<'a, R> {
    /// m.
    slope: f64,
    peaks: &'a [Peak<R>],
}

impl<R: Real> Phase<'_, R> {
    /// exp(iΦ) and Φ′ at an angle.
    fn blaschke(&self, angle: R) -> (Complex<R>, R) {
        let mut product = (angle * R::from(self.slope)).chord().plus(1.0);
        let mut derivative = R::from(self.slope);
        // Factors are gathered unnormalised, so that one division serves many. Doubles would soon underflow.
        let group_size = if R::BITS > 53 { usize::MAX } else { 1 };
        for peak in self.peaks {
            let half_turn = ((angle - peak.centre) * R::from(0.5)).chord().plus(1.0);
            let sin_squared = half_turn.im * half_turn.im;
            for group in peak.widths.chunks(group_size) {
                let mut roots = Complex::<R>::default().plus(1.0);
                let (mut numerator, mut denominator) = (R::default(), R::from(1.0));
                for width in group.iter().map(|&width| R::from(width)) {
                    let root = Complex { re: half_turn.re * width, im: half_turn.im };
                    let norm_squared = root.re * root.re + sin_squared;
                    numerator = numerator * norm_squared + width * denominator;
                    denominator = denominator * norm_squared;
                    roots = roots * root;
                }
                let inverse = denominator.reciprocal();
                product = product * (roots * roots * inverse);
                derivative += numerator * inverse;
            }
        }
        (product, derivative)
    }

    fn seen_from(&self, own: usize, pi: R) -> View<'_> {
        let centre = self.peaks[own].centre;
        let base = self.slope * centre.to_f64();
        let mut view = View { slope: self.slope, base, peaks: Vec::new(), own, rank: 0 };
        for (other, peak) in self.peaks.iter().enumerate() {
            let distance = centre - peak.centre;
            let turns = (distance.to_f64() / TAU).round();
            let mut wrapped = (distance - pi * R::from(2.0 * turns)).to_f64();
            if wrapped == 0.0 && other != own {
                // Centres that coincide are put in some order, so that each has a side of its own.
                wrapped = HAIR.copysign(if turns == 0.0 { own as f64 - other as f64 } else { -turns });
            }
            view.base += TAU * turns * peak.widths.len() as f64;
            view.rank += usize::from(wrapped + TAU * turns > 0.0);
            view.peaks.push((wrapped, &peak.widths));
        }
        view
    }
}

/// Φ in doubles, as a function of the offset from one peak's centre. An angle in doubles could not tell apart the
/// nodes within a peak of width 1e-20, but their offsets can.
struct View<'a> {
    slope: f64,
    /// The part of Φ that does not depend on the offset.
    base: f64,
    /// For each peak, how far this centre is past its own, from −π to π, and its widths.
    peaks: Vec<(f64, &'a [f64])>,
    /// Which peak this is.
    own: usize,
    /// How many centres come before this one.
    rank: usize,
}

impl View<'_> {
    /// Φ and Φ′.
    fn at(&self, offset: f64) -> (f64, f64) {
        let (mut phase, mut derivative) = (self.base + self.slope * offset, self.slope);
        for &(distance, widths) in &self.peaks {
            let (sin, cos) = ((distance + offset) / 2.0).sin_cos();
            for &width in widths {
                phase += 2.0 * sin.atan2(width * cos);
                derivative += width / (width * width * cos * cos + sin * sin);
            }
        }
        (phase, derivative)
    }

    /// The offsets that are nearer to this centre than to any other.
    fn territory(&self) -> [f64; 2] {
        let others = || self.peaks.iter().enumerate().filter(|(peak, _)| *peak != self.own);
        let gap = |sign: f64| {
            let ahead = others().map(|(_, (distance, _))| sign * distance);
            ahead.map(|gap| if gap < 0.0 { gap + TAU } else { gap }).fold(TAU, f64::min)
        };
        [-gap(1.0) / 2.0, gap(-1.0) / 2.0]
    }

    /// The offset in a bracket at which Φ is `target`. Newton's method runs on u = asinh(offset / least width), in
    /// which Φ is nearly straight, and bisection takes over when a step leaves the bracket or fails to shrink.
    fn solve(&self, target: f64, bracket: [f64; 2]) -> f64 {
        let scale = self.peaks[self.own].1.iter().copied().fold(1.0, f64::min);
        let [mut low, mut high] = bracket.map(|offset| (offset / scale).asinh());
        let (mut u, mut last_step) = (low, f64::INFINITY);
        for _ in 0..MOST_STEPS {
            let (phase, derivative) = self.at(scale * u.sinh());
            if (phase - target).abs() < ROUGH_PHASE {
                break;
            }
            *(if phase < target { &mut low } else { &mut high }) = u;
            let newton = u - (phase - target) / (derivative * scale * u.cosh());
            let is_sound = low < newton && newton < high && (newton - u).abs() < 0.7 * last_step;
            let next = if is_sound { newton } else { (low + high) / 2.0 };
            (u, last_step) = (next, (next - u).abs());
        }
        scale * u.sinh()
    }
}

/// Each node as the nearest peak and an offset from its centre.
fn rough_nodes(views: &[View], count: usize, half: bool) -> Vec<(usize, f64)> {
    let at_zero = views[0].at(0.0).0;
    let views = sorted_by_key(&views.iter().collect::<Vec<_>>(), |view| view.rank as i128);
    let target = |node: f64| at_zero + TAU * node + PI;
    let start = views[0].at(views[0].territory()[0]).0;
    let first = if half { 0.0 } else { ((start - target(0.0)) / TAU).ceil() };

    let mut targets = (0..if half { count / 2 } else { count }).map(|k| target(first + k as f64)).peekable();
    let mut nodes = Vec::with_capacity(count);
    for (index, view) in views.iter().enumerate() {
        let [mut low, high] = view.territory();
        let end = if index + 1 < views.len() { view.at(high).0 } else { f64::INFINITY };
        while let Some(target) = targets.next_if(|&target| target < end) {
            low = view.solve(target, [low, high]);
            nodes.push((view.own, low));
        }
    }
    nodes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::long_float::LongFloat;

    fn graded(least: f64) -> Vec<f64> {
        std::iter::successors(Some(0.5), |width| Some(width * 0.7))
            .take_while(|&width| width > least)
            .collect()
    }

    #[test]
    fn polynomials_are_exact_to_the_last_bits() {
        type Long = LongFloat<4>;
        let pi = Long::pi();
        let centres = [Long::default(), pi, Long::from(-1.0), Long::from(-1.0) + Long::from(1e-22)];
        let peaks = centres.map(|centre| Peak { centre, widths: graded(1e-25) });
        let nodes = rule(6, &peaks, pi, false);
        for power in 0..=6 {
            let mut sum =
                Complex { re: Long::from(if power == 0 { -1.0 } else { 0.0 }), im: Long::default() };
            nodes.iter().for_each(|node| {
                sum += (node.angle * f64::from(power).into()).chord().plus(1.0) * node.weight
            });
            assert!(sum.re.magnitude().max(sum.im.magnitude()) < -235, "exp({power} iθ)");
        }
    }

    /// The mean of 1 / (m + 2 − 2 cos θ) tends to 1 / (2√m).
    #[test]
    fn a_gap_in_the_widths_is_crossed() {
        for least in [1e-6, 0.7e-6] {
            let widths: Vec<f64> = graded(least).into_iter().map(|width| width * 1e-97).collect();
            let nodes = rule(8, &[Peak { centre: 0.0, widths: evened(&widths) }], PI, true);
            let mean: f64 =
                nodes.iter().map(|node| node.weight / (1e-200 - 2.0 * node.angle.chord().re)).sum();
            assert!((mean * 2e-100 - 1.0).abs() < 1e-5);
        }
    }

    /// The mean of 1 / (m + 2 − 2 cos θ) is 1 / √(m² + 4m).
    #[test]
    fn a_peak_of_any_width_in_range_is_integrated() {
        let nodes = rule(8, &[Peak { centre: 0.0, widths: graded(1e-18) }], PI, true);
        assert!(nodes.len() < 70);
        for mass in [1.0, 1e-7, 3e-16, 1e-26_f64] {
            let mean: f64 = nodes.iter().map(|node| node.weight / (mass - 2.0 * node.angle.chord().re)).sum();
            assert!((mean * (mass * mass + 4.0 * mass).sqrt() - 1.0).abs() < 1e-5, "{mass}");
        }
    }
}
