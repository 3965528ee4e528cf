//! What a strain does to transport, and to the lone defect's states.

use serde::Serialize;

use super::Tensor;
use crate::document::ClassKind;
use crate::error::Warning;

/// A Cartesian tensor of rank four in the document's frame, as `[i][j][k][l]`.
#[cfg_attr(target_arch = "wasm32", tsify::declare)]
pub type Tensor4 = Vec<Vec<Tensor>>;

/// The derivatives of transport by the strain, at each of the document's temperatures.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StrainResponse {
    /// One for each temperature, in order.
    pub points: Vec<ResponsePoint>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// Element `[i][j][k][l]` of each is the derivative of element `[i][j]` by ε_kl, in m²/s and at fixed concentrations.
/// It is symmetric in k and l. Where `solve` gives `Dv` alone, so does this.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ResponsePoint {
    /// In K.
    pub temperature: f64,
    /// Of the lone defect's diffusivity: its elastodiffusion tensor.
    #[serde(rename = "Dv")]
    pub dv: Tensor4,
    /// Of the solute's diffusivity over c_v.
    #[serde(rename = "Lss", skip_serializing_if = "Option::is_none")]
    pub lss: Option<Tensor4>,
    /// Of the coupling.
    #[serde(rename = "Lsv", skip_serializing_if = "Option::is_none")]
    pub lsv: Option<Tensor4>,
    /// Of the solute's effect on the defect.
    #[serde(rename = "L1vv", skip_serializing_if = "Option::is_none")]
    pub l1vv: Option<Tensor4>,
    /// Relative to each one's largest element. For `Lsv` those of `Lss` count too, and for `L1vv` those of `Dv` and `Lss`.
    pub error: f64,
}

/// How the lone defect's states come to equilibrium after a strain.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Relaxation {
    /// In K.
    pub temperature: f64,
    /// Those that a strain can drive, the slowest first.
    pub modes: Vec<RelaxationMode>,
    /// The components of a strength that symmetry leaves independent, as in `["xxxx", "xxyy", "yzyz"]`.
    pub components: Vec<String>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// The modes that have one rate. With n defects in a volume, they add n/kT · S : strength : S to the compliance S.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RelaxationMode {
    /// The inverse of the relaxation time, in 1/s.
    pub rate: f64,
    /// Σ F ⊗ F in eV², where F = Σ √p φ P over the states, for each eigenvector φ.
    pub strength: Tensor4,
}

/// The relaxation volume of every state and the migration volume of every jump.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Volumes {
    /// `Å³`, or `Å²` for a two-dimensional crystal.
    pub unit: String,
    /// One for each of the analysis's classes, in order.
    pub classes: Vec<ClassVolume>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// For the member that the analysis shows. A state's tensor is S:P, and a jump's is that of its saddle less that of its start.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ClassVolume {
    /// What the class holds.
    pub kind: ClassKind,
    /// Its label.
    pub label: String,
    /// Whether an entry gives its dipole.
    pub listed: bool,
    /// The trace of `tensor`. A stress σ lowers the energy or the barrier by σ:`tensor`.
    pub volume: f64,
    /// In the document's frame.
    pub tensor: Tensor,
    /// Those of its components that symmetry leaves independent, as in `["xx", "zz", "xy"]`.
    pub components: Vec<String>,
    /// How a pressure raises the energy or the barrier, in eV/GPa; per N/m for a two-dimensional crystal.
    pub energy_per_pressure: f64,
}
