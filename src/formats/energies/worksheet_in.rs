//! Puts a worksheet's rows into a problem. They are matched by their geometry.

use super::dipole_columns::refuse_third_dimension;
use super::header::Header;
use super::placing::place;
use super::sheet::{Sheet, parse};
use super::{Filling, defect_sheet};
use crate::document::kinds::Role;
use crate::document::lists::{self, Entry, Numbers, tidy};
use crate::document::supply::{self, Supply};
use crate::document::{Formation, Problem};
use crate::editing::dipoles::keep_dipoles;
use crate::formats::text::fault;
use crate::solver::Solver;
use crate::solver::results::Class;
use crate::wording::quoted;
use crate::{Result, Warning};

/// Whether the text has a worksheet's header.
pub(crate) fn recognises(text: &str) -> bool {
    Header::find(text).is_some()
}

/// The problem with the sheet's rows in place of its entries for the same classes.
pub(crate) fn apply(
    solver: &mut Solver,
    problem: &Problem,
    text: &str,
    warnings: &mut Vec<Warning>,
) -> Result<Problem> {
    let sheet = parse(text, warnings)?;
    refuse_third_dimension(&sheet.rows, problem.crystal.lattice.len())?;
    let mut filled = match (sheet.is_of_defect, &problem.defect) {
        (true, _) => defect_sheet::fill(solver, problem, &sheet, warnings)?,
        (false, None) => fill_network(solver, problem, &sheet, warnings)?,
        (false, Some(_)) => {
            return Err(fault(
                1,
                "The sheet is for a vacancy on a network. Export one from this document, which has a `defect`.",
            ));
        }
    };
    // Where the sheet has columns for dipoles, an empty one means none.
    if !sheet.has_dipoles {
        keep_dipoles(solver, problem, &mut filled)?;
    }
    if let Some((numbers, line)) = sheet.formation {
        set_formation(&mut filled, numbers, line)?;
    }
    Ok(filled)
}

fn fill_network(
    solver: &mut Solver,
    problem: &Problem,
    sheet: &Sheet,
    warnings: &mut Vec<Warning>,
) -> Result<Problem> {
    let mut filling = Filling { problem: problem.clone(), places: Vec::new() };
    let placed = place(solver, &mut filling.problem, &sheet.rows, warnings)?;
    let classes = filling.analyze(solver)?.classes;
    let geometry = solver.kept.geometry(&filling.problem)?;
    let mut replaced = vec![false; classes.len()];
    placed.iter().for_each(|(_, found)| replaced[found.class] = true);
    let is_replaced = |entry: &Entry| {
        let names = |class: &Class| class.kind == entry.kind && class.entries.contains(&entry.index);
        classes.iter().position(names).is_some_and(|class| replaced[class])
    };
    lists::clear(&mut filling.problem, &is_replaced);

    // The jumps near the solute come last, because a half-filled row is interpolated from all the rest.
    let filled = sheet.rows.iter().zip(&placed).filter(|(row, _)| row.is_filled());
    let (near, rest): (Vec<_>, Vec<_>) = filled.partition(|(row, _)| row.kind.role() == Role::PairJump);
    for (row, (member, _)) in &rest {
        filling.push(row, member, row.whole_numbers(&geometry, member)?);
    }
    let classes = filling.analyze(solver)?.classes;
    let members: Vec<_> = near.iter().map(|(row, (member, _))| (row.kind, member.clone())).collect();
    for ((row, (member, _)), found) in near.iter().zip(solver.classify(&filling.problem, &members)?) {
        let found = found.map_err(|error| row.place.blame(error))?;
        // Version 1 cannot say that a number is inherited, so there it is set to what it is now.
        let now = classes[found.class].numbers(found.reversed);
        let numbers = match problem.version {
            1 if sheet.rows.iter().all(|row| row.dipole.is_none()) => Numbers::new(
                row.numbers.energy.or(now.energy.map(tidy)),
                row.numbers.factor.or(now.factor.map(tidy)),
            ),
            _ => row.whole_numbers(&geometry, member)?.inheriting(),
        };
        filling.push(row, member, numbers);
    }
    filling.analyze(solver)?;

    warnings.extend(sheet.other_cell(placed.iter().map(|(_, found)| classes[found.class].distance)));
    let species = filling.problem.network.as_ref().map_or("", |network| &network.species);
    if let Some(host) = sheet.host.as_ref().filter(|host| !host.eq_ignore_ascii_case(species)) {
        let message =
            format!("The sheet was made for the sites of {}, and these are of {species}.", quoted(host));
        warnings.push(Warning::new("network.species", message));
    }
    warn_of_gaps(sheet, &filling.problem, !near.is_empty(), warnings);
    Ok(filling.problem)
}

/// A bare jump has nothing to be interpolated from.
fn warn_of_gaps(sheet: &Sheet, problem: &Problem, has_solute_jumps: bool, warnings: &mut Vec<Warning>) {
    let mut warn = |message: &str| warnings.push(Warning::new("vacancy.jumps", message));
    let bare = || sheet.rows.iter().filter(|row| row.kind.role() == Role::LoneJump).map(|row| &row.numbers);
    if bare().any(|numbers| numbers.energy.is_some() && numbers.factor.is_none()) {
        warn("A vacancy jump in the sheet has no frequency, so it is taken as 1 THz.");
    }
    if bare()
        .any(|numbers| numbers.energy.is_none() && numbers.factor.is_some_and(|frequency| frequency > 0.0))
    {
        warn("A vacancy jump in the sheet has no barrier, so it is taken as 0 eV.");
    }
    if has_solute_jumps && problem.vacancy.as_ref().is_none_or(|vacancy| vacancy.jumps.is_none()) {
        warn(
            "The sheet gives jumps near the solute but no vacancy jump, so the bare vacancy runs at 1 THz with no barrier.",
        );
    }
}

fn set_formation(problem: &mut Problem, Numbers { energy, factor, .. }: Numbers, line: usize) -> Result<()> {
    if factor.is_some_and(|factor| factor <= 0.0 || energy.is_none()) {
        return Err(fault(line, "Give the formation energy, and exp(S/k) above 0 as its prefactor."));
    }
    // An entropy that went out and came back keeps its own digits.
    let before = Supply::of(problem).formation.and_then(|formation| formation.entropy);
    let entropy =
        factor.map(|factor| before.filter(|s| (s - factor.ln()).abs() < 1e-12).unwrap_or(tidy(factor.ln())));
    supply::set_formation(problem, energy.map(|energy| Formation { energy, entropy }));
    Ok(())
}
