//! The elastic constants as a document writes them.

use std::collections::BTreeMap;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

/// Stiffnesses in Voigt's notation, in GPa; or in N/m for a two-dimensional crystal.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(untagged)]
#[non_exhaustive]
pub enum ElasticConstants {
    /// The independent ones of the crystal's class, on its own axes, as in `{"C11": 243, "C12": 145, "C44": 116}`.
    Named(BTreeMap<String, f64>),
    /// The 6×6 matrix in the document's frame; 3×3 for a two-dimensional crystal.
    Matrix(Vec<Vec<f64>>),
}

// The derived reader would try each shape in turn, and could not say which number is at fault.
impl<'de> Deserialize<'de> for ElasticConstants {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        value.deserialize_any(EitherShape)
    }
}

struct EitherShape;

impl<'de> Visitor<'de> for EitherShape {
    type Value = ElasticConstants;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("constants by name, as in {\"C11\": 243, \"C12\": 145, \"C44\": 116}, or a 6×6 matrix")
    }

    fn visit_map<A: MapAccess<'de>>(self, named: A) -> Result<Self::Value, A::Error> {
        Deserialize::deserialize(MapAccessDeserializer::new(named)).map(ElasticConstants::Named)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, rows: A) -> Result<Self::Value, A::Error> {
        Deserialize::deserialize(SeqAccessDeserializer::new(rows)).map(ElasticConstants::Matrix)
    }
}
