//! What there is to draw.

use serde::Serialize;

/// The surroundings of one solute, to draw. Positions are Cartesian, in Å, with the solute at the origin.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Scene {
    /// Indices in `classes` of the solute sites that a scene can be centred on.
    pub centres: Vec<usize>,
    /// The one that this scene is centred on.
    pub centre: usize,
    /// The primitive lattice vectors.
    pub lattice: Vec<[f64; 3]>,
    /// Atoms of every species out to the last jump near the solute, but for the solute's own site.
    pub atoms: Vec<SceneAtom>,
    /// For each of `classes`, the vacancy's start and end in each member nearby. They coincide for a site or pair.
    pub members: Vec<Vec<[[f64; 3]; 2]>>,
}

/// An atom of a scene.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SceneAtom {
    /// Its species.
    pub species: String,
    /// Where it is.
    pub position: [f64; 3],
    /// Jumps from the solute, for network sites up to one jump past the interaction's range.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shell: Option<usize>,
}
