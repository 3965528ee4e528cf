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

/// One member of one class, with the atoms around it. Positions are Cartesian, in Å, about the middle of what takes part.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Picture {
    /// The primitive lattice vectors.
    pub lattice: Vec<[f64; 3]>,
    /// The edges of the conventional cell.
    pub cell: Vec<[f64; 3]>,
    /// Where one such cell starts.
    pub corner: [f64; 3],
    /// The shortest distance between two atoms of the perfect crystal.
    pub spacing: f64,
    /// The atoms, as they are when a jump starts.
    pub atoms: Vec<PictureAtom>,
    /// The sites that are vacant then.
    pub vacant: Vec<[f64; 3]>,
}

/// An atom of a picture.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PictureAtom {
    /// Its species; for the solute, the one that it stands in for.
    pub species: String,
    /// What it is to the defect.
    pub role: AtomRole,
    /// Where it is.
    pub position: [f64; 3],
    /// Where the jump takes it, if it moves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<[f64; 3]>,
}

/// What an atom is to a defect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AtomRole {
    /// An atom on its own site.
    Host,
    /// One that the perfect crystal does not have there.
    Added,
    /// The solute.
    Solute,
}

/// The easiest way by which the lone defect gains a direction.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Pathway {
    /// In how many independent directions the defect travels once this way is open: 1 for channels, and 2 for layers.
    pub dimension: usize,
    /// The height of its highest saddle above the defect's lowest state, in eV. Below that, fewer directions are open.
    pub barrier: f64,
    /// The index of that saddle's class in the analysis's `classes`.
    pub class: usize,
    /// From its start to its end, on the edges of the picture's `cell`, as in `[0 1 0]`.
    pub direction: String,
    /// One period of it.
    pub steps: Vec<PathwayStep>,
    /// The perfect crystal around it.
    pub picture: Picture,
}

/// One jump of a pathway. Energies are in eV above the defect's lowest state.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PathwayStep {
    /// Its index in the analysis's `classes`.
    pub class: usize,
    /// Where the defect's centre is before it, in the picture.
    pub from: [f64; 3],
    /// Where it is afterwards.
    pub to: [f64; 3],
    /// Of the start, the saddle and the end.
    pub energies: [f64; 3],
}
