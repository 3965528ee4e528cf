//! From a crystal to a problem: the choice of species, cutoff and shells.

use serde::Deserialize;

use crate::document::lists;
use crate::document::network::{LAYERED, too_many_sites};
use crate::document::{Crystal, Network, Problem, present};
use crate::solver::Solver;
use crate::solver::results::{Analysis, Neighbours};
use crate::wording::{listed, quoted};
use crate::{Code, Error, Result, Warning, limits};

/// The temperature of a new problem, in K.
pub(crate) const TEMPERATURE: f64 = 1000.0;

/// The user's choices. What is left out stays as the document has it, or is suggested.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct NetworkOptions {
    /// The species whose sites the vacancy uses; the crystal's first by default.
    #[serde(default, deserialize_with = "present")]
    pub species: Option<String>,
    /// In Å; by default the suggested one.
    #[serde(default, deserialize_with = "present")]
    pub cutoff: Option<f64>,
    /// The range of the solute's interaction, counted in jumps.
    #[serde(default, deserialize_with = "present")]
    pub shells: Option<u32>,
}

/// A tracer problem on a crystal, at 1000 K and with no energies.
///
/// # Errors
/// Those of [`Solver::analyze`], and `invalid` for a species that the crystal lacks.
pub fn problem_from_crystal(
    solver: &mut Solver,
    crystal: Crystal,
    options: &NetworkOptions,
) -> Result<Problem> {
    let mut problem = without_network(crystal);
    choose_network(solver, &mut problem, options)?;
    Ok(problem)
}

pub(crate) fn without_network(crystal: Crystal) -> Problem {
    Problem { temperatures: vec![TEMPERATURE], ..Problem::new(crystal) }
}

/// Sets a document's network, and drops with a warning the entries that no longer name a class.
///
/// # Errors
/// As for [`problem_from_crystal`].
pub(crate) fn choose_network(
    solver: &mut Solver,
    problem: &mut Problem,
    options: &NetworkOptions,
) -> Result<Vec<Warning>> {
    if problem.defect.is_some() {
        let message =
            "The document lists its own states and jumps, so it has no species, cutoff or shells to choose.";
        return Err(Error::invalid("defect", message));
    }
    let current = problem.network.clone();
    let wanted = options.species.as_deref().or(current.as_ref().map(|network| network.species.as_str()));
    let neighbours = neighbours(solver, &problem.crystal, wanted)?;
    let kept = current.filter(|network| network.species == neighbours.species).map(|network| network.cutoff);
    let cutoff = options.cutoff.or(kept).or_else(|| default_cutoff(solver, &problem.crystal, &neighbours));
    let cutoff = cutoff.ok_or_else(|| {
        let message = format!("No short jumps connect the sites of {}. Give a cutoff.", neighbours.species);
        Error::new(Code::Disconnected, "network.cutoff", message)
    })?;
    problem.network = Some(Network { species: neighbours.species, cutoff });
    if let Some(shells) = options.shells {
        let solute = problem.solute.get_or_insert_default();
        (solute.shells, solute.neighbours) = (Some(shells), None);
    }
    let before = lists::all(problem).count();
    if before > 0 {
        *problem = solver.prune(problem)?;
    }
    let dropped = before - lists::all(problem).count();
    let message = format!(
        "{dropped} of the document's {before} entries lie outside the chosen network, and were dropped."
    );
    Ok((dropped > 0).then(|| Warning::new("network", message)).into_iter().collect())
}

/// The suggested cutoff; but where layers are so far apart that it would be past a limit, the one that stays in them.
fn default_cutoff(solver: &mut Solver, crystal: &Crystal, neighbours: &Neighbours) -> Option<f64> {
    let of_layers = neighbours.shells.iter().find(|shell| shell.dimension == 2).map(|shell| shell.cutoff);
    let (Some(suggested), Some(of_layers)) = (neighbours.suggested_cutoff, of_layers) else {
        return neighbours.suggested_cutoff.or(of_layers);
    };
    let network = Some(Network { species: neighbours.species.clone(), cutoff: suggested });
    let is_too_large = suggested >= LAYERED * of_layers
        && solver.kept.is_too_large(&Problem { network, ..Problem::new(crystal.clone()) });
    Some(if is_too_large { of_layers } else { suggested })
}

/// A round cutoff that takes in jumps of some length between the sites of a species, in Å.
pub(crate) fn cutoff_for(solver: &mut Solver, crystal: &Crystal, species: &str, length: f64) -> Result<f64> {
    let shells = neighbours(solver, crystal, Some(species))?.shells;
    let round = shells.iter().find(|shell| (shell.distance - length).abs() < 0.01 && shell.cutoff > length);
    Ok(round.map_or((length * 100.0 + 1.0).round() / 100.0, |shell| shell.cutoff))
}

/// The neighbour shells of a species, named in any letter case, or of the first that can be connected.
pub(crate) fn neighbours(
    solver: &mut Solver,
    crystal: &Crystal,
    species: Option<&str>,
) -> Result<Neighbours> {
    solver.kept.check_site_count(crystal, species)?;
    let Analysis { neighbours: all, primitive, .. } = solver.analyze(&Problem::new(crystal.clone()))?;
    let found = match species {
        Some(name) => (all.iter().find(|each| each.species == name))
            .or_else(|| all.iter().find(|each| each.species.eq_ignore_ascii_case(name)))
            .or_else(|| only_one_named_after(&all, name)),
        None => all.iter().find(|each| each.suggested_cutoff.is_some()).or(all.first()),
    };
    let found = found.ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|each| each.species.clone()).collect();
        let message =
            format!("The crystal has no {}. Choose from {}.", quoted(species.unwrap_or("")), listed(&names));
        Error::invalid("network.species", message)
    })?;
    let sites = primitive.sites.iter().filter(|site| site.species == found.species).count();
    if sites > limits::SITES { Err(too_many_sites()) } else { Ok(found.clone()) }
}

/// The one species such as `Fe_host` that starts with this element, if there is just one.
fn only_one_named_after<'a>(all: &'a [Neighbours], element: &str) -> Option<&'a Neighbours> {
    let starts_with_it = |each: &&Neighbours| {
        each.species
            .split(|c: char| !c.is_ascii_alphabetic())
            .next()
            .is_some_and(|start| start.eq_ignore_ascii_case(element))
    };
    let mut named = all.iter().filter(starts_with_it);
    named.next().filter(|_| named.next().is_none())
}
