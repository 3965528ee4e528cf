//! Transport at one temperature from one approximation to the outside: every channel solved, and added up.
//!
//! ```text
//! L = Σ_channels L_channel
//! ```
//!
//! Symmetry never mixes two channels, such as the basal plane and the c axis, so there are no cross terms. The paper
//! solves them in one matrix. Apart, the matrices are smaller, and a slow channel is not lost in the rounding of a fast one.

use std::sync::Arc;

use super::dyson::{Background, Dyson, Flows, Solved};
use super::equivalent::Resistor;
use super::error_bound::ErrorBound;
use super::tensors::{ChannelResult, Scaled, Transport};
use super::weights::Weights;
use crate::math::{largest, parallel};

/// What the matrices of the solutions that run at once may take.
const BYTES_AT_ONCE: f64 = 2e8;
/// The multiplications that a solution takes besides its factorisation: for each unknown, and in any case.
const WORK_PER_UNKNOWN: f64 = 3e3;
const LEAST_WORK: f64 = 2e4;

/// What is wanted at one temperature.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    /// The conductances there.
    pub weights: &'a Weights,
    /// The relative error asked for.
    pub accuracy: f64,
    /// Whether to fill in [`Transport::gradient`].
    pub gradient: bool,
}

/// A result whose `error` is still to be filled in.
pub struct Approximation {
    /// The tensors.
    pub transport: Transport,
    /// How errors of the Green function and of rounding act on them.
    pub bound: ErrorBound,
    of_channels: Vec<Scaled>,
}

impl Approximation {
    /// How far another is from this one, in yardsticks.
    pub fn distance(&self, other: &Self) -> f64 {
        largest(self.of_channels.iter().zip(&other.of_channels).map(|(own, other)| own.distance(other)))
    }

    /// `error`, or infinity if it or the tensors have left the range of a double.
    pub fn unless_lost(&self, error: f64) -> f64 {
        if error.is_nan() || !self.transport.is_finite() { f64::INFINITY } else { error }
    }

    fn empty(wanted: Wanted) -> Self {
        let classes = if wanted.gradient { wanted.weights.ln_edges.len() } else { 0 };
        let transport = Transport { gradient: vec![Default::default(); classes], ..Transport::default() };
        Self { transport, bound: ErrorBound::default(), of_channels: Vec::new() }
    }

    fn add(&mut self, weights: &Weights, dyson: &Dyson, background: &Background, solved: &Solved) {
        let (bound, scaled) =
            ChannelResult { dyson, background, solved, weights }.add_to(&mut self.transport);
        self.bound = self.bound.max(bound);
        self.of_channels.push(scaled);
    }
}

/// The equations of each channel. They keep the spanning trees that last suited them, so each thread needs a clone.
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

    /// Solves with each channel's background.
    pub fn solve(&mut self, wanted: Wanted, backgrounds: &[Background]) -> Approximation {
        let mut sum = Approximation::empty(wanted);
        for (dyson, background) in self.0.iter_mut().zip(backgrounds) {
            let solved = dyson.solve(wanted.weights, background);
            sum.add(wanted.weights, dyson, background, &solved);
        }
        sum
    }

    /// The same, and adds the solution itself to `flows`.
    pub fn solve_for_flows(
        &mut self,
        wanted: Wanted,
        conductances: &[f64],
        backgrounds: &[Background],
        flows: &mut Flows,
    ) -> Approximation {
        let mut sum = Approximation::empty(wanted);
        for (dyson, background) in self.0.iter_mut().zip(backgrounds) {
            let solved = dyson.solve(wanted.weights, background);
            dyson.add_flows(flows, wanted.weights, conductances, background, &solved);
            sum.add(wanted.weights, dyson, background, &solved);
        }
        sum
    }

    /// Solves with resistors for the outside.
    pub fn solve_with_resistors(&mut self, wanted: Wanted, resistors: &[Resistor]) -> Approximation {
        let mut sum = Approximation::empty(wanted);
        for dyson in &mut self.0 {
            let (background, solved) = dyson.solve_with_resistors(wanted.weights, resistors);
            sum.add(wanted.weights, dyson, &background, &solved);
        }
        sum
    }

    /// How many solutions may run at once. It changes no result.
    pub fn at_once(&self) -> usize {
        let bytes =
            largest(self.0.iter().map(|dyson| size_of::<f64>() as f64 * (dyson.unknowns as f64).powi(2)));
        ((BYTES_AT_ONCE / bytes) as usize).clamp(1, parallel::wave())
    }

    /// The multiplications that one solution takes, roughly.
    pub fn work(&self) -> f64 {
        let sizes = self.0.iter().map(|dyson| dyson.unknowns as f64);
        sizes.map(|size| size.powi(3) / 3.0 + WORK_PER_UNKNOWN * size + LEAST_WORK).sum()
    }
}
