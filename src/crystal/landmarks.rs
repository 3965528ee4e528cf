//! The few atoms of a large cell whose surroundings are like no others', such as the neighbours of a vacancy.
//!
//! The symmetry search tries each rotation with each shift that takes one atom of the rarest species to another,
//! and drops it at the first atom that finds no partner. In a supercell with a vacancy, every such operation fits
//! all atoms but one, so N atoms cost 48 N²/2 look-ups. If the vacancy's neighbours are given a species of their own,
//! a handful of shifts is left to try.
//!
//! That loses no operation. One that holds within the tolerance changes each distance by a few tolerances at most,
//! so it cannot take a neighbour across a wider gap in the cell's distances. Those gaps divide the neighbours into
//! shells, and the operation keeps the contents of each shell around each atom.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::neighbours::Sites;
use super::structure::InputCell;

/// In a smaller cell, the search is quick as it is.
const FEWEST_ATOMS: usize = 200;
/// Landmarks are worth having if the rarest species has this many times more atoms.
const LEAST_GAIN: usize = 4;
/// A gap between shells, in tolerances: one for each end of a pair, and one for each lattice vector's strain.
const GAP: f64 = 5.0;
/// Distances are put in bins, of which this many make a gap.
const BINS_PER_GAP: usize = 4;
/// However small the tolerance.
const MOST_BINS: f64 = 4096.0;
/// Surroundings reach this far, in units of the side of an atom's share of the cell: about 30 neighbours.
const REACH: f64 = 1.9;
/// Atoms have more neighbours than this in reach only if nearly all the cell is vacuum. Then none are marked.
const MOST_NEIGHBOURS: usize = 300;

/// The indices of the atoms with the rarest surroundings, or none if marking them would gain little.
///
/// `sites` has the input's atoms in a reduced cell.
pub fn landmarks(input: &InputCell, sites: &Sites) -> Vec<usize> {
    let count = input.atoms.len();
    if count <= FEWEST_ATOMS {
        return Vec::new();
    }
    let species: Vec<u64> = input.atoms.iter().map(|atom| atom.0 as u64).collect();
    let most = rarest(&species).len() / LEAST_GAIN;
    if most == 0 {
        return Vec::new();
    }
    let height = if sites.dimension == 2 { sites.lattice[(2, 2)] } else { 1.0 };
    let share = (sites.lattice.determinant() / height).abs() / count as f64;
    let radius = REACH * share.powf(1.0 / sites.dimension as f64);
    let found = rarest(&surroundings(sites, &species, radius, GAP * input.tolerance).unwrap_or_default());
    let is_one_species = found.iter().all(|&atom| species[atom] == species[found[0]]);
    if found.len() <= most && is_one_species { found } else { Vec::new() }
}

/// For each atom, a hash of its species and of those in each shell around it. Should two unlike atoms get one
/// hash, every operation still keeps the set of those that have it.
fn surroundings(sites: &Sites, species: &[u64], radius: f64, gap: f64) -> Option<Vec<u64>> {
    let width = (gap / BINS_PER_GAP as f64).max(radius / MOST_BINS);
    let mut occupied = vec![false; (radius / width) as usize];
    let mut neighbours = Vec::new();
    for (atom, position) in sites.positions.iter().enumerate() {
        sites.around(position, radius, |other, _, distance| {
            let bin = (distance / width) as usize;
            if let Some(slot) = occupied.get_mut(bin) {
                *slot = true;
                neighbours.push((atom, other, bin));
            }
        });
        if neighbours.len() > MOST_NEIGHBOURS * species.len() {
            return None;
        }
    }
    let shells = shells(&occupied);
    let mut hashes = species.to_vec();
    for (atom, other, bin) in neighbours {
        if let Some(shell) = shells.get(bin) {
            // The product keeps the sum from being linear in the shells and species.
            let hash = FxBuildHasher.hash_one((shell, species[other]));
            hashes[atom] = hashes[atom].wrapping_add(hash.wrapping_mul(hash | 1));
        }
    }
    Some(hashes)
}

/// The shell of each bin, up to the last gap. What lies past it may go on beyond the radius, and is left out.
fn shells(occupied: &[bool]) -> Vec<usize> {
    let (mut shells, mut shell, mut empty_bins) = (Vec::new(), 0, 0);
    for (bin, &is_occupied) in occupied.iter().enumerate() {
        empty_bins = if is_occupied { 0 } else { empty_bins + 1 };
        if empty_bins == BINS_PER_GAP {
            shells.resize(bin, shell);
            shell += 1;
        }
    }
    shells
}

/// The indices that have the least common value. Of several such values, the first.
fn rarest(values: &[u64]) -> Vec<usize> {
    let mut counts = FxHashMap::<u64, usize>::default();
    values.iter().for_each(|&value| *counts.entry(value).or_default() += 1);
    let least = values.iter().min_by_key(|&value| counts[value]);
    (0..values.len()).filter(|&index| Some(&values[index]) == least).collect()
}

#[cfg(test)]
mod tests {
    use nalgebra::{Matrix3, Vector3};

    use super::*;

    /// Of a simple cubic cell of 7³ sites 3 Å apart, each moved by up to 0.001 Å, without the first `missing`.
    fn of_cube(missing: usize) -> Vec<usize> {
        let position = |k: usize| {
            let noise = 0.001 / 21.0 * (k as f64).sin();
            Vector3::new(k % 7, k / 7 % 7, k / 49).map(|index| index as f64 / 7.0) + Vector3::x() * noise
        };
        let (lattice, positions) = (Matrix3::identity() * 21.0, (missing..343).map(position));
        let atoms = positions.clone().map(|position| (0, position)).collect();
        let input = InputCell { dimension: 3, lattice, atoms, tolerance: 0.002 };
        landmarks(&input, &Sites { dimension: 3, lattice, positions: positions.collect() })
    }

    #[test]
    fn a_vacancy_has_its_six_neighbours_and_a_perfect_cell_has_none() {
        assert_eq!(of_cube(1), [1, 6, 7, 42, 49, 294].map(|site| site - 1));
        assert!(of_cube(0).is_empty());
    }
}
