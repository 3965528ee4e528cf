//! The cage of atoms around a point, and the name that it gives a void.

use nalgebra::Vector3;

use super::neighbours::Sites;
use super::structure::Structure;
use crate::math::order::{real, sorted_by_key};

/// A cage has no more atoms.
const LARGEST_CAGE: usize = 12;
/// Atoms further than the nearest by less than this factor are as near.
const AS_NEAR: f64 = 1.1;
/// The cosine between two atoms on opposite sides: 150°.
const OPPOSITE: f64 = -0.866;
/// The cosine between neighbours in a ring of six is above this, and in an octahedron below: 70°.
const IN_RING: f64 = 0.342;

/// As in `octahedral` or `5-fold`. In a compound, a cage with no name may have one among the atoms of the nearest species
/// alone, as a void between oxygens has.
pub fn void_name(point: &Vector3<f64>, structure: &Structure) -> String {
    let atoms = Sites::of_all(structure);
    let nearest_species = structure.atoms[atoms.nearest(point).0.node].species;
    let (of_all, of_one) = (cage(point, &atoms), cage(point, &Sites::of(structure, nearest_species)));
    let name = cage_name(&of_all, structure.dimension).or(cage_name(&of_one, structure.dimension));
    name.map_or_else(|| format!("{}-fold", of_all.len()), str::to_owned)
}

/// How many atoms of other species cage the atom at a point; `None` in an element.
pub fn coordination_number(point: &Vector3<f64>, structure: &Structure) -> Option<usize> {
    let atoms = Sites::of_all(structure);
    let own = structure.atoms[atoms.nearest(point).0.node].species;
    let others = structure.atoms.iter().filter(|atom| atom.species != own).map(|atom| atom.position);
    let others = Sites { positions: others.collect(), ..atoms };
    (!others.positions.is_empty()).then(|| cage(point, &others).len())
}

fn cage_name(cage: &[Vector3<f64>], dimension: usize) -> Option<&'static str> {
    let cosines = |own: usize| {
        let others = (0..cage.len()).filter(move |&other| other != own);
        others.map(|other| cage[own].dot(&cage[other])).collect::<Vec<f64>>()
    };
    let each_has =
        |wanted: &dyn Fn(f64) -> bool| (0..cage.len()).all(|own| cosines(own).into_iter().any(wanted));
    let is_centred = each_has(&|cosine| cosine < OPPOSITE);
    Some(match cage.len() {
        2 if is_centred => "crowdion",
        3 => "trigonal",
        4 if is_centred => "square",
        4 if dimension == 3 => "tetrahedral",
        5 if dimension == 3 => "hexahedral",
        6 if !is_centred && dimension == 3 => "prismatic",
        6 if each_has(&|cosine| cosine > IN_RING) && is_flat(cage) => "hexagonal",
        6 if dimension == 3 => "octahedral",
        8 if is_centred && dimension == 3 => "cubic",
        _ => return None,
    })
}

/// Unit vectors to the atoms of the cage. It ends at the widest gap in their distances, so that the octahedral void of bcc
/// has six though two are much the nearest. But four nearest atoms that surround the point are a cage, as in diamond.
fn cage(point: &Vector3<f64>, atoms: &Sites) -> Vec<Vector3<f64>> {
    let mut vectors = Vec::new();
    let mut radius = 1.2 * atoms.nearest(point).1.max(0.5);
    while vectors.len() <= LARGEST_CAGE {
        vectors.clear();
        atoms.around(point, radius, |site, cell, _| {
            vectors.push(atoms.lattice * (atoms.positions[site] + cell.cast::<f64>() - point));
        });
        radius *= 1.5;
    }
    let vectors = sorted_by_key(&vectors, |vector| real(vector.norm()));
    let gap = |count: usize| vectors[count].norm() / vectors[count - 1].norm();
    let directions = |count: usize| vectors[..count].iter().map(Vector3::normalize).collect::<Vec<_>>();
    let is_tetrahedron = vectors[3].norm() < AS_NEAR * vectors[0].norm()
        && gap(4) > AS_NEAR
        && directions(4).iter().sum::<Vector3<f64>>().norm() < 0.5
        && !is_flat(&directions(4));
    let widest =
        (1..=LARGEST_CAGE).fold(1, |best, count| if gap(count) > gap(best) + 1e-6 { count } else { best });
    directions(if is_tetrahedron { 4 } else { widest })
}

/// Whether unit vectors lie near one plane, as those of a puckered ring do.
fn is_flat(directions: &[Vector3<f64>]) -> bool {
    // The determinant of their second moment is 1/27 if they point all ways alike, and 0 in a plane.
    let moment: nalgebra::Matrix3<f64> = directions.iter().map(|own| own * own.transpose()).sum();
    (moment / directions.len() as f64).determinant() < 0.5 / 27.0
}
