//! The document's crystal: its checks, and positions to and from its cell.

pub(crate) mod lengths;
mod near_symmetry;

use nalgebra::{Matrix3, Vector3};

use self::lengths::wrong_unit;
use self::near_symmetry::{NearSymmetry, stays_too_large};
use super::network::too_many_sites;
use super::problem::{Crystal, Position};
use super::settings::{brief, within};
use crate::crystal::{InputCell, Location, Sites, Structure, Vacuum, repeats};
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::math::largest;
use crate::math::reduction::{reduce, unimodular_inverse};

/// In Å.
pub const DEFAULT_TOLERANCE: f64 = 0.002;
/// Idealising is reported when it moves something this far, in Å.
const NOTICEABLE: f64 = 2e-4;
/// The longest reduced lattice vector over the shortest.
const MOST_ASPECT: f64 = 2e3;
/// The volume over the product of the lengths, below which rounding decides the lattice.
const FLATTEST: f64 = 1e-8;

/// A position names a point this close, in Å: enough for three decimals in a cell of 30 Å.
const NAMING_DISTANCE: f64 = 0.03;
/// A point is at most this many primitive cells away, so that sums of cells fit in 32 bits.
const FURTHEST_CELL: i32 = 100_000_000;

/// A checked crystal with its symmetry.
pub struct IdealCrystal {
    /// As it was given.
    pub given: Crystal,
    pub structure: Structure,
    /// Names, by index.
    pub species: Vec<String>,
    /// In Å: the one asked for, or the search's own if that was larger.
    pub tolerance: f64,
    /// The shortest distance between two atoms, in Å.
    pub shortest: f64,
    pub vacuum: Vacuum,
    /// Looked for only if the document states no tolerance.
    pub near_symmetry: Option<NearSymmetry>,
    /// Whether it has been given the symmetry that it only nearly has.
    is_loosened: bool,
    pub warnings: Vec<Warning>,
    to_document: Matrix3<f64>,
}

impl IdealCrystal {
    pub fn new(crystal: &Crystal) -> Result<Self> {
        let (input, species) = input_cell(crystal)?;
        let shortest = shortest_distance(&input)?;
        let Some(structure) = Structure::new(&input) else {
            let message = "No consistent space group fits the cell at this tolerance. Try one a few times larger if the \
                           positions are noisy, or ten times smaller if they are exact.";
            return Self::loosened(crystal, None).ok_or_else(|| Error::invalid("crystal.tolerance", message));
        };
        let mut ideal = Self::of_structure(crystal, structure, species, input.tolerance, shortest);
        if repeats::has_defect(&ideal.structure, shortest) {
            let message = "The cell looks like a supercell with a vacancy or a solute in it, and is taken as a crystal \
                           that has one in every cell. Unless that is meant, give the perfect host.";
            ideal.warnings.push(Warning::new("crystal.sites", message));
        } else if crystal.tolerance.is_none() {
            ideal.near_symmetry = NearSymmetry::search(&input, shortest, Some(&ideal.structure));
            // It explains the others, so it comes first.
            ideal.warnings.splice(..0, ideal.near_symmetry.as_ref().map(|near| near.offer(&ideal.structure)));
        }
        Ok(ideal)
    }

    /// The crystal with the symmetry that it nearly has, for a cell that cannot be solved as it stands. The first
    /// warning says so. `None` if the document states a tolerance, or the species `wanted` has too many sites anyway.
    pub fn loosened(crystal: &Crystal, wanted: Option<&str>) -> Option<Self> {
        let (input, species) = input_cell(crystal).ok().filter(|_| crystal.tolerance.is_none())?;
        let shortest = shortest_distance(&input).ok()?;
        let wanted = species.iter().position(|name| Some(name.as_str()) == wanted);
        if wanted.is_some_and(|wanted| stays_too_large(&input, shortest, wanted)) {
            return None;
        }
        let near = NearSymmetry::search(&input, shortest, None)?;
        let warning = near.taken();
        let mut ideal = Self::of_structure(crystal, near.structure, species, near.tolerance, shortest);
        ideal.warnings.insert(0, warning);
        ideal.is_loosened = true;
        Some(ideal)
    }

    fn of_structure(
        given: &Crystal,
        structure: Structure,
        species: Vec<String>,
        tolerance: f64,
        shortest: f64,
    ) -> Self {
        let mut warnings = Vec::new();
        if structure.tolerance != tolerance {
            let message = format!(
                "No consistent space group fits within {} Å, so the search took {} Å, and found {}. If that is not \
                 the crystal's group, give another tolerance.",
                brief(tolerance),
                brief(structure.tolerance),
                structure.symbol
            );
            warnings.push(Warning::new("crystal.tolerance", message));
        }
        if structure.moved > NOTICEABLE {
            let message = format!(
                "Imposing the symmetry of {} moved atoms or lattice vectors by up to {:.4} Å. If that distortion is \
                 real, lower crystal.tolerance.",
                structure.symbol, structure.moved
            );
            warnings.push(Warning::new("crystal", message));
        }
        warnings.extend(wrong_unit(&structure, &species, shortest));
        Self {
            given: given.clone(),
            species,
            tolerance: tolerance.max(structure.tolerance),
            shortest,
            vacuum: Vacuum::of(&structure, shortest),
            near_symmetry: None,
            is_loosened: false,
            warnings,
            to_document: structure.from_document.try_inverse().unwrap_or_default(),
            structure,
        }
    }

