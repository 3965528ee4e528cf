//! The runs that a document needs: which they are, in what supercell, with what atoms, and which matter most.

mod aliasing;
mod choice;
mod folders;
mod images;
mod importance;

pub use self::folders::{Folder, PERFECT, folders, title};
pub use self::images::PlacedAtom;
pub use self::importance::Importance;
use super::SupercellOptions;
use super::supercell::{Supercell, integer_rotations, turns_into};
use crate::document::Problem;
use crate::document::energies::Energies;
use crate::document::geometry::Geometry;
use crate::document::settings::within;
use crate::solver::Solver;
use crate::wording::{listed, quoted};
use crate::{Code, Error, Result, Warning, limits};

const DEFAULT_ATOMS: usize = 150;
/// A defect may add atoms, and its cell must still be within the limit on those that are read.
pub(super) const MOST_SITES: usize = limits::ATOMS - limits::STATE_SIZE;

/// One folder with its atoms.
pub struct Planned {
    pub folder: Folder,
    /// One cell for a state; for a jump, its two ends and the images between them.
    pub cells: Vec<Vec<PlacedAtom>>,
    /// `None` for a run that others are measured from, and where the document cannot be solved.
    pub importance: Option<Importance>,
}

/// All the runs to write.
pub struct Plan {
    pub supercell: Supercell,
    pub sites: usize,
    /// Whether the supercell has the crystal's whole point group.
    pub is_symmetric: bool,
    /// By index: those of the host, and then those that only the defect has.
    pub species: Vec<String>,
    /// Those that others are measured from, and then the rest by their importance.
    pub runs: Vec<Planned>,
    /// That of the ranking, in K.
    pub temperature: f64,
    pub warnings: Vec<Warning>,
}

/// Refuses a crystal that a DFT code cannot hold.
pub(super) fn check_dimension(dimension: usize) -> Result<()> {
    let message =
        "A DFT cell has three vectors. Give the layer in a three-dimensional cell, with vacuum across it.";
    if dimension == 3 { Ok(()) } else { Err(Error::new(Code::Unsupported, "crystal.lattice", message)) }
}

pub fn plan(
    solver: &mut Solver,
    problem: &Problem,
    options: &SupercellOptions,
    with_solute: bool,
) -> Result<Plan> {
    let count = |value: usize, most: usize, name: &str| {
        within(value as f64, 1.0..=most as f64, || name.into(), &format!("a whole number from 1 to {most}"))
            .map(|_| value)
    };
    let atoms = count(options.atoms.unwrap_or(DEFAULT_ATOMS), limits::ATOMS, "atoms")?;
    let images = count(options.images.unwrap_or(1), limits::IMAGES, "images")?;
    let geometry = solver.kept.geometry(problem)?;
    let structure = &geometry.crystal.structure;
    check_dimension(structure.dimension)?;
    let energies = Energies::new(&geometry, problem)?;
    let all = folders(&geometry, &energies, with_solute);

    let supercell = choice::choose(structure, atoms);
    let sites = supercell.cell_count() * structure.atoms.len();
    let mut warnings = geometry.warnings.clone();
    warnings.extend(aliasing::check(&geometry, &all, &supercell, atoms)?);
    let wanted = wanted(all, &geometry, &energies, problem, options)?;
    let cell_count = |folder: &Folder| if folder.is_band() { images + 2 } else { 1 };
    if wanted.iter().map(cell_count).sum::<usize>() * sites > limits::RUN_ATOMS {
        let message = format!(
            "The cells would hold more than the limit of {} atoms in all. Ask for fewer atoms or images, or a shorter range.",
            limits::RUN_ATOMS
        );
        return Err(Error::too_large("atoms", message));
    }
    if wanted.is_empty() {
        warnings.push(Warning::new("", "No run is missing, so no cell was written."));
    }

    let temperature = problem.temperatures.first().copied().unwrap_or(crate::editing::network::TEMPERATURE);
    let ranked = importance::of_classes(solver, problem, &geometry, &energies, temperature);
    let with_cells = |folder: Folder| Planned {
        cells: images::cells(&geometry.crystal, &supercell, &folder.figure, cell_count(&folder)),
        importance: folder.class.filter(|_| !folder.is_reference()).and_then(|class| ranked[class]),
        folder,
    };
    let mut runs: Vec<Planned> = wanted.into_iter().map(with_cells).collect();
    runs.sort_by_key(|run| {
        (!run.folder.is_reference(), std::cmp::Reverse(run.importance.map(Importance::rank)))
    });
    let is_symmetric = integer_rotations(structure)
        .iter()
        .all(|own| turns_into(own, &supercell.periods, &supercell.periods));
    Ok(Plan {
        supercell,
        sites,
        is_symmetric,
        species: geometry.species_names().to_vec(),
        runs,
        temperature,
        warnings,
    })
}

/// The folders that the options ask for.
fn wanted(
    mut all: Vec<Folder>,
    geometry: &Geometry,
    energies: &Energies,
    problem: &Problem,
    options: &SupercellOptions,
) -> Result<Vec<Folder>> {
    if let Some(only) = &options.only {
        let names: Vec<String> = all.iter().map(|folder| folder.name.clone()).collect();
        if let Some(unknown) = only.iter().find(|name| !names.contains(name)) {
            let message = format!("There is no folder {}. Choose from {}.", quoted(unknown), listed(&names));
            return Err(Error::invalid("only", message));
        }
        all.retain(|folder| only.contains(&folder.name));
    }
    all.retain(|folder| !(options.missing && folder.is_covered(geometry, energies, problem)));
    Ok(all)
}
