//! The problem document of version 1. Units are Å, eV, THz and K.

use serde::{Deserialize, Serialize};

pub use super::green::{GreenRequest, SitePair};
use crate::document::present;
pub use crate::document::{Crystal, Formation, Integration, Method, Network, Position, Site};

/// The format version of these types.
pub const VERSION: u32 = 1;

/// A crystal, its jump energies and the temperatures to solve at.
///
/// An entry names its whole symmetry class by any one member.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Problem {
    /// The format version: 1.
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
    /// The relative error asked for, from 1e-12 to 1e-4; 1e-8 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub accuracy: Option<f64>,
    /// Overrides the choice of k-points.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub integration: Option<Integration>,
}

/// The bare vacancy.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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

/// A substitutional solute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
#[serde(deny_unknown_fields)]
pub struct SoluteJumpEntry {
    /// The solute's site.
    pub solute: Position,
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

/// The rate of a class of solute-vacancy exchanges.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ExchangeEntry {
    /// Where the solute starts.
    pub solute: Position,
    /// Where the vacancy starts.
    pub vacancy: Position,
    /// Height of the saddle above the starting state, in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub barrier: Option<f64>,
    /// Attempt frequency in THz; 1 by default, and 0 turns the jump off.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub frequency: Option<f64>,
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
