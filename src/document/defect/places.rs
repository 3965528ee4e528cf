//! From the document's coordinates and names to a mechanism's positions and species, and back.

use std::borrow::Cow;

use nalgebra::Vector3;

use crate::crystal::{Location, Sites};
use crate::defect::{Configuration, Move, Positions};
use crate::document::ideal::{IdealCrystal, check_cell};
use crate::document::{AtomMove, Position, Site, State};
use crate::error::{Error, Result};
use crate::limits;

/// The positions and species met so far. One that is new is added, so that reading a document builds them; and a member
/// that is read later, and needs a new one, is then seen to name nothing.
pub struct Places<'a> {
    pub crystal: &'a IdealCrystal,
    pub positions: Cow<'a, Positions>,
    /// Those of the host, and then those that only the defect has.
    pub species: Cow<'a, [String]>,
}

impl<'a> Places<'a> {
    /// With no position yet.
    pub fn new(crystal: &'a IdealCrystal) -> Self {
        Self {
            crystal,
            positions: Cow::Owned(Positions::new(&crystal.structure)),
            species: Cow::Borrowed(&crystal.species),
        }
    }

    /// The location that a position of the document names.
    pub fn locate(&mut self, position: &[f64], path: &dyn Fn() -> String) -> Result<Location> {
        let point = self.crystal.primitive_position(position, path)?;
        let (mut location, miss) = self.positions.sites.nearest(&point);
        if miss > self.crystal.naming_distance() {
            self.add(&point, path)?;
            location = self.positions.sites.nearest(&point).0;
        }
        check_cell(location, path)
    }

    fn add(&mut self, point: &Vector3<f64>, path: &dyn Fn() -> String) -> Result<()> {
        let (structure, near) = (&self.crystal.structure, self.crystal.naming_distance());
        let atoms = Sites::of_all(structure);
        // Far from the origin, a mean of images would lose digits.
        let point = point.map(|x| x - x.floor());
        let point = if atoms.nearest(&point).1 <= near { point } else { structure.symmetrised(&point, near) };
        match atoms.nearest(&point) {
            (atom, miss) if miss <= near => {
                self.positions.to_mut().add_sites_of(structure, structure.atoms[atom.node].species);
            }
            _ if self.positions.sites.nearest(&point).1 <= near => {}
            _ => self.positions.to_mut().add_point(structure, &point),
        }
        if self.positions.point_count() > limits::ADDED_POSITIONS {
            let message = format!(
                "With this and its images, a primitive cell has more than the limit of {} positions between its sites. \
                 Give ideal positions, the same in every entry, and not relaxed ones.",
                limits::ADDED_POSITIONS
            );
            return Err(Error::too_large(path(), message));
        }
        Ok(())
    }

    /// A location, as the document would give it.
    pub fn position(&self, location: &Location) -> Position {
        self.crystal.document_position(&self.positions.sites.position(location))
    }

    /// A configuration in which the solute counts as a host atom, as the document would give it.
    pub fn state(&self, configuration: &Configuration, solute: Option<Location>) -> State {
        let atom = |(species, at): (usize, Location)| Site {
            species: self.species[species].clone(),
            position: self.position(&at),
        };
        State {
            solute: solute.map(|at| self.position(&at)),
            vacant: configuration.vacant().map(|at| self.position(&at)).collect(),
            atoms: configuration.atoms().filter(|&(_, at)| Some(at) != solute).map(atom).collect(),
        }
    }

    /// Moves, as the document would give them.
    pub fn moves(&self, moves: &[Move]) -> Vec<AtomMove> {
        moves
            .iter()
            .map(|own| AtomMove { from: self.position(&own.from), to: self.position(&own.to) })
            .collect()
    }

    /// The index of a species.
    pub fn species(&mut self, name: &str, path: &dyn Fn() -> String) -> Result<usize> {
        if name.trim().is_empty() {
            return Err(Error::invalid(path(), "Give the species a name."));
        }
        Ok(self.species.iter().position(|own| own == name).unwrap_or_else(|| {
            self.species.to_mut().push(name.to_owned());
            self.species.len() - 1
        }))
    }
}
