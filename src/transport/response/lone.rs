//! The lone defect under a small strain. With s⁰ = d + Δη⁰ for each jump,
//!
//! ```text
//! δDv = Σ_edges δ ln c⁰ · c⁰ s⁰ ⊗ s⁰ / N
//! ```
//!
//! which needs no Green function. The harmonic positions move too. That is of second order for Dv, but the potentials
//! around a solute are measured from them.

use nalgebra::{SMatrix, Vector3};

use super::exponents::Exponents;
use super::{Responding, Strainable};
use crate::crystal::tensors::{Rank4, rank4};
use crate::crystal::{Nets, Place};
use crate::math::cholesky::Symmetric;
use crate::math::largest;
use crate::transport::diffusivity::LoneWalk;
use crate::transport::error_bound::yardsticks_of;
use crate::transport::tensors::root_of_unit;
use crate::transport::weights::Weights;

/// Dv is stationary in the potentials and its derivative is not, so this feels their rounding a few times over.
const ROUNDING_MARGIN: f64 = 4.0;

/// The derivative of a vector by the strain.
pub type VectorSlope = SMatrix<f64, 3, 6>;

/// The lone defect at one temperature.
pub struct LoneResponse {
    /// Dv.
    pub dv: Responding,
    /// The part of its derivative that comes from the conductances.
    pub(super) energetic: Rank4,
    /// s⁰ for the first jump of each class, in Å.
    steps: Vec<Vector3<f64>>,
}

impl Strainable<'_> {
    /// The response of Dv. `walk` is that of this graph.
    pub fn lone_response(&self, walk: &mut LoneWalk, weights: &Weights) -> LoneResponse {
        let exponents = self.exponents(weights);
        let diffusivity = walk.diffusivity(weights);
        let steps = walk.steps(weights);

        let mut sum = Rank4::zeros();
        for (class, (members, step)) in self.graph.jump_classes.classes.iter().zip(&steps).enumerate() {
            let ln_conductance = weights.ln_bare[class] + members.edge_count().ln() + weights.ln_unit;
            let amplitude = step * root_of_unit(ln_conductance, weights.site_count);
            let exponent = exponents.of_saddle(&self.dipoles.bare[class]);
            sum += rank4(|component| amplitude * amplitude.transpose() * exponent[component]);
        }
        let energetic = self.mean.of(&sum);
        let error = yardsticks_of(&diffusivity.tensor, diffusivity.tensor.diagonal()) * diffusivity.error;
        let energetic_error =
            error * (ROUNDING_MARGIN * (exponents.largest_bare() + self.largest_dipole() * weights.beta));
        let dv = self.with_geometric_part(diffusivity.tensor, error, energetic, energetic_error);
        LoneResponse { dv: Responding { underflows: diffusivity.underflows, ..dv }, energetic, steps }
    }

    /// Of the lone defect's states, in eV. An exponent is a difference of dipoles, and is rounded in proportion to them.
    fn largest_dipole(&self) -> f64 {
        largest(self.dipoles.states.iter().map(|dipole| dipole.norm()))
    }
}

impl LoneResponse {
    /// s⁰ for any jump.
    pub(super) fn step(&self, of: &Strainable, jump: Place) -> Vector3<f64> {
        of.graph.symmetry.cartesian[jump.operation]
            * self.steps[jump.class]
            * if jump.reversed { -1.0 } else { 1.0 }
    }

    /// δη⁰ for each state. The current must stay balanced on every state, so over the jumps from each
    ///
    /// ```text
    /// Σ c⁰ (δ ln c⁰ · s⁰ + Δ δη⁰) = 0
    /// ```
    pub(super) fn shifts(
        &self,
        of: &Strainable,
        nets: &Nets,
        exponents: &Exponents,
        conductances: &[f64],
    ) -> Vec<VectorSlope> {
        let graph = of.graph;
        let mut laplacian = Symmetric::zeros(graph.state_count());
        let mut shifts = vec![VectorSlope::zeros(); graph.state_count()];
        for (index, jump) in graph.jumps.iter().enumerate().filter(|(_, jump)| jump.span.from < jump.span.to)
        {
            let place = graph.jump_classes.place(index);
            let conductance = conductances[place.class];
            laplacian.add_square(conductance, &[(jump.span.from, -1.0), (jump.span.to, 1.0)]);
            let current = self.step(of, place) * conductance * exponents.of_bare(place).transpose();
            shifts[jump.span.from] += current;
            shifts[jump.span.to] -= current;
        }
        // A shift of a whole net changes nothing, so one state of each is tied to the ground.
        for first in nets.nets.iter().map(|net| net.sites[0]) {
            laplacian.add(first, first, laplacian.diagonal(first));
        }
        laplacian.factorise().solve(&mut shifts);
        shifts
    }
}
