//! The derivative of the circuit's minimum by the conductances. Written with the [`Flows`], the minimum of
//! [`dyson`](crate::transport::dyson) is
//!
//! ```text
//! N L = Σ_edges c (d + Δη)²  +  Σ_sheets P_s [ σᵀ G σ − Σ_cut c⁰ (s⁰ + Δu)² ]  +  κ N Dv
//! ```
//!
//! The bracket is the whole bare sheet, less the edges that the solute cuts out of it. The potentials η are held where they
//! are. On the ports u = η − η⁰ − λ then changes by −δη⁰, and σᵀ G σ is uᵀ Ĝ⁻¹ u. So
//!
//! ```text
//! N δL = Σ_edges δc (d + Δη)²                                   the inside
//!      − Σ_cut δ(P_s c⁰) (s⁰ + Δu)²                             what it replaces
//!      + Σ_sheets [ δP_s σᵀ u − P_s σᵀ δG σ − 2 P_s σᵀ δη⁰ ]    every bare jump, out to infinity
//!      + N δ(κ Dv)
//! ```

use nalgebra::{Matrix3, Matrix6};

use super::Strainable;
use super::exponents::Exponents;
use super::lone::LoneResponse;
use super::outside::OutsideSlopes;
use crate::crystal::tensors::{Mandel, Rank4, rank4};
use crate::math::least_squares::Columns;
use crate::pair::Circuit;
use crate::transport::dyson::Flows;
use crate::transport::graded::{DEFECT, SOLUTE, block};
use crate::transport::tensors::root_of_unit;
use crate::transport::weights::Weights;

/// A solved circuit at one temperature.
pub(super) struct SolvedCircuit<'a> {
    pub circuit: &'a Circuit,
    pub of: &'a Strainable<'a>,
    pub weights: &'a Weights,
    /// Of the bare jumps.
    pub conductances: &'a [f64],
    pub lone: &'a LoneResponse,
    pub flows: &'a Flows,
    pub outside: &'a OutsideSlopes,
    /// Γ, if the outside has any.
    pub green_slopes: &'a [f64],
}

/// For each component of the strain, a form in the two species' vectors. Only its symmetric part counts.
#[derive(Default)]
struct Sum([Matrix6<f64>; 6]);

impl Sum {
    /// Adds left ⊗ right ⊗ exponent.
    fn add(&mut self, left: &Columns, right: &Columns, exponent: &Mandel) {
        let product = left * right.transpose();
        self.0.iter_mut().zip(exponent).for_each(|(form, &factor)| *form += product * factor);
    }

    /// Adds left ⊗ the derivative of a vector, which has a column for each component of the strain.
    fn add_slope(&mut self, left: &Columns, slope: &Matrix6<f64>) {
        self.0
            .iter_mut()
            .zip(slope.column_iter())
            .for_each(|(form, column)| *form += left * column.transpose());
    }

    fn block(&self, rows: usize, columns: usize) -> Rank4 {
        rank4(|component| {
            let form = &self.0[component];
            (block(form, rows, columns) + block(form, columns, rows).transpose()) / 2.0
        })
    }
}

impl SolvedCircuit<'_> {
    /// The derivatives of Lss, Lsv and L1vv, without their geometric parts.
    pub fn slopes(&self) -> [Rank4; 3] {
        let exponents = self.of.exponents(self.weights);
        let mut sum = Sum::default();
        for (edge, flow) in self.circuit.edges.iter().zip(&self.flows.edges) {
            sum.add(flow, flow, &exponents.of_edge(edge.class));
        }
        self.take_off_cut_edges(&mut sum, &exponents);
        self.add_sheets(&mut sum, &exponents);

        let of_overlap = exponents.of_overlap();
        let bare_balance = rank4(|component| self.lone.dv.value * of_overlap[component])
            + self.lone.energetic * self.weights.overlap;
        let mean = |rows, columns| self.of.mean.of(&sum.block(rows, columns));
        [mean(SOLUTE, SOLUTE), mean(SOLUTE, DEFECT), mean(DEFECT, DEFECT) + bare_balance]
    }

    fn take_off_cut_edges(&self, sum: &mut Sum, exponents: &Exponents) {
        for edge in &self.circuit.cut_edges {
            let jump = self.circuit.graph.jump_classes.place(edge.jump);
            let [start, end] = edge.ends.map(|node| self.on_node(&self.flows.potentials, node));
            let mut voltage = end - start;
            let mut of_defect = voltage.fixed_rows_mut::<3>(DEFECT);
            of_defect += self.lone.step(self.of, jump) * self.root_of_sheet(edge.ends[0]);
            let flow = voltage * (edge.count * self.conductances[edge.bare_class]).sqrt();
            sum.add(
                &flow,
                &flow,
                &-(exponents.of_bare(jump) + exponents.of_site(self.circuit.site(edge.ends[0]))),
            );
        }
    }

    fn add_sheets(&self, sum: &mut Sum, exponents: &Exponents) {
        let Self { circuit, of, flows, outside, .. } = self;
        let stars = &circuit.stars().classes;
        let current_of_star = |star: usize| flows.currents[star] * stars[star].size as f64;
        let shifts = self.lone.shifts(of, &circuit.nets, exponents, self.conductances);
        // What all the bare saddles share changes each conductance of a sheet alike, as P_s does.
        let of_all_jumps = exponents.of_saddle(&outside.common);
        for (star, members) in
            stars.iter().enumerate().filter(|(_, own)| !circuit.sheets.exits[own.first].is_empty())
        {
            let node = members.first;
            let of_sheet = exponents.of_site(circuit.site(node)) + of_all_jumps;
            sum.add(&current_of_star(star), &flows.potentials[star], &of_sheet);

            let mut shift = Matrix6::zeros();
            shift.fixed_rows_mut::<3>(DEFECT).copy_from(&shifts[circuit.in_graph(node).node]);
            sum.add_slope(&(current_of_star(star) * (-2.0 * self.root_of_sheet(node))), &shift);
        }
        if outside.slopes.is_some() {
            let currents: Vec<Columns> =
                (0..circuit.node_count()).map(|node| self.on_node(&flows.currents, node)).collect();
            for (star, potential) in outside.potentials(circuit, of, self.green_slopes, &currents) {
                sum.add_slope(&(current_of_star(star) * -self.weights.beta), &potential);
            }
        }
    }

    /// A flow on any node, from its value on the first node of each star.
    fn on_node(&self, of_stars: &[Columns], node: usize) -> Columns {
        let place = self.circuit.stars().place(node);
        let rotation: &Matrix3<f64> = &self.circuit.graph.symmetry.cartesian[place.operation];
        let mut turned = Columns::zeros();
        for species in [SOLUTE, DEFECT] {
            let vector = rotation * of_stars[place.class].fixed_rows::<3>(species);
            turned.fixed_rows_mut::<3>(species).copy_from(&vector);
        }
        turned
    }

    /// What makes a potential of the flows from a length in Å, on the sheet of a node.
    fn root_of_sheet(&self, node: usize) -> f64 {
        let weights = self.weights;
        root_of_unit(weights.ln_sites[self.circuit.site_class(node)] + weights.ln_unit, weights.site_count)
    }
}
