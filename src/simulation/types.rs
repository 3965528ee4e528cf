//! What a simulation takes and returns, as plain data.

use serde::{Deserialize, Serialize};

use crate::document::present;
use crate::error::Warning;
use crate::solver::results::Tensor;

/// How to simulate.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct SimulationOptions {
    /// In K; the document's first by default.
    #[serde(default, deserialize_with = "present")]
    pub temperature: Option<f64>,
    /// Chooses the random numbers; 0 by default.
    #[serde(default, deserialize_with = "present")]
    pub seed: Option<u64>,
    /// About how many sites the smaller cell has; 216 by default. It grows to hold the solute's range.
    #[serde(default, deserialize_with = "present")]
    pub sites: Option<u32>,
    /// Jumps in all; by default 10⁸ for a simulation and 1000 for a trajectory.
    #[serde(default, deserialize_with = "present")]
    pub steps: Option<u64>,
}

/// How far a simulation has come.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SimulationResult {
    /// In K.
    pub temperature: f64,
    /// Jumps made.
    pub steps: u64,
    /// With fewer, an error bar could not be trusted, and there is no estimate.
    pub steps_needed: f64,
    /// Whether `stepsNeeded` is past the limit on steps. Then none is taken.
    pub stiff: bool,
    /// The two periodic cells, the smaller first. `Dv` needs none.
    pub cells: Vec<SimulatedCell>,
    /// For the infinite crystal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimate: Option<Estimate>,
    /// Why there is no estimate, if there is none.
    pub warnings: Vec<Warning>,
}

/// A periodic cell.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SimulatedCell {
    /// Primitive cells along each lattice vector.
    pub repeats: Vec<usize>,
    /// Sites of the network in it.
    pub sites: usize,
}

/// Simulated transport, with the meanings that it has in a solved point. With `Dv`, the other three are empty in
/// Rust and absent in JSON and JavaScript.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Estimate {
    /// In m²/s, where there is no solute that moves.
    #[serde(rename = "Dv", skip_serializing_if = "Option::is_none")]
    pub dv: Option<Measured>,
    /// In m²/s.
    #[serde(rename = "Lss", skip_serializing_if = "Measured::is_empty")]
    pub lss: Measured,
    /// In m²/s.
    #[serde(rename = "Lsv", skip_serializing_if = "Measured::is_empty")]
    pub lsv: Measured,
    /// Lss times the inverse of its value for uncorrelated solute jumps.
    #[serde(skip_serializing_if = "Measured::is_empty")]
    pub correlation: Measured,
}

/// A tensor with error bars.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Measured {
    /// The estimate.
    pub value: Tensor,
    /// One standard error of each element, with the correction for the cell's size added in quadrature.
    pub error: Tensor,
}

impl Measured {
    pub(super) const EMPTY: Self = Self { value: Vec::new(), error: Vec::new() };

    fn is_empty(&self) -> bool {
        self.value.is_empty()
    }
}

/// A short walk in a periodic cell, to draw. Vectors are Cartesian, in Å.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Trajectory {
    /// The cell's edges, one for each dimension.
    pub cell: Vec<[f64; 3]>,
    /// The network's sites in it.
    pub sites: Vec<[f64; 3]>,
    /// Index in `sites` of the solute at the start.
    pub solute: usize,
    /// The vacancy's jumps, in order.
    pub hops: Vec<Hop>,
}

/// One jump of the vacancy.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Hop {
    /// Index in `sites` of where it starts.
    pub from: usize,
    /// Index in `sites` of where it ends.
    pub to: usize,
    /// The jump itself, which may cross the cell's boundary.
    pub displacement: [f64; 3],
    /// Whether the atom that moved the other way was the solute.
    pub exchange: bool,
}
