//! Whether some cells follow each other along a path, and each atom's way along it. No crystal is needed to tell.

use crate::math::largest;
use crate::runs::{Calculation, Snapshot};

/// In Å. No atom goes further from one image to the next.
const LONGEST_STEP: f64 = 3.5;
/// In Å. An atom that goes less far in all has only relaxed.
const SHORTEST_JUMP: f64 = 0.25;
/// In Å. An atom that is nearer to where another one was has taken its place.
const SAME_PLACE: f64 = 0.5;
/// The cell of a band may change by this part of its size.
const CELL_CHANGE: f64 = 0.05;

/// The same calculations with each atom under one index throughout, and never wrapped into the cell. `None` unless they have
/// the same atoms in the same cell.
pub fn tracked(calculations: &[&Calculation]) -> Option<Vec<Calculation>> {
    let mut images = vec![(*calculations.first()?).clone()];
    for &next in &calculations[1..] {
        let last = &images[images.len() - 1].atoms;
        let is_alike = (next.atoms.lattice - last.lattice).amax() <= CELL_CHANGE * last.lattice.amax();
        if !is_alike || next.atoms.composition() != last.composition() {
            return None;
        }
        let step = |(own, partner): (usize, usize)| {
            last.positions[own] + Snapshot::offset(&last.positions[own], &next.atoms.positions[partner])
        };
        let positions = partners(last, &next.atoms).into_iter().enumerate().map(step).collect();
        let atoms = Snapshot { lattice: next.atoms.lattice, species: last.species.clone(), positions };
        images.push(Calculation { atoms, ..next.clone() });
    }
    Some(images)
}

/// For each atom of one image, its index in the next. That is the same index, unless the order has plainly changed, as when the ends
/// of a band were relaxed apart from it. Each atom then takes the nearest one of its species that is free.
fn partners(last: &Snapshot, next: &Snapshot) -> Vec<usize> {
    let count = last.positions.len();
    let distance = |own: usize, other: usize| match last.species[own] == next.species[other] {
        true => (last.lattice * Snapshot::offset(&last.positions[own], &next.positions[other])).norm(),
        false => f64::INFINITY,
    };
    let is_replaced = |own: &usize| {
        distance(*own, *own) > 2.0 * SAME_PLACE && (0..count).any(|other| distance(*own, other) < SAME_PLACE)
    };
    if last.species == next.species && (0..count).filter(is_replaced).nth(1).is_none() {
        return (0..count).collect();
    }
    let nearest = |own: usize, is_taken: &[bool]| {
        (0..count)
            .filter(|&other| !is_taken[other])
            .min_by(|&a, &b| distance(own, a).total_cmp(&distance(own, b)))
            .unwrap_or(own)
    };
    let (mut is_taken, mut partners) = (vec![false; count], vec![0; count]);
    // Those that have stayed where they were choose first.
    let gaps: Vec<(usize, f64)> =
        (0..count).map(|own| (own, distance(own, nearest(own, &is_taken)))).collect();
    for (own, _) in crate::math::order::sorted_by_key(&gaps, |&(_, gap)| crate::math::order::real(gap)) {
        partners[own] = nearest(own, &is_taken);
        is_taken[partners[own]] = true;
    }
    partners
}

/// How far an atom goes from each of some tracked images to the next, in Å.
fn steps(images: &[Calculation], atom: usize) -> impl Iterator<Item = f64> {
    images.windows(2).map(move |pair| {
        (pair[0].atoms.lattice * (pair[1].atoms.positions[atom] - pair[0].atoms.positions[atom])).norm()
    })
}

/// The longest step of any atom, in Å.
pub fn longest_step(images: &[Calculation]) -> f64 {
    largest((0..images[0].atoms.positions.len()).flat_map(|atom| steps(images, atom)))
}

/// Each image's distance from the first, through the coordinates of all the atoms, in Å.
pub fn distances(images: &[Calculation]) -> Vec<f64> {
    let mut squares = vec![0.0; images.len()];
    for atom in 0..images[0].atoms.positions.len() {
        squares[1..].iter_mut().zip(steps(images, atom)).for_each(|(square, step)| *square += step * step);
    }
    let add = |sum: &mut f64, square: &f64| {
        *sum += square.sqrt();
        Some(*sum)
    };
    squares.iter().scan(0.0, add).collect()
}

/// Whether the atom that goes furthest does so in several steps, through a place where no other atom was. Unrelated states in
/// numbered folders fail this, since from one to the next an atom either stays or goes all the way to a site.
pub fn is_path(images: &[Calculation]) -> bool {
    let [first, between @ .., _] = images else { return false };
    let Snapshot { lattice, positions, .. } = &first.atoms;
    let length = |atom: usize| steps(images, atom).sum::<f64>();
    let Some(mover) = (0..positions.len()).max_by(|&a, &b| length(a).total_cmp(&length(b))) else {
        return false;
    };
    let is_between_places = |image: &Calculation| {
        let gap = |other: usize| {
            (lattice * Snapshot::offset(&positions[other], &image.atoms.positions[mover])).norm()
        };
        (0..positions.len()).all(|other| other == mover || gap(other) > SAME_PLACE)
    };
    length(mover) > SHORTEST_JUMP
        && largest(steps(images, mover)) <= (0.9 * length(mover)).min(LONGEST_STEP)
        && between.iter().any(is_between_places)
}
