//! The perfect crystal, as runs are laid over it. Every point is Cartesian, in the document's frame.

use std::collections::BTreeMap;
use std::sync::Arc;

use nalgebra::Matrix3;

use super::series::Series;
use crate::crystal::elements::{element, element_of_name, split_letters};
use crate::crystal::{Location, Sites, Structure};
use crate::document::ideal::IdealCrystal;
use crate::math::sublattice::Sublattice;
use crate::runs::figure::{Figure, Key, Point};
use crate::{Error, Result};

/// In Å. Atoms of a sparse species do not relax further than those of a close-packed metal.
const WIDEST_SPACING: f64 = 3.2;

pub struct Host {
    pub crystal: Arc<IdealCrystal>,
    /// What the runs call each species.
    names: Vec<String>,
    /// Those of each species, with their indices among the structure's atoms.
    sites: Vec<(Sites, Vec<usize>)>,
    spacings: Vec<f64>,
    inverse: Matrix3<f64>,
}

/// A site of the crystal.
#[derive(Clone, Copy)]
pub struct Seat {
    /// Its node is an atom of the structure.
    pub location: Location,
    pub species: usize,
    pub point: Point,
}

/// What runs call a document's species: by its element, unless they use its whole name.
pub fn name_in_runs<'a>(name: &'a str, is_used: &dyn Fn(&str) -> bool) -> &'a str {
    if is_used(name) {
        name
    } else {
        element_of_name(name).or(element(split_letters(name).0)).unwrap_or(name)
    }
}

impl Host {
    /// # Errors
    /// `invalid` if two of the crystal's species are one element in the runs.
    pub fn new(crystal: Arc<IdealCrystal>, series: &[Series]) -> Result<Self> {
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        for (name, count) in series.iter().flat_map(|own| own.images[0].atoms.composition()) {
            *counts.entry(name).or_default() += count;
        }
        let mut names: Vec<String> = crystal
            .species
            .iter()
            .map(|own| name_in_runs(own, &|name| counts.contains_key(name)).to_owned())
            .collect();
        // A lone species such as `A` stands for any element.
        if let ([only], Some((commonest, _))) =
            (&mut names[..], counts.iter().max_by_key(|(_, count)| **count))
            && element(only).is_none()
        {
            (*commonest).clone_into(only);
        }
        if let Some(twice) = (0..names.len()).find(|&index| names[..index].contains(&names[index])) {
            let message = format!(
                "Two species are both {} in the runs, which cannot tell their sites apart. Give them one name.",
                names[twice]
            );
            return Err(Error::invalid("crystal.sites", message));
        }

        let structure = &crystal.structure;
        let indices = |species| {
            (0..structure.atoms.len()).filter(|&atom| structure.atoms[atom].species == species).collect()
        };
        let sites: Vec<(Sites, Vec<usize>)> =
            (0..names.len()).map(|species| (Sites::of(structure, species), indices(species))).collect();
        let spacing = |(own, _): &(Sites, _)| {
            let mut nearest = WIDEST_SPACING.max(crystal.shortest);
            for position in &own.positions {
                own.around(position, nearest, |_, _, distance| {
                    nearest = if distance > 1e-6 { nearest.min(distance) } else { nearest }
                });
            }
            nearest
        };
        let (spacings, inverse) =
            (sites.iter().map(spacing).collect(), structure.lattice.try_inverse().unwrap_or_default());
        Ok(Self { crystal, names, sites, spacings, inverse })
    }

    pub fn structure(&self) -> &Structure {
        &self.crystal.structure
    }

    pub fn species_count(&self) -> usize {
        self.names.len()
    }

    /// The species that the runs call so, if the crystal has it.
    pub fn species_named(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    /// The length that an atom's displacement is measured against, in Å: the distance between neighbours of its species, or
    /// for a foreign atom the shortest bond.
    pub fn spacing(&self, species: usize) -> f64 {
        self.spacings.get(species).copied().unwrap_or(self.crystal.shortest)
    }

    pub fn widest_spacing(&self) -> f64 {
        crate::math::largest(self.spacings.iter().copied())
    }

    pub fn fractional(&self, point: &Point) -> Point {
        self.inverse * point
    }

    /// The site of a species that is nearest to a point which is close to one; `None` for a foreign species.
    pub fn seat_of(&self, species: usize, point: &Point) -> Option<Seat> {
        let (sites, indices) = self.sites.get(species)?;
        let (own, _) = sites.nearest(&self.fractional(point));
        Some(Seat {
            location: Location { node: indices[own.node], ..own },
            species,
            point: sites.lattice * sites.position(&own),
        })
    }

    /// The same among the sites of every species.
    pub fn nearest_seat(&self, point: &Point) -> Option<Seat> {
        let seats = (0..self.species_count()).filter_map(|species| self.seat_of(species, point));
        seats.min_by(|a, b| (a.point - point).norm().total_cmp(&(b.point - point).norm()))
    }

    /// What is equal for two figures just if they are of one class. A jump and its reverse are.
    pub fn class_key(&self, figure: &Figure) -> Key {
        let images = figure.images(self.structure()).flat_map(|image| [image.reversed(), image]);
        images.map(|image| self.key(&image)).min().unwrap_or_default()
    }

    /// The same for translations alone.
    pub fn key(&self, figure: &Figure) -> Key {
        figure.key(self.structure(), &Sublattice::default())
    }
}
