//! The response at one temperature from one G and one Γ: its error, and the tolerances that would do better.
//!
//! L is stationary in the potentials, but its derivative is not. An error ε of G moves the potentials so far that the
//! error alone would dissipate ε² · amplification · sensitivity, in yardsticks. By Cauchy and Schwarz, a sum in which
//! each edge's power is weighted by δ ln c is then off by
//!
//! ```text
//! max |δ ln c| · 2 ε √(amplification · sensitivity)
//! ```
//!
//! To that is added what ε does to the powers themselves. An error of Γ enters as one of G does in L.

use super::circuit::SolvedCircuit;
use super::lone::LoneResponse;
use super::outside::OutsideSlopes;
use super::{EnergeticPart, Responses, Strainable};
use crate::green::{FINEST_TOLERANCE, Green, GreenSlopes, Values};
use crate::math::relative_to_truth;
use crate::pair::Circuit;
use crate::transport::channels::Wanted;
use crate::transport::dyson::Flows;
use crate::transport::error_bound::{ErrorBound, MOST_NONLINEARITY};
use crate::transport::sweep::{Equations, WithGreen};
use crate::transport::tensors::Transport;

/// The rounding of the potentials themselves, which L does not feel.
const ROUNDING: f64 = 1e-12;
/// The part of the accuracy that each of the two tolerances is asked to fill.
const SHARE_OF_ROOM: f64 = 0.25;

/// One number for G and one for Γ.
#[derive(Clone, Copy)]
pub(super) struct Tolerances {
    pub green: f64,
    pub slopes: f64,
}

/// What a circuit's temperatures share.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub circuit: &'a Circuit,
    pub green: &'a Green,
    pub of: &'a Strainable<'a>,
    pub outside: &'a OutsideSlopes,
    /// The relative error asked for.
    pub accuracy: f64,
}

/// The outcome at one temperature.
pub(super) struct Attempt {
    /// `None` if a number left the range of a double.
    pub responses: Option<Responses>,
    /// If it misses the accuracy and need not: by what factor each error would have to fall.
    pub tightening: Option<Tolerances>,
}

/// How errors act on the derivatives, in the yardsticks of the tensors.
struct Propagation {
    bound: ErrorBound,
    /// max |δ ln c|.
    exponent: f64,
    /// The factor on the error of Γ.
    of_slopes: f64,
}

impl Propagation {
    /// The factor on a small error of G.
    fn of_green(&self) -> f64 {
        2.0 * self.exponent
            * (self.bound.amplification + (self.bound.amplification * self.bound.sensitivity).sqrt())
    }

    fn total(&self, errors: Tolerances) -> f64 {
        let first_order =
            self.of_green() * errors.green + self.exponent * (2.0 * self.bound.rounding + ROUNDING);
        first_order / (1.0 - errors.green * self.bound.sensitivity).max(0.0) + self.of_slopes * errors.slopes
    }

    /// `room` is the error that the accuracy allows.
    fn tightening(&self, errors: Tolerances, room: f64) -> Option<Tolerances> {
        let at_best =
            self.total(Tolerances { green: FINEST_TOLERANCE, slopes: GreenSlopes::FINEST_TOLERANCE });
        let green = (SHARE_OF_ROOM * room / self.of_green()).min(MOST_NONLINEARITY / self.bound.sensitivity);
        (at_best < room).then(|| Tolerances {
            green: (green / errors.green).min(1.0),
            slopes: (SHARE_OF_ROOM * room / (self.of_slopes * errors.slopes)).min(1.0),
        })
    }
}

impl Setting<'_> {
    /// `slopes` is Γ, with no values if the outside has none.
    pub fn attempt(
        &self,
        equations: &mut Equations,
        input: &WithGreen,
        slopes: &Values,
        lone: &LoneResponse,
    ) -> Attempt {
        let Self { circuit, of, outside, accuracy, .. } = *self;
        let WithGreen { weights, conductances, values, .. } = input;
        let backgrounds = equations.backgrounds(self.green, input);
        let mut flows = Flows::zeros(circuit);
        let wanted = Wanted { weights, accuracy, gradient: false };
        let solved = equations.channels.solve_for_flows(wanted, conductances, &backgrounds, &mut flows);
        let green_slopes = &slopes.values;
        let energetic =
            SolvedCircuit { circuit, of, weights, conductances, lone, flows: &flows, outside, green_slopes }
                .slopes();

        let size_of_slopes = outside.slopes.as_ref().map_or(0.0, |cache| cache.green.size);
        let propagation = Propagation {
            bound: solved.bound,
            exponent: of.largest_exponent(weights),
            of_slopes: weights.beta * size_of_slopes * solved.bound.amplification,
        };
        let errors = Tolerances { green: values.error, slopes: slopes.error };
        let transport =
            Transport { error: relative_to_truth(solved.bound.total(values.error)), ..solved.transport };
        let of_solute =
            of.completed(&transport, &EnergeticPart { slopes: energetic, error: propagation.total(errors) });
        let responses = Responses { dv: lone.dv, of_solute: Some(of_solute) };
        if !of_solute.iter().all(|own| own.is_finite()) {
            return Attempt { responses: None, tightening: None };
        }
        let tightening = (responses.error() > accuracy).then(|| {
            let exact = Transport { error: 0.0, ..transport };
            let off_by_one = Some(of.completed(&exact, &EnergeticPart { slopes: energetic, error: 1.0 }));
            propagation
                .tightening(errors, accuracy / Responses { of_solute: off_by_one, ..responses }.bound())
        });
        Attempt { responses: Some(responses), tightening: tightening.flatten() }
    }
}
