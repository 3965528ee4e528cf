//! What the calculations return, as plain data.

use serde::Serialize;

use super::document::{Crystal, Position};
pub use super::green::{GreenTable, GreenValue};
use crate::error::Warning;
pub use crate::solver::results::{
    DistinctSite, NeighbourShell, Neighbours, NetworkSummary, Origin, Scene, SceneAtom, SpaceGroup, Tensor,
};

/// Transport at each of the document's temperatures.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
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
/// JavaScript, and a warning says why.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Point {
    /// In K.
    pub temperature: f64,
    /// The bare vacancy's diffusivity, in m²/s.
    #[serde(rename = "Dv")]
    pub dv: Tensor,
    /// The solute's diffusivity over c_v, in m²/s.
    #[serde(rename = "Lss", skip_serializing_if = "Vec::is_empty")]
    pub lss: Tensor,
    /// The coupling, in m²/s. Rows belong to the solute and columns to the vacancy.
    #[serde(rename = "Lsv", skip_serializing_if = "Vec::is_empty")]
    pub lsv: Tensor,
    /// The solute's first-order effect on the vacancy, in m²/s.
    #[serde(rename = "L1vv", skip_serializing_if = "Vec::is_empty")]
    pub l1vv: Tensor,
    /// Lss times the inverse of its value for uncorrelated solute jumps.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub correlation: Tensor,
    /// Lsv · Lss⁻¹.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub drag: Tensor,
    /// The relative error of the transport tensors. That of `Dv` is never above 1e-9, whatever this is.
    pub error: f64,
}

impl Point {
    /// Whether it has the tensors other than `dv`.
    pub fn has_solute(&self) -> bool {
        !self.lss.is_empty()
    }
}

/// How transport at one temperature follows the energy or barrier of one class, per eV.
///
/// Every other listed number stays as typed, and interpolated ones follow.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Derivative {
    /// Of Lss, in m²/s per eV.
    #[serde(rename = "Lss")]
    pub lss: Tensor,
    /// Of the drag, per eV.
    pub drag: Tensor,
    /// Of the correlation, per eV.
    pub correlation: Tensor,
}

/// The symmetry of a crystal, and the classes that its energies belong to.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    /// Its space group.
    pub space_group: SpaceGroup,
    /// The idealised primitive cell, in the document's Cartesian frame.
    pub primitive: Crystal,
    /// One atom of each symmetry class.
    pub distinct_sites: Vec<DistinctSite>,
    /// The cutoffs to choose from, for each species.
    pub neighbours: Vec<Neighbours>,
    /// What the document's network is like.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<NetworkSummary>,
    /// With a network: every distinct site, pair and jump, grouped by kind.
    pub classes: Vec<Class>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// What a class holds, and so which list of the document takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum ClassKind {
    /// `vacancy.sites`
    VacancySite,
    /// `vacancy.jumps`
    VacancyJump,
    /// `solute.sites`
    SoluteSite,
    /// `solute.pairs`
    Pair,
    /// `solute.jumps`
    SoluteJump,
    /// `solute.exchanges`
    Exchange,
}

impl ClassKind {
    /// The document's list for this kind, as in `solute.pairs`.
    pub fn list(self) -> &'static str {
        self.current().list()
    }

    /// Whether its entries have a barrier and a frequency, rather than an energy and a prefactor.
    pub fn is_jump(self) -> bool {
        self.current().is_jump()
    }
}

/// The position fields of an entry; which are present depends on the kind.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Member {
    /// A site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Position>,
    /// The solute's site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solute: Option<Position>,
    /// The vacancy's site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vacancy: Option<Position>,
    /// Where the vacancy starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<Position>,
    /// Where the vacancy ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<Position>,
}

/// One symmetry class of sites, pairs or jumps, with the numbers now in force.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Class {
    /// What it holds.
    pub kind: ClassKind,
    /// A name for people, unique within the kind.
    pub label: String,
    /// Sites in the primitive cell, or pairs around one solute, or jumps from one starting state.
    pub multiplicity: usize,
    /// One member. For a listed class it is the first entry, so a jump keeps its direction.
    pub member: Member,
    /// The pair's separation or the jump's length, in Å.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance: Option<f64>,
    /// Where its numbers come from.
    pub origin: Origin,
    /// Indices of the entries that name it, in the kind's list.
    pub entries: Vec<usize>,
    /// Of a site or pair, in eV.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy: Option<f64>,
    /// Of a site or pair.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prefactor: Option<f64>,
    /// Of a jump, in the member's direction, in eV.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub barrier: Option<f64>,
    /// Of a jump, in the member's direction, in THz.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency: Option<f64>,
    /// By detailed balance, in eV.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reverse_barrier: Option<f64>,
    /// By detailed balance, in THz.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reverse_frequency: Option<f64>,
    /// Total energy of the state or saddle in eV, site energies included.
    pub level: f64,
    /// Index in `classes` of a jump's starting site or pair; absent past the interaction's range.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<usize>,
    /// Index in `classes` of a jump's final site or pair; absent past the interaction's range.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end: Option<usize>,
}
