//! Λ(q)⁻¹ at four points of a mesh at once.

use super::laplacian::Laplacian;
use super::phases::{Axes, Points, Slab, oriented};
use super::weighted_net::WeightedNet;
use crate::math::complex::Complex;
use crate::math::lanes::Lanes;
use crate::math::order::{fields, sorted_by_key};

/// The edges that share their two sites and their inner step.
struct Link {
    row: usize,
    column: usize,
    inner: i32,
    conductance: f64,
    /// Each edge's outer step, middle step and conductance.
    edges: Vec<(i32, i32, f64)>,
    /// Σ c (exp(iθ) − 1) over the outer and middle steps, on the current line.
    on_line: Complex,
}

/// The work space for one net.
pub struct Resolvent {
    links: Vec<Link>,
    laplacian: Laplacian<Lanes>,
}

impl Resolvent {
    /// Groups the edges for lines along the inner axis.
    pub fn new(graph: &WeightedNet, axes: Axes) -> Self {
        let edges: Vec<_> =
            graph.edges.iter().map(|edge| (oriented(&edge.span, axes), edge.conductance)).collect();
        let key = |&((row, column, steps), _): &((usize, usize, [i32; 3]), f64)| (row, column, steps[2]);
        let edges = sorted_by_key(&edges, |((row, column, steps), _)| {
            fields([*row as i64, *column as i64, steps[2].into()])
        });
        let links = edges.chunk_by(|a, b| key(a) == key(b)).map(|group| {
            let (row, column, inner) = key(&group[0]);
            let edges: Vec<_> = group.iter().map(|&((_, _, steps), c)| (steps[0], steps[1], c)).collect();
            Link {
                row,
                column,
                inner,
                conductance: edges.iter().map(|edge| edge.2).sum(),
                edges,
                on_line: Complex::ZERO,
            }
        });
        Self { links: links.collect(), laplacian: Laplacian::zeros(graph.site_count()) }
    }

    /// The length of a packed triangle.
    pub fn entries(&self) -> usize {
        self.laplacian.couplings.len()
    }

    /// Writes weight · Λ⁻¹ as one packed triangle for each point of a line.
    pub fn line(&mut self, slab: Slab, line: usize, points: &Points, values: &mut Vec<Complex>) {
        for link in &mut self.links {
            link.on_line = link.edges.iter().fold(Complex::ZERO, |sum, &(outer, middle, conductance)| {
                sum + slab.outer.at(0, outer).chain(slab.middle.at(line, middle)) * Lanes::splat(conductance)
            });
        }
        values.resize(values.len().max(points.len() * self.entries()), Complex::ZERO);
        for (&(node, weight), inverse) in points.iter().zip(values.chunks_exact_mut(self.entries())) {
            self.assemble(slab, node);
            self.laplacian.eliminate(0..self.laplacian.size(), Some(weight));
            self.laplacian.invert(inverse);
        }
    }

    #[inline(always)]
    fn assemble(&mut self, slab: Slab, node: usize) {
        self.laplacian.clear();
        for link in &self.links {
            let mut chord = link.on_line;
            if link.inner != 0 {
                chord += link.on_line.plus(link.conductance) * slab.inner.at(node, link.inner);
            }
            self.laplacian.add_link(link.row, link.column, chord.plus(link.conductance), chord);
        }
    }
}
