//! One channel's problem with the outside as [equivalent resistors](crate::transport::equivalent). It then costs
//!
//! ```text
//! Σ_resistors k (Δu)² − 2 j·u,        u = η − η⁰
//! ```
//!
//! Each resistor k is a row like any edge's, so the spanning tree can take it in wherever its size puts it. The current j
//! that leaves the ports is a sum of [`Source`]s, one for each loop of the bare current. A fast loop thus returns all that
//! it takes, and leaves no rounding on a part of the circuit that only slow jumps hold.

use nalgebra::Matrix3;

use super::{Background, Dyson, Solved};
use crate::math::least_squares::{Columns, Coupling, LeastSquares};
use crate::math::row_basis::{Sparse, apply, merged};
use crate::transport::equivalent::Resistor;
use crate::transport::free_walk::{Harmonic, Loop};
use crate::transport::graded::{Graded, Minimisation, Source, Turn};
use crate::transport::weights::Weights;

/// The rows of the resistors, and then of the edges.
#[derive(Default)]
struct Rows {
    terms: Vec<Sparse>,
    ln_weights: Vec<f64>,
    offsets: Vec<Columns>,
    /// 1, or −1 for a weak resistor that the error of the integration has made negative.
    signs: Vec<f64>,
}

impl Dyson {
    /// Solves with resistors for the outside.
    pub fn solve_with_resistors(
        &mut self,
        weights: &Weights,
        resistors: &[Resistor],
    ) -> (Background, Solved) {
        let harmonic = self.lone_walk.harmonic(&weights.ln_bare);
        let mut rows = self.resistor_rows(weights, &harmonic, resistors);
        let first_edge_row = rows.terms.len();
        rows.terms.extend_from_slice(&self.system.rows()[self.port_row_count..]);
        self.add_edge_rows(weights, &mut rows.ln_weights, &mut rows.offsets);
        rows.signs.resize(rows.terms.len(), 1.0);
        let no_currents = vec![Columns::zeros(); rows.terms.len()];
        let mut system = LeastSquares::new(rows.terms, self.unknowns);

        let mut minimise = |dyson: &mut Self, turn: Turn, defect_frame: &Matrix3<f64>| {
            let loops = dyson.lone_walk.loops(&weights.ln_bare, defect_frame);
            let minimisation = Minimisation {
                coupling: Coupling { diagonal: &rows.signs, currents: &no_currents, ..Coupling::NONE },
                sources: &dyson.sources(weights, &harmonic, &loops),
                turn,
                ..Minimisation::new(&rows.ln_weights, &rows.offsets, dyson.circuit.graph.longest_move)
            };
            Graded::new(&mut system, minimisation).0
        };
        // The defect's fast direction need not be the solute's. So its tensors come from Cartesian columns, in which a
        // slow axis keeps its digits, and drag from a second solution in the solute's frame.
        let turn = self.turn(Turn::Solute);
        let minimum = minimise(self, turn, &Matrix3::identity());
        let in_one_frame =
            (turn != Turn::Neither).then(|| minimise(self, Turn::Both, &minimum.frames.solute));
        let solved = Solved { in_one_frame, ..self.completed(minimum, first_edge_row, weights, &harmonic) };
        (Background { harmonic, outsides: Vec::new() }, solved)
    }

    /// Δu = Δη − Δη⁰ for each component of each resistor.
    fn resistor_rows(&self, weights: &Weights, harmonic: &Harmonic, resistors: &[Resistor]) -> Rows {
        let circuit = &self.circuit;
        let mut rows = Rows::default();
        for resistor in resistors {
            let in_stars = resistor.ends.map(|node| circuit.stars().place(node));
            let in_graph =
                resistor.ends.map(|node| circuit.graph.state_classes.place(circuit.in_graph(node).node));
            let ln_site = weights.ln_sites[circuit.site_class(resistor.ends[0])];
            for component in 0..self.channel.size {
                let shift = self.lone_walk.stars.difference(in_graph, component, &self.channel);
                rows.terms.push(self.stars.difference(in_stars, component, &self.channel));
                rows.offsets.push(-apply(&shift, &harmonic.shifts));
                rows.ln_weights.push(resistor.conductance.abs().ln() + ln_site);
                rows.signs.push(resistor.conductance.signum());
            }
        }
        rows
    }

    /// The current j that leaves the ports of each class of sheets, one loop of the bare current at a time.
    fn sources(&self, weights: &Weights, harmonic: &Harmonic, loops: &[Loop]) -> Vec<Source> {
        let mut sources = Vec::new();
        for current in loops.iter().filter(|current| current.step != Columns::zeros()) {
            let mut shares = vec![0.0; harmonic.steps.len()];
            current.shares.iter().for_each(|&(row, share)| shares[row] = share);
            for ports in self.ports.iter() {
                let leaving = ports.rows.iter().map(|row| apply(&row.exit_current, &shares)).enumerate();
                let leaving = merged(leaving.collect());
                let shifts = leaving
                    .iter()
                    .map(|&(row, part)| apply(&ports.rows[row].shift, &harmonic.shifts) * -part);
                sources.push(Source {
                    terms: leaving.iter().map(|&(row, part)| (ports.rows[row].unknown, part)).collect(),
                    offset: shifts.sum(),
                    step: current.step,
                    ln_conductance: current.ln_conductance + weights.ln_sites[ports.site_class],
                });
            }
        }
        sources
    }
}
