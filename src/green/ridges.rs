//! Where in the Brillouin zone Λ(q)⁻¹ is sharp, and how sharp.
//!
//! Take only the jumps above some conductance c. They may join sites into chains, layers or interpenetrating nets, each
//! with its own sublattice T of translations. Such a piece can be moved at no cost by any wave with q·t ∈ 2πZ for all t
//! in T. Only slower jumps, down to the conductance c₀ at which one net has every translation, resist that. So Λ⁻¹ has a
//! *ridge* along those q, as narrow as √(c₀/c).
//!
//! The integral along the inner axis is exact. What it leaves sharp is the shadow of each ridge, and of each crossing
//! of two, on the other axes: the translations with no step along the inner one. The same goes for the middle axis.

use super::phases::Axes;
use super::weighted_net::{Edge, WeightedNet};
use crate::crystal::{Nets, Span};
use crate::math::Cell;
use crate::math::order::{real, sorted_by_key};
use crate::math::sublattice::Sublattice;

/// A ridge wider than this, in radians, needs no nodes of its own.
const BROAD: f64 = 0.3;

/// So near an oblique ridge, a pivot in doubles may have no digit at all, however little its wire weighs.
const PIVOT_IS_LOST: f64 = 3e-7;
/// A chain's singularities may lie this much further out than its conductances say, as its period may be many jumps.
const LONG_PERIOD: f64 = 10.0;

/// A range of distances from a ridge, in radians, at which the integrand has singularities.
#[derive(Clone, Copy)]
pub struct Band {
    /// There are none further out.
    pub top: f64,
    /// Nearer than this, the ridge has shrunk to a point in three dimensions. The waves within δ of it then hold a
    /// part of the integral that falls as δ.
    pub point: f64,
    /// Nearer than this, the slow jumps have smoothed it.
    pub core: f64,
}

/// The angles θ along one axis at which `steps` · θ + `outer_steps` · (the outer angle) is a multiple of 2π.
pub struct Ridge {
    /// Positive.
    pub steps: i32,
    /// Zero on the outer axis, and for a ridge that is parallel to it.
    pub outer_steps: i32,
    /// One for each stage at which the jumps make it.
    pub bands: Vec<Band>,
}

/// The ridges of a net.
pub struct Ridges {
    /// Those that cross the outer axis and the middle one. The first of each passes through q = 0 alone.
    pub across: [Vec<Ridge>; 2],
    /// The bands of those that are not square to the axes.
    oblique: Vec<Band>,
}

/// The endless pieces that the jumps down to some conductance make. Their cells are written as inner, middle and outer
/// steps, the order in which the axes are integrated.
struct Stage {
    conductance: f64,
    translations: Vec<Sublattice>,
}

impl Ridges {
    /// Adds the jumps from the fastest to the slowest, as in Kruskal's algorithm.
    pub fn new(graph: &WeightedNet, axes: Axes) -> Self {
        let stages = stages(graph, axes);
        // The last stage is one net with every translation. From some earlier one on, every piece may be a framework.
        let settled = stages.last().map_or(1.0, |stage| stage.conductance);
        let are_frameworks = |stage: &&Stage| stage.translations.iter().all(|lattice| lattice.rank() == 3);
        let spanned =
            stages.iter().rev().take_while(are_frameworks).last().map_or(settled, |stage| stage.conductance);

        let diagonal = graph.diffusivity.diagonal();
        let slowest = diagonal.iter().take(graph.dimension).copied().fold(f64::INFINITY, f64::min);
        let at_origin = |axis: usize| {
            let width = (slowest / diagonal[axes[axis]]).sqrt().min(1.0);
            vec![Ridge {
                steps: 1,
                outer_steps: 0,
                bands: vec![Band { top: width, point: width, core: width }],
            }]
        };
        let mut ridges = Self { across: [at_origin(0), at_origin(1)], oblique: Vec::new() };
        for (index, Stage { conductance, translations }) in stages.iter().enumerate() {
            let width = |slower: f64| (slower / conductance).sqrt().min(1.0);
            let (next, core) =
                (stages.get(index + 1).map_or(settled, |next| next.conductance), width(settled));
            // A chain has one pole, which only a later stage's jumps keep off the real axis, so a gap in the rates costs
            // it no nodes. A layer is singular at every scale. So is a framework, but only around a point.
            let band = |rank: usize| match rank {
                1 => Band { top: (LONG_PERIOD * width(next)).min(1.0), point: width(spanned), core },
                2 => Band { top: 1.0, point: width(spanned), core },
                _ => Band { top: 1.0, point: 1.0, core },
            };
            let pieces = distinct(translations.iter().map(|lattice| (lattice.clone(), lattice.rank())));
            ridges.oblique.extend(
                pieces.iter().filter(|(lattice, _)| !is_square(lattice)).map(|&(_, rank)| band(rank)),
            );
            let on_middle =
                distinct(with_crossings(&pieces).iter().map(|(lattice, rank)| (shadow(lattice), *rank)));
            for (lattice, rank) in &on_middle {
                ridges.add(1, middle_steps(lattice), band(*rank));
            }
            for (lattice, rank) in with_crossings(&on_middle) {
                ridges.add(0, (lattice.row(2).z, 0), band(rank));
            }
        }
        ridges
    }

