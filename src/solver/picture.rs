//! `picture`: one member of one class, with the atoms around it.

use nalgebra::Vector3;

use super::Solver;
use super::results::{AtomRole, Picture, PictureAtom};
use crate::crystal::{Location, Sites};
use crate::document::Problem;
use crate::document::energies::Energies;
use crate::document::geometry::Geometry;
use crate::document::located::Located;
use crate::error::{Error, Result};
use crate::math::largest;

/// Host atoms are shown within this many shortest distances of a position that takes part: its first neighbours, and in
/// bcc the second, which complete the cube.
const SURROUNDINGS: f64 = 1.16;

impl Solver {
    /// The atoms of one of the analysis's `classes`, to draw. A jump runs the way that the analysis has it.
    ///
    /// # Errors
    /// Those of [`Solver::analyze`], and `invalid` if there is no such class.
    pub fn picture(&mut self, problem: &Problem, class: usize) -> Result<Picture> {
        let geometry = self.kept.geometry(problem)?;
        let items = &geometry.catalogue.items;
        let item = items.get(class).ok_or_else(|| {
            Error::invalid(
                "class",
                format!("Give an index into the analysis's classes, from 0 to {}.", items.len() - 1),
            )
        })?;
        let member = Located::first_of(&geometry, item);
        let is_reversed = Energies::new(&geometry, problem)?.is_reversed(class);
        Ok(picture(&geometry, &if is_reversed { member.reversed(&geometry) } else { member }))
    }
}

fn picture(geometry: &Geometry, Located { configuration, solute, moves }: &Located) -> Picture {
    let (crystal, positions) = (&geometry.crystal, &geometry.alloy.mechanism.positions);
    let of_state = configuration.differences().iter().map(|own| own.at).chain(*solute);
    let taking_part: Vec<Vector3<f64>> = of_state
        .chain(moves.iter().flat_map(|own| [own.from, own.to]))
        .map(|at| positions.cartesian(&at))
        .collect();
    let [low, high] = [Vector3::inf, Vector3::sup]
        .map(|bound| taking_part.iter().fold(taking_part[0], |a, b| bound(&a, b)));
    let middle = (low + high) / 2.0;
    let place = |at: &Location| -> [f64; 3] { (positions.cartesian(at) - middle).into() };

    let names = geometry.species_names();
    let atom = |at: Location| {
        let is_added = configuration.atoms().any(|(_, added)| added == at);
        let species = configuration.species_at(&at, positions)?;
        Some(PictureAtom {
            species: names[species].clone(),
            role: if Some(at) == *solute {
                AtomRole::Solute
            } else if is_added {
                AtomRole::Added
            } else {
                AtomRole::Host
            },
            position: place(&at),
            to: moves.iter().find(|own| own.from == at).map(|own| place(&own.to)),
        })
    };
    let mut active: Vec<Location> = Vec::new();
    for at in solute
        .iter()
        .copied()
        .chain(configuration.atoms().map(|(_, at)| at))
        .chain(moves.iter().map(|own| own.from))
    {
        if !active.contains(&at) {
            active.push(at);
        }
    }
    let mut atoms: Vec<PictureAtom> = active.iter().copied().filter_map(atom).collect();

    let host = Sites::of_all(&crystal.structure);
    let reach = SURROUNDINGS * crystal.shortest.max(largest(nearest_distances(&host, &taking_part)));
    let radius = largest(taking_part.iter().map(|point| (point - middle).norm())) + reach;
    let is_shown_already = |position: &Vector3<f64>| {
        let mut shown = active.iter().copied().chain(configuration.vacant());
        shown.any(|at| (positions.cartesian(&at) - position).norm() < crystal.naming_distance())
    };
    host.around(&(host.lattice.try_inverse().unwrap_or_default() * middle), radius, |node, cell, _| {
        let position = host.lattice * host.position(&Location { node, cell });
        if taking_part.iter().any(|point| (point - position).norm() <= reach) && !is_shown_already(&position)
        {
            let species = names[crystal.structure.atoms[node].species].clone();
            atoms.push(PictureAtom {
                species,
                role: AtomRole::Host,
                position: (position - middle).into(),
                to: None,
            });
        }
    });

    let is_empty = |site: &Location| configuration.species_at(site, positions).is_none();
    Picture {
        lattice: host
            .lattice
            .column_iter()
            .take(host.dimension)
            .map(|vector| vector.into_owned().into())
            .collect(),
        spacing: crystal.shortest,
        atoms,
        vacant: configuration.vacant().filter(is_empty).map(|site| place(&site)).collect(),
    }
}

/// For each point, the distance to the nearest other atom, as far as a bond could reach. In a compound, that may be far more
/// than the shortest bond.
fn nearest_distances(host: &Sites, points: &[Vector3<f64>]) -> impl Iterator<Item = f64> {
    /// In Å.
    const BOND: std::ops::Range<f64> = 0.01..4.0;
    // In a cell that is far too small, as one in nm is, the search would take in millions of atoms.
    let radius =
        BOND.end.min(2.0 * largest(host.lattice.column_iter().take(host.dimension).map(|side| side.norm())));
    points.iter().map(move |point| {
        let mut nearest = radius;
        host.around(&(host.lattice.try_inverse().unwrap_or_default() * point), radius, |_, _, distance| {
            nearest = if distance > BOND.start { nearest.min(distance) } else { nearest };
        });
        nearest
    })
}
