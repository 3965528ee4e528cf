//! Which fields go together: what version 1 lacks, and what belongs to `network` or to `defect` alone.

use super::kinds::{ClassKind, Role};
use super::lists;
use super::problem::{LATEST_VERSION, Problem, Solute, VERSION};
use crate::error::{Error, Result};

pub fn check_version(version: u32) -> Result<()> {
    let message = match version {
        VERSION..=LATEST_VERSION => return Ok(()),
        0 => format!("Versions start at 1. Write {VERSION}."),
        _ => format!(
            "This document has version {version}, and this release reads up to {LATEST_VERSION}. Open it with a newer latticewalk."
        ),
    };
    Err(Error::invalid("version", message))
}

/// The lowest version that holds a document, which is the one to write, since more releases can open it.
pub fn lowest_version(problem: &Problem) -> u32 {
    if field_of_version_2(problem).is_some() { 2 } else { 1 }
}

/// Refuses a field that the document's version lacks, or that belongs to the other form.
pub fn check_fields(problem: &Problem) -> Result<()> {
    check_version(problem.version)?;
    if let Some(path) = (problem.version < 2).then(|| field_of_version_2(problem)).flatten() {
        let message = match path.ends_with("prefactor") {
            true => {
                "0 will not do. Give a factor above 0, or set `version` to 2, in which 0 removes the state."
            }
            false => "Only version 2 of the document has this field. Set `version` to 2.",
        };
        return Err(Error::invalid(path, message));
    }
    if problem.defect.is_some() && (problem.network.is_some() || problem.vacancy.is_some()) {
        let message = "`defect` stands in place of `network` and `vacancy`. Remove either it or them.";
        return Err(Error::invalid("defect", message));
    }
    match (&problem.solute, &problem.defect, &problem.network) {
        (Some(solute), Some(_), _) => check_solute_of_defect(solute),
        (Some(solute), _, Some(network)) => check_solute_of_network(solute, &network.species),
        _ => Ok(()),
    }
}

/// The path of the first thing that version 1 cannot say.
fn field_of_version_2(problem: &Problem) -> Option<String> {
    let solute = problem.solute.as_ref();
    let fields = [
        ("defect", problem.defect.is_some()),
        ("solute.replaces", solute.is_some_and(|solute| solute.replaces.is_some())),
        ("solute.range", solute.is_some_and(|solute| solute.range.is_some())),
        ("solute.neighbours", solute.is_some_and(|solute| solute.neighbours.is_some())),
        ("solute.unlisted", solute.is_some_and(|solute| solute.unlisted.is_some())),
        (ClassKind::SoluteState.list(), solute.is_some_and(|solute| !solute.states.is_empty())),
    ];
    if let Some((path, _)) =
        fields.into_iter().chain(fields_of_strain(problem)).find(|&(_, is_there)| is_there)
    {
        return Some(path.into());
    }
    lists::all(problem).find_map(|entry| {
        let is_removed = matches!(entry.kind.role(), Role::LoneState | Role::Pair) && entry.factor() == 0.0;
        let fields = [
            ("inherit", entry.numbers.inherit.is_some()),
            ("start", entry.member.start.is_some()),
            ("prefactor", is_removed),
            ("dipole", entry.numbers.dipole.is_some()),
        ];
        let (name, _) = fields.into_iter().find(|&(_, is_there)| is_there)?;
        Some(format!("{}.{name}", entry.path()))
    })
}

/// Each by its path, with whether the document has it.
pub(super) fn fields_of_strain(problem: &Problem) -> [(&'static str, bool); 4] {
    [
        ("strain", problem.strain.is_some()),
        ("stress", problem.stress.is_some()),
        ("pressure", problem.pressure.is_some()),
        ("elasticConstants", problem.elastic_constants.is_some()),
    ]
}

/// Whether it has a dipole, a strain or anything that goes with them.
pub fn speaks_of_strain(problem: &Problem) -> bool {
    problem.version > 1
        && (fields_of_strain(problem).iter().any(|&(_, is_there)| is_there)
            || lists::all(problem).any(|entry| entry.numbers.dipole.is_some()))
}

fn check_solute_of_defect(solute: &Solute) -> Result<()> {
    let (path, mend) = if solute.shells.is_some() {
        ("solute.shells".into(), "Remove it: whatever is listed is taken in")
    } else if solute.neighbours.is_some() {
        ("solute.neighbours".into(), "Give the range in Å, as solute.range")
    } else if !solute.pairs.is_empty() {
        ("solute.pairs".into(), "List each pair in solute.states, with `solute` and `vacant`")
    } else if !solute.exchanges.is_empty() {
        ("solute.exchanges".into(), "List each exchange in solute.jumps, with `start` and `moves`")
    } else if let Some(index) = solute.jumps.iter().position(|jump| jump.start.is_none()) {
        (format!("solute.jumps[{index}]"), "Give the jump `start` and `moves`")
    } else {
        return Ok(());
    };
    Err(Error::invalid(path, format!("This goes with `network`, and the document has `defect`. {mend}.")))
}

fn check_solute_of_network(solute: &Solute, species: &str) -> Result<()> {
    let (path, mend) = if solute.replaces.as_ref().is_some_and(|replaced| replaced != species) {
        ("solute.replaces".into(), "Remove it: the solute is on the sites of network.species")
    } else if solute.range.is_some() {
        ("solute.range".into(), "Give the range as solute.neighbours, or in jumps as solute.shells")
    } else if !solute.states.is_empty() {
        ("solute.states".into(), "List each state in solute.pairs, with `solute` and `vacancy`")
    } else if let Some(index) = solute.jumps.iter().position(|jump| jump.start.is_some()) {
        (format!("solute.jumps[{index}]"), "Give the jump `solute`, `from` and `to`")
    } else {
        return Ok(());
    };
    Err(Error::invalid(path, format!("This goes with `defect`, and the document has `network`. {mend}.")))
}
