//! The entries of a document that has a `defect`. A state is what differs from the perfect crystal, and a jump is the
//! atoms that move: just what the two ends of an elastic band hold.

use serde::{Deserialize, Serialize};

use super::parse::present;
use super::problem::{Position, Site};

/// What differs from the perfect crystal.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct State {
    /// Where the solute is, in a state that has one.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub solute: Option<Position>,
    /// The sites that lack their own atom.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub vacant: Vec<Position>,
    /// The atoms that are added, other than the solute.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub atoms: Vec<Site>,
}

/// One atom's part in a jump.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct AtomMove {
    /// Where it starts.
    pub from: Position,
    /// Where it ends.
    pub to: Position,
}

/// The weight of a class of the lone defect's states.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DefectStateEntry {
    /// The sites that lack their own atom.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub vacant: Vec<Position>,
    /// The atoms that are added.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub atoms: Vec<Site>,
    /// Energy in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub energy: Option<f64>,
    /// Factor on the Boltzmann weight; 1 by default, and 0 removes the state with all its jumps.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub prefactor: Option<f64>,
    /// The elastic dipole of this member, as Cartesian rows in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub dipole: Option<Vec<Vec<f64>>>,
}

/// The rate of a class of the lone defect's jumps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DefectJumpEntry {
    /// The state that it starts in.
    pub start: State,
    /// The atoms that move.
    pub moves: Vec<AtomMove>,
    /// Height of the saddle above the starting state, in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub barrier: Option<f64>,
    /// Attempt frequency in THz; 1 by default, and 0 turns the jump off.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub frequency: Option<f64>,
    /// The elastic dipole of the saddle, as Cartesian rows in eV; by default the mean of its ends.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub dipole: Option<Vec<Vec<f64>>>,
}

/// The weight of a class of states with the solute, over that of the two apart. A negative energy attracts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SoluteStateEntry {
    /// Where the solute is. On a site of its species that is not vacant, it stands in for that atom.
    pub solute: Position,
    /// The sites that lack their own atom.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub vacant: Vec<Position>,
    /// The atoms that are added, other than the solute.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub atoms: Vec<Site>,
    /// Energy in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub energy: Option<f64>,
    /// Factor on the Boltzmann weight; 1 by default, and 0 removes the state with all its jumps.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub prefactor: Option<f64>,
    /// The elastic dipole of both together, as Cartesian rows in eV; by default the sum of their own.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub dipole: Option<Vec<Vec<f64>>>,
}
