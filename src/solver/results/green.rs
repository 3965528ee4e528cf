//! Tables of the Green function, and what to put in them.

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::document::{Method, Position, State, present};
use crate::error::Warning;

/// Which values of the Green function to compute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct GreenRequest {
    /// In K; the document's first by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub temperature: Option<f64>,
    /// The pairs of states; by default the distinct ones, by distance.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub pairs: Option<Vec<SitePair>>,
    /// Without `pairs`, the longest distance in Å; four jump lengths by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub range: Option<f64>,
}

/// Two states of the lone defect.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SitePair {
    /// The first.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Position | State"))]
    pub from: Whereabouts,
    /// The second.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Position | State"))]
    pub to: Whereabouts,
}

impl SitePair {
    /// Each end is a [`Position`] or a [`State`].
    pub fn new(from: impl Into<Whereabouts>, to: impl Into<Whereabouts>) -> Self {
        Self { from: from.into(), to: to.into() }
    }
}

/// Names a state of the lone defect.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Whereabouts {
    /// By its centre, if no other has the same: a vacancy's site, or an interstitial's position.
    Centre(Position),
    /// In full, for a document that has a `defect`.
    State(State),
}

impl From<Position> for Whereabouts {
    fn from(centre: Position) -> Self {
        Self::Centre(centre)
    }
}

impl From<State> for Whereabouts {
    fn from(state: State) -> Self {
        Self::State(state)
    }
}

/// A derived reader would try each variant in turn, and lose the path and the reason of a refusal.
impl<'de> Deserialize<'de> for Whereabouts {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        struct ByShape;

        impl<'de> Visitor<'de> for ByShape {
            type Value = Whereabouts;

            fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.write_str("a position in square brackets, or a state in braces")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Whereabouts, A::Error> {
                Position::deserialize(SeqAccessDeserializer::new(list)).map(Whereabouts::Centre)
            }

            fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Whereabouts, A::Error> {
                State::deserialize(MapAccessDeserializer::new(fields)).map(Whereabouts::State)
            }
        }
        value.deserialize_any(ByShape)
    }
}

/// Values of the symmetrised Green function g⁰ of the lone defect.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct GreenTable {
    /// In K.
    pub temperature: f64,
    /// One for each pair.
    pub values: Vec<GreenValue>,
    /// An estimate of their error on the safe side, relative to the largest.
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

/// The Green function between two states.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct GreenValue {
    /// The centre of the first: the mean of its vacant sites and added atoms.
    pub from: Position,
    /// The centre of the second.
    pub to: Position,
    /// The first in full, for a document that has a `defect`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_state: Option<State>,
    /// The second in full.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_state: Option<State>,
    /// Between them, in Å.
    pub distance: f64,
    /// In ps; 0 where no path joins them.
    pub value: f64,
    /// The continuum limit in ps, for distinct joined sites of a three-dimensional network.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub continuum: Option<f64>,
}
