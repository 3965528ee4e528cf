//! Puts the rows of a worksheet for a `defect` into a problem.
//!
//! Such a sheet has a row for each of the defect's states and jumps, so it can be read into a bare crystal too. A row
//! with no numbers is kept as an entry if its class would not exist without one.

use super::sheet::Sheet;
use super::{Filling, Row};
use crate::document::kinds::Role;
use crate::document::lists::{self, Entry, Numbers};
use crate::document::supply::Supply;
use crate::document::{Defect, Problem, Unlisted};
use crate::solver::Solver;
use crate::wording::quoted;
use crate::{Error, Result, Warning};

/// The problem with the sheet's rows in place of its entries for the same classes.
pub(super) fn fill(
    solver: &mut Solver,
    problem: &Problem,
    sheet: &Sheet,
    warnings: &mut Vec<Warning>,
) -> Result<Problem> {
    let base = with_defect(solver, problem, sheet, warnings)?;
    let member = |row: &Row| row.member.clone().unwrap_or_default();

    // One document with every member of both, and no numbers, says which of them share a class.
    let mut union = Filling { problem: base.clone(), places: Vec::new() };
    lists::remove(&mut union.problem, &|_| true);
    for Entry { kind, member, .. } in lists::all(&base) {
        lists::push(&mut union.problem, kind, &member, Numbers::default());
    }
    sheet.rows.iter().for_each(|row| union.push(row, &member(row), Numbers::default()));
    union.analyze(solver)?;
    let geometry = solver.kept.geometry(&union.problem)?;
    let class_of =
        |row: &Row| Ok(geometry.form.classify(&geometry, row.kind, &member(row), &String::new)?.class);
    let classes: Vec<usize> = sheet.rows.iter().map(class_of).collect::<Result<_>>()?;

    let mut is_replaced = vec![false; geometry.catalogue.items.len()];
    classes.iter().for_each(|&class| is_replaced[class] = true);
    let mut is_filled = vec![false; is_replaced.len()];
    sheet.rows.iter().zip(&classes).for_each(|(row, &class)| is_filled[class] |= row.is_filled());
    let mut filling = Filling { problem: base, places: Vec::new() };
    lists::remove(&mut filling.problem, &|entry| {
        geometry.classify(entry).is_ok_and(|found| is_replaced[found.class])
    });
    let mut lacks_frequency = None;
    for (row, &class) in sheet.rows.iter().zip(&classes) {
        let needs_entry = geometry.catalogue.items[class].needs_entry(&geometry.alloy);
        if !row.is_filled() && (is_filled[class] || !needs_entry) {
            continue;
        }
        let can_inherit = row.kind.role() == Role::PairJump && !needs_entry;
        let numbers = row.whole_numbers(&geometry, &member(row))?;
        filling.push(row, &member(row), if can_inherit { numbers.inheriting() } else { numbers });
        if needs_entry && row.kind.is_jump() && row.numbers.energy.is_some() && row.numbers.factor.is_none() {
            lacks_frequency.get_or_insert(row.kind);
        }
    }
    filling.analyze(solver)?;

    let message = "A jump in the sheet has no frequency and none to inherit, so it is taken as 1 THz.";
    warnings.extend(lacks_frequency.map(|kind| Warning::new(kind.list(), message)));
    warnings.extend(
        sheet.other_cell(classes.iter().map(|&class| geometry.distance(&geometry.catalogue.items[class]))),
    );
    Ok(filling.problem)
}

/// The problem, ready for the sheet's rows. One that has a network and no energies gives that up for the sheet's defect.
fn with_defect(
    solver: &mut Solver,
    problem: &Problem,
    sheet: &Sheet,
    warnings: &mut Vec<Warning>,
) -> Result<Problem> {
    if problem.defect.is_some() {
        let geometry = solver.kept.least_geometry(problem)?;
        let species = geometry.alloy.species.map(|species| &geometry.crystal.species[species]);
        if let Some((host, species)) =
            sheet.host.as_ref().zip(species).filter(|(host, species)| host != species)
        {
            let message =
                format!("The sheet's solute stands in for {}, and this one for {species}.", quoted(host));
            warnings.push(Warning::new("solute.replaces", message));
        }
        let mut problem = problem.clone();
        if let Some(host) = sheet.host.as_ref().filter(|_| species.is_none()) {
            problem.solute.get_or_insert_default().replaces = Some(host.clone());
        }
        return Ok(problem);
    }
    if lists::all(problem).next().is_some() || Supply::of(problem).formation.is_some() {
        let message = "The sheet is for another defect, and would replace this vacancy's energies. Read it into the bare crystal.";
        return Err(Error::invalid("network", message));
    }
    let mut problem = Problem {
        version: 2,
        network: None,
        vacancy: None,
        defect: Some(Defect::default()),
        solute: None,
        ..problem.clone()
    };
    if let Some(host) = &sheet.host {
        let solute = problem.solute.get_or_insert_default();
        solute.replaces = Some(host.clone());
        solute.unlisted = sheet.keeps_bare_saddle.then_some(Unlisted::BareSaddle);
    }
    Ok(problem)
}
