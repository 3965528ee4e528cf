//! The sections of the document.

use serde::{Deserialize, Serialize};

use super::elastic_constants::ElasticConstants;
use super::entries::{
    ExchangeEntry, PairEntry, SiteEntry, SoluteJumpEntry, VacancyJumpEntry, whole_solute_jumps,
};
use super::parse::present;
use super::states::{DefectJumpEntry, DefectStateEntry, SoluteStateEntry};

/// The first format version, which a new document has.
pub const VERSION: u32 = 1;
/// The last version that this release reads.
pub const LATEST_VERSION: u32 = 2;

/// Fractional coordinates in the document's cell, one for each lattice vector.
#[cfg_attr(target_arch = "wasm32", tsify::declare)]
pub type Position = Vec<f64>;

/// A crystal, its jump energies and the temperatures to solve at.
///
/// An entry names its whole symmetry class by any one member.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Problem {
    /// The format version: 1, or 2 for what version 1 lacks, such as `defect`.
    pub version: u32,
    /// A name for people.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// Where the numbers come from, or that they are invented.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The cell and its atoms.
    pub crystal: Crystal,
    /// The sites and jumps that the vacancy uses.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub network: Option<Network>,
    /// The vacancy far from any solute.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub vacancy: Option<Vacancy>,
    /// Any point defect, in place of `network` and `vacancy`.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub defect: Option<Defect>,
    /// The solute and its effect on the defect. Without it, the solute is a tracer.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub solute: Option<Solute>,
    /// In version 2: a uniform strain, as symmetric Cartesian rows. A stretch is positive.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub strain: Option<Vec<Vec<f64>>>,
    /// In version 2: a stress in place of `strain`, as symmetric Cartesian rows in GPa. Tension is positive.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub stress: Option<Vec<Vec<f64>>>,
    /// In version 2: a pressure in place of `strain`, in GPa. Compression is positive.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub pressure: Option<f64>,
    /// In version 2: those of the host, which a stress, a pressure, volumes and internal friction need.
    #[serde(rename = "elasticConstants")]
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub elastic_constants: Option<ElasticConstants>,
    /// Temperatures in K.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub temperatures: Vec<f64>,
    /// The relative error asked for, from 1e-12 to 1e-3; 1e-8 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub accuracy: Option<f64>,
    /// Overrides the choice of k-points.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub integration: Option<Integration>,
}

/// A periodic cell: primitive or not, in any orientation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Crystal {
    /// Lattice vectors as rows, in Å: 3×3, or 2×2 for a two-dimensional crystal.
    pub lattice: Vec<Vec<f64>>,
    /// The atoms of one cell.
    pub sites: Vec<Site>,
    /// The symmetry tolerance in Å; 0.002 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
}

/// One atom of the cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Site {
    /// Any name; atoms with one name are alike.
    pub species: String,
    /// Where it is.
    pub position: Position,
}

/// The sublattice on which the vacancy and the solute move.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Network {
    /// The species whose sites they use.
    pub species: String,
    /// Every two such sites within this distance, in Å, are joined by a jump.
    pub cutoff: f64,
}

/// The bare vacancy.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Vacancy {
    /// Its energy on each class of site.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sites: Vec<SiteEntry>,
    /// Its jumps. If present, every class must be listed; if absent, all run at 1 THz.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub jumps: Option<Vec<VacancyJumpEntry>>,
    /// Sets its equilibrium concentration.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub formation: Option<Formation>,
    /// A fixed site fraction of vacancies, in place of `formation`.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub concentration: Option<f64>,
}

/// A point defect far from any solute, given by its states and jumps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Defect {
    /// A name for people.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// One member of each class of states.
    pub states: Vec<DefectStateEntry>,
    /// One member of each class of jumps. Only these and their reverses exist.
    pub jumps: Vec<DefectJumpEntry>,
    /// Sets its equilibrium concentration.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub formation: Option<Formation>,
    /// A fixed number of defects for each of the solute's sites, or for each atom, in place of `formation`.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub concentration: Option<f64>,
}

/// The cost of making a defect in a state whose own `energy` is 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Formation {
    /// Formation energy in eV.
    pub energy: f64,
    /// Formation entropy in units of Boltzmann's constant; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub entropy: Option<f64>,
}

/// One atom of a host species, told apart from the rest.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Solute {
    /// A name for people.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// In version 2: the species that it stands in for; by default the one that the defect's jumps move.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub replaces: Option<String>,
    /// With `network`: the range of the interaction, counted in jumps; 1 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub shells: Option<u32>,
    /// In version 2, with `network`: the range takes in all the solute's neighbours up to this one, as in 3 for `3nn`. `shells`
    /// counts them as one jump.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub neighbours: Option<u32>,
    /// With `defect`: how far out classes are listed, in Å from the solute to the defect's centre. No result depends on it.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub range: Option<f64>,
    /// In version 2: the rule for a jump near the solute that has no entry; `interpolated` by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub unlisted: Option<Unlisted>,
    /// Its energy on each class of site.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sites: Vec<SiteEntry>,
    /// With `defect`: its interaction with the defect.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub states: Vec<SoluteStateEntry>,
    /// With `network`: its interaction with the vacancy.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pairs: Vec<PairEntry>,
    /// Jumps near it. Those not listed follow the rule of `unlisted`.
    #[serde(default, deserialize_with = "whole_solute_jumps", skip_serializing_if = "Vec::is_empty")]
    pub jumps: Vec<SoluteJumpEntry>,
    /// With `network`: its exchanges with the vacancy. Those not listed are interpolated.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exchanges: Vec<ExchangeEntry>,
}

/// What a jump near the solute gets if it has no entry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unlisted {
    /// The bare saddle, raised by the mean of what the solute adds to the energies of its two ends.
    #[default]
    Interpolated,
    /// The bare saddle, whatever the energies of the pairs at its ends.
    BareSaddle,
}

/// How the Green function is integrated. By default the cheaper method is chosen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Integration {
    /// Forces a method.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
    /// Fixes one mesh: divisions along the reciprocal vectors of the primitive cell.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub mesh: Option<[u32; 3]>,
    /// With `mesh`, the Gaussian's value at the zone boundary; 1e-8 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub threshold: Option<f64>,
}

/// A way to integrate over the Brillouin zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// Subtraction of the pole, then uniform meshes.
    Mesh,
    /// Gauss-Legendre patches graded toward the pole.
    Cubature,
}

impl Problem {
    /// A document that holds a crystal and nothing else.
    pub fn new(crystal: Crystal) -> Self {
        Self {
            version: VERSION,
            title: None,
            source: None,
            crystal,
            network: None,
            vacancy: None,
            defect: None,
            solute: None,
            strain: None,
            stress: None,
            pressure: None,
            elastic_constants: None,
            temperatures: Vec::new(),
            accuracy: None,
            integration: None,
        }
    }

    /// Whether it says what moves, by `network` or by `defect`.
    pub(crate) fn names_defect(&self) -> bool {
        self.network.is_some() || self.defect.is_some()
    }
}
