//! The integral along one axis of the Brillouin zone, done exactly in real space.
//!
//! At fixed q along the other two axes, the net is an endless *wire*: a row of identical *segments*, whose edges carry
//! the phases of those two axes. A segment is as many cells as the longest jump spans, so it touches only the next,
//! and only at a few nodes: that one's *gate*.
//!
//! ```text
//!   … ─ gate ═ rest ─ gate ═ rest ─ gate ═ rest ─ …
//!       └ segment 0 ┘ └ segment 1 ┘
//! ```
//!
//! Eliminating the rest leaves a two-port from one gate to the next. Joining two copies and eliminating the gate
//! between them doubles its length, and this is repeated until its ends no longer feel each other. They are then the
//! two halves of the wire, and with those attached one segment gives G everywhere. A chain that holds the defect for
//! 1e20 cells takes 70 doublings, wherever in the zone its pole lies. (This is cyclic reduction, or decimation.)

use nalgebra::Vector3;

use super::laplacian::Laplacian;
use super::phases::Axes;
use super::weighted_net::WeightedNet;
use crate::crystal::Span;
use crate::math::complex::Complex;
use crate::math::entry;
use crate::math::real::{Arithmetic, Batch, Real};

/// The places at which a cut between cells is tried, as fractions of a cell. None is a simple fraction, at which
/// sites may lie.
const CUTS: [f64; 6] = [0.031, 0.197, 0.364, 0.531, 0.697, 0.864];
/// Enough for a wire longer than the root of any ratio of rates.
const MOST_DOUBLINGS: usize = 700;

/// Whole steps along the outer and middle axes.
pub type Across = [i32; 2];

/// An edge of one segment, or from it to the next gate.
struct Link {
    row: usize,
    column: usize,
    across: Across,
    conductance: f64,
    /// A small amount more, which a double could not hold in one number with it.
    change: f64,
}

/// An element of the wire's Green function: the potential at `node`, `segment` segments on from a source.
#[derive(Clone, Copy, PartialEq)]
pub struct Element {
    /// Not negative.
    pub segment: usize,
    /// Where the potential is taken.
    pub node: usize,
    /// The source's node, in segment 0.
    pub source: usize,
}

/// How a net is cut into segments. The nodes are its gate, then the next gate, then the rest.
pub struct Wire {
    axes: Axes,
    /// The cell along the wire in which each site is counted.
    homes: Vec<i32>,
    cells_per_segment: i32,
    /// The node of each site in each cell of a segment.
    nodes: Vec<usize>,
    gate_size: usize,
    links: Vec<Link>,
}

impl Wire {
    /// Along the inner of the `axes`, cut where that makes the least work.
    pub fn new(graph: &WeightedNet, axes: Axes) -> Self {
        let home = |position: &Vector3<f64>, cut: f64| (position[axes[2]] - cut).floor() as i32;
        let homes = CUTS.map(|cut| graph.positions.iter().map(|position| home(position, cut)).collect());
        let mut wires = homes.map(|homes| Self::with_homes(graph, axes, homes)).into_iter();
        let first = wires.next().expect("there are cuts");
        wires.fold(first, |best, next| if next.work(10.0) < best.work(10.0) { next } else { best })
    }

    fn with_homes(graph: &WeightedNet, axes: Axes, homes: Vec<i32>) -> Self {
        let mut wire =
            Self { axes, homes, cells_per_segment: 1, nodes: Vec::new(), gate_size: 0, links: Vec::new() };
        let edges: Vec<_> =
            graph.edges.iter().map(|edge| (wire.forwards(&edge.span), edge.conductance)).collect();
        let cells = edges.iter().map(|((_, along), _)| *along).max().unwrap_or(1).max(1);
        let sites = graph.site_count();
        // Each edge from each cell: its two places in a segment, and whether it ends in the next.
        let placed = || {
            edges.iter().flat_map(move |&((span, along), conductance)| {
                (0..cells).map(move |cell| {
                    let start = span.from + sites * cell as usize;
                    let end = span.to + sites * ((cell + along) % cells) as usize;
                    (start, end, cell + along >= cells, span, conductance)
                })
            })
        };
        let mut in_gate = vec![false; sites * cells as usize];
        placed().for_each(|(_, end, crosses, ..)| in_gate[end] |= crosses);
        let gate_size = in_gate.iter().filter(|&&inside| inside).count();
        let mut next = [2 * gate_size, 0];
        for &inside in &in_gate {
            wire.nodes.push(next[usize::from(inside)]);
            next[usize::from(inside)] += 1;
        }
        for (start, end, crosses, span, conductance) in placed() {
            let (start, end) = (wire.nodes[start], wire.nodes[end] + if crosses { gate_size } else { 0 });
            let across = wire.across(&if start >= end { span } else { span.reversed() });
            wire.links.push(Link {
                row: start.max(end),
                column: start.min(end),
                across,
                conductance,
                change: 0.0,
            });
        }
        Self { cells_per_segment: cells, gate_size, ..wire }
    }

