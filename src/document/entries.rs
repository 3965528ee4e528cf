//! The entries of the document's lists. Each gives the numbers of one symmetry class.

use serde::{Deserialize, Serialize};

use super::parse::present;
use super::problem::Position;

/// The weight of a class of sites.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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
    /// In version 2: which number is interpolated, unless it is given, in place of its default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub inherit: Option<Inherit>,
}

/// The rate of a class of solute-vacancy exchanges.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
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
    /// In version 2: which number is interpolated, unless it is given, in place of its default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub inherit: Option<Inherit>,
}

/// The number of a jump that is interpolated, as if the jump were not listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Inherit {
    /// The barrier.
    Barrier,
    /// The attempt frequency.
    Frequency,
    /// Both, so that the entry only names its class.
    Both,
}
