//! Finds the holes between a crystal's atoms.
//!
//! The centre of an empty sphere that touches four atoms, or three in a plane crystal, is a corner of their Voronoi cells.
//! Those corners are the voids. One usual site is no corner: the octahedral one of bcc, whose sphere touches only two
//! atoms. So the middle of a face counts too, if its cage is an octahedron.

use nalgebra::{Matrix3, Vector3};
use serde::Serialize;

use super::host::{Point, SAME, points_within};
use crate::crystal::Sites;
use crate::crystal::coordination::void_name;
use crate::document::Position;
use crate::document::ideal::IdealCrystal;
use crate::document::naming::tell_apart;
use crate::math::order::sorted_by_key;

/// A Voronoi cell is cut from so many neighbours. A pore that is bounded by further ones is not found.
const NEIGHBOURS: usize = 32;
/// In Å. A larger hole is vacuum or a pore, where an atom would sit on the wall and not in the middle.
const LARGEST_RADIUS: f64 = 4.0;
/// A slightly distorted cage has several corners. Those closer than this part of their radius are one void. The
/// tetrahedral and octahedral voids of bcc are 0.45 apart.
const MERGED: f64 = 0.35;
/// No more classes than this are listed.
const MOST_VOIDS: usize = 200;

/// A class of holes between the atoms.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Void {
    /// The shape of its cage, as in `octahedral`, with a letter if several have that shape.
    pub name: String,
    /// One member, in the document's cell.
    pub position: Position,
    /// To the nearest atom's centre, in Å.
    pub radius: f64,
    /// Members in the primitive cell.
    pub multiplicity: usize,
}

/// The largest first.
pub(super) fn find(crystal: &IdealCrystal) -> Vec<Void> {
    let structure = &crystal.structure;
    let atoms = Sites::of_all(structure);
    let to_fractional = structure.lattice.try_inverse().unwrap_or_default();
    let spheres: Vec<Sphere> = structure
        .distinct_atoms()
        .flat_map(|atom| spheres_touching(&(structure.lattice * atom.position), &atoms))
        .collect();

    let mut found = Sites { positions: Vec::new(), ..atoms };
    let mut voids = Vec::new();
    for Sphere { centre, radius, is_corner } in
        sorted_by_key(&spheres, |sphere| -(sphere.radius / SAME).round() as i128)
    {
        let centre = to_fractional * centre;
        if voids.len() == MOST_VOIDS
            || found.nearest(&centre).1 < MERGED * radius
            || clearance(&centre, &atoms, radius) < radius - SAME
        {
            continue;
        }
        let centre = structure.symmetrised(&centre, MERGED * radius / 2.0);
        let name = void_name(&centre, structure);
        if is_corner || name == "octahedral" {
            let mut members = structure.orbit(&centre);
            let nearest_origin = sorted_by_key(&members, |member| (member.sum() / SAME).round() as i128)[0];
            voids.push(Void {
                name,
                position: crystal.document_position(&nearest_origin),
                radius: clearance(&centre, &atoms, 2.0 * radius),
                multiplicity: members.len(),
            });
            found.positions.append(&mut members);
        }
    }
    let voids = sorted_by_key(&voids, |void| -(void.radius / SAME).round() as i128);
    let mut names: Vec<String> = voids.iter().map(|void| void.name.clone()).collect();
    tell_apart(&mut names);
    voids.into_iter().zip(names).map(|(void, name)| Void { name, ..void }).collect()
}

/// The distance from a fractional position to the nearest atom, or `most` if that is less.
fn clearance(position: &Vector3<f64>, atoms: &Sites, most: f64) -> f64 {
    let mut least = most;
    atoms.around(position, most, |_, _, distance| least = least.min(distance));
    least
}

#[derive(Clone)]
struct Sphere {
    centre: Point,
    radius: f64,
    /// Otherwise it is the middle of a face.
    is_corner: bool,
}

/// The spheres through an atom that hold none of its neighbours.
fn spheres_touching(atom: &Point, atoms: &Sites) -> Vec<Sphere> {
    let mut bonds = Vec::new();
    let mut reach = 1.0;
    while bonds.len() < NEIGHBOURS && reach < 2.0 * LARGEST_RADIUS {
        reach *= 1.25;
        bonds = points_within(atoms, atom, reach).iter().take(NEIGHBOURS).map(|other| other - atom).collect();
    }
    let mut spheres = Vec::new();
    // A centre x is as far from a neighbour b as from the atom if x · b = b²/2, and further if x · b is less.
    let mut offer = |offset: Point, is_corner: bool| {
        let is_empty = bonds.iter().all(|bond| offset.dot(bond) <= bond.norm_squared() / 2.0 + SAME);
        if is_empty && offset.norm() <= LARGEST_RADIUS {
            spheres.push(Sphere { centre: atom + offset, radius: offset.norm(), is_corner });
        }
    };
    let plane = |bond: &Point| (*bond, bond.norm_squared() / 2.0);
    for (i, first) in bonds.iter().enumerate() {
        offer(first / 2.0, false);
        for (j, second) in bonds.iter().enumerate().skip(i + 1) {
            let thirds: Vec<(Point, f64)> = if atoms.dimension == 2 {
                vec![(Point::z(), 0.0)]
            } else {
                bonds[j + 1..].iter().map(plane).collect()
            };
            for planes in thirds.into_iter().map(|third| [plane(first), plane(second), third]) {
                let normals = Matrix3::from_rows(&planes.map(|(normal, _)| normal.transpose()));
                if let Some(inverse) = normals.try_inverse().filter(|_| normals.determinant().abs() > SAME) {
                    offer(inverse * Point::from(planes.map(|(_, height)| height)), true);
                }
            }
        }
    }
    spheres
}
