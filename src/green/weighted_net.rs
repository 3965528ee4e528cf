//! One net with its conductances, in the cell that suits them.
//!
//! Sites are moved by whole cells so that the strongest jumps stay inside one, and the reciprocal basis is
//! reduced in the metric of the diffusivity. Weakly joined planes and chains then lie along the axes.

use nalgebra::{Matrix3, Vector3};

use crate::crystal::Span;
use crate::math::least_squares::{Columns, Coupling, LeastSquares};
use crate::math::order::{real, sorted_by_key};
use crate::math::reduction::reduce;
use crate::math::sublattice::Sublattice;
use crate::math::{Cell, largest};

/// Cycles are whole lattice vectors.
const CYCLE_NOISE: f64 = 1e-6;
/// Keeps the metric positive where rounding hides a slow direction; the next round sees it clearly.
const METRIC_MARGIN: f64 = 1e-12;
const MAX_REDUCTIONS: usize = 4;

/// A jump and its reverse.
pub struct Edge {
    /// Its ends.
    pub span: Span,
    /// Weight times rate.
    pub conductance: f64,
    /// Its vector between the harmonic positions, in cells.
    pub step: Vector3<f64>,
}

/// A connected periodic graph.
pub struct WeightedNet {
    /// 2 or 3.
    pub dimension: usize,
    /// Each once.
    pub edges: Vec<Edge>,
    /// The harmonic positions, at which Σ c · step vanishes on every site.
    pub positions: Vec<Vector3<f64>>,
    /// Σ c · step ⊗ step.
    pub diffusivity: Matrix3<f64>,
    /// Takes the net's own coordinates to these.
    pub basis: Matrix3<i32>,
    /// The strongest conductance over the weakest that is needed to hold the net together.
    pub spread: f64,
    /// The same for the strongest that carries the defect from cell to cell.
    pub transport_spread: f64,
    offsets: Vec<Cell>,
}

impl WeightedNet {
    /// `system` has a row for each edge. The net's own basis is kept unless `reduced`.
    pub fn new(dimension: usize, edges: &[(Span, f64)], system: &mut LeastSquares, reduced: bool) -> Self {
        let mut graph = Self::in_basis(dimension, edges, system, Matrix3::identity());
        for _ in 0..if reduced { MAX_REDUCTIONS } else { 0 } {
            let metric =
                graph.diffusivity + Matrix3::from_diagonal(&graph.diffusivity.diagonal()) * METRIC_MARGIN;
            let change = reduce(&metric, dimension);
            if change == Matrix3::identity() || change.amax() > 100.0 {
                break;
            }
            graph =
                Self::in_basis(dimension, edges, system, change.transpose().map(|x| x as i32) * graph.basis);
        }
        graph
    }

    fn in_basis(
        dimension: usize,
        edges: &[(Span, f64)],
        system: &mut LeastSquares,
        basis: Matrix3<i32>,
    ) -> Self {
        let roots: Vec<f64> = edges.iter().map(|edge| edge.1.sqrt()).collect();
        let tree = system.basis(&edges.iter().map(|edge| edge.1.ln()).collect::<Vec<_>>());
        let cells: Vec<Columns> =
            edges.iter().map(|edge| (basis * edge.0.cell).cast().fixed_resize(0.0)).collect();
        let cycles = tree.cycles(&cells, CYCLE_NOISE);
        let weighted: Vec<Columns> = cycles.iter().zip(&roots).map(|(cycle, root)| cycle * *root).collect();
        let minimum = tree.minimise(&roots, &weighted, &Coupling::NONE);
        let step = |edge: usize| minimum.residuals[edge] / roots[edge];
        let whole = |columns: &Columns| columns.xyz().map(|x| x.round() as i32);

        let edges: Vec<Edge> = (edges.iter().enumerate())
            .map(|(index, &(span, conductance))| Edge {
                span: Span { cell: whole(&cycles[index]), ..span },
                conductance,
                step: step(index).xyz(),
            })
            .collect();
        let weakest_link =
            tree.chosen.iter().map(|&edge| edges[edge].conductance).fold(f64::INFINITY, f64::min);
        let needed = weakest_link.min(spanning_conductance(&edges, dimension));
        let carrying = edges.iter().filter(|edge| edge.span.cell != Cell::zeros());
        Self {
            dimension,
            positions: tree.unknowns_from(step).iter().map(|position| position.xyz()).collect(),
            diffusivity: minimum.value.fixed_view::<3, 3>(0, 0).into(),
            basis,
            spread: largest(edges.iter().map(|edge| edge.conductance)) / needed,
            transport_spread: largest(carrying.map(|edge| edge.conductance)) / needed,
            offsets: tree.unknowns_from(|edge| -cells[edge]).iter().map(whole).collect(),
            edges,
        }
    }

    /// The number of sites.
    pub fn site_count(&self) -> usize {
        self.positions.len()
    }

    /// A span of the net, in this cell.
    pub fn express(&self, span: &Span) -> Span {
        Span { cell: self.basis * span.cell + self.offsets[span.to] - self.offsets[span.from], ..*span }
    }

    /// The vector between the harmonic positions of a span's ends, in cells.
    pub fn separation(&self, span: &Span) -> Vector3<f64> {
        span.cell.cast::<f64>() + self.positions[span.to] - self.positions[span.from]
    }

    /// The lower triangular U with Uᵀ U the diffusivity. The paper's scaled coordinates are p = U q.
    pub fn scaling(&self) -> Option<Matrix3<f64>> {
        let backwards = |matrix: Matrix3<f64>| Matrix3::from_fn(|i, j| matrix[(2 - i, 2 - j)]);
        (self.dimension == 3)
            .then(|| Some(backwards(backwards(self.diffusivity).cholesky()?.l().transpose())))?
    }

    /// Roughly the floating-point operations that one k-point takes.
    pub fn work_per_point(&self) -> f64 {
        let sites = self.site_count() as f64;
        4.0 * sites.powi(3) + 30.0 * sites * sites + 8.0 * self.edges.len() as f64 + 100.0
    }
}

/// The conductance down to which edges are needed for their cycles to make every translation.
fn spanning_conductance(edges: &[Edge], dimension: usize) -> f64 {
    let strongest_first = sorted_by_key(&edges.iter().collect::<Vec<_>>(), |edge| -real(edge.conductance));
    let mut translations = Sublattice::default();
    let completes = |edge: &&Edge| {
        translations.include(edge.span.cell);
        translations.is_whole(dimension)
    };
    strongest_first.into_iter().find(completes).map_or(0.0, |edge| edge.conductance)
}
