//! The crystal, from the perfect cell among some runs.

use super::fitting::Fit;
use super::host::Host;
use super::series::Series;
use super::table::Table;
use crate::document::ideal::{IdealCrystal, tidy};
use crate::document::{Crystal, Problem, Site};
use crate::editing::network::without_network;
use crate::math::order::{real, sorted_by_key};
use crate::runs::Snapshot;
use crate::solver::Solver;
use crate::{Error, Result};

/// So many kinds of cell are looked at.
const MOST_CANDIDATES: usize = 24;

/// A document with a primitive cell and nothing else. A folder may also hold the solute's own crystal, or a molecule, so the
/// host is the perfect cell that most of the runs fit.
pub fn bare_crystal(solver: &mut Solver, series: &[Series], table: &mut Table) -> Result<Problem> {
    let most_atoms = series.iter().map(|own| own.images[0].atoms.positions.len()).max().unwrap_or(0);
    let mut best: Option<(usize, Crystal, &Series)> = None;
    for candidate in candidates(series) {
        let Some(primitive) = primitive_cell(solver, &candidate.images[0].atoms, most_atoms) else {
            continue;
        };
        let Ok(host) = solver.kept.usable_crystal(&primitive).and_then(|crystal| Host::new(crystal, series))
        else {
            continue;
        };
        let fitting = series.iter().filter(|own| Fit::find(&host, &own.images[0].atoms).is_some()).count();
        let is_better = |(most, known, _): &(usize, Crystal, _)| {
            (fitting, known.sites.len()) > (*most, primitive.sites.len())
        };
        if best.as_ref().is_none_or(is_better) {
            best = Some((fitting, primitive, candidate));
        }
    }
    let Some((_, crystal, source)) = best else {
        let message = "No run is a perfect cell, so the crystal is not known. Add that run, or name the crystal's structure file or document too.";
        return Err(Error::invalid("crystal", format!("{message} {}", table.commonest_doubts()).trim_end()));
    };
    table.give(source.row, "the crystal".to_owned());
    Ok(without_network(crystal))
}

/// The lowest run of each composition.
fn candidates(series: &[Series]) -> Vec<&Series> {
    let states: Vec<&Series> = series.iter().filter(|own| own.images.len() == 1).collect();
    let mut distinct: Vec<&Series> = Vec::new();
    for own in sorted_by_key(&states, |own| real(own.images[0].energy.unwrap_or(f64::MAX))) {
        let composition = own.images[0].atoms.composition();
        if distinct.len() < MOST_CANDIDATES
            && distinct.iter().all(|known| known.images[0].atoms.composition() != composition)
        {
            distinct.push(own);
        }
    }
    distinct
}

/// With its first atom at the origin; `None` unless the cell is perfect. A cell is perfect if it repeats a smaller one, or is
/// too small to hold a defect of the other runs.
fn primitive_cell(solver: &mut Solver, atoms: &Snapshot, most_atoms: usize) -> Option<Crystal> {
    let site = |(species, position): (&std::sync::Arc<str>, &_)| Site {
        species: species.to_string(),
        position: tidy(position, 3),
    };
    let lattice = atoms.lattice.column_iter().map(|vector| vector.iter().copied().collect()).collect();
    let crystal = Crystal {
        lattice,
        sites: atoms.species.iter().zip(&atoms.positions).map(site).collect(),
        tolerance: None,
    };
    let count = crystal.sites.len();
    let is_perfect = |ideal: &IdealCrystal| ideal.structure.atoms.len() < count || 2 * count <= most_atoms;
    let exact = solver.kept.usable_crystal(&crystal).ok().filter(|ideal| is_perfect(ideal));
    let ideal =
        exact.or_else(|| IdealCrystal::loosened(&crystal, None).filter(is_perfect).map(Into::into))?;

    let structure = &ideal.structure;
    let origin = structure.atoms[0].position;
    let site = |atom: &crate::crystal::Atom| Site {
        species: ideal.species[atom.species].clone(),
        position: tidy(&(atom.position - origin).map(|x| x - (x + 1e-9).floor()), 3),
    };
    Some(Crystal {
        lattice: structure.lattice.column_iter().map(|vector| tidy(&vector.into(), 3)).collect(),
        sites: structure.atoms.iter().map(site).collect(),
        tolerance: None,
    })
}
