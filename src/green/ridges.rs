//! Where in the Brillouin zone Λ(q)⁻¹ is sharp, and how sharp.
//!
//! Take only the jumps above some conductance c. They may join sites into chains, layers or interpenetrating nets, each
//! with its own sublattice T of translations. Such a piece can be moved at no cost by any wave with q·t ∈ 2πZ for all t
//! in T. Only slower jumps, down to the conductance c₀ at which one net has every translation, resist that. So Λ⁻¹ has a
//! *ridge* along those q, as narrow as √(c₀/c).
//!
//! The integral along the inner axis is exact. What it leaves sharp is the shadow of each ridge, and of each crossing
//! of two, on the other axes: the translations with no step along the inner one. The same goes for the middle axis.

use super::graph::{Edge, Graph};
use super::phases::Axes;
use crate::crystal::{Nets, Pair};
use crate::math::Cell;
use crate::math::order::{real, sorted_by_key};
use crate::math::sublattice::Sublattice;

/// A ridge wider than this, in radians, needs no nodes of its own.
const BROAD: f64 = 0.3;

/// The angles θ along one axis at which `steps` · θ + `outer_steps` · (the outer angle) is a multiple of 2π.
#[derive(Clone, Copy, Debug)]
pub struct Ridge {
    /// Positive.
    pub steps: i32,
    /// Zero on the outer axis, and for a ridge that is parallel to it.
    pub outer_steps: i32,
    /// In radians.
    pub width: f64,
}

/// The ridges of a net.
#[derive(Debug)]
pub struct Ridges {
    /// Those that cross the outer axis and the middle one. The first of each passes through q = 0 alone.
    pub across: [Vec<Ridge>; 2],
    /// How much rounding is magnified. On a ridge that is not square to the axes, phases of order one cancel to
    /// leave what the slow jumps add; this is the ratio of the fast ones to those, and otherwise 1.
    pub cancellation: f64,
}

impl Ridges {
    /// Adds the jumps from the fastest to the slowest, as in Kruskal's algorithm.
    pub fn new(graph: &Graph, axes: Axes) -> Self {
        let (pieces, settled) = pieces(graph, axes);
        let diagonal = graph.diffusivity.diagonal();
        let slowest = diagonal.iter().take(graph.dimension).copied().fold(f64::INFINITY, f64::min);
        let at_origin = |axis: usize| {
            let width = (slowest / diagonal[axes[axis]]).sqrt();
            vec![Ridge { steps: 1, outer_steps: 0, width: if width < 1.0 { width } else { 1.0 } }]
        };
        let mut ridges = Self { across: [at_origin(0), at_origin(1)], cancellation: 1.0 };
        for (conductance, lattices) in pieces {
            let width = (settled / conductance).sqrt();
            if !lattices.iter().all(is_square) {
                ridges.cancellation = ridges.cancellation.max(conductance / settled);
            }
            let on_middle: Vec<Sublattice> = with_crossings(lattices).iter().map(shadow).collect();
            on_middle.iter().for_each(|lattice| ridges.add(1, middle_steps(lattice), width));
            with_crossings(on_middle).iter().for_each(|lattice| ridges.add(0, (lattice.row(2).z, 0), width));
        }
        ridges
    }

    fn add(&mut self, axis: usize, (steps, outer_steps): (i32, i32), width: f64) {
        let ridges = &mut self.across[axis];
        match ridges.iter_mut().find(|ridge| (ridge.steps, ridge.outer_steps) == (steps, outer_steps)) {
            Some(ridge) => ridge.width = ridge.width.min(width),
            None if steps > 0 && width < BROAD => ridges.push(Ridge { steps, outer_steps, width }),
            None => {}
        }
    }

    /// Whether those across the middle axis are the same at every outer angle.
    pub fn are_parallel(&self) -> bool {
        self.across[1].iter().all(|ridge| ridge.outer_steps == 0)
    }
}

/// The distinct sublattices of the endless pieces each time that they change, with the conductance at which they do;
/// and c₀. Cells are written as inner, middle and outer steps, the order in which the axes are integrated.
fn pieces(graph: &Graph, axes: Axes) -> (Vec<(f64, Vec<Sublattice>)>, f64) {
    let edges: Vec<&Edge> = graph.edges.iter().collect();
    let edges = sorted_by_key(&edges, |edge| -real(edge.conductance));
    let reordered = |cell: Cell| Cell::new(cell[axes[2]], cell[axes[1]], cell[axes[0]]);
    let mut whole = Sublattice::default();
    edges.iter().for_each(|edge| whole.include(reordered(edge.pair.cell)));

    let mut nets = Nets::builder(graph.site_count());
    let mut stages: Vec<(f64, Vec<Sublattice>)> = Vec::new();
    let (mut settled, mut was_settled) = (1.0, false);
    for alike in edges.chunk_by(|a, b| a.conductance == b.conductance) {
        alike.iter().for_each(|edge| nets.join(&Pair { cell: reordered(edge.pair.cell), ..edge.pair }));
        let is_settled = nets.endless().count() == 1 && nets.endless().all(|lattice| *lattice == whole);
        if is_settled && !was_settled {
            settled = alike[0].conductance;
        }
        was_settled = is_settled;
        let lattices = distinct(nets.endless().cloned());
        if stages.last().is_none_or(|(_, last)| *last != lattices) {
            stages.push((alike[0].conductance, lattices));
        }
    }
    (stages, settled)
}

fn distinct(lattices: impl Iterator<Item = Sublattice>) -> Vec<Sublattice> {
    let mut kept = Vec::new();
    for lattice in lattices {
        if !kept.contains(&lattice) {
            kept.push(lattice);
        }
    }
    kept
}

/// With the sum of each two: where two ridges cross, a wave must suit the translations of both.
fn with_crossings(lattices: Vec<Sublattice>) -> Vec<Sublattice> {
    let lattices = distinct(lattices.into_iter());
    distinct(
        lattices
            .iter()
            .enumerate()
            .flat_map(|(k, own)| lattices[..=k].iter().map(move |other| own.sum(other))),
    )
}

/// The translations with no step along the inner axis.
fn shadow(lattice: &Sublattice) -> Sublattice {
    let mut shadow = Sublattice::default();
    shadow.include(lattice.row(1));
    shadow.include(lattice.row(2));
    shadow
}

/// The middle and outer steps of a shadow's translation that places its peaks along the middle axis. One with no outer
/// step is best, as its peaks do not move; a shadow with two dimensions always has one.
fn middle_steps(shadow: &Sublattice) -> (i32, i32) {
    let (first, outer_period) = (shadow.row(1), shadow.row(2).z);
    let multiple = (1..=outer_period).find(|multiple| multiple * first.z % outer_period == 0);
    multiple.map_or((first.y, first.z), |multiple| (multiple * first.y, 0))
}

/// Whether its ridge is where the phases across the wire are small.
fn is_square(lattice: &Sublattice) -> bool {
    let along_wire = lattice.row(0).y == 0 && lattice.row(0).z == 0;
    along_wire
        && [1, 2].into_iter().all(|axis| [Cell::zeros(), Cell::ith(axis, 1)].contains(&lattice.row(axis)))
}
