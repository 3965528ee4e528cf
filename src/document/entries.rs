//! The entries of the document's lists. Each gives the numbers of one symmetry class.

use serde::{Deserialize, Deserializer, Serialize};

use super::parse::present;
use super::problem::Position;
use super::states::{AtomMove, State};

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
    /// In version 2: the elastic dipole at this site, as Cartesian rows in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub dipole: Option<Vec<Vec<f64>>>,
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
    /// In version 2: the elastic dipole of both together, as Cartesian rows in eV; by default the sum of their own.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub dipole: Option<Vec<Vec<f64>>>,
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
    /// In version 2: the elastic dipole of the saddle, as Cartesian rows in eV; by default the mean of its ends.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub dipole: Option<Vec<Vec<f64>>>,
}

/// The rate of a class of jumps near the solute. With `network` it has `solute`, `from` and `to`; with `defect` it has
/// `start` and `moves`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[cfg_attr(
    not(target_arch = "wasm32"),
    schemars(extend("oneOf" = [{"required": ["solute", "from", "to"]}, {"required": ["start", "moves"]}]))
)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SoluteJumpEntry {
    /// The solute's site.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub solute: Position,
    /// Where the vacancy starts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub from: Position,
    /// Where the vacancy ends.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub to: Position,
    /// The state that it starts in, with the solute.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub start: Option<State>,
    /// The atoms that move.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub moves: Vec<AtomMove>,
    /// Height of the saddle above the starting state, in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub barrier: Option<f64>,
    /// Attempt frequency in THz; 1 by default, and 0 turns the jump off.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub frequency: Option<f64>,
    /// In version 2: which number is interpolated, unless it is given, in place of its default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub inherit: Option<Inherit>,
    /// In version 2: the elastic dipole of the saddle with the solute, as Cartesian rows in eV; interpolated by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub dipole: Option<Vec<Vec<f64>>>,
}

/// Reads `solute.jumps`, and refuses an entry that has not just the fields of one of its two shapes.
pub(super) fn whole_solute_jumps<'de, D: Deserializer<'de>>(
    list: D,
) -> Result<Vec<SoluteJumpEntry>, D::Error> {
    #[derive(Deserialize)]
    #[serde(try_from = "SoluteJumpEntry")]
    struct Whole(SoluteJumpEntry);

    impl TryFrom<SoluteJumpEntry> for Whole {
        type Error = String;

        fn try_from(entry: SoluteJumpEntry) -> Result<Self, String> {
            let of_vacancy = [("solute", &entry.solute), ("from", &entry.from), ("to", &entry.to)]
                .map(|(name, position)| (name, !position.is_empty()));
            let of_defect = [("start", entry.start.is_some()), ("moves", !entry.moves.is_empty())];
            let has_any = |fields: &[(&str, bool)]| fields.iter().any(|&(_, is_there)| is_there);
            if has_any(&of_defect) && has_any(&of_vacancy) {
                return Err(
                    "give `start` and `moves`, with the solute in `start`, or else `solute`, `from` and `to`"
                        .into(),
                );
            }
            let fields: &[_] = if has_any(&of_defect) { &of_defect } else { &of_vacancy };
            match fields.iter().find(|&&(_, is_there)| !is_there) {
                Some((name, _)) => Err(format!("missing field `{name}`")),
                None => Ok(Self(entry)),
            }
        }
    }
    Ok(Vec::<Whole>::deserialize(list)?.into_iter().map(|whole| whole.0).collect())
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
    /// In version 2: the elastic dipole of the saddle with the solute, as Cartesian rows in eV; interpolated by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub dipole: Option<Vec<Vec<f64>>>,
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
