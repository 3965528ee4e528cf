//! The mechanisms on offer, and what may be chosen for each.

use serde::{Deserialize, Serialize};

use crate::document::{Position, present};
use crate::{Error, Result};

/// A usual way for a defect to move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mechanism {
    /// A neighbour jumps into a vacant site
    Vacancy,
    /// An atom jumps from void to void
    Interstitial,
    /// Two atoms share a site, and turn, move on, or do both
    Dumbbell,
    /// A host atom in a void takes a site, and pushes that site's atom into another void
    Interstitialcy,
    /// The same, with a solute that also jumps from void to void
    KickOut,
    /// Two vacancies that stay together
    Divacancy,
    /// A vacancy whose jumping atom pauses half way
    Midpoint,
    /// A vacancy, and a solute that drops half way into it
    Oversized,
    /// A vacancy that goes twice round a ring of unlike atoms, and leaves the order as it was
    SixJumpCycle,
}

/// A mechanism, and the choices for it. What is left out is suggested.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MechanismOptions {
    /// Which mechanism.
    pub kind: Mechanism,
    /// The host species whose sites the defect uses, which a compound needs. For `interstitial`, the added atom's; X by default.
    #[serde(default, deserialize_with = "present")]
    pub species: Option<String>,
    /// The host species that the solute stands in for. For `interstitial`, this makes the solute a trap.
    #[serde(default, deserialize_with = "present")]
    pub replaces: Option<String>,
    /// Where the added atom may be: names of voids, or positions. By default the roomiest voids.
    #[serde(default)]
    pub at: Vec<Spot>,
    /// A direction, on the cube's axes in a cubic crystal and otherwise on the lattice vectors: that of a dumbbell, of the
    /// jumps that have a midpoint, or of a six-jump cycle.
    #[serde(default, deserialize_with = "present")]
    pub axis: Option<Vec<f64>>,
    /// The longest jump between sites or voids, in Å.
    #[serde(default, deserialize_with = "present")]
    pub cutoff: Option<f64>,
    /// How far from the solute the worksheet lists classes, in Å.
    #[serde(default, deserialize_with = "present")]
    pub range: Option<f64>,
}

/// A place between the atoms.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(untagged, expecting = "expected the name of a void, or a position in square brackets")]
#[non_exhaustive]
pub enum Spot {
    /// As in `octahedral`, for all the voids of that shape, or `tetrahedral (b)` for one class.
    Void(String),
    /// Fractional, in the document's cell.
    Position(Position),
}

/// An entry of the list of mechanisms.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct MechanismInfo {
    /// Which mechanism.
    pub kind: Mechanism,
    /// A name for people.
    pub title: String,
    /// The options that it takes.
    pub options: Vec<String>,
}

/// Each mechanism, with its title and its options.
const TABLE: [(Mechanism, &str, &[&str]); 9] = [
    (Mechanism::Vacancy, "vacancy", &["species", "cutoff"]),
    (Mechanism::Interstitial, "interstitial", &["species", "at", "cutoff", "replaces", "range"]),
    (Mechanism::Dumbbell, "dumbbell", &["species", "axis", "cutoff", "replaces", "range"]),
    (Mechanism::Interstitialcy, "interstitialcy", &["species", "at", "replaces", "range"]),
    (Mechanism::KickOut, "kick-out", &["species", "at", "cutoff", "range"]),
    (Mechanism::Divacancy, "bound divacancy", &["species", "cutoff", "replaces", "range"]),
    (Mechanism::Midpoint, "vacancy with a midpoint", &["species", "axis", "cutoff", "replaces", "range"]),
    (Mechanism::Oversized, "vacancy with an oversized solute", &["species", "cutoff", "range"]),
    (Mechanism::SixJumpCycle, "six-jump cycle", &["species", "axis", "replaces", "range"]),
];

/// Lists the mechanisms.
pub fn all() -> Vec<MechanismInfo> {
    let describe = |(kind, title, options): (Mechanism, &str, &[&str])| MechanismInfo {
        kind,
        title: title.into(),
        options: options.iter().map(|&name| name.into()).collect(),
    };
    TABLE.map(describe).into()
}

impl Mechanism {
    pub(super) fn title(self) -> &'static str {
        TABLE[self as usize].1
    }
}

impl MechanismOptions {
    /// With every choice left to be suggested.
    pub fn new(kind: Mechanism) -> Self {
        Self { kind, species: None, replaces: None, at: Vec::new(), axis: None, cutoff: None, range: None }
    }

    /// Refuses an option that the mechanism would ignore.
    pub(super) fn check(&self) -> Result<()> {
        let (_, title, taken) = TABLE[self.kind as usize];
        let given = [
            ("replaces", self.replaces.is_some()),
            ("at", !self.at.is_empty()),
            ("axis", self.axis.is_some()),
            ("cutoff", self.cutoff.is_some()),
            ("range", self.range.is_some()),
        ];
        match given.into_iter().find(|(name, is_given)| *is_given && !taken.contains(name)) {
            Some((name, _)) => Err(Error::invalid(
                name,
                format!("The {title} has no use for this. Leave it out; it takes {}.", taken.join(", ")),
            )),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_mechanism_is_in_its_own_row() {
        assert!(super::TABLE.iter().enumerate().all(|(index, row)| row.0 as usize == index));
    }
}
