//! What the calculations return, as plain data.

use serde::Serialize;

use super::document::{Crystal, Method, Position};
use crate::error::Warning;

/// A Cartesian tensor in the document's frame, as rows.
#[cfg_attr(target_arch = "wasm32", tsify::declare)]
pub type Tensor = Vec<Vec<f64>>;

/// Transport at each of the document's temperatures.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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
    /// A point with `dv` alone.
    pub(crate) fn of_bare_vacancy(temperature: f64, dv: Tensor, error: f64) -> Self {
        let [lss, lsv, l1vv, correlation, drag] = Default::default();
        Self { temperature, dv, lss, lsv, l1vv, correlation, drag, error }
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
pub struct Derivative {
    /// Of Lss, in m²/s per eV.
    #[serde(rename = "Lss")]
    pub lss: Tensor,
    /// Of the drag, per eV.
    pub drag: Tensor,
    /// Of the correlation, per eV.
    pub correlation: Tensor,
}

/// Values of the symmetrised Green function g⁰ of the bare vacancy.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct GreenTable {
    /// In K.
    pub temperature: f64,
    /// One for each pair.
    pub values: Vec<GreenValue>,
    /// A bound on their error, relative to the largest.
    pub error: f64,
    /// On a two-dimensional network g⁰ diverges, and the values are differences from its on-site value.
    pub differences: bool,
    /// How they were integrated.
    pub method: Method,
    /// How many k-points were evaluated.
    pub k_points: usize,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// The Green function between two sites.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct GreenValue {
    /// The first site.
    pub from: Position,
    /// The second site.
    pub to: Position,
    /// Between them, in Å.
    pub distance: f64,
    /// In ps; 0 where no path joins them.
    pub value: f64,
    /// The continuum limit in ps, for distinct joined sites of a three-dimensional network.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub continuum: Option<f64>,
}

/// The symmetry of a crystal, and the classes that its energies belong to.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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

/// A space group. That of a two-dimensional crystal is the group of a stack of its copies.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SpaceGroup {
    /// From 1 to 230.
    pub number: u32,
    /// Short Hermann-Mauguin symbol, as in `P6_3/mmc`.
    pub symbol: String,
    /// Of a two-dimensional crystal, as in `p6mm`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plane_group: Option<String>,
}

/// One symmetry class of atoms.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct DistinctSite {
    /// Its species.
    pub species: String,
    /// A member, in the document's cell.
    pub position: Position,
    /// Multiplicity in the conventional cell and letter, as in `4a`.
    pub wyckoff: String,
    /// Oriented site-symmetry symbol.
    pub site_symmetry: String,
}

/// The neighbour shells of one species.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Neighbours {
    /// The species.
    pub species: String,
    /// The `cutoff` of the first shell that connects every site in all the crystal's dimensions, or of the last
    /// within 5 % of its distance. Vacuum is not crossed, so in a slab two dimensions are enough.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suggested_cutoff: Option<f64>,
    /// By distance, to a little past the suggested one.
    pub shells: Vec<NeighbourShell>,
}

/// One distance between sites of a species.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct NeighbourShell {
    /// In Å.
    pub distance: f64,
    /// Neighbours at this distance, averaged over the sites.
    pub count: f64,
    /// A round cutoff in Å that takes this shell and not the next.
    pub cutoff: f64,
    /// The least dimension of the networks at this cutoff: 0 for clusters, 1 for chains.
    pub dimension: usize,
}

/// The jump network, without the jumps that are turned off.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct NetworkSummary {
    /// Sites in the primitive cell.
    pub sites: usize,
    /// Jumps from a site, averaged over the sites.
    pub coordination: f64,
    /// The least dimension of its separate parts.
    pub dimension: usize,
    /// Ω in Å³, or in Å² for a two-dimensional crystal.
    pub volume_per_site: f64,
    /// Whether it is fcc with first-neighbour jumps, so that the names ω0 to ω4 apply.
    pub five_frequency: bool,
}

/// What a class holds, and so which list of the document takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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

/// Where a class's numbers come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Origin {
    /// An entry of the document.
    Listed,
    /// The bare jump and the states at the two ends.
    Interpolated,
    /// Nowhere: energy 0, or 1 THz when no vacancy jump is listed.
    Default,
    /// Nowhere, and `solve` needs them. The default is shown.
    Missing,
}

/// The position fields of an entry; which are present depends on the kind.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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

/// The surroundings of one solute, to draw. Positions are Cartesian, in Å, with the solute at the origin.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Scene {
    /// Indices in `classes` of the solute sites that a scene can be centred on.
    pub centres: Vec<usize>,
    /// The one that this scene is centred on.
    pub centre: usize,
    /// The primitive lattice vectors.
    pub lattice: Vec<[f64; 3]>,
    /// Atoms of every species out to the last jump near the solute, but for the solute's own site.
    pub atoms: Vec<SceneAtom>,
    /// For each of `classes`, the vacancy's start and end in each member nearby. They coincide for a site or pair.
    pub members: Vec<Vec<[[f64; 3]; 2]>>,
}

/// An atom of a scene.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SceneAtom {
    /// Its species.
    pub species: String,
    /// Where it is.
    pub position: [f64; 3],
    /// Jumps from the solute, for network sites up to one jump past the interaction's range.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shell: Option<usize>,
}