    /// Has each of the graph's edges conduct more than it does there, by some part of that.
    pub fn set_changes(&mut self, parts: &[f64]) {
        for (of_edge, part) in self.links.chunks_mut(self.cells_per_segment as usize).zip(parts) {
            of_edge.iter_mut().for_each(|link| link.change = part * link.conductance);
        }
    }

    /// The span or its reverse, whichever does not go back along the wire, and the cells that it goes on.
    fn forwards(&self, span: &Span) -> (Span, i32) {
        let along = span.cell[self.axes[2]] + self.homes[span.to] - self.homes[span.from];
        if along >= 0 { (*span, along) } else { (span.reversed(), -along) }
    }

    fn across(&self, span: &Span) -> Across {
        [span.cell[self.axes[0]], span.cell[self.axes[1]]]
    }

    /// G for a span is the mean over the other two axes of this element times exp(i q·across).
    pub fn element(&self, span: &Span) -> (Element, Across) {
        let (span, along) = self.forwards(span);
        let node = self.nodes[span.to + self.homes.len() * (along % self.cells_per_segment) as usize];
        let segment = (along / self.cells_per_segment) as usize;
        (Element { segment, node, source: self.nodes[span.from] }, self.across(&span))
    }

    /// The steps of each edge.
    pub fn steps_across(&self) -> impl Iterator<Item = Across> {
        self.links.iter().map(|link| link.across)
    }

    /// The real multiplications that one solution takes, roughly.
    pub fn work(&self, doublings: f64) -> f64 {
        let (gate, size) = (self.gate_size as f64, self.size() as f64);
        let doubling = 13.0 * gate.powi(3) + 40.0 * gate * gate + 20.0 * gate;
        2.0 * size.powi(3)
            + (2.0 * gate + 10.0) * size * size
            + doublings * doubling
            + 4.0 * self.links.len() as f64
    }

    /// The number of nodes in a gate.
    pub fn gate_size(&self) -> usize {
        self.gate_size
    }

    fn size(&self) -> usize {
        self.nodes.len() + self.gate_size
    }
}

/// The work space for solving a wire at a batch of k-points.
pub struct WireSolver<'a, R: Real> {
    wire: &'a Wire,
    /// One segment and the next gate.
    segment: Laplacian<R::Batch>,
    /// The two ends of the two-port, and the gate in the middle of a doubled one.
    two_port: Laplacian<R::Batch>,
    /// G within `segment`, packed.
    inverse: Vec<Complex<R::Batch>>,
    /// With no source further on, each node's potential as a combination of the gate's.
    from_gate: Vec<Complex<R::Batch>>,
    /// For a source on each node, the potentials on the gate of some later segment, and room for the next.
    on_gate: [Vec<Complex<R::Batch>>; 2],
}

impl<'a, R: Real> WireSolver<'a, R> {
    /// Makes room.
    pub fn new(wire: &'a Wire) -> Self {
        let by_gate = vec![Complex::default(); wire.size() * wire.gate_size];
        Self {
            wire,
            segment: Laplacian::zeros(wire.size()),
            two_port: Laplacian::zeros(3 * wire.gate_size),
            inverse: vec![Complex::default(); entry(wire.size(), 0)],
            on_gate: [by_gate.clone(), by_gate.clone()],
            from_gate: by_gate,
        }
    }

    /// Writes the `elements`, which come by rising segment. `chord` gives exp(i q·across) − 1.
    pub fn solve(
        &mut self,
        chord: impl Fn(Across) -> Complex<R::Batch>,
        elements: &[Element],
        values: &mut [Complex<R::Batch>],
    ) {
        let (gate, size) = (self.wire.gate_size, self.wire.size());
        self.segment.clear();
        for link in &self.wire.links {
            let mut conductance = R::Batch::from(link.conductance);
            if link.change != 0.0 {
                conductance += R::Batch::from(link.change);
            }
            let chord = chord(link.across) * conductance;
            self.segment.add_link(
                link.row,
                link.column,
                Complex { re: chord.re + conductance, ..chord },
                chord,
            );
        }
        eliminate(&mut self.segment, 2 * gate, size);
        self.double_until_endless();
        self.attach_halves();
        eliminate(&mut self.segment, 0, 2 * gate);
        self.segment.invert(&mut self.inverse);
        self.read(elements, values);
    }

