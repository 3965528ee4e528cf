//! Finds the network that a file's rows speak of, and the class of each.

use nalgebra::Vector3;

use super::Row;
use crate::document::catalogue::Match;
use crate::document::lists::{self, member};
use crate::document::{ClassKind, Crystal, Member, Position, Problem, Site};
use crate::editing::network::{NetworkOptions, choose_network, cutoff_for, neighbours};
use crate::editing::shells::fit_shells;
use crate::solver::Solver;
use crate::{Result, Warning};

/// A position this near a site, in Å, means it. That covers three decimals and a slightly different relaxation.
const NEAR: f64 = 0.15;

/// Widens the problem's network until it holds the rows, and gives each row's member and class.
pub(super) fn place(
    solver: &mut Solver,
    problem: &mut Problem,
    rows: &[Row],
    warnings: &mut Vec<Warning>,
) -> Result<Vec<(Member, Match)>> {
    // The crystal is validated before its positions are used.
    neighbours(solver, &problem.crystal, None)?;
    let (mut members, mut species) = (Vec::new(), None);
    for row in rows {
        let sites = row.positions.iter().map(|position| nearest_site(&problem.crystal, position, row));
        let (sites, positions): (Vec<_>, Vec<_>) = sites.collect::<Result<_>>()?;
        let member = member(row.kind, &positions)
            .ok_or_else(|| row.place.refuse("A position is missing. Restore it."))?;
        species.get_or_insert_with(|| sites[0].species.clone());
        members.push((row.kind, member));
    }
    fit_species(solver, problem, species, warnings)?;
    fit_cutoff(solver, problem, &members, warnings)?;
    let matches = fit_shells(solver, problem, &members)?;
    let placed = rows.iter().zip(members).zip(matches);
    placed
        .map(|((row, (_, member)), found)| Ok((member, found.map_err(|error| row.place.blame(error))?)))
        .collect()
}

/// In Å.
fn distance(crystal: &Crystal, difference: impl Iterator<Item = f64>) -> f64 {
    let vector = |row: &Vec<f64>| Vector3::from_fn(|k, _| row.get(k).copied().unwrap_or(0.0));
    crystal.lattice.iter().zip(difference).map(|(row, x)| vector(row) * x).sum::<Vector3<f64>>().norm()
}

/// The atom at a position, and the exact position of that image of it.
fn nearest_site<'a>(crystal: &'a Crystal, position: &Position, row: &Row) -> Result<(&'a Site, Position)> {
    if position.len() != crystal.lattice.len() {
        return Err(row.place.refuse(format!("Give each position {} coordinates.", crystal.lattice.len())));
    }
    let offsets = |site: &'a Site| position.iter().zip(&site.position).map(|(x, y)| x - y);
    let measured =
        crystal.sites.iter().map(|site| (distance(crystal, offsets(site).map(|x| x - x.round())), site));
    let Some((off, site)) = measured.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|nearest| nearest.0 < NEAR)
    else {
        let message = format!(
            "The crystal has no atom at {position:?}. Use the cell and origin that the file was made for."
        );
        return Err(row.place.refuse(message));
    };
    let image = || site.position.iter().zip(offsets(site)).map(|(x, offset)| x + offset.round()).collect();
    Ok((site, if off < 1e-12 { position.clone() } else { image() }))
}

/// A problem with no energies yet takes the species of the rows.
fn fit_species(
    solver: &mut Solver,
    problem: &mut Problem,
    species: Option<String>,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let current = problem.network.as_ref().map(|network| network.species.clone());
    if current.is_some() && (species.is_none() || species == current || lists::all(problem).count() > 0) {
        return Ok(());
    }
    if let Some((current, species)) = current.zip(species.as_ref()) {
        let message =
            format!("The energies are for the sites of {species}, which replace those of {current}.");
        warnings.push(Warning::new("network.species", message));
    }
    choose_network(solver, problem, &NetworkOptions { species, ..NetworkOptions::default() }).map(drop)
}

fn fit_cutoff(
    solver: &mut Solver,
    problem: &mut Problem,
    members: &[(ClassKind, Member)],
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let length = |member: &Member| {
        let (from, to) = (member.from.as_ref()?, member.to.as_ref()?);
        Some(distance(&problem.crystal, from.iter().zip(to).map(|(a, b)| b - a)))
    };
    let jumps = members.iter().filter(|(kind, _)| *kind == ClassKind::VacancyJump);
    let longest = jumps.filter_map(|(_, member)| length(member)).fold(0.0, f64::max);
    if let Some(network) = problem.network.as_mut().filter(|network| longest > network.cutoff) {
        network.cutoff = cutoff_for(solver, &problem.crystal, &network.species, longest)?;
        let message =
            format!("The cutoff was raised to {} Å, to take in the file's longest jump.", network.cutoff);
        warnings.push(Warning::new("network.cutoff", message));
    }
    Ok(())
}
