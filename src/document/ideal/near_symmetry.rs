//! The symmetry that a cell nearly has, such as a relaxed one, or hcp typed with 0.866 and 0.333.

use crate::crystal::{InputCell, Structure, repeats};
use crate::error::Warning;
use crate::limits;

/// The tolerances that are tried, in Å.
const LOOSER_TOLERANCES: [f64; 5] = [0.005, 0.01, 0.02, 0.05, 0.1];
/// A real distortion is often as small as this, in Å. From here on, a group counts only if it makes sites alike.
const LIKELY_REAL: f64 = 0.1;

/// A higher symmetry, and the tolerance that gives it.
pub struct NearSymmetry {
    /// In Å.
    pub tolerance: f64,
    pub structure: Structure,
}

impl NearSymmetry {
    /// The highest group above `found`, with the least tolerance that gives it. The groups on the way there keep only
    /// what the noise happens to spare. `shortest` is the least distance between atoms, in Å.
    pub fn search(input: &InputCell, shortest: f64, found: Option<&Structure>) -> Option<Self> {
        if found.is_some_and(has_highest_point_group) {
            return None;
        }
        let tolerances: Vec<f64> =
            LOOSER_TOLERANCES.into_iter().filter(|looser| 4.0 * looser <= shortest).collect();

        // Most cells have no such symmetry, and one search of the primitive cell shows it.
        let primitive = found.map_or_else(|| input.clone(), Structure::as_input);
        let primitive = InputCell { tolerance: *tolerances.last()?, ..primitive };
        let species = 0..=input.atoms.iter().map(|atom| atom.0).max()?;
        if species.into_iter().all(|species| stays_too_large(&primitive, shortest, species)) {
            return None;
        }
        let highest = order(&Structure::new(&primitive)?);

        let mut best: Option<Self> = None;
        for &tolerance in &tolerances {
            let so_far = best.as_ref().map(|best| &best.structure).or(found);
            if so_far.is_some_and(|so_far| order(so_far) >= highest) {
                break;
            }
            let Some(structure) = Structure::new(&InputCell { tolerance, ..input.clone() }) else { continue };
            // Where the search loosens its tolerance by itself, the next one names the group more truly.
            if structure.tolerance > tolerance && tolerance < primitive.tolerance {
                continue;
            }
            let is_better = so_far.is_none_or(|so_far| match tolerance < LIKELY_REAL {
                true => order(&structure) > order(so_far),
                false => structure.distinct_sites() < so_far.distinct_sites(),
            });
            if is_better {
                best = Some(Self { tolerance, structure });
            }
        }
        best
    }

    /// Names the group, for the user to take or leave.
    pub fn offer(&self, found: &Structure) -> Warning {
        let Self { tolerance, structure } = self;
        let [given, higher] =
            [found, structure].map(|each| match structure.distinct_sites() < found.distinct_sites() {
                true => described(each),
                false => each.symbol.clone(),
            });
        let message = format!(
            "The cell is {given}, but within {tolerance} Å of {higher}. If the difference is noise or rounding, set the \
             tolerance to {tolerance}; if it is real, set it to {}.",
            super::DEFAULT_TOLERANCE
        );
        Warning::new("crystal.tolerance", message)
    }

    /// Says that the group was taken unasked.
    pub fn taken(&self) -> Warning {
        let Self { tolerance, structure } = self;
        let message = format!(
            "The cell cannot be solved as it stands, but is within {tolerance} Å of {}. The difference is taken as \
             noise, and the tolerance is set to {tolerance}.",
            described(structure)
        );
        Warning::new("crystal.tolerance", message)
    }
}

fn described(structure: &Structure) -> String {
    match structure.distinct_sites() {
        1 => format!("{} with 1 distinct site", structure.symbol),
        count => format!("{} with {count} distinct sites", structure.symbol),
    }
}

/// Operations for each atom. It grows with the point group, and as the primitive cell shrinks.
fn order(structure: &Structure) -> f64 {
    structure.operations.len() as f64 / structure.atoms.len() as f64
}

/// m-3m or 6/mmm, which noise never leaves standing.
fn has_highest_point_group(structure: &Structure) -> bool {
    matches!(structure.number, 191..=194 | 221..=230)
}

/// Whether a species has too many sites at any tolerance, as in a supercell with a defect. A search would then take
/// seconds, and help nobody.
pub fn stays_too_large(input: &InputCell, shortest: f64, species: usize) -> bool {
    // The test allows atoms eight tolerances of play, and a shift within the loosest one needs under three.
    let loosest = || InputCell { tolerance: LIKELY_REAL * 3.0 / 8.0, ..input.clone() };
    input.atoms.len() > limits::SITES && repeats::is_larger_than(&loosest(), shortest, species, limits::SITES)
}
