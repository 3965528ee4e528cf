//! From finished runs to a document. A run is known by its geometry alone, in these steps:
//!
//! | Step | Finds |
//! |---|---|
//! | [`series`] | which outputs are the images of one band |
//! | [`inference`] | the crystal, if there is no document |
//! | [`fitting`] | how each cell lies on the crystal |
//! | [`cast`] | which foreign atom is the solute, and which defect the runs are about |
//! | [`sightings`] | the state or the jump that each run shows |
//! | [`adoption`] | a document that has a class for each of them |
//! | [`measuring`] | each class's numbers, from differences of total energies |
//! | [`writing`] | the document with those numbers, and what it still lacks |

mod adoption;
mod bands;
mod barriers;
mod cast;
mod dipoles;
mod fitting;
mod host;
mod inference;
mod measuring;
mod novel;
mod paths;
mod series;
mod setting;
mod shapes;
mod sightings;
mod table;
mod vineyard;
mod writing;

use self::host::Host;
use self::table::Table;
use super::planning::check_dimension;
use super::{Output, RunsRead};
use crate::Result;
use crate::document::Problem;
use crate::solver::Solver;

/// A document with the crystal of the perfect cell among some outputs, and nothing else.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn bare_crystal(solver: &mut Solver, outputs: &[Output]) -> Result<Problem> {
    let mut table = Table::default();
    let series = series::arrange(outputs, &mut table);
    table.check_any_left()?;
    inference::bare_crystal(solver, &series, &mut table)
}

pub(crate) fn read(solver: &mut Solver, problem: Option<&Problem>, outputs: &[Output]) -> Result<RunsRead> {
    let mut table = Table::default();
    let series = series::arrange(outputs, &mut table);
    table.check_any_left()?;
    let given = match problem {
        Some(problem) => problem.clone(),
        None => inference::bare_crystal(solver, &series, &mut table)?,
    };
    solver.analyze(&given)?;
    let geometry = given.names_defect().then(|| solver.kept.geometry(&given)).transpose()?;
    let crystal = geometry
        .as_ref()
        .map_or_else(|| solver.kept.usable_crystal(&given.crystal), |own| Ok(own.crystal.clone()))?;
    check_dimension(crystal.structure.dimension)?;

    let host = Host::new(crystal, &series)?;
    let fitted = fitting::fit_all(&host, series, &mut table);
    table.check_any_left()?;
    let cast = cast::Cast::new(&host, &given, geometry.as_deref(), &fitted);
    let sightings = sightings::Sightings::new(&host, &cast, geometry.as_deref(), &fitted, &mut table);
    table.check_any_left()?;

    let adopted = adoption::adopt(solver, &host, &cast, &given, &sightings, &mut table)?;
    let measured = measuring::measure(&adopted, &sightings, &mut table)?;
    table.check_any_left()?;
    let (problem, missing) = writing::write(solver, &adopted, &measured, &sightings, &mut table)?;
    let (runs, warnings) = table.finish();
    Ok(RunsRead { problem, runs, missing, other_files: 0, warnings })
}
