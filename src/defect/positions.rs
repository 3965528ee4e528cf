//! The places in a cell where a defect has an atom or lacks one.

use nalgebra::Vector3;

use crate::crystal::{Location, Sites, Structure};

/// Sites of the host, and points between them. The set is closed under symmetry, and holds only what the defect uses.
#[derive(Clone)]
pub struct Positions {
    /// Where they are.
    pub sites: Sites,
    /// For each, the index of the structure's atom that is there in the perfect crystal, if one is.
    atoms: Vec<Option<usize>>,
    /// For each, the species of that atom.
    species: Vec<Option<usize>>,
}

impl Positions {
    /// With none yet.
    pub fn new(structure: &Structure) -> Self {
        let sites =
            Sites { dimension: structure.dimension, lattice: structure.lattice, positions: Vec::new() };
        Self { sites, atoms: Vec::new(), species: Vec::new() }
    }

    /// How many there are in a cell.
    pub fn count(&self) -> usize {
        self.atoms.len()
    }

    /// Adds all the sites of a species of the host, unless they are there already.
    pub fn add_sites_of(&mut self, structure: &Structure, species: usize) {
        if self.species.contains(&Some(species)) {
            return;
        }
        for (index, atom) in structure.atoms.iter().enumerate().filter(|(_, atom)| atom.species == species) {
            self.sites.positions.push(atom.position);
            self.atoms.push(Some(index));
            self.species.push(Some(species));
        }
    }

    /// Adds a point between the sites, and its images.
    pub fn add_point(&mut self, structure: &Structure, point: &Vector3<f64>) {
        for image in structure.orbit(point) {
            self.sites.positions.push(image);
            self.atoms.push(None);
            self.species.push(None);
        }
    }

    /// How many of a cell's lie between the sites.
    pub fn point_count(&self) -> usize {
        self.atoms.iter().filter(|atom| atom.is_none()).count()
    }

    /// The Cartesian position of a location, in Å.
    pub fn cartesian(&self, location: &Location) -> Vector3<f64> {
        self.sites.lattice * self.sites.position(location)
    }

    /// The species that the perfect crystal has at a location, if that is a site.
    pub fn host_species(&self, location: &Location) -> Option<usize> {
        self.species[location.node]
    }

    /// The index of the structure's atom at a position, if that is a site.
    pub fn host_atom(&self, position: usize) -> Option<usize> {
        self.atoms[position]
    }

    /// The positions that are sites of a species.
    pub fn sites_of(&self, species: usize) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(move |&position| self.species[position] == Some(species))
    }
}
