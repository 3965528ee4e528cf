//! Tables of exp(i n q) − 1 along one axis, so that no k-point needs a sine or cosine of its own.
//!
//! The mesh is visited as nested grids. The four SIMD lanes differ in the *outer* coordinate, and
//! each *line* runs along the *inner* one at a fixed *middle* one.

use crate::crystal::Span;
use crate::math::complex::Complex;
use crate::math::lanes::Lanes;

/// Which of the cell's axes are outer, middle and inner.
pub type Axes = [usize; 3];

/// The points of a line: each one's inner node and weight.
pub type Points = [(usize, Lanes)];

/// A span turned to lie in the lower triangle, with its cell as outer, middle and inner steps.
pub fn oriented(span: &Span, axes: Axes) -> (usize, usize, [i32; 3]) {
    let span = if span.from >= span.to { *span } else { span.reversed() };
    (span.from, span.to, axes.map(|axis| span.cell[axis]))
}

/// The most steps that any span takes along the outer, middle and inner axes.
pub fn reach<'a>(spans: impl Iterator<Item = &'a Span>, axes: Axes) -> [usize; 3] {
    spans
        .fold([1; 3], |most, span| [0, 1, 2].map(|k| most[k].max(span.cell[axes[k]].unsigned_abs() as usize)))
}

/// exp(i n q) − 1 for each node q and each n up to the reach.
pub struct Chords {
    table: Vec<Complex>,
    nodes: usize,
}

impl Chords {
    /// The table for some nodes.
    pub fn new(nodes: &[Lanes], reach: usize) -> Self {
        let count = nodes.len();
        let mut table = Vec::with_capacity(count * (reach + 1));
        table.resize(count, Complex::ZERO);
        table.extend(nodes.iter().map(|&node| Complex::chord(node)));
        for index in 2 * count..(reach + 1) * count {
            table.push(table[index - count].chain(table[count + index % count]));
        }
        Self { table, nodes: count }
    }

    /// The values at every node, for one n ≥ 0.
    #[inline(always)]
    pub fn row(&self, steps: usize) -> &[Complex] {
        &self.table[steps * self.nodes..][..self.nodes]
    }

    /// The value at a node.
    #[inline(always)]
    pub fn at(&self, node: usize, steps: i32) -> Complex {
        let chord = self.table[steps.unsigned_abs() as usize * self.nodes + node];
        if steps < 0 { chord.conj() } else { chord }
    }
}

/// The tables for one set of four outer nodes.
#[derive(Clone, Copy)]
pub struct Slab<'a> {
    /// With one node.
    pub outer: &'a Chords,
    /// A node for each line.
    pub middle: &'a Chords,
    /// A node for each point of a line.
    pub inner: &'a Chords,
}