    fn double_until_endless(&mut self) {
        let (gate, port) = (self.wire.gate_size, &mut self.two_port);
        let (right, middle) = (gate, 2 * gate);
        port.couplings[..entry(middle, 0)].copy_from_slice(&self.segment.couplings[..entry(middle, 0)]);
        port.row_sums[..middle].copy_from_slice(&self.segment.row_sums[..middle]);
        for _ in 0..MOST_DOUBLINGS {
            // The middle is the right end of one copy and the left end of the other.
            for i in 0..gate {
                for j in 0..gate {
                    let through = std::mem::take(&mut port.couplings[entry(right + i, j)]);
                    port.couplings[entry(middle + i, j)] = through;
                    port.couplings[entry(middle + j, right + i)] = through.conj();
                }
                for j in 0..i {
                    port.couplings[entry(middle + i, middle + j)] =
                        port.couplings[entry(i, j)] + port.couplings[entry(right + i, right + j)];
                }
                port.row_sums[middle + i] = port.row_sums[i] + port.row_sums[right + i];
            }
            eliminate(port, middle, middle + gate);

            // What lies past the far end would change the near one by the square of the coupling between them, over a
            // pivot. That must be lost in the rounding of the smallest pivot.
            let zero = R::Batch::default();
            let softness = (middle..middle + gate).fold(zero, |sum, k| sum + port.couplings[entry(k, k)].re);
            let through = (0..gate).flat_map(|i| &port.couplings[entry(right + i, 0)..][..gate]);
            let felt = through.fold(zero, |sum, &coupling| sum + (coupling * softness).norm_squared());
            if (0..R::Batch::WIDTH).all(|lane| felt.lane(lane).magnitude() < -R::BITS) {
                break;
            }
        }
    }

    /// The two-port's right end, with its left end earthed, is the half of the wire that comes before the segment.
    /// Its left end is the half after the next gate.
    fn attach_halves(&mut self) {
        let (gate, port, segment) = (self.wire.gate_size, &self.two_port, &mut self.segment);
        for i in 0..gate {
            segment.row_sums[i] += port.row_sums[gate + i];
            segment.row_sums[gate + i] += port.row_sums[i];
            for j in 0..gate {
                let to_earth = port.couplings[entry(gate + i, j)];
                segment.row_sums[i] += to_earth;
                segment.row_sums[gate + j] += to_earth.conj();
            }
            for j in 0..i {
                segment.couplings[entry(i, j)] += port.couplings[entry(gate + i, gate + j)];
                segment.couplings[entry(gate + i, gate + j)] += port.couplings[entry(i, j)];
            }
        }
    }

    /// Carries the potentials from each gate to the next, and from there to the nodes that are wanted.
    fn read(&mut self, elements: &[Element], values: &mut [Complex<R::Batch>]) {
        let (gate, size) = (self.wire.gate_size, self.wire.size());
        let inverse = &self.inverse;
        let within = |node: usize, source: usize| match node >= source {
            true => inverse[entry(node, source)],
            false => inverse[entry(source, node)].conj(),
        };
        for node in 0..size {
            let (earlier, rest) = self.from_gate.split_at_mut(node * gate);
            let own = &mut rest[..gate];
            own.fill(Complex::default());
            if node < gate {
                own[node].re = R::Batch::from(1.0);
                continue;
            }
            for (other, &ratio) in earlier.chunks_exact(gate).zip(&self.segment.couplings[entry(node, 0)..]) {
                own.iter_mut().zip(other).for_each(|(target, &share)| *target += ratio * share);
            }
        }
        let [on_gate, spare] = &mut self.on_gate;
        for (source, potentials) in on_gate.chunks_exact_mut(gate).enumerate() {
            potentials
                .iter_mut()
                .enumerate()
                .for_each(|(k, potential)| *potential = within(gate + k, source));
        }

        let row = |node: usize| node * gate..(node + 1) * gate;
        let mut reached = 1;
        for (element, value) in elements.iter().zip(values) {
            while reached < element.segment {
                for source in (0..gate).chain(2 * gate..size) {
                    for (k, potential) in spare[row(source)].iter_mut().enumerate() {
                        *potential = dot(&self.from_gate[row(gate + k)], &on_gate[row(source)]);
                    }
                }
                std::mem::swap(on_gate, spare);
                reached += 1;
            }
            *value = match element.segment {
                0 => within(element.node, element.source),
                _ if element.node < gate => on_gate[element.source * gate + element.node],
                _ => dot(&self.from_gate[row(element.node)], &on_gate[row(element.source)]),
            };
        }
    }
}

/// One copy of the elimination's code for all its uses here.
#[inline(never)]
fn eliminate<T: Arithmetic>(laplacian: &mut Laplacian<T>, first: usize, end: usize) {
    laplacian.eliminate(first..end, None);
}

#[inline(never)]
fn dot<T: Arithmetic>(left: &[Complex<T>], right: &[Complex<T>]) -> Complex<T> {
    left.iter().zip(right).fold(Complex::default(), |sum, (&a, &b)| sum + a * b)
}
