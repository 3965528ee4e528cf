//! The lone defect's diffusivity on its own: the paper's eq. (51), as
//!
//! ```text
//! Dv = min over η of  Σ_edges c⁰ (d + Δη) ⊗ (d + Δη) / N
//! ```
//!
//! over one cell. It needs no Green function, so it exists on chains too, and no ratio of rates costs it a digit.

use nalgebra::{Matrix3, Vector3};

use super::free_walk::FreeWalk;
use super::graded::DEFECT;
use super::tensors::{UNDERFLOW, in_square_metres_per_second, symmetrised};
use super::weights::Weights;
use crate::crystal::{Channel, Nets, channels};
use crate::defect::Graph;
use crate::math::largest;

/// A conductance this far below the largest, as a logarithm, adds less to Dv than the smallest double. It is
/// raised to that floor, so that the square roots of all of them fit in a double.
const LN_RANGE: f64 = 1300.0;
/// What the least-squares problem loses to rounding. Its normal matrix is the identity plus terms of order one.
const ROUNDING: f64 = 256.0 * f64::EPSILON;

/// Dv at one temperature.
#[derive(Clone, Copy, Default)]
pub struct Diffusivity {
    /// In m²/s.
    pub tensor: Matrix3<f64>,
    /// Its relative error.
    pub error: f64,
    /// Whether it is too small for a double along a direction in which the defect does move.
    pub underflows: bool,
}

/// The lone defect's walk in each channel.
pub struct LoneWalk {
    channels: Vec<(Channel, FreeWalk)>,
}

impl LoneWalk {
    /// For the `nets` that the jumps which are on make.
    pub fn new(graph: &Graph, nets: &Nets) -> Self {
        let layer_normal = Nets::common_normal(&[nets], &graph.centres.lattice);
        let with_walk = |channel| {
            let walk = FreeWalk::of_defect(graph, &channel);
            (channel, walk)
        };
        Self {
            channels: channels(&graph.symmetry.cartesian, layer_normal).into_iter().map(with_walk).collect(),
        }
    }

    /// Dv for these weights. Those of the solute play no part.
    pub fn diffusivity(&mut self, weights: &Weights) -> Diffusivity {
        let ln_conductances = within_range(&weights.ln_bare);
        let mut whole = Diffusivity { error: ROUNDING + weights.bare_rounding, ..Diffusivity::default() };
        for (channel, walk) in &mut self.channels {
            let harmonic = walk.harmonic(&ln_conductances);
            let unit =
                in_square_metres_per_second(harmonic.ln_unit + weights.ln_unit, weights.site_count, channel);
            let part = channel.cartesian(&harmonic.shares.iter().sum());
            whole.tensor += symmetrised(part) * unit;
            whole.underflows |= part.diagonal().iter().any(|&size| size > 0.0 && size * unit < UNDERFLOW);
        }
        whole
    }

    /// d + Δη⁰ for the first jump of each class, in Å: its vector between the harmonic positions.
    pub fn steps(&mut self, weights: &Weights) -> Vec<Vector3<f64>> {
        let ln_conductances = within_range(&weights.ln_bare);
        let mut steps = vec![Vector3::zeros(); ln_conductances.len()];
        for (channel, walk) in &mut self.channels {
            for (row, step) in walk.harmonic(&ln_conductances).steps.iter().enumerate() {
                steps[row / channel.size] +=
                    channel.vector(row % channel.size, &step.fixed_rows::<3>(DEFECT).into());
            }
        }
        steps
    }
}

/// See [`LN_RANGE`]. The unit of conductance is one of them, so the largest logarithm is not negative.
fn within_range(ln_conductances: &[f64]) -> Vec<f64> {
    let floor = largest(ln_conductances.iter().copied()) - LN_RANGE;
    ln_conductances.iter().map(|&ln| if ln.is_finite() { ln.max(floor) } else { ln }).collect()
}
