//! Σ_q exp(−i q·n) G_ab(q) for many spans at once, one axis at a time.
//!
//! Sums against a cosine and a sine serve both signs of a step.

use super::phases::{Axes, Points, Slab, oriented};
use crate::crystal::Span;
use crate::math::complex::Complex;
use crate::math::entry;
use crate::math::lanes::Lanes;
use crate::math::order::{fields, sorted_by_key};

/// An entry of the matrix, summed along a line.
struct LineSum {
    entry: usize,
    steps: usize,
    /// For n and for −n.
    parts: [Complex; 2],
}

/// A line sum's two parts, each summed over the lines of a slab against cos(m q) and sin(m q).
#[derive(Default)]
struct SlabSum {
    line_sum: usize,
    steps: usize,
    with_cos: [Complex; 2],
    with_sin: [Complex; 2],
}

/// A slab sum for one choice of the signs of n and m, summed over the slabs.
struct Total {
    signed_sum: usize,
    steps: i32,
    value: Lanes,
}

/// The running sums.
pub struct Transform {
    entries: usize,
    line_sums: Vec<LineSum>,
    slab_sums: Vec<SlabSum>,
    /// Each slab sum for (n, m), (n, −m), (−n, m) and (−n, −m).
    signed_sums: Vec<Complex>,
    totals: Vec<Total>,
    total_of_span: Vec<usize>,
}

/// Σ exp(∓iθ) x, from Σ cos(θ) x and Σ sin(θ) x.
#[inline(always)]
fn both_signs(cos: Complex, sin: Complex) -> [Complex; 2] {
    [
        Complex { re: cos.re + sin.im, im: cos.im - sin.re },
        Complex { re: cos.re - sin.im, im: cos.im + sin.re },
    ]
}

impl Transform {
    /// Plans the sums for some spans, sharing whatever they have in common.
    pub fn new(spans: &[Span], site_count: usize, axes: Axes) -> Self {
        let key = |span: &Span| {
            let (row, column, [outer, middle, inner]) = oriented(span, axes);
            let signs = 2 * i32::from(inner < 0) + i32::from(middle < 0);
            [entry(row, column) as i32, inner.abs(), middle.abs(), signs, outer]
        };
        let keys: Vec<_> = spans.iter().map(key).zip(0..).collect();
        let (mut line_sums, mut slab_sums, mut totals) = (Vec::new(), Vec::new(), Vec::new());
        let (mut total_of_span, mut previous) = (vec![0; spans.len()], [-1; 5]);
        for (key, span) in sorted_by_key(&keys, |(key, _)| fields(key.map(i64::from))) {
            let [entry, inner, middle, signs, _] = key.map(|field| field as usize);
            if previous[..2] != key[..2] {
                line_sums.push(LineSum { entry, steps: inner, parts: [Complex::ZERO; 2] });
            }
            if previous[..3] != key[..3] {
                slab_sums.push(SlabSum {
                    line_sum: line_sums.len() - 1,
                    steps: middle,
                    ..SlabSum::default()
                });
            }
            if previous != key {
                let signed_sum = 4 * (slab_sums.len() - 1) + signs;
                totals.push(Total { signed_sum, steps: key[4], value: Lanes::ZERO });
            }
            (total_of_span[span], previous) = (totals.len() - 1, key);
        }
        let signed_sums = vec![Complex::ZERO; 4 * slab_sums.len()];
        Self { entries: entry(site_count, 0), line_sums, slab_sums, signed_sums, totals, total_of_span }
    }

    /// Adds a line. `values` holds a weighted packed triangle for each point.
    pub fn add_line(&mut self, slab: Slab, line: usize, points: &Points, values: &[Complex]) {
        for sum in &mut self.line_sums {
            let own = values[sum.entry..].iter().step_by(self.entries);
            let (mut with_cos, mut with_sin) = (Complex::ZERO, Complex::ZERO);
            if sum.steps == 0 {
                own.take(points.len()).for_each(|&value| with_cos += value);
            } else {
                let chords = slab.inner.row(sum.steps);
                for (&(node, _), &value) in points.iter().zip(own) {
                    with_cos += value * (chords[node].re + 1.0);
                    with_sin += value * chords[node].im;
                }
            }
            sum.parts = both_signs(with_cos, with_sin);
        }
        for sum in &mut self.slab_sums {
            let phase = slab.middle.row(sum.steps)[line].plus(1.0);
            let [forwards, backwards] = self.line_sums[sum.line_sum].parts;
            sum.with_cos[0] += forwards * phase.re;
            sum.with_sin[0] += forwards * phase.im;
            sum.with_cos[1] += backwards * phase.re;
            sum.with_sin[1] += backwards * phase.im;
        }
    }

    /// Adds the lines since the last slab.
    pub fn end_slab(&mut self, slab: Slab) {
        for (sum, signed) in self.slab_sums.iter_mut().zip(self.signed_sums.as_chunks_mut::<4>().0) {
            let (cos, sin) = (std::mem::take(&mut sum.with_cos), std::mem::take(&mut sum.with_sin));
            let ([first, second], [third, fourth]) = (both_signs(cos[0], sin[0]), both_signs(cos[1], sin[1]));
            *signed = [first, second, third, fourth];
        }
        for total in &mut self.totals {
            let phase = slab.outer.at(0, total.steps).plus(1.0);
            total.value += self.signed_sums[total.signed_sum].times_conj(phase).re;
        }
    }

    /// The real part of each span's sum. The sums start again from zero.
    pub fn take(&mut self) -> Vec<f64> {
        let sums: Vec<f64> =
            self.totals.iter_mut().map(|total| std::mem::take(&mut total.value).reduce_add()).collect();
        self.total_of_span.iter().map(|&total| sums[total]).collect()
    }
}
