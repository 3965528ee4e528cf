//! Shifts that take a cell nearly onto itself. They tell a supercell with a defect from a perfect crystal, in a
//! small part of the time that the symmetry search would take.

use nalgebra::{Matrix3, Vector3};
use rustc_hash::FxHashMap;

use super::structure::{InputCell, Structure};
use crate::math::Cell;
use crate::math::reduction::{reduce, unimodular_inverse};

/// A supercell for a defect is at least 2 × 2 × 2 cells.
const FEWEST_COPIES: usize = 8;
/// In it, a shift leaves about one atom in this many without a partner, at most.
const ATOMS_PER_MISS: usize = 10;
/// Atoms beside a defect relax by less than this part of the shortest distance.
const RELAXATION: f64 = 0.2;
/// The symmetry search may loosen its tolerance by about this factor.
const LOOSENING: f64 = 8.0;
/// Along one axis, so that an index fits.
const MOST_BINS: f64 = 1e6;

/// Whether the primitive cell must have more than `most` atoms of a species. `shortest` is the least distance
/// between two atoms.
pub fn is_larger_than(input: &InputCell, shortest: f64, species: usize, most: usize) -> bool {
    let count = input.atoms.iter().filter(|atom| atom.0 == species).count();
    let change = reduce(&input.lattice.tr_mul(&input.lattice), input.dimension);
    let into_reduced = unimodular_inverse(&change);
    let atoms = input.atoms.iter().map(|&(species, position)| (species, into_reduced * position));
    let radius = (LOOSENING * input.tolerance).min(shortest / 2.0);
    let (bins, needed) = (Bins::new(input.lattice * change, atoms.collect(), radius), count.div_ceil(most));
    let mut last_miss = (0, Vector3::zeros());
    bins.shifts(species).filter(|shift| bins.is_repeat(shift, &mut last_miss)).take(needed).count() < needed
}

/// Whether a primitive cell is many copies of a smaller one, but for a few atoms.
pub fn has_defect(structure: &Structure, shortest: f64) -> bool {
    let atoms: Vec<_> = structure.atoms.iter().map(|atom| (atom.species, atom.position)).collect();
    let mut counts = vec![0; atoms.len()];
    atoms.iter().for_each(|atom| counts[atom.0] += 1);
    let host = (0..counts.len()).max_by_key(|&species| counts[species]).unwrap_or(0);
    if counts[host] <= FEWEST_COPIES {
        return false;
    }
    let (most, needed) = (atoms.len().div_ceil(ATOMS_PER_MISS), FEWEST_COPIES - 1);
    let bins = Bins::new(structure.lattice, atoms, RELAXATION * shortest);
    let near_repeats = bins.shifts(host).filter(|shift| (1..=most).contains(&bins.misses(shift, most)));
    near_repeats.take(needed).count() == needed
}

/// Atoms on a grid, each in every bin that comes within the radius of it.
struct Bins {
    lattice: Matrix3<f64>,
    atoms: Vec<(usize, Vector3<f64>)>,
    radius: f64,
    divisions: Vector3<f64>,
    members: FxHashMap<Cell, Vec<usize>>,
}

impl Bins {
    /// The lattice is reduced, and the radius at most half of the shortest distance between atoms.
    fn new(lattice: Matrix3<f64>, atoms: Vec<(usize, Vector3<f64>)>, radius: f64) -> Self {
        let inverse = lattice.try_inverse().unwrap_or_default();
        let reach = Vector3::from_fn(|axis, _| radius * inverse.row(axis).norm());
        // A bin is wider than a sphere by more than rounding, or a sphere's ends could straddle one and miss it.
        let divisions = reach.map(|reach| (0.49 / reach).floor().clamp(1.0, MOST_BINS));
        let mut bins = Self { lattice, atoms, radius, divisions, members: FxHashMap::default() };
        for index in 0..bins.atoms.len() {
            for corner in 0..8 {
                let signs = Vector3::from_fn(|axis, _| if corner >> axis & 1 == 0 { -1.0 } else { 1.0 });
                let bin = bins.bin(&(bins.atoms[index].1 + reach.component_mul(&signs)));
                let members = bins.members.entry(bin).or_default();
                if members.last() != Some(&index) {
                    members.push(index);
                }
            }
        }
        bins
    }

    fn bin(&self, point: &Vector3<f64>) -> Cell {
        point.zip_map(&self.divisions, |x, divisions| ((x * divisions).floor().rem_euclid(divisions)) as i32)
    }

    /// From the first atom of a species to each, itself included.
    fn shifts(&self, species: usize) -> impl Iterator<Item = Vector3<f64>> {
        let own = self.atoms.iter().filter(move |atom| atom.0 == species).map(|atom| atom.1);
        let first = own.clone().next().unwrap_or_default();
        own.map(move |position| position - first)
    }

    /// An atom of a species within the radius of a point.
    fn atom_at(&self, species: usize, point: &Vector3<f64>) -> Option<usize> {
        self.members.get(&self.bin(point))?.iter().copied().find(|&other| {
            let gap = (point - self.atoms[other].1).map(|x| x - x.round_ties_even());
            self.atoms[other].0 == species && (self.lattice * gap).norm() <= self.radius
        })
    }

    /// Whether a shift takes an atom to no atom of its species.
    fn strands(&self, shift: &Vector3<f64>, atom: usize) -> bool {
        let (species, position) = self.atoms[atom];
        self.atom_at(species, &(position + shift)).is_none()
    }

    /// How many atoms a shift strands. Counting stops past `most`.
    fn misses(&self, shift: &Vector3<f64>, most: usize) -> usize {
        (0..self.atoms.len()).filter(|&atom| self.strands(shift, atom)).take(most + 1).count()
    }

    /// Whether a shift strands no atom. `last_miss` is the atom that the last one stranded, and where.
    ///
    /// One defect spoils every shift, and a search for it would take half the atoms each time. So two are tried
    /// first: that atom, which may be an extra one, and the one that goes to that place, which may be a hole.
    fn is_repeat(&self, shift: &Vector3<f64>, last_miss: &mut (usize, Vector3<f64>)) -> bool {
        let (extra, hole) = *last_miss;
        let suspects = self.atom_at(self.atoms[extra].0, &(hole - shift)).into_iter().chain([extra]);
        let stranded = suspects.chain(0..self.atoms.len()).find(|&atom| self.strands(shift, atom));
        if let Some(atom) = stranded {
            *last_miss = (atom, self.atoms[atom].1 + shift);
        }
        stranded.is_none()
    }
}
