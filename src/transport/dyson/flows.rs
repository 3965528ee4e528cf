//! The solution itself as Cartesian vectors, with the channels put together again. A shear joins directions that the
//! crystal's symmetry keeps apart, so its effect is a product of two channels, which no channel has alone.

use super::{Background, Dyson, Solved};
use crate::math::least_squares::Columns;
use crate::pair::Circuit;
use crate::transport::graded::{DEFECT, SOLUTE, each_species};
use crate::transport::tensors::root_of_unit;
use crate::transport::weights::Weights;

/// Each has the solute's vector and then the defect's. They carry the root of the tensors' unit, so that the products
/// which make a power are in m²/s per site.
pub struct Flows {
    /// √(count · c) (d + Δη) for the member that stands for each of the circuit's edges.
    pub edges: Vec<Columns>,
    /// √P_s u on the first node of each star: the potential that the ports' currents would make in the bare sheet.
    pub potentials: Vec<Columns>,
    /// √P_s σ on the same nodes: those currents. They are 0 off the ports.
    pub currents: Vec<Columns>,
}

impl Flows {
    /// Before any channel is added.
    pub fn zeros(circuit: &Circuit) -> Self {
        let of_stars = vec![Columns::zeros(); circuit.stars().count()];
        Self {
            edges: vec![Columns::zeros(); circuit.edges.len()],
            potentials: of_stars.clone(),
            currents: of_stars,
        }
    }
}

impl Dyson {
    /// Adds this channel's part. The outside must have come from a Green function in doubles.
    pub fn add_flows(
        &self,
        flows: &mut Flows,
        weights: &Weights,
        conductances: &[f64],
        background: &Background,
        solved: &Solved,
    ) {
        let graded = &solved.circuit;
        let root = |ln_unit: f64| root_of_unit(ln_unit + weights.ln_unit, weights.site_count);
        let unturn = each_species(
            &(graded.frames.solute.transpose() * root(graded.ln_units.solute)),
            &(graded.frames.defect.transpose() * root(graded.ln_units.defect)),
        );
        let mut residuals = graded.minimum.residuals.iter().map(|residual| unturn * residual);

        for (ports, outside) in self.ports.iter().zip(&background.outsides) {
            // A port row's residual is √P_s u / √Ĝ_ii, and the stored inverse is scaled by √Ĝ_ii on both sides.
            let scaled: Vec<Columns> = residuals.by_ref().take(ports.rows.len()).collect();
            let roots: Vec<f64> =
                outside.ln_weights.iter().map(|ln_weight| (-ln_weight / 2.0).exp()).collect();
            let potentials: Vec<Columns> = scaled.iter().zip(&roots).map(|(own, &root)| own * root).collect();
            for ((row, current), root) in ports.rows.iter().zip(outside.inverse.times(&scaled)).zip(roots) {
                let on_each_node = current / (root * self.circuit.stars().size_of_class(row.node) as f64);
                self.add_on_star(&mut flows.currents, row.unknown, &on_each_node);
            }
            let on_ports = ports.rows.iter().map(|row| row.unknown).zip(potentials.iter().copied());
            for (unknown, potential) in on_ports.chain(ports.settled(conductances, &potentials)) {
                self.add_on_star(&mut flows.potentials, unknown, &potential);
            }
        }
        for (row, residual) in residuals.enumerate() {
            flows.edges[row / self.channel.size] += self.cartesian(row % self.channel.size, &residual);
        }
    }

    /// Adds an amount of one vector star to the first node of its star.
    fn add_on_star(&self, of_stars: &mut [Columns], unknown: usize, amount: &Columns) {
        for component in 0..self.channel.size {
            of_stars[self.stars.class_of(unknown)] +=
                self.cartesian(component, amount) * self.stars.vectors[unknown][component];
        }
    }

    /// See [`Channel::vector`](crate::crystal::Channel::vector).
    fn cartesian(&self, component: usize, of_sides: &Columns) -> Columns {
        let mut vectors = Columns::zeros();
        for species in [SOLUTE, DEFECT] {
            let vector = self.channel.vector(component, &of_sides.fixed_rows::<3>(species).into());
            vectors.fixed_rows_mut::<3>(species).copy_from(&vector);
        }
        vectors
    }
}
