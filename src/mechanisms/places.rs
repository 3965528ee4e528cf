//! The atoms and voids of one cell, for a person to choose among.

use nalgebra::Vector3;
use serde::Serialize;

use super::voids;
use crate::Result;
use crate::crystal::Sites;
use crate::document::{Crystal, Position};
use crate::math::largest;
use crate::solver::Solver;
use crate::solver::results::{Picture, PictureAtom};

/// A cell with fewer atoms is shown with some of those around it. The cube of bcc has this many.
const FEWEST_ATOMS: usize = 9;
/// Only so many classes of voids are shown, the roomiest.
const MOST_VOID_CLASSES: usize = 12;
/// A point this far outside a cell, as a part of its edge, is on its face.
const ON_FACE: f64 = 1e-3;

/// One conventional cell, about its centre.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CellPlaces {
    /// Its edges and its atoms, to draw.
    pub picture: Picture,
    /// The same atoms, in the same order.
    pub atoms: Vec<CellPlace>,
    /// The voids between them, the roomiest first.
    pub voids: Vec<CellPlace>,
}

/// An atom or a void.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CellPlace {
    /// The atom's species, or the void's name.
    pub name: String,
    /// Where it is in the picture, in Å.
    pub point: [f64; 3],
    /// Where it is in the document's cell.
    pub position: Position,
}

impl Solver {
    /// Every atom and void of one conventional cell, with those on its faces.
    ///
    /// # Errors
    /// If the crystal is refused.
    pub fn places(&mut self, crystal: &Crystal) -> Result<CellPlaces> {
        let crystal = self.kept.usable_crystal(crystal)?;
        let structure = &crystal.structure;
        let mut cell = structure.drawn_cell();
        let to_cell = cell.try_inverse().unwrap_or_default();
        cell.columns_mut(structure.dimension, 3 - structure.dimension).fill(0.0);
        let middle = cell * Vector3::repeat(0.5);
        let half_sum: f64 = cell.column_iter().map(|edge| edge.norm() / 2.0).sum();

        // Each site within a margin of the cell, and its position in the primitive one.
        let within = |sites: &Sites, margin: f64| {
            let mut found = Vec::new();
            let centre = structure.lattice.try_inverse().unwrap_or_default() * middle;
            sites.around(&centre, half_sum * (1.0 + 2.0 * margin), |site, shift, _| {
                let position = sites.positions[site] + shift.cast::<f64>();
                let from_centre = (to_cell * (structure.lattice * position - middle)).abs();
                if largest(from_centre.iter().copied().take(structure.dimension)) < 0.5 + margin {
                    found.push((site, position));
                }
            });
            found
        };
        let place = |name: &str, position: &Vector3<f64>| CellPlace {
            name: name.to_owned(),
            point: (structure.lattice * position - middle).into(),
            position: crystal.document_position(position),
        };

        let host = Sites::of_all(structure);
        let margins = (0..).map(|sixths| f64::from(sixths) / 6.0 + ON_FACE);
        let atoms = margins
            .map(|margin| within(&host, margin))
            .find(|atoms| atoms.len() >= FEWEST_ATOMS)
            .unwrap_or_default();
        let mut places =
            CellPlaces { picture: Picture::empty(&crystal, &middle), atoms: Vec::new(), voids: Vec::new() };
        for (atom, position) in atoms {
            let drawn = PictureAtom::of_host(&crystal, atom, &(structure.lattice * position - middle));
            places.atoms.push(place(&drawn.species, &position));
            places.picture.atoms.push(drawn);
        }
        for void in voids::find(&crystal).iter().take(MOST_VOID_CLASSES) {
            let positions = structure.orbit(&crystal.primitive_position(&void.position, String::new)?);
            let members = within(&Sites { positions, ..host.clone() }, ON_FACE);
            places.voids.extend(members.iter().map(|(_, position)| place(&void.name, position)));
        }
        Ok(places)
    }
}
