//! The symmetry of a crystal, and the classes that take energies.

use serde::Serialize;

use super::Tensor;
use crate::document::lists::{self, Numbers};
use crate::document::{ClassKind, Crystal, Member, Position, Problem};
use crate::error::Warning;

/// The symmetry of a crystal, and the classes that its energies belong to.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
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
    /// The document's strain, whether it gives that, a stress or a pressure. All else here is of the unstrained crystal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub strain: Option<Tensor>,
    /// The document's elastic constants, as Voigt's whole matrix in its frame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elastic_constants: Option<Vec<Vec<f64>>>,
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

/// Where a class's numbers come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Origin {
    /// An entry of the document.
    Listed,
    /// The bare jump and the states at the two ends.
    Interpolated,
    /// Nowhere: energy 0, or 1 THz for a jump whose entry has no numbers, or when no vacancy jump is listed.
    Default,
    /// Nowhere, and `solve` needs them. The default is shown.
    Missing,
}

/// One symmetry class of sites, pairs or jumps, with the numbers now in force.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Class {
    /// What it holds.
    pub kind: ClassKind,
    /// A name for people, unique within the kind.
    pub label: String,
    /// Pairs around one solute that is on its site; other states in the primitive cell; or jumps from one starting state.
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
    /// In a document with a `defect`: whether it exists only while it has an entry, though that may have no numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub needs_entry: Option<bool>,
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
    /// The member's dipole that is in force, in eV. Absent if the document has no dipole at all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dipole: Option<Tensor>,
    /// The components of that dipole which symmetry leaves independent, as in `["xx", "zz", "xy"]`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dipole_components: Vec<String>,
    /// Every element in terms of those, as rows of text such as `xx`, `-xy`, `0` or `0.866 xx - 0.866 yy`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dipole_form: Vec<Vec<String>>,
}

impl Class {
    /// The numbers in force, along its member or against it.
    pub(crate) fn numbers(&self, reversed: bool) -> Numbers {
        match (self.kind.is_jump(), reversed) {
            (false, _) => Numbers::new(self.energy, self.prefactor),
            (true, false) => Numbers::new(self.barrier, self.frequency),
            (true, true) => Numbers::new(self.reverse_barrier, self.reverse_frequency),
        }
    }

    /// The numbers as its first entry in `problem` has them, if it has one.
    pub(crate) fn written_numbers(&self, problem: &Problem) -> Option<Numbers> {
        Some(lists::entry(problem, self.kind, *self.entries.first()?)?.numbers)
    }

    /// The numbers in force, but for those that are interpolated or inherited, or have no entry.
    pub(crate) fn listed_numbers(&self, problem: &Problem) -> Numbers {
        let Some(written) = self.written_numbers(problem).filter(|_| self.origin == Origin::Listed) else {
            return Numbers::default();
        };
        let Numbers { energy, factor, .. } = self.numbers(false);
        Numbers::new(
            energy.filter(|_| !written.inherits_barrier()),
            factor.filter(|_| !written.inherits_frequency()),
        )
    }
}