    fn add(&mut self, axis: usize, (steps, outer_steps): (i32, i32), band: Band) {
        let ridges = &mut self.across[axis];
        match ridges.iter_mut().find(|ridge| (ridge.steps, ridge.outer_steps) == (steps, outer_steps)) {
            Some(ridge) => ridge.bands.push(band),
            None if steps > 0 && band.core < BROAD => {
                ridges.push(Ridge { steps, outer_steps, bands: vec![band] })
            }
            None => {}
        }
    }

    /// Whether those across the middle axis are the same at every outer angle.
    pub fn are_parallel(&self) -> bool {
        self.across[1].iter().all(|ridge| ridge.outer_steps == 0)
    }

    /// How much rounding is magnified in a rule of some tolerance. Near a ridge that is not square to the axes, phases
    /// of order one cancel to leave δ², and the waves at δ hold all of the integral, or near a point a part δ / `point`.
    pub fn cancellation(&self, tolerance: f64) -> f64 {
        let magnification = |&Band { point, core, .. }: &Band| {
            let nearest = core.max(point * tolerance);
            (nearest * if nearest < PIVOT_IS_LOST { nearest } else { point }).recip()
        };
        self.oblique.iter().map(magnification).fold(1.0, f64::max)
    }
}

/// Each time that the endless pieces change.
fn stages(graph: &WeightedNet, axes: Axes) -> Vec<Stage> {
    let edges: Vec<&Edge> = graph.edges.iter().collect();
    let edges = sorted_by_key(&edges, |edge| -real(edge.conductance));
    let reordered = |cell: Cell| Cell::new(cell[axes[2]], cell[axes[1]], cell[axes[0]]);
    let mut nets = Nets::builder(graph.site_count());
    let mut stages: Vec<Stage> = Vec::new();
    for alike in edges.chunk_by(|a, b| a.conductance == b.conductance) {
        alike.iter().for_each(|edge| nets.join(&Span { cell: reordered(edge.span.cell), ..edge.span }));
        let translations: Vec<Sublattice> = nets.endless().cloned().collect();
        if translations[..] != *stages.last().map_or(&[][..], |last| &last.translations) {
            stages.push(Stage { conductance: alike[0].conductance, translations });
        }
    }
    stages
}

/// Some translations, with the largest dimension among the pieces that they come from.
type Piece = (Sublattice, usize);

fn distinct(pieces: impl Iterator<Item = Piece>) -> Vec<Piece> {
    let mut kept = Vec::new();
    for piece in pieces {
        if !kept.contains(&piece) {
            kept.push(piece);
        }
    }
    kept
}

/// With the sum of each two: where two ridges cross, a wave must suit the translations of both.
fn with_crossings(pieces: &[Piece]) -> Vec<Piece> {
    distinct(pieces.iter().enumerate().flat_map(|(count, (own, own_rank))| {
        pieces[..=count].iter().map(move |(other, rank)| (own.sum(other), *own_rank.max(rank)))
    }))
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
