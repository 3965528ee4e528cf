//! Transport at each temperature.

use serde::Serialize;

use crate::error::Warning;

/// A Cartesian tensor in the document's frame, as rows.
#[cfg_attr(target_arch = "wasm32", tsify::declare)]
pub type Tensor = Vec<Vec<f64>>;

/// Transport at each of the document's temperatures.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Solution {
    /// One for each temperature, in order.
    pub points: Vec<Point>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// Transport at one temperature. With site fractions c_v and c_s, and Ω the volume per site,
/// L_ss = c_v c_s Lss / (Ω kT), L_sv = c_v c_s Lsv / (Ω kT) and L_vv = c_v (Dv + c_s L1vv) / (Ω kT).
///
/// Where only `Dv` can be had, as on chains, the other five tensors are empty in Rust and absent in JSON and
/// JavaScript. A solute that never moves has no `drag` and no `correlation` in the same way.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Point {
    /// In K.
    pub temperature: f64,
    /// The lone defect's diffusivity, in m²/s.
    #[serde(rename = "Dv")]
    pub dv: Tensor,
    /// The solute's diffusivity over c_v, in m²/s.
    #[serde(rename = "Lss", skip_serializing_if = "Vec::is_empty")]
    pub lss: Tensor,
    /// The coupling, in m²/s. Rows belong to the solute and columns to the defect.
    #[serde(rename = "Lsv", skip_serializing_if = "Vec::is_empty")]
    pub lsv: Tensor,
    /// The solute's first-order effect on the defect, in m²/s.
    #[serde(rename = "L1vv", skip_serializing_if = "Vec::is_empty")]
    pub l1vv: Tensor,
    /// Lss times the inverse of its value for uncorrelated solute jumps.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub correlation: Tensor,
    /// Lsv · Lss⁻¹.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub drag: Tensor,
    /// The defects that one solute adds, over c_v: they number c_v (1 + c_s · bound) in all. Absent with no solute.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
    /// The relative error of the transport tensors. That of `Dv` is never above 1e-9, whatever this is.
    pub error: f64,
}

impl Point {
    /// A point with `dv` alone.
    pub(crate) fn of_lone_defect(temperature: f64, dv: Tensor, error: f64) -> Self {
        let [lss, lsv, l1vv, correlation, drag] = Default::default();
        Self { temperature, dv, lss, lsv, l1vv, correlation, drag, bound: None, error }
    }

    /// Whether it has the tensors other than `dv`.
    pub fn has_solute(&self) -> bool {
        !self.lss.is_empty()
    }
}

/// How transport at one temperature follows the energy or barrier of one class, per eV.
///
/// Every other listed number stays as typed, and interpolated ones follow.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Derivative {
    /// Of Dv, in m²/s per eV.
    #[serde(rename = "Dv")]
    pub dv: Tensor,
    /// Of Lss, in m²/s per eV. It and the next two are 0 where a point has no such tensor.
    #[serde(rename = "Lss")]
    pub lss: Tensor,
    /// Of the drag, per eV.
    pub drag: Tensor,
    /// Of the correlation, per eV.
    pub correlation: Tensor,
}
