//! One channel's problem with the outside as [equivalent resistors](crate::transport::equivalent).
//!
//! The outside costs Σ κ (Δu)² − 2 j·u, where u is the potential less the bare vacancy's own. Each resistor κ is a row
//! like any jump's. The bias j is a sum of [`Source`]s, one for each loop of the bare current.

use nalgebra::Matrix3;

use super::{Background, Dyson, Solved};
use crate::crystal::Network;
use crate::math::least_squares::{Columns, Coupling, LeastSquares};
use crate::math::row_basis::{apply, merged};
use crate::pair::PairSpace;
use crate::transport::equivalent::Resistor;
use crate::transport::graded::{Graded, Source, Task, Turn};
use crate::transport::site_walk::{Harmonic, Loop};
use crate::transport::weights::Weights;

impl Dyson {
    /// Solves with resistors for the outside.
    pub fn solve_with_resistors(
        &mut self,
        network: &Network,
        space: &PairSpace,
        weights: &Weights,
        resistors: &[Resistor],
    ) -> (Background, Solved) {
        let harmonic = self.walk.harmonic(&weights.ln_bare);
        let (mut rows, mut ln_weights, mut offsets, mut signs) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for resistor in resistors {
            let [start, end] = resistor.ends.map(|state| space.stars.place(state));
            let [from, to] = resistor.ends.map(|state| network.site_classes.place(space.states[state].to));
            let solute_class = network.site_classes.class(space.states[resistor.ends[0]].from);
            for component in 0..self.channel.size {
                // The outside feels the potentials less the bare vacancy's own.
                let shift = self.walk.stars.difference(from, to, component, &self.channel);
                rows.push(self.stars.difference(start, end, component, &self.channel));
                offsets.push(-apply(&shift, &harmonic.shifts));
                ln_weights.push(resistor.conductance.abs().ln() + weights.ln_solute[solute_class]);
                signs.push(resistor.conductance.signum());
            }
        }
        let first_jump_row = rows.len();
        rows.extend_from_slice(&self.system.rows()[self.boundary_rows..]);
        self.add_solute_rows(weights, &mut ln_weights, &mut offsets);
        signs.resize(rows.len(), 1.0);
        let no_pulls = vec![Columns::zeros(); rows.len()];
        let mut system = LeastSquares::new(rows, self.unknowns);

        // The vacancy's fast direction need not be the solute's. So its tensors come from Cartesian columns, in which a
        // slow axis keeps its digits, and drag from a second solution in the solute's frame.
        let mut solve = |dyson: &mut Self, turn: Turn, frame: &Matrix3<f64>| {
            let loops = dyson.walk.loops(&weights.ln_bare, frame);
            let task = Task {
                coupling: Coupling { diagonal: &signs, pulls: &no_pulls, ..Coupling::NONE },
                sources: &dyson.sources(weights, &harmonic, &loops),
                turn,
                ..Task::new(&ln_weights, &offsets, dyson.length)
            };
            Graded::new(&mut system, task).0
        };
        let turn = self.turn(Turn::Solute);
        let pair = solve(self, turn, &Matrix3::identity());
        let in_one_frame = (turn != Turn::Neither).then(|| solve(self, Turn::Both, &pair.frame));
        let solved = self.solved(weights, &harmonic, (pair, in_one_frame), first_jump_row);
        (Background { harmonic, exteriors: Vec::new() }, solved)
    }

    /// The bias j of the jumps that lead out of the boundary, one loop of the bare current at a time.
    fn sources(&self, weights: &Weights, harmonic: &Harmonic, loops: &[Loop]) -> Vec<Source> {
        let mut sources = Vec::new();
        for current in loops.iter().filter(|current| current.step != Columns::zeros()) {
            let mut shares = vec![0.0; harmonic.steps.len()];
            current.shares.iter().for_each(|&(row, share)| shares[row] = share);
            for boundary in self.boundaries.iter() {
                let of_fields =
                    boundary.fields.iter().enumerate().map(|(k, field)| (k, apply(&field.bias, &shares)));
                let of_fields = merged(of_fields.collect());
                let shift =
                    |&(k, bias): &(usize, f64)| apply(&boundary.fields[k].shift, &harmonic.shifts) * -bias;
                sources.push(Source {
                    terms: of_fields.iter().map(|&(k, bias)| (boundary.fields[k].field, bias)).collect(),
                    offset: of_fields.iter().map(shift).sum(),
                    step: current.step,
                    ln_conductance: current.ln_conductance + weights.ln_solute[boundary.solute_class],
                });
            }
        }
        sources
    }
}
