//! Warnings about a cell that seems to be in another unit than Å.

use crate::crystal::{Sites, Structure, elements};
use crate::error::Warning;

/// No two real atoms are closer than this in Å, and all neighbours are in nm.
const SHORTEST_BOND: f64 = 0.6;
/// In Å (CODATA 2018).
pub const BOHR: f64 = 0.529_177_210_903;
/// The tightest bond of a solid over the sum of its covalent radii: from 0.8 in oxoanions to 1.2 in lead.
const USUAL_BONDS: std::ops::RangeInclusive<f64> = 0.79..=1.3;
/// On their own these are held by van der Waals forces, or stand for the anions of a compound, and lie far apart.
const LOOSELY_PACKED: [&str; 14] =
    ["H", "He", "N", "O", "F", "Ne", "S", "Cl", "Ar", "Se", "Br", "Kr", "I", "Xe"];

/// `shortest` is the least distance between two atoms.
pub fn wrong_unit(structure: &Structure, species: &[String], shortest: f64) -> Option<Warning> {
    let message = if shortest < SHORTEST_BOND {
        format!(
            "Atoms are only {shortest:.3} Å apart. If the cell is in nanometres, multiply it by 10: lengths are in Å."
        )
    } else if looks_like_bohr(structure, species, shortest) {
        format!(
            "No atoms are closer than {shortest:.3} Å, nearly twice a bond between them. If the cell is in bohr, \
             multiply it by 0.529177: lengths are in Å."
        )
    } else {
        return None;
    };
    Some(Warning::new("crystal.lattice", message))
}

/// Whether the species are elements, and their tightest bond would have its usual length in bohr.
fn looks_like_bohr(structure: &Structure, species: &[String], shortest: f64) -> bool {
    let Some(radii) = species.iter().map(|name| elements::covalent_radius(name)).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let [smallest, largest] =
        [f64::min, f64::max].map(|pick| radii.iter().copied().reduce(pick).unwrap_or(0.0));
    let could_be = shortest * BOHR >= 2.0 * smallest * USUAL_BONDS.start()
        && shortest * BOHR <= 2.0 * largest * USUAL_BONDS.end();
    if !could_be || species.iter().all(|name| LOOSELY_PACKED.contains(&name.as_str())) {
        return false;
    }
    let atoms = &structure.atoms;
    let positions = atoms.iter().map(|atom| atom.position).collect();
    let sites = Sites { dimension: structure.dimension, lattice: structure.lattice, positions };
    let mut tightest = f64::INFINITY;
    for atom in atoms {
        sites.around(&atom.position, 2.0 * largest * USUAL_BONDS.end() / BOHR, |other, _, distance| {
            if distance > 0.0 {
                tightest =
                    tightest.min(distance * BOHR / (radii[atom.species] + radii[atoms[other].species]));
            }
        });
        if tightest < *USUAL_BONDS.start() {
            return false;
        }
    }
    USUAL_BONDS.contains(&tightest)
}
