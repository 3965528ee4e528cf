//! One particle's walk with no memory, in one channel: the lone defect's, or the solute's if it never turned back.
//!
//! Its circuit is one cell, whose edges wrap around:
//!
//! ```text
//! D = min over η of  Σ_edges c (d + Δη)² / N
//! ```
//!
//! For the defect that is the paper's eq. (51). The η⁰ that gives the minimum moves each state to its *harmonic
//! position*, where Σ c (d + Δη⁰) = 0, so that the bare bias of its eq. (52) is gone. The Dyson step needs those positions:
//! only about them does the defect's potential die away far from the solute.

use nalgebra::{Matrix3, Vector3};

use super::graded::{DEFECT, Graded, Minimisation, Turn, block, displacement, each_species};
use crate::crystal::{Channel, Orbits, Place, VectorStars};
use crate::defect::Graph;
use crate::math::least_squares::{Columns, LeastSquares};
use crate::math::row_basis::Sparse;
use crate::pair::Circuit;

/// The walk's least-squares problem. Each class of edges has one row for each of the channel's components.
#[derive(Clone)]
pub struct FreeWalk {
    /// The vector stars on its nodes.
    pub stars: VectorStars,
    components: usize,
    /// Each row's displacement, the same for both species.
    offsets: Vec<Columns>,
    ln_edge_counts: Vec<f64>,
    longest_move: f64,
    system: LeastSquares,
}

/// A class of the walk's edges.
struct WalkEdge {
    ends: [Place; 2],
    step: Vector3<f64>,
    count: f64,
}

/// The lone defect's solution.
pub struct Harmonic {
    /// η⁰: the amount of each vector star that takes the states to their harmonic positions.
    pub shifts: Vec<Columns>,
    /// d + Δη⁰ for each row.
    pub steps: Vec<Columns>,
    /// Each class's Σ c (d + Δη⁰)², over the right-hand sides. They add up to N Dv.
    pub shares: Vec<Matrix3<f64>>,
    /// ln of the unit of `shares`.
    pub ln_unit: f64,
}

/// A part of the bare current that is conserved on its own, by geometry and not by the balance of rounded numbers. It
/// passes through one row that is not in the spanning tree, and returns through rows that are, and are no slower.
pub struct Loop {
    /// The part of it that each row carries.
    pub shares: Sparse,
    /// The current is a conductance times this step.
    pub step: Columns,
    /// ln of that conductance.
    pub ln_conductance: f64,
}

impl FreeWalk {
    /// The lone defect's walk over its states, with an edge for each class of jumps.
    pub fn of_defect(graph: &Graph, channel: &Channel) -> Self {
        let edges = graph.distinct_jumps().zip(&graph.jump_classes.classes).map(|(jump, class)| WalkEdge {
            ends: [jump.span.from, jump.span.to].map(|state| graph.state_classes.place(state)),
            step: jump.displacement,
            count: class.edge_count(),
        });
        Self::new(&graph.state_classes, &edges.collect::<Vec<_>>(), graph.longest_move, channel)
    }

    /// The solute's walk over its positions, with the edges of the circuit that move it, in their order.
    pub fn of_solute(circuit: &Circuit, channel: &Channel) -> Self {
        let edges = circuit.edges.iter().filter_map(|edge| {
            Some(WalkEdge { ends: edge.solute_ends?, step: edge.solute_step, count: edge.count })
        });
        Self::new(circuit.solute_positions(), &edges.collect::<Vec<_>>(), circuit.graph.longest_move, channel)
    }

    fn new(nodes: &Orbits, edges: &[WalkEdge], longest_move: f64, channel: &Channel) -> Self {
        let stars = VectorStars::new(nodes, channel);
        let mut rows = Vec::new();
        let mut offsets = Vec::new();
        for edge in edges {
            for component in 0..channel.size {
                rows.push(stars.difference(edge.ends, component, channel));
                offsets.push(displacement(channel, component, &edge.step, &edge.step));
            }
        }
        Self {
            components: channel.size,
            offsets,
            ln_edge_counts: edges.iter().map(|edge| edge.count.ln()).collect(),
            longest_move,
            system: LeastSquares::new(rows, stars.count()),
            stars,
        }
    }

    /// A row's weight is its class's conductance times the number of its edges.
    fn ln_weights(&self, ln_conductances: &[f64]) -> Vec<f64> {
        let of_classes =
            ln_conductances.iter().zip(&self.ln_edge_counts).map(|(conductance, count)| conductance + count);
        of_classes.flat_map(|ln_weight| std::iter::repeat_n(ln_weight, self.components)).collect()
    }

    /// Finds the harmonic positions.
    pub fn harmonic(&mut self, ln_conductances: &[f64]) -> Harmonic {
        let ln_weights = self.ln_weights(ln_conductances);
        let offsets = &self.offsets;
        let (graded, tree) =
            Graded::new(&mut self.system, Minimisation::new(&ln_weights, offsets, self.longest_move));
        let rows = |class: usize| class * self.components..(class + 1) * self.components;
        Harmonic {
            shifts: tree.unknowns_from(|row| defect_columns(graded.step(row) - offsets[row])),
            steps: (0..offsets.len()).map(|row| defect_columns(graded.step(row))).collect(),
            shares: (0..ln_conductances.len())
                .map(|class| block(&graded.share(rows(class)), DEFECT, DEFECT))
                .collect(),
            ln_unit: graded.ln_units.defect,
        }
    }

    /// The current that flows when the batteries point along the rows of `frame`, as a sum of loops.
    pub fn loops(&mut self, ln_conductances: &[f64], frame: &Matrix3<f64>) -> Vec<Loop> {
        let turn = each_species(frame, frame);
        let offsets: Vec<Columns> = self.offsets.iter().map(|offset| turn * offset).collect();
        let ln_weights = self.ln_weights(ln_conductances);
        let (graded, tree) =
            Graded::new(&mut self.system, Minimisation::new(&ln_weights, &offsets, self.longest_move));
        let ln_count = |row: usize| self.ln_edge_counts[row / self.components];
        let mut loops = Vec::new();
        for (row, terms) in tree.rows.iter().enumerate() {
            let Some(terms) = terms.as_ref().filter(|_| tree.chosen.binary_search(&row).is_err()) else {
                continue;
            };
            // By Kirchhoff's law the tree carries back what this row carries.
            let back = terms.iter().map(|&(slot, coefficient)| {
                let other = tree.chosen[slot];
                (other, -coefficient * (ln_count(row) - ln_count(other)).exp())
            });
            loops.push(Loop {
                shares: back.chain([(row, 1.0)]).collect(),
                step: defect_columns(graded.step(row)),
                ln_conductance: ln_conductances[row / self.components],
            });
        }
        loops
    }

    /// The minimum itself, in the frame that `turn` asks for.
    pub fn minimum(&mut self, ln_conductances: &[f64], turn: Turn) -> Graded {
        let ln_weights = self.ln_weights(ln_conductances);
        let minimisation =
            Minimisation { turn, ..Minimisation::new(&ln_weights, &self.offsets, self.longest_move) };
        Graded::new(&mut self.system, minimisation).0
    }
}

/// With zeros in the solute's columns.
fn defect_columns(columns: Columns) -> Columns {
    Columns::from_fn(|column, _| if column < DEFECT { 0.0 } else { columns[column] })
}
