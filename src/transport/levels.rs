//! Weights and conductances before a temperature is chosen. Each is a *level*:
//!
//! ```text
//! prefactor · exp(−energy / kT)
//! ```
//!
//! For a state that is its weight. For a jump it is the conductance: the weight of the starting state times the rate,
//! which by detailed balance (the paper's eq. 4) is the same both ways, so that its energy is the saddle's. The two parts
//! are kept apart and as logarithms, so that a ratio of two levels is right where each alone would underflow.

use std::ops::{Add, Mul, Sub};

use crate::crystal::tensors::Mandel;

/// prefactor · exp(−energy / kT). Adding two multiplies what they stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Level {
    /// −∞ for a jump that is off, or a state that is removed.
    pub ln_prefactor: f64,
    /// In eV.
    pub energy: f64,
}

impl Level {
    /// Of a jump that is off, or a state that is removed.
    pub const OFF: Self = Self { ln_prefactor: f64::NEG_INFINITY, energy: 0.0 };

    /// Its logarithm at β = 1/kT.
    pub fn ln_at(&self, beta: f64) -> f64 {
        self.ln_prefactor - beta * self.energy
    }

    /// Whether it is above zero.
    pub fn is_on(&self) -> bool {
        self.ln_prefactor.is_finite()
    }
}

impl Add for Level {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { ln_prefactor: self.ln_prefactor + other.ln_prefactor, energy: self.energy + other.energy }
    }
}

impl Sub for Level {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { ln_prefactor: self.ln_prefactor - other.ln_prefactor, energy: self.energy - other.energy }
    }
}

impl Mul<f64> for Level {
    type Output = Self;
    fn mul(self, power: f64) -> Self {
        Self { ln_prefactor: self.ln_prefactor * power, energy: self.energy * power }
    }
}

/// Something for each class that has a weight or a conductance.
#[derive(Clone)]
pub struct ByClass<T> {
    /// For the weight of each class of the lone defect's states.
    pub states: Vec<T>,
    /// For the weight of each class of the solute's sites.
    pub sites: Vec<T>,
    /// For the conductance of each class of jumps in the lone defect's graph.
    pub bare: Vec<T>,
    /// For the conductance of each class of edges of the inside.
    pub edges: Vec<T>,
}

/// The levels, as the document gives them.
pub type Levels = ByClass<Level>;

/// The dipole P of each class's first member, in eV: a strain ε changes its level's energy by −P:ε. A solute that is on
/// none of its sites has none.
pub type Dipoles = ByClass<Mandel>;

impl Levels {
    /// The unit of conductance: the first bare jump that is on.
    pub(super) fn reference(&self) -> Level {
        self.bare.iter().copied().find(Level::is_on).unwrap_or_default()
    }

    /// Each bare conductance in that unit, as (ln prefactor, energy). The Green function depends on nothing else.
    pub fn bare_ratios(&self) -> Vec<(f64, f64)> {
        let reference = self.reference();
        let ratios = self.bare.iter().map(|&level| level - reference);
        ratios.map(|ratio| (ratio.ln_prefactor, ratio.energy)).collect()
    }
}