    /// Whether there is only one symmetry that it could be taken to have.
    pub fn is_settled(&self) -> bool {
        self.near_symmetry.is_none() && !self.is_loosened
    }

    /// Adds to a refusal that the cell's low symmetry may be its cause.
    pub fn blame_symmetry(&self, mut refusal: Error) -> Error {
        if let Some(NearSymmetry { tolerance, structure }) = &self.near_symmetry {
            refusal.message += &format!(
                " But first check the symmetry: the cell is {}, and with crystal.tolerance at {tolerance} it is {}.",
                self.structure.symbol, structure.symbol
            );
        }
        refusal
    }

    /// A position of the document, in the primitive cell.
    pub fn primitive_position(&self, position: &[f64], path: impl Fn() -> String) -> Result<Vector3<f64>> {
        Ok(self.structure.from_document * coordinates(position, self.structure.dimension, path)?)
    }

    /// The index of a species that the field at `path` names.
    pub fn species_named(&self, name: &str, path: &str) -> Result<usize> {
        self.species.iter().position(|own| own == name).ok_or_else(|| {
            let names: Vec<&str> = self.species.iter().take(12).map(String::as_str).collect();
            Error::invalid(
                path,
                format!("The crystal has no such species. Choose one of: {}.", names.join(", ")),
            )
        })
    }

    /// How near a position must be to a point to name it, in Å.
    pub fn naming_distance(&self) -> f64 {
        NAMING_DISTANCE.max(3.0 * self.tolerance).min(self.shortest / 3.0)
    }

    /// The one of some `sites` that a position of the document names. `species` is theirs.
    pub fn site_among(
        &self,
        sites: &Sites,
        species: &str,
        position: &[f64],
        path: &dyn Fn() -> String,
    ) -> Result<Location> {
        let (site, miss) = sites.nearest(&self.primitive_position(position, path)?);
        if miss > self.naming_distance() {
            let nearest: Vec<String> =
                self.document_position(&sites.position(&site)).into_iter().map(brief).collect();
            let message = format!(
                "No {species} site is here; one is {miss:.3} Å away, at [{}]. Give fractional coordinates in the document's cell.",
                nearest.join(", ")
            );
            return Err(Error::invalid(path(), message));
        }
        check_cell(site, path)
    }

    /// A position of the primitive cell, as the document would give it.
    pub fn document_position(&self, position: &Vector3<f64>) -> Position {
        tidy(&(self.to_document * position), self.structure.dimension)
    }
}

/// Refuses a location so far away that sums of cells would overflow.
pub fn check_cell(location: Location, path: &dyn Fn() -> String) -> Result<Location> {
    if location.cell.iter().all(|cell| (-FURTHEST_CELL..=FURTHEST_CELL).contains(cell)) {
        return Ok(location);
    }
    Err(Error::too_large(path(), "It is too far from the cell. Give a nearer member of its class."))
}

/// Refuses a crystal in which a species, or every species, is sure to have too many sites. On such a cell the
/// symmetry search would take many seconds.
pub fn check_site_count(crystal: &Crystal, species: Option<&str>) -> Result<()> {
    if crystal.sites.len() <= limits::SITES {
        return Ok(());
    }
    let (input, names) = input_cell(crystal)?;
    let shortest = shortest_distance(&input)?;
    let too_many = |index| repeats::is_larger_than(&input, shortest, index, limits::SITES);
    let refused = match species {
        Some(species) => names.iter().position(|name| name == species).is_some_and(too_many),
        None => (0..names.len()).all(too_many),
    };
    if refused { Err(too_many_sites()) } else { Ok(()) }
}

/// With the names of its species.
fn input_cell(crystal: &Crystal) -> Result<(InputCell, Vec<String>)> {
    let tolerance = crystal.tolerance.unwrap_or(DEFAULT_TOLERANCE);
    within(tolerance, 1e-10..=1.0, || "crystal.tolerance".into(), "a distance in Å from 1e-10 to 1")?;
    let (dimension, lattice) = lattice(&crystal.lattice)?;
    let mut species = Vec::new();
    let atoms = atoms(crystal, dimension, &mut species)?;
    Ok((InputCell { dimension, lattice, atoms, tolerance }, species))
}

/// Coordinates without the rounding that a change of cell leaves.
pub fn tidy(position: &Vector3<f64>, dimension: usize) -> Position {
    let nearest = |value: f64, steps: f64| {
        Some((value * steps).round() / steps).filter(|round| (round - value).abs() < 2e-14)
    };
    position
        .iter()
        .take(dimension)
        .map(|&value| nearest(value, 48.0).or(nearest(value, 1e10)).unwrap_or(value) + 0.0)
        .collect()
}

