//! The problem document. Units are Å, eV, THz and K.

use serde::{Deserialize, Serialize};

use super::inherit::{WrittenExchange, WrittenJump};
use super::parse::present;

/// The format version of a new document.
pub const VERSION: u32 = 1;
/// The last version that this release reads.
pub(crate) const LATEST_VERSION: u32 = 2;

/// In version 2, as the barrier or frequency of an entry in `solute.jumps` or `solute.exchanges`: that number is
/// interpolated, as if the jump were not listed. JSON has `"inherit": "barrier"` or `"frequency"` for it.
pub const INHERITED: f64 = f64::MIN;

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
pub struct Problem {
    /// The format version: 1, or 2 if an entry inherits a number.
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
    /// The solute and its effect on the vacancy. Without it, the solute is a tracer.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub solute: Option<Solute>,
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

/// The cost of making a vacancy on a site whose own `energy` is 0.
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

/// A substitutional solute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Solute {
    /// A name for people.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The range of the interaction, counted in jumps; 1 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub shells: Option<u32>,
    /// Its energy on each class of site.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sites: Vec<SiteEntry>,
    /// Its interaction with the vacancy.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pairs: Vec<PairEntry>,
    /// Vacancy jumps near it. Those not listed are interpolated.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub jumps: Vec<SoluteJumpEntry>,
    /// Its exchanges with the vacancy. Those not listed are interpolated.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exchanges: Vec<ExchangeEntry>,
}

/// The weight of a class of sites.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SiteEntry {
    /// Any site of the class.
    pub at: Position,
    /// Energy in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub energy: Option<f64>,
    /// Factor on the Boltzmann weight; 1 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub prefactor: Option<f64>,
}

/// The weight of a class of solute-vacancy pairs. A negative energy attracts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct PairEntry {
    /// The solute's site.
    pub solute: Position,
    /// The vacancy's site.
    pub vacancy: Position,
    /// Energy in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub energy: Option<f64>,
    /// Factor on the Boltzmann weight; 1 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub prefactor: Option<f64>,
}

/// The rate of a class of bare vacancy jumps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct VacancyJumpEntry {
    /// Where the vacancy starts.
    pub from: Position,
    /// Where the vacancy ends.
    pub to: Position,
    /// Height of the saddle above the starting state, in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub barrier: Option<f64>,
    /// Attempt frequency in THz; 1 by default, and 0 turns the jump off.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub frequency: Option<f64>,
}

/// The rate of a class of vacancy jumps near the solute.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(from = "WrittenJump", into = "WrittenJump")]
pub struct SoluteJumpEntry {
    /// The solute's site.
    pub solute: Position,
    /// Where the vacancy starts.
    pub from: Position,
    /// Where the vacancy ends.
    pub to: Position,
    /// Height of the saddle above the starting state, in eV; 0 by default. It may be [`INHERITED`].
    pub barrier: Option<f64>,
    /// Attempt frequency in THz; 1 by default, and 0 turns the jump off. It may be [`INHERITED`].
    pub frequency: Option<f64>,
}

/// The rate of a class of solute-vacancy exchanges.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(from = "WrittenExchange", into = "WrittenExchange")]
pub struct ExchangeEntry {
    /// Where the solute starts.
    pub solute: Position,
    /// Where the vacancy starts.
    pub vacancy: Position,
    /// Height of the saddle above the starting state, in eV; 0 by default. It may be [`INHERITED`].
    pub barrier: Option<f64>,
    /// Attempt frequency in THz; 1 by default, and 0 turns the jump off. It may be [`INHERITED`].
    pub frequency: Option<f64>,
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

/// Which values of the Green function to compute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct GreenRequest {
    /// In K; the document's first by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub temperature: Option<f64>,
    /// The pairs of sites; by default the distinct ones, by distance.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub pairs: Option<Vec<SitePair>>,
    /// Without `pairs`, the longest distance in Å; four jump lengths by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub range: Option<f64>,
}

/// Two sites of the network.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SitePair {
    /// The first site.
    pub from: Position,
    /// The second site.
    pub to: Position,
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
            solute: None,
            temperatures: Vec::new(),
            accuracy: None,
            integration: None,
        }
    }
}
