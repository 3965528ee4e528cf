//! `picture`: one member of one class, with the atoms around it.

use nalgebra::{Matrix3, Vector3};

use super::Solver;
use super::results::{AtomRole, Picture, PictureAtom};
use crate::crystal::{Location, Sites};
use crate::document::Problem;
use crate::document::energies::Energies;
use crate::document::geometry::Geometry;
use crate::document::ideal::IdealCrystal;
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
        self.picture_either_way(problem, class, false)
    }

    /// The same, where a jump may run `backwards`.
    pub(crate) fn picture_either_way(
        &mut self,
        problem: &Problem,
        class: usize,
        backwards: bool,
    ) -> Result<Picture> {
        let geometry = self.kept.geometry(problem)?;
        let items = &geometry.catalogue.items;
        let item = items.get(class).ok_or_else(|| {
            Error::invalid(
                "class",
                format!("Give an index into the analysis's classes, from 0 to {}.", items.len() - 1),
            )
        })?;
        let member = Located::first_of(&geometry, item);
        let is_reversed = Energies::new(&geometry, problem)?.is_reversed(class) != backwards;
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
    let middle = middle_of(&taking_part);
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

    let shown = active.iter().copied().chain(configuration.vacant());
    let mut picture =
        surroundings(crystal, &taking_part, &shown.map(|at| positions.cartesian(&at)).collect::<Vec<_>>());
    atoms.append(&mut picture.atoms);
    let is_empty = |site: &Location| configuration.species_at(site, positions).is_none();
    Picture {
        atoms,
        vacant: configuration.vacant().filter(is_empty).map(|site| place(&site)).collect(),
        ..picture
    }
}

/// The centre of the box around some points.
pub(super) fn middle_of(points: &[Vector3<f64>]) -> Vector3<f64> {
    let [low, high] =
        [Vector3::inf, Vector3::sup].map(|bound| points.iter().fold(points[0], |a, b| bound(&a, b)));
    (low + high) / 2.0
}

/// The host's atoms near some points and about their middle, without those on the sites that are `left_out`.
pub(super) fn surroundings(
    crystal: &IdealCrystal,
    points: &[Vector3<f64>],
    left_out: &[Vector3<f64>],
) -> Picture {
    let (host, middle) = (Sites::of_all(&crystal.structure), middle_of(points));
    let reach = SURROUNDINGS * crystal.shortest.max(largest(nearest_distances(&host, points)));
    let radius = largest(points.iter().map(|point| (point - middle).norm())) + reach;
    let mut picture = Picture::empty(crystal, &middle);
    host.around(&(host.lattice.try_inverse().unwrap_or_default() * middle), radius, |node, cell, _| {
        let position = host.lattice * host.position(&Location { node, cell });
        let is_within = |others: &[Vector3<f64>], distance| {
            others.iter().any(|other| (other - position).norm() <= distance)
        };
        if is_within(points, reach) && !is_within(left_out, crystal.naming_distance()) {
            picture.atoms.push(PictureAtom::of_host(crystal, node, &(position - middle)));
        }
    });
    picture
}

impl Picture {
    /// With the crystal's cell about a point, and no atoms yet.
    pub(crate) fn empty(crystal: &IdealCrystal, middle: &Vector3<f64>) -> Self {
        let structure = &crystal.structure;
        let columns = |matrix: Matrix3<f64>| {
            (0..structure.dimension).map(|k| matrix.column(k).into_owned().into()).collect()
        };
        Self {
            lattice: columns(structure.lattice),
            cell: columns(structure.drawn_cell()),
            corner: (-middle).into(),
            spacing: crystal.shortest,
            atoms: Vec::new(),
            vacant: Vec::new(),
        }
    }
}

impl PictureAtom {
    /// An image of one of the primitive cell's atoms, which stays where it is.
    pub(crate) fn of_host(crystal: &IdealCrystal, atom: usize, position: &Vector3<f64>) -> Self {
        let species = crystal.species[crystal.structure.atoms[atom].species].clone();
        Self { species, role: AtomRole::Host, position: (*position).into(), to: None }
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