fn coordinates(position: &[f64], dimension: usize, path: impl Fn() -> String) -> Result<Vector3<f64>> {
    if position.len() != dimension {
        let message = format!(
            "Give {dimension} fractional coordinates, one for each lattice vector, not {}.",
            position.len()
        );
        return Err(Error::invalid(path(), message));
    }
    let mut vector = Vector3::zeros();
    for (slot, &value) in vector.iter_mut().zip(position) {
        *slot = within(
            value,
            -limits::COORDINATE..=limits::COORDINATE,
            &path,
            "a fractional coordinate near the cell",
        )?;
    }
    Ok(vector)
}

/// The dimension, and the vectors as columns. A plane gets a third vector longer than any that symmetry could mix it with.
fn lattice(rows: &[Vec<f64>]) -> Result<(usize, Matrix3<f64>)> {
    let (dimension, refuse) = (rows.len(), |message: &str| Err(Error::invalid("crystal.lattice", message)));
    if !(2..=3).contains(&dimension) || rows.iter().any(|row| row.len() != dimension) {
        return refuse("Give three vectors of three numbers, or two of two for a two-dimensional crystal.");
    }
    let mut lattice =
        Matrix3::from_fn(|i, j| if i.max(j) < dimension { rows[j][i] } else { f64::from(i == j) });
    let lengths = |lattice: &Matrix3<f64>| {
        lattice.column_iter().take(dimension).map(|vector| vector.norm()).collect::<Vec<_>>()
    };
    if !lengths(&lattice).iter().all(|length| (1e-2..=1e5).contains(length)) {
        return refuse("Give lattice vectors in Å, each from 0.01 to 100000 Å long.");
    }
    if lattice.determinant().abs() < FLATTEST * lengths(&lattice).iter().product::<f64>() {
        return refuse(
            "The cell has no volume. Give vectors that do not lie in one plane or along one line.",
        );
    }
    let reduced = lengths(&(lattice * reduce(&lattice.tr_mul(&lattice), dimension)));
    let longest = largest(reduced.iter().copied());
    if reduced.iter().any(|length| length * MOST_ASPECT < longest) {
        return refuse(&format!(
            "The cell is almost flat: over {MOST_ASPECT} times longer one way than another. Check its vectors."
        ));
    }
    if dimension == 2 {
        lattice[(2, 2)] = 1.7 * longest;
    }
    Ok((dimension, lattice))
}

fn atoms(crystal: &Crystal, dimension: usize, names: &mut Vec<String>) -> Result<Vec<(usize, Vector3<f64>)>> {
    let count = crystal.sites.len();
    if count == 0 {
        return Err(Error::invalid("crystal.sites", "Give at least one site."));
    }
    if count > limits::ATOMS {
        let message =
            format!("There are {count} atoms; the limit is {}. Give a smaller cell.", limits::ATOMS);
        return Err(Error::too_large("crystal.sites", message));
    }
    let mut atoms = Vec::with_capacity(count);
    for (index, site) in crystal.sites.iter().enumerate() {
        if site.species.trim().is_empty() {
            return Err(Error::invalid(
                format!("crystal.sites[{index}].species"),
                "Give the species a name.",
            ));
        }
        let species = names.iter().position(|name| *name == site.species).unwrap_or_else(|| {
            names.push(site.species.clone());
            names.len() - 1
        });
        atoms.push((
            species,
            coordinates(&site.position, dimension, || format!("crystal.sites[{index}].position"))?,
        ));
    }
    Ok(atoms)
}

/// Refuses atoms that the tolerance cannot tell apart.
fn shortest_distance(input: &InputCell) -> Result<f64> {
    let change = reduce(&input.lattice.tr_mul(&input.lattice), input.dimension);
    let (lattice, into_reduced) = (input.lattice * change, unimodular_inverse(&change));
    let mut earlier = Sites { dimension: input.dimension, lattice, positions: Vec::new() };
    let mut shortest = lattice.column_iter().map(|vector| vector.norm()).fold(f64::INFINITY, f64::min);
    for (index, (_, position)) in input.atoms.iter().enumerate() {
        let (Location { node: other, .. }, distance) = earlier.nearest(&(into_reduced * position));
        if distance <= (2.0 * input.tolerance).clamp(1e-3, 0.02) {
            let message = format!(
                "It is on top of site {other}, counting from 0, or of a periodic copy of it. Remove one of them."
            );
            return Err(Error::invalid(format!("crystal.sites[{index}].position"), message));
        }
        earlier.positions.push(into_reduced * position);
        shortest = shortest.min(distance);
    }
    if 4.0 * input.tolerance > shortest {
        let message =
            format!("Atoms are {} Å apart. Give a tolerance below a quarter of that.", brief(shortest));
        return Err(Error::invalid("crystal.tolerance", message));
    }
    Ok(shortest)
}
