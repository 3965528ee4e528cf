//! The first release's tables of the Green function, which are between sites.

use serde::{Deserialize, Serialize};

use crate::document::{Method, Position, present};
use crate::error::Warning;
use crate::solver::results;
use crate::v1::convert::each;

/// Which values of the Green function to compute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SitePair {
    /// The first site.
    pub from: Position,
    /// The second site.
    pub to: Position,
}

/// Values of the symmetrised Green function g⁰ of the bare vacancy.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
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

/// The Green function between two sites.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct GreenValue {
    /// The first site.
    pub from: Position,
    /// The second site.
    pub to: Position,
    /// Between them, in Å.
    pub distance: f64,
    /// In ps; 0 where no path joins them.
    pub value: f64,
    /// The continuum limit in ps, for distinct joined sites of a three-dimensional network.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub continuum: Option<f64>,
}

impl GreenRequest {
    pub(super) fn current(&self) -> results::GreenRequest {
        let pair = |pair: &SitePair| results::SitePair::new(pair.from.clone(), pair.to.clone());
        results::GreenRequest {
            temperature: self.temperature,
            pairs: self.pairs.as_ref().map(|pairs| each(pairs, pair)),
            range: self.range,
        }
    }
}

impl GreenTable {
    pub(super) fn of(table: results::GreenTable) -> Self {
        let results::GreenTable { temperature, values, error, differences, method, k_points, warnings } =
            table;
        let values = each(values, |results::GreenValue { from, to, distance, value, continuum, .. }| {
            GreenValue { from, to, distance, value, continuum }
        });
        Self { temperature, values, error, differences, method, k_points, warnings }
    }
}
