//! Transport at one temperature from one approximation to the outside: every channel solved, and added up.

use std::sync::Arc;

use super::dyson::{Background, Dyson, Solved};
use super::equivalent::Resistor;
use super::error_bound::ErrorBound;
use super::model::Request;
use super::tensors::{Part, Scaled, Transport};
use super::weights::Weights;
use crate::math::{largest, parallel};

/// What the matrices of the solutions that run at once may take.
const BYTES_AT_ONCE: f64 = 2e8;

/// A result whose `error` is still to be filled in.
pub struct Estimate {
    /// The tensors.
    pub transport: Transport,
    /// How errors of the Green function and of rounding act on them.
    pub bound: ErrorBound,
    of_channels: Vec<Scaled>,
}

impl Estimate {
    /// How far another is from this one, as the contract measures errors.
    pub fn distance(&self, other: &Self) -> f64 {
        largest(self.of_channels.iter().zip(&other.of_channels).map(|(own, other)| own.distance(other)))
    }

    /// `error`, or infinity if it or the tensors have left the range of a double.
    pub fn unless_lost(&self, error: f64) -> f64 {
        if error.is_nan() || !self.transport.is_finite() { f64::INFINITY } else { error }
    }

    fn empty(request: &Request, weights: &Weights) -> Self {
        let classes = if request.gradient { weights.ln_jumps.len() + weights.ln_exchanges.len() } else { 0 };
        let transport = Transport { gradient: vec![Default::default(); classes], ..Transport::default() };
        Self { transport, bound: ErrorBound::default(), of_channels: Vec::new() }
    }

    fn add(
        &mut self,
        request: &Request,
        weights: &Weights,
        dyson: &Dyson,
        background: &Background,
        solved: &Solved,
    ) {
        let part = Part { dyson, background, solved, weights, site_count: request.network.site_count() };
        let (bound, scaled) = part.add_to(&mut self.transport);
        self.bound = self.bound.max(bound);
        self.of_channels.push(scaled);
    }
}

/// The equations of each channel. They keep the bases that last suited them, so each thread needs a clone.
#[derive(Clone)]
pub struct Channels(pub Vec<Dyson>);

impl Channels {
    /// What follows in each channel from a positive definite Green function in doubles.
    pub fn backgrounds(
        &mut self,
        weights: &Weights,
        conductances: &[f64],
        green: &[f64],
    ) -> Arc<[Background]> {
        self.0.iter_mut().map(|dyson| dyson.background(weights, conductances, green)).collect()
    }

    /// Solves on those.
    pub fn solve(&mut self, request: &Request, weights: &Weights, backgrounds: &[Background]) -> Estimate {
        let mut estimate = Estimate::empty(request, weights);
        for (dyson, background) in self.0.iter_mut().zip(backgrounds) {
            let solved = dyson.solve(weights, background);
            estimate.add(request, weights, dyson, background, &solved);
        }
        estimate
    }

    /// Solves with resistors for the outside.
    pub fn solve_with_resistors(
        &mut self,
        request: &Request,
        weights: &Weights,
        resistors: &[Resistor],
    ) -> Estimate {
        let mut estimate = Estimate::empty(request, weights);
        for dyson in &mut self.0 {
            let (background, solved) =
                dyson.solve_with_resistors(request.network, request.space, weights, resistors);
            estimate.add(request, weights, dyson, &background, &solved);
        }
        estimate
    }

    /// How many solutions may run at once. It changes no result.
    pub fn at_once(&self) -> usize {
        let bytes = largest(self.0.iter().map(|dyson| 8.0 * (dyson.unknowns as f64).powi(2)));
        ((BYTES_AT_ONCE / bytes) as usize).clamp(1, parallel::wave())
    }

    /// The multiplications that one solution takes, roughly.
    pub fn work(&self) -> f64 {
        self.0
            .iter()
            .map(|dyson| dyson.unknowns as f64)
            .map(|size| size.powi(3) / 3.0 + 3e3 * size + 2e4)
            .sum()
    }
}
