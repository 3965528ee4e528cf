//! Ready-made problems, common structures and published figures, all kept as data files.

mod prototypes;
mod published;

use serde::Serialize;

pub use prototypes::{Constant, Prototype, PrototypeOptions, prototype_crystal, prototypes};
pub use published::{
    DragCurve, HcpPoint, HcpTracer, Published, PublishedValue, TracerRow, TracerTable, published,
};

use crate::document::{Problem, from_json};
use crate::{Error, Result};

pub use crate::v1::presets::{preset, presets};

/// What kind of problem a preset is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum PresetGroup {
    /// A solute in a host, on its sites or between them.
    Alloy,
    /// Self-diffusion with barriers: in a pure metal, or of one species in a compound.
    Metal,
    /// A tracer with every jump at 1 THz.
    Tracer,
    /// The same on a two-dimensional net.
    Net,
}

/// An entry of the list of presets.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PresetInfo {
    /// The name that [`problem`] takes.
    pub id: String,
    /// A name for people.
    pub title: String,
    /// What kind of problem it is.
    pub group: PresetGroup,
    /// Where its numbers come from.
    pub source: String,
}

macro_rules! catalogue {
    ($($group:ident: $($id:literal),+;)+) => {
        &[$($(($id, PresetGroup::$group, include_str!(concat!("data/", $id, ".json")))),+),+]
    };
}

const CATALOGUE: &[(&str, PresetGroup, &str)] = catalogue! {
    Alloy: "ni-si", "al-sn", "hcp-alloy", "zr-sn", "zr-fe", "fe-c", "fe-cr-dumbbell", "fe-cu-dumbbell",
        "fe-mn-dumbbell", "fe-ni-dumbbell", "fe-si-dumbbell";
    Metal: "mg", "al-vacancy", "cu-vacancy", "ni-vacancy", "pd-vacancy", "zirconia-o", "lifepo4-li";
    Tracer: "sc-tracer", "bcc-tracer", "fcc-tracer", "diamond-tracer", "wurtzite-tracer", "hcp-tracer",
        "nbo-tracer", "omega-tracer", "octa-tetra-tracer", "garnet-tracer";
    Net: "square-tracer", "triangular-tracer", "honeycomb-tracer", "kagome-tracer";
};

/// Lists the presets.
pub fn all() -> Vec<PresetInfo> {
    let describe = |&(id, group, text): &(&str, PresetGroup, &str)| {
        let Problem { title, source, .. } = embedded(text);
        PresetInfo {
            id: id.into(),
            title: title.unwrap_or_default(),
            group,
            source: source.unwrap_or_default(),
        }
    };
    CATALOGUE.iter().map(describe).collect()
}

/// The document of a preset.
///
/// ```
/// let problem = latticewalk::presets::problem("ni-si")?;
/// assert_eq!(problem.title.as_deref(), Some("Si in Ni"));
/// # Ok::<(), latticewalk::Error>(())
/// ```
///
/// # Errors
/// `invalid`, listing the presets, if there is none of that name.
pub fn problem(id: &str) -> Result<Problem> {
    let found = CATALOGUE.iter().find(|entry| entry.0 == id);
    found.map(|entry| embedded(entry.2)).ok_or_else(|| {
        let known: Vec<_> = CATALOGUE.iter().map(|entry| entry.0).collect();
        Error::invalid("preset", format!("There is no preset \"{id}\". Choose from {}.", known.join(", ")))
    })
}

fn embedded<T: serde::de::DeserializeOwned>(text: &str) -> T {
    from_json(text).expect("the tests read every embedded data file")
}
